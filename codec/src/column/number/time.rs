//! Dates and times of fixed width, as a count of days, minutes, seconds or parts of a second.

use super::Spelling;
use super::digits::{self, MAX_LENGTH, WINDOW, Window};
use super::fraction::Fraction;
use crate::wire::{Decoded, Put, Reader, ensure};

/// In a layout, a run of `Y`, `M`, `D`, `h`, `m` or `s` is that field in digits, `N` is the month's English name, and
/// `d` the day padded with a space. Other bytes stand for themselves.
const DATES: [&str; 12] = [
    "YYYY-MM-DD",
    "YYYY/MM/DD",
    "YYYY.MM.DD",
    "DD/NNN/YYYY",
    "DD-NNN-YYYY",
    "DD NNN YYYY",
    "MM/DD/YYYY",
    "DD/MM/YYYY",
    "DD.MM.YYYY",
    "DD-MM-YYYY",
    "NNN dd",
    "NNN DD",
];
const CLOCKS: [&str; 2] = ["hh:mm:ss", "hh:mm"];
const MONTHS: [&[u8; 3]; 12] =
    [b"Jan", b"Feb", b"Mar", b"Apr", b"May", b"Jun", b"Jul", b"Aug", b"Sep", b"Oct", b"Nov", b"Dec"];
/// Stands in where a layout has no year. It is a leap year, so that every day has a number.
const SOME_YEAR: i64 = 2000;
const MAX_SCALE: u8 = 9;
const MAX_LAYOUT: usize = MAX_LENGTH - 1 - MAX_SCALE as usize;

/// Days from 1 March of the year 0, after which a leap day comes last in its year.
#[inline]
fn days_from_date(year: i64, month: i64, day: i64) -> i64 {
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day - 1
}

#[inline]
fn date_from_days(days: u32) -> (u32, u32, u32) {
    let (century, in_century) = ((4 * days + 3) / 146_097, (4 * days + 3) % 146_097 / 4);
    let (year, in_year) = (100 * century + (4 * in_century + 3) / 1461, (4 * in_century + 3) % 1461 / 4);
    let month = (5 * in_year + 2) / 153;
    let day = in_year - (153 * month + 2) / 5 + 1;
    if month < 10 { (year, month + 3, day) } else { (year + 1, month - 9, day) }
}

/// Values count from 1970, as timestamps in other columns are likely to.
const EPOCH: i64 = 719_468;
/// The last day of the year 9999.
const LAST_DAY: i64 = 3_652_364;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::column) struct Time {
    layout: Window,
    length: usize,
    fraction: Fraction,
    /// Each byte lies in `lowest..=lowest + leeway`.
    lowest: [u8; MAX_LENGTH],
    leeway: [u8; MAX_LENGTH],
    year: Option<usize>,
    month: Option<usize>,
    day: Option<usize>,
    hour: Option<usize>,
    minute: Option<usize>,
    second: Option<usize>,
}

impl Time {
    /// `pattern` is at most [`MAX_LAYOUT`] long.
    fn new(pattern: &[u8], fraction: Fraction) -> Self {
        let mut layout = [0; WINDOW];
        layout[..pattern.len()].copy_from_slice(pattern);
        let range = |at: usize| match pattern.get(at) {
            Some(b'Y' | b'M' | b'D' | b'h' | b'm' | b's') => (b'0', 9),
            Some(b'd') if pattern.get(at + 1) != Some(&b'd') => (b'0', 9),
            Some(b'N' | b'd') | None => (0, u8::MAX),
            Some(&literal) => (literal, 0),
        };
        let find = |letters: &[u8]| pattern.iter().position(|letter| letters.contains(letter));
        Self {
            layout,
            length: pattern.len(),
            fraction,
            lowest: std::array::from_fn(|at| range(at).0),
            leeway: std::array::from_fn(|at| range(at).1),
            year: find(b"Y"),
            month: find(b"MN"),
            day: find(b"Dd"),
            hour: find(b"h"),
            minute: find(b"m"),
            second: find(b"s"),
        }
    }

