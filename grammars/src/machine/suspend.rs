//! Ends a call in the middle of a long record, inside a token if need be, so that no value has to fit in memory.
//!
//! Between two instructions the machine's registers and frames are all that it needs to go on, provided that it will
//! not go back. So it returns to before the choices that are still young, and takes the older ones as settled. If one
//! of those turns out wrong, the rest of the record is rejected, and that is reported as a doubt.

use super::Run;
use crate::compile::program::{Address, Op, Program};
use crate::compile::tree::Capture;
use crate::limits::SETTLED_CHOICE_BYTES;

/// Where the machine ran out of input.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Starvation {
    /// The instruction to run again.
    pub address: Address,
    pub position: usize,
    pub token_start: usize,
}

/// A place from which the machine can go on without its input so far.
pub(super) struct Foothold {
    /// The token that it stands inside, if any.
    pub token: Option<Capture>,
    /// The height of the frames at each open `#gramz_counted`, outermost first.
    pub counted: Vec<usize>,
}

/// Follows the frames outwards from `address`. `None` if they are not those that the program has open there, or if the
/// place is within a term that must see all of its text at once.
pub(super) fn foothold(program: &Program, address: Address, mut frames: &[u32]) -> Option<Foothold> {
    let (mut foothold, mut address) = (Foothold { token: None, counted: Vec::new() }, address as usize);
    loop {
        let open = program.open.get(address).filter(|open| open.pins == 0)?;
        // Tokens never nest.
        if open.token.is_some() && std::mem::replace(&mut foothold.token, open.token).is_some() {
            return None;
        }
        let base = frames.len().checked_sub(open.frames as usize)?;
        let counted = (0..open.frames as usize).rev().filter(|frame| open.counted >> frame.min(&63) & 1 == 1);
        foothold.counted.extend(counted.map(|frame| base + frame));
        let Some((&after_call, callers)) = frames[..base].split_last() else {
            foothold.counted.reverse();
            return (open.function == 0).then_some(foothold);
        };
        (address, frames) = ((after_call as usize).wrapping_sub(1), callers);
        if !matches!(program.ops.get(address), Some(Op::Call(callee)) if *callee == open.function) {
            return None;
        }
    }
}

impl Run<'_> {
    /// Commits as much of the record that starved as is settled, if the record is long.
    #[cold]
    pub(super) fn suspend(&mut self) {
        let Starvation { mut address, mut position, token_start } = self.starvation;
        if position - self.parsed.consumed <= self.machine.patience {
            return;
        }
        let is_young = |start: u32| position - start as usize <= SETTLED_CHOICE_BYTES;
        if let Some(&choice) = self.machine.choices.iter().find(|choice| is_young(choice.position)) {
            self.restore(&choice);
            (address, position) = (choice.origin, choice.position as usize);
        }
        let Some(foothold) = foothold(self.program, address, &self.machine.frames) else { return };
        if let Some(token) = foothold.token.filter(|_| token_start < position) {
            // The rest of the value belongs to the same column.
            let column = self.machine.registers.column;
            self.capture(token, token_start, position);
            self.machine.registers.column = column;
        }
        self.commit(address, position, false);
        self.settle();
    }
}
