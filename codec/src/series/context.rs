//! Conditional tables (Hehner): what picks the table that a value is coded with.

use super::SeriesId;
use super::bins::{Grid, bin_of};
use super::frame::Frame;
use crate::wire::{Decoded, Put, Reader};

/// The most contexts that one parent gives. Bins that appear later share the last.
const MAX_CONTEXTS: usize = 256;

/// One way to look at a parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct View {
    pub parent: SeriesId,
    /// Look at the change since the value before, not at the value.
    pub change: bool,
    pub grid: Grid,
    pub precision: u32,
}

/// Each value less the one before it. The first has not changed.
pub(super) fn changes(values: &[i64]) -> impl Iterator<Item = i64> {
    let mut before = values.first().copied().unwrap_or(0);
    values.iter().map(move |&value| value.wrapping_sub(std::mem::replace(&mut before, value)))
}

/// Numbers bins in the order of their appearance.
pub(super) struct Numbering {
    numbers: Vec<u16>,
    pub count: usize,
}

impl Numbering {
    pub fn new(bins: usize) -> Self {
        Self { numbers: vec![u16::MAX; bins], count: 0 }
    }

    #[inline]
    pub fn number(&mut self, bin: usize) -> u8 {
        let number = &mut self.numbers[bin];
        if *number == u16::MAX {
            self.count = (self.count + 1).min(MAX_CONTEXTS);
            *number = self.count as u16 - 1;
        }
        *number as u8
    }
}

impl View {
    /// Finer bins than these could not all get a context.
    pub const MAX_PRECISION: u32 = 7;

    /// The context of each of `seen`, and how many contexts there are.
    pub fn classify(&self, seen: impl Iterator<Item = i64>) -> (Vec<u8>, usize) {
        let reach = 64 << self.precision;
        let mut numbering = Numbering::new(2 * reach as usize);
        let context_of = |value| numbering.number((bin_of(self.grid.offset(value), self.precision).0 + reach) as usize);
        (seen.map(context_of).collect(), numbering.count)
    }

    /// The same for the parent's values at the rows of `frame`.
    pub fn contexts(&self, frame: &Frame) -> Decoded<(Vec<u8>, usize)> {
        let values = frame.parent(self.parent)?;
        Ok(if self.change { self.classify(changes(&values)) } else { self.classify(values.iter().copied()) })
    }

    pub fn put(&self, frame: &Frame, head: &mut Vec<u8>) {
        frame.put_parent(self.parent, head);
        head.put_count(2 * self.precision as usize + usize::from(self.change));
        self.grid.put(head);
    }

    pub fn take(frame: &Frame, head: &mut Reader) -> Decoded<Self> {
        let (parent, form) = (frame.take_parent(head)?, head.count(2 * Self::MAX_PRECISION as usize + 1)? as u32);
        Ok(Self { parent, change: form % 2 == 1, precision: form / 2, grid: Grid::take(head)? })
    }
}
