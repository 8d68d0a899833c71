//! The BLAKE3 hash of an original, from runs of it that workers hash side by side.
//!
//! BLAKE3 is a binary tree over chunks of 1 KiB. A worker that knows where its block starts can hash every whole
//! subtree within it. Only the chunks that straddle a cut are left to the thread that joins the runs, so the result
//! does not depend on the cuts.

use blake3::hazmat::{self, ChainingValue, HasherExt, Mode};
use blake3::{CHUNK_LEN, Hasher};

use crate::wire::{Corrupt, Decoded, Put, Reader};

pub(crate) type Hash = [u8; blake3::OUT_LEN];

/// A checkpoint leaves out smaller subtrees, since each costs 32 bytes and a megabyte is hashed again in no time.
const CHECKPOINT_UNIT: u64 = 1 << 20;

/// A power of two of chunks, at a multiple of its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Subtree {
    length: u64,
    value: ChainingValue,
}

impl Subtree {
    fn new(offset: u64, bytes: &[u8]) -> Self {
        Self {
            length: bytes.len() as u64,
            value: Hasher::new().set_input_offset(offset).update(bytes).finalize_non_root(),
        }
    }
}

/// A run of the original, hashed as far as it can be alone.
#[derive(Debug)]
pub(crate) struct HashedRun {
    offset: u64,
    /// The rest of the chunk in which the run starts.
    head: Vec<u8>,
    subtrees: Vec<Subtree>,
    /// The last chunk, even if it is whole: it may be the original's last, and the root is hashed otherwise.
    tail: Vec<u8>,
}

impl HashedRun {
    /// Hashes `bytes`, which stand at `offset` of the original.
    pub fn new(offset: u64, bytes: &[u8]) -> Self {
        let mut at = offset.next_multiple_of(CHUNK_LEN as u64);
        let (head, rest) = bytes.split_at(bytes.len().min((at - offset) as usize));
        let (mut middle, tail) = rest.split_at(rest.len().saturating_sub(1) / CHUNK_LEN * CHUNK_LEN);
        let mut subtrees = Vec::new();
        while !middle.is_empty() {
            let length = (1 << middle.len().ilog2()).min(hazmat::max_subtree_len(at).unwrap_or(u64::MAX));
            let (taken, rest) = middle.split_at(length as usize);
            subtrees.push(Subtree::new(at, taken));
            (at, middle) = (at + length, rest);
        }
        Self { offset, head: head.into(), subtrees, tail: tail.into() }
    }
}

/// The hash of the runs so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct HashTree {
    /// From the left, each shorter than the one before.
    subtrees: Vec<Subtree>,
    /// What follows them, which is at most a chunk.
    pending: Vec<u8>,
}

impl HashTree {
    /// How many bytes it has taken.
    pub fn length(&self) -> u64 {
        self.covered() + self.pending.len() as u64
    }

    fn covered(&self) -> u64 {
        self.subtrees.iter().map(|subtree| subtree.length).sum()
    }

    /// Takes the run that starts at [`length`](Self::length).
    pub fn add(&mut self, run: HashedRun) {
        debug_assert_eq!(run.offset, self.length());
        self.pending.extend(run.head);
        if run.tail.is_empty() {
            return;
        }
        if !self.pending.is_empty() {
            self.push(Subtree::new(self.covered(), &self.pending));
        }
        run.subtrees.into_iter().for_each(|subtree| self.push(subtree));
        self.pending = run.tail;
    }

    /// Takes the next bytes, and hashes them on this thread.
    pub fn update(&mut self, bytes: &[u8]) {
        self.add(HashedRun::new(self.length(), bytes));
    }

    fn push(&mut self, mut right: Subtree) {
        while let Some(left) = self.subtrees.pop_if(|left| left.length == right.length) {
            let value = hazmat::merge_subtrees_non_root(&left.value, &right.value, Mode::Hash);
            right = Subtree { length: 2 * left.length, value };
        }
        self.subtrees.push(right);
    }

