//! Finds the indexes of a seekable file, from its end, and fetches blocks by them.

use std::io::{BufRead, Read, Seek};
use std::sync::atomic::{AtomicBool, Ordering};

use crate::container::error::{Error, Result};
use crate::container::format::frame::{Frame, Kind, MAX_PAYLOAD, unsqueeze};
use crate::container::format::header::{Block, EndRecord, Extent, check_version};
use crate::container::format::index::{Index, IndexedBlock};
use crate::container::format::seeking::{Ending, chain_crc, ending_before, frame_at};
use crate::container::hash::{Hash, HashTree};
use crate::container::salvage::repair::Repaired;
use crate::container::unpack::blocks::{BlockDecoder, PlacedBlock};
use crate::container::unpack::decoder::BlockReader;
use crate::wire::{Corrupt, Reader};

/// One of the archives that a file concatenates.
pub(crate) struct Member {
    pub offset: u64,
    pub index: Index,
    /// Without a manifest, only the end record's chain of all frames says which blocks are this archive's.
    chain: Option<Chain>,
}

struct Chain {
    end_offset: u64,
    crc: u32,
    is_checked: AtomicBool,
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
    /// How many zeros follow its archives.
    pub padding: u64,
}

impl Catalog {
    pub fn read(file: &mut (impl Read + Seek)) -> Result<Self> {
        let file_length = file.seek(std::io::SeekFrom::End(0))?;
        check_version(&frame_at(file, 0, Kind::START)?)?;
        let (mut members, mut end, mut padding, mut index_budget) = (Vec::new(), file_length, 0, MAX_PAYLOAD);
        while end > 0 {
            let ending = ending_before(file, end)?;
            let member = Member::read(file, &ending, &mut index_budget)?;
            (end, padding) = (member.offset, padding + ending.padding);
            members.push(member);
        }
        members.reverse();
        Self::new(members, file_length, padding)
    }

    pub fn new(members: Vec<Member>, file_length: u64, padding: u64) -> Result<Self> {
        if members.len() > 1 && members.iter().any(|member| member.index.is_envelope()) {
            return Err(Error::concatenated_envelope());
        }
        let (mut locations, mut total) = (Vec::new(), Extent::default());
        for (member, Member { index, .. }) in members.iter().enumerate() {
            let mut before_in_member = Extent::default();
            for (number, block) in index.blocks.iter().enumerate() {
                let after = total.then(block.extent);
                locations.push(Location { member, number, before: total, after, before_in_member });
                (total, before_in_member) = (after, before_in_member.then(block.extent));
            }
        }
        Ok(Self { members, locations, total, file_length, padding })
    }

    pub fn entry(&self, location: &Location) -> &IndexedBlock {
        &self.members[location.member].index.blocks[location.number]
    }

    /// The place in `locations` of the block that holds this byte of the original, or their number if none does.
    pub fn block_of_byte(&self, byte: u64) -> usize {
        self.locations.partition_point(|location| location.after.bytes <= byte)
    }

    /// The hash of the file's original. The hashes of several archives do not add up to one.
    pub fn hash(&self) -> Option<Hash> {
        let mut filled = self.members.iter().filter(|member| !member.index.blocks.is_empty());
        let only = filled.next().or(self.members.first()).filter(|_| filled.next().is_none())?;
        Some(only.index.manifest.as_ref()?.hash)
    }

    /// The block at `location`, once it is known to belong there.
    pub fn fetch(&self, file: &mut Repaired<impl Read + Seek>, location: &Location) -> Result<PlacedBlock> {
        let member = &self.members[location.member];
        let offset = member.offset + self.entry(location).offset;
        member.check_chain(file)?;
        let (before, block) = Block::read(&mut frame_at(file, offset, Kind::BLOCK)?)?;
        self.check(location, before, &block).map_err(|fault| Error::at(offset, fault))?;
        Ok(PlacedBlock::new(location.before, block, offset))
    }

    /// Whether the index lists this block at `location`. `before` is the block's own field.
    pub fn check(&self, location: &Location, before: Extent, block: &Block) -> std::result::Result<(), Corrupt> {
        let manifest = self.members[location.member].index.manifest.as_ref();
        let is_listed = before == location.before_in_member
            && block.extent == self.entry(location).extent
            && manifest.is_none_or(|manifest| manifest.block_crcs[location.number] == block.original_crc);
        if is_listed { Ok(()) } else { Err(Corrupt("a block is not the one that the index lists")) }
    }
}

