//! Puts coded blocks into frames, and closes the archive with its index, parity and end record.

use std::io::Write;

use gramz_grammars::Grammar;

use super::plan::Plan;
use super::stage::CodedBlock;
use crate::container::error::{Error, Result};
use crate::container::format::frame::{self, Kind, MAX_PAYLOAD};
use crate::container::format::header::{EndRecord, Extent, VERSION};
use crate::container::format::index::{Index, IndexedBlock, MAX_BLOCKS};
use crate::container::format::manifest::Manifest;
use crate::container::format::parity::{GROUP_SIZE, Shape};
use crate::container::hash::HashTree;
use crate::container::tables::indexer::TableIndexer;
use crate::wire::Put;

/// The index stays in memory until the end, so its parser states have a budget.
const MAX_STATE_BYTES: usize = 32 << 20;

/// What an encoder did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The name of the grammar, or `None` if the input is binary.
    pub grammar: Option<String>,
    /// The length of the input.
    pub original_bytes: u64,
    /// The length of the archive.
    pub archive_bytes: u64,
    /// How much of the input the grammar accepted. The rest is kept as it is, and compresses less.
    pub parsed_bytes: u64,
    /// The number of blocks.
    pub blocks: u64,
    /// The BLAKE3 hash of the input, which the archive carries.
    pub blake3: [u8; 32],
    /// Whether the input ends as a whole dump of its kind does, or `None` if nothing tells.
    pub dump_complete: Option<bool>,
}

pub(crate) struct ArchiveWriter<W> {
    out: W,
    written: u64,
    total: Extent,
    chain: crc32fast::Hasher,
    index: Index,
    manifest: Manifest,
    hash: HashTree,
    /// `None` if the grammar knows no tables.
    tables: Option<TableIndexer>,
    state_bytes: usize,
    /// The frames since the last parity, if there is to be any.
    group: Vec<u8>,
}

impl<W: Write> ArchiveWriter<W> {
    pub fn new(out: W, parity_percent: u8) -> Self {
        Self {
            out,
            written: 0,
            total: Extent::default(),
            chain: crc32fast::Hasher::new(),
            index: Index { parity_percent, complete: true, ..Index::default() },
            manifest: Manifest::default(),
            hash: HashTree::default(),
            tables: None,
            state_bytes: 0,
            group: Vec::new(),
        }
    }

    pub fn get_ref(&self) -> &W {
        &self.out
    }

    pub fn get_mut(&mut self) -> &mut W {
        &mut self.out
    }

    /// How much of the original its blocks hold so far.
    pub fn original_bytes(&self) -> u64 {
        self.total.bytes
    }

    /// Takes the hash of all the blocks so far, which came without theirs.
    pub fn resume_hash(&mut self, hash: HashTree) {
        (self.manifest.checkpoint, self.hash) = (hash.checkpoint(), hash);
    }

    /// Notes the plan. A grammar that the user has `chosen` is stored, unless it is built in.
    pub fn describe(&mut self, plan: &Plan, chosen: bool) -> Result<()> {
        (self.manifest.level, self.manifest.block_size) = (plan.level, plan.chosen_block_size);
        if plan.envelope {
            self.extra(Kind::ENVELOPE, &[], &[])?;
        }
        let Some(grammar) = &plan.grammar else { return Ok(()) };
        self.index.grammar = grammar.name().into();
        self.index.grammar_chosen = chosen;
        self.tables = plan.has_tables.then(|| TableIndexer::new(grammar));

        let same = |other: Grammar| other.source() == grammar.source() && other.start_rule() == grammar.start_rule();
        if !chosen || Grammar::builtin(grammar.name()).is_some_and(same) {
            return Ok(());
        }
        let mut content = Vec::new();
        content.put_bytes(grammar.start_rule().as_bytes());
        content.put_bytes(grammar.source().as_bytes());
        self.extra(Kind::GRAMMAR, &[], &frame::squeeze(&content))
    }

    /// Has the tables found by parsing every block with `grammar`, for blocks that come without their parses.
    pub fn find_tables_anew(&mut self, grammar: &Grammar) {
        self.tables = Some(TableIndexer::parsing(grammar));
    }

    /// Writes a frame that the index lists as an extra.
    pub fn extra(&mut self, kind: Kind, fields: &[u8], payload: &[u8]) -> Result<()> {
        let offset = self.frame(kind, fields, payload)?;
        self.index.extras.push((kind, offset));
        Ok(())
    }

