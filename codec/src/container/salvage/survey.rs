//! Walks a file's markers, and works out from the frames that survive what the original was.

use std::io::Read;
use std::mem;
use std::ops::Range;

use super::{Findings, Loss, Undecodable};
use crate::container::error::{Error, Result};
use crate::container::format::frame::{Frame, Kind, MAX_PAYLOAD, unsqueeze};
use crate::container::format::header::{Block, EndRecord, Extent, check_version};
use crate::container::format::index::Index;
use crate::container::format::scanner::{STRAY_BYTES, Scanned, Scanner};
use crate::container::unpack::blocks::PlacedBlock;
use crate::container::unpack::sequence::Sequence;
use crate::wire::Corrupt;

/// More faults than this tell nobody anything new. Losses are all listed.
const MAX_FAULTS: usize = 100;
/// No end record that this release writes is longer.
const LONGEST_END_RECORD: u64 = 64;

/// An index may list more blocks than the file has room for, since some may have been cut out. This many bytes' worth.
const MISSING_BYTES: u64 = 4096;

/// A block whose frame is sound.
pub(super) struct Found {
    pub offset: u64,
    before: Extent,
    after: Extent,
}

/// What is left of one of the file's archives.
#[derive(Default)]
struct Remains {
    blocks: Vec<Found>,
    /// The blocks' extents, if the index survives.
    index: Option<Vec<Extent>>,
    has_parity: bool,
    total: Option<Extent>,
    any_frame: bool,
    /// The damaged stretches of the file, each up to the next sound frame.
    damage: Vec<Range<u64>>,
}

/// The outcome of a survey.
#[derive(Default)]
pub(super) struct Map {
    archives: Vec<Remains>,
    faults: Vec<String>,
    has_parity: bool,
    /// Whether frames are damaged, or blocks out of order.
    disturbed: bool,
    end_record_disagrees: bool,
}

/// Yields the blocks whose frames are sound, in the file's order.
pub(super) struct Survey<R> {
    scanner: Scanner<R>,
    /// The decoder's own check, until the first fault. It makes sure that no file passes here and fails there.
    strict: Option<Sequence>,
    current: Remains,
    /// Where the damage since the last sound frame starts.
    damaged_from: Option<u64>,
    foreign: bool,
    /// No block of the current archive comes before this offset.
    archive_start: u64,
    map: Map,
}

impl<R: Read> Survey<R> {
    pub fn new(input: R) -> Self {
        let (scanner, strict) = (Scanner::new(input, 0), Some(Sequence::default()));
        Self {
            scanner,
            strict,
            current: Remains::default(),
            damaged_from: None,
            foreign: false,
            archive_start: 0,
            map: Map::default(),
        }
    }

    pub fn finish(mut self) -> Result<Map> {
        if self.foreign {
            return Err(Error::NotAnArchive);
        }
        if let Some(Err(error)) = self.strict.as_ref().map(Sequence::end) {
            self.fault(error);
        }
        self.end_damage(self.scanner.offset());
        self.close_unended(self.scanner.offset());
        for remains in &mut self.map.archives {
            remains.put_in_order();
        }
        Ok(self.map)
    }

    fn next_block(&mut self) -> Result<Option<PlacedBlock>> {
        loop {
            match self.scanner.scan()? {
                Scanned::End => return Ok(None),
                Scanned::Damage(damage) => {
                    self.foreign = damage.offset == 0 && damage.fault == STRAY_BYTES;
                    self.damaged_from.get_or_insert(damage.offset);
                    self.map.disturbed = true;
                    self.fault(damage.into());
                }
                Scanned::Frame(mut frame) => {
                    self.foreign = false;
                    match self.take(&mut frame) {
                        Ok(None) => {}
                        Err(error @ Error::Corrupt(_)) => self.fault(error),
                        outcome => return outcome,
                    }
                }
            }
        }
    }

    fn take(&mut self, frame: &mut Frame) -> Result<Option<PlacedBlock>> {
        self.end_damage(frame.offset);
        let payload = mem::take(&mut frame.payload);
        if let Some(Err(error)) = self.strict.as_mut().map(|strict| strict.accept(frame)) {
            self.map.end_record_disagrees = frame.kind == Kind::END;
            self.fault(error);
        }
        frame.payload = payload;
        let offset = frame.offset;
        match frame.kind {
            Kind::START => {
                check_version(frame)?;
                self.close_unended(offset);
            }
            Kind::BLOCK => {
                let (before, block) = Block::read(frame)?;
                self.place(Found { offset, before, after: before.then(block.extent) });
                return Ok(Some(PlacedBlock::new(before, block, offset)));
            }
            Kind::INDEX => {
                let length = offset - self.archive_start + MISSING_BYTES;
                let index = unsqueeze(&frame.payload, MAX_PAYLOAD).and_then(|content| Index::read(&content, length));
                let index = index.map_err(|fault| Error::at(offset, fault))?;
                self.current.index = Some(index.blocks.iter().map(|block| block.extent).collect());
                (self.current.total, self.current.has_parity) = (Some(index.total()), index.parity_percent > 0);
                self.archive_start = offset;
            }
            Kind::END => {
                self.close(offset, EndRecord::read(frame).map_err(|fault| Error::at(offset, fault))?);
                return Ok(None);
            }
            Kind::PARITY => self.map.has_parity = true,
            kind => kind.check()?,
        }
        self.current.any_frame = true;
        Ok(None)
    }

