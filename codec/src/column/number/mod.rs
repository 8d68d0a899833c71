//! Numbers with their exact spelling. A column has one spelling; values that it would not give back are exceptions.

mod address;
mod decimal;
mod digits;
pub(super) mod float;
mod fraction;
pub(super) mod hex;
mod time;

use super::interner::first_word;
use super::span::{Arena, RUN, Span, sample, warmed};
use crate::numbered::{Unreadable, numbered};
use crate::series::range_of;
use crate::wire::{Decoded, Reader};
use decimal::Decimal;
use digits::{MAX_LENGTH, WINDOW, Window};
use float::Float;
use hex::Hex;

pub(super) use address::Address;
pub(super) use time::Time;

const SAMPLES: usize = 64;

/// `write` gives back exactly what `read` accepted, and takes any value without panic.
trait Spelling {
    /// Whether it pays to remember values that were just spelled.
    const IS_SLOW: bool;

    /// Reads the first `length` bytes of `window`, at most [`MAX_LENGTH`].
    fn read(&self, window: &Window, length: usize) -> Option<i64>;
    /// Returns how many bytes it wrote.
    fn write(&self, value: i64, window: &mut Window) -> usize;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Decimal(Decimal),
    Time(Box<Time>),
    Hex(Hex),
    Address,
    Float(Float),
}

numbered! {
    enum Tag as "number spelling" {
        Decimal = 0,
        Time = 1,
        Hex = 2,
        Address = 3,
        Float = 4,
    }
}

/// Runs `$body` with the format's own type, so that each gets a loop of its own.
macro_rules! with_spelling {
    ($format:expr, $spelling:ident => $body:expr) => {
        match $format {
            Format::Decimal($spelling) => $body,
            Format::Time(time) => {
                let $spelling = &**time;
                $body
            }
            Format::Hex($spelling) => $body,
            Format::Address => {
                let $spelling = &Address;
                $body
            }
            Format::Float($spelling) => $body,
        }
    };
}

#[inline(always)]
fn read_span(spelling: &impl Spelling, bytes: &[u8], span: Span) -> Option<i64> {
    match bytes.get(span.start()..).and_then(<[u8]>::first_chunk) {
        _ if span.len() > MAX_LENGTH => None,
        Some(window) => spelling.read(window, span.len()),
        None => read_at_end(spelling, &bytes[span.range()]),
    }
}

#[cold]
fn read_at_end(spelling: &impl Spelling, text: &[u8]) -> Option<i64> {
    let mut window = [0; WINDOW];
    window[..text.len()].copy_from_slice(text);
    spelling.read(&window, text.len())
}

fn write_all<S: Spelling>(spelling: &S, values: Vec<i64>, arena: &mut Arena) -> Decoded<Vec<Span>> {
    let (low, high) = range_of(&values);
    let is_narrow = high.abs_diff(low) < values.len() as u64 / 3;
    if is_narrow {
        // The whole range is spelled, with values that the block may not hold.
        arena.raise_limit((high - low + 1) as usize * WINDOW);
    }
    let mut write = |value: i64| arena.write(|window| spelling.write(value, window));
    if is_narrow {
        let spans: Vec<Span> = (low..=high).map(write).collect::<Decoded<_>>()?;
        return Ok(values.into_iter().map(|value| spans[(value - low) as usize]).collect());
    }
    if !S::IS_SLOW {
        return values.into_iter().map(write).collect();
    }
    let mut recent = [None; 256];
    let write_once = |value: i64| match &mut recent[(value.wrapping_mul(0x2545_f491_4f6c_dd1d) >> 56) as u8 as usize] {
        Some((held, span)) if *held == value => Ok(*span),
        entry => Ok(entry.insert((value, write(value)?)).1),
    };
    values.into_iter().map(write_once).collect()
}

impl Format {
    pub fn describe(&self) -> &'static str {
        match self {
            Self::Decimal(decimal) => decimal.describe(),
            Self::Time(time) => time.describe(),
            Self::Hex(_) => "hexadecimal number",
            Self::Address => "IP address",
            Self::Float(_) => "binary float",
        }
    }

    /// Spells each of `values` into `arena`.
    pub fn write(&self, values: Vec<i64>, arena: &mut Arena) -> Decoded<Vec<Span>> {
        with_spelling!(self, spelling => write_all(spelling, values, arena))
    }

    fn accepts(&self, text: &[u8]) -> bool {
        with_spelling!(self, spelling => read_span(spelling, text, Span::new(0, text.len())).is_some())
    }

    pub fn put(&self, head: &mut Vec<u8>) {
        match self {
            Self::Decimal(decimal) => {
                head.push(Tag::Decimal as u8);
                decimal.put(head);
            }
            Self::Time(time) => {
                head.push(Tag::Time as u8);
                time.put(head);
            }
            Self::Hex(hex) => {
                head.push(Tag::Hex as u8);
                hex.put(head);
            }
            Self::Address => head.push(Tag::Address as u8),
            Self::Float(float) => {
                head.push(Tag::Float as u8);
                float.put(head);
            }
        }
    }

    pub fn take(head: &mut Reader) -> Result<Self, Unreadable> {
        Ok(match Tag::take(head)? {
            Tag::Decimal => Self::Decimal(Decimal::take(head)?),
            Tag::Time => Self::Time(Box::new(Time::take(head)?)),
            Tag::Hex => Self::Hex(Hex::take(head)?),
            Tag::Address => Self::Address,
            Tag::Float => Self::Float(Float::take(head)?),
        })
    }
}

/// A format, and the bytes that stand around each number, such as quotes or a time zone.
pub(super) struct Pattern<'a> {
    prefix: &'a [u8],
    pub format: Format,
    suffix: &'a [u8],
    /// The share of the sample that it reads, not counting values without a digit, such as nulls.
    pub coverage: f32,
}

