//! Phrase tables: each recurring word, or run of punctuation, becomes a code of one or two bytes.
//!
//! The codes are about a third as long as prose, and any other model codes them in turn.

use wide::u8x16;

use super::front::shared_prefix;
use crate::wire::{Corrupt, Decoded, ensure};

const MAX_PHRASE: usize = 15;
const MAX_PHRASES: usize = 1 << 16;
/// More phrases than this would leave too few short codes.
const MOST_KEPT: usize = 30_000;
pub(super) const MAX_TABLE: usize = MAX_PHRASES * (1 + MAX_PHRASE);

/// A phrase's bytes, padded with zeros, with its length in the last byte.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
struct Phrase([u8; 16]);

impl Phrase {
    fn new(bytes: &[u8]) -> Self {
        let mut phrase = [0; 16];
        phrase[..bytes.len()].copy_from_slice(bytes);
        phrase[MAX_PHRASE] = bytes.len() as u8;
        Self(phrase)
    }

    /// The first `length` bytes of `text`.
    #[inline(always)]
    fn starting(text: &[u8], length: usize) -> Self {
        static MASKS: [u128; 16] = {
            let mut masks = [0; 16];
            let mut length = 0;
            while length < 16 {
                masks[length] = (1 << (8 * length)) - 1;
                length += 1;
            }
            masks
        };
        let Some(&window) = text.first_chunk() else { return Self::new(&text[..length]) };
        Self((u128::from_le_bytes(window) & MASKS[length & 15] | (length as u128) << 120).to_le_bytes())
    }

    fn bytes(&self) -> &[u8] {
        &self.0[..self.0[MAX_PHRASE].into()]
    }

    #[inline(always)]
    fn hash(&self) -> usize {
        let whole = u128::from_le_bytes(self.0);
        let folded = (whole as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32) ^ (whole >> 64) as u64;
        (folded.wrapping_mul(0xd6e8_feb8_6659_fd93) >> 40) as usize
    }
}

/// Numbers phrases and counts them. The first 256 are the single bytes.
struct Vocabulary {
    /// Open addressing; holds a phrase's number plus one.
    slots: Vec<u32>,
    phrases: Vec<Phrase>,
    counts: Vec<u32>,
}

impl Vocabulary {
    fn new(text_length: usize) -> Self {
        let slots = (text_length / 16).next_power_of_two().clamp(1 << 12, 1 << 19);
        let mut vocabulary = Self { slots: vec![0; slots], phrases: Vec::new(), counts: Vec::new() };
        for byte in 0..=255 {
            vocabulary.count(Phrase::new(&[byte]));
        }
        vocabulary.counts.fill(0);
        vocabulary
    }

    /// The number of `phrase`, or `None` if it is new and there is no room.
    #[inline(always)]
    fn count(&mut self, phrase: Phrase) -> Option<u32> {
        let mask = self.slots.len() - 1;
        // The number of probes is bounded so that no text can make counting slow.
        for probe in 0..32 {
            let slot = &mut self.slots[(phrase.hash() + probe) & mask];
            if *slot == 0 {
                if self.phrases.len() > mask / 4 * 3 {
                    return None;
                }
                self.phrases.push(phrase);
                self.counts.push(0);
                *slot = self.phrases.len() as u32;
            }
            if self.phrases[*slot as usize - 1] == phrase {
                self.counts[*slot as usize - 1] += 1;
                return Some(*slot - 1);
            }
        }
        None
    }
}

