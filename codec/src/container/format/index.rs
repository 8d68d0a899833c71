//! The index: where each block is, and which of its bytes belong to which table.

use std::ops::Range;

use super::frame::{Kind, MAX_PAYLOAD, squeeze};
use super::header::{EndRecord, Extent};
use super::manifest::Manifest;
use super::table_map::StoredMap;
use crate::block::MAX_BLOCK_SIZE;
use crate::wire::{Decoded, Put, Reader, ensure};

/// The most tables that an index names.
pub(crate) const MAX_TABLES: usize = 1 << 20;
/// The most blocks in one archive, which is 32 TiB at the default level.
pub(crate) const MAX_BLOCKS: usize = 1 << 22;
/// No frame is shorter, which bounds how many an archive of a given length can list.
const SHORTEST_FRAME: u64 = 11;

const COMPLETE: u8 = 1;
const GRAMMAR_CHOSEN: u8 = 2;
const ENDS_IN_TABLE: u8 = 4;

#[derive(Debug, Default)]
pub(crate) struct Index {
    /// Empty if no grammar was used.
    pub grammar: String,
    /// Whether the user chose the grammar. Otherwise it was detected.
    pub grammar_chosen: bool,
    pub parity_percent: u8,
    /// Whether the first release may print tables by the sections. A table map has a flag of its own.
    pub complete: bool,
    /// Whether the original's last byte belongs to a table.
    pub ends_in_table: bool,
    pub tables: Vec<String>,
    pub blocks: Vec<IndexedBlock>,
    /// The kinds and offsets of the envelope frame, the grammar frame and the attachments.
    pub extras: Vec<(Kind, u64)>,
    pub manifest: Option<Manifest>,
    /// Without it the sections are the first release's, and are not to be trusted.
    pub table_map: Option<StoredMap>,
}

#[derive(Debug)]
pub(crate) struct IndexedBlock {
    /// From the start frame's marker to the block's.
    pub offset: u64,
    pub extent: Extent,
    pub parse: ParseSummary,
    /// The block's [`Section`]s as they are stored, which is a tenth of their size as structures.
    pub sections: Vec<u8>,
}

/// What the parser made of a block.
#[derive(Clone, Debug, Default)]
pub(crate) struct ParseSummary {
    pub records: u64,
    pub raw_bytes: u64,
    /// The parser's state before the block, where it is known. The first block needs none.
    pub state: Option<Vec<u8>>,
}

/// A run of one block's text, which for UTF-16 is its transcoded form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Section {
    /// A place in [`Index::tables`], or `None` for a preamble.
    pub table: Option<usize>,
    pub range: Range<usize>,
    pub rows: u64,
}

impl Section {
    /// Appends the section to those of a block, the last of which stops at `end`.
    pub fn put(&self, end: usize, out: &mut Vec<u8>) {
        out.put_count(self.table.map_or(0, |table| table + 1));
        out.put_count(self.range.start - end);
        out.put_count(self.range.len());
        out.put_varint(self.rows);
    }
}

fn read_section(reader: &mut Reader, end: &mut usize, tables: usize) -> Decoded<Section> {
    let table = reader.count(tables)?.checked_sub(1);
    let start = *end + reader.count(MAX_BLOCK_SIZE - *end)?;
    *end = start + reader.count(MAX_BLOCK_SIZE - start)?;
    Ok(Section { table, range: start..*end, rows: reader.count(MAX_BLOCK_SIZE)? as u64 })
}

impl IndexedBlock {
    /// [`Index::read`] has checked them, so none is dropped here.
    pub fn sections(&self) -> impl Iterator<Item = Section> {
        let (mut reader, mut end) = (Reader::new(&self.sections), 0);
        std::iter::from_fn(move || read_section(&mut reader, &mut end, MAX_TABLES).ok())
    }
}

impl Index {
    pub fn total(&self) -> Extent {
        self.blocks.iter().fold(Extent::default(), |total, block| total.then(block.extent))
    }

    /// Whether the end record describes the same blocks.
    pub fn goes_with(&self, end: &EndRecord) -> bool {
        let content_crc = self.manifest.as_ref().map(Manifest::content_crc);
        self.total() == end.total && (end.content_crc.is_none() || end.content_crc == content_crc)
    }

    /// Whether the blocks hold an encrypted archive.
    pub fn is_envelope(&self) -> bool {
        self.extras.iter().any(|&(kind, _)| kind == Kind::ENVELOPE)
    }

