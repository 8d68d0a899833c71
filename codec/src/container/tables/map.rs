//! The tables of a whole text, their sections, and what is not sure about them.

use std::ops::Range;

use crate::container::format::frame::{squeeze, unsqueeze};
use crate::container::format::index::{self, Index};
use crate::container::format::table_map::{Doubt, StoredMap, TableFacts};
use crate::container::tables::digest::MAX_OUTLINE_BYTES;
use crate::wire::{Put, Reader};

#[derive(Default)]
pub(super) struct TableMap {
    /// One table may have several of these, if several entries announce its rows. They share its listed name.
    pub tables: Vec<Table>,
    pub sections: Sections,
    /// In the order of the text.
    pub doubts: Vec<Doubt>,
    pub holds_all_rows: bool,
    pub dump_complete: Option<bool>,
    /// Where each block's text ends.
    pub block_ends: Vec<u64>,
    /// A copy of the outline, if there is one.
    pub outline: Option<Vec<u8>>,
}

#[derive(Clone, Default)]
pub(super) struct Table {
    pub listed: String,
    pub facts: TableFacts,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Section {
    /// A place in [`TableMap::tables`], or `None` for a preamble.
    pub table: Option<usize>,
    pub range: Range<u64>,
    pub rows: u64,
}

/// Sections in order. A dump that changes tables at every row has millions, so they are packed.
#[derive(Default)]
pub(super) struct Sections {
    packed: Vec<u8>,
    end: u64,
}

impl Sections {
    pub fn push(&mut self, Section { table, range, rows }: Section) {
        self.packed.put_count(table.map_or(0, |table| table + 1));
        [range.start - self.end, range.end - range.start, rows].into_iter().for_each(|n| self.packed.put_varint(n));
        self.end = range.end;
    }

    pub fn size(&self) -> usize {
        self.packed.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Section> + Clone {
        let (mut reader, mut end) = (Reader::new(&self.packed), 0);
        std::iter::from_fn(move || {
            let table = (reader.varint().ok()? as usize).checked_sub(1);
            let start = end + reader.varint().ok()?;
            end = start + reader.varint().ok()?;
            Some(Section { table, range: start..end, rows: reader.varint().ok()? })
        })
    }
}

impl TableMap {
    pub fn length(&self) -> u64 {
        self.block_ends.last().copied().unwrap_or(0)
    }

    /// The block that holds this byte, or the last one, and where that starts.
    pub fn block_at(&self, offset: u64) -> (usize, u64) {
        let block = self.block_ends.partition_point(|&end| end <= offset).min(self.block_ends.len().saturating_sub(1));
        (block, block.checked_sub(1).map_or(0, |before| self.block_ends[before]))
    }

    /// Each block that holds some of `range`, and the range within that block.
    pub fn by_blocks(&self, range: Range<u64>) -> impl Iterator<Item = (usize, Range<usize>)> + Clone + use<'_> {
        let (mut at, end) = (range.start, range.end.min(self.length()));
        std::iter::from_fn(move || {
            let (block, base) = self.block_at(at);
            let start = std::mem::replace(&mut at, end.min(*self.block_ends.get(block)?));
            (start < end).then(|| (block, (start - base) as usize..(at - base) as usize))
        })
    }

    /// The stretches of the outline. Some may be empty.
    pub fn outline_ranges(&self) -> impl Iterator<Item = Range<u64>> + Clone {
        let is_elided = |section: &Section| section.table.is_some_and(|table| !self.tables[table].facts.is_outlined);
        let (length, mut start) = (self.length(), 0);
        let elided = self.sections.iter().filter(is_elided).map(|section| section.range);
        elided
            .chain(std::iter::once(length..length))
            .map(move |next| std::mem::replace(&mut start, next.end)..next.start)
    }

    /// The map that an index holds. Without a stored map it is only good for a listing.
    pub fn from_index(index: &Index) -> Self {
        let stored = index.table_map.as_ref();
        let table = |(number, listed): (usize, &String)| Table {
            listed: listed.clone(),
            facts: stored.map(|stored| stored.tables[number].clone()).unwrap_or_default(),
        };
        let mut map = Self {
            tables: index.tables.iter().enumerate().map(table).collect(),
            doubts: stored.map(|stored| stored.doubts.clone()).unwrap_or_default(),
            holds_all_rows: stored.map_or(index.complete, |stored| stored.holds_all_rows),
            dump_complete: stored.and_then(|stored| stored.dump_complete),
            ..Self::default()
        };
        for (number, block) in index.blocks.iter().enumerate() {
            let (base, mut reached) = (map.length(), 0);
            for index::Section { table, range, rows } in block.sections() {
                map.sections.push(Section { table, range: base + range.start as u64..base + range.end as u64, rows });
                reached = range.end as u64;
            }
            let length = stored.and_then(|stored| stored.text_lengths.get(number));
            map.block_ends.push(base + length.map_or(block.extent.bytes, |&length| length as u64).max(reached));
        }
        map
    }

    /// Takes the index's copy of the outline, if it has one that fits the sections.
    pub fn unpack_outline(&mut self, stored: &StoredMap) {
        self.outline = unsqueeze(&stored.outline, MAX_OUTLINE_BYTES).ok();
        self.check_outline();
    }

    pub fn check_outline(&mut self) {
        let length: u64 = self.outline_ranges().map(|range| range.end - range.start).sum();
        self.outline.take_if(|outline| outline.len() as u64 != length);
    }

    /// Fills in the index of the blocks that the map was made from, which take `archive_bytes`.
    pub fn store(self, grammar: &str, index: &mut Index, archive_bytes: u64) {
        let (mut ends, length) = (vec![0; index.blocks.len()], self.length());
        for section in self.sections.iter() {
            let mut rows = section.rows;
            for (block, range) in self.by_blocks(section.range.clone()) {
                let piece = index::Section { table: section.table, range, rows: std::mem::take(&mut rows) };
                piece.put(std::mem::replace(&mut ends[block], piece.range.end), &mut index.blocks[block].sections);
            }
            index.ends_in_table = section.table.is_some() && section.range.end == length;
        }
        let starts = std::iter::once(&0).chain(&self.block_ends);
        let lengths: Vec<_> = starts.zip(&self.block_ends).map(|(start, end)| (end - start) as usize).collect();
        let is_transcoded =
            lengths.iter().zip(&index.blocks).any(|(&length, block)| length as u64 != block.extent.bytes);

        // The copy spares a reader the blocks around each table. It may add half a percent, or about what the index
        // has for each block anyway. An outline of more than twenty times that would not shrink enough.
        let budget = (archive_bytes / 200) as usize + 64 * index.blocks.len();
        let outline = self.outline.filter(|outline| index.blocks.len() > 1 && outline.len() <= 20 * budget);
        let outline = outline.map(|outline| squeeze(&outline)).filter(|squeezed| squeezed.len() <= budget);

        // The first release would print a table without what it needs, so it is told to parse for itself.
        index.complete = self.tables.is_empty();
        let tables;
        (index.tables, tables) = self.tables.into_iter().map(|table| (table.listed, table.facts)).unzip();
        index.table_map = Some(StoredMap {
            holds_all_rows: self.holds_all_rows,
            dump_complete: self.dump_complete,
            grammar: if grammar == index.grammar { String::new() } else { grammar.into() },
            tables,
            doubts: self.doubts,
            text_lengths: if is_transcoded { lengths } else { Vec::new() },
            outline: outline.unwrap_or_default(),
        });
    }
}
