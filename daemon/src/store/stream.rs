//! One stream, as its senders, its readers and the sealer share it.

use std::io;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use gramz_grammars::Grammar;
use tokio::sync::{mpsc, oneshot, watch};
use tokio::time::Instant;
use tokio_util::sync::CancellationToken;

use super::StreamSettings;
use super::recover::recover;
use super::room::{RELIEF_TIME, Room, SMALL_COMMIT, is_shortage};
use super::segments::Segments;
use super::timed::TimedGrammar;
use super::trouble::{Failure, Health, Troubles};
use super::writer::{Command, State, Writer};
use crate::format::is_damage;
use crate::metrics::Metrics;
use crate::name::{SenderId, StreamName};
use crate::protocol::refusal::{Reason, Refusal};
use crate::records::Records;
use crate::{grammar, lock};

pub struct Stream {
    pub(super) name: StreamName,
    pub(super) folder: PathBuf,
    pub(super) metrics: Arc<Metrics>,
    pub(super) room: Arc<Room>,
    pub(super) segments: Mutex<Segments>,
    /// The number that the next record gets. All before it are on disk.
    pub(super) end: watch::Sender<u64>,
    /// When the last record arrived, if that was since the log at start-up began.
    pub(super) last_arrival: Mutex<Option<u64>>,
    pub(super) troubles: Mutex<Troubles>,
    /// Held while a log is sealed.
    pub(super) sealing: Mutex<()>,
    pub(super) deleted: CancellationToken,
    settings: Mutex<(StreamSettings, Option<TimedGrammar>)>,
    senders_grammar: Mutex<Option<(grammar::Digest, TimedGrammar)>>,
    /// Each connection awaits one command at a time, which bounds the queue.
    commands: mpsc::UnboundedSender<Command>,
}

/// Why not all records were stored.
#[derive(Debug)]
pub struct Unstored {
    /// So many of the first are on disk.
    pub stored: usize,
    pub refusal: Refusal,
    /// Whether all that they lack is room.
    pub is_shortage: bool,
}

