//! Codes sorted bytes as runs.
//!
//! Bytes wait in a queue, in the order of their next runs. Each run takes the byte at the front, and says how long it
//! is and how far back the byte goes. The byte is thus known, and its own past predicts both numbers.
//! Their classes make one rANS symbol, whose tables both sides rebuild now and then from the counts so far.

use std::hint::select_unpredictable;

use wide::u8x16;

use super::queue::Queue;
use crate::entropy::bits::{BitReader, BitWriter};
use crate::wire::{Decoded, Put, Reader, ensure};

const PRECISION: u32 = 12;
const TOTAL: usize = 1 << PRECISION;
/// The least value of an rANS state.
const LOW: u32 = 1 << 16;
/// Runs are coded in batches of this many, which keeps the encoder's ranges in the cache.
const BATCH: usize = 1 << 15;

/// How many symbols the smoothing of a table is worth.
const PRIOR: u64 = 1000;
/// Counts are halved above this total, so that tables follow change.
const MAX_SEEN: u32 = 2048;
/// The most symbols that a table serves before it is rebuilt.
const MAX_PERIOD: u32 = 1024;

/// The least rank of each class, and how many more bits tell the rest.
const RANKS: [(u8, u8); 12] =
    [(1, 0), (2, 0), (3, 0), (4, 1), (6, 1), (8, 2), (12, 2), (16, 3), (24, 3), (32, 5), (64, 6), (128, 7)];
/// The same for lengths. The last class is followed by a Golomb code.
const LENGTHS: [(u8, u8); 10] = [(1, 0), (2, 0), (3, 0), (4, 0), (5, 1), (7, 2), (11, 3), (19, 4), (35, 5), (67, 0)];
/// What the classes of lengths are taken to have been seen before any has.
const FIRST_LENGTH_COUNTS: [u32; 10] = [12, 4, 2, 1, 1, 1, 1, 1, 1, 1];
const LONG_ORDER: u32 = 6;
const SYMBOLS: usize = RANKS.len() * LENGTHS.len();
const FIRST_LONG: usize = SYMBOLS - RANKS.len();

/// What a symbol stands for.
#[derive(Clone, Copy)]
#[repr(align(8))]
struct Class {
    rank: u8,
    rank_bits: u8,
    rank_mask: u8,
    length: u8,
    bits: u8,
    /// How unpredictable such a run says its surroundings are, from 0 to 255.
    unrest: u8,
}

fn classes() -> [Class; 128] {
    std::array::from_fn(|symbol| {
        let (rank_class, length_class) = (symbol % RANKS.len(), symbol / RANKS.len() % LENGTHS.len());
        let ((rank, rank_bits), (length, length_bits)) = (RANKS[rank_class], LENGTHS[length_class]);
        let unrest = (80 + 18 * rank_class as i32 - 12 * length_class as i32).clamp(0, 255) as u8;
        Class { rank, rank_bits, rank_mask: (1 << rank_bits) - 1, length, bits: rank_bits + length_bits, unrest }
    })
}

/// The class of each value below 256.
fn class_of<const N: usize>(classes: [(u8, u8); N]) -> [u8; 256] {
    std::array::from_fn(|value| classes[1..].partition_point(|&(least, _)| usize::from(least) <= value) as u8)
}

/// The symbols' frequencies in one context.
#[derive(Clone)]
#[repr(align(64))]
struct Table {
    /// Each symbol's start and size, out of [`TOTAL`].
    ranges: [[u16; 2]; 128],
    counts: [u16; 128],
    /// How many more symbols these ranges serve.
    left: u32,
    period: u32,
}

impl Table {
    /// Fits the ranges to the counts, smoothed as if rank and length were independent.
    #[cold]
    fn rebuild(&mut self) {
        let (mut ranks, mut lengths) = ([1u32; RANKS.len()], FIRST_LENGTH_COUNTS);
        for (row, length) in self.counts.chunks(RANKS.len()).zip(&mut lengths) {
            for (&count, rank) in row.iter().zip(&mut ranks) {
                *rank += u32::from(count);
                *length += u32::from(count);
            }
        }
        let seen = ranks.iter().sum::<u32>() - RANKS.len() as u32;
        let prior = PRIOR;
        let unit = (((TOTAL - SYMBOLS) as u64) << 48) / (u64::from(seen) + prior);
        let prior_unit = unit / u64::from(seen + RANKS.len() as u32) * prior / u64::from(lengths.iter().sum::<u32>());
        let (mut sum, mut start) = (0, 0);
        for symbol in 0..SYMBOLS {
            let independent = u64::from(ranks[symbol % RANKS.len()] * lengths[symbol / RANKS.len()]);
            sum += u64::from(self.counts[symbol]) * unit + independent * prior_unit;
            let end = if symbol + 1 == SYMBOLS { TOTAL } else { (sum >> 48) as usize + symbol + 1 } as u16;
            self.ranges[symbol] = [start, end - start];
            start = end;
        }
        if seen > MAX_SEEN {
            self.counts.iter_mut().for_each(|count| *count /= 2);
        }
        self.period = (self.period + self.period / 2).min(MAX_PERIOD);
        self.left = self.period;
    }

