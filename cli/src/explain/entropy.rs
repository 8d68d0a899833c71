//! Hehner's estimates of entropy by order, and the highest order that a sample supports.

use std::collections::HashMap;
use std::hash::Hash;

/// A dependence counts if chance would explain it once in 10,000 times.
const CRITICAL_SCORE: f64 = 3.72;
/// An order can be tested only if its tuples recur this often on average. Rarer ones make any text look predictable.
const MIN_RECURRENCE: usize = 5;

/// The estimates that look at so many symbols before each. They are in bits per symbol.
pub struct Order {
    /// Hehner's G: the entropy of the tuples, over their length.
    pub of_tuples: f64,
    /// Hehner's F: the entropy of a symbol, given those before it.
    pub conditional: f64,
    /// The evidence that the farthest of them matters, in standard deviations. `None` where that cannot be tested.
    pub score: Option<f64>,
}

pub struct Estimates {
    pub symbols: usize,
    /// From order 0 up.
    pub orders: Vec<Order>,
}

/// Numbers distinct items as they appear.
pub fn numbered<T: Hash + Eq>(items: impl Iterator<Item = T>) -> Vec<u32> {
    let mut numbers = HashMap::new();
    let number = |item| {
        let next = numbers.len() as u32;
        *numbers.entry(item).or_insert(next)
    };
    items.map(number).collect()
}

/// How often each number occurs.
fn counts(numbers: &[u32]) -> Vec<f64> {
    let mut counts = vec![0.0; numbers.iter().max().map_or(0, |&most| most as usize + 1)];
    numbers.iter().for_each(|&number| counts[number as usize] += 1.0);
    counts
}

fn entropy(numbers: &[u32]) -> f64 {
    let total = numbers.len() as f64;
    counts(numbers).into_iter().filter(|&count| count > 0.0).map(|count| count / total * (total / count).log2()).sum()
}

impl Estimates {
    /// The orders from 0 to `highest` of `symbols`, which are small numbers. `None` if there are none.
    pub fn of(symbols: &[u32], highest: usize) -> Option<Self> {
        let plain = entropy(symbols.first().and(Some(symbols))?);
        let mut orders = vec![Order { of_tuples: plain, conditional: plain, score: None }];
        // The tuples of `order` symbols, and of one fewer, by where they start.
        let (mut contexts, mut shorter) = (symbols.to_vec(), vec![0; symbols.len() + 1]);
        for order in 1..=highest.min(symbols.len() - 1) {
            let tuples = numbered(contexts.iter().zip(&symbols[order..]).map(|(&context, &next)| (context, next)));
            let (before, after) = (&contexts[..tuples.len()], &contexts[1..]);
            let (joint, is_testable) = (entropy(&tuples), counts(&tuples).len() * MIN_RECURRENCE <= tuples.len());
            orders.push(Order {
                of_tuples: joint / (order + 1) as f64,
                conditional: (joint - entropy(before)).max(0.0),
                score: is_testable.then(|| dependence(&tuples, before, after, &shorter[1..]).score()),
            });
            shorter = std::mem::replace(&mut contexts, tuples);
        }
        Some(Self { symbols: symbols.len(), orders })
    }

    /// The greatest distance over which a dependence shows.
    pub fn supported_order(&self) -> usize {
        self.orders.iter().rposition(|order| order.score.is_some_and(|score| score > CRITICAL_SCORE)).unwrap_or(0)
    }

    /// The best estimate, in bits per symbol.
    pub fn entropy(&self) -> f64 {
        self.orders[self.supported_order()].conditional
    }
}

/// Pearson's statistic, and its mean and variance if there is no dependence.
#[derive(Default)]
struct Dependence {
    statistic: f64,
    mean: f64,
    variance: f64,
}

impl Dependence {
    fn score(&self) -> f64 {
        if self.variance > 1e-6 { (self.statistic - self.mean) / self.variance.sqrt() } else { 0.0 }
    }
}

