//! Turns the parser's choices on a text into a leftmost derivation.
//!
//! Each rule, choice, repetition and class of characters is a non-terminal. A turn of a loop that takes one byte is the
//! single production `L -> byte L`, as one would write it by hand, so that a letter costs one code word.

use std::collections::{BTreeMap, HashMap};

use anyhow::{Result, ensure};
use gramz_grammars::Grammar;
use gramz_grammars::internal::ast::{RuleId, Span};
use gramz_grammars::internal::tree::{Mark, Node, Tree};
use gramz_grammars::internal::{self, Step};

use super::{AXIOM, Derivation, Production, StochasticGrammar, Symbol};

/// A derivation takes hundreds of bytes of memory for each byte of text, so it ends with the record that passes this.
pub const MAX_DERIVED_BYTES: usize = 512 << 10;
/// How much further that record may reach.
const MAX_OVERHANG: usize = 512 << 10;

/// A choice or repetition in the grammar's source.
pub struct Choice {
    pub rule: RuleId,
    pub span: Span,
    /// How often each alternative was taken. A repetition has two: one more, and no more.
    pub counts: Vec<u64>,
}

pub struct Derived {
    /// Its word is the first `bytes` of the text, and then the literals that close the rules which are open there.
    pub derivation: Derivation,
    pub bytes: usize,
    /// In the order of the source.
    pub choices: Vec<Choice>,
}

/// Derives the head of `text`, in which the parser rejects nothing. As in the parser, the start rule may begin again.
pub fn derive(grammar: &Grammar, text: &[u8]) -> Result<Derived> {
    let text = &text[..text.len().min(MAX_DERIVED_BYTES + MAX_OVERHANG)];
    let tree = internal::tree(grammar);
    let mut replay = Replay::new(tree);
    let start = &tree.functions[0].body;
    let again = vec![replay.non_terminal(Site::Rule(start)), Symbol::NonTerminal(AXIOM)];
    let (enough, mut bytes) = (text.len().min(MAX_DERIVED_BYTES), 0);
    while bytes < enough && replay.word.len() == bytes {
        let rest = &text[bytes..];
        // A text that is cut off inside a rule is derived up to the end of its last record.
        let attempt = |enough| internal::derive(grammar, rest, enough).filter(|derived| derived.length > Some(0));
        let stops = [enough - bytes, (enough - bytes) * 9 / 10, (enough - bytes) / 2];
        let Some(derived) = stops.into_iter().find_map(attempt) else { break };
        (replay.input, replay.trace) = (rest, derived.steps.into_iter());
        replay.apply(Symbol::NonTerminal(AXIOM), Key::Taken(0), |_| (again.clone(), 0));
        replay.call(start);
        bytes += derived.length.unwrap_or(0);
    }
    replay.apply(Symbol::NonTerminal(AXIOM), Key::Nothing, |_| Right::default());
    ensure!(bytes > 0, "no record could be derived: none parses, or the first is too long or too deeply nested");
    ensure!(replay.word.starts_with(&text[..bytes]), "the derivation does not spell the text");
    let derivation = Derivation::new(replay.grammar, replay.steps, replay.word);
    Ok(Derived { derivation, bytes, choices: replay.choices.into_values().collect() })
}

/// What a non-terminal stands for.
#[derive(PartialEq, Eq, Hash)]
enum Site {
    Rule(*const Node),
    Term(*const Node),
}

/// Tells the productions of one non-terminal apart.
#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Taken(usize),
    Text(&'a [u8]),
    Turn(u8),
    /// A loop ends, or the text does.
    Nothing,
}

/// A right side, and the number of records that end in it.
type Right = (Vec<Symbol>, u32);

struct Replay<'a> {
    tree: &'a Tree,
    input: &'a [u8],
    trace: std::vec::IntoIter<Step>,
    sites: HashMap<Site, u32>,
    productions: HashMap<(u32, Key<'a>), u32>,
    grammar: StochasticGrammar,
    steps: Vec<u32>,
    word: Vec<u8>,
    record_ends: usize,
    choices: BTreeMap<(usize, usize), Choice>,
}

impl<'a> Replay<'a> {
    fn new(tree: &'a Tree) -> Self {
        Self {
            tree,
            input: &[],
            trace: Vec::new().into_iter(),
            sites: HashMap::new(),
            productions: HashMap::new(),
            grammar: StochasticGrammar { productions: Vec::new(), non_terminals: 1 },
            steps: Vec::new(),
            word: Vec::new(),
            record_ends: 0,
            choices: BTreeMap::new(),
        }
    }

    fn non_terminal(&mut self, site: Site) -> Symbol {
        Symbol::NonTerminal(*self.sites.entry(site).or_insert_with(|| {
            self.grammar.non_terminals += 1;
            self.grammar.non_terminals as u32 - 1
        }))
    }

