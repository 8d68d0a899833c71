//! Decodes and checks blocks, on the caller's thread or on many.

use std::io::{Read, Seek};
use std::mem;

use crate::block;
use crate::container::error::{Error, Result};
use crate::container::format::frame::Kind;
use crate::container::format::header::{Block, Extent};
use crate::container::format::seeking::frame_at;
use crate::container::hash::HashedRun;
use crate::container::pool::{OrderedPool, thread_count};
use crate::numbered::Unreadable;
use crate::wire::{Corrupt, Decoded, ensure};

/// Replaces the content of `out` with the block's original bytes.
pub(crate) fn decode_block(block: &Block, out: &mut Vec<u8>) -> std::result::Result<(), Unreadable> {
    match block.transcoded_length {
        None => block::decode(&block.payload, block.extent.bytes as usize, out)?,
        Some(length) => {
            let mut text = Vec::new();
            block::decode(&block.payload, length, &mut text)?;
            block.encoding.restore(&text, out)?;
        }
    }
    let intact = out.len() as u64 == block.extent.bytes && crc32fast::hash(out) == block.original_crc;
    Ok(ensure(intact, "the decoded bytes fail their checksum")?)
}

/// The block whose frame is at `offset`, placed within its own archive.
pub(crate) fn block_at(file: &mut (impl Read + Seek), offset: u64) -> Result<PlacedBlock> {
    let (before, block) = Block::read(&mut frame_at(file, offset, Kind::BLOCK)?)?;
    Ok(PlacedBlock::new(before, block, offset))
}

/// A block, and all of the original that comes before it, across concatenated archives.
pub(crate) struct PlacedBlock {
    pub before: Extent,
    pub block: Block,
    /// Where its frame is in the file.
    pub offset: u64,
    hash_offset: Option<u64>,
}

impl PlacedBlock {
    pub fn new(before: Extent, block: Block, offset: u64) -> Self {
        Self { before, block, offset, hash_offset: None }
    }

    /// Has a [`BlockDecoder`] hash the block too, as the bytes from `offset` on of some original.
    pub fn hashed_at(self, offset: u64) -> Self {
        Self { hash_offset: Some(offset), ..self }
    }

    /// A generous bound on what a thread takes to decode such blocks, with its share of those that wait.
    fn memory_needed(&self) -> usize {
        16 * self.block.extent.bytes as usize + (48 << 20)
    }

    /// The block's original bytes.
    pub fn decode(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        decode_block(&self.block, &mut bytes).map_err(|fault| Error::unreadable(fault, |fault| self.blame(fault)))?;
        Ok(bytes)
    }

    fn blame(&self, fault: Corrupt) -> Error {
        let (start, after) = (self.before.bytes, self.before.then(self.block.extent));
        Error::Corrupt(format!("{fault} (in block {}, bytes {start}:{} of the original)", after.blocks, after.bytes))
    }
}

#[derive(Default)]
struct Original {
    bytes: Vec<u8>,
    hash: Option<HashedRun>,
}

/// Decodes a series of blocks. An error of the series comes in its turn, after every block before it.
pub(crate) struct BlockDecoder<I> {
    source: I,
    source_ended: bool,
    threads: usize,
    pool: OrderedPool<Result<(PlacedBlock, Decoded<Original>)>>,
    current: Original,
    spare_buffers: Vec<Vec<u8>>,
}

impl<I: Iterator<Item = Result<PlacedBlock>>> BlockDecoder<I> {
    /// `threads` is as for `Decoder`.
    pub fn new(source: I, threads: usize) -> Self {
        let pool = OrderedPool::new(thread_count(threads, 0));
        Self { source, source_ended: false, threads, pool, current: Original::default(), spare_buffers: Vec::new() }
    }

    /// The hash of the current block, if it came [`hashed_at`](PlacedBlock::hashed_at) some offset.
    pub fn take_hash(&mut self) -> Option<HashedRun> {
        self.current.hash.take()
    }

    /// The original bytes of the block that [`advance`](Self::advance) returned last.
    pub fn current(&self) -> &[u8] {
        &self.current.bytes
    }

    /// Moves on to the next block, if there is one.
    pub fn advance(&mut self) -> Result<Option<PlacedBlock>> {
        self.attempt()?
            .map(|(placed, outcome)| outcome.map_err(|fault| placed.blame(fault)).map(|()| placed))
            .transpose()
    }

    /// Like [`advance`](Self::advance), but a damaged block comes with its fault, and is no error.
    pub fn attempt(&mut self) -> Result<Option<(PlacedBlock, Decoded<()>)>> {
        self.spare_buffers.push(mem::take(&mut self.current).bytes);
        let mut ready = self.pool.pop_ready();
        // Workers get their next jobs before a finished block goes out, which may take a while.
        while !self.source_ended && !self.pool.is_full() {
            let Some(placed) = self.source.next() else {
                self.source_ended = true;
                break;
            };
            self.source_ended = placed.is_err();
            if let Ok(placed) = &placed {
                self.pool.shrink_to(thread_count(self.threads, placed.memory_needed()));
            }
            let mut buffer = self.spare_buffers.pop().unwrap_or_default();
            self.pool.push(move || {
                let placed = placed?;
                match decode_block(&placed.block, &mut buffer) {
                    Ok(()) => {
                        let hash = placed.hash_offset.map(|offset| HashedRun::new(offset, &buffer));
                        Ok((placed, Ok(Original { bytes: buffer, hash })))
                    }
                    Err(Unreadable::Corrupt(fault)) => Ok((placed, Err(fault))),
                    Err(unknown) => Err(Error::NewerVersion(unknown.to_string())),
                }
            });
        }
        if ready.is_none() && !self.pool.is_idle() {
            ready = self.pool.pop();
        }
        Ok(ready.transpose()?.map(|(placed, decoded)| (placed, decoded.map(|original| self.current = original))))
    }
}
