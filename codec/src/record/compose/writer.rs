//! Encodes the values of one record, each in the cheapest way. It changes the state exactly as the reader will.

use super::advisor::Advisor;
use super::index::{EntryIndex, hash_text, in_column};
use super::speller::Speller;
use crate::record::code::odds::{BIT, Cost};
use crate::record::code::range::Choices;
use crate::record::state::column::{Column, ColumnId, Settings, op};
use crate::record::state::dictionary::EntryId;
use crate::record::state::digits::Difference;
use crate::record::state::spelling::Sources;
use crate::record::state::{Guess, Shared, State};
use crate::wire::{unzigzag, zigzag};

/// What the writer adds to the price of an op that is not the usual one, for the time that it takes to decode.
const UNUSUAL: Cost = 2 * BIT;

/// A value, or a template whose slots' values follow.
#[derive(Clone, Copy)]
pub(in crate::record) struct Value<'a> {
    pub column: ColumnId,
    pub text: &'a [u8],
    pub is_template: bool,
}

/// A value that is not the guess.
#[derive(Clone, Copy)]
struct Miss<'a> {
    value: Value<'a>,
    hash: u64,
    guess: Guess,
}

/// One way to code a miss.
#[derive(Clone, Copy)]
struct Way {
    op: usize,
    /// The rank, the distance or the size of the difference.
    number: u64,
    /// The value's entry, where the op names one.
    id: EntryId,
}

pub(in crate::record) struct RecordWriter {
    pub state: State,
    pub choices: Choices,
    search: Search,
}

/// What the writer has beyond the state.
struct Search {
    /// Absent for independent records, where nothing may carry over from one record to the next.
    advisor: Option<Advisor>,
    /// Entries by their column and text.
    own: EntryIndex,
    /// The newest entry of any column with a text.
    any: EntryIndex,
    speller: Speller,
}

impl RecordWriter {
    pub fn new(state: State, learns: bool) -> Self {
        let (mut own, mut any, mut speller) = (EntryIndex::new(), EntryIndex::new(), Speller::new());
        for (column, id) in state.stacked() {
            let hash = hash_text(state.shared.dictionary.text(id));
            own.put(in_column(hash, column), id);
            any.put(hash, id);
            speller.learn(&state.shared.dictionary, id);
        }
        let advisor = learns.then(|| Advisor::new(&state));
        Self { state, choices: Choices::default(), search: Search { advisor, own, any, speller } }
    }

    /// Leaves the code of a record in `choices`.
    pub fn write<'a>(&mut self, unparsed: bool, values: impl Iterator<Item = Value<'a>>) {
        self.choices.clear();
        self.state.shared.start_record();
        if let Some(advisor) = &mut self.search.advisor {
            advisor.start_record();
        }
        self.state.shared.unparsed.encode(unparsed, &mut self.choices);
        for value in values {
            self.write_value(value);
        }
    }

    #[inline]
    fn write_value(&mut self, value: Value) {
        let Value { column, text, is_template } = value;
        if usize::from(column) >= self.state.columns.len() {
            self.state.add_columns_through(column);
        }
        let Self { state: State { columns, shared }, choices, search } = self;
        let column = &mut columns[usize::from(column)];
        let guess = shared.guess(column);
        let hit = shared.dictionary.holds(guess.id, text, is_template);
        column.hit_odds(guess, shared.surprise).encode(hit, choices);
        let repeats = hit && guess.id == shared.last_of(column.id);
        let hash = if repeats { 0 } else { hash_text(text) };
        let (id, is_recalled) = if hit {
            (guess.id, true)
        } else {
            search.write_miss(Miss { value, hash, guess }, column, shared, choices)
        };
        match &mut search.advisor {
            Some(advisor) if repeats => advisor.note_repeat(column.id),
            Some(advisor) => advisor.note_change(shared, column, id, text, hash),
            None => shared.journal.push((column.id, guess, id)),
        }
        shared.settle(column, guess, id, hit);
        if is_recalled {
            shared.dictionary.touch(id);
        }
    }
}

