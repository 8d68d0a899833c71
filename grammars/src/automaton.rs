//! Byte automata of token rules.

/// A deterministic automaton over bytes that accepts every token of a rule, and perhaps more. It starts in state 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    /// 256 entries for each state.
    next: Vec<u8>,
    accepting: Vec<bool>,
}

const DEAD: u8 = u8::MAX;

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
}
