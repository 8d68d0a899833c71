//! The virtual machine that runs a compiled grammar.
//!
//! A record's end is a commit: its tokens are final, every open choice is forgotten, and the machine saves a
//! checkpoint. It returns to that checkpoint when the input runs out or the grammar rejects what follows.

mod commit;
mod recorder;
mod recover;
mod replay;
mod run;
pub(crate) mod scopes;
pub(crate) mod state;
mod texts;
mod traces;

use self::run::Records;
use self::scopes::{Scope, Scopes};
use self::texts::{TextId, Texts};
use self::traces::Traces;
use crate::compile::program::{Address, Program};
use crate::report::Parsed;
use crate::token::{Discard, Sink, Token};

/// What backtracking restores, besides the position and the heights of the stacks.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Registers {
    scope: Scope,
    /// How many columns the record has had.
    column: u32,
    /// How many of [`Machine::names`] the record has given.
    names: u32,
    /// How many counted fields are open. Their ends are certain, unlike the end of the buffer.
    counting: u32,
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
    address: Address,
    position: u32,
    /// The end of the input, or of the counted bytes.
    limit: u32,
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
}

/// A column's name, until its record is final.
#[derive(Clone, Copy, Debug)]
struct PendingName {
    scope: Scope,
    start: usize,
    end: usize,
}

/// What lasts from one call to the next, and the buffers that calls reuse.
#[derive(Debug, Default)]
pub(crate) struct Machine {
    pub scopes: Scopes,
    texts: Texts,
    traces: Traces,
    checkpoint: Checkpoint,
    registers: Registers,
    /// Return addresses, counts of repetitions, and held positions.
    frames: Vec<u32>,
    choices: Vec<Choice>,
    tape: Vec<Token>,
    names: Vec<PendingName>,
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
    input: &'a [u8],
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
    pub(crate) fn parse(&mut self, program: &Program, input: &[u8], last: bool, sink: &mut dyn Sink) -> Parsed {
        let mut run = Run::new(self, program, input, last, sink);
        run.parse_with_recovery();
        run.flush();
        run.parsed
    }

    /// Whether the program matches some bytes at the start of `input`.
    pub(crate) fn matches(&mut self, program: &Program, input: &[u8], last: bool) -> bool {
        Run::new(self, program, input, last, &mut Discard).run(0, 0, &mut Records) == Stop::Committed
    }
}

impl<'a> Run<'a> {
    fn new(
        machine: &'a mut Machine,
        program: &'a Program,
        input: &'a [u8],
        last: bool,
        sink: &'a mut dyn Sink,
    ) -> Self {
        Self {
            machine,
            program,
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
}
