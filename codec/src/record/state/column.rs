//! A column: the values of one field, or of one slot of a message, and what has been learned about them.

use super::dictionary::EntryId;
use crate::record::code::odds::{Cost, Flag, Magnitude, Symbols};
use crate::record::code::range::{Choices, RangeDecoder};

pub(in crate::record) type ColumnId = u16;

pub(in crate::record) const COLUMN_BITS: u32 = 9;
pub(in crate::record) const MAX_COLUMNS: usize = 1 << COLUMN_BITS;
/// The column whose values are whole records, or their productions.
pub(in crate::record) const ROOT: ColumnId = 0;

/// How a value is coded when it is not the guess.
pub(in crate::record) mod op {
    /// The column's last value.
    pub const LAST: usize = 0;
    /// The guess's successor.
    pub const SUCCESSOR: usize = 1;
    /// The guess plus the column's last difference.
    pub const STEP: usize = 2;
    /// The guess plus a number that is not negative.
    pub const RISE: usize = 3;
    /// The guess plus a number of either sign.
    pub const ADD: usize = 4;
    /// The peer's last value plus a number of either sign.
    pub const ADD_TO_PEER: usize = 5;
    /// Any entry, by its distance from the hand.
    pub const FETCH: usize = 6;
    /// A new entry with the text of any other.
    pub const COPY: usize = 7;
    /// An entry on the column's stack.
    pub const RANK: usize = 8;
    /// A new value, or a new template, spelled out.
    pub const SPELL: usize = 9;
    pub const SPELL_TEMPLATE: usize = 10;
    /// New settings for the column, and then another op.
    pub const SETTINGS: usize = 11;
}

/// What the encoder has found out about a column. It is sent, so that the decoder need not search too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::record) struct Settings {
    /// The column whose value predicts this one's.
    pub parent: Option<ColumnId>,
    /// The column whose value this one's is close to.
    pub peer: ColumnId,
    /// How many last digits a difference leaves alone.
    pub scale: u8,
    /// Whether a sum replaces the guess in the dictionary, as suits clocks and counters.
    pub fleeting: bool,
}

impl Settings {
    pub const BITS: u32 = 24;
    pub const MAX_SCALE: u8 = 15;

    pub fn to_bits(self) -> u32 {
        let parent = self.parent.map_or(0, |parent| 1 << COLUMN_BITS | u32::from(parent));
        parent | u32::from(self.peer) << 10 | u32::from(self.scale) << 19 | u32::from(self.fleeting) << 23
    }

    pub fn from_bits(bits: u32) -> Self {
        let column = |bits: u32| bits as ColumnId % MAX_COLUMNS as ColumnId;
        Self {
            parent: (bits >> COLUMN_BITS & 1 == 1).then(|| column(bits)),
            peer: column(bits >> 10),
            scale: (bits >> 19) as u8 & Self::MAX_SCALE,
            fleeting: bits >> 23 & 1 == 1,
        }
    }
}

/// Most columns keep to one op, and a flag that says so is much quicker to decode than a symbol.
#[derive(Clone, Copy)]
pub(in crate::record) struct OpOdds {
    pub usual: u8,

    pub is_usual: Flag,
    pub others: Symbols,
}

impl OpOdds {
    const NEW: Self = Self { usual: op::SPELL as u8, is_usual: Flag::NEW, others: Symbols::NEW };
    /// Below these odds, the usual op gives way to the next other one.
    const LEAST_ODDS: u16 = 20_000;

    pub fn cost(&self, op: usize) -> Cost {
        let is_usual = op == self.usual.into();
        self.is_usual.cost(is_usual) + if is_usual { 0 } else { self.others.cost(op) }
    }

    #[inline]
    pub fn encode(&mut self, op: usize, choices: &mut Choices) {
        self.is_usual.encode(op == self.usual.into(), choices);
        if op != self.usual.into() {
            self.others.encode(op, choices);
            self.pass_over(op);
        }
    }

    #[inline(always)]
    pub fn decode(&mut self, code: &mut RangeDecoder) -> usize {
        if self.is_usual.decode(code) {
            return self.usual.into();
        }
        let op = self.others.decode(code);
        self.pass_over(op);
        op
    }

    #[inline(always)]
    fn pass_over(&mut self, op: usize) {
        if self.is_usual.0 < Self::LEAST_ODDS {
            (self.usual, self.is_usual) = (op as u8, Flag::NEW);
        }
    }
}

