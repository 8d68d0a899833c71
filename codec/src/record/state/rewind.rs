//! Takes a state back to where it stood before a record, which is what makes records independent.

use super::State;
use super::dictionary::{ENTRIES, EntryId};
use super::spelling::BANKS;

/// After more values than this, copying everything is as quick. After fewer, the hand cannot have gone full circle.
const MAX_UNDONE: usize = 1024;

impl State {
    /// Readies a state to be the origin of independent records.
    pub fn into_origin(mut self) -> Self {
        self.shared.dictionary.used.fill(false);

        self
    }

    /// Undoes the one record that was coded, without an error, since this state was a copy of `origin`.
    pub fn rewind(&mut self, origin: &Self) {
        let mut journal = std::mem::take(&mut self.shared.journal);
        let (dictionary, old) = (&mut self.shared.dictionary, &origin.shared.dictionary);
        if journal.len() > MAX_UNDONE {
            return *self = origin.clone();
        }
        if dictionary.laps == old.laps {
            dictionary.ring[old.head..dictionary.head].copy_from_slice(&old.ring[old.head..dictionary.head]);
        } else {
            dictionary.ring.copy_from_slice(&old.ring[..]);
        }
        for distance in 0..dictionary.distance_to(old.hand) {
            let id = dictionary.behind_hand(distance);
            *dictionary.entry_mut(id) = old.entry(id);
        }
        (dictionary.head, dictionary.laps, dictionary.hand) = (old.head, old.laps, old.hand);
        self.columns.truncate(origin.columns.len());
        for (column, guess, id) in journal.drain(..) {
            let column = usize::from(column);
            for id in [guess.id, id] {
                *dictionary.entry_mut(id) = old.entry(id);
            }
            dictionary.used[usize::from(id)] = false;
            dictionary.used[usize::from(guess.id)] = false;
            dictionary.overwrite(guess.id, old.text(guess.id));
            if let Some(place) = guess.link_place() {
                self.shared.links[place] = origin.shared.links[place];
            }
            self.shared.last[column] = origin.shared.last[column];
            if let Some(old) = origin.columns.get(column) {
                let mut ids = std::mem::take(&mut self.columns[column].stack.ids);
                ids.clone_from(&old.stack.ids);
                self.columns[column] = old.with_stack(ids);
            }
            self.shared.spelling.banks[column % BANKS] = origin.shared.spelling.banks[column % BANKS];
        }
        self.shared.spelling.literals = origin.shared.spelling.literals;
        (self.shared.unparsed, self.shared.spare_room, self.shared.stamp) =
            (origin.shared.unparsed, origin.shared.spare_room, origin.shared.stamp);
        self.shared.journal = journal;
    }

    /// Takes the odds of `other`, for as many columns as both have.
    pub fn adopt_odds(&mut self, other: &Self) {
        for (column, theirs) in self.columns.iter_mut().zip(&other.columns) {
            column.odds = theirs.odds;
        }
        *self.shared.spelling = *other.shared.spelling;
        self.shared.unparsed = other.shared.unparsed;
    }
}

const _: () = assert!(3 * MAX_UNDONE < ENTRIES && ENTRIES <= EntryId::MAX as usize);
