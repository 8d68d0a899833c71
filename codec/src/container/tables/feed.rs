//! Parses text that comes in pieces of any length.

use gramz_grammars::internal::{Parsed, Parser};

use crate::block::MAX_BLOCK_SIZE;

/// Smaller pieces are gathered first, so that an unfinished record is not parsed over and over.
const MIN_PARSED_BYTES: usize = 1 << 20;

pub(super) struct Feed {
    pub parser: Parser,
    waiting: Vec<u8>,
    /// How much the last parse left over.
    left_over: usize,
}

/// Text that has been parsed.
pub(super) struct Fed<'a> {
    pub text: &'a [u8],
    pub parsed: Parsed,
    /// As for `Digest::new`.
    pub forced_from: Option<usize>,
}

impl Feed {
    pub fn new(parser: Parser) -> Self {
        Self { parser, waiting: Vec::new(), left_over: 0 }
    }

    /// Takes more text, and shows `visit` what can be parsed by now: all of it if it is the `last`.
    pub fn push<T>(&mut self, text: &[u8], last: bool, visit: impl FnOnce(Fed) -> T) -> Option<T> {
        self.waiting.extend_from_slice(text);
        if !last && self.waiting.len() < MIN_PARSED_BYTES.max(2 * self.left_over) {
            return None;
        }
        let is_forced = !last && self.left_over > MAX_BLOCK_SIZE / 2;
        let parsed = self.parser.report(&self.waiting, last || is_forced);
        let consumed = parsed.consumed;
        let outcome = visit(Fed { text: &self.waiting[..consumed], parsed, forced_from: is_forced.then_some(0) });
        self.waiting.drain(..consumed);
        self.left_over = self.waiting.len();
        Some(outcome)
    }
}
