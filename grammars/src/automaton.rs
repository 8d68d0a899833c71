//! Byte automata of token rules.
//!
//! Order among alternatives and predicates longer than a byte are left out, so an automaton may accept more than
//! its rule, but never less.

use std::collections::HashMap;

use crate::compile::lead::Lead;
use crate::compile::optimise::Optimised;
use crate::compile::tree::{Capture, Node, Slot, VariableOp};
use crate::symbols::Symbols;

/// A deterministic automaton over bytes that accepts every token of a rule, and perhaps more. It starts in state 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    /// 256 entries for each state.
    next: Vec<u8>,
    accepting: Vec<bool>,
}

const DEAD: u8 = u8::MAX;
/// Bounds on the work for one rule, before equal states are merged.
const MAX_NFA_STATES: usize = 2048;
const MAX_DFA_STATES: usize = 1024;
const MAX_NESTING: usize = 64;
/// A larger count is treated as a loop.
const MAX_UNROLLED: u32 = 64;

impl Automaton {
    /// The number of states, at most 255.
    pub fn states(&self) -> usize {
        self.accepting.len()
    }

    /// The state after `byte`, or `None` where no token goes on so.
    #[inline]
    pub fn step(&self, state: u8, byte: u8) -> Option<u8> {
        self.next.get(usize::from(state) << 8 | usize::from(byte)).copied().filter(|&next| next != DEAD)
    }

    /// Whether a token may end in `state`.
    pub fn is_accepting(&self, state: u8) -> bool {
        self.accepting.get(usize::from(state)) == Some(&true)
    }

    /// Whether the automaton accepts the whole of `text`.
    pub fn accepts(&self, text: &[u8]) -> bool {
        text.iter().try_fold(0, |state, &byte| self.step(state, byte)).is_some_and(|state| self.is_accepting(state))
    }

    /// `None` if the slot's rule is recursive, uses the stack or counted fields, or needs too many states.
    pub(crate) fn of_slot(grammar: &Optimised, slot: Slot) -> Option<Self> {
        let mut tokens: Vec<&Node> = Vec::new();
        for body in &grammar.bodies {
            body.walk(&mut |node| match node {
                Node::Capture(Capture::Field(found) | Capture::Column(found) | Capture::Key(found), token)
                    if *found == slot && !tokens.contains(&&**token) =>
                {
                    tokens.push(token);
                }
                _ => {}
            });
        }
        let mut nfa = Nfa { grammar, states: vec![NfaState::default(); 2] };
        for token in tokens {
            let end = nfa.add(token, START, Symbols::BYTES, 0)?;
            nfa.states[end].free.push(ACCEPT);
        }
        nfa.determinise()
    }
}

const START: usize = 0;
const ACCEPT: usize = 1;

#[derive(Clone, Default)]
struct NfaState {
    on_byte: Vec<(Symbols, usize)>,
    free: Vec<usize>,
}

struct Nfa<'a> {
    grammar: &'a Optimised,
    states: Vec<NfaState>,
}

