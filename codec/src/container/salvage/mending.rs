//! Works out from a file's parity frames which bytes to put in the place of damaged ones.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use crate::container::format::frame::{self, Kind};
use crate::container::format::parity::{Parity, Shape};
use crate::container::format::scanner::{Scanned, Scanner};

#[derive(Default)]
pub(super) struct Mending {
    /// Rebuilt bytes by their offsets. They never overlap.
    pub patches: BTreeMap<u64, Vec<u8>>,
    /// The groups that are sound, or are so once they are patched.
    pub groups: Vec<Range<u64>>,
    /// Whether any index or parity frame is sound. Without either, nothing tells of parity.
    pub may_have_parity: bool,
    /// Where those groups start, and where their parity ends.
    settled: BTreeMap<u64, u64>,
}

/// A group, as some sound parity frames describe it.
struct Group {
    shape: Shape,
    start: u64,
    /// Where those frames are.
    frames: Vec<u64>,
}

impl Mending {
    /// Reads the whole file twice, and holds one group at a time.
    pub fn of(file: &mut (impl Read + Seek), file_length: u64) -> io::Result<Self> {
        let (mut groups, may_have_parity) = find_groups(file)?;
        let mut mending = Self { may_have_parity, ..Self::default() };
        // Parity frames that were moved describe a group that never was. Most of a group's frames stay where they are.
        groups.sort_by_key(|group| (group.shape.recovery_count.saturating_sub(group.frames.len()), group.start));
        let (mut contents, mut wholly_lost) = (HashSet::new(), Vec::new());
        for group in &groups {
            let (bytes, parity) = group.read(file)?;
            if group.shape.good_shards(&bytes, &parity).is_empty() {
                wholly_lost.push(group);
            } else {
                contents.extend(mending.mend(file, file_length, group, (bytes, parity), &HashSet::new())?);
            }
        }
        // A small group can be rebuilt from its parity alone, and so from a stray copy of it, in any place.
        for group in wholly_lost {
            let read = group.read(file)?;
            mending.mend(file, file_length, group, read, &contents)?;
        }
        Ok(mending)
    }

    /// Patches a group and its parity frames, unless it cannot be rebuilt, overlaps one that is settled, or turns out
    /// to have one of the `unwanted` CRCs. Returns its CRC.
    fn mend(
        &mut self,
        file: &mut (impl Read + Seek),
        file_length: u64,
        &Group { shape, start, .. }: &Group,
        (mut bytes, parity): (Vec<u8>, Vec<Parity>),
        unwanted: &HashSet<u32>,
    ) -> io::Result<Option<u32>> {
        let end = start + shape.length as u64;
        let mut parity_end = end + shape.parity_length(0, 0);
        if self.settled.range(..parity_end).next_back().is_some_and(|(_, &settled_end)| settled_end > start) {
            return Ok(None);
        }
        let Some(rebuilt) = shape.repair(&bytes, &parity) else { return Ok(None) };
        let mut patches = Vec::new();
        for (shard, right) in rebuilt {
            let range = shape.shard_range(shard);
            if right != bytes[range.clone()] {
                bytes[range.clone()].copy_from_slice(&right);
                patches.push((start + range.start as u64, right));
            }
        }
        let crc = crc32fast::hash(&bytes);
        if unwanted.contains(&crc) {
            return Ok(None);
        }
        if parity.len() < shape.recovery_count {
            let (mut offset, next) = (end, self.settled.range(end..).next().map_or(file_length, |(&next, _)| next));
            for (number, payload) in shape.protect(&bytes).iter().enumerate() {
                let mut right = Vec::new();
                frame::write(&mut right, Kind::PARITY, &shape.fields(number, offset - end), payload)?;
                let frame = offset..offset + right.len() as u64;
                if frame.end <= next && read_at(file, frame.start, right.len())? != right {
                    patches.push((frame.start, right));
                }
                offset = frame.end;
            }
            parity_end = offset;
        }
        self.patches.extend(patches);
        self.settled.insert(start, parity_end);
        self.groups.push(start..end);
        Ok(Some(crc))
    }
}

/// Also returns whether the file has a sound index or parity frame.
fn find_groups(file: &mut (impl Read + Seek)) -> io::Result<(Vec<Group>, bool)> {
    let mut may_have_parity = false;
    file.rewind()?;
    let (mut scanner, mut groups) = (Scanner::new(file, 0), HashMap::<_, Vec<u64>>::new());
    loop {
        match scanner.scan()? {
            Scanned::Frame(frame) if frame.kind == Kind::PARITY => {
                let offset = frame.offset;
                may_have_parity = true;
                let Ok(Parity { shape, group_end: Some(end), .. }) = Parity::read(frame) else { continue };
                if let Some(start) = end.checked_sub(shape.length as u64) {
                    groups.entry((start, shape)).or_default().push(offset);
                }
            }
            Scanned::End => break,
            Scanned::Frame(frame) => may_have_parity |= frame.kind == Kind::INDEX,
            Scanned::Damage(_) => {}
        }
    }
    let mut groups: Vec<_> =
        groups.into_iter().map(|((start, shape), frames)| Group { shape, start, frames }).collect();
    groups.sort_by_key(|group| group.frames[0]);
    // Real groups do not overlap, and a repeated or removed stretch adds one that does. Forged ones could be legion.
    let mut budget = 4 * scanner.offset();
    groups.retain(|group| budget.checked_sub(group.shape.length as u64).map(|rest| budget = rest).is_some());
    Ok((groups, may_have_parity))
}

impl Group {
    /// Its bytes and its parity frames.
    fn read(&self, file: &mut (impl Read + Seek)) -> io::Result<(Vec<u8>, Vec<Parity>)> {
        let mut frames = BTreeMap::new();
        for &offset in &self.frames {
            file.seek(SeekFrom::Start(offset))?;
            if let Scanned::Frame(frame) = Scanner::with_capacity(&mut *file, offset, 8 << 10).scan()?
                && let Ok(parity) = Parity::read(frame)
                && parity.shape == self.shape
            {
                frames.entry(parity.number).or_insert(parity);
            }
        }
        Ok((read_at(file, self.start, self.shape.length)?, frames.into_values().collect()))
    }
}

fn read_at(file: &mut (impl Read + Seek), offset: u64, length: usize) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; length];
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(&mut bytes).map(|()| bytes)
}
