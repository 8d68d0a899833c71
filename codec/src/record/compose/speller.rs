//! Chooses the pieces that spell a new text.

use crate::record::code::range::{Choices, Share};
use crate::record::state::dictionary::{Dictionary, EntryId, RING_SIZE, boxed};
use crate::record::state::digits::common_prefix;
use crate::record::state::spelling::{ALPHABETS, Bank, Literals, MIN_MATCH, Number, Sources, group_size, piece};

const BUCKET_BITS: u32 = 13;
/// How many values of the stack are tried for a common prefix.
const PREFIX_SOURCES: u64 = 48;
/// Shorter stretches of letters and digits are words, not ids.
const MIN_RANDOM_RUN: usize = 8;
/// A word of this many letters costs little more as a run than as literals, and decodes several times faster.
const MIN_WORD: usize = 3;
const MAX_RUN: usize = 256;

/// Each byte's place in each alphabet.
static PLACES: [[u8; 256]; ALPHABETS.len()] = {
    let mut places = [[OUTSIDE; 256]; ALPHABETS.len()];
    let mut alphabet = 0;
    while alphabet < ALPHABETS.len() {
        let mut place = 0;
        while place < ALPHABETS[alphabet].len() {
            places[alphabet][ALPHABETS[alphabet][place] as usize] = place as u8;
            place += 1;
        }
        alphabet += 1;
    }
    places
};
// Places in `ALPHABETS`.
const DIGITS: usize = 0;
const HEX: [usize; 2] = [1, 2];
const ALPHANUMERIC: usize = 3;
const LOWER_CASE: usize = 4;
const OUTSIDE: u8 = u8::MAX;

#[derive(Clone)]
pub(in crate::record) struct Speller {
    /// Where in the ring the last four texts with each hash of four bytes lie.
    places: Box<[[u32; 4]; 1 << BUCKET_BITS]>,
}

#[inline]
fn bucket(bytes: &[u8; MIN_MATCH]) -> usize {
    (u32::from_le_bytes(*bytes).wrapping_mul(0x9e37_79b1) >> (32 - BUCKET_BITS)) as usize
}

/// Writes pieces, each in the context of the one before.
struct Pieces<'a> {
    bank: &'a mut Bank,
    choices: &'a mut Choices,
    kind: usize,
}

impl Pieces<'_> {
    fn start(&mut self, kind: usize) {
        self.bank.pieces[self.kind].encode(kind, self.choices);
        self.kind = kind;
    }

    fn number(&mut self, number: Number, value: usize) {
        self.bank.number(number).encode(value as u64, self.choices);
    }

    fn run(&mut self, alphabet: usize, run: &[u8]) {
        self.start(piece::RUN + alphabet);
        self.number(if alphabet == DIGITS { Number::DigitCount } else { Number::RunLength }, run.len() - 1);
        let radix = ALPHABETS[alphabet].len() as u32;
        for group in run.chunks(group_size(radix as usize)) {
            let place = |byte: u8| u32::from(PLACES[alphabet][usize::from(byte)]);
            let packed = group.iter().rev().fold(0, |packed, &byte| packed * radix + place(byte));
            self.choices.push(Share::uniform(packed, radix.pow(group.len() as u32)));
        }
    }

    fn byte(&mut self, literals: &mut Literals, before: u8, byte: u8) {
        let high = usize::from(byte >> 4);
        if (2..8).contains(&high) {
            self.start(high);
        } else {
            self.start(piece::BYTE);
            literals.high.encode(high, self.choices);
        }
        literals.low(before, high).encode(usize::from(byte & 15), self.choices);
    }
}

impl Speller {
    pub fn new() -> Self {
        Self { places: boxed([0; 4]) }
    }

    /// Lets later texts copy from an entry.
    pub fn learn(&mut self, dictionary: &Dictionary, id: EntryId) {
        for (offset, bytes) in (dictionary.entry(id).offset..).zip(dictionary.text(id).array_windows()) {
            let ways = &mut self.places[bucket(bytes)];
            *ways = [offset, ways[0], ways[1], ways[2]];
        }
    }

