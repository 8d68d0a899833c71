//! What a sample would cost, in bits a value. Floating point here only steers the search; no decoder sees it.

use std::sync::LazyLock;

use super::effort::MAX_SAMPLES;
use crate::estimate::log2;
use crate::series::bins::{Grid, bin_of};
use crate::series::context::Numbering;

const PRECISION: u32 = 3;
const BINS: usize = 128 << PRECISION;

/// The sum of the bit lengths of `values`, which is a quick stand-in for their cost.
pub(super) fn magnitude(values: impl Iterator<Item = i64>) -> u32 {
    values.map(|value| (value.unsigned_abs() | 1).ilog2() + u32::from(value != 0)).sum()
}

/// `count * log2(count)` for each count that a sample can hold.
static WEIGHTED: LazyLock<Vec<f32>> =
    LazyLock::new(|| (0..=MAX_SAMPLES + 1).map(|count| count as f32 * log2(count.max(1) as f32)).collect());

/// How a sample stands for its series.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    /// What each distinct symbol of the sample costs: a sample understates entropy, and tables take room.
    bits_per_symbol: f32,
}

impl Scale {
    pub fn new(samples: usize, count: usize) -> Self {
        let share = samples as f32 / count as f32;
        Self { bits_per_symbol: 0.9 * (1.0 - share) + 4.5 * share }
    }

    /// The bits for all the symbols that have these `counts`.
    pub fn bits(self, counts: &[u16]) -> f32 {
        let weighted = &*WEIGHTED;
        let (mut total, mut distinct, mut sum) = (0, 0, 0.0);
        for &count in counts.iter().filter(|&&count| count > 0) {
            (total, distinct, sum) = (total + usize::from(count), distinct + 1, sum + weighted[usize::from(count)]);
        }
        weighted[total] - sum + (distinct - 1).max(0) as f32 * self.bits_per_symbol
    }

    /// The cost of binning values like `sample`.
    pub fn spread(self, sample: &[i64]) -> f32 {
        let grid = Grid::fitted(sample);
        let (mut counts, mut open_bits, mut widest) = ([0_u16; BINS], 0, 0);
        for &value in sample {
            let (bin, open) = bin_of(grid.offset(value), PRECISION);
            let folded = (bin << 1 ^ bin >> 31) as usize % BINS;
            counts[folded] += 1;
            (open_bits, widest) = (open_bits + open, widest.max(folded));
        }
        (self.bits(&counts[..=widest]) + open_bits as f32) / sample.len() as f32
    }
}

/// A sample as its bins and the bits that they leave open, for estimates that split it up.
pub(super) struct Binned {
    pub symbols: Vec<u8>,
    pub distinct: usize,
    pub open_bits: Vec<f32>,
    /// The cost of a value.
    pub bits: f32,
}

impl Binned {
    /// `surcharge` is what each value costs on top.
    pub fn new(sample: &[i64], surcharge: impl Fn(usize) -> f32, scale: Scale) -> Self {
        let (grid, mut numbering) = (Grid::fitted(sample), Numbering::new(BINS));
        let bin = |(index, &value): (usize, &i64)| {
            let (bin, open) = bin_of(grid.offset(value), PRECISION);
            (numbering.number((bin + BINS as i32 / 2) as usize), open as f32 + surcharge(index))
        };
        let (symbols, open_bits) = sample.iter().enumerate().map(bin).unzip();
        let mut binned = Self { symbols, distinct: numbering.count, open_bits, bits: 0.0 };
        binned.bits = binned.bits_of(|_| true, scale) / sample.len() as f32;
        binned
    }

    /// The bits for all the values whose index passes `is_chosen`.
    #[inline]
    pub fn bits_of(&self, mut is_chosen: impl FnMut(usize) -> bool, scale: Scale) -> f32 {
        let (mut counts, mut open_bits) = ([0_u16; 256], 0.0);
        for (index, (&symbol, &open)) in self.symbols.iter().zip(&self.open_bits).enumerate() {
            let chosen = u8::from(is_chosen(index));
            counts[usize::from(symbol)] += u16::from(chosen);
            open_bits += open * f32::from(chosen);
        }
        scale.bits(&counts[..self.distinct]) + open_bits
    }
}

/// Estimates what contexts save. Each value is predicted from the rest of the sample, so chance patterns earn nothing.
pub(super) struct ContextGauge<'a> {
    binned: &'a Binned,
    /// Each symbol's share of the sample, and its inverse.
    shares: Vec<(f32, f32)>,
    /// How many values' worth of weight the plain shares get in each context.
    prior: f32,
    cells: Vec<u16>,
}

impl<'a> ContextGauge<'a> {
    pub fn new(binned: &'a Binned) -> Self {
        let mut shares = vec![(0.0, 0.0); binned.distinct];
        let each = 1.0 / binned.symbols.len() as f32;
        binned.symbols.iter().for_each(|&symbol| shares[usize::from(symbol)].0 += each);
        shares.iter_mut().for_each(|(share, inverse)| *inverse = 1.0 / *share);
        Self { binned, shares, prior: 1.0 + binned.distinct as f32 / 4.0, cells: Vec::new() }
    }

    /// The bits a value that `contexts`, all below `count`, save.
    pub fn gain(&mut self, contexts: &[u8], count: usize) -> f32 {
        let (symbols, distinct) = (&self.binned.symbols, self.binned.distinct);
        self.cells.clear();
        self.cells.resize(count * distinct, 0);
        let mut totals = [0_u16; 256];
        for (&symbol, &context) in symbols.iter().zip(contexts) {
            self.cells[usize::from(context) * distinct + usize::from(symbol)] += 1;
            totals[usize::from(context)] += 1;
        }
        let mut gain = 0.0;
        // Eight ratios multiply without overflow, and then need one logarithm.
        for (symbols, contexts) in symbols.chunks(8).zip(contexts.chunks(8)) {
            let (mut above, mut below) = (1.0, 1.0);
            for (&symbol, &context) in symbols.iter().zip(contexts) {
                let others = self.cells[usize::from(context) * distinct + usize::from(symbol)] - 1;
                above *= f32::from(others) * self.shares[usize::from(symbol)].1 + self.prior;
                below *= f32::from(totals[usize::from(context)] - 1) + self.prior;
            }
            gain += log2(above / below);
        }
        gain / symbols.len() as f32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_logarithm_is_close() {
        for value in (1..5000).map(|step| step as f32 / 37.0) {
            assert!((log2(value) - value.log2()).abs() < 0.0002, "{value}");
        }
    }
}
