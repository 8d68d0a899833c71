//! UUIDs and hashes: hexadecimal digits at fixed places, split into groups that each fit a number.
//!
//! The groups' own codes then drop a UUID's fixed bits, and follow its clock if it has one.

use std::ops::Range;

use super::number::hex::MAX_DIGITS;
use super::productions::{Action, Parts};
use super::span::{Span, sample};

/// Longer strings of digits are data, and go to the text coder.
const MAX_LENGTH: usize = 140;

/// Where the groups lie in `value`, if it is mostly hexadecimal digits and more than one number holds.
fn groups(value: &[u8]) -> Option<Vec<Range<usize>>> {
    let (mut groups, mut at) = (Vec::new(), 0);
    for run in value.chunk_by(|left, right| left.is_ascii_hexdigit() == right.is_ascii_hexdigit()) {
        if run[0].is_ascii_hexdigit() && run.len() >= 4 {
            groups.extend(
                (at..at + run.len()).step_by(MAX_DIGITS).map(|start| start..(at + run.len()).min(start + MAX_DIGITS)),
            );
        }
        at += run.len();
    }
    let digits: usize = groups.iter().map(Range::len).sum();
    let has_letters = groups.iter().any(|group| value[group.clone()].iter().any(u8::is_ascii_alphabetic));
    (digits > MAX_DIGITS && 4 * digits > 3 * value.len() && has_letters).then_some(groups)
}

pub(super) fn is_likely(bytes: &[u8], spans: &[Span]) -> bool {
    sample(bytes, spans, 5).into_iter().filter_map(groups).count() >= 3
}

/// The column as groups, if most values have one layout. The last slot holds those that do not.
pub(super) fn split(bytes: &[u8], spans: &[Span]) -> Option<Parts> {
    let model = spans.iter().take(64).copied().filter(|span| span.len() <= MAX_LENGTH).max_by_key(|span| span.len())?;
    let groups = groups(&bytes[model.range()])?;
    let ends = [0].into_iter().chain(groups.iter().map(|group| group.end));
    let gaps: Vec<Range<usize>> =
        ends.zip(groups.iter().map(|group| group.start).chain([model.len()])).map(|(start, end)| start..end).collect();
    let fixed: Vec<usize> = gaps.iter().cloned().flatten().collect();
    let fits =
        |value: &[u8]| value.len() == model.len() && fixed.iter().all(|&at| value[at] == bytes[model.start() + at]);
    let samples = sample(bytes, spans, 16);
    if samples.iter().filter(|value| fits(value) && self::groups(value).as_ref() == Some(&groups)).count() * 2
        <= samples.len()
    {
        return None;
    }

    let within = |span: Span, range: &Range<usize>| Span::new(span.start() + range.start, span.start() + range.end);
    let actions = (0..groups.len() as u32).map(Action::Slot).chain([Action::End]);
    let mut parts = Parts {
        productions: vec![gaps.iter().map(|gap| within(model, gap)).zip(actions).collect()],
        choices: spans.iter().map(|span| i64::from(!fits(&bytes[span.range()]))).collect(),
        slots: Vec::new(),
    };
    let chosen =
        |choice: i64| spans.iter().zip(&parts.choices).filter(move |(_, own)| **own == choice).map(|(span, _)| *span);
    let mut slots: Vec<Vec<Span>> =
        groups.iter().map(|group| chosen(0).map(|span| within(span, group)).collect()).collect();
    slots.push(chosen(1).collect());
    if !slots[groups.len()].is_empty() {
        parts.productions.push(Parts::lone_slot(groups.len() as u32));
    }
    Some(Parts { slots, ..parts })
}
