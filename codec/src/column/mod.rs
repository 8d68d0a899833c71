//! Models for columns of strings. Each turns a column into simpler columns, series of integers, and free text.
//!
//! A block is itself a column, split by its productions. `plan` chooses the models, `encode` and `decode` walk the
//! tree that they form, and every other file is one model.

mod affix;
mod counted;
mod decode;
mod dictionary;
mod encode;
mod expand;
pub(crate) mod head;
mod identifier;
mod idiom;
mod interner;
mod merge;
mod model;
mod number;
mod plan;
mod productions;
mod quote;
mod report;
mod respelled;
mod shared;
mod span;

use gramz_grammars::internal::Automaton;

use crate::level::Level;

pub(crate) use counted::Length;
pub(crate) use decode::decode;
pub(crate) use interner::{KeyInterner, first_word};
pub(crate) use productions::{Action, Parts};
pub use report::ColumnAccount;
pub(crate) use span::Span;

/// Codes `input`, which `derivation` takes apart; nothing if that is beyond the format's limits.
///
/// `automata` has the rule of each slot, where it is known. Given names for the slots, this also accounts for them.
pub(crate) fn encode(
    input: &[u8],
    derivation: Parts,
    automata: &[Option<&Automaton>],
    level: Level,
    name_of: Option<&dyn Fn(u32) -> String>,
) -> Option<(Vec<u8>, Vec<ColumnAccount>)> {
    let mut plan = plan::Plan::new(input, derivation, level);
    let encoded = plan.encode(input.len(), automata, level)?;
    let accounts = name_of.map_or(Vec::new(), |name_of| plan.accounts(&encoded, name_of));
    Some((encoded.payload, accounts))
}
