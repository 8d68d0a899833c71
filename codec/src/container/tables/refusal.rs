//! Refuses a table that a doubt could touch.

use std::collections::BTreeSet;
use std::io::{Read, Seek};

use gramz_grammars::Grammar;
use gramz_grammars::internal::{Name, NoteKind, Parser};

use super::namer::ObjectId;
use super::schema::Schema;
use super::source::Dump;
use crate::container::access::catalog::Archive;
use crate::container::error::{Error, Result};
use crate::container::format::table_map::{Doubt, Reach};

/// How far before a table's name its statement may start, and how much after it shows what the statement is.
const LEAD_BYTES: usize = 160;
const TRAIL_BYTES: usize = 256;
/// A name that stands more often after a doubt is not checked in each place. Its table is refused.
const MAX_MENTIONS: usize = 10_000;

pub(super) const WAY_OUT: &str = "restore the whole dump with gramz -dc, and take the table from that database";

impl<R: Read + Seek> Archive<R> {
    /// Fails if any of the tables may lack rows or have wrong ones. Doubts that touch none of them become warnings.
    pub(super) fn check_doubts(
        &mut self,
        dump: &Dump,
        schema: &Schema,
        tables: &BTreeSet<ObjectId>,
        threads: usize,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let map = &dump.map;
        let chosen = |table: usize| schema.objects[table].filter(|object| tables.contains(object));
        for doubt in &map.doubts {
            let touched = match doubt.reach {
                Reach::Line => None,
                Reach::Table(table) => chosen(table),
                Reach::Cut => tables.iter().copied().find(|&table| {
                    let facts = schema.facts(table);
                    facts.tables.is_empty() && facts.partitions.is_empty()
                }),
                Reach::Onward => {
                    // Only what follows an archive's rows shows that they have ended.
                    let is_framed = |table: usize| !map.tables[table].facts.entry.is_empty();
                    let mut later = map.sections.iter().filter(|section| {
                        section.range.end + u64::from(section.table.is_some_and(is_framed)) > doubt.offset
                    });
                    match later.find_map(|section| chosen(section.table?)) {
                        None => self.first_that_may_hide(dump, schema, tables, doubt.offset, threads)?,
                        table => table,
                    }
                }
            };
            let consequence = match doubt.reach {
                _ if touched.is_some() => "",
                Reach::Table(_) => continue,
                Reach::Line => "it is printed with the table that it stands in, as are any others",
                Reach::Cut => "these rows are whole, but what came after them is missing",
                Reach::Onward => "these rows come before that, but a later statement that they need may be missed",
            };
            let (place, reason) = (self.place(dump, doubt)?, &doubt.reason);
            if let Some(table) = touched {
                let name = schema.shown(table, map);
                return Err(Error::BadArgument(format!("cannot be sure of {name}: {place}, {reason}; {WAY_OUT}")));
            }
            warnings.push(format!("{place}, {reason}: {consequence}"));
        }
        Ok(())
    }

    fn place(&mut self, dump: &Dump, doubt: &Doubt) -> Result<String> {
        let (block, start) = dump.map.block_at(doubt.offset);
        let mut line = self.catalog.locations.get(block).map_or(0, |location| location.before.newlines) + 1;
        let before = start..doubt.offset.min(dump.map.length().saturating_sub(1));
        self.text_reader(&dump.map, std::iter::once(before.clone()), 1).read(before, |text| {
            line += memchr::memchr_iter(b'\n', text).count() as u64;
            Ok(())
        })?;
        Ok(format!("at line {line} (block {})", block + 1))
    }

    /// The first of the tables for which something after `offset` reads like a statement with rows, whatever the
    /// parser took it for.
    fn first_that_may_hide(
        &mut self,
        dump: &Dump,
        schema: &Schema,
        tables: &BTreeSet<ObjectId>,
        offset: u64,
        threads: usize,
    ) -> Result<Option<ObjectId>> {
        let mut searches: Vec<_> =
            tables.iter().map(|&table| Search::new(table, &schema.namer.objects[table].name)).collect();
        let grammars = dump.grammars.iter().rev();
        let grammar = grammars.clone().find(|(start, _)| *start <= offset).map(|(_, grammar)| grammar);
        let (rest, mut window) = (offset..dump.map.length(), Vec::new());
        self.text_reader(&dump.map, std::iter::once(rest.clone()), threads).read(rest, |text| {
            window.drain(..window.len().saturating_sub(LEAD_BYTES + TRAIL_BYTES));
            window.extend_from_slice(text);
            let lower = window.to_ascii_lowercase();
            grammar
                .iter()
                .for_each(|grammar| searches.iter_mut().for_each(|search| search.look(grammar, &window, &lower)));
            Ok(())
        })?;
        Ok(searches.iter().find(|search| search.is_found).map(|search| search.table))
    }
}

struct Search<'a> {
    table: ObjectId,
    name: &'a [u8],
    /// The longest piece of the name that every spelling of it has, in lower case.
    word: Vec<u8>,
    mentions: usize,
    is_found: bool,
}

impl<'a> Search<'a> {
    fn new(table: ObjectId, name: &'a Name) -> Self {
        let name = name.last().map_or(&[][..], Vec::as_slice);
        let word = name.split(|byte| byte.is_ascii_punctuation() && *byte != b'_').max_by_key(|word| word.len());
        Self { table, name, word: word.unwrap_or_default().to_ascii_lowercase(), mentions: 0, is_found: false }
    }

    fn look(&mut self, grammar: &Grammar, text: &[u8], lower: &[u8]) {
        let is_letter = |at: usize| text.get(at).is_some_and(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
        let is_own = |name: &Name| name.last().is_some_and(|last| last.eq_ignore_ascii_case(self.name));
        let stands_alone = |&at: &usize| !is_letter(at.wrapping_sub(1)) && !is_letter(at + self.word.len());
        for at in memchr::memmem::find_iter(lower, &self.word).filter(stands_alone) {
            if self.is_found {
                return;
            }
            let has_rows_from = |start: usize| {
                let parsed = Parser::new(grammar).report(&text[start..text.len().min(at + TRAIL_BYTES)], true);
                let mut notes = parsed.statements.iter().flat_map(|statement| &statement.notes);
                parsed.sections.iter().any(|section| is_own(&section.name))
                    || notes.any(|note| matches!(note.kind, NoteKind::For | NoteKind::Changes) && is_own(&note.name))
            };
            let mut starts = (at.saturating_sub(LEAD_BYTES)..=at).filter(|&start| !is_letter(start.wrapping_sub(1)));
            self.mentions += 1;
            self.is_found = self.mentions > MAX_MENTIONS || starts.any(has_rows_from);
        }
    }
}
