//! What can be known of a rule without any input, and the faults that this reveals.

use super::ast::{Expr, Hint, Kind, Modifier, RuleId, Span, StackOp, Syntax};
use super::error::Fault;
use super::hints::Access;

/// What holds for every match of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Facts {
    /// No match has fewer bytes.
    pub min_length: u32,
    /// No match has more bytes. `None` for loops and recursion.
    pub max_length: Option<u32>,
    /// It may match nothing while input remains.
    pub empty_within: bool,
    /// It may match nothing at the end of the input.
    pub empty_at_end: bool,
    /// It holds a hint that shapes the output.
    pub hinted: bool,
    /// It uses an `@` rule.
    pub uses_atomic: bool,
    pub shape: Shape,
}

/// What an expression becomes when no hint says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// It consumes nothing, as a predicate.
    Invisible,
    /// It is made of literals, and stays between the tokens.
    Literal,
    /// It is made of character classes, and becomes a token or a part of one.
    Characters,
    /// It has parts of several shapes.
    Structure,
}

impl Facts {
    /// Where the search for a fixed point starts. Recursion that never ends keeps these lengths.
    const UNKNOWN: Self = Self {
        min_length: u32::MAX,
        max_length: None,
        empty_within: false,
        empty_at_end: false,
        hinted: false,
        uses_atomic: false,
        shape: Shape::Invisible,
    };

    fn leaf(shape: Shape, min: usize, max: usize) -> Self {
        let (min_length, max_length) = (min as u32, u32::try_from(max).ok());
        Self { min_length, max_length, empty_within: min == 0, empty_at_end: min == 0, shape, ..Self::UNKNOWN }
    }

    pub fn may_be_empty(self) -> bool {
        self.empty_within || self.empty_at_end
    }

    fn then(self, next: Self) -> Self {
        let mixed = self.shape != next.shape && self.shape.min(next.shape) != Shape::Invisible;
        Self {
            min_length: self.min_length.saturating_add(next.min_length),
            max_length: self.max_length.zip(next.max_length).and_then(|(a, b)| a.checked_add(b)),
            empty_within: self.empty_within && next.empty_within,
            empty_at_end: self.empty_at_end && next.empty_at_end,
            shape: if mixed { Shape::Structure } else { self.shape.max(next.shape) },
            ..self.or(next)
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            min_length: self.min_length.min(other.min_length),
            max_length: self.max_length.zip(other.max_length).map(|(a, b)| a.max(b)),
            empty_within: self.empty_within || other.empty_within,
            empty_at_end: self.empty_at_end || other.empty_at_end,
            hinted: self.hinted || other.hinted,
            uses_atomic: self.uses_atomic || other.uses_atomic,
            shape: self.shape.max(other.shape),
        }
    }

    fn repeated(self, min: u32, max: Option<u32>) -> Self {
        // A loop over single characters and their escapes is one token, however its body is written.
        let is_character = self.min_length == 1 && self.max_length.is_some() && !self.hinted && !self.uses_atomic;
        let merges = max != Some(1) && self.shape == Shape::Structure && is_character;
        Self {
            min_length: self.min_length.saturating_mul(min),
            max_length: self.max_length.zip(max).and_then(|(length, count)| length.checked_mul(count)),
            empty_within: self.empty_within || min == 0,
            empty_at_end: self.empty_at_end || min == 0,
            shape: if merges { Shape::Characters } else { self.shape },
            ..self
        }
    }
}

/// The [`Facts`] of every rule of a grammar that has no faults.
#[derive(Debug)]
pub struct Analysis {
    rules: Vec<Facts>,
}

impl Analysis {
    pub(crate) fn new(syntax: &Syntax) -> Result<Self, Fault> {
        let mut analysis = Self { rules: vec![Facts::UNKNOWN; syntax.rules.len()] };
        analysis.find_fixed_point(syntax);
        analysis.check_left_recursion(syntax)?;
        for rule in &syntax.rules {
            analysis.check(syntax, &rule.body, false)?;
            if is_implicit(&rule.name) && analysis.of(syntax, &rule.body).may_be_empty() {
                let message = format!("`{}` repeats between terms, but can match without consuming input", rule.name);
                return Err(Fault::new(rule.span, message));
            }
        }
        Ok(analysis)
    }

    /// The facts of a rule's body.
    pub fn of_rule(&self, rule: RuleId) -> Facts {
        self.rules[rule.0]
    }

