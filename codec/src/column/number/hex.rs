//! Hexadecimal numbers of up to 16 digits. Longer ones, and UUIDs, are split into such.

use super::Spelling;
use super::digits::Window;
use crate::wire::{Decoded, Reader, ensure};

pub(in crate::column) const MAX_DIGITS: usize = 16;
const ALPHABETS: [&[u8; 16]; 2] = [b"0123456789abcdef", b"0123456789ABCDEF"];

/// Each byte's value in either alphabet, or all ones.
static VALUES: [[u8; 256]; 2] = {
    let (mut values, mut digit) = ([[u8::MAX; 256]; 2], 0);
    while digit < 32 {
        values[digit / 16][ALPHABETS[digit / 16][digit % 16] as usize] = digit as u8 % 16;
        digit += 1;
    }
    values
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::column) struct Hex {
    /// Padded with zeros to so many digits.
    width: u8,
    is_upper: bool,
}

impl Hex {
    pub fn extent(text: &[u8]) -> usize {
        text.iter().take_while(|byte| byte.is_ascii_hexdigit()).count()
    }

    /// Nothing unless letters and digits mix as they do in hexadecimal numbers, and not in words or codes.
    pub fn fitted(samples: &[&[u8]]) -> Option<Self> {
        let bytes = || samples.iter().copied().flatten();
        let (letters, digits) =
            (bytes().filter(|byte| byte.is_ascii_alphabetic()), bytes().filter(|byte| byte.is_ascii_digit()));
        let kinds = letters.clone().fold(0_u32, |seen, letter| seen | 1 << (letter & 7)).count_ones();
        let width = samples.iter().map(|sample| sample.len()).min()?.clamp(1, MAX_DIGITS);
        let is_padded = samples.iter().all(|sample| sample.len() == width)
            || samples.iter().any(|sample| sample.starts_with(b"0") && sample.len() > 1);
        let is_upper = letters.clone().any(u8::is_ascii_uppercase);
        (kinds >= 4 && 4 * digits.count() > letters.count())
            .then_some(Self { width: if is_padded { width as u8 } else { 1 }, is_upper })
    }

    pub fn put(self, head: &mut Vec<u8>) {
        head.push(2 * self.width + u8::from(self.is_upper));
    }

    pub fn take(head: &mut Reader) -> Decoded<Self> {
        let form = head.byte()?;
        ensure((1..=MAX_DIGITS as u8).contains(&(form / 2)), "a number's width is out of range")?;
        Ok(Self { width: form / 2, is_upper: form % 2 == 1 })
    }
}

impl Spelling for Hex {
    const IS_SLOW: bool = false;

    #[inline(always)]
    fn read(&self, window: &Window, length: usize) -> Option<i64> {
        let (values, width) = (&VALUES[usize::from(self.is_upper)], usize::from(self.width));
        let digits = window[..length].iter().map(|&byte| values[usize::from(byte)]);
        let (value, all) = digits.fold((0_u64, 0), |(value, all), digit| (value << 4 | u64::from(digit), all | digit));
        let is_padded = length == width || (length > width && window[0] != b'0');
        (is_padded && length <= MAX_DIGITS && all < 16).then_some(value as i64)
    }

    #[inline(always)]
    fn write(&self, value: i64, window: &mut Window) -> usize {
        let length = (MAX_DIGITS - value.leading_zeros() as usize / 4).max(self.width.into());
        let alphabet = ALPHABETS[usize::from(self.is_upper)];
        for (place, byte) in window[..length].iter_mut().rev().enumerate() {
            *byte = alphabet[(value >> (4 * place)) as usize & 15];
        }
        length
    }
}
