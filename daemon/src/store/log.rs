//! The write-ahead log: a header, then one frame per commit.
//!
//! Each frame is synced before the next is written, so a crash can tear only the last. That is how recovery tells a
//! torn tail, which was never acknowledged, from damage to records that were.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::commit::Commit;
use super::layout::{self, Kind};
use crate::format::{damage, is_damage, located, newer};
use crate::frame;
use crate::records::Records;

const MAGIC: [u8; 4] = *b"\x89GML";
const VERSION: u8 = 1;
pub const HEADER_SIZE: usize = MAGIC.len() + 1;

/// Far above the largest group commit.
const MAX_COMMIT_SIZE: usize = 64 << 20;

/// The end of a log at which commits are added.
pub struct Log {
    file: File,
    folder: PathBuf,
    first: u64,
    next: u64,
    length: u64,
    /// Whether the file's name is known to be durable, and nothing is known to lie beyond `length`.
    settled: bool,
}

impl Log {
    /// Starts a log whose first commit restates what the stream knows of its senders.
    pub fn create(folder: &Path, first: u64, checkpoint: &Commit) -> io::Result<Self> {
        let mut bytes = [&MAGIC[..], &[VERSION]].concat();
        frame::put(&mut bytes, HEADER_SIZE as u64, |body| checkpoint.put(first, body));
        let file = layout::create(folder, first, Kind::Log, |file| file.write_all(&bytes))?;
        Ok(Self { file, folder: folder.to_owned(), first, next: first, length: bytes.len() as u64, settled: false })
    }

    /// Replays a log, and cuts off a commit that a crash tore.
    pub fn recover(folder: &Path, first: u64, mut replay: impl FnMut(Commit)) -> io::Result<Self> {
        let path = Kind::Log.path(folder, first);
        let mut reader = LogReader::new(File::options().read(true).write(true).open(&path)?, first)?;
        while let Some(commit) = reader.next_whole()? {
            replay(commit);
        }
        let LogReader { mut file, next, offset, .. } = reader;
        let mut rest = Vec::new();
        file.seek(SeekFrom::Start(offset))?;
        file.read_to_end(&mut rest)?;
        let starts_frame =
            |skip: usize| matches!(frame::read(&rest[skip..], offset + skip as u64, MAX_COMMIT_SIZE), Ok(Some(_)));
        if offset == HEADER_SIZE as u64 || (1..rest.len()).any(starts_frame) {
            return Err(damaged(first, offset));
        }
        if !rest.is_empty() {
            tracing::warn!("{}: dropping {} bytes of a commit that was never finished", path.display(), rest.len());
        }
        // The last commit may have been written and not synced. It counts from now on, so it must be durable.
        let mut log = Self { file, folder: folder.to_owned(), first, next, length: offset, settled: false };
        log.settle()?;
        Ok(log)
    }

    /// Returns once the commit is on disk. After an error the log is as it was, and may be tried again.
    pub fn append(&mut self, commit: &Commit) -> io::Result<()> {
        self.settle()?;
        let mut bytes = Vec::with_capacity(commit.records.bytes().len() + 256);
        frame::put(&mut bytes, self.length, |body| commit.put(self.next, body));
        if let Err(error) =
            self.file.write_all(&bytes).and_then(|()| self.file.sync_data()).and_then(|()| self.check_name().map(drop))
        {
            // After a failed sync the kernel may call the pages clean, so they are cut off and never synced again.
            self.settled = false;
            _ = self.settle();
            return Err(error);
        }
        self.length += bytes.len() as u64;
        self.next += commit.records.len() as u64;
        Ok(())
    }

    /// Fails unless a restart would find the commits so far: with `NotFound` if the file is gone.
    pub fn check(&self) -> io::Result<()> {
        if self.check_name()?.len() < self.length {
            return Err(io::Error::other(format!("another program has cut {} short", Kind::Log.name(self.first))));
        }
        Ok(())
    }

    /// An open file takes writes and syncs even after it has lost its name.
    fn check_name(&self) -> io::Result<fs::Metadata> {
        let name = || Kind::Log.name(self.first);
        let named = fs::metadata(Kind::Log.path(&self.folder, self.first)).map_err(|error| located(name(), &error))?;
        if !layout::is_same_file(&named, &self.file.metadata()?) {
            return Err(io::Error::other(format!("another program has replaced {}; restart the daemon", name())));
        }
        Ok(named)
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    /// Makes the file on disk hold exactly the commits that count.
    pub fn settle(&mut self) -> io::Result<()> {
        if !self.settled {
            self.file.set_len(self.length)?;
            self.file.seek(SeekFrom::Start(self.length))?;
            self.file.sync_all()?;
            layout::sync_folder(&self.folder)?;
            self.settled = true;
        }
        Ok(())
    }

    /// The number of the log's first record.
    pub fn first(&self) -> u64 {
        self.first
    }

    /// The number that the next record gets.
    pub fn next(&self) -> u64 {
        self.next
    }
}

/// Reads commits in order. It never reads ahead, since what follows the last commit may yet be cut off and rewritten.
pub struct LogReader {
    file: File,
    first: u64,
    next: u64,
    offset: u64,
}

impl LogReader {
    pub fn open(folder: &Path, first: u64) -> io::Result<Self> {
        Self::new(File::open(Kind::Log.path(folder, first))?, first)
    }