impl Search {
    /// Gives the value's entry, and whether the reader will fetch the value from it.
    fn write_miss(
        &mut self,
        miss: Miss,
        column: &mut Column,
        shared: &mut Shared,
        choices: &mut Choices,
    ) -> (EntryId, bool) {
        let Miss { value: Value { text, is_template, .. }, hash, guess } = miss;
        let own_hash = in_column(hash, column.id);
        let difference = Difference::between(shared.dictionary.text(guess.id), text).filter(|_| !is_template);
        if let Some(advisor) = &mut self.advisor {
            let settings = advisor.advise(shared, column.id, (text, own_hash), difference);
            if settings != column.settings {
                column.odds.op.encode(op::SETTINGS, choices);
                choices.push_bits(settings.to_bits().into(), Settings::BITS);
                column.settings = settings;
            }
        }
        let way = self.cheapest_way(miss, column, shared, difference);
        column.odds.op.encode(way.op, choices);
        match way.op {
            op::RISE..=op::COPY => column.amount_odds(way.op).encode(way.number, choices),
            op::RANK => column.odds.rank().encode(way.number, choices),
            _ => {}
        }
        let (id, is_recalled) = match way.op {
            op::LAST | op::SUCCESSOR => (way.id, true),
            op::STEP..=op::ADD_TO_PEER => {
                column.step = match way.op {
                    op::RISE => way.number as i64,
                    op::ADD => unzigzag(way.number),
                    _ => column.step,
                };
                (shared.keep_sum(column, guess, text), false)
            }
            op::FETCH => {
                shared.stack_up(column, way.id);
                (way.id, true)
            }
            op::COPY => (shared.keep(column, text, false), false),
            op::SPELL | op::SPELL_TEMPLATE => {
                let sources = Sources { dictionary: &shared.dictionary, stack: &column.stack, guess: guess.id };
                let has_words = self.speller.spell(text, shared.spelling.of(column.id), sources, choices);
                shared.surprise.note_spelling();
                let id = shared.keep(column, text, is_template);
                if has_words && self.advisor.is_some() {
                    self.speller.learn(&shared.dictionary, id);
                }
                (id, is_template)
            }
            _ => {
                column.stack.raise(way.number);
                (way.id, true)
            }
        };
        shared.surprise.note_number(way.number);
        if self.advisor.is_some() && id != guess.id {
            self.own.put(own_hash, id);
            if !is_recalled {
                self.any.put(hash, id);
            }
        }
        (id, is_recalled)
    }

    fn cheapest_way(
        &mut self,
        miss: Miss,
        column: &mut Column,
        shared: &Shared,
        difference: Option<Difference>,
    ) -> Way {
        let Miss { value: Value { text, is_template, .. }, hash, guess } = miss;
        let (settings, dictionary) = (column.settings, &shared.dictionary);
        let (last, peer) = (shared.last_of(column.id), shared.last_of(settings.peer));
        let holds = |id: &EntryId| dictionary.holds(*id, text, is_template);
        let ops = column.odds.op;
        // However rare an op has become, it gets its chance when it would save much.
        let price = |op: usize| if op == ops.usual.into() { 0 } else { ops.cost(op).min(5 * BIT) + UNUSUAL };
        let spell = if is_template { op::SPELL_TEMPLATE } else { op::SPELL };
        // A rough price of spelling, and a high one: spelling is slow to decode.
        let mut best = (Way { op: spell, number: 0, id: 0 }, (20 + 4 * text.len() as Cost) * BIT);
        for (op, id) in [(op::SUCCESSOR, dictionary.entry(guess.id).successor), (op::LAST, last)] {
            if id != guess.id && holds(&id) && price(op) < best.1 {
                best = (Way { op, number: 0, id }, price(op));
            }
        }
        if best.1 <= UNUSUAL + BIT {
            return best.0;
        }
        let mut offer = |op: usize, number: u64, id: EntryId, cost: Cost| {
            if cost < best.1 && price(op) + cost < best.1 {
                best = (Way { op, number, id }, price(op) + cost);
            }
        };
        let known = self.own.get(in_column(hash, column.id)).filter(holds);
        let mut second_entry = 0;
        if let Some(id) = known {
            let rank = column.stack.rank_of(id);
            match rank {
                Some(rank) => offer(op::RANK, rank, id, column.odds.rank().cost(rank)),
                None => {
                    let distance = dictionary.distance_to(id);
                    offer(op::FETCH, distance, id, column.amount_odds(op::FETCH).cost(distance));
                }
            }
            // A second entry for a value loses its successor, and the links that it is the key to.
            let is_parent = self.advisor.as_mut().is_none_or(|advisor| advisor.is_parent(column.id));
            second_entry =
                if is_parent || (!settings.fleeting && rank.is_some_and(|rank| rank < 32)) { 16 * BIT } else { 0 };
        }
        if is_template {
            return best.0;
        }
        if let Some(id) = self.any.get(hash).filter(holds).filter(|&id| Some(id) != known) {
            let distance = dictionary.distance_to(id);
            offer(op::COPY, distance, id, column.amount_odds(op::COPY).cost(distance) + second_entry);
        }
        if let Some(amount) = difference.and_then(|difference| difference.at_scale(settings.scale)) {
            if amount == column.step {
                offer(op::STEP, 0, 0, second_entry);
            }
            for (op, number) in [(op::RISE, u64::try_from(amount).ok()), (op::ADD, Some(zigzag(amount)))] {
                if let Some(number) = number {
                    offer(op, number, 0, column.amount_odds(op).cost(number) + second_entry);
                }
            }
        }
        let from_peer = (settings.peer != 0).then(|| Difference::between(dictionary.text(peer), text)).flatten();
        if let Some(number) = from_peer.and_then(|difference| difference.at_scale(settings.scale)).map(zigzag) {
            offer(op::ADD_TO_PEER, number, 0, column.amount_odds(op::ADD_TO_PEER).cost(number) + second_entry);
        }
        best.0
    }
}
