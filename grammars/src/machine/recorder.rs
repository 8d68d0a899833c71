//! Watches the machine parse one record, and writes its trace if the record's shape decides the whole parse.
//!
//! It does if, outside its tokens, the machine looks no farther ahead than the first byte of the next token.

use super::run::Mode;
use super::traces::{Action, Ending, Gap, MAX_TRACED_BYTES};
use super::{Run, Stop};
use crate::compile::program::{Address, Op};
use crate::compile::tree::{Capture, Mark, VariableOp};
use crate::symbols::{Symbols, caseless_prefix};
use crate::token::{StreamId, TokenKind};

/// The farthest byte that the machine has looked at, and the bytes that would have led it the same way there.
#[derive(Clone, Copy)]
struct Look {
    position: usize,
    alike: Symbols,
}

/// The start of the token that the machine is matching.
#[derive(Clone, Copy)]
struct Opening {
    address: Address,
    position: usize,
    look: Look,
}

struct Recorder {
    steps: Vec<(Gap, Action)>,
    gap_start: usize,
    /// The length of the gaps before this one.
    gap_bytes: usize,
    look: Look,
    opening: Option<Opening>,
    is_spoilt: bool,
}

impl Run<'_> {
    /// Parses a record, and adds its trace.
    #[inline(never)]
    pub(super) fn record(&mut self) -> Stop {
        let (from, start) = (self.machine.checkpoint.clone(), self.parsed.consumed);
        let look = Look { position: start, alike: Symbols::ALL };
        let mut recorder =
            Recorder { steps: Vec::new(), gap_start: start, gap_bytes: 0, look, opening: None, is_spoilt: false };
        let compactions = self.machine.texts.compactions();
        let stop = self.run(from.address, start, &mut recorder);
        self.settle();
        let is_whole = stop == Stop::Committed && recorder.has_ended() && !recorder.is_spoilt;
        if is_whole && compactions == self.machine.texts.compactions() {
            self.machine.traces.add(self.program, &from, recorder.steps, &self.machine.checkpoint);
        } else {
            self.machine.traces.note_untraceable();
        }
        stop
    }
}

impl Mode for Recorder {
    const TAKES_SHORTCUTS: bool = false;

    #[inline(always)]
    fn observe(&mut self, run: &Run, op: &Op, address: Address, position: usize) {
        self.is_spoilt = self.is_spoilt || self.step(run, op, address, position).is_none();
    }
}

impl Recorder {
    fn has_ended(&self) -> bool {
        matches!(self.steps.last(), Some((_, Action::End(_))))
    }