impl Member {
    fn read(file: &mut (impl Read + Seek), ending: &Ending, index_budget: &mut usize) -> Result<Self> {
        let &Ending { offset: end_offset, record, .. } = ending;
        let EndRecord { start_distance, index_distance, .. } = record;
        if start_distance > end_offset || index_distance >= start_distance {
            return Err(Error::at(end_offset, Corrupt("the archive is shorter than its end record says")));
        }
        let (offset, index_offset) = (end_offset - start_distance, end_offset - index_distance);
        check_version(&frame_at(file, offset, Kind::START)?)?;
        let payload = frame_at(file, index_offset, Kind::INDEX)?.payload;
        let corrupt = |fault| Error::at(index_offset, fault);
        let content = unsqueeze(&payload, *index_budget).map_err(corrupt)?;
        *index_budget -= content.len();
        let index = Index::read(&content, index_offset - offset).map_err(corrupt)?;
        if !index.goes_with(&record) || !index.lies_within(index_offset - offset) {
            return Err(corrupt(Corrupt("the index and the end record disagree")));
        }
        let chain = Chain { end_offset, crc: record.chain_crc, is_checked: AtomicBool::new(false) };
        Ok(Self { offset, chain: record.content_crc.is_none().then_some(chain), index })
    }

    /// Reads the header of every frame, the first time that it is called, unless the manifest makes that needless.
    pub fn check_chain(&self, file: &mut (impl Read + Seek)) -> Result<()> {
        let Some(chain) = self.chain.as_ref().filter(|chain| !chain.is_checked.load(Ordering::Relaxed)) else {
            return Ok(());
        };
        if chain_crc(file, self.offset..chain.end_offset)? != chain.crc {
            return Err(Error::at(chain.end_offset, Corrupt("frames were added, dropped or replaced")));
        }
        chain.is_checked.store(true, Ordering::Relaxed);
        Ok(())
    }
}

/// A seekable file of one archive or several, read by its indexes.
pub struct Archive<R> {
    pub(crate) file: Repaired<R>,
    pub(crate) catalog: Catalog,
}

impl<R: Read + Seek> Archive<R> {
    /// Reads the indexes, and none of the blocks.
    pub fn open(file: R) -> Result<Self> {
        let mut file = Repaired::new(file)?;
        let catalog = Catalog::read(&mut file)?;
        Ok(Self { file, catalog })
    }

    /// The size of the original.
    pub fn total(&self) -> Extent {
        self.catalog.total
    }

    /// How many zeros were skipped after its archives.
    pub fn padding(&self) -> u64 {
        self.catalog.padding
    }

    /// The payloads that `attach` stored under `tag`, in the file's order.
    pub fn attachments(&mut self, tag: u32) -> Result<Vec<Vec<u8>>> {
        let mut payloads = Vec::new();
        for member in 0..self.catalog.members.len() {
            let frames = self.extras(member, Kind::ATTACHMENT)?.into_iter();
            let tagged = frames.filter(|frame| Reader::new(&frame.fields).varint() == Ok(tag.into()));
            payloads.extend(tagged.map(|frame| frame.payload));
        }
        Ok(payloads)
    }

    /// The frames of this kind that a member's index lists.
    pub(crate) fn extras(&mut self, member: usize, kind: Kind) -> Result<Vec<Frame>> {
        let member = &self.catalog.members[member];
        let listed = member.index.extras.iter().filter(|extra| extra.0 == kind);
        listed.map(|(_, offset)| frame_at(&mut self.file, member.offset + offset, kind)).collect()
    }

    /// The hash of all that comes before the block at `place`. It decodes only what the checkpoint does not cover.
    pub(crate) fn hash_before(&mut self, place: usize, threads: usize) -> Result<HashTree> {
        let Self { file, catalog } = self;
        let end = catalog.locations.get(place).map_or(catalog.total, |location| location.before).bytes;
        let manifest = catalog.members[0].index.manifest.as_ref();
        let mut tree = manifest.map(|manifest| manifest.checkpoint.tree_before(end)).unwrap_or_default();
        let wanted = &catalog.locations[catalog.block_of_byte(tree.length())..place];
        let fetch = |location: &Location| Ok(catalog.fetch(file, location)?.hashed_at(location.before.bytes));
        let mut blocks = BlockDecoder::new(wanted.iter().map(fetch), threads);
        while let Some(placed) = blocks.advance()? {
            let known = (tree.length() - placed.before.bytes) as usize;
            match blocks.take_hash() {
                Some(run) if known == 0 => tree.add(run),
                _ => tree.update(&blocks.current()[known..]),
            }
        }
        Ok(tree)
    }

    /// Reads the original from byte `start` on, decoding no block before it. `threads` is as for `Decoder`.
    pub fn into_reader(self, start: u64, threads: usize) -> impl BufRead {
        let Self { mut file, catalog } = self;
        let wanted = catalog.block_of_byte(start)..catalog.locations.len();
        BlockReader::new(wanted.map(move |at| catalog.fetch(&mut file, &catalog.locations[at])), start, threads)
    }
}