    /// The facts of an expression. Its lengths leave out implicit whitespace.
    pub fn of(&self, syntax: &Syntax, expr: &Expr) -> Facts {
        let invisible = Facts::leaf(Shape::Invisible, 0, 0);
        let children = expr.children().iter().map(|child| self.of(syntax, child));
        match &expr.kind {
            Kind::Literal(text) | Kind::Caseless(text) => Facts::leaf(Shape::Literal, text.len(), text.len()),
            Kind::Newline => Facts::leaf(Shape::Literal, 1, 2),
            Kind::Bytes(_) => Facts::leaf(Shape::Characters, 1, 1),
            Kind::Chars(_) | Kind::Any => Facts::leaf(Shape::Characters, 1, 4),
            Kind::Start | Kind::Stack(StackOp::PushLiteral(_)) => invisible,
            Kind::End => Facts { empty_within: false, ..invisible },
            // As in pest, these count as progress. The parser's work budget ends a loop in which they make none.
            Kind::Stack(_) => {
                Facts { empty_within: false, empty_at_end: false, ..Facts::leaf(Shape::Literal, 0, usize::MAX) }
            }
            Kind::NotAhead(body) => Facts { empty_at_end: !matches!(body.kind, Kind::End), ..invisible },
            Kind::Ahead(_) => invisible,
            Kind::Sequence(_) | Kind::Push(_) => children.fold(invisible, Facts::then),
            Kind::Choice(_) => children.reduce(Facts::or).unwrap_or(invisible),
            Kind::Repeat { body, min, max } => self.of(syntax, body).repeated(*min, *max),
            Kind::Hint(hint, _) if hint.takes_words() || *hint == Hint::Outline => invisible,
            Kind::Hint(Hint::Variable(Access::Recall, _), term) => {
                self.of(syntax, term).or(Facts::leaf(Shape::Literal, 1, u8::MAX.into()))
            }
            Kind::Hint(
                Hint::Variant | Hint::Detect | Hint::Strict | Hint::Variable(..) | Hint::Spelling(_) | Hint::Note(_),
                term,
            ) => self.of(syntax, term),
            Kind::Hint(_, term) => Facts { hinted: true, shape: Shape::Structure, ..self.of(syntax, term) },
            Kind::Rule(rule) => {
                let facts = self.of_rule(*rule);
                match (syntax.rule(*rule).modifier, facts.shape) {
                    (Modifier::Atomic, _) => Facts { uses_atomic: true, shape: Shape::Structure, ..facts },
                    (Modifier::Silent, _) | (_, Shape::Invisible | Shape::Literal) => facts,
                    _ => Facts { shape: Shape::Structure, ..facts },
                }
            }
        }
    }

    fn find_fixed_point(&mut self, syntax: &Syntax) {
        let mut users = vec![Vec::new(); syntax.rules.len()];
        for (user, rule) in syntax.rules.iter().enumerate() {
            rule.body.walk(&mut |expr| {
                if let Kind::Rule(used) = expr.kind {
                    users[used.0].push(user);
                }
            });
        }
        // Lengths settle first, because shapes depend on them. A shape then only grows, so the search ends.
        for with_shapes in [false, true] {
            let mut pending: std::collections::VecDeque<usize> = (0..syntax.rules.len()).rev().collect();
            let mut is_pending = vec![true; syntax.rules.len()];
            while let Some(index) = pending.pop_front() {
                is_pending[index] = false;
                let known = self.rules[index];
                let found = self.of(syntax, &syntax.rules[index].body);
                let facts =
                    Facts { shape: if with_shapes { known.shape.max(found.shape) } else { known.shape }, ..found };
                if facts != known {
                    self.rules[index] = facts;
                    pending
                        .extend(users[index].iter().filter(|&&user| !std::mem::replace(&mut is_pending[user], true)));
                }
            }
        }
    }

    /// Lists the rules that `expr` may call before it has consumed anything.
    fn leftmost_calls(&self, syntax: &Syntax, expr: &Expr, calls: &mut Vec<(RuleId, Span)>) {
        if let Kind::Rule(rule) = expr.kind {
            calls.push((rule, expr.span));
        }
        for child in expr.children() {
            self.leftmost_calls(syntax, child, calls);
            if matches!(expr.kind, Kind::Sequence(_)) && !self.of(syntax, child).may_be_empty() {
                break;
            }
        }
    }

