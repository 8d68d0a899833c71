//! The grammar language of gramz, its compiled parser and the built-in grammars.
//!
//! ```
//! use gramz_grammars::{Grammar, Parser, TokenKind};
//!
//! let input = b"city;rain\nOslo;7,5\nLima;0,1\n";
//! let grammar = Grammar::detect(input).unwrap();
//! let mut parser = Parser::new(&grammar);
//! let mut tokens = Vec::new();
//! assert_eq!(parser.parse(input, true, &mut tokens).raw_bytes, 0);
//!
//! let rain = tokens.iter().filter(|token| match token.kind() {
//!     TokenKind::Field(stream) => parser.stream_name(stream).column == "rain",
//!     _ => false,
//! });
//! let rain: Vec<_> = rain.map(|token| &input[token.start as usize..token.end as usize]).collect();
//! assert_eq!(rain, [b"7,5", b"0,1"]);
//! ```

mod automaton;
mod builtin;
mod compile;
mod error;
mod grammar;
mod interpret;
mod language;
mod limits;
mod machine;
mod parser;
mod report;
mod symbols;
mod token;
mod tune;

pub use automaton::Automaton;
pub use error::GrammarError;
pub use grammar::Grammar;
pub use machine::state::State;
pub use parser::Parser;
pub use report::{Failure, Parsed, Section, SectionKind, StreamName};
pub use token::{LengthSpelling, Sink, StreamId, Token, TokenKind};

/// For gramz's own crates and tests. This is no part of the API, and may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::compile::lead::Lead;
    pub use crate::compile::tree;
    pub use crate::interpret::{Derivation, Step, derive, interpret};
    pub use crate::language::{ast, facts};
    pub use crate::symbols::Symbols;

    /// The grammar as it was written.
    pub fn syntax(grammar: &crate::Grammar) -> &ast::Syntax {
        &grammar.read_source().syntax
    }

    /// The length bounds and other facts of the grammar's rules.
    pub fn analysis(grammar: &crate::Grammar) -> &facts::Analysis {
        &grammar.read_source().analysis
    }

    /// The grammar as [`interpret`] runs it.
    pub fn tree(grammar: &crate::Grammar) -> &tree::Tree {
        grammar.tree()
    }
}
