//! The client: where the daemon is, and the senders and tails that talk to it.

mod connect;
mod delivery;
mod error;
mod requests;
mod retry;
mod sender;
mod tail;

use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use tokio_rustls::TlsConnector;

pub use self::delivery::new_sender_id;
pub use self::error::Error;
pub use self::requests::{delete_stream, list_streams, seal_stream, tail_selection};
pub use self::sender::{Resumption, SendOptions, Sender, Totals, send_lines};
pub use self::tail::{Batch, Tail};
use crate::metrics::Metrics;
use crate::net::address::Address;
use crate::net::tls::{Authorities, Identity};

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
    /// Counts the bytes of all its connections.
    traffic: Arc<Metrics>,
}

impl Client {
    /// A client of the daemon at `HOST:PORT` or `unix:PATH`.
    pub fn new(address: &str) -> Result<Self, Error> {
        let address = address.parse().map_err(Error::Setting)?;
        if let Address::Udp { .. } = address {
            return Err(Error::Setting(format!("{address} is for other programs' datagrams: give --listen's address")));
        }
        Ok(Self {
            address,
            token: String::new(),
            tls: None,
            insecure: false,
            timeout: Duration::from_secs(20),
            give_up: Duration::from_secs(60),
            traffic: Arc::default(),
        })
    }

    /// Presents this token. Beyond loopback it travels only over TLS, unless [`insecure`](Self::insecure) is set.
    pub fn token(self, token: impl Into<String>) -> Self {
        Self { token: token.into(), ..self }
    }

    /// Uses TLS over TCP, and trusts only the certificates in this PEM file.
    pub fn tls(self, authorities: impl AsRef<Path>) -> Result<Self, Error> {
        self.with_tls(authorities.as_ref(), None)
    }

    /// Like [`tls`](Self::tls), and shows the daemon the certificate chain and the key in these PEM files.
    pub fn mutual_tls(
        self,
        authorities: impl AsRef<Path>,
        chain: impl AsRef<Path>,
        key: impl AsRef<Path>,
    ) -> Result<Self, Error> {
        let identity = Identity::load(chain.as_ref(), key.as_ref()).map_err(Error::Setting)?;
        self.with_tls(authorities.as_ref(), Some(&identity))
    }

    fn with_tls(self, authorities: &Path, identity: Option<&Identity>) -> Result<Self, Error> {
        let connector = Authorities::load(authorities).and_then(|authorities| authorities.connector(identity));
        Ok(Self { tls: Some(connector.map_err(Error::Setting)?), ..self })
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
        Sender::start(self.clone(), stream.parse().map_err(Error::Setting)?, options, None).await
    }

    /// Connects to read `stream` from record number `from` to its present end. Records count from 1.
    pub async fn tail(&self, stream: &str, from: u64) -> Result<Tail, Error> {
        Tail::start(self.clone(), stream.parse().map_err(Error::Setting)?, from, None, false).await
    }

    /// Like [`tail`](Self::tail), but waits for new records, and for the stream itself if it does not exist yet.
    pub async fn follow(&self, stream: &str, from: u64) -> Result<Tail, Error> {
        Tail::start(self.clone(), stream.parse().map_err(Error::Setting)?, from, None, true).await
    }
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Client").field("address", &self.address).finish_non_exhaustive()
    }
}
