//! The native protocol, without sockets or a clock. `format-spec/protocol.md` describes it field by field.

pub mod flow;
#[allow(missing_docs, reason = "exported only through `internal`")]
pub mod message;
mod pace;
pub mod refusal;
pub mod window;

use std::{fmt, io};

use gramz_codec::internal::Corrupt;
use gramz_codec::record::RecordError;

use crate::format;

/// What each side sends before its first frame.
pub const MAGIC: [u8; 4] = *b"\x89GMP";

/// How an ingest listener's answer to the magic starts, after `gramz: `. By it a client knows not to try again.
pub const NOT_FOR_CLIENTS: &str = "this address is for plain lines";

/// The only version so far. It implies the version of record mode and of the archives in blocks.
pub const VERSION: u64 = 1;

/// The most bytes in a frame's body, but for an uploaded model or grammar.
pub const MAX_FRAME: usize = 16 << 10;

/// The weight from which waiting records go as a block. Below it, record mode's warm model does better.
pub const BULK_WEIGHT: usize = 512 << 10;

/// The peer's bytes are not what the protocol allows. Damage on the way looks the same as a faulty peer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ProtocolError {
    #[error("{0}")]
    Broken(#[from] Corrupt),
    #[error("{0}")]
    Records(#[from] RecordError),
    #[error("a block is damaged: {0}")]
    Block(String),
    /// The bytes passed their checks, so another connection would bring the same.
    #[error("{0}")]
    Newer(String),
}

impl ProtocolError {
    pub const OUT_OF_PLACE: Self = Self::Broken(Corrupt("a message is out of place"));

    pub fn newer(what: impl fmt::Display) -> Self {
        Self::Newer(format::newer(what).to_string())
    }

    fn in_block(error: io::Error) -> Self {
        if format::is_newer(&error) { Self::Newer(error.to_string()) } else { Self::Block(error.to_string()) }
    }
}
