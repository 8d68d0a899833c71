//! The virtual machine that runs a compiled grammar.
//!
//! A record's end is a commit: its tokens are final, every open choice is forgotten, and the machine saves a
//! checkpoint. It returns to that checkpoint when the input runs out or the grammar rejects what follows.

mod commit;
mod notes;
mod recorder;
mod recover;
mod replay;
mod run;
pub(crate) mod scopes;
pub(crate) mod state;
mod suspend;
mod texts;
mod traces;
mod variables;

use self::notes::PendingNote;
use self::run::Records;
use self::scopes::{Scope, Scopes};
use self::suspend::Starvation;
use self::texts::{TextId, Texts};
use self::traces::Traces;
use crate::compile::program::{Address, Program};
use crate::compile::tree::Tree;
use crate::grammar::Grammar;
use crate::limits::LONG_RECORD_BYTES;
use crate::report::Parsed;
use crate::token::{Discard, Sink, Token};

/// The end of the input, where no length has said where that is.
const UNCOUNTED: u64 = u64::MAX;

/// What backtracking restores, besides the position and the heights of the stacks.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Registers {
    scope: Scope,
    /// How many columns the record has had.
    column: u32,
    /// How many of [`Machine::names`] the record has given.
    names: u32,
    /// How many of [`Machine::notes`] it has made.
    notes: u32,
    variables: TextId,
    /// The top of the `PUSH` stack.
    stack: TextId,
    /// The innermost open label.
    label: TextId,
    /// The label that the record falls under, which may have closed since.
    section: TextId,
}

/// An alternative not yet tried.
#[derive(Clone, Copy, Debug)]
struct Choice {
    /// The instruction that made the choice, and where to go on.
    origin: Address,
    address: Address,
    position: u32,
    end: u64,
    tokens: u32,
    frames: u32,
    registers: Registers,
}

/// The machine at the end of a record.
#[derive(Clone, Debug, Default, PartialEq)]
struct Checkpoint {
    address: Address,
    registers: Registers,
    frames: Vec<u32>,
    /// Whether the start rule has committed anything. Until then `SOI` matches.
    started: bool,
    /// Whether the line before was raw.
    recovering: bool,
    /// Whether the record goes on: it was cut for its length, and its open choices were taken as settled.
    is_midway: bool,
}

/// A column's name, until its record is final.
#[derive(Clone, Copy, Debug)]
struct PendingName {
    scope: Scope,
    start: usize,
    end: usize,
}

/// What lasts from one call to the next, and the buffers that calls reuse.
#[derive(Debug)]
pub(crate) struct Machine {
    pub scopes: Scopes,
    /// How long an unfinished record may be left over for the next call.
    pub patience: usize,
    texts: Texts,
    traces: Traces,
    checkpoint: Checkpoint,
    /// How many of the innermost counted bytes come after the checkpoint. Traces do not depend on it.
    remaining: u64,
    registers: Registers,
    /// Return addresses, counts of repetitions, held positions, and how far the input reaches past counted bytes.
    frames: Vec<u32>,
    choices: Vec<Choice>,
    tape: Vec<Token>,
    names: Vec<PendingName>,
    notes: Vec<PendingNote>,
}

impl Default for Machine {
    fn default() -> Self {
        let (scopes, texts, traces, checkpoint, registers) = Default::default();
        let (frames, choices, tape, names, notes) = Default::default();
        let (patience, remaining) = (LONG_RECORD_BYTES, UNCOUNTED);
        Self { scopes, patience, texts, traces, checkpoint, remaining, registers, frames, choices, tape, names, notes }
    }
}

/// Opens two frames for a length.
fn push_wide(frames: &mut Vec<u32>, length: u64) {
    frames.extend([(length >> 32) as u32, length as u32]);
}

fn pop_wide(frames: &mut Vec<u32>) -> u64 {
    let (low, high) = (frames.pop().unwrap_or(0), frames.pop().unwrap_or(0));
    u64::from(high) << 32 | u64::from(low)
}

/// Why the machine stopped running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stop {
    /// It cannot go on without more input.
    Starved,
    /// It reached the end of a record, or of the start rule.
    Committed,
    /// It was asked for one token, which ends here.
    Token(usize),
    Rejected,
    /// It met a limit, which this describes as what it expected instead.
    Exhausted(&'static str),
}

/// The farthest place at which an instruction failed.
#[derive(Clone, Copy, Debug, Default)]
struct Miss {
    position: usize,
    address: Address,
}

/// One call of the parser. `parsed.consumed` is the position of the checkpoint.
struct Run<'a> {
    machine: &'a mut Machine,
    program: &'a Program,
    tree: &'a Tree,
    input: &'a [u8],
    /// Where the innermost counted bytes end, now and at the checkpoint. That may lie past the input.
    end: u64,
    end_at_checkpoint: u64,
    starvation: Starvation,
    last: bool,
    sink: &'a mut dyn Sink,
    parsed: Parsed,
    /// How much of the tape is final.
    committed_tokens: usize,
    /// How many commits the tape holds.
    commits: usize,
    /// Whether the tape may hold raw tokens, or record ends that were no commits.
    is_irregular: bool,
    miss: Miss,
    /// The misses that led to `#raw` tokens, by the tokens' starts.
    raw_misses: Vec<(u32, Miss)>,
    /// Steps and bytes of work that made no progress.
    waste: u64,
    waste_at_commit: u64,
    next_audit: u64,
    /// The label of the last section in `parsed`, while its id is valid.
    section_label: TextId,
}

impl Machine {
    pub(crate) fn parse(&mut self, grammar: &Grammar, input: &[u8], last: bool, sink: &mut dyn Sink) -> Parsed {
        let mut run = Run::new(self, grammar, input, last, sink);
        run.parse_with_recovery();
        run.flush();
        if run.end_at_checkpoint != UNCOUNTED {
            run.machine.remaining = run.end_at_checkpoint - run.parsed.consumed as u64;
        } else {
            run.machine.remaining = UNCOUNTED;
        }
        run.parsed.is_unfinished = run.tree.is_strict && run.is_unfinished();
        run.parsed
    }

    /// Whether the grammar matches some bytes at the start of `input`.
    pub(crate) fn matches(&mut self, grammar: &Grammar, input: &[u8], last: bool) -> bool {
        Run::new(self, grammar, input, last, &mut Discard).run(0, 0, &mut Records) == Stop::Committed
    }
}

impl<'a> Run<'a> {
    fn new(
        machine: &'a mut Machine,
        grammar: &'a Grammar,
        input: &'a [u8],
        last: bool,
        sink: &'a mut dyn Sink,
    ) -> Self {
        Self {
            end: machine.remaining,
            end_at_checkpoint: machine.remaining,
            starvation: Starvation::default(),
            machine,
            program: grammar.program(),
            tree: grammar.tree(),
            input,
            last,
            sink,
            parsed: Parsed::default(),
            committed_tokens: 0,
            commits: 0,
            is_irregular: false,
            miss: Miss::default(),
            raw_misses: Vec::new(),
            waste: 0,
            waste_at_commit: 0,
            next_audit: 0,
            section_label: TextId::NONE,
        }
    }

    /// The input up to the end of the counted bytes.
    #[inline(always)]
    fn visible(&self) -> &'a [u8] {
        &self.input[..self.end.min(self.input.len() as u64) as usize]
    }
}
