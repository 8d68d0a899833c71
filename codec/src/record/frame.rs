//! What the two ends agree on between records: the stream's header, frame tags and the markers' check.

use super::{MAX_RECORD_SIZE, ModelId};
use crate::wire::{Decoded, ensure};

/// Changes whenever the adaptive model does, since both ends must learn exactly alike.
pub(super) const VERSION: u8 = 1;
/// Set in the stream's first byte when a model's id follows.
pub(super) const WITH_MODEL: u8 = 0x80;

// A short record's code never starts with one of these bytes, so it needs no tag of its own.
pub(super) const FIRST_TAG: u8 = 0xfc;
pub(super) const LONG_RECORD: u8 = 0xfc;
pub(super) const BULKY_RECORD: u8 = 0xfd;
pub(super) const MARKER: u8 = 0xfe;
pub(super) const ESCAPE: u8 = 0xff;

pub(super) const MARKER_SIZE: usize = 6;
/// A tag, a length in three bytes, and a check of both.
const SIZED_HEAD: usize = 5;
/// An escape's CRC takes four bytes, and so do a bulky record's flags and length.
const MAX_BODY: usize = MAX_RECORD_SIZE + 4;

pub(super) fn put_header(model: Option<ModelId>, out: &mut Vec<u8>) {
    out.push(if model.is_some() { VERSION | WITH_MODEL } else { VERSION });
    out.extend(model.iter().flat_map(|id| id.to_bytes()));
}

/// Writes a frame that states its length.
///
/// The length has a check of its own: a damaged one would leave the decoder waiting for bytes that never come.
pub(super) fn put_sized(tag: u8, body: &[u8], out: &mut Vec<u8>) {
    let [low, middle, high, _] = (body.len() as u32).to_le_bytes();
    let head = [tag, low, middle, high];
    out.extend(head);
    out.push(crc32fast::hash(&head) as u8);
    out.extend_from_slice(body);
}

/// Finds the body of the sized frame that starts `input`, and the frame's size, once all of it is there.
pub(super) fn read_sized(input: &[u8]) -> Decoded<Option<(&[u8], usize)>> {
    let Some((&[tag, low, middle, high, check], rest)) = input.split_first_chunk() else { return Ok(None) };
    ensure(crc32fast::hash(&[tag, low, middle, high]) as u8 == check, "a frame's length fails its check")?;
    let length = u32::from_le_bytes([low, middle, high, 0]) as usize;
    ensure(length <= MAX_BODY, "a frame is too long")?;
    Ok(rest.get(..length).map(|body| (body, SIZED_HEAD + length)))
}

/// Counts and checks the records of a stream.
#[derive(Default)]
pub(super) struct Tally {
    pub records: u64,
    pub unparsed: u64,
    /// The count at the last marker.
    pub synced: u64,
    crc: crc32fast::Hasher,

    /// A hash of the records' lengths, so that a marker vouches for their boundaries too.
    lengths: u32,
}

impl Tally {
    /// Counts a record. Its bytes must reach `check` before the next marker.
    #[inline]
    pub fn add(&mut self, length: usize, unparsed: bool) {
        self.records += 1;
        self.unparsed += u64::from(unparsed);
        self.lengths = (self.lengths ^ length as u32).wrapping_mul(0x9e37_79b1).rotate_left(15);
    }

    pub fn check(&mut self, bytes: &[u8]) {
        self.crc.update(bytes);
    }

    pub fn unsynced(&self) -> u64 {
        self.records - self.synced
    }

    /// The marker that belongs at this point of the stream.
    pub fn marker(&self) -> [u8; MARKER_SIZE] {
        let mut crc = self.crc.clone();
        crc.update(&self.lengths.to_le_bytes());
        crc.update(&self.records.to_le_bytes());
        let [a, b, c, d] = crc.finalize().to_le_bytes();
        [MARKER, self.records as u8, a, b, c, d]
    }
}
