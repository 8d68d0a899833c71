//! Long keys that several columns hold, as a table's primary key and the foreign keys to it.
//!
//! The keys of all shared columns form one list, in the block's order of columns. A column spells only the keys that
//! the list lacks, and names the others by their place in it.

use super::interner::Interner;
use super::span::{Span, sample};
use crate::series::Rows;
use crate::wire::{Corrupt, Decoded, unzigzag, zigzag};

/// The code of a key that is new to the list.
const NEW: i64 = 0;
const MIN_LENGTH: usize = 12;

/// Whether the distinct values at `spans` look like keys: long, all of one length, and each a single word.
pub(super) fn are_keys(bytes: &[u8], spans: &[Span]) -> bool {
    let samples = sample(bytes, spans, 16);
    let length = samples[samples.len() / 2].len();
    let is_key = |value: &&&[u8]| value.len() == length && !value.contains(&b' ');
    length >= MIN_LENGTH && samples.iter().filter(is_key).count() * 8 >= samples.len() * 7
}

/// Each value's code, and the values that are new. Keys are often used in the order of the list, so an old one is
/// coded by its distance from the one after the last.
pub(super) fn split(bytes: &[u8], spans: &[Span], list: &mut Interner) -> (Vec<i64>, Vec<Span>) {
    let (mut new, mut expected) = (Vec::new(), 0);
    let code = |&span: &Span| {
        let (count, place) = (list.len(), list.intern(bytes, span));
        if place as usize == count {
            new.push(span);
            return NEW;
        }
        1 + zigzag(i64::from(place) - std::mem::replace(&mut expected, i64::from(place) + 1)) as i64
    };
    (spans.iter().map(code).collect(), new)
}

/// The rows of the new keys, given the column's `codes` and `rows`.
pub(super) fn new_rows(codes: &[i64], rows: &Rows) -> Rows {
    rows.pick(&(0..).zip(codes).filter(|(_, code)| **code == NEW).map(|(position, _)| position).collect::<Vec<_>>())
}

/// The column's values. Its `new` keys, one for each code that says so, are added to `list`.
pub(super) fn restore(codes: Vec<i64>, new: Vec<Span>, list: &mut Vec<Span>) -> Decoded<Vec<Span>> {
    let (mut next_new, mut expected) = (list.len(), 0_i64);
    list.extend(new);
    let value = |code: i64| {
        let place = if code == NEW {
            next_new += 1;
            next_new - 1
        } else {
            expected = expected.wrapping_add(unzigzag(code as u64 - 1)).wrapping_add(1);
            expected.wrapping_sub(1) as usize
        };
        list.get(place).copied().ok_or(Corrupt("a key is outside the shared list"))
    };
    codes.into_iter().map(value).collect()
}
