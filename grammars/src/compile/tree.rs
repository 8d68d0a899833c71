//! A grammar with its hints, defaults and implicit whitespace spelled out.

use crate::language::ast::{CharRanges, RuleId, Span, StackOp};
use crate::language::hints::{Spelling, Variable};
use crate::note::NoteKind;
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
    pub sites: Vec<NoteSite>,
    /// The terms that name tables and scopes.
    pub labels: Vec<Node>,
    /// Whether the grammar claims to account for all input.
    pub is_strict: bool,
    /// The variable that says which character set names are in.
    pub encoding: Option<Variable>,
}

/// A place in [`Tree::sites`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site(pub u32);

/// A hint that makes notes.
#[derive(Debug)]
pub struct NoteSite {
    pub kind: NoteKind,
    pub words: Vec<u8>,
    /// The term, if it is a name.
    pub name: Option<Node>,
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
    /// At least two bytes, whose ASCII letters match in either case.
    Caseless(Box<[u8]>),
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
    /// Makes a note of the text that the body matches.
    Note(Site, Box<Node>),
    /// Stores the text that the body matches.
    Keep(Variable, Box<Node>),
    Variable(VariableOp),
    /// Says how the body's text adds to a name. The machine never sees this, nor the next.
    Spell(Spelling, Box<Node>),
    /// Adds to a name what its spelling leaves out.
    Implied(Vec<u8>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum VariableOp {
    Set(Variable, Box<[u8]>),
    /// Gives the first variable the text of the second.
    Copy(Variable, Variable),
    /// Fails unless the variable holds one of the words.
    Is(Variable, Box<[Word]>),
    /// Matches the variable's text, unless that is empty.
    Recall(Variable),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    pub text: Box<[u8]>,
    pub is_caseless: bool,
}

impl Word {
    pub(crate) fn is(&self, value: &[u8]) -> bool {
        if self.is_caseless { self.text.eq_ignore_ascii_case(value) } else { *self.text == *value }
    }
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
    pub min: u64,
    pub max: u64,
    /// Whether it is a token. Inside another token it is not, but it still binds.
    pub shown: bool,
}

impl Length {
    /// The length that `text` spells, if the counted term can have it.
    pub fn read(self, text: &[u8]) -> Option<u64> {
        let push =
            |radix: u32| move |value: u64, digit: u32| value.checked_mul(radix.into())?.checked_add(digit.into());
        let digits =
            |radix| text.iter().try_fold(0, |value, &byte| push(radix)(value, char::from(byte).to_digit(radix)?));
        let length = match self.spelling {
            LengthSpelling::LittleEndian => text.iter().rev().map(|&byte| byte.into()).try_fold(0, push(256)),
            LengthSpelling::BigEndian => text.iter().map(|&byte| byte.into()).try_fold(0, push(256)),
            LengthSpelling::Decimal => digits(10),
            LengthSpelling::Octal => digits(8),
        };
        length.filter(|length| !text.is_empty() && (self.min..=self.max).contains(length))
    }
}

/// What a stretch of input is, for the list of sections.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    Scope,
    Table,
    Preamble,
    /// The rows that an earlier entry announced.
    Entry,
    /// What no table needs.
    Bulk,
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
    /// Opens a label that has no text.
    Enter(Label),
    LeaveLabel,
    LeaveKey,
    /// If the bytes are `streamed`, they need not all be at hand.
    CountedStart {
        shown: bool,
        streamed: bool,
    },
    CountedEnd {
        shown: bool,
        streamed: bool,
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
            | Self::Note(_, body)
            | Self::Keep(_, body)
            | Self::Spell(_, body)
            | Self::Capture(_, body) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// Visits this node and all within it, without following calls.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk(visit));
    }

    /// Whether the node takes text that the grammar does not spell out.
    pub fn matches_any_text(&self) -> bool {
        matches!(
            self,
            Self::Caseless(_)
                | Self::Class { .. }
                | Self::Chars(_)
                | Self::Stack(_)
                | Self::Variable(VariableOp::Recall(_))
        )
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
