//! Follows a text's digests in order, and makes its map.

use std::collections::{HashMap, HashSet};

use gramz_grammars::Grammar;
use gramz_grammars::internal::{self as parse, NoteKind, SectionKind, Statement, name_as_text, table_hints};

use super::digest::{Digest, MAX_OUTLINE_BYTES};
use super::map::{Section, Table, TableMap};
use super::namer::{Namer, ObjectId};
use crate::container::format::index::MAX_TABLES;
use crate::container::format::table_map::{Doubt, Reach, TableFacts};

/// The map stays in memory until the end, so its names and sections have a budget.
const MAX_DETAIL_BYTES: usize = 64 << 20;
/// What the first release lists for the sections that are no table's.
const BULK_NAME: &str = "(other data)";

#[derive(Default)]
pub(super) struct Mapper {
    namer: Namer,
    map: TableMap,
    offset: u64,
    name_bytes: usize,
    /// The object of each of the map's tables, unless it is bulk, and the reverse for those that no entry announced.
    objects: Vec<Option<ObjectId>>,
    places: HashMap<Option<ObjectId>, usize>,
    /// By key, the table that an entry announced, and whether its rows have come.
    entries: HashMap<String, (usize, bool)>,
    /// The first doubt of each table. Only at the end is it known which tables are listed.
    table_doubts: HashMap<ObjectId, (u64, String)>,
    reaches: HashSet<Reach>,
    /// How many items the dump has announced, if it has, and not yet had.
    items_due: Option<u64>,
    progress: Progress,
}

/// How far the current dump has got.
#[derive(Default)]
struct Progress {
    /// The headings that wait for their endings.
    headings: Vec<Vec<u8>>,
    /// The table of the last rows, and whether more of them may follow.
    last_table: Option<(ObjectId, bool)>,
    tables: HashSet<ObjectId>,
    is_interleaved: bool,
    is_unfinished: bool,
    /// Whether an entry's rows have come, and whether the parser has lost its way since. Their frame may then be cut.
    has_framed_rows: bool,
    is_astray: bool,
}

impl Mapper {
    pub fn new() -> Self {
        let map = TableMap { holds_all_rows: true, outline: Some(Vec::new()), ..TableMap::default() };
        Self { map, ..Self::default() }
    }

    /// Ends the text so far, and starts on text that `grammar` parses from its start.
    pub fn start(&mut self, grammar: &Grammar) {
        self.end_input();
        self.namer.start(table_hints(grammar));
    }

    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// Notes that a block has `length` bytes of text.
    pub fn add_block(&mut self, length: usize) {
        self.map.block_ends.push(self.map.length() + length as u64);
    }

    pub fn add(&mut self, digest: Digest) {
        let Digest { length, sections, statements, doubts, outline, is_unfinished } = digest;
        let mut statements = statements.into_iter().peekable();
        for (section, is_outlined) in sections {
            while let Some(statement) = statements.next_if(|statement| statement.range.end <= section.range.start) {
                self.statement(&statement);
            }
            self.section(section, is_outlined);
        }
        statements.for_each(|statement| self.statement(&statement));
        for doubt in doubts {
            self.doubt(self.offset + doubt.offset, doubt.reach, &doubt.reason);
        }
        self.map.outline.take_if(|copy| copy.len() + outline.len() > MAX_OUTLINE_BYTES);
        self.map.outline.iter_mut().for_each(|copy| copy.extend_from_slice(&outline));
        self.offset += length as u64;
        if length > 0 {
            self.progress.is_unfinished = is_unfinished;
        }
    }

    fn has_room(&mut self) -> bool {
        let is_full =
            self.name_bytes + self.map.sections.size() > MAX_DETAIL_BYTES || self.namer.objects.len() >= MAX_TABLES;
        self.map.holds_all_rows &= !is_full && self.map.tables.len() < MAX_TABLES;
        self.map.holds_all_rows
    }

