//! Doubles printed with the fewest digits that read back the same. Seventeen digits hold more than the double does,
//! and far more if it was once a single, or a count of binary fractions.
//!
//! Decoding does no arithmetic in floating point: it builds the double's bits, and prints them with integers.

use super::Spelling;
use super::digits::{self, Window};
use crate::wire::{Decoded, Put, Reader, ensure};

const MANTISSA_BITS: u32 = 52;
const BIAS: i32 = 1023 + MANTISSA_BITS as i32;
/// How much smaller than in the sample a number may be, in powers of two.
const EXPONENT_MARGIN: i32 = 16;
const MAX_BINARY_PLACES: usize = 120;
/// No smaller power of ten is written out in full.
const MAX_LEADING_ZEROS: u8 = 9;
const USUAL_LEADING_ZEROS: u8 = 4;
/// From this power of ten on, every layout has an exponent.
const MAX_WHOLE_DIGITS: u8 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::column) struct Float {
    /// Values count in two to the minus this. With none, they are the double's bits, negated for its sign.
    binary_places: Option<u8>,
    /// Taken off the exponent in those bits, so that numbers of either sign lie close together.
    least_exponent: u16,
    layout: Layout,
}

/// What printers disagree on: Python's `2.5e-05` is Java's `2.5E-5` and Go's `0.000025`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Layout {
    /// Numbers below ten to the minus this have an exponent.
    leading_zeros: u8,
    /// So do those from ten to this on.
    whole_digits: u8,
    exponent_width: u8,
    has_point_zero: bool,
    has_capital: bool,
    has_plus: bool,
}

pub(in crate::column) fn parse(text: &[u8]) -> Option<f64> {
    str::from_utf8(text).ok()?.parse().ok().filter(|number: &f64| number.is_finite())
}

/// A finite magnitude as an integer times a power of two.
pub(in crate::column) fn mantissa_and_exponent(number: f64) -> (u64, i32) {
    let (fraction, biased) =
        (number.to_bits() & ((1 << MANTISSA_BITS) - 1), (number.abs().to_bits() >> MANTISSA_BITS) as i32);
    if biased == 0 { (fraction, 1 - BIAS) } else { (fraction | 1 << MANTISSA_BITS, biased - BIAS) }
}

/// The shortest digits of a finite magnitude, how many they are, and the power of ten of the first.
pub(in crate::column) fn shortest_digits(number: f64) -> (u64, usize, i32) {
    let mut buffer = ryu::Buffer::new();
    let text = buffer.format_finite(number.abs());
    let (text, exponent) =
        text.split_once('e').map_or((text, 0), |(text, exponent)| (text, exponent.parse().unwrap_or(0)));
    let places = text.find('.').map_or(0, |point| text.len() - point - 1) as i32;
    let mut digits =
        text.bytes().filter(u8::is_ascii_digit).fold(0, |value, digit| 10 * value + u64::from(digit - b'0'));
    let Some(power) = digits.checked_ilog10() else { return (0, 1, 0) };
    while digits.is_multiple_of(10) {
        digits /= 10;
    }
    (digits, digits.ilog10() as usize + 1, exponent - places + power as i32)
}

/// How many digits of the decimal `text` count, without the zeros that lead it.
pub(in crate::column) fn significant_digits(text: &[u8]) -> usize {
    let digits = text.iter().take_while(|byte| !byte.is_ascii_alphabetic()).filter(|byte| byte.is_ascii_digit());
    digits.skip_while(|&&digit| digit == b'0').count()
}

