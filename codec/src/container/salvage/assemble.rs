//! Sorts the frames that a survey saw into archives.
//!
//! Damage may have repeated frames, moved them, or brought in some from another file. So each index or end record
//! first claims the blocks that it can show to be its own. Copies of claimed blocks are dropped, and the blocks that
//! are left are the remains of archives whose ends are gone.

use std::collections::{HashMap, HashSet};
use std::mem;
use std::ops::Range;

use super::remains::Remains;
use super::survey::{Found, Sightings, within};

pub(super) struct Assembly {
    /// In the file's order.
    pub archives: Vec<Remains>,
    /// Blocks that stand in the midst of an archive to which they do not belong.
    pub foreign: Vec<Found>,
}

pub(super) fn assemble(seen: &mut Sightings) -> Assembly {
    let mut archives = without_copies(closed_archives(seen), seen);
    let mut claims = Claims { seen, is_taken: vec![false; seen.blocks.len()], copies: HashMap::new() };
    for (place, found) in seen.blocks.iter().enumerate() {
        claims.copies.entry(found.identity()).or_default().push(place);
    }
    let positions: Vec<_> = [0].into_iter().chain(archives.iter().map(Remains::position)).collect();
    let regions: Vec<_> = positions.windows(2).map(|pair| pair[0]..pair[1]).collect();
    for (remains, region) in archives.iter_mut().zip(&regions) {
        claims.by_manifest(remains, region.clone());
    }
    for remains in &mut archives {
        claims.by_manifest(remains, 0..u64::MAX);
    }
    for only_in_place in [true, false] {
        for (remains, region) in archives.iter_mut().zip(&regions).filter(|(it, _)| it.manifest().is_none()) {
            claims.by_position(remains, region.clone(), only_in_place);
        }
    }
    drop_misplaced(&mut archives, seen);
    let (unended, foreign) = claims.leftovers(&archives, &regions);
    archives.extend(unended);
    archives.sort_by_cached_key(Remains::position);
    Assembly { archives, foreign }
}

/// Without a manifest, a block of another archive can pass for one's own if it fits. Where the Chain CRC does not say
/// otherwise, a block that another archive has too is taken for such a copy, unless the two begin alike up to there.
fn drop_misplaced(archives: &mut [Remains], seen: &Sightings) {
    let is_sure = |remains: &Remains| remains.manifest().is_some() || remains.is_vouched_for(seen, &[]);
    let (sure, unsure): (Vec<_>, Vec<_>) = archives.iter_mut().partition(|remains| is_sure(remains));
    let owned: HashSet<_> = sure.iter().flat_map(|remains| remains.blocks.values()).map(Found::identity).collect();
    for remains in unsure {
        let mut has_diverged = false;
        remains.blocks.retain(|_, found| {
            let is_shared = owned.contains(&found.identity());
            has_diverged |= !is_shared;
            !(is_shared && has_diverged)
        });
    }
}

/// An archive for each index, with the end record that leads to it, and one for each other end record.
fn closed_archives(seen: &mut Sightings) -> Vec<Remains> {
    let mut indexes: HashMap<_, _> = mem::take(&mut seen.indexes).into_iter().map(|it| (it.frame.start, it)).collect();
    let mut archives = Vec::new();
    for end in &seen.ends {
        let own = end.frame.start.checked_sub(end.record.index_distance).filter(|offset| {
            indexes.get(offset).is_some_and(|index| {
                index.total == end.record.total
                    && end.record.content_crc.is_none_or(|crc| index.content_crc == Some(crc))
            })
        });
        archives.push(Remains::closed_by(own.and_then(|offset| indexes.remove(&offset)), Some(end.clone()), seen));
    }
    archives.extend(indexes.into_values().map(|index| Remains::closed_by(Some(index), None, seen)));
    archives.sort_by_key(Remains::position);
    archives
}

/// Joins the archives that are one, since damage copied its last frames or moved them apart. Two that are alike stay
/// two only if each fills a place of its own, as when an archive was concatenated with itself.
fn without_copies(archives: Vec<Remains>, seen: &Sightings) -> Vec<Remains> {
    /// How many archives of one size are compared, which keeps a file of very many from taking quadratic time.
    const COMPARED: usize = 16;
    let seats = seats(&archives, seen);
    let (mut kept, mut by_size) = (Vec::<(Remains, Seat)>::new(), HashMap::<_, Vec<usize>>::new());
    for (mut remains, mut seat) in archives.into_iter().zip(seats) {
        let size = remains.total().map(|total| (total.blocks, total.bytes, total.newlines));
        let others = by_size.entry((size, remains.content_crc())).or_default();
        let like = others.iter().rev().take(COMPARED).find(|&&place| kept[place].0.is_like(&remains));
        match like.map(|&place| &mut kept[place]).filter(|(_, other)| (*other, seat) != (Seat::BOTH, Seat::BOTH)) {
            Some((earlier, earlier_seat)) => {
                if seat > *earlier_seat {
                    mem::swap(earlier, &mut remains);
                    mem::swap(earlier_seat, &mut seat);
                }
                earlier.index = earlier.index.take().or(remains.index);
                earlier.end = earlier.end.take().or(remains.end);
            }
            None => {
                others.push(kept.len());
                kept.push((remains, seat));
            }
        }
    }
    kept.sort_by_key(|(remains, _)| remains.position());
    kept.into_iter().map(|(remains, _)| remains).collect()
}

/// Whether an archive starts just where another ends or the file starts, and whether it ends in the same way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Seat {
    start: bool,
    end: bool,
}

