//! The part of the index that says what the archive holds and how it was packed. The first release wrote none.

use super::frame::{put_crc, read_crc};
use crate::container::hash::{Checkpoint, Hash, read_hash};
use crate::container::pack::options::BLOCK_SIZES;
use crate::level::Level;
use crate::wire::{Decoded, Put, Reader, ensure};

/// Tells a manifest from other bytes after the extras, which readers have always had to ignore.
const TAG: u8 = 1;

#[derive(Clone, Debug, Default)]
pub(crate) struct Manifest {
    pub level: Level,
    /// Only if the user chose one.
    pub block_size: Option<usize>,
    /// The BLAKE3 hash of the original.
    pub hash: Hash,
    pub checkpoint: Checkpoint,
    /// Each block's Original CRC, by which a reader that seeks tells it from a block of another archive.
    pub block_crcs: Vec<u32>,
}

impl Manifest {
    pub fn put(&self, out: &mut Vec<u8>) {
        out.extend([TAG, self.level.get() as u8]);
        out.put_count(self.block_size.unwrap_or(0));
        out.extend(self.hash);
        self.checkpoint.put(out);
        self.block_crcs.iter().for_each(|&crc| put_crc(out, crc));
    }

    /// Reads the manifest of an index of this many `blocks`, if one is next.
    pub fn read(reader: &mut Reader, blocks: usize) -> Decoded<Option<Self>> {
        if reader.byte() != Ok(TAG) {
            return Ok(None);
        }
        let level = Level::new(reader.byte()?.into());
        let block_size = Some(reader.count(usize::MAX)?).filter(|&size| size > 0);
        ensure(block_size.is_none_or(|size| BLOCK_SIZES.contains(&size)), "the block size is out of range")?;
        let (hash, checkpoint) = (read_hash(reader)?, Checkpoint::read(reader)?);
        let block_crcs = (0..blocks).map(|_| read_crc(reader)).collect::<Decoded<_>>()?;
        Ok(Some(Self { level, block_size, hash, checkpoint, block_crcs }))
    }

    /// What the end record that goes with this index has as its Content CRC.
    pub fn content_crc(&self) -> u32 {
        crc_of_crcs(self.block_crcs.iter().copied())
    }
}

/// The CRC of a series of `crc` fields.
pub(crate) fn crc_of_crcs(crcs: impl IntoIterator<Item = u32>) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    crcs.into_iter().for_each(|crc| hasher.update(&crc.to_le_bytes()));
    hasher.finalize()
}
