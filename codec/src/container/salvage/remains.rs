//! What is left of one archive, and what that shows about it.

use std::collections::BTreeMap;
use std::ops::Range;

use super::survey::{Closing, Found, Outline, Sightings, within};
use crate::container::format::frame;
use crate::container::format::header::{EndRecord, Extent, START_CRC, START_LENGTH};
use crate::container::format::manifest::crc_of_crcs;
use crate::container::format::parity::{GROUP_SIZE, Shape};

/// Escapes may make frames longer than their fields say. No archive fits in this many bytes.
const ESCAPE_ALLOWANCE: u64 = 32;

#[derive(Default)]
pub(super) struct Remains {
    pub index: Option<Outline>,
    pub end: Option<Closing>,
    /// Where the index or the end record puts the start frame, if that is within the file.
    pub start: Option<u64>,
    /// By their numbers.
    pub blocks: BTreeMap<u64, Found>,
}

impl Remains {
    pub fn closed_by(index: Option<Outline>, end: Option<Closing>, seen: &Sightings) -> Self {
        let start = match (&end, &index) {
            (Some(end), _) => end.frame.start.checked_sub(end.record.start_distance),
            (None, Some(index)) => start_by_blocks(index, seen),
            (None, None) => None,
        };
        Self { index, end, start, blocks: BTreeMap::new() }
    }

    /// Where it stands among the file's archives: at its index or end record, or without them at its first block.
    pub fn position(&self) -> u64 {
        let closer = self.index.as_ref().map(|index| &index.frame).or(self.end.as_ref().map(|end| &end.frame));
        closer.map_or_else(|| self.blocks.values().map(|found| found.offset).min().unwrap_or(0), |frame| frame.start)
    }

    pub fn total(&self) -> Option<Extent> {
        self.index.as_ref().map(|index| index.total).or(self.end.as_ref().map(|end| end.record.total))
    }

    pub fn content_crc(&self) -> Option<u32> {
        self.index.as_ref().map_or_else(|| self.end.as_ref()?.record.content_crc, |index| index.content_crc)
    }

    /// The blocks that its index lists, if the index also has their CRCs.
    pub fn manifest(&self) -> Option<&[Found]> {
        self.index.as_ref().filter(|index| index.content_crc.is_some()).map(|index| &index.blocks[..])
    }

    pub fn is_envelope(&self) -> bool {
        self.index.as_ref().is_some_and(|index| index.is_envelope)
    }

    /// Whether the frames that both have are alike. Their totals are.
    pub fn is_like(&self, other: &Self) -> bool {
        self.index.as_ref().zip(other.index.as_ref()).is_none_or(|(one, other)| one.header_crc == other.header_crc)
            && self.end.as_ref().zip(other.end.as_ref()).is_none_or(|(one, other)| one.record == other.record)
    }

    /// Where it starts, unless its index and its end record have moved apart and so disagree on that.
    pub fn agreed_start(&self) -> Option<u64> {
        let agrees = |end: &Closing| end.frame.start.checked_sub(end.record.start_distance) == self.start;
        self.start.filter(|_| self.end.as_ref().is_none_or(agrees))
    }

    pub fn has_plausible_start(&self, seen: &Sightings) -> bool {
        self.start.is_some_and(|start| seen.may_start_at(start))
    }

    /// Whether the block is just where the index puts one like it.
    pub fn is_in_place(&self, found: &Found) -> bool {
        let listed = self.listed(found.before.blocks).zip(self.start);
        listed.is_some_and(|(listed, start)| start.checked_add(listed.offset) == Some(found.offset))
    }

    fn listed(&self, number: u64) -> Option<&Found> {
        self.index.as_ref()?.blocks.get(usize::try_from(number).ok()?)
    }

