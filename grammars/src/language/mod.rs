//! The grammar language: from source text to a checked syntax tree.

pub mod ast;
pub(crate) mod error;
pub mod facts;
mod predefined;
pub(crate) mod reader;
