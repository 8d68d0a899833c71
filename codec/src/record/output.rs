//! The buffer in which the decoder builds a record.

use super::dictionary::{MAX_TEXT, SLACK, boxed};
use crate::wire::{Decoded, ensure};

pub(super) struct Output {
    bytes: Box<[u8; MAX_TEXT + SLACK]>,
    length: usize,
}

impl Output {
    pub fn new() -> Self {
        Self { bytes: boxed(0), length: 0 }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.length = 0;
    }

    #[inline(always)]
    pub fn since(&mut self, start: usize) -> &mut [u8] {
        &mut self.bytes[start..self.length]
    }

    /// The bytes so far, and the slack after them.
    #[inline(always)]
    pub fn padded(&self) -> &[u8] {
        &self.bytes[..]
    }

    pub fn as_slice(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    /// Adds `count` bytes, for the caller to fill.
    #[inline(always)]
    pub fn grow(&mut self, count: usize) -> Decoded<&mut [u8]> {
        let start = self.length;
        ensure(count <= MAX_TEXT - start, "a record is too long")?;
        self.length += count;
        Ok(self.since(start))
    }

    /// Adds the first `count` bytes of `source`, which has at least that many.
    #[inline(always)]
    pub fn copy(&mut self, source: &[u8], count: usize) -> Decoded<()> {
        let start = self.length;
        match source.first_chunk::<SLACK>() {
            Some(chunk) if count <= SLACK && start <= MAX_TEXT - SLACK => {
                self.bytes[start..start + SLACK].copy_from_slice(chunk);
                self.length += count;
            }
            _ => self.grow(count)?.copy_from_slice(&source[..count]),
        }
        Ok(())
    }
}