    fn new(mut file: File, first: u64) -> io::Result<Self> {
        let mut header = Vec::new();
        (&mut file).take(HEADER_SIZE as u64).read_to_end(&mut header)?;
        match header.strip_prefix(&MAGIC) {
            Some([VERSION]) => Ok(Self { file, first, next: first, offset: HEADER_SIZE as u64 }),
            Some([version @ 1..=u8::MAX]) => {
                Err(located(Kind::Log.name(first), &newer(format_args!("a log of version {version}"))))
            }
            _ => Err(damaged(first, 0)),
        }
    }

    /// The next commit, or `None` at the end of the file.
    pub fn next(&mut self) -> io::Result<Option<Commit>> {
        match self.next_whole()? {
            None if self.offset == HEADER_SIZE as u64 || self.file.metadata()?.len() > self.offset => {
                Err(damaged(self.first, self.offset))
            }
            commit => Ok(commit),
        }
    }

    /// The next commit, or `None` if no sound frame comes next.
    fn next_whole(&mut self) -> io::Result<Option<Commit>> {
        let mut bytes = Vec::with_capacity(frame::HEADER_SIZE);
        (&mut self.file).take(frame::HEADER_SIZE as u64).read_to_end(&mut bytes)?;
        let Some(Ok(size)) = bytes.first_chunk().map(|header| frame::size(header, self.offset, usize::MAX)) else {
            return Ok(None);
        };
        // The length passed its check, so no crash made it.
        if size - frame::HEADER_SIZE - frame::TRAILER_SIZE > MAX_COMMIT_SIZE {
            return Err(self.placed(&newer(format_args!("a commit of over {MAX_COMMIT_SIZE} bytes"))));
        }
        bytes.reserve_exact(size - frame::HEADER_SIZE);
        (&mut self.file).take((size - frame::HEADER_SIZE) as u64).read_to_end(&mut bytes)?;
        let Ok(Some((body, _))) = frame::read(&bytes, self.offset, MAX_COMMIT_SIZE) else { return Ok(None) };
        let commit = Commit::read(body, self.next).map_err(|error| self.placed(&error))?;
        self.offset += size as u64;
        self.next += commit.records.len() as u64;
        Ok(Some(commit))
    }

    fn placed(&self, error: &io::Error) -> io::Error {
        if is_damage(error) {
            located(damaged(self.first, self.offset), error)
        } else {
            located(Kind::Log.name(self.first), error)
        }
    }
}

/// Reads all of a log that takes no more commits.
pub fn read(folder: &Path, first: u64, mut take: impl FnMut(&Commit) -> io::Result<()>) -> io::Result<()> {
    let mut log = LogReader::open(folder, first)?;
    while let Some(commit) = log.next()? {
        take(&commit)?;
    }
    Ok(())
}

/// Writes a log of records that arrived at the given times, for benchmarks. Returns the number after its last record.
pub fn write_history(folder: &Path, first: u64, mut commits: impl Iterator<Item = (u64, Records)>) -> io::Result<u64> {
    layout::create_folder(folder)?;
    let mut log = Log::create(folder, first, &Commit::default())?;
    commits.try_for_each(|(time, records)| log.append(&Commit { time, records, ..Commit::default() }))?;
    Ok(log.next())
}

fn damaged(first: u64, offset: u64) -> io::Error {
    damage(format!("{} is damaged at byte {offset}", Kind::Log.name(first)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn commit(record: &[u8]) -> Commit {
        Commit { records: [record].into_iter().collect(), ..Commit::default() }
    }

    /// A log of two records, and its length after the first. The second record is a copy of the log so far.
    fn sample(folder: &Path) -> (Vec<u8>, usize) {
        let mut log = Log::create(folder, 1, &Commit::default()).unwrap();
        log.append(&commit(b"one\n")).unwrap();
        let before = fs::read(Kind::Log.path(folder, 1)).unwrap();
        log.append(&commit(&before)).unwrap();
        (fs::read(Kind::Log.path(folder, 1)).unwrap(), before.len())
    }

    #[test]
    fn a_tail_torn_anywhere_is_cut_off_and_the_log_goes_on() {
        let folder = tempfile::tempdir().unwrap();
        let (whole, first_end) = sample(folder.path());
        for length in first_end..whole.len() {
            // A power cut may leave the file's full length with only some of its bytes.
            let padding = if length % 2 == 0 { 0 } else { whole.len() - length };
            fs::write(Kind::Log.path(folder.path(), 1), [&whole[..length], &vec![0xaa; padding]].concat()).unwrap();
            Log::recover(folder.path(), 1, drop).unwrap().append(&commit(b"two\n")).unwrap();
            let mut bytes = Vec::new();
            let log = Log::recover(folder.path(), 1, |commit| bytes.extend(commit.records.into_bytes())).unwrap();
            assert_eq!((&bytes[..], log.next()), (&b"one\ntwo\n"[..], 3), "cut at {length}");
        }
    }

    #[test]
    fn damage_before_the_last_commit_is_reported_and_nothing_is_cut() {
        let folder = tempfile::tempdir().unwrap();
        let (whole, first_end) = sample(folder.path());
        let path = Kind::Log.path(folder.path(), 1);
        for index in 0..first_end {
            let mut damaged = whole.clone();
            damaged[index] ^= 0x10;
            fs::write(&path, &damaged).unwrap();
            assert!(Log::recover(folder.path(), 1, drop).is_err(), "byte {index}");
            assert_eq!(fs::read(&path).unwrap(), damaged);
        }
    }
}
