//! Templates: literals with slots between them. A record's production is one, and so is a message's idiom.
//!
//! A template is a text like any other, so it travels, and is remembered, as values are. Each piece is a literal's
//! length in one byte, the literal, and two bytes that name the column of the slot after it.

use super::column::ColumnId;

/// Stands for the column in a piece that has no slot.
pub(in crate::record) const NO_SLOT: ColumnId = ColumnId::MAX;
/// The most bytes in all of a record's idioms, which bounds the work that a few bytes of code can cause.
pub(in crate::record) const MAX_IDIOM_BYTES: usize = 32 << 10;

/// Appends a literal of any length, and then a slot.
#[inline]
pub(in crate::record) fn put_piece(mut literal: &[u8], column: ColumnId, template: &mut Vec<u8>) {
    loop {
        let (part, rest) = literal.split_at(literal.len().min(u8::MAX.into()));
        template.push(part.len() as u8);
        template.extend_from_slice(part);
        template.extend_from_slice(&if rest.is_empty() { column } else { NO_SLOT }.to_le_bytes());
        if rest.is_empty() {
            return;
        }
        literal = rest;
    }
}
