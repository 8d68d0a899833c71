//! A file as it is kept, with the layers that may lie around its archives.

pub use super::hash::hex;
