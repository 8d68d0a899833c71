//! Reed-Solomon parity over a group of whole frames, as they stand in the file.
//!
//! The group is cut into shards, and each parity frame carries one recovery shard. To rebuild a shard one must
//! know that it is bad, so the frames also share out the shards' CRCs, each CRC to three frames far apart.

use std::borrow::Cow;
use std::ops::Range;

use reed_solomon_simd::{ReedSolomonDecoder, ReedSolomonEncoder};

use super::frame::{Frame, MAX_PAYLOAD, put_crc, unescaped_length};
use crate::wire::{Decoded, Put, Reader, ensure};

/// A group closes with the frame that takes it past this size.
pub(crate) const GROUP_SIZE: usize = 16 << 20;
const MAX_GROUP_SIZE: usize = 2 * MAX_PAYLOAD;
const MAX_SHARDS: usize = 16384;
/// A disk's sector, so that a bad one costs at most two shards.
const SHARD_SIZE: usize = 4096;
const CRC_COPIES: usize = 3;

/// How a group is cut up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Shape {
    pub length: usize,
    pub shard_size: usize,
    pub recovery_count: usize,
}

impl Shape {
    /// The shape for a group of `length` bytes, with `percent` of `protected` bytes as parity.
    pub fn new(length: usize, protected: usize, percent: u8) -> Self {
        let wanted = (protected / 512).clamp(SHARD_SIZE / 4, SHARD_SIZE).max(length.div_ceil(MAX_SHARDS));
        let shard_size = wanted.next_multiple_of(64);
        let recovery_count = (protected.div_ceil(shard_size) * usize::from(percent)).div_ceil(100).max(2);
        Self { length, shard_size, recovery_count }
    }

    pub fn shard_count(self) -> usize {
        self.length.div_ceil(self.shard_size)
    }

    /// The place of a shard in the group. The last may be short.
    pub fn shard_range(self, shard: usize) -> Range<usize> {
        shard * self.shard_size..self.length.min((shard + 1) * self.shard_size)
    }

