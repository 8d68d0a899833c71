//! Notices when a file changes while it is read.

use std::fs::Metadata;
use std::io::{self, Read, Seek, SeekFrom};
use std::time::SystemTime;

use anyhow::{Context, Result, ensure};

use super::input::Input;

/// What any write to a file changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
    /// Unlike the time of modification, no program can set it back. A new link or mode changes it too.
    changed: (i64, i64),
}

impl Stamp {
    pub fn of(metadata: &Metadata) -> Self {
        #[cfg(unix)]
        let changed = {
            use std::os::unix::fs::MetadataExt;
            (metadata.ctime(), metadata.ctime_nsec())
        };
        #[cfg(not(unix))]
        let changed = (0, 0);
        Self { length: metadata.len(), modified: metadata.modified().ok(), changed }
    }

    /// Like `==`, for a file that has been linked or unlinked since.
    pub fn has_same_content(self, other: Self) -> bool {
        (self.length, self.modified) == (other.length, other.modified)
    }
}

/// Reads an input, and can tell at its end whether what it gave was ever the file's content.
pub struct Watched<'a, R> {
    input: &'a Input,
    reader: R,
    length: u64,
    crc: crc32fast::Hasher,
}

impl<'a, R: Read> Watched<'a, R> {
    pub fn new(input: &'a Input, reader: R) -> Self {
        Self { input, reader, length: 0, crc: crc32fast::Hasher::new() }
    }

    /// Fails if the file has shrunk, or no longer starts with what was read. A log that has only grown passes.
    pub fn finish(self) -> Result<()> {
        let Input { file, metadata: Some(before), start, .. } = self.input else { return Ok(()) };
        let now = file.metadata()?;
        if Stamp::of(&now) == Stamp::of(before) {
            return Ok(());
        }
        let shrank = now.len() < before.len() || start + self.length < before.len();
        ensure!(!shrank, "it was truncated while it was read");
        let mut file = file;
        file.seek(SeekFrom::Start(*start))?;
        let mut again = Watched::new(self.input, file.take(self.length));
        io::copy(&mut again, &mut io::sink()).context("cannot read it again")?;
        let is_same = again.length == self.length && again.crc.finalize() == self.crc.finalize();
        ensure!(is_same, "it changed while it was read");
        Ok(())
    }
}

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        /// So that the CRC finds the bytes still in the cache.
        const MOST: usize = 256 << 10;
        if self.input.metadata.is_none() {
            return self.reader.read(out);
        }
        let most = out.len().min(MOST);
        let count = self.reader.read(&mut out[..most])?;
        self.crc.update(&out[..count]);
        self.length += count as u64;
        Ok(count)
    }
}
