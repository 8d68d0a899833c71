//! Sets of what may come next in the input.

use std::fmt::Write;
use std::ops::{BitAnd, BitOr, Not, Sub};

/// A set of bytes, and perhaps the end of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Symbols {
    bytes: [u64; 4],
    end: bool,
}

impl Symbols {
    pub const NONE: Self = Self { bytes: [0; 4], end: false };
    pub const END: Self = Self { bytes: [0; 4], end: true };
    pub const BYTES: Self = Self { bytes: [u64::MAX; 4], end: false };
    pub const NON_ASCII: Self = Self { bytes: [0, 0, u64::MAX, u64::MAX], end: false };
    pub const ALL: Self = Self { bytes: [u64::MAX; 4], end: true };

    pub fn of(bytes: impl IntoIterator<Item = u8>) -> Self {
        let mut set = Self::NONE;
        for byte in bytes {
            set.bytes[usize::from(byte >> 6)] |= 1 << (byte & 63);
        }
        set
    }

    pub fn either_case(byte: u8) -> Self {
        Self::of([byte.to_ascii_lowercase(), byte.to_ascii_uppercase()])
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.bytes[usize::from(byte >> 6)] >> (byte & 63) & 1 != 0
    }

    #[inline(always)]
    pub fn contains_end(&self) -> bool {
        self.end
    }

    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub fn covers(self, other: Self) -> bool {
        (other - self).is_empty()
    }

    /// The number of bytes in the set.
    pub fn count(self) -> usize {
        self.bytes.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The bytes in the set, in order.
    pub fn iter(self) -> impl Iterator<Item = u8> {
        let mut words = self.bytes;
        std::iter::from_fn(move || {
            let index = words.iter().position(|&word| word != 0)?;
            let bit = words[index].trailing_zeros() as usize;
            words[index] &= words[index] - 1;
            Some((index * 64 + bit) as u8)
        })
    }

    /// The set in words, such as `',' or '0'..'9'`.
    pub fn describe(self) -> String {
        let excluded = Self::BYTES - self;
        if excluded.is_empty() {
            return "more input".into();
        }
        if excluded.count() < 16 {
            return format!("anything but {}", excluded.describe());
        }
        let mut runs: Vec<(u8, u8)> = Vec::new();
        for byte in self.iter() {
            match runs.last_mut() {
                Some((low, high)) if *high + 1 == byte && (low.is_ascii_alphanumeric() || byte > 0x80) => *high = byte,
                _ => runs.push((byte, byte)),
            }
        }
        let mut words: Vec<String> = Vec::new();
        for (low, high) in runs {
            let mut word = format!("'{}'", low.escape_ascii());
            if high > low {
                let _ = write!(word, "..'{}'", high.escape_ascii());
            }
            words.push(word);
        }
        words.extend(self.end.then(|| "the end of the input".into()));
        if words.is_empty() { "something else".into() } else { words.join(" or ") }
    }
}

impl BitOr for Symbols {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        let ([a, b, c, d], [e, f, g, h]) = (self.bytes, other.bytes);
        Self { bytes: [a | e, b | f, c | g, d | h], end: self.end | other.end }
    }
}

impl BitAnd for Symbols {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        !(!self | !other)
    }
}

impl Not for Symbols {
    type Output = Self;

    fn not(self) -> Self {
        let [a, b, c, d] = self.bytes;
        Self { bytes: [!a, !b, !c, !d], end: !self.end }
    }
}

impl Sub for Symbols {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        !(!self | other)
    }
}

/// How many bytes at the start of the two are alike but for their case.
pub fn caseless_prefix(a: &[u8], b: &[u8]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count()
}

/// The UTF-8 character that `text` starts with, if it starts with a whole and valid one.
pub fn leading_char(text: &[u8]) -> Option<char> {
    text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}
