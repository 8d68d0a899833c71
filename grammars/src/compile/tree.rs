//! A grammar with its hints, defaults and implicit whitespace spelled out.

use crate::language::ast::{CharRanges, RuleId, Span, StackOp};
use crate::limits::MAX_COUNTED_BYTES;
use crate::symbols::Symbols;
use crate::token::LengthSpelling;

/// A place in [`Tree::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub usize);

/// A place in [`Tree::slots`]. A slot has one stream in each scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(pub u32);

#[derive(Debug)]
pub struct Tree {
    /// Parsing starts at the first.
    pub functions: Vec<Function>,
    /// The name of each kind of token.
    pub slots: Vec<String>,
}

/// A rule in one context: inside a token or outside, with implicit whitespace or without.
#[derive(Debug)]
pub struct Function {
    pub rule: RuleId,
    pub body: Node,
}

/// The spans are those of the source's choices and repetitions. What the source only implies has an empty span.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// At least one byte.
    Literal(Vec<u8>),
    /// One byte of the set. If `wide`, the set has all of non-ASCII, and a UTF-8 character is taken whole.
    Class {
        set: Symbols,
        wide: bool,
    },
    /// One non-ASCII character of the ranges.
    Chars(CharRanges),
    /// Nothing, where one of these comes next.
    Next(Symbols),
    Start,
    Sequence(Vec<Node>),
    Choice(Vec<Node>, Span),
    /// Any number of the body. If it `breaks`, an overlong record may be cut between two of them.
    Loop {
        body: Box<Node>,
        breaks: bool,
        span: Span,
    },
    Count {
        body: Box<Node>,
        min: u32,
        max: u32,
        span: Span,
    },
    Ahead(Box<Node>),
    NotAhead(Box<Node>),
    Call(FunctionId),
    Push(Box<Node>),
    Stack(StackOp),
    /// Does something with the text that the body matches. Captures never nest.
    Capture(Capture, Box<Node>),
    /// Spells the length for the next [`Mark::CountedStart`].
    Length(Length, Box<Node>),
    Mark(Mark),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Capture {
    Field(Slot),
    Column(Slot),
    Raw,
    Name,
    /// Opens a scope, until [`Mark::LeaveKey`]. A key that gets no scope of its own is a token of the slot.
    Key(Slot),
    /// Opens a scope and a label, until [`Mark::LeaveLabel`] and [`Mark::LeaveKey`].
    Label(Label),
}

/// How to read the length of counted bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length {
    pub spelling: LengthSpelling,
    /// The counted term cannot match a length outside `min..=max`.
    pub min: u32,
    pub max: u32,
    /// Whether it is a token. Inside another token it is not, but it still binds.
    pub shown: bool,
}

impl Length {
    /// The length that `text` spells, if the counted term can have it.
    pub fn read(self, text: &[u8]) -> Option<u32> {
        let push = |radix: u32| move |value: u32, digit: u32| value.checked_mul(radix)?.checked_add(digit);
        let digits =
            |radix| text.iter().try_fold(0, |value, &byte| push(radix)(value, char::from(byte).to_digit(radix)?));
        let length = match self.spelling {
            LengthSpelling::LittleEndian => text.iter().rev().map(|&byte| byte.into()).try_fold(0, push(256)),
            LengthSpelling::BigEndian => text.iter().map(|&byte| byte.into()).try_fold(0, push(256)),
            LengthSpelling::Decimal => digits(10),
            LengthSpelling::Octal => digits(8),
        };
        length.filter(|length| !text.is_empty() && (self.min..=self.max.min(MAX_COUNTED_BYTES)).contains(length))
    }
}

/// What a stretch of input is, for the list of sections.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    Scope,
    Table,
    Preamble,
}

/// An action that consumes nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// Ends a record, after which the parser does not go back.
    RecordEnd,
    /// Ends a record that no hint asked for, which backtracking may still undo.
    ItemEnd,
    /// Counts columns from the first again, where no record can end.
    RowEnd,
    EnterPreamble,
    LeaveLabel,
    LeaveKey,
    CountedStart {
        shown: bool,
    },
    CountedEnd {
        shown: bool,
    },
}

impl Node {
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    pub(crate) fn class(set: Symbols) -> Self {
        Self::Class { set, wide: false }
    }

    /// The items in a row, with nested sequences flattened.
    pub(crate) fn sequence(items: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for item in items {
            match item {
                Self::Sequence(inner) => flat.extend(inner),
                item => flat.push(item),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Sequence(flat) }
    }

    /// The items of a sequence, or else this node alone.
    pub fn items(&self) -> &[Self] {
        if let Self::Sequence(items) = self { items } else { std::slice::from_ref(self) }
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Sequence(items) | Self::Choice(items, _) => items,
            Self::Loop { body, .. }
            | Self::Count { body, .. }
            | Self::Ahead(body)
            | Self::NotAhead(body)
            | Self::Push(body)
            | Self::Length(_, body)
            | Self::Capture(_, body) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// Visits this node and all within it, without following calls.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk(visit));
    }

    pub(crate) fn size(&self) -> usize {
        1 + self.children().iter().map(Self::size).sum::<usize>()
    }

    /// The byte that this node matches, if it matches just one.
    pub(crate) fn single_byte(&self) -> Option<u8> {
        match self {
            Self::Literal(text) if text.len() == 1 => Some(text[0]),
            Self::Class { set, .. } if set.count() == 1 => set.iter().next(),
            _ => None,
        }
    }
}
