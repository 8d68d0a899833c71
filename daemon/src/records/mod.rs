//! Runs of records: how they are held in memory, cut from a byte stream, and packed into an archive.

pub mod boundaries;
pub mod json_array;
pub mod pack;
pub mod split;
pub mod syslog;

use std::ops::Range;

/// What a record weighs beyond its bytes, so that limits on weight also bound runs of empty records.
const RECORD_OVERHEAD: usize = 16;

/// The weight at which a run of records is full: large enough to compress well, small enough to hold per connection.
pub const BATCH_WEIGHT: usize = 4 << 20;

/// The weight of `count` records of `bytes` bytes in all.
pub fn weight(bytes: usize, count: usize) -> usize {
    bytes.saturating_add(count.saturating_mul(RECORD_OVERHEAD))
}

/// Records back to back. Each may hold any bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Records {
    bytes: Vec<u8>,
    ends: Vec<u32>,
}

impl Records {
    pub fn push(&mut self, record: &[u8]) {
        self.bytes.extend_from_slice(record);
        self.end_record();
    }

    /// Appends `text` and a newline as one record.
    pub fn push_line(&mut self, text: &[u8]) {
        self.bytes.extend_from_slice(text);
        self.push(b"\n");
    }

    /// Appends the records of `other` that `range` numbers.
    pub fn extend_from(&mut self, other: &Self, range: Range<usize>) {
        let (start, end) = (other.offset(range.start), other.offset(range.end));
        let base = self.bytes.len() as u32;
        self.bytes.extend_from_slice(&other.bytes[start..end]);
        self.ends.extend(other.ends[range].iter().map(|&end| end - start as u32 + base));
    }

    /// Takes the records from number `index` on.
    pub fn split_off(&mut self, index: usize) -> Self {
        if index == 0 {
            return std::mem::take(self);
        }
        let mut rest = Self::default();
        rest.extend_from(self, index..self.len());
        self.bytes.truncate(self.offset(index));
        self.ends.truncate(index);
        rest
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The measure of all limits on runs of records.
    pub fn weight(&self) -> usize {
        weight(self.bytes.len(), self.len())
    }

    pub fn weight_of(&self, range: Range<usize>) -> usize {
        weight(self.offset(range.end) - self.offset(range.start), range.len())
    }

    /// The records from `start` on, up to the one with which they weigh `limit`.
    pub fn run(&self, start: usize, limit: usize) -> Range<usize> {
        let is_full = |end: &usize| self.weight_of(start..*end) >= limit;
        start
            ..Some(self.len())
                .filter(|end| !is_full(end))
                .or_else(|| (start + 1..self.len()).find(is_full))
                .unwrap_or(self.len())
    }

    /// Appends `bytes` as one record, or as several if they are longer than `limit`.
    pub fn push_within(&mut self, bytes: &[u8], limit: usize) {
        bytes.chunks(limit).for_each(|piece| self.push(piece));
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        (0..self.len()).map(|index| &self.bytes[self.offset(index)..self.ends[index] as usize])
    }

    fn end_record(&mut self) {
        self.ends.push(self.bytes.len() as u32);
    }

    fn offset(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |previous| self.ends[previous] as usize)
    }
}

impl<T: AsRef<[u8]>> FromIterator<T> for Records {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut records = Self::default();
        items.into_iter().for_each(|record| records.push(record.as_ref()));
        records
    }
}
