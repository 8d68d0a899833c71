//! The daemon's side of the native protocol's handshake.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use super::accept::Ending;
use super::access::{Grant, Right};
use super::context::{Context, stream_name};
use super::door::Peer;
use super::{receive, tail};
use crate::name::StreamName;
use crate::net::inbox::{Inbox, LinkError};
use crate::net::{self, Socket};
use crate::protocol::message::{Hello, Message, Request, Welcome};
use crate::protocol::refusal::{Reason, Refusal};
use crate::protocol::{MAGIC, MAX_FRAME, ProtocolError, VERSION};

/// Why a session ends early.
pub enum Stop {
    /// There is no one left to tell.
    Gone,
    Refused(Refusal),
    Protocol(ProtocolError),
}

impl From<Refusal> for Stop {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<ProtocolError> for Stop {
    fn from(error: ProtocolError) -> Self {
        Self::Protocol(error)
    }
}

impl From<io::Error> for Stop {
    fn from(_: io::Error) -> Self {
        Self::Gone
    }
}

impl From<LinkError> for Stop {
    fn from(error: LinkError) -> Self {
        match error {
            LinkError::Protocol(error) => error.into(),
            LinkError::Io(_) | LinkError::Closed | LinkError::Foreign(_) => Self::Gone,
        }
    }
}

pub struct Session<'a> {
    pub context: &'a Context,
    pub socket: &'a mut Socket,
    pub inbox: Inbox,
    /// How long the client waits for a sign of life.
    pub patience: Duration,
}

pub async fn serve(context: &Context, socket: &mut Socket, peer: &Peer) -> Option<Ending> {
    let mut inbox = Inbox::default();
    match context.await_peer(context.greeting_time(), inbox.read_magic(socket)).await {
        Ok(Ok(())) => net::write(socket, &MAGIC).await.ok()?,
        Ok(Err(LinkError::Foreign(_))) => {
            let advice = "this address is for `gramz send` and `gramz tail`; other programs need --ingest or --http";
            return Some(Ending::in_text(Reason::BadRequest.because(advice)));
        }
        Ok(Err(_)) => return None,
        Err(refusal) => return Some(Ending::in_text(refusal)),
    }
    let mut session = Session { context, socket, inbox, patience: context.greeting_time() };
    match session.run(peer).await {
        Ok(ending) => ending,
        Err(Stop::Gone) => None,
        Err(Stop::Refused(refusal)) => Some(Ending::in_frame(refusal)),
        Err(Stop::Protocol(error @ ProtocolError::Newer(_))) => {
            Some(Ending::in_frame(Reason::Version.because(format!("this daemon is too old for the client: {error}"))))
        }
        Err(Stop::Protocol(error)) => {
            context.metrics.sync_failures.add(1);
            Some(Ending::in_frame(Reason::Damaged.because(error)))
        }
    }
}

impl Session<'_> {
    async fn run(&mut self, peer: &Peer) -> Result<Option<Ending>, Stop> {
        let Message::Hello(hello) = self.read(self.context.greeting_time(), MAX_FRAME).await? else {
            return Err(ProtocolError::OUT_OF_PLACE.into());
        };
        let Hello { versions: (oldest, newest), token, stream, patience, request } = hello;
        if !(oldest..=newest).contains(&VERSION) {
            let text =
                format!("this daemon speaks version {VERSION} of the protocol, and the client {oldest} to {newest}");
            return Err(Reason::Version.because(text).into());
        }
        let grant = peer.grant(&token)?;
        self.patience = patience;
        let right = match request {
            Request::List => return self.list(grant).await.map(|()| None),
            Request::Send { .. } => Right::Write,
            Request::Tail { .. } | Request::Select(_) => Right::Read,
            Request::Seal | Request::Delete => Right::Manage,
        };
        let name = stream_name(&stream)?;
        grant.check(right, Some(&name))?;
        tokio::select! {
            served = self.serve(&name, request) => served,
            // The client connects again, and learns then whether it still may.
            () = peer.revoked(&token, right, &name) => Err(Stop::Gone),
        }
    }

    async fn serve(&mut self, name: &StreamName, request: Request) -> Result<Option<Ending>, Stop> {
        let context = self.context;
        let answer = match request {
            Request::Send { sender, model, grammar } => {
                return receive::serve(self, name, sender, model, grammar).await.map(|()| None);
            }
            Request::Tail { from: 0, .. } => return Err(Reason::BadRequest.because("records count from 1").into()),
            Request::Tail { from, until, follow } => return tail::serve(self, name, from, until, follow).await,
            Request::Select(selection) => {
                let (_slot, stream) = (context.admit_reader()?, context.store.get(name)?);
                Some(Message::Range(self.busy(context.heavy.run(move || stream.select(&selection))).await??))
            }
            Request::Seal => self.busy(context.store.get(name)?.seal()).await?.map(|()| None)?,
            Request::Delete => self.busy(context.store.delete(name)).await?.map(|()| None)?,
            Request::List => return Err(ProtocolError::OUT_OF_PLACE.into()),
        };
        Ok(self.answer(answer).await.map(|()| None)?)
    }

    async fn list(&mut self, grant: Arc<Grant>) -> Result<(), Stop> {
        let (context, rights) = (self.context, [Right::Read, Right::Manage]);
        if !rights.iter().any(|&right| grant.has(right)) {
            grant.check(Right::Read, None)?;
        }
        let store = context.store.clone();
        let list = move || store.summaries(|name| rights.iter().any(|&right| grant.allows(right, Some(name))));
        let summaries = self.busy(context.heavy.run(list)).await?;
        Ok(self.answer(summaries.into_iter().map(Message::Stream)).await?)
    }

    /// Answers a request that has no flow.
    async fn answer(&mut self, messages: impl IntoIterator<Item = Message>) -> io::Result<()> {
        let frames = Vec::from_iter(messages.into_iter().chain([Message::End]).flat_map(|message| message.framed()));
        self.welcome(0).await?;
        net::write(self.socket, &frames).await
    }

    pub async fn read(&mut self, time: Duration, size: usize) -> Result<Message, Stop> {
        Ok(self.context.await_peer(time, self.inbox.read_message(self.socket, size)).await??)
    }

    pub async fn write(&mut self, message: Message) -> io::Result<()> {
        net::write(self.socket, &message.framed()).await
    }

    pub async fn welcome(&mut self, position: u64) -> io::Result<()> {
        let limits = self.context.limits();
        let welcome = Welcome { version: VERSION, position, max_record: limits.record_size, patience: limits.idle };
        self.write(Message::Welcome(welcome)).await
    }

    /// Awaits work of the daemon's own, and meanwhile shows the client that it is alive.
    pub async fn busy<T>(&mut self, work: impl Future<Output = T>) -> io::Result<T> {
        net::keeping_alive(self.socket, self.patience, || Message::Ping.framed(), work).await
    }
}