    /// Whether every frame that it lists starts within `length` bytes.
    pub fn lies_within(&self, length: u64) -> bool {
        let extras = self.extras.iter().map(|&(_, offset)| offset);
        self.blocks.iter().map(|block| block.offset).chain(extras).all(|offset| offset < length)
    }

    pub fn to_payload(&self) -> Vec<u8> {
        let flags = (u8::from(self.complete) * COMPLETE)
            | (u8::from(self.grammar_chosen) * GRAMMAR_CHOSEN)
            | (u8::from(self.ends_in_table) * ENDS_IN_TABLE);
        let mut out = vec![flags, self.parity_percent];
        out.put_bytes(self.grammar.as_bytes());
        out.put_count(self.tables.len());
        self.tables.iter().for_each(|name| out.put_bytes(name.as_bytes()));
        out.put_count(self.blocks.len());
        let mut previous = 0;
        for block in &self.blocks {
            out.put_varint(block.offset - std::mem::replace(&mut previous, block.offset));
            block.extent.put_size(&mut out);
            out.put_varint(block.parse.records);
            out.put_varint(block.parse.raw_bytes);
            out.put_count(block.parse.state.as_ref().map_or(0, |state| state.len() + 1));
            out.extend(block.parse.state.iter().flatten());
            out.put_bytes(&block.sections);
        }
        out.put_count(self.extras.len());
        for &(kind, offset) in &self.extras {
            out.push(kind.0);
            out.put_varint(offset);
        }
        if let Some(manifest) = &self.manifest {
            manifest.put(&mut out);
            self.table_map.iter().for_each(|map| map.put(&mut out));
        }
        squeeze(&out)
    }

    /// Reads the unsqueezed index of an archive that has at most `length` bytes before it.
    pub fn read(content: &[u8], length: u64) -> Decoded<Self> {
        let reader = &mut Reader::new(content);
        let most_frames = (length / SHORTEST_FRAME).min(MAX_BLOCKS as u64) as usize;
        let read_name = |reader: &mut Reader| Ok(String::from_utf8_lossy(reader.bytes()?).into_owned());

        let (flags, parity_percent) = (reader.byte()?, reader.byte()?);
        ensure(parity_percent <= 100, "the share of parity is out of range")?;
        let grammar = read_name(reader)?;
        let tables: Vec<_> = (0..reader.count(MAX_TABLES)?).map(|_| read_name(reader)).collect::<Decoded<_>>()?;
        let (mut blocks, mut offset) = (Vec::new(), 0u64);
        for _ in 0..reader.count(most_frames)? {
            offset = offset.saturating_add(reader.varint()?);
            blocks.push(read_block(reader, offset, tables.len())?);
        }
        let extras = (0..reader.count(most_frames)?).map(|_| Ok((Kind(reader.byte()?), reader.varint()?)));
        let extras = extras.collect::<Decoded<_>>()?;
        let manifest = Manifest::read(reader, blocks.len())?;
        let table_map = if manifest.is_some() { StoredMap::read(reader, tables.len(), blocks.len())? } else { None };
        let (complete, grammar_chosen) = (flags & COMPLETE != 0, flags & GRAMMAR_CHOSEN != 0);
        let ends_in_table = flags & ENDS_IN_TABLE != 0;
        Ok(Self {
            grammar,
            grammar_chosen,
            parity_percent,
            complete,
            ends_in_table,
            tables,
            blocks,
            extras,
            manifest,
            table_map,
        })
    }
}

fn read_block(reader: &mut Reader, offset: u64, tables: usize) -> Decoded<IndexedBlock> {
    let extent = Extent::read_block_size(reader)?;
    let records = reader.count(u32::MAX as usize)? as u64;
    let raw_bytes = reader.count(extent.bytes as usize)? as u64;
    let state_length = reader.count(MAX_PAYLOAD)?.checked_sub(1);
    let state = state_length.map(|length| reader.take(length)).transpose()?.map(<[u8]>::to_vec);
    let sections = reader.bytes()?;
    let (mut unchecked, mut end) = (Reader::new(sections), 0);
    while !unchecked.rest().is_empty() {
        read_section(&mut unchecked, &mut end, tables)?;
    }
    Ok(IndexedBlock { offset, extent, parse: ParseSummary { records, raw_bytes, state }, sections: sections.to_vec() })
}
