//! What happens at the end of a record.

use super::program::Address;
use super::texts::TextId;
use super::{Miss, Run};
use crate::compile::tree::Label;
use crate::limits::SETTLED_CHOICE_BYTES;
use crate::report::{Failure, Section, SectionKind};
use crate::token::{StreamId, Token, TokenKind};

/// A batch of this many tokens, and the input that they span, are still in the cache when the sink reads them.
const BATCH_TOKENS: usize = 4096;
const MAX_FAILURES: usize = 8;

impl Run<'_> {
    /// Whether the open choices may be forgotten without a hint that says so.
    pub(super) fn is_settled(&self, position: usize) -> bool {
        self.machine.choices.last().is_none_or(|choice| position - choice.position as usize > SETTLED_CHOICE_BYTES)
    }

    #[inline]
    pub(super) fn end_record(&mut self, position: usize) {
        let end = Token::new(position as u32, position as u32, TokenKind::RecordEnd);
        if self.machine.tape.last() != Some(&end) {
            self.machine.tape.push(end);
        }
    }

    /// Makes all before `position` final. A record that is not `whole` goes on at its next column.
    pub(super) fn commit(&mut self, address: Address, position: usize, whole: bool) {
        self.end_record(position);
        if self.machine.registers.section != TextId::NONE {
            self.extend_section(position, whole && self.machine.registers.column > 0);
        }
        let machine = &mut self.machine;
        let registers = &mut machine.registers;
        for name in &machine.names[..registers.names as usize] {
            machine.scopes.add_name(name.scope, &self.input[name.start..name.end]);
        }
        if machine.texts.is_crowded() {
            machine.texts.keep_only([&mut registers.stack, &mut registers.label]);
            self.section_label = TextId::NONE;
        }
        registers.names = 0;
        registers.section = registers.label;
        if whole {
            registers.column = 0;
        }
        machine.choices.clear();

        let checkpoint = &mut machine.checkpoint;
        (checkpoint.address, checkpoint.registers) = (address, *registers);
        (checkpoint.started, checkpoint.recovering) = (true, false);
        if !(checkpoint.frames.is_empty() && machine.frames.is_empty()) {
            checkpoint.frames.clone_from(&machine.frames);
        }
        self.parsed.consumed = position;
        self.waste_at_commit = self.waste;
        self.committed_tokens = machine.tape.len();
        if self.committed_tokens >= BATCH_TOKENS {
            self.flush();
        }
    }

    /// Adds the record that ends at `end` to its section, if its label makes one.
    fn extend_section(&mut self, end: usize, is_row: bool) {
        let (start, label) = (self.parsed.consumed, self.machine.registers.section);
        let mut adjoining = self.parsed.sections.last_mut().filter(|section| section.range.end == start);
        if label != self.section_label || adjoining.is_none() {
            let labels = self.machine.texts.downwards(label).skip_while(|(label, _)| *label == Label::Scope);
            let mut labels = labels.peekable();
            let kind = match labels.peek() {
                Some((Label::Table, _)) => SectionKind::Data,
                Some(_) => SectionKind::Preamble,
                None => return,
            };
            let name = &mut self.table_name;
            name.clear();
            for (_, part) in labels.filter(|(label, _)| kind == SectionKind::Data && *label != Label::Preamble) {
                if name.is_empty() {
                    name.extend_from_slice(part);
                } else {
                    name.splice(..0, part.iter().copied().chain([b'.']));
                }
            }
            self.section_label = label;
            let is_same = |section: &Section| section.table.as_bytes() == name || section.table == table_name(name);
            if !adjoining.is_some_and(|section| section.kind == kind && is_same(section)) {
                self.parsed.sections.push(Section { kind, table: table_name(name), range: start..start, rows: 0 });
            }
            adjoining = self.parsed.sections.last_mut();
        }
        if let Some(section) = adjoining {
            section.range.end = end;
            section.rows += usize::from(is_row);
        }
    }

    /// Remembers why the `#raw` term at `start` was reached, in case its token becomes final.
    #[cold]
    pub(super) fn note_raw_miss(&mut self, start: usize) {
        if self.raw_misses.len() < MAX_FAILURES && self.parsed.failures.len() < MAX_FAILURES {
            self.raw_misses.push((start as u32, self.miss));
        }
    }

    pub(super) fn report(&mut self, offset: usize, expected: impl FnOnce(&Self) -> String) {
        if self.parsed.failures.len() < MAX_FAILURES {
            let failure = Failure { offset, expected: expected(self) };
            let place = self.parsed.failures.partition_point(|earlier| earlier.offset <= offset);
            self.parsed.failures.insert(place, failure);
        }
    }

    /// Hands the final tokens to the sink, and drops the others.
    pub(super) fn flush(&mut self) {
        let raw = TokenKind::Field(StreamId::RAW);
        self.machine.tape.truncate(std::mem::take(&mut self.committed_tokens));
        let tape = &self.machine.tape;
        let (mut records, mut raw_bytes) = (0, 0);
        for token in tape {
            records += u32::from(token.is(TokenKind::RecordEnd));
            raw_bytes += if token.is(raw) { token.end - token.start } else { 0 };
        }
        self.parsed.records += records as usize;
        self.parsed.raw_bytes += raw_bytes as usize;
        if !tape.is_empty() {
            self.sink.accept(self.input, tape);
        }
        for (start, Miss { position, address }) in std::mem::take(&mut self.raw_misses) {
            if self.machine.tape.iter().any(|token| token.start == start && token.is(raw)) {
                match position >= start as usize {
                    true => self.report(position, |run| run.program.expected(address)),
                    false => self.report(start as usize, |_| "a record".into()),
                }
            }
        }
        self.machine.tape.clear();
    }
}

/// Names in a legacy code page must stay distinct, so their bytes are escaped and not replaced.
fn table_name(bytes: &[u8]) -> String {
    bytes.utf8_chunks().map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect()
}
