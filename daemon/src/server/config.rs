//! All that an operator can set.

use std::path::PathBuf;
use std::time::Duration;

use gramz_codec::record::MAX_RECORD_SIZE;

use super::access::{Rule, Tokens};
use crate::name::StreamName;
use crate::net::address::Address;
use crate::net::listener::SocketPermissions;
use crate::records::syslog::Framing;
use crate::store::StoreSettings;

/// What a listener speaks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Service {
    Native,
    Http,
    Ingest(StreamName),
}

#[derive(Clone, Default)]
pub struct Config {
    pub dir: PathBuf,
    pub listeners: Vec<(Service, Address)>,
    pub ingest_framing: Framing,
    pub socket_permissions: SocketPermissions,
    pub tokens: Tokens,
    /// The PEM files of the certificate chain and of its key.
    pub tls: Option<(PathBuf, PathBuf)>,
    /// The PEM file of the authorities that sign clients' certificates.
    pub client_authorities: Option<PathBuf>,
    /// The listeners that have a rule of their own.
    pub rules: Vec<(Address, Rule)>,
    /// Allows listeners beyond loopback without both a token and TLS.
    pub insecure: bool,
    pub limits: Limits,
    pub store: StoreSettings,
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Over all listeners.
    pub connections: usize,
    /// Tails, HTTP reads, and HTTP encodes and decodes. Each holds a block or more in memory.
    pub readers: usize,
    pub record_size: usize,
    /// The most bytes in an HTTP body that must be held whole, packed or unpacked.
    pub body_size: usize,
    pub idle: Duration,
    /// Programs that know nothing of gramz send no signs of life, and may not reconnect.
    pub ingest_idle: Duration,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            connections: 4096,
            readers: 128,
            record_size: MAX_RECORD_SIZE,
            body_size: 32 << 20,
            idle: Duration::from_secs(120),
            ingest_idle: Duration::from_secs(24 * 3600),
        }
    }
}

impl std::fmt::Display for Service {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Native => f.write_str("send and tail"),
            Self::Http => f.write_str("HTTP"),
            Self::Ingest(stream) => write!(f, "ingest into {stream}"),
        }
    }
}
