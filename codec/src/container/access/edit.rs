//! SQUOZE's modification without reassembly: a new archive that codes only the touched blocks again.
//!
//! An edit can change how the text after it parses, say by deleting the line that opens a table. So coding goes on
//! until the parser is in the state from which an old block was parsed. From there the old index holds again.

use std::io::{self, Read, Seek, Write};
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use gramz_grammars::Grammar;
use gramz_grammars::internal::State;

use super::catalog::{Archive, Catalog, Location};
use super::ranges::lines_within;
use crate::container::error::{Error, Result};
use crate::container::format::frame::Kind;
use crate::container::format::header::Block;
use crate::container::format::index::ParseSummary;
use crate::container::hash::HashedRun;
use crate::container::pack::options::Options;
use crate::container::pack::pipeline::Pipeline;
use crate::container::pack::plan::{HEAD_SIZE, Plan};
use crate::container::pack::stage::CodedBlock;
use crate::container::pack::writer::{ArchiveWriter, Report};
use crate::container::unpack::blocks::BlockDecoder;

const DESCRIBED: &str = "it holds a description of its content, such as the daemon's record boundaries, which an edit \
                         would falsify; restore it and compress it again to get an archive without one";

impl<R: Read + Seek> Archive<R> {
    /// Writes to `out` one archive of the original and then `addition`. Options left unset keep the archive's
    /// grammar, level, block size and parity.
    pub fn append(&mut self, addition: impl Read, options: &Options, out: impl Write) -> Result<Report> {
        // The last block may end inside a record, and small additions should not each make a block.
        let count = self.catalog.locations.len();
        let last_block = if count == 0 { Vec::new() } else { self.original_of(count - 1)? };
        self.splice(count.saturating_sub(1)..count, last_block.chain(addition), options, out)
    }

    /// Like [`append`](Self::append), but `replacement` takes the place of `lines`, which count from 1. It gets a
    /// final newline if it lacks one and lines follow.
    pub fn alter(
        &mut self,
        lines: RangeInclusive<u64>,
        replacement: impl Read,
        options: &Options,
        out: impl Write,
    ) -> Result<Report> {
        let touched = self.catalog.blocks_of_lines(&lines)?;
        let mut edge = |place: usize| {
            let placed = self.catalog.fetch(&mut self.file, &self.catalog.locations[place])?;
            placed.decode().map(|bytes| (lines_within(&placed, &bytes, &lines), bytes, placed.block.encoding))
        };
        let (first_cut, first_block, _) = edge(touched.start)?;
        let (last_cut, last_block, encoding) = edge(touched.end - 1)?;
        let newline = if *lines.end() < self.catalog.total.lines() { encoding.newline() } else { &[] };
        let replacement = Terminated { input: replacement, terminator: newline, tail: Vec::new(), ended: false };
        let content = first_block[..first_cut.start].chain(replacement).chain(&last_block[last_cut.end..]);
        self.splice(touched, content, options, out)
    }

    /// Writes the blocks, with `content` in place of the `touched` ones.
    fn splice(
        &mut self,
        touched: Range<usize>,
        mut content: impl Read,
        options: &Options,
        out: impl Write,
    ) -> Result<Report> {
        options.check()?;
        let (members, locations) = (&self.catalog.members, &self.catalog.locations);
        if members.iter().flat_map(|member| &member.index.extras).any(|(kind, _)| *kind == Kind::ATTACHMENT) {
            return Err(Error::BadArgument(DESCRIBED.into()));
        }
        let (member, count) = (locations.get(touched.start).map_or(members.len() - 1, |at| at.member), locations.len());
        let chosen = options.grammar.is_some() || members[member].index.grammar_chosen;
        let manifest = members[member].index.manifest.as_ref();
        let options = &Options {
            level: options.level.or(manifest.map(|manifest| manifest.level)),
            block_size: options.block_size.or(manifest.and_then(|manifest| manifest.block_size)),
            ..options.clone()
        };
        let old_parity = members.iter().map(|member| member.index.parity_percent).max();
        let mut writer = ArchiveWriter::new(out, options.parity.or(old_parity).unwrap_or(0));

        let mut head = Vec::new();
        let is_small = count <= 1 && self.catalog.total.bytes < HEAD_SIZE as u64;
        let plan = Arc::new(if is_small {
            // The old plan rested on little, or on nothing.
            (&mut content).take(HEAD_SIZE as u64).read_to_end(&mut head)?;
            let grammar =
                if chosen && options.grammar.is_none() { self.grammar(member)? } else { options.grammar.clone() };
            Plan::new(&head, &Options { grammar, ..options.clone() })
        } else {
            self.resumed_plan(member, options)?
        });
        writer.describe(&plan, chosen)?;
        // An edit can change which table any later row belongs to, and the blocks that are copied bring no parses.
        let old = if is_small || options.grammar.is_some() { None } else { self.first_table_grammar()? };
        let is_storable = |grammar: &Grammar| Grammar::builtin(grammar.name()).is_some() && !chosen;
        if let Some(grammar) = old.filter(is_storable).or(plan.grammar.clone().filter(|_| plan.has_tables)) {
            writer.find_tables_anew(&grammar);
        }

        let state_before = |place| Some((place, self.catalog.state_before(self.catalog.locations.get(place)?, &plan)?));
        let (restart, state) = (0..=touched.start).rev().find_map(state_before).unwrap_or((0, plan.first_state()));
        self.copy_first_blocks(restart, &plan, options.threads, &mut writer)?;
        let mut pipeline = Pipeline::new(Arc::clone(&plan), state, head, options.threads);
        for place in restart..touched.start {
            pipeline.write(&self.original_of(place)?, &mut writer)?;
        }
        pipeline.read_from(&mut content, &mut writer)?;
        let rejoined = self.recode_until_in_step(touched.end, &plan, &mut pipeline, &mut writer)?;
        self.copy_last_blocks(rejoined, &plan, options.threads, &mut writer)?;
        Ok(writer.finish()?.1)
    }