    fn section(&mut self, section: parse::Section, is_outlined: bool) {
        if !self.has_room() {
            return;
        }
        let table = match section.kind {
            SectionKind::Preamble => None,
            SectionKind::Bulk => Some(self.place_of(None, false)),
            SectionKind::Data => {
                let object = self.namer.rows(&section.name, &section.table);
                self.rows_of(object, true);
                Some(self.place_of(Some(object), is_outlined))
            }
            SectionKind::Entry => {
                self.progress.has_framed_rows = true;
                let announced = self.entries.get_mut(&section.table).map(|(table, has_come)| {
                    *has_come = true;
                    *table
                });
                if announced.is_none() {
                    let start = self.offset + section.range.start as u64;
                    self.doubt(start, Reach::Onward, "there are rows that no entry announces");
                }
                self.progress.last_table = announced.and_then(|table| Some((self.objects[table]?, false)));
                Some(announced.unwrap_or_else(|| self.place_of(None, false)))
            }
        };
        let range = self.offset + section.range.start as u64..self.offset + section.range.end as u64;
        self.map.sections.push(Section { table, range, rows: section.rows as u64 });
    }

    fn rows_of(&mut self, table: ObjectId, may_go_on: bool) {
        let progress = &mut self.progress;
        let is_same = progress.last_table.replace((table, may_go_on)).is_some_and(|(last, _)| last == table);
        progress.is_interleaved |= !progress.tables.insert(table) && !is_same;
    }

    fn place_of(&mut self, object: Option<ObjectId>, is_outlined: bool) -> usize {
        self.places.get(&object).copied().unwrap_or_else(|| {
            let place = self.add_table(object, Vec::new(), is_outlined);
            self.places.insert(object, place);
            place
        })
    }

    fn add_table(&mut self, object: Option<ObjectId>, entry: Vec<u8>, is_outlined: bool) -> usize {
        let name = object.map(|object| self.namer.objects[object].name.clone()).unwrap_or_default();
        self.name_bytes += entry.len() + 2 * name.iter().map(Vec::len).sum::<usize>();
        let facts = TableFacts { name, entry, is_outlined, is_bulk: object.is_none() };
        self.map.tables.push(Table { listed: BULK_NAME.into(), facts });
        self.objects.push(object);
        self.objects.len() - 1
    }

    fn statement(&mut self, statement: &Statement) {
        let offset = self.offset + statement.range.start as u64;
        for note in &statement.notes {
            match note.kind {
                NoteKind::Heading => self.heading(&note.text, offset),
                NoteKind::Ending => self.ending(&note.text, offset),
                NoteKind::Total => {
                    let push = |total: u64, &byte: &u8| total.saturating_mul(256).saturating_add(byte.into());
                    self.items_due = Some(note.text.iter().rev().fold(0, push));
                }
                NoteKind::Item => self.items_due = self.items_due.map(|due| due.saturating_sub(1)),
                NoteKind::Interleaved => self.progress.is_interleaved = true,
                NoteKind::Last | NoteKind::Create => {
                    self.progress.last_table.iter_mut().for_each(|last| last.1 = false)
                }
                _ => {}
            }
        }
        if !self.has_room() {
            return;
        }
        self.namer.follow(statement);
        if let Some(entry) = statement.notes_of(NoteKind::Entry).next() {
            let named = statement.notes_of(NoteKind::For).last();
            let object = named.map(|note| self.namer.rows(&note.name, &name_as_text(&note.text)));
            let table = self.add_table(object, entry.text.clone(), false);
            self.entries.insert(name_as_text(&entry.text), (table, false));
        }
        for note in statement.notes_of(NoteKind::Changes) {
            let tables = if note.text.is_empty() { self.objects.clone() } else { vec![self.namer.find(&note.name)] };
            let has_rows = |table: &ObjectId| self.namer.objects[*table].rows_in_dump.is_some();
            for table in tables.into_iter().flatten().filter(has_rows) {
                self.table_doubts.entry(table).or_insert((offset, "a statement changes the rows before it".into()));
            }
        }
        let Some(doubt) = statement.notes_of(NoteKind::Doubt).next() else { return };
        let reason = String::from_utf8_lossy(&doubt.text);
        if !statement.has(NoteKind::For) {
            self.doubt(offset, Reach::Onward, &reason);
        }
        for note in statement.notes_of(NoteKind::For) {
            self.table_doubts.entry(self.namer.object(note)).or_insert((offset, reason.to_string()));
        }
    }

