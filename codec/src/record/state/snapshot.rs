//! A state as bytes, for a model's file.

use super::column::{ColumnId, MAX_COLUMNS, Settings, Stack};
use super::dictionary::{ENTRIES, Entry, MAX_TEXT, RING_SIZE};
use super::{Link, State};
use crate::record::code::odds::{Flag, Symbols};
use crate::wire::{Decoded, Put, Reader, ensure};

/// Writes all but the odds.
pub(in crate::record) fn put_tables(state: &State, out: &mut Vec<u8>) {
    let dictionary = &state.shared.dictionary;
    out.extend_from_slice(&dictionary.ring[..RING_SIZE]);
    out.put_count(dictionary.head);
    out.put_varint(dictionary.hand.into());
    for (entry, &used) in dictionary.entries.iter().zip(dictionary.used.iter()) {
        out.put_varint(entry.offset.into());
        out.put_count(entry.length());
        out.put_varint(entry.successor.into());
        out.push(u8::from(entry.is_template()) | u8::from(used) << 1);
    }
    for link in state.shared.links.iter() {
        out.put_varint(link.id.into());
        out.put_varint(link.tag.into());
    }
    out.put_count(state.columns.len());
    for (column, &last) in state.columns.iter().zip(state.shared.last.iter()) {
        out.put_varint(column.settings.to_bits().into());
        out.put_signed(column.step);
        out.put_varint(last.into());

        out.put_varint(column.stack.room.into());
        out.put_count(column.stack.ids.len());
        column.stack.ids.iter().for_each(|&id| out.put_varint(id.into()));
    }
}

/// Reads what [`put_tables`] wrote, into a state with new odds.
pub(in crate::record) fn read_tables(reader: &mut Reader) -> Decoded<State> {
    let read_id = |reader: &mut Reader| reader.count(ENTRIES - 1).map(|id| id as u16);
    let mut state = State::new();
    let dictionary = &mut state.shared.dictionary;
    dictionary.ring[..RING_SIZE].copy_from_slice(reader.take(RING_SIZE)?);
    dictionary.head = reader.count(RING_SIZE)?;
    dictionary.hand = read_id(reader)?;
    for (entry, used) in dictionary.entries.iter_mut().zip(dictionary.used.iter_mut()) {
        let offset = reader.count(RING_SIZE)?;
        let length = reader.count(MAX_TEXT.min(RING_SIZE - offset))?;
        let (successor, flags) = (read_id(reader)?, reader.count(3)?);
        *entry = Entry { offset: offset as u32, size: Entry::size_of(length, flags & 1 != 0), successor };
        *used = flags & 2 != 0;
    }
    for link in state.shared.links.iter_mut() {
        *link = Link { id: read_id(reader)?, tag: reader.count(u16::MAX.into())? as u16 };
    }
    let count = reader.count(MAX_COLUMNS)?;
    ensure(count > 0, "it has no columns")?;
    state.add_columns_through(count as ColumnId - 1);
    for (column, last) in state.columns.iter_mut().zip(state.shared.last.iter_mut()) {
        column.settings = Settings::from_bits(reader.count((1 << Settings::BITS) - 1)? as u32);
        column.step = reader.signed()?;
        *last = read_id(reader)?;

        let room =
            reader.count(usize::from(Stack::MAX_ROOM).min(usize::from(Stack::FIRST_ROOM) + state.shared.spare_room))?;
        ensure(room.is_power_of_two() && room >= Stack::FIRST_ROOM.into(), "a stack has an impossible size")?;
        state.shared.spare_room -= room - usize::from(Stack::FIRST_ROOM);
        let ids = (0..reader.count(room)?).map(|_| read_id(reader)).collect::<Decoded<_>>()?;
        column.stack = Stack { ids, room: room as u16 };
    }
    Ok(state)
}

/// Every flag, table of symbols and usual op , in the order of the file.
fn odds_of(state: &mut State) -> (Vec<&mut Flag>, Vec<&mut Symbols>, Vec<&mut u8>) {
    let (mut flags, mut tables, mut bytes) = (vec![&mut state.shared.unparsed], Vec::new(), Vec::new());
    for odds in state.columns.iter_mut().map(|column| &mut column.odds) {
        flags.extend(&mut odds.hit);
        flags.push(&mut odds.op.is_usual);
        tables.push(&mut odds.op.others);
        bytes.push(&mut odds.op.usual);
        tables.extend([&mut odds.rank].into_iter().chain(&mut odds.amount).chain([&mut odds.large]));
    }
    let spelling = &mut *state.shared.spelling;
    for bank in &mut spelling.banks {
        tables.extend(bank.pieces.iter_mut().chain(&mut bank.numbers).chain([&mut bank.large]));
    }
    tables.push(&mut spelling.literals.high);
    tables.extend(spelling.literals.low.as_flattened_mut());
    (flags, tables, bytes)
}

pub(in crate::record) fn put_odds(state: &State, out: &mut Vec<u8>) {
    let mut state = state.clone();
    let (flags, tables, bytes) = odds_of(&mut state);
    out.extend(flags.iter().flat_map(|flag| flag.0.to_le_bytes()));
    for table in tables {
        out.extend(table.starts.iter().flat_map(|start| start.to_le_bytes()).chain([table.uses]));
    }
    out.extend(bytes.iter().map(|byte| **byte));
}

pub(in crate::record) fn read_odds(reader: &mut Reader, state: &mut State) -> Decoded<()> {
    let read_word = |reader: &mut Reader| Ok(u16::from_le_bytes([reader.byte()?, reader.byte()?]));
    let (flags, tables, bytes) = odds_of(state);
    for flag in flags {
        flag.0 = read_word(reader)?;
        ensure(flag.0 > 0, "a flag has no odds")?;
    }
    for table in tables {
        for start in &mut table.starts {
            *start = read_word(reader)? as i16;
        }
        table.uses = reader.byte()?;
        ensure(table.is_sound(), "a table of odds is out of order")?;
    }
    for byte in bytes {
        *byte = reader.count(15)? as u8;
    }
    Ok(())
}
