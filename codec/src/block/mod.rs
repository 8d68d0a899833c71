//! One block's payload, which decodes without any other block.

use gramz_grammars::{Sink, Token};

use crate::level::Level;
use crate::wire::{Corrupt, Decoded, Reader, ensure};

/// The most input that one block may hold.
pub(crate) const MAX_BLOCK_SIZE: usize = 64 << 20;

const STORED: u8 = 0;
const PLAIN: u8 = 1;

/// Gathers one call of the parser.
#[derive(Default)]
pub(crate) struct Derivation;

impl Sink for Derivation {
    fn accept(&mut self, _input: &[u8], _tokens: &[Token]) {}
}

/// Codes `input`, which starts where the parse that filled `derivation` started.
pub(crate) fn encode(input: &[u8], _derivation: Option<Derivation>, _level: Level) -> Vec<u8> {
    match zstd::bulk::compress(input, 3) {
        Ok(packed) if packed.len() < input.len() => [&[PLAIN], &packed[..]].concat(),
        _ => [&[STORED], input].concat(),
    }
}

/// Replaces the content of `out` with the `length` bytes that `payload` codes.
pub(crate) fn decode(payload: &[u8], length: usize, out: &mut Vec<u8>) -> Decoded<()> {
    ensure(length <= MAX_BLOCK_SIZE, "a block is longer than the limit")?;
    let mut reader = Reader::new(payload);
    *out = match reader.byte()? {
        STORED => reader.rest().to_vec(),
        PLAIN => zstd::bulk::decompress(reader.rest(), length).map_err(|_| Corrupt("a zstd frame is malformed"))?,
        _ => return Err(Corrupt("unknown block codec")),
    };
    ensure(out.len() == length, "a block has the wrong length")
}
