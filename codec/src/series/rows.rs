//! Which row each value of a series belongs to. Rows are what line a series up with its parents.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

/// Strictly increasing row numbers. Series that occur in the same rows share one list.
#[derive(Clone, Debug)]
pub(crate) enum Rows {
    Span(Range<u32>),
    List(Rc<RowList>),
}

#[derive(Debug)]
pub(crate) struct RowList {
    rows: Vec<u32>,
    /// For each row from the first on, the index of the latest listed one. Made when the list first serves a parent.
    latest: OnceCell<Vec<u32>>,
}

/// Lists that hold a smaller share of their extent than one in this are searched instead.
const MAX_SPARSENESS: usize = 12;

impl RowList {
    fn latest(&self) -> &[u32] {
        self.latest.get_or_init(|| {
            let mut latest = vec![0; (self.rows[self.rows.len() - 1] - self.rows[0]) as usize + 1];
            self.rows[1..].iter().for_each(|&row| latest[(row - self.rows[0]) as usize] = 1);
            let mut index = 0;
            for entry in &mut latest {
                index += *entry;
                *entry = index;
            }
            latest
        })
    }
}

impl Rows {
    pub fn from_list(rows: Vec<u32>) -> Self {
        match (rows.first(), rows.last()) {
            (Some(&first), Some(&last)) if (last - first) as usize >= rows.len() => {
                Self::List(Rc::new(RowList { rows, latest: OnceCell::new() }))
            }
            (Some(&first), Some(&last)) => Self::Span(first..last + 1),
            _ => Self::Span(0..0),
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Span(span) => span.len(),
            Self::List(list) => list.rows.len(),
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> u32 {
        match self {
            Self::Span(span) => span.start + index as u32,
            Self::List(list) => list.rows[index],
        }
    }

    /// From the first row to just after the last.
    pub fn extent(&self) -> Range<u32> {
        match self {
            Self::Span(span) => span.clone(),
            Self::List(_) => self.get(0)..self.get(self.len() - 1) + 1,
        }
    }

    /// Equal for series that share their rows, and different for series whose rows differ.
    pub fn identity(&self) -> (usize, Range<u32>) {
        match self {
            Self::Span(_) => (0, self.extent()),
            Self::List(list) => (Rc::as_ptr(list) as usize, self.extent()),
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
            Self::List(list) => Self::from_list(list.rows[range].to_vec()),
        }
    }

    #[inline(always)]
    fn map<T>(&self, mut of_row: impl FnMut(u32) -> T) -> Vec<T> {
        match self {
            Self::Span(span) => span.clone().map(of_row).collect(),
            Self::List(list) => list.rows.iter().map(|&row| of_row(row)).collect(),
        }
    }

    /// For each of these rows, the entry of `values` whose row in `theirs` is the latest at or before it.
    /// Rows before all of `theirs`, which must not be empty, get the first entry.
    pub fn align<T: Copy>(&self, theirs: &Self, values: &[T]) -> Vec<T> {
        let extent = theirs.extent();
        let offset = |row: u32| row.min(extent.end - 1).saturating_sub(extent.start) as usize;
        match theirs {
            Self::Span(_) => self.map(|row| values[offset(row)]),
            Self::List(list) if extent.len() <= MAX_SPARSENESS * list.rows.len() => {
                let latest = list.latest();
                self.map(|row| values[latest[offset(row)] as usize])
            }
            Self::List(list) => {
                let mut at = 0;
                self.map(|row| {
                    at = latest_from(&list.rows, at, row);
                    values[at]
                })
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
