//! From archive to original. `sequence` reads a stream's frames strictly and `catalog` seeks by the index; both feed
//! `blocks`, which decodes. `decoder` is the public face.

pub(crate) mod blocks;
pub(crate) mod catalog;
pub(crate) mod decoder;
pub(crate) mod sequence;
