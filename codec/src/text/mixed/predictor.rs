//! Predicts each decision of a byte from many contexts, and mixes the predictions.
//!
//! Every input is a cell in a table of logits, which learns from the bits that follow it. A context's cell is chosen
//! by its bit history, and a match's by its length and the bit that it expects.

use std::hint::select_unpredictable;

use bytemuck::cast;
use wide::{i16x8, u16x8};

use super::contexts::{BASIC_CONTEXTS, EXPECTING, Past, hash};
use super::matches::Matcher;
use super::slots::{Slot, Slots};
use super::tree::Tree;
use crate::mixing::{BitCoder, History, Mixer, Refiner, squash};
use crate::text::pool::Framing;

/// A match's cells are from here on when it expects nothing.
const NO_MATCH: u8 = 128;
/// The mixer ignores errors this small, out of 65536: they change little, and there are many.
const NEGLIGIBLE: i32 = 128;
/// How fast cells learn, in units of 2^-13.
const CELL_RATE: i16 = 256;

/// About the probability less one half, in units of 2^-15, of logits times 8.
#[inline(always)]
fn leaning(logits: i16x8) -> i16x8 {
    let sign = logits >> 15u32;
    let distance: u16x8 = cast((logits ^ sign).min(i16x8::splat(21845)));
    let mut doubt = !(distance + distance + distance);
    for _ in 0..3 {
        doubt = doubt.mul_keep_high(doubt);
    }
    cast::<_, i16x8>(!doubt >> 2u32) ^ sign
}

/// A model of `N` contexts, with `V` vectors of inputs and `M` selectors of weights.
///
/// After the contexts come the node, a match and, unless the model is *basic*, a second match and a bias.
/// A *rich* model also has the leaning of each of these as an input, and refines the mixer's result.
pub(super) struct Predictor<'a, const N: usize, const V: usize, const M: usize> {
    tree: Tree,
    past: Past,
    picks: [u8; N],
    slots: Slots<'a, N>,
    matchers: [Matcher; 2],
    context_cells: [[i16; 256]; N],
    node_cells: [i16; 256],
    match_cells: [[i16; 256]; 2],
    mixer: Mixer<V, M>,
    refiner: Refiner,
}

/// What a match says of the current byte.
#[derive(Clone, Copy)]
struct Expectation {
    rank: u8,
    /// The match's cell for a 0 bit.
    cell: u8,
}

impl<'a, const N: usize, const V: usize, const M: usize> Predictor<'a, N, V, M> {
    const IS_BASIC: bool = N == BASIC_CONTEXTS;
    const MATCHERS: usize = if Self::IS_BASIC { 1 } else { 2 };
    /// How many vectors the cells fill.
    const CELLS: usize = (N + 2 * Self::MATCHERS) / 8;
    const IS_RICH: bool = V > Self::CELLS;

    /// A model of the contexts `picks`, for a text of `length` bytes.
    pub fn new(tree: Tree, framing: Framing, picks: [u8; N], pairs: &'a mut [[Slot; 2]], length: usize) -> Self {
        let matchers = match Self::IS_BASIC {
            true => [Matcher::new(6, length), Matcher::new(1, 0)],
            false => [Matcher::new(10, length), Matcher::new(5, length)],
        };
        let first_vote =
            |cell: usize| (cell as i16 / 8 + 2) * [-500, 500][cell % 2] * i16::from(cell < NO_MATCH.into());
        Self {
            tree,
            past: Past::new(framing),
            picks,
            slots: Slots::new(pairs),
            matchers,
            context_cells: [History::logits().map(|logit| logit << 3); N],
            node_cells: [0; 256],
            match_cells: [std::array::from_fn(first_vote); 2],
            mixer: Mixer::new(20000 / (N as i16 + 2), 400 / M as i32, 140 / M as i32),
            refiner: Refiner::new(if Self::IS_RICH { 1 << 12 } else { 0 }),
        }
    }

