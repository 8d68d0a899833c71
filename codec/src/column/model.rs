//! The models of a column, and how a block lists them.
//!
//! Columns form a tree, listed parents first. A column's place in that list also names its series, if it has one.

use super::number::Format;
use super::productions::Productions;
use super::quote::{MAX_QUOTES, Quote};
use super::respelled;
use crate::level::Level;
use crate::series::{Coded, Rows, Source};
use crate::wire::{Corrupt, Decoded, Put, ensure};

/// How deep columns may nest.
pub(super) const MAX_NESTING: usize = 10;
/// How many columns a block may have, nested ones included.
pub(super) const MAX_COLUMNS: usize = 1 << 18;

/// How many values and steps of productions a block of `length` bytes may have. This bounds a decoder's memory.
pub(super) fn max_values(length: usize) -> usize {
    length + length / 2 + 4096
}

/// The rows of a sorted dictionary's entries. They lie beyond those of any block, and so line up with none of them.
pub(super) fn rows_apart(count: usize) -> Rows {
    Rows::Span(1 << 31..(1 << 31) + count as u32)
}

pub(super) enum Model {
    /// Every value is empty: the column is a constant, which its production holds.
    Empty,
    /// The values go to the text coder, less what they quote.
    Text(Vec<Quote>),
    /// The series holds the numbers.
    Number(Format),
    /// The series holds indices into the one child, whose entries are in order of appearance.
    Dictionary,
    /// The same, for so many entries in any order.
    SortedDictionary(usize),
    /// The series holds each row's production, if there are several. Each slot is a child.
    Split(Productions),
    /// The one child holds the short spellings of floats with so many digits, and the series their corrections.
    Respelled(u8),
    /// The series says which keys earlier shared columns have. The one child holds the others.
    Shared,
}

impl Model {
    pub fn child_count(&self) -> usize {
        match self {
            Self::Empty | Self::Text(_) | Self::Number(_) => 0,
            Self::Dictionary | Self::SortedDictionary(_) | Self::Respelled(_) | Self::Shared => 1,
            Self::Split(productions) => productions.slot_count,
        }
    }

    pub fn has_series(&self) -> bool {
        match self {
            Self::Empty | Self::Text(_) => false,
            Self::Split(productions) => productions.len() > 1,
            _ => true,
        }
    }

    /// Whether the children's rows follow from this column's series.
    pub fn places_children(&self) -> bool {
        matches!(self, Self::Dictionary | Self::Split(_) | Self::Shared) && self.has_series()
    }

    pub fn put(&self, level: Level, out: &mut Coded) {
        let head = &mut out.head;
        match self {
            Self::Empty => head.push(0),
            Self::Text(quotes) => {
                head.extend([1, quotes.len() as u8]);
                quotes.iter().for_each(|quote| quote.put(head));
            }
            Self::Number(format) => {
                head.push(2);
                format.put(head);
            }
            Self::Dictionary => head.push(3),
            Self::SortedDictionary(count) => {
                head.push(4);
                head.put_count(*count);
            }
            Self::Split(productions) => {
                head.push(5);
                productions.put(level, out);
            }
            Self::Respelled(digits) => head.extend([6, *digits]),
            Self::Shared => head.push(7),
        }
    }

    /// Reads a model with at most `limit` entries or steps.
    pub fn take(source: &mut Source, first_literal: usize, limit: usize) -> Decoded<Self> {
        let head = &mut source.head;
        Ok(match head.byte()? {
            0 => Self::Empty,
            1 => Self::Text((0..head.count(MAX_QUOTES)?).map(|_| Quote::take(head)).collect::<Decoded<_>>()?),
            2 => Self::Number(Format::take(head)?),
            3 => Self::Dictionary,
            4 => Self::SortedDictionary(head.count(limit)?),
            5 => Self::Split(Productions::take(source, first_literal, limit)?),
            6 => {
                let digits = head.byte()?;
                ensure(respelled::DIGITS.contains(&digits), "a float has too many digits, or too few")?;
                Self::Respelled(digits)
            }
            7 => Self::Shared,
            _ => return Err(Corrupt("a column has a model that this version does not know")),
        })
    }
}
