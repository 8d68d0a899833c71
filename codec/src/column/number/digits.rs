//! Decimal digits, eight at a time.

/// Any number's spelling fits in so many bytes, with room to read and write whole words.
pub(super) const WINDOW: usize = 48;
/// The longest spelling that is read as a number.
pub(super) const MAX_LENGTH: usize = 32;

/// A value at the start, and then whatever followed it.
pub(super) type Window = [u8; WINDOW];

const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

pub(super) const POWERS: [u64; 20] = {
    let (mut powers, mut exponent) = ([1; 20], 1);
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

#[inline(always)]
fn word(window: &Window, at: usize) -> u64 {
    window[at.min(WINDOW - 8)..].first_chunk().map_or(0, |word| u64::from_le_bytes(*word))
}

/// The number in `count` bytes at `at`, at most 8, if they are all digits.
#[inline(always)]
fn read_short(window: &Window, at: usize, count: usize) -> Option<u64> {
    let digits = (word(window, at) ^ ZEROS).unbounded_shl(64 - 8 * count as u32);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let quads = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    let are_digits = (digits | digits.wrapping_add(0x0606_0606_0606_0606)) & 0xf0f0_f0f0_f0f0_f0f0 == 0;
    are_digits.then_some(quads.wrapping_mul(10_000 << 32 | 1) >> 32)
}

/// The number in `count` bytes at `at`, if they are at most 19 and all digits. No digits are 0.
#[inline(always)]
pub(super) fn read(window: &Window, at: usize, count: usize) -> Option<u64> {
    match count {
        ..=8 => read_short(window, at, count),
        9..=16 => Some(read_short(window, at, count - 8)? * POWERS[8] + read_short(window, at + count - 8, 8)?),
        17..=19 => {
            let high = read_short(window, at, count - 16)? * POWERS[8] + read_short(window, at + count - 16, 8)?;
            Some(high * POWERS[8] + read_short(window, at + count - 8, 8)?)
        }
        _ => None,
    }
}

/// The eight digits of `value`, first digit lowest, as numbers.
#[inline(always)]
fn eight_digits(value: u64) -> u64 {
    let quads = (value / 10_000) | ((value % 10_000) << 32);
    let high_pairs = ((quads * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = high_pairs | (quads - 100 * high_pairs) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (pairs - 10 * tens) << 8
}

#[inline(always)]
fn write_short(value: u64, width: usize, window: &mut Window, at: usize) -> usize {
    let digits = eight_digits(value);
    let skipped = (digits.trailing_zeros() as usize / 8).min(8 - width.min(8));
    let at = at.min(WINDOW - 8);
    window[at..at + 8].copy_from_slice(&(digits | ZEROS).unbounded_shr(8 * skipped as u32).to_le_bytes());
    at + 8 - skipped
}

/// Writes `value` at `at`, padded with zeros to `width`, of at most 24, and returns where it ends.
#[inline(always)]
pub(super) fn write(value: u64, width: usize, window: &mut Window, mut at: usize) -> usize {
    if value < POWERS[8] && width <= 8 {
        return write_short(value, width, window, at);
    }
    let (high, low) = (value / POWERS[8], value % POWERS[8]);
    if high < POWERS[8] && width <= 16 {
        at = write_short(high, width.saturating_sub(8), window, at);
    } else {
        at = write_short(high / POWERS[8], width.saturating_sub(16), window, at);
        at = write_short(high % POWERS[8], 8, window, at);
    }
    write_short(low, 8, window, at)
}

/// How many digits `text` starts with.
pub(super) fn run(text: &[u8]) -> usize {
    text.iter().take_while(|byte| byte.is_ascii_digit()).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_agree_with_the_standard_library() {
        for value in
            POWERS[..19].iter().flat_map(|&power| [power - 1, power, power * 7 + power / 3]).chain(9_990..10_110)
        {
            for width in [1, 5, 8, 9, 17] {
                let (mut window, expected) = ([b'x'; WINDOW], format!("{value:0width$}"));
                let end = write(value, width, &mut window, 1);
                assert_eq!(&window[1..end], expected.as_bytes());
                assert_eq!(read(&window, 1, end - 1), Some(value));
                assert_eq!(read(&window, 0, end), None);
            }
        }
        for stranger in (0..=255_u8).filter(|byte| !byte.is_ascii_digit()) {
            let mut window = [b'9'; WINDOW];
            window[2] = stranger;
            assert_eq!((read(&window, 0, 2), read(&window, 0, 3), read(&window, 1, 8)), (Some(99), None, None));
        }
    }
}