/// Tests whether the first and last symbols of the tuples are independent, given those between them.
///
/// Each middle has a table, whose rows are the tuples less their last symbol and whose columns are those less their
/// first. The tables are too sparse for the chi-squared distribution, so this takes the exact moments of Haldane and
/// Dawson instead.
fn dependence(cells: &[u32], rows: &[u32], columns: &[u32], middles: &[u32]) -> Dependence {
    let middles = &middles[..cells.len()];
    let [in_cell, in_row, in_column, in_table] = [cells, rows, columns, middles].map(counts);
    // Summed over a table's tuples, 1/R counts its rows, and 1/R² adds up their reciprocals.
    let mut sums = vec![[0.0; 5]; in_table.len()];
    for (index, &middle) in middles.iter().enumerate() {
        let (row, column) = (1.0 / in_row[rows[index] as usize], 1.0 / in_column[columns[index] as usize]);
        let terms = [in_cell[cells[index] as usize] * row * column, row, column, row * row, column * column];
        sums[middle as usize].iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
    }
    let mut all = Dependence::default();
    for (n, [fit, rows, columns, row_sum, column_sum]) in in_table.into_iter().zip(sums).filter(|(n, _)| *n > 3.0) {
        let margin = |count: f64, reciprocals: f64| {
            let skew = (n * reciprocals - count * count) / (n - 2.0);
            ((count - 1.0) * (n - count) / (n - 1.0) - skew, skew)
        };
        let ((row_spread, row_skew), (column_spread, column_skew)) =
            (margin(rows, row_sum), margin(columns, column_sum));
        all.statistic += n * (fit - 1.0);
        all.mean += n / (n - 1.0) * (rows - 1.0) * (columns - 1.0);
        all.variance += 2.0 * n / (n - 3.0) * row_spread * column_spread + n * n / (n - 1.0) * row_skew * column_skew;
    }
    all
}

#[cfg(test)]
mod tests {
    use gramz_benches::sample::Random;

    use super::*;

    /// Each symbol is the sum of the `order` before it, plus a biased bit.
    fn chain(order: usize, seed: u64) -> Vec<u32> {
        let (mut random, mut symbols) = (Random(seed), vec![0; order]);
        while symbols.len() < 20_000 {
            symbols.push((symbols[symbols.len() - order..].iter().sum::<u32>() + random.below(8).min(1) as u32) % 4);
        }
        symbols
    }

    #[test]
    fn independent_symbols_support_no_order() {
        for (seed, alphabet) in [2, 5, 16, 40, 60].into_iter().enumerate() {
            let mut random = Random(seed as u64);
            let symbols: Vec<u32> = (0..20_000).map(|_| random.below(alphabet) as u32).collect();
            let estimates = Estimates::of(&symbols, 3).unwrap();
            assert_eq!((estimates.supported_order(), estimates.orders[1].score.is_some()), (0, true));
            assert!((estimates.entropy() - (alphabet as f64).log2()).abs() < 0.01);
        }
    }

    #[test]
    fn a_markov_chain_shows_its_order_and_entropy() {
        for order in [1, 2] {
            let estimates = Estimates::of(&chain(order, 7), 4).unwrap();
            assert_eq!(estimates.supported_order(), order);
            // The entropy of a bit that is 0 once in eight times.
            assert!((estimates.entropy() - 0.5436).abs() < 0.02, "{}", estimates.entropy());
            // Hehner's theorems 1 to 3.
            let falls = |[a, b]: &[Order; 2]| b.of_tuples <= a.of_tuples && b.conditional <= a.conditional + 1e-3;
            assert!(estimates.orders.array_windows().all(falls));
            assert!(estimates.orders.iter().all(|order| order.conditional <= order.of_tuples));
        }
    }

    #[test]
    fn the_moments_are_those_of_all_permutations() {
        let (rows, columns) = ([0, 0, 0, 1, 1, 2], [0, 0, 0, 0, 1, 2]);
        let permuted = |mut number: usize| {
            let mut left = columns.to_vec();
            let columns: Vec<u32> = (1..=6).rev().map(|size| (left.remove(number % size), number /= size).0).collect();
            dependence(&numbered(rows.iter().zip(&columns)), &rows, &columns, &[0; 6])
        };
        let all: Vec<Dependence> = (0..720).map(permuted).collect();
        let mean = all.iter().map(|it| it.statistic).sum::<f64>() / 720.0;
        let variance = all.iter().map(|it| (it.statistic - mean).powi(2)).sum::<f64>() / 720.0;
        assert!((mean - all[0].mean).abs() < 1e-9 && (variance - all[0].variance).abs() < 1e-9);
    }

    #[test]
    fn a_short_sample_supports_nothing() {
        assert!(Estimates::of(&[], 3).is_none());
        assert_eq!(Estimates::of(&[0, 1, 2, 3], 5).map(|it| (it.supported_order(), it.entropy())), Some((0, 2.0)));
    }
}
