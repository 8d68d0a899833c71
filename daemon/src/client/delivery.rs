//! The task behind a sender: it writes what the window says, takes acknowledgements, and connects again.

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use ring::rand::{SystemRandom, generate};
use tokio::io::{AsyncRead, AsyncWrite};

use super::connect::Connection;
use super::retry::{Failure, Retry, within};
use super::sender::{SendOptions, Shared};
use super::{Client, Error};
use crate::name::{SenderId, StreamName};
use crate::net::inbox::Inbox;
use crate::protocol::flow::{Block, FlowEncoder};
use crate::protocol::message::{Message, Needed, Request};
use crate::protocol::window::{Action, Flush};
use crate::protocol::{BULK_WEIGHT, MAX_FRAME, ProtocolError};
use crate::{blocking, grammar, lock, net};

/// Coding this little takes less time than handing it to another thread.
const INLINE_WEIGHT: usize = 2 << 10;

pub struct Delivery {
    client: Client,
    stream: StreamName,
    options: SendOptions,
    shared: Arc<Shared>,
    sender: SenderId,
    packed_grammar: Option<Vec<u8>>,
    retry: Retry,
}

pub fn new_sender_id() -> Result<SenderId, Error> {
    let no_id = |_| Error::Setting("the system gives no random numbers for a sender's id".to_owned());
    Ok(generate(&SystemRandom::new()).map_err(no_id)?.expose())
}

impl Delivery {
    pub fn new(
        client: Client,
        stream: StreamName,
        sender: SenderId,
        options: SendOptions,
        shared: Arc<Shared>,
    ) -> Result<Self, Error> {
        let packed_grammar = options.coding.grammar.as_ref().map(grammar::pack);
        if packed_grammar.as_ref().is_some_and(|packed| packed.len() > grammar::MAX_SIZE) {
            return Err(Error::Setting(format!(
                "the grammar is over the daemon's limit of {} bytes",
                grammar::MAX_SIZE
            )));
        }
        Ok(Self { client, stream, options, shared, sender, packed_grammar, retry: Retry::default() })
    }

    /// Connects, however many tries it takes, and rewinds the window to what the daemon has.
    pub async fn connect(&mut self) -> Result<Connection, Error> {
        let request = Request::Send {
            sender: self.sender,
            model: self.options.model.as_ref().map(|model| model.id().to_bytes()),
            grammar: self.packed_grammar.as_deref().map(grammar::digest),
        };
        let supply = |needed| match needed {
            Needed::Model => self.options.model.as_ref().map(|model| model.to_bytes()),
            Needed::Grammar => self.packed_grammar.clone(),
        };
        let connection = loop {
            match self.client.connect(self.stream.as_str(), request.clone(), supply).await {
                Ok(connection) => break connection,
                Err(failure) => self.retry.after(&self.client, failure).await?,
            }
        };
        let (mut window, stored) = (lock(&self.shared.window), connection.welcome.position);
        let acknowledged = window.acknowledged();
        window.resume(stored, Instant::now()).map_err(|_| Error::LostTrack { stored, acknowledged })?;
        // A daemon that welcomes and then refuses every record must not keep the sender trying for ever.
        if stored > acknowledged || !window.awaits_daemon() {
            self.retry.succeeded(&self.client);
        }
        self.shared.progress.notify_one();
        Ok(connection)
    }

    pub async fn run(mut self, mut connection: Connection) -> Result<(), Error> {
        while let Err(failure) = self.converse(connection).await {
            let shared = self.shared.clone();
            let reconnect = async {
                self.retry.after(&self.client, failure).await?;
                self.connect().await
            };
            connection = tokio::select! {
                biased;
                () = shared.finished.cancelled() => break,
                connection = reconnect => connection?,
            };
        }
        Ok(())
    }

    /// Runs one connection, until the goodbye or a failure.
    async fn converse(&mut self, Connection { socket, inbox, welcome }: Connection) -> Result<(), Failure> {
        let (mut input, mut output) = tokio::io::split(socket);
        let patience = self.client.patience().min(welcome.patience);
        let Self { client, options, shared, retry, .. } = self;
        let mut reading = std::pin::pin!(read(client, shared, retry, inbox, &mut input));
        let written = tokio::select! {
            failure = &mut reading => return Err(failure),
            written = write(options, shared, patience, &mut output) => written,
        };
        // After a goodbye the daemon closes, and after a failed write its refusal may be waiting to be read.
        let failure = tokio::time::timeout(Duration::from_secs(1), reading).await;
        written.map_err(|error| failure.unwrap_or_else(|_| error.into()))
    }
}