    pub fn block(&mut self, CodedBlock { block, mut parse, digest, hash }: CodedBlock) -> Result<()> {
        if self.index.blocks.len() == MAX_BLOCKS {
            return Err(Error::BadArgument(format!("an archive holds at most {MAX_BLOCKS} blocks; use larger ones")));
        }
        let offset = self.frame(Kind::BLOCK, &block.fields(self.total), &block.payload)?;
        self.total = self.total.then(block.extent);
        self.manifest.block_crcs.push(block.original_crc);
        if let Some(run) = hash {
            // An append codes the last block again, so the checkpoint stops before it.
            self.manifest.checkpoint = self.hash.checkpoint();
            self.hash.add(run);
        }

        if self.index.blocks.is_empty() || self.state_bytes > MAX_STATE_BYTES {
            parse.state = None;
        }
        self.state_bytes += parse.state.as_ref().map_or(0, Vec::len);
        self.index.blocks.push(IndexedBlock { offset, extent: block.extent, parse, sections: Vec::new() });
        self.tables.as_mut().map_or(Ok(()), |tables| tables.add(&block, digest))
    }

    /// Ends the list of tables, after the last block, and says whether they make a whole dump.
    pub fn dump_complete(&mut self) -> Option<bool> {
        if let Some(tables) = self.tables.take() {
            tables.finish(&mut self.index, self.written);
        }
        self.index.table_map.as_ref()?.dump_complete
    }

    pub fn finish(mut self) -> Result<(W, Report)> {
        debug_assert_eq!(self.hash.length(), self.total.bytes);
        let (blake3, content_crc) = (self.hash.finish(), Some(self.manifest.content_crc()));
        self.index.manifest = Some(Manifest { hash: blake3, ..std::mem::take(&mut self.manifest) });
        let dump_complete = self.dump_complete();
        let index_offset = self.frame(Kind::INDEX, &[], &self.index.to_payload())?;
        self.close_group()?;
        let end = EndRecord {
            total: self.total,
            start_distance: self.written,
            index_distance: self.written - index_offset,
            chain_crc: self.chain.clone().finalize(),
            content_crc,
        };
        self.unprotected_frame(Kind::END, &end.fields(), &[])?;
        self.out.flush()?;
        let report = Report {
            original_bytes: self.total.bytes,
            archive_bytes: self.written,
            parsed_bytes: self.total.bytes - self.index.blocks.iter().map(|block| block.parse.raw_bytes).sum::<u64>(),
            blocks: self.total.blocks,
            blake3,
            dump_complete,
            grammar: Some(self.index.grammar).filter(|name| !name.is_empty()),
        };
        Ok((self.out, report))
    }

    /// Writes a frame, after the start frame if it is the first, and returns its offset.
    fn frame(&mut self, kind: Kind, fields: &[u8], payload: &[u8]) -> Result<u64> {
        if payload.len() > MAX_PAYLOAD {
            return Err(Error::BadArgument(format!("a frame of {} bytes is past the limit", payload.len())));
        }
        if self.written == 0 && kind != Kind::START {
            self.frame(Kind::START, &[VERSION], &[])?;
        }
        if self.group.len() >= GROUP_SIZE {
            self.close_group()?;
        }
        let offset = self.written;
        if self.index.parity_percent == 0 {
            self.unprotected_frame(kind, fields, payload)?;
        } else {
            let start = self.group.len();
            let written = frame::write(&mut self.group, kind, fields, payload)?;
            self.out.write_all(&self.group[start..])?;
            self.count(written);
        }
        Ok(offset)
    }

    fn unprotected_frame(&mut self, kind: Kind, fields: &[u8], payload: &[u8]) -> Result<()> {
        let written = frame::write(&mut self.out, kind, fields, payload)?;
        self.count(written);
        Ok(())
    }

    fn count(&mut self, (length, header_crc): (u64, u32)) {
        self.written += length;
        self.chain.update(&header_crc.to_le_bytes());
    }

    fn close_group(&mut self) -> Result<()> {
        if self.group.is_empty() {
            return Ok(());
        }
        // A short last group would otherwise be the weak spot of a large archive.
        let protected = self.group.len().max(self.written.min(GROUP_SIZE as u64 / 2) as usize);
        let shape = Shape::new(self.group.len(), protected, self.index.parity_percent);
        let group_end = self.written;
        for (number, payload) in shape.protect(&self.group).iter().enumerate() {
            self.unprotected_frame(Kind::PARITY, &shape.fields(number, self.written - group_end), payload)?;
        }
        self.group.clear();
        Ok(())
    }
}
