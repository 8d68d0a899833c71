//! The structural code. Each row of a split column is one *production*: a flat list of "copy this literal, then take
//! the next value of that slot". A block's derivation is coded so, and so is every idiom inside a field.

use std::collections::HashMap;
use std::ops::Range;

use gramz_grammars::internal::LengthSpelling;

use super::counted::Length;
use super::interner::KeyInterner;
use super::span::Span;
use crate::level::Level;
use crate::numbered::{Unreadable, witness};
use crate::series::{self, Coded, Rows, Source};
use crate::text::OwnedStrings;
use crate::wire::{Corrupt, Decoded, Put, Reader, ensure};

/// What comes after a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    /// The production ends.
    End,
    /// The next value of this slot, which a production names at most once.
    Slot(u32),
    /// The length of the counted bytes that follow.
    Length(Length),
    CountedStart,
    CountedEnd,
}

const SPELLINGS: [LengthSpelling; 4] =
    [LengthSpelling::LittleEndian, LengthSpelling::BigEndian, LengthSpelling::Decimal, LengthSpelling::Octal];
const FIRST_LENGTH_CODE: u64 = 3;
const NEW_SLOT_CODE: u64 = FIRST_LENGTH_CODE + SPELLINGS.len() as u64;

impl Action {
    /// Slots are numbered as they appear, and named by their distance back from the next new one.
    pub fn put(self, next_slot: u32, out: &mut Vec<u8>) {
        match self {
            Self::End => out.push(0),
            Self::CountedStart => out.push(1),
            Self::CountedEnd => out.push(2),
            Self::Length(Length { spelling, width }) => out.extend([FIRST_LENGTH_CODE as u8 + spelling as u8, width]),
            Self::Slot(slot) => out.put_varint(NEW_SLOT_CODE + u64::from(next_slot - slot)),
        }
    }

    fn take(next_slot: u32, head: &mut Reader) -> Decoded<Self> {
        let code = head.count((NEW_SLOT_CODE + u64::from(next_slot)) as usize)? as u64;
        witness!("action", code.min(NEW_SLOT_CODE + 1), 0..=NEW_SLOT_CODE as usize + 1);
        Ok(match code {
            0 => Self::End,
            1 => Self::CountedStart,
            2 => Self::CountedEnd,
            code @ ..NEW_SLOT_CODE => {
                Self::Length(Length { spelling: SPELLINGS[(code - FIRST_LENGTH_CODE) as usize], width: head.byte()? })
            }
            code => Self::Slot(next_slot - (code - NEW_SLOT_CODE) as u32),
        })
    }
}

/// A column taken apart. Literals and values are spans of the column's buffer.
#[derive(Default)]
pub(crate) struct Parts {
    /// Each ends with [`Action::End`], and each is used.
    pub productions: Vec<Vec<(Span, Action)>>,
    /// The production of each row.
    pub choices: Vec<i64>,
    pub slots: Vec<Vec<Span>>,
}

impl Parts {
    /// The production that is a value of `slot` and nothing else.
    pub fn lone_slot(slot: u32) -> Vec<(Span, Action)> {
        vec![(Span::default(), Action::Slot(slot)), (Span::default(), Action::End)]
    }
}

/// The productions of one split column. Their literals are in the block's list: one for each step, and then what
/// all values of each slot start with and end with.
pub(super) struct Productions {
    pub first_literal: usize,
    /// The distinct steps.
    pub actions: Vec<Action>,
    /// The productions' steps, one production after another.
    sequence: Vec<u32>,
    bounds: Vec<Range<usize>>,
    pub slot_count: usize,
}

impl Productions {
    /// Adds the steps' literals to `literals`. Also returns, for each slot, its place in `parts`.
    pub fn new(bytes: &[u8], parts: &Parts, literals: &mut OwnedStrings) -> (Self, Vec<usize>) {
        let (first_literal, mut steps) = (literals.ends.len(), KeyInterner::default());
        let (mut actions, mut sequence, mut origins) = (Vec::new(), Vec::new(), Vec::new());
        let mut numbers = vec![None; parts.slots.len()];
        for &(literal, action) in parts.productions.iter().flatten() {
            let (step, is_new) = steps.intern(|key| {
                action.put(u32::MAX, key);
                key.extend_from_slice(&bytes[literal.range()]);
            });
            sequence.push(step as u32);
            if is_new {
                literals.push(&bytes[literal.range()]);
                actions.push(match action {
                    Action::Slot(slot) => Action::Slot(*numbers[slot as usize].get_or_insert_with(|| {
                        origins.push(slot as usize);
                        origins.len() as u32 - 1
                    })),
                    other => other,
                });
            }
        }
        let bounds = bounds_of(&sequence, &actions);
        (Self { first_literal, actions, sequence, bounds, slot_count: origins.len() }, origins)
    }

    pub fn len(&self) -> usize {
        self.bounds.len()
    }

    pub fn step_count(&self) -> usize {
        self.sequence.len()
    }

    pub fn literal_count(&self) -> usize {
        self.actions.len() + 2 * self.slot_count
    }

