//! What the values of a column start and end with. Such bytes belong in a production, not in every value.

use super::interner::first_word;
use super::number::Time;
use super::productions::{Action, Parts};
use super::span::{Span, sample};

fn common_length<'a>(left: impl Iterator<Item = &'a u8>, right: impl Iterator<Item = &'a u8>) -> usize {
    left.zip(right).take_while(|(left, right)| left == right).count()
}

/// Whether `byte` may be part of a number, or of a character, that should be kept whole.
fn binds(byte: u8) -> bool {
    byte.is_ascii_digit() || byte >= 0x80
}

/// Takes what all `spans` start and end with off them, and returns those two affixes.
pub(super) fn strip(bytes: &[u8], spans: &mut [Span]) -> (Span, Span) {
    let Some(&first) = spans.first() else { return Default::default() };
    let (model, word) = (&bytes[first.range()], first_word(bytes, first));
    let is_alike = |span: &Span| {
        span.len() == first.len()
            && first_word(bytes, *span) == word
            && (span.len() <= 8 || bytes[span.range()] == *model)
    };
    if spans.iter().all(is_alike) {
        spans.fill(Span::default());
        return (first, Span::default());
    }

    // Numbers are modelled whole, so an affix stops before the first digit and starts after the last.
    let mut front = model.iter().take_while(|&&byte| !binds(byte)).count();
    if Time::extent(model) > 0 {
        // A month's name is part of its date.
        front = 0;
    }
    let mut back = model.iter().rev().take_while(|&&byte| !binds(byte)).count();
    let mut shortest = model.len();
    // A sample settles most columns, which have no affix.
    let values = sample(bytes, spans, 16).into_iter().chain(spans.iter().map(|span| &bytes[span.range()]));
    for value in values {
        if front + back == 0 {
            return Default::default();
        }
        front = common_length(model[..front].iter(), value.iter());
        back = common_length(model[model.len() - back..].iter().rev(), value.iter().rev());
        shortest = shortest.min(value.len());
    }
    back = back.min(shortest - front);
    spans.iter_mut().for_each(|span| *span = span.trimmed(front, back));
    (Span::new(first.start(), first.start() + front), Span::new(first.end() - back, first.end()))
}

/// A single production of a single slot, so that [`strip`] can act on a column that is not a slot yet.
fn wrap(spans: Vec<Span>) -> Parts {
    Parts { productions: vec![Parts::lone_slot(0)], choices: vec![0; spans.len()], slots: vec![spans] }
}

/// Productions for what stands around the values, if that is worth them. The one slot holds what is inside.
pub(super) fn unwrap(bytes: &[u8], spans: &[Span], is_stripped: bool) -> Option<Parts> {
    let has_affixes = || {
        let (prefix, suffix) = strip(bytes, &mut spans.to_vec());
        prefix.len() + suffix.len() > 0
    };
    match spans.len() {
        ..32 => None,
        _ if !is_stripped && has_affixes() => Some(wrap(spans.to_vec())),
        _ => unquote(bytes, spans),
    }
}

/// If most values are in quotes and some are not: a production for either.
fn unquote(bytes: &[u8], spans: &[Span]) -> Option<Parts> {
    let is_in = |quote: u8, value: &[u8]| value.len() >= 2 && value[0] == quote && value[value.len() - 1] == quote;
    let sample = sample(bytes, spans, 32);
    let quote = *b"'\""
        .iter()
        .find(|&&quote| 4 * sample.iter().filter(|value| is_in(quote, value)).count() > 3 * sample.len())?;
    let quoted = spans.iter().find(|span| is_in(quote, &bytes[span.range()]))?;
    let mark = Span::new(quoted.start(), quoted.start() + 1);
    let choices: Vec<i64> = spans.iter().map(|span| i64::from(!is_in(quote, &bytes[span.range()]))).collect();
    let inner = spans.iter().zip(&choices).map(|(span, &choice)| if choice == 0 { span.trimmed(1, 1) } else { *span });
    let mut parts = wrap(inner.collect());
    parts.productions.insert(0, vec![(mark, Action::Slot(0)), (mark, Action::End)]);
    parts.productions.truncate(1 + usize::from(choices.contains(&1)));
    Some(Parts { choices, ..parts })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::column::span::spans_of;

    fn stripped(values: &[&str]) -> Vec<String> {
        let (text, mut spans) = spans_of(values);
        let (prefix, suffix) = strip(&text, &mut spans);
        [prefix, suffix].iter().chain(&spans).map(|span| String::from_utf8_lossy(&text[span.range()]).into()).collect()
    }

    #[test]
    fn affixes_leave_numbers_whole_and_never_overlap() {
        assert_eq!(stripped(&["'id-101'", "'id-121'"]), ["'id-", "'", "101", "121"]);
        assert_eq!(stripped(&["aa", "aaa"]), ["aa", "", "", "a"]);
        assert_eq!(stripped(&["Mar  1 10:00:00", "Mar 12 10:00:00"])[0], "");
        assert_eq!(stripped(&["2020", "2020"]), ["2020", "", "", ""]);
    }
}
