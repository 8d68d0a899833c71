//! The names that every grammar may use without defining them.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use super::ast::{CharRanges, Kind, StackOp};
use crate::symbols::Symbols;

pub(super) fn look_up(name: &str) -> Option<Kind> {
    let ascii = |test: fn(&u8) -> bool| Kind::Bytes(Symbols::of((0..0x80).filter(test)));
    Some(match name {
        "ANY" => Kind::Any,
        "SOI" => Kind::Start,
        "EOI" => Kind::End,
        "NEWLINE" => Kind::Newline,
        "PEEK" => Kind::Stack(StackOp::Peek),
        "PEEK_ALL" => Kind::Stack(StackOp::PeekAll),
        "POP" => Kind::Stack(StackOp::Pop),
        "POP_ALL" => Kind::Stack(StackOp::PopAll),
        "DROP" => Kind::Stack(StackOp::Drop),
        "ASCII" => ascii(u8::is_ascii),
        "ASCII_DIGIT" => ascii(u8::is_ascii_digit),
        "ASCII_NONZERO_DIGIT" => Kind::Bytes(Symbols::of(b'1'..=b'9')),
        "ASCII_BIN_DIGIT" => Kind::Bytes(Symbols::of(b'0'..=b'1')),
        "ASCII_OCT_DIGIT" => Kind::Bytes(Symbols::of(b'0'..=b'7')),
        "ASCII_HEX_DIGIT" => ascii(u8::is_ascii_hexdigit),
        "ASCII_ALPHA_LOWER" => ascii(u8::is_ascii_lowercase),
        "ASCII_ALPHA_UPPER" => ascii(u8::is_ascii_uppercase),
        "ASCII_ALPHA" => ascii(u8::is_ascii_alphabetic),
        "ASCII_ALPHANUMERIC" => ascii(u8::is_ascii_alphanumeric),
        "BYTE" => Kind::Bytes(Symbols::BYTES),
        _ => return name.strip_prefix("BYTE_").map_or_else(|| unicode_property(name).map(Kind::Chars), byte_literal),
    })
}

/// Reads `FF` or `80_FF`.
fn byte_literal(digits: &str) -> Option<Kind> {
    let byte = |pair: &str| u8::from_str_radix(pair, 16).ok().filter(|_| pair.len() == 2);
    Some(match digits.split_once('_') {
        None => Kind::Literal(vec![byte(digits)?]),
        Some((low, high)) => Kind::Bytes(Some(Symbols::of(byte(low)?..=byte(high)?)).filter(|set| !set.is_empty())?),
    })
}

/// pest offers a property only as a test of one character. Listing it takes milliseconds, so that is done once.
fn unicode_property(name: &str) -> Option<CharRanges> {
    static LISTED: Mutex<BTreeMap<String, CharRanges>> = Mutex::new(BTreeMap::new());
    let has_property = pest::unicode::by_name(name)?;
    let mut listed = LISTED.lock().unwrap_or_else(PoisonError::into_inner);
    let ranges = listed.entry(name.into()).or_insert_with(|| {
        let mut ranges: Vec<(char, char)> = Vec::new();
        for member in ('\0'..=char::MAX).filter(|&candidate| has_property(candidate)) {
            match ranges.last_mut() {
                Some((_, high)) if *high as u32 + 1 == member as u32 => *high = member,
                _ => ranges.push((member, member)),
            }
        }
        ranges.into()
    });
    Some(ranges.clone())
}
