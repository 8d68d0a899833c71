//! Streams on disk. `format-spec/stream-store.md` describes the files.
//!
//! A stream is a row of segments, each named for the number of its first record. The newest is a log that takes
//! commits. When it is large or old enough a new log takes over, and the old one is sealed into an archive.

mod arrivals;
pub mod commit;
mod cursor;
mod find;
pub mod layout;
pub mod log;
mod maintain;
mod recover;
mod retain;
mod room;
mod seal;
mod sealed;
mod segments;
mod stream;
#[cfg(test)]
mod tests;
mod timed;
mod trouble;
mod writer;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use gramz_codec::Level;
use gramz_grammars::Grammar;
use tokio::sync::Notify;

pub use self::cursor::Cursor;
use self::layout::Kind;
use self::room::{RELIEF_TIME, Room};
pub use self::stream::{Lease, Stream, Unstored};
pub use self::timed::TimedGrammar;
use self::trouble::Health;
use crate::metrics::Metrics;
use crate::name::StreamName;
use crate::protocol::message::StreamSummary;
use crate::protocol::refusal::{Reason, Refusal};
use crate::{blocking, lock};

/// How long a stream that could not be created counts as trouble. It has no writer that could end that.
const CREATION_TROUBLE_TIME: Duration = Duration::from_secs(60);

/// How one stream is sealed and kept.
#[derive(Clone, Debug)]
pub struct StreamSettings {
    /// Without one, a sender's grammar is used, or else one is detected.
    pub grammar: Option<Grammar>,
    pub level: Level,
    pub seal_size: u64,
    pub seal_age: Duration,
    pub retain_size: Option<u64>,
    pub retain_age: Option<Duration>,
}

