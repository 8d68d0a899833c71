//! One HTTP connection.
//!
//! A client may close its side once it has sent its request, and must still get the answer. But for a follower, whose
//! answer never ends, that close is the only sign that it has left.

use std::convert::Infallible;
use std::io;
use std::pin::Pin;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::task::{Context as Task, Poll};

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};

use crate::lock;
use crate::net::Socket;
use crate::server::context::Context;
use crate::server::door::Peer;

/// Marks a response that goes on for as long as its client stays.
#[derive(Clone)]
pub struct Endless;

/// Serves one connection, and returns it if it is still to be closed.
pub async fn serve(context: &Arc<Context>, socket: Socket, peer: &Peer) -> Option<Socket> {
    let (mut socket, is_followed) = (Shared(Arc::new(Mutex::new(socket))), &AtomicBool::new(false));
    let service = service_fn(|request| {
        Box::pin(async move {
            let response = super::answer(context, peer, request).await;
            is_followed.store(response.extensions().get::<Endless>().is_some(), Ordering::Relaxed);
            Ok::<_, Infallible>(response)
        })
    });
    let mut connection = http1::Builder::new()
        .half_close(true)
        .timer(TokioTimer::new())
        .header_read_timeout(context.greeting_time())
        .serve_connection(TokioIo::new(socket.clone()), service);
    let mut stopping = std::pin::pin!(peer.closed.cancelled());
    let mut stopped = false;
    let served = std::future::poll_fn(|task| {
        if !stopped && stopping.as_mut().poll(task).is_ready() {
            stopped = true;
            Pin::new(&mut connection).graceful_shutdown();
        }
        let served = connection.poll_without_shutdown(task);
        if served.is_pending() && is_followed.load(Ordering::Relaxed) && socket.has_left(task) {
            return Poll::Ready(false);
        }
        served.map(|served| served.is_ok())
    });
    served.await.then(|| Box::new(socket) as Socket)
}

/// A socket that both hyper and its caller use, from one task.
#[derive(Clone)]
struct Shared(Arc<Mutex<Socket>>);

impl Shared {
    /// Discards what has arrived, and returns whether that was the last.
    fn has_left(&mut self, task: &mut Task<'_>) -> bool {
        loop {
            let mut bytes = [0; 256];
            let mut buffer = ReadBuf::new(&mut bytes);
            match Pin::new(&mut *self).poll_read(task, &mut buffer) {
                Poll::Pending => return false,
                Poll::Ready(read) if read.is_err() || buffer.filled().is_empty() => return true,
                Poll::Ready(_) => {}
            }
        }
    }
}

impl AsyncRead for Shared {
    fn poll_read(self: Pin<&mut Self>, task: &mut Task<'_>, buffer: &mut ReadBuf<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut *lock(&self.0)).poll_read(task, buffer)
    }
}

impl AsyncWrite for Shared {
    fn poll_write(self: Pin<&mut Self>, task: &mut Task<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
        Pin::new(&mut *lock(&self.0)).poll_write(task, bytes)
    }

    fn poll_flush(self: Pin<&mut Self>, task: &mut Task<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut *lock(&self.0)).poll_flush(task)
    }

    fn poll_shutdown(self: Pin<&mut Self>, task: &mut Task<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut *lock(&self.0)).poll_shutdown(task)
    }
}
