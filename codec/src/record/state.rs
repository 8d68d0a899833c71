//! All that the two ends learn in step, and the rules by which they guess a value and learn from it.

use super::column::{Column, ColumnId, MAX_COLUMNS, Stack, op};
use super::dictionary::{Dictionary, EntryId, boxed};
use super::odds::{Flag, Magnitude, Symbols};
use super::spelling::SpellingOdds;

const LINK_BITS: u32 = 14;
pub(super) const LINKS: usize = 1 << LINK_BITS;

/// The value that a column had when its parent last had a certain value.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub id: EntryId,
    /// More bits of the key's hash. The lowest bit says instead whether the link was right last time.
    pub tag: u16,
}

#[derive(Clone)]
pub(super) struct State {
    pub dictionary: Dictionary,
    pub links: Box<[Link; LINKS]>,
    pub columns: Vec<Column>,
    /// Each column's last value.
    pub last: Box<[EntryId; MAX_COLUMNS]>,
    pub spelling: Box<SpellingOdds>,
    pub unparsed: Flag,
    pub spare_room: usize,
    /// Counts records, to tell a column's first value in a record from its later ones.
    pub stamp: u32,
    pub surprise: Surprise,
    /// The values settled so far, with their guesses, where the state must be rewound after each record.
    pub journal: Option<Vec<(ColumnId, Guess, EntryId)>>,
}

/// How unexpected the record has been so far. A record that repeats an earlier one goes on doing so.
#[derive(Clone, Copy, Default)]
pub(super) struct Surprise(u8);

impl Surprise {
    #[inline(always)]
    pub fn add(&mut self, op: usize, number: u64) {
        let weight = match op {
            op::SPELL | op::SPELL_TEMPLATE => 2,
            _ => u8::from(number >= 16),
        };
        self.0 = (self.0 + weight).min(3);
    }
}

/// What a column's next value is expected to be.
#[derive(Clone, Copy)]
pub(super) struct Guess {
    pub id: EntryId,
    /// 0 without a link. With one: 1 if it names the last value, else 3 if it was right last time, else 2.
    trust: u8,
    /// The hash of the link's key, if the column has a parent.
    key: Option<u32>,
}

impl Guess {
    #[inline(always)]
    pub fn link_place(self) -> Option<usize> {
        self.key.map(link_place)
    }
}

#[inline(always)]
fn link_place(key: u32) -> usize {
    (key >> (32 - LINK_BITS)) as usize
}

impl Column {
    #[inline(always)]
    pub fn hit_odds(&mut self, guess: Guess, surprise: Surprise) -> &mut Flag {
        &mut self.odds.hit[usize::from(guess.trust << 3 | surprise.0 << 1 | u8::from(self.missed)) % 32]
    }

    #[inline(always)]
    pub fn op_odds(&mut self, guess: Guess, surprise: Surprise) -> &mut Symbols {
        &mut self.odds.op[usize::from(if guess.key.is_some() { guess.trust == 0 } else { surprise.0 > 0 })]
    }

    /// The odds of the number that follows `op`, where that is not a rank.
    #[inline(always)]
    pub fn amount_odds(&mut self, op: usize) -> Magnitude<'_> {
        let is_own = op == op::UP || op == op::DOWN;
        self.odds.amount(!is_own || (self.settings.peer == 0 && self.step.unsigned_abs() >= 16))
    }
}

impl State {
    pub fn new() -> Self {
        Self {
            dictionary: Dictionary::new(),
            links: boxed(Link::default()),
            columns: vec![Column::new()],
            last: boxed(0),
            spelling: Box::new(SpellingOdds::NEW),
            unparsed: Flag::NEW,
            spare_room: Stack::SPARE_ROOM,
            stamp: 0,
            surprise: Surprise::default(),
            journal: None,
        }
    }

    /// The entries on all stacks, each stack from the bottom up.
    pub fn stacked(&self) -> impl Iterator<Item = (ColumnId, EntryId)> {
        self.columns.iter().zip(0..).flat_map(|(column, index)| column.stack.ids.iter().map(move |&id| (index, id)))
    }

    #[inline]
    pub fn start_record(&mut self) {
        self.stamp = self.stamp.wrapping_add(1);
        self.surprise = Surprise::default();
    }

    /// Makes sure that `column`, which is below [`MAX_COLUMNS`], exists.
    #[cold]
    pub fn add_columns_through(&mut self, column: ColumnId) {
        self.columns.resize_with(self.columns.len().max(usize::from(column) + 1), Column::new);
    }

    #[inline(always)]
    pub fn last_of(&self, column: ColumnId) -> EntryId {
        self.last[usize::from(column) % MAX_COLUMNS]
    }

    #[inline(always)]
    pub fn guess(&mut self, id: ColumnId) -> Guess {
        let last = self.last_of(id);
        let Some(parent) = self.columns[usize::from(id)].settings.parent else {
            return Guess { id: last, trust: 0, key: None };
        };
        let parent_value = self.last_of(parent);
        let column = &mut self.columns[usize::from(id)];
        column.repeat = if column.stamp == self.stamp { column.repeat.wrapping_add(1) } else { 0 };
        column.stamp = self.stamp;
        let key = link_key(id, parent_value, column.repeat);
        let link = self.links[link_place(key)];
        let found = link.tag | 1 == key as u16 | 1;
        let trust = if link.id == last { 1 } else { 2 + (link.tag & 1) as u8 };
        Guess { id: if found { link.id } else { last }, trust: if found { trust } else { 0 }, key: Some(key) }
    }

    /// Learns that `column` had the value `id`.
    #[inline(always)]
    pub fn settle(&mut self, column: ColumnId, guess: Guess, id: EntryId, hit: bool) {
        if !hit {
            self.dictionary.entry_mut(guess.id).successor = id;
        }
        if let Some(key) = guess.key {
            self.links[link_place(key)] = Link { id, tag: key as u16 & !1 | u16::from(hit) };
        }
        self.columns[usize::from(column)].missed = !hit;
        self.last[usize::from(column) % MAX_COLUMNS] = id;
        if let Some(journal) = &mut self.journal {
            journal.push((column, guess, id));
        }
    }

    /// Makes an entry and puts it on the column's stack.
    #[inline]
    pub fn keep(&mut self, column: ColumnId, text: &[u8], is_template: bool) -> EntryId {
        let id = self.dictionary.insert(text, is_template);
        self.stack_up(column, id);
        id
    }

    #[inline]
    pub fn stack_up(&mut self, column: ColumnId, id: EntryId) {
        self.columns[usize::from(column)].stack.push(id, &mut self.spare_room);
    }

    /// Remembers the result of an addition.
    #[inline(always)]
    pub fn keep_sum(&mut self, column: ColumnId, guess: Guess, text: &[u8]) -> EntryId {
        // Without its link, the guess is the value under some other parent, which must stay.
        let is_own = guess.key.is_none() || guess.trust > 0;
        let old = self.dictionary.entry(guess.id);
        let fits = usize::from(old.length) == text.len() && !old.is_template;
        if self.columns[usize::from(column)].settings.fleeting && is_own && fits {
            self.dictionary.overwrite(guess.id, text);
            self.dictionary.touch(guess.id);
            guess.id
        } else {
            self.keep(column, text, false)
        }
    }
}

#[inline(always)]
pub(super) fn link_key(column: ColumnId, parent_value: EntryId, repeat: u8) -> u32 {
    let key = u64::from(repeat) << 32 | u64::from(column) << 16 | u64::from(parent_value);
    (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}
