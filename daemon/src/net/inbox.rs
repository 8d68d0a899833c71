//! Bytes that were read from a socket and are not yet used.

use std::future::poll_fn;
use std::io;
use std::pin::pin;
use std::task::Poll;

use bytes::{Buf, BytesMut};
use tokio::io::{AsyncRead, AsyncReadExt};

use crate::protocol::message::Message;
use crate::protocol::{MAGIC, ProtocolError};

/// What an idle connection keeps.
const SMALL_READ: usize = 2 << 10;

/// The most that one fill gathers. All of it can share one commit.
const LARGE_READ: usize = 256 << 10;

/// Why a connection of the native protocol cannot go on.
#[derive(Debug, thiserror::Error)]
pub enum LinkError {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("{0}")]
    Protocol(#[from] ProtocolError),
    #[error("the other side closed the connection")]
    Closed,
    /// The peer's first bytes.
    #[error("the other side does not speak the gramz protocol")]
    Foreign(Vec<u8>),
}

#[derive(Default)]
pub struct Inbox {
    bytes: BytesMut,
    /// The end or the error that came right after the last bytes. A source may report either only once.
    stop: Option<io::Result<()>>,
}

impl Inbox {
    /// Waits for bytes, and takes all that have arrived. Returns false at the end of the input. Safe to cancel.
    pub async fn fill(&mut self, socket: &mut (impl AsyncRead + Unpin)) -> io::Result<bool> {
        let start = self.bytes.len();
        poll_fn(|context| {
            while self.stop.is_none() && self.bytes.len() - start < LARGE_READ {
                self.bytes.reserve(SMALL_READ);
                let room = (LARGE_READ - (self.bytes.len() - start)) as u64;
                match pin!(socket.take(room).read_buf(&mut self.bytes)).poll(context) {
                    Poll::Ready(Ok(1..)) => {}
                    Poll::Ready(stop) => self.stop = Some(stop.map(drop)),
                    Poll::Pending => break,
                }
            }
            if self.bytes.len() > start {
                return Poll::Ready(Ok(true));
            }
            self.stop.take().map_or(Poll::Pending, |stop| Poll::Ready(stop.map(|()| false)))
        })
        .await
    }

    /// Like [`fill`](Self::fill), where the end of the input is an error.
    pub async fn more(&mut self, socket: &mut (impl AsyncRead + Unpin)) -> Result<(), LinkError> {
        if self.fill(socket).await? { Ok(()) } else { Err(LinkError::Closed) }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn skip(&mut self, count: usize) {
        self.bytes.advance(count);
    }

    /// Hands over the bytes with their memory, so that a connection that falls idle holds little.
    pub fn take(&mut self) -> BytesMut {
        std::mem::take(&mut self.bytes)
    }

    pub async fn read_magic(&mut self, socket: &mut (impl AsyncRead + Unpin)) -> Result<(), LinkError> {
        while !self.bytes.starts_with(&MAGIC) {
            if !MAGIC.starts_with(&self.bytes) {
                return Err(LinkError::Foreign(self.take().to_vec()));
            }
            self.more(socket).await?;
        }
        self.skip(MAGIC.len());
        Ok(())
    }

    /// Reads the next framed message that this release knows. Safe to cancel.
    pub async fn read_message(
        &mut self,
        socket: &mut (impl AsyncRead + Unpin),
        limit: usize,
    ) -> Result<Message, LinkError> {
        loop {
            match Message::from_frame(&self.bytes, limit)? {
                Some((Message::Unknown, size)) => self.skip(size),
                Some((message, size)) => {
                    self.skip(size);
                    return Ok(message);
                }
                None => self.more(socket).await?,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::pin::Pin;
    use std::task::Context;

    use super::*;

    /// Fails once, and then looks finished.
    struct FailsOnce(Option<io::Error>);

    impl AsyncRead for FailsOnce {
        fn poll_read(mut self: Pin<&mut Self>, _: &mut Context, _: &mut tokio::io::ReadBuf) -> Poll<io::Result<()>> {
            Poll::Ready(self.0.take().map_or(Ok(()), Err))
        }
    }

    #[tokio::test]
    async fn an_error_right_after_bytes_does_not_pass_for_the_end() {
        let mut source = AsyncReadExt::chain(&b"bytes"[..], FailsOnce(Some(io::ErrorKind::ConnectionReset.into())));
        let mut inbox = Inbox::default();
        assert!(inbox.fill(&mut source).await.unwrap() && inbox.bytes() == b"bytes");
        assert!(inbox.fill(&mut source).await.is_err());
    }
}
