//! The part of the index that says how far its sections can be trusted. The first release wrote none.

use gramz_grammars::internal::Name;

use crate::block::MAX_BLOCK_SIZE;
use crate::wire::{Corrupt, Decoded, Put, Reader};

/// A release that finds sections by other rules takes another tag, and then this one parses again.
const TAG: u8 = 2;

const HOLDS_ALL_ROWS: u8 = 1;
const DUMP_IS_COMPLETE: u8 = 2;
const DUMP_IS_CUT: u8 = 4;
const IS_OUTLINED: u8 = 1;
const IS_BULK: u8 = 2;

/// A grammar's stack of labels is no deeper.
const MAX_NAME_PARTS: usize = 1 << 16;
pub(crate) const MAX_DOUBTS: usize = 1 << 21;

#[derive(Clone, Debug, Default)]
pub(crate) struct StoredMap {
    /// False if a limit was reached, so that some rows are in no section.
    pub holds_all_rows: bool,
    pub dump_complete: Option<bool>,
    /// The built-in grammar that found the sections, if that is not the index's.
    pub grammar: String,
    /// For each of the index's tables.
    pub tables: Vec<TableFacts>,
    pub doubts: Vec<Doubt>,
    /// Of each block's text, if any block is UTF-16.
    pub text_lengths: Vec<usize>,
    /// A squeezed copy of the text that is in no section, or nothing.
    pub outline: Vec<u8>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TableFacts {
    /// With every part that the dump gives, wherever it does.
    pub name: Name,
    /// The key of the entry that announced the rows, which are then framed. Empty for other tables.
    pub entry: Vec<u8>,
    /// Whether its sections belong to the outline too.
    pub is_outlined: bool,
    /// Whether it is no table, and only keeps its sections out of the outline.
    pub is_bulk: bool,
}

/// Something that is not sure from a place in the text on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Doubt {
    pub offset: u64,
    pub reach: Reach,
    pub reason: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reach {
    /// Which table any later byte belongs to.
    Onward,
    /// Whether a table without rows has none: the dump stops here.
    Cut,
    /// Only whether a line that was kept in its table belongs there.
    Line,
    /// Whether the sections of the table at this place in the index are its rows.
    Table(usize),
}

impl StoredMap {
    pub fn put(&self, out: &mut Vec<u8>) {
        let dump = self.dump_complete.map_or(0, |is_complete| if is_complete { DUMP_IS_COMPLETE } else { DUMP_IS_CUT });
        out.extend([TAG, (u8::from(self.holds_all_rows) * HOLDS_ALL_ROWS) | dump]);
        out.put_bytes(self.grammar.as_bytes());
        for table in &self.tables {
            out.push((u8::from(table.is_outlined) * IS_OUTLINED) | (u8::from(table.is_bulk) * IS_BULK));
            out.put_bytes(&table.entry);
            out.put_count(table.name.len());
            table.name.iter().for_each(|part| out.put_bytes(part));
        }
        out.put_count(self.doubts.len());
        for doubt in &self.doubts {
            out.put_varint(doubt.offset);
            out.put_count(match doubt.reach {
                Reach::Onward => 0,
                Reach::Cut => 1,
                Reach::Line => 2,
                Reach::Table(table) => 3 + table,
            });
            out.put_bytes(doubt.reason.as_bytes());
        }
        out.put_count(self.text_lengths.len());
        self.text_lengths.iter().for_each(|&length| out.put_count(length));
        out.put_bytes(&self.outline);
    }

    /// Reads the map of an index of this many `tables` and `blocks`, if one is next.
    pub fn read(reader: &mut Reader, tables: usize, blocks: usize) -> Decoded<Option<Self>> {
        if reader.byte() != Ok(TAG) {
            return Ok(None);
        }
        let flags = reader.byte()?;
        let dump_complete = (flags & (DUMP_IS_COMPLETE | DUMP_IS_CUT) != 0).then_some(flags & DUMP_IS_CUT == 0);
        let grammar = String::from_utf8_lossy(reader.bytes()?).into();
        let facts = (0..tables).map(|_| TableFacts::read(reader)).collect::<Decoded<_>>()?;
        let doubts = (0..reader.count(MAX_DOUBTS)?).map(|_| Doubt::read(reader, tables)).collect::<Decoded<_>>()?;
        let lengths = (0..reader.count(blocks)?).map(|_| reader.count(2 * MAX_BLOCK_SIZE));
        let text_lengths: Vec<_> = lengths.collect::<Decoded<_>>()?;
        if !text_lengths.is_empty() && text_lengths.len() != blocks {
            return Err(Corrupt("some blocks lack the length of their text"));
        }
        let (holds_all_rows, outline) = (flags & HOLDS_ALL_ROWS != 0, reader.bytes()?.to_vec());
        Ok(Some(Self { holds_all_rows, dump_complete, grammar, tables: facts, doubts, text_lengths, outline }))
    }
}

impl TableFacts {
    fn read(reader: &mut Reader) -> Decoded<Self> {
        let (flags, entry) = (reader.byte()?, reader.bytes()?.to_vec());
        let parts = (0..reader.count(MAX_NAME_PARTS)?).map(|_| Ok(reader.bytes()?.to_vec()));
        let name = parts.collect::<Decoded<_>>()?;
        Ok(Self { name, entry, is_outlined: flags & IS_OUTLINED != 0, is_bulk: flags & IS_BULK != 0 })
    }
}

impl Doubt {
    fn read(reader: &mut Reader, tables: usize) -> Decoded<Self> {
        let offset = reader.varint()?;
        let reach = match reader.count(2 + tables)? {
            0 => Reach::Onward,
            1 => Reach::Cut,
            2 => Reach::Line,
            table => Reach::Table(table - 3),
        };
        Ok(Self { offset, reach, reason: String::from_utf8_lossy(reader.bytes()?).into() })
    }
}
