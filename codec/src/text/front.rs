//! Front coding: a value is the number of bytes to drop from the end of the one before, and the bytes to add.

use crate::wire::{Corrupt, Decoded, ensure};

/// In place of the number of bytes to drop: all of them.
const ALL: u8 = u8::MAX;

pub(super) fn shared_prefix(a: &[u8], b: &[u8]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}

/// `text` ends with `terminator`.
pub(super) fn strip(text: &[u8], terminator: u8) -> Vec<u8> {
    let (mut stripped, mut previous, mut start) = (Vec::with_capacity(text.len() / 2), &[][..], 0);
    for end in memchr::memchr_iter(terminator, text) {
        let value = &text[start..end];
        let shared = shared_prefix(previous, value);
        let (dropped, kept) = match u8::try_from(previous.len() - shared) {
            Ok(dropped) if dropped != ALL && shared > 0 => (dropped, shared),
            _ => (ALL, 0),
        };
        stripped.push(dropped);
        stripped.extend_from_slice(&text[start + kept..=end]);
        (previous, start) = (value, end + 1);
    }
    stripped
}

pub(super) fn restore(mut stripped: &[u8], terminator: u8, length: usize) -> Decoded<Vec<u8>> {
    let (mut text, mut previous) = (Vec::with_capacity(length), 0..0);
    while let [dropped, rest @ ..] = stripped {
        let kept = if *dropped == ALL { Some(0) } else { previous.len().checked_sub((*dropped).into()) };
        let kept = kept.ok_or(Corrupt("a value drops more than the one before it has"))?;
        let added = memchr::memchr(terminator, rest).ok_or(Corrupt("a value has no end"))? + 1;
        let start = text.len();
        ensure(kept + added <= length - start, "values are longer than their text")?;
        text.extend_from_within(previous.start..previous.start + kept);
        text.extend_from_slice(&rest[..added]);
        (previous, stripped) = (start..text.len() - 1, &rest[added..]);
    }
    Ok(text)
}
