//! Lets slots that hold the same kind of value share one column, so that they are modelled, and paid for, once.

use std::collections::{BTreeSet, HashMap};

use super::interner::{Interner, KeyInterner};
use super::productions::{Action, Parts};
use super::span::Span;

/// Shorter values are equal by chance.
const MIN_TELLING_LENGTH: usize = 4;
/// How many of a slot's first values are compared with other slots'.
const COMPARED_VALUES: usize = 256;
/// A stream with fewer values than this costs more to describe than a model of its own saves.
const MIN_OWN_VALUES: usize = 40;
/// Fewer small streams than this are not worth pooling.
const MIN_POOLED_STREAMS: usize = 200;

/// Moves slots into others, and keeps to the rule that a production names a slot once.
struct Merger {
    /// The productions that name each slot.
    members: Vec<BTreeSet<u32>>,
    homes: Vec<usize>,
}

impl Merger {
    fn new(parts: &Parts) -> Self {
        let mut members = vec![BTreeSet::new(); parts.slots.len()];
        for (production, steps) in (0..).zip(&parts.productions) {
            for (_, action) in steps {
                if let Action::Slot(slot) = action {
                    members[*slot as usize].insert(production);
                }
            }
        }
        Self { members, homes: (0..parts.slots.len()).collect() }
    }

    /// Moves `slot` to wherever `other` is, unless some production has both.
    fn join(&mut self, slot: usize, other: usize) -> bool {
        let home = self.homes[other];
        let is_free = home != slot && self.members[slot].is_disjoint(&self.members[home]);
        if is_free {
            let moved = std::mem::take(&mut self.members[slot]);
            self.members[home].extend(moved);
            self.homes[slot] = home;
        }
        is_free
    }

    fn apply(self, bytes: &[u8], parts: &mut Parts) {
        if self.homes.iter().enumerate().all(|(slot, &home)| slot == home) {
            return;
        }
        // Values are dealt out again row by row, since those of a dictionary do not lie in their order.
        let mut is_home = vec![false; self.homes.len()];
        self.homes.iter().enumerate().filter(|(slot, home)| slot != *home).for_each(|(_, &home)| is_home[home] = true);
        let moved = |(slot, values): (usize, &mut Vec<Span>)| {
            is_home[self.homes[slot]].then(|| std::mem::take(values).into_iter())
        };
        let mut sources: Vec<_> = parts.slots.iter_mut().enumerate().map(moved).collect();
        let moving = |steps: &Vec<(Span, Action)>| -> Vec<usize> {
            let slots = steps
                .iter()
                .filter_map(|(_, action)| if let Action::Slot(slot) = action { Some(*slot as usize) } else { None });
            slots.filter(|&slot| is_home[self.homes[slot]]).collect()
        };
        let moving: Vec<Vec<usize>> = parts.productions.iter().map(moving).collect();
        for &slot in parts.choices.iter().flat_map(|&choice| &moving[choice as usize]) {
            parts.slots[self.homes[slot]].extend(sources[slot].as_mut().and_then(Iterator::next));
        }

        // Productions that differed only in these slots are now one.
        let (mut distinct, mut numbers) = (KeyInterner::default(), Vec::new());
        parts.productions.retain_mut(|steps| {
            let (number, is_new) = distinct.intern(|key| {
                for (literal, action) in steps {
                    if let Action::Slot(slot) = action {
                        *slot = self.homes[*slot as usize] as u32;
                    }
                    action.put(u32::MAX, key);
                    key.extend(literal.len().to_le_bytes());
                    key.extend_from_slice(&bytes[literal.range()]);
                }
            });
            numbers.push(number as i64);
            is_new
        });
        parts.choices.iter_mut().for_each(|choice| *choice = numbers[*choice as usize]);
    }
}

/// Merges the first `count` slots where they have many values in common, as when messages name one user in several ways.
pub(super) fn by_common_values(bytes: &[u8], parts: &mut Parts, count: usize) {
    if parts.productions.len() == 1 {
        return;
    }
    let (mut merger, mut values) = (Merger::new(parts), Interner::default());
    // For each value, the first slot that had it and the last.
    let mut holders: Vec<(usize, usize)> = Vec::new();
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by_key(|&slot| std::cmp::Reverse(parts.slots[slot].len()));
    for slot in order {
        let (mut distinct, mut votes) = (0, Vec::new());
        for &span in parts.slots[slot].iter().take(COMPARED_VALUES).filter(|span| span.len() >= MIN_TELLING_LENGTH) {
            match holders.get_mut(values.intern(bytes, span) as usize) {
                Some((_, last)) if *last == slot => continue,
                Some((first, last)) => {
                    votes.push(merger.homes[*first]);
                    *last = slot;
                }
                None => holders.push((slot, slot)),
            }
            distinct += 1;
        }
        votes.sort_unstable();
        if let Some(most) = votes.chunk_by(|left, right| left == right).max_by_key(|run| run.len())
            && most.len() >= 3
            && 3 * most.len() >= distinct
        {
            merger.join(slot, most[0]);
        }
    }
    merger.apply(bytes, parts);
}

/// What a value looks like: its runs of digits and of letters as one byte each, up to a point.
fn shape(value: &[u8]) -> Vec<u8> {
    let class = |&byte: &u8| {
        if byte.is_ascii_digit() {
            b'0'
        } else if byte.is_ascii_punctuation() {
            byte
        } else {
            b'a'
        }
    };
    let mut shape: Vec<u8> = value.iter().take(12).map(class).collect();
    shape.dedup();
    shape.truncate(if shape.contains(&b'a') { 2 } else { 8 });
    shape.push(value.len().checked_ilog(4).unwrap_or(0).min(3) as u8);
    shape
}

/// Pools the streams of many small tables by their place in a row and by what their values look like.
/// Returns, for each slot, whether it now holds such a pool.
pub(super) fn small_streams(bytes: &[u8], parts: &mut Parts) -> Vec<bool> {
    let is_small = |slot: usize| (1..MIN_OWN_VALUES).contains(&parts.slots[slot].len());
    let mut is_pool = vec![false; parts.slots.len()];
    if (0..parts.slots.len()).filter(|&slot| is_small(slot)).count() < MIN_POOLED_STREAMS {
        return is_pool;
    }
    let (mut merger, mut pools, mut is_seen) = (Merger::new(parts), HashMap::new(), is_pool.clone());
    for (place, &(_, action)) in parts.productions.iter().flat_map(|steps| steps.iter().enumerate()) {
        if let Action::Slot(slot) = action
            && is_small(slot as usize)
            && !std::mem::replace(&mut is_seen[slot as usize], true)
        {
            let home =
                *pools.entry((place, shape(&bytes[parts.slots[slot as usize][0].range()]))).or_insert(slot as usize);
            is_pool[home] |= merger.join(slot as usize, home);
        }
    }
    merger.apply(bytes, parts);
    is_pool
}
