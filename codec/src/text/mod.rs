//! The coder for all the strings of a block.
//!
//! Columns are grouped into pools (`grouping`), a pool's values are joined into one text (`pool`), and the text gets
//! one of the models (`choice`, `model`), each of which has a module of its own.

mod automaton;
mod choice;
mod front;
mod grouping;
mod mixed;
mod model;
mod phrases;
mod pool;
mod scratch;
mod sorted;
mod strings;
#[cfg(test)]
mod tests;

pub(crate) use gramz_grammars::internal::Automaton;

use crate::level::Level;
use crate::numbered::Unreadable;
use crate::wire::{Decoded, Put, Reader, ensure};
use choice::Writer;
use grouping::{Group, Kind};
pub(crate) use strings::{OwnedStrings, Strings};

/// Each pool takes time to set up, however little it holds.
const MAX_POOLS: usize = 1024;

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
    /// The outermost model of the column's pool.
    pub model: &'static str,
    /// The column's share of its pool's stored bytes.
    pub bytes: usize,
    /// The number of its pool, or `usize::MAX` if it has no values.
    pub pool: usize,
}

/// Columns that are coded as one text.
#[derive(Clone, Default)]
struct Pool {
    /// First those that take turns row by row, then the others, each in rising order.
    columns: Vec<usize>,
    /// How many take turns.
    width: usize,
}

/// Codes `columns`. The caller stores how many there are, and how many values each has.
pub(crate) fn encode(columns: &[TextColumn], level: Level) -> Vec<u8> {
    encode_with_report(columns, level).0
}

/// Like [`encode`], and says for each column which model it got and what it cost.
pub(crate) fn encode_with_report(columns: &[TextColumn], level: Level) -> (Vec<u8>, Vec<ColumnReport>) {
    let weight = |column: &usize| columns[*column].strings.weight();
    let groups = grouping::group(columns, level);
    let mut out = Vec::new();
    put_pools(&groups, columns.len(), &mut out);
    let mut reports = vec![ColumnReport { model: "empty", bytes: 0, pool: usize::MAX }; columns.len()];
    for (number, Group { pool, kind, effort }) in groups.iter().enumerate() {
        let start = out.len();
        let members: Vec<Strings> = pool.columns.iter().map(|&column| columns[column].strings).collect();
        let (text, framing) = pool::join(&members, pool.width, &mut out);
        let mut writer = Writer { out: &mut out, framing, effort: *effort, models: Vec::new() };
        match kind {
            Kind::Random(shape) => writer.put_by_automaton(&text, shape),
            Kind::Ordered => writer.put_front_coded(&text),
            Kind::Wordy => writer.put_wordy(&text),
            Kind::Plain => writer.put(&text),
        }
        let model = writer.models[0].name();
        let (mut bytes_left, mut weight_left) = (out.len() - start, text.len());
        for column in &pool.columns {
            let bytes = (bytes_left as u64 * weight(column) as u64 / weight_left as u64) as usize;
            reports[*column] = ColumnReport { model, bytes, pool: number };
            (bytes_left, weight_left) = (bytes_left - bytes, weight_left - weight(column));
        }
    }
    (out, reports)
}

/// Writes, in runs, the seat of each column that has values: twice its pool's number, plus one if it takes turns.
fn put_pools(groups: &[Group], columns: usize, out: &mut Vec<u8>) {
    let mut seats = vec![None; columns];
    for (number, Group { pool, .. }) in groups.iter().enumerate() {
        for (place, &column) in pool.columns.iter().enumerate() {
            seats[column] = Some(2 * number + usize::from(place < pool.width));
        }
    }
    let seats: Vec<usize> = seats.into_iter().flatten().collect();
    out.put_count(groups.len());
    seats.chunk_by(|a, b| a == b).for_each(|run| out.put_count((run.len() - 1) * 2 * groups.len() + run[0]));
}

fn take_pools(reader: &mut Reader, counts: &[usize]) -> Decoded<Vec<Pool>> {
    let filled: Vec<usize> = (0..counts.len()).filter(|&column| counts[column] > 0).collect();
    let mut seats = vec![Vec::new(); 2 * reader.count(filled.len().min(MAX_POOLS))?];
    ensure(seats.is_empty() == filled.is_empty(), "columns of text have no pool")?;
    let (kinds, mut rest) = (seats.len(), &filled[..]);
    while !rest.is_empty() {
        let run = reader.count(rest.len().saturating_mul(kinds) - 1)?;
        let (seated, after) = rest.split_at(run / kinds + 1);
        seats[run % kinds].extend_from_slice(seated);
        rest = after;
    }
    let pool = |[others, in_turns]: &[Vec<usize>; 2]| Pool {
        columns: [&in_turns[..], others].concat(),
        width: in_turns.len(),
    };
    Ok(seats.as_chunks().0.iter().map(pool).collect())
}

/// Decodes columns of `counts` values, which hold at most `byte_limit` bytes in all.
///
/// Memory and time grow with the sum of `counts`, which the caller must bound.
pub(crate) fn decode(payload: &[u8], counts: &[usize], mut byte_limit: usize) -> Result<Vec<OwnedStrings>, Unreadable> {
    let mut reader = Reader::new(payload);
    let mut columns = vec![OwnedStrings::default(); counts.len()];
    for Pool { columns: members, width } in take_pools(&mut reader, counts)? {
        let counts: Vec<usize> = members.iter().map(|&column| counts[column]).collect();
        let header = pool::Header::read(&mut reader, &counts, width, &mut byte_limit)?;
        let text = model::decode(&mut reader, header.length, header.framing)?;
        members.into_iter().zip(header.split(text, &counts)?).for_each(|(column, values)| columns[column] = values);
    }
    ensure(reader.rest().is_empty(), "bytes follow the last pool of text")?;
    Ok(columns)
}

fn histogram(bytes: &[u8]) -> [u32; 256] {
    let mut counts = [0; 256];
    bytes.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    counts
}
