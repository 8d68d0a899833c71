//! Expands productions: Sheremet's block decoding, where one symbol gives a whole row at the speed of copying.

use std::ops::Range;

use super::productions::{Action, Productions};
use super::span::{Arena, Span, copy, total_length};
use crate::prefetch::prefetch;
use crate::wire::{Decoded, ensure};

/// A production with its slots' constant parts inlined: literals and slots take turns, and a literal comes last.
#[derive(Clone, Default)]
struct Inlined {
    steps: Range<usize>,
    last: Span,
    has_counted_field: bool,
}

pub(super) struct Expansion {
    productions: Vec<Inlined>,
    /// Apart from their actions, so that the common loop reads little.
    steps: Vec<(Span, u32)>,
    actions: Vec<Action>,
    /// The bytes of all rows together.
    pub length: usize,
}

impl Expansion {
    /// `slots` holds each slot's values, or nothing where they are all empty. The result is at most `limit` long.
    pub fn new(
        productions: &Productions,
        uses: &[usize],
        slots: &[Option<Vec<Span>>],
        literals: &[Span],
        limit: usize,
        arena: &mut Arena,
    ) -> Decoded<Self> {
        let length = slots.iter().flatten().map(|values| total_length(values)).sum();
        let mut expansion = Self { productions: Vec::new(), steps: Vec::new(), actions: Vec::new(), length };
        let mut text = Vec::new();
        for (production, &uses) in uses.iter().enumerate() {
            let mut inlined = Inlined { steps: expansion.steps.len()..0, ..Inlined::default() };
            for (literal, action) in productions.steps(production).filter(|_| uses > 0) {
                let (before, after) = match action {
                    Action::Slot(slot) => {
                        (literals[productions.affixes(slot).0], literals[productions.affixes(slot).1])
                    }
                    _ => Default::default(),
                };
                let width = if let Action::Length(length) = action { length.width.into() } else { 0 };
                expansion.length += uses * (literals[literal].len() + before.len() + after.len() + width);
                ensure(expansion.length <= limit, "a column is longer than its block")?;
                text.extend_from_slice(&arena.bytes()[literals[literal].range()]);
                text.extend_from_slice(&arena.bytes()[before.range()]);
                if !matches!(action, Action::Slot(slot) if slots[slot as usize].is_none()) {
                    let literal = arena.push(&text)?;
                    text.clear();
                    if action == Action::End {
                        inlined.last = literal;
                    } else {
                        expansion.steps.push((literal, if let Action::Slot(slot) = action { slot } else { 0 }));
                        expansion.actions.push(action);
                        inlined.has_counted_field |= !matches!(action, Action::Slot(_));
                    }
                }
                text.extend_from_slice(&arena.bytes()[after.range()]);
            }
            inlined.steps.end = expansion.steps.len();
            expansion.productions.push(inlined);
        }
        Ok(expansion)
    }

    /// Whether each row is one literal or one slot's value, and so needs no copying.
    pub fn is_selection(&self) -> bool {
        self.productions.iter().all(|production| match &self.steps[production.steps.clone()] {
            [] => true,
            [(literal, _)] => literal.len() == 0 && production.last.len() == 0 && !production.has_counted_field,
            _ => false,
        })
    }

    /// The rows of an expansion that [`Self::is_selection`].
    pub fn select(&self, choices: impl Iterator<Item = usize>, slots: &[Option<Vec<Span>>]) -> Vec<Span> {
        let mut cursors = cursors(slots);
        let row = |choice: usize| {
            let production = &self.productions[choice];
            let value =
                self.steps[production.steps.clone()].first().and_then(|&(_, slot)| cursors[slot as usize].next());
            value.copied().unwrap_or(production.last)
        };
        choices.map(row).collect()
    }

    /// Writes the rows to the start of `to`, and tells `row_ended` where each one ends.
    #[inline]
    pub fn write(
        &self,
        choices: impl Iterator<Item = usize>,
        slots: &[Option<Vec<Span>>],
        from: &[u8],
        to: &mut [u8],
        mut row_ended: impl FnMut(usize),
    ) {
        let (mut cursors, mut at) = (cursors(slots), 0);
        let (mut length_field, mut counted_start) = (None, 0);
        for choice in choices {
            let production = &self.productions[choice];
            let steps = &self.steps[production.steps.clone()];
            if production.has_counted_field {
                for (&(literal, _), &action) in steps.iter().zip(&self.actions[production.steps.clone()]) {
                    at = copy(from, literal, to, at);
                    match action {
                        Action::Slot(slot) => at = copy(from, next_value(&mut cursors[slot as usize], from), to, at),
                        Action::Length(length) => {
                            length_field = Some((length, at..at + usize::from(length.width)));
                            to[at..at + usize::from(length.width)].fill(0);
                            at += usize::from(length.width);
                        }
                        Action::CountedStart => counted_start = at,
                        Action::CountedEnd | Action::End => {
                            if let Some((length, field)) = length_field.take() {
                                length.spell(at - counted_start, &mut to[field]);
                            }
                        }
                    }
                }
            } else {
                for &(literal, slot) in steps {
                    at = copy(from, literal, to, at);
                    at = copy(from, next_value(&mut cursors[slot as usize], from), to, at);
                }
            }
            at = copy(from, production.last, to, at);
            row_ended(at);
        }
    }
}

/// A row reads from more places than the processor can follow, so each slot asks for its later values itself.
#[inline(always)]
fn next_value(cursor: &mut std::slice::Iter<Span>, from: &[u8]) -> Span {
    const SPANS_AHEAD: usize = 32;
    const VALUES_AHEAD: usize = 8;
    prefetch(cursor.as_slice(), SPANS_AHEAD);
    if let Some(later) = cursor.as_slice().get(VALUES_AHEAD) {
        prefetch(from, later.start());
    }
    cursor.next().copied().unwrap_or_default()
}

fn cursors(slots: &[Option<Vec<Span>>]) -> Vec<std::slice::Iter<'_, Span>> {
    slots.iter().map(|values| values.as_deref().unwrap_or_default().iter()).collect()
}
