//! Numbers distinct strings in the order of their appearance.

use super::span::Span;
use crate::entropy::bits::word_at;
use crate::series::{HASH_FACTOR, scatter};

/// The first eight bytes of `span`, with zeros after its end.
#[inline]
pub(crate) fn first_word(bytes: &[u8], span: Span) -> u64 {
    word_at(bytes, span.start()) & u64::MAX.unbounded_shr(64 - 8 * span.len().min(8) as u32)
}

#[derive(Clone, Copy)]
struct Entry {
    /// The string itself if it is short, and otherwise its hash.
    print: u64,
    span: Span,
}

const VACANT: u32 = u32::MAX;

/// The strings stay in the caller's buffer, which may grow between calls.
pub(crate) struct Interner {
    table: Vec<u32>,
    entries: Vec<Entry>,
    factor: u64,
}

impl Default for Interner {
    fn default() -> Self {
        Self::for_values(0)
    }
}

impl Interner {
    /// A roomy table makes collisions, and so mispredicted branches, rare.
    pub fn for_values(count: usize) -> Self {
        let table = vec![VACANT; (2 * count).next_power_of_two().clamp(16, 1 << 13)];
        Self { table, entries: Vec::new(), factor: *HASH_FACTOR }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Where each distinct string first appeared.
    pub fn spans(&self) -> Vec<Span> {
        self.entries.iter().map(|entry| entry.span).collect()
    }

    #[inline]
    fn print(&self, bytes: &[u8], span: Span) -> u64 {
        if span.len() <= 8 {
            return first_word(bytes, span);
        }
        let fold = |hash: u64, left: u64, right: u64| {
            let product = u128::from(left ^ self.factor) * u128::from(right ^ self.factor.rotate_left(29));
            hash.rotate_left(23).wrapping_mul(self.factor) ^ product as u64 ^ (product >> 64) as u64
        };
        let value = &bytes[span.range()];
        let ends = fold(0, word_at(value, value.len().saturating_sub(16)), word_at(value, value.len() - 8));
        let chunks = value[..value.len() - 1].as_chunks::<16>().0;
        chunks
            .iter()
            .map(|&chunk| u128::from_le_bytes(chunk))
            .fold(ends, |hash, pair| fold(hash, pair as u64, (pair >> 64) as u64))
    }

    #[inline]
    fn home(&self, print: u64) -> usize {
        (scatter(print, self.factor) >> (64 - self.table.len().trailing_zeros())) as usize
    }

    /// The string's number, or else its print and the place where it belongs.
    #[inline]
    fn probe(&self, bytes: &[u8], span: Span) -> Result<u32, (u64, usize)> {
        let print = self.print(bytes, span);
        let mut at = self.home(print);
        while let Some(entry) = self.entries.get(self.table[at] as usize) {
            let is_alike = entry.print == print && entry.span.len() == span.len();
            if is_alike && (span.len() <= 8 || bytes[entry.span.range()] == bytes[span.range()]) {
                return Ok(self.table[at]);
            }
            at = (at + 1) & (self.table.len() - 1);
        }
        Err((print, at))
    }

    /// The number of the string at `span`. A new one gets the number that [`Self::len`] had.
    #[inline]
    pub fn intern(&mut self, bytes: &[u8], span: Span) -> u32 {
        self.probe(bytes, span).unwrap_or_else(|(print, at)| {
            self.table[at] = self.entries.len() as u32;
            self.entries.push(Entry { print, span });
            if 3 * self.entries.len() > self.table.len() {
                self.grow();
            }
            self.entries.len() as u32 - 1
        })
    }

    #[cold]
    fn grow(&mut self) {
        self.table = vec![VACANT; 4 * self.table.len()];
        for (number, entry) in self.entries.iter().enumerate() {
            let mut at = self.home(entry.print);
            while self.table[at] != VACANT {
                at = (at + 1) & (self.table.len() - 1);
            }
            self.table[at] = number as u32;
        }
    }
}

/// An [`Interner`] for keys that are put together on the spot.
#[derive(Default)]
pub(crate) struct KeyInterner {
    interner: Interner,
    keys: Vec<u8>,
}

impl KeyInterner {
    /// The number of the key that `write` appends, and whether it is new.
    #[inline]
    pub fn intern(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> (usize, bool) {
        let (start, count) = (self.keys.len(), self.interner.len());
        write(&mut self.keys);
        let number = self.interner.intern(&self.keys, Span::new(start, self.keys.len())) as usize;
        if number < count {
            self.keys.truncate(start);
        }
        (number, number == count)
    }

    /// The keys, by number.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.interner.entries.iter().map(|entry| &self.keys[entry.span.range()])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_that_differ_anywhere_get_different_numbers() {
        let mut keys = KeyInterner::default();
        let strings = || (0..50).flat_map(|length| (0..=length).map(move |marked| (length, marked)));
        for is_first_round in [true, false] {
            for (number, (length, marked)) in strings().enumerate() {
                let found = keys.intern(|key| key.extend((0..length).map(|at| u8::from(at == marked))));
                assert_eq!(found, (number, is_first_round));
            }
        }
    }
}
