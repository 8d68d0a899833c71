//! Which failures are worth another connection, and for how long.

use std::io;
use std::time::{Duration, Instant};

use ring::rand::{SystemRandom, generate};

use super::{Client, Error, LONGEST_TIME};
use crate::net::inbox::LinkError;
use crate::net::tls;
use crate::protocol::refusal::Refusal;
use crate::protocol::{NOT_FOR_CLIENTS, ProtocolError};

const FIRST_PAUSE: Duration = Duration::from_millis(20);
const LONGEST_PAUSE: Duration = Duration::from_secs(2);

pub enum Failure {
    /// A new connection may do better.
    Passing(String),
    Final(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Final(error)
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        if refusal.retry { Self::Passing(refusal.to_string()) } else { Error::Refused(refusal).into() }
    }
}

impl From<LinkError> for Failure {
    fn from(error: LinkError) -> Self {
        let setting = |text: &str| Error::Setting(text.to_owned()).into();
        match error {
            // A TLS alert.
            LinkError::Foreign(bytes) if bytes.starts_with(b"\x15\x03") => {
                setting("the daemon expects TLS: give --tls-ca")
            }
            LinkError::Foreign(bytes) if bytes.starts_with(b"HTTP/") => {
                setting("that address speaks HTTP, not the gramz protocol")
            }
            LinkError::Foreign(bytes) if bytes.starts_with(format!("gramz: {NOT_FOR_CLIENTS}").as_bytes()) => {
                setting("that address is for --ingest, not for the gramz protocol")
            }
            LinkError::Protocol(ProtocolError::Newer(text)) => Error::NewerVersion(text).into(),
            // In TLS 1.3 a client hears only after its handshake that its certificate is refused.
            LinkError::Io(error) => {
                tls::mismatch(&error).map_or(Self::Passing(error.to_string()), |text| setting(&text))
            }
            error => Self::Passing(error.to_string()),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        LinkError::from(error).into()
    }
}

impl From<ProtocolError> for Failure {
    fn from(error: ProtocolError) -> Self {
        LinkError::from(error).into()
    }
}

/// Awaits the daemon for no longer than the client's time-out.
pub async fn within<T, E: Into<Failure>>(
    limit: Duration,
    answer: impl Future<Output = Result<T, E>>,
) -> Result<T, Failure> {
    match tokio::time::timeout(limit, answer).await {
        Ok(result) => result.map_err(Into::into),
        Err(_) => Err(Failure::Passing(format!("the daemon was silent for {limit:?}"))),
    }
}

/// A run of failures with nothing getting through in between.
#[derive(Default)]
pub struct Retry {
    /// When the first of them happened, and the last pause.
    trouble: Option<(Instant, Duration)>,
    /// The causes that have been logged.
    told: Vec<String>,
}

impl Retry {
    /// Notes that the connection works.
    pub fn succeeded(&mut self, client: &Client) {
        if std::mem::take(self).trouble.is_some() {
            tracing::info!("{}: connected", client.address);
        }
    }

    /// Pauses before the next try, or says why there will be none.
    pub async fn after(&mut self, client: &Client, failure: Failure) -> Result<(), Error> {
        let cause = match failure {
            Failure::Passing(cause) => format!("{}: {cause}", client.address),
            Failure::Final(error) => return Err(error),
        };
        let (since, pause) = self.trouble.get_or_insert_with(|| (Instant::now(), FIRST_PAUSE / 2));
        let left = client.give_up.saturating_sub(since.elapsed());
        if left.is_zero() {
            return Err(Error::GaveUp { after: client.give_up, cause });
        }
        if !self.told.contains(&cause) && self.told.len() < 8 {
            let limit = (client.give_up < LONGEST_TIME).then(|| format!(" for up to {}s", left.as_secs_f64().ceil()));
            tracing::warn!("{cause}; trying again{}", limit.unwrap_or_default());
            self.told.push(cause);
        }
        *pause = (*pause * 2).min(LONGEST_PAUSE);
        // Chance spreads out the senders that one restart cut off together.
        let [chance] = generate(&SystemRandom::new()).map_or([u8::MAX], |random| random.expose());
        tokio::time::sleep((*pause * (256 + u32::from(chance)) / 512).min(left)).await;
        Ok(())
    }
}
