//! Bit streams, least significant bit first.

use crate::wire::{Decoded, ensure};

/// The most bits that one `put` or `peek` handles: a word, less a byte's offset.
pub(crate) const MAX_BITS: u32 = 56;

#[inline]
pub(crate) fn low_bits(value: u64, count: u32) -> u64 {
    value & ((1 << count) - 1)
}

/// How many bits `value` has, without leading zeros.
#[inline]
pub(crate) fn bit_length(value: u64) -> u32 {
    u64::BITS - value.leading_zeros()
}

#[derive(Default)]
pub struct BitWriter {
    bytes: Vec<u8>,
    pending: u64,
    pending_count: u32,
}

impl BitWriter {
    /// Appends `value`, which must fit in `count` bits, at most [`MAX_BITS`].
    #[inline]
    pub fn put(&mut self, value: u64, count: u32) {
        self.pending |= value << self.pending_count;
        self.pending_count += count;
        // Storing a whole word and taking some of it back has no branch to mispredict.
        let whole = self.pending_count / 8;
        let length = self.bytes.len() + whole as usize;
        self.bytes.extend_from_slice(&self.pending.to_le_bytes());
        self.bytes.truncate(length);
        self.pending >>= whole * 8;
        self.pending_count %= 8;
    }

    /// Like [`Self::put`], for up to 64 bits.
    #[inline]
    pub fn put_wide(&mut self, value: u64, count: u32) {
        if count <= MAX_BITS {
            self.put(value, count);
        } else {
            self.put(low_bits(value, 32), 32);
            self.put(value >> 32, count - 32);
        }
    }

    /// Appends the exponential Golomb code of `value`, whose `order` low bits are written plainly.
    pub fn put_golomb(&mut self, value: u32, order: u32) {
        let shifted = u64::from(value) + (1 << order);
        let width = bit_length(shifted) - 1;
        self.put(1 << (width - order), width - order + 1);
        self.put(low_bits(shifted, width), width);
    }

    /// The bytes, with the last one padded by zeros.
    pub fn finish(mut self) -> Vec<u8> {
        if self.pending_count > 0 {
            self.bytes.push(self.pending as u8);
        }
        self.bytes
    }
}

/// Reads zeros past the end, so that loops need no check; [`Self::finish`] tells whether that happened.
#[derive(Clone)]
pub(crate) struct BitReader<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> BitReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    /// The next [`MAX_BITS`] bits or more, without taking them.
    #[inline]
    pub fn peek(&self) -> u64 {
        word_at(self.bytes, self.position / 8) >> (self.position % 8)
    }

    #[inline]
    pub fn skip(&mut self, count: u32) {
        self.position += count as usize;
    }

    /// Takes `count` bits, at most [`MAX_BITS`].
    #[inline]
    pub fn take(&mut self, count: u32) -> u64 {
        let value = low_bits(self.peek(), count);
        self.skip(count);
        value
    }

    /// Like [`Self::take`], for up to 64 bits.
    #[inline]
    pub fn take_wide(&mut self, count: u32) -> u64 {
        if count <= MAX_BITS { self.take(count) } else { self.take(32) | self.take(count - 32) << 32 }
    }

    pub fn golomb(&mut self, order: u32) -> Decoded<u32> {
        let zeros = self.peek().trailing_zeros();
        ensure(zeros + order < 32, "a Golomb code is too long")?;
        self.skip(zeros + 1);
        let width = zeros + order;
        Ok(((1 << width | self.take(width)) - (1 << order)) as u32)
    }

    /// How many bytes were read, counting a partial one.
    pub fn finish(self) -> Decoded<usize> {
        let used = self.position.div_ceil(8);
        ensure(used <= self.bytes.len(), "a bit stream runs past the end")?;
        Ok(used)
    }
}

/// The eight bytes at `offset` as a little-endian word, with zeros for those past the end.
#[inline]
pub fn word_at(bytes: &[u8], offset: usize) -> u64 {
    match bytes.get(offset..offset + 8).and_then(<[u8]>::first_chunk) {
        Some(word) => u64::from_le_bytes(*word),
        None => last_word(bytes, offset),
    }
}

#[cold]
fn last_word(bytes: &[u8], offset: usize) -> u64 {
    bytes.iter().skip(offset).rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_width_comes_back() {
        let pattern = |count: u32| 0xa5c3_96f1_7e28_d4b9_u64.checked_shr(64 - count).unwrap_or(0);
        let mut writer = BitWriter::default();
        for count in 0..=64 {
            writer.put_wide(pattern(count), count);
            writer.put_golomb(count * count, count % 5);
        }
        let bytes = writer.finish();
        let mut reader = BitReader::new(&bytes);
        for count in 0..=64 {
            assert_eq!(reader.take_wide(count), pattern(count));
            assert_eq!(reader.golomb(count % 5), Ok(count * count));
        }
        assert_eq!(reader.finish(), Ok(bytes.len()));
    }

    #[test]
    fn reading_past_the_end_is_reported() {
        let mut reader = BitReader::new(&[0xff]);
        assert_eq!(reader.take(9), 0xff);
        assert!(reader.finish().is_err());
    }
}
