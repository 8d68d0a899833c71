//! Watches the encoder's columns and finds the settings that suit each.

use super::index::{Rate, Seen};
use crate::record::state::column::{Column, ColumnId, MAX_COLUMNS, ROOT, Settings};
use crate::record::state::dictionary::{EntryId, boxed};
use crate::record::state::digits::Difference;
use crate::record::state::{Shared, State, link_key};

/// How many of the columns before it are tried as a column's parent.
const CANDIDATES: usize = 16;
/// How many changes of a column's value lie between two choices of its parent.
const ROUND: u16 = 48;
const TRIALS: usize = 1 << 14;
/// The most that a value is taken to cost, in bits, when the guess is no help.
const MISS_BITS: i32 = 12;
/// After this many changes, a column's parents are tried in one stretch of `STRETCH` changes in eight.
const SETTLING: u64 = 1024;
const STRETCH: u64 = 4 * ROUND as u64;
/// Shorter values are not worth a peer.
const MIN_PEER_LENGTH: usize = 8;

/// What a guess offers towards a value.
#[derive(Clone, Copy, Default)]
struct Trial {
    tag: u8,
    hash: u8,
    id: EntryId,
    /// The value's last nine digits, or zero if it is not mostly digits.
    number: u32,
}

impl Trial {
    fn of(id: EntryId, text: &[u8], hash: u64, scale: u8) -> Self {
        Self { tag: 0, hash: hash as u8, id, number: number_in(text, scale) }
    }
}

#[derive(Clone, Default)]
struct Notes {
    wanted: Settings,
    /// The column's last value.
    last: Trial,
    changes: Rate,
    /// How often a value recurs that a difference codes badly.
    recurs: Rate,
    /// Candidate parents and the bits that each would have saved lately.
    scores: [(ColumnId, i32); 2 * CANDIDATES],
    round: u16,
    change_count: u64,
    children: u16,
    /// The coarsest scale that suits the last `scale_streak` differences.
    common_scale: u8,
    scale_streak: u32,
    scale_setbacks: u8,
    peer_votes: (ColumnId, u8),
}

#[derive(Clone)]
pub(in crate::record) struct Advisor {
    notes: Vec<Notes>,
    /// The columns of this record so far whose values are not constant.
    lively: Vec<ColumnId>,
    trials: Box<[Trial; TRIALS]>,
    seen: Seen,
}

impl Advisor {
    /// An advisor that starts from the settings in `state`.
    pub fn new(state: &State) -> Self {
        let mut notes = Vec::new();
        for column in &state.columns {
            let mut note = Notes { wanted: column.settings, ..Notes::default() };
            note.recurs = Rate(if column.settings.fleeting { 0 } else { u16::MAX / 2 });
            if let Some(parent) = column.settings.parent {
                // Enough to hold its place until the trials have filled.
                note.scores[usize::from(parent) % note.scores.len()] = (parent, 4 * MISS_BITS * i32::from(ROUND));
            }
            notes.push(note);
        }
        let mut advisor = Self { notes, lively: Vec::new(), trials: boxed(Trial::default()), seen: Seen::new() };
        for parent in state.columns.iter().filter_map(|column| column.settings.parent) {
            advisor.notes(parent).children += 1;
        }
        advisor
    }

    #[inline]
    fn notes(&mut self, column: ColumnId) -> &mut Notes {
        let column = usize::from(column) % MAX_COLUMNS;
        if column >= self.notes.len() {
            self.notes.resize(column + 1, Notes { recurs: Rate(u16::MAX / 2), ..Notes::default() });
        }
        &mut self.notes[column]
    }

    pub fn start_record(&mut self) {
        self.lively.clear();
    }

    /// Whether other columns are guessed from this one, so that each of its values should have one entry only.
    pub fn is_parent(&mut self, column: ColumnId) -> bool {
        self.notes(column).children > 0
    }

    /// The settings for a column whose guess was wrong, given the value's hash and its difference from the guess.
    pub fn advise(
        &mut self,
        shared: &Shared,
        column: ColumnId,
        (text, hash): (&[u8], u64),
        difference: Option<Difference>,
    ) -> Settings {
        let recurs = self.seen.check_in(hash);
        let size = difference.map_or(u64::MAX, |difference| difference.amount.unsigned_abs());
        if size >= 256 && text.len() >= MIN_PEER_LENGTH && difference.is_some() {
            self.vote_for_peer(shared, column, text, size);
        }
        let notes = self.notes(column);
        notes.recurs.note(
            recurs && (size > 1 || text.len() < 4 || difference.is_some_and(|difference| difference.amount < 0)),
            6,
        );
        notes.wanted.fleeting =
            notes.children == 0 && !notes.recurs.exceeds(if notes.wanted.fleeting { 30 } else { 10 });
        if let Some(difference) = difference {
            notes.note_scale(difference.scale);
        }
        notes.wanted
    }

