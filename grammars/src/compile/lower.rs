//! Decides what becomes a token, a scope and a record, and spells out pest's implicit whitespace.

use std::collections::HashMap;

use super::tree::{
    Capture, Function, FunctionId, Label, Length, Mark, Node, NoteSite, Site, Slot, Tree, VariableOp, Word,
};
use crate::language::ast::{CharRanges, Expr, Hint, Kind, Modifier, RuleId, Span, Syntax};
use crate::language::facts::{Analysis, Shape, is_implicit};
use crate::language::hints::{Access, Spelling, Variable};
use crate::limits::{MAX_COUNTED_BYTES, MAX_STREAMED_BYTES};
use crate::note::NoteKind;
use crate::symbols::Symbols;

/// A repeated body is written out up to four times. Larger ones become functions, so that nesting cannot explode.
const MAX_COPIED_SIZE: usize = 32;

/// What a place in the grammar may put out. Each mode allows less than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Mode {
    /// Outside every repetition, in a grammar that marks no records.
    Outermost,
    Records,
    /// Inside `#counted` or `PUSH`, whose text must stay in one piece.
    Tokens,
    /// Inside `&`, which may still name columns.
    Names,
    /// Inside a token or literal text.
    Nothing,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Context {
    rule: RuleId,
    mode: Mode,
    /// Whether whitespace and comments may stand between terms.
    skips: bool,
}

impl Context {
    fn at_most(self, mode: Mode) -> Self {
        Self { mode: self.mode.max(mode), ..self }
    }

    fn has_tokens(self) -> bool {
        self.mode <= Mode::Tokens
    }
}

#[derive(PartialEq, Eq, Hash)]
enum SlotKey {
    Rule(RuleId),
    /// A term within a rule, by its place in the source.
    Term(usize),
    Column,
    Key,
}

/// Lowers the rule `start`. `variants` holds the alternative to take at each `#variant`, in the source's order.
/// Only a parser that `outlines` makes the notes that printing a table needs.
pub(crate) fn lower(syntax: &Syntax, analysis: &Analysis, start: RuleId, variants: &[usize], outlines: bool) -> Tree {
    let hints = syntax.hints();
    let has = |hint| hints.contains(&hint);
    let is_about_tables =
        |hint: &Hint| matches!(hint, Hint::Table | Hint::Preamble | Hint::RowsOf | Hint::Bulk | Hint::Note(_));
    let sites = syntax.hinted(Hint::Variant).into_iter().map(|(_, choice)| choice.span);
    let mut lowering = Lowering {
        syntax,
        analysis,
        start,
        outlines,
        variants: sites.zip(variants.iter().copied()).collect(),
        whitespace: syntax.find("WHITESPACE"),
        comment: syntax.find("COMMENT"),
        // A section is known only for a record that is final.
        item_end: if hints.iter().any(is_about_tables) { Mark::RecordEnd } else { Mark::ItemEnd },
        tree: Tree {
            functions: Vec::new(),
            slots: Vec::new(),
            sites: Vec::new(),
            labels: Vec::new(),
            is_strict: has(Hint::Strict),
            encoding: syntax.variable(b"encoding"),
        },
        functions: HashMap::new(),
        slots: HashMap::new(),
        terms_in_rule: vec![0; syntax.rules.len()],
        pending: Vec::new(),
    };
    let mode = if has(Hint::Record) { Mode::Records } else { Mode::Outermost };
    lowering.call(start, Context { rule: start, mode, skips: true });
    while let Some((function, context)) = lowering.pending.pop() {
        lowering.tree.functions[function.0].body = lowering.expr(&syntax.rule(context.rule).body, context);
    }
    lowering.tree
}

struct Lowering<'a> {
    syntax: &'a Syntax,
    analysis: &'a Analysis,
    start: RuleId,
    outlines: bool,
    variants: HashMap<Span, usize>,
    whitespace: Option<RuleId>,
    comment: Option<RuleId>,
    item_end: Mark,
    tree: Tree,
    functions: HashMap<Context, FunctionId>,
    slots: HashMap<SlotKey, Slot>,
    terms_in_rule: Vec<usize>,
    pending: Vec<(FunctionId, Context)>,
}

