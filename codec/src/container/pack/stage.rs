//! The two steps that make one block: parse, then code.

use gramz_grammars::internal::{Parsed, Parser, State};

use super::plan::Plan;
use crate::block::{self, Derivation};
use crate::column::ColumnAccount;
use crate::container::error::{Error, Result};
use crate::container::format::encoding::whole_characters;
use crate::container::format::header::Block;
use crate::container::format::index::ParseSummary;
use crate::container::hash::HashedRun;
use crate::container::tables::digest::Digest;
use crate::container::unpack::blocks::decode_block;
use crate::level::Level;

/// A parsed prefix of some input.
pub(crate) struct ParsedBlock {
    /// How many bytes of the input the block takes. The rest starts the next block. It may be 0.
    pub length: usize,
    /// The block as UTF-8, if the input is UTF-16. The parse is of this text.
    pub transcoded: Option<Vec<u8>>,
    pub parsed: Parsed,
    pub derivation: Option<Derivation>,
    pub start_state: Option<State>,
    pub end_state: Option<State>,
    /// Where a record starts that was too long to wait for, and was parsed as if the input ended with the block.
    forced_from: Option<usize>,
}

/// A block, with what the index says about it.
pub(crate) struct CodedBlock {
    pub block: Block,
    pub parse: ParseSummary,
    /// `None` for a block that was not parsed for tables.
    pub digest: Option<Digest>,
    /// `None` if the writer is given the hash of this block with that of its neighbours.
    pub hash: Option<HashedRun>,
}

/// Parses as much of `input` as makes whole records, or all of it if it is the `last`.
pub(crate) fn parse_block(plan: &Plan, state: Option<&State>, input: &[u8], last: bool) -> ParsedBlock {
    let mut block = ParsedBlock {
        length: input.len(),
        transcoded: plan.encoding.transcode(input),
        parsed: Parsed::default(),
        derivation: None,
        start_state: state.cloned(),
        end_state: state.cloned(),
        forced_from: None,
    };
    if let Some(parser) = plan.parser(state) {
        block.parse(parser, input, last);
    }
    if !last && input.len() - block.length > plan.carry_limit() {
        let forced_from = Some(block.parsed.consumed);
        drop(block);
        return ParsedBlock { forced_from, ..parse_block(plan, state, input, true) };
    }
    block
}

impl ParsedBlock {
    fn parse(&mut self, mut parser: Parser, input: &[u8], last: bool) {
        let mut derivation = Derivation::default();
        self.parsed = parser.parse(self.transcoded.as_deref().unwrap_or(input), last, &mut derivation);
        derivation.finish(&parser);
        self.derivation = Some(derivation);
        self.length = self.parsed.consumed;
        if let Some(text) = &mut self.transcoded {
            let taken;
            (taken, self.length) = whole_characters(text, self.parsed.consumed);
            text.truncate(taken);
            if taken < self.parsed.consumed {
                // The grammar ended a record inside a character, which a block cannot do.
                self.derivation = None;
            }
        }
        if self.length > 0 {
            self.end_state = Some(parser.state());
        }
    }

    /// Codes the block, which is a prefix of the `input` that was parsed, and starts at `offset` of the original.
    pub fn code(self, plan: &Plan, input: &[u8], offset: u64) -> Result<CodedBlock> {
        Ok(self.code_with_accounts(plan, input, offset, None)?.0)
    }

    /// Like [`code`](Self::code). Given names for the streams, it also accounts for the columns of a modelled block.
    pub fn code_with_accounts(
        self,
        plan: &Plan,
        input: &[u8],
        offset: u64,
        name_of: Option<&dyn Fn(u32) -> String>,
    ) -> Result<(CodedBlock, Vec<ColumnAccount>)> {
        let original = &input[..self.length];
        let text = self.transcoded.as_deref().unwrap_or(original);
        let (payload, mut accounts) = match is_noise(original) {
            true => (block::encode(text, None, plan.level.min(Level::default())), Vec::new()),
            false => block::encode_with_accounts(text, self.derivation, plan.level, name_of),
        };
        let hash = Some(HashedRun::new(offset, original));
        let mut block = Block {
            extent: plan.encoding.measure(original),
            original_crc: crc32fast::hash(original),
            encoding: plan.encoding,
            transcoded_length: self.transcoded.as_ref().map(Vec::len),
            payload,
        };
        // Transcoding is a sure gain only for text that is mostly ASCII.
        if self.transcoded.is_some() && text.len() > original.len() / 4 * 3 {
            let plain = block::encode(original, None, plan.level.min(Level::default()));
            if plain.len() < block.payload.len() {
                (block.payload, block.transcoded_length) = (plain, None);
                accounts.clear();
            }
        }
        if plan.verify {
            let mut decoded = Vec::new();
            if decode_block(&block, &mut decoded).is_err() || decoded != original {
                return Err(Error::VerifyFailed);
            }
        }

        let raw_text = if plan.grammar.is_some() { self.parsed.raw_bytes.min(text.len()) } else { text.len() };
        let parse = ParseSummary {
            records: self.parsed.records as u64,
            raw_bytes: raw_text as u64 * original.len() as u64 / text.len() as u64,
            state: self.start_state.as_ref().map(State::to_bytes),
        };
        let digest = plan.has_tables.then(|| Digest::new(text, self.parsed, self.forced_from));
        Ok((CodedBlock { block, parse, digest, hash }, accounts))
    }
}

/// Whether samples from all over `bytes` look random, as compressed data does. No model can shrink that, so high
/// levels would only waste time on it.
fn is_noise(bytes: &[u8]) -> bool {
    const SAMPLES: usize = 32;
    const SAMPLE_SIZE: usize = 1024;
    // Random bytes give about 1.25 times the sum of squares that perfectly even counts would.
    const MOST_SQUARES: usize = SAMPLE_SIZE * SAMPLE_SIZE / 256 * 3 / 2;
    let is_even = |sample: usize| {
        let mut counts = [0; 256];
        let start = (bytes.len() - SAMPLE_SIZE) / SAMPLES * sample;
        bytes[start..][..SAMPLE_SIZE].iter().for_each(|&byte| counts[usize::from(byte)] += 1);
        counts.iter().map(|count| count * count).sum::<usize>() < MOST_SQUARES
    };
    bytes.len() >= SAMPLES * SAMPLE_SIZE && (1..=SAMPLES).all(is_even)
}
