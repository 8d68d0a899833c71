//! The hash table of bit histories.

use crate::prefetch::prefetch;
use std::hint::select_unpredictable;

/// A check byte, then the histories of the 15 nodes in four levels of the tree.
pub(super) type Slot = [u8; 16];

/// Pairs of slots, and a working copy of one slot for each of `N` contexts.
pub(super) struct Slots<'a, const N: usize> {
    /// A power of two in number.
    pairs: &'a mut [[Slot; 2]],
    pub open: [Slot; N],
    places: [usize; N],
}

impl<'a, const N: usize> Slots<'a, N> {
    pub fn new(pairs: &'a mut [[Slot; 2]]) -> Self {
        Self { pairs, open: [[0; 16]; N], places: [0; N] }
    }

    /// A context's slots all lie in one page of memory, which saves TLB misses.
    #[inline(always)]
    fn home(&self, hash: u64, node: u8) -> usize {
        ((hash >> 40) as usize ^ usize::from(node).div_ceil(2)) & (self.pairs.len() - 1)
    }

    #[inline(always)]
    pub fn prefetch(&self, hashes: &[u64; N], node: u8) {
        for &hash in hashes {
            prefetch(self.pairs, self.home(hash, node));
        }
    }

    /// Opens each context's slot for the levels from `node` down, where 0 is the root. A context that has no slot
    /// takes over the less used one of its pair.
    #[inline(always)]
    pub fn open(&mut self, hashes: &[u64; N], node: u8) {
        for (index, &hash) in hashes.iter().enumerate() {
            let (home, check) = (self.home(hash, node), (hash >> 32) as u8 ^ node);
            let pair @ [first, second] = &self.pairs[home];
            let way = usize::from((first[0] != check) & ((second[0] == check) | (second[1] < first[1])));
            self.open[index] = *select_unpredictable(pair[way][0] == check, &pair[way], &[0; 16]);
            self.open[index][0] = check;
            self.places[index] = 2 * home + way;
        }
    }

    /// Writes the open slots back.
    #[inline(always)]
    pub fn close(&mut self) {
        for (&place, slot) in self.places.iter().zip(&self.open) {
            self.pairs.as_flattened_mut()[place] = *slot;
        }
    }
}
