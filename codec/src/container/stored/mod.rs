//! A file as it is kept, with the layers that may lie around its archives: age's encryption, and around that an
//! envelope of parity. format-spec/encryption.md describes them.
//!
//! `opener` finds the layers and takes them off, `sealed` puts them on, and `keys` holds what both need.

#[cfg(feature = "encryption")]
mod cipher;
#[cfg(feature = "encryption")]
mod keys;
#[cfg(feature = "encryption")]
mod opener;
#[cfg(feature = "encryption")]
mod pieces;
mod plain;
#[cfg(feature = "encryption")]
mod sealed;
#[cfg(feature = "encryption")]
mod spool;

pub use super::hash::hex;
pub use plain::{ends_as_archive, read_file, read_stream};
#[cfg(feature = "encryption")]
pub use {
    keys::{Keys, Recipients},
    opener::{Encryption, Opener, Stored, starts_as_archive},
    pieces::{Seekable, Source},
    sealed::{Sealed, Sealing},
    spool::spool,
};
