//! The grammar language of gramz, its compiled parser and the built-in grammars.

mod token;

pub use token::{LengthSpelling, Sink, StreamId, Token, TokenKind};
