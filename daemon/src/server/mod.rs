//! The daemon: checks its settings, binds its listeners, and shuts down in order.

mod config;
mod context;
mod door;
mod guard;
mod http;
mod ingest;
mod native;
mod receive;
mod tail;
mod workers;

use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gramz_codec::record::MAX_RECORD_SIZE;
use tokio::task::JoinSet;
use tokio_util::sync::CancellationToken;

pub use self::config::{Config, Limits, Service};
use self::context::Context;
use self::door::{Door, MAX_REFUSING, listen};
use crate::blocking;
use crate::metrics::Metrics;
use crate::net::address::Address;
use crate::net::listener::{Listener, allow_open_files};
use crate::net::{self, tls};
use crate::store::Store;

pub struct Server {
    context: Arc<Context>,
    doors: Vec<(Door, Listener)>,
}

impl Server {
    /// Checks the configuration, locks and recovers the folder, and listens.
    pub async fn bind(config: Config) -> Result<Self, String> {
        if !(1..=MAX_RECORD_SIZE).contains(&config.limits.record_size) {
            return Err(format!("the limit on a record's size must be from 1 to {MAX_RECORD_SIZE} bytes"));
        }
        let tls = config.tls.as_ref().map(|(chain, key)| tls::acceptor(chain, key)).transpose()?;
        let mut resolved = Vec::new();
        for (_, address) in &config.listeners {
            resolved.push(resolve(address, &config).await?);
        }
        let files = [config.limits.connections, config.limits.readers, config.store.max_streams, 2 * MAX_REFUSING];
        allow_open_files(files.into_iter().fold(0, |sum, count| sum.saturating_add(count as u64)));

        let metrics = Arc::<Metrics>::default();
        let (dir, settings, counters) = (config.dir.clone(), config.store.clone(), metrics.clone());
        let store = blocking(move || Store::open(&dir, settings, counters)).await;
        let store = store.map_err(|error| format!("cannot use {}: {error}", config.dir.display()))?;

        let mut doors = Vec::new();
        for ((service, address), target) in config.listeners.iter().zip(resolved) {
            let (listener, tls) = match &target {
                Target::Tcp(address) => (Listener::tcp(*address), tls.clone()),
                Target::Unix(path) => (Listener::unix(path), None),
            };
            let bound = listener.and_then(|listener| Ok((listener.address()?, listener)));
            let (address, listener) = bound.map_err(|error| format!("cannot listen on {address}: {error}"))?;
            doors.push((Door { service: service.clone(), address, tls }, listener));
        }
        Ok(Self { context: Arc::new(Context::new(config, store, metrics)), doors })
    }

    /// Where it listens, in the order of the configuration.
    pub fn addresses(&self) -> impl Iterator<Item = &Address> {
        self.doors.iter().map(|(door, _)| &door.address)
    }

    /// Serves until `shutdown`. Then stores what has arrived, and seals every stream.
    pub async fn run(self, shutdown: impl Future<Output = ()>) -> Result<(), String> {
        let Self { context, doors } = self;
        let mut listeners = JoinSet::new();
        for (door, listener) in doors {
            tracing::info!(
                "listening on {} for {}{}",
                door.address,
                door.service,
                if door.tls.is_some() { ", with TLS" } else { "" }
            );
            listeners.spawn(listen(context.clone(), door, listener));
        }
        let drained = CancellationToken::new();
        let serve = async {
            shutdown.await;
            tracing::info!("shutting down: draining and sealing");
            context.shutdown.cancel();
            listeners.join_all().await;
            drained.cancel();
        };
        let ((), sealed) = tokio::join!(serve, context.store.maintain(drained.clone()));
        sealed.map_err(|refusal| format!("{refusal}; its records are safe in its log"))
    }
}

enum Target {
    Tcp(SocketAddr),
    Unix(PathBuf),
}

/// Finds where to listen, and refuses to expose an unprotected daemon by accident.
async fn resolve(address: &Address, config: &Config) -> Result<Target, String> {
    let (host, port) = match address {
        Address::Tcp { host, port } => (host.as_str(), *port),
        Address::Unix(path) => return Ok(Target::Unix(path.clone())),
    };
    let found =
        tokio::net::lookup_host((host, port)).await.map_err(|error| format!("cannot resolve {address}: {error}"))?;
    let found = found.min_by_key(SocketAddr::is_ipv6).ok_or_else(|| format!("{address} has no address"))?;
    if !net::is_loopback(found.ip()) && (config.token.is_none() || config.tls.is_none()) {
        if !config.insecure {
            return Err(format!(
                "{address} is not a loopback address, so it needs a token and TLS \
                 (--token-file, --tls-cert and --tls-key), or else --insecure"
            ));
        }
        tracing::warn!("{address} is open to the network without both a token and TLS");
    }
    Ok(Target::Tcp(found))
}

/// Runs a daemon with the default settings on a free port for as long as the runtime lasts, and returns its address.
pub async fn spawn_on_loopback(dir: &Path) -> Result<String, String> {
    let listeners = vec![(Service::Native, "127.0.0.1:0".parse()?)];
    let server = Server::bind(Config { dir: dir.to_owned(), listeners, ..Config::default() }).await?;
    let address = server.addresses().map(Address::to_string).collect();
    tokio::spawn(server.run(std::future::pending()));
    Ok(address)
}
