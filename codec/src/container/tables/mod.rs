//! Which bytes of a dump belong to which table, and one table with all that it needs to load.
//!
//! Packing: each block's parse becomes a `digest`, the `mapper` folds those into a `map` with the whole names that
//! the `namer` gives, and the `indexer` stores it. What is in no table's section is the dump's *outline*.
//!
//! Printing: `source` takes the map from the index, or parses again where that is not to be trusted. The outline is
//! parsed once more, in detail, into a `schema`. Then `select` finds the tables, `refusal` checks the doubts, `script`
//! picks the statements, and `print` writes them.
//!
//! Offsets count the bytes of the text that the parser sees, which for UTF-16 is UTF-8. Nothing here knows a dialect.

pub(crate) mod digest;
mod feed;
pub(crate) mod indexer;
pub(crate) mod list;
mod map;
mod mapper;
mod namer;
mod print;
mod refusal;
mod schema;
mod script;
pub(crate) mod select;
mod source;
