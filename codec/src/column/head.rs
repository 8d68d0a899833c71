//! A block's head: its models and the parameters of its series. Columns resemble each other, so it is coded as text.

use crate::level::Level;
use crate::numbered::Unreadable;
use crate::text::{self, Strings, TextColumn};
use crate::wire::Corrupt;

/// The longest head that a block of `length` bytes may have.
pub(super) fn max_length(length: usize) -> usize {
    length + 4096
}

pub fn pack(head: &[u8], level: Level) -> Vec<u8> {
    text::encode(&[TextColumn { strings: Strings { bytes: head, ends: &[head.len() as u32] }, automaton: None }], level)
}

pub fn unpack(packed: &[u8], block_length: usize) -> Result<Vec<u8>, Unreadable> {
    let head = text::decode(packed, &[1], max_length(block_length))?.pop();
    Ok(head.ok_or(Corrupt("a block has no head"))?.bytes)
}
