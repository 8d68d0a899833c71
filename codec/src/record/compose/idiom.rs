//! Splits a free message into a template and slots: Fraser's idioms, found one message at a time.

use std::ops::Range;

use super::index::{hash_text, mix};

/// A message has at least this many letters outside its slots. A date or an id has fewer.
const MIN_LETTERS: usize = 8;
/// The name of every slot that holds four numbers with dots between them.
const ADDRESS: u64 = 1;

/// A part of a message that varies.
pub(in crate::record) struct Slot {
    pub span: Range<usize>,
    /// Slots with the same name share a column, whatever template they are in.
    pub name: u64,
}

fn is_joint(byte: u8) -> bool {
    matches!(byte, b'.' | b'-' | b'_')
}

/// Finds the words of `text` that hold a digit, and tells whether it is a message at all.
pub(in crate::record) fn find_slots(text: &[u8], slots: &mut Vec<Slot>) -> bool {
    slots.clear();
    let (mut place, mut letters, mut name) = (0, 0, 0);
    // Where the last word with no digit starts, unless a slot has come since.
    let mut label = None;
    while place < text.len() {
        let start = place;
        let mut has_digit = false;
        while let Some(&byte) = text.get(place).filter(|&&byte| byte.is_ascii_alphanumeric() || is_joint(byte)) {
            has_digit |= byte.is_ascii_digit();
            place += 1;
        }
        if has_digit {
            let end = place - text[start..place].iter().rev().take_while(|&&byte| is_joint(byte)).count();
            let after_slot = slots.last().map_or(0, |slot| slot.span.end);
            name = match label.take() {
                // An address is the same thing wherever it stands.
                _ if is_dotted_quad(&text[start..end]) => ADDRESS,
                Some(label) => hash_text(&text[label..start]),
                None => mix(name, hash_text(&text[after_slot..start])),
            };
            slots.push(Slot { span: start..end, name });
        } else if place > start {
            letters += place - start;
            label = Some(start);
        }
        place += 1;
    }
    letters >= MIN_LETTERS && !slots.is_empty()
}

fn is_dotted_quad(word: &[u8]) -> bool {
    word.len() >= 7 && word.iter().filter(|byte| !byte.is_ascii_digit()).eq(b"...")
}