    /// Notes what `op` is about to do. `None` if a trace cannot express it.
    #[inline(never)]
    fn step(&mut self, run: &Run, op: &Op, address: Address, position: usize) -> Option<()> {
        // The tokens differ from the steps once one has been undone, or something else has put one out.
        let tokens = &run.machine.tape[run.committed_tokens..];
        if self.has_ended() || tokens.len() != self.steps.len() || position - run.parsed.consumed > MAX_TRACED_BYTES {
            return None;
        }
        if let (Some((_, Action::Token { stream, .. })), Some(TokenKind::Field(given))) =
            (self.steps.last_mut(), tokens.last().map(|token| token.kind()))
        {
            *stream = given;
        }
        let registers = &run.machine.registers;
        // Two marks ask whether the record is still empty, which must not depend on the tokens.
        let may_be_empty = self.gap_bytes == 0 && position == self.gap_start;
        match op {
            Op::Open | Op::Shortcut { .. } => self.opening = Some(Opening { address, position, look: self.look }),
            Op::Close(Capture::Field(_) | Capture::Column(_)) => {
                let opening = self.opening?;
                let token = Action::Token { opener: opening.address, stream: StreamId::RAW };
                self.close_gap(run.input, opening.position, opening.look, token)?;
                (self.gap_start, self.look) = (position, Look { position, alike: Symbols::ALL });
            }
            Op::Mark(Mark::RecordEnd | Mark::ItemEnd | Mark::LeaveLabel) if may_be_empty => {
                return self.steps.is_empty().then_some(());
            }
            Op::Mark(Mark::RecordEnd | Mark::ItemEnd) if registers.names == 0 => {
                let ending = Ending { section: registers.section, is_row: registers.column > 0, root: 0 };
                self.close_gap(run.input, position, self.look, Action::End(ending))?;
            }
            Op::Mark(Mark::LeaveKey | Mark::LeaveLabel | Mark::Enter(_))
            // No traced record changes a variable, so the checkpoint decides this.
            | Op::Variable(VariableOp::Is(..))
            | Op::Close(Capture::Key(_) | Capture::Label(_) | Capture::Name)
            | Op::Jump(_)
            | Op::Choice(_)
            | Op::Commit
            | Op::Rewind
            | Op::Reject
            | Op::Call(_)
            | Op::Return
            | Op::CountStart
            | Op::CountAgain { .. }
            | Op::CountEnd { .. } => {}
            _ => {
                let look = look_of(op, run.visible(), position)?;
                if look.position > self.look.position {
                    self.look = look;
                } else if look.position == self.look.position {
                    self.look.alike = self.look.alike & look.alike;
                }
            }
        }
        Some(())
    }

    fn close_gap(&mut self, input: &[u8], end: usize, look: Look, action: Action) -> Option<()> {
        if look.position > end || look.alike.is_empty() {
            return None;
        }
        let next = if look.position == end { look.alike } else { Symbols::ALL };
        self.steps.push((Gap::new(input.get(self.gap_start..end)?, next), action));
        self.gap_bytes += end - self.gap_start;
        Some(())
    }
}

/// `None` for the instructions that depend on more than the input.
fn look_of(op: &Op, input: &[u8], position: usize) -> Option<Look> {
    let side_of = |set: Symbols, position: usize| {
        let alike = input.get(position).map_or(Symbols::NONE, |&byte| if set.contains(byte) { set } else { !set });
        Look { position, alike: alike & Symbols::BYTES }
    };
    let rest = &input[position..];
    Some(match op {
        Op::WideClass(_) | Op::Chars(_) if !rest.first().is_some_and(u8::is_ascii) => {
            Look { position: position + 3, alike: Symbols::NONE }
        }
        Op::Chars(_) => side_of(Symbols::of(rest.first().copied()), position),
        Op::WideClass(set) => side_of(*set - Symbols::NON_ASCII, position).without(Symbols::NON_ASCII),
        Op::Byte(byte) => side_of(Symbols::of([*byte]), position),
        Op::Class(set) | Op::Next(set) | Op::Test { set, .. } | Op::Again { set, .. } => side_of(*set, position),
        Op::Literal(text) => {
            let last = rest.iter().zip(&text[..text.len() - 1]).take_while(|(a, b)| a == b).count();
            side_of(Symbols::of([text[last]]), position + last)
        }
        Op::Caseless(text) => {
            let last = caseless_prefix(rest, &text[..text.len() - 1]);
            side_of(Symbols::either_case(text[last]), position + last)
        }
        Op::Run { set, max, .. } => side_of(
            **set,
            position + rest.iter().take(*max as usize - 1).take_while(|&&byte| set.contains(byte)).count(),
        ),
        Op::Scan(scanner) => side_of(scanner.set, scanner.skip(input, position)),
        Op::ScanLoop { scan, .. } => side_of(scan.1, scan.0.skip(input, position)).without(scan.0.set),
        Op::Switch(table) => {
            side_of(*table.cases.iter().find(|case| rest.first().is_some_and(|&byte| case.contains(byte)))?, position)
        }
        _ => return None,
    })
}

impl Look {
    fn without(self, set: Symbols) -> Self {
        Self { alike: self.alike - set, ..self }
    }
}
