//! Lossless compression of dumps, tables and logs by grammar.

mod block;
mod level;
pub mod record;
mod text;
mod wire;

pub use level::Level;
