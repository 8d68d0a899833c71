//! Which files make up a stream, and how much of the disk they take.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::{fs, io};

use super::arrivals::Span;
use crate::time;

/// Segments by the number of their first record.
pub struct Segments {
    /// Each with its size. The last takes commits, and the others wait to be sealed.
    logs: BTreeMap<u64, u64>,
    sealed: BTreeMap<u64, SealedFile>,
    sealed_bytes: u64,
    /// The bytes of all streams' segments, which follow each change here.
    all_bytes: Arc<AtomicU64>,
}

#[derive(Clone, Copy)]
pub struct SealedFile {
    pub size: u64,
    /// Stands in for the arrivals of a file that does not state them.
    pub modified: u64,
    pub origin: Origin,
    /// Read from the file when it is first needed.
    pub span: Option<Span>,
}

/// What wrote a sealed file, as far as this daemon knows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    ThisDaemon,
    Unknown,
    NewerVersion,
}

impl SealedFile {
    pub fn of(metadata: &fs::Metadata, origin: Origin, span: Option<Span>) -> io::Result<Self> {
        Ok(Self { size: metadata.len(), modified: time::seconds(metadata.modified()?), origin, span })
    }
}

impl Segments {
    pub fn new(all_bytes: Arc<AtomicU64>) -> Self {
        Self { logs: BTreeMap::new(), sealed: BTreeMap::new(), sealed_bytes: 0, all_bytes }
    }

    pub fn logs(&self) -> &BTreeMap<u64, u64> {
        &self.logs
    }

    pub fn sealed(&self) -> &BTreeMap<u64, SealedFile> {
        &self.sealed
    }

    pub fn log_bytes(&self) -> u64 {
        self.logs.values().sum()
    }

    pub fn sealed_bytes(&self) -> u64 {
        self.sealed_bytes
    }

    /// The size of the log that takes commits.
    pub fn open_log_bytes(&self) -> u64 {
        self.logs.last_key_value().map_or(0, |(_, &size)| size)
    }

    pub fn set_log(&mut self, first: u64, size: u64) {
        let before = self.logs.insert(first, size).unwrap_or(0);
        self.account(before, size);
    }

    pub fn remove_log(&mut self, first: u64) {
        let before = self.logs.remove(&first).unwrap_or(0);
        self.account(before, 0);
    }

    pub fn add_sealed(&mut self, first: u64, file: SealedFile) {
        self.remove_sealed(first);
        self.sealed.insert(first, file);
        self.sealed_bytes += file.size;
        self.account(0, file.size);
    }

    pub fn remove_sealed(&mut self, first: u64) {
        let before = self.sealed.remove(&first).map_or(0, |file| file.size);
        self.sealed_bytes -= before;
        self.account(before, 0);
    }

    /// Notes something about a sealed file, if the stream still has it.
    pub fn amend(&mut self, first: u64, change: impl FnOnce(&mut SealedFile)) {
        if let Some(mut file) = self.sealed.get(&first).copied() {
            change(&mut file);
            self.add_sealed(first, file);
        }
    }

    /// The first record of each segment, in order.
    pub fn firsts(&self) -> Vec<u64> {
        let mut firsts = Vec::from_iter(self.sealed.keys().chain(self.logs.keys()).copied());
        firsts.sort_unstable();
        firsts
    }

    /// The last segment that starts at or before `record`.
    pub fn holding(&self, record: u64) -> Option<u64> {
        let log = self.logs.range(..=record).next_back().map(|(&first, _)| first);
        log.max(self.sealed.range(..=record).next_back().map(|(&first, _)| first))
    }

    /// The first segment that starts after `record`.
    pub fn after(&self, record: u64) -> Option<u64> {
        let later = record.checked_add(1)?;
        let log = self.logs.range(later..).next().map(|(&first, _)| first);
        log.into_iter().chain(self.sealed.range(later..).next().map(|(&first, _)| first)).min()
    }

    fn account(&self, before: u64, after: u64) {
        self.all_bytes.fetch_add(after.wrapping_sub(before), Ordering::Relaxed);
    }
}

impl Drop for Segments {
    fn drop(&mut self) {
        self.account(self.log_bytes() + self.sealed_bytes, 0);
    }
}
