//! A checkpoint in a form that another parser can take up.

use super::scopes::Step;
use super::suspend::foothold;
use super::texts::TextId;
use super::{Checkpoint, Machine, UNCOUNTED, pop_wide, push_wide};
use crate::compile::program::Program;
use crate::compile::tree::Label;
use crate::limits::MAX_DEPTH;

const STEPS: [Step; 3] = [Step::Key, Step::Label, Step::Pooled];
const LABELS: [Label; 5] = [Label::Scope, Label::Table, Label::Preamble, Label::Entry, Label::Bulk];

/// Where a parse stands, between two records or inside a long one.
///
/// It is a stack of levels: the whole input, and then each counted stretch that is open. A level has its grammar, its
/// place in that grammar, and the number of bytes that remain of it. Beside the stack are the variables, the `PUSH`
/// stack, and the open tables and keys.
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

    /// The fingerprint and variants of the outermost grammar. The start of the input has none.
    pub(crate) fn origin(&self) -> Option<(u64, Vec<usize>)> {
        Reader(&self.0).origin()
    }
}

/// The compiled grammar that a state's addresses refer to.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'a> {
    pub fingerprint: u64,
    pub variants: &'a [usize],
    pub program: &'a Program,
}

/// One level of a state's stack.
struct Level<'a> {
    /// Return addresses and counts of repetitions.
    place: &'a [u32],
    remaining: u64,
}

struct Writer(Vec<u8>);

impl Writer {
    fn number(&mut self, number: u32) {
        self.0.extend(number.to_le_bytes());
    }

    fn numbers(&mut self, numbers: impl ExactSizeIterator<Item = u32>) {
        self.number(numbers.len() as u32);
        numbers.for_each(|number| self.number(number));
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.number(bytes.len() as u32);
        self.0.extend_from_slice(bytes);
    }

    fn texts<'a>(&mut self, texts: impl ExactSizeIterator<Item = (u32, &'a [u8])>) {
        self.number(texts.len() as u32);
        for (kind, text) in texts {
            self.number(kind);
            self.bytes(text);
        }
    }
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn number(&mut self) -> Option<u32> {
        Some(u32::from_le_bytes(self.0.split_off(..4)?.try_into().ok()?))
    }

    fn wide(&mut self) -> Option<u64> {
        Some(u64::from_le_bytes(self.0.split_off(..8)?.try_into().ok()?))
    }

    fn numbers(&mut self) -> Option<Vec<u32>> {
        (0..self.number()?).map(|_| self.number()).collect()
    }

    fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.number()?;
        self.0.split_off(..length as usize)
    }

    fn origin(&mut self) -> Option<(u64, Vec<usize>)> {
        Some((self.wide()?, self.numbers()?.into_iter().map(|variant| variant as usize).collect()))
    }

    fn text<T: Copy>(&mut self, kinds: &[T]) -> Option<(T, &'a [u8])> {
        Some((*kinds.get(self.number()? as usize)?, self.bytes()?))
    }
}

impl Machine {
    /// The checkpoint's frames by level, outermost first. Between two levels stands how far the outer reaches past
    /// the inner.
    fn levels(&self, program: &Program) -> Option<Vec<Level<'_>>> {
        let (mut frames, mut remaining) = (&self.checkpoint.frames[..], self.remaining);
        let mut levels = Vec::new();
        for height in foothold(program, self.checkpoint.address, frames)?.counted.into_iter().rev() {
            levels.push(Level { place: frames.get(height + 2..)?, remaining });
            remaining = remaining.saturating_add(pop_wide(&mut frames[height..height + 2].to_vec()));
            frames = &frames[..height];
        }
        levels.push(Level { place: frames, remaining });
        levels.reverse();
        (remaining == UNCOUNTED).then_some(levels)
    }

    pub(crate) fn state(&self, grammar: Origin) -> State {
        let Checkpoint { address, registers, started, recovering, is_midway, .. } = &self.checkpoint;
        let Some(levels) = self.levels(grammar.program).filter(|_| *started) else { return State::default() };
        let mut out = Writer(Vec::new());
        for (depth, level) in levels.iter().enumerate() {
            out.0.extend(grammar.fingerprint.to_le_bytes());
            out.numbers(grammar.variants.iter().map(|&variant| variant as u32));
            out.numbers(level.place.iter().copied());
            out.0.extend(level.remaining.to_le_bytes());
            out.number(u32::from(depth + 1 < levels.len()));
        }
        let flags = u32::from(*recovering) | u32::from(*is_midway) << 1;
        [*address, flags, registers.column].into_iter().for_each(|number| out.number(number));
        out.bytes(self.texts.values(registers.variables));
        out.texts(self.scopes.path(registers.scope).into_iter().map(|(step, text)| (step as u32, text)));
        for top in [registers.stack, registers.label] {
            out.texts(self.texts.upwards(top).into_iter().map(|(label, text)| (label as u32, text)));
        }
        State(out.0)
    }

    /// `None` if the state is the start, or is not one of this grammar. From a place that is no foothold the machine
    /// could emit tokens that overlap, so that is refused too.
    pub(crate) fn resume(grammar: Origin, state: &State) -> Option<Self> {
        let mut reader = Reader(&state.0);
        let mut machine = Self::default();
        let checkpoint = &mut machine.checkpoint;
        for depth in 0.. {
            reader.origin().filter(|(fingerprint, _)| *fingerprint == grammar.fingerprint)?;
            let (place, remaining) = (reader.numbers()?, reader.wide()?);
            if depth > 0 {
                let beyond = machine.remaining.checked_sub(remaining)?;
                push_wide(&mut checkpoint.frames, if depth == 1 { UNCOUNTED } else { beyond });
            }
            checkpoint.frames.extend(place);
            machine.remaining = remaining;
            if reader.number().filter(|_| checkpoint.frames.len() <= 4 * MAX_DEPTH)? == 0 {
                break;
            }
        }
        let (address, flags, column) = (reader.number()?, reader.number()?, reader.number()?);
        (checkpoint.address, checkpoint.started) = (address, true);
        (checkpoint.recovering, checkpoint.is_midway) = (flags & 1 != 0, flags & 2 != 0);
        let registers = &mut checkpoint.registers;
        (registers.column, registers.variables) = (column, machine.texts.with_values(reader.bytes()?)?);
        for _ in 0..reader.number()? {
            registers.scope = match reader.text(&STEPS)? {
                (Step::Pooled, _) => machine.scopes.enter_pooled(registers.scope),
                (step, text) => machine.scopes.enter(registers.scope, step, text).0,
            };
        }
        for top in [&mut registers.stack, &mut registers.label] {
            *top = (0..reader.number()?).try_fold(TextId::NONE, |below, _| {
                let (label, text) = reader.text(&LABELS)?;
                machine.texts.push(below, label, text)
            })?;
        }
        registers.section = registers.label;
        machine.levels(grammar.program).is_some().then_some(machine)
    }
}
