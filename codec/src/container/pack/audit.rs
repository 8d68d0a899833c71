//! Packs an input in the pipeline's serial order, and tells what became of each block.

use std::io::{Read, Write};

use gramz_grammars::internal::{Parsed, Parser, State, Token};

use super::options::Options;
use super::plan::{HEAD_SIZE, Plan};
use super::stage::{ParsedBlock, parse_block};
use super::writer::{ArchiveWriter, Report};
use crate::column::ColumnAccount;
use crate::container::error::Result;
use crate::container::format::encoding::Encoding;

/// A block between its parse and its coding.
pub struct BlockParse<'a> {
    /// The block's bytes, as UTF-8 if the input is UTF-16.
    pub text: &'a [u8],
    pub parsed: &'a Parsed,
    pub tokens: &'a [Token],
    /// It names the streams. Binary input has none.
    pub parser: Option<&'a Parser>,
}

/// Hears of each block twice, in the input's order.
pub trait Auditor {
    /// Returns a name for each stream, for the descriptions of the models.
    fn parsed(&mut self, block: &BlockParse) -> Vec<String>;

    /// A block that was not modelled has no columns.
    fn coded(&mut self, payload_bytes: usize, columns: &[ColumnAccount]);
}

/// Writes the archive that an `Encoder` with these options would.
pub fn audit(mut input: impl Read, out: impl Write, options: &Options, auditor: &mut impl Auditor) -> Result<Report> {
    options.check()?;
    let mut buffer = Vec::new();
    (&mut input).take(HEAD_SIZE as u64).read_to_end(&mut buffer)?;
    let plan = Plan::new(&buffer, options);
    let mut writer = ArchiveWriter::new(out, options.parity.unwrap_or(0));
    writer.describe(&plan, options.grammar.is_some())?;

    let (mut state, mut carried) = (plan.first_state(), 0);
    loop {
        let wanted = carried + plan.cut_threshold();
        (&mut input).take(wanted.saturating_sub(buffer.len()) as u64).read_to_end(&mut buffer)?;
        let last = buffer.len() < wanted;
        let end = if last { buffer.len() } else { carried + plan.cut(&buffer[carried..]) };
        let block = parse_block(&plan, state.as_ref(), &buffer[..end], last);
        let (length, end_state) = (block.length, block.end_state.clone());
        if length > 0 {
            let (tokens, parser) = list_tokens(&plan, state.as_ref(), &buffer[..end], last, &block).unzip();
            let names = auditor.parsed(&BlockParse {
                text: block.transcoded.as_deref().unwrap_or(&buffer[..length]),
                parsed: &block.parsed,
                tokens: &tokens.unwrap_or_default(),
                parser: parser.as_ref(),
            });
            let name_of = |stream: u32| names.get(stream as usize).cloned().unwrap_or_default();
            let (coded, columns) = block.code_with_accounts(&plan, &buffer, writer.original_bytes(), Some(&name_of))?;
            auditor.coded(coded.block.payload.len(), &columns);
            writer.block(coded)?;
        }
        if last {
            return Ok(writer.finish()?.1);
        }
        buffer.drain(..length);
        (state, carried) = (end_state, end - length);
    }
}

/// Repeats the parse that gave `block`, whose tokens the encoder did not keep.
fn list_tokens(
    plan: &Plan,
    state: Option<&State>,
    input: &[u8],
    last: bool,
    block: &ParsedBlock,
) -> Option<(Vec<Token>, Parser)> {
    block.derivation.as_ref()?;
    let transcoded = plan.encoding.transcode(input);
    // An overlong record is forced out as if it were the last.
    [last, true].into_iter().find_map(|last| {
        let (mut parser, mut tokens) = (plan.parser(state)?, Vec::new());
        let parsed = parser.parse(transcoded.as_deref().unwrap_or(input), last, &mut tokens);
        (parsed.consumed == block.parsed.consumed).then_some((tokens, parser))
    })
}

/// The head of an input as a grammar sees it: UTF-16 becomes UTF-8.
pub fn as_text(head: Vec<u8>) -> Vec<u8> {
    Encoding::detect(&head[..head.len().min(HEAD_SIZE)]).transcode(&head).unwrap_or(head)
}