async fn read(
    client: &Client,
    shared: &Shared,
    retry: &mut Retry,
    mut inbox: Inbox,
    input: &mut (impl AsyncRead + Unpin),
) -> Failure {
    // Since when the daemon has shown life and yet acknowledged none of the records that wait for it.
    let mut stalled_since = None;
    loop {
        let count = match within(client.patience(), inbox.read_message(input, MAX_FRAME)).await {
            Ok(Message::Ack(count)) => count,
            Ok(Message::Ping) => {
                let awaits = lock(&shared.window).awaits_daemon();
                stalled_since = awaits.then(|| stalled_since.unwrap_or_else(Instant::now));
                let after = client.give_up.max(client.patience());
                if stalled_since.is_some_and(|since| since.elapsed() > after) {
                    return Error::GaveUp { after, cause: format!("{} acknowledges nothing", client.address) }.into();
                }
                continue;
            }
            Ok(Message::Refusal(refusal)) => return refusal.into(),
            Ok(_) => return ProtocolError::OUT_OF_PLACE.into(),
            Err(failure) => return failure,
        };
        let mut window = lock(&shared.window);
        if window.acknowledge(count).is_err() {
            return Error::LostTrack { stored: count, acknowledged: window.acknowledged() }.into();
        }
        stalled_since = None;
        retry.succeeded(client);
        shared.progress.notify_one();
    }
}

/// Writes until the goodbye. `patience` is the shorter of the two sides', since the daemon answers each ping.
async fn write(
    options: &SendOptions,
    shared: &Shared,
    patience: Duration,
    output: &mut (impl AsyncWrite + Unpin),
) -> io::Result<()> {
    let mut encoder = Box::new(FlowEncoder::new(options.coding.grammar.as_ref(), options.model.as_ref()));
    let mut ping_at = Instant::now() + net::heartbeat(patience);
    loop {
        let action = lock(&shared.window).next(Instant::now());
        match action {
            Action::Write(records) if options.flush == Flush::Batch && records.weight() >= BULK_WEIGHT => {
                let coding = options.coding.clone();
                let packing = blocking(move || Block::pack(&records, &coding));
                let block = net::keeping_alive(output, patience, || encoder.ping(), packing).await??;
                encoder.block(&block);
                lock(&shared.window).wrote(true, Instant::now());
            }
            Action::Write(records) => {
                let is_short = records.weight() <= INLINE_WEIGHT;
                let encode = move || {
                    encoder.records(&records);
                    encoder
                };
                encoder = if is_short { encode() } else { blocking(encode).await };
                let is_marked = options.flush == Flush::Batch || encoder.is_marked();
                if lock(&shared.window).wrote(is_marked, Instant::now()) || is_marked {
                    encoder.mark();
                }
            }
            Action::Mark => encoder.mark(),
            Action::Wait(until) => tokio::select! {
                () = shared.work.notified() => continue,
                () = tokio::time::sleep_until(until.unwrap_or(ping_at).min(ping_at).into()) => {
                    if Instant::now() < ping_at {
                        continue;
                    }
                    encoder.message(&Message::Ping);
                }
                () = shared.finished.cancelled() => {
                    encoder.message(&Message::End);
                    return net::write(output, &encoder.take_output()).await;
                }
            },
        }
        net::write(output, &encoder.take_output()).await?;
        // Only a marker or a message draws an answer, so only they put off the next ping.
        if encoder.is_marked() {
            ping_at = Instant::now() + net::heartbeat(patience);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;
    use crate::protocol::message::Welcome;

    #[tokio::test]
    async fn a_goodbye_that_cannot_be_written_is_not_followed_by_a_new_connection() {
        let dir = tempfile::tempdir().unwrap();
        let client = Client::new(&crate::server::spawn_on_loopback(dir.path()).await.unwrap()).unwrap();
        let (window, [work, progress]) = (Mutex::default(), Default::default());
        let shared = Arc::new(Shared { window, work, progress, finished: Default::default() });
        shared.finished.cancel();
        let delivery = Delivery::new(client, "app".parse().unwrap(), [1; 16], SendOptions::default(), shared).unwrap();

        let ((silent, _peer), (broken, _)) = (tokio::io::duplex(1), tokio::io::duplex(1));
        let welcome = Welcome { version: 1, position: 0, max_record: 1, patience: Duration::from_secs(60) };
        let socket = Box::new(tokio::io::join(silent, broken));
        delivery.run(Connection { socket, inbox: Inbox::default(), welcome }).await.unwrap();
        assert!(!dir.path().join("app").exists());
    }
}
