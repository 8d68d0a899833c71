//! Which files make up a stream.

use std::collections::{BTreeMap, BTreeSet};
use std::time::SystemTime;
use std::{fs, io};

/// Segments by the number of their first record.
#[derive(Default)]
pub struct Segments {
    /// The last takes commits, and the others wait to be sealed.
    pub logs: BTreeSet<u64>,
    pub sealed: BTreeMap<u64, SealedFile>,
}

#[derive(Clone, Copy)]
pub struct SealedFile {
    pub size: u64,
    pub time: SystemTime,
    pub origin: Origin,
}

/// What wrote a sealed file, as far as this daemon knows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    ThisDaemon,
    Unknown,
    NewerVersion,
}

impl SealedFile {
    pub fn of(metadata: &fs::Metadata, origin: Origin) -> io::Result<Self> {
        Ok(Self { size: metadata.len(), time: metadata.modified()?, origin })
    }
}

impl Segments {
    /// The last segment that starts at or before `record`.
    pub fn holding(&self, record: u64) -> Option<u64> {
        self.logs
            .range(..=record)
            .next_back()
            .max(self.sealed.range(..=record).next_back().map(|(first, _)| first))
            .copied()
    }

    /// The first segment that starts after `record`.
    pub fn after(&self, record: u64) -> Option<u64> {
        let later = record.checked_add(1)?..;
        self.logs
            .range(later.clone())
            .take(1)
            .chain(self.sealed.range(later).take(1).map(|(first, _)| first))
            .min()
            .copied()
    }
}
