//! Lossless compression of dumps, tables and logs by grammar.

mod block;
mod entropy;
mod level;
pub mod record;
mod series;
mod text;
mod wire;

pub use level::Level;