    /// The layouts that the start of `text` could have, the longest first.
    fn layouts(text: &[u8]) -> Vec<Vec<u8>> {
        let resembles = |layout: &str, at: usize| {
            let fits = |(letter, byte): (u8, &u8)| match letter {
                b'N' => byte.is_ascii_alphabetic(),
                b'd' => *byte == b' ' || byte.is_ascii_digit(),
                _ => {
                    if letter.is_ascii_alphabetic() {
                        byte.is_ascii_digit()
                    } else {
                        letter == *byte
                    }
                }
            };
            text.len() >= at + layout.len() && layout.bytes().zip(&text[at..]).all(fits)
        };
        let mut layouts = Vec::new();
        for date in DATES.iter().filter(|date| resembles(date, 0)) {
            if let Some(&between @ (b' ' | b'T' | b':' | b'_' | b'-')) = text.get(date.len()) {
                let clock = CLOCKS.iter().find(|clock| resembles(clock, date.len() + 1));
                layouts.extend(clock.map(|clock| [date.as_bytes(), &[between], clock.as_bytes()].concat()));
            }
            layouts.push(date.as_bytes().to_vec());
        }
        layouts.extend(CLOCKS.iter().find(|clock| resembles(clock, 0)).map(|clock| clock.as_bytes().to_vec()));
        layouts
    }

    /// The digits after the point that follows `layout` in `text`.
    fn fraction_digits<'a>(layout: &[u8], text: &'a [u8]) -> Option<(u8, &'a [u8])> {
        match text.get(layout.len()..) {
            Some([point @ (b'.' | b','), rest @ ..]) if layout.ends_with(b"s") && digits::run(rest) > 0 => {
                Some((*point, &rest[..digits::run(rest)]))
            }
            _ => None,
        }
    }

    /// How much of `text` looks like a date or a time.
    pub fn extent(text: &[u8]) -> usize {
        let layouts = Self::layouts(text);
        layouts.first().map_or(0, |layout| {
            layout.len() + Self::fraction_digits(layout, text).map_or(0, |(_, digits)| 1 + digits.len())
        })
    }

    /// The spellings that `samples` may have.
    pub fn fitted(samples: &[&[u8]]) -> Vec<Self> {
        let fit = |layout: Vec<u8>| {
            let fractions: Vec<_> = samples.iter().map(|sample| Self::fraction_digits(&layout, sample)).collect();
            let point = fractions.iter().flatten().next().map_or(b'.', |&(point, _)| point);
            let digits: Vec<&[u8]> =
                fractions.iter().map(|fraction| fraction.map_or(&[][..], |(_, digits)| digits)).collect();
            Self::new(&layout, Fraction::fitted(&digits, point, MAX_SCALE))
        };
        samples.get(samples.len() / 2).map_or(Vec::new(), |sample| Self::layouts(sample).into_iter().map(fit).collect())
    }

    pub fn describe(&self) -> &'static str {
        if self.hour.is_some() { "time" } else { "date" }
    }

    pub fn put(&self, head: &mut Vec<u8>) {
        head.put_bytes(&self.layout[..self.length]);
        self.fraction.put(head);
    }

    pub fn take(head: &mut Reader) -> Decoded<Self> {
        let pattern = head.bytes()?;
        ensure(pattern.len() <= MAX_LAYOUT, "a time's layout is too long")?;
        Ok(Self::new(pattern, Fraction::take(head, MAX_SCALE)?))
    }

    #[inline(always)]
    fn read_days(&self, window: &Window, month_at: usize, day_at: usize) -> Option<i64> {
        let year = self.year.map_or(SOME_YEAR, |at| 100 * pair(window, at) + pair(window, at + 2));
        let month = match self.layout[month_at] {
            b'N' => 1 + MONTHS.iter().position(|&name| window[month_at..].starts_with(name))? as i64,
            _ => pair(window, month_at),
        };
        if self.layout[day_at] == b'd' && !matches!(window[day_at], b' ' | b'1'..=b'3') {
            return None;
        }
        let day = pair(window, day_at);
        let is_leap = || year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let last_day = if month == 2 { 28 + i64::from(is_leap()) } else { 30 + ((month + month / 8) & 1) };
        (year > 0 && (1..=12).contains(&month) && (1..=last_day).contains(&day))
            .then(|| days_from_date(year, month, day) - EPOCH)
    }
}

