//! The archive: blocks in checked frames, and the pipelines that write and read them.
//!
//! `format` follows format-spec/archive.md, `pack` turns input into an archive and `unpack` turns it back.
//! `access` reads and edits parts of an archive by its index, and `salvage` deals with damage. `stored` opens a
//! file as it is kept: perhaps encrypted, padded, or in need of its parity. `tables` knows which bytes of a dump
//! belong to which table, and prints one.

pub(crate) mod access;
pub(crate) mod error;
pub(crate) mod format;
pub(crate) mod hash;
mod memory;
pub(crate) mod pack;
mod pool;
pub(crate) mod salvage;
pub(crate) mod stored;
pub(crate) mod tables;
pub(crate) mod unpack;
