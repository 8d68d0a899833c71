//! Lossless compression of dumps, tables and logs by grammar.

mod block;
mod level;
mod text;
mod wire;

pub use level::Level;
