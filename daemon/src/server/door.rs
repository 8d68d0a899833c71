//! A connection's way through a listener: admission, TLS, its service, and the last words.

use std::sync::Arc;
use std::time::Duration;

use tokio::io::AsyncWriteExt;
use tokio::task::JoinSet;
use tokio::time::timeout;
use tokio_rustls::TlsAcceptor;

use super::context::Context;
use super::guard::Guarded;
use super::{Service, http, ingest, native};
use crate::net::address::Address;
use crate::net::listener::Listener;
use crate::net::{self, Socket};
use crate::protocol::MAGIC;
use crate::protocol::message::Message;
use crate::protocol::refusal::Refusal;

/// How long connections get to finish at shutdown.
const DRAIN_TIME: Duration = Duration::from_secs(10);

/// How long ingest goes on accepting at shutdown. A program may have connected, written and exited before its turn.
const BACKLOG_TIME: Duration = Duration::from_millis(100);

/// How long a closing connection discards input. Closing with input unread would reset it, and lose the last words.
const LINGER_TIME: Duration = Duration::from_secs(1);

/// How many connections over the limit are told so at a time. Any more are just closed.
pub const MAX_REFUSING: usize = 128;

/// How a listener treats its connections.
#[derive(Clone)]
pub struct Door {
    pub service: Service,
    pub address: Address,
    pub tls: Option<TlsAcceptor>,
}

/// Accepts connections until the shutdown, and then lets them finish.
pub async fn listen(context: Arc<Context>, door: Door, listener: Listener) {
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
pub struct Ending {
    pub refusal: Refusal,
    pub bytes: Vec<u8>,
}

impl Ending {
    /// For a peer that may be a person at `nc`.
    pub fn in_text(refusal: Refusal) -> Self {
        Self { bytes: format!("gramz: {refusal}\n").into_bytes(), refusal }
    }

    pub fn in_frame(refusal: Refusal) -> Self {
        Self { bytes: Message::Refusal(refusal.clone()).framed(), refusal }
    }
}
