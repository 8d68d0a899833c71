//! A plain interpreter, with no optimisation, streaming or recovery.
//!
//! It is the oracle for the compiled parser, and it lists the choices of a derivation, which the parser never sees.

use std::collections::BTreeMap;

use crate::Grammar;
use crate::compile::tree::{Capture, FunctionId, Mark, Node, Slot, Tree, VariableOp};
use crate::language::ast::{RuleId, Span, StackOp};
use crate::limits::LONG_RECORD_BYTES;
use crate::symbols::{caseless_prefix, leading_char};
use crate::token::LengthSpelling;

/// Keeps the recursion within a thread's stack.
const MAX_NESTING: usize = 1000;
const STEPS_PER_BYTE: usize = 2000;

/// One step of a derivation. Ranges index the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// A choice or repetition, written at `span` in `rule`, took the alternative `taken` of `of` at `position`.
    /// For `?` and repetitions, 0 matches the body and 1 does not. Implied choices have an empty span.
    Choice {
        rule: RuleId,
        span: Span,
        position: usize,
        taken: usize,
        of: usize,
    },
    /// A token. It has no slot if it is raw.
    Field {
        slot: Option<Slot>,
        column: Option<usize>,
        range: std::ops::Range<usize>,
    },
    /// A key or a table's name opens a scope.
    Enter(std::ops::Range<usize>),
    Leave,
    Length(LengthSpelling, std::ops::Range<usize>),
    CountedStart(usize),
    CountedEnd(usize),
    RecordEnd(usize),
    /// What a class or an operation on the stack matched. Only [`derive`] lists these.
    Text(std::ops::Range<usize>),
}

/// What the start rule made of an input.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// How many bytes the start rule matched, if it did.
    pub length: Option<usize>,
    pub steps: Vec<Step>,
    /// Whether backtracking undid the end of a `#record`, which the parser never does.
    pub undid_record: bool,
}

/// Matches the start rule once. `None` if the input nests too deeply or needs too much backtracking.
pub fn interpret(grammar: &Grammar, input: &[u8]) -> Option<Derivation> {
    run(grammar, input, None)
}

/// Like [`interpret`], with steps that spell out all of the input. It stops at the first record that ends at or after
/// `enough`, or inside one that goes on far beyond, and then counts as a match.
pub fn derive(grammar: &Grammar, input: &[u8], enough: usize) -> Option<Derivation> {
    run(grammar, input, Some(enough))
}

fn run(grammar: &Grammar, input: &[u8], enough: Option<usize>) -> Option<Derivation> {
    let mut interpreter = Interpreter {
        tree: grammar.tree(),
        input,
        place: Place { limits: vec![input.len()], ..Place::default() },
        steps: Vec::new(),
        undid_record: false,
        fuel: STEPS_PER_BYTE.saturating_mul(input.len() + 16),
        depth: 0,
        lookaheads: 0,
        enough,
        stopped: None,
    };
    let matched = interpreter.matches(&Node::Call(FunctionId(0)), RuleId(0));
    let Interpreter { place, steps, undid_record, fuel, stopped, .. } = interpreter;
    stopped.or((fuel > 0).then(|| Derivation { length: matched.then_some(place.position), steps, undid_record }))
}

/// All that a failed match must put back.
#[derive(Clone, Default)]
struct Place {
    position: usize,
    steps: usize,
    records: usize,
    column: usize,
    stack: Vec<Vec<u8>>,
    variables: BTreeMap<u8, Vec<u8>>,
    /// The lengths that wait for their counted bytes.
    counts: Vec<usize>,
    /// The end of the input, then of each open counted field.
    limits: Vec<usize>,
}

struct Interpreter<'a> {
    tree: &'a Tree,
    input: &'a [u8],
    place: Place,
    steps: Vec<Step>,
    undid_record: bool,
    fuel: usize,
    depth: usize,
    lookaheads: usize,
    enough: Option<usize>,
    stopped: Option<Derivation>,
}

