//! The grammar language of gramz, its compiled parser and the built-in grammars.

mod automaton;
mod error;
mod grammar;
mod parser;
mod report;
mod token;

pub use automaton::Automaton;
pub use error::GrammarError;
pub use grammar::Grammar;
pub use parser::{Parser, State};
pub use report::{Failure, Parsed, Section, SectionKind, StreamName};
pub use token::{LengthSpelling, Sink, StreamId, Token, TokenKind};