    /// Takes the block, unless its place is taken or it does not fit in with what is known.
    pub fn admit(&mut self, found: Found) -> bool {
        let precedes =
            |one: Extent, other: Extent| one == other || (one.blocks < other.blocks && one.bytes < other.bytes);
        let number = found.before.blocks;
        let earlier = self.blocks.range(..number).next_back().map_or(Extent::default(), |(_, earlier)| earlier.after);
        let later = self.blocks.range(number..).next().map(|(_, later)| later.before).or(self.total());
        let is_listed = |listed: &Found| (listed.before, listed.after) == (found.before, found.after);
        let fits = precedes(earlier, found.before)
            && later.is_none_or(|later| precedes(found.after, later))
            && (self.index.is_none() || self.listed(number).is_some_and(is_listed));
        if fits {
            self.blocks.insert(number, found);
        }
        fits
    }

    pub fn has_all_blocks(&self) -> bool {
        self.total().is_some_and(|total| total.blocks == self.blocks.len() as u64)
    }

    /// Whether a checksum shows that its blocks, which are all there, are its own. The parity has checked the
    /// `groups`.
    pub fn is_vouched_for(&self, seen: &Sightings, groups: &[Range<u64>]) -> bool {
        if let Some(crc) = self.content_crc() {
            return crc == crc_of_crcs(self.blocks.values().map(|found| found.original_crc));
        }
        let is_one_group = |(start, index): (u64, &Outline)| groups.contains(&(start..index.frame.end));
        let is_chained = |end: &Closing| {
            let headers = within(&seen.headers, self.start.unwrap_or(0)..end.frame.start, |header| header.0);
            let crcs = seen.headers[headers].iter().map(|header| header.1);
            end.record.chain_crc == crc_of_crcs([START_CRC].into_iter().chain(crcs))
        };
        self.end.as_ref().is_some_and(is_chained) || self.start.zip(self.index.as_ref()).is_some_and(is_one_group)
    }

    /// The offsets at which it may end, if it has an index or an end record. Zeros after it are not counted.
    pub fn ends(&self, seen: &Sightings) -> Option<Range<u64>> {
        if let Some(end) = &self.end {
            return Some(end.frame.end..end.frame.end + 1);
        }
        let (index, start) = (self.index.as_ref()?, self.start?);
        let Range { start: index_offset, end: group_end } = index.frame;
        let end_offset = match seen.parity.get(&group_end) {
            _ if index.parity_percent == 0 => group_end,
            Some(&(shape, next, distance)) => group_end + shape.parity_length(next, distance),
            None => {
                let length = usize::try_from(group_end - start).ok().filter(|&length| length < GROUP_SIZE)?;
                group_end + Shape::new(length, length, index.parity_percent).parity_length(0, 0)
            }
        };
        let (start_distance, index_distance) = (end_offset - start, end_offset - index_offset);
        let (total, content_crc) = (index.total, index.content_crc);
        let record = EndRecord { total, start_distance, index_distance, chain_crc: 0, content_crc };
        let end = end_offset + frame::unescaped_length(&record.fields(), 0);
        Some(end..end + ESCAPE_ALLOWANCE)
    }

    /// The places between `before` and `after` at which the index says that blocks end, and then `after`.
    pub fn block_ends(&self, before: Extent, after: Extent) -> impl Iterator<Item = Extent> {
        let listed = (before.blocks..).map_while(|number| self.listed(number)).map(|listed| listed.after);
        listed.take_while(move |end| end.bytes < after.bytes).chain((before.bytes < after.bytes).then_some(after))
    }
}

/// Where the start frame was, judged by the nearest block before the index that the index lists.
fn start_by_blocks(index: &Outline, seen: &Sightings) -> Option<u64> {
    if index.blocks.is_empty() {
        return index.frame.start.checked_sub(START_LENGTH);
    }
    let start_by = |found: &Found| {
        let listed = index.blocks.get(usize::try_from(found.before.blocks).ok()?)?;
        let is_listed =
            listed.after == found.after && (index.content_crc.is_none() || listed.identity() == found.identity());
        is_listed.then(|| found.offset.checked_sub(listed.offset))
    };
    let earlier = &seen.blocks[within(&seen.blocks, 0..index.frame.start, |found| found.offset)];
    earlier.iter().rev().take(2 * index.blocks.len()).find_map(start_by)?
}

impl Found {
    /// The same for every copy of a block.
    pub fn identity(&self) -> (u64, u64, u64, u32) {
        (self.before.blocks, self.before.bytes, self.after.bytes, self.original_crc)
    }
}
