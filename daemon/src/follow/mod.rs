//! Ships growing files to a stream, exactly once.
//!
//! The daemon counts each sender's records, and stores none twice. So the follower keeps one sender's id for good, and
//! puts each batch in its ledger, together with how far the files are read, before the batch leaves. After a crash it
//! sends that same batch under the same numbers, whatever has become of the files.

mod cut;
mod file;
mod ledger;
mod listing;
mod names;
#[cfg(test)]
mod tests;
mod tracker;

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;

use self::cut::Cutter;
use self::ledger::{Ledger, StateFolder};
use self::tracker::Tracker;
use crate::client::{Resumption, Totals, new_sender_id};
use crate::name::StreamName;
use crate::records::Records;
use crate::{Client, Error, SendOptions, Sender, blocking, lock};

/// How often the files are looked at while nothing is new, and while the daemon is awaited.
const POLL: Duration = Duration::from_millis(100);

/// How long records that are stored stay in the ledger, in the hope that the next batch replaces them anyway.
const TIDY_TIME: Duration = Duration::from_secs(2);

/// How long a batch under way may still take after a request to stop.
const STOP_TIME: Duration = Duration::from_secs(2);

const SAVE_RETRY: Duration = Duration::from_millis(500);

/// What to follow.
pub struct Following {
    /// Paths, which may have the wildcards of a shell.
    pub patterns: Vec<String>,
    pub state: PathBuf,
    /// A regular expression for the lines that start a record. Any other line belongs to the record before.
    pub record_start: Option<String>,
}

/// Ships the files until `stop`, and returns what was stored meanwhile.
pub async fn follow(
    client: &Client,
    stream: &str,
    options: SendOptions,
    following: Following,
    stop: impl Future<Output = ()>,
) -> Result<Totals, Error> {
    let stream: StreamName = stream.parse().map_err(Error::Setting)?;
    let name = stream.clone();
    let books = blocking(move || Books::open(&name, &following)).await?;
    let mut shipper =
        Shipper { books: Arc::new(Mutex::new(books)), stop: CancellationToken::new(), totals: Totals::default() };
    let stopping = shipper.stop.clone();
    let deadline = async {
        stop.await;
        stopping.cancel();
        sleep(STOP_TIME).await;
    };
    // The ledger on disk is true at every moment, so the shipper may be dropped at any.
    tokio::select! {
        shipped = shipper.run(client, &stream, &options) => shipped?,
        () = deadline => {}
    }
    Ok(shipper.totals.with_traffic_of(client))
}

/// All that blocks.
struct Books {
    folder: StateFolder,
    ledger: Ledger,
    tracker: Tracker,
    cutter: Cutter,
}

impl Books {
    fn open(stream: &StreamName, following: &Following) -> Result<Self, Error> {
        let cutter = Cutter::new(following.record_start.as_deref()).map_err(Error::Setting)?;
        let failed = |error| Error::Setting(format!("cannot use {}: {error}", following.state.display()));
        let folder = StateFolder::lock(&following.state).map_err(failed)?;
        let (ledger, marks) = match folder.load().map_err(failed)? {
            Some(loaded) => loaded,
            None => (Ledger::new(stream, new_sender_id()?), Default::default()),
        };
        if ledger.stream != stream.as_str() {
            let (state, other) = (following.state.display(), &ledger.stream);
            return Err(Error::Setting(format!("{state} is the state for stream {other:?}: give each stream its own")));
        }
        let tracker = Tracker::new(&following.patterns, folder.path(), marks).map_err(Error::Setting)?;
        Ok(Self { folder, ledger, tracker, cutter })
    }

    /// Reads what is new into the ledger. Also returns whether the files have changed in a way worth saving.
    fn next_batch(&mut self, limit: usize) -> (Arc<Records>, bool) {
        self.cutter.limit = limit.max(1);
        self.tracker.scan();
        self.ledger.batch = Arc::new(self.tracker.read(&self.cutter));
        (self.ledger.batch.clone(), self.tracker.take_change())
    }
}

struct Shipper {
    books: Arc<Mutex<Books>>,
    stop: CancellationToken,
    totals: Totals,
}

impl Shipper {
    async fn run(&mut self, client: &Client, stream: &StreamName, options: &SendOptions) -> Result<(), Error> {
        self.with(|books| books.tracker.scan()).await;
        loop {
            self.save().await;
            let Ledger { sender, before, batch, .. } = lock(&self.books).ledger.clone();
            let end = before + batch.len() as u64;
            let resumed = Sender::start(
                client.clone(),
                stream.clone(),
                options.clone(),
                Some(Resumption { sender, before, batch }),
            );
            let stop = self.stop.clone();
            let shipped = match stop.run_until_cancelled(self.watching(resumed)).await {
                Some(Ok(sender)) => self.ship(sender).await,
                Some(Err(error)) => Err(error),
                None => Ok(()),
            };
            let Err(Error::LostTrack { stored, acknowledged }) = shipped else { return shipped };
            if stored > acknowledged {
                return Err(Error::Setting(format!(
                    "the daemon has {stored} records from this state folder, which knows of {}: it is an old copy, or \
                     another host uses a copy of it",
                    acknowledged.max(end)
                )));
            }
            tracing::warn!(
                "the daemon has {stored} of the {acknowledged} records that it acknowledged; was the stream deleted, or \
                 its folder replaced? Going on with the lines after those"
            );
            let ledger = &mut lock(&self.books).ledger;
            if stored < ledger.before {
                (ledger.sender, ledger.before) = (new_sender_id()?, 0);
            }
        }
    }

    /// Ships batch after batch until the stop. It says no goodbye, at which the daemon would forget the sender.
    async fn ship(&mut self, mut sender: Sender) -> Result<(), Error> {
        let (limit, mut untidy_since) = (sender.max_record(), None);
        loop {
            self.watching(sender.flush()).await?;
            let stored = lock(&self.books).ledger.settle();
            if !stored.is_empty() {
                self.totals.records += stored.len() as u64;
                self.totals.bytes += stored.bytes().len() as u64;
                untidy_since = Some(Instant::now());
            }
            if self.stop.is_cancelled() {
                self.save().await;
                return Ok(());
            }
            let (batch, has_changed) = self.with(move |books| books.next_batch(limit)).await;
            if !batch.is_empty() || has_changed || untidy_since.is_some_and(|since| since.elapsed() > TIDY_TIME) {
                self.save().await;
                untidy_since = None;
            }
            sender.push(batch.iter());
            if batch.is_empty() {
                self.stop.run_until_cancelled(sleep(POLL)).await;
            }
        }
    }

    /// Awaits `work`, and meanwhile opens new files, so that rotation cannot take them away unread.
    async fn watching<T>(&self, work: impl Future<Output = T>) -> T {
        let mut work = std::pin::pin!(work);
        loop {
            match timeout(POLL, &mut work).await {
                Ok(result) => return result,
                Err(_) => self.with(|books| books.tracker.scan()).await,
            }
        }
    }

    /// Writes the ledger, however long it takes until there is room.
    async fn save(&self) {
        let mut is_told = false;
        while let Err(error) = self.with(|books| books.folder.save(&books.ledger, &books.tracker.marks())).await {
            if !std::mem::replace(&mut is_told, true) {
                tracing::warn!("cannot write to {}: {error}; trying again", lock(&self.books).folder.path().display());
            }
            self.watching(sleep(SAVE_RETRY)).await;
        }
    }

    async fn with<T: Send + 'static>(&self, work: impl FnOnce(&mut Books) -> T + Send + 'static) -> T {
        let books = self.books.clone();
        blocking(move || work(&mut lock(&books))).await
    }
}