    fn place(&mut self, found: Found) {
        let previous = self.current.blocks.last().map(|last| (last.offset, last.after));
        let goes_back = previous.is_some_and(|(_, after)| found.before.blocks < after.blocks);
        let after_damage = self.current.damage.last().map(|damage| damage.start) > previous.map(|(offset, _)| offset);
        if self.current.index.is_some() || (goes_back && after_damage) {
            // One archive's end and the next one's start are gone.
            self.map.archives.push(mem::take(&mut self.current));
        } else if goes_back {
            let loss = Loss { before: found.before, after: Some(found.after) };
            self.fault(Error::Corrupt(format!("a block is repeated or out of order ({loss})")));
            self.map.disturbed = true;
        }
        self.current.any_frame = true;
        self.current.blocks.push(found);
    }

    fn close(&mut self, offset: u64, end: EndRecord) {
        let mut remains = mem::take(&mut self.current);
        // If this archive starts within damage, the blocks before that belong to one whose end is gone.
        let start = offset.saturating_sub(end.start_distance);
        let earlier = remains.blocks.partition_point(|found| found.offset < start);
        if earlier > 0 && remains.damage.iter().any(|damage| damage.contains(&start)) {
            self.map.archives.push(Remains { blocks: remains.blocks.drain(..earlier).collect(), ..Remains::default() });
        }
        if remains.total.replace(end.total).is_some_and(|listed| listed != end.total) {
            self.fault(Error::at(offset, Corrupt("the index and the end record disagree")));
        }
        self.map.archives.push(remains);
    }

    /// Closes what has come since the last end record, if anything has, at `offset`.
    fn close_unended(&mut self, offset: u64) {
        let remains = mem::take(&mut self.current);
        // More damage after the index than the end record explains may have been a whole archive.
        let tail = remains.damage.last().filter(|damage| damage.end == offset).map_or(0, |last| last.end - last.start);
        let hides_more = tail > LONGEST_END_RECORD && remains.index.is_some() && !remains.has_parity;
        if remains.any_frame || !remains.damage.is_empty() {
            self.map.archives.push(remains);
        }
        if hides_more {
            self.map.archives.push(Remains::default());
        }
    }

    fn end_damage(&mut self, offset: u64) {
        self.current.damage.extend(self.damaged_from.take().map(|start| start..offset));
    }

    fn fault(&mut self, error: Error) {
        self.strict = None;
        if self.map.faults.len() < MAX_FAULTS {
            self.map.faults.push(error.to_string());
        }
    }
}

impl<R: Read> Iterator for Survey<R> {
    type Item = Result<PlacedBlock>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_block().transpose()
    }
}

impl Remains {
    /// Sorts the blocks and drops any that overlaps the one before. A total that they exceed is not theirs.
    fn put_in_order(&mut self) {
        self.blocks.sort_by_key(|found| found.before.blocks);
        let mut reached = Extent::default();
        self.blocks.retain(|found| {
            let fits = found.before.blocks >= reached.blocks && found.before.bytes >= reached.bytes;
            if fits {
                reached = found.after;
            }
            fits
        });
        self.total = self.total.filter(|total| total.bytes >= reached.bytes);
    }

    /// The places between `before` and `after` at which the index says that blocks end, and then `after`.
    fn block_ends(&self, before: Extent, after: Extent) -> impl Iterator<Item = Extent> {
        let listed = self.index.iter().flat_map(move |index| index.iter().skip(before.blocks as usize));
        let ends = listed.scan(before, |reached, &extent| {
            *reached = reached.then(extent);
            Some(*reached)
        });
        ends.take_while(move |end| end.bytes < after.bytes).chain((before.bytes < after.bytes).then_some(after))
    }
}

impl Map {
    /// The blocks in the original's order.
    pub fn blocks(&self) -> impl Iterator<Item = &Found> {
        self.archives.iter().flat_map(|remains| &remains.blocks)
    }

    pub fn findings(&self, undecodable: &Undecodable) -> Findings {
        let faults = self.faults.iter().chain(&undecodable.faults).take(MAX_FAULTS).cloned().collect();
        let mut findings = Findings { faults, has_parity: self.has_parity, ..Findings::default() };
        let mut base = Extent::default();
        for remains in &self.archives {
            let mut lose = |mut before: Extent, after: Extent| {
                for end in remains.block_ends(before, after) {
                    findings.losses.push(Loss { before: base.then(before), after: Some(base.then(end)) });
                    before = end;
                }
            };
            let mut reached = Extent::default();
            for found in &remains.blocks {
                lose(reached, found.before);
                match undecodable.offsets.contains(&found.offset) {
                    true => lose(found.before, found.after),
                    false => findings.intact_bytes += found.after.bytes - found.before.bytes,
                }
                reached = found.after;
            }
            match remains.total {
                Some(total) => lose(reached, total),
                None => findings.losses.push(Loss { before: base.then(reached), after: None }),
            }
            base = base.then(remains.total.unwrap_or(reached));
        }
        if self.archives.is_empty() {
            findings.losses.push(Loss { before: base, after: None });
        }
        findings.doubtful = self.end_record_disagrees && !self.disturbed && findings.losses.is_empty();
        findings
    }
}
