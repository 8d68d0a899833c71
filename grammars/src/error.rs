//! Faults in a grammar's source.

/// A fault in a grammar. It displays as a message with the line, the column and a snippet.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{rendered}")]
pub struct GrammarError {
    rendered: String,
}
