//! What a dump's outline says: its settings, its definitions, and what belongs to which table.

use std::collections::{HashMap, HashSet, VecDeque};
use std::io::{Read, Seek};
use std::ops::Range;

use gramz_grammars::internal::{Name, Note, NoteKind, Parser, State, Statement, name_as_text, table_hints};

use super::feed::{Fed, Feed};
use super::map::{Section, TableMap};
use super::namer::{Namer, ObjectId};
use super::source::Dump;
use crate::container::access::catalog::Archive;
use crate::container::error::{Error, Result};

/// The statements that a table might need are held in memory, with about this much for each besides its text.
const MAX_KEPT_BYTES: usize = 1 << 30;
const BYTES_PER_STATEMENT: usize = 128;

/// A statement that some table might need.
pub(super) struct Kept {
    pub range: Range<u64>,
    /// As it is printed.
    pub text: Vec<u8>,
    pub is_whole: bool,
    pub role: Role,
    pub needs: Vec<Need>,
    /// The sequences and indexes that it makes, or gives to its table.
    pub owns: Vec<ObjectId>,
    pub dump: u32,
}

pub(super) enum Role {
    Setting,
    CreateSetting,
    /// It ends the settings so far, changes the database, or both.
    Switch {
        is_session: bool,
        is_use: bool,
    },
    Create(ObjectId),
    Alter(ObjectId),
    Extra(ObjectId),
    With(ObjectId),
    Sequence(ObjectId),
    /// With what the names in it start.
    Namespace(Name),
    Pair {
        words: Vec<u8>,
        table: Option<ObjectId>,
        opens: bool,
    },
    /// It announces the framed rows of the map's table.
    Entry(usize),
}

pub(super) enum Need {
    Object(ObjectId),
    /// Something in one of the dump's schemas that no statement of it names, as an extension's type.
    Unknown(String),
}

/// What the outline says of an object.
#[derive(Clone, Default)]
pub(super) struct Facts {
    /// Its places in the map.
    pub tables: Vec<usize>,
    /// The dumps that have rows for it.
    pub dumps: Vec<u32>,
    pub is_sequence: bool,
    /// Whether it is a type, a function or the like.
    pub is_defined: bool,
    pub owner: Option<ObjectId>,
    pub partitions: Vec<ObjectId>,
    pub children: Vec<ObjectId>,
    /// Whether only a heading says which database its rows go to.
    pub relies_on_heading: bool,
}

#[derive(Default)]
pub(super) struct Schema {
    pub namer: Namer,
    facts: Vec<Facts>,
    pub statements: Vec<Kept>,
    /// The object of each of the map's tables.
    pub objects: Vec<Option<ObjectId>>,
    /// For each of the map's framed tables, a parser that stands before its rows.
    pub frames: HashMap<usize, (gramz_grammars::Grammar, State)>,
    pub warnings: Vec<String>,
    /// Whether the parser had to guess, which it need not have in the whole text.
    pub has_guessed: bool,
    by_listed: HashMap<String, ObjectId>,
    /// The map's framed tables that no entry has announced yet, by key.
    awaited: HashMap<Vec<u8>, VecDeque<usize>>,
    namespaces: HashSet<Name>,
    kept_bytes: usize,
}

