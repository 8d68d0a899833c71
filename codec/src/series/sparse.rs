//! A series that is mostly one value: the runs of that value, and the others.

use super::frame::Frame;
use super::{Source, Tag};
use crate::numbered::Unreadable;
use crate::wire::{Decoded, Put, ensure};

pub(super) struct Sparse {
    /// How many common values come before each of the others.
    pub runs: Vec<i64>,
    pub positions: Vec<u32>,
    pub others: Vec<i64>,
}

pub(super) fn split(values: &[i64], common: i64, head: &mut Vec<u8>) -> Sparse {
    let positions: Vec<u32> = (0..).zip(values).filter(|(_, value)| **value != common).map(|(at, _)| at).collect();
    let mut next = 0;
    let runs = positions.iter().map(|&at| i64::from(at - std::mem::replace(&mut next, at + 1))).collect();
    head.push(Tag::Sparse as u8);
    head.put_signed(common);
    head.put_count(positions.len());
    Sparse { runs, others: positions.iter().map(|&at| values[at as usize]).collect(), positions }
}

pub(super) fn decode(source: &mut Source, frame: &Frame, count: usize) -> Result<Vec<i64>, Unreadable> {
    let (common, other_count) = (source.head.signed()?, source.head.count(count)?);
    let mut next = 0;
    let position_of = |run: i64| {
        ensure((0..(count - next) as i64).contains(&run), "a run passes the end of its series")?;
        next += run as usize + 1;
        Ok(next as u32 - 1)
    };
    let runs = source.series(&Frame::detached(), other_count)?;
    let positions: Vec<u32> = runs.into_iter().map(position_of).collect::<Decoded<_>>()?;
    let others = source.series(&frame.pick(&positions), other_count)?;
    let mut values = vec![common; count];
    positions.iter().zip(others).for_each(|(&at, other)| values[at as usize] = other);
    Ok(values)
}