impl Layout {
    /// The usual layout, except where `numbers` and their spellings say otherwise.
    fn fitted(numbers: &[(f64, &[u8])]) -> Self {
        let (mut in_full, mut scaled, mut exponents) = (Vec::new(), Vec::new(), Vec::new());
        for &(number, text) in numbers {
            let power = (number != 0.0).then(|| shortest_digits(number).2);
            match text.iter().position(u8::is_ascii_alphabetic) {
                Some(letter) => {
                    scaled.extend(power);
                    exponents.push(&text[letter..]);
                }
                None => in_full.extend(power),
            }
        }
        let usual = -i32::from(USUAL_LEADING_ZEROS)..i32::from(MAX_WHOLE_DIGITS);
        let is_scientific = in_full.is_empty() && scaled.iter().any(|power| usual.contains(power));
        let mut full = if is_scientific { 0..0 } else { usual };
        for power in scaled {
            full = if power < 0 { full.start.max(power + 1)..full.end } else { full.start..full.end.min(power) };
        }
        for power in in_full {
            full = full.start.min(power)..full.end.max(power + 1);
        }
        let magnitudes =
            || exponents.iter().map(|text| &text[text.iter().filter(|byte| !byte.is_ascii_digit()).count()..]);
        let padded = magnitudes().find(|digits| digits.len() == 1 || digits.starts_with(b"0"));
        Self {
            leading_zeros: (-full.start).min(MAX_LEADING_ZEROS.into()) as u8,
            whole_digits: full.end.min(MAX_WHOLE_DIGITS.into()) as u8,
            exponent_width: padded.map_or(2, |digits| digits.len().min(3) as u8),
            has_point_zero: numbers.iter().all(|(_, text)| text.iter().any(|byte| b".eE".contains(byte))),
            has_capital: exponents.iter().any(|text| text.starts_with(b"E")),
            has_plus: !exponents.iter().any(|text| text.get(1).is_some_and(u8::is_ascii_digit)),
        }
    }

    fn put(self, head: &mut Vec<u8>) {
        let flags = u8::from(self.has_point_zero) | u8::from(self.has_capital) << 1 | u8::from(self.has_plus) << 2;
        head.extend([self.leading_zeros, self.whole_digits, self.exponent_width, flags]);
    }

    fn take(head: &mut Reader) -> Decoded<Self> {
        let (leading_zeros, whole_digits, exponent_width, flags) =
            (head.byte()?, head.byte()?, head.byte()?, head.byte()?);
        ensure(
            leading_zeros <= MAX_LEADING_ZEROS && whole_digits <= MAX_WHOLE_DIGITS && exponent_width <= 3 && flags < 8,
            "a float's layout is out of range",
        )?;
        let [has_point_zero, has_capital, has_plus] = [1, 2, 4].map(|bit| flags & bit != 0);
        Ok(Self { leading_zeros, whole_digits, exponent_width, has_point_zero, has_capital, has_plus })
    }
}

impl Float {
    /// How much of `text` looks like a float.
    pub fn extent(text: &[u8]) -> usize {
        let end = super::decimal::Decimal::extent(text);
        match &text[end..] {
            [b'e' | b'E', b'-' | b'+' | b'0'..=b'9', rest @ ..] if end > 0 => end + 2 + digits::run(rest),
            _ => end,
        }
    }

    /// Nothing unless `samples` are mostly too long to be decimals that someone wrote.
    pub fn fitted(samples: &[&[u8]]) -> Option<Self> {
        let is_long = |sample: &&&[u8]| sample.contains(&b'.') && significant_digits(sample) >= 15;
        if samples.iter().filter(is_long).count() * 2 <= samples.len() {
            return None;
        }
        let numbers: Vec<(f64, &[u8])> = samples.iter().filter_map(|&sample| Some((parse(sample)?, sample))).collect();
        let parts: Vec<(u64, i32)> =
            numbers.iter().map(|&(number, _)| mantissa_and_exponent(number)).filter(|part| part.0 != 0).collect();
        let places = parts.iter().map(|&(mantissa, exponent)| -exponent - mantissa.trailing_zeros() as i32).max()?;
        let shared_zeros = parts.iter().map(|(mantissa, _)| mantissa.trailing_zeros() as i32).min()?;
        let widths = || parts.iter().map(|&(_, exponent)| MANTISSA_BITS as i32 + 1 + exponent + places);
        let is_narrower = widths().sum::<i32>() < (MANTISSA_BITS as i32 - shared_zeros) * parts.len() as i32;
        let fits = (0..=MAX_BINARY_PLACES as i32).contains(&places) && widths().all(|width| width < 60);
        Some(Self {
            binary_places: (is_narrower && fits).then_some(places as u8),
            least_exponent: parts.iter().map(|&(_, exponent)| exponent + BIAS - EXPONENT_MARGIN).min()?.max(0) as u16,
            layout: Layout::fitted(&numbers),
        })
    }

