//! Counts bytes in each state, and makes of the counts an automaton in which like states share a code.

use std::cmp::Reverse;

use super::machine::{MAX_CODE_LENGTH, MAX_CODES, Machine, State};
use super::shape::Shape;
use crate::entropy::huffman;
use crate::estimate::log2;

/// About what one byte of one code takes to describe.
const BITS_PER_ENTRY: f32 = 5.0;
const BITS_PER_CODE: f32 = 24.0;

pub(in crate::text) struct Statistics<'a> {
    shape: &'a Shape,
    counts: Vec<[u32; 256]>,
}

/// The counts of the states that share one code.
struct Cluster {
    counts: [u32; 256],
    total: u32,
    /// The base-2 logarithm of each count; less than 0 for a byte not seen yet.
    logs: [f32; 256],
}

impl Cluster {
    const EMPTY: Self = Self { counts: [0; 256], total: 0, logs: [-1.0; 256] };

    fn add(&mut self, entries: &[(u8, u32)]) {
        for &(byte, count) in entries {
            let sum = &mut self.counts[usize::from(byte)];
            (*sum, self.total) = (*sum + count, self.total + count);
            self.logs[usize::from(byte)] = log2(*sum as f32);
        }
    }

    /// The bits that `entries`, of `total` bytes, would take in this code.
    fn price(&self, entries: &[(u8, u32)], total: u32) -> f32 {
        let saved: f32 = entries.iter().map(|&(byte, count)| count as f32 * self.logs[usize::from(byte)]).sum();
        total as f32 * log2(self.total as f32) - saved
    }

    fn bits(&self) -> f32 {
        let entries = entries_of(&self.counts);
        self.price(&entries, self.total) + BITS_PER_CODE + BITS_PER_ENTRY * entries.len() as f32
    }
}

fn entries_of(counts: &[u32; 256]) -> Vec<(u8, u32)> {
    (0..=255).zip(counts.iter().copied()).filter(|&(_, count)| count > 0).collect()
}

impl<'a> Statistics<'a> {
    pub fn gather(shape: &'a Shape, text: &[u8]) -> Self {
        let (mut counts, mut state) = (vec![[0; 256]; shape.row_of.len()], 0);
        for &byte in text {
            counts[state][usize::from(byte)] += 1;
            state = shape.step(state, byte);
        }
        Self { shape, counts }
    }

    /// The clusters, and the cluster of each state that was met.
    fn clusters(&self) -> (Vec<Cluster>, Vec<u8>) {
        let totals = self.counts.iter().map(|counts| counts.iter().sum::<u32>());
        let mut states: Vec<(usize, u32)> = totals.enumerate().filter(|&(_, total)| total > 0).collect();
        states.sort_by_key(|&(_, total)| Reverse(total));
        let (mut clusters, mut cluster_of) = (Vec::<Cluster>::new(), vec![0; self.counts.len()]);
        for (state, total) in states {
            let (entries, mut alone) = (entries_of(&self.counts[state]), Cluster::EMPTY);
            alone.add(&entries);
            let prices = clusters.iter().map(|cluster| cluster.price(&entries, total)).enumerate();
            match prices.min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((nearest, price)) if clusters.len() == MAX_CODES || price < alone.bits() => {
                    clusters[nearest].add(&entries);
                    cluster_of[state] = nearest as u8;
                }
                _ => {
                    cluster_of[state] = clusters.len() as u8;
                    clusters.push(alone);
                }
            }
        }
        (clusters, cluster_of)
    }

    /// About how many bytes the text and the automaton would take.
    pub fn size(&self) -> usize {
        self.clusters().0.iter().map(Cluster::bits).sum::<f32>() as usize / 8
    }

    /// Whether the last few bytes of `text`, the one that was counted, foretell the next no better than the state does.
    /// No model of words or repeats can then do better than this one.
    pub fn explains(&self, text: &[u8]) -> bool {
        let totals: Vec<u32> = self.counts.iter().map(|counts| counts.iter().sum()).collect();
        [0xff, 0xffff_ffff].into_iter().all(|context_mask: u32| {
            // Each slot holds a context above the byte that last followed it.
            let mut slots = vec![u64::MAX; 1 << 12];
            let (mut state, mut recent, mut hits, mut expected) = (0, 0, 0.0, 0.0);
            for &byte in text {
                let context = recent & context_mask;
                let slot = &mut slots[(context.wrapping_mul(0x9e37_79b1) >> 20) as usize];
                let before = std::mem::replace(slot, u64::from(context) << 8 | u64::from(byte));
                if before >> 8 == context.into() {
                    let hit = before as u8 == byte;
                    // The byte itself is left out of the counts, or a rare state would seem to foretell everything.
                    let others = self.counts[state][before as usize & 0xff] - u32::from(hit);
                    hits += f32::from(u8::from(hit));
                    expected += others as f32 / (totals[state] - 1).max(1) as f32;
                }
                (state, recent) = (self.shape.step(state, byte), recent << 8 | u32::from(byte));
            }
            hits < expected + text.len() as f32 / 100.0 + 3.0 * expected.sqrt()
        })
    }

    /// The automaton to store, and the code of each of the shape's states.
    ///
    /// States that were never met are left out, and those with the same code and the same transitions become one.
    pub(super) fn machine(&self) -> (Machine, Vec<u8>) {
        let (clusters, code_of) = self.clusters();
        let (mut keys, mut numbers) = (Vec::new(), vec![None; self.counts.len()]);
        for state in (0..self.counts.len()).filter(|&state| self.counts[state].iter().any(|&count| count > 0)) {
            let key = (code_of[state], self.shape.row_of[state]);
            let number = keys.iter().position(|&known| known == key).unwrap_or_else(|| {
                keys.push(key);
                keys.len() - 1
            });
            numbers[state] = Some(number as u16);
        }
        let state = |&(code, row): &(u8, u16)| State {
            code,
            next: self.shape.rows[usize::from(row)].map(|next| numbers[usize::from(next)].unwrap_or(0)),
        };
        let lengths = |cluster: &Cluster| {
            huffman::code_lengths(&cluster.counts, MAX_CODE_LENGTH).try_into().expect("a length for each byte")
        };
        (Machine { codes: clusters.iter().map(lengths).collect(), states: keys.iter().map(state).collect() }, code_of)
    }
}