    fn padded(self, group: &[u8], shard: usize) -> Cow<'_, [u8]> {
        let mut bytes = Cow::Borrowed(&group[self.shard_range(shard)]);
        if bytes.len() < self.shard_size {
            bytes.to_mut().resize(self.shard_size, 0);
        }
        bytes
    }

    /// The shards whose CRCs the parity frame `number` carries.
    fn vouched_by(self, number: usize) -> impl ExactSizeIterator<Item = usize> {
        let stride = (self.recovery_count / CRC_COPIES).max(1);
        (number % stride..self.shard_count()).step_by(stride)
    }

    /// The fields of the parity frame `number`, which starts `distance` bytes after the group's end.
    pub fn fields(self, number: usize, distance: u64) -> Vec<u8> {
        let mut fields = Vec::new();
        [self.length, self.shard_size, self.recovery_count, number].into_iter().for_each(|n| fields.put_count(n));
        fields.put_varint(distance);
        fields
    }

    /// How far from the group's end its parity ends, escapes aside, if frame `first` starts at `distance` from there.
    pub fn parity_length(self, first: usize, distance: u64) -> u64 {
        let add =
            |distance, number| distance + unescaped_length(&self.fields(number, distance), self.payload_length(number));
        (first..self.recovery_count).fold(distance, add)
    }

    fn payload_length(self, number: usize) -> usize {
        self.shard_size + 4 * self.vouched_by(number).len()
    }

    /// The payloads of the group's parity frames.
    pub fn protect(self, group: &[u8]) -> Vec<Vec<u8>> {
        const FITS: &str = "Shape::new stays within the coder's limits";
        let mut coder = ReedSolomonEncoder::new(self.shard_count(), self.recovery_count, self.shard_size).expect(FITS);
        let mut crcs = Vec::new();
        for shard in 0..self.shard_count() {
            crcs.push(crc32fast::hash(&group[self.shard_range(shard)]));
            coder.add_original_shard(self.padded(group, shard)).expect(FITS);
        }
        let payload = |(number, recovery): (usize, &[u8])| {
            let mut payload = recovery.to_vec();
            self.vouched_by(number).for_each(|shard| put_crc(&mut payload, crcs[shard]));
            payload
        };
        coder.encode().expect(FITS).recovery_iter().enumerate().map(payload).collect()
    }

    /// Each shard's CRC, if one of these frames has it.
    fn crcs(self, parity: &[Parity]) -> Vec<Option<u32>> {
        let mut crcs = vec![None; self.shard_count()];
        for frame in parity {
            for (shard, crc) in self.vouched_by(frame.number).zip(frame.payload[self.shard_size..].as_chunks().0) {
                crcs[shard] = Some(u32::from_le_bytes(*crc));
            }
        }
        crcs
    }

    /// The shards of `group` that have the CRCs that its intact parity frames give.
    pub fn good_shards(self, group: &[u8], parity: &[Parity]) -> Vec<usize> {
        let crcs = self.crcs(parity);
        let is_good = |&shard: &usize| crcs[shard] == Some(crc32fast::hash(&group[self.shard_range(shard)]));
        (0..self.shard_count()).filter(is_good).collect()
    }

    /// Rebuilds the bad shards of `group` from its intact parity frames. `None` if there are too many.
    pub fn repair(self, group: &[u8], parity: &[Parity]) -> Option<Vec<(usize, Vec<u8>)>> {
        let mut good = self.good_shards(group, parity);
        if good.len() == self.shard_count() {
            return Some(Vec::new());
        } else if good.len() + parity.len() < self.shard_count() {
            return None;
        }
        // A header ends with its own CRC, so one of another archive leaves its shard's CRC as it was. Only the payload
        // after it shows, and so what parity is to spare goes to the shards before the bad ones.
        let (known, mut spare) = (good.clone(), good.len() + parity.len() - self.shard_count());
        good.retain(|&shard| {
            let is_suspect = spare > 0 && shard + 1 < self.shard_count() && known.binary_search(&(shard + 1)).is_err();
            spare -= usize::from(is_suspect);
            !is_suspect
        });
        let rebuild = || {
            let mut coder = ReedSolomonDecoder::new(self.shard_count(), self.recovery_count, self.shard_size)?;
            for &shard in &good {
                coder.add_original_shard(shard, self.padded(group, shard))?;
            }
            for frame in parity {
                coder.add_recovery_shard(frame.number, &frame.payload[..self.shard_size])?;
            }
            let trim = |(shard, bytes): (usize, &[u8])| (shard, bytes[..self.shard_range(shard).len()].to_vec());
            Ok::<_, reed_solomon_simd::Error>(coder.decode()?.restored_original_iter().map(trim).collect())
        };
        // A parity frame of another archive would make noise of them all.
        let crcs = self.crcs(parity);
        let is_right = |(shard, bytes): &(usize, Vec<u8>)| crcs[*shard].is_none_or(|crc| crc == crc32fast::hash(bytes));
        rebuild().ok().filter(|rebuilt: &Vec<_>| rebuilt.iter().all(is_right))
    }
}

/// One parity frame.
pub(crate) struct Parity {
    pub shape: Shape,
    /// The file offset at which the group ends, unless that lies before the file's start.
    pub group_end: Option<u64>,
    pub number: usize,
    payload: Vec<u8>,
}

impl Parity {
    pub fn read(frame: Frame) -> Decoded<Self> {
        let mut reader = Reader::new(&frame.fields);
        let (length, shard_size) = (reader.count(MAX_GROUP_SIZE)?, reader.count(MAX_GROUP_SIZE / MAX_SHARDS)?);
        let shape = Shape { length, shard_size, recovery_count: reader.count(MAX_SHARDS)? };
        let (number, distance) = (reader.count(MAX_SHARDS)?, reader.varint()?);
        let sound = length > 0
            && shard_size > 0
            && shard_size % 64 == 0
            && shape.shard_count() <= MAX_SHARDS
            && number < shape.recovery_count
            && shape.recovery_count * shard_size <= length.max(GROUP_SIZE) + 2 * shard_size
            && frame.payload.len() == shape.payload_length(number);
        ensure(sound, "a parity frame is malformed")?;
        Ok(Self { shape, group_end: frame.offset.checked_sub(distance), number, payload: frame.payload })
    }
}