#[derive(Clone, Copy)]
pub(in crate::record) struct ColumnOdds {
    pub hit: [Flag; 16],
    pub op: OpOdds,
    pub rank: Symbols,
    pub amount: [Symbols; 2],
    pub large: Symbols,
}

impl ColumnOdds {
    #[inline(always)]
    pub fn rank(&mut self) -> Magnitude<'_> {
        Magnitude { small: &mut self.rank, large: &mut self.large }
    }

    #[inline(always)]
    pub fn amount(&mut self, context: bool) -> Magnitude<'_> {
        Magnitude { small: &mut self.amount[usize::from(context)], large: &mut self.large }
    }
}

#[derive(Clone)]
pub(in crate::record) struct Column {
    pub id: ColumnId,
    pub odds: ColumnOdds,
    pub settings: Settings,
    /// The last difference from a guess.
    pub step: i64,
    pub stack: Stack,
    /// The record in which the column last consulted its parent, and how often it had done so before in that record.
    pub stamp: u32,
    pub repeat: u8,
}

impl Column {
    pub fn new(id: ColumnId) -> Self {
        let new = Symbols::NEW;
        let odds = ColumnOdds { hit: [Flag::NEW; 16], op: OpOdds::NEW, rank: new, amount: [new; 2], large: new };
        let stack = Stack { ids: Vec::new(), room: Stack::FIRST_ROOM };
        Self { id, odds, settings: Settings::default(), step: 0, stack, stamp: 0, repeat: 0 }
    }

    /// A copy of this column that reuses a vector with a copy of its stack.
    pub fn with_stack(&self, ids: Vec<EntryId>) -> Self {
        Self { stack: Stack { ids, room: self.stack.room }, ..*self }
    }
}

/// Sheremet's stack of books: the value used last lies on top, at rank 0.
#[derive(Clone)]
pub(in crate::record) struct Stack {
    /// The top is at the end.
    pub ids: Vec<EntryId>,
    pub room: u16,
}

impl Stack {
    pub const FIRST_ROOM: u16 = 8;
    pub const MAX_ROOM: u16 = 4096;
    /// The most that the stack of a fleeting column grows to.
    pub const FLEETING_ROOM: u16 = 256;
    /// The room that all stacks together may add to their first.
    pub const SPARE_ROOM: usize = 16 << 10;

    #[inline]
    pub fn push(&mut self, id: EntryId, max_room: u16, spare_room: &mut usize) {
        if self.ids.len() == usize::from(self.room) {
            self.make_room(max_room, spare_room);
        }
        self.ids.push(id);
    }

    #[cold]
    fn make_room(&mut self, max_room: u16, spare_room: &mut usize) {
        let room = usize::from(self.room);
        if self.room < max_room && room <= *spare_room {
            *spare_room -= room;
            self.room *= 2;
            self.ids.reserve_exact(room);
        } else {
            self.ids.drain(..room / 8);
        }
    }

    #[inline]
    pub fn at(&self, rank: u64) -> Option<EntryId> {
        self.ids.iter().rev().nth(usize::try_from(rank).ok()?).copied()
    }

    /// Moves the id at `rank` to the top.
    ///
    /// Only a few of the ids above it step down, at ever smaller ranks. That ranks nearly as well as shifting them all,
    /// in constant time.
    #[inline(always)]
    pub fn raise(&mut self, rank: u64) -> Option<EntryId> {
        let rank = usize::try_from(rank).ok()?;
        let top = self.ids.len().checked_sub(1).filter(|&top| rank <= top)?;
        let (ids, mut hole) = (&mut self.ids[..], top - rank);
        let id = ids[hole];
        for step in [rank / 2, rank / 4, rank / 16, 0] {
            ids[hole] = ids[top - step];
            hole = top - step;
        }
        ids[top] = id;
        Some(id)
    }

    pub fn rank_of(&self, id: EntryId) -> Option<u64> {
        // Testing a whole chunk with no early exit lets the compiler use vectors.
        let (oldest, chunks) = self.ids.as_rchunks::<16>();
        let holds = |chunk: &[EntryId; 16]| chunk.iter().fold(false, |found, &other| found | (other == id));
        let passed = chunks.iter().rev().take_while(|chunk| !holds(chunk)).count() * 16;
        let rest = &self.ids[..(self.ids.len() - passed).max(oldest.len())];
        rest.iter().rev().position(|&other| other == id).map(|rank| (passed + rank) as u64)
    }
}
