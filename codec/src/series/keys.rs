//! Small numbers for the distinct values of a series, so that "the last time under this key" is an array look-up.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use super::SeriesId;
use super::frame::Frame;
use crate::wire::Decoded;

/// Drawn per process, so that no input can be made to collide. No result depends on it.
pub(crate) static HASH_FACTOR: LazyLock<u64> = LazyLock::new(|| RandomState::new().hash_one(0_u8) | 1);

/// Mixes all bits of `word` into the high ones.
#[inline]
pub(crate) fn scatter(word: u64, factor: u64) -> u64 {
    let product = u128::from(word) * u128::from(factor);
    (product as u64 ^ (product >> 64) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// Stands for no position, and for no key.
pub(super) const NONE: u32 = u32::MAX;

/// A key per value. Keys are equal where the values are, and below `bound`.
pub(super) struct Keys {
    pub keys: Vec<u32>,
    pub bound: usize,
}

pub(crate) fn range_of(values: &[i64]) -> (i64, i64) {
    values.iter().fold((i64::MAX, i64::MIN), |(low, high), &value| (low.min(value), high.max(value)))
}

impl Keys {
    pub fn of(values: &[i64]) -> Self {
        let (low, high) = range_of(values);
        if high.abs_diff(low) < (values.len() as u64 / 4).max(256) {
            let keys = values.iter().map(|&value| (value - low) as u32).collect();
            return Self { keys, bound: (high - low) as usize + 1 };
        }
        Self::in_order_of_appearance(values).0
    }

    /// Keys that count up from 0 as new values appear, and those values.
    pub fn in_order_of_appearance(values: &[i64]) -> (Self, Vec<i64>) {
        let (low, high) = range_of(values);
        let mut distinct = Vec::new();
        let keys = if high.abs_diff(low) < 8 * values.len() as u64 {
            let mut table = vec![NONE; (high - low) as usize + 1];
            let key_of = |&value: &i64| {
                let key = &mut table[(value - low) as usize];
                if *key == NONE {
                    *key = distinct.len() as u32;
                    distinct.push(value);
                }
                *key
            };
            values.iter().map(key_of).collect()
        } else {
            hashed_keys(values, &mut distinct)
        };
        (Self { keys, bound: distinct.len() }, distinct)
    }

    /// The keys of the `parents`' values taken together, at the `count` rows of `frame`.
    pub fn of_parents(parents: &[SeriesId], frame: &Frame, count: usize) -> Decoded<Self> {
        let Some((&last, others)) = parents.split_last() else {
            return Ok(Self { keys: vec![0; count], bound: 1 });
        };
        let keys = Self::of(&frame.parent(last)?);
        if others.is_empty() {
            return Ok(keys);
        }
        let others = Self::of_parents(others, frame, count)?;
        let pair = |(&first, &second): (&u32, &u32)| i64::from(first) * keys.bound as i64 + i64::from(second);
        Ok(Self::of(&others.keys.iter().zip(&keys.keys).map(pair).collect::<Vec<_>>()))
    }

    /// For each position, the last one before it with the same key, or [`NONE`].
    pub fn earlier(&self) -> Vec<u32> {
        let mut last = vec![NONE; self.bound];
        self.keys.iter().zip(0..).map(|(&key, position)| std::mem::replace(&mut last[key as usize], position)).collect()
    }
}

fn hashed_keys(values: &[i64], distinct: &mut Vec<i64>) -> Vec<u32> {
    let factor = *HASH_FACTOR;
    let mut table = vec![NONE; (4 * values.len()).next_power_of_two().clamp(16, 1 << 14)];
    let find = |table: &[u32], distinct: &[i64], value: i64| {
        let mut at = (scatter(value as u64, factor) >> (64 - table.len().trailing_zeros())) as usize;
        while distinct.get(table[at] as usize).is_some_and(|&held| held != value) {
            at = (at + 1) & (table.len() - 1);
        }
        at
    };
    let key_of = |&value: &i64| {
        let at = find(&table, distinct, value);
        if table[at] != NONE {
            return table[at];
        }
        table[at] = distinct.len() as u32;
        distinct.push(value);
        if 3 * distinct.len() > table.len() {
            table = vec![NONE; 4 * table.len()];
            for (&value, key) in distinct.iter().zip(0..) {
                let at = find(&table, distinct, value);
                table[at] = key;
            }
        }
        distinct.len() as u32 - 1
    };
    values.iter().map(key_of).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_follow_appearance_whatever_the_spread() {
        for spread in [1, i64::MAX / 20_000] {
            let values: Vec<i64> = (0..50_000).map(|index| (10_000 - index % 20_000) * spread).collect();
            let (keys, distinct) = Keys::in_order_of_appearance(&values);
            assert_eq!(distinct, values[..20_000]);
            assert!(keys.keys.iter().zip(0..).all(|(&key, index)| key == index % 20_000));
            assert_eq!(keys.earlier()[19_999..20_002], [NONE, 0, 1]);
        }
    }
}
