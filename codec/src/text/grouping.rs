//! Decides which columns share a pool.

use super::automaton::{Shape, Statistics};
use super::choice::{Effort, zstd};
use super::front::shared_prefix;
use super::pool::terminator_for;
use super::{MAX_POOLS, Pool, Strings, TextColumn, phrases};
use crate::level::Level;

/// The least weight, in bytes, at which a column is examined for each kind.
const MIN_RANDOM: usize = 768;
const MIN_RELATED: usize = 1 << 11;
const MIN_ORDERED: usize = 1 << 14;
const MIN_WORDY: usize = 1 << 15;
/// The least weight of a pool of phrases, below which its tables cost too much.
const MIN_WORDY_POOL: usize = 1 << 19;
/// Rows are compared only in tables of this many, and for so many pairs of columns.
const MIN_ROWS: usize = 128;
const MAX_PAIRS: usize = 64;

pub(super) enum Kind {
    /// One column that an automaton of this shape explains.
    Random(Shape),
    /// Words of a small vocabulary in ever new orders.
    Wordy,
    /// Each value shares much of its start with the one before.
    Ordered,
    Plain,
}

/// About `length` bytes of values, in a few runs from all over the column, each followed by `terminator`.
pub(super) fn sample(values: Strings, length: usize, terminator: u8) -> Vec<u8> {
    const RUNS: usize = 4;
    let mut text = Vec::with_capacity(length + length / 4);
    for run in 0..RUNS {
        for row in values.len() * run / RUNS..values.len() * (run + 1) / RUNS {
            let value = values.get(row);
            text.extend_from_slice(&value[..value.len().min(length / RUNS)]);
            text.push(terminator);
            if text.len() >= length * (run + 1) / RUNS {
                break;
            }
        }
    }
    text
}

/// Up to 64 rows from all over a column, never the first.
fn probes(count: usize) -> impl Iterator<Item = usize> {
    (1..count).step_by(count.div_ceil(64).max(1) | 1)
}

/// The shape of automaton that explains `column`, if any does.
fn random_shape(column: &TextColumn) -> Option<Shape> {
    let values = column.strings;
    let terminator = terminator_for(&[values]).0;
    let sample = sample(values, (values.weight() / 16).clamp(2048, 8192), terminator);
    let longest = sample.split(|&byte| byte == terminator).map(<[u8]>::len).max().unwrap_or(0);
    let by_rule = column.automaton.map(|rule| Shape::by_rule(rule, values, terminator));
    let shapes = [Shape::by_position(longest + 1, terminator)].into_iter().chain(by_rule);
    let fitting = shapes.filter_map(|shape| {
        let statistics = Statistics::gather(&shape, &sample);
        statistics.explains(&sample).then(|| statistics.size()).map(|size| (size, shape))
    });
    fitting.min_by_key(|&(size, _)| size).map(|(_, shape)| shape)
}

fn is_ordered(values: Strings) -> bool {
    let (mut near, mut far, mut length) = (0, 0, 0);
    for row in probes(values.len()) {
        near += shared_prefix(values.get(row), values.get(row - 1));
        far += shared_prefix(values.get(row), values.get((row + values.len() / 2) % values.len()));
        length += values.get(row).len() + 1;
    }
    values.len() >= 256 && near.saturating_sub(far) * 100 > length * 45
}

/// How many runs of four bytes in the start of `b` occur in that of `a`.
fn overlap(a: &[u8], b: &[u8]) -> usize {
    let places = |value: &[u8]| {
        let quads = value[..value.len().min(96)].array_windows::<4>();
        quads
            .map(|&quad| (u32::from_le_bytes(quad) | 0x2020_2020).wrapping_mul(0x9e37_79b1) as usize >> 20)
            .collect::<Vec<_>>()
    };
    let mut seen = [0_u64; 64];
    places(a).into_iter().for_each(|place| seen[place / 64] |= 1 << (place % 64));
    places(b).into_iter().filter(|place| seen[place / 64] >> (place % 64) & 1 == 1).count()
}

/// Whether values of the same row have much more in common than those of different rows.
fn go_together(a: Strings, b: Strings) -> bool {
    let (short, long) = if a.weight() < b.weight() { (a, b) } else { (b, a) };
    let (mut same, mut other, mut length) = (0, 0, 0);
    for row in probes(a.len()).step_by(2) {
        same += overlap(long.get(row), short.get(row));
        other += overlap(long.get((row + a.len() / 2) % a.len()), short.get(row));
        length += short.get(row).len().min(96);
    }
    same.saturating_sub(other) * 100 > length * 15
}

