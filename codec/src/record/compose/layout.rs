//! Turns a parsed record into the values to code: its production, its fields, and the slots of its messages.

use std::ops::Range;

use super::fields::Field;
use super::idiom::{self, Slot};
use super::index::{NameMap, Rate, Seen, hash_text, in_column, mix};
use super::writer::Value;
use crate::record::state::State;
use crate::record::state::column::{ColumnId, MAX_COLUMNS, ROOT};
use crate::record::state::dictionary::MAX_TEXT;
use crate::record::state::template::{MAX_IDIOM_BYTES, NO_SLOT, put_piece};

/// Shorter values are never split.
const MIN_MESSAGE: usize = 16;

/// What a column stands for, and how its values are laid out. A model keeps this for its encoders.
#[derive(Clone, Copy, Default)]
pub(in crate::record) struct Role {
    /// The hash of the name of the column's stream, or slot.
    pub name: u64,
    /// Whether the values are split into idioms.
    pub splits: bool,
}

struct Item {
    column: ColumnId,
    /// In `templates` for a template, else in the record.
    span: Range<usize>,
    is_template: bool,
}

pub(in crate::record) struct Layout {
    pub roles: Vec<Role>,
    columns: NameMap<ColumnId>,
    /// For each column, how often a value is new but its template is not.
    idiomatic: Vec<Rate>,
    records: u32,
    seen: Seen,
    learns: bool,
    items: Vec<Item>,
    production: Vec<u8>,
    templates: Vec<u8>,
    slots: Vec<Slot>,
}

impl Layout {
    /// A layout that goes on from `state` and its columns' `roles`. One that `learns` adapts to its records.
    pub fn new(state: &State, roles: &[Role], learns: bool) -> Self {
        let roles = if roles.is_empty() { vec![Role::default()] } else { roles.to_vec() };
        let mut seen = Seen::new();
        for (column, id) in state.stacked() {
            seen.check_in(in_column(hash_text(state.shared.dictionary.text(id)), column));
        }
        Self {
            columns: roles.iter().zip(0..).skip(1).map(|(role, column)| (role.name, column)).collect(),
            idiomatic: roles.iter().map(|role| Rate(if role.splits { u16::MAX } else { 0 })).collect(),
            roles,
            records: 0,
            seen,
            learns,
            items: Vec::new(),
            production: Vec::new(),
            templates: Vec::new(),
            slots: Vec::new(),
        }
    }

    /// Lays out a record of at most [`MAX_TEXT`] bytes, unless it has too many parts.
    pub fn arrange(&mut self, record: &[u8], fields: &[Field]) -> bool {
        self.records = self.records.wrapping_add(1);
        self.items.clear();
        self.production.clear();
        self.templates.clear();
        let mut done = 0;
        for field in fields {
            let column = self.column(field.name);
            put_piece(&record[done..field.span.start], column, &mut self.production);
            if field.span.len() < MIN_MESSAGE || !self.split(column, record, field.span.clone()) {
                self.items.push(Item { column, span: field.span.clone(), is_template: false });
            }
            done = field.span.end;
        }
        put_piece(&record[done..], NO_SLOT, &mut self.production);
        self.production.len() <= MAX_TEXT && self.templates.len() <= MAX_IDIOM_BYTES
    }

    /// The values of the record that was arranged last.
    pub fn values<'a>(&'a self, record: &'a [u8]) -> impl Iterator<Item = Value<'a>> {
        let production = Value { column: ROOT, text: &self.production, is_template: true };
        std::iter::once(production).chain(self.items.iter().map(move |&Item { column, ref span, is_template }| Value {
            column,
            text: &if is_template { &self.templates } else { record }[span.clone()],
            is_template,
        }))
    }

    #[inline]
    fn column(&mut self, name: u64) -> ColumnId {
        if let Some(&column) = self.columns.get(&name) {
            return column;
        }
        let count = self.roles.len();
        if !self.learns || count == MAX_COLUMNS {
            // Sharing a column costs ratio and nothing else.
            let first = count.min(MAX_COLUMNS - 64);
            return (first + name as usize % if self.learns { 64 } else { 8 }) as ColumnId;
        }
        self.roles.push(Role { name, splits: false });
        self.idiomatic.push(Rate::default());
        self.columns.insert(name, count as ColumnId);
        count as ColumnId
    }

    /// Lays out a value as an idiom, if its column does better that way than with whole values.
    fn split(&mut self, column: ColumnId, record: &[u8], span: Range<usize>) -> bool {
        let Some(&role) = self.roles.get(usize::from(column)) else { return false };
        // A column that shows no sign of idioms is looked at in one stretch of records in eight.
        if !(self.idiomatic[usize::from(column)].exceeds(4)
            || self.records < 1024
            || (self.records / 128).is_multiple_of(8))
        {
            return false;
        }
        let text = &record[span.clone()];
        let is_new = self.learns && !self.seen.check_in(in_column(hash_text(text), column));
        let is_message = (is_new || role.splits) && idiom::find_slots(text, &mut self.slots);
        if self.learns {
            let is_idiomatic = is_new && is_message && {
                let starts = std::iter::once(0).chain(self.slots.iter().map(|slot| slot.span.end));
                let literals = starts.zip(&self.slots).map(|(start, slot)| hash_text(&text[start..slot.span.start]));
                self.seen.check_in(literals.fold(column.into(), mix))
            };
            let rate = &mut self.idiomatic[usize::from(column)];
            rate.note(is_idiomatic, if is_idiomatic && !role.splits { 6 } else { 7 });
            self.roles[usize::from(column)].splits = rate.exceeds(if role.splits { 15 } else { 35 });
        }
        if !(role.splits && is_message) || text.len() + 3 * (self.slots.len() + text.len() / 255 + 1) > MAX_TEXT {
            return false;
        }
        let (first_item, start) = (self.items.len(), self.templates.len());
        self.items.push(Item { column, span: 0..0, is_template: true });
        let mut done = 0;
        for index in 0..self.slots.len() {
            let Slot { span: ref slot, name } = self.slots[index];
            let slot = slot.clone();
            let column = self.column(mix(role.name, name));
            put_piece(&text[done..slot.start], column, &mut self.templates);
            self.items.push(Item { column, span: span.start + slot.start..span.start + slot.end, is_template: false });
            done = slot.end;
        }
        if done < text.len() {
            put_piece(&text[done..], NO_SLOT, &mut self.templates);
        }
        self.items[first_item].span = start..self.templates.len();
        true
    }
}
