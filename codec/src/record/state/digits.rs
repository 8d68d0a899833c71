//! Arithmetic on the digits of a text, in place.
//!
//! The digits of `17:31:12.055` or `Customer#0041` read as one number, whatever stands between them. Adding to it
//! keeps the exact spelling of any number, time or counter, with no parsing, formatting or calendar.

/// The most digits that a difference may span, so that it fits an `i64`.
pub(in crate::record) const MAX_SPAN: u32 = 18;

/// Adds `amount` to the digits of `text`, leaving out the last `scale`. A carry past the first digit is dropped.
#[inline(always)]
pub(in crate::record) fn add(text: &mut [u8], scale: u8, amount: i64) {
    let mut digits = text.iter_mut().rev().filter(|byte| byte.is_ascii_digit());
    if scale > 0 {
        digits.nth(usize::from(scale) - 1);
    }
    // Subtraction is addition on the digits' nines' complements, which a mask gives without a branch.
    let mask = (amount >> 63) as u8;
    let (into, back) = ((b'9' + 1) & mask | b'0'.wrapping_neg() & !mask, (b'9' + 1) & mask | b'0' & !mask);
    let mut rest = amount.unsigned_abs();
    for digit in digits {
        let sum = rest + u64::from((*digit ^ mask).wrapping_add(into));
        rest = sum / 10;
        *digit = ((sum - rest * 10) as u8 ^ mask).wrapping_add(back);
        if rest == 0 {
            break;
        }
    }
}

/// What turns one text into another that differs only in its digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::record) struct Difference {
    /// The amount to add, at `scale`.
    pub amount: i64,
    /// How many of the last digits are the same in both.
    pub scale: u8,
}

impl Difference {
    pub fn between(from: &[u8], to: &[u8]) -> Option<Self> {
        if from.len() != to.len() {
            return None;
        }
        let same = common_prefix(from, to);
        let (mut amount, mut span, mut scale) = (0, 0, 0u8);
        for (&old, &new) in from[same..].iter().zip(&to[same..]).rev() {
            if !(old.is_ascii_digit() && new.is_ascii_digit()) {
                if old != new {
                    return None;
                }
            } else if span == 0 && old == new {
                scale = scale.checked_add(1)?;
            } else if span < MAX_SPAN {
                amount += (i64::from(new) - i64::from(old)) * POWERS[span as usize];
                span += 1;
            } else {
                return None;
            }
        }
        Some(Self { amount, scale })
    }

    /// The amount to add at a `scale` no coarser than this one's.
    pub fn at_scale(self, scale: u8) -> Option<i64> {
        if self.amount == 0 {
            return Some(0);
        }
        self.amount.checked_mul(*POWERS.get(usize::from(self.scale.checked_sub(scale)?))?)
    }
}

const POWERS: [i64; MAX_SPAN as usize] = {
    let (mut powers, mut place) = ([1; MAX_SPAN as usize], 1);
    while place < powers.len() {
        powers[place] = powers[place - 1] * 10;
        place += 1;
    }
    powers
};

/// The number of bytes with which both texts start.
#[inline]
pub(in crate::record) fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let mut same = 0;
    for (a, b) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
        let different = u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b);
        if different != 0 {
            return same + different.trailing_zeros() as usize / 8;
        }
        same += 8;
    }
    same + a[same..].iter().zip(&b[same..]).take_while(|(a, b)| a == b).count()
}
