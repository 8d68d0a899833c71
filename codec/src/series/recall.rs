//! "The same as last time under this key", and its deeper form, Sheremet's stack of books.
//!
//! Each key keeps its last few distinct values, the latest on top. A value is coded as its rank in that stack, or as
//! a miss and then in a series of the misses. The first value under a key is a miss that needs no rank.

use super::frame::Frame;
use super::keys::{Keys, NONE};
use super::{SeriesId, Source, Tag};
use crate::numbered::{Unreadable, witness};
use crate::wire::{Corrupt, Decoded, Put, ensure};

pub(super) const MAX_KEYS: usize = 3;
pub(super) const DEPTHS: [usize; 3] = [1, 4, 16];
/// How a key's stack has fared lately. Ranks may be kept apart by it, since some keys are steadier than others.
pub(super) const MOODS: usize = 4;

/// After the first value the mood is 0. A rank other than the top sets it to 1, and the top raises it to 2, then 3.
#[inline]
fn next_mood(mood: u8, rank: usize) -> u8 {
    if rank == 0 { 2 + mood / 2 } else { 1 }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Recall {
    /// Their values together are the key. With none, all values share one stack.
    pub parents: Vec<SeriesId>,
    /// The key is instead the value that came last under the parents: the stacks hold its successors.
    pub successor: bool,
    /// One of [`DEPTHS`].
    pub depth: usize,
    pub by_mood: bool,
}

#[derive(Default)]
pub(super) struct Recalled {
    /// One series, or one for each mood. A rank equal to the depth is a miss.
    pub ranks: Vec<Vec<i64>>,
    pub misses: Vec<i64>,
    pub miss_positions: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Stack<T, const DEPTH: usize> {
    books: [T; DEPTH],
    mood: u8,
}

/// The mood of a stack that has no value yet.
const UNUSED: u8 = u8::MAX;

impl<T: Copy, const DEPTH: usize> Stack<T, DEPTH> {
    /// Puts `book` on top. What was at `rank` makes room, or the bottom one after a miss.
    #[inline]
    fn raise(&mut self, book: T, rank: usize) {
        for place in (1..DEPTH).rev() {
            self.books[place] = if place <= rank { self.books[place - 1] } else { self.books[place] };
        }
        self.books[0] = book;
        self.mood = next_mood(self.mood, rank);
    }
}

fn rank_values<const DEPTH: usize>(values: &[i64], keys: &Keys, mood_mask: usize) -> Recalled {
    let mut stacks = vec![Stack { books: [0; DEPTH], mood: UNUSED }; keys.bound];
    let mut ranks: [Vec<u8>; MOODS] = Default::default();
    let (mut miss_positions, mut miss_count) = (vec![0; values.len()], 0);
    for ((&value, &key), position) in values.iter().zip(&keys.keys).zip(0..) {
        let stack = &mut stacks[key as usize];
        let mut rank = DEPTH;
        if stack.mood == UNUSED {
            *stack = Stack { books: [value; DEPTH], mood: 0 };
        } else {
            let matches = (0..DEPTH).fold(1 << DEPTH, |found, at| found | u32::from(stack.books[at] == value) << at);
            rank = matches.trailing_zeros() as usize;
            ranks[usize::from(stack.mood) & mood_mask].push(rank as u8);
            stack.raise(value, rank);
        }
        miss_positions[miss_count] = position;
        miss_count += usize::from(rank == DEPTH);
    }
    miss_positions.truncate(miss_count);
    Recalled {
        ranks: ranks[..=mood_mask].iter().map(|ranks| ranks.iter().map(|&rank| rank.into()).collect()).collect(),
        misses: miss_positions.iter().map(|&position| values[position as usize]).collect(),
        miss_positions,
    }
}

/// For each position, which of the misses it repeats; and the positions of the misses.
///
/// `key_of` takes a position and the answers for those before it.
fn follow_ranks<const DEPTH: usize>(
    ranks: &[Vec<i64>],
    count: usize,
    bound: usize,
    key_of: impl Fn(usize, &[u32]) -> Option<u32>,
) -> Decoded<(Vec<u32>, Vec<u32>)> {
    let broken = Corrupt("a series' ranks do not fit its keys");
    let mut stacks = vec![Stack { books: [0; DEPTH], mood: UNUSED }; bound];
    let mood_mask = ranks.len() - 1;
    let mut ranks: [std::slice::Iter<i64>; MOODS] = std::array::from_fn(|mood| ranks[mood & mood_mask].iter());
    let (mut origins, mut miss_positions, mut miss_count) = (vec![0; count], vec![0; count], 0);
    for position in 0..count {
        let stack = &mut stacks[key_of(position, &origins).ok_or(broken)? as usize];
        let mut rank = DEPTH;
        if stack.mood == UNUSED {
            *stack = Stack { books: [miss_count; DEPTH], mood: 0 };
        } else {
            rank = *ranks[usize::from(stack.mood) & mood_mask & (MOODS - 1)].next().ok_or(broken)? as usize;
            let held = stack.books[rank.min(DEPTH - 1)];
            stack.raise(std::hint::select_unpredictable(rank < DEPTH, held, miss_count), rank);
        }
        origins[position] = stack.books[0];
        miss_positions[miss_count as usize] = position as u32;
        miss_count += u32::from(rank >= DEPTH);
    }
    miss_positions.truncate(miss_count as usize);
    Ok((origins, miss_positions))
}

impl Recall {
    /// Writes the step's head, and returns its series: the ranks, then the misses.
    pub fn split(&self, values: &[i64], frame: &Frame, head: &mut Vec<u8>) -> Decoded<Recalled> {
        let mut keys = Keys::of_parents(&self.parents, frame, values.len())?;
        if self.successor {
            let own = Keys::of(values);
            let key_of = |&earlier: &u32| own.keys.get(earlier as usize).map_or(0, |key| key + 1);
            keys = Keys { keys: keys.earlier().iter().map(key_of).collect(), bound: own.bound + 1 };
        }
        let mood_mask = if self.by_mood { MOODS - 1 } else { 0 };
        let recalled = match self.depth {
            1 => rank_values::<1>(values, &keys, mood_mask),
            4 => rank_values::<4>(values, &keys, mood_mask),
            _ => rank_values::<16>(values, &keys, mood_mask),
        };
        head.push(if self.successor { Tag::RecallSuccessor } else { Tag::Recall } as u8);
        frame.put_parents(&self.parents, head);
        head.put_count(2 * self.depth + usize::from(self.by_mood));
        recalled.ranks.iter().for_each(|ranks| head.put_count(ranks.len()));
        if self.successor {
            head.put_count(recalled.misses.len());
        }
        Ok(recalled)
    }
}

pub(super) fn decode(
    source: &mut Source,
    frame: &Frame,
    count: usize,
    successor: bool,
) -> Result<Vec<i64>, Unreadable> {
    let parents = frame.take_parents(&mut source.head, MAX_KEYS)?;
    let form = source.head.count(usize::MAX)?;
    let (depth, moods) = (form / 2, if form % 2 == 1 { MOODS } else { 1 });
    ensure(DEPTHS.contains(&depth), "a stack's depth is unknown")?;
    witness!("recall form", form, DEPTHS.into_iter().flat_map(|depth| [2 * depth, 2 * depth + 1]));
    let rank_counts: Vec<usize> = (0..moods).map(|_| source.head.count(count)).collect::<Decoded<_>>()?;
    ensure(rank_counts.iter().sum::<usize>() <= count, "a series has more ranks than values")?;
    let miss_count = if successor { source.head.count(count)? } else { 0 };
    let ranks: Vec<Vec<i64>> =
        rank_counts.iter().map(|&count| source.series(&Frame::detached(), count)).collect::<Result<_, _>>()?;

    macro_rules! follow {
        ($bound:expr, $key_of:expr) => {
            match depth {
                1 => follow_ranks::<1>(&ranks, count, $bound, $key_of),
                4 => follow_ranks::<4>(&ranks, count, $bound, $key_of),
                _ => follow_ranks::<16>(&ranks, count, $bound, $key_of),
            }
        };
    }
    let keys = Keys::of_parents(&parents, frame, count)?;
    let (origins, misses) = if successor {
        // Keys depend on the values here, so the misses come first and cannot know their rows.
        let misses = source.series(&Frame::detached(), miss_count)?;
        let (earlier, own) = (keys.earlier(), Keys::of(&misses));
        let key_of = |position: usize, origins: &[u32]| match earlier[position] {
            NONE => Some(0),
            earlier => own.keys.get(origins[earlier as usize] as usize).map(|key| key + 1),
        };
        let (origins, miss_positions) = follow!(own.bound + 1, key_of)?;
        ensure(miss_positions.len() == miss_count, "a series has the wrong number of misses")?;
        (origins, misses)
    } else {
        let (origins, miss_positions) = follow!(keys.bound, |position, _| Some(keys.keys[position]))?;
        drop((ranks, keys));
        (origins, source.series(&frame.pick(&miss_positions), miss_positions.len())?)
    };
    Ok(origins.iter().map(|&origin| misses[origin as usize]).collect())
}
