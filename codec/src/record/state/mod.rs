//! All that the two ends learn in step, and the rules by which they guess a value and learn from it.

pub(super) mod column;
pub(super) mod dictionary;
pub(super) mod digits;
pub(super) mod output;
pub(super) mod rewind;
pub(super) mod snapshot;
pub(super) mod spelling;
pub(super) mod template;

use self::column::{Column, ColumnId, MAX_COLUMNS, ROOT, Stack, op};
use self::dictionary::{Dictionary, EntryId, boxed};
use self::spelling::SpellingOdds;
use crate::record::code::odds::{Flag, Magnitude};

const LINK_BITS: u32 = 13;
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
    pub columns: Vec<Column>,
    pub shared: Shared,
}

/// What belongs to no one column.
#[derive(Clone)]
pub(super) struct Shared {
    pub dictionary: Dictionary,
    pub links: Box<[Link; LINKS]>,
    /// Each column's last value.
    pub last: [EntryId; MAX_COLUMNS],
    pub spelling: Box<SpellingOdds>,
    pub unparsed: Flag,
    pub spare_room: usize,
    /// Counts records, to tell a column's first value in a record from its later ones.
    pub stamp: u32,
    pub surprise: Surprise,
    /// The record's values so far, with their guesses, where the state must be rewound after it.
    pub journal: Vec<(ColumnId, Guess, EntryId)>,
}

/// How unexpected the record has been so far. A record that repeats an earlier one goes on doing so.
#[derive(Clone, Copy, Default)]
pub(super) struct Surprise(u8);

impl Surprise {
    #[inline(always)]
    pub fn note_number(&mut self, number: u64) {
        self.0 |= u8::from(number >= 16);
    }

    #[inline(always)]
    pub fn note_spelling(&mut self) {
        self.0 |= 2;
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
        &mut self.odds.hit[usize::from(guess.trust << 2 | surprise.0) % 16]
    }

    /// The odds of the number that follows `op`, where that is not a rank.
    #[inline(always)]
    pub fn amount_odds(&mut self, op: usize) -> Magnitude<'_> {
        let is_own = op < op::ADD_TO_PEER;
        self.odds.amount(!is_own || (self.settings.peer == 0 && self.step.unsigned_abs() >= 16))
    }
}

impl State {
    pub fn new() -> Self {
        let shared = Shared {
            dictionary: Dictionary::new(),
            links: boxed(Link::default()),
            last: [0; MAX_COLUMNS],
            spelling: Box::new(SpellingOdds::NEW),
            unparsed: Flag::NEW,
            spare_room: Stack::SPARE_ROOM,
            stamp: 0,
            surprise: Surprise::default(),
            journal: Vec::new(),
        };
        Self { columns: vec![Column::new(ROOT)], shared }
    }

    /// The entries on all stacks, each stack from the bottom up.
    pub fn stacked(&self) -> impl Iterator<Item = (ColumnId, EntryId)> {
        self.columns.iter().flat_map(|column| column.stack.ids.iter().map(|&id| (column.id, id)))
    }

    /// Makes sure that `column`, which is below [`MAX_COLUMNS`], exists.
    #[cold]
    pub fn add_columns_through(&mut self, column: ColumnId) {
        let count = (usize::from(column) + 1).next_multiple_of(32);
        self.columns.reserve_exact(count.saturating_sub(self.columns.len()));
        self.columns.extend((self.columns.len() as ColumnId..=column).map(Column::new));
    }
}

impl Shared {
    #[inline]
    pub fn start_record(&mut self) {
        self.stamp = self.stamp.wrapping_add(1);
        self.surprise = Surprise::default();
    }

    #[inline(always)]
    pub fn last_of(&self, column: ColumnId) -> EntryId {
        self.last[usize::from(column) % MAX_COLUMNS]
    }

    #[inline(always)]
    pub fn guess(&self, column: &mut Column) -> Guess {
        let last = self.last_of(column.id);
        let Some(parent) = column.settings.parent else { return Guess { id: last, trust: 0, key: None } };
        column.repeat = if column.stamp == self.stamp { column.repeat.wrapping_add(1) } else { 0 };
        column.stamp = self.stamp;
        let key = link_key(column.id, self.last_of(parent), column.repeat);
        let link = self.links[link_place(key)];
        let found = link.tag | 1 == key as u16 | 1;
        let trust = if link.id == last { 1 } else { 2 + (link.tag & 1) as u8 };
        Guess { id: if found { link.id } else { last }, trust: if found { trust } else { 0 }, key: Some(key) }
    }

    /// Learns that `column` had the value `id`.
    #[inline(always)]
    pub fn settle(&mut self, column: &mut Column, guess: Guess, id: EntryId, hit: bool) {
        if !hit {
            self.dictionary.entry_mut(guess.id).successor = id;
        }
        match guess.key {
            Some(key) => self.links[link_place(key)] = Link { id, tag: key as u16 & !1 | u16::from(hit) },
            None if hit => return,
            None => {}
        }
        self.last[usize::from(column.id) % MAX_COLUMNS] = id;
    }

    /// Makes an entry and puts it on the column's stack.
    #[inline(always)]
    pub fn keep(&mut self, column: &mut Column, text: &[u8], is_template: bool) -> EntryId {
        let id = self.dictionary.insert(text, is_template);
        self.stack_up(column, id);
        id
    }

    #[inline(always)]
    pub fn stack_up(&mut self, column: &mut Column, id: EntryId) {
        let max_room = if column.settings.fleeting { Stack::FLEETING_ROOM } else { Stack::MAX_ROOM };
        column.stack.push(id, max_room, &mut self.spare_room);
    }

    /// Remembers the result of an addition.
    #[inline(always)]
    pub fn keep_sum(&mut self, column: &mut Column, guess: Guess, text: &[u8]) -> EntryId {
        // Without its link, the guess is the value under some other parent, which must stay.
        let is_own = guess.key.is_none() || guess.trust > 0;
        let old = self.dictionary.entry(guess.id);
        if column.settings.fleeting && is_own && usize::from(old.size) == text.len() {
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
