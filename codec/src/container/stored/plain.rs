//! Reads the outermost archives of a file, for a caller that can warn its user.

use std::io::{self, BufRead, Read, Seek, SeekFrom};

use crate::container::error::Result;
use crate::container::format::header::{ENVELOPE_HEAD, is_envelope};
use crate::container::format::seeking::ending_before;
use crate::container::salvage::Warn;
use crate::container::unpack::decoder::BlockReader;
use crate::container::unpack::repairing::FileBlocks;
use crate::container::unpack::sequence::StreamBlocks;

/// The original, repaired from the parity if need be, and whether it is the ciphertext in an envelope.
pub fn read_file(file: impl Read + Seek, threads: usize, warn: Warn) -> Result<(impl BufRead, bool)> {
    let blocks = FileBlocks::new(file, warn)?;
    let is_envelope = blocks.is_envelope;
    Ok((BlockReader::new(blocks, 0, if is_envelope { 1 } else { threads }), is_envelope))
}

/// Like [`read_file`], for an input that cannot seek and so cannot be repaired.
pub fn read_stream(input: impl Read, threads: usize, warn: Warn) -> Result<(impl BufRead, bool)> {
    let (head, input) = peek(input, ENVELOPE_HEAD)?;
    let is_envelope = is_envelope(&head);
    let blocks = StreamBlocks::tolerant(input, is_envelope, warn);
    Ok((BlockReader::new(blocks, 0, if is_envelope { 1 } else { threads }), is_envelope))
}

/// Up to `length` bytes from the start of `input`, and all of it again.
pub(super) fn peek<R: Read>(mut input: R, length: usize) -> io::Result<(Vec<u8>, impl Read + use<R>)> {
    let mut head = Vec::new();
    (&mut input).take(length as u64).read_to_end(&mut head)?;
    Ok((head.clone(), io::Cursor::new(head).chain(input)))
}

/// Whether end records lead back from the file's end to its first byte, whatever has become of that.
pub fn ends_as_archive(mut file: impl Read + Seek) -> io::Result<bool> {
    let mut end = file.seek(SeekFrom::End(0))?;
    while let Ok(ending) = ending_before(&mut file, end) {
        match ending.offset.checked_sub(ending.record.start_distance) {
            Some(0) => return Ok(true),
            Some(start) => end = start,
            None => break,
        }
    }
    Ok(false)
}
