//! Bodies that stream, in both directions.

use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use bytes::Bytes;
use hyper::body::{Body as _, Frame, Incoming, SizeHint};
use tokio::sync::mpsc;

use crate::protocol::refusal::{Reason, Refusal};
use crate::server::context::idle;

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
    pub async fn started(mut pieces: mpsc::Receiver<Piece>) -> Result<Self, Refusal> {
        let first = pieces.recv().await.unwrap_or_else(|| Err(abandoned()))?;
        Ok(Self { rest: first.is_some().then_some(pieces), first })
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
