//! The grammar language of gramz, and its built-in grammars.
//!
//! A [`Grammar`] tells an encoder of `gramz-codec` how its input divides into records and fields. The syntax is
//! [pest](https://pest.rs)'s, matched over bytes. Tags such as `#record` and `#column` are optional hints.
//!
//! ```
//! use gramz_grammars::Grammar;
//!
//! let source = r#"
//!     log   = { (#record = entry)* }
//!     entry = { word ~ "=" ~ word ~ NEWLINE }
//!     word  = @{ ASCII_ALPHANUMERIC+ }
//! "#;
//! assert_eq!(Grammar::compile("pairs", source, None)?.start_rule(), "log");
//!
//! let error = Grammar::compile("typo", "log = { entry* }", None).unwrap_err();
//! assert_eq!((error.line(), error.column()), (1, 9));
//!
//! assert_eq!(Grammar::detect(b"city;rain\nOslo;7,5\nLima;0,1\n").unwrap().name(), "csv");
//! # Ok::<(), gramz_grammars::GrammarError>(())
//! ```

// A grammar's way: `language` reads it, `compile` makes a program of it, and `machine` runs that for `parser`.
mod automaton;
mod builtin;
mod compile;
mod dialect;
mod grammar;
mod interpret;
mod language;
mod limits;
mod machine;
mod names;
mod note;
mod parser;
mod report;
mod scan;
mod symbols;
mod token;
mod tune;

pub use grammar::Grammar;
pub use language::error::GrammarError;

/// For gramz's own crates and tests. This is no part of the API, and may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::automaton::Automaton;
    pub use crate::builtin::compressed_already;
    pub use crate::compile::tree;
    pub use crate::interpret::{Derivation, Step, derive, interpret};
    pub use crate::language::ast;
    pub use crate::language::hints::TableHints;
    pub use crate::machine::state::State;
    pub use crate::names::{name_as_text, read_usual_name};
    pub use crate::note::{Name, Note, NoteKind, Statement};
    pub use crate::parser::Parser;
    pub use crate::report::{Cause, Doubt, Failure, Parsed, Section, SectionKind, StreamName};
    pub use crate::symbols::Symbols;
    pub use crate::token::{LengthSpelling, Sink, StreamId, Token, TokenKind};
    pub use crate::tune::Tuning;

    /// What the grammar can say about tables.
    pub fn table_hints(grammar: &crate::Grammar) -> TableHints {
        TableHints::of(&grammar.read_source().syntax)
    }

    /// The grammar as it was written.
    pub fn syntax(grammar: &crate::Grammar) -> &ast::Syntax {
        &grammar.read_source().syntax
    }

    /// The grammar as [`interpret`] runs it.
    pub fn tree(grammar: &crate::Grammar) -> &tree::Tree {
        grammar.tree()
    }
}
