//! What can go wrong for a client.

use std::time::Duration;

use crate::protocol::refusal::Refusal;

/// A failure that trying again will not mend, or that lasted too long.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An address, a name or another setting is wrong, or does not suit the daemon.
    #[error("{0}")]
    Setting(String),
    /// The daemon said no for good.
    #[error("the daemon refused: {0}")]
    Refused(Refusal),
    /// Nothing got through for the time given to [`Client::give_up_after`](super::Client::give_up_after).
    #[error("gave up after {after:?}: {cause}")]
    #[non_exhaustive]
    GaveUp {
        /// How long the client kept trying.
        after: Duration,
        /// The last failure.
        cause: String,
    },
    /// A record is over the daemon's limit. It was not sent, and the sender can go on.
    #[error("record {number} is longer than the daemon's limit of {limit} bytes")]
    #[non_exhaustive]
    RecordTooLong {
        /// Its number among the sender's records, counted from 1.
        number: u64,
        /// The most bytes in a record.
        limit: usize,
    },
    /// The daemon's count of a sender's or a stream's records is below what it acknowledged, or above what was sent.
    #[error("the daemon counts {stored} records after acknowledging {acknowledged}; was its folder replaced?")]
    #[non_exhaustive]
    LostTrack {
        /// What the daemon says it has.
        stored: u64,
        /// What it had acknowledged.
        acknowledged: u64,
    },
    /// The daemon used something that this release does not know. The text says what.
    #[error("this client is too old for the daemon: {0}")]
    NewerVersion(String),
    /// The sender has already failed, and an earlier call said why.
    #[error("the sender has stopped")]
    Stopped,
}