    fn check_left_recursion(&self, syntax: &Syntax) -> Result<(), Fault> {
        let mut unexplored = vec![Vec::new(); syntax.rules.len()];
        for (rule, calls) in syntax.rules.iter().zip(&mut unexplored) {
            self.leftmost_calls(syntax, &rule.body, calls);
        }
        let mut on_path = vec![false; syntax.rules.len()];
        for root in 0..syntax.rules.len() {
            let mut path = vec![root];
            while let Some(&rule) = path.last() {
                on_path[rule] = true;
                match unexplored[rule].pop() {
                    Some((RuleId(called), span)) if on_path[called] => {
                        let cycle = path.iter().skip_while(|&&step| step != called).chain([&called]);
                        let names: Vec<&str> = cycle.map(|&step| syntax.rules[step].name.as_str()).collect();
                        let message = format!("rule `{}` is left-recursive: {}", names[0], names.join(" -> "));
                        return Err(Fault::new(span, message));
                    }
                    Some((RuleId(called), _)) => path.push(called),
                    None => {
                        on_path[rule] = false;
                        path.pop();
                    }
                }
            }
        }
        Ok(())
    }

    fn check(&self, syntax: &Syntax, expr: &Expr, in_sequence: bool) -> Result<(), Fault> {
        const UNPAIRED: &str = "a `#length_` hint and a `#counted` hint must follow each other in one sequence";
        match &expr.kind {
            Kind::Repeat { body, max: None, .. } if self.of(syntax, body).may_be_empty() => {
                return Err(Fault::new(expr.span, "this loop never ends: its body can match without consuming input"));
            }
            Kind::Hint(Hint::Variant, term) if !matches!(term.kind, Kind::Choice(_)) => {
                return Err(Fault::new(expr.span, "`#variant` needs a choice, such as (\",\" | \";\")"));
            }
            Kind::Hint(Hint::Variable(Access::Is, _), term) => {
                let options =
                    if let Kind::Choice(options) = &term.kind { options } else { std::slice::from_ref(&**term) };
                if !options.iter().all(|option| matches!(option.kind, Kind::Literal(_) | Kind::Caseless(_))) {
                    return Err(Fault::new(expr.span, "this hint needs a text in quotes, or a choice of such texts"));
                }
            }
            Kind::Hint(Hint::Variable(Access::Copy, _), term) if !matches!(&term.kind, Kind::Literal(name) if syntax.variable(name).is_some()) =>
            {
                return Err(Fault::new(expr.span, "this hint needs the name of a variable in quotes"));
            }
            Kind::Hint(hint, term) if hint.takes_words() && !matches!(term.kind, Kind::Literal(_)) => {
                return Err(Fault::new(expr.span, "this hint needs a text in quotes"));
            }
            Kind::Hint(Hint::Length(_) | Hint::Counted | Hint::Streamed, _) if !in_sequence => {
                return Err(Fault::new(expr.span, UNPAIRED));
            }
            Kind::Sequence(items) => {
                let mut open_length = None;
                for item in items {
                    match (item.hint(), open_length) {
                        (Some(Hint::Length(_)), None) => open_length = Some(item.span),
                        (Some(Hint::Counted | Hint::Streamed), Some(_)) => open_length = None,
                        (Some(Hint::Length(_) | Hint::Counted | Hint::Streamed), _) => {
                            return Err(Fault::new(item.span, UNPAIRED));
                        }
                        _ => {}
                    }
                }
                open_length.map_or(Ok(()), |span| Err(Fault::new(span, UNPAIRED)))?;
            }
            _ => {}
        }
        expr.children().iter().try_for_each(|child| self.check(syntax, child, matches!(expr.kind, Kind::Sequence(_))))
    }
}

/// Whether pest matches the rule of this name between terms.
pub(crate) fn is_implicit(name: &str) -> bool {
    matches!(name, "WHITESPACE" | "COMMENT")
}

/// The rule that no other uses. Of several, the one that reaches the most rules; of none, the first.
pub(crate) fn default_start(syntax: &Syntax) -> Option<RuleId> {
    let mut calls = vec![Vec::new(); syntax.rules.len()];
    let mut used = vec![false; syntax.rules.len()];
    for (index, rule) in syntax.rules.iter().enumerate() {
        rule.body.walk(&mut |expr| match expr.kind {
            Kind::Rule(RuleId(called)) if called != index => {
                calls[index].push(called);
                used[called] = true;
            }
            _ => {}
        });
    }
    let reach = |root: usize| {
        let mut reached = std::collections::HashSet::from([root]);
        let mut pending = vec![root];
        while let Some(rule) = pending.pop() {
            pending.extend(calls[rule].iter().filter(|&&called| reached.insert(called)));
        }
        reached.len()
    };
    let mut candidates = (0..syntax.rules.len()).filter(|&index| {
        let rule = &syntax.rules[index];
        !is_implicit(&rule.name) && rule.body.hint() != Some(Hint::Detect)
    });
    let unused = candidates.clone().filter(|&index| !used[index]).rev().max_by_key(|&index| reach(index));
    unused.or_else(|| candidates.next()).map(RuleId)
}
