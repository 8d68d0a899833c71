//! What one parse says about tables, without the text of their rows.

use gramz_grammars::internal::{Cause, NoteKind, Parsed, Section, SectionKind, Statement};

use crate::container::format::table_map::{Doubt, Reach};

/// An outline is only copied while it is this small. A longer one is read from the blocks.
pub(super) const MAX_OUTLINE_BYTES: usize = 16 << 20;

/// Its offsets count from the start of the parsed text.
pub(crate) struct Digest {
    pub length: usize,
    /// Each with whether it belongs to the outline too.
    pub sections: Vec<(Section, bool)>,
    pub statements: Vec<Statement>,
    pub doubts: Vec<Doubt>,
    pub outline: Vec<u8>,
    pub is_unfinished: bool,
}

impl Digest {
    /// `text` is what was consumed. A record from `forced_from` on was parsed as if the input ended with it.
    pub fn new(text: &[u8], parsed: Parsed, forced_from: Option<usize>) -> Self {
        let Parsed { statements, is_unfinished, .. } = parsed;
        let mut sections: Vec<Section> = Vec::new();
        for mut section in parsed.sections {
            section.range = section.range.start.min(text.len())..section.range.end.min(text.len());
            // Blank lines between a table's statements would otherwise cost the index a section for each row.
            let goes_on = |last: &&mut Section| {
                (last.kind, section.kind, &last.table) == (SectionKind::Data, SectionKind::Data, &section.table)
                    && text[last.range.end..section.range.start].iter().all(u8::is_ascii_whitespace)
            };
            match sections.last_mut().filter(goes_on) {
                Some(last) => (last.range.end, last.rows) = (section.range.end, last.rows + section.rows),
                None => sections.push(section),
            }
        }

        let needed = statements.iter().filter(|statement| statement.has(NoteKind::With));
        let needed: Vec<usize> = needed.map(|statement| statement.range.start).collect();
        let (mut outline, mut copied) = (Vec::new(), 0);
        let with_flag = |section: Section| {
            let next = needed.partition_point(|&start| start < section.range.start);
            let is_outlined = section.kind == SectionKind::Preamble
                || needed.get(next).is_some_and(|start| section.range.contains(start));
            if !is_outlined {
                outline.extend_from_slice(&text[copied..section.range.start]);
                copied = section.range.end;
            }
            (section, is_outlined)
        };
        let sections = sections.into_iter().map(with_flag).collect();
        outline.extend_from_slice(&text[copied..]);

        let guesses = parsed.doubts.iter().map(|doubt| (doubt.offset, explained(doubt.cause)));
        let forced = forced_from.map(|offset| (offset, (Reach::Onward, "a record is too long to be parsed whole")));
        let doubt = |(offset, (reach, reason)): (usize, (Reach, &str))| Doubt {
            offset: offset as u64,
            reach,
            reason: reason.into(),
        };
        let doubts = guesses.chain(forced).map(doubt).collect();
        Self { length: text.len(), sections, statements, doubts, outline, is_unfinished }
    }
}

fn explained(cause: Cause) -> (Reach, &'static str) {
    match cause {
        Cause::RawLine => (Reach::Line, "the grammar rejects a line"),
        Cause::Rejected => (Reach::Onward, "the grammar rejects a line"),
        Cause::Restart => (Reach::Onward, "the parser lost its place and started again"),
        Cause::SettledChoice => (Reach::Onward, "a long statement does not end as it began"),
        Cause::Limit => (Reach::Onward, "a record is past one of the parser's limits"),
    }
}