impl Nfa<'_> {
    fn fresh(&mut self) -> Option<usize> {
        self.states.push(NfaState::default());
        Some(self.states.len() - 1).filter(|&state| state < MAX_NFA_STATES)
    }

    fn after(&mut self, from: usize, set: Symbols) -> Option<usize> {
        let to = self.fresh()?;
        self.states[from].on_byte.push((set, to));
        Some(to)
    }

    fn join(&mut self, from: &[usize]) -> Option<usize> {
        let to = self.fresh()?;
        from.iter().for_each(|&from| self.states[from].free.push(to));
        Some(to)
    }

    /// Adds the paths of `node` whose first byte is one of `first`, and returns the state at which they end.
    fn add(&mut self, node: &Node, from: usize, first: Symbols, depth: usize) -> Option<usize> {
        let depth = Some(depth + 1).filter(|&depth| depth < MAX_NESTING)?;
        match node {
            Node::Literal(text) => text.iter().try_fold(from, |state, &byte| self.after(state, Symbols::of([byte]))),
            Node::Caseless(text) => {
                text.iter().try_fold(from, |state, &byte| self.after(state, Symbols::either_case(byte)))
            }
            Node::Class { set, wide: false } => self.after(from, *set & first),
            Node::Class { set, wide: true } => {
                let ascii = self.after(from, (*set & first) - Symbols::NON_ASCII)?;
                let wide = self.wide_char(from)?;
                self.join(&[ascii, wide])
            }
            Node::Chars(_) => self.wide_char(from),
            Node::Next(_) | Node::Start | Node::Ahead(_) | Node::NotAhead(_) | Node::Implied(_) => Some(from),
            Node::Variable(VariableOp::Is(..) | VariableOp::Set(..) | VariableOp::Copy(..)) => Some(from),
            Node::Note(_, body) | Node::Keep(_, body) | Node::Spell(_, body) => self.add(body, from, first, depth),
            Node::Sequence(items) => {
                let (mut state, mut first) = (from, first);
                for item in items {
                    state = self.add(item, state, first, depth)?;
                    let lead = Lead::of(item, &self.grammar.leads);
                    first = if lead.consumes.is_empty() { first & lead.passes } else { Symbols::BYTES };
                }
                Some(state)
            }
            Node::Choice(alternatives, _) => {
                let ends = alternatives.iter().map(|alternative| self.add(alternative, from, first, depth));
                let ends = ends.collect::<Option<Vec<_>>>()?;
                self.join(&ends)
            }
            Node::Count { body, min, max, .. } if *max <= MAX_UNROLLED => {
                let mut ends = vec![from];
                for count in 0..*max as usize {
                    ends.push(self.add(body, ends[count], Symbols::BYTES, depth)?);
                }
                self.join(&ends[*min as usize..])
            }
            Node::Loop { body, .. } | Node::Count { body, .. } => {
                let head = self.join(&[from])?;
                let end = self.add(body, head, Symbols::BYTES, depth)?;
                self.states[end].free.push(head);
                self.join(&[head])
            }
            Node::Call(function) => self.add(&self.grammar.bodies[function.0], from, first, depth),
            Node::Variable(VariableOp::Recall(_)) => None,
            Node::Push(_) | Node::Stack(_) | Node::Capture(..) | Node::Length(..) | Node::Mark(_) => None,
        }
    }

    fn wide_char(&mut self, from: usize) -> Option<usize> {
        let inside = self.after(from, Symbols::NON_ASCII)?;
        self.states[inside].on_byte.push((Symbols::of(0x80..=0xbf), inside));
        self.join(&[inside])
    }

    /// The states that `pending` reach for free, in order.
    fn closure(&self, mut pending: Vec<usize>) -> Vec<usize> {
        let mut reached = std::collections::BTreeSet::new();
        while let Some(state) = pending.pop() {
            if reached.insert(state) {
                pending.extend(&self.states[state].free);
            }
        }
        reached.into_iter().filter(|&state| state == ACCEPT || !self.states[state].on_byte.is_empty()).collect()
    }

    /// Groups the bytes that no edge tells apart.
    fn byte_classes(&self) -> Vec<Symbols> {
        let sets = self.states.iter().flat_map(|state| &state.on_byte);
        sets.fold(vec![Symbols::BYTES], |classes, &(set, _)| {
            classes.into_iter().flat_map(|class| [class & set, class - set]).filter(|class| !class.is_empty()).collect()
        })
    }

    fn determinise(&self) -> Option<Automaton> {
        let classes = self.byte_classes();
        let mut subsets = vec![self.closure(vec![START])];
        let mut numbers = HashMap::from([(subsets[0].clone(), 0)]);
        let mut rows: Vec<Vec<Option<usize>>> = Vec::new();
        while let Some(subset) = subsets.get(rows.len()).cloned() {
            let row = classes.iter().map(|&class| {
                let edges = subset.iter().flat_map(|&state| &self.states[state].on_byte);
                let next = self.closure(edges.filter(|(set, _)| set.covers(class)).map(|(_, to)| *to).collect());
                (!next.is_empty()).then(|| {
                    *numbers.entry(next).or_insert_with_key(|next| {
                        subsets.push(next.clone());
                        subsets.len() - 1
                    })
                })
            });
            rows.push(row.collect());
            if subsets.len() > MAX_DFA_STATES {
                return None;
            }
        }
        let accepting: Vec<bool> = subsets.iter().map(|subset| subset.contains(&ACCEPT)).collect();
        let (merged, count) = merge_equal_states(&rows, &accepting);
        if count > usize::from(DEAD) {
            return None;
        }
        let mut automaton = Automaton { next: vec![DEAD; count << 8], accepting: vec![false; count] };
        for (state, row) in rows.iter().enumerate() {
            automaton.accepting[merged[state]] = accepting[state];
            for (class, next) in classes.iter().zip(row) {
                let next = next.map_or(DEAD, |next| merged[next] as u8);
                class.iter().for_each(|byte| automaton.next[merged[state] << 8 | usize::from(byte)] = next);
            }
        }
        Some(automaton)
    }
}

/// Moore's algorithm. Returns each state's group, with the first state in group 0, and the number of groups.
fn merge_equal_states(rows: &[Vec<Option<usize>>], accepting: &[bool]) -> (Vec<usize>, usize) {
    let (mut groups, mut count) = (vec![0; rows.len()], 0);
    loop {
        let mut numbers = HashMap::new();
        let regrouped = rows.iter().zip(accepting).map(|(row, accepting)| {
            let successors: Vec<_> = row.iter().map(|next| next.map(|next| groups[next])).collect();
            let unused = numbers.len();
            *numbers.entry((accepting, successors)).or_insert(unused)
        });
        groups = regrouped.collect();
        if std::mem::replace(&mut count, numbers.len()) == count {
            return (groups, count);
        }
    }
}