    /// Notes which symbol owns each point.
    #[cold]
    fn spread(&self, owners: &mut [u8; TOTAL + 32]) {
        for (symbol, &[start, size]) in self.ranges[..SYMBOLS].iter().enumerate() {
            for point in (start..start + size).step_by(32) {
                owners[point.into()..][..32].fill(symbol as u8);
            }
        }
    }
}

const CONTEXTS: usize = 64;

/// Running means of unrest, for each byte and over all, which select the table.
struct Model {
    tables: Box<[Table; CONTEXTS]>,
    by_byte: [u8; 256],
    recent: u32,
}

impl Model {
    fn new() -> Self {
        let table = Table { ranges: [[0; 2]; 128], counts: [0; 128], left: 0, period: 12 };
        Self { tables: Box::new(std::array::from_fn(|_| table.clone())), by_byte: [128; 256], recent: 128 }
    }

    #[inline(always)]
    fn context(&self, byte: u8) -> usize {
        (usize::from(self.by_byte[usize::from(byte)]) >> 5 << 3 | self.recent as usize >> 5) % CONTEXTS
    }

    #[inline(always)]
    fn learn(&mut self, context: usize, byte: u8, symbol: usize, unrest: u8) {
        let table = &mut self.tables[context];
        table.counts[symbol] += 1;
        table.left -= 1;
        let by_byte = &mut self.by_byte[usize::from(byte)];
        *by_byte = ((3 * u32::from(*by_byte) + u32::from(unrest)) / 4) as u8;
        self.recent = (13 * self.recent + 3 * u32::from(unrest)) / 16;
    }
}

/// Lists the runs of `sorted` in `runs`, each as its end above its rank. Returns the queue as it is before the first.
fn find_runs<'a>(sorted: &[u8], runs: &'a mut [u32]) -> (&'a [u32], Vec<u8>) {
    let (mut count, mut occurs) = (0, [false; 256]);
    let mut note = |end: usize| {
        let byte = sorted[end - 1];
        (runs[count], occurs[usize::from(byte)]) = ((end as u32) << 8 | u32::from(byte), true);
        count += 1;
    };
    let mut start = 0;
    while let Some(window) = sorted[start..].first_chunk::<65>() {
        let (these, nexts) = (window[..64].as_chunks::<16>().0, window[1..].as_chunks::<16>().0);
        let mut ends = !these.iter().zip(nexts).rev().fold(0, |equal, (&this, &next)| {
            equal << 16 | u64::from(u8x16::from_array(this).simd_eq(u8x16::from_array(next)).to_bitmask())
        });
        while ends != 0 {
            note(start + 1 + ends.trailing_zeros() as usize);
            ends &= ends - 1;
        }
        start += 64;
    }
    (start + 1..=sorted.len()).filter(|&end| sorted.get(end) != Some(&sorted[end - 1])).for_each(note);
    let alphabet: Vec<u8> = (0..=255).filter(|&byte| occurs[usize::from(byte)]).collect();
    let mut queue = Queue::new(&alphabet);
    for run in runs[..count].iter_mut().rev() {
        // Only the last run can have rank 0, and its rank is never used.
        *run = *run & !0xff | u32::from(queue.bring_forward(*run as u8).max(1));
    }
    (&runs[..count], queue.bytes()[..alphabet.len()].to_vec())
}

