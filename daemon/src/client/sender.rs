//! The handle through which a program stores records.

use std::fmt;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use gramz_codec::Level;
use gramz_codec::record::{MAX_RECORD_SIZE, Model};
use gramz_grammars::Grammar;
use tokio::io::AsyncRead;
use tokio::sync::Notify;
use tokio::task::JoinHandle;

use super::delivery::Delivery;
use super::{Client, Error};
use crate::lock;
use crate::name::StreamName;
use crate::net::inbox::Inbox;
use crate::protocol::window::{Flush, Window};
use crate::records::Records;
use crate::records::pack::Coding;
use crate::records::split::{Framing, Splitter};

/// How a [`Sender`] codes its records.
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
    /// Tells the task to say goodbye.
    pub finished: Notify,
}

/// Stores records in a stream, once each and in order.
///
/// A task delivers them in the background, and connects again when it must. It keeps each record until the daemon has
/// synced it to disk. Dropping the sender stops the task, so call [`finish`](Self::finish).
pub struct Sender {
    shared: Arc<Shared>,
    task: Option<JoinHandle<Result<(), Error>>>,
    max_record: usize,
}

impl Sender {
    pub(super) async fn start(client: Client, stream: StreamName, options: SendOptions) -> Result<Self, Error> {
        let window = Mutex::new(Window::new(options.flush));
        let shared = Arc::new(Shared { window, work: Notify::new(), progress: Notify::new(), finished: Notify::new() });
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

    /// Sends each line of `input` as a record, with its newline. A last line without one is a record too.
    ///
    /// The lines before a failure to read, or before one that is too long, are taken all the same.
    pub async fn send_lines(&mut self, mut input: impl AsyncRead + Unpin) -> Result<(), Error> {
        let (mut inbox, mut splitter) = (Inbox::default(), Splitter::new(Framing::Lines, self.max_record));
        loop {
            self.wait_until(|window| !window.is_full()).await?;
            let more = tokio::select! {
                more = inbox.fill(&mut input) => more.map_err(Error::Input)?,
                error = Self::failure(&mut self.task) => return Err(error),
            };
            let mut records = Records::default();
            let split = splitter.feed(inbox.bytes(), &mut records);
            inbox.skip(inbox.bytes().len());
            if !more {
                splitter.finish(&mut records);
            }
            self.push(records.iter());
            split.map_err(|_| self.too_long())?;
            if !more {
                return Ok(());
            }
        }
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
        self.shared.finished.notify_one();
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
