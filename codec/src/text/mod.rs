//! The coder for all the strings of a block.
#![allow(dead_code)]

mod strings;

use crate::level::Level;
use crate::wire::{Corrupt, Decoded, Put, Reader, ensure};

pub(crate) use strings::{OwnedStrings, Strings};

pub(crate) use gramz_grammars::Automaton;

/// One list of strings to code.
#[derive(Clone, Copy)]
pub(crate) struct TextColumn<'a> {
    pub strings: Strings<'a>,
    /// The rule that the values were matched by. It is a hint: values that it rejects are still coded.
    pub automaton: Option<&'a Automaton>,
}

/// What became of one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ColumnReport {
    pub model: &'static str,
    /// The column's share of its pool's stored bytes.
    pub bytes: usize,
}

/// Codes `columns`. The caller stores how many there are, and how many values each has.
pub(crate) fn encode(columns: &[TextColumn], level: Level) -> Vec<u8> {
    encode_with_report(columns, level).0
}

/// Like [`encode`], and says for each column which model it got and what it cost.
pub(crate) fn encode_with_report(columns: &[TextColumn], level: Level) -> (Vec<u8>, Vec<ColumnReport>) {
    let mut text = Vec::new();
    columns.iter().flat_map(|column| column.strings.iter()).for_each(|value| text.put_count(value.len()));
    columns.iter().flat_map(|column| column.strings.iter()).for_each(|value| text.extend_from_slice(value));
    let mut out = Vec::new();
    out.put_count(text.len());
    out.extend(zstd::bulk::compress(&text, 2 * level.get() as i32).expect("zstd compresses any buffer"));
    let share = |column: &TextColumn| column.strings.bytes.len() * out.len() / text.len().max(1);
    let reports = columns.iter().map(|column| ColumnReport { model: "zstd", bytes: share(column) }).collect();
    (out, reports)
}

/// Decodes columns of `counts` values, which hold at most `byte_limit` bytes in all.
pub(crate) fn decode(payload: &[u8], counts: &[usize], byte_limit: usize) -> Decoded<Vec<OwnedStrings>> {
    let mut reader = Reader::new(payload);
    let length = reader.count(byte_limit.saturating_add(counts.iter().sum::<usize>().saturating_mul(5)))?;
    let text = zstd::bulk::decompress(reader.rest(), length).map_err(|_| Corrupt("a zstd frame is malformed"))?;
    let mut reader = Reader::new(&text);
    let mut columns = vec![OwnedStrings::default(); counts.len()];
    for (column, &count) in columns.iter_mut().zip(counts) {
        let mut end = 0;
        for _ in 0..count {
            end += reader.count(byte_limit.min(u32::MAX as usize) - end)?;
            column.ends.push(end as u32);
        }
    }
    ensure(reader.rest().len() <= byte_limit, "text is longer than its block")?;
    for column in &mut columns {
        column.bytes = reader.take(column.ends.last().map_or(0, |&end| end as usize))?.to_vec();
    }
    Ok(columns)
}
