//! Finds the indexes of a seekable file, from its end, and fetches blocks by them.

use std::io::{BufRead, Read, Seek, SeekFrom};

use crate::container::error::{Error, Result};
use crate::container::format::frame::{ESCAPE, Frame, Kind, MARKER, MAX_PAYLOAD, unsqueeze};
use crate::container::format::header::{Block, EndRecord, Extent, check_version};
use crate::container::format::index::{Index, IndexedBlock};
use crate::container::format::scanner::{STRAY_BYTES, Scanned, Scanner};
use crate::container::unpack::blocks::PlacedBlock;
use crate::container::unpack::decoder::BlockReader;
use crate::wire::{Corrupt, Reader};

/// An end record has no payload and at most 255 bytes of fields, so it starts within this many bytes of the end.
const END_RECORD_REACH: u64 = 512;

/// One of the archives that a file concatenates.
pub(crate) struct Member {
    pub offset: u64,
    pub index: Index,
}

/// Where a block is.
#[derive(Clone, Copy)]
pub(crate) struct Location {
    pub member: usize,
    pub number: usize,
    /// All that comes before the block in the file's original.
    pub before: Extent,
    pub after: Extent,
    before_in_member: Extent,
}

/// What a file's indexes say.
pub(crate) struct Catalog {
    pub members: Vec<Member>,
    pub locations: Vec<Location>,
    pub total: Extent,
    pub file_length: u64,
}

impl Catalog {
    fn read(file: &mut (impl Read + Seek)) -> Result<Self> {
        let file_length = file.seek(SeekFrom::End(0))?;
        check_version(&frame_at(file, 0, Kind::START)?)?;
        let (mut members, mut end, mut index_budget) = (Vec::new(), file_length, MAX_PAYLOAD);
        while end > 0 {
            let member = member_ending_at(file, end, &mut index_budget)?;
            end = member.offset;
            members.push(member);
        }
        members.reverse();

        let (mut locations, mut total) = (Vec::new(), Extent::default());
        for (member, Member { index, .. }) in members.iter().enumerate() {
            let mut before_in_member = Extent::default();
            for (number, block) in index.blocks.iter().enumerate() {
                let after = total.then(block.extent);
                locations.push(Location { member, number, before: total, after, before_in_member });
                (total, before_in_member) = (after, before_in_member.then(block.extent));
            }
        }
        Ok(Self { members, locations, total, file_length })
    }

    pub fn entry(&self, location: &Location) -> &IndexedBlock {
        &self.members[location.member].index.blocks[location.number]
    }

    /// The place in `locations` of the block that holds this byte of the original, or their number if none does.
    pub fn block_of_byte(&self, byte: u64) -> usize {
        self.locations.partition_point(|location| location.after.bytes <= byte)
    }

    pub fn fetch(&self, file: &mut (impl Read + Seek), location: &Location) -> Result<PlacedBlock> {
        let entry = self.entry(location);
        let offset = self.members[location.member].offset + entry.offset;
        let (before, block) = Block::read(&mut frame_at(file, offset, Kind::BLOCK)?)?;
        if before != location.before_in_member || block.extent != entry.extent {
            return Err(Error::at(offset, Corrupt("a block is not the one that the index lists")));
        }
        Ok(PlacedBlock { before: location.before, block, offset })
    }
}

pub(crate) fn frame_at(file: &mut (impl Read + Seek), offset: u64, kind: Kind) -> Result<Frame> {
    file.seek(SeekFrom::Start(offset))?;
    match Scanner::new(file, offset).scan()? {
        Scanned::Frame(frame) if frame.kind == kind => Ok(frame),
        Scanned::Frame(frame) => {
            frame.kind.check().and(Err(Error::at(offset, Corrupt("a frame is not of the kind that is due"))))
        }
        Scanned::Damage(damage) if offset == 0 && damage.fault == STRAY_BYTES => Err(Error::NotAnArchive),
        Scanned::Damage(damage) => Err(damage.into()),
        Scanned::End => Err(Error::Truncated),
    }
}

fn member_ending_at(file: &mut (impl Read + Seek), end: u64, index_budget: &mut usize) -> Result<Member> {
    let tail_offset = end.saturating_sub(END_RECORD_REACH);
    let mut tail = vec![0; (end - tail_offset) as usize];
    file.seek(SeekFrom::Start(tail_offset))?;
    file.read_exact(&mut tail)?;
    let marker = memchr::memmem::rfind_iter(&tail, &MARKER).find(|at| tail.get(at + MARKER.len()) != Some(&ESCAPE));
    let marker = marker.ok_or(Error::Truncated)?;
    let mut scanner = Scanner::new(&tail[marker..], tail_offset + marker as u64);
    let frame = match scanner.scan()? {
        Scanned::Frame(frame) if frame.kind == Kind::END => frame,
        Scanned::Damage(damage) => return Err(damage.into()),
        _ => return Err(Error::Truncated),
    };
    if scanner.offset() != end {
        return Err(Error::at(scanner.offset(), STRAY_BYTES));
    }

    let record = EndRecord::read(&frame).map_err(|fault| Error::at(frame.offset, fault))?;
    if record.start_distance > frame.offset || record.index_distance >= record.start_distance {
        return Err(Error::at(frame.offset, Corrupt("the archive is shorter than its end record says")));
    }
    let (offset, index_offset) = (frame.offset - record.start_distance, frame.offset - record.index_distance);
    check_version(&frame_at(file, offset, Kind::START)?)?;
    let payload = frame_at(file, index_offset, Kind::INDEX)?.payload;
    let corrupt = |fault| Error::at(index_offset, fault);
    let content = unsqueeze(&payload, *index_budget).map_err(corrupt)?;
    *index_budget -= content.len();
    let index = Index::read(&content, index_offset - offset).map_err(corrupt)?;
    if index.total() != record.total || !index.lies_within(index_offset - offset) {
        return Err(corrupt(Corrupt("the index and the end record disagree")));
    }
    Ok(Member { offset, index })
}

/// A seekable file of one archive or several, read by its indexes.
pub struct Archive<R> {
    pub(crate) file: R,
    pub(crate) catalog: Catalog,
}

impl<R: Read + Seek> Archive<R> {
    /// Reads the indexes, and none of the blocks.
    pub fn open(mut file: R) -> Result<Self> {
        let catalog = Catalog::read(&mut file)?;
        Ok(Self { file, catalog })
    }

    /// The size of the original.
    pub fn total(&self) -> Extent {
        self.catalog.total
    }

    /// The payloads that `attach` stored under `tag`, in the file's order.
    pub fn attachments(&mut self, tag: u32) -> Result<Vec<Vec<u8>>> {
        let mut payloads = Vec::new();
        for member in &self.catalog.members {
            for (_, offset) in member.index.extras.iter().filter(|extra| extra.0 == Kind::ATTACHMENT) {
                let frame = frame_at(&mut self.file, member.offset + offset, Kind::ATTACHMENT)?;
                payloads.extend((Reader::new(&frame.fields).varint() == Ok(tag.into())).then_some(frame.payload));
            }
        }
        Ok(payloads)
    }

    /// Reads the original from byte `start` on, decoding no block before it. `threads` is as for `Decoder`.
    pub fn into_reader(self, start: u64, threads: usize) -> impl BufRead {
        let Self { mut file, catalog } = self;
        let wanted = catalog.block_of_byte(start)..catalog.locations.len();
        BlockReader::new(wanted.map(move |at| catalog.fetch(&mut file, &catalog.locations[at])), start, threads)
    }
}