impl<R: Read + Seek> Archive<R> {
    pub(super) fn schema(&mut self, dump: &Dump, threads: usize) -> Result<Schema> {
        let Dump { map, grammars } = dump;
        let mut schema = Schema::new(map);
        let mut sections = map.sections.iter().peekable();
        // The stretches of the outline that each grammar has notes about.
        let stretches = |number: usize| {
            let (start, grammar) = &grammars[number];
            let (start, end) = (*start, grammars.get(number + 1).map_or(u64::MAX, |next| next.0));
            let ranges = map.outline_ranges().map(move |range| range.start.max(start)..range.end.min(end));
            let has_notes = table_hints(grammar).has_notes;
            ranges.filter(move |range| has_notes && range.start < range.end)
        };
        let from_blocks = (0..grammars.len()).filter(|_| map.outline.is_none()).flat_map(stretches);
        let mut reader = self.text_reader(map, from_blocks, threads);
        let mut copy =
            map.outline.as_deref().map(|text| OutlineCopy { text, ranges: map.outline_ranges(), current: 0..0 });

        for (number, (start, grammar)) in grammars.iter().enumerate() {
            schema.sections_before(*start, map, &mut sections, None);
            schema.namer.start(table_hints(grammar));
            let (mut feed, mut reached) = (Feed::new(Parser::outlining(grammar)), *start);
            for range in stretches(number) {
                let mut offset = range.start;
                let place = (feed.parser.grammar().clone(), feed.parser.state());
                let mut parse = |text: &[u8], last: bool| {
                    let follow = |fed: Fed| {
                        schema.has_guessed |= !fed.parsed.doubts.is_empty() || fed.forced_from.is_some();
                        for statement in &fed.parsed.statements {
                            let Range { start, end } = statement.range;
                            // Notes between two records come before the sections that were left out there.
                            let base = if end == 0 && offset == range.start { reached } else { offset };
                            schema.sections_before(base + start as u64, map, &mut sections, Some(&place));
                            schema.follow(statement, fed.text, base, map);
                        }
                        offset += fed.text.len() as u64;
                    };
                    feed.push(text, last, follow);
                    schema.check_size()
                };
                match &mut copy {
                    Some(copy) => parse(copy.text_of(&range), false)?,
                    None => reader.read(range.clone(), |text| parse(text, false))?,
                }
                parse(&[], true)?;
                schema.sections_before(range.end, map, &mut sections, Some(&place));
                reached = range.end;
            }
            let end = grammars.get(number + 1).map_or(u64::MAX, |next| next.0);
            schema.sections_before(
                end,
                map,
                &mut sections,
                Some(&(feed.parser.grammar().clone(), feed.parser.state())),
            );
        }
        // A table that is listed only for its doubt has no sections.
        for table in 0..map.tables.len() {
            if schema.objects[table].is_none() && !map.tables[table].facts.is_bulk {
                schema.bind(table, map);
            }
        }
        Ok(schema)
    }
}

/// A copy of the outline, read in order.
struct OutlineCopy<'a, I> {
    /// From the start of the current range on.
    text: &'a [u8],
    ranges: I,
    current: Range<u64>,
}

impl<'a, I: Iterator<Item = Range<u64>>> OutlineCopy<'a, I> {
    fn text_of(&mut self, range: &Range<u64>) -> &'a [u8] {
        while self.current.end < range.end
            && let Some(next) = self.ranges.next()
        {
            self.text = &self.text[(self.current.end - self.current.start) as usize..];
            self.current = next;
        }
        &self.text[(range.start - self.current.start) as usize..(range.end - self.current.start) as usize]
    }
}

impl Schema {
    fn new(map: &TableMap) -> Self {
        let mut schema = Self { objects: vec![None; map.tables.len()], ..Self::default() };
        for (place, table) in map.tables.iter().enumerate().filter(|(_, table)| !table.facts.entry.is_empty()) {
            schema.awaited.entry(table.facts.entry.clone()).or_default().push_back(place);
        }
        schema
    }

    pub fn facts(&self, object: ObjectId) -> &Facts {
        static NONE: std::sync::LazyLock<Facts> = std::sync::LazyLock::new(Facts::default);
        self.facts.get(object).unwrap_or(&NONE)
    }

    fn facts_mut(&mut self, object: ObjectId) -> &mut Facts {
        self.facts.resize(self.facts.len().max(object + 1), Facts::default());
        &mut self.facts[object]
    }

    pub fn is_table(&self, object: ObjectId) -> bool {
        self.namer.objects[object].created_in_dump.is_some() || !self.facts(object).tables.is_empty()
    }

    /// The object's name for a message.
    pub fn shown(&self, object: ObjectId, map: &TableMap) -> String {
        let listed = self.facts(object).tables.first().map(|&table| map.tables[table].listed.clone());
        let spelled = || self.namer.objects[object].listed(false);
        listed.unwrap_or_else(|| if self.is_table(object) { self.namer.numbered(object, spelled()) } else { spelled() })
    }

