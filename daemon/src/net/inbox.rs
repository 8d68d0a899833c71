//! Bytes that were read from a socket and are not yet used.

use std::future::poll_fn;
use std::io;
use std::pin::pin;
use std::task::Poll;

use bytes::{Buf, BytesMut};
use gramz_codec::internal::Corrupt;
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

impl From<Corrupt> for LinkError {
    fn from(corrupt: Corrupt) -> Self {
        Self::Protocol(corrupt.into())
    }
}

#[derive(Default)]
pub struct Inbox(BytesMut);

impl Inbox {
    /// Waits for bytes, and takes all that have arrived. Returns false at the end of the input. Safe to cancel.
    pub async fn fill(&mut self, socket: &mut (impl AsyncRead + Unpin)) -> io::Result<bool> {
        let start = self.0.len();
        poll_fn(|context| {
            while self.0.len() - start < LARGE_READ {
                self.0.reserve(SMALL_READ);
                let room = (LARGE_READ - (self.0.len() - start)) as u64;
                match pin!(socket.take(room).read_buf(&mut self.0)).poll(context) {
                    Poll::Ready(Ok(1..)) => {}
                    // An end or an error shows again at the next read.
                    _ if self.0.len() > start => break,
                    other => return other.map_ok(|_| false),
                }
            }
            Poll::Ready(Ok(true))
        })
        .await
    }

    /// Like [`fill`](Self::fill), where the end of the input is an error.
    pub async fn more(&mut self, socket: &mut (impl AsyncRead + Unpin)) -> Result<(), LinkError> {
        if self.fill(socket).await? { Ok(()) } else { Err(LinkError::Closed) }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub fn skip(&mut self, count: usize) {
        self.0.advance(count);
    }

    /// Hands over the bytes with their memory, so that a connection that falls idle holds little.
    pub fn take(&mut self) -> BytesMut {
        std::mem::take(&mut self.0)
    }

    pub async fn read_magic(&mut self, socket: &mut (impl AsyncRead + Unpin)) -> Result<(), LinkError> {
        while !self.0.starts_with(&MAGIC) {
            if !MAGIC.starts_with(&self.0) {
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
            match Message::from_frame(&self.0, limit)? {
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
