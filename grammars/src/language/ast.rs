//! A grammar as it was written, with names resolved.

use std::sync::Arc;

pub use super::hints::Hint;
use super::hints::Variable;
use crate::symbols::Symbols;

/// A range of bytes in a grammar's source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

/// A rule's place in [`Syntax::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RuleId(pub usize);

/// The rules of a grammar, in the order of its source.
#[derive(Debug)]
pub struct Syntax {
    pub rules: Vec<Rule>,
    /// The tags that are no hints. Grammars written for pest tag terms for their own ends.
    pub foreign_tags: Vec<Span>,
    /// The names of the variables.
    pub variables: Vec<String>,
}

#[derive(Debug)]
pub struct Rule {
    pub name: String,
    /// The span of the name.
    pub span: Span,
    pub modifier: Modifier,
    pub body: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Normal,
    Silent,
    Atomic,
    CompoundAtomic,
    NonAtomic,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: Kind,
    pub span: Span,
}

/// Sorted, disjoint, inclusive ranges.
pub type CharRanges = Arc<[(char, char)]>;

#[derive(Debug)]
pub enum Kind {
    Literal(Vec<u8>),
    /// A literal whose ASCII letters match in either case.
    Caseless(Vec<u8>),
    /// One byte of the set.
    Bytes(Symbols),
    /// One UTF-8 character of the ranges.
    Chars(CharRanges),
    /// One UTF-8 character, or else one byte.
    Any,
    Newline,
    Start,
    End,
    Rule(RuleId),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat {
        body: Box<Expr>,
        min: u32,
        max: Option<u32>,
    },
    Ahead(Box<Expr>),
    NotAhead(Box<Expr>),
    Push(Box<Expr>),
    Stack(StackOp),
    Hint(Hint, Box<Expr>),
}

/// The operations on the stack of texts, other than `PUSH`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StackOp {
    PushLiteral(Box<[u8]>),
    Peek,
    PeekAll,
    Pop,
    PopAll,
    Drop,
    Slice(i32, Option<i32>),
}

impl Syntax {
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.0]
    }

    pub fn find(&self, name: &str) -> Option<RuleId> {
        self.rules.iter().position(|rule| rule.name == name).map(RuleId)
    }

    pub fn variable(&self, name: &[u8]) -> Option<Variable> {
        self.variables.iter().position(|known| known.as_bytes() == name).map(|place| Variable(place as u8))
    }

    /// Every use of a hint.
    pub fn hints(&self) -> Vec<Hint> {
        let mut hints = Vec::new();
        self.rules.iter().for_each(|rule| rule.body.walk(&mut |expr| hints.extend(expr.hint())));
        hints
    }

    /// Every term that carries `hint`, with the rule that holds it, in the order of the source.
    pub fn hinted(&self, hint: Hint) -> Vec<(RuleId, &Expr)> {
        let mut found = Vec::new();
        for (index, rule) in self.rules.iter().enumerate() {
            rule.body.walk(&mut |expr| match &expr.kind {
                Kind::Hint(other, term) if *other == hint => found.push((RuleId(index), &**term)),
                _ => {}
            });
        }
        found
    }

    /// The tags that have no effect, each with the reason, in the order of the source. A span starts at its tag.
    pub fn ignored_tags(&self) -> Vec<(Span, &'static str)> {
        let mut ignored: Vec<_> = self.foreign_tags.iter().map(|&span| (span, "it is no hint")).collect();
        let opens_scope = |term: &Expr| term.hint().is_some_and(Hint::opens_scope);
        let out_of_sequence = |term: &Expr| (term.span, "it must be a term of a sequence");
        for rule in &self.rules {
            ignored.extend(opens_scope(&rule.body).then(|| out_of_sequence(&rule.body)));
            rule.body.walk(&mut |expr| {
                if !matches!(expr.kind, Kind::Sequence(_)) {
                    ignored.extend(expr.children().iter().filter(|term| opens_scope(term)).map(out_of_sequence));
                }
            });
        }
        ignored.sort_by_key(|(span, _)| span.start);
        ignored
    }
}

impl Expr {
    pub fn children(&self) -> &[Expr] {
        match &self.kind {
            Kind::Sequence(items) | Kind::Choice(items) => items,
            Kind::Repeat { body, .. }
            | Kind::Ahead(body)
            | Kind::NotAhead(body)
            | Kind::Push(body)
            | Kind::Hint(_, body) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// Visits this expression and all within it, without entering other rules.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk(visit));
    }

    pub fn hint(&self) -> Option<Hint> {
        if let Kind::Hint(hint, _) = self.kind { Some(hint) } else { None }
    }
}

impl StackOp {
    /// The entries that `PEEK[from..to]` names in a stack of `depth`, counted from the bottom.
    pub(crate) fn slice_range(from: i32, to: Option<i32>, depth: usize) -> Option<std::ops::Range<usize>> {
        let place = |index: i32| match usize::try_from(index) {
            Ok(index) => (index <= depth).then_some(index),
            Err(_) => depth.checked_sub(index.unsigned_abs() as usize),
        };
        let (from, to) = (place(from)?, to.map_or(Some(depth), place)?);
        Some(from..to.max(from))
    }
}