    fn check_size(&self) -> Result<()> {
        let too_many = || Error::BadArgument("the dump has over 1 GiB of statements besides its rows".into());
        (self.kept_bytes <= MAX_KEPT_BYTES).then_some(()).ok_or_else(too_many)
    }

    /// Follows the sections that start before `offset`. A parser at `place` stands before them.
    fn sections_before(
        &mut self,
        offset: u64,
        map: &TableMap,
        sections: &mut std::iter::Peekable<impl Iterator<Item = Section>>,
        place: Option<&(gramz_grammars::Grammar, State)>,
    ) {
        let mut last = None;
        while let Some(section) = sections.next_if(|section| section.range.start < offset) {
            let Some(table) = section.table.filter(|&table| last.replace(table) != Some(table)) else { continue };
            let facts = &map.tables[table].facts;
            match place {
                _ if facts.is_bulk => {}
                Some(place) if !facts.entry.is_empty() => _ = self.frames.entry(table).or_insert_with(|| place.clone()),
                _ => self.bind(table, map),
            }
        }
    }

    /// Notes that the map's table has rows here.
    fn bind(&mut self, table: usize, map: &TableMap) {
        let (listed, name) = (&map.tables[table].listed, &map.tables[table].facts.name);
        let object = self.by_listed.get(listed).copied().unwrap_or_else(|| {
            let found = self.namer.rows(name, "");
            // The map decides which tables are one.
            if self.facts(found).tables.is_empty() { found } else { self.namer.renew(found) }
        });
        self.by_listed.entry(listed.clone()).or_insert(object);
        self.namer.note_rows(object);
        self.namespaces.insert(name[..name.len().saturating_sub(1)].to_vec());
        let (database, is_used) = self.namer.database();
        let relies_on_heading = !is_used && database == self.namer.database_of(name);
        let (dump, is_new) = (self.namer.dump, self.objects[table].replace(object).is_none());
        let facts = self.facts_mut(object);
        facts.relies_on_heading |= relies_on_heading;
        facts.tables.extend(is_new.then_some(table));
        if facts.dumps.last() != Some(&dump) {
            facts.dumps.push(dump);
        }
    }

    /// Follows a statement of `text`, which starts at `base`.
    fn follow(&mut self, statement: &Statement, text: &[u8], base: u64, map: &TableMap) {
        let created = self.namer.follow(statement);
        for warning in statement.notes_of(NoteKind::Warn).map(|note| String::from_utf8_lossy(&note.text)) {
            if !self.warnings.iter().any(|known| *known == warning) {
                self.warnings.push(warning.into());
            }
        }
        for note in statement.notes_of(NoteKind::Define) {
            let object = self.namer.object(note);
            self.facts_mut(object).is_defined = true;
        }
        let Some(role) = created.map(Role::Create).or_else(|| self.role(statement, map)) else { return };
        let (mut needs, mut owns) = (Vec::new(), Vec::new());
        if let Role::Create(subject) | Role::Alter(subject) | Role::Extra(subject) = role {
            let name = &self.namer.objects[subject].name;
            self.namespaces.insert(name[..name.len().saturating_sub(1)].to_vec());
            statement.notes.iter().for_each(|note| self.relate(subject, note, &mut needs, &mut owns));
        }
        let Range { start, end } = statement.range;
        let (range, text) = (base + start as u64..base + end as u64, printed(statement, text));
        self.kept_bytes += text.len() + BYTES_PER_STATEMENT;
        let (is_whole, dump) = (statement.is_whole, self.namer.dump);
        self.statements.push(Kept { range, text, is_whole, role, needs, owns, dump });
    }

