//! The streaming decoder and the one-shot function.

use std::fmt;
use std::io::{self, BufRead, Read, Write};

use super::blocks::{BlockDecoder, PlacedBlock};
use super::sequence::StreamBlocks;
use crate::container::error::{Error, Result};

/// Restores an archive, or several that are concatenated.
///
/// A small archive can hold a vast original. To bound the memory, read a [`Decoder`] through [`Read::take`].
pub fn decompress(archive: &[u8]) -> Result<Vec<u8>> {
    let mut original = Vec::new();
    Decoder::new(archive).write_to(&mut original)?;
    Ok(original)
}

/// Reads the original out of an archive, or several that are concatenated, in bounded memory.
///
/// It yields no byte of a block that fails its checks. Only the end of its output shows that the archive is whole.
///
/// ```
/// use std::io::BufRead;
///
/// let archive = gramz_codec::compress(b"one\ntwo\n", gramz_codec::Level::default())?;
/// let lines: Vec<String> = gramz_codec::Decoder::new(&archive[..]).lines().collect::<Result<_, _>>()?;
/// assert_eq!(lines, ["one", "two"]);
/// # Ok::<(), gramz_codec::Error>(())
/// ```
pub struct Decoder<R: Read>(BlockReader<StreamBlocks<R>>);

impl<R: Read> Decoder<R> {
    /// A decoder that works on the caller's thread.
    pub fn new(archive: R) -> Self {
        Self::with_threads(archive, 1)
    }

    /// A decoder that reads ahead and decodes blocks on this many threads; 0 means one for each core, or
    /// fewer if the memory that the process may use is short.
    pub fn with_threads(archive: R, threads: usize) -> Self {
        Self(BlockReader::new(StreamBlocks::new(archive), 0, threads))
    }

    /// Writes the rest of the original to `out` and returns its length. It saves a copy over [`io::copy`].
    pub fn write_to(&mut self, mut out: impl Write) -> Result<u64> {
        let mut written = 0;
        loop {
            let bytes = self.fill_buf()?;
            let length = bytes.len();
            if length == 0 {
                return Ok(written);
            }
            out.write_all(bytes)?;
            self.consume(length);
            written += length as u64;
        }
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.read(out)
    }
}

impl<R: Read> BufRead for Decoder<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.0.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.0.consume(count);
    }
}

impl<R: Read> fmt::Debug for Decoder<R> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Decoder").finish_non_exhaustive()
    }
}

/// Reads a series of blocks as one run of bytes.
pub(crate) struct BlockReader<I> {
    blocks: BlockDecoder<I>,
    /// The offset in the original before which bytes are passed over.
    start: u64,
    taken: usize,
    failure: Option<Error>,
}

impl<I: Iterator<Item = Result<PlacedBlock>>> BlockReader<I> {
    pub fn new(source: I, start: u64, threads: usize) -> Self {
        Self { blocks: BlockDecoder::new(source, threads), start, taken: 0, failure: None }
    }
}

impl<I: Iterator<Item = Result<PlacedBlock>>> BufRead for BlockReader<I> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if let Some(failure) = &self.failure {
            return Err(failure.repeated().into());
        }
        while self.taken >= self.blocks.current().len() {
            match self.blocks.advance().inspect_err(|error| self.failure = Some(error.repeated()))? {
                Some(placed) => self.taken = self.start.saturating_sub(placed.before.bytes) as usize,
                None => return Ok(&[]),
            }
        }
        Ok(&self.blocks.current()[self.taken..])
    }

    fn consume(&mut self, count: usize) {
        self.taken += count;
    }
}

impl<I: Iterator<Item = Result<PlacedBlock>>> Read for BlockReader<I> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}
