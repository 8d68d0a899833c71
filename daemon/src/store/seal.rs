//! Turns finished logs into archives, and removes archives that retention no longer keeps.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio_util::sync::CancellationToken;

use super::Store;
use super::layout::{self, Kind};
use super::log::LogReader;
use super::stream::{SealedFile, Stream};
use crate::protocol::refusal::Refusal;
use crate::records::boundaries::BoundaryWriter;
use crate::records::{BATCH_WEIGHT, Records, pack};
use crate::{cores, invalid_data, lock};

/// How often the streams are looked over.
const ROUND: Duration = Duration::from_millis(250);

/// The pause after a stream could not be sealed. Its logs keep its records meanwhile.
const RETRY: Duration = Duration::from_secs(30);

impl Store {
    /// Seals and expires until `stop`. Then closes every stream and seals the rest.
    pub async fn maintain(&self, stop: CancellationToken) -> Result<(), Refusal> {
        let mut failed: HashMap<_, Instant> = HashMap::new();
        let mut busy = false;
        while stop.run_until_cancelled(tokio::time::sleep(if busy { Duration::ZERO } else { ROUND })).await.is_some() {
            busy = false;
            failed.retain(|_, time| time.elapsed() < RETRY);
            for stream in self.streams() {
                if !failed.contains_key(&stream.name) {
                    // Half of the cores are left to the senders.
                    match tend(&stream, cores().div_ceil(2)).await {
                        Ok(worked) => busy |= worked,
                        Err(_) => _ = failed.insert(stream.name.clone(), Instant::now()),
                    }
                }
            }
        }
        let mut result = Ok(());
        for stream in self.streams() {
            result = result.and(stream.close().await);
            let mut tended = Ok(true);
            while tended == Ok(true) {
                tended = tend(&stream, cores()).await;
            }
            result = result.and(tended.map(drop));
        }
        result
    }
}

/// Does one job for the stream, if it has one. Expiry comes first, since it makes room on a full disk.
async fn tend(stream: &Arc<Stream>, threads: usize) -> Result<bool, Refusal> {
    let owned = stream.clone();
    if let Some(first) = expired(stream) {
        contained(move || expire(&owned, first))
            .await
            .map_err(|error| stream.write_failed("expire a file of", &error))?;
    } else if let Some(records) = unsealed(stream) {
        contained(move || seal(&owned, records, threads)).await.map_err(|error| stream.write_failed("seal", &error))?;
    } else {
        return Ok(false);
    }
    Ok(true)
}

/// Runs a job off the I/O threads. Even a panic in it leaves the daemon running, and the records in their log.
async fn contained(job: impl FnOnce() -> io::Result<()> + Send + 'static) -> io::Result<()> {
    tokio::task::spawn_blocking(job).await?
}

/// The oldest finished log: its first record, and the first of the segment after it.
fn unsealed(stream: &Stream) -> Option<(u64, u64)> {
    let segments = lock(&stream.segments);
    let first = *segments.logs.first()?;
    Some((first, segments.after(first)?))
}

fn seal(stream: &Stream, (first, end): (u64, u64), threads: usize) -> io::Result<()> {
    let folder = &stream.folder;
    let (mut boundaries, mut logged) = (BoundaryWriter::default(), Summary::default());
    read_log(folder, first, |records| {
        boundaries.add(records);
        logged.add(records);
        Ok(())
    })?;
    if first + logged.records > end {
        return Err(invalid_data(format!("the log that starts at record {first} overlaps the next segment")));
    }
    let mut unparsed = 0;
    let file = layout::create(folder, first, Kind::Sealed, |file| {
        let mut out = BufWriter::new(&*file);
        unparsed = pack::write(&mut out, boundaries.finish(), &stream.coding(), threads, |encoder| {
            read_log(folder, first, |records| encoder.write_all(records.bytes()))
        })?;
        out.flush()?;
        drop(out);
        // The log is about to go, so the archive must first prove that it holds the same.
        let restored = Summary::of_archive(file)?;
        if restored == logged { Ok(()) } else { Err(invalid_data("the archive does not restore the log's records")) }
    })?;
    let sealed = SealedFile::of(&file.metadata()?)?;
    layout::sync_folder(folder)?;
    fs::remove_file(Kind::Log.path(folder, first))?;
    let mut segments = lock(&stream.segments);
    segments.logs.remove(&first);
    segments.sealed.insert(first, sealed);
    drop(segments);
    stream.metrics.sealed_files.add(1);
    stream.metrics.sealed_bytes.add(sealed.size);
    stream.metrics.unparsed_sealed_bytes.add(unparsed);
    let path = Kind::Sealed.path(folder, first);
    tracing::info!(
        "sealed {}: {} records, {} bytes into {}",
        path.display(),
        logged.records,
        logged.bytes,
        sealed.size
    );
    Ok(())
}

fn read_log(folder: &Path, first: u64, mut take: impl FnMut(&Records) -> io::Result<()>) -> io::Result<()> {
    let mut log = LogReader::open(folder, first)?;
    while let Some(commit) = log.next()? {
        take(&commit.records)?;
    }
    Ok(())
}

/// The number of the record after those of a sealed file.
pub fn end_of(folder: &Path, first: u64) -> io::Result<u64> {
    let records = Summary::of_archive(&File::open(Kind::Sealed.path(folder, first))?)?.records;
    first.checked_add(records).filter(|_| records > 0).ok_or_else(|| invalid_data("its last sealed file is not sound"))
}

/// Whether a sealed file is sound, and has as many records as the log of the same number.
///
/// Both exist after a crash in mid-seal, and in a backup that still has an early copy of the log.
pub fn replaces_log(folder: &Path, first: u64) -> bool {
    let mut end = first;
    // Records that cannot be read from the log are no reason to prefer it.
    _ = read_log(folder, first, |records| {
        end += records.len() as u64;
        Ok(())
    });
    end_of(folder, first).is_ok_and(|sealed_end| sealed_end >= end)
}

#[derive(Default, PartialEq, Eq)]
struct Summary {
    records: u64,
    bytes: u64,
    crc: u32,
}

impl Summary {
    fn of_archive(file: &File) -> io::Result<Self> {
        let (mut archive, mut summary) = (pack::open(file)?, Self::default());
        loop {
            match archive.read(BATCH_WEIGHT)? {
                records if records.is_empty() => return Ok(summary),
                records => summary.add(&records),
            }
        }
    }

    fn add(&mut self, records: &Records) {
        let mut crc = crc32fast::Hasher::new_with_initial(self.crc);
        crc.update(records.bytes());
        self.crc = crc.finalize();
        self.records += records.len() as u64;
        self.bytes += records.bytes().len() as u64;
    }
}

/// The oldest sealed file, if retention no longer keeps it.
fn expired(stream: &Stream) -> Option<u64> {
    let (settings, segments) = (&stream.settings, lock(&stream.segments));
    let (&first, oldest) = segments.sealed.first_key_value()?;
    let too_old = settings.retain_age.is_some_and(|limit| oldest.time.elapsed().is_ok_and(|age| age > limit));
    let too_much =
        settings.retain_size.is_some_and(|limit| segments.sealed.values().map(|file| file.size).sum::<u64>() > limit);
    (too_old || too_much).then_some(first)
}

fn expire(stream: &Stream, first: u64) -> io::Result<()> {
    let path = Kind::Sealed.path(&stream.folder, first);
    fs::remove_file(&path)
        .or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) })?;
    lock(&stream.segments).sealed.remove(&first);
    stream.metrics.expired_files.add(1);
    tracing::info!("retention removed {}", path.display());
    Ok(())
}
