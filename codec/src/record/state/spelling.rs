//! The code for a text that the dictionary lacks.
//!
//! Each column learns an automaton whose states are the kinds of piece: literal bytes, copies of known text, and runs
//! of one alphabet. Runs are packed in mixed radix, like SQUOZE's base 50, since ids and hashes have no more to learn.

use super::column::{ColumnId, Stack};
use super::dictionary::{Dictionary, EntryId, RING_SIZE};
use super::output::Output;
use crate::numbered::witness;
use crate::record::code::odds::{Magnitude, Symbols};
use crate::record::code::range::RangeDecoder;
use crate::wire::{Corrupt, Decoded, ensure};

/// The kinds of piece.
pub(in crate::record) mod piece {
    pub const END: usize = 0;
    /// Any byte, as two halves. Pieces 2 to 7 are the high half of a printable byte.
    pub const BYTE: usize = 1;
    /// The first bytes of the guess, or of a value on the column's stack.
    pub const PREFIX: usize = 8;
    /// The last bytes of the guess, and then the end.
    pub const SUFFIX: usize = 9;
    /// Bytes from anywhere in the ring.
    pub const MATCH: usize = 10;
    /// `RUN + n` is a run of alphabet `n`.
    pub const RUN: usize = 11;
}

pub(in crate::record) const MIN_MATCH: usize = 4;

pub(in crate::record) const DIGITS: &[u8; 10] = b"0123456789";
pub(in crate::record) const LOWER_HEX: &[u8; 16] = b"0123456789abcdef";
pub(in crate::record) const UPPER_HEX: &[u8; 16] = b"0123456789ABCDEF";
pub(in crate::record) const ALPHANUMERIC: &[u8; 62] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
pub(in crate::record) const LOWER_CASE: &[u8; 26] = b"abcdefghijklmnopqrstuvwxyz";
pub(in crate::record) const ALPHABETS: [&[u8]; 5] = [DIGITS, LOWER_HEX, UPPER_HEX, ALPHANUMERIC, LOWER_CASE];

/// How many characters of an alphabet fit in one uniform step.
pub(in crate::record) const fn group_size(radix: usize) -> usize {
    (1usize << crate::record::code::range::MAX_UNIFORM_BITS).ilog(radix) as usize
}

/// The numbers that pieces carry.
#[derive(Clone, Copy)]
pub(in crate::record) enum Number {
    PrefixSource,
    PrefixLength,
    SuffixLength,
    MatchAge,
    MatchLength,
    DigitCount,
    RunLength,
}

/// The odds of the columns whose ids have the same low bits.
#[derive(Clone, Copy)]
pub(in crate::record) struct Bank {
    /// By the piece before, or `END` at the start.
    pub pieces: [Symbols; 16],
    pub numbers: [Symbols; 7],
    pub large: Symbols,
}

impl Bank {
    #[inline(always)]
    pub fn number(&mut self, number: Number) -> Magnitude<'_> {
        Magnitude { small: &mut self.numbers[number as usize], large: &mut self.large }
    }
}

pub(in crate::record) const BANKS: usize = 16;

#[derive(Clone, Copy)]
pub(in crate::record) struct SpellingOdds {
    pub banks: [Bank; BANKS],
    pub literals: Literals,
}

#[derive(Clone, Copy)]
pub(in crate::record) struct Literals {
    /// The high half of a `BYTE`.
    pub high: Symbols,
    /// The low half of a byte, by its high half and the class of the byte before.
    pub low: [[Symbols; 16]; 32],
}

impl Literals {
    #[inline(always)]
    pub fn low(&mut self, before: u8, high: usize) -> &mut Symbols {
        let class = match before {
            b'a'..=b'z' | b'A'..=b'Z' => before & 31,
            b'0'..=b'9' => 27,
            b' ' => 28,
            b'.' => 29,
            b'/' => 30,
            0x80.. => 31,
            _ => 0,
        };
        &mut self.low[usize::from(class)][high % 16]
    }
}

impl SpellingOdds {
    pub const NEW: Self = {
        let new = Symbols::NEW;
        let bank = Bank { pieces: [new; 16], numbers: [new; 7], large: new };
        Self { banks: [bank; BANKS], literals: Literals { high: new, low: [[new; 16]; 32] } }
    };

