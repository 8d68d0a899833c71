//! How the daemon says no.

use std::fmt;

use crate::format::codes;

codes! {
    /// Why the daemon refused.
    #[non_exhaustive]
    pub enum Reason {
        /// None of the others, or one that this release does not know.
        Other = 0,
        /// The daemon does not know the client's version of the protocol, or something else that the client used.
        Version = 1,
        /// The token or the certificate is missing or wrong, or does not allow the request.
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
        /// The stream's files cannot be read: they are damaged, or from a newer version of gramz.
        Unreadable = 10,
        /// The connection was idle for too long.
        Idle = 11,
        /// The daemon is shutting down.
        ShuttingDown = 12,
    }
}

impl Reason {
    const PASSING: [Self; 5] = [Self::Busy, Self::Damaged, Self::WriteFailed, Self::Idle, Self::ShuttingDown];

    pub(crate) fn because(self, text: impl fmt::Display) -> Refusal {
        Refusal { reason: self, retry: Self::PASSING.contains(&self), text: text.to_string() }
    }
}

/// The daemon's last word on a connection. It displays as the daemon's explanation, with control characters escaped.
///
/// ```
/// use gramz_daemon::{Client, Error, Reason};
///
/// # #[tokio::main]
/// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// # let folder = tempfile::tempdir()?;
/// # let client = Client::new(&gramz_daemon::internal::spawn_on_loopback(folder.path()).await?)?;
/// let Err(Error::Refused(refusal)) = client.tail("absent", 1).await else { panic!("no one has sent to it") };
/// assert_eq!(refusal.reason(), Reason::NoSuchStream);
/// assert_eq!(refusal.to_string(), "there is no stream absent");
/// # Ok(())
/// # }
/// ```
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

#[cfg(test)]
mod tests {
    use super::Reason::{self, *};

    #[test]
    fn reasons_have_the_numbers_and_the_flags_of_the_specification() {
        let reasons = Vec::from_iter((0..).map_while(Reason::from_code));
        let lasting = [Other, Version, Unauthorized, BadRequest, NoSuchStream, RecordTooLong, TooManyStreams];
        assert_eq!(reasons, [&lasting[..], &[Busy, Damaged, WriteFailed, Unreadable, Idle, ShuttingDown]].concat());
        let passing = reasons.into_iter().filter(|reason| reason.because("").retry).map(|reason| reason as u64);
        assert_eq!(Vec::from_iter(passing), [7, 8, 9, 11, 12]);
    }
}
