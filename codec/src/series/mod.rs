//! Codes for series of integers: indices, numbers, and the choices of a derivation.
//!
//! A series' code is a tree of steps. Each step turns its series into simpler ones, often with the help of *parents*,
//! which are other series of the block, until what is left goes to an entropy code. The steps' parameters go to a
//! *head*, which compresses well, and their bits to a *body*. Only `search` knows how to choose steps.

mod binned;
mod bins;
mod context;
mod difference;
mod frame;
mod fresh;
mod keys;
mod mixed;
mod quotient;
mod recall;
mod rows;
mod search;
mod sparse;
mod step;
mod table;

use crate::numbered::{Unreadable, numbered};
use crate::wire::{Reader, ensure};
use frame::Frame;

pub(crate) use keys::{HASH_FACTOR, range_of, scatter};
pub(crate) use rows::Rows;
pub(crate) use search::{Setting, encode_all, encode_detached};
pub(crate) use step::Step;

/// How deep steps may nest.
const MAX_DEPTH: usize = 10;
/// How many values all the steps of one series may decode, per value of the series. The search stays below it: its
/// main line of steps is at most [`MAX_DEPTH`] long, and at most six of them leave a side series.
const MAX_WORK_PER_VALUE: usize = 24;

/// A series' place in its block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct SeriesId(pub u32);

impl SeriesId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Default)]
pub(crate) struct Series {
    pub values: Vec<i64>,
    /// A series without rows has no parents and is no parent.
    pub rows: Option<Rows>,
    /// The series that this one's rows and length follow from, and that is therefore decoded first.
    pub after: Option<SeriesId>,
    /// Whether arithmetic on the values means anything. Only the search asks.
    pub is_quantity: bool,
}

/// One series, coded.
#[derive(Default)]
pub(crate) struct Coded {
    pub head: Vec<u8>,
    pub body: Vec<u8>,
    /// The steps that were taken, outermost first.
    pub steps: Vec<Step>,
}

impl Coded {
    pub fn len(&self) -> usize {
        self.head.len() + self.body.len()
    }

    pub fn append(&mut self, other: &Self) {
        self.head.extend(&other.head);
        self.body.extend(&other.body);
    }
}

numbered! {
    /// The first byte of a step's head.
    enum Tag as "series step" {
        Constant = 0,
        Listed = 1,
        Binned = 2,
        BinnedHuffman = 3,
        BinnedByParent = 4,
        Sparse = 5,
        Fresh = 6,
        FreshRelative = 7,
        Table = 8,
        LessPrevious = 9,
        LessSum = 10,
        LessProduct = 11,
        Mixed = 12,
        Quotient = 13,
        Recall = 14,
        RecallSuccessor = 15,
    }
}

/// Decodes series one after another from a head and a body.
pub(crate) struct Source<'a> {
    pub head: Reader<'a>,
    pub body: Reader<'a>,
    depth: usize,
    work_left: usize,
}

impl<'a> Source<'a> {
    pub fn new(head: Reader<'a>, body: Reader<'a>) -> Self {
        Self { head, body, depth: 0, work_left: 0 }
    }

    /// Decodes the `count` values of `set[id]`. If that has rows, it has `count` of them.
    pub fn decode(&mut self, set: &[Series], id: SeriesId, count: usize) -> Result<Vec<i64>, Unreadable> {
        self.work_left = count * MAX_WORK_PER_VALUE;
        self.series(&Frame::new(set, id), count)
    }

    /// Decodes a series that has no parents.
    pub fn decode_detached(&mut self, count: usize) -> Result<Vec<i64>, Unreadable> {
        self.decode(&[Series::default()], SeriesId(0), count)
    }

    /// An empty series takes no room.
    fn series(&mut self, frame: &Frame, count: usize) -> Result<Vec<i64>, Unreadable> {
        if count == 0 {
            return Ok(Vec::new());
        }
        ensure(self.depth < MAX_DEPTH && count <= self.work_left, "a series has too many steps")?;
        (self.depth, self.work_left) = (self.depth + 1, self.work_left - count);
        let values = match Tag::take(&mut self.head)? {
            Tag::Constant => Ok(vec![self.head.signed()?; count]),
            Tag::Listed => (0..count).map(|_| Ok(self.head.signed()?)).collect(),
            tag @ (Tag::Binned | Tag::BinnedHuffman | Tag::BinnedByParent) => {
                Ok(binned::decode(tag, self, frame, count)?)
            }
            Tag::Mixed => Ok(mixed::decode(self, frame, count)?),
            Tag::Sparse => sparse::decode(self, frame, count),
            tag @ (Tag::Fresh | Tag::FreshRelative) => fresh::decode(self, frame, count, tag == Tag::FreshRelative),
            Tag::Table => table::decode(self, frame, count),
            tag @ (Tag::LessPrevious | Tag::LessSum | Tag::LessProduct) => difference::decode(tag, self, frame, count),
            Tag::Quotient => quotient::decode(self, frame, count),
            tag @ (Tag::Recall | Tag::RecallSuccessor) => {
                recall::decode(self, frame, count, tag == Tag::RecallSuccessor)
            }
        };
        self.depth -= 1;
        values
    }
}

#[cfg(test)]
mod tests;
