//! Going on after input that the grammar rejects, and keeping time linear.

use super::run::Records;
use super::{Checkpoint, Miss, Run, Stop, UNCOUNTED};
use crate::compile::program::Op;
use crate::compile::tree::Mark;
use crate::limits::{
    CALL_WASTE_ALLOWANCE, CALL_WASTE_FACTOR, LONG_RECORD_BYTES, MAX_PENDING_TOKENS, RECORD_WASTE_ALLOWANCE,
    RECORD_WASTE_FACTOR,
};
use crate::report::Cause;
use crate::token::{StreamId, TokenKind};

/// How much waste passes between two looks at the budget.
const AUDIT_INTERVAL: u64 = 4096;

impl Run<'_> {
    /// A rejected line goes raw. The next is tried where the last record ended, and then from the start rule.
    pub(super) fn parse_with_recovery(&mut self) {
        while self.parsed.consumed < self.input.len() {
            let mut stop = self.attempt();
            let checkpoint = &self.machine.checkpoint;
            let is_at_counted_end = self.end_at_checkpoint == self.parsed.consumed as u64;
            if stop == Stop::Rejected && (checkpoint.recovering || is_at_counted_end) && checkpoint.started {
                let (inner, miss, start) =
                    (std::mem::take(&mut self.machine.checkpoint), self.miss, self.parsed.consumed);
                let end = std::mem::replace(&mut self.end_at_checkpoint, UNCOUNTED);
                stop = self.attempt();
                // No line is left to skip within counted bytes that have ended.
                if self.parsed.consumed > start || (is_at_counted_end && stop != Stop::Starved) {
                    self.doubt(start, Cause::Restart);
                } else {
                    (self.machine.checkpoint, self.miss, self.end_at_checkpoint) = (inner, miss, end);
                }
            }
            if stop == Stop::Starved || !self.skip_line(stop) {
                return;
            }
        }
    }

    /// Parses records until one cannot be.
    fn attempt(&mut self) -> Stop {
        loop {
            self.replay();
            self.return_to_checkpoint();
            if self.parsed.consumed == self.input.len() {
                return Stop::Starved;
            }
            let Checkpoint { address, started, recovering, .. } = self.machine.checkpoint;
            self.miss = Miss { position: self.parsed.consumed, address };
            self.waste_at_commit = self.waste;
            let stop = match started && !recovering && self.machine.traces.affords_recording() {
                true => self.record(),
                false => self.run(address, self.parsed.consumed, &mut Records),
            };
            self.settle();
            if stop == Stop::Starved {
                self.suspend();
            }
            if stop != Stop::Committed {
                return stop;
            }
        }
    }

    pub(super) fn return_to_checkpoint(&mut self) {
        self.end = self.end_at_checkpoint;
        let machine = &mut self.machine;
        machine.registers = machine.checkpoint.registers;
        machine.frames.clear();
        machine.frames.extend(machine.checkpoint.frames.iter().copied());
        machine.choices.clear();
        machine.tape.truncate(self.committed_tokens);
    }

    /// Moves the checkpoint past all that needs no input, so that states which mean the same are equal.
    pub(super) fn settle(&mut self) {
        let checkpoint = &mut self.machine.checkpoint;
        while checkpoint.started {
            let registers = &mut checkpoint.registers;
            let mut next = checkpoint.address.wrapping_add(1);
            match self.program.ops.get(checkpoint.address as usize) {
                Some(Op::Jump(target)) => next = *target,
                Some(Op::Return) if let Some(caller) = checkpoint.frames.pop() => next = caller,
                Some(Op::Commit) => {}
                Some(Op::Mark(Mark::RecordEnd | Mark::ItemEnd)) => {
                    (registers.column, checkpoint.is_midway) = (0, false)
                }
                Some(Op::Mark(Mark::LeaveKey)) => registers.scope = self.machine.scopes.leave(registers.scope),
                Some(Op::Mark(Mark::LeaveLabel)) => {
                    registers.label = self.machine.texts.below(registers.label);
                    registers.section = registers.label;
                }
                Some(Op::Halt) | None => {
                    *checkpoint = Checkpoint::default();
                    return;
                }
                _ => return,
            }
            checkpoint.address = next;
        }
    }

    /// Commits the rest of the line as raw. Returns false if the line's end has not arrived.
    fn skip_line(&mut self, stop: Stop) -> bool {
        let start = self.parsed.consumed;
        let miss = Miss { position: self.miss.position.max(start), ..self.miss };
        self.waste += (miss.position - start) as u64;
        // What met a limit would meet it again from its next line, and work beyond the budget is repaid in raw bytes.
        let tried = if stop == Stop::Rejected { start } else { miss.position };
        let owed = self.waste.saturating_sub(CALL_WASTE_ALLOWANCE) / CALL_WASTE_FACTOR;
        self.return_to_checkpoint();
        let Some(end) = self.line_end(tried.max(owed as usize).min(self.visible().len() - 1)) else { return false };
        let cause = match stop {
            Stop::Exhausted(_) => Cause::Limit,
            _ if self.machine.checkpoint.is_midway => Cause::SettledChoice,
            _ if self.tree.is_strict => Cause::Rejected,
            _ => Cause::RawLine,
        };
        self.doubt(start, cause);
        if !self.machine.checkpoint.recovering {
            self.report(miss.position, |run| match stop {
                Stop::Exhausted(expected) => expected.into(),
                _ => run.program.expected(miss.address),
            });
        }
        self.is_irregular = true;
        self.emit(start, end, TokenKind::Field(StreamId::RAW));
        self.machine.registers.column = 1;
        let Checkpoint { address, started, .. } = self.machine.checkpoint;
        self.commit(address, end, true);
        (self.machine.checkpoint.started, self.machine.checkpoint.recovering) = (started, true);
        true
    }

    fn line_end(&self, from: usize) -> Option<usize> {
        let (rest, is_last) = (&self.visible()[from..], self.last || self.end <= self.input.len() as u64);
        let line = &rest[..rest.len().min(LONG_RECORD_BYTES)];
        let length = match memchr::memchr2(b'\n', b'\r', line).map(|end| (end, &rest[end..])) {
            Some((end, [b'\r', b'\n', ..])) => end + 2,
            Some((_, [b'\r'])) if !is_last => return None,
            Some((end, _)) => end + 1,
            None if is_last || line.len() == LONG_RECORD_BYTES => line.len(),
            None => return None,
        };
        Some(from + length)
    }

    /// Stops a record that has wasted more than its share.
    #[cold]
    pub(super) fn audit(&mut self, position: usize) -> Result<(), Stop> {
        self.next_audit = self.waste + AUDIT_INTERVAL;
        let reach = position.max(self.miss.position);
        let record_budget = RECORD_WASTE_FACTOR * (reach - self.parsed.consumed) as u64 + RECORD_WASTE_ALLOWANCE;
        let call_budget = CALL_WASTE_FACTOR * reach as u64 + CALL_WASTE_ALLOWANCE;
        if self.waste - self.waste_at_commit > record_budget || self.waste > call_budget {
            Err(self.exhausted(position, Stop::Exhausted("input that needs less backtracking")))
        } else if self.machine.tape.len() + self.machine.registers.notes as usize > MAX_PENDING_TOKENS {
            Err(self.exhausted(position, Stop::Exhausted("a record with fewer tokens")))
        } else {
            Ok(())
        }
    }

    #[cold]
    pub(super) fn exhausted(&mut self, position: usize, stop: Stop) -> Stop {
        self.miss.position = self.miss.position.max(position);
        stop
    }
}