impl Seat {
    const BOTH: Self = Self { start: true, end: true };
}

fn seats(archives: &[Remains], seen: &Sightings) -> Vec<Seat> {
    let padded_end = |remains: &Remains| {
        let (Range { start, end }, padding) = (remains.ends(seen)?, remains.end.as_ref().map_or(0, |end| end.padding));
        Some(start..end + padding)
    };
    let ends: Vec<_> = archives.iter().map(padded_end).collect();
    let seat = |place: usize| {
        let (start, next_start) = (archives[place].start, archives.get(place + 1).and_then(|next| next.start));
        let previous_end = place.checked_sub(1).map_or(Some(0..1), |previous| ends[previous].clone());
        let is_followed = |end: &Range<u64>| {
            end.contains(&seen.file_length)
                || seen.has_start_in(end.clone())
                || next_start.is_some_and(|it| end.contains(&it))
        };
        Seat {
            start: start.is_some_and(|start| start == 0 || previous_end.is_some_and(|end| end.contains(&start))),
            end: ends[place].as_ref().is_some_and(is_followed),
        }
    };
    (0..archives.len()).map(seat).collect()
}

struct Claims<'a> {
    seen: &'a Sightings,
    is_taken: Vec<bool>,
    /// The places in `seen.blocks` of each block's copies.
    copies: HashMap<(u64, u64, u64, u32), Vec<usize>>,
}

impl Claims<'_> {
    /// Gives an archive the blocks in `region` that its manifest lists and that it still lacks.
    fn by_manifest(&mut self, remains: &mut Remains, region: Range<u64>) {
        let blocks = &self.seen.blocks;
        let lacking =
            remains.manifest().into_iter().flatten().filter(|it| !remains.blocks.contains_key(&it.before.blocks));
        let choose = |listed: &Found| {
            let copies = self.copies.get(&listed.identity())?;
            let near = copies[within(copies, region.clone(), |&place| blocks[place].offset)].iter().copied();
            near.filter(|&place| !self.is_taken[place]).max_by_key(|&place| remains.is_in_place(&blocks[place]))
        };
        for place in lacking.filter_map(choose).collect::<Vec<_>>() {
            self.is_taken[place] = remains.admit(blocks[place]);
        }
    }

    /// Gives an archive without a manifest the blocks that are in their places, or else those that fit and that no
    /// archive has yet. It goes back from the archive's end to its start.
    fn by_position(&mut self, remains: &mut Remains, region: Range<u64>, only_in_place: bool) {
        let (seen, blocks) = (self.seen, &self.seen.blocks);
        let start_frame = seen.starts[within(&seen.starts, region.clone(), |&start| start)].last().copied();
        let start = remains.start.filter(|_| remains.has_plausible_start(seen)).or(start_frame).unwrap_or(0);
        let near = within(blocks, start.max(region.start)..region.end, |found| found.offset);
        for place in near.rev() {
            let found = blocks[place];
            let is_free = || !self.copies[&found.identity()].iter().any(|&copy| self.is_taken[copy]);
            if !self.is_taken[place] && if only_in_place { remains.is_in_place(&found) } else { is_free() } {
                self.is_taken[place] = remains.admit(found);
            }
        }
    }

    /// The archives that the unclaimed blocks make, and the foreign ones among those blocks.
    fn leftovers(&self, closed: &[Remains], regions: &[Range<u64>]) -> (Vec<Remains>, Vec<Found>) {
        let seen = self.seen;
        let own_span = |(remains, region): (&Remains, &Range<u64>)| {
            let is_sure = |found: &&Found| remains.manifest().is_some() || remains.is_in_place(found);
            let offsets = remains.blocks.values().filter(is_sure).map(|found| found.offset);
            Some(offsets.filter(|offset| region.contains(offset)).min()?..region.end)
        };
        let spans: Vec<_> = closed.iter().zip(regions).filter_map(own_span).collect();
        let seats = seats(closed, seen);
        let claimed: HashSet<_> =
            closed.iter().flat_map(|remains| remains.blocks.values()).map(Found::identity).collect();

        let (mut unended, mut foreign, mut met) = (Vec::<Remains>::new(), Vec::new(), HashSet::new());
        let mut previous = 0;
        for (&found, _) in seen.blocks.iter().zip(&self.is_taken).filter(|(_, is_taken)| !**is_taken) {
            let span = spans.get(spans.partition_point(|span| span.end <= found.offset));
            let host = closed.partition_point(|remains| remains.position() < found.offset);
            // What the parity has covered was damage, unless the archive has moved and was rebuilt over its neighbour.
            let was_damage = found.is_covered
                && seats.get(host).is_some_and(|seat| seat.start)
                && closed[host].start <= Some(found.offset);
            if claimed.contains(&found.identity()) || was_damage {
                continue;
            } else if !found.is_covered && span.is_some_and(|span| span.contains(&found.offset)) {
                foreign.push(found);
            } else if met.insert(found.identity()) {
                let since = mem::replace(&mut previous, found.offset)..found.offset;
                let is_new = seen.has_start_in(since.clone()) || !within(closed, since, Remains::position).is_empty();
                if is_new || !unended.last_mut().is_some_and(|last| last.admit(found)) {
                    unended.push(Remains { blocks: [(found.before.blocks, found)].into(), ..Remains::default() });
                }
            }
        }
        foreign.retain(|found| !met.contains(&found.identity()));
        (unended, foreign)
    }
}
