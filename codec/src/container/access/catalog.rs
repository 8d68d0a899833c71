//! Finds the indexes of a seekable file, from its end, and fetches blocks by them.

use std::io::{BufRead, Read, Seek};
use std::sync::atomic::{AtomicBool, Ordering};

use crate::container::error::{Error, Result};
use crate::container::format::frame::{Frame, Kind, MAX_PAYLOAD, unsqueeze};
use crate::container::format::header::{EndRecord, Extent, check_version};
use crate::container::format::index::{Index, IndexedBlock};
use crate::container::format::seeking::{Ending, chain_crc, ending_before, frame_at};
use crate::container::hash::{Hash, HashTree};
use crate::container::salvage::map::Map;
use crate::container::salvage::repair::Repaired;
use crate::container::salvage::survey::MISSING_BYTES;
use crate::container::salvage::{Warn, Warning};
use crate::container::unpack::blocks::{BlockDecoder, PlacedBlock, block_at};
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

    /// The catalog of a file that a repair has shown to be whole, though its end records may be gone.
    fn of_repaired(file: &mut Repaired<impl Read + Seek>, map: &Map) -> Result<Option<Self>> {
        let Some(offsets) = map.index_offsets() else { return Ok(None) };
        let mut index_budget = MAX_PAYLOAD;
        let member = |(offset, index_offset)| {
            let index = read_index(file, index_offset, index_offset + MISSING_BYTES, &mut index_budget)?;
            Ok(Member { offset, index, chain: None })
        };
        let members = offsets.into_iter().map(member).collect::<Result<_>>()?;
        Self::new(members, file.length(), map.padding).map(Some)
    }

    fn new(members: Vec<Member>, file_length: u64, padding: u64) -> Result<Self> {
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

    pub fn has_parity(&self) -> bool {
        self.members.iter().any(|member| member.index.parity_percent > 0)
    }

    /// The block at `location`, once it is known to belong there. If need be, the parity repairs it.
    pub fn fetch(&self, file: &mut Repaired<impl Read + Seek>, location: &Location) -> Result<PlacedBlock> {
        self.with_repair(file, |file| {
            let member = &self.members[location.member];
            let whole = file.whole().filter(|blocks| blocks.len() == self.locations.len());
            let PlacedBlock { before, block, offset, .. } = match whole.map(|it| it[location.before.blocks as usize]) {
                Some(found) => file.block(found)?,
                None => {
                    member.check_chain(file)?;
                    block_at(file, member.offset + self.entry(location).offset)?
                }
            };
            let placed = PlacedBlock::new(location.before, block, offset);
            if before == location.before_in_member { self.check(location, placed) } else { Err(unlisted(offset)) }
        })
    }

    /// Runs `read`, and if that meets damage, once more after a repair.
    fn with_repair<R: Read + Seek, T>(
        &self,
        file: &mut Repaired<R>,
        read: impl Fn(&mut Repaired<R>) -> Result<T>,
    ) -> Result<T> {
        match read(file) {
            Err(error) if error.is_damage() && self.has_parity() && file.repair()?.is_some() => {
                read(file).or(Err(error))
            }
            outcome => outcome,
        }
    }

    /// Passes the block on if the index lists it at `location`.
    pub fn check(&self, location: &Location, placed: PlacedBlock) -> Result<PlacedBlock> {
        let manifest = self.members[location.member].index.manifest.as_ref();
        let is_listed = placed.block.extent == self.entry(location).extent
            && manifest.is_none_or(|manifest| manifest.block_crcs[location.number] == placed.block.original_crc);
        if is_listed { Ok(placed) } else { Err(unlisted(placed.offset)) }
    }
}

fn unlisted(offset: u64) -> Error {
    Error::at(offset, Corrupt("a block is not the one that the index lists"))
}

/// The index at `offset`, of an archive that has at most `length` bytes before it.
fn read_index(file: &mut (impl Read + Seek), offset: u64, length: u64, budget: &mut usize) -> Result<Index> {
    let content = unsqueeze(&frame_at(file, offset, Kind::INDEX)?.payload, *budget);
    let index = content.and_then(|content| {
        *budget -= content.len();
        Index::read(&content, length)
    });
    index.map_err(|fault| Error::at(offset, fault))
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
        let index = read_index(file, index_offset, index_offset - offset, index_budget)?;
        if !index.goes_with(&record) || !index.lies_within(index_offset - offset) {
            return Err(Error::at(index_offset, Corrupt("the index and the end record disagree")));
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
        let mut file = Repaired::new(file, None)?;
        let catalog = Catalog::read(&mut file)?;
        Ok(Self { file, catalog })
    }

    /// Like [`open`](Self::open), but this and every later read repair what they need from the parity, and `warn`.
    pub fn open_repairing(file: R, warn: Warn) -> Result<Self> {
        let mut file = Repaired::new(file, Some(warn.clone()))?;
        let catalog = match Catalog::read(&mut file) {
            Err(error) if error.is_damage() => match file.repair()? {
                Some(map) if map.is_whole() => Catalog::of_repaired(&mut file, &map)?.ok_or(error)?,
                // What is sound can still be read, but next to damage, zeros are no padding.
                Some(_) => Catalog::read(&mut file).ok().filter(|catalog| catalog.padding == 0).ok_or(error)?,
                None => return Err(error),
            },
            outcome => outcome?,
        };
        if catalog.padding > 0 {
            warn(Warning::Padding(catalog.padding));
        }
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
        listed
            .map(|(_, offset)| {
                self.catalog.with_repair(&mut self.file, |file| frame_at(file, member.offset + offset, kind))
            })
            .collect()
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