    /// Feeds the pipeline the blocks from `place` on until it can finish, and returns the first that it did not need.
    fn recode_until_in_step(
        &mut self,
        mut place: usize,
        plan: &Plan,
        pipeline: &mut Pipeline,
        writer: &mut ArchiveWriter<impl Write>,
    ) -> Result<usize> {
        // A concatenated archive was parsed from the start, whatever came before it.
        while let Some(location) = self.catalog.locations.get(place).filter(|location| location.number > 0) {
            if let Some(state) = self.catalog.state_before(location, plan)
                && pipeline.finish_in(state.as_ref(), writer)?
            {
                return Ok(place);
            }
            pipeline.write(&self.original_of(place)?, writer)?;
            place += 1;
        }
        pipeline.finish(writer).map(|()| place)
    }

    fn original_of(&mut self, place: usize) -> Result<Vec<u8>> {
        self.catalog.fetch(&mut self.file, &self.catalog.locations[place])?.decode()
    }

    /// Copies the blocks before `end`, which keep their places in the original.
    fn copy_first_blocks(
        &mut self,
        end: usize,
        plan: &Plan,
        threads: usize,
        writer: &mut ArchiveWriter<impl Write>,
    ) -> Result<()> {
        for location in &self.catalog.locations[..end] {
            let block = self.catalog.fetch(&mut self.file, location)?.block;
            writer.block(self.catalog.copied(location, block, None, plan))?;
        }
        writer.resume_hash(self.hash_before(end, threads)?);
        Ok(())
    }

    /// Copies the blocks from `start` on. They have moved in the original, so they are decoded to be hashed again.
    fn copy_last_blocks(
        &mut self,
        start: usize,
        plan: &Plan,
        threads: usize,
        writer: &mut ArchiveWriter<impl Write>,
    ) -> Result<()> {
        let Self { file, catalog } = self;
        let (locations, base) = (&catalog.locations[start..], writer.original_bytes());
        let moved = |location: &Location| base + (location.before.bytes - locations[0].before.bytes);
        let source = locations.iter().map(|location| Ok(catalog.fetch(file, location)?.hashed_at(moved(location))));
        let mut blocks = BlockDecoder::new(source, threads);
        while let Some(placed) = blocks.advance()? {
            let location = &catalog.locations[placed.before.blocks as usize];
            writer.block(catalog.copied(location, placed.block, blocks.take_hash(), plan))?;
        }
        Ok(())
    }
}

impl Catalog {
    /// The block from `location`, with what its index says about it.
    fn copied(&self, location: &Location, block: Block, hash: Option<HashedRun>, plan: &Plan) -> CodedBlock {
        let state = self.state_before(location, plan).flatten().as_ref().map(State::to_bytes);
        let parse = ParseSummary { state, ..self.entry(location).parse };
        CodedBlock { block, parse, digest: None, hash }
    }
}

/// Reads `input`, and then `terminator` unless `input` is empty or ends with it.
struct Terminated<R> {
    input: R,
    terminator: &'static [u8],
    tail: Vec<u8>,
    ended: bool,
}

impl<R: Read> Read for Terminated<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if !self.ended {
            let count = self.input.read(out)?;
            if count > 0 || out.is_empty() {
                self.tail.drain(..self.tail.len().saturating_sub(self.terminator.len()));
                self.tail.extend_from_slice(&out[count.saturating_sub(self.terminator.len())..count]);
                return Ok(count);
            }
            self.ended = true;
            if self.tail.is_empty() || self.tail.ends_with(self.terminator) {
                self.terminator = &[];
            }
        }
        self.terminator.read(out)
    }
}
