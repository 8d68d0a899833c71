//! The daemon: binds its listeners, admits connections, and shuts down in order.

mod config;
mod context;
mod guard;
mod http;
mod ingest;
mod native;
mod receive;
mod tail;
mod workers;

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use gramz_codec::record::MAX_RECORD_SIZE;
use tokio::io::AsyncWriteExt;
use tokio::task::JoinSet;
use tokio::time::timeout;
use tokio_rustls::TlsAcceptor;
use tokio_util::sync::CancellationToken;

pub use self::config::{Config, Limits, Service};
use self::context::Context;
use self::guard::Guarded;
use crate::blocking;
use crate::metrics::Metrics;
use crate::net::address::Address;
use crate::net::listener::{Listener, allow_open_files};
use crate::net::{self, Socket, tls};
use crate::protocol::MAGIC;
use crate::protocol::message::Message;
use crate::protocol::refusal::Refusal;
use crate::store::Store;

/// How long connections get to finish at shutdown.
const DRAIN_TIME: Duration = Duration::from_secs(10);

/// How long ingest goes on accepting at shutdown. A program may have connected, written and exited before its turn.
const BACKLOG_TIME: Duration = Duration::from_millis(100);

/// How long a closing connection discards input. Closing with input unread would reset it, and lose the last words.
const LINGER_TIME: Duration = Duration::from_secs(1);

/// How many connections over the limit are told so at a time. Any more are just closed.
const MAX_REFUSING: usize = 128;

pub struct Server {
    context: Arc<Context>,
    doors: Vec<(Door, Listener)>,
}

/// How a listener treats its connections.
#[derive(Clone)]
struct Door {
    service: Service,
    address: Address,
    tls: Option<TlsAcceptor>,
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
    Unix(std::path::PathBuf),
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

async fn listen(context: Arc<Context>, door: Door, listener: Listener) {
    let (mut serving, mut refusing) = (JoinSet::new(), JoinSet::new());
    let mut stop = std::pin::pin!(async {
        context.shutdown.cancelled().await;
        if matches!(door.service, Service::Ingest(_)) {
            tokio::time::sleep(BACKLOG_TIME).await;
        }
    });
    loop {
        let accepted = tokio::select! {
            accepted = listener.accept() => accepted,
            () = &mut stop => break,
        };
        while serving.try_join_next().or_else(|| refusing.try_join_next()).is_some() {}
        let (socket, peer) = match accepted {
            Ok(accepted) => accepted,
            Err(error) => {
                tracing::warn!("cannot accept on {}: {error}", door.address);
                tokio::time::sleep(Duration::from_millis(250)).await;
                continue;
            }
        };
        let (context, door) = (context.clone(), door.clone());
        match context.admit_connection() {
            Ok(permit) => {
                serving.spawn(async move {
                    let socket = serve(&context, &door, socket, &peer).await;
                    drop(permit);
                    close(socket).await;
                });
            }
            Err(refusal) if refusing.len() < MAX_REFUSING => {
                refusing.spawn(async move { close(turn_away(&context, &door, socket, &peer, refusal).await).await });
            }
            Err(_) => context.metrics.refusals.add(1),
        }
    }
    drop(listener);
    _ = timeout(DRAIN_TIME, async { while serving.join_next().await.is_some() {} }).await;
}

/// Serves one connection, and returns it if it is still to be closed.
async fn serve(context: &Arc<Context>, door: &Door, socket: Socket, peer: &str) -> Option<Socket> {
    let mut socket = secure(context, door, socket, peer).await?;
    let refusal = match &door.service {
        Service::Http => return http::serve(context, socket, peer).await,
        Service::Native => native::serve(context, &mut socket).await,
        Service::Ingest(stream) => ingest::serve(context, &mut socket, stream, &door.address).await,
    };
    if let Some(Ending { refusal, bytes }) = refusal {
        context.note_refusal(peer, &refusal);
        net::write(&mut socket, &bytes).await.ok()?;
    }
    Some(socket)
}

async fn turn_away(
    context: &Arc<Context>,
    door: &Door,
    socket: Socket,
    peer: &str,
    refusal: Refusal,
) -> Option<Socket> {
    context.note_refusal(peer, &refusal);
    let mut socket = secure(context, door, socket, peer).await?;
    let bytes = match door.service {
        Service::Native => [&MAGIC[..], &Message::Refusal(refusal).framed()].concat(),
        Service::Http => http::unavailable(&refusal),
        Service::Ingest(_) => Ending::in_text(refusal).bytes,
    };
    net::write(&mut socket, &bytes).await.ok()?;
    Some(socket)
}

async fn secure(context: &Arc<Context>, door: &Door, socket: Socket, peer: &str) -> Option<Socket> {
    let socket = Guarded::new(socket, context.config.limits.idle, context.metrics.clone());
    let Some(acceptor) = &door.tls else { return Some(Box::new(socket)) };
    match context.shutdown.run_until_cancelled(timeout(context.greeting_time(), acceptor.accept(socket))).await? {
        Ok(Ok(socket)) => return Some(Box::new(socket)),
        Ok(Err(error)) => tracing::warn!("{peer}: the TLS handshake failed: {error}"),
        Err(_) => tracing::warn!("{peer}: the TLS handshake took too long"),
    }
    context.metrics.refusals.add(1);
    None
}

async fn close(socket: Option<Socket>) {
    let Some(mut socket) = socket else { return };
    let linger = async {
        socket.shutdown().await?;
        tokio::io::copy(&mut socket, &mut tokio::io::sink()).await
    };
    _ = timeout(LINGER_TIME, linger).await;
}

/// A refusal, and the bytes that say it to the peer.
struct Ending {
    refusal: Refusal,
    bytes: Vec<u8>,
}

impl Ending {
    /// For a peer that may be a person at `nc`.
    fn in_text(refusal: Refusal) -> Self {
        Self { bytes: format!("gramz: {refusal}\n").into_bytes(), refusal }
    }

    fn in_frame(refusal: Refusal) -> Self {
        Self { bytes: Message::Refusal(refusal.clone()).framed(), refusal }
    }
}