    /// Codes the byte that follows `text`, and appends it. The decoder ignores `byte`.
    #[inline(always)]
    pub fn code(&mut self, coder: &mut impl BitCoder, text: &mut Vec<u8>, byte: u8) {
        let mut hashes = self.hashes(text);
        self.slots.prefetch(&hashes, 0);
        let (mut expectations, mut likeliest) = ([Expectation { rank: 0, cell: NO_MATCH }; 2], 256);
        for index in (0..Self::MATCHERS).rev() {
            if let Some((byte, trust)) = self.matchers[index].expect(text) {
                expectations[index] = Expectation { rank: self.tree.ranks[usize::from(byte)], cell: 2 * trust };
                likeliest = byte.into();
            }
        }
        if !Self::IS_BASIC && self.picks[N - 1] == EXPECTING {
            hashes[N - 1] = hash(hashes[N - 1], likeliest);
        }

        let (rank, selectors) = (self.tree.ranks[usize::from(byte)], self.past.selectors());
        let (mut node, mut lowest, mut slots_node) = (self.tree.root, 0, 0);
        while node != 0 {
            self.slots.open(&hashes, slots_node);
            let mut path = 1;
            while path < 16 && node != 0 {
                let bit = self.code_bit(coder, rank >= node, node, path, &expectations, selectors);
                for expectation in &mut expectations[..Self::MATCHERS] {
                    expectation.cell =
                        select_unpredictable((expectation.rank >= node) == bit, expectation.cell, NO_MATCH);
                }
                lowest = select_unpredictable(bit, node, lowest);
                node = self.tree.children[usize::from(node)][usize::from(bit)];
                path = 2 * path + usize::from(bit);
            }
            if node != 0 {
                slots_node = node;
                self.slots.prefetch(&hashes, node);
            }
            self.slots.close();
        }

        let byte = self.tree.bytes[usize::from(lowest)];
        text.push(byte);
        for matcher in &mut self.matchers[..Self::MATCHERS] {
            matcher.update(text, self.past.recent << 8 | u128::from(byte));
        }
        if Self::IS_BASIC { self.past.update_basics(byte) } else { self.past.update(text, byte) }
    }

    #[inline(always)]
    fn hashes(&self, text: &[u8]) -> [u64; N] {
        let mut hashes = [0; N];
        let hash = |pick: usize, (a, b): (u64, u64)| hash(a, b ^ (pick as u64) << 56);
        if Self::IS_BASIC {
            for (pick, context) in self.past.basic_contexts().into_iter().enumerate() {
                hashes[pick % N] = hash(pick, context);
            }
        } else {
            let contexts = self.past.contexts(text);
            for (hashed, &pick) in hashes.iter_mut().zip(&self.picks) {
                *hashed = hash(pick.into(), contexts[usize::from(pick) % contexts.len()]);
            }
        }
        hashes
    }

    /// Codes the decision at `node`, whose history is at `path` in the open slots, and learns from it.
    #[inline(always)]
    fn code_bit(
        &mut self,
        coder: &mut impl BitCoder,
        bit: bool,
        node: u8,
        path: usize,
        expectations: &[Expectation; 2],
        [kinds, agreement, item]: [u8; 3],
    ) -> bool {
        let open = &mut self.slots.open;
        let votes =
            [0, 1].map(|index| usize::from(expectations[index].cell | u8::from(expectations[index].rank >= node)));
        let mut cells = [[0; 8]; V];
        let flat = cells.as_flattened_mut();
        for index in 0..N {
            flat[index] = self.context_cells[index][usize::from(open[index][path])];
        }
        flat[N] = self.node_cells[usize::from(node)];
        for index in 0..Self::MATCHERS {
            flat[N + 1 + index] = self.match_cells[index][votes[index]];
        }
        if !Self::IS_BASIC {
            flat[N + 3] = 256 << 3;
        }
        let (mut inputs, mut leanings) = ([i16x8::ZERO; V], [i16x8::ZERO; V]);
        for vector in 0..Self::CELLS {
            inputs[vector] = i16x8::from_array(cells[vector]);
            leanings[vector] = leaning(inputs[vector]);
            if Self::IS_RICH {
                inputs[Self::CELLS + vector] = leanings[vector] >> 2u32;
            }
        }

        let known = open[..N.min(7)].iter().map(|slot| u8::from(slot[path] != 0)).sum::<u8>();
        let selectors = [known << 5 | expectations[0].cell >> 3, kinds, node, agreement | known, item];
        let selected = *selectors.first_chunk().expect("there are enough selectors");
        let logit = self.mixer.mix(&inputs, selected);
        let mixed = squash(logit);
        let context = || (hash(u64::from(self.past.recent as u8), node.into()) >> 52) as usize;
        let bit = coder
            .code(bit, if Self::IS_RICH { (3 * mixed + self.refiner.refine(logit, context())) / 4 } else { mixed });

        let error = (i32::from(bit) << 16) - mixed as i32;
        if error.abs() > NEGLIGIBLE {
            self.mixer.update(&inputs, selected, error);
        }
        if Self::IS_RICH {
            self.refiner.update(bit);
        }
        let goal = i16x8::splat(select_unpredictable(bit, 16383, -16383));
        for vector in 0..Self::CELLS {
            let step = ((goal - leanings[vector]).mul_keep_high(i16x8::splat(CELL_RATE)) + i16x8::ONE) >> 1u32;
            cells[vector] = inputs[vector].saturating_add(step).to_array();
        }
        let flat = cells.as_flattened();
        for index in 0..N {
            let history = &mut open[index][path];
            self.context_cells[index][usize::from(*history)] = flat[index];
            *history = History::after(*history, bit);
        }
        self.node_cells[usize::from(node)] = flat[N];
        for index in 0..Self::MATCHERS {
            self.match_cells[index][votes[index]] = flat[N + 1 + index];
        }
        bit
    }
}