    /// The places in the block's literals of what `slot`'s values start and end with.
    pub fn affixes(&self, slot: u32) -> (usize, usize) {
        let prefix = self.first_literal + self.actions.len() + 2 * slot as usize;
        (prefix, prefix + 1)
    }

    /// Each step of a production: its literal's place in the block's list, and its action.
    pub fn steps(&self, production: usize) -> impl Iterator<Item = (usize, Action)> {
        let steps = self.sequence[self.bounds[production].clone()].iter();
        steps.map(|&step| (self.first_literal + step as usize, self.actions[step as usize]))
    }

    pub fn put(&self, level: Level, out: &mut Coded) {
        out.head.put_count(self.actions.len());
        let mut next_slot = 0;
        for &action in &self.actions {
            action.put(next_slot, &mut out.head);
            next_slot += u32::from(action == Action::Slot(next_slot));
        }
        // Where no step repeats, the steps are their own sequence.
        out.head.put_count(self.sequence.len() - self.actions.len());
        if self.sequence.len() > self.actions.len() {
            out.append(&series::encode_detached(
                &self.sequence.iter().map(|&step| step.into()).collect::<Vec<_>>(),
                level,
            ));
        }
    }

    /// Reads productions of at most `limit` steps in all.
    pub fn take(source: &mut Source, first_literal: usize, limit: usize) -> Result<Self, Unreadable> {
        let (mut actions, mut next_slot) = (Vec::new(), 0);
        for _ in 0..source.head.count(limit)? {
            actions.push(Action::take(next_slot, &mut source.head)?);
            next_slot += u32::from(actions.last() == Some(&Action::Slot(next_slot)));
        }
        let sequence: Vec<u32> = match source.head.count(limit - actions.len())? {
            0 => (0..actions.len() as u32).collect(),
            repeats => {
                let steps = source.decode_detached(actions.len() + repeats)?;
                ensure(
                    steps.iter().all(|&step| (step as usize) < actions.len()),
                    "a production names an unknown step",
                )?;
                steps.iter().map(|&step| step as u32).collect()
            }
        };
        ensure(sequence.last().is_some_and(|&step| actions[step as usize] == Action::End), "a production has no end")?;
        let bounds = bounds_of(&sequence, &actions);
        Ok(Self { first_literal, actions, sequence, bounds, slot_count: next_slot as usize })
    }

    /// How often each production is among the `choices` of `count` rows. A lone production needs no choices.
    pub fn uses(&self, choices: &[i64], count: usize) -> Decoded<Vec<usize>> {
        if self.len() == 1 {
            return Ok(vec![count]);
        }
        let mut uses = vec![0; self.len()];
        for run in choices.chunk_by(|left, right| left == right) {
            *uses.get_mut(run[0] as usize).ok_or(Corrupt("a row names an unknown production"))? += run.len();
        }
        Ok(uses)
    }

    /// For each slot, the productions that name it.
    pub fn memberships(&self) -> Decoded<Vec<Vec<u32>>> {
        let mut memberships = vec![Vec::new(); self.slot_count];
        for production in 0..self.len() as u32 {
            for (_, action) in self.steps(production as usize) {
                if let Action::Slot(slot) = action {
                    let members = &mut memberships[slot as usize];
                    ensure(members.last() != Some(&production), "a production names a slot twice")?;
                    members.push(production);
                }
            }
        }
        Ok(memberships)
    }

    /// The rows of each slot that has `memberships`, given the column's own `rows` and its checked `choices`.
    /// Slots of the same productions share their rows.
    pub fn slot_rows(&self, memberships: &[Vec<u32>], choices: &[i64], rows: &Rows) -> Vec<Rows> {
        let mut classes: HashMap<&[u32], usize> = HashMap::new();
        let mut classes_of = vec![Vec::new(); self.len()];
        let class_of = |members| {
            let next = classes.len();
            *classes.entry(members).or_insert_with(|| {
                if members.len() < self.len() {
                    members.iter().for_each(|&production| classes_of[production as usize].push(next));
                }
                next
            })
        };
        let slot_classes: Vec<usize> = memberships.iter().map(Vec::as_slice).map(class_of).collect();
        let mut lists = vec![Vec::new(); classes.len()];
        let mut start = 0;
        for run in choices.chunk_by(|left, right| left == right) {
            for &class in &classes_of[run[0] as usize] {
                lists[class].extend((start..start + run.len()).map(|index| rows.get(index)));
            }
            start += run.len();
        }
        let lists: Vec<Rows> = lists.into_iter().map(Rows::from_list).collect();
        let rows_of = |(class, members): (usize, &Vec<u32>)| {
            if members.len() == self.len() { rows } else { &lists[class] }.clone()
        };
        slot_classes.into_iter().zip(memberships).map(rows_of).collect()
    }
}

fn bounds_of(sequence: &[u32], actions: &[Action]) -> Vec<Range<usize>> {
    let mut start = 0;
    let ends = (1..).zip(sequence).filter(|(_, step)| actions[**step as usize] == Action::End);
    ends.map(|(end, _)| std::mem::replace(&mut start, end)..end).collect()
}
