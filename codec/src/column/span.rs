//! Values as places in a buffer, so that columns are split and joined without copying.

use std::ops::Range;

use crate::estimate::spread_position;
use crate::wire::{Decoded, ensure};

/// A word, like a series' values, so that a series turns into spans in place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span(u64);

impl Span {
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        Self(start as u64 | ((end - start) as u64) << 32)
    }

    #[inline]
    pub fn start(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline]
    pub fn len(self) -> usize {
        (self.0 >> 32) as usize
    }

    #[inline]
    pub fn end(self) -> usize {
        self.start() + self.len()
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// Without `front` bytes at the start and `back` at the end, which it must have.
    #[inline]
    pub fn trimmed(self, front: usize, back: usize) -> Self {
        Self::new(self.start() + front, self.end() - back)
    }
}

/// Up to `count` of the values at `spans`, from all over.
pub(super) fn sample<'a>(bytes: &'a [u8], spans: &[Span], count: usize) -> Vec<&'a [u8]> {
    let count = count.min(spans.len());
    (0..count).map(|index| &bytes[spans[spread_position(index, count, spans.len())].range()]).collect()
}

pub(super) const RUN: usize = 256;

/// Cuts `spans` into runs, and touches each run's bytes before handing it out.
///
/// A column's values lie a row apart, so each one misses the cache. In a loop that does nothing else the misses overlap.
pub(super) fn warmed<'a>(bytes: &'a [u8], spans: &'a [Span]) -> impl Iterator<Item = &'a [Span]> {
    spans.chunks(RUN).inspect(|run| {
        std::hint::black_box(run.iter().fold(0, |all, span| all | bytes.get(span.start()).copied().unwrap_or(0)));
    })
}

pub(crate) fn total_length(spans: &[Span]) -> usize {
    spans.iter().map(|span| span.len()).sum()
}

/// How far a copy may read and write past its end. Whole chunks copy faster than exact lengths.
pub(super) const SLACK: usize = 32;

/// Copies `span` of `from` to `at` in `to`, and returns where it ends there. Both buffers have [`SLACK`].
#[inline(always)]
pub(super) fn copy(from: &[u8], span: Span, to: &mut [u8], at: usize) -> usize {
    let (start, length) = (span.start(), span.len());
    if length <= SLACK {
        to[at..at + SLACK].copy_from_slice(&from[start..start + SLACK]);
    } else {
        to[at..at + length].copy_from_slice(&from[start..start + length]);
    }
    at + length
}

/// Holds the bytes of all the values that a decoder has made so far.
pub(super) struct Arena {
    /// At least [`SLACK`] longer than what is used.
    bytes: Vec<u8>,
    used: usize,
    limit: usize,
}

impl Arena {
    pub fn new(expected: usize, limit: usize) -> Self {
        let mut bytes = Vec::with_capacity(expected + SLACK);
        bytes.resize(SLACK, 0);
        Self { bytes, used: 0, limit }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn raise_limit(&mut self, bytes: usize) {
        self.limit = self.limit.saturating_add(bytes).min(u32::MAX as usize);
    }

    #[inline]
    fn make_room(&mut self, length: usize) -> Decoded<()> {
        if self.used + length + SLACK > self.bytes.len() {
            ensure(self.used + length <= self.limit, "a block's columns are longer than the block")?;
            self.bytes.resize(self.used + length + SLACK + self.used.min(1 << 14), 0);
        }
        Ok(())
    }

    pub fn push(&mut self, value: &[u8]) -> Decoded<Span> {
        self.make_room(value.len())?;
        self.bytes[self.used..][..value.len()].copy_from_slice(value);
        self.used += value.len();
        Ok(Span::new(self.used - value.len(), self.used))
    }

    /// Adds a copy of bytes that the arena holds.
    pub fn repeat(&mut self, span: Span) -> Decoded<()> {
        self.make_room(span.len())?;
        self.bytes.copy_within(span.range(), self.used);
        self.used += span.len();
        Ok(())
    }

    /// Adds the value that `write` puts at the start of a window, and whose length it returns.
    #[inline(always)]
    pub fn write<const WINDOW: usize>(&mut self, write: impl FnOnce(&mut [u8; WINDOW]) -> usize) -> Decoded<Span> {
        self.make_room(WINDOW)?;
        let start = self.used;
        self.used += self.bytes[start..].first_chunk_mut().map_or(0, write);
        Ok(Span::new(start, self.used))
    }

    /// Sets `length` bytes aside. Returns the bytes before them, those bytes, and where they start; both have slack.
    pub fn extend(&mut self, length: usize) -> Decoded<(&[u8], &mut [u8], usize)> {
        self.make_room(SLACK + length)?;
        let start = self.used + SLACK;
        self.used = start + length;
        let (old, new) = self.bytes.split_at_mut(start);
        Ok((old, new, start))
    }
}

#[cfg(test)]
pub(super) fn spans_of<V: AsRef<[u8]>>(values: &[V]) -> (Vec<u8>, Vec<Span>) {
    let mut bytes = Vec::new();
    let add = |value: &V| {
        bytes.extend_from_slice(value.as_ref());
        Span::new(bytes.len() - value.as_ref().len(), bytes.len())
    };
    let spans = values.iter().map(add).collect();
    (bytes, spans)
}
