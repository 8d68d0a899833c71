//! The handle through which a program stores records.

use std::sync::{Arc, Mutex};
use std::time::Instant;
use std::{fmt, io};

use gramz_codec::Level;
use gramz_codec::record::{MAX_RECORD_SIZE, Model};
use gramz_grammars::Grammar;
use tokio::io::AsyncRead;
use tokio::sync::Notify;
use tokio::task::JoinHandle;
use tokio_util::sync::CancellationToken;

use super::delivery::Delivery;
use super::{Client, Error};
use crate::lock;
use crate::name::StreamName;
use crate::net::inbox::Inbox;
use crate::protocol::window::{Flush, Window};
use crate::records::Records;
use crate::records::pack::Coding;
use crate::records::split::{Framing, Splitter};

/// How a [`Sender`] codes its records. [`Model`], [`Grammar`] and [`Level`] are those of the `gramz-codec` crate.
#[derive(Clone, Default)]
pub struct SendOptions {
    pub(super) flush: Flush,
    pub(super) model: Option<Model>,
    pub(super) coding: Coding,
}

impl SendOptions {
    /// Sets when records are written.
    pub fn flush(self, flush: Flush) -> Self {
        Self { flush, ..self }
    }

    /// Starts record mode from a trained model. The daemon is given the model if it lacks it.
    pub fn model(self, model: Model) -> Self {
        Self { model: Some(model), ..self }
    }

    /// Uses this grammar instead of detecting one. The daemon seals with it too, unless it has one set for the stream.
    pub fn grammar(mut self, grammar: Grammar) -> Self {
        self.coding.grammar = Some(grammar);
        self
    }

    /// Sets the level of the blocks that carry bulk input.
    pub fn level(mut self, level: Level) -> Self {
        self.coding.level = level;
        self
    }
}

impl fmt::Debug for SendOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SendOptions").field("flush", &self.flush).finish_non_exhaustive()
    }
}

/// What the handle shares with the task that delivers.
pub(super) struct Shared {
    pub window: Mutex<Window>,
    /// Wakes the task, when there may be something to write.
    pub work: Notify,
    /// Wakes the handle, when records are acknowledged.
    pub progress: Notify,
    /// Tells the task to say goodbye. It stays set, so that a goodbye that fails is not followed by a new connection.
    pub finished: CancellationToken,
}

/// Stores records in a stream, once each and in order.
///
/// A task delivers them in the background, and connects again when it must. It keeps each record until the daemon has
/// synced it to disk. Dropping the sender stops the task, so call [`finish`](Self::finish).
///
/// ```
/// use gramz_daemon::{Client, Flush, SendOptions};
///
/// # #[tokio::main]
/// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// # let folder = tempfile::tempdir()?;
/// # let client = Client::new(&gramz_daemon::internal::spawn_on_loopback(folder.path()).await?)?;
/// let mut follower = client.follow("events", 1).await?;
/// let mut sender = client.sender("events", SendOptions::default().flush(Flush::Record)).await?;
/// sender.send(b"any bytes:\n\0").await?;
/// sender.flush().await?;
/// assert_eq!(sender.acknowledged(), 1);
///
/// let batch = follower.next().await?.expect("a follower waits for more");
/// assert_eq!((batch.first(), batch.records().next()), (1, Some(&b"any bytes:\n\0"[..])));
/// sender.finish().await?;
/// # Ok(())
/// # }
/// ```
pub struct Sender {
    shared: Arc<Shared>,
    task: Option<JoinHandle<Result<(), Error>>>,
    max_record: usize,
}

impl Sender {
    pub(super) async fn start(client: Client, stream: StreamName, options: SendOptions) -> Result<Self, Error> {
        let window = Mutex::new(Window::new(options.flush));
        let shared = Arc::new(Shared {
            window,
            work: Notify::new(),
            progress: Notify::new(),
            finished: CancellationToken::new(),
        });
        let mut delivery = Delivery::new(client, stream, options, shared.clone())?;
        let connection = delivery.connect().await?;
        let max_record = connection.welcome.max_record.min(MAX_RECORD_SIZE);
        Ok(Self { shared, task: Some(tokio::spawn(delivery.run(connection))), max_record })
    }

