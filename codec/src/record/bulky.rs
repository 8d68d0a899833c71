//! Records too large for the model. They go through zstd one by one, and teach the model nothing.

use super::MAX_RECORD_SIZE;
use crate::wire::{Corrupt, Decoded, Put, Reader, ensure};

const UNPARSED: u8 = 1;
const COMPRESSED: u8 = 2;
const ZSTD_LEVEL: i32 = 3;

pub(super) fn pack(record: &[u8], unparsed: bool) -> Vec<u8> {
    let compressed = zstd::bulk::compress(record, ZSTD_LEVEL).ok().filter(|packed| packed.len() < record.len());
    let mut body = vec![if unparsed { UNPARSED } else { 0 } | if compressed.is_some() { COMPRESSED } else { 0 }];
    body.put_count(record.len());
    body.extend_from_slice(compressed.as_deref().unwrap_or(record));
    body
}

/// Gives the record, and whether it was unparsed.
pub(super) fn unpack(body: &[u8]) -> Decoded<(Vec<u8>, bool)> {
    let mut reader = Reader::new(body);
    let (flags, length) = (reader.byte()?, reader.count(MAX_RECORD_SIZE)?);
    ensure(flags <= UNPARSED | COMPRESSED, "a large record has unknown flags")?;
    let record = if flags & COMPRESSED == 0 {
        reader.rest().to_vec()
    } else {
        zstd::bulk::decompress(reader.rest(), length).map_err(|_| Corrupt("a large record does not decompress"))?
    };
    ensure(record.len() == length, "a large record has the wrong length")?;
    Ok((record, flags & UNPARSED != 0))
}