/// Calls `visit` with the end of each token: a word with the space after it, a digit, or a run of other bytes.
#[inline(always)]
fn for_each_cut(text: &[u8], terminator: u8, mut visit: impl FnMut(usize)) {
    let (whole, rest) = text.as_chunks::<64>();
    let mut last = [0; 64];
    last[..rest.len()].copy_from_slice(rest);
    // For each mask, the bit that the block before hands on.
    let mut carries = [0; 4];
    for (index, block) in whole.iter().chain([&last]).enumerate() {
        let mask = |test: &dyn Fn(u8x16) -> u8x16| {
            let parts = block.as_chunks::<16>().0.iter().rev();
            parts.fold(0, |mask, &part| mask << 16 | u64::from(test(u8x16::from_array(part)).to_bitmask()))
        };
        let within = |bytes: u8x16, first: u8, span: u8| {
            let offset = bytes - u8x16::splat(first);
            offset.min(u8x16::splat(span)).simd_eq(offset)
        };
        let equal = |byte: u8| mask(&|bytes| bytes.simd_eq(u8x16::splat(byte)));
        let mut after = |carry: usize, mask: u64| mask << 1 | std::mem::replace(&mut carries[carry], mask >> 63);
        // The letter of an escape such as `\n` belongs to no word.
        let letters = mask(&|bytes| within(bytes | u8x16::splat(0x20), b'a', 25) | bytes) & !after(0, equal(b'\\'));
        let digits = mask(&|bytes| within(bytes, b'0', 9));
        let after_letter = after(1, letters);
        let spaces = equal(b' ') & after_letter;
        let ends = equal(terminator);
        let mut cuts = (letters ^ after_letter) & !spaces | after(2, spaces) | digits | after(3, digits | ends);
        while cuts != 0 {
            visit((index * 64 + cuts.trailing_zeros() as usize).min(text.len()));
            cuts &= cuts - 1;
        }
    }
    visit(text.len());
}

/// A text as phrases.
pub(super) struct Phrased {
    /// How many codes are one byte long. The other first bytes each start 256 codes of two bytes.
    pub short_codes: usize,
    /// The phrases in the order of their codes, each as what it adds to the one before.
    pub table: Vec<u8>,
    pub codes: Vec<u8>,
}

impl Phrased {
    /// For each phrase with a long code, the short code whose phrase ends most like it, if any does.
    /// Like endings have like successors.
    pub fn kin(&self) -> Vec<Option<u8>> {
        let phrases = read_table(&self.table).unwrap_or_default();
        let backwards = |phrase: &Phrase| phrase.bytes().iter().rev().copied().collect::<Vec<u8>>();
        let (short, long) = phrases.split_at(self.short_codes.min(phrases.len()));
        let mut endings: Vec<(Vec<u8>, u8)> = short.iter().map(backwards).zip(0..=255).collect();
        endings.sort();
        let kin = |ending: Vec<u8>| {
            let place = endings.partition_point(|(other, _)| *other < ending);
            let neighbours = endings[place.saturating_sub(1)..].iter().take(2);
            let (shared, code) = neighbours.map(|(other, code)| (shared_prefix(other, &ending), *code)).max()?;
            (shared > usize::from(ending[0] == b' ')).then_some(code)
        };
        long.iter().map(backwards).map(kin).collect()
    }
}

