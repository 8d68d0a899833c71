//! One stream, as its senders, its readers and the sealer share it.

use std::io;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use gramz_grammars::Grammar;
use tokio::sync::{mpsc, oneshot, watch};

use super::StreamSettings;
use super::recover::recover;
use super::segments::Segments;
use super::writer::{Command, State, Writer};
use crate::metrics::Metrics;
use crate::name::{SenderId, StreamName};
use crate::protocol::refusal::{Reason, Refusal};
use crate::records::Records;
use crate::records::pack::Coding;
use crate::{grammar, lock};

/// How long a refused write counts as trouble.
const TROUBLE_TIME: Duration = Duration::from_secs(60);

pub struct Stream {
    pub(super) name: StreamName,
    pub(super) folder: PathBuf,
    pub(super) settings: StreamSettings,
    pub(super) metrics: Arc<Metrics>,
    pub(super) segments: Mutex<Segments>,
    /// The number that the next record gets. All before it are on disk.
    pub(super) end: watch::Sender<u64>,
    senders_grammar: Mutex<Option<(grammar::Digest, Grammar)>>,
    trouble: Mutex<Option<(Instant, String)>>,
    /// Each connection awaits one command at a time, which bounds the queue.
    commands: mpsc::UnboundedSender<Command>,
}

impl Stream {
    /// Recovers the stream in `folder`, which may be empty, and starts its writer.
    pub(super) fn start(
        name: StreamName,
        folder: PathBuf,
        settings: StreamSettings,
        metrics: Arc<Metrics>,
    ) -> io::Result<Arc<Self>> {
        let mut state = State::default();
        let (segments, log) = recover(&folder, |commit| state.apply(commit))?;
        let senders_grammar = state.grammar.as_deref().and_then(|packed| {
            let ignored = |error: &io::Error| tracing::warn!("stream {name} ignores its senders' grammar: {error}");
            Some((grammar::digest(packed), grammar::unpack(packed).inspect_err(ignored).ok()?))
        });
        let (commands, queue) = mpsc::unbounded_channel();
        let stream = Arc::new(Self {
            segments: Mutex::new(segments),
            name,
            folder,
            settings,
            metrics,
            end: watch::Sender::new(log.next()),
            senders_grammar: Mutex::new(senders_grammar),
            trouble: Mutex::default(),
            commands,
        });
        tokio::spawn(Writer::new(stream.clone(), log, state).run(queue));
        Ok(stream)
    }

    pub fn name(&self) -> &StreamName {
        &self.name
    }

    /// The number that the next record gets.
    pub fn end(&self) -> u64 {
        *self.end.borrow()
    }

    /// Waits until the record of this number is on disk.
    pub async fn wait_for_record(&self, number: u64) {
        _ = self.end.subscribe().wait_for(|&end| end > number).await;
    }

    /// Stores records that no sender counts. Returns once they are on disk.
    pub async fn append(&self, records: Records) -> Result<(), Refusal> {
        if records.is_empty() {
            Ok(())
        } else {
            self.ask(|reply| Command::Append { origin: None, records, reply }).await?
        }
    }

    /// Lets a sender store records, after those that the stream has of it.
    pub async fn join(self: &Arc<Self>, sender: SenderId) -> Result<Lease, Refusal> {
        let mut lease = Lease { stream: self.clone(), sender, position: 0, finished: false };
        lease.position = self.ask(|reply| Command::Join { sender, reply }).await?;
        Ok(lease)
    }

    /// Whether a sender should upload the grammar with this digest.
    pub fn lacks_grammar(&self, digest: &grammar::Digest) -> bool {
        self.settings.grammar.is_none() && lock(&self.senders_grammar).as_ref().is_none_or(|(known, _)| known != digest)
    }

    /// Makes a sender's grammar the stream's.
    pub async fn adopt_grammar(&self, packed: Vec<u8>, grammar: Grammar) -> Result<(), Refusal> {
        let digest = grammar::digest(&packed);
        self.ask(|reply| Command::Grammar { packed, reply }).await??;
        *lock(&self.senders_grammar) = Some((digest, grammar));
        Ok(())
    }

    pub fn coding(&self) -> Coding {
        let from_sender = || lock(&self.senders_grammar).as_ref().map(|(_, grammar)| grammar.clone());
        Coding { grammar: self.settings.grammar.clone().or_else(from_sender), level: self.settings.level }
    }

    /// Stops the writer, which leaves all records ready to be sealed.
    pub(super) async fn close(&self) -> Result<(), Refusal> {
        self.ask(|reply| Command::Close { reply }).await?
    }

    /// Counts and logs a write that the disk refused, and words it for a client.
    pub(super) fn write_failed(&self, what: &str, error: &io::Error) -> Refusal {
        let refusal = Reason::WriteFailed.because(format!("cannot {what} stream {}: {error}", self.name));
        tracing::error!("{refusal}");
        self.metrics.write_failures.add(1);
        *lock(&self.trouble) = Some((Instant::now(), refusal.to_string()));
        refusal
    }

    pub(super) fn trouble(&self) -> Option<String> {
        lock(&self.trouble).clone().filter(|(time, _)| time.elapsed() < TROUBLE_TIME).map(|(_, text)| text)
    }

    async fn ask<T>(&self, command: impl FnOnce(oneshot::Sender<T>) -> Command) -> Result<T, Refusal> {
        let (reply, answer) = oneshot::channel();
        _ = self.commands.send(command(reply));
        answer.await.map_err(|_| Reason::ShuttingDown.because(format!("stream {} is closed", self.name)))
    }
}

/// One connection of a sender. While any is open, the stream remembers the sender.
pub struct Lease {
    stream: Arc<Stream>,
    sender: SenderId,
    position: u64,
    finished: bool,
}

impl Lease {
    /// How many of the sender's records are on disk.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// Stores the sender's next records, except any that another of its connections already has.
    pub async fn append(&mut self, records: Records) -> Result<(), Refusal> {
        let (count, origin) = (records.len() as u64, Some((self.sender, self.position)));
        if count > 0 {
            self.stream.ask(|reply| Command::Append { origin, records, reply }).await??;
            self.position = self.position.saturating_add(count);
        }
        Ok(())
    }

    /// Says that the sender will never come back, so that the stream may forget it.
    pub fn finish(mut self) {
        self.finished = true;
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        _ = self.stream.commands.send(Command::Leave { sender: self.sender, finished: self.finished });
    }
}
