//! Picks the statements that load some tables as the whole dump did. They keep the dump's order, which loads.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::map::TableMap;
use super::namer::ObjectId;
use super::refusal::WAY_OUT;
use super::schema::{Kept, Need, Role, Schema};
use crate::container::error::{Error, Result};

/// How much of a statement a warning quotes.
const QUOTED_CHARACTERS: usize = 100;

pub(super) struct Script<'a> {
    schema: &'a Schema,
    map: &'a TableMap,
    tables: &'a BTreeSet<ObjectId>,
    create: bool,
    warnings: &'a mut Vec<String>,
    /// For each of the schema's statements.
    is_printed: Vec<bool>,
    /// For each statement, and then for the end, whether rows are printed just before it.
    has_rows_before: Vec<bool>,
}

/// The statements of one pair: those that open it, and then those that close it.
struct Pair {
    statements: Vec<usize>,
    table: Option<ObjectId>,
    is_closed: bool,
}

/// Whether each of the schema's statements is printed.
pub(super) fn pick(
    schema: &Schema,
    map: &TableMap,
    tables: &BTreeSet<ObjectId>,
    create: bool,
    warnings: &mut Vec<String>,
) -> Result<Vec<bool>> {
    let count = schema.statements.len();
    let (is_printed, has_rows_before) = (vec![false; count], vec![false; count + 1]);
    let mut script = Script { schema, map, tables, create, warnings, is_printed, has_rows_before };
    let spans_databases = script.spans_databases()?;
    script.find_rows();
    let sequences = script.sequences();
    if create {
        script.add_definitions(&sequences, spans_databases)?;
    }
    script.add_companions(&sequences);
    let pairs = script.pairs();
    script.add_pairs(pairs.iter().filter(|pair| pair.table.is_some()))?;
    script.add_settings(spans_databases);
    script.add_pairs(pairs.iter().filter(|pair| pair.table.is_none()))?;
    script.finish()
}

