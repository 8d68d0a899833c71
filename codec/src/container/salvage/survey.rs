//! Walks a file's markers, and notes every frame that survives.

use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::mem;
use std::ops::Range;

use crate::container::error::{Error, Result};
use crate::container::format::frame::{Frame, Kind, MAX_PAYLOAD, unsqueeze};
use crate::container::format::header::{Block, EndRecord, Extent, check_version};
use crate::container::format::index::Index;
use crate::container::format::parity::{Parity, Shape};
use crate::container::format::scanner::{STRAY_BYTES, Scanned, Scanner};
use crate::container::hash::Hash;
use crate::container::unpack::blocks::PlacedBlock;
use crate::container::unpack::sequence::Sequence;

/// More faults than this tell nobody anything new. Losses are all listed.
pub(super) const MAX_FAULTS: usize = 100;

/// An index may list more blocks than the file has room for, since some may have been cut out. This many bytes' worth.
pub(crate) const MISSING_BYTES: u64 = 4096;

/// A block whose frame is sound.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub offset: u64,
    /// Within its archive.
    pub before: Extent,
    pub after: Extent,
    pub original_crc: u32,
    /// Whether it is there only in the file as it is, and bytes that the parity rebuilt lie over it.
    pub is_covered: bool,
}

/// What a sound index says of its blocks.
pub(super) struct Outline {
    pub frame: Range<u64>,
    pub header_crc: u32,
    /// Their offsets count from the start frame. Their CRCs mean nothing without a manifest.
    pub blocks: Vec<Found>,
    pub total: Extent,
    /// From the manifest, as is the hash.
    pub content_crc: Option<u32>,
    pub hash: Option<Hash>,
    pub parity_percent: u8,
    pub is_envelope: bool,
}

/// A sound end record.
#[derive(Clone)]
pub(super) struct Closing {
    pub frame: Range<u64>,
    pub record: EndRecord,
    /// How many zeros follow it.
    pub padding: u64,
}

/// All that a survey saw, in the file's order.
#[derive(Default)]
pub(super) struct Sightings {
    pub starts: Vec<u64>,
    /// Those of the start frames that are in bytes which the parity rebuilt.
    pub patched_starts: HashSet<u64>,
    pub blocks: Vec<Found>,
    pub indexes: Vec<Outline>,
    pub ends: Vec<Closing>,
    /// By a group's end: its shape, and the number and distance of the frame after its last sound parity frame.
    pub parity: HashMap<u64, (Shape, usize, u64)>,
    /// The offset and Header CRC of every other frame than a start or an end whose header is sound.
    pub headers: Vec<(u64, u32)>,
    /// The damaged stretches, each up to the next sound frame.
    pub damage: Vec<Range<u64>>,
    pub has_envelope: bool,
    pub file_length: u64,
    pub faults: Vec<String>,
}

impl Sightings {
    pub fn has_start_at(&self, offset: u64) -> bool {
        self.starts.binary_search(&offset).is_ok()
    }

    pub fn has_start_in(&self, range: Range<u64>) -> bool {
        !within(&self.starts, range, |&start| start).is_empty()
    }

    /// Whether a start frame is at `offset`, or was there for all that the file shows.
    pub fn may_start_at(&self, offset: u64) -> bool {
        let damage = self.damage.get(self.damage.partition_point(|damage| damage.end <= offset));
        self.has_start_at(offset)
            || offset == 0
            || damage.is_some_and(|damage| damage.contains(&offset))
            || self.ends.binary_search_by_key(&offset, |end| end.frame.end).is_ok()
    }
}

/// The places of those `items` whose offsets, which rise, are in `range`.
pub(super) fn within<T>(items: &[T], range: Range<u64>, offset: impl Fn(&T) -> u64) -> Range<usize> {
    let start = items.partition_point(|item| offset(item) < range.start);
    start..start.max(items.partition_point(|item| offset(item) < range.end))
}

/// Yields the blocks whose frames are sound, in the file's order.
pub(super) struct Survey<R> {
    scanner: Scanner<R>,
    /// The decoder's own check, until the first fault. It makes sure that no file passes here and fails there.
    strict: Option<Sequence>,
    /// Where the damage since the last sound frame starts.
    damaged_from: Option<u64>,
    is_foreign: bool,
    /// How many blocks the indexes have listed, all together.
    listed_blocks: u64,
    seen: Sightings,
}

impl<R: Read> Survey<R> {
    pub fn new(input: R) -> Self {
        let (scanner, strict) = (Scanner::new(input, 0), Some(Sequence::allowing_envelope()));
        Self { scanner, strict, damaged_from: None, is_foreign: false, listed_blocks: 0, seen: Sightings::default() }
    }

