//! Where an automaton's states come from.

use gramz_grammars::internal::Automaton;

use crate::text::Strings;

/// An automaton without probabilities, which starts in state 0 and takes any byte in any state.
#[derive(Clone)]
pub(in crate::text) struct Shape {
    /// For each state, the row that holds its transitions.
    pub(super) row_of: Vec<u16>,
    pub(super) rows: Vec<[u16; 256]>,
}

impl Shape {
    fn with_a_row_each(states: usize, next: impl Fn(usize, u8) -> usize) -> Self {
        let rows = (0..states).map(|state| std::array::from_fn(|byte| next(state, byte as u8) as u16)).collect();
        Self { row_of: (0..states as u16).collect(), rows }
    }

    /// The state is the place in the value. Places from `longest` on share one.
    pub fn by_position(longest: usize, terminator: u8) -> Self {
        let last = longest.min(160);
        Self::with_a_row_each(last + 1, |state, byte| if byte == terminator { 0 } else { (state + 1).min(last) })
    }

    /// The state is that of the token's `rule`, with one more for whatever the rule rejects.
    ///
    /// The `values` may have lost a common prefix, so they start in whichever state suits them best.
    pub fn by_rule(rule: &Automaton, values: Strings, terminator: u8) -> Self {
        let accepted = |start: usize, value: &[u8]| {
            let states = value
                .iter()
                .take(256)
                .scan(start as u8, |state, &byte| rule.step(*state, byte).map(|next| *state = next));
            states.count()
        };
        let fit = |&start: &usize| values.iter().take(16).map(|value| accepted(start, value)).sum::<usize>();
        let start = (0..rule.states()).rev().max_by_key(fit).unwrap_or(0);
        // State 0 is a copy of the start, which leaves the rule's own states one higher.
        let rejected = rule.states() + 1;
        Self::with_a_row_each(rejected + 1, |state, byte| match state {
            _ if byte == terminator => 0,
            _ if state == rejected => rejected,
            _ => rule
                .step(state.checked_sub(1).unwrap_or(start) as u8, byte)
                .map_or(rejected, |next| usize::from(next) + 1),
        })
    }

    /// For the codes of phrases: the state is the last short code, or the first byte of an unfinished long one.
    /// After a long code it is the short one that `kin` gives for it.
    pub fn by_phrase(short_codes: usize, kin: &[Option<u8>]) -> Self {
        let mut rows = vec![std::array::from_fn(|byte| 1 + byte as u16)];
        let after =
            |kin: &[Option<u8>], byte: usize| kin.get(byte).copied().flatten().map_or(0, |code| 1 + u16::from(code));
        rows.extend(kin.chunks(256).map(|kin| std::array::from_fn(|byte| after(kin, byte))));
        let row_of = |state: usize| state.checked_sub(short_codes).filter(|&row| row < rows.len()).unwrap_or(0) as u16;
        Self { row_of: (0..257).map(row_of).collect(), rows }
    }

    #[inline(always)]
    pub(super) fn step(&self, state: usize, byte: u8) -> usize {
        self.rows[usize::from(self.row_of[state])][usize::from(byte)].into()
    }
}
