//! How the daemon says no.

use std::fmt;

/// Why the daemon refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// A reason that this release does not know.
    Other = 0,
    /// The two sides share no version of the protocol.
    Version = 1,
    /// The token is missing or wrong.
    Unauthorized = 2,
    /// The request makes no sense: a bad stream name, model or grammar.
    BadRequest = 3,
    /// There is no such stream.
    NoSuchStream = 4,
    /// A record is over the daemon's limit.
    RecordTooLong = 5,
    /// The daemon is at its limit of streams.
    TooManyStreams = 6,
    /// The daemon is at its limit of connections or readers.
    Busy = 7,
    /// Bytes were damaged on their way to the daemon.
    Damaged = 8,
    /// The daemon's disk refuses writes.
    WriteFailed = 9,
    /// The stream's files cannot be read.
    Unreadable = 10,
    /// The connection was idle for too long.
    Idle = 11,
    /// The daemon is shutting down.
    ShuttingDown = 12,
}

impl Reason {
    pub(crate) fn from_code(code: u64) -> Self {
        use Reason::*;
        let lasting = [Version, Unauthorized, BadRequest, NoSuchStream, RecordTooLong, TooManyStreams, Unreadable];
        let mut known = lasting.into_iter().chain(Self::PASSING);
        known.find(|&reason| reason as u64 == code).unwrap_or(Other)
    }

    const PASSING: [Self; 5] = [Self::Busy, Self::Damaged, Self::WriteFailed, Self::Idle, Self::ShuttingDown];

    pub(crate) fn because(self, text: impl fmt::Display) -> Refusal {
        Refusal { reason: self, retry: Self::PASSING.contains(&self), text: text.to_string() }
    }
}

/// The daemon's last word on a connection. It displays as the daemon's explanation, with control characters escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub(crate) reason: Reason,
    /// Travels with the reason, so that a client knows what to do about one that is newer than itself.
    pub(crate) retry: bool,
    pub(crate) text: String,
}

impl Refusal {
    /// Why the daemon refused.
    pub fn reason(&self) -> Reason {
        self.reason
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.chars().try_for_each(|c| if c.is_control() { c.escape_default().fmt(f) } else { c.fmt(f) })
    }
}

impl std::error::Error for Refusal {}
