//! Decodes one record. This is the half that must be fast, so it searches for nothing and hashes no text.

use std::ops::Range;

use super::code::range::RangeDecoder;
use super::state::column::{Column, ColumnId, MAX_COLUMNS, ROOT, Settings, op};
use super::state::dictionary::{Dictionary, EntryId, MAX_TEXT, SLACK, boxed};
use super::state::digits;
use super::state::output::{BUFFER_SIZE, Buffer, Output};
use super::state::spelling::{self, Sources};
use super::state::template::{MAX_IDIOM_BYTES, NO_SLOT};
use super::state::{Guess, Shared, State};
use crate::numbered::witness;
use crate::wire::{Corrupt, Decoded, ensure, unzigzag};

const BATCH_SIZE: usize = 4 << 10;
const TOO_DEEP: &str = "templates nest too deeply";

/// Decodes records. One that `REWINDS` keeps the journal by which its state can be rewound.
pub(super) struct RecordReader<const REWINDS: bool> {
    pub state: State,
    /// The records since the last [`take_batch`](Self::take_batch), back to back.
    batch: Box<[u8; BATCH_SIZE + BUFFER_SIZE]>,
    record: Range<usize>,
    /// Copies of the production and of the idiom being expanded, whose entries their own slots may reuse.
    production: Box<Buffer>,
    idiom: Box<Buffer>,
}

/// A template being expanded.
#[derive(Clone, Copy)]
struct Pieces {
    place: usize,
    end: usize,
}

impl<const REWINDS: bool> RecordReader<REWINDS> {
    pub fn new(state: State) -> Self {
        Self { state, batch: boxed(0), record: 0..0, production: boxed(0), idiom: boxed(0) }
    }

    /// The record read last.
    #[inline]
    pub fn record(&self) -> &[u8] {
        &self.batch[self.record.clone()]
    }

    /// Whether the batch must be taken before the next record is read, to get all records that way.
    #[inline]
    pub fn is_batch_full(&self) -> bool {
        self.record.end > BATCH_SIZE
    }

    /// The bytes of the records read since the last call. A CRC is several times faster on them than on each record.
    pub fn take_batch(&mut self) -> &[u8] {
        &self.batch[..std::mem::take(&mut self.record).end]
    }

    /// Reads a record, and tells whether the encoder's grammar rejected it.
    ///
    /// Inlined, it would share its registers with the framing around it.
    #[inline(never)]
    pub fn read(&mut self, code: RangeDecoder) -> Decoded<bool> {
        let start = if self.is_batch_full() { 0 } else { self.record.end };
        let Self { state, batch, production, idiom, .. } = self;
        let record = batch[start..].first_chunk_mut().expect("a batch has room for one more record");
        let (code, out) = (&mut code.local(), &mut Output::new(record));
        state.shared.start_record();
        let unparsed = state.shared.unparsed.decode(code);
        if let Some(id) =
            Self::read_value(&mut state.columns[usize::from(ROOT)], &mut state.shared, code, out, Some(production))?
        {
            let mut fields = Pieces::load(&state.shared.dictionary, id, production);
            let mut idiom_bytes = 0;
            while let Some((column, shared)) = fields.next_slot(production, state, out)? {
                let Some(id) = Self::read_value(column, shared, code, out, Some(idiom))? else { continue };
                let mut slots = Pieces::load(&shared.dictionary, id, idiom);
                idiom_bytes += slots.end;
                ensure(idiom_bytes <= MAX_IDIOM_BYTES, "a record has too many idioms")?;
                while let Some((column, shared)) = slots.next_slot(idiom, state, out)? {
                    ensure(Self::read_value(column, shared, code, out, None)?.is_none(), TOO_DEEP)?;
                }
            }
        }
        self.record = start..start + out.since(0)?.len();
        Ok(unparsed)
    }

    /// Reads a value into `out`, or else gives the entry of a template. A new template is spelled in `scratch`.
    #[inline(always)]
    fn read_value(
        column: &mut Column,
        shared: &mut Shared,
        code: &mut RangeDecoder,
        out: &mut Output,
        scratch: Option<&mut Buffer>,
    ) -> Decoded<Option<EntryId>> {
        let guess = shared.guess(column);
        let hit = column.hit_odds(guess, shared.surprise).decode(code);
        let (id, written) = if hit {
            shared.settle(column, guess, guess.id, true);
            (guess.id, false)
        } else {
            read_miss(column, shared, guess, code, out, scratch)?
        };
        if REWINDS {
            shared.journal.push((column.id, guess, id));
        }
        if !written {
            shared.dictionary.touch(id);
            let entry = shared.dictionary.entry(id);
            if usize::from(entry.size) <= SLACK {
                out.copy(&shared.dictionary.ring, entry.start(), entry.size.into())?;
            } else if entry.is_template() {
                return Ok(Some(id));
            } else {
                copy_entry(&shared.dictionary, id, out)?;
            }
        }
        Ok(None)
    }
}

