//! Where the original's blocks are in a file, and whether they can be shown to be all of it.

use std::ops::Range;

use super::assemble::{Assembly, assemble};
use super::decoding::Decoding;
use super::remains::Remains;
use super::survey::{Found, MAX_FAULTS, Sightings};
use super::{Findings, Loss};
use crate::container::error::Error;
use crate::container::format::header::Extent;

pub(crate) struct Map {
    archives: Vec<Remains>,
    faults: Vec<String>,
    /// Why the blocks may not be the whole original, even if none is known to be lost.
    doubts: Vec<String>,
    /// Whether more archives may have followed the last.
    is_open_ended: bool,
    pub has_parity: bool,
    pub is_envelope: bool,
    pub padding: u64,
}

impl Map {
    /// `groups` are the stretches of the file that its parity has checked.
    pub(super) fn new(mut seen: Sightings, groups: &[Range<u64>]) -> Self {
        let Assembly { archives, foreign } = assemble(&mut seen);
        let indexes = || archives.iter().filter_map(|remains| remains.index.as_ref());
        let mut map = Self {
            has_parity: !seen.parity.is_empty() || indexes().any(|index| index.parity_percent > 0),
            is_envelope: indexes()
                .map(|index| index.is_envelope)
                .reduce(|all, one| all && one)
                .unwrap_or(seen.has_envelope),
            archives,
            faults: std::mem::take(&mut seen.faults),
            doubts: Vec::new(),
            is_open_ended: false,
            padding: 0,
        };
        for found in foreign {
            map.doubt(format!("the block at byte {} belongs to another archive, and is left out", found.offset));
        }
        map.check_archives(&seen, groups);
        if !map.is_envelope && map.archives.iter().any(Remains::is_envelope) {
            map.archives.iter_mut().filter(|remains| remains.is_envelope()).for_each(|it| *it = Remains::default());
            map.doubt(Error::concatenated_envelope().to_string());
        }
        if map.is_envelope && map.archive_count() > 1 {
            map.doubt(Error::concatenated_envelope().to_string());
        }
        map
    }

    /// Checks that each archive's blocks are its own, and that no other archive can have been before, between or after.
    fn check_archives(&mut self, seen: &Sightings, groups: &[Range<u64>]) {
        let (mut seam, mut padding, mut doubts) = (Some(0..1), 0, Vec::new());
        for remains in &self.archives {
            let (position, start) = (remains.position(), remains.agreed_start());
            if remains.has_all_blocks() && !remains.is_vouched_for(seen, groups) {
                doubts.push(format!("nothing shows that the blocks before byte {position} are all of one archive"));
            }
            let padded = seam.as_ref().map(|seam| seam.start + padding);
            // Zeros that ran on into a start frame were a hole, even if the parity has rebuilt that frame.
            let is_sound_start = |&start: &u64| seen.has_start_at(start) && !seen.patched_starts.contains(&start);
            if start.filter(is_sound_start).is_some_and(|start| padded == Some(start)) {
                self.padding += padding;
            } else if remains.total().is_some() && !seam.zip(start).is_some_and(|(seam, it)| seam.contains(&it)) {
                doubts.push(format!(
                    "the archive whose end is near byte {position} does not start where it should, so another may be lost"
                ));
            }
            (seam, padding) = (remains.ends(seen), remains.end.as_ref().map_or(0, |end| end.padding));
        }
        self.is_open_ended =
            self.archives.is_empty() || !seam.is_some_and(|it| it.contains(&(seen.file_length - padding)));
        self.padding += if self.is_open_ended { 0 } else { padding };
        doubts.into_iter().for_each(|doubt| self.doubt(doubt));
    }

    pub(super) fn doubt(&mut self, reason: String) {
        if self.doubts.len() < MAX_FAULTS {
            self.doubts.push(reason);
        }
    }

    pub(super) fn fault(&mut self, fault: String) {
        self.faults.insert(0, fault);
    }

    /// The blocks in the original's order.
    pub fn blocks(&self) -> impl Iterator<Item = &Found> {
        self.archives.iter().flat_map(|remains| remains.blocks.values())
    }

    /// How many archives have any blocks.
    pub fn archive_count(&self) -> usize {
        self.archives.iter().filter(|remains| !remains.blocks.is_empty()).count()
    }

    /// Where each archive's index is, if they all have one.
    pub fn index_offsets(&self) -> Option<Vec<(u64, u64)>> {
        let offsets = |remains: &Remains| Some((remains.start.unwrap_or(0), remains.index.as_ref()?.frame.start));
        self.archives.iter().map(offsets).collect()
    }

    /// The length of the longest original that an index, an end record or a block tells of.
    #[cfg(feature = "encryption")]
    pub fn longest_original(&self) -> u64 {
        let totals = self.archives.iter().filter_map(Remains::total);
        totals.chain(self.blocks().map(|found| found.after)).map(|total| total.bytes).max().unwrap_or(0)
    }

    /// Whether the blocks are shown to be the whole original, provided that they decode.
    pub fn is_whole(&self) -> bool {
        !self.is_open_ended && self.doubts.is_empty() && self.archives.iter().all(Remains::has_all_blocks)
    }

    pub(super) fn findings(&self, decoding: &Decoding) -> Findings {
        let Self { has_parity, is_envelope, padding, .. } = *self;
        let mut findings = Findings { has_parity, is_envelope, padding, ..Findings::default() };
        let (mut base, mut doubts) = (Extent::default(), self.doubts.clone());
        for remains in &self.archives {
            let reached = findings.account_for(remains, base, decoding);
            base = base.then(remains.total().unwrap_or(reached));
            let stored = remains.index.as_ref().and_then(|index| index.hash).filter(|_| remains.has_all_blocks());
            if stored.zip(decoding.hash_of(&remains.blocks)).is_some_and(|(stored, found)| stored != found) {
                doubts.push("the original does not have the BLAKE3 hash that the archive carries".into());
            }
        }
        if self.is_open_ended && self.archives.last().is_none_or(|last| last.total().is_some()) {
            findings.losses.push(Loss { before: base, after: None });
        }
        findings.doubtful = !doubts.is_empty();
        let faults = self.faults.iter().chain(&decoding.faults).take(MAX_FAULTS);
        findings.faults = faults.cloned().chain(doubts).collect();
        if findings.faults.is_empty() && !findings.losses.is_empty() {
            findings
                .faults
                .push(Error::Corrupt("the index does not list the blocks that are there".into()).to_string());
        }
        findings
    }
}

impl Findings {
    /// Adds the intact and the lost blocks of an archive that follows `base`. Returns how far its blocks reach.
    fn account_for(&mut self, remains: &Remains, base: Extent, decoding: &Decoding) -> Extent {
        let mut lose = |mut before: Extent, after: Extent| {
            for end in remains.block_ends(before, after) {
                self.losses.push(Loss { before: base.then(before), after: Some(base.then(end)) });
                before = end;
            }
        };
        let mut reached = Extent::default();
        for found in remains.blocks.values() {
            lose(reached, found.before);
            match decoding.failed.contains(&found.offset) {
                true => lose(found.before, found.after),
                false => self.intact_bytes += found.after.bytes - found.before.bytes,
            }
            reached = found.after;
        }
        match remains.total() {
            Some(total) => lose(reached, total),
            None => self.losses.push(Loss { before: base.then(reached), after: None }),
        }
        reached
    }
}