/// Two digits, of which the first may be a space.
#[inline(always)]
fn pair(window: &Window, at: usize) -> i64 {
    i64::from(10 * (window[at % MAX_LENGTH] & 15) + (window[at % MAX_LENGTH + 1] & 15))
}

/// `value` is below 100.
#[inline(always)]
fn put_pair(value: u32, window: &mut Window, at: usize) {
    const PAIRS: [[u8; 2]; 128] = {
        let (mut pairs, mut value) = ([[0; 2]; 128], 0);
        while value < 100 {
            pairs[value as usize] = [b'0' + value / 10, b'0' + value % 10];
            value += 1;
        }
        pairs
    };
    window[at % MAX_LENGTH..][..2].copy_from_slice(&PAIRS[value as usize % PAIRS.len()]);
}

impl Spelling for Time {
    const IS_SLOW: bool = true;

    #[inline(always)]
    fn read(&self, window: &Window, length: usize) -> Option<i64> {
        let strays = (0..MAX_LENGTH)
            .fold(0, |strays, at| strays | window[at].wrapping_sub(self.lowest[at]).saturating_sub(self.leeway[at]));
        if strays != 0 || length < self.length {
            return None;
        }
        let mut value = match (self.month, self.day) {
            (Some(month), Some(day)) => self.read_days(window, month, day)?,
            _ => 0,
        };
        for (field, radix) in [(self.hour, 24), (self.minute, 60), (self.second, 60)] {
            if let Some(at) = field {
                value = value * radix + Some(pair(window, at)).filter(|&part| part < radix)?;
            }
        }
        value
            .checked_mul(self.fraction.unit() as i64)?
            .checked_add(self.fraction.read(window, self.length, length)? as i64)
    }

    #[inline(always)]
    fn write(&self, mut value: i64, window: &mut Window) -> usize {
        *window = self.layout;
        let mut end = self.length;
        if self.fraction.scale > 0 {
            let unit = self.fraction.unit() as i64;
            end = self.fraction.write(value.rem_euclid(unit) as u64, window, end);
            value = value.div_euclid(unit);
        }
        for (field, radix) in [(self.second, 60), (self.minute, 60), (self.hour, 24)] {
            if let Some(at) = field {
                put_pair(value.rem_euclid(radix) as u32, window, at);
                value = value.div_euclid(radix);
            }
        }
        if let (Some(month_at), Some(day_at)) = (self.month, self.day) {
            let (year, month, day) = date_from_days(value.saturating_add(EPOCH).clamp(0, LAST_DAY) as u32);
            if let Some(at) = self.year {
                put_pair(year / 100, window, at);
                put_pair(year % 100, window, at + 2);
            }
            match self.layout[month_at] {
                b'N' => window[month_at..][..3].copy_from_slice(MONTHS[month as usize - 1]),
                _ => put_pair(month, window, month_at),
            }
            put_pair(day, window, day_at);
            if self.layout[day_at] == b'd' && day < 10 {
                window[day_at] = b' ';
            }
        }
        end
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_and_dates_are_inverse() {
        assert_eq!((days_from_date(1970, 1, 1), days_from_date(9999, 12, 31)), (EPOCH, LAST_DAY));
        for days in (306..=LAST_DAY).step_by(13) {
            let (year, month, day) = date_from_days(days as u32);
            assert_eq!(days_from_date(year.into(), month.into(), day.into()), days);
        }
    }
}