impl Pieces {
    #[inline(always)]
    fn load(dictionary: &Dictionary, id: EntryId, buffer: &mut Buffer) -> Self {
        let template = dictionary.text(id);
        buffer[..template.len()].copy_from_slice(template);
        Self { place: 0, end: template.len() }
    }

    /// Copies literals to `out` up to the next slot, and gives its column.
    #[inline(always)]
    fn next_slot<'a>(
        &mut self,
        template: &Buffer,
        state: &'a mut State,
        out: &mut Output,
    ) -> Decoded<Option<(&'a mut Column, &'a mut Shared)>> {
        while self.place < self.end {
            let literal = self.place % (MAX_TEXT + 1) + 1;
            let length = usize::from(template[literal - 1]);
            out.copy(template, literal, length)?;
            let column = ColumnId::from_le_bytes(*template[literal + length..].first_chunk().unwrap_or(&[0; 2]));
            self.place = literal + length + 2;
            if usize::from(column) >= state.columns.len() {
                if column == NO_SLOT {
                    continue;
                }
                ensure(usize::from(column) < MAX_COLUMNS, "a template names a column that cannot exist")?;
                state.add_columns_through(column);
            }
            return Ok(Some((&mut state.columns[usize::from(column)], &mut state.shared)));
        }
        ensure(self.place == self.end, "a template ends inside a piece")?;
        Ok(None)
    }
}

#[inline(always)]
fn copy_entry(dictionary: &Dictionary, id: EntryId, out: &mut Output) -> Decoded<()> {
    let entry = dictionary.entry(id);
    out.copy(&dictionary.ring, entry.start(), entry.length())
}

/// Gives the entry of a value that is not the guess, and whether the value has been written out already.
#[inline(always)]
fn read_miss(
    column: &mut Column,
    shared: &mut Shared,
    guess: Guess,
    code: &mut RangeDecoder,
    out: &mut Output,
    scratch: Option<&mut Buffer>,
) -> Decoded<(EntryId, bool)> {
    let mut op = column.odds.op.decode(code);
    witness!("record op", op, 0..=op::SETTINGS);
    if op == op::SETTINGS {
        std::hint::cold_path();
        column.settings = Settings::from_bits(code.few_bits(Settings::BITS));
        op = column.odds.op.decode(code);
    }
    let start = out.length;
    let mut number = 0;
    let (id, written) = match op {
        op::LAST => (shared.last_of(column.id), false),
        op::SUCCESSOR => (shared.dictionary.entry(guess.id).successor, false),
        op::STEP..=op::ADD_TO_PEER => {
            let mut amount = column.step;
            if op != op::STEP {
                number = column.amount_odds(op).decode(code);
                amount = if op == op::RISE { number as i64 } else { unzigzag(number) };
            }
            let base = if op < op::ADD_TO_PEER {
                column.step = amount;
                guess.id
            } else {
                shared.last_of(column.settings.peer)
            };
            copy_entry(&shared.dictionary, base, out)?;
            let text = out.since(start)?;
            digits::add(text, column.settings.scale, amount);
            (shared.keep_sum(column, guess, text), true)
        }
        op::FETCH | op::COPY => {
            number = column.amount_odds(op).decode(code);
            let id = shared.dictionary.behind_hand(number);
            if op == op::FETCH {
                shared.stack_up(column, id);
                (id, false)
            } else {
                copy_entry(&shared.dictionary, id, out)?;
                (shared.keep(column, out.since(start)?, false), true)
            }
        }
        op::SPELL => {
            let id;
            (id, *code, out.length) =
                read_spelled(column, shared, guess.id, *code, Output { buffer: out.buffer, length: start }, false)?;
            (id, true)
        }
        op::SPELL_TEMPLATE => {
            let (id, scratch) = (guess.id, Output::new(scratch.ok_or(Corrupt(TOO_DEEP))?));
            let (id, rest, _) = read_spelled(column, shared, id, *code, scratch, true)?;
            *code = rest;
            (id, false)
        }
        op::RANK => {
            number = column.odds.rank().decode(code);
            (column.stack.raise(number).ok_or(Corrupt("a rank lies below its stack"))?, false)
        }
        _ => return Err(Corrupt("a value has an unknown op")),
    };
    shared.surprise.note_number(number);
    shared.settle(column, guess, id, false);
    Ok((id, written))
}

/// Takes and returns the decoder and the output's length by value, so that the caller can keep them in registers.
#[inline(never)]
fn read_spelled<'a>(
    column: &mut Column,
    shared: &mut Shared,
    guess: EntryId,
    code: RangeDecoder<'a>,
    mut out: Output,
    is_template: bool,
) -> Decoded<(EntryId, RangeDecoder<'a>, usize)> {
    let (start, mut code) = (out.length, code.local());
    let sources = Sources { dictionary: &shared.dictionary, stack: &column.stack, guess };
    spelling::decode(shared.spelling.of(column.id), sources, &mut code, &mut out)?;
    shared.surprise.note_spelling();
    Ok((shared.keep(column, out.since(start)?, is_template), code, out.length))
}
