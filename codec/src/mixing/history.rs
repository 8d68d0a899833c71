//! What one context has seen, in one byte.
//!
//! A history stands for a count of zeros, a count of ones and the last bit. A bit discounts the opposite count, so
//! recent bits weigh more. A model learns what each history predicts.

use super::stretch;

/// The histories' tables. History 0 has seen nothing.
pub(crate) struct History {
    next: [[u8; 256]; 2],
    counts: [[u8; 2]; 256],
}

static TABLES: History = History::build();

/// The most that the greater count may be, for each value of the lesser.
const GREATER_LIMIT: [u8; 6] = [40, 26, 13, 8, 6, 5];
/// Up to this total, histories with equal counts differ by their last bit.
const ORDERED_TOTAL: u8 = 15;

impl History {
    #[inline(always)]
    pub fn after(history: u8, bit: bool) -> u8 {
        TABLES.next[usize::from(bit)][usize::from(history)]
    }

    /// For each history, the logit that it suggests before anything is learned.
    pub fn logits() -> [i16; 256] {
        TABLES.counts.map(|[zeros, ones]| {
            let (zeros, ones) = (u32::from(zeros), u32::from(ones));
            // A context that has never been wrong deserves more trust than its count suggests.
            let weight = if zeros == 0 || ones == 0 { 20 } else { 3 };
            stretch(((weight * ones + 1) << 16) / (weight * (zeros + ones) + 2))
        })
    }

    /// Numbers the histories in the order in which a breadth-first walk from the empty one meets them.
    const fn build() -> Self {
        let mut tables = Self { next: [[0; 256]; 2], counts: [[0; 2]; 256] };
        let mut numbers = [[[0; 2]; 41]; 41];
        let (mut known, mut step) = (1, 0);
        while step < 2 * known {
            let (history, bit) = (step / 2, step % 2);
            let [zeros, ones] = Self::count(tables.counts[history], bit);
            let last = if zeros + ones <= ORDERED_TOTAL { bit } else { 0 };
            let number = &mut numbers[zeros as usize][ones as usize][last];
            if *number == 0 {
                *number = known as u8;
                tables.counts[known] = [zeros, ones];
                known += 1;
            }
            tables.next[bit][history] = *number;
            step += 1;
        }
        tables
    }

    const fn count(mut counts: [u8; 2], bit: usize) -> [u8; 2] {
        let (mut same, mut other) = (counts[bit] + 1, counts[1 - bit]);
        if other > 3 {
            other = if other > 15 { 8 } else { 3 + (other - 2) / 3 };
        }
        while !Self::allowed(same, other) {
            if same <= other {
                other -= 1;
            } else if other < 2 {
                same -= 1;
            } else {
                (same, other) = (same - same / other, other - 1);
            }
        }
        (counts[bit], counts[1 - bit]) = (same, other);
        counts
    }

    const fn allowed(a: u8, b: u8) -> bool {
        let (lesser, greater) = if a < b { (a as usize, b) } else { (b as usize, a) };
        lesser < GREATER_LIMIT.len() && greater <= GREATER_LIMIT[lesser]
    }
}
