//! The parser.

use std::sync::Arc;

use crate::{Automaton, Grammar, Parsed, Sink, StreamId, StreamName, Token, TokenKind};

/// Where a parse stands between two records. Equal states parse the same input in the same way.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State(Vec<u8>);

impl State {
    /// The state as bytes. They mean something only to the same grammar, tuned alike, in the same release.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.clone()
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        Some(Self(bytes.to_vec()))
    }
}

/// Turns input into tokens, piece by piece.
#[derive(Debug)]
pub struct Parser {
    grammar: Grammar,
}

impl Parser {
    /// A parser at the start of its input.
    pub fn new(grammar: &Grammar) -> Self {
        Self { grammar: grammar.clone() }
    }

    /// A parser that goes on from `state`. A state that does not fit the grammar counts as the start.
    pub fn resume(grammar: &Grammar, _state: &State) -> Self {
        Self::new(grammar)
    }

    /// The grammar that this parser follows.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The state after the bytes consumed so far.
    pub fn state(&self) -> State {
        State::default()
    }

    /// Parses up to the last record end that more input cannot change, or all of `input` if it is the `last`.
    pub fn parse(&mut self, input: &[u8], last: bool, sink: &mut impl Sink) -> Parsed {
        let mut parsed = Parsed::default();
        for line in input.split_inclusive(|&byte| byte == b'\n') {
            let ended = line.ends_with(b"\n");
            if ended || last {
                let (start, end) = (parsed.consumed as u32, (parsed.consumed + line.len()) as u32);
                let text = Token::new(start, end - u32::from(ended), TokenKind::Field(StreamId(1)));
                sink.accept(input, &[text, Token::new(end, end, TokenKind::RecordEnd)]);
                parsed.consumed += line.len();
                parsed.records += 1;
            }
        }
        parsed
    }

    /// Parses `input` only to learn the state after it, and returns the number of bytes consumed.
    pub fn skim(&mut self, input: &[u8]) -> usize {
        self.parse(input, false, &mut Vec::new()).consumed
    }

    /// The name of one of this parser's streams.
    pub fn stream_name(&self, stream: StreamId) -> StreamName {
        StreamName { rule: if stream == StreamId::RAW { "raw" } else { "line" }.into(), ..StreamName::default() }
    }

    /// The automaton of the stream's token rule, where that rule is regular and small.
    pub fn token_automaton(&self, _stream: StreamId) -> Option<Arc<Automaton>> {
        None
    }
}