    pub fn finish(mut self) -> Result<Sightings> {
        self.try_for_each(|placed| placed.map(drop))?;
        if self.is_foreign {
            return Err(Error::NotAnArchive);
        }
        if let Some(Err(error)) = self.strict.as_ref().map(Sequence::end) {
            self.fault(error);
        }
        self.seen.file_length = self.scanner.offset();
        self.end_damage(self.seen.file_length);
        Ok(self.seen)
    }

    fn next_block(&mut self) -> Result<Option<PlacedBlock>> {
        loop {
            match self.scanner.scan()? {
                Scanned::End => return Ok(None),
                Scanned::Damage(damage) => {
                    self.is_foreign = damage.offset == 0 && damage.fault == STRAY_BYTES;
                    self.damaged_from.get_or_insert(damage.offset);
                    self.seen.headers.extend(damage.header_crc.map(|crc| (damage.offset, crc)));
                    self.fault(damage.into());
                }
                Scanned::Frame(frame) => {
                    self.is_foreign = false;
                    match self.take(frame) {
                        Ok(None) => {}
                        Err(error @ Error::Corrupt(_)) => self.fault(error),
                        outcome => return outcome,
                    }
                }
            }
        }
    }

    fn take(&mut self, mut frame: Frame) -> Result<Option<PlacedBlock>> {
        self.end_damage(frame.offset);
        let payload = mem::take(&mut frame.payload);
        if let Some(Err(error)) = self.strict.as_mut().map(|strict| strict.accept(&mut frame)) {
            self.fault(error);
        }
        frame.payload = payload;
        let offset = frame.offset;
        if frame.kind != Kind::START && frame.kind != Kind::END {
            self.seen.headers.push((offset, frame.header_crc));
        }
        match frame.kind {
            Kind::START => {
                check_version(&frame)?;
                self.seen.starts.push(offset);
            }
            Kind::BLOCK => {
                let (before, block) = Block::read(&mut frame)?;
                let (after, original_crc) = (before.then(block.extent), block.original_crc);
                self.seen.blocks.push(Found { offset, before, after, original_crc, is_covered: false });
                return Ok(Some(PlacedBlock::new(before, block, offset)));
            }
            Kind::INDEX => self.take_index(&frame)?,
            Kind::END => {
                let record = EndRecord::read(&frame).map_err(|fault| Error::at(offset, fault))?;
                let frame = offset..self.scanner.offset();
                self.seen.ends.push(Closing { frame, record, padding: self.scanner.skip_zeros()? });
            }
            Kind::PARITY => {
                if let Ok(Parity { shape, group_end: Some(end), number, .. }) = Parity::read(frame) {
                    self.seen.parity.insert(end, (shape, number + 1, self.scanner.offset() - end));
                }
            }
            Kind::ENVELOPE => self.seen.has_envelope = true,
            kind => kind.check()?,
        }
        Ok(None)
    }

    fn take_index(&mut self, frame: &Frame) -> Result<()> {
        // Each block that earlier indexes listed uses up a byte of the file, which bounds the memory of them all.
        let length = (frame.offset + MISSING_BYTES).saturating_sub(self.listed_blocks);
        let index = unsqueeze(&frame.payload, MAX_PAYLOAD).and_then(|content| Index::read(&content, length));
        let index = index.map_err(|fault| Error::at(frame.offset, fault))?;
        let (mut total, manifest) = (Extent::default(), index.manifest.as_ref());
        let mut blocks = Vec::new();
        for (number, block) in index.blocks.iter().enumerate() {
            let (after, original_crc) = (total.then(block.extent), manifest.map_or(0, |it| it.block_crcs[number]));
            blocks.push(Found {
                offset: block.offset,
                before: mem::replace(&mut total, after),
                after,
                original_crc,
                is_covered: false,
            });
        }
        self.listed_blocks += total.blocks;
        self.seen.indexes.push(Outline {
            frame: frame.offset..self.scanner.offset(),
            header_crc: frame.header_crc,
            blocks,
            total,
            content_crc: manifest.map(|manifest| manifest.content_crc()),
            hash: manifest.map(|manifest| manifest.hash),
            parity_percent: index.parity_percent,
            is_envelope: index.is_envelope(),
        });
        Ok(())
    }

    fn end_damage(&mut self, offset: u64) {
        self.seen.damage.extend(self.damaged_from.take().map(|start| start..offset));
    }

    fn fault(&mut self, error: Error) {
        self.strict = None;
        if self.seen.faults.len() < MAX_FAULTS {
            self.seen.faults.push(error.to_string());
        }
    }
}

impl<R: Read> Iterator for Survey<R> {
    type Item = Result<PlacedBlock>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_block().transpose()
    }
}
