//! Spells each byte as a few binary decisions, frequent bytes as fewer.
//!
//! The tree keeps bytes in an order that puts like ones together, so a decision is a comparison of ranks.

use crate::mixing::{BitCoder, Counter};

/// Letters by sound, after which all other bytes follow in their own order.
const LETTERS: &[u8; 52] = b"aeiouyhwrlnmsczxtdkgqjpbfvAEIOUYHWRLNMSCZXTDKGQJPBFV";

pub(super) struct Tree {
    /// The bytes that occur, by rank.
    pub bytes: Vec<u8>,
    pub ranks: [u8; 256],
    /// A node is named by the lowest rank on its 1 side. Its children are nodes, or 0 for a leaf.
    pub children: [[u8; 2]; 256],
    pub root: u8,
}

impl Tree {
    /// Codes the tree that balances `counts`, which the decoder leaves zero.
    pub fn code(coder: &mut impl BitCoder, counts: &[u32; 256]) -> Self {
        let mut tree = Self { bytes: Vec::new(), ranks: [0; 256], children: [[0; 2]; 256], root: 0 };
        let (mut presence, mut recent) = ([Counter::EVEN; 4], 3);
        let mut sums = vec![0];
        for byte in LETTERS.iter().copied().chain((0..=255).filter(|byte: &u8| !byte.is_ascii_alphabetic())) {
            let count = counts[usize::from(byte)];
            let occurs = presence[recent].code(coder, count > 0);
            recent = (recent << 1 | usize::from(occurs)) & 3;
            if occurs {
                tree.ranks[usize::from(byte)] = tree.bytes.len() as u8;
                tree.bytes.push(byte);
                sums.push(sums[sums.len() - 1] + u64::from(count));
            }
        }
        tree.root = tree.code_node(coder, &sums, 0, tree.bytes.len());
        tree
    }

    fn code_node(&mut self, coder: &mut impl BitCoder, sums: &[u64], low: usize, high: usize) -> u8 {
        if high - low < 2 {
            return 0;
        }
        let imbalance = |&split: &usize| (2 * sums[split]).abs_diff(sums[low] + sums[high]);
        let best = (low + 1..high).min_by_key(imbalance).unwrap_or(low + 1);
        let split = low + 1 + coder.code_below((best - low - 1) as u32, (high - low - 1) as u32) as usize;
        self.children[split] = [self.code_node(coder, sums, low, split), self.code_node(coder, sums, split, high)];
        split as u8
    }
}
