//! The models of a column, and how a block lists them.
//!
//! Columns form a tree, listed parents first. A column's place in that list also names its series, if it has one.

use super::number::Format;
use super::productions::Productions;
use super::quote::{MAX_QUOTES, Quote};
use super::respelled;
use crate::level::Level;
use crate::numbered::{Unreadable, numbered};
use crate::series::{Coded, Rows, Source};
use crate::wire::{Decoded, Put, ensure};

/// How deep columns may nest.
pub(super) const MAX_NESTING: usize = 10;
/// How many columns a block may have, nested ones included.
pub(super) const MAX_COLUMNS: usize = 1 << 18;

/// How many values and steps of productions a block of `length` bytes may have. This bounds a decoder's memory.
pub(super) fn max_values(length: usize) -> usize {
    length + length / 2 + 4096
}

/// How many bytes the literals and the text columns of a block of `length` bytes may hold.
pub(super) fn max_text_bytes(length: usize) -> usize {
    2 * length + 64
}

/// The rows of a sorted dictionary's entries. They lie beyond those of any block, and so line up with none of them.
pub(super) fn rows_apart(count: usize) -> Rows {
    Rows::Span(1 << 31..(1 << 31) + count as u32)
}

numbered! {
    enum Tag as "column model" {
        Empty = 0,
        Text = 1,
        Number = 2,
        Dictionary = 3,
        SortedDictionary = 4,
        Split = 5,
        Respelled = 6,
        Shared = 7,
    }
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
            Self::Empty => head.push(Tag::Empty as u8),
            Self::Text(quotes) => {
                head.extend([Tag::Text as u8, quotes.len() as u8]);
                quotes.iter().for_each(|quote| quote.put(head));
            }
            Self::Number(format) => {
                head.push(Tag::Number as u8);
                format.put(head);
            }
            Self::Dictionary => head.push(Tag::Dictionary as u8),
            Self::SortedDictionary(count) => {
                head.push(Tag::SortedDictionary as u8);
                head.put_count(*count);
            }
            Self::Split(productions) => {
                head.push(Tag::Split as u8);
                productions.put(level, out);
            }
            Self::Respelled(digits) => head.extend([Tag::Respelled as u8, *digits]),
            Self::Shared => head.push(Tag::Shared as u8),
        }
    }

    /// Reads a model with at most `limit` entries or steps.
    pub fn take(source: &mut Source, first_literal: usize, limit: usize) -> Result<Self, Unreadable> {
        let head = &mut source.head;
        Ok(match Tag::take(head)? {
            Tag::Empty => Self::Empty,
            Tag::Text => Self::Text((0..head.count(MAX_QUOTES)?).map(|_| Quote::take(head)).collect::<Decoded<_>>()?),
            Tag::Number => Self::Number(Format::take(head)?),
            Tag::Dictionary => Self::Dictionary,
            Tag::SortedDictionary => Self::SortedDictionary(head.count(limit)?),
            Tag::Split => Self::Split(Productions::take(source, first_literal, limit)?),
            Tag::Respelled => {
                let digits = head.byte()?;
                ensure(respelled::DIGITS.contains(&digits), "a float has too many digits, or too few")?;
                Self::Respelled(digits)
            }
            Tag::Shared => Self::Shared,
        })
    }
}
