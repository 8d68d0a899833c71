//! Integers and decimals: `-12`, `007`, `1.50`, `3,5`.

use super::Spelling;
use super::digits::{self, Window};
use super::fraction::{Fraction, MAX_SCALE};
use crate::wire::{Decoded, Reader, ensure};

const MAX_WIDTH: u8 = 19;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::column) struct Decimal {
    /// The whole part is padded with zeros to so many digits.
    width: u8,
    fraction: Fraction,
}

/// The whole part, the point and the fraction of the decimal at the start of `text`, without its sign.
fn parts(text: &[u8]) -> Option<(&[u8], u8, &[u8])> {
    let text = text.strip_prefix(b"-").unwrap_or(text);
    let (whole, rest) = text.split_at(digits::run(text));
    match rest {
        _ if whole.is_empty() => None,
        [point @ (b'.' | b','), rest @ ..] if digits::run(rest) > 0 => {
            Some((whole, *point, &rest[..digits::run(rest)]))
        }
        _ => Some((whole, 0, &[])),
    }
}

impl Decimal {
    /// How much of `text` looks like a decimal.
    pub fn extent(text: &[u8]) -> usize {
        parts(text).map_or(0, |(whole, point, fraction)| {
            usize::from(text[0] == b'-') + whole.len() + usize::from(point != 0) + fraction.len()
        })
    }

    pub fn fitted(samples: &[&[u8]]) -> Option<Self> {
        let parts: Vec<_> = samples.iter().filter_map(|sample| parts(sample)).collect();
        let padded = parts.iter().map(|(whole, ..)| whole).filter(|whole| whole.len() > 1 && whole[0] == b'0');
        let width = padded.map(|whole| whole.len()).min().filter(|&width| {
            parts.iter().filter(|(whole, ..)| whole.len() < width).count()
                < parts.iter().filter(|(whole, ..)| whole.len() == width && whole[0] == b'0').count()
        });
        let width = width.unwrap_or(1).min(MAX_WIDTH.into()) as u8;
        let point = parts.iter().map(|&(_, point, _)| point).find(|&point| point != 0).unwrap_or(b'.');
        let fractions: Vec<&[u8]> = parts.iter().map(|&(.., fraction)| fraction).collect();
        let longest = parts.iter().map(|(whole, ..)| if whole == b"0" { 0 } else { whole.len() }).max()?;
        Some(Self {
            width,
            fraction: Fraction::fitted(&fractions, point, MAX_SCALE.saturating_sub(longest.min(18) as u8)),
        })
    }

    pub fn describe(self) -> &'static str {
        if self.fraction.scale == 0 { "integer" } else { "decimal" }
    }

    pub fn put(self, head: &mut Vec<u8>) {
        head.push(self.width);
        self.fraction.put(head);
    }

    pub fn take(head: &mut Reader) -> Decoded<Self> {
        let decimal = Self { width: head.byte()?, fraction: Fraction::take(head, MAX_SCALE)? };
        ensure((1..=MAX_WIDTH).contains(&decimal.width), "a number's width is out of range")?;
        Ok(decimal)
    }
}

impl Spelling for Decimal {
    const IS_SLOW: bool = false;

    #[inline(always)]
    fn read(&self, window: &Window, length: usize) -> Option<i64> {
        let start = usize::from(window[0] == b'-');
        let Fraction { scale, kept, point } = self.fraction;
        let end = match scale {
            0 => length,
            _ if kept == scale => length.checked_sub(usize::from(scale) + 1)?,
            _ => window[..length].iter().position(|&byte| byte == point).unwrap_or(length),
        };
        let (count, width) = (end.checked_sub(start)?, usize::from(self.width));
        let mut magnitude = digits::read(window, start, count)?;
        if scale > 0 {
            magnitude =
                magnitude.checked_mul(self.fraction.unit())?.checked_add(self.fraction.read(window, end, length)?)?;
        }
        let is_padded = (count == width) | ((count > width) & (window[start] != b'0'));
        // Minus zero is a spelling of its own.
        let is_valid = is_padded & (magnitude >= start as u64) & (magnitude <= i64::MAX as u64);
        is_valid.then_some((magnitude as i64 ^ -(start as i64)).wrapping_add(start as i64))
    }

    #[inline(always)]
    fn write(&self, value: i64, window: &mut Window) -> usize {
        window[0] = b'-';
        let (start, magnitude) = (usize::from(value < 0), value.unsigned_abs());
        if self.fraction.scale == 0 {
            return digits::write(magnitude, self.width.into(), window, start);
        }
        let end = digits::write(magnitude / self.fraction.unit(), self.width.into(), window, start);
        self.fraction.write(magnitude % self.fraction.unit(), window, end)
    }
}
