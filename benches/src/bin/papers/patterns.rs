//! Bird and Mudge's patterns: runs of instructions within a basic block, each replaced by one byte.

use std::collections::{BinaryHeap, HashMap};

/// Assembly text does not show lengths, so every instruction counts as one of their PowerPC's.
pub const INSTRUCTION_BYTES: usize = 4;
const MAX_LENGTH: usize = 8;

#[derive(Debug, PartialEq, Eq)]
pub struct Pattern {
    /// Its size in the table.
    pub bytes: usize,
    pub saved_bytes: usize,
}

/// Up to `count` patterns, each the one that saves most in what the earlier ones have left.
pub fn choose(blocks: &[Vec<u32>], count: usize) -> Vec<Pattern> {
    let mut places: HashMap<&[u32], Vec<usize>> = HashMap::new();
    let mut offset = 0;
    for block in blocks {
        for length in 1..=MAX_LENGTH {
            block.windows(length).zip(offset..).for_each(|(run, place)| places.entry(run).or_default().push(place));
        }
        offset += block.len();
    }
    let saving = |pattern: &[u32], uses: usize| uses * (pattern.len() * INSTRUCTION_BYTES - 1);
    let repeats = places.iter().filter(|(_, places)| places.len() > 1);
    let mut queue: BinaryHeap<_> = repeats.map(|(&pattern, places)| (saving(pattern, places.len()), pattern)).collect();
    let (mut is_taken, mut chosen) = (vec![false; offset], Vec::new());
    // Savings only fall, so a pattern whose saving is still the one in the queue is the best.
    while let Some((hoped, pattern)) = queue.pop().filter(|_| chosen.len() < count) {
        let (mut free, mut end) = (places[pattern].clone(), 0);
        free.retain(|&place| {
            let is_free = place >= end && !is_taken[place..place + pattern.len()].contains(&true);
            end = if is_free { place + pattern.len() } else { end };
            is_free
        });
        let saved_bytes = saving(pattern, free.len());
        if saved_bytes == hoped {
            free.iter().for_each(|&place| is_taken[place..place + pattern.len()].fill(true));
            chosen.push(Pattern { bytes: pattern.len() * INSTRUCTION_BYTES, saved_bytes });
        } else if free.len() > 1 {
            queue.push((saved_bytes, pattern));
        }
    }
    chosen
}

#[test]
fn a_pattern_takes_its_instructions_from_later_ones() {
    let blocks = [vec![1, 2, 3], vec![1, 2, 3], vec![1], vec![1], vec![9, 9, 9]];
    let chosen: Vec<_> = choose(&blocks, 16).iter().map(|pattern| (pattern.bytes, pattern.saved_bytes)).collect();
    assert_eq!(chosen, [(12, 22), (4, 9), (4, 6)]);
}
