//! What the next symbol alone says about a node: FIRST sets, and their certain counterparts.

use super::tree::{Mark, Node, VariableOp};
use crate::symbols::Symbols;

/// Each set holds the next symbols for which its statement is true.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lead {
    /// The node may match some input.
    pub consumes: Symbols,
    /// It may match without consuming.
    pub passes: Symbols,
    /// It certainly matches.
    pub sure: Symbols,
    /// It matches exactly that byte, and does nothing else.
    pub byte: Symbols,
    /// It matches exactly as `ANY` does, and does nothing else. Only non-ASCII bytes are listed.
    pub wide: Symbols,
    /// It matches without consuming, and does nothing else.
    pub idle: Symbols,
}

impl Lead {
    const FAIL: Self = Self::maybe(Symbols::NONE, Symbols::NONE);
    /// True of any node.
    pub(crate) const UNKNOWN: Self = Self::maybe(Symbols::ALL, Symbols::ALL);

    const fn maybe(consumes: Symbols, passes: Symbols) -> Self {
        let none = Symbols::NONE;
        Self { consumes, passes, sure: none, byte: none, wide: none, idle: none }
    }

    fn next(set: Symbols) -> Self {
        Self { passes: set, sure: set, idle: set, ..Self::FAIL }
    }

    /// The lead of `node`, given those of the functions that it calls.
    pub fn of(node: &Node, functions: &[Lead]) -> Self {
        let of = |node| Self::of(node, functions);
        match node {
            Node::Literal(text) if text.len() > 1 => Self::maybe(Symbols::of([text[0]]), Symbols::NONE),
            Node::Caseless(text) => Self::maybe(Symbols::either_case(text[0]), Symbols::NONE),
            Node::Literal(text) => {
                let set = Symbols::of([text[0]]);
                Self { consumes: set, sure: set, byte: set, ..Self::FAIL }
            }
            &Node::Class { set, wide } => {
                let wide = if wide { Symbols::NON_ASCII } else { Symbols::NONE };
                Self { consumes: set, sure: set, byte: set - wide, wide, ..Self::FAIL }
            }
            Node::Chars(_) => Self::maybe(Symbols::NON_ASCII, Symbols::NONE),
            Node::Next(set) => Self::next(*set),
            Node::Start | Node::Variable(VariableOp::Is(..) | VariableOp::Set(..) | VariableOp::Copy(..)) => {
                Self::maybe(Symbols::NONE, Symbols::ALL)
            }
            Node::Sequence(items) => Self::of_sequence(items, functions),
            Node::Choice(items, _) => items.iter().map(of).fold(Self::FAIL, Self::or),
            Node::Loop { body, .. } | Node::Count { body, min: 0, .. } => {
                of(body).with_effects().or(Self::next(Symbols::ALL))
            }
            Node::Count { body, min: 1, .. } | Node::Capture(_, body) | Node::Note(_, body) => of(body).with_effects(),
            Node::Spell(_, body) => of(body),
            Node::Implied(_) => Self::next(Symbols::ALL),
            Node::Count { body, .. } | Node::Push(body) | Node::Length(_, body) | Node::Keep(_, body) => {
                let body = of(body);
                Self::maybe(body.consumes, body.passes)
            }
            Node::Ahead(body) => {
                let body = of(body);
                Self { passes: body.viable(), sure: body.sure, idle: body.byte | body.wide | body.idle, ..Self::FAIL }
            }
            Node::NotAhead(body) => {
                let body = of(body);
                Self { passes: !body.sure, ..Self::next(!body.viable()) }
            }
            Node::Call(function) => functions.get(function.0).copied().unwrap_or(Self::UNKNOWN),
            Node::Stack(_) => Self::UNKNOWN,
            Node::Variable(VariableOp::Recall(_)) => Self::maybe(Symbols::BYTES, Symbols::NONE),
            // The end of the input moves here, so the next symbol says nothing of what follows.
            Node::Mark(Mark::CountedStart { .. }) => Self::maybe(Symbols::ALL, Symbols::NONE),
            Node::Mark(Mark::CountedEnd { .. }) => Self::maybe(Symbols::END, Symbols::NONE),
            Node::Mark(_) => Self::next(Symbols::ALL).with_effects(),
        }
    }

    pub(crate) fn of_sequence(items: &[Node], functions: &[Lead]) -> Self {
        let mut lead = Self::next(Symbols::ALL);
        for item in items {
            if (lead.passes | lead.sure).is_empty() {
                break;
            }
            lead = lead.then(Self::of(item, functions));
        }
        lead
    }

    /// The symbols on which the node may match.
    pub fn viable(self) -> Symbols {
        self.consumes | self.passes
    }

    /// The symbols on which the node may match and be followed by one of `follow`.
    pub(crate) fn before(self, follow: Symbols) -> Symbols {
        self.consumes | (self.passes & follow)
    }

    /// The bytes that a loop over the node may skip without looking closer.
    pub(crate) fn skippable(self) -> Symbols {
        // Taken bytewise, wide characters end where they should only if no byte of one can stop the scan.
        if self.wide == Symbols::NON_ASCII { self.byte | self.wide } else { self.byte }
    }

    fn with_effects(self) -> Self {
        Self { sure: self.sure, ..Self::maybe(self.consumes, self.passes) }
    }

    fn then(self, next: Self) -> Self {
        let only_if = |condition: bool, set| if condition { set } else { Symbols::NONE };
        let is_last = next.idle == Symbols::ALL;
        Self {
            consumes: self.consumes | (self.passes & next.consumes),
            passes: self.passes & next.passes,
            sure: (self.idle & next.sure) | only_if(next.sure == Symbols::ALL, self.sure),
            byte: (self.idle & next.byte) | only_if(is_last, self.byte),
            wide: (self.idle & next.wide) | only_if(is_last, self.wide),
            idle: self.idle & next.idle,
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            consumes: self.consumes | (other.consumes - self.sure),
            passes: self.passes | (other.passes - self.sure),
            sure: self.sure | other.sure,
            byte: self.byte | (other.byte - self.viable()),
            wide: self.wide | (other.wide - self.viable()),
            idle: self.idle | (other.idle - self.viable()),
        }
    }
}