    /// Takes one record, which may be any bytes. This waits only while 16 MiB are not yet acknowledged.
    ///
    /// If the call is cancelled, the record was not taken.
    pub async fn send(&mut self, record: &[u8]) -> Result<(), Error> {
        if record.len() > self.max_record {
            return Err(self.too_long());
        }
        self.wait_until(|window| !window.is_full()).await?;
        self.push([record]);
        Ok(())
    }

    /// Waits until every record taken so far is on the daemon's disk.
    pub async fn flush(&mut self) -> Result<(), Error> {
        lock(&self.shared.window).hurry();
        self.shared.work.notify_one();
        self.wait_until(|window| window.acknowledged() == window.accepted()).await
    }

    /// Flushes and says goodbye. Returns how many records were stored.
    pub async fn finish(mut self) -> Result<u64, Error> {
        self.flush().await?;
        self.shared.finished.cancel();
        // All is stored, so a goodbye that fails costs the daemon a few bytes and the caller nothing.
        Self::failure(&mut self.task).await;
        Ok(self.acknowledged())
    }

    /// How many records are on the daemon's disk. They are always the first that were taken.
    pub fn acknowledged(&self) -> u64 {
        lock(&self.shared.window).acknowledged()
    }

    fn push<'a>(&self, records: impl IntoIterator<Item = &'a [u8]>) {
        let mut window = lock(&self.shared.window);
        if records.into_iter().fold(false, |wake, record| window.push(record, Instant::now) | wake) {
            self.shared.work.notify_one();
        }
    }

    async fn wait_until(&mut self, is_ready: impl Fn(&Window) -> bool) -> Result<(), Error> {
        let has_stopped = self.task.as_ref().is_none_or(JoinHandle::is_finished);
        while has_stopped || !is_ready(&lock(&self.shared.window)) {
            tokio::select! {
                () = self.shared.progress.notified() => {}
                error = Self::failure(&mut self.task) => return Err(error),
            }
        }
        Ok(())
    }

    /// Waits for the task to end, and says why it did.
    async fn failure(task: &mut Option<JoinHandle<Result<(), Error>>>) -> Error {
        let Some(handle) = task else { return Error::Stopped };
        let outcome = handle.await;
        *task = None;
        match outcome {
            Ok(Err(error)) => error,
            Err(error) if error.is_panic() => std::panic::resume_unwind(error.into_panic()),
            _ => Error::Stopped,
        }
    }

    fn too_long(&self) -> Error {
        Error::RecordTooLong { number: lock(&self.shared.window).accepted() + 1, limit: self.max_record }
    }
}

/// Sends each line of `input` as a record, with its newline. A last line without one is a record too.
///
/// The inner error is a failure to read, or a line that is too long. The lines before it are taken all the same, and
/// the sender can go on.
pub async fn send_lines(sender: &mut Sender, mut input: impl AsyncRead + Unpin) -> Result<io::Result<()>, Error> {
    let (mut inbox, mut splitter) = (Inbox::default(), Splitter::new(Framing::Lines, sender.max_record));
    loop {
        sender.wait_until(|window| !window.is_full()).await?;
        let more = tokio::select! {
            more = inbox.fill(&mut input) => more,
            error = Sender::failure(&mut sender.task) => return Err(error),
        };
        let mut records = Records::default();
        let split = splitter.feed(inbox.bytes(), &mut records);
        inbox.skip(inbox.bytes().len());
        if matches!(more, Ok(false)) {
            splitter.finish(&mut records);
        }
        sender.push(records.iter());
        match (split, more) {
            (Err(_), _) => return Ok(Err(io::Error::other(sender.too_long()))),
            (_, Ok(true)) => {}
            (_, end) => return Ok(end.map(drop)),
        }
    }
}

impl Drop for Sender {
    fn drop(&mut self) {
        self.task.iter().for_each(JoinHandle::abort);
    }
}

impl fmt::Debug for Sender {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sender").field("acknowledged", &self.acknowledged()).finish_non_exhaustive()
    }
}