/// `scratch` is at least as long as `sorted`, which is not empty.
pub(super) fn encode(sorted: &[u8], scratch: &mut [u32], out: &mut Vec<u8>) {
    let (runs, queue) = find_runs(sorted, scratch);
    out.put_bytes(&queue);
    let (classes, rank_classes, length_classes) = (classes(), class_of(RANKS), class_of(LENGTHS));
    let (mut model, mut start) = (Model::new(), 0);
    let mut ranges = vec![[0; 2]; BATCH.min(runs.len())];
    for batch in runs.chunks(BATCH) {
        let mut bits = BitWriter::default();
        for (&run, range) in batch.iter().zip(&mut ranges) {
            let (byte, rank, length) = (sorted[start as usize], run as u8, (run >> 8) - start);
            start = run >> 8;
            let length_class = usize::from(length_classes[length.min(255) as usize]);
            let symbol = (length_class * RANKS.len() + usize::from(rank_classes[usize::from(rank)])) % 128;
            let (class, context) = (&classes[symbol], model.context(byte));
            let table = &mut model.tables[context];
            if table.left == 0 {
                table.rebuild();
            }
            *range = table.ranges[symbol];
            model.learn(context, byte, symbol, class.unrest);
            let (rank, length) = (u64::from(rank - class.rank), length - u32::from(class.length));
            if symbol < FIRST_LONG {
                bits.put(u64::from(length) << class.rank_bits | rank, class.bits.into());
            } else {
                bits.put(rank, class.bits.into());
                bits.put_golomb(length, LONG_ORDER);
            }
        }
        put_ranges(&ranges[..batch.len()], out);
        out.put_bytes(&bits.finish());
    }
}

/// Writes the rANS code of `ranges`, in which two states take turns.
fn put_ranges(ranges: &[[u16; 2]], out: &mut Vec<u8>) {
    let mut words = vec![[0; 2]; ranges.len() + 1];
    let mut first = words.len();
    let (mut state, mut other) = (LOW, LOW);
    for &[start, size] in ranges.iter().rev() {
        (state, other) = (other, state);
        let (start, size) = (u32::from(start), u32::from(size));
        let full = state >> (32 - PRECISION) >= size;
        words[first - 1] = (state as u16).to_le_bytes();
        first -= usize::from(full);
        state = select_unpredictable(full, state >> 16, state);
        state = ((state / size) << PRECISION) + state % size + start;
    }
    out.extend([state, other].map(u32::to_le_bytes).as_flattened());
    out.put_bytes(words[first..].as_flattened());
}

/// Calls `visit` with the byte, start and length of each run, until they cover `total` bytes.
#[inline(always)]
pub(super) fn decode(reader: &mut Reader, total: usize, mut visit: impl FnMut(u8, usize, usize)) -> Decoded<()> {
    let first = reader.bytes()?;
    ensure(first.len() <= 256, "sorted text has too many distinct bytes")?;
    let (mut queue, mut model, classes, mut start) = (Queue::new(first), Model::new(), classes(), 0);
    let mut following = queue.bytes()[0];
    let mut owners = vec![[0; TOTAL + 32]; CONTEXTS];
    let owners = &mut owners[..CONTEXTS];
    while start < total {
        let states = reader.take(8)?.as_chunks().0;
        let (mut state, mut other) = (u32::from_le_bytes(states[0]), u32::from_le_bytes(states[1]));
        let (words, mut next) = (reader.bytes()?.as_chunks().0, 0);
        let mut bits = BitReader::new(reader.bytes()?);
        for _ in 0..BATCH {
            // A rank is at least 1, so the byte after this one is known before this run is.
            let byte = std::mem::replace(&mut following, queue.second());
            let context = model.context(byte);
            let table = &mut model.tables[context];
            if table.left == 0 {
                table.rebuild();
                table.spread(&mut owners[context]);
            }
            let point = state % TOTAL as u32;
            let symbol = usize::from(owners[context][point as usize]) % 128;
            let [first, size] = table.ranges[symbol].map(u32::from);
            let reduced = (state >> PRECISION) * size + (point - first);
            let word = words.get(next).map_or(0, |&word| u16::from_le_bytes(word));
            next += usize::from(reduced < LOW);
            (state, other) = (other, select_unpredictable(reduced < LOW, reduced << 16 | u32::from(word), reduced));

            let class = &classes[symbol];
            model.learn(context, byte, symbol, class.unrest);
            let extra = bits.take(class.bits.into());
            queue.send_back(byte, class.rank + (extra as u8 & class.rank_mask));
            let excess = if symbol < FIRST_LONG { extra >> class.rank_bits } else { bits.golomb(LONG_ORDER)?.into() };
            let length = u64::from(class.length) + excess;
            ensure(length <= (total - start) as u64, "a run is longer than its text")?;
            visit(byte, start, length as usize);
            start += length as usize;
            if start == total {
                break;
            }
        }
        ensure(state == LOW && other == LOW && next == words.len(), "sorted text is damaged")?;
        bits.finish()?;
    }
    Ok(())
}
