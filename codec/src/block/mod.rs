//! One block's payload, which decodes without any other block.

mod derivation;
mod plain;

use gramz_grammars::Grammar;
use gramz_grammars::internal::{Parser, StreamId};

use crate::column::{self, ColumnAccount};
use crate::level::Level;
use crate::numbered::{Unreadable, numbered};
use crate::wire::{Reader, ensure};

pub(crate) use derivation::Derivation;

/// The most input that one block may hold.
pub(crate) const MAX_BLOCK_SIZE: usize = 64 << 20;

numbered! {
    /// A payload's first byte.
    enum Codec as "block codec" {
        Stored = 0,
        Plain = 1,
        Modelled = 2,
    }
}

/// Codes `input`, which starts where the parse that filled `derivation` started.
pub(crate) fn encode(input: &[u8], derivation: Option<Derivation>, level: Level) -> Vec<u8> {
    encode_with_accounts(input, derivation, level, None).0
}

/// Like [`encode`]. Given names for the streams, it also accounts for each column of a block that ends up modelled.
pub(crate) fn encode_with_accounts(
    input: &[u8],
    derivation: Option<Derivation>,
    level: Level,
    name_of: Option<&dyn Fn(u32) -> String>,
) -> (Vec<u8>, Vec<ColumnAccount>) {
    let modelled = derivation.filter(|_| !input.is_empty()).and_then(|derivation| {
        let (parts, automata) = derivation.into_parts(input);
        column::encode(input, parts, &automata.iter().map(Option::as_deref).collect::<Vec<_>>(), level, name_of)
    });
    let modelled = modelled.filter(|(payload, _)| payload.len() < input.len());
    let tagged = |codec: Codec, payload: &[u8]| [&[codec as u8], payload].concat();
    match (plain::encode(input, modelled.as_ref().map_or(input.len(), |(payload, _)| payload.len()), level), modelled) {
        (Some(packed), _) => (tagged(Codec::Plain, &packed), Vec::new()),
        (None, Some((payload, accounts))) => (tagged(Codec::Modelled, &payload), accounts),
        (None, None) => (tagged(Codec::Stored, input), Vec::new()),
    }
}

/// Replaces the content of `out` with the `length` bytes that `payload` codes.
pub fn decode(payload: &[u8], length: usize, out: &mut Vec<u8>) -> Result<(), Unreadable> {
    ensure(length <= MAX_BLOCK_SIZE, "a block is longer than the limit")?;
    let mut reader = Reader::new(payload);
    match Codec::take(&mut reader)? {
        Codec::Stored => reader.rest().clone_into(out),
        Codec::Plain => plain::decode(reader.rest(), length, out)?,
        Codec::Modelled => column::decode(reader.rest(), length, out)?,
    }
    Ok(ensure(out.len() == length, "a block has the wrong length")?)
}

/// Parses and codes `input` as one block, and accounts for its columns.
pub fn account(input: &[u8], grammar: &Grammar, level: Level) -> (Vec<u8>, Vec<ColumnAccount>) {
    let (mut parser, mut derivation) = (Parser::new(grammar), Derivation::default());
    parser.parse(input, true, &mut derivation);
    derivation.finish(&parser);
    let name_of = |stream: u32| {
        let name = parser.stream_name(StreamId(stream));
        if name.column.is_empty() { name.rule } else { name.column }
    };
    encode_with_accounts(input, Some(derivation), level, Some(&name_of))
}

#[cfg(test)]
mod tests;
