//! A series of few and scattered values: each distinct one once, and then indices.

use super::frame::Frame;
use super::keys::Keys;
use super::{Source, Tag};
use crate::numbered::Unreadable;
use crate::wire::{Corrupt, Put};

/// Sorts `entries`, and returns where each one went.
pub(super) fn sort(entries: &mut [i64]) -> Vec<i64> {
    let mut order: Vec<(i64, usize)> = entries.iter().copied().zip(0..).collect();
    order.sort_unstable();
    let mut ranks = vec![0; entries.len()];
    for (rank, (entry, index)) in order.into_iter().enumerate() {
        (entries[rank], ranks[index]) = (entry, rank as i64);
    }
    ranks
}

/// The entries, `sorted` or else in order of appearance, and the index of each value.
pub(super) fn split(values: &[i64], sorted: bool, head: &mut Vec<u8>) -> (Vec<i64>, Vec<i64>) {
    let (Keys { keys, .. }, mut entries) = Keys::in_order_of_appearance(values);
    let indices = if sorted {
        let ranks = sort(&mut entries);
        keys.iter().map(|&key| ranks[key as usize]).collect()
    } else {
        keys.iter().map(|&key| key.into()).collect()
    };
    head.push(Tag::Table as u8);
    head.put_count(entries.len());
    (entries, indices)
}

pub(super) fn decode(source: &mut Source, frame: &Frame, count: usize) -> Result<Vec<i64>, Unreadable> {
    let entry_count = source.head.count(count)?;
    let entries = source.series(&Frame::detached(), entry_count)?;
    let mut values = source.series(frame, count)?;
    for value in &mut values {
        *value = *entries.get(*value as usize).ok_or(Corrupt("an index is outside its table"))?;
    }
    Ok(values)
}
