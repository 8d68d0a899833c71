//! A pool: the values of some columns as one text, with a terminator after each.

use super::{OwnedStrings, Strings, histogram};
use crate::wire::{Decoded, Put, Reader, ensure};

/// How a pool's text is cut into values.
#[derive(Clone, Copy, Default)]
pub(super) struct Framing {
    pub terminator: u8,
    /// The text starts with `rows` rows in which `width` columns take turns. The other columns follow one by one.
    pub width: usize,
    pub rows: usize,
}

impl Framing {
    /// For a pool of columns with `counts` values, the first `width` of which take turns.
    fn new(terminator: u8, counts: &[usize], width: usize) -> Self {
        Self { terminator, width, rows: if width > 0 { counts[0] } else { 0 } }
    }
}

/// A byte that no value holds or, failing that, the rarest; and whether values hold it.
pub(super) fn terminator_for(columns: &[Strings]) -> (u8, bool) {
    let unused = |&byte: &u8| columns.iter().all(|column| memchr::memchr(byte, column.bytes).is_none());
    if let Some(byte) = [b'\n', 0, 2, 3].into_iter().find(unused) {
        return (byte, false);
    }
    let mut counts = [0; 256];
    for column in columns {
        counts.iter_mut().zip(histogram(column.bytes)).for_each(|(sum, count)| *sum += count);
    }
    let rarest = (0..=255).min_by_key(|&byte| counts[usize::from(byte)]).unwrap_or(0);
    (rarest, counts[usize::from(rarest)] > 0)
}

/// Makes the text of `columns`, and writes the pool's header. The first `width` columns are equally long.
pub(super) fn join(columns: &[Strings], width: usize, out: &mut Vec<u8>) -> (Vec<u8>, Framing) {
    let (terminator, is_ambiguous) = terminator_for(columns);
    let counts: Vec<usize> = columns.iter().map(Strings::len).collect();
    let mut text = Vec::with_capacity(columns.iter().map(Strings::weight).sum());
    let (mut inner, mut ends_since) = (Vec::new(), 0);
    let framing = Framing::new(terminator, &counts, width);
    let mut put = |value: &[u8]| {
        if is_ambiguous {
            inner.extend(memchr::memchr_iter(terminator, value).map(|_| std::mem::take(&mut ends_since)));
            ends_since += 1;
        }
        text.extend_from_slice(value);
        text.push(terminator);
    };
    (0..framing.rows).for_each(|row| columns[..width].iter().for_each(|column| put(column.get(row))));
    columns[width..].iter().for_each(|column| column.iter().for_each(&mut put));
    out.put_count(text.len());
    out.push(terminator);
    out.put_count(inner.len());
    inner.into_iter().for_each(|ends| out.put_count(ends));
    (text, framing)
}

pub(super) struct Header {
    pub length: usize,
    pub framing: Framing,
    /// The terminators that lie within values, numbered among all terminators.
    inner: Vec<usize>,
}

impl Header {
    /// Reads the header of a pool of columns with `counts` values, and takes their bytes from `byte_limit`.
    pub fn read(reader: &mut Reader, counts: &[usize], width: usize, byte_limit: &mut usize) -> Decoded<Self> {
        let values = counts.iter().fold(0_usize, |sum, &count| sum.saturating_add(count));
        let length = reader.count(byte_limit.saturating_add(values).min(u32::MAX as usize))?;
        ensure(values > 0 && length >= values, "a pool has no room for its values")?;
        *byte_limit -= length - values;
        let terminator = reader.byte()?;
        ensure(counts[..width].iter().all(|&count| count == counts[0]), "columns of unequal length take turns")?;
        let (mut inner, mut next) = (Vec::new(), 0);
        for _ in 0..reader.count(reader.rest().len())? {
            next += reader.count(length.saturating_sub(next))? + 1;
            inner.push(next - 1);
        }
        Ok(Self { length, framing: Framing::new(terminator, counts, width), inner })
    }

    /// Cuts `text` into columns of `counts` values.
    pub fn split(&self, mut text: Vec<u8>, counts: &[usize]) -> Decoded<Vec<OwnedStrings>> {
        let (values, mut inner) = (counts.iter().sum::<usize>(), self.inner.iter().peekable());
        let terminators = memchr::memchr_iter(self.framing.terminator, &text).enumerate();
        let mut starts = Vec::with_capacity(values + 2);
        starts.push(0);
        let outer = terminators.filter(|(number, _)| inner.next_if_eq(&number).is_none());
        starts.extend(outer.take(values + 1).map(|(_, place)| place as u32 + 1));
        let is_whole = starts.len() == values + 1 && starts[values] as usize == text.len() && inner.next().is_none();
        ensure(is_whole, "a pool has the wrong number of values")?;

        let width = self.framing.width;
        let mut before = 0;
        let befores: Vec<usize> = counts.iter().map(|&count| (before, before += count).0).collect();
        let spans = |column: usize| {
            let (first, step) = if column < width { (column, width) } else { (befores[column], 1) };
            let values = (first..).step_by(step).take(counts[column]);
            values.map(|value| starts[value] as usize..starts[value + 1] as usize - 1)
        };
        let ends = |column: usize| {
            let mut end = 0;
            spans(column).map(|span| (end += span.len() as u32, end).1).collect::<Vec<u32>>()
        };
        let mut columns: Vec<_> =
            (0..counts.len()).map(|column| OwnedStrings { bytes: Vec::new(), ends: ends(column) }).collect();
        let size = |column: &OwnedStrings| column.ends.last().map_or(0, |&end| end as usize);
        // The largest column is closed up in place, since fresh memory costs more than the copying does.
        let largest = (0..columns.len()).max_by_key(|&column| size(&columns[column])).unwrap_or(0);
        for (number, column) in columns.iter_mut().enumerate().filter(|&(number, _)| number != largest) {
            column.bytes.reserve_exact(size(column));
            spans(number).for_each(|span| column.bytes.extend_from_slice(&text[span]));
        }
        let mut end = 0;
        for span in spans(largest) {
            text.copy_within(span.clone(), end);
            end += span.len();
        }
        text.truncate(end);
        columns[largest].bytes = text;
        Ok(columns)
    }
}