impl Stream {
    /// Recovers the stream in `folder`, which may be empty, and starts its writer.
    pub(super) fn start(
        name: StreamName,
        folder: PathBuf,
        settings: StreamSettings,
        room: Arc<Room>,
        metrics: Arc<Metrics>,
    ) -> io::Result<Arc<Self>> {
        let (mut state, mut segments) = (State::default(), Segments::new(room.used().clone()));
        let log = recover(&folder, &mut segments, |commit| state.apply(commit))?;
        let senders_grammar = state.grammar.as_deref().and_then(|packed| {
            let ignored = |error: &io::Error| tracing::warn!("stream {name} ignores its senders' grammar: {error}");
            Some((
                grammar::digest(packed),
                TimedGrammar::new(grammar::unpack(packed).inspect_err(ignored).ok()?, &name),
            ))
        });
        let (commands, queue) = mpsc::unbounded_channel();
        let stream = Arc::new(Self {
            segments: Mutex::new(segments),
            settings: Mutex::new(with_grammar(settings, &name)),
            name,
            folder,
            metrics,
            room,
            end: watch::Sender::new(log.next()),
            last_arrival: Mutex::new(state.last_arrival),
            troubles: Mutex::default(),
            sealing: Mutex::default(),
            deleted: CancellationToken::new(),
            senders_grammar: Mutex::new(senders_grammar),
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

    pub fn disk_bytes(&self) -> u64 {
        let segments = lock(&self.segments);
        segments.log_bytes() + segments.sealed_bytes()
    }

    pub fn settings(&self) -> StreamSettings {
        lock(&self.settings).0.clone()
    }

    pub(super) fn configure(&self, settings: StreamSettings) {
        *lock(&self.settings) = with_grammar(settings, &self.name);
        self.wake();
    }

    /// Waits until the record of this number is on disk.
    pub async fn wait_for_record(&self, number: u64) -> Result<(), Refusal> {
        let mut end = self.end.subscribe();
        tokio::select! {
            biased;
            () = self.deleted.cancelled() => Err(Reason::NoSuchStream.because(format!("stream {} was deleted", self.name))),
            _ = end.wait_for(|&end| end > number) => Ok(()),
        }
    }

    /// Stores records that no sender counts. Returns once they are on disk.
    ///
    /// Up to a batch, they are stored all or none, unless only a part finds room.
    pub async fn append(&self, records: impl Into<Arc<Records>>) -> Result<(), Unstored> {
        self.store(None, records.into()).await
    }

    /// `origin` is the sender, and how many of its records come before these.
    async fn store(&self, origin: Option<(SenderId, u64)>, records: Arc<Records>) -> Result<(), Unstored> {
        let (mut stored, mut limit, mut deadline) = (0, self.room.commit_limit(), None);
        while stored < records.len() {
            let (range, mark) = (records.run(stored, limit), self.room.times_freed());
            let (end, weight) = (range.end, records.weight_of(range.clone()));
            let origin = origin.map(|(sender, before)| (sender, before.saturating_add(stored as u64)));
            let written = self.ask(|reply| Command::Append { origin, records: records.clone(), range, reply }).await;
            let written = written.map_err(|refusal| Unstored { stored, refusal, is_shortage: false })?;
            let is_shortage = written.as_ref().is_err_and(|error| is_shortage(error));
            if is_shortage {
                let deadline = *deadline.get_or_insert_with(|| Instant::now() + RELIEF_TIME);
                let relief = tokio::time::timeout_at(deadline, self.room.relief(mark, weight as u64));
                if Instant::now() < deadline && relief.await == Ok(true) {
                    continue;
                }
                if limit > SMALL_COMMIT && weight > 2 * SMALL_COMMIT {
                    limit = SMALL_COMMIT;
                    continue;
                }
                lock(&self.troubles).refused = weight as u64;
            }
            self.note_write(&written).map_err(|refusal| Unstored { stored, refusal, is_shortage })?;
            (stored, deadline) = (end, None);
        }
        Ok(())
    }

    /// Lets a sender store records, after those that the stream has of it.
    pub async fn join(self: &Arc<Self>, sender: SenderId) -> Result<Lease, Refusal> {
        let mut lease = Lease { stream: self.clone(), sender, position: 0, finished: false };
        lease.position = self.ask(|reply| Command::Join { sender, reply }).await?;
        Ok(lease)
    }

    /// Whether a sender should upload the grammar with this digest.
    pub fn lacks_grammar(&self, digest: &grammar::Digest) -> bool {
        lock(&self.settings).1.is_none()
            && lock(&self.senders_grammar).as_ref().is_none_or(|(known, _)| known != digest)
    }

    /// Makes a sender's grammar the stream's.
    pub async fn adopt_grammar(&self, packed: Vec<u8>, grammar: Grammar) -> Result<(), Refusal> {
        let digest = grammar::digest(&packed);
        self.note_write(&self.ask(|reply| Command::Grammar { packed, reply }).await?)?;
        *lock(&self.senders_grammar) = Some((digest, TimedGrammar::new(grammar, &self.name)));
        Ok(())
    }

    /// The grammar of the settings, or else the last that a sender gave.
    pub fn grammar(&self) -> Option<TimedGrammar> {
        let set = lock(&self.settings).1.clone();
        set.or_else(|| lock(&self.senders_grammar).as_ref().map(|(_, grammar)| grammar.clone()))
    }

    /// Seals all records so far, and returns once that is done.
    pub async fn seal(&self) -> Result<(), Refusal> {
        let end = self.end();
        self.rotate().await?;
        while lock(&self.segments).logs().keys().any(|&first| first < end) && !self.deleted.is_cancelled() {
            tokio::time::sleep(Duration::from_millis(20)).await;
            let mut troubles = lock(&self.troubles);
            let failure = troubles.sealing.clone().map(|failure| failure.text);
            if let Some(text) = failure.or_else(|| troubles.damaged_logs().into_values().next()) {
                return Err(Reason::Other.because(text));
            }
        }
        Ok(())
    }

    /// Leaves the records so far to the sealer.
    pub(super) async fn rotate(&self) -> Result<(), Refusal> {
        self.ask(|reply| Command::Rotate { close: false, reply }).await?
    }

    /// Stops the writer, which leaves all records ready to be sealed.
    pub(super) async fn close(&self) -> Result<(), Refusal> {
        self.ask(|reply| Command::Rotate { close: true, reply }).await?
    }

    /// Has the writer look at its log and its settings.
    pub(super) fn wake(&self) {
        _ = self.commands.send(Command::Wake);
    }

    pub fn health(&self) -> Health {
        lock(&self.troubles).health()
    }

    /// Ends the trouble of a full disk once there is room, even if no sender tries again.
    pub(super) fn check_for_room(&self) {
        let troubles = lock(&self.troubles);
        let refused = troubles.writing.as_ref().filter(|failure| failure.is_shortage).map(|_| troubles.refused);
        drop(troubles);
        let log = lock(&self.segments).open_log_bytes();
        if refused.is_some_and(|bytes| self.room.has_space(log, bytes)) {
            _ = self.note_write(&Ok(()));
        }
    }

    fn note_write(&self, written: &Result<(), Arc<io::Error>>) -> Result<(), Refusal> {
        self.note(|troubles| &mut troubles.writing, "write to", written.as_ref().map_err(|error| &**error))
    }

    /// Keeps the outcome of a write in its place among the troubles. A failure is counted, and worded for a client.
    pub(super) fn note(
        &self,
        place: fn(&mut Troubles) -> &mut Option<Failure>,
        what: &str,
        outcome: Result<&(), &io::Error>,
    ) -> Result<(), Refusal> {
        let failure =
            outcome.err().map(|error| Failure::new(format!("cannot {what} stream {}: {error}", self.name), error));
        let before = std::mem::replace(place(&mut lock(&self.troubles)), failure.clone());
        let Some(failure) = failure else { return Ok(()) };
        if before.as_ref() != Some(&failure) {
            tracing::error!("{}", failure.text);
        }
        self.metrics.write_failures.add(1);
        Err(Reason::WriteFailed.because(failure.text))
    }

    /// Notes that the segment which starts at `first` cannot be read, and words it for a client.
    pub(super) fn unreadable(&self, first: u64, error: &io::Error) -> Refusal {
        let refusal = super::unreadable(&self.name, error);
        if is_damage(error) {
            lock(&self.troubles).note_damage(&self.folder, first, refusal.to_string());
        }
        refusal
    }

    async fn ask<T>(&self, command: impl FnOnce(oneshot::Sender<T>) -> Command) -> Result<T, Refusal> {
        let (reply, answer) = oneshot::channel();
        _ = self.commands.send(command(reply));
        answer.await.map_err(|_| Reason::ShuttingDown.because(format!("stream {} is closed", self.name)))
    }
}

fn with_grammar(settings: StreamSettings, name: &StreamName) -> (StreamSettings, Option<TimedGrammar>) {
    let grammar = settings.grammar.clone().map(|grammar| TimedGrammar::new(grammar, name));
    (settings, grammar)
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
        let count = records.len();
        let stored = self.stream.store(Some((self.sender, self.position)), Arc::new(records)).await;
        self.position =
            self.position.saturating_add(stored.as_ref().map_or_else(|rest| rest.stored, |()| count) as u64);
        stored.map_err(|rest| rest.refusal)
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
