//! The buffers in which the decoder builds a record and holds a template.

use super::dictionary::{MAX_TEXT, SLACK};
use crate::wire::{Decoded, ensure};

/// Has room for a template's piece, and its slack, from any place in the longest text.
pub(in crate::record) type Buffer = [u8; BUFFER_SIZE];
pub(in crate::record) const BUFFER_SIZE: usize = MAX_TEXT + 1 + 256 + SLACK;

const TOO_LONG: &str = "a record is too long";

/// Appends to a buffer.
///
/// Short copies do not check the length: they wrap around, and [`since`](Self::since) refuses the result.
pub(in crate::record) struct Output<'a> {
    pub buffer: &'a mut Buffer,
    pub length: usize,
}

impl<'a> Output<'a> {
    #[inline(always)]
    pub fn new(buffer: &'a mut Buffer) -> Self {
        Self { buffer, length: 0 }
    }

    #[inline(always)]
    pub fn since(&mut self, start: usize) -> Decoded<&mut [u8]> {
        ensure(self.length <= MAX_TEXT, TOO_LONG)?;
        Ok(&mut self.buffer[start..self.length])
    }

    /// Adds `count` bytes, for the caller to fill.
    #[inline(always)]
    pub fn grow(&mut self, count: usize) -> Decoded<&mut [u8]> {
        self.length += count;
        self.since(self.length - count)
    }

    /// Adds `count` bytes of `source` from `offset` on. The source has [`SLACK`] more after them.
    #[inline(always)]
    pub fn copy<const N: usize>(&mut self, source: &[u8; N], offset: usize, count: usize) -> Decoded<()> {
        if count <= SLACK {
            let (from, to) = (offset.min(N - SLACK), self.length % (MAX_TEXT + 1));
            self.buffer[to..to + SLACK].copy_from_slice(&source[from..from + SLACK]);
            self.length += count;
        } else {
            let to = self.length;
            self.grow(count)?;
            let (from, _) = source[offset..offset + count + SLACK - 1].as_chunks::<SLACK>();
            for (to, from) in self.buffer[to..].as_chunks_mut::<SLACK>().0.iter_mut().zip(from) {
                *to = *from;
            }
        }
        Ok(())
    }
}