    /// Keeps the first doubt of each reach.
    fn doubt(&mut self, offset: u64, reach: Reach, reason: &str) {
        self.progress.is_astray |= reach == Reach::Onward && self.progress.has_framed_rows;
        if self.reaches.insert(reach) {
            self.map.doubts.push(Doubt { offset, reach, reason: reason.into() });
        } else if let Some(later) =
            self.map.doubts.iter_mut().find(|known| known.reach == reach && known.offset > offset)
        {
            (later.offset, later.reason) = (offset, reason.into());
        }
    }

    fn heading(&mut self, words: &[u8], offset: u64) {
        if let Some(depth) = self.progress.headings.iter().position(|open| open == words) {
            self.cut(offset);
            self.progress.headings.truncate(depth);
        }
        let mut headings = std::mem::take(&mut self.progress.headings);
        headings.push(words.into());
        self.progress = Progress { headings, ..Progress::default() };
    }

    fn ending(&mut self, words: &[u8], offset: u64) {
        let Some(depth) = self.progress.headings.iter().position(|open| open == words) else { return };
        if depth + 1 < self.progress.headings.len() {
            self.cut(offset);
        }
        self.progress.headings.truncate(depth);
        self.progress = Progress { headings: std::mem::take(&mut self.progress.headings), ..Progress::default() };
        self.map.dump_complete.get_or_insert(true);
    }

    /// Notes that the dump stops at `offset`, short of its end.
    fn cut(&mut self, offset: u64) {
        const REASON: &str = "the dump stops before its end";
        self.map.dump_complete = Some(false);
        self.doubt(offset, Reach::Cut, REASON);
        let Progress { last_table, tables, is_interleaved, is_unfinished, is_astray, .. } = &self.progress;
        let last =
            last_table.filter(|&(_, may_go_on)| may_go_on || *is_unfinished || *is_astray).map(|(table, _)| table);
        let awaited =
            self.entries.values().filter(|(_, has_come)| !has_come).filter_map(|&(table, _)| self.objects[table]);
        for table in tables.iter().copied().filter(|_| *is_interleaved).chain(last).chain(awaited) {
            self.table_doubts.entry(table).or_insert((offset, REASON.into()));
        }
    }

    fn end_input(&mut self) {
        let is_awaiting = self.items_due > Some(0) || self.entries.values().any(|(_, has_come)| !has_come);
        let is_astray = self.progress.is_astray && self.map.dump_complete.is_none();
        if is_awaiting || is_astray || self.progress.is_unfinished || !self.progress.headings.is_empty() {
            self.cut(self.offset);
        } else if self.items_due.is_some() {
            self.map.dump_complete.get_or_insert(true);
        }
        (self.progress, self.entries, self.items_due) = Default::default();
    }

    pub fn finish(mut self) -> TableMap {
        self.end_input();
        let mut doubts: Vec<_> = std::mem::take(&mut self.table_doubts).into_iter().collect();
        doubts.sort();
        let listed = self.objects.iter().enumerate().rev().filter_map(|(place, object)| Some(((*object)?, place)));
        let first_places: HashMap<ObjectId, usize> = listed.collect();
        for (object, (offset, reason)) in doubts {
            // A table that gets its rows only in a way that is in doubt is listed, so that it is refused and not missed.
            let is_added = !first_places.contains_key(&object)
                && self.namer.objects[object].created_in_dump.is_some()
                && self.has_room();
            let place = is_added
                .then(|| self.add_table(Some(object), Vec::new(), false))
                .or(first_places.get(&object).copied());
            self.map.doubts.extend(place.map(|place| Doubt { offset, reach: Reach::Table(place), reason }));
        }
        self.map.doubts.sort_by_key(|doubt| doubt.offset);

        let mut seen = HashSet::new();
        let tables: Vec<ObjectId> =
            self.objects.iter().flatten().copied().filter(|&object| seen.insert(object)).collect();
        let names: HashMap<_, _> = tables.iter().zip(self.namer.listed_names(&tables)).collect();
        for (table, object) in self.map.tables.iter_mut().zip(&self.objects) {
            object.iter().for_each(|object| table.listed.clone_from(&names[object]));
        }
        self.map.check_outline();
        self.map
    }
}