    fn role(&mut self, statement: &Statement, map: &TableMap) -> Option<Role> {
        let first = |kind| statement.notes_of(kind).next();
        if let Some(entry) = first(NoteKind::Entry) {
            let table =
                self.awaited.get_mut(&entry.text)?.pop_front().filter(|&table| !map.tables[table].facts.is_bulk)?;
            self.bind(table, map);
            return Some(Role::Entry(table));
        }
        if let Some(note) = first(NoteKind::Open).or(first(NoteKind::Close)) {
            let table =
                first(NoteKind::For).filter(|_| !statement.has(NoteKind::Doubt)).map(|note| self.namer.object(note));
            let table = table.map(|table| self.namer.loaded_here(table));
            return Some(Role::Pair { words: note.text.clone(), table, opens: note.kind == NoteKind::Open });
        }
        let about = [
            (NoteKind::Alter, Role::Alter as fn(ObjectId) -> Role),
            (NoteKind::Extra, Role::Extra),
            (NoteKind::With, Role::With),
        ];
        if let Some((note, role)) = about.into_iter().find_map(|(kind, role)| Some((first(kind)?, role))) {
            return Some(role(self.namer.object(note)));
        }
        if let Some(note) = first(NoteKind::Sequence) {
            return Some(Role::Sequence(self.new_sequence(note)));
        }
        let (is_session, is_use) = (statement.has(NoteKind::Session), statement.has(NoteKind::Use));
        match first(NoteKind::Namespace).filter(|_| !statement.has(NoteKind::Clears)) {
            Some(note) => Some(Role::Namespace(self.namer.namespace(&note.name))),
            None if is_session || is_use => Some(Role::Switch { is_session, is_use }),
            None if statement.has(NoteKind::CreateSetting) => Some(Role::CreateSetting),
            None => statement.has(NoteKind::Setting).then_some(Role::Setting),
        }
    }

    fn new_sequence(&mut self, note: &Note) -> ObjectId {
        let found = self.namer.object(note);
        // A later dump may call a sequence what an earlier one called a table.
        let found = if self.is_table(found) { self.namer.renew(found) } else { found };
        let sequence = self.namer.made_here(found);
        self.facts_mut(sequence).is_sequence = true;
        sequence
    }

    /// Follows a note of a statement about `subject`.
    fn relate(&mut self, subject: ObjectId, note: &Note, needs: &mut Vec<Need>, owns: &mut Vec<ObjectId>) {
        match note.kind {
            NoteKind::Owns | NoteKind::Sequence => {
                let is_new = note.kind == NoteKind::Sequence;
                let owned = if is_new { self.new_sequence(note) } else { self.namer.object_beside(subject, note) };
                if !self.is_table(owned) {
                    let owned = self.namer.made_here(owned);
                    self.facts_mut(owned).owner = Some(subject);
                    owns.push(owned);
                }
            }
            NoteKind::Needs | NoteKind::PartitionOf | NoteKind::Inherits => {
                let other = self.namer.object(note);
                needs.push(Need::Object(other));
                match note.kind {
                    NoteKind::PartitionOf => self.facts_mut(other).partitions.push(subject),
                    NoteKind::Inherits => self.facts_mut(other).children.push(subject),
                    _ => {}
                }
            }
            NoteKind::Uses => {
                let is_qualified = note.name.len() > 1;
                match self.namer.find(&note.name) {
                    Some(other) if self.facts(other).is_defined || is_qualified => needs.push(Need::Object(other)),
                    None if is_qualified && self.is_in_own_schema(&note.name) => {
                        needs.push(Need::Unknown(name_as_text(&note.text)));
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }

    fn is_in_own_schema(&self, name: &Name) -> bool {
        self.namespaces.contains(&self.namer.namespace(&name[..name.len() - 1].to_vec()))
    }
}

/// The statement's part of `text`, without what its notes omit and with what they insert.
pub(super) fn printed(statement: &Statement, text: &[u8]) -> Vec<u8> {
    let mut changes: Vec<&Note> =
        statement.notes.iter().filter(|note| matches!(note.kind, NoteKind::Omit | NoteKind::Insert)).collect();
    changes.sort_by_key(|note| note.range.start);
    let (mut out, mut copied, end) = (Vec::new(), statement.range.start, statement.range.end);
    for note in changes {
        out.extend_from_slice(&text[copied..note.range.start.clamp(copied, end)]);
        out.extend_from_slice(&note.text);
        copied = note.range.end.clamp(copied, end);
    }
    out.extend_from_slice(&text[copied..end]);
    out
}
