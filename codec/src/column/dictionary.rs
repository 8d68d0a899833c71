//! SQUOZE's dictionary: each spelling once, and then indices. The spellings are a column like any other.

use super::interner::Interner;
use super::span::{Span, sample, total_length, warmed};
use crate::series::Rows;

/// After so many values with hardly a repeat, a column is taken to have none.
const PATIENCE: usize = 1 << 12;

pub(super) struct Dictionary {
    pub entries: Vec<Span>,
    pub indices: Vec<i64>,
    /// Otherwise the entries are in order of appearance.
    pub is_sorted: bool,
}

impl Dictionary {
    /// Nothing if the values hardly repeat.
    pub fn new(bytes: &[u8], spans: &[Span]) -> Option<Self> {
        let (mut interner, mut indices) = (Interner::for_values(spans.len()), Vec::with_capacity(spans.len()));
        for chunk in warmed(bytes, spans) {
            indices.extend(chunk.iter().map(|&span| i64::from(interner.intern(bytes, span))));
            if indices.len() >= PATIENCE.min(spans.len()) && (indices.len() - interner.len()) * 64 < indices.len() {
                return None;
            }
        }
        Some(Self { entries: interner.spans(), indices, is_sorted: false })
    }

    /// Whether the repeats that it saves outweigh the indices.
    pub fn pays(&self, spans: &[Span]) -> bool {
        let repeats = spans.len() - self.entries.len();
        repeats >= 8 && (repeats * 6 > spans.len() || total_length(&self.entries) * 20 < total_length(spans) * 19)
    }

    /// If the entries are mostly numbers, sorts them, so that close values get close indices.
    pub fn sort_numbers(&mut self, bytes: &[u8]) {
        let number = |value: &[u8]| str::from_utf8(value).ok()?.parse::<f64>().ok();
        let probes = sample(bytes, &self.entries, 16);
        if self.entries.len() * 4 > self.indices.len()
            || probes.iter().filter_map(|probe| number(probe)).count() * 4 < probes.len() * 3
        {
            return;
        }
        let key = |(index, entry): (usize, &Span)| (number(&bytes[entry.range()]).unwrap_or(f64::NEG_INFINITY), index);
        let mut order: Vec<(f64, usize)> = self.entries.iter().enumerate().map(key).collect();
        order.sort_by(|left, right| left.0.total_cmp(&right.0));
        let mut ranks = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&(_, index), rank)| ranks[index] = rank);
        self.entries = order.iter().map(|&(_, index)| self.entries[index]).collect();
        self.indices.iter_mut().for_each(|index| *index = ranks[*index as usize]);
        self.is_sorted = true;
    }
}

/// The rows of entries in order of appearance: where each first appears among `indices`, whose rows are `rows`.
pub(super) fn entry_rows(indices: &[i64], rows: &Rows) -> Rows {
    let (mut firsts, mut count) = (vec![0; indices.len()], 0);
    for (&index, position) in indices.iter().zip(0..) {
        firsts[count] = position;
        count += usize::from(index == count as i64);
    }
    rows.pick(&firsts[..count])
}