fn is_wordy(values: Strings) -> bool {
    let sample = sample(values, MIN_WORDY, b'\n');
    let trial = phrases::split(&sample, b'\n');
    // Text with long repeats also has few words, but then its codes shrink further.
    (trial.codes.len() + trial.table.len()) * 5 < sample.len() * 2
        && zstd(&trial.codes, 1).len() * 5 > trial.codes.len() * 3
}

/// Takes from `plain` the heaviest columns whose values resemble each other row by row.
fn take_related(columns: &[TextColumn], plain: &mut Vec<usize>) -> Vec<usize> {
    let mut heavy: Vec<usize> =
        plain.iter().copied().filter(|&column| columns[column].strings.weight() >= MIN_RELATED).collect();
    heavy.sort_by_key(|&column| std::cmp::Reverse(columns[column].strings.weight()));
    let mut pairs = 0;
    for (place, &first) in heavy.iter().enumerate().take(MAX_PAIRS) {
        let values = columns[first].strings;
        let others = heavy[place + 1..].iter().copied().filter(|&other| columns[other].strings.len() == values.len());
        let others = others.take(if values.len() < MIN_ROWS { 0 } else { MAX_PAIRS - pairs }).inspect(|_| pairs += 1);
        let mut related: Vec<usize> = others.filter(|&other| go_together(values, columns[other].strings)).collect();
        if !related.is_empty() {
            related.push(first);
            plain.retain(|column| !related.contains(column));
            return related;
        }
    }
    Vec::new()
}

/// A pool, and how to code it.
pub(super) struct Group {
    pub pool: Pool,
    pub kind: Kind,
    pub effort: Effort,
}

/// Puts each column that has values in one group.
///
/// Columns of ordinary text share a single pool however unlike they are, since the models lose less by that than they
/// gain from what the columns have in common.
pub(super) fn group(columns: &[TextColumn], level: Level) -> Vec<Group> {
    let strings = |column: usize| columns[column].strings;
    let weight = |columns: &[usize]| columns.iter().map(|&column| strings(column).weight()).sum::<usize>();
    let mut groups = Vec::new();
    let mut add = |mut in_turns: Vec<usize>, mut others: Vec<usize>, kind: Kind, effort: Effort| {
        in_turns.sort_unstable();
        others.sort_unstable();
        let width = in_turns.len();
        in_turns.append(&mut others);
        if !in_turns.is_empty() {
            groups.push(Group { pool: Pool { columns: in_turns, width }, kind, effort });
        }
    };

    let mut plain: Vec<usize> = (0..columns.len()).filter(|&column| strings(column).len() > 0).collect();
    let whole_effort = Effort::new(level, weight(&plain));
    // Block sorting gains nothing from having like values close together.
    let is_sorted = matches!(whole_effort, Effort::Sort | Effort::SortPhrases);
    let in_turns = if is_sorted { Vec::new() } else { take_related(columns, &mut plain) };
    // Each of the other kinds has at most one pool.
    let mut room = MAX_POOLS - 3;
    plain.retain(|&column| {
        let is_examined = room > 0 && strings(column).weight() >= MIN_RANDOM;
        let Some(shape) = is_examined.then(|| random_shape(&columns[column])).flatten() else { return true };
        add(Vec::new(), vec![column], Kind::Random(shape), whole_effort);
        room -= 1;
        false
    });
    let effort = Effort::new(level, weight(&plain) + weight(&in_turns));
    let wordy_effort = Effort::for_wordy(level, weight(&plain));
    if weight(&plain) >= MIN_WORDY_POOL && (wordy_effort != effort || !matches!(effort, Effort::Mix(_))) {
        let (wordy, rest): (Vec<usize>, Vec<usize>) =
            plain.iter().partition(|&&column| strings(column).weight() >= MIN_WORDY && is_wordy(strings(column)));
        if weight(&wordy) >= MIN_WORDY_POOL {
            add(Vec::new(), wordy, Kind::Wordy, wordy_effort);
            plain = rest;
        }
    }
    // Context mixing sees the value before for itself.
    if !matches!(effort, Effort::Mix(_)) {
        let is_ordered =
            |&mut column: &mut usize| strings(column).weight() >= MIN_ORDERED && is_ordered(strings(column));
        add(Vec::new(), plain.extract_if(.., is_ordered).collect(), Kind::Ordered, effort);
    }
    add(in_turns, plain, Kind::Plain, effort);
    groups
}
