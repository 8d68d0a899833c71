//! What is decided once for an input: its encoding, its grammar, and where blocks are cut.

use gramz_grammars::Grammar;
use gramz_grammars::internal::{Parser, State, Tuning, table_hints};

use super::options::Options;
use crate::block::MAX_BLOCK_SIZE;
use crate::container::format::encoding::Encoding;
use crate::level::Level;

/// How much of the input decides the plan.
pub(crate) const HEAD_SIZE: usize = 64 << 10;

pub(crate) struct Plan {
    pub encoding: Encoding,
    /// `None` for binary input.
    pub grammar: Option<Grammar>,
    pub has_tables: bool,
    pub level: Level,
    pub verify: bool,
    pub envelope: bool,
    /// The size that the user chose, if any.
    pub chosen_block_size: Option<usize>,
    block_size: usize,
}

impl Plan {
    /// The plan for an input that starts with `head`: [`HEAD_SIZE`] bytes or more, or else the whole input.
    pub fn new(head: &[u8], options: &Options) -> Self {
        let head = &head[..head.len().min(HEAD_SIZE)];
        let grammar_for = |text: &[u8]| match &options.grammar {
            _ if options.envelope => None,
            Some(grammar) => Some(grammar.tuned_to(text)),
            None => Grammar::detect(text),
        };
        let encoding = Encoding::detect(head);
        let (encoding, grammar) = match encoding.transcode(head).and_then(|text| grammar_for(&text)) {
            Some(grammar) => (encoding, Some(grammar)),
            None => (Encoding::Bytes, grammar_for(head)),
        };
        let level = options.level.unwrap_or_default();
        let size = options.block_size.unwrap_or(level.block_size());
        // These caps leave room for a long last block, carried bytes, and UTF-16 that grows by half as UTF-8.
        let block_size = match encoding {
            Encoding::Bytes => size.min(MAX_BLOCK_SIZE / 2),
            _ => (2 * size).min(MAX_BLOCK_SIZE / 4),
        };
        let Options { verify, envelope, block_size: chosen_block_size, .. } = *options;
        let has_tables = grammar.as_ref().is_some_and(|grammar| table_hints(grammar).has_tables);
        Self { encoding, grammar, has_tables, level, verify, envelope, chosen_block_size, block_size }
    }

    /// A generous bound on what a thread takes to code blocks, with its share of those that wait.
    pub fn memory_per_thread(&self) -> usize {
        24 * self.block_size + (48 << 20)
    }

    /// How many bytes must be at hand to cut a block off them. Fewer make one last block, which is then never tiny.
    pub fn cut_threshold(&self) -> usize {
        self.block_size + self.block_size / 4
    }

    /// How many bytes of `input`, which is at least [`cut_threshold`](Self::cut_threshold) long, go to the next parse.
    pub fn cut(&self, input: &[u8]) -> usize {
        let line_end = self.encoding.last_line_end(&input[..self.block_size]);
        line_end
            .filter(|&end| end > self.block_size / 2)
            .unwrap_or(self.encoding.whole_length(&input[..self.block_size]))
    }

    /// The most bytes of an unfinished record that one block hands to the next. The parser cuts a long record
    /// by itself, unless it stands in a predicate or a name.
    pub fn carry_limit(&self) -> usize {
        (64 * self.block_size).clamp(1 << 20, MAX_BLOCK_SIZE / 4)
    }

    /// The parser's state before the first byte.
    pub fn first_state(&self) -> Option<State> {
        self.grammar.as_ref().map(|grammar| Parser::new(grammar).state())
    }

    /// A parser in `state`.
    pub fn parser(&self, state: Option<&State>) -> Option<Parser> {
        Some(Parser::resume(self.grammar.as_ref()?, state?))
    }
}
