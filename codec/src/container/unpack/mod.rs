//! From archive to original: `sequence` reads the frames strictly, `blocks` decodes, and `decoder` is the public face.
//! `repairing` turns to the parity where `sequence` fails.

pub(crate) mod blocks;
pub(crate) mod decoder;
pub(crate) mod repairing;
pub(crate) mod sequence;