/// What a [`Pattern`] made of a column.
pub(super) struct Numbers {
    pub values: Vec<i64>,
    /// The positions of the values that it could not read.
    pub exceptions: Vec<u32>,
}

/// The most frequent of `items`, of which there is at least one.
fn commonest<'a>(items: impl Iterator<Item = &'a [u8]>) -> &'a [u8] {
    let mut items: Vec<&[u8]> = items.collect();
    items.sort_unstable();
    items.chunk_by(|left, right| left == right).max_by_key(|run| run.len()).map_or(&[], |run| run[0])
}

impl<'a> Pattern<'a> {
    /// The pattern that reads most of a sample of the values at `spans`.
    pub fn find(bytes: &'a [u8], spans: &[Span]) -> Option<Self> {
        let mut samples = sample(bytes, spans, SAMPLES);
        let sampled = samples.len();
        samples.retain(|sample| sample.len() > 8 || sample.iter().any(u8::is_ascii_digit));
        if samples.is_empty() || samples.len() * 16 < sampled || samples[samples.len() / 2].len() > 2 * MAX_LENGTH {
            return None;
        }
        let lead = |sample: &&'a [u8]| -> &'a [u8] {
            let quotes = sample.iter().take_while(|byte| b"'\"($#+ ".contains(byte)).count();
            let radix =
                [&b"0x"[..], b"\\\\x", b"\\x", b"X'"].into_iter().find(|radix| sample[quotes..].starts_with(radix));
            &sample[..quotes + radix.map_or(0, <[u8]>::len)]
        };
        let prefix = commonest(samples.iter().map(lead));
        let rests: Vec<&[u8]> = samples.iter().filter_map(|sample| sample.strip_prefix(prefix)).collect();

        type Family = (fn(&[u8]) -> usize, fn(&[&[u8]]) -> Vec<Format>);
        let families: [Family; 5] = [
            (Float::extent, |cores| Float::fitted(cores).map(Format::Float).into_iter().collect()),
            (Decimal::extent, |cores| Decimal::fitted(cores).map(Format::Decimal).into_iter().collect()),
            (Time::extent, |cores| Time::fitted(cores).into_iter().map(|time| Format::Time(Box::new(time))).collect()),
            (Address::extent, |_| vec![Format::Address]),
            (Hex::extent, |cores| Hex::fitted(cores).map(Format::Hex).into_iter().collect()),
        ];
        let mut best: Option<Self> = None;
        for (extent, fitted) in families {
            if best.as_ref().is_some_and(|best| best.coverage > 0.9) {
                break;
            }
            let cuts = rests.iter().map(|rest| rest.split_at(extent(rest))).filter(|(core, _)| !core.is_empty());
            let cuts: Vec<(&[u8], &[u8])> = cuts.collect();
            let suffix = commonest(cuts.iter().map(|&(_, suffix)| suffix));
            let cores: Vec<&[u8]> = cuts.iter().filter(|&&(_, own)| own == suffix).map(|&(core, _)| core).collect();
            if cores.len() * 4 < samples.len() {
                continue;
            }
            for format in fitted(&cores) {
                let coverage = cores.iter().filter(|core| format.accepts(core)).count() as f32 / samples.len() as f32;
                if best.as_ref().is_none_or(|best| coverage > best.coverage + 0.05) {
                    best = Some(Self { prefix, format, suffix, coverage });
                }
            }
        }
        best
    }

    /// The number's own part of a value that this pattern read, and what stands before and after it.
    pub fn cut(&self, span: Span) -> [Span; 3] {
        let core = span.trimmed(self.prefix.len(), self.suffix.len());
        [Span::new(span.start(), core.start()), core, Span::new(core.end(), span.end())]
    }

    pub fn has_affixes(&self) -> bool {
        self.prefix.len() + self.suffix.len() > 0
    }

    pub fn read(&self, bytes: &[u8], spans: &[Span]) -> Numbers {
        with_spelling!(&self.format, spelling => self.read_with(spelling, bytes, spans))
    }

    fn read_with(&self, spelling: &impl Spelling, bytes: &[u8], spans: &[Span]) -> Numbers {
        let whole = |affix: &[u8]| first_word(affix, Span::new(0, affix.len()));
        let words = (whole(self.prefix), whole(self.suffix));
        let is_long = self.prefix.len().max(self.suffix.len()) > 8;
        let core_of = |span: Span| {
            let [before, core, after] =
                (span.len() >= self.prefix.len() + self.suffix.len()).then(|| self.cut(span))?;
            let is_alike = (first_word(bytes, before), first_word(bytes, after)) == words;
            (is_alike && (!is_long || (&bytes[before.range()], &bytes[after.range()]) == (self.prefix, self.suffix)))
                .then_some(core)
        };
        if self.has_affixes() {
            read_all(bytes, spans, |span| read_span(spelling, bytes, core_of(span)?))
        } else {
            read_all(bytes, spans, |span| read_span(spelling, bytes, span))
        }
    }
}

#[inline(never)]
fn read_all(bytes: &[u8], spans: &[Span], read: impl Fn(Span) -> Option<i64>) -> Numbers {
    let mut numbers = Numbers { values: Vec::with_capacity(spans.len()), exceptions: Vec::new() };
    for run in warmed(bytes, spans) {
        let (mut values, mut count) = ([0; RUN], 0);
        for &span in run {
            match read(span) {
                Some(value) => (values[count % RUN], count) = (value, count + 1),
                None => numbers.exceptions.push((numbers.values.len() + numbers.exceptions.len() + count) as u32),
            }
        }
        numbers.values.extend_from_slice(&values[..count]);
    }
    numbers
}

#[cfg(test)]
mod tests;