    fn vote_for_peer(&mut self, shared: &Shared, column: ColumnId, text: &[u8], own_size: u64) {
        let distance = |&peer: &ColumnId| {
            let difference = Difference::between(shared.dictionary.text(shared.last_of(peer)), text)?;
            Some((difference.amount.unsigned_abs(), peer)).filter(|&(size, _)| size < own_size / 16 && peer != column)
        };
        let Some((_, peer)) = self.lively.iter().rev().take(CANDIDATES).filter_map(distance).min() else { return };
        let notes = self.notes(column);
        let (leader, votes) = &mut notes.peer_votes;
        *votes = if *leader == peer { votes.saturating_add(1) } else { 0 };
        *leader = peer;
        if *votes >= 8 {
            notes.wanted.peer = peer;
        }
    }

    /// Notes that the column repeated its last value.
    #[inline]
    pub fn note_repeat(&mut self, column: ColumnId) {
        let notes = self.notes(column);
        notes.changes.note(false, 7);
        if notes.changes.exceeds(1) {
            self.lively.push(column);
        }
    }

    /// Notes that the column's value changed to `id`, and scores its candidate parents.
    ///
    /// The state must not yet have settled the value.
    #[inline]
    pub fn note_change(&mut self, shared: &Shared, column: &Column, id: EntryId, text: &[u8], hash: u64) {
        let notes = self.notes(column.id);
        notes.changes.note(true, 5);
        notes.change_count += 1;
        if column.id != ROOT && (notes.change_count < SETTLING || (notes.change_count / STRETCH).is_multiple_of(8)) {
            // Among a few values, a wrong guess is cheap and a right one may be luck.
            let miss_bits = (column.stack.ids.len() | 1).ilog2().min(MISS_BITS as u32) as i32 + 1;
            self.try_parents(shared, column.id, Trial::of(id, text, hash, column.settings.scale), miss_bits);
        }
        self.lively.push(column.id);
    }

    fn try_parents(&mut self, shared: &Shared, column: ColumnId, value: Trial, miss_bits: i32) {
        let (id, notes) = (value.id, &mut self.notes[usize::from(column)]);

        let bits_from = |guess: Trial| {
            if (guess.hash, guess.id) == (value.hash, id) {
                0
            } else if guess.id != id && shared.dictionary.entry(guess.id).successor == id {
                1
            } else if guess.number != 0 && value.number != 0 {
                (2 + (guess.number.abs_diff(value.number) | 1).ilog2() as i32).min(miss_bits)
            } else {
                miss_bits
            }
        };
        let last = std::mem::replace(&mut notes.last, value);
        let own_bits = bits_from(last);
        for &parent in self.lively.iter().rev().take(CANDIDATES).take_while(|&&parent| parent != column) {
            let key = link_key(column, shared.last_of(parent), 0);
            let tagged = Trial { tag: key as u8 | 1, ..value };
            let trial = std::mem::replace(&mut self.trials[(key >> 16) as usize % TRIALS], tagged);
            let (holder, score) = &mut notes.scores[usize::from(parent) % (2 * CANDIDATES)];
            if *holder != parent && *score <= MISS_BITS {
                (*holder, *score) = (parent, 0);
            }
            if *holder == parent && trial.tag == tagged.tag && (trial.id, trial.hash) != (last.id, last.hash) {
                // A guess other than the last value is also wrong whenever the value repeats, which is not tried.
                *score += own_bits - bits_from(trial) - 1;
            }
        }
        notes.round = (notes.round + 1) % ROUND;
        if notes.round == 0 {
            self.choose_parent(column);
        }
    }

    fn choose_parent(&mut self, column: ColumnId) {
        let notes = self.notes(column);
        let old = notes.wanted.parent;
        let held = notes.scores.iter().find(|&&(parent, _)| Some(parent) == old).map_or(0, |&(_, score)| score);
        let (best, score) = notes.scores.into_iter().max_by_key(|&(_, score)| score).unwrap_or_default();
        // A change costs a few bytes, and all of the column's links.
        let new = if score > held + held / 4 + 2 * i32::from(ROUND) {
            Some(best)
        } else {
            old.filter(|_| held > i32::from(ROUND) / 2)
        };
        notes.wanted.parent = new;
        for (_, score) in &mut notes.scores {
            *score -= *score / 8;
        }
        if let Some(old) = old {
            self.notes(old).children -= 1;
        }
        if let Some(new) = new {
            self.notes(new).children += 1;
        }
    }
}

impl Notes {
    fn note_scale(&mut self, scale: u8) {
        let scale = scale.min(Settings::MAX_SCALE);
        if scale < self.wanted.scale {
            self.wanted.scale = scale;
            self.scale_setbacks = (self.scale_setbacks + 1).min(8);
        }
        self.common_scale = if self.scale_streak == 0 { scale } else { self.common_scale.min(scale) };
        self.scale_streak = if self.common_scale > self.wanted.scale { self.scale_streak + 1 } else { 0 };
        if self.scale_streak >= 8 << (2 * self.scale_setbacks) {
            self.wanted.scale = self.common_scale;
            self.scale_streak = 0;
        }
    }
}

fn number_in(text: &[u8], scale: u8) -> u32 {
    let tail = &text[text.len().saturating_sub(24)..];
    let digits = tail.iter().rev().filter(|byte| byte.is_ascii_digit()).skip(scale.into()).take(9);
    let (number, place) =
        digits.fold((1, 1), |(sum, place), digit| (sum + u32::from(digit - b'0') * place, place * 10));
    if place > 1 && text.len() <= 40 { number } else { 0 }
}
