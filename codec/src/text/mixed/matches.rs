//! Predicts that what followed the last bytes before will follow them again.

use super::contexts::hash;
use crate::prefetch::prefetch;

/// How far back a candidate is compared.
const MAX_CHECKED: usize = 40;
const CHECK_BITS: u32 = 5;

pub(super) struct Matcher {
    /// For each hash of `order` bytes: the place after their last occurrence, above some more bits of the hash.
    places: Vec<u32>,
    shift: u32,
    order: usize,
    /// The hash of the last `order` bytes.
    hash: u64,
    /// Where the expected byte is, or 0.
    place: usize,
    /// How many bytes before it agree.
    length: usize,
    /// One bit for each of the last predictions: 1 where it failed.
    misses: u16,
}

impl Matcher {
    pub fn new(order: usize, text_length: usize) -> Self {
        let bits = (text_length.max(1).ilog2() + 1).clamp(8, 22);
        Self { places: vec![0; 1 << bits], shift: 64 - bits, order, hash: 0, place: 0, length: 0, misses: 0 }
    }

    /// Moves past the last byte of `text`, whose last 16 bytes are `recent`.
    #[inline(always)]
    pub fn update(&mut self, text: &[u8], recent: u128) {
        let key = recent << (128 - 8 * self.order);
        self.hash = hash((key >> 64) as u64, key as u64);
        prefetch(&self.places, (self.hash >> self.shift) as usize);
        if self.place > 0 {
            let missed = text[self.place] != recent as u8;
            self.misses = self.misses << 1 | u16::from(missed);
            self.length = if missed { 0 } else { self.length + 1 };
            // A match outlives a few changed bytes, such as the digits of a number.
            self.place = if self.misses.count_ones() > 8 { 0 } else { self.place + 1 };
        }
    }

    /// The byte expected after `text`, and a class below 64 for how far to trust it. This looks for a better match
    /// first, apart from [`Self::update`] so that other work can hide the cache miss.
    #[inline(always)]
    pub fn expect(&mut self, text: &[u8]) -> Option<(u8, u8)> {
        let check = (self.hash >> 32) as u32 % (1 << CHECK_BITS);
        let entry = &mut self.places[(self.hash >> self.shift) as usize];
        let old = std::mem::replace(entry, (text.len() as u32) << CHECK_BITS | check);
        let candidate = old as usize >> CHECK_BITS;
        if (self.length < self.order) & (old % (1 << CHECK_BITS) == check) & (candidate != self.place) {
            let pairs = text[..candidate].iter().rev().zip(text.iter().rev());
            let length = pairs.take(MAX_CHECKED).take_while(|(a, b)| a == b).count();
            if length >= self.order {
                (self.place, self.length, self.misses) = (candidate, length, 0);
            }
        }
        let class = match self.length {
            length @ 0..8 => length,
            length @ 8..16 => 4 + length / 2,
            length @ 16..32 => 10 + length / 8,
            32..64 => 14,
            _ => 15,
        };
        (self.place > 0).then(|| (text[self.place], 4 * class as u8 + self.misses.count_ones().min(3) as u8))
    }
}
