//! Which row each value of a series belongs to. Rows are what line a series up with its parents.

use std::ops::Range;
use std::rc::Rc;

/// Strictly increasing row numbers. Series that occur in the same rows share one list.
#[derive(Clone, Debug)]
pub(crate) enum Rows {
    Span(Range<u32>),
    List(Rc<[u32]>),
}

impl Rows {
    pub fn from_list(rows: Vec<u32>) -> Self {
        match (rows.first(), rows.last()) {
            (Some(&first), Some(&last)) if (last - first) as usize >= rows.len() => Self::List(rows.into()),
            (Some(&first), Some(&last)) => Self::Span(first..last + 1),
            _ => Self::Span(0..0),
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Span(span) => span.len(),
            Self::List(rows) => rows.len(),
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> u32 {
        match self {
            Self::Span(span) => span.start + index as u32,
            Self::List(rows) => rows[index],
        }
    }

    /// From the first row to just after the last.
    pub fn extent(&self) -> Range<u32> {
        match self {
            Self::Span(span) => span.clone(),
            Self::List(rows) => rows[0]..rows[rows.len() - 1] + 1,
        }
    }

    /// Equal for series that share their rows, and different for series whose rows differ.
    pub fn identity(&self) -> (usize, Range<u32>) {
        match self {
            Self::Span(_) => (0, self.extent()),
            Self::List(rows) => (rows.as_ptr() as usize, self.extent()),
        }
    }

    /// The rows at the increasing `positions`.
    pub fn pick(&self, positions: &[u32]) -> Self {
        if positions.len() == self.len() {
            return self.clone();
        }
        Self::from_list(positions.iter().map(|&position| self.get(position as usize)).collect())
    }

    pub fn slice(&self, range: Range<usize>) -> Self {
        match self {
            _ if range.len() == self.len() => self.clone(),
            Self::Span(span) => Self::Span(span.start + range.start as u32..span.start + range.end as u32),
            Self::List(rows) => Self::from_list(rows[range].to_vec()),
        }
    }

    /// For each of these rows, the entry of `values` whose row in `theirs` is the latest at or before it.
    /// Rows before all of `theirs`, which must not be empty, get the first entry.
    pub fn align<T: Copy>(&self, theirs: &Self, values: &[T]) -> Vec<T> {
        let ours = (0..self.len()).map(|index| self.get(index));
        match theirs {
            Self::Span(span) => {
                ours.map(|row| values[(row.clamp(span.start, span.end - 1) - span.start) as usize]).collect()
            }
            Self::List(rows) => {
                let mut at = 0;
                let latest = |row: u32| {
                    at = latest_from(rows, at, row);
                    values[at]
                };
                ours.map(latest).collect()
            }
        }
    }
}

/// The last index, from `at` on, whose row is at most `row`; `at` if there is none.
#[inline]
fn latest_from(rows: &[u32], at: usize, row: u32) -> usize {
    // Most moves are short, and counting has no branch to mispredict.
    match rows[at + 1..].first_chunk::<4>() {
        Some(next) if next[3] > row => at + next.iter().filter(|&&next| next <= row).count(),
        _ => {
            let mut reach = 8;
            while rows.get(at + reach).is_some_and(|&far| far <= row) {
                reach *= 4;
            }
            at + rows[at + 1..rows.len().min(at + reach)].partition_point(|&next| next <= row)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_gets_the_latest_value_at_or_before_it() {
        let theirs: Vec<u32> = (3..400).filter(|row| row % 7 != 0 && !(100..160).contains(row)).collect();
        let values: Vec<i64> = theirs.iter().map(|&row| row.into()).collect();
        for stride in [1, 2, 5, 90] {
            let ours: Vec<u32> = (0..450).step_by(stride).collect();
            let expected: Vec<i64> = ours
                .iter()
                .map(|&row| theirs.iter().rfind(|&&their| their <= row).map_or(3, |&their| their.into()))
                .collect();
            assert_eq!(Rows::from_list(ours).align(&Rows::from_list(theirs.clone()), &values), expected);
        }
        assert_eq!(Rows::Span(0..5).align(&Rows::Span(2..4), &[7, 8]), [7, 7, 7, 8, 8]);
    }
}
