//! Codes for the operations of instructions. As in the papers, their tables are not counted.

use std::collections::{BTreeMap, HashMap};

use gramz_codec::internal::prefix_code;

/// SQUOZE spends a bit on the tier, and then five on a common operation or nine on another.
const COMMON_OPERATIONS: usize = 32;
const TIER_BITS: [u64; 2] = [6, 10];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cost {
    pub bits: u64,
    pub words: usize,
}

fn counts(runs: &[Vec<u32>]) -> Vec<u32> {
    let mut counts = vec![0; runs.iter().flatten().max().map_or(0, |&most| most as usize + 1)];
    runs.iter().flatten().for_each(|&operation| counts[operation as usize] += 1);
    counts
}

/// A byte for each, as on the IBM 360, unless there are too many for that.
pub fn fixed_width(runs: &[Vec<u32>]) -> Cost {
    let words = counts(runs).len();
    Cost { bits: runs.iter().flatten().count() as u64 * u64::from(words.next_power_of_two().ilog2().max(8)), words }
}

pub fn two_tiers(runs: &[Vec<u32>]) -> Cost {
    let mut counts = counts(runs);
    counts.sort_by_key(|&count| std::cmp::Reverse(count));
    let bits = |(rank, &count)| u64::from(count) * TIER_BITS[usize::from(rank >= COMMON_OPERATIONS)];
    Cost { bits: counts.iter().enumerate().map(bits).sum(), words: counts.len() }
}

/// A Huffman code for each context of `order` operations. Every run starts in one standard context.
pub fn conditional(runs: &[Vec<u32>], order: usize) -> Cost {
    let mut contexts: HashMap<&[u32], HashMap<u32, u32>> = HashMap::new();
    for run in runs {
        for (place, &operation) in run.iter().enumerate() {
            *contexts.entry(&run[place.saturating_sub(order)..place]).or_default().entry(operation).or_default() += 1;
        }
    }
    let bits = |successors: &HashMap<u32, u32>| {
        let counts: Vec<u32> = successors.values().copied().collect();
        prefix_code(&counts)
            .iter()
            .zip(&counts)
            .map(|(&(_, length), &count)| u64::from(length) * u64::from(count))
            .sum::<u64>()
    };
    Cost { bits: contexts.values().map(bits).sum(), words: contexts.values().map(HashMap::len).sum() }
}

/// Hehner's iterative pairing: up to `rounds` times, the pair that lowers the information most becomes an operation.
pub fn paired(runs: &[Vec<u32>], rounds: usize) -> Vec<Vec<u32>> {
    let mut runs = runs.to_vec();
    for _ in 0..rounds {
        let counts = counts(&runs);
        let mut pairs: BTreeMap<[u32; 2], u32> = BTreeMap::new();
        for run in &runs {
            // Three of a kind hold one pair, not two.
            let mut last = None;
            for &pair in run.array_windows() {
                last = Some(pair).filter(|&pair| last != Some(pair));
                *pairs.entry(pair).or_default() += u32::from(last.is_some());
            }
        }
        let total = counts.iter().sum();
        let changes = pairs.into_iter().map(|(pair, uses)| (information_change(&counts, total, pair, uses), pair));
        let Some((_, pair)) = changes.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 < 0.0) else { break };
        for run in &mut runs {
            run.dedup_by(|second, first| {
                let is_pair = [*first, *second] == pair;
                *first = if is_pair { counts.len() as u32 } else { *first };
                is_pair
            });
        }
    }
    runs
}

/// His appendix 2, in bits for the whole sample.
fn information_change(counts: &[u32], total: u32, [first, second]: [u32; 2], uses: u32) -> f64 {
    let weigh = |count: u32| f64::from(count) * f64::from(count.max(1)).log2();
    let shrink = |count: u32, by: u32| weigh(count) - weigh(count - by);
    let members = match first == second {
        true => shrink(counts[first as usize], 2 * uses),
        false => shrink(counts[first as usize], uses) + shrink(counts[second as usize], uses),
    };
    members - weigh(uses) - shrink(total, uses)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tiers_take_six_bits_and_ten() {
        let run: Vec<u32> = (0..40).chain(8..40).collect();
        assert_eq!((two_tiers(std::slice::from_ref(&run)).bits, fixed_width(&[run]).bits), (64 * 6 + 8 * 10, 72 * 8));
    }

    #[test]
    fn context_removes_what_it_predicts() {
        // After 0 comes 1 or 2, and the operation before tells which.
        let runs = [[0, 1, 0, 2].repeat(100)];
        assert_eq!([0, 1, 2].map(|order| conditional(&runs, order).bits), [600, 200, 0]);
    }

    #[test]
    fn operations_that_only_come_together_are_paired() {
        assert_eq!(paired(&[vec![0, 1, 2], vec![2, 0, 1], vec![0, 1, 3]], 1), [vec![4, 2], vec![2, 4], vec![4, 3]]);
        assert_eq!(information_change(&[2, 2], 4, [0, 1], 2), -4.0);
        assert_eq!(paired(&[vec![0], vec![1], vec![0], vec![1]], 5).concat(), [0, 1, 0, 1]);
    }
}
