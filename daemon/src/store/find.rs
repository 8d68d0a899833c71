//! Finds records by their arrival or their place from the end, and the gaps among them. All of this blocks.

use std::io;
use std::ops::Range;

use super::arrivals::{Arrivals, Span};
use super::layout::Kind;
use super::log::LogReader;
use super::sealed;
use super::stream::Stream;
use crate::lock;
use crate::protocol::message::{Selection, StreamSummary};
use crate::protocol::refusal::Refusal;

impl Stream {
    /// The numbers of the records that `selection` asks for. The range may reach into a gap.
    pub fn select(&self, selection: &Selection) -> Result<Range<u64>, Refusal> {
        let end = self.end();
        let until = selection.until.map_or(Ok(end), |time| self.first_since(time, end))?;
        let from = selection.since.map_or(Ok(1), |time| self.first_since(time, end))?;
        Ok(from.max(selection.last.map_or(1, |count| until.saturating_sub(count))).min(until)..until)
    }

    /// The runs of records within `wanted` that are known to be gone.
    pub fn gaps(&self, wanted: Range<u64>) -> Vec<Range<u64>> {
        self.forget_missing();
        let firsts = lock(&self.segments).firsts();
        let before_all = firsts.first().map(|&first| 1..first);
        let pairs = firsts.windows(2).filter(|pair| pair[0] < wanted.end && pair[1] > wanted.start);
        let between = pairs.filter_map(|pair| Some(pair[0].saturating_add(self.span(pair[0])?.records)..pair[1]));
        let within = |gap: Range<u64>| gap.start.max(wanted.start)..gap.end.min(wanted.end);
        before_all.into_iter().chain(between).map(within).filter(|gap| !gap.is_empty()).collect()
    }

    pub fn summary(&self) -> StreamSummary {
        self.forget_missing();
        let (end, segments) = (self.end(), lock(&self.segments));
        let (firsts, sealed_bytes, log_bytes) = (segments.firsts(), segments.sealed_bytes(), segments.log_bytes());
        drop(segments);
        let first = firsts.first().copied().unwrap_or(end);
        let last_with_records = firsts.iter().copied().rfind(|&first| first < end);
        let oldest = self.span(first).map(|span| span.oldest).or_else(|| {
            let mut log = LogReader::open(&self.folder, first).ok()?;
            let mut commits = std::iter::from_fn(|| log.next().ok()?);
            commits.find(|commit| !commit.records.is_empty()).map(|commit| commit.time)
        });
        let newest = (*lock(&self.last_arrival)).or_else(|| Some(self.span(last_with_records?)?.newest));
        let health = self.health();
        StreamSummary {
            name: self.name.to_string(),
            records: first.min(end)..end,
            sealed_bytes,
            log_bytes,
            arrivals: oldest.zip(newest),
            trouble: [health.damage, health.failures].concat().join("; "),
        }
    }

    /// The span of a sealed file, unless it cannot be read.
    pub(super) fn span(&self, first: u64) -> Option<Span> {
        let file = *lock(&self.segments).sealed().get(&first)?;
        file.span.or_else(|| {
            let span = sealed::arrivals(&self.folder, first).ok()?.span();
            lock(&self.segments).amend(first, |file| file.span = span);
            span
        })
    }

    /// Files that were moved away take no room, so they must not cost others their place.
    pub(super) fn forget_missing(&self) {
        let mut missing = Vec::from_iter(lock(&self.segments).sealed().keys().copied());
        missing.retain(|&first| matches!(Kind::Sealed.path(&self.folder, first).try_exists(), Ok(false)));
        let mut segments = lock(&self.segments);
        missing.into_iter().for_each(|first| segments.remove_sealed(first));
    }

    /// The number after the last record that is known to have arrived before `time`, by a binary search of segments.
    fn first_since(&self, time: u64, end: u64) -> Result<u64, Refusal> {
        let mut firsts = lock(&self.segments).firsts();
        firsts.retain(|&first| first < end);
        let (mut found, mut left) = (1, &firsts[..]);
        while let Some(&first) = left.get(left.len() / 2) {
            let arrivals = self.arrivals(first, end).map_err(|error| self.unreadable(first, &error))?;
            let (earlier, all) = (arrivals.before(time), arrivals.span().map_or(0, |span| span.records));
            if all == 0 {
                // The file has been removed meanwhile.
                let rest = left.iter().copied().filter(|&other| other != first).collect();
                firsts = rest;
                left = &firsts;
            } else if earlier == 0 {
                left = &left[..left.len() / 2];
            } else {
                found = first.saturating_add(earlier);
                left = if earlier < all { &[] } else { &left[left.len() / 2 + 1..] };
            }
        }
        Ok(found.min(end))
    }

    /// The arrivals of a segment's records before `end`. A segment that is gone has none.
    fn arrivals(&self, first: u64, end: u64) -> io::Result<Arrivals> {
        let is_gone = |error: &io::Error| error.kind() == io::ErrorKind::NotFound;
        let mut log = match LogReader::open(&self.folder, first) {
            Err(error) if is_gone(&error) => {
                let sealed = sealed::arrivals(&self.folder, first);
                return sealed.or_else(|error| if is_gone(&error) { Ok(Arrivals::default()) } else { Err(error) });
            }
            log => log?,
        };
        let (mut arrivals, mut next) = (Arrivals::default(), first);
        while next < end
            && let Some(commit) = log.next()?
        {
            arrivals.add(commit.time, commit.records.len() as u64);
            next += commit.records.len() as u64;
        }
        Ok(arrivals)
    }
}
