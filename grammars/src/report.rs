//! What a parse says about its input, besides the tokens.

use std::fmt;
use std::ops::Range;

use crate::note::{Name, Statement};

/// The outcome of one call of `Parser::parse`. Offsets index that call's input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parsed {
    /// The length of the input's prefix that the tokens cover. The caller passes the rest again.
    pub consumed: usize,
    /// How many of the consumed bytes the grammar rejected.
    pub raw_bytes: usize,
    /// How many [`RecordEnd`](crate::token::TokenKind::RecordEnd) tokens the sink received.
    pub records: usize,
    /// The tables and preambles among the consumed bytes, in order. They never overlap.
    pub sections: Vec<Section>,
    /// The first few places where the grammar rejected the input.
    pub failures: Vec<Failure>,
    /// The records that have notes, in order.
    pub statements: Vec<Statement>,
    /// The first place for each cause.
    pub doubts: Vec<Doubt>,
    /// Whether a strict grammar does not let the input end after the consumed bytes.
    pub is_unfinished: bool,
}

/// A place from which the sections rest on a guess.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Doubt {
    pub offset: usize,
    pub cause: Cause,
}

/// Why the parser had to guess.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A grammar that is not strict rejected a line, which stays in the table that it stands in.
    RawLine,
    /// A strict grammar rejected a line.
    Rejected,
    /// Input was accepted only from the start rule, and not where the last record ended.
    Restart,
    /// The rest of a long record was rejected after its alternatives had been given up.
    SettledChoice,
    /// A record met one of the parser's limits.
    Limit,
}

/// A run of input that belongs to a table, or that tables need. A section that spans calls is reported by each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Section {
    /// Whether this is a table's data or a preamble.
    pub kind: SectionKind,
    /// The table's name as the input spells it, quotes and schema included. An entry has its key here.
    pub table: String,
    /// The table's name as the grammar reads it.
    pub name: Name,
    /// The section's bytes.
    pub range: Range<usize>,
    /// How many rows the range holds. A line that the grammar rejected counts as one.
    pub rows: usize,
}

/// What a [`Section`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SectionKind {
    /// The statements that load a table's rows.
    Data,
    /// Settings that must run before any data that follows them.
    Preamble,
    /// Rows that an earlier note announced under a key. They may be framed, by terms that the grammar omits.
    Entry,
    /// What no table needs.
    Bulk,
}

/// A place where the grammar rejected the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    /// The farthest byte that the parser reached.
    pub offset: usize,
    /// What the grammar allows there, in words.
    pub expected: String,
}

/// A stream's name for people. The parts come from the input, so escape them before showing them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct StreamName {
    /// The table's name as the input spells it, or empty outside tables.
    pub table: String,
    /// The column's name, else its position from 1, or the path of keys joined by dots. It may be empty.
    pub column: String,
    /// The column's position from 0. It is known even to a parser that resumed after the columns' names.
    pub position: Option<usize>,
    /// The rule that matches the stream's tokens.
    pub rule: String,
}

impl fmt::Display for StreamName {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let leaf = if self.column.is_empty() { &self.rule } else { &self.column };
        if self.table.is_empty() { out.write_str(leaf) } else { write!(out, "{}.{leaf}", self.table) }
    }
}
