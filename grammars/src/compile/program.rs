//! The parser's instructions.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::tree::{Capture, Length, Mark, Site, VariableOp};
use crate::language::ast::{CharRanges, StackOp};
use crate::language::hints::Variable;
use crate::scan::{Scanner, Shortcut};
use crate::symbols::Symbols;

/// An instruction's place in [`Program::ops`].
pub(crate) type Address = u32;

#[derive(Debug)]
pub(crate) struct Program {
    /// Parsing starts at the first.
    pub ops: Vec<Op>,
    /// For each instruction, the bytes that the optional terms just before it would have taken.
    pub passed_over: Vec<Symbols>,
    /// For each instruction.
    pub open: Vec<Open>,
}

/// An instruction that does not match fails: the parser returns to the latest [`Op::Choice`].
#[derive(Debug)]
#[repr(u8)]
pub(crate) enum Op {
    Byte(u8),
    Literal(Box<[u8]>),
    Caseless(Box<[u8]>),
    Class(Symbols),
    /// A byte of the set, or the whole UTF-8 character that it starts.
    WideClass(Symbols),
    Chars(CharRanges),
    /// Fails unless one of these is next.
    Next(Symbols),
    Start,
    /// Between `min` and `max` bytes of the set.
    Run {
        set: Box<Symbols>,
        min: u32,
        max: u32,
    },
    /// Skips a run of bytes.
    Scan(Box<Scanner>),
    /// Skips a run of bytes, and leaves the loop unless one of `more` is next.
    ScanLoop {
        scan: Box<(Scanner, Symbols)>,
        exit: Address,
    },

    Jump(Address),
    /// Jumps unless one of the set is next.
    Test {
        set: Symbols,
        otherwise: Address,
    },
    Switch(Box<Switch>),
    /// Repeats a loop if one of the set is next. If it `breaks`, an overlong record ends here first.
    Again {
        set: Symbols,
        body: Address,
        breaks: bool,
    },
    /// Notes where to go on if what follows fails.
    Choice(Address),
    /// Forgets the latest choice.
    Commit,
    /// Forgets the latest choice and returns to its position.
    Rewind,
    /// Forgets the latest choice and fails.
    Reject,
    Call(Address),
    Return,
    Halt,

    /// Opens a frame that counts repetitions.
    CountStart,
    /// Counts one, and repeats while there are fewer than `max`.
    CountAgain {
        max: u32,
        body: Address,
    },
    /// Closes the frame, and fails if it counted fewer than `min`.
    CountEnd {
        min: u32,
    },

    /// Opens a frame with the position, for one of the next four.
    Hold,
    Push,
    Length(Length),
    Note(Site),
    Keep(Variable),
    Stack(StackOp),
    Variable(VariableOp),

    /// Notes where a capture starts.
    Open,
    /// Performs the capture at once and jumps to `done` if the shortcut matches. Otherwise acts as `Open`.
    Shortcut {
        shortcut: Box<Shortcut>,
        capture: Capture,
        done: Address,
    },
    Close(Capture),
    Mark(Mark),
}

#[derive(Debug)]
pub(crate) struct Switch {
    /// By the next byte. The last entry is for the end of the input.
    pub targets: [Address; 257],
    /// The symbols that share a target.
    pub cases: Vec<Symbols>,
}

/// What a function has open before one of its instructions.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Open {
    /// The function's first instruction.
    pub function: Address,
    /// How many frames its repetitions and counted bytes have, and a bit for the first frame of each of the latter.
    pub frames: u32,
    pub counted: u64,
    /// The token that the instruction is inside.
    pub token: Option<Capture>,
    /// How many open terms need all of their text at once, or will return to its start.
    pub pins: u32,
}

impl Open {
    /// What is open after `op`. Instructions nest as their terms do, so one pass in order finds it.
    pub(crate) fn pass(&mut self, op: &Op) {
        match op {
            Op::CountStart => self.frames += 1,
            Op::CountEnd { .. } => self.frames -= 1,
            Op::Hold => self.pins += 1,
            Op::Push | Op::Note(_) | Op::Keep(_) | Op::Mark(Mark::CountedEnd { streamed: false, .. }) => self.pins -= 1,
            // The length's pin ends here. Nesting is limited, so the frames of one function fit the bits.
            Op::Mark(Mark::CountedStart { streamed: true, .. }) => {
                self.counted |= 1u64.checked_shl(self.frames).unwrap_or(0);
                (self.pins, self.frames) = (self.pins - 1, self.frames + 2);
            }
            Op::Mark(Mark::CountedEnd { streamed: true, .. }) => {
                self.frames -= 2;
                self.counted &= !1u64.checked_shl(self.frames).unwrap_or(0);
            }
            _ => {}
        }
    }
}

impl Program {
    /// Tells this program from those of other `source`s, and from what another release makes of the same.
    pub(crate) fn fingerprint(&self, source: impl Hash) -> u64 {
        let mut hasher = DefaultHasher::new();
        source.hash(&mut hasher);
        self.ops.iter().for_each(|op| std::mem::discriminant(op).hash(&mut hasher));
        hasher.finish()
    }

    /// What would have let the instruction at `address` match, in words.
    pub(crate) fn expected(&self, address: Address) -> String {
        let passed_over = self.passed_over.get(address as usize).copied().unwrap_or_default();
        let or_passed_over = |words: String| match passed_over.is_empty() {
            true => words,
            false => format!("{words} or {}", passed_over.describe()),
        };
        match self.ops.get(address as usize) {
            Some(Op::Byte(byte)) => (Symbols::of([*byte]) | passed_over).describe(),
            Some(Op::Class(set) | Op::WideClass(set) | Op::Next(set)) => (*set | passed_over).describe(),
            Some(Op::Run { set, .. }) => set.describe(),
            Some(Op::Literal(text) | Op::Caseless(text)) => or_passed_over(format!("\"{}\"", text.escape_ascii())),
            Some(Op::Chars(_)) => or_passed_over("a character of a Unicode class".into()),
            Some(Op::Call(_)) => "less nesting".into(),
            Some(Op::Start) => "the start of the input".into(),
            Some(Op::Stack(_)) => or_passed_over("the text on the stack".into()),
            Some(Op::Variable(_) | Op::Keep(_)) => or_passed_over("what a variable allows".into()),
            Some(Op::Length(_)) => "a possible length".into(),
            Some(Op::Mark(Mark::CountedStart { .. } | Mark::CountedEnd { .. })) => "as many bytes as counted".into(),
            _ => passed_over.describe(),
        }
    }
}
