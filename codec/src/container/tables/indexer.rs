//! Makes the map of the blocks that are written or read.

use gramz_grammars::Grammar;
use gramz_grammars::internal::Parser;

use super::digest::Digest;
use super::feed::Feed;
use super::map::TableMap;
use super::mapper::Mapper;
use crate::container::error::{Error, Result};
use crate::container::format::header::Block;
use crate::container::format::index::Index;
use crate::container::unpack::blocks::decode_block;

pub(crate) struct TableIndexer {
    mapper: Mapper,
    grammar: Grammar,
    /// Unless the blocks bring their digests.
    feed: Option<Feed>,
}

impl TableIndexer {
    /// For blocks that `grammar` has parsed.
    pub fn new(grammar: &Grammar) -> Self {
        let mut mapper = Mapper::new();
        mapper.start(grammar);
        Self { mapper, grammar: grammar.clone(), feed: None }
    }

    /// For blocks that are yet to be parsed, wherever they were cut.
    pub fn parsing(grammar: &Grammar) -> Self {
        Self { feed: Some(Feed::new(Parser::new(grammar))), ..Self::new(grammar) }
    }

    pub fn add(&mut self, block: &Block, digest: Option<Digest>) -> Result<()> {
        if let Some(digest) = digest.filter(|_| self.feed.is_none()) {
            self.mapper.add_block(digest.length);
            self.mapper.add(digest);
            return Ok(());
        }
        let mut bytes = Vec::new();
        let damaged = |fault| Error::Corrupt(format!("{fault} (in a block that the edit would keep)"));
        decode_block(block, &mut bytes).map_err(|fault| Error::unreadable(fault, damaged))?;
        self.add_text(block.encoding.transcode(&bytes).as_deref().unwrap_or(&bytes));
        Ok(())
    }

    /// Parses the text of the next block.
    pub(super) fn add_text(&mut self, text: &[u8]) {
        self.mapper.add_block(text.len());
        self.parse(text, false);
    }

    /// Goes on with `grammar`, from its start. Returns where in the text that is.
    pub(super) fn start_again(&mut self, grammar: &Grammar) -> u64 {
        self.parse(&[], true);
        self.feed = Some(Feed::new(Parser::new(grammar)));
        self.mapper.start(grammar);
        self.mapper.offset()
    }

    fn parse(&mut self, text: &[u8], last: bool) {
        let Self { mapper, feed: Some(feed), .. } = self else { return };
        feed.push(text, last, |fed| mapper.add(Digest::new(fed.text, fed.parsed, fed.forced_from)));
    }

    pub(super) fn into_map(mut self) -> TableMap {
        self.parse(&[], true);
        self.mapper.finish()
    }

    /// Stores the map in the index of blocks that take `archive_bytes`.
    pub fn finish(self, index: &mut Index, archive_bytes: u64) {
        let grammar = self.grammar.clone();
        self.into_map().store(grammar.name(), index, archive_bytes);
    }
}
