//! The instruction loop.

use super::scopes::Step;
use super::suspend::Starvation;
use super::{Choice, Miss, PendingName, Run, Stop, UNCOUNTED, pop_wide, push_wide};
use crate::compile::program::{Address, Op};
use crate::compile::tree::{Capture, Label, Mark, VariableOp};
use crate::limits::{LONG_RECORD_BYTES, MAX_DEPTH};
use crate::symbols::{caseless_prefix, leading_char};
use crate::token::{StreamId, Token, TokenKind};

const TOO_MUCH_TEXT: Stop = Stop::Exhausted("less text on the stack");

/// What a run of the loop is for. Each mode is compiled apart.
pub(super) trait Mode {
    const TAKES_SHORTCUTS: bool = true;
    const STOPS_AFTER_TOKEN: bool = false;

    /// Sees each instruction before it runs.
    #[inline(always)]
    fn observe(&mut self, _run: &Run, _op: &Op, _address: Address, _position: usize) {}
}

/// Parses a record.
pub(super) struct Records;

impl Mode for Records {}

/// Matches the inside of a token for a trace, which keeps no registers.
pub(super) struct OneToken;

impl Mode for OneToken {
    const STOPS_AFTER_TOKEN: bool = true;
}

impl Run<'_> {
    /// Runs until a record ends or something stops it.
    pub(super) fn run<M: Mode>(&mut self, address: Address, mut position: usize, mode: &mut M) -> Stop {
        let ops = &self.program.ops[..];
        let mut address = address as usize;
        let mut capture_start = position;
        // Within counted bytes, this ends where they do.
        let mut input = self.visible();
        macro_rules! may_grow {
            () => {
                !self.last && self.end > self.input.len() as u64
            };
        }
        // The instruction that starves must be able to run again from this position.
        macro_rules! starve {
            () => {{
                self.starvation = Starvation { address: address as Address - 1, position, token_start: capture_start };
                return Stop::Starved;
            }};
        }
        macro_rules! next_is_in {
            ($set:expr) => {
                match input.get(position) {
                    Some(&byte) => $set.contains(byte),
                    None if may_grow!() => starve!(),
                    None => $set.contains_end(),
                }
            };
        }
        macro_rules! waste {
            ($amount:expr) => {
                self.waste += $amount as u64;
                if self.waste > self.next_audit
                    && let Err(stop) = self.audit(position)
                {
                    return stop;
                }
            };
        }
        loop {
            let Some(op) = ops.get(address) else { return Stop::Rejected };
            mode.observe(self, op, address as Address, position);
            address += 1;
            // An arm that matches continues the loop. One that ends fails, having needed this many bytes.
            let needed = match op {
                Op::Byte(byte) => {
                    if input.get(position) == Some(byte) {
                        position += 1;
                        continue;
                    }
                    1
                }
                Op::Literal(text) => {
                    let agreed = common_prefix(&input[position..], text);
                    if agreed == text.len() {
                        position += agreed;
                        continue;
                    }
                    agreed + 1
                }
                Op::Caseless(text) => {
                    let agreed = caseless_prefix(&input[position..], text);
                    if agreed == text.len() {
                        position += agreed;
                        continue;
                    }
                    agreed + 1
                }
                Op::Class(set) => {
                    if input.get(position).is_some_and(|&byte| set.contains(byte)) {
                        position += 1;
                        continue;
                    }
                    1
                }
                Op::WideClass(set) => match input.get(position) {
                    Some(&byte) if byte.is_ascii() && set.contains(byte) => {
                        position += 1;
                        continue;
                    }
                    Some(byte) if !byte.is_ascii() => {
                        if may_grow!() && is_partial_char(&input[position..]) {
                            starve!();
                        }
                        position += leading_char(&input[position..]).map_or(1, char::len_utf8);
                        continue;
                    }
                    _ => 1,
                },
                Op::Chars(ranges) => match leading_char(&input[position..]) {
                    Some(next) if ranges.get(ranges.partition_point(|r| r.1 < next)).is_some_and(|r| r.0 <= next) => {
                        position += next.len_utf8();
                        continue;
                    }
                    _ if is_partial_char(&input[position..]) => 4,
                    _ => 1,
                },
                Op::Next(set) => {
                    if next_is_in!(set) {
                        continue;
                    }
                    0
                }
                Op::Start => {
                    if !self.machine.checkpoint.started && position == self.parsed.consumed {
                        continue;
                    }
                    0
                }
                Op::Run { set, min, max } => {
                    let run = input[position..].iter().take(*max as usize).take_while(|&&byte| set.contains(byte));
                    let length = run.count();
                    if length < *max as usize && position + length == input.len() && may_grow!() {
                        starve!();
                    }
                    position += length;
                    if length >= *min as usize {
                        continue;
                    }
                    0
                }
                Op::Scan(scanner) => {
                    position = scanner.skip(input, position);
                    if position == input.len() && may_grow!() {
                        starve!();
                    }
                    continue;
                }
                Op::ScanLoop { scan, exit } => {
                    let (scanner, more) = &**scan;
                    position = scanner.skip(input, position);
                    if !next_is_in!(more) {
                        address = *exit as usize;
                    }
                    continue;
                }
                Op::Jump(target) => {
                    address = *target as usize;
                    continue;
                }
                Op::Test { set, otherwise } => {
                    if !next_is_in!(set) {
                        address = *otherwise as usize;
                    }
                    continue;
                }
                Op::Switch(table) => {
                    address = match input.get(position) {
                        Some(&byte) => table.targets[usize::from(byte)],
                        None if may_grow!() => starve!(),
                        None => table.targets[256],
                    } as usize;
                    continue;
                }
                Op::Again { set, body, breaks } => {
                    if position - self.parsed.consumed > LONG_RECORD_BYTES && *breaks && self.is_settled(position) {
                        return self.commit(address as Address - 1, position, false);
                    }
                    if next_is_in!(set) {
                        address = *body as usize;
                    }
                    continue;
                }
                Op::Choice(alternative) => {
                    let machine = &mut self.machine;
                    machine.choices.push(Choice {
                        origin: address as Address - 1,
                        address: *alternative,
                        position: position as u32,
                        end: self.end,
                        tokens: machine.tape.len() as u32,
                        frames: machine.frames.len() as u32,
                        registers: machine.registers,
                    });
                    continue;
                }
                Op::Commit => {
                    // There is none if a record has ended since the choice.
                    self.machine.choices.pop();
                    continue;
                }
                Op::Rewind | Op::Reject => {
                    let Some(choice) = self.machine.choices.pop() else { return Stop::Rejected };
                    waste!(position - choice.position as usize);
                    position = choice.position as usize;
                    if matches!(op, Op::Rewind) {
                        let seen = self.machine.registers;
                        self.restore(&choice);
                        let kept = &mut self.machine.registers;
                        (kept.names, kept.notes, kept.variables) = (seen.names, seen.notes, seen.variables);
                        continue;
                    }
                    0
                }
                Op::Call(function) => {
                    waste!(1);
                    if self.machine.frames.len() < MAX_DEPTH {
                        self.machine.frames.push(address as Address);
                        address = *function as usize;
                        continue;
                    }
                    0
                }
                Op::Return => {
                    address = self.machine.frames.pop().unwrap_or(Address::MAX) as usize;
                    continue;
                }
                Op::Halt => {
                    if position > self.parsed.consumed {
                        return self.commit(address as Address - 1, position, true);
                    }
                    0
                }
                Op::CountStart => {
                    self.machine.frames.push(0);
                    continue;
                }
                Op::CountAgain { max, body } => {
                    waste!(1);
                    let Some(count) = self.machine.frames.last_mut() else { return Stop::Rejected };
                    *count = count.saturating_add(1);
                    if *count < *max {
                        address = *body as usize;
                    }
                    continue;
                }
                Op::CountEnd { min } => {
                    if self.machine.frames.pop().is_some_and(|count| count >= *min) {
                        continue;
                    }
                    0
                }
                Op::Hold => {
                    self.machine.frames.push(position as u32);
                    continue;
                }
                Op::Push
                | Op::Stack(_)
                | Op::Note(_)
                | Op::Keep(_)
                | Op::Variable(VariableOp::Set(..) | VariableOp::Copy(..))
                    if M::STOPS_AFTER_TOKEN =>
                {
                    return Stop::Rejected;
                }
                Op::Note(site) => {
                    waste!(1);
                    let start = self.machine.frames.pop().unwrap_or(0) as usize;
                    self.note(Some(*site), start, position);
                    continue;
                }
                Op::Keep(variable) | Op::Variable(VariableOp::Set(variable, _) | VariableOp::Copy(variable, _)) => {
                    waste!(1);
                    let machine = &mut self.machine;
                    let value = match op {
                        Op::Variable(VariableOp::Set(_, text)) => text,
                        Op::Variable(VariableOp::Copy(_, from)) => {
                            &machine.texts.value(machine.registers.variables, *from).to_vec()[..]
                        }
                        _ => &input[machine.frames.pop().unwrap_or(0) as usize..position],
                    };
                    if let Some(variables) = machine.texts.assign(machine.registers.variables, *variable, value) {
                        machine.registers.variables = variables;
                        continue;
                    }
                    0
                }
                Op::Variable(VariableOp::Is(variable, words)) => {
                    let value = self.machine.texts.value(self.machine.registers.variables, *variable);
                    if words.iter().any(|word| word.is(value)) {
                        continue;
                    }
                    0
                }
                Op::Variable(VariableOp::Recall(variable)) => {
                    let value = self.machine.texts.value(self.machine.registers.variables, *variable);
                    let agreed = common_prefix(&input[position..], value);
                    if agreed == value.len() && agreed > 0 {
                        position += agreed;
                        continue;
                    }
                    value.len().min(agreed + 1)
                }
                Op::Push => {
                    let machine = &mut self.machine;
                    let text = machine.frames.pop().and_then(|start| input.get(start as usize..position));
                    match text.and_then(|text| machine.texts.push(machine.registers.stack, Label::Scope, text)) {
                        Some(top) => machine.registers.stack = top,
                        None => return self.exhausted(position, TOO_MUCH_TEXT),
                    }
                    continue;
                }
                Op::Length(length) => {
                    let start = self.machine.frames.pop().unwrap_or(0) as usize;
                    if let Some(count) = input.get(start..position).and_then(|text| length.read(text)) {
                        push_wide(&mut self.machine.frames, count);
                        if length.shown {
                            self.emit(start, position, TokenKind::Length(length.spelling));
                        }
                        continue;
                    }
                    0
                }
                Op::Stack(op) => {
                    let top = self.machine.registers.stack;
                    let applied = self.machine.texts.apply(op, top);
                    let compared =
                        applied.map(|(text, top)| (common_prefix(&input[position..], &text), text.len(), top));
                    waste!(1 + compared.map_or(0, |(_, length, _)| length));
                    match compared {
                        Some((agreed, length, top)) if agreed == length => {
                            position += length;
                            self.machine.registers.stack = top;
                            continue;
                        }
                        Some((agreed, ..)) => agreed + 1,
                        None => 0,
                    }
                }
                Op::Open => {
                    capture_start = position;
                    continue;
                }
                Op::Shortcut { shortcut, capture, done } => {
                    capture_start = position;
                    if M::TAKES_SHORTCUTS
                        && let Some(end) = shortcut.end(input, position)
                    {
                        (position, address) = (end, *done as usize);
                        if !self.capture(*capture, capture_start, position) {
                            return self.exhausted(position, TOO_MUCH_TEXT);
                        }
                    }
                    continue;
                }
                Op::Close(_) if M::STOPS_AFTER_TOKEN => return Stop::Token(position),
                Op::Close(capture) => {
                    if !self.capture(*capture, capture_start, position) {
                        return self.exhausted(position, TOO_MUCH_TEXT);
                    }
                    continue;
                }
                Op::Mark(Mark::LeaveKey) => {
                    self.machine.registers.scope = self.machine.scopes.leave(self.machine.registers.scope);
                    continue;
                }
                Op::Mark(mark @ (Mark::RecordEnd | Mark::ItemEnd)) => {
                    if position == self.parsed.consumed {
                        self.machine.registers.column = 0;
                        if self.machine.registers.notes > 0 {
                            self.note(None, position, position);
                        }
                    } else if *mark == Mark::RecordEnd || self.is_settled(position) {
                        return self.commit(address as Address, position, true);
                    } else {
                        self.is_irregular = true;
                        self.end_record(position);
                        self.machine.registers.column = 0;
                    }
                    continue;
                }
                Op::Mark(Mark::RowEnd) => {
                    self.machine.registers.column = 0;
                    continue;
                }
                Op::Mark(Mark::Enter(label)) => {
                    if !self.enter_label(*label, &[]) {
                        return self.exhausted(position, TOO_MUCH_TEXT);
                    }
                    continue;
                }
                Op::Mark(Mark::LeaveLabel) => {
                    let registers = &mut self.machine.registers;
                    registers.label = self.machine.texts.below(registers.label);
                    if position == self.parsed.consumed {
                        registers.section = registers.label;
                    }
                    continue;
                }
                Op::Mark(Mark::CountedStart { shown, streamed }) => {
                    let count = pop_wide(&mut self.machine.frames);
                    let end = position as u64 + count;
                    if end <= if *streamed { self.end } else { input.len() as u64 } {
                        let beyond = if self.end == UNCOUNTED { UNCOUNTED } else { self.end - end };
                        push_wide(&mut self.machine.frames, beyond);
                        self.end = end;
                        input = self.visible();
                        if *shown {
                            self.emit(position, position, TokenKind::CountedStart);
                        }
                        continue;
                    }
                    if end <= self.end { count as usize } else { 0 }
                }
                Op::Mark(Mark::CountedEnd { shown, .. }) => {
                    if position as u64 == self.end {
                        self.end = self.end.saturating_add(pop_wide(&mut self.machine.frames));
                        input = self.visible();
                        if *shown {
                            self.emit(position, position, TokenKind::CountedEnd);
                        }
                        continue;
                    }
                    0
                }
            };
            if position + needed > input.len() && may_grow!() {
                starve!();
            }
            if position >= self.miss.position {
                self.miss = Miss { position, address: address as Address - 1 };
            }
            let Some(choice) = self.machine.choices.pop() else { return Stop::Rejected };
            waste!(1 + position - choice.position as usize);
            self.restore(&choice);
            (address, position) = (choice.address as usize, choice.position as usize);
            input = self.visible();
        }
    }

    #[inline(always)]
    pub(super) fn restore(&mut self, choice: &Choice) {
        self.end = choice.end;
        self.machine.tape.truncate(choice.tokens as usize);
        self.machine.frames.truncate(choice.frames as usize);
        self.machine.registers = choice.registers;
    }

    #[inline(always)]
    pub(super) fn emit(&mut self, start: usize, end: usize, kind: TokenKind) {
        self.machine.tape.push(Token::new(start as u32, end as u32, kind));
    }

    /// Returns false if a limit forbids it.
    #[inline(always)]
    pub(super) fn capture(&mut self, capture: Capture, start: usize, end: usize) -> bool {
        let (scopes, registers) = (&mut self.machine.scopes, &mut self.machine.registers);
        let stream = match capture {
            Capture::Field(slot) => scopes.field(registers.scope, slot),
            Capture::Column(slot) => {
                let column = registers.column;
                registers.column = column.saturating_add(1);
                scopes.column(registers.scope, slot, column as usize)
            }
            Capture::Key(slot) => {
                let outer = registers.scope;
                let (inner, is_named) = scopes.enter(outer, Step::Key, &self.input[start..end]);
                registers.scope = inner;
                if is_named {
                    return true;
                }
                scopes.field(outer, slot)
            }
            Capture::Label(label) => {
                let text = &self.input[start..end];
                registers.scope = scopes.enter(registers.scope, Step::Label, text).0;
                return self.enter_label(label, text);
            }
            Capture::Name => {
                if scopes.lacks_names(registers.scope) {
                    self.machine.names.truncate(registers.names as usize);
                    self.machine.names.push(PendingName { scope: registers.scope, start, end });
                    registers.names += 1;
                }
                return true;
            }
            Capture::Raw => {
                registers.column = registers.column.max(1);
                self.note_raw_miss(start);
                StreamId::RAW
            }
        };
        self.emit(start, end, TokenKind::Field(stream));
        true
    }

    fn enter_label(&mut self, label: Label, text: &[u8]) -> bool {
        let registers = &mut self.machine.registers;
        let entered = self.machine.texts.push(registers.label, label, text);
        entered.map(|entered| (registers.label, registers.section) = (entered, entered)).is_some()
    }
}

#[inline(always)]
fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}

/// Whether `text` is the start of a UTF-8 character, and no more.
fn is_partial_char(text: &[u8]) -> bool {
    text.len() < 4 && str::from_utf8(text).is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
}
