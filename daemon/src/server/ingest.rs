//! Takes lines or syslog messages from programs that know nothing of gramz.
//!
//! They get no acknowledgement, and cannot send anything again. So the daemon waits for room rather than refuse them,
//! and closes in the one way that they notice in time: rsyslog and syslog-ng look for the end of the input before they
//! write, and take any byte in its place for a live connection.

use std::sync::Arc;
use std::time::Duration;

use tokio::io::AsyncWriteExt;
use tokio::time::{Instant, sleep, timeout};

use super::accept::{Ending, Link, close_bare};
use super::access::Right;
use super::context::{Context, idle};
use super::door::Peer;
use crate::name::StreamName;
use crate::net::inbox::Inbox;
use crate::protocol::refusal::{Reason, Refusal};
use crate::protocol::{MAGIC, NOT_FOR_CLIENTS};
use crate::records::Records;
use crate::records::syslog::Deframer;
use crate::store::Unstored;

/// After the daemon has closed its side, reading goes on until the peer pauses for this long.
const DRAIN_PAUSE: Duration = Duration::from_millis(500);

/// The bound on that for a peer that never pauses.
const DRAIN_TIME: Duration = Duration::from_secs(8);

/// Where NUL ends messages, one that ends with a newline is whole after this much silence.
const MESSAGE_PAUSE: Duration = Duration::from_millis(200);

const ROOM_RETRY: Duration = Duration::from_millis(500);

const MAX_TOKEN_LINE: usize = 4096;

/// Returns the last words, if there are any.
pub async fn serve(context: &Context, link: &mut Link, name: &StreamName, peer: &Peer) -> Option<Ending> {
    let deframer = Deframer::new(context.config().ingest_framing, context.limits().record_size);
    let mut session = Session { context, link, name, inbox: Inbox::default(), deframer, has_started: false };
    let served = session.run(peer).await;
    if served.is_ok() {
        _ = timeout(DRAIN_PAUSE, link.shutdown()).await;
    }
    served.err().map(Ending::in_text)
}

struct Session<'a> {
    context: &'a Context,
    link: &'a mut Link,
    name: &'a StreamName,
    inbox: Inbox,
    deframer: Deframer,
    has_started: bool,
}

impl Session<'_> {
    async fn run(&mut self, peer: &Peer) -> Result<(), Refusal> {
        let mut token = Vec::new();
        if peer.needs_token() {
            let limit = self.context.greeting_time();
            token = timeout(limit, self.first_line()).await.map_err(|_| idle(limit))?;
        }
        peer.grant(&token)?.check(Right::Write, Some(self.name))?;
        let mut revoked = std::pin::pin!(peer.revoked(&token, Right::Write, self.name));
        loop {
            self.store_input().await?;
            let (limit, may_be_whole) = (self.context.limits().ingest_idle, self.deframer.may_be_whole());
            let read = tokio::select! {
                biased;
                () = peer.closed.cancelled() => break,
                () = &mut revoked => break,
                read = timeout(if may_be_whole { MESSAGE_PAUSE } else { limit }, self.inbox.fill(self.link)) => read,
            };
            match read {
                Ok(Ok(true)) => {}
                Ok(_) => return self.store_rest().await,
                Err(_) if may_be_whole => self.store_rest().await?,
                Err(_) if self.has_started => break,
                Err(_) => return Err(idle(limit)),
            }
        }
        self.drain().await
    }

    async fn drain(&mut self) -> Result<(), Refusal> {
        _ = close_bare(self.link).await;
        let end = Instant::now() + DRAIN_TIME;
        while Instant::now() < end && matches!(timeout(DRAIN_PAUSE, self.inbox.fill(self.link)).await, Ok(Ok(true))) {
            self.store_input().await?;
        }
        self.store_rest().await
    }

    async fn first_line(&mut self) -> Vec<u8> {
        loop {
            if let Some(end) = memchr::memchr(b'\n', self.inbox.bytes()) {
                let line = self.inbox.bytes()[..end].trim_ascii().to_vec();
                self.inbox.skip(end + 1);
                return line;
            }
            if self.inbox.bytes().len() > MAX_TOKEN_LINE || self.inbox.more(self.link).await.is_err() {
                return Vec::new();
            }
        }
    }

    async fn store_input(&mut self) -> Result<(), Refusal> {
        let (input, mut records) = (self.inbox.take(), Records::default());
        if !self.has_started && input.starts_with(&MAGIC) {
            return Err(Reason::BadRequest.because(format!("{NOT_FOR_CLIENTS}; `gramz send` needs --listen's")));
        }
        self.has_started |= !input.is_empty();
        self.deframer.feed(&input, &mut records);
        drop(input);
        self.store(records).await
    }

    async fn store_rest(&mut self) -> Result<(), Refusal> {
        let mut records = Records::default();
        self.deframer.finish(&mut records);
        self.store(records).await
    }

    async fn store(&mut self, records: Records) -> Result<(), Refusal> {
        self.context.metrics.cut_records.add(self.deframer.take_cut());
        store(self.context, self.name, records).await.map_err(|(lost, refusal)| {
            self.context.metrics.dropped_records.add(lost);
            refusal
        })
    }
}

/// Stores records that cannot be sent again, and waits for room if need be. An error says how many are lost.
pub async fn store(context: &Context, name: &StreamName, records: Records) -> Result<(), (u64, Refusal)> {
    let mut records = Arc::new(records);
    while !records.is_empty() {
        let appended = match context.store.get_or_create(name).await {
            Ok(stream) => stream.append(records.clone()).await,
            Err(refusal) => Err(Unstored { stored: 0, is_shortage: refusal.reason == Reason::WriteFailed, refusal }),
        };
        let Err(Unstored { stored, refusal, is_shortage }) = appended else { break };
        // A stream that is being deleted is closed, and will be created anew.
        let may_pass = is_shortage || refusal.reason == Reason::ShuttingDown;
        if !may_pass || context.shutdown.is_cancelled() || context.is_crowded() {
            return Err(((records.len() - stored) as u64, refusal));
        }
        if stored > 0 {
            records = Arc::new(records.iter().skip(stored).collect());
        }
        context.shutdown.run_until_cancelled(sleep(ROOM_RETRY)).await;
    }
    Ok(())
}
