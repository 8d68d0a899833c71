//! Streams on disk. `format-spec/stream-store.md` describes the files.
//!
//! A stream is a row of segments, each named for the number of its first record. The newest is a log that takes
//! commits. When it is large or old enough a new log takes over, and the old one is sealed into an archive.

pub mod commit;
mod cursor;
mod layout;
pub mod log;
mod maintain;
mod recover;
mod retain;
mod seal;
mod sealed;
mod segments;
mod stream;
#[cfg(test)]
mod tests;
mod writer;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use gramz_codec::Level;
use gramz_grammars::Grammar;
use tokio::sync::Notify;

pub use self::cursor::Cursor;
use self::layout::Kind;
pub use self::stream::{Lease, Stream};
use crate::metrics::Metrics;
use crate::name::StreamName;
use crate::protocol::refusal::{Reason, Refusal};
use crate::{blocking, lock};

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
    pub default: StreamSettings,
    pub streams: BTreeMap<StreamName, StreamSettings>,
}

impl Default for StoreSettings {
    fn default() -> Self {
        Self { max_streams: 1024, default: StreamSettings::default(), streams: BTreeMap::new() }
    }
}

pub struct Store {
    dir: PathBuf,
    settings: StoreSettings,
    metrics: Arc<Metrics>,
    /// A stream whose files cannot be read keeps its name, so that nothing is written over them.
    streams: Mutex<BTreeMap<StreamName, Result<Arc<Stream>, Refusal>>>,
    /// Held while a stream is created, which is too slow to do under `streams`.
    creating: Mutex<()>,
    created: Notify,
    _lock: File,
}

impl Store {
    /// Locks the folder and recovers its streams. This blocks, and needs a runtime for the streams' writers.
    pub fn open(dir: &Path, settings: StoreSettings, metrics: Arc<Metrics>) -> io::Result<Arc<Self>> {
        let store = Self {
            _lock: layout::lock(dir)?,
            dir: dir.to_owned(),
            settings,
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
        let (store, name) = (self.clone(), name.clone());
        blocking(move || store.create(name)).await
    }

    pub fn streams(&self) -> Vec<Arc<Stream>> {
        lock(&self.streams).values().flatten().cloned().collect()
    }

    /// What an operator should look into.
    pub fn troubles(&self) -> Vec<String> {
        let trouble = |stream: &Result<Arc<Stream>, Refusal>| match stream {
            Ok(stream) => stream.trouble(),
            Err(refusal) => Some(refusal.to_string()),
        };
        lock(&self.streams).values().filter_map(trouble).collect()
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
            Reason::WriteFailed.because(format!("cannot create stream {name}: {error}"))
        })?;
        tracing::info!("created stream {name}");
        lock(&self.streams).insert(name, Ok(stream.clone()));
        self.created.notify_waiters();
        Ok(stream)
    }

    fn check_room_for(&self, name: &StreamName) -> Result<(), Refusal> {
        let (streams, limit) = (lock(&self.streams), self.settings.max_streams);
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
        let settings = self.settings.streams.get(name).unwrap_or(&self.settings.default).clone();
        Stream::start(name.clone(), self.dir.join(name.as_str()), settings, self.metrics.clone())
    }
}

/// Logs that a stream's files cannot be read, and words it for a client.
fn unreadable(name: &StreamName, error: &io::Error) -> Refusal {
    let refusal = Reason::Unreadable.because(format!("cannot read stream {name}: {error}"));
    tracing::error!("{refusal}");
    refusal
}
