//! Finds the fields with which nearly every line starts.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::pieces::{Piece, Type};

const MAX_FIELDS: usize = 256;
/// The header goes on while this share of the lines has another field.
const PRESENT: f64 = 0.98;
/// A field has a shape if this share of the lines agrees on one.
const AGREED: f64 = 0.8;
/// So many plain words in a row are taken for a message.
const MAX_PLAIN_RUN: usize = 3;
/// If this share of the lines starts with a time, the others continue them, as a stack trace does.
const TIMED: f64 = 0.2;
/// This share of lines without a header earns them a rule.
const STRAYS: f64 = 0.005;

/// What varies in a field.
#[derive(Clone, Debug, Default)]
pub struct Slot {
    pub types: BTreeSet<Type>,
    /// Every value is a word in capitals, such as `WARN`.
    pub is_level: bool,
    /// Nearly every value is so many words in quotes, as a web server's request is.
    pub quoted_words: Option<usize>,
}

#[derive(Clone, Debug)]
pub enum Part<'a> {
    Literal(&'a str),
    Slot(Slot),
}

#[derive(Debug, Default)]
pub struct Field<'a> {
    pub parts: Vec<Part<'a>>,
    /// The parts that some lines lack.
    pub optional: Range<usize>,
    /// Some lines have something else here.
    pub has_exceptions: bool,
    /// Several spaces may come before it.
    pub is_padded: bool,
}

pub struct Header<'a, 'b> {
    pub delimiter: u8,
    pub fields: Vec<Field<'a>>,
    /// What follows the header and its delimiter, in each line that has a header.
    pub bodies: Vec<&'b [Piece<'a>]>,
    /// Whether lines without the header are common enough to need a rule.
    pub has_strays: bool,
}

fn share(part: usize, whole: usize) -> f64 {
    part as f64 / whole.max(1) as f64
}

/// The keys, commonest first, each with its items.
fn groups<K: Ord, T>(items: impl Iterator<Item = (K, T)>) -> Vec<(K, Vec<T>)> {
    let mut groups: BTreeMap<K, Vec<T>> = BTreeMap::new();
    items.for_each(|(key, item)| groups.entry(key).or_default().push(item));
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|(_, items)| Reverse(items.len()));
    groups
}

/// A mark that cuts the lines into cells, or else a space.
fn find_delimiter(lines: &[&[Piece]]) -> u8 {
    let delimits = |&mark: &u8| {
        let count = |line: &&[Piece]| line.iter().filter(|piece| piece.is(mark)).count();
        // Tabs and bars are rare in text. Commas must also be regular, and come before the first space.
        let is_early = |line: &[Piece]| line.iter().find(|it| it.is(mark) || it.is(b' ')).is_some_and(|it| it.is(mark));
        let key =
            |line| if b"\t|".contains(&mark) { count(line).min(2) } else { count(line) * usize::from(is_early(line)) };
        let counts = groups(lines.iter().map(|line| (key(line), ())));
        counts.first().is_some_and(|(count, agreeing)| *count >= 2 && share(agreeing.len(), lines.len()) >= AGREED)
    };
    b"\t|;,".iter().copied().find(delimits).unwrap_or(b' ')
}

/// Takes a field off `line`. What stands in square brackets becomes one piece, spaces and all.
fn take_field<'a>(line: &mut &[Piece<'a>], delimiter: u8) -> Vec<Piece<'a>> {
    let mut field = Vec::new();
    while let Some((&piece, rest)) = line.split_first().filter(|(piece, _)| !piece.is(delimiter)) {
        field.push(piece);
        *line = rest;
        let close = || rest.iter().take(MAX_FIELDS).position(|piece| piece.is(b']'));
        if let Some(length) = (piece.is(b'[') && delimiter == b' ').then(close).flatten() {
            field.push(match rest[..length] {
                [only] if only.kind.is_some() => only,
                _ => Piece { kind: Some(Type::InBrackets), text: &[] },
            });
            *line = &rest[length..];
        }
    }
    field
}

/// The literals of a field, with `None` for each slot. A word is a literal only as a key, before `=`.
fn shape<'a>(field: &[Piece<'a>]) -> Vec<Option<&'a str>> {
    let is_key = |index: usize| field.get(index + 1).is_some_and(|next| next.is(b'='));
    let literal =
        |(index, piece): (usize, &Piece<'a>)| piece.as_literal().filter(|_| piece.kind.is_none() || is_key(index));
    field.iter().enumerate().map(literal).collect()
}

/// The run that `long` has and `short` lacks, if that is all the difference.
fn inserted<T: PartialEq>(long: &[T], short: &[T]) -> Option<Range<usize>> {
    let extra = long.len().checked_sub(short.len()).filter(|_| !short.is_empty())?;
    let start = long.iter().zip(short).take_while(|(a, b)| a == b).count();
    (long[start + extra..] == short[start..]).then_some(start..start + extra)
}

