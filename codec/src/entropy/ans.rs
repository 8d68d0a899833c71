//! Range ANS with a static table per context, for symbols that may deserve less than a bit.
//!
//! Two states take turns, so that one symbol's table look-ups overlap the next one's. A table stores the square
//! root of each count: a count is only known to within its root anyway.

use super::bits::{BitReader, BitWriter, bit_length, low_bits, word_at};
use crate::wire::{Decoded, Put, Reader, ensure};

/// The most distinct symbols in one stream.
pub(crate) const MAX_DISTINCT: usize = 1 << 14;
/// The most table cells in one stream: contexts times distinct symbols.
pub(crate) const MAX_CELLS: usize = 1 << 20;

/// A state stays in `FLOOR..FLOOR << 32`.
const FLOOR: u64 = 1 << 24;
const MAX_PRECISION: u32 = 16;

/// A symbol's share of its context's slots.
#[derive(Clone, Copy, Default)]
struct Share {
    width: u32,
    start: u16,
    /// The symbol when decoding, and the context's precision when encoding.
    label: u16,
}

/// Turns a context's roots into widths that add up to a power of two, and returns that power.
fn normalise(cells: &mut [u32]) -> u32 {
    let weight = |root: u32| u64::from(root) * u64::from(root);
    let total: u64 = cells.iter().map(|&root| weight(root)).sum();
    let distinct = cells.iter().filter(|&&root| root > 0).count() as u64;
    if distinct <= 1 {
        cells.iter_mut().for_each(|cell| *cell = (*cell).min(1));
        return 0;
    }
    let precision = (bit_length(total) + 1).min((bit_length(distinct) + 4).clamp(12, MAX_PRECISION));
    // Rare symbols get one slot each, and the others share the rest in proportion.
    let is_rare = |root: u32| weight(root) << precision < 2 * total;
    let rare = cells.iter().filter(|&&root| root > 0 && is_rare(root));
    let (rare_count, rare_weight) = rare.fold((0, 0), |(count, sum), &root| (count + 1, sum + weight(root)));
    let (mut slots_left, mut weight_left) = ((1 << precision) - rare_count, total - rare_weight);
    let mut common_left = distinct - rare_count;
    for cell in cells.iter_mut().filter(|cell| **cell > 0) {
        if is_rare(*cell) {
            *cell = 1;
        } else {
            common_left -= 1;
            let width =
                ((weight(*cell) * slots_left + weight_left / 2) / weight_left).clamp(1, slots_left - common_left);
            (slots_left, weight_left) = (slots_left - width, weight_left - weight(*cell));
            *cell = width as u32;
        }
    }
    precision
}

/// The Golomb order for a root, given a running sum of the roots before it.
fn root_order(recent: u32) -> u32 {
    bit_length(u64::from(recent / 4))
}

fn put_roots(roots: &[u32], can_be_zero: bool, bits: &mut BitWriter) {
    let (mut recent, mut zeros) = (0, 0);
    for &root in roots {
        if root == 0 {
            zeros += 1;
            continue;
        }
        if can_be_zero {
            bits.put_golomb(std::mem::take(&mut zeros), 0);
        }
        bits.put_golomb(root - 1, root_order(recent));
        recent = recent / 2 + root - 1;
    }
    if zeros > 0 {
        bits.put_golomb(zeros, 0);
    }
}

fn take_roots(roots: &mut [u32], can_be_zero: bool, bits: &mut BitReader) -> Decoded<()> {
    roots.fill(0);
    let (mut recent, mut at) = (0, 0);
    while at < roots.len() {
        if can_be_zero {
            at += bits.golomb(0)? as usize;
        }
        if let Some(root) = roots.get_mut(at) {
            let excess = bits.golomb(root_order(recent))?;
            ensure(excess < 1 << 14, "a symbol's weight is out of range")?;
            (*root, recent, at) = (excess + 1, recent / 2 + excess, at + 1);
        }
    }
    Ok(())
}

/// Writes which symbols occur, as alternating runs of absent and present ones.
pub(crate) fn put_used(used: &[u16], bits: &mut BitWriter) {
    let runs = || used.chunk_by(|&left, &right| right - left == 1);
    bits.put_golomb(runs().count() as u32, 1);
    let mut next = 0;
    for run in runs() {
        bits.put_golomb(u32::from(run[0]) - next, 0);
        bits.put_golomb(run.len() as u32 - 1, 0);
        next = u32::from(run[0]) + run.len() as u32 + 1;
    }
}

pub(crate) fn take_used(alphabet: usize, bits: &mut BitReader) -> Decoded<Vec<u16>> {
    let (mut used, mut next) = (Vec::new(), 0);
    for _ in 0..bits.golomb(1)? {
        let start = next + bits.golomb(0)? as usize;
        let end = start + bits.golomb(0)? as usize + 1;
        ensure(end <= alphabet.min(1 << 16), "a symbol is outside its alphabet")?;
        used.extend((start..end).map(|symbol| symbol as u16));
        next = end + 1;
    }
    ensure((1..=MAX_DISTINCT).contains(&used.len()), "a code has no symbols, or too many")?;
    Ok(used)
}