    /// Spells `text`, and tells whether it holds words, so that others might copy from it.
    pub fn spell(
        &self,
        text: &[u8],
        (bank, literals): (&mut Bank, &mut Literals),
        sources: Sources,
        choices: &mut Choices,
    ) -> bool {
        let mut pieces = Pieces { bank, choices, kind: piece::END };
        let mut done = 0;
        if let Some((source, length)) = best_prefix(text, sources) {
            pieces.start(piece::PREFIX);
            pieces.number(Number::PrefixSource, source as usize);
            pieces.number(Number::PrefixLength, length - 1);
            done = length;
        }
        let guess = sources.dictionary.text(sources.guess);
        let suffix = text[done..].iter().rev().zip(guess.iter().rev()).take_while(|(a, b)| a == b).count();
        let mut has_words = false;
        while done < text.len() {
            let rest = &text[done..];
            if rest.len() <= suffix && (rest.len() > 1 || !rest[0].is_ascii_alphanumeric()) {
                pieces.start(piece::SUFFIX);
                pieces.number(Number::SuffixLength, rest.len() - 1);
                return has_words;
            }
            let before = done.checked_sub(1).map_or(0, |before| text[before]);
            let run = run_at(rest);
            let (offset, length) = self.longest_match(rest, sources.dictionary);
            let pays = length
                >= least_match(
                    &rest[..length],
                    run.filter(|&(alphabet, _)| alphabet != LOWER_CASE).map_or(0, |(_, length)| length),
                );
            if pays && self.longest_match(&rest[1..], sources.dictionary).1 <= length + 1 {
                pieces.start(piece::MATCH);
                pieces.number(Number::MatchAge, sources.dictionary.age(offset));
                pieces.number(Number::MatchLength, length - MIN_MATCH);
                done += length;
                has_words = true;
            } else if let Some((alphabet, length)) = run {
                pieces.run(alphabet, &rest[..length]);
                has_words |= alphabet == LOWER_CASE;
                done += length;
            } else {
                pieces.byte(literals, before, rest[0]);
                done += 1;
                has_words |= !rest[0].is_ascii_punctuation();
            }
        }
        pieces.start(piece::END);
        has_words
    }

    /// The offset in the ring and the length of the longest known text with which `text` starts.
    fn longest_match(&self, text: &[u8], dictionary: &Dictionary) -> (usize, usize) {
        let Some(bytes) = text.first_chunk() else { return (0, 0) };
        let found = self.places[bucket(bytes)].map(|offset| offset as usize);
        let measured = found.map(|offset| (offset, common_prefix(text, &dictionary.ring[offset..RING_SIZE])));
        measured.into_iter().rev().max_by_key(|&(_, length)| length).unwrap_or_default()
    }
}

/// The least length at which a match is cheaper than spelling what it covers, given the length of a run there.
fn least_match(matched: &[u8], run: usize) -> usize {
    match matched.iter().filter(|byte| byte.is_ascii_digit()).count() {
        _ if run > matched.len() => 12,
        digits if digits * 2 > matched.len() => 8,
        _ => MIN_MATCH + 1,
    }
}

/// The source and the length of the prefix that saves most.
fn best_prefix(text: &[u8], sources: Sources) -> Option<(u64, usize)> {
    let mut best = None;
    let mut best_saving = 0;
    // A random id shares no more with one value than with another.
    let is_random = run_at(text.get(2..).unwrap_or_default())
        .is_some_and(|(alphabet, run)| alphabet != LOWER_CASE && run + 4 >= text.len());
    for source in 0..if is_random { 1 } else { PREFIX_SOURCES } {
        let Some(known) = sources.id(source).map(|id| sources.dictionary.text(id)) else { break };
        let mut length = common_prefix(text, known);
        // Digits that agree by chance are cheaper as part of their run.
        let digits = text[..length].iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
        if digits < 3 && text.get(length).is_some_and(u8::is_ascii_digit) {
            length -= digits;
        }
        let saving = (4 * length).saturating_sub(if source == 0 { 3 } else { 9 + source.ilog2() as usize });
        if saving > best_saving {
            (best, best_saving) = (Some((source, length)), saving);
        }
    }
    best
}

/// The alphabet and the length of the run that starts `text`, unless literals would do much better.
fn run_at(text: &[u8]) -> Option<(usize, usize)> {
    // Bounds the look ahead, which would otherwise be made afresh at each byte of a long word.
    let text = &text[..text.len().min(MAX_RUN)];
    let length_in =
        |alphabet: usize| text.iter().take_while(|&&byte| PLACES[alphabet][usize::from(byte)] != OUTSIDE).count();
    let (digits, word) = (length_in(DIGITS), &text[..length_in(ALPHANUMERIC)]);
    if word.len() >= MIN_RANDOM_RUN && word.len() > digits {
        for alphabet in HEX {
            let length = length_in(alphabet);
            if length >= MIN_RANDOM_RUN && length > digits + 1 {
                return Some((alphabet, length));
            }
        }
        let changes = word.array_windows().filter(|&&[a, b]| a >> 5 != b >> 5).count();
        if changes * 4 >= word.len() && word.iter().filter(|byte| byte.is_ascii_uppercase()).count() * 6 >= word.len() {
            return Some((ALPHANUMERIC, word.len()));
        }
    }
    if digits > 0 {
        Some((DIGITS, digits))
    } else {
        Some((LOWER_CASE, length_in(LOWER_CASE))).filter(|&(_, letters)| letters >= MIN_WORD)
    }
}
