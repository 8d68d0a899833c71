//! A connection's way through a listener: admission, TLS, its service, and the last words.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use tokio::io::AsyncWriteExt;
use tokio::sync::watch;
use tokio::task::JoinSet;
use tokio::time::timeout;
use tokio_rustls::server::TlsStream;
use tokio_util::either::Either;
use tokio_util::sync::CancellationToken;

use super::context::Context;
use super::door::{Door, Peer};
use super::{Service, http, ingest, native};
use crate::net::guard::Guarded;
use crate::net::listener::Listener;
use crate::net::{self, Socket, tls};
use crate::protocol::MAGIC;
use crate::protocol::message::Message;
use crate::protocol::refusal::Refusal;

/// How long connections get to finish once their listener has closed.
const DRAIN_TIME: Duration = Duration::from_secs(10);

/// How long a closing connection discards input. Closing with input unread would reset it, and lose the last words.
const LINGER_TIME: Duration = Duration::from_secs(1);

/// How many connections over the limit are told so at a time. Any more are just closed.
pub const MAX_REFUSING: usize = 128;

/// An accepted connection, plain or with TLS.
pub type Link = Either<Guarded, Box<TlsStream<Guarded>>>;

/// Accepts connections until `stop`, and then lets them finish.
pub async fn listen(
    context: Arc<Context>,
    door: watch::Receiver<Arc<Door>>,
    listener: Listener,
    stop: CancellationToken,
) {
    let mut connections = Connections {
        context,
        door,
        closed: CancellationToken::new(),
        serving: JoinSet::new(),
        refusing: JoinSet::new(),
    };
    while let Some(accepted) = stop.run_until_cancelled(listener.accept()).await {
        if let Err(error) = accepted.map(|accepted| connections.add(accepted)) {
            tracing::warn!("cannot accept on {}: {error}", connections.door.borrow().address);
            tokio::time::sleep(Duration::from_millis(250)).await;
        }
    }
    // A program may have connected, written and exited before its turn.
    let waiting = listener.close();
    connections.closed.cancel();
    if matches!(connections.door().service, Service::Ingest(_)) {
        waiting.into_iter().for_each(|accepted| connections.add(accepted));
    }
    _ = timeout(DRAIN_TIME, async { while connections.serving.join_next().await.is_some() {} }).await;
}

struct Connections {
    context: Arc<Context>,
    door: watch::Receiver<Arc<Door>>,
    closed: CancellationToken,
    serving: JoinSet<()>,
    refusing: JoinSet<()>,
}

impl Connections {
    fn door(&self) -> Arc<Door> {
        self.door.borrow().clone()
    }

    fn add(&mut self, (socket, name): (Socket, String)) {
        while self.serving.try_join_next().or_else(|| self.refusing.try_join_next()).is_some() {}
        let peer = Peer { name, door: self.door.clone(), certified_by: None, closed: self.closed.clone() };
        let context = self.context.clone();
        match context.admit_connection() {
            Ok(slot) => {
                self.serving.spawn(async move {
                    let socket = serve(&context, socket, peer).await;
                    drop(slot);
                    close(socket).await;
                });
            }
            Err(refusal) if self.refusing.len() < MAX_REFUSING => {
                self.refusing.spawn(async move { close(turn_away(&context, socket, peer, refusal).await).await });
            }
            Err(_) => context.metrics.refusals.add(1),
        }
    }
}

/// Serves one connection, and returns it if it is still to be closed.
async fn serve(context: &Arc<Context>, socket: Socket, mut peer: Peer) -> Option<Socket> {
    let mut link = secure(context, socket, &mut peer).await?;
    // Each service is boxed, so that a connection takes the memory of its own alone.
    let (ending, mut socket): (_, Socket) = match peer.door().service.clone() {
        Service::Http => return Box::pin(http::serve(context, Box::new(link), &peer)).await,
        Service::Native => {
            let mut socket: Socket = Box::new(link);
            (Box::pin(native::serve(context, &mut socket, &peer)).await, socket)
        }
        Service::Ingest(stream) => {
            (Some(Box::pin(ingest::serve(context, &mut link, &stream, &peer)).await?), Box::new(link))
        }
    };
    if let Some(Ending { refusal, bytes }) = ending {
        context.note_refusal(&peer.name, &refusal);
        net::write(&mut socket, &bytes).await.ok()?;
    }
    Some(socket)
}

async fn turn_away(context: &Arc<Context>, socket: Socket, mut peer: Peer, refusal: Refusal) -> Option<Socket> {
    context.note_refusal(&peer.name, &refusal);
    let mut socket: Socket = Box::new(secure(context, socket, &mut peer).await?);
    let bytes = match peer.door().service {
        Service::Native => [&MAGIC[..], &Message::Refusal(refusal).framed()].concat(),
        Service::Http => http::unavailable(&refusal),
        Service::Ingest(_) => Ending::in_text(refusal).bytes,
    };
    net::write(&mut socket, &bytes).await.ok()?;
    Some(socket)
}

async fn secure(context: &Arc<Context>, socket: Socket, peer: &mut Peer) -> Option<Link> {
    let (door, socket) = (peer.door(), Guarded::new(socket, context.limits().idle, context.metrics.clone()));
    let Some(acceptor) = &door.tls else { return Some(Either::Left(socket)) };
    let handshake = timeout(context.greeting_time(), Box::pin(acceptor.accept(socket).into_fallible()));
    // A sender that gets no acknowledgement may have written its records behind its side of the handshake.
    let is_patient = matches!(door.service, Service::Ingest(_));
    match if is_patient { handshake.await } else { context.shutdown.run_until_cancelled(handshake).await? } {
        Ok(Ok(socket)) => {
            peer.certified_by = door.authorities.filter(|_| socket.get_ref().1.peer_certificates().is_some());
            return Some(Either::Right(Box::new(socket)));
        }
        Ok(Err((error, socket))) => {
            let cause = tls::handshake_mismatch(&error).unwrap_or_else(|| error.to_string());
            tracing::warn!("{}: the TLS handshake failed: {cause}", peer.name);
            context.metrics.refusals.add(1);
            // The alert that says why must reach a client that has written on.
            close(Some(Box::new(socket))).await;
        }
        Err(_) => {
            tracing::warn!("{}: the TLS handshake took too long", peer.name);
            context.metrics.refusals.add(1);
        }
    }
    None
}

/// Closes the writing side of the transport, with not a byte before its end: not even the goodbye of TLS.
pub async fn close_bare(link: &mut Link) -> io::Result<()> {
    match link {
        Either::Left(socket) => socket.shutdown().await,
        Either::Right(socket) => socket.get_mut().0.shutdown().await,
    }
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
