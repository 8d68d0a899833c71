//! From a syntax tree to a program: `lower` applies the hints, `optimise` rewrites, `emit` writes the instructions.

pub(crate) mod emit;
pub mod lead;
pub(crate) mod lower;
pub(crate) mod optimise;
pub(crate) mod program;
mod shortcut;
pub mod tree;
