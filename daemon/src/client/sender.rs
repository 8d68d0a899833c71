//! The handle through which a program stores records.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{fmt, io};

use gramz_codec::Level;
use gramz_codec::record::{MAX_RECORD_SIZE, Model};
use gramz_grammars::Grammar;
use tokio::io::AsyncRead;
use tokio::sync::Notify;
use tokio::task::JoinHandle;
use tokio_util::sync::CancellationToken;

use super::delivery::{Delivery, new_sender_id};
use super::{Client, Error, LONGEST_TIME};
use crate::lock;
use crate::name::{SenderId, StreamName};
use crate::net::inbox::Inbox;
use crate::protocol::window::{Flush, Window};
use crate::records::Records;
use crate::records::pack::Coding;
use crate::records::split::Splitter;

/// How a [`Sender`] codes its records. [`Model`], [`Grammar`] and [`Level`] are those of the `gramz-codec` crate.
#[derive(Clone, Default)]
pub struct SendOptions {
    pub(super) flush: Flush,
    sync_delay: Option<Duration>,
    pub(super) model: Option<Model>,
    pub(super) coding: Coding,
}

impl SendOptions {
    /// Sets when records are written.
    pub fn flush(self, flush: Flush) -> Self {
        Self { flush, ..self }
    }

    /// With [`Flush::Record`], sets how long a record waits for the marker at which the daemon stores it.
    ///
    /// A marker takes 6 bytes. By default a slow stream has one behind each record, and a busy one at least each second.
    pub fn sync_delay(self, delay: Duration) -> Self {
        Self { sync_delay: Some(delay.min(LONGEST_TIME)), ..self }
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

/// A sender of an earlier process, to go on as.
pub struct Resumption {
    pub sender: SenderId,
    /// How many of its records the daemon has acknowledged.
    pub before: u64,
    /// The records after those, of which the daemon may have any number.
    pub batch: Arc<Records>,
}

/// What a sender has stored, and what that took.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub records: u64,
    pub bytes: u64,
    /// All that was written to the daemon, with handshakes, uploads and what was sent again.
    pub wire_bytes: u64,
}

impl Totals {
    /// Of all that a sender has taken.
    pub fn of(sender: &Sender) -> Self {
        Self { records: lock(&sender.shared.window).accepted(), bytes: sender.bytes, wire_bytes: 0 }
    }

    pub fn with_traffic_of(self, client: &Client) -> Self {
        Self { wire_bytes: client.traffic.sent_bytes.get(), ..self }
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
    /// The bytes of the records taken.
    bytes: u64,
}

impl Sender {
    pub(crate) async fn start(
        client: Client,
        stream: StreamName,
        options: SendOptions,
        earlier: Option<Resumption>,
    ) -> Result<Self, Error> {
        let mut window = Window::new(options.flush, options.sync_delay);
        earlier.iter().for_each(|earlier| window.inherit(earlier.before, &earlier.batch, Instant::now()));
        let (window, id) = (Mutex::new(window), earlier.map_or_else(new_sender_id, |earlier| Ok(earlier.sender))?);
        let shared = Arc::new(Shared {
            window,
            work: Notify::new(),
            progress: Notify::new(),
            finished: CancellationToken::new(),
        });
        let mut delivery = Delivery::new(client, stream, id, options, shared.clone())?;
        let connection = delivery.connect().await?;
        let max_record = connection.welcome.max_record.min(MAX_RECORD_SIZE);
        Ok(Self { shared, task: Some(tokio::spawn(delivery.run(connection))), max_record, bytes: 0 })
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

    pub(crate) fn max_record(&self) -> usize {
        self.max_record
    }

    pub(crate) fn push<'a>(&mut self, records: impl IntoIterator<Item = &'a [u8]>) {
        let mut window = lock(&self.shared.window);
        let records = records.into_iter().inspect(|record| self.bytes += record.len() as u64);
        if records.fold(false, |wake, record| window.push(record, Instant::now) | wake) {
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
/// A line over the daemon's limit becomes several records. The inner error is a failure to read. The lines before it are
/// taken all the same, and the sender can go on.
pub async fn send_lines(sender: &mut Sender, mut input: impl AsyncRead + Unpin) -> Result<io::Result<()>, Error> {
    let (mut inbox, mut splitter) = (Inbox::default(), Splitter::new(sender.max_record));
    loop {
        sender.wait_until(|window| !window.is_full()).await?;
        let more = tokio::select! {
            more = inbox.fill(&mut input) => more,
            error = Sender::failure(&mut sender.task) => return Err(error),
        };
        let mut records = Records::default();
        splitter.feed(inbox.bytes(), &mut records);
        inbox.skip(inbox.bytes().len());
        if matches!(more, Ok(false)) {
            splitter.finish(b"", &mut records);
        }
        sender.push(records.iter());
        if !matches!(more, Ok(true)) {
            return Ok(more.map(drop));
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