impl Slot {
    fn of(values: &[Piece]) -> Self {
        let mut types: BTreeSet<Type> = values.iter().map(|value| value.kind.unwrap_or(Type::Field)).collect();
        if types.contains(&Type::InBrackets) {
            types = [Type::InBrackets].into();
        }
        let is_level = values.iter().all(|value| value.text.len() > 2 && value.text.iter().all(u8::is_ascii_uppercase));
        let words = groups(values.iter().map(|value| (value.text.split(|&byte| byte == b' ').count(), ())));
        let is_phrase = |(count, agreeing): &&(usize, Vec<()>)| {
            types == [Type::Quoted].into() && (2..=4).contains(count) && share(agreeing.len(), values.len()) >= PRESENT
        };
        Self { quoted_words: words.first().filter(is_phrase).map(|(count, _)| *count), types, is_level }
    }
}

impl<'a> Field<'a> {
    fn of(values: &[Vec<Piece<'a>>]) -> Self {
        let anything = Self {
            parts: vec![Part::Slot(Slot { types: [Type::Field].into(), ..Slot::default() })],
            ..Self::default()
        };
        let shapes = groups(values.iter().map(|value| (shape(value), value)));
        let Some(first) = shapes.first() else { return anything };
        let variant = shapes.get(1).filter(|(_, members)| share(members.len(), values.len()) > 1.0 - PRESENT);
        let variant = variant.and_then(|second| {
            let (long, short) = if first.0.len() > second.0.len() { (first, second) } else { (second, first) };
            Some((long, &short.1[..], inserted(&long.0, &short.0)?))
        });
        let ((literals, full), short, optional) = variant.unwrap_or((first, &[], 0..0));
        if literals.is_empty() || share(full.len() + short.len(), values.len()) < AGREED {
            return anything;
        }
        let part = |(index, literal): (usize, &Option<&'a str>)| {
            let slot = || {
                let place = if index < optional.start { index } else { index.saturating_sub(optional.len()) };
                let shorter = short.iter().filter(|_| !optional.contains(&index)).map(|value| value[place]);
                Part::Slot(Slot::of(&full.iter().map(|value| value[index]).chain(shorter).collect::<Vec<_>>()))
            };
            literal.map_or_else(slot, Part::Literal)
        };
        let parts = literals.iter().enumerate().map(part).collect();
        Self { parts, optional, has_exceptions: full.len() + short.len() < values.len(), is_padded: false }
    }

    /// Whether it could as well be a word of a sentence.
    fn is_plain(&self) -> bool {
        let is_wordy = |slot: &Slot| slot.types.contains(&Type::Word) || slot.types.contains(&Type::Field);
        matches!(&self.parts[..], [Part::Slot(slot)] if is_wordy(slot) && !slot.is_level)
    }
}

impl<'a, 'b> Header<'a, 'b> {
    pub fn find(all: &'b [Vec<Piece<'a>>]) -> Self {
        let mut lines: Vec<&[Piece]> = all.iter().map(Vec::as_slice).collect();
        let is_timed = |line: &&[Piece]| line.iter().take(2).any(|piece| piece.kind.is_some_and(Type::is_time));
        if share(lines.iter().copied().filter(is_timed).count(), lines.len()) >= TIMED {
            lines.retain(is_timed);
        }
        let delimiter = find_delimiter(&lines);
        let mut header = Self { delimiter, fields: Vec::new(), bodies: lines.clone(), has_strays: false };
        let (mut pending, mut is_padded, wanted) = (Vec::new(), false, lines.len());
        while pending.len() <= MAX_PLAIN_RUN && header.fields.len() < MAX_FIELDS {
            let values: Vec<_> = lines.iter_mut().map(|line| take_field(line, delimiter)).collect();
            let field = Field { is_padded, ..Field::of(&values) };
            let ends_header = delimiter == b' ' && matches!(field.parts[..], [_, .., Part::Literal(":")]);
            let is_sure = delimiter != b' ' || !field.is_plain();
            pending.push(field);
            if is_sure {
                header.fields.append(&mut pending);
                header.bodies = lines.iter().map(|line| line.get(1..).unwrap_or_default()).collect();
            }
            lines.retain(|line| !line.is_empty());
            if ends_header || share(lines.len(), wanted) < PRESENT {
                break;
            }
            is_padded = false;
            for line in &mut lines {
                let run = if delimiter == b' ' { line.iter().take_while(|piece| piece.is(b' ')).count() } else { 1 };
                (*line, is_padded) = (&line[run..], is_padded || run > 1);
            }
        }
        header.has_strays = share(header.bodies.len(), all.len()) < 1.0 - STRAYS;
        header
    }
}
