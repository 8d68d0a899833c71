//! Takes lines or syslog messages from programs that know nothing of gramz.

use std::time::Duration;

use tokio::time::{Instant, timeout_at};

use super::context::{Context, shutting_down};
use super::door::Ending;
use crate::name::StreamName;
use crate::net::Socket;
use crate::net::address::Address;
use crate::net::inbox::Inbox;
use crate::protocol::refusal::{Reason, Refusal};
use crate::protocol::{MAGIC, NOT_FOR_CLIENTS};
use crate::records::Records;
use crate::records::split::Splitter;

/// At shutdown these peers cannot send anything again, so reading goes on until they pause for this long.
const DRAIN_PAUSE: Duration = Duration::from_millis(200);

/// The bound on that for a peer that never pauses.
const DRAIN_TIME: Duration = Duration::from_secs(5);

const MAX_TOKEN_LINE: usize = 4096;

pub async fn serve(context: &Context, socket: &mut Socket, name: &StreamName, address: &Address) -> Option<Ending> {
    let mut inbox = Inbox::default();
    // A Unix socket's permissions guard it, so that local tools such as `logger` need no token.
    let needs_token = context.config.token.is_some() && matches!(address, Address::Tcp { .. });
    let session = async {
        if needs_token {
            let token = context.await_peer(context.greeting_time(), read_first_line(&mut inbox, socket)).await?;
            context.check_token(token.trim_ascii())?;
        }
        ingest(context, socket, inbox, name).await
    };
    session.await.err().map(Ending::in_text)
}

async fn read_first_line(inbox: &mut Inbox, socket: &mut Socket) -> Vec<u8> {
    loop {
        if let Some(end) = memchr::memchr(b'\n', inbox.bytes()) {
            let line = inbox.bytes()[..end].to_vec();
            inbox.skip(end + 1);
            return line;
        }
        if inbox.bytes().len() > MAX_TOKEN_LINE || inbox.more(socket).await.is_err() {
            return Vec::new();
        }
    }
}

async fn ingest(context: &Context, socket: &mut Socket, mut inbox: Inbox, name: &StreamName) -> Result<(), Refusal> {
    let stream = context.store.get_or_create(name).await?;
    let mut splitter = Splitter::new(context.config.ingest_framing, context.config.limits.record_size);
    let (mut drain_end, mut started) = (None, false);
    let result = loop {
        let (input, mut records) = (inbox.take(), Records::default());
        if !started && input.starts_with(&MAGIC) {
            return Err(Reason::BadRequest.because(format!("{NOT_FOR_CLIENTS}; `gramz send` needs --listen's")));
        }
        started |= !input.is_empty();
        let split = splitter.feed(&input, &mut records);
        drop(input);
        stream.append(records).await?;
        split?;
        let read = match drain_end {
            None => context.await_peer(context.config.limits.ingest_idle, inbox.fill(socket)).await,
            Some(end) if Instant::now() >= end => Err(shutting_down()),
            Some(_) => timeout_at(Instant::now() + DRAIN_PAUSE, inbox.fill(socket)).await.map_err(|_| shutting_down()),
        };
        match read {
            Ok(Ok(true)) => {}
            Ok(_) => break Ok(()),
            Err(refusal) if refusal.reason == Reason::ShuttingDown && drain_end.is_none() => {
                drain_end = Some(Instant::now() + DRAIN_TIME);
            }
            Err(refusal) => break Err(refusal),
        }
    };
    let mut last = Records::default();
    splitter.finish(&mut last);
    stream.append(last).await.and(result)
}
