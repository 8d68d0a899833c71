//! From archive to original: `sequence` reads the frames strictly, `blocks` decodes, and `decoder` is the public face.

pub(crate) mod blocks;
pub(crate) mod decoder;
pub(crate) mod sequence;
