//! Decodes one record. This is the half that must be fast, so it searches for nothing and hashes no text.

use super::column::{ColumnId, MAX_COLUMNS, ROOT, Settings, op};
use super::dictionary::EntryId;
use super::digits;
use super::output::Output;
use super::range::RangeDecoder;
use super::spelling::{self, Sources};
use super::state::{Guess, State};
use super::template::{MAX_SLOTS, NO_SLOT};
use crate::wire::{Corrupt, Decoded, ensure};

pub(super) struct RecordReader {
    pub state: State,
    out: Output,
    /// Copies of the production and of the idiom being expanded, whose entries their own slots may reuse.
    production: Output,
    idiom: Output,
}

impl RecordReader {
    pub fn new(state: State) -> Self {
        Self { state, out: Output::new(), production: Output::new(), idiom: Output::new() }
    }

    /// The record read last.
    pub fn record(&self) -> &[u8] {
        self.out.as_slice()
    }

    /// Reads a record, and tells whether the encoder's grammar rejected it.
    pub fn read(&mut self, mut code: RangeDecoder) -> Decoded<bool> {
        let Self { state, out, production, idiom } = self;
        let code = &mut code;
        state.start_record();
        out.clear();
        let unparsed = state.unparsed.decode(code);
        if read_value(state, ROOT, code, out, production)? {
            let mut slots = 0;
            let mut pieces = Pieces::of(production);
            while let Some(column) = pieces.next_slot(state, &mut slots, out)? {
                if read_value(state, column, code, out, idiom)? {
                    *code = expand_idiom(state, idiom, &mut slots, *code, out)?;
                }
            }
        }
        Ok(unparsed)
    }
}

#[inline(never)]
fn expand_idiom<'a>(
    state: &mut State,
    idiom: &Output,
    slots: &mut usize,
    mut code: RangeDecoder<'a>,
    out: &mut Output,
) -> Decoded<RangeDecoder<'a>> {
    let mut pieces = Pieces::of(idiom);
    while let Some(column) = pieces.next_slot(state, slots, out)? {
        let value = read_entry(state, column, &mut code, out, None)?;
        ensure(value.is_none(), TOO_DEEP)?;
    }
    Ok(code)
}

const TOO_DEEP: &str = "templates nest too deeply";

/// Walks a template.
struct Pieces<'a> {
    padded: &'a [u8],
    place: usize,
    end: usize,
}

impl<'a> Pieces<'a> {
    #[inline(always)]
    fn of(template: &'a Output) -> Self {
        Self { padded: template.padded(), place: 0, end: template.len() }
    }

    /// Copies literals to `out` up to the next slot, and gives its column.
    #[inline(always)]
    fn next_slot(&mut self, state: &mut State, slots: &mut usize, out: &mut Output) -> Decoded<Option<ColumnId>> {
        while self.place < self.end {
            let literal = self.place + 1;
            let length = usize::from(self.padded[self.place]);
            self.place = literal + length + 2;
            *slots += 1;
            ensure(self.place <= self.end && *slots <= MAX_SLOTS, "a template is malformed, or too long")?;
            out.copy(&self.padded[literal..], length)?;
            let column = ColumnId::from_le_bytes([self.padded[self.place - 2], self.padded[self.place - 1]]);
            if usize::from(column) >= state.columns.len() {
                if column == NO_SLOT {
                    continue;
                }
                ensure(usize::from(column) < MAX_COLUMNS, "a template names a column that cannot exist")?;
                state.add_columns_through(column);
            }
            return Ok(Some(column));
        }
        Ok(None)
    }
}

/// Reads a value into `out`, or a template into `template`, and tells whether it was a template.
#[inline(always)]
fn read_value(
    state: &mut State,
    column: ColumnId,
    code: &mut RangeDecoder,
    out: &mut Output,
    template: &mut Output,
) -> Decoded<bool> {
    let Some(id) = read_entry(state, column, code, out, Some(template))? else { return Ok(false) };
    template.clear();
    let text = state.dictionary.text(id);
    template.grow(text.len())?.copy_from_slice(text);
    Ok(true)
}