    #[inline(always)]
    pub fn of(&mut self, column: ColumnId) -> (&mut Bank, &mut Literals) {
        (&mut self.banks[usize::from(column) % BANKS], &mut self.literals)
    }
}

/// The known texts that a spelling may copy from.
#[derive(Clone, Copy)]
pub(in crate::record) struct Sources<'a> {
    pub dictionary: &'a Dictionary,
    pub stack: &'a Stack,
    pub guess: EntryId,
}

impl Sources<'_> {
    /// Source 0 is the guess, and the stack follows.
    #[inline]
    pub fn id(self, source: u64) -> Option<EntryId> {
        if source == 0 { Some(self.guess) } else { self.stack.at(source - 1) }
    }
}

const BAD_COPY: &str = "a spelling copies text that does not exist";

/// Appends a spelled text to `out`.
#[inline(always)]
pub(in crate::record) fn decode(
    (bank, literals): (&mut Bank, &mut Literals),
    sources: Sources,
    code: &mut RangeDecoder,
    out: &mut Output,
) -> Decoded<()> {
    let (start, ring) = (out.length, &*sources.dictionary.ring);
    let mut kind = piece::END;
    loop {
        // Every piece but the last appends something, so checking the length bounds the loop.
        out.since(start)?;
        kind = bank.pieces[kind].decode(code);
        witness!("spelling piece", kind, 0..piece::RUN + ALPHABETS.len());
        match kind {
            piece::END => break,
            piece::BYTE..piece::PREFIX => {
                let high = if kind == piece::BYTE { literals.high.decode(code) } else { kind };
                let before = out.since(start)?.last().copied().unwrap_or(0);
                out.grow(1)?[0] = (high << 4 | literals.low(before, high).decode(code)) as u8;
            }
            piece::PREFIX => {
                let source = sources.id(bank.number(Number::PrefixSource).decode(code)).ok_or(Corrupt(BAD_COPY))?;
                let (entry, count) =
                    (sources.dictionary.entry(source), length(bank.number(Number::PrefixLength), 1, code));
                ensure(count <= entry.length(), BAD_COPY)?;
                out.copy(ring, entry.start(), count)?;
            }
            piece::SUFFIX => {
                let (entry, count) =
                    (sources.dictionary.entry(sources.guess), length(bank.number(Number::SuffixLength), 1, code));
                ensure(count <= entry.length(), BAD_COPY)?;
                out.copy(ring, entry.start() + entry.length() - count, count)?;
                break;
            }
            piece::MATCH => {
                let age = length(bank.number(Number::MatchAge), 0, code);
                let count = length(bank.number(Number::MatchLength), MIN_MATCH, code);
                let offset = sources.dictionary.head.wrapping_sub(age) % RING_SIZE;
                ensure(offset + count <= RING_SIZE, BAD_COPY)?;
                out.copy(ring, offset, count)?;
            }
            _ => {
                let number = if kind == piece::RUN { Number::DigitCount } else { Number::RunLength };
                let run = out.grow(length(bank.number(number), 1, code))?;
                match kind - piece::RUN {
                    0 => unpack(DIGITS, code, run),
                    1 => unpack(LOWER_HEX, code, run),
                    2 => unpack(UPPER_HEX, code, run),
                    3 => unpack(ALPHANUMERIC, code, run),
                    _ => unpack(LOWER_CASE, code, run),
                }
            }
        }
    }

    Ok(())
}

/// Reads a length. One that is absurd stays absurd, and cannot overflow a sum.
#[inline(always)]
fn length(odds: Magnitude, least: usize, code: &mut RangeDecoder) -> usize {
    odds.decode(code).min(1 << 24) as usize + least
}

#[inline(always)]
fn unpack<const RADIX: usize>(alphabet: &[u8; RADIX], code: &mut RangeDecoder, run: &mut [u8]) {
    for group in run.chunks_mut(const { group_size(RADIX) }) {
        let mut packed = code.uniform((RADIX as u32).pow(group.len() as u32));
        for character in group {
            *character = alphabet[packed as usize % RADIX];
            packed /= RADIX as u32;
        }
    }
}
