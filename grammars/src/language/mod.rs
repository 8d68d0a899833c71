//! The grammar language: from source text to a checked syntax tree.

pub mod ast;
pub(crate) mod error;
pub(crate) mod facts;
pub mod hints;
mod lexer;
mod predefined;
pub(crate) mod reader;
mod syntax;
