//! A grammar in the form in which it travels to the daemon and rests in a stream's log.

use std::io;

use gramz_codec::internal::{Corrupt, Put, Reader};
use gramz_grammars::Grammar;

use crate::format::{damage, newer};

/// The most bytes in a packed grammar.
pub const MAX_SIZE: usize = 256 << 10;

/// The SHA-256 of a packed grammar.
pub type Digest = [u8; 32];

pub fn is_built_in(grammar: &Grammar) -> bool {
    Grammar::builtin(grammar.name())
        .is_some_and(|known| known.source() == grammar.source() && known.start_rule() == grammar.start_rule())
}

/// Packs a grammar. A built-in one goes by its name alone, so that each release uses its own.
pub fn pack(grammar: &Grammar) -> Vec<u8> {
    let built_in = is_built_in(grammar);
    let mut packed = Vec::new();
    packed.put_bytes(grammar.name().as_bytes());
    for field in [grammar.start_rule(), grammar.source()] {
        packed.put_bytes(if built_in { b"" } else { field.as_bytes() });
    }
    packed
}

pub fn unpack(packed: &[u8]) -> io::Result<Grammar> {
    let mut reader = Reader::new(packed);
    let mut field = || {
        let text = reader.bytes().and_then(|bytes| str::from_utf8(bytes).map_err(|_| Corrupt("a field is not UTF-8")));
        text.map_err(damage)
    };
    let (name, start_rule, source) = (field()?, field()?, field()?);
    if source.is_empty() {
        return Grammar::builtin(name).ok_or_else(|| newer(format_args!("the built-in grammar {name:?}")));
    }
    Grammar::compile(name, source, Some(start_rule)).map_err(|error| damage(error.to_string()))
}

pub fn digest(packed: &[u8]) -> Digest {
    let mut digest = Digest::default();
    digest.copy_from_slice(ring::digest::digest(&ring::digest::SHA256, packed).as_ref());
    digest
}
