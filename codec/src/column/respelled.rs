//! Doubles printed with more digits than they have: `3.1400000000000001243` for 3.14.
//!
//! The short spelling becomes a column of its own. The long one is the double's exact expansion, plus a correction
//! for what the printer got wrong in the last digits.

use std::io::Write;

use super::number::float::{mantissa_and_exponent, parse, shortest_digits, significant_digits};
use super::span::{Arena, Span, sample};
use crate::wire::{Corrupt, Decoded, unzigzag, zigzag};

pub(super) const DIGITS: std::ops::RangeInclusive<u8> = 16..=21;
/// The correction of a value that is its own short spelling.
const VERBATIM: i64 = 0;
/// With more places than this, an expansion would not fit in 128 bits.
const MAX_PLACES: i32 = 31;

/// The magnitude of `short` to so many significant `digits`, as an integer, and how many of them follow the point.
fn expansion(short: &[u8], digits: u8) -> Option<(u128, usize)> {
    let (whole, fraction) = short.split_at(short.iter().position(|&byte| byte == b'.')?);
    let leading = match significant_digits(whole) as i32 {
        0 => -(fraction[1..].iter().take_while(|&&digit| digit == b'0').count().min(99) as i32),
        count => count,
    };
    let places = Some(i32::from(digits) - leading).filter(|places| (1..=MAX_PLACES).contains(places))?;
    let (mantissa, exponent) = mantissa_and_exponent(parse(short)?);
    let shift = u32::try_from(-exponent - places).ok().filter(|shift| (1..127).contains(shift))?;
    Some(((u128::from(mantissa) * 5_u128.pow(places as u32) + (1 << (shift - 1))) >> shift, places as usize))
}

/// Appends the long spelling. Zeros at the end are dropped, down to one place.
fn lengthen(short: &[u8], digits: u8, correction: i64, out: &mut Vec<u8>) -> Option<()> {
    let (exact, places) = expansion(short, digits)?;
    let scaled = exact.checked_add_signed(unzigzag((correction as u64).wrapping_sub(1)).into())?;
    out.extend(short.first().filter(|&&sign| sign == b'-'));
    write!(out, "{scaled:0width$}", width = places + 1).ok()?;
    out.insert(out.len() - places, b'.');
    let zeros = out.iter().rev().take(places - 1).take_while(|&&digit| digit == b'0').count();
    out.truncate(out.len() - zeros);
    Some(())
}

/// Appends the short spelling of `long`, and returns the correction that gives `long` back.
fn shorten(long: &[u8], digits: u8, out: &mut Vec<u8>) -> i64 {
    let attempt = || {
        let number = parse(long).filter(|_| significant_digits(long) + 4 > digits.into())?;
        let mut buffer = ryu::Buffer::new();
        let short = Some(buffer.format_finite(number).as_bytes()).filter(|&short| short != long)?;
        let (exact, places) = expansion(short, digits)?;
        let written_places = long.len() - 1 - long.iter().position(|&byte| byte == b'.')?;
        let mut written = long.iter().filter(|byte| byte.is_ascii_digit());
        let written =
            written.try_fold(0_i128, |value, digit| value.checked_mul(10)?.checked_add((digit - b'0').into()))?;
        let scaled = written.checked_mul(10_i128.pow(places.checked_sub(written_places)? as u32))?;
        let correction = zigzag(i32::try_from(scaled - exact as i128).ok()?.into()) as i64 + 1;
        let mut again = Vec::new();
        lengthen(short, digits, correction, &mut again)?;
        (again == long && short.len() <= long.len()).then(|| (short.to_vec(), correction))
    };
    let (short, correction) = attempt().unwrap_or((long.to_vec(), VERBATIM));
    out.extend(short);
    correction
}

pub(super) struct Respelled {
    pub digits: u8,
    pub bytes: Vec<u8>,
    pub shorts: Vec<Span>,
    pub corrections: Vec<i64>,
}

impl Respelled {
    /// Nothing unless a good part of the values have digits to spare.
    pub fn new(bytes: &[u8], spans: &[Span]) -> Option<Self> {
        let samples = sample(bytes, spans, 32);
        let is_overlong = |long: &&&[u8]| {
            let count = if (17..40).contains(&long.len()) { significant_digits(long) } else { 0 };
            count >= 16 && long.contains(&b'.') && parse(long).is_some_and(|number| shortest_digits(number).1 < count)
        };
        let lengths: Vec<usize> = samples.iter().filter(is_overlong).map(|long| significant_digits(long)).collect();
        let digits = u8::try_from(*lengths.iter().max()?).ok().filter(|digits| DIGITS.contains(digits))?;
        if lengths.len() * 8 < samples.len() {
            return None;
        }
        let mut respelled = Self { digits, bytes: Vec::new(), shorts: Vec::new(), corrections: Vec::new() };
        for span in spans {
            let start = respelled.bytes.len();
            respelled.corrections.push(shorten(&bytes[span.range()], digits, &mut respelled.bytes));
            respelled.shorts.push(Span::new(start, respelled.bytes.len()));
        }
        // Otherwise the same values would be offered here again, one level down.
        respelled.corrections.iter().any(|&correction| correction != VERBATIM).then_some(respelled)
    }
}

pub(super) fn restore(digits: u8, shorts: Vec<Span>, corrections: &[i64], arena: &mut Arena) -> Decoded<Vec<Span>> {
    let mut long = Vec::new();
    let restore = |(short, &correction): (Span, &i64)| {
        if correction == VERBATIM {
            return Ok(short);
        }
        long.clear();
        let text = Some(&arena.bytes()[short.range()]).filter(|text| text.len() < 64);
        text.and_then(|text| lengthen(text, digits, correction, &mut long))
            .ok_or(Corrupt("a float cannot be respelled"))?;
        arena.push(&long)
    };
    shorts.into_iter().zip(corrections).map(restore).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::column::span::spans_of;

    #[test]
    fn values_that_stay_as_they_are_get_no_respelling() {
        let (bytes, spans) = spans_of(&["122.50000000000000000", "101.25000000000000000"]);
        assert!(Respelled::new(&bytes, &spans).is_none());
    }

    #[test]
    fn spare_digits_go_and_come_back() {
        let longs =
            ["3.1400000000000001243", "-0.0010000000000000000208", "60.500000000000000001", "90.0", "NULL", "1.0e+300"];
        let (bytes, spans) = spans_of(&longs);
        let respelled = Respelled::new(&bytes, &spans).unwrap();
        assert_eq!(respelled.bytes, b"3.14-0.00160.590.0NULL1.0e+300");
        assert_eq!(respelled.corrections, [1, 1, 3, 0, 0, 0]);

        let mut arena = Arena::new(0, 1000);
        arena.push(&respelled.bytes).unwrap();
        let restored = restore(respelled.digits, respelled.shorts, &respelled.corrections, &mut arena).unwrap();
        assert!(restored.iter().map(|span| &arena.bytes()[span.range()]).eq(longs.map(str::as_bytes)));
    }
}
