//! Bodies that stream, in both directions.

use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use bytes::Bytes;
use hyper::body::{Body as _, Frame, Incoming, SizeHint};
use hyper::{StatusCode, Version};
use tokio::sync::mpsc;

use super::answer::Failure;
use crate::protocol::refusal::{Reason, Refusal};
use crate::server::context::{Context as Daemon, Held, idle};

/// The next piece of a response. `None` is its proper end, so that a producer that dies cannot pass for finished.
pub type Piece = Result<Option<Bytes>, Refusal>;

pub struct Body {
    first: Option<Bytes>,
    rest: Option<mpsc::Receiver<Piece>>,
}

impl Body {
    /// A body of the pieces to come. A failure breaks the connection off, which every client reports.
    pub fn streaming(pieces: mpsc::Receiver<Piece>) -> Self {
        Self { first: None, rest: Some(pieces) }
    }

    /// Waits for the first piece, so that an early failure still gets a status of its own.
    ///
    /// For HTTP/1.0 it waits for all. There a body without a length ends with its connection, broken off or not.
    pub async fn started(
        daemon: &Daemon,
        version: Version,
        mut pieces: mpsc::Receiver<Piece>,
    ) -> Result<Self, Failure> {
        if version >= Version::HTTP_11 {
            let first = pieces.recv().await.unwrap_or_else(|| Err(abandoned()))?;
            return Ok(Self { rest: first.is_some().then_some(pieces), first });
        }
        let (mut whole, limit) = (Whole { bytes: Vec::new(), memory: daemon.body_memory() }, daemon.limits().body_size);
        while let Some(piece) = pieces.recv().await.unwrap_or_else(|| Err(abandoned()))? {
            whole.bytes.extend_from_slice(&piece);
            if whole.bytes.len() > limit {
                let text = format!("an answer of over {limit} bytes needs HTTP/1.1, which shows if it breaks off");
                return Err(Failure::new(StatusCode::HTTP_VERSION_NOT_SUPPORTED, text));
            }
            whole.memory.grow_to(whole.bytes.len())?;
        }
        Ok(Bytes::from_owner(whole).into())
    }
}

/// A body that counts against the daemon's memory until it has been sent.
struct Whole {
    bytes: Vec<u8>,
    memory: Held,
}

impl AsRef<[u8]> for Whole {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl<T: Into<Bytes>> From<T> for Body {
    fn from(whole: T) -> Self {
        Self { first: Some(whole.into()), rest: None }
    }
}

impl hyper::body::Body for Body {
    type Data = Bytes;
    type Error = Refusal;

    fn poll_frame(mut self: Pin<&mut Self>, task: &mut Context<'_>) -> Poll<Option<Result<Frame<Bytes>, Refusal>>> {
        let piece = match (self.first.take(), &mut self.rest) {
            (None, Some(rest)) => ready!(rest.poll_recv(task)).unwrap_or_else(|| Err(abandoned())),
            (first, _) => Ok(first),
        };
        Poll::Ready(piece.map(|bytes| bytes.map(Frame::data)).transpose())
    }

    fn size_hint(&self) -> SizeHint {
        match self.rest {
            None => SizeHint::with_exact(self.first.as_ref().map_or(0, Bytes::len) as u64),
            Some(_) => SizeHint::default(),
        }
    }
}

fn abandoned() -> Refusal {
    Reason::Other.because("the daemon failed to finish its answer")
}

/// The next bytes of a request's body, or `None` at its end.
pub async fn read(body: &mut Incoming, limit: Duration) -> Piece {
    loop {
        let frame = std::future::poll_fn(|task| Pin::new(&mut *body).poll_frame(task));
        let Some(frame) = tokio::time::timeout(limit, frame).await.map_err(|_| idle(limit))? else { return Ok(None) };
        let frame = frame.map_err(|error| Reason::BadRequest.because(format!("the request is cut short: {error}")))?;
        if let Some(bytes) = frame.into_data().ok().filter(|bytes| !bytes.is_empty()) {
            return Ok(Some(bytes));
        }
    }
}

/// Accounts for a request's body that has grown to `size` in memory.
pub fn hold(size: usize, limit: usize, memory: &mut Held) -> Result<(), Failure> {
    if size > limit { Err(Failure::too_large(limit)) } else { Ok(memory.grow_to(size)?) }
}
