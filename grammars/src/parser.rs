//! The parser's public face.

use std::fmt;
use std::sync::Arc;

use crate::automaton::Automaton;
use crate::grammar::Grammar;
use crate::limits::{LONG_STATEMENT_BYTES, MAX_INPUT_BYTES};
use crate::machine::Machine;
use crate::machine::state::State;
use crate::report::{Parsed, StreamName};
use crate::token::{Discard, Sink, StreamId};

/// Turns input into tokens, piece by piece. It accepts any bytes: what the grammar rejects becomes raw tokens.
pub struct Parser {
    grammar: Grammar,
    machine: Machine,
}

impl Parser {
    /// A parser at the start of its input.
    pub fn new(grammar: &Grammar) -> Self {
        Self::resume(grammar, &State::default())
    }

    /// A parser at the start of its input that makes every note, for printing tables.
    pub fn outlining(grammar: &Grammar) -> Self {
        Self::new(&grammar.outlining())
    }

    /// A parser that goes on from `state`. A state that does not fit the grammar counts as the start.
    pub fn resume(grammar: &Grammar, state: &State) -> Self {
        let mut machine = Machine::resume(grammar.origin(), state).unwrap_or_default();
        if grammar.outlines() {
            machine.patience = LONG_STATEMENT_BYTES;
        }
        Self { grammar: grammar.clone(), machine }
    }

    /// The grammar that this parser follows.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The state that [`State::to_bytes`] stored, if `grammar` can go on from it. The bytes are not trusted.
    pub fn read_state(grammar: &Grammar, stored: &[u8]) -> Option<State> {
        let state = State::unchecked(stored);
        (Self::resume(grammar, &state).state() == state).then_some(state)
    }

    /// The state after the bytes consumed so far.
    pub fn state(&self) -> State {
        self.machine.state(self.grammar.origin())
    }

    /// Parses up to the last record end that more input cannot change, or all of `input` if it is the `last`.
    ///
    /// A record that is still open after 256 KiB is cut, and a value may then come as several tokens of its stream.
    ///
    /// Pass what was not [consumed](Parsed::consumed) again, with more input. Streams keep their ids from call to
    /// call, and parsing may go on after a `last` call. One call consumes at most 1 GiB.
    pub fn parse(&mut self, input: &[u8], last: bool, sink: &mut impl Sink) -> Parsed {
        let taken = &input[..input.len().min(MAX_INPUT_BYTES)];
        self.machine.parse(&self.grammar, taken, last, sink)
    }

    /// Like [`parse`](Self::parse), for a caller that wants no tokens.
    pub fn report(&mut self, input: &[u8], last: bool) -> Parsed {
        self.parse(input, last, &mut Discard)
    }

    /// Parses `input` only to learn the state after it, and returns the number of bytes consumed.
    pub fn skim(&mut self, input: &[u8]) -> usize {
        self.report(input, false).consumed
    }

    /// The name of one of this parser's streams.
    pub fn stream_name(&self, stream: StreamId) -> StreamName {
        self.machine.scopes.name_of(stream, &self.grammar.tree().slots)
    }

    /// The automaton of the stream's token rule, where that rule is regular and small.
    pub fn token_automaton(&self, stream: StreamId) -> Option<Arc<Automaton>> {
        self.grammar.automaton(self.machine.scopes.slot_of(stream)?)
    }
}

impl fmt::Debug for Parser {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Parser").field("grammar", &self.grammar).finish_non_exhaustive()
    }
}
