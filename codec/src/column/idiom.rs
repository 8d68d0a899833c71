//! Idioms (Fraser): text that is a template with slots, such as a log message, an address or an array.
//!
//! Whatever holds a digit is a slot. So is a word in which many templates differ while they agree on all else.

use std::collections::HashMap;
use std::ops::Range;

use super::interner::KeyInterner;
use super::merge;
use super::number::Address;
use super::productions::{Action, Parts};
use super::span::{Span, total_length};
use crate::entropy::bits::word_at;
use crate::estimate::spread_position;

/// Stands for a slot in a template's text, where no other digit is left.
const SLOT: u8 = b'0';
/// In so many templates that differ in one word, that word is a slot.
const MIN_VARIANTS: u32 = 5;
/// Values of rarer templates stay whole.
const MIN_USES: usize = 3;
/// The idiom must rest on templates used this often, since each slot has a cost of its own.
const MIN_PAYING_USES: usize = 12;
const MAX_SLOTS: usize = 1 << 12;
const SAMPLES: usize = 96;

/// How much goes into one slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Grain {
    /// A run of digits.
    Digits,
    /// A word with a digit, and what dots, colons or dashes join to it: `10.0.0.1`, `-1.5`, `user7`.
    Words,
    /// All between two spaces, if it has a digit.
    Tokens,
}

#[inline]
fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

impl Grain {
    /// The grain for what a slot of this one holds.
    pub fn finer(self) -> Option<Self> {
        match self {
            Self::Tokens => Some(Self::Words),
            Self::Words => Some(Self::Digits),
            Self::Digits => None,
        }
    }

    fn is_in_word(self, byte: u8) -> bool {
        if self == Self::Tokens { byte > b' ' } else { is_in_word(byte) }
    }
}

#[inline]
fn next_digit(value: &[u8], mut at: usize) -> Option<usize> {
    const ONES: u64 = u64::MAX / 255;
    while at < value.len() {
        // A byte is a digit if it is below 10 once the digits' common bits are cleared.
        let cleared = word_at(value, at) ^ (ONES * u64::from(b'0'));
        let digits = !(((cleared & (ONES * 0x7f)) + ONES * (0x80 - 10)) | cleared) & (ONES * 0x80);
        if digits != 0 {
            return Some(at + digits.trailing_zeros() as usize / 8);
        }
        at += 8;
    }
    None
}

#[inline]
fn next_slot(value: &[u8], from: usize, grain: Grain) -> Option<Range<usize>> {
    let digit = next_digit(value, from)?;
    let run_end = |start: usize, belongs: fn(u8) -> bool| {
        start + value[start..].iter().take_while(|&&byte| belongs(byte)).count()
    };
    if grain == Grain::Digits {
        return Some(digit..run_end(digit, |byte| byte.is_ascii_digit()));
    }
    let mut start = digit - value[from..digit].iter().rev().take_while(|&&byte| grain.is_in_word(byte)).count();
    if grain == Grain::Tokens {
        return Some(start..run_end(digit, |byte| Grain::Tokens.is_in_word(byte)));
    }
    if start == digit && start > from && value[start - 1] == b'-' && (start == 1 || !is_in_word(value[start - 2])) {
        start -= 1;
    }
    let mut end = run_end(digit, is_in_word);
    while let Some(b'.' | b':' | b'-') = value.get(end) {
        let word = &value[end + 1..run_end(end + 1, is_in_word)];
        if !(word.iter().any(u8::is_ascii_digit) || (word.len() >= 4 && word.iter().all(u8::is_ascii_hexdigit))) {
            break;
        }
        end += 1 + word.len();
    }
    Some(start..end)
}

/// The words of a template, its slots among them.
fn words(template: &[u8], grain: Grain) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    let runs = template.chunk_by(move |&left, &right| grain.is_in_word(left) == grain.is_in_word(right));
    runs.filter_map(move |run| {
        at += run.len();
        grain.is_in_word(run[0]).then(|| at - run.len()..at)
    })
}