impl Default for StreamSettings {
    fn default() -> Self {
        Self {
            grammar: None,
            level: Level::default(),
            seal_size: 64 << 20,
            seal_age: Duration::from_secs(3600),
            retain_size: None,
            retain_age: None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct StoreSettings {
    pub max_streams: usize,
    /// The most bytes in the folder.
    pub max_disk: Option<u64>,
    pub default: StreamSettings,
    pub streams: BTreeMap<StreamName, StreamSettings>,
}

impl Default for StoreSettings {
    fn default() -> Self {
        Self { max_streams: 1024, max_disk: None, default: StreamSettings::default(), streams: BTreeMap::new() }
    }
}

impl StoreSettings {
    fn of(&self, name: &StreamName) -> StreamSettings {
        self.streams.get(name).unwrap_or(&self.default).clone()
    }
}

pub struct Store {
    dir: PathBuf,
    settings: Mutex<StoreSettings>,
    room: Arc<Room>,
    metrics: Arc<Metrics>,
    /// A stream whose files cannot be read keeps its name, so that nothing is written over them.
    streams: Mutex<BTreeMap<StreamName, Result<Arc<Stream>, Refusal>>>,
    /// Held while a stream is created, which is too slow to do under `streams`.
    creating: Mutex<()>,
    /// The last stream that could not be created.
    not_created: Mutex<Option<(StreamName, Instant, Refusal)>>,
    created: Notify,
    _lock: File,
}

impl Store {
    /// Locks the folder and recovers its streams. This blocks, and needs a runtime for the streams' writers.
    pub fn open(dir: &Path, settings: StoreSettings, metrics: Arc<Metrics>) -> io::Result<Arc<Self>> {
        let store = Self {
            _lock: layout::lock(dir)?,
            dir: dir.to_owned(),
            room: Arc::new(Room::new(dir, settings.max_disk)),
            settings: Mutex::new(settings),
            not_created: Mutex::default(),
            metrics,
            streams: Mutex::default(),
            creating: Mutex::default(),
            created: Notify::new(),
        };
        for entry in fs::read_dir(dir)? {
            let entry = entry?;
            let Some(name) = entry.file_name().to_str().and_then(|name| name.parse().ok()) else { continue };
            let holds = |kind: Kind| kind.list(&entry.path()).map_or(true, |firsts| !firsts.is_empty());
            if entry.file_type()?.is_dir() && (holds(Kind::Log) || holds(Kind::Sealed)) {
                let stream = store.start_stream(&name).map_err(|error| unreadable(&name, &error));
                lock(&store.streams).insert(name, stream);
            }
        }
        Ok(Arc::new(store))
    }

    pub fn get(&self, name: &StreamName) -> Result<Arc<Stream>, Refusal> {
        self.find(name).unwrap_or_else(|| Err(Reason::NoSuchStream.because(format!("there is no stream {name}"))))
    }

    /// Waits until someone creates the stream.
    pub async fn wait_for(&self, name: &StreamName) -> Result<Arc<Stream>, Refusal> {
        loop {
            let created = self.created.notified();
            match self.find(name) {
                Some(stream) => return stream,
                None => created.await,
            }
        }
    }

    pub async fn get_or_create(self: &Arc<Self>, name: &StreamName) -> Result<Arc<Stream>, Refusal> {
        if let Some(stream) = self.find(name) {
            return stream;
        }
        let create = || {
            let (store, name) = (self.clone(), name.clone());
            blocking(move || store.create(name))
        };
        let mark = self.room.times_freed();
        let created = create().await;
        // The other streams' logs may be what fills the disk.
        if created.as_ref().is_err_and(|refusal| refusal.reason == Reason::WriteFailed)
            && tokio::time::timeout(RELIEF_TIME, self.room.relief(mark, 1)).await == Ok(true)
        {
            return create().await;
        }
        created
    }

    pub fn streams(&self) -> Vec<Arc<Stream>> {
        lock(&self.streams).values().flatten().cloned().collect()
    }

    /// Every stream, with what an operator should look into.
    pub fn health(&self) -> BTreeMap<StreamName, Health> {
        let not_created = lock(&self.not_created).clone().filter(|(_, time, _)| time.elapsed() < CREATION_TROUBLE_TIME);
        let not_created = not_created
            .map(|(name, _, refusal)| (name, Health { failures: vec![refusal.to_string()], ..Health::default() }));
        let streams = lock(&self.streams).clone().into_iter().map(|(name, stream)| match stream {
            Ok(stream) => (name, stream.health()),
            Err(refusal) => (name, Health { damage: vec![refusal.to_string()], ..Health::default() }),
        });
        not_created.into_iter().chain(streams).collect()
    }

    /// Describes the streams that `is_wanted` picks. This blocks.
    pub fn summaries(&self, is_wanted: impl Fn(&StreamName) -> bool) -> Vec<StreamSummary> {
        let streams = lock(&self.streams).clone().into_iter().filter(|(name, _)| is_wanted(name));
        let refused = |name: StreamName, refusal: Refusal| StreamSummary {
            name: name.to_string(),
            trouble: refusal.to_string(),
            ..StreamSummary::default()
        };
        streams.map(|(name, stream)| stream.map_or_else(|refusal| refused(name, refusal), |it| it.summary())).collect()
    }

    /// Applies new settings, to the streams that exist too.
    pub fn configure(&self, settings: StoreSettings) {
        self.room.set_cap(settings.max_disk);
        *lock(&self.settings) = settings.clone();
        self.streams().iter().for_each(|stream| stream.configure(settings.of(stream.name())));
    }

    /// Removes a stream with all of its records. Other files in its folder stay.
    pub async fn delete(self: &Arc<Self>, name: &StreamName) -> Result<(), Refusal> {
        let (store, stream) = (self.clone(), self.get(name)?);
        // A task of its own, since a client that leaves must not leave the stream half deleted.
        let deleted = tokio::spawn(async move {
            // Only the first of two requests finds the writer running.
            match stream.close().await {
                Err(refusal) if refusal.reason == Reason::ShuttingDown => Err(refusal),
                _ => blocking(move || store.remove(&stream)).await,
            }
        });
        deleted.await.unwrap_or_else(|panic| Err(Reason::Other.because(panic)))
    }

    fn remove(&self, stream: &Stream) -> Result<(), Refusal> {
        let (_sealing, name, folder) = (lock(&stream.sealing), &stream.name, &stream.folder);
        stream.deleted.cancel();
        // The oldest go first, so that a crash leaves a stream without holes.
        let files = if folder.exists() { Kind::list_all(folder) } else { Ok(Vec::new()) };
        let remove = |(first, kind): (u64, Kind)| retain::remove_if_there(&kind.path(folder, first));
        let removed = files.and_then(|files| files.into_iter().try_for_each(remove)).and_then(|()| {
            _ = fs::remove_dir(folder);
            layout::sync_folder(if folder.exists() { folder } else { &self.dir })
        });
        *lock(&stream.segments) = segments::Segments::new(Arc::default());
        if let Err(error) = removed {
            let refusal = Reason::Other.because(format!("cannot delete all of stream {name}: {error}"));
            lock(&self.streams).insert(name.clone(), Err(refusal.clone()));
            return Err(refusal);
        }
        lock(&self.streams).remove(name);
        tracing::info!("deleted stream {name}");
        Ok(())
    }

    fn find(&self, name: &StreamName) -> Option<Result<Arc<Stream>, Refusal>> {
        lock(&self.streams).get(name).cloned()
    }

    fn create(&self, name: StreamName) -> Result<Arc<Stream>, Refusal> {
        let _creating = lock(&self.creating);
        if let Some(stream) = self.find(&name) {
            return stream;
        }
        self.check_room_for(&name)?;
        let folder = self.dir.join(name.as_str());
        if fs::symlink_metadata(&folder).is_ok_and(|metadata| !metadata.is_dir()) {
            return Err(
                Reason::BadRequest.because(format!("{name} in the daemon's folder is a file or a link, not a stream"))
            );
        }
        let made = fs::create_dir_all(&folder).and_then(|()| layout::sync_folder(&self.dir));
        let stream = made.and_then(|()| self.start_stream(&name)).map_err(|error| {
            _ = fs::remove_dir(&folder);
            self.metrics.write_failures.add(1);
            let refusal = Reason::WriteFailed.because(format!("cannot create stream {name}: {error}"));
            *lock(&self.not_created) = Some((name.clone(), Instant::now(), refusal.clone()));
            refusal
        })?;
        *lock(&self.not_created) = None;
        tracing::info!("created stream {name}");
        lock(&self.streams).insert(name, Ok(stream.clone()));
        self.created.notify_waiters();
        Ok(stream)
    }

    fn check_room_for(&self, name: &StreamName) -> Result<(), Refusal> {
        let limit = lock(&self.settings).max_streams;
        let streams = lock(&self.streams);
        // On some file systems the two would share a folder.
        if let Some(twin) = streams.keys().find(|other| other.as_str().eq_ignore_ascii_case(name.as_str())) {
            return Err(Reason::BadRequest.because(format!("the name {name} differs only in case from stream {twin}")));
        }
        if streams.len() >= limit {
            return Err(Reason::TooManyStreams
                .because(format!("cannot create {name}: the limit of {limit} streams is reached")));
        }
        Ok(())
    }

    fn start_stream(&self, name: &StreamName) -> io::Result<Arc<Stream>> {
        let settings = lock(&self.settings).of(name);
        Stream::start(name.clone(), self.dir.join(name.as_str()), settings, self.room.clone(), self.metrics.clone())
    }
}

/// Logs that a stream's files cannot be read, and words it for a client.
fn unreadable(name: &StreamName, error: &io::Error) -> Refusal {
    let refusal = Reason::Unreadable.because(format!("cannot read stream {name}: {error}"));
    tracing::error!("{refusal}");
    refusal
}
