//! Decodes blocks past any that fail, and hashes what they hold.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::survey::Found;
use crate::container::error::{Error, Result};
use crate::container::hash::{Hash, HashTree};
use crate::container::unpack::blocks::{BlockDecoder, PlacedBlock};

#[derive(Default)]
pub(super) struct Decoding {
    /// The offsets of the blocks whose frames are sound but whose payloads do not decode.
    pub failed: HashSet<u64>,
    pub faults: Vec<String>,
    /// The hash of each unbroken run of blocks from an archive's first, and the sum of their offsets, by the last's.
    runs: HashMap<u64, (Hash, u64)>,
    /// The hash of all the bytes, in the order in which they came.
    pub hash: Hash,
}

/// Blocks that follow each other in one archive's original, from its start.
#[derive(Default)]
struct Run {
    tree: HashTree,
    last_offset: u64,
    offset_sum: u64,
}

impl Decoding {
    /// Each block of `source` is placed within its own archive.
    pub fn of(
        source: impl Iterator<Item = Result<PlacedBlock>>,
        threads: usize,
        mut take: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<Self> {
        let hashed = |placed: PlacedBlock| {
            let offset = placed.before.bytes;
            placed.hashed_at(offset)
        };
        let mut blocks = BlockDecoder::new(source.map(|placed| placed.map(hashed)), threads);
        let (mut decoding, mut run, mut all) = (Self::default(), Run::default(), None::<HashTree>);
        while let Some((placed, outcome)) = blocks.attempt()? {
            if let Err(fault) = outcome {
                decoding.failed.insert(placed.offset);
                decoding.faults.push(Error::at(placed.offset, fault).to_string());
                continue;
            }
            take(blocks.current())?;
            if placed.before.bytes != run.tree.length() {
                // From here on the workers' hashes, which count from an archive's start, are not those of the whole.
                all.get_or_insert_with(|| run.tree.clone());
                decoding.close(std::mem::take(&mut run));
            }
            if let Some(hash) = blocks.take_hash().filter(|_| placed.before.bytes == run.tree.length()) {
                run.tree.add(hash);
                (run.last_offset, run.offset_sum) = (placed.offset, run.offset_sum.wrapping_add(placed.offset));
            }
            if let Some(all) = &mut all {
                all.update(blocks.current());
            }
        }
        decoding.hash = all.as_ref().unwrap_or(&run.tree).finish();
        decoding.close(run);
        Ok(decoding)
    }

    fn close(&mut self, run: Run) {
        if run.tree.length() > 0 {
            self.runs.insert(run.last_offset, (run.tree.finish(), run.offset_sum));
        }
    }

    /// The hash of an archive's blocks, if just these came in their order.
    pub fn hash_of(&self, blocks: &BTreeMap<u64, Found>) -> Option<Hash> {
        let Some((_, last)) = blocks.last_key_value() else { return Some(HashTree::default().finish()) };
        let offset_sum = blocks.values().fold(0, |sum: u64, found| sum.wrapping_add(found.offset));
        self.runs.get(&last.offset).filter(|run| run.1 == offset_sum).map(|run| run.0)
    }
}