    /// Adds a step. `right` is called the first time that a production is used.
    fn apply(&mut self, left: Symbol, key: Key<'a>, right: impl FnOnce(&mut Self) -> Right) {
        let Symbol::NonTerminal(left) = left else { return };
        let key = (left, key);
        let step = self.productions.get(&key).copied().unwrap_or_else(|| {
            let ((right, record_ends), step) = (right(self), self.grammar.productions.len() as u32);
            self.grammar.productions.push(Production { left, right, uses: 0, record_ends });
            self.productions.insert(key, step);
            step
        });
        self.steps.push(step);
    }

    /// The symbols of `node`, and then `tail`.
    fn right_side(&mut self, node: &Node, tail: Option<Symbol>) -> Right {
        let mut right = Right::default();
        self.flatten(node, &mut right);
        right.0.extend(tail);
        right
    }

    fn flatten(&mut self, node: &Node, right: &mut Right) {
        match node {
            Node::Literal(text) => right.0.extend(text.iter().copied().map(Symbol::Byte)),
            Node::Call(function) => right.0.push(self.non_terminal(Site::Rule(&self.tree.functions[function.0].body))),
            _ if node.matches_any_text() || matches!(node, Node::Choice(..) | Node::Loop { .. }) => {
                right.0.push(self.non_terminal(Site::Term(node)));
            }
            Node::Count { body, min, max, .. } => {
                (0..*min).for_each(|_| self.flatten(body, right));
                right.0.extend((max > min).then(|| self.non_terminal(Site::Term(node))));
            }
            Node::Mark(Mark::RecordEnd | Mark::ItemEnd) => right.1 += 1,
            Node::Ahead(_) | Node::NotAhead(_) => {}
            _ => node.children().iter().for_each(|child| self.flatten(child, right)),
        }
    }

    /// Expands the non-terminals that [`flatten`](Self::flatten) finds in `node`.
    fn follow(&mut self, node: &'a Node) {
        match node {
            Node::Literal(text) => self.word.extend(text),
            Node::Call(function) => self.call(&self.tree.functions[function.0].body),
            Node::Choice(items, _) => {
                let left = self.non_terminal(Site::Term(node));
                let Some(taken) = self.next_choice() else { return self.end(left) };
                self.apply(left, Key::Taken(taken), |replay| replay.right_side(&items[taken], None));
                self.follow(&items[taken]);
            }
            _ if node.matches_any_text() => {
                let left = self.non_terminal(Site::Term(node));
                let range = self.trace.find_map(|step| if let Step::Text(range) = step { Some(range) } else { None });
                let text = &self.input[range.unwrap_or_default()];
                self.apply(left, Key::Text(text), |_| (text.iter().copied().map(Symbol::Byte).collect(), 0));
                self.word.extend(text);
            }
            Node::Loop { body, .. } => self.repeat(node, body, u32::MAX),
            Node::Count { body, min, max, .. } => {
                (0..*min).for_each(|_| self.follow(body));
                if max > min {
                    self.repeat(node, body, max - min);
                }
            }
            Node::Mark(Mark::RecordEnd | Mark::ItemEnd) => {
                self.trace.find(|step| matches!(step, Step::RecordEnd(_)));
                self.record_ends += 1;
            }
            Node::Ahead(_) | Node::NotAhead(_) => {}
            _ => node.children().iter().for_each(|child| self.follow(child)),
        }
    }

    fn call(&mut self, body: &'a Node) {
        let left = self.non_terminal(Site::Rule(body));
        if self.trace.len() == 0 {
            return self.end(left);
        }
        self.apply(left, Key::Taken(0), |replay| replay.right_side(body, None));
        self.follow(body);
    }

    fn repeat(&mut self, node: &Node, body: &'a Node, most: u32) {
        let left = self.non_terminal(Site::Term(node));
        for _ in 0..most {
            if self.next_choice() != Some(0) {
                break;
            }
            let (steps, length, record_ends) = (self.steps.len(), self.word.len(), self.record_ends);
            self.apply(left, Key::Taken(0), |replay| replay.right_side(body, Some(left)));
            self.follow(body);
            if let (&[byte], true) = (&self.word[length..], self.record_ends == record_ends) {
                self.steps.truncate(steps);
                self.apply(left, Key::Turn(byte), |_| (vec![Symbol::Byte(byte), left], 0));
            }
        }
        self.end(left);
    }

    fn end(&mut self, left: Symbol) {
        self.apply(left, Key::Nothing, |_| Right::default());
    }

    fn next_choice(&mut self) -> Option<usize> {
        let Step::Choice { rule, span, taken, of, .. } = self.trace.find(|step| matches!(step, Step::Choice { .. }))?
        else {
            return None;
        };
        if span.end > span.start {
            let unseen = || Choice { rule, span, counts: vec![0; of] };
            let choice = self.choices.entry((span.start, usize::MAX - span.end)).or_insert_with(unseen);
            choice.counts[taken] += 1;
        }
        Some(taken)
    }
}