impl<'a> Script<'a> {
    fn statements(&self) -> impl DoubleEndedIterator<Item = (usize, &'a Kept)> + use<'a> {
        self.schema.statements.iter().enumerate()
    }

    fn shown(&self, object: ObjectId) -> String {
        self.schema.shown(object, self.map)
    }

    fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// One database's tables go wherever the user's client is. Those of several must each go to their own.
    fn spans_databases(&self) -> Result<bool> {
        let namer = &self.schema.namer;
        let databases: HashSet<_> =
            self.tables.iter().map(|&table| namer.database_of(&namer.objects[table].name)).collect();
        match self.tables.iter().find(|&&table| self.schema.facts(table).relies_on_heading) {
            Some(&table) if databases.len() > 1 => Err(Error::BadArgument(format!(
                "the tables are of several databases, and no statement changes to that of {}; ask for each \
                 database's tables apart",
                self.shown(table)
            ))),
            _ => Ok(databases.len() > 1),
        }
    }

    fn is_chosen(&self, table: usize) -> bool {
        self.schema.objects[table].is_some_and(|object| self.tables.contains(&object))
    }

    fn find_rows(&mut self) {
        let statements = &self.schema.statements;
        for section in self.map.sections.iter() {
            if section.table.is_some_and(|table| self.is_chosen(table) && self.map.tables[table].facts.entry.is_empty())
            {
                self.has_rows_before[statements.partition_point(|kept| kept.range.end <= section.range.start)] = true;
            }
        }
        for (at, kept) in self.statements() {
            if matches!(kept.role, Role::Entry(table) if self.is_chosen(table)) {
                (self.is_printed[at], self.has_rows_before[at + 1]) = (true, true);
            }
        }
    }

    /// The sequences whose values come with the tables.
    fn sequences(&mut self) -> BTreeSet<ObjectId> {
        let schema = self.schema;
        let mut users: HashMap<ObjectId, BTreeSet<ObjectId>> = HashMap::new();
        let mut valued = BTreeSet::new();
        for (_, kept) in self.statements() {
            match kept.role {
                Role::Create(table) | Role::Alter(table) => {
                    let needed =
                        kept.needs.iter().filter_map(|need| if let Need::Object(it) = need { Some(it) } else { None });
                    needed.for_each(|&object| _ = users.entry(object).or_default().insert(table));
                }
                Role::With(object) if !schema.is_table(object) => _ = valued.insert(object),
                _ => {}
            }
        }
        let known = (0..schema.namer.objects.len()).filter(|&object| schema.facts(object).is_sequence);
        let mut sequences = BTreeSet::new();
        for sequence in known.chain(valued).collect::<BTreeSet<_>>() {
            let (facts, users) = (schema.facts(sequence), users.remove(&sequence).unwrap_or_default());
            let (is_used, name) = (!users.is_disjoint(self.tables), self.shown(sequence));
            let is_own =
                facts.owner.map_or(is_used && users.is_subset(self.tables), |owner| self.tables.contains(&owner));
            if is_own || (is_used && self.create) {
                sequences.insert(sequence);
            } else if is_used {
                self.warn(format!("the sequence {name} is shared with other tables, so its value is left out"));
            } else if !facts.is_sequence && facts.owner.is_none() && users.is_empty() {
                match self.namesake(sequence) {
                    Some(table) if self.tables.contains(&table) => {
                        let table = self.shown(table);
                        self.warn(format!(
                            "the dump does not say whose sequence {name} is; by its name it is {table}'s"
                        ));
                        sequences.insert(sequence);
                    }
                    Some(_) => {}
                    None => self.warn(format!("the dump does not say whose sequence {name} is, so it is left out")),
                }
            }
        }
        sequences
    }

    /// The table in the sequence's schema with the longest name that, with `_`, starts the sequence's.
    fn namesake(&self, sequence: ObjectId) -> Option<ObjectId> {
        let mut name = self.schema.namer.objects[sequence].name.clone();
        loop {
            let last = name.last_mut()?;
            last.truncate(last.iter().rposition(|&byte| byte == b'_')?);
            let is_named =
                |table: &ObjectId| self.schema.namer.objects[*table].name == name && self.schema.is_table(*table);
            // Of several tables of that name, the one that is asked for.
            let found = self.tables.iter().copied().find(is_named).or(self.schema.namer.find(&name).filter(is_named));
            if found.is_some() {
                return found;
            }
        }
    }

    fn add_definitions(&mut self, sequences: &BTreeSet<ObjectId>, spans_databases: bool) -> Result<()> {
        let (schema, mut made) = (self.schema, HashSet::new());
        let objects = || self.tables.iter().chain(sequences).map(|&object| &schema.namer.objects[object]);
        // A database is made only for statements that name it. Others go wherever the client is.
        let is_named =
            |object: &&super::namer::Object| spans_databases || object.spelled_parts > 1 || schema.namer.has_schemas();
        let mut namespaces: HashSet<_> =
            objects().filter(is_named).filter_map(|it| Some(it.name.split_last()?.1)).collect();
        for (at, kept) in self.statements() {
            let will_exist = |object: &ObjectId| self.tables.contains(object) || made.contains(object);
            let missing = kept.needs.iter().filter_map(|need| match need {
                Need::Object(object) if will_exist(object) || sequences.contains(object) => None,
                Need::Object(object) => Some(self.shown(*object)),
                Need::Unknown(name) => Some(name.clone()),
            });
            let missing = missing.collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>().join(", ");
            // A later dump may take a table apart before it makes its own.
            let is_being_replaced = |object: ObjectId| {
                let object = &schema.namer.objects[object];
                object.replaced_in_dump == Some(kept.dump) && object.created_in_dump != Some(kept.dump)
            };
            self.is_printed[at] |= match &kept.role {
                Role::Alter(object) if is_being_replaced(*object) => false,
                Role::Namespace(name) => namespaces.remove(&name[..]),
                Role::Sequence(sequence) => sequences.contains(sequence) && made.insert(*sequence),
                Role::Create(table) if self.tables.contains(table) && made.insert(*table) => {
                    if !missing.is_empty() {
                        self.warn(format!(
                            "the definition of {} needs {missing}, which must exist first",
                            self.shown(*table)
                        ));
                    }
                    true
                }
                Role::Alter(object) if made.contains(object) && missing.is_empty() => true,
                Role::Alter(object) | Role::Extra(object) if made.contains(object) => {
                    let reason = if missing.is_empty() { String::new() } else { format!(", since it needs {missing}") };
                    self.warn(format!("this is left out{reason}: {}", quoted(&kept.text)));
                    false
                }
                _ => false,
            };
            if self.is_printed[at] {
                made.extend(&kept.owns);
            }
        }
        match self.tables.iter().find(|table| !made.contains(table)) {
            Some(&table) => {
                let name = self.shown(table);
                Err(Error::BadArgument(format!("the dump has no definition of {name}; leave out --create")))
            }
            None => Ok(()),
        }
    }

    fn add_companions(&mut self, sequences: &BTreeSet<ObjectId>) {
        let schema = self.schema;
        let dumps: HashSet<_> = self.tables.iter().flat_map(|&table| &schema.facts(table).dumps).collect();
        let some_lack_rows = self.tables.iter().any(|&table| schema.facts(table).dumps.is_empty());
        for (at, kept) in self.statements() {
            let Role::With(object) = kept.role else { continue };
            // Dumps of data alone define nothing, so only the dump tells two sequences of one name apart.
            let is_of_these_rows = schema.facts(object).is_sequence || some_lack_rows || dumps.contains(&kept.dump);
            self.is_printed[at] |= (self.tables.contains(&object) || sequences.contains(&object)) && is_of_these_rows;
        }
    }

    fn pairs(&self) -> Vec<Pair> {
        let (mut pairs, mut latest): (Vec<Pair>, HashMap<_, usize>) = Default::default();
        for (at, kept) in self.statements() {
            let Role::Pair { words, table, opens } = &kept.role else { continue };
            match latest.get(&(words, table)).map(|&pair| &mut pairs[pair]) {
                Some(pair) if !(*opens && pair.is_closed) => {
                    pair.statements.push(at);
                    pair.is_closed = !opens;
                }
                _ if *opens => {
                    latest.insert((words, table), pairs.len());
                    pairs.push(Pair { statements: vec![at], table: *table, is_closed: false });
                }
                _ => {}
            }
        }
        pairs
    }

    /// Prints each pair that has rows between its ends, or any other statement unless the pair is a table's.
    fn add_pairs<'p>(&mut self, pairs: impl Iterator<Item = &'p Pair>) -> Result<()> {
        let counts = |flags: &[bool]| {
            let sums = flags.iter().scan(0, |sum, &flag| Some(std::mem::replace(sum, *sum + usize::from(flag))));
            sums.chain([flags.iter().filter(|&&flag| flag).count()]).collect::<Vec<_>>()
        };
        let (rows, printed) = (counts(&self.has_rows_before), counts(&self.is_printed));
        for Pair { statements, table, is_closed } in pairs {
            let (first, count) = (statements[0], self.is_printed.len());
            let last = if *is_closed { statements[statements.len() - 1] } else { count };
            let has_rows = rows[last + 1] > rows[first + 1];
            if !table
                .map_or(has_rows || printed[last] > printed[first], |table| has_rows && self.tables.contains(&table))
            {
                continue;
            }
            statements.iter().for_each(|&at| self.is_printed[at] = true);
            let opener = quoted(&self.schema.statements[first].text);
            match table {
                _ if *is_closed || opener.is_empty() => {}
                Some(table) if self.map.dump_complete == Some(false) => {
                    let name = self.shown(*table);
                    let problem = format!("cannot be sure of {name}: the dump stops before it undoes {opener}");
                    return Err(Error::BadArgument(format!("{problem}; {WAY_OUT}")));
                }
                _ => self.warn(format!("the dump never ends or undoes this: {opener}")),
            }
        }
        Ok(())
    }

