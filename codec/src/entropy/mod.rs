//! Static entropy codes: the last step on the way from a value to its bits.

pub(crate) mod ans;
pub(crate) mod bits;
pub(crate) mod huffman;