impl<'a> Interpreter<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.input[self.place.position..self.place.limits[self.place.limits.len() - 1]]
    }

    fn note(&mut self, step: Step) {
        self.steps.push(step);
        self.place.steps = self.steps.len();
    }

    fn go_back(&mut self, place: Place) {
        self.undid_record |= self.place.records > place.records;
        self.steps.truncate(place.steps);
        self.place = place;
    }

    /// Ends a run of [`derive`] that is `margin` bytes past enough.
    fn stop_if_past(&mut self, margin: usize) {
        let position = self.place.position;
        if self.lookaheads == 0 && self.enough.is_some_and(|enough| position >= enough.saturating_add(margin)) {
            let steps = std::mem::take(&mut self.steps);
            self.stopped = Some(Derivation { length: Some(position), steps, undid_record: self.undid_record });
            (self.fuel, self.enough) = (0, None);
        }
    }

    fn take(&mut self, length: Option<usize>) -> bool {
        self.place.position += length.unwrap_or(0);
        length.is_some()
    }

    fn take_text(&mut self, text: &[u8]) -> bool {
        self.take(self.rest().starts_with(text).then_some(text.len()))
    }

    /// Takes an alternative if it matches, and otherwise changes nothing.
    fn try_alternative(&mut self, node: &Node, rule: RuleId, span: Span, taken: usize, of: usize) -> bool {
        let before = self.place.clone();
        self.note(Step::Choice { rule, span, position: before.position, taken, of });
        let matched = self.matches(node, rule);
        if !matched {
            self.go_back(before);
        }
        matched
    }

    fn repeat(&mut self, body: &Node, rule: RuleId, span: Span, most: usize) -> bool {
        (0..most).all(|_| self.try_alternative(body, rule, span, 0, 2))
            || self.try_alternative(&Node::EMPTY, rule, span, 1, 2)
    }

    fn matches(&mut self, node: &Node, rule: RuleId) -> bool {
        self.fuel = if self.depth < MAX_NESTING { self.fuel.saturating_sub(1) } else { 0 };
        self.depth += 1;
        let start = self.place.position;
        let matched = self.fuel > 0 && self.match_once(node, rule);
        if matched && self.enough.is_some() && node.matches_any_text() {
            self.note(Step::Text(start..self.place.position));
            self.stop_if_past(LONG_RECORD_BYTES);
        }
        self.depth -= 1;
        matched
    }

    fn match_once(&mut self, node: &Node, rule: RuleId) -> bool {
        let (start, rest) = (self.place.position, self.rest());
        match node {
            Node::Literal(text) => self.take_text(text),
            Node::Caseless(text) => self.take((caseless_prefix(rest, text) == text.len()).then_some(text.len())),
            Node::Class { set, wide } => {
                let length = leading_char(rest).filter(|_| *wide).map_or(1, char::len_utf8);
                self.take(rest.first().filter(|&&byte| set.contains(byte)).map(|_| length))
            }
            Node::Chars(ranges) => {
                let is_member = |next: &char| ranges.iter().any(|(low, high)| (low..=high).contains(&next));
                self.take(leading_char(rest).filter(is_member).map(char::len_utf8))
            }
            Node::Next(set) => rest.first().map_or(set.contains_end(), |&byte| set.contains(byte)),
            Node::Start => start == 0,
            Node::Sequence(items) => items.iter().all(|item| self.matches(item, rule)),
            Node::Choice(items, span) => {
                (0..items.len()).any(|taken| self.try_alternative(&items[taken], rule, *span, taken, items.len()))
            }
            Node::Loop { body, span, .. } => self.repeat(body, rule, *span, usize::MAX),
            Node::Count { body, min, max, span } => {
                (0..*min).all(|_| self.matches(body, rule)) && self.repeat(body, rule, *span, (max - min) as usize)
            }
            Node::Ahead(body) | Node::NotAhead(body) => {
                let before = self.place.clone();
                self.lookaheads += 1;
                let matched = self.matches(body, rule);
                self.lookaheads -= 1;
                let variables = std::mem::take(&mut self.place.variables);
                self.go_back(before);
                if matched {
                    self.place.variables = variables;
                }
                matched == matches!(node, Node::Ahead(_))
            }
            Node::Call(function) => {
                let function = &self.tree.functions[function.0];
                self.matches(&function.body, function.rule)
            }
            Node::Push(body) | Node::Capture(_, body) | Node::Length(_, body) => {
                self.matches(body, rule) && self.use_text(node, start..self.place.position)
            }
            Node::Note(_, body) | Node::Spell(_, body) => self.matches(body, rule),
            Node::Implied(_) => true,
            Node::Keep(variable, body) => {
                self.matches(body, rule) && self.assign(variable.0, &self.input[start..self.place.position])
            }
            Node::Variable(VariableOp::Set(variable, text)) => self.assign(variable.0, text),
            Node::Variable(VariableOp::Copy(variable, from)) => self.assign(variable.0, &self.value(from.0)),
            Node::Variable(VariableOp::Is(variable, words)) => {
                words.iter().any(|word| word.is(&self.value(variable.0)))
            }
            Node::Variable(VariableOp::Recall(variable)) => {
                let value = self.value(variable.0);
                !value.is_empty() && self.take_text(&value)
            }
            Node::Stack(op) => self.stack(op),
            Node::Mark(mark) => self.mark(*mark),
        }
    }

    fn value(&self, variable: u8) -> Vec<u8> {
        self.place.variables.get(&variable).cloned().unwrap_or_default()
    }

    fn assign(&mut self, variable: u8, value: &[u8]) -> bool {
        self.place.variables.insert(variable, value.into());
        u8::try_from(value.len()).is_ok()
    }

    fn use_text(&mut self, node: &Node, range: std::ops::Range<usize>) -> bool {
        let text = &self.input[range.clone()];
        match node {
            Node::Capture(Capture::Name, _) => {}
            Node::Capture(Capture::Key(_) | Capture::Label(_), _) => self.note(Step::Enter(range)),
            Node::Capture(Capture::Field(slot), _) => self.note(Step::Field { slot: Some(*slot), column: None, range }),
            Node::Capture(Capture::Column(slot), _) => {
                self.note(Step::Field { slot: Some(*slot), column: Some(self.place.column), range });
                self.place.column += 1;
            }
            Node::Capture(Capture::Raw, _) => {
                self.note(Step::Field { slot: None, column: None, range });
                self.place.column = self.place.column.max(1);
            }
            Node::Length(length, _) => {
                let Some(count) = length.read(text) else { return false };
                self.place.counts.push(count as usize);
                if length.shown {
                    self.note(Step::Length(length.spelling, range));
                }
            }
            _ => self.place.stack.push(text.into()),
        }
        true
    }

    fn stack(&mut self, op: &StackOp) -> bool {
        let stack = &mut self.place.stack;
        let text = match op {
            StackOp::PushLiteral(text) => {
                stack.push(text.to_vec());
                Some(Vec::new())
            }
            StackOp::Peek => stack.last().cloned(),
            StackOp::Pop => stack.pop(),
            StackOp::Drop => stack.pop().map(|_| Vec::new()),
            StackOp::PeekAll => Some(stack.iter().rev().flatten().copied().collect()),
            StackOp::PopAll => Some(stack.drain(..).rev().flatten().collect()),
            StackOp::Slice(from, to) => {
                StackOp::slice_range(*from, *to, stack.len()).map(|range| stack[range].concat())
            }
        };
        text.is_some_and(|text| self.take_text(&text))
    }

    fn mark(&mut self, mark: Mark) -> bool {
        let position = self.place.position;
        match mark {
            Mark::RecordEnd | Mark::ItemEnd => {
                self.note(Step::RecordEnd(position));
                self.place.records += usize::from(mark == Mark::RecordEnd);
                self.place.column = 0;
                self.stop_if_past(0);
            }
            Mark::RowEnd => self.place.column = 0,
            Mark::LeaveKey => self.note(Step::Leave),
            Mark::Enter(_) | Mark::LeaveLabel => {}
            Mark::CountedStart { shown, .. } => {
                let Some(count) = self.place.counts.pop().filter(|&count| count <= self.rest().len()) else {
                    return false;
                };
                self.place.limits.push(position + count);
                if shown {
                    self.note(Step::CountedStart(position));
                }
            }
            Mark::CountedEnd { shown, .. } => {
                if self.place.limits.pop() != Some(position) {
                    return false;
                }
                if shown {
                    self.note(Step::CountedEnd(position));
                }
            }
        }
        true
    }
}
