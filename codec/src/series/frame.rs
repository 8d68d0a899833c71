//! A series' place among the others of its block: what it may look at, lined up with its own values.

use std::borrow::Cow;
use std::ops::Range;

use super::{Rows, Series, SeriesId};
use crate::wire::{Corrupt, Decoded, Put, Reader};

#[derive(Clone)]
pub(super) struct Frame<'a> {
    /// A series that is not decoded yet has no values.
    set: &'a [Series],
    id: SeriesId,
    /// A series without rows can have no parents.
    rows: Option<Rows>,
    /// Set while `rows` are the named series' own from this position on, which spares lining up its siblings.
    offset: Option<usize>,
}

impl<'a> Frame<'a> {
    pub fn new(set: &'a [Series], id: SeriesId) -> Self {
        Self { set, id, rows: set[id.index()].rows.clone(), offset: Some(0) }
    }

    pub fn detached() -> Self {
        Self { set: &[], id: SeriesId(0), rows: None, offset: None }
    }

    /// The frame of the values at the increasing `positions`.
    pub fn pick(&self, positions: &[u32]) -> Self {
        Self { rows: self.rows.as_ref().map(|rows| rows.pick(positions)), offset: None, ..*self }
    }

    pub fn window(&self, range: Range<usize>) -> Self {
        let offset = self.offset.map(|offset| offset + range.start);
        Self { rows: self.rows.as_ref().map(|rows| rows.slice(range)), offset, ..*self }
    }

    /// The values and rows of `parent`, as they are.
    fn unaligned(&self, parent: SeriesId) -> Decoded<(&'a [i64], &'a Rows)> {
        match self.set.get(parent.index()) {
            Some(Series { values, rows: Some(rows), .. }) if !values.is_empty() => Ok((values, rows)),
            _ => Err(Corrupt("a series names a parent that is not decoded before it")),
        }
    }

    /// The value of `parent` at each of this frame's rows.
    pub fn parent(&self, parent: SeriesId) -> Decoded<Cow<'a, [i64]>> {
        let (values, theirs) = self.unaligned(parent)?;
        let ours = self.rows.as_ref().ok_or(Corrupt("a series without rows names a parent"))?;
        let own_rows = self.set[self.id.index()].rows.as_ref();
        Ok(match self.offset {
            Some(offset) if own_rows.is_some_and(|rows| rows.identity() == theirs.identity()) => {
                Cow::Borrowed(&values[offset..offset + ours.len()])
            }
            _ => Cow::Owned(ours.align(theirs, values)),
        })
    }

    /// Parents are near, so they are named by distance.
    pub fn put_parent(&self, parent: SeriesId, head: &mut Vec<u8>) {
        head.put_signed(i64::from(self.id.0) - i64::from(parent.0));
    }

    pub fn take_parent(&self, head: &mut Reader) -> Decoded<SeriesId> {
        let parent = u32::try_from(i64::from(self.id.0).wrapping_sub(head.signed()?));
        parent.map(SeriesId).map_err(|_| Corrupt("a series names a parent that does not exist"))
    }

    pub fn put_parents(&self, parents: &[SeriesId], head: &mut Vec<u8>) {
        head.put_count(parents.len());
        parents.iter().for_each(|&parent| self.put_parent(parent, head));
    }

    pub fn take_parents(&self, head: &mut Reader, limit: usize) -> Decoded<Vec<SeriesId>> {
        (0..head.count(limit)?).map(|_| self.take_parent(head)).collect()
    }
}