/// How often each symbol below `alphabet` occurs.
pub(crate) fn histogram(symbols: &[u16], alphabet: usize) -> Vec<u32> {
    // Two halves, so that a run of one symbol does not wait on a single counter.
    let mut counts = vec![0; 2 * alphabet];
    let (even, odd) = counts.split_at_mut(alphabet);
    let (pairs, rest) = symbols.as_chunks();
    for &[first, second] in pairs {
        even[usize::from(first)] += 1;
        odd[usize::from(second)] += 1;
    }
    rest.iter().for_each(|&symbol| even[usize::from(symbol)] += 1);
    even.iter_mut().zip(odd).for_each(|(count, more)| *count += *more);
    counts.truncate(alphabet);
    counts
}

/// Writes the tables and the code of `symbols`, of which there is at least one.
///
/// `counts` is their [`histogram`]. Symbol `i` is coded in the context `context_of(i)`, below `contexts`.
/// The caller keeps to [`MAX_DISTINCT`] and [`MAX_CELLS`].
pub(crate) fn encode(
    symbols: &[u16],
    counts: &[u32],
    contexts: usize,
    context_of: impl Fn(usize) -> usize,
    out: &mut Vec<u8>,
) {
    let used: Vec<u16> = (0..counts.len()).filter(|&symbol| counts[symbol] > 0).map(|symbol| symbol as u16).collect();
    let mut places = vec![0; counts.len()];
    used.iter().enumerate().for_each(|(place, &symbol)| places[usize::from(symbol)] = place as u16);
    let cell_of = |index: usize, symbol: u16| context_of(index) * used.len() + usize::from(places[usize::from(symbol)]);

    let mut cells = vec![0_u32; contexts * used.len()];
    if contexts == 1 {
        cells.iter_mut().zip(&used).for_each(|(cell, &symbol)| *cell = counts[usize::from(symbol)]);
    } else {
        symbols.iter().enumerate().for_each(|(index, &symbol)| cells[cell_of(index, symbol)] += 1);
    }

    let mut bits = BitWriter::default();
    put_used(&used, &mut bits);
    let mut shares = Vec::with_capacity(cells.len());
    for cells in cells.chunks_mut(used.len()) {
        cells.iter_mut().for_each(|cell| *cell = ((*cell as f32).sqrt() + 0.5) as u32);
        put_roots(cells, contexts > 1, &mut bits);
        let precision = normalise(cells) as u16;
        let mut start = 0;
        shares.extend(cells.iter().map(|&width| {
            start += width;
            Share { width, start: (start - width) as u16, label: precision }
        }));
    }
    out.extend(bits.finish());

    // The decoder reads forwards, so the symbols are coded last to first.
    let mut words = vec![0_u32; symbols.len() / 2 + 4];
    let mut word_count = 0;
    let (mut state, mut waiting) = (FLOOR, FLOOR);
    for (index, &symbol) in symbols.iter().enumerate().rev() {
        let share = shares[cell_of(index, symbol)];
        let (width, precision) = (u64::from(share.width), u32::from(share.label));
        let is_full = state >= width * (FLOOR << 32 >> precision);
        words[word_count] = state as u32;
        word_count += usize::from(is_full);
        let kept = if is_full { state >> 32 } else { state };
        (state, waiting) = (waiting, ((kept / width) << precision) + kept % width + u64::from(share.start));
    }
    out.put_varint(waiting);
    out.put_varint(state);
    out.put_count(word_count);
    out.extend(words[..word_count].iter().rev().flat_map(|word| word.to_le_bytes()));
}

#[derive(Clone, Copy)]
struct Context {
    first_slot: u32,
    first_share: u32,
    precision: u32,
}

/// Decodes what [`encode`] wrote, one symbol at a time.
pub(crate) struct Decoder<'a> {
    contexts: Vec<Context>,
    slots: Vec<u16>,
    shares: Vec<Share>,
    words: &'a [u8],
    state: u64,
    waiting: u64,
}