    pub fn finish(&self) -> Hash {
        let Some((first, others)) = self.subtrees.split_first() else { return blake3::hash(&self.pending).into() };
        let last = Subtree::new(self.covered(), &self.pending).value;
        let join = |right, left: &Subtree| hazmat::merge_subtrees_non_root(&left.value, &right, Mode::Hash);
        hazmat::merge_subtrees_root(&first.value, &others.iter().rfold(last, join), Mode::Hash).into()
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.subtrees.iter().copied().take_while(|subtree| subtree.length >= CHECKPOINT_UNIT).collect())
    }
}

/// The subtrees that an original starts with. They let an edit hash on from there, without decoding what they cover.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Checkpoint(Vec<Subtree>);

impl Checkpoint {
    /// The longest tree that stops short of `offset`. It must take more bytes before it is finished.
    pub fn tree_before(&self, offset: u64) -> HashTree {
        let mut end = 0;
        let fits = |subtree: &Subtree| {
            end += subtree.length;
            end < offset
        };
        HashTree { subtrees: self.0.iter().copied().take_while(fits).collect(), pending: Vec::new() }
    }

    pub fn put(&self, out: &mut Vec<u8>) {
        out.put_varint(self.0.iter().map(|subtree| subtree.length / CHECKPOINT_UNIT).sum());
        out.extend(self.0.iter().flat_map(|subtree| subtree.value));
    }

    pub fn read(reader: &mut Reader) -> Decoded<Self> {
        let length = reader.varint()?.checked_mul(CHECKPOINT_UNIT).ok_or(Corrupt("a size is out of range"))?;
        let lengths = (0..u64::BITS).rev().map(|bit| length & 1 << bit).filter(|&length| length > 0);
        lengths.map(|length| Ok(Subtree { length, value: read_hash(reader)? })).collect::<Decoded<_>>().map(Self)
    }
}

pub(crate) fn read_hash(reader: &mut Reader) -> Decoded<Hash> {
    let mut hash = Hash::default();
    hash.copy_from_slice(reader.take(blake3::OUT_LEN)?);
    Ok(hash)
}

/// A hash as `b3sum` prints it.
pub fn hex(hash: &[u8; 32]) -> String {
    blake3::Hash::from_bytes(*hash).to_string()
}

#[cfg(test)]
mod tests {
    use gramz_benches::sample::Random;

    use super::*;

    #[test]
    fn any_cuts_give_the_hash_of_the_whole() {
        let mut random = Random(1);
        let bytes = random.bytes(70 * CHUNK_LEN);
        for _ in 0..400 {
            // Most lengths are at a chunk's edge or next to it.
            let mut length =
                |chunks| random.below(chunks) * CHUNK_LEN + [0, 0, 1, 1023, random.below(1024)][random.below(5)];
            let (whole, mut tree) = (&bytes[..length(66)], HashTree::default());
            let mut rest = whole;
            while !rest.is_empty() {
                let run;
                (run, rest) = rest.split_at(length(20).min(rest.len()));
                tree.update(run);
            }
            assert_eq!(blake3::hash(whole), tree.finish(), "{} bytes", whole.len());
        }
    }

    #[test]
    fn a_stored_checkpoint_resumes_before_any_offset() {
        let unit = CHECKPOINT_UNIT as usize;
        let (bytes, mut tree, mut stored) = (Random(2).bytes(7 * unit + 5), HashTree::default(), Vec::new());
        tree.update(&bytes);
        tree.checkpoint().put(&mut stored);
        let checkpoint = Checkpoint::read(&mut Reader::new(&stored)).unwrap();
        for (end, covered) in [(9, 0), (4 * unit, 0), (4 * unit + 1, 4 * unit), (bytes.len(), 7 * unit)] {
            let mut resumed = checkpoint.tree_before(end as u64);
            assert_eq!(resumed.length(), covered as u64);
            resumed.update(&bytes[covered..end]);
            assert_eq!(blake3::hash(&bytes[..end]), resumed.finish());
        }
    }
}
