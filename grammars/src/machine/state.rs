//! A checkpoint in a form that another parser can take up.

use super::scopes::Step;
use super::texts::TextId;
use super::{Checkpoint, Machine};
use crate::compile::program::{Op, Program};
use crate::compile::tree::Label;
use crate::limits::MAX_DEPTH;

const STEPS: [Step; 3] = [Step::Key, Step::Label, Step::Pooled];
const LABELS: [Label; 3] = [Label::Scope, Label::Table, Label::Preamble];

/// Where a parse stands between two records: the open rules, the `PUSH` stack, and the open tables and keys.
///
/// Equal states accept the same records into the same tables. The default is the start of the input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State(Vec<u8>);

impl State {
    /// The state as bytes. They mean something only to the same grammar, tuned and compiled alike.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.clone()
    }

    pub(crate) fn unchecked(bytes: &[u8]) -> Self {
        Self(bytes.to_vec())
    }

    /// The fingerprint and variants of the grammar that gave this state. The start of the input has none.
    pub(crate) fn origin(&self) -> Option<(u64, Vec<usize>)> {
        Reader(&self.0).origin()
    }
}

/// The compiled grammar that a state's addresses refer to.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'a> {
    pub fingerprint: u64,
    pub variants: &'a [usize],
}

struct Writer(Vec<u8>);

impl Writer {
    fn number(&mut self, number: u32) {
        self.0.extend(number.to_le_bytes());
    }

    fn texts<'a>(&mut self, texts: impl ExactSizeIterator<Item = (u32, &'a [u8])>) {
        self.number(texts.len() as u32);
        for (kind, text) in texts {
            self.number(kind);
            self.number(text.len() as u32);
            self.0.extend_from_slice(text);
        }
    }
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn number(&mut self) -> Option<u32> {
        Some(u32::from_le_bytes(self.0.split_off(..4)?.try_into().ok()?))
    }

    fn origin(&mut self) -> Option<(u64, Vec<usize>)> {
        let fingerprint = u64::from_le_bytes(self.0.split_off(..8)?.try_into().ok()?);
        Some((fingerprint, (0..self.number()?).map(|_| Some(self.number()? as usize)).collect::<Option<_>>()?))
    }

    fn text<T: Copy>(&mut self, kinds: [T; 3]) -> Option<(T, &'a [u8])> {
        let (kind, length) = (*kinds.get(self.number()? as usize)?, self.number()?);
        Some((kind, self.0.split_off(..length as usize)?))
    }
}

impl Machine {
    pub(crate) fn state(&self, grammar: Origin) -> State {
        let Checkpoint { address, frames, registers, started, recovering } = &self.checkpoint;
        if !started {
            return State::default();
        }
        let mut out = Writer(grammar.fingerprint.to_le_bytes().into());
        [grammar.variants.len()].iter().chain(grammar.variants).for_each(|&number| out.number(number as u32));
        let numbers = [*address, u32::from(*recovering), registers.column, frames.len() as u32];
        numbers.iter().chain(frames).for_each(|&number| out.number(number));
        out.texts(self.scopes.path(registers.scope).into_iter().map(|(step, text)| (step as u32, text)));
        for top in [registers.stack, registers.label] {
            out.texts(self.texts.upwards(top).into_iter().map(|(label, text)| (label as u32, text)));
        }
        State(out.0)
    }

    /// Whether the checkpoint and all its callers lie outside tokens and held positions, with the frames that the
    /// program has open there. From any other place the machine could emit tokens that overlap.
    pub(crate) fn stands_between_tokens(&self, program: &Program) -> bool {
        let (open, mut frames) = (program.open_before(), &self.checkpoint.frames[..]);
        let mut address = self.checkpoint.address as usize;
        loop {
            let Some(open) = open.get(address).filter(|open| open.spans == 0) else { return false };
            let Some(outer) = frames.len().checked_sub(open.counts) else { return false };
            let Some((&after_call, callers)) = frames[..outer].split_last() else { return true };
            (address, frames) = ((after_call as usize).wrapping_sub(1), callers);
            if !matches!(program.ops.get(address), Some(Op::Call(_))) {
                return false;
            }
        }
    }

    /// `None` if the state is the start, or is not one of this grammar.
    pub(crate) fn resume(grammar: Origin, state: &State) -> Option<Self> {
        let mut reader = Reader(&state.0);
        reader.origin().filter(|(fingerprint, _)| *fingerprint == grammar.fingerprint)?;
        let mut machine = Self::default();
        let checkpoint = &mut machine.checkpoint;
        let registers = &mut checkpoint.registers;
        checkpoint.started = true;
        checkpoint.address = reader.number()?;
        checkpoint.recovering = reader.number()? != 0;
        registers.column = reader.number()?;
        let depth = reader.number().filter(|&depth| depth as usize <= 2 * MAX_DEPTH)?;
        checkpoint.frames = (0..depth).map(|_| reader.number()).collect::<Option<_>>()?;
        for _ in 0..reader.number()? {
            registers.scope = match reader.text(STEPS)? {
                (Step::Pooled, _) => machine.scopes.enter_pooled(registers.scope),
                (step, text) => machine.scopes.enter(registers.scope, step, text).0,
            };
        }
        for top in [&mut registers.stack, &mut registers.label] {
            *top = (0..reader.number()?).try_fold(TextId::NONE, |below, _| {
                let (label, text) = reader.text(LABELS)?;
                machine.texts.push(below, label, text)
            })?;
        }
        registers.section = registers.label;
        Some(machine)
    }
}