impl<'a> Decoder<'a> {
    /// Reads the tables for `count` symbols below `alphabet`, in at least one context.
    pub fn new(reader: &mut Reader<'a>, count: usize, alphabet: usize, contexts: usize) -> Decoded<Self> {
        let mut bits = BitReader::new(reader.rest());
        let used = take_used(alphabet, &mut bits)?;
        // Each context takes time for each of these, however few values it serves.
        ensure(used.len() <= count, "a code has more symbols than values")?;
        ensure(contexts * used.len() <= MAX_CELLS, "a code has too many contexts")?;
        let (mut tables, mut slots, mut shares) = (Vec::new(), Vec::new(), Vec::new());
        let mut cells = vec![0; used.len()];
        // Rounding a root at most doubles its count. This bounds the tables by the data that they decode.
        let mut weight_left = 2 * count as u64;
        for _ in 0..contexts {
            take_roots(&mut cells, contexts > 1, &mut bits)?;
            let weight: u64 = cells.iter().map(|&root| u64::from(root * root)).sum();
            ensure(weight <= weight_left, "a code's weights exceed its symbols")?;
            weight_left -= weight;
            cells[0] += u32::from(weight == 0);
            let (first_slot, first_share) = (slots.len(), shares.len());
            let precision = normalise(&mut cells);
            for (&width, &label) in cells.iter().zip(&used).filter(|(width, _)| **width > 0) {
                let start = (slots.len() - first_slot) as u16;
                slots.resize(slots.len() + width as usize, (shares.len() - first_share) as u16);
                shares.push(Share { width, start, label });
            }
            ensure(slots.len() - first_slot == 1 << precision, "a code's weights do not fill its table")?;
            tables.push(Context { first_slot: first_slot as u32, first_share: first_share as u32, precision });
        }
        reader.take(bits.finish()?)?;
        let (state, waiting) = (reader.varint()?, reader.varint()?);
        ensure(state.max(waiting) < FLOOR << 32, "an ANS state is out of range")?;
        let word_count = reader.count(count)?;
        Ok(Self { contexts: tables, slots, shares, words: reader.take(4 * word_count)?, state, waiting })
    }

    /// Decodes one symbol for each of `contexts`, which are below the number of contexts, and checks that the code
    /// ends there.
    #[inline(always)]
    pub fn decode(self, contexts: impl ExactSizeIterator<Item = usize>) -> Decoded<Vec<u16>> {
        // A plain loop over locals keeps the two states in registers.
        let Self { contexts: tables, slots, shares, words, mut state, mut waiting } = self;
        let (mut symbols, mut offset) = (vec![0; contexts.len()], 0);
        for (symbol, context) in symbols.iter_mut().zip(contexts) {
            let context = tables[context];
            let slot = low_bits(state, context.precision);
            let place = slots[context.first_slot as usize + slot as usize];
            let share = shares[context.first_share as usize + usize::from(place)];
            let next = u64::from(share.width) * (state >> context.precision) + slot - u64::from(share.start);
            let is_low = next < FLOOR;
            let refilled = next << 32 | u64::from(word_at(words, offset) as u32);
            offset += 4 * usize::from(is_low);
            (state, waiting) = (waiting, std::hint::select_unpredictable(is_low, refilled, next));
            *symbol = share.label;
        }
        let is_spent = offset == words.len() && state == FLOOR && waiting == FLOOR;
        ensure(is_spent, "an ANS stream does not end with its symbols").map(|()| symbols)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn round_trip(symbols: &[u16], contexts: usize) -> usize {
        let alphabet = usize::from(*symbols.iter().max().unwrap()) + 1;
        let mut out = Vec::new();
        encode(symbols, &histogram(symbols, alphabet), contexts, |index| index % contexts, &mut out);
        let mut reader = Reader::new(&out);
        let decoder = Decoder::new(&mut reader, symbols.len(), alphabet, contexts).unwrap();
        assert_eq!(decoder.decode((0..symbols.len()).map(|index| index % contexts)).unwrap(), symbols);
        assert!(reader.rest().is_empty());
        out.len()
    }

    fn scrambled(index: u32) -> u32 {
        (u64::from(index).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
    }

    #[test]
    fn a_common_symbol_costs_far_less_than_a_bit() {
        let symbols: Vec<u16> = (0..100_000).map(|index| u16::from(scrambled(index).is_multiple_of(100))).collect();
        let entropy_in_bytes = 100_000.0 * 0.0808 / 8.0;
        assert!((round_trip(&symbols, 1) as f64) < entropy_in_bytes * 1.1);
    }

    #[test]
    fn a_context_that_settles_the_symbol_makes_it_free() {
        let symbols: Vec<u16> = (0..10_000).map(|index| index % 7 * 100).collect();
        assert!(round_trip(&symbols, 7) < 60);
    }

    #[test]
    fn tables_far_larger_than_their_values_are_refused() {
        let mut out = Vec::new();
        encode(&[0, 1], &[1; MAX_DISTINCT], 2, |index| index, &mut out);
        let refusal = Decoder::new(&mut Reader::new(&out), 2, MAX_DISTINCT, 2).err();
        assert_eq!(refusal.map(|corrupt| corrupt.0), Some("a code has more symbols than values"));
    }

    #[test]
    fn alphabets_of_every_size_and_skew_come_back() {
        for (count, alphabet) in [(1, 1), (2, 2), (3, 300), (500, 300), (40_000, 1 << 14), (300_000, 1 << 14)] {
            for skew in [1, 3, 16] {
                let draw = |index: u32| (scrambled(index) % alphabet) >> (scrambled(index ^ 0x5555) % skew);
                let symbols: Vec<u16> = (0..count).map(|index| draw(index) as u16).collect();
                round_trip(&symbols, 1);
                round_trip(&symbols, 5);
            }
        }
    }
}