pub(super) fn split(text: &[u8], terminator: u8) -> Phrased {
    let mut vocabulary = Vocabulary::new(text.len());
    let mut tokens = Vec::with_capacity(text.len() / 3);
    let mut start = 0;
    for_each_cut(text, terminator, |end| {
        while start < end {
            let length = (end - start).min(MAX_PHRASE);
            match vocabulary.count(Phrase::starting(&text[start..], length)) {
                Some(number) => tokens.push(number),
                None => text[start..start + length].iter().for_each(|&byte| {
                    vocabulary.counts[usize::from(byte)] += 1;
                    tokens.push(byte.into());
                }),
            }
            start += length;
        }
    });
    let Vocabulary { phrases, mut counts, .. } = vocabulary;

    // Rare phrases are spelled out.
    let mut least = (text.len() >> 19).clamp(3, 16) as u32;
    while counts.iter().filter(|&&count| count >= least).count() > MOST_KEPT {
        least += least.div_ceil(4);
    }
    for number in 256..phrases.len() {
        if counts[number] < least {
            let count = std::mem::take(&mut counts[number]);
            phrases[number].bytes().iter().for_each(|&byte| counts[usize::from(byte)] += count);
        }
    }
    let mut kept: Vec<usize> = (0..phrases.len()).filter(|&number| counts[number] > 0).collect();
    kept.sort_unstable_by_key(|&number| (std::cmp::Reverse(counts[number]), number));
    let short_codes = (256 - kept.len().saturating_sub(256).div_ceil(255)).min(kept.len());
    let (short, long) = kept.split_at_mut(short_codes);
    [short, long]
        .into_iter()
        .for_each(|part| part.sort_unstable_by_key(|&number| u128::from_be_bytes(phrases[number].0)));

    // Each phrase's code in the low bytes, and the code's length, or 0, in the third.
    let mut spellings = vec![0u32; phrases.len()];
    let (mut table, mut previous) = (Vec::new(), &[][..]);
    for (index, &number) in kept.iter().enumerate() {
        spellings[number] = match index.checked_sub(short_codes) {
            None => 1 << 16 | index,
            Some(long) => 2 << 16 | (long & 255) << 8 | (short_codes + (long >> 8)),
        } as u32;
        let bytes = phrases[number].bytes();
        let shared = shared_prefix(previous, bytes);
        table.push((shared << 4 | (bytes.len() - shared)) as u8);
        table.extend(&bytes[shared..]);
        previous = bytes;
    }
    let length = kept.iter().map(|&number| counts[number] as usize * (spellings[number] >> 16) as usize).sum();
    let (mut codes, mut end) = (vec![0; length + 1], 0);
    let mut put = |spelling: u32| {
        codes[end..end + 2].copy_from_slice(&(spelling as u16).to_le_bytes());
        end += (spelling >> 16) as usize;
    };
    for &token in &tokens {
        match spellings[token as usize] {
            0 => phrases[token as usize].bytes().iter().for_each(|&byte| put(spellings[usize::from(byte)])),
            spelling => put(spelling),
        }
    }
    codes.truncate(length);
    Phrased { short_codes, table, codes }
}

fn read_table(table: &[u8]) -> Decoded<Vec<Phrase>> {
    let (mut phrases, mut phrase, mut rest) = (Vec::new(), Phrase::default(), table);
    while let [lengths, after @ ..] = rest {
        let (shared, added) = (usize::from(lengths >> 4), usize::from(lengths & 15));
        let fits = shared <= phrase.bytes().len() && shared + added <= MAX_PHRASE && added <= after.len();
        ensure(fits && phrases.len() < MAX_PHRASES, "a phrase table is malformed")?;
        phrase.0[shared..shared + added].copy_from_slice(&after[..added]);
        phrase.0[MAX_PHRASE] = (shared + added) as u8;
        phrases.push(phrase);
        rest = &after[added..];
    }
    Ok(phrases)
}

/// The `length` bytes that `phrased` stands for.
pub(super) fn join(phrased: &Phrased, length: usize) -> Decoded<Vec<u8>> {
    let Phrased { short_codes, table, codes } = phrased;
    let phrases = read_table(table)?;
    let mut text = vec![0; length + 16];
    let (mut place, mut end) = (0, 0);
    while let Some(&first) = codes.get(place) {
        let (first, second) = (usize::from(first), codes.get(place + 1).map_or(1 << 16, |&byte| usize::from(byte)));
        let long = first >= *short_codes;
        let long_index = (first.wrapping_sub(*short_codes) << 8).wrapping_add(short_codes + second);
        let phrase = phrases.get(std::hint::select_unpredictable(long, long_index, first));
        let phrase = phrase.ok_or(Corrupt("a code names no phrase"))?;
        text.get_mut(end..end + 16).ok_or(Corrupt("phrases are longer than their text"))?.copy_from_slice(&phrase.0);
        end += usize::from(phrase.0[MAX_PHRASE]);
        place += 1 + usize::from(long);
    }
    ensure(end == length, "phrases do not add up to their text")?;
    text.truncate(length);
    Ok(text)
}
