//! The archive's structures and their bytes, in the order of format-spec/archive.md.

pub(crate) mod encoding;
pub(crate) mod frame;
pub(crate) mod header;
pub(crate) mod index;
pub(crate) mod manifest;
pub(crate) mod parity;
pub(crate) mod scanner;
pub(crate) mod seeking;
pub(crate) mod table_map;
