//! The digits after the point, of a decimal or of a time.

use super::digits::{self, POWERS, Window};
use crate::wire::{Decoded, Reader, ensure};

pub(super) const MAX_SCALE: u8 = 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fraction {
    /// Values count in units of ten to the minus this.
    pub scale: u8,
    /// Zeros at the end are dropped down to so many digits. With none left, the point goes too.
    pub kept: u8,
    pub point: u8,
}

impl Fraction {
    pub const NONE: Self = Self { scale: 0, kept: 0, point: b'.' };

    /// The fraction that suits most of `samples`, each of which is the digits after one value's point.
    pub fn fitted(samples: &[&[u8]], point: u8, max_scale: u8) -> Self {
        // A value that does not fit costs about as much as a few idle digits do.
        let cost = |fraction: &Self| -> usize {
            let (scale, kept) = (usize::from(fraction.scale), usize::from(fraction.kept));
            let fits = |digits: &[u8]| {
                digits.len() == kept || ((kept..=scale).contains(&digits.len()) && !digits.ends_with(b"0"))
            };
            samples.iter().map(|digits| if fits(digits) { scale - digits.len() } else { 8 }).sum()
        };
        let mut lengths: Vec<u8> = samples.iter().filter_map(|digits| u8::try_from(digits.len()).ok()).collect();
        lengths.sort_unstable();
        lengths.dedup();
        lengths.retain(|&length| length <= max_scale);
        let candidates = lengths.iter().flat_map(|&scale| {
            // A sample seldom holds the shortest spellings of a trimmed column.
            let trimmed = [0, 1].into_iter().chain(lengths.iter().copied()).filter(move |&kept| kept < scale);
            [scale].into_iter().chain(trimmed).map(move |kept| Self { scale, kept, point })
        });
        candidates.min_by_key(cost).unwrap_or(Self::NONE)
    }

    pub fn unit(self) -> u64 {
        POWERS[usize::from(self.scale)]
    }

    /// Reads the point and the digits in `start..end`, which may be empty.
    #[inline(always)]
    pub fn read(self, window: &Window, start: usize, end: usize) -> Option<u64> {
        if start == end {
            return (self.kept == 0).then_some(0);
        }
        let count = end.checked_sub(start + 1)?;
        let missing = usize::from(self.scale).checked_sub(count)?;
        let is_trimmed = count == usize::from(self.kept) || (count > usize::from(self.kept) && window[end - 1] != b'0');
        (is_trimmed && count > 0 && window[start] == self.point)
            .then_some(digits::read(window, start + 1, count)? * POWERS[missing])
    }

    /// Writes `value`, which is below the unit, at `at`, and returns where it ends.
    #[inline(always)]
    pub fn write(self, value: u64, window: &mut Window, at: usize) -> usize {
        if self.scale == 0 {
            return at;
        }
        window[at] = self.point;
        let mut end = digits::write(value, self.scale.into(), window, at + 1);
        while end > at + 1 + usize::from(self.kept) && window[end - 1] == b'0' {
            end -= 1;
        }
        if end == at + 1 { at } else { end }
    }

    pub fn put(self, head: &mut Vec<u8>) {
        head.push(self.scale);
        if self.scale > 0 {
            head.extend([self.kept, self.point]);
        }
    }

    pub fn take(head: &mut Reader, max_scale: u8) -> Decoded<Self> {
        let scale = head.byte()?;
        let fraction = if scale == 0 { Self::NONE } else { Self { scale, kept: head.byte()?, point: head.byte()? } };
        ensure(fraction.kept <= scale && scale <= max_scale, "a fraction's digits are out of range")?;
        Ok(fraction)
    }
}
