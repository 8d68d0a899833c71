//! The client: where the daemon is, and the senders and tails that talk to it.

mod connect;
mod delivery;
mod error;
mod retry;
mod sender;
mod tail;

use std::fmt;
use std::path::Path;
use std::time::Duration;

use tokio_rustls::TlsConnector;

pub use self::error::Error;
pub use self::sender::{SendOptions, Sender, send_lines};
pub use self::tail::{Batch, Tail};
use crate::net::address::Address;
use crate::net::tls;

/// Any longer time would overflow some clocks, and means never all the same.
const LONGEST_TIME: Duration = Duration::from_secs(10 * 365 * 24 * 3600);

/// How to reach a daemon. It holds no connection: each [`Sender`] and [`Tail`] makes its own.
///
/// Both connect again after a failure that may pass, until the time given to [`give_up_after`](Self::give_up_after).
/// The [crate's front page](crate) has an example.
#[derive(Clone)]
pub struct Client {
    address: Address,
    token: String,
    tls: Option<TlsConnector>,
    insecure: bool,
    timeout: Duration,
    give_up: Duration,
}

impl Client {
    /// A client of the daemon at `HOST:PORT` or `unix:PATH`.
    pub fn new(address: &str) -> Result<Self, Error> {
        Ok(Self {
            address: address.parse().map_err(Error::Setting)?,
            token: String::new(),
            tls: None,
            insecure: false,
            timeout: Duration::from_secs(20),
            give_up: Duration::from_secs(60),
        })
    }

    /// Presents this token. Beyond loopback it travels only over TLS, unless [`insecure`](Self::insecure) is set.
    pub fn token(self, token: impl Into<String>) -> Self {
        Self { token: token.into(), ..self }
    }

    /// Uses TLS over TCP, and trusts only the certificates in this PEM file.
    pub fn tls(self, authorities: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self { tls: Some(tls::connector(authorities.as_ref()).map_err(Error::Setting)?), ..self })
    }

    /// Allows the token to cross the network without TLS.
    pub fn insecure(self, insecure: bool) -> Self {
        Self { insecure, ..self }
    }

    /// Connects again when the daemon has been silent for this long. The default is 20 seconds.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: timeout.clamp(Duration::from_millis(100), LONGEST_TIME), ..self }
    }

    /// Fails once nothing has got through for this long. The default is 60 seconds. With zero there is one try.
    pub fn give_up_after(self, give_up: Duration) -> Self {
        Self { give_up: give_up.min(LONGEST_TIME), ..self }
    }

    /// Connects to store records in `stream`, which is created if it does not exist.
    pub async fn sender(&self, stream: &str, options: SendOptions) -> Result<Sender, Error> {
        Sender::start(self.clone(), stream.parse().map_err(Error::Setting)?, options).await
    }

    /// Connects to read `stream` from record number `from` to its present end. Records count from 1.
    pub async fn tail(&self, stream: &str, from: u64) -> Result<Tail, Error> {
        Tail::start(self.clone(), stream.parse().map_err(Error::Setting)?, from, false).await
    }

    /// Like [`tail`](Self::tail), but waits for new records, and for the stream itself if it does not exist yet.
    pub async fn follow(&self, stream: &str, from: u64) -> Result<Tail, Error> {
        Tail::start(self.clone(), stream.parse().map_err(Error::Setting)?, from, true).await
    }
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Client").field("address", &self.address).finish_non_exhaustive()
    }
}