/// One slot of a template, and the literal before it.
#[derive(Clone, Copy)]
struct Piece {
    literal_length: usize,
    /// Where the slot is a word without digits, which the scan did not cut out.
    word_length: Option<usize>,
}

/// A column's values, sorted into templates.
struct Templates {
    /// For each value, its template as it was scanned.
    scanned: Vec<u32>,
    /// What the scan cut out of all values.
    cuts: Vec<Span>,
    /// For each scanned template, its pieces and the template that it was merged into.
    layouts: Vec<(Vec<Piece>, usize)>,
    /// For each merged template, how many values have it.
    uses: Vec<usize>,
}

/// For each word of `template`, a hash of the template with that word left open.
fn hashes_without_a_word(template: &[u8], grain: Grain) -> Vec<(Range<usize>, u64)> {
    let hash = |place: usize, text: &[u8]| {
        text.iter().fold(place as u64 + 1, |hash, &byte| {
            (hash.rotate_left(7) ^ u64::from(byte)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        })
    };
    let (mut whole, mut end) = (0_u64, 0);
    let mut hashes: Vec<(Range<usize>, u64)> = Vec::new();
    for (place, word) in words(template, grain).enumerate() {
        let own = hash(2 * place, &template[word.clone()]);
        whole = whole.wrapping_add(own).wrapping_add(hash(2 * place + 1, &template[end..word.start]));
        end = word.end;
        hashes.push((word, own.wrapping_add(place as u64)));
    }
    whole = whole.wrapping_add(hash(0, &template[end..]));
    hashes.iter_mut().for_each(|(_, hash)| *hash = whole.wrapping_sub(*hash));
    // What is left of a shorter template is no template.
    if hashes.len() < 3 { Vec::new() } else { hashes }
}

impl Templates {
    fn new(bytes: &[u8], spans: &[Span], grain: Grain, merges_words: bool) -> Self {
        let (mut texts, mut cuts) = (KeyInterner::default(), Vec::new());
        let scan = |span: &Span| {
            let (value, mut at) = (&bytes[span.range()], 0);
            let (template, _) = texts.intern(|text| {
                while let Some(slot) = next_slot(value, at, grain) {
                    text.extend_from_slice(&value[at..slot.start]);
                    text.push(SLOT);
                    cuts.push(Span::new(span.start() + slot.start, span.start() + slot.end));
                    at = slot.end;
                }
                text.extend_from_slice(&value[at..]);
            });
            template as u32
        };
        let scanned: Vec<u32> = spans.iter().map(scan).collect();

        let merges_words = merges_words && grain != Grain::Digits;
        let hashes: Vec<_> = texts
            .keys()
            .map(|text| if merges_words { hashes_without_a_word(text, grain) } else { Vec::new() })
            .collect();
        let mut variants: HashMap<u64, u32> = HashMap::new();
        hashes.iter().flatten().for_each(|&(_, hash)| *variants.entry(hash).or_default() += 1);
        let mut merged = KeyInterner::default();
        let layout = |(text, hashes): (&[u8], &Vec<(Range<usize>, u64)>)| {
            let open_words = hashes
                .iter()
                .filter(|(word, hash)| variants[hash] >= MIN_VARIANTS && !text[word.clone()].contains(&SLOT));
            let mut slots: Vec<(Range<usize>, bool)> = open_words.map(|(word, _)| (word.clone(), true)).collect();
            slots.extend(memchr::memchr_iter(SLOT, text).map(|at| (at..at + 1, false)));
            slots.sort_by_key(|(slot, _)| slot.start);
            let (mut pieces, mut at) = (Vec::new(), 0);
            let (template, _) = merged.intern(|key| {
                for (slot, is_word) in slots {
                    pieces.push(Piece { literal_length: slot.start - at, word_length: is_word.then_some(slot.len()) });
                    key.extend_from_slice(&text[at..slot.start]);
                    key.push(SLOT);
                    at = slot.end;
                }
                key.extend_from_slice(&text[at..]);
            });
            (pieces, template)
        };
        let layouts: Vec<(Vec<Piece>, usize)> = texts.keys().zip(&hashes).map(layout).collect();
        let mut uses = vec![0; merged.keys().len()];
        scanned.iter().for_each(|&template| uses[layouts[template as usize].1] += 1);
        Self { scanned, cuts, layouts, uses }
    }

    /// Calls `visit` with each value, its merged template, and its slots.
    fn for_each(&self, spans: &[Span], mut visit: impl FnMut(Span, usize, &[Span])) {
        let (mut cuts, mut slots) = (self.cuts.iter(), Vec::new());
        for (&span, &scanned) in spans.iter().zip(&self.scanned) {
            let ((pieces, template), mut at) = (&self.layouts[scanned as usize], span.start());
            slots.clear();
            slots.extend(pieces.iter().map(|piece| {
                let start = at + piece.literal_length;
                let slot = piece
                    .word_length
                    .map_or_else(|| cuts.next().copied(), |length| Some(Span::new(start, start + length)));
                at = slot.unwrap_or_default().end();
                slot.unwrap_or_default()
            }));
            visit(span, *template, &slots);
        }
    }

    /// Whether enough values fall into slots under a template with at least `min_uses`: most of the bytes, or most of
    /// the values, since a few long ones may hold the bytes.
    fn cover(&self, spans: &[Span], min_uses: usize) -> bool {
        let (mut values, mut bytes) = (0, 0);
        self.for_each(spans, |span, template, slots| {
            let is_split = (1..=MAX_SLOTS).contains(&slots.len()) && slots[0] != span;
            if is_split && self.uses[template] >= min_uses {
                (values, bytes) = (values + 1, bytes + span.len());
            }
        });
        let all_bytes = total_length(spans);
        2 * bytes > all_bytes || (2 * values > spans.len() && 4 * bytes > all_bytes)
    }
}

/// Gives the slots of different templates one column where they seem to mean the same.
#[derive(Default)]
struct SlotNames(KeyInterner);

impl SlotNames {
    /// A slot is known by the word before it, or else by the slot before it. Addresses are alike wherever they stand.
    fn column(&mut self, literal: &[u8], value: &[u8], taken: &[u32]) -> u32 {
        let name = |key: &mut Vec<u8>| match literal.iter().rposition(u8::is_ascii_alphabetic) {
            _ if Address::extent(value) == value.len() => {}
            Some(last) => {
                let start = literal[..last].iter().rposition(|&byte| !is_in_word(byte)).map_or(0, |before| before + 1);
                key.push(1);
                key.extend_from_slice(&literal[start..]);
            }
            None => {
                key.push(2);
                key.extend(taken.last().unwrap_or(&u32::MAX).to_le_bytes());
                key.extend_from_slice(literal);
            }
        };
        let mut column = self.0.intern(name).0 as u32;
        // A production names a column once, so a repeat is known by the slot before it.
        while taken.contains(&column) {
            let before = taken.last().copied().unwrap_or_default();
            column =
                self.0.intern(|key| key.extend([[3; 4], before.to_le_bytes(), column.to_le_bytes()].as_flattened())).0
                    as u32;
        }
        column
    }
}

/// The grain, at most `coarsest`, at which a sample of `spans` has few templates. The values should be distinct.
pub(super) fn likely_grain(bytes: &[u8], spans: &[Span], coarsest: Grain) -> Option<Grain> {
    let count = SAMPLES.min(spans.len());
    let sample: Vec<Span> = (0..count).map(|index| spans[spread_position(index, count, spans.len())]).collect();
    let with_digits = sample.iter().filter(|span| next_digit(&bytes[span.range()], 0).is_some()).count();
    if count < MIN_PAYING_USES || 2 * with_digits <= count {
        return None;
    }
    let template_count = |grain: Grain| {
        let templates = (grain <= coarsest).then(|| Templates::new(bytes, &sample, grain, false))?;
        templates.cover(&sample, 3).then_some(templates.uses.len())
    };
    // Finer slots are easier to model, so whole tokens must make for far fewer templates.
    match template_count(Grain::Words) {
        Some(by_words) if 4 * by_words <= count => Some(Grain::Words),
        by_words
            if template_count(Grain::Tokens).is_some_and(|by_tokens| 3 * by_tokens <= by_words.unwrap_or(count)) =>
        {
            Some(Grain::Tokens)
        }
        Some(_) => Some(Grain::Words),
        None => template_count(Grain::Digits).map(|_| Grain::Digits),
    }
}

/// The column as templates and slots, if that covers most of it. The last slot holds the values that stay whole.
pub(super) fn split(bytes: &[u8], spans: &[Span], grain: Grain) -> Option<Parts> {
    let templates = Templates::new(bytes, spans, grain, true);
    if !templates.cover(spans, MIN_PAYING_USES) {
        return None;
    }
    let (mut parts, mut names, mut whole) = (Parts::default(), SlotNames::default(), Vec::new());
    let mut productions: Vec<Option<usize>> = vec![None; templates.uses.len() + 1];
    templates.for_each(spans, |span, template, slots| {
        let stays_whole = templates.uses[template] < MIN_USES || slots.len() > MAX_SLOTS;
        let production =
            *productions[if stays_whole { templates.uses.len() } else { template }].get_or_insert_with(|| {
                let (mut steps, mut columns, mut at) = (Vec::new(), Vec::new(), span.start());
                for slot in slots.iter().filter(|_| !stays_whole) {
                    let literal = Span::new(std::mem::replace(&mut at, slot.end()), slot.start());
                    columns.push(names.column(&bytes[literal.range()], &bytes[slot.range()], &columns));
                    steps.push((literal, Action::Slot(columns[columns.len() - 1])));
                }
                steps.push((if stays_whole { Span::default() } else { Span::new(at, span.end()) }, Action::End));
                parts.slots.resize(names.0.keys().len(), Vec::new());
                parts.productions.push(steps);
                parts.productions.len() - 1
            });
        parts.choices.push(production as i64);
        if stays_whole {
            return whole.push(span);
        }
        for (&(_, action), &slot) in parts.productions[production].iter().zip(slots) {
            if let Action::Slot(column) = action {
                parts.slots[column as usize].push(slot);
            }
        }
    });
    if let Some(production) = productions[templates.uses.len()] {
        parts.productions[production].insert(0, (Span::default(), Action::Slot(parts.slots.len() as u32)));
    }
    let slot_count = parts.slots.len();
    parts.slots.push(whole);
    merge::by_common_values(bytes, &mut parts, slot_count);
    Some(parts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::column::span::spans_of;

    fn slots_of(value: &str, grain: Grain) -> Vec<&str> {
        let first = next_slot(value.as_bytes(), 0, grain);
        std::iter::successors(first, |slot| next_slot(value.as_bytes(), slot.end, grain))
            .map(|slot| &value[slot])
            .collect()
    }

    #[test]
    fn words_with_digits_are_slots() {
        let value = "user7 from 10.0.0.1: -1.5, a-2 (550e8400-beef) 9.jpg é";
        assert_eq!(slots_of(value, Grain::Words), ["user7", "10.0.0.1", "-1.5", "2", "550e8400-beef", "9"]);
        assert_eq!(slots_of("get lib-x:i386 (1.0+b2)", Grain::Tokens), ["lib-x:i386", "(1.0+b2)"]);
        assert_eq!(slots_of("N52MQ-7", Grain::Digits), ["52", "7"]);
    }

    #[test]
    fn a_word_that_varies_is_a_slot_and_addresses_share_a_column() {
        let names = ["ann", "bob", "cy", "dee", "eve", "flo"];
        let line = |row: usize| match row % 2 {
            0 => format!("login of {} from 10.0.0.{row}", names[row / 2 % 6]),
            _ => format!("10.0.0.{row} left"),
        };
        let (bytes, spans) = spans_of(&(0..60).map(line).collect::<Vec<_>>());
        let parts = split(&bytes, &spans, Grain::Words).unwrap();
        assert_eq!(parts.productions.len(), 2);
        assert_eq!(parts.slots.iter().map(Vec::len).collect::<Vec<_>>(), [30, 60, 0]);
    }
}