/// Reads a value into `out`, or else gives the entry of a template. A new template is spelled in `scratch`.
#[inline(always)]
fn read_entry(
    state: &mut State,
    column: ColumnId,
    code: &mut RangeDecoder,
    out: &mut Output,
    scratch: Option<&mut Output>,
) -> Decoded<Option<EntryId>> {
    let guess = state.guess(column);
    if state.columns[usize::from(column)].hit_odds(guess, state.surprise).decode(code) {
        state.settle(column, guess, guess.id, true);
        return recall(state, guess.id, out);
    }
    // The call gets a copy of the decoder, so that the loop over right guesses can keep its own in registers.
    let mut copy = *code;
    let template = read_miss(state, column, guess, &mut copy, out, scratch);
    *code = copy;
    template
}

#[inline(always)]
fn recall(state: &mut State, id: EntryId, out: &mut Output) -> Decoded<Option<EntryId>> {
    state.dictionary.touch(id);
    let entry = state.dictionary.entry(id);
    if entry.is_template {
        return Ok(Some(id));
    }
    out.copy(&state.dictionary.ring[entry.offset as usize..], entry.length.into())?;
    Ok(None)
}

#[inline(never)]
fn read_miss(
    state: &mut State,
    column_id: ColumnId,
    guess: Guess,
    code: &mut RangeDecoder,
    out: &mut Output,
    scratch: Option<&mut Output>,
) -> Decoded<Option<EntryId>> {
    let column = &mut state.columns[usize::from(column_id)];
    let mut op = column.op_odds(guess, state.surprise).decode(code);
    if op == op::SETTINGS {
        column.settings = Settings::from_bits(code.few_bits(Settings::BITS));
        op = column.op_odds(guess, state.surprise).decode(code);
    }
    let start = out.len();
    let mut number = 0;
    // Each way gives the value's entry, and whether it has written the value out.
    let (id, written) = match op {
        op::LAST => (state.last_of(column_id), false),
        op::SUCCESSOR => (state.dictionary.entry(guess.id).successor, false),
        op::STEP..=op::PEER_DOWN => {
            let mut amount = column.step;
            if op != op::STEP {
                number = column.amount_odds(op).decode(code);
                amount = if op == op::UP || op == op::PEER_UP { number as i64 } else { (number as i64).wrapping_neg() };
            }
            let Settings { peer, scale, .. } = column.settings;
            let base = if op < op::PEER_UP {
                column.step = amount;
                guess.id
            } else {
                state.last_of(peer)
            };
            let entry = state.dictionary.entry(base);
            out.copy(&state.dictionary.ring[entry.offset as usize..], entry.length.into())?;
            digits::add(out.since(start), scale, amount);
            (state.keep_sum(column_id, guess, out.since(start)), true)
        }
        op::FETCH => {
            number = column.amount_odds(op).decode(code);
            let id = state.dictionary.behind_hand(number);
            state.stack_up(column_id, id);
            (id, false)
        }
        op::COPY => {
            number = column.amount_odds(op).decode(code);
            let entry = state.dictionary.entry(state.dictionary.behind_hand(number));
            out.copy(&state.dictionary.ring[entry.offset as usize..], entry.length.into())?;
            (state.keep(column_id, out.since(start), false), true)
        }
        op::SPELL => {
            let sources = Sources { dictionary: &state.dictionary, stack: &column.stack, guess: guess.id };
            spelling::decode(state.spelling.of(column_id), sources, code, out)?;
            (state.keep(column_id, out.since(start), false), true)
        }
        op::SPELL_TEMPLATE => {
            let scratch = scratch.ok_or(Corrupt(TOO_DEEP))?;
            scratch.clear();
            let sources = Sources { dictionary: &state.dictionary, stack: &column.stack, guess: guess.id };
            spelling::decode(state.spelling.of(column_id), sources, code, scratch)?;
            (state.keep(column_id, scratch.as_slice(), true), false)
        }
        op::SETTINGS => return Err(Corrupt("a column is set twice for one value")),
        _ => {
            if op == op::DEEP_RANK {
                number = column.odds.rank().decode(code);
            }
            let rank = number.saturating_add((op - op::RANK) as u64);
            (column.stack.raise(rank).ok_or(Corrupt("a rank lies below its stack"))?, false)
        }
    };
    state.surprise.add(op, number);
    state.settle(column_id, guess, id, false);
    if written { Ok(None) } else { recall(state, id, out) }
}