    pub fn put(self, head: &mut Vec<u8>) {
        head.put_count(self.binary_places.map_or(0, |places| usize::from(places) + 1));
        head.put_count(self.least_exponent.into());
        self.layout.put(head);
    }

    pub fn take(head: &mut Reader) -> Decoded<Self> {
        let binary_places = head.count(MAX_BINARY_PLACES + 1)?.checked_sub(1).map(|places| places as u8);
        Ok(Self { binary_places, least_exponent: head.count(2046)? as u16, layout: Layout::take(head)? })
    }

    fn magnitude(self, value: u64) -> f64 {
        if value == 0 {
            return 0.0;
        }
        let Some(places) = self.binary_places else {
            return f64::from_bits((value + (u64::from(self.least_exponent) << MANTISSA_BITS)).min(f64::MAX.to_bits()));
        };
        let shift = value.leading_zeros();
        let biased = (1023 + 63 - shift - u32::from(places)) as u64;
        f64::from_bits(biased << MANTISSA_BITS | (value << shift << 1) >> (64 - MANTISSA_BITS))
    }
}

impl Spelling for Float {
    const IS_SLOW: bool = true;

    fn read(&self, window: &Window, length: usize) -> Option<i64> {
        let number = parse(&window[..length])?;
        let magnitude = match self.binary_places {
            None => number.abs().to_bits().saturating_sub(u64::from(self.least_exponent) << MANTISSA_BITS),
            Some(places) => (number.abs() * f64::from_bits((1023 + u64::from(places)) << MANTISSA_BITS)) as u64,
        };
        let value = i64::try_from(magnitude).ok()? * if number < 0.0 { -1 } else { 1 };
        let mut written = *window;
        (self.write(value, &mut written) == length && written[..length] == window[..length]).then_some(value)
    }

    fn write(&self, value: i64, window: &mut Window) -> usize {
        let (digits, count, power) = shortest_digits(self.magnitude(value.unsigned_abs()));
        window[0] = b'-';
        let start = usize::from(value < 0);
        let layout = self.layout;
        let has_exponent = !(-i32::from(layout.leading_zeros)..layout.whole_digits.into()).contains(&power);
        // How many of the digits come after the point, which may be fewer than none.
        let places = count as i32 - 1 - if has_exponent { 0 } else { power };
        let mut end = if places <= 0 {
            digits::write(digits * digits::POWERS[-places as usize], 1, window, start)
        } else {
            let (places, unit) = (places as usize, digits::POWERS[places.min(19) as usize]);
            let point = digits::write(digits / unit, 1, window, start);
            window[point] = b'.';
            let padded = places.min(count);
            window[point + 1..][..places - padded].fill(b'0');
            digits::write(digits % unit, padded, window, point + 1 + places - padded)
        };
        if has_exponent {
            window[end] = if layout.has_capital { b'E' } else { b'e' };
            window[end + 1] = if power < 0 { b'-' } else { b'+' };
            end += 1 + usize::from(power < 0 || layout.has_plus);
            end = digits::write(power.unsigned_abs().into(), layout.exponent_width.into(), window, end);
        } else if places <= 0 && layout.has_point_zero {
            window[end..end + 2].copy_from_slice(b".0");
            end += 2;
        }
        end
    }
}