    /// Prints each setting that is in force for something that is printed.
    fn add_settings(&mut self, spans_databases: bool) {
        let (mut is_needed, mut needs_database) = (false, false);
        for (at, kept) in self.statements().rev() {
            let is_followed = self.has_rows_before[at + 1] || self.is_printed[at];
            (is_needed, needs_database) = (is_needed || is_followed, needs_database || is_followed);
            match kept.role {
                Role::Setting => self.is_printed[at] = is_needed,
                Role::CreateSetting => self.is_printed[at] = is_needed && self.create,
                Role::Switch { is_session, is_use } => {
                    self.is_printed[at] = is_use && spans_databases && std::mem::take(&mut needs_database);
                    is_needed &= !is_session;
                }
                _ => {}
            }
        }
    }

    fn finish(mut self) -> Result<Vec<bool>> {
        for (at, kept) in self.statements().filter(|(at, _)| self.is_printed[*at]).collect::<Vec<_>>() {
            if !kept.is_whole {
                let statement = quoted(&kept.text);
                return Err(Error::BadArgument(format!(
                    "a statement is too long to take along: {statement}; {WAY_OUT}"
                )));
            }
            let may_be_cut = self.map.dump_complete == Some(false) && kept.range.end == self.map.length();
            self.is_printed[at] = !may_be_cut || kept.text.ends_with(b"\n");
        }
        Ok(self.is_printed)
    }
}

/// The start of a statement, on one line.
fn quoted(text: &[u8]) -> String {
    let start = String::from_utf8_lossy(&text[..text.len().min(8 * QUOTED_CHARACTERS)]);
    let line = start.split_whitespace().collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(QUOTED_CHARACTERS) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}
