//! Reads a stream. Records are handed over only once a marker or a block's CRC has vouched for them.

use std::fmt;

use super::retry::{Failure, Retry, within};
use super::{Client, Error};
use crate::blocking;
use crate::name::StreamName;
use crate::net::Socket;
use crate::net::inbox::Inbox;
use crate::protocol::ProtocolError;
use crate::protocol::flow::{FlowDecoder, Step, Then};
use crate::protocol::message::{Message, Request};
use crate::records::Records;

/// Records that follow one another in a stream.
#[derive(Clone, Debug)]
pub struct Batch {
    first: u64,
    records: Records,
}

impl Batch {
    /// The number of the first record. It skips ahead where the daemon no longer has records, as after retention.
    pub fn first(&self) -> u64 {
        self.first
    }

    /// The records, one by one.
    pub fn records(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.records.iter()
    }

    /// The records, back to back.
    pub fn bytes(&self) -> &[u8] {
        self.records.bytes()
    }
}

/// Reads a stream's records, once each and in order, and connects again when it must.
pub struct Tail {
    client: Client,
    stream: StreamName,
    follow: bool,
    next: u64,
    /// The first record not wanted. By default that is the end at the first connection, if the tail does not follow.
    until: Option<u64>,
    /// The number after the last record that the stream is known to have had.
    known_end: u64,
    link: Option<Link>,
    retry: Retry,
    ended: bool,
}

struct Link {
    socket: Socket,
    inbox: Inbox,
    decoder: Box<FlowDecoder>,
    /// What the decoder found after the records that it last gave.
    then: Result<Then, ProtocolError>,
}

impl Tail {
    pub(super) async fn start(
        client: Client,
        stream: StreamName,
        from: u64,
        until: Option<u64>,
        follow: bool,
    ) -> Result<Self, Error> {
        if from == 0 {
            return Err(Error::Setting("records count from 1".to_owned()));
        }
        let mut tail = Self {
            client,
            stream,
            follow,
            next: from,
            until,
            known_end: 1,
            link: None,
            retry: Retry::default(),
            ended: false,
        };
        loop {
            match tail.connect().await {
                Ok(link) => return Ok(Self { link: Some(link), ..tail }),
                Err(failure) => tail.retry.after(&tail.client, failure).await?,
            }
        }
    }

    /// The next records, or `None` at the end of a stream that is not followed.
    ///
    /// A cancelled call loses no record, but may cost a new connection.
    pub async fn next(&mut self) -> Result<Option<Batch>, Error> {
        while !self.ended {
            match self.step().await {
                Ok(records) if records.is_empty() => {}
                Ok(records) => {
                    self.retry.succeeded(&self.client);
                    let first = self.next;
                    self.next = first.saturating_add(records.len() as u64);
                    self.known_end = self.known_end.max(self.next);
                    return Ok(Some(Batch { first, records }));
                }
                Err(failure) => self.retry.after(&self.client, failure).await?,
            }
        }
        Ok(None)
    }

    /// The number of the next record that this tail would give.
    pub fn position(&self) -> u64 {
        self.next
    }

    async fn connect(&mut self) -> Result<Link, Failure> {
        let request = Request::Tail { from: self.next, until: self.until, follow: self.follow };
        let connection = self.client.connect(self.stream.as_str(), request, |_| None).await?;
        let end = connection.welcome.position;
        if end < self.known_end {
            return Err(Error::LostTrack { stored: end.saturating_sub(1), acknowledged: self.known_end - 1 }.into());
        }
        self.known_end = end;
        self.until = self.until.or((!self.follow).then_some(end));
        if end <= self.next {
            self.retry.succeeded(&self.client);
        }
        let decoder = Box::new(FlowDecoder::new(None));
        Ok(Link { socket: connection.socket, inbox: connection.inbox, decoder, then: Ok(Then::Continue) })
    }

    /// Moves on by one event. A failure drops the connection, with all that nothing had vouched for.
    async fn step(&mut self) -> Result<Records, Failure> {
        if let Some(Link { socket, inbox, then: Ok(Then::NeedInput), .. }) = &mut self.link {
            let arrived = within(self.client.patience(), inbox.more(socket)).await;
            arrived.inspect_err(|_| self.link = None)?;
        }
        let Link { socket, mut inbox, mut decoder, then } = match self.link.take() {
            Some(link) => link,
            None => self.connect().await?,
        };
        match then? {
            Then::NeedInput | Then::Continue | Then::Part | Then::Message(Message::Ping) => {}
            Then::Block(block) => {
                let records = blocking(move || block.unpack()).await?;
                self.link = Some(Link { socket, inbox, decoder, then: Ok(Then::Continue) });
                return Ok(records);
            }
            Then::Message(Message::Position(next)) if next >= self.next => self.next = next,
            Then::Message(Message::End) => {
                self.ended = true;
                return Ok(Records::default());
            }
            Then::Message(Message::Refusal(refusal)) => return Err(refusal.into()),
            Then::Message(_) => return Err(ProtocolError::OUT_OF_PLACE.into()),
        }
        let input = inbox.take();
        let (Step { checked, then, .. }, decoder) = blocking(move || {
            decoder.feed(&input);
            (decoder.step(), decoder)
        })
        .await;
        self.link = Some(Link { socket, inbox, decoder, then });
        Ok(checked)
    }
}

impl fmt::Debug for Tail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tail").field("stream", &self.stream).field("next", &self.next).finish_non_exhaustive()
    }
}
