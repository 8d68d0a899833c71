//! A map that can be trusted, and the text that it describes.

use std::io::{Read, Seek};
use std::ops::Range;

use gramz_grammars::Grammar;
use gramz_grammars::internal::table_hints;

use super::indexer::TableIndexer;
use super::map::TableMap;
use crate::container::access::catalog::Archive;
use crate::container::error::{Error, Result};
use crate::container::pack::options::Options;
use crate::container::pack::plan::Plan;
use crate::container::unpack::blocks::{BlockDecoder, PlacedBlock};
use crate::wire::Corrupt;

#[derive(Default)]
pub(super) struct Dump {
    pub map: TableMap,
    /// Each grammar, with the offset at which it starts. There are none if no grammar with tables fits.
    pub grammars: Vec<(u64, Grammar)>,
}

impl<R: Read + Seek> Archive<R> {
    /// The map in the index, if the file is one archive that has one.
    pub(super) fn stored_dump(&mut self) -> Result<Option<Dump>> {
        let [member] = &self.catalog.members[..] else { return Ok(None) };
        let Some(stored) = &member.index.table_map else { return Ok(None) };
        let mut map = TableMap::from_index(&member.index);
        map.unpack_outline(stored);
        Ok(self.table_grammar(0)?.map(|grammar| Dump { map, grammars: vec![(0, grammar)] }))
    }

    /// Parses the whole original. A dump may have been packed in pieces, so a grammar goes on into the next archive,
    /// unless that holds a whole dump of its own.
    pub(super) fn parsed_dump(&mut self, threads: usize) -> Result<Dump> {
        let mut starts: Vec<Option<Grammar>> = Vec::new();
        for member in 0..self.catalog.members.len() {
            let stored = self.catalog.members[member].index.table_map.as_ref();
            let is_whole = stored.is_some_and(|stored| stored.dump_complete == Some(true));
            let is_first = starts.iter().all(Option::is_none);
            starts.push(if is_whole || is_first { self.table_grammar(member)? } else { None });
        }
        if starts.iter().all(Option::is_none) {
            return Ok(Dump::default());
        }
        let Some(lines) = Grammar::builtin("lines") else { return Ok(Dump::default()) };
        let (mut indexer, mut grammars) = (TableIndexer::parsing(&lines), vec![(0, lines)]);
        self.for_blocks(0..self.catalog.locations.len(), threads, |catalog, placed, bytes| {
            if let Some(grammar) = starts[catalog.locations[placed.before.blocks as usize].member].take() {
                grammars.push((indexer.start_again(&grammar), grammar));
            }
            indexer.add_text(placed.block.encoding.transcode(bytes).as_deref().unwrap_or(bytes));
            Ok(())
        })?;
        Ok(Dump { map: indexer.into_map(), grammars })
    }

    /// The grammar that finds a member's tables, if it can have any.
    fn table_grammar(&mut self, member: usize) -> Result<Option<Grammar>> {
        let index = &self.catalog.members[member].index;
        let grammar = match &index.table_map {
            Some(stored) if !stored.grammar.is_empty() => {
                let unknown = || Error::NewerVersion(format!("the built-in grammar {}", stored.grammar));
                Some(Grammar::builtin(&stored.grammar).ok_or_else(unknown)?)
            }
            _ if index.grammar_chosen => self.resumed_plan(member, &Options::new())?.grammar,
            Some(_) => self.grammar(member)?,
            // The first release took the first clue to a dialect, and knew fewer.
            None => Plan::new(&self.head(member)?, &Options::new()).grammar,
        };
        Ok(grammar.filter(|grammar| table_hints(grammar).has_tables))
    }

    /// The grammar of the first member that can have tables.
    pub(crate) fn first_table_grammar(&mut self) -> Result<Option<Grammar>> {
        (0..self.catalog.members.len()).find_map(|member| self.table_grammar(member).transpose()).transpose()
    }

    /// A reader of the text in these ranges, which must be asked for in this order.
    pub(super) fn text_reader<'a>(
        &'a mut self,
        map: &'a TableMap,
        ranges: impl Iterator<Item = Range<u64>>,
        threads: usize,
    ) -> TextReader<'a, impl Iterator<Item = Result<PlacedBlock>>> {
        let mut wanted = Vec::new();
        for (block, _) in ranges.flat_map(|range| map.by_blocks(range)) {
            if wanted.last() != Some(&block) {
                wanted.push(block);
            }
        }
        let Self { file, catalog } = self;
        let source = wanted.into_iter().map(move |block| catalog.fetch(file, &catalog.locations[block]));
        TextReader { map, blocks: BlockDecoder::new(source, threads), current: None, transcoded: None }
    }
}

pub(super) struct TextReader<'a, I> {
    map: &'a TableMap,
    blocks: BlockDecoder<I>,
    current: Option<usize>,
    transcoded: Option<Vec<u8>>,
}

impl<I: Iterator<Item = Result<PlacedBlock>>> TextReader<'_, I> {
    /// Shows `visit` the text of `range`, a block's worth at a time.
    pub fn read(&mut self, range: Range<u64>, mut visit: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let misplaced = || Error::Corrupt(Corrupt("the index places a table past its block").to_string());
        for (block, within) in self.map.by_blocks(range) {
            if self.current.replace(block) != Some(block) {
                let placed = self.blocks.advance()?.ok_or_else(misplaced)?;
                debug_assert_eq!(placed.before.blocks, block as u64);
                self.transcoded = placed.block.encoding.transcode(self.blocks.current());
            }
            visit(self.transcoded.as_deref().unwrap_or(self.blocks.current()).get(within).ok_or_else(misplaced)?)?;
        }
        Ok(())
    }
}