impl Lowering<'_> {
    fn call(&mut self, id: RuleId, caller: Context) -> Node {
        let rule = self.syntax.rule(id);
        let is_token = rule.modifier == Modifier::Atomic || rule.name == "COMMENT";
        if caller.has_tokens() && is_token && id != self.start && !self.analysis.of_rule(id).hinted {
            let slot = self.slot(SlotKey::Rule(id), id);
            return Node::Capture(Capture::Field(slot), Box::new(self.call(id, caller.at_most(Mode::Nothing))));
        }
        let skips = match rule.modifier {
            _ if is_implicit(&rule.name) || self.whitespace.or(self.comment).is_none() => false,
            Modifier::Atomic | Modifier::CompoundAtomic => false,
            Modifier::NonAtomic => true,
            Modifier::Normal | Modifier::Silent => caller.skips,
        };
        let context = Context { rule: id, mode: caller.mode, skips };
        Node::Call(*self.functions.entry(context).or_insert_with(|| {
            let function = FunctionId(self.tree.functions.len());
            self.tree.functions.push(Function { rule: id, body: Node::EMPTY });
            self.pending.push((function, context));
            function
        }))
    }

    fn slot(&mut self, key: SlotKey, rule: RuleId) -> Slot {
        let is_term = matches!(key, SlotKey::Term(_));
        *self.slots.entry(key).or_insert_with(|| {
            let name = &self.syntax.rule(rule).name;
            self.terms_in_rule[rule.0] += usize::from(is_term);
            self.tree.slots.push(match self.terms_in_rule[rule.0] {
                ordinal @ 2.. if is_term => format!("{name}.{ordinal}"),
                _ => name.clone(),
            });
            Slot(self.tree.slots.len() as u32 - 1)
        })
    }

    fn field_slot(&mut self, term: &Expr, context: Context) -> Slot {
        match term.kind {
            Kind::Rule(rule) => self.slot(SlotKey::Rule(rule), rule),
            _ => self.slot(SlotKey::Term(term.span.start), context.rule),
        }
    }

    /// The one slot of all columns, or of all keys. It takes its name from the first of them.
    fn shared_slot(&mut self, key: SlotKey, term: &Expr, context: Context) -> Slot {
        self.slot(key, if let Kind::Rule(rule) = term.kind { rule } else { context.rule })
    }

    fn shape(&self, expr: &Expr) -> Shape {
        self.analysis.of(self.syntax, expr).shape
    }

    fn capture(&mut self, capture: Capture, term: &Expr, context: Context) -> Node {
        Node::Capture(capture, Box::new(self.expr(term, context.at_most(Mode::Nothing))))
    }

    fn expr(&mut self, expr: &Expr, context: Context) -> Node {
        if context.has_tokens() && self.shape(expr) == Shape::Characters {
            let slot = self.slot(SlotKey::Term(expr.span.start), context.rule);
            return self.capture(Capture::Field(slot), expr, context);
        }
        match &expr.kind {
            Kind::Literal(text) if text.is_empty() => Node::EMPTY,
            Kind::Literal(text) => Node::Literal(text.clone()),
            Kind::Caseless(text) => match text[..] {
                [] => Node::EMPTY,
                [only] => Node::class(Symbols::either_case(only)),
                _ => Node::Caseless(text[..].into()),
            },
            Kind::Bytes(set) => Node::class(*set),
            Kind::Chars(ranges) => chars(ranges),
            Kind::Any => Node::Class { set: Symbols::BYTES, wide: true },
            Kind::Newline => {
                let line_feed = || Node::Literal(b"\n".into());
                let after_return = Node::Choice(vec![line_feed(), Node::EMPTY], Span::default());
                Node::Choice(vec![line_feed(), Node::sequence([Node::Literal(b"\r".into()), after_return])], expr.span)
            }
            Kind::Start => Node::Start,
            Kind::End => Node::Next(Symbols::END),
            Kind::Rule(rule) => self.call(*rule, context),
            Kind::Sequence(items) => self.sequence(items, context),
            Kind::Choice(items) => Node::Choice(items.iter().map(|item| self.expr(item, context)).collect(), expr.span),
            Kind::Repeat { body, min, max } => self.repeat(body, *min, *max, expr.span, context),
            Kind::Ahead(body) => Node::Ahead(Box::new(self.expr(body, context.at_most(Mode::Names)))),
            Kind::NotAhead(body) => Node::NotAhead(Box::new(self.expr(body, context.at_most(Mode::Nothing)))),
            Kind::Push(body) => Node::Push(Box::new(self.expr(body, context.at_most(Mode::Tokens)))),
            Kind::Stack(op) => Node::Stack(op.clone()),
            Kind::Hint(hint, term) => self.hint(*hint, term, context),
        }
    }

    fn hint(&mut self, hint: Hint, term: &Expr, context: Context) -> Node {
        match hint {
            Hint::Variant => {
                let chosen = self.variants.get(&term.span).copied().unwrap_or(0);
                self.expr(&term.children()[chosen], context)
            }
            Hint::Record if context.has_tokens() => {
                let end = if context.mode == Mode::Tokens { Mark::RowEnd } else { Mark::RecordEnd };
                Node::sequence([self.expr(term, context), Node::Mark(end)])
            }
            Hint::Preamble | Hint::Bulk if context.has_tokens() => Node::sequence([
                Node::Mark(Mark::Enter(if hint == Hint::Bulk { Label::Bulk } else { Label::Preamble })),
                self.expr(term, context),
                Node::Mark(Mark::LeaveLabel),
            ]),
            Hint::Field if context.has_tokens() => {
                let slot = self.field_slot(term, context);
                self.capture(Capture::Field(slot), term, context)
            }
            Hint::Column if context.has_tokens() => {
                let slot = self.shared_slot(SlotKey::Column, term, context);
                self.capture(Capture::Column(slot), term, context)
            }
            Hint::Raw if context.has_tokens() => self.capture(Capture::Raw, term, context),
            Hint::Name if context.mode <= Mode::Names => self.capture(Capture::Name, term, context),
            // A scope gets here only when no term follows it.
            Hint::Text | Hint::Detect | Hint::Key | Hint::Scope | Hint::Table | Hint::RowsOf => {
                self.expr(term, context.at_most(Mode::Nothing))
            }
            Hint::Outline if !self.outlines => Node::EMPTY,
            Hint::Outline => {
                let look = Node::Ahead(Box::new(self.expr(term, context.at_most(Mode::Nothing))));
                Node::Choice(vec![look, Node::EMPTY], Span::default())
            }
            Hint::Variable(access, variable) => self.variable(access, variable, term, context),
            Hint::Spelling(Spelling::Implied) => Node::Implied(word(term).text.into()),
            Hint::Spelling(spelling) => Node::Spell(spelling, Box::new(self.expr(term, context))),
            Hint::Note(kind) => self.note(kind, term, context),
            _ => self.expr(term, context),
        }
    }

    fn variable(&mut self, access: Access, variable: Variable, term: &Expr, context: Context) -> Node {
        let is = |words| Node::Variable(VariableOp::Is(variable, words));
        match (access, &term.kind) {
            (Access::Keep, _) => Node::Keep(variable, Box::new(self.expr(term, context.at_most(Mode::Tokens)))),
            (Access::Set, _) => Node::Variable(VariableOp::Set(variable, word(term).text)),
            (Access::Copy, _) => {
                Node::Variable(VariableOp::Copy(variable, self.syntax.variable(&word(term).text).unwrap_or(variable)))
            }
            (Access::Is, Kind::Choice(options)) => is(options.iter().map(word).collect()),
            (Access::Is, _) => is([word(term)].into()),
            (Access::Recall, _) => {
                let is_empty = is([Word { text: [].into(), is_caseless: false }].into());
                let by_default = Node::sequence([is_empty, self.expr(term, context)]);
                Node::Choice(vec![by_default, Node::Variable(VariableOp::Recall(variable))], Span::default())
            }
        }
    }

    fn note(&mut self, kind: NoteKind, term: &Expr, context: Context) -> Node {
        let (body, words) = match kind.takes_words() {
            true => (Node::EMPTY, word(term).text.into()),
            false => (self.expr(term, context.at_most(Mode::Tokens)), Vec::new()),
        };
        if kind.is_for_printing() && !self.outlines {
            return body;
        }
        let name = kind.takes_name().then(|| self.expr(term, context.at_most(Mode::Nothing)));
        self.tree.sites.push(NoteSite { kind, words, name });
        Node::Note(Site(self.tree.sites.len() as u32 - 1), Box::new(body))
    }

    fn sequence(&mut self, items: &[Expr], outer: Context) -> Node {
        let mut context = outer;
        let (mut nodes, mut closing) = (Vec::new(), Vec::new());
        let mut rest = items;
        while let Some(item) = rest.first() {
            if rest.len() < items.len() {
                nodes.push(self.skip(context));
            }
            let mut taken = 1;
            match &item.kind {
                Kind::Hint(Hint::Key, term) if context.mode <= Mode::Names => {
                    let slot = self.shared_slot(SlotKey::Key, term, context);
                    nodes.push(self.capture(Capture::Key(slot), term, context));
                    closing.push(Mark::LeaveKey);
                }
                Kind::Hint(hint @ (Hint::Scope | Hint::Table | Hint::RowsOf), term) if context.mode <= Mode::Names => {
                    let label = match hint {
                        Hint::Table => Label::Table,
                        Hint::RowsOf => Label::Entry,
                        _ => Label::Scope,
                    };
                    let name = self.expr(term, context.at_most(Mode::Nothing));
                    if label != Label::Entry && !self.tree.labels.contains(&name) {
                        self.tree.labels.push(name.clone());
                    }
                    nodes.push(Node::Capture(Capture::Label(label), Box::new(name)));
                    closing.extend([Mark::LeaveKey, Mark::LeaveLabel]);
                }
                Kind::Hint(Hint::Length(spelling), term) => {
                    let counted = rest.iter().find(|item| item.hint().is_some_and(Hint::is_counted)).unwrap_or(item);
                    let facts = self.analysis.of(self.syntax, counted);
                    let is_exact = self.whitespace.or(self.comment).is_none();
                    let most =
                        if counted.hint() == Some(Hint::Streamed) { MAX_STREAMED_BYTES } else { MAX_COUNTED_BYTES };
                    let max = facts.max_length.filter(|_| is_exact).map_or(most, |max| most.min(max.into()));
                    let length =
                        Length { spelling: *spelling, min: facts.min_length.into(), max, shown: context.has_tokens() };
                    nodes.push(Node::Length(length, Box::new(self.expr(term, context.at_most(Mode::Nothing)))));
                    context = context.at_most(Mode::Tokens);
                }
                Kind::Hint(hint @ (Hint::Counted | Hint::Streamed), term) => {
                    let (shown, streamed) = (context.has_tokens(), *hint == Hint::Streamed);
                    let body = self.expr(term, if streamed { outer } else { context });
                    nodes.extend([
                        Node::Mark(Mark::CountedStart { shown, streamed }),
                        body,
                        Node::Mark(Mark::CountedEnd { shown, streamed }),
                    ]);
                    context = outer;
                }
                _ if context.has_tokens() && self.shape(item) == Shape::Characters => {
                    let joins = |item: &&Expr| matches!(self.shape(item), Shape::Characters | Shape::Invisible);
                    taken = rest.iter().take_while(joins).count();
                    let slot = self.slot(SlotKey::Term(item.span.start), context.rule);
                    let run = self.sequence(&rest[..taken], context.at_most(Mode::Nothing));
                    nodes.push(Node::Capture(Capture::Field(slot), Box::new(run)));
                }
                _ => nodes.push(self.expr(item, context)),
            }
            rest = &rest[taken..];
        }
        Node::sequence(nodes.into_iter().chain(closing.into_iter().rev().map(Node::Mark)))
    }

    /// The whitespace and comments that may stand between two terms.
    fn skip(&mut self, context: Context) -> Node {
        if !context.skips {
            return Node::EMPTY;
        }
        let any = |body| Node::Loop { body: Box::new(body), breaks: false, span: Span::default() };
        let spaces = self.whitespace.map_or(Node::EMPTY, |rule| any(self.call(rule, context.at_most(Mode::Nothing))));
        let comment = self.comment.map(|rule| self.call(rule, context.at_most(Mode::Tokens)));
        let comments = comment.map(|comment| any(Node::sequence([comment, spaces.clone()])));
        Node::sequence([spaces].into_iter().chain(comments))
    }

    /// Follows pest, which writes `a{2,3}` out as `a ~ a ~ a?` and `a+` as `a ~ a*`, whitespace and all.
    fn repeat(&mut self, body: &Expr, min: u32, max: Option<u32>, span: Span, context: Context) -> Node {
        let holds_records = context.mode == Mode::Outermost && max.is_none() && self.shape(body) == Shape::Structure;
        let context = if max.is_none() { context.at_most(Mode::Records) } else { context };
        let item = self.expr(body, context);
        let optional = |item| Node::Choice(vec![item, Node::EMPTY], span);
        if (min, max) == (0, Some(1)) {
            return optional(item);
        }
        let end = if holds_records { Node::Mark(self.item_end) } else { Node::EMPTY };
        let is_copied = context.skips || (min > 0 && max.is_none());
        let item = Node::sequence([if is_copied { self.share(item, context) } else { item }, end]);
        let any = |body| Node::Loop { body: Box::new(body), breaks: context.mode == Mode::Records, span };
        let count = |body: Node, min, max| match (min, max) {
            (_, 0) => Node::EMPTY,
            (1, 1) => body,
            _ => Node::Count { body: Box::new(body), min, max, span },
        };
        if !context.skips {
            return match max {
                Some(max) => count(item, min, max),
                None if min == 0 => any(item),
                None => Node::sequence([count(item.clone(), min, min), any(item)]),
            };
        }
        let skip = self.skip(context);
        let spaced = |node| Node::sequence([skip.clone(), node]);
        let (tail, tails) = match max {
            Some(max) => (optional(item.clone()), max - min),
            None => (optional(Node::sequence([item.clone(), any(spaced(item.clone()))])), 1),
        };
        match min {
            0 => Node::sequence([tail.clone(), count(spaced(tail), tails - 1, tails - 1)]),
            _ => {
                Node::sequence([item.clone(), count(spaced(item), min - 1, min - 1), count(spaced(tail), tails, tails)])
            }
        }
    }

    /// A node that is cheap to copy and means the same.
    fn share(&mut self, node: Node, context: Context) -> Node {
        if node.size() <= MAX_COPIED_SIZE {
            return node;
        }
        self.tree.functions.push(Function { rule: context.rule, body: node });
        Node::Call(FunctionId(self.tree.functions.len() - 1))
    }
}

/// The text of a hint's argument, which has been checked to be a literal.
fn word(term: &Expr) -> Word {
    let text = if let Kind::Literal(text) | Kind::Caseless(text) = &term.kind { &text[..] } else { &[] };
    Word { text: text.into(), is_caseless: matches!(term.kind, Kind::Caseless(_)) }
}

/// Splits off the ASCII part, which scans can take bytewise.
fn chars(ranges: &CharRanges) -> Node {
    let ascii = ranges.iter().flat_map(|&(low, high)| low as u32..=(high as u32).min(0x7f));
    let ascii = Node::class(Symbols::of(ascii.map(|code| code as u8)));
    match ranges.last() {
        Some((_, high)) if !high.is_ascii() => Node::Choice(vec![ascii, Node::Chars(ranges.clone())], Span::default()),
        _ => ascii,
    }
}
