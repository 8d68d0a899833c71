//! The tables of a file, for people.

use std::collections::{HashMap, HashSet};
use std::io::{Read, Seek};

use super::map::TableMap;
use crate::container::access::catalog::{Archive, Catalog};
use crate::container::error::{Error, Result};
use crate::container::format::table_map::Reach;

/// What is known of the dump in a file.
#[derive(Debug, Default)]
pub struct TableList {
    /// In the order in which they first appear.
    pub tables: Vec<TableListing>,
    /// False if tables or rows may be missing here: an index reached its limit, or a table spans two archives.
    pub tables_complete: bool,
    /// Whether the first release made the list, by rules that `cat --table` no longer goes by.
    pub is_old: bool,
    /// Whether concatenated archives share a name. Only [`Archive::parse_tables`] can tell if they mean one table.
    pub names_clash: bool,
    /// Whether the dump ends as a whole one does, or `None` if nothing tells.
    pub dump_complete: Option<bool>,
    pub doubts: Vec<DoubtListing>,
}

/// A table, named as the input spells it.
#[derive(Debug)]
pub struct TableListing {
    pub name: String,
    pub rows: u64,
    pub bytes: u64,
}

/// A reason for which a table may be refused.
#[derive(Debug)]
pub struct DoubtListing {
    /// From 1.
    pub block: u64,
    /// `None` if it is about all that follows.
    pub table: Option<String>,
    pub reason: String,
}

impl TableList {
    /// Adds the map of text that comes after this many blocks.
    fn add(&mut self, map: &TableMap, blocks_before: usize) {
        let mut places: HashMap<String, usize> =
            self.tables.iter().enumerate().map(|(place, table)| (table.name.clone(), place)).collect();
        let known = self.tables.len();
        let mut place_of = |name: &String| {
            let place = *places.entry(name.clone()).or_insert(self.tables.len());
            if place == self.tables.len() {
                self.tables.push(TableListing { name: name.clone(), rows: 0, bytes: 0 });
            }
            place
        };
        let places: Vec<_> =
            map.tables.iter().map(|table| (!table.facts.is_bulk).then(|| place_of(&table.listed))).collect();
        self.names_clash |= places.iter().flatten().any(|&place| place < known);
        for section in map.sections.iter() {
            let Some(place) = section.table.and_then(|table| places[table]) else { continue };
            self.tables[place].rows += section.rows;
            self.tables[place].bytes += section.range.end - section.range.start;
        }
        for doubt in &map.doubts {
            let table = match doubt.reach {
                Reach::Onward => None,
                Reach::Table(table) => Some(map.tables[table].listed.clone()),
                Reach::Cut | Reach::Line => continue,
            };
            let block = (blocks_before + map.block_at(doubt.offset).0 + 1) as u64;
            self.doubts.push(DoubtListing { block, table, reason: doubt.reason.clone() });
        }
    }
}

impl Catalog {
    /// What the indexes say. Each archive was parsed alone, so none knows of rows across a seam.
    pub fn table_list(&self) -> TableList {
        let mut list = TableList { tables_complete: true, ..TableList::default() };
        let (mut blocks, mut ends_in_table, mut verdicts) = (0, false, Vec::new());
        for index in self.members.iter().map(|member| &member.index).filter(|index| !index.blocks.is_empty()) {
            let map = TableMap::from_index(index);
            let starts_in_table =
                map.sections.iter().next().is_some_and(|first| first.table.is_some() && first.range.start == 0);
            list.tables_complete &= map.holds_all_rows && !ends_in_table && !(starts_in_table && blocks > 0);
            list.is_old |= index.table_map.is_none() && !index.tables.is_empty();
            list.add(&map, blocks);
            verdicts.push(map.dump_complete);
            (blocks, ends_in_table) = (blocks + index.blocks.len(), index.ends_in_table);
        }
        // A piece of a dump that is cut may go on in the next archive.
        let is_known = verdicts.iter().collect::<HashSet<_>>().len() == 1 || verdicts.last() == Some(&Some(false));
        list.dump_complete = verdicts.pop().flatten().filter(|_| is_known);
        list
    }
}

impl<R: Read + Seek> Archive<R> {
    /// The tables by a parse of the whole original, for an archive of the first release or concatenated ones.
    pub fn parse_tables(&mut self, threads: usize) -> Result<TableList> {
        let map = self.parsed_dump(threads)?.map;
        let tables_complete = map.holds_all_rows || map.tables.is_empty();
        let mut list = TableList { tables_complete, dump_complete: map.dump_complete, ..TableList::default() };
        list.add(&map, 0);
        Ok(list)
    }

    /// Whether the dump ends as a whole one does. It parses the original if the indexes cannot tell.
    pub fn dump_complete(&mut self, threads: usize) -> Result<Option<bool>> {
        match &self.catalog.members[..] {
            [only] if only.index.manifest.is_some() => Ok(self.catalog.table_list().dump_complete),
            _ => Ok(self.parse_tables(threads)?.dump_complete),
        }
    }
}

/// Fails unless a dump is known to be complete.
pub fn require_complete(dump_complete: Option<bool>) -> Result<()> {
    let problem = match dump_complete {
        Some(true) => return Ok(()),
        Some(false) => "the dump is not complete: it stops before its end",
        None => "nothing shows that this is a complete dump: it lacks the heading and the ending of one",
    };
    Err(Error::BadArgument(problem.into()))
}
