//! Cuts the input into blocks and codes them, on the caller's thread or on many.
//!
//! The archive is defined by the serial order: each cut is parsed from the state in which the block before ended,
//! after the bytes that it left over. A worker that does not know these yet guesses them and parses at once
//! (Sheremet's parallel parsing). It checks the guess before it codes the block, and parses again if it was wrong.

use std::io::{Read, Write};
use std::mem;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};

use gramz_grammars::internal::State;

use super::plan::{HEAD_SIZE, Plan};
use super::stage::{CodedBlock, ParsedBlock, parse_block};
use super::writer::ArchiveWriter;
use crate::container::error::Result;
use crate::container::pool::{OrderedPool, thread_count};

/// How a block ended.
struct Handoff {
    state: Option<State>,
    leftover: Vec<u8>,
    /// Where the next block starts in the original.
    offset: u64,
}

/// A job's block, unless its input holds no whole record, and its buffer for reuse.
type Outcome = (Result<Option<CodedBlock>>, Vec<u8>);

pub(crate) struct Pipeline {
    plan: Arc<Plan>,
    /// Input that is in no block yet.
    buffer: Vec<u8>,
    /// How much of the buffer the last block left over. Cuts are measured from there.
    carried: usize,
    /// The state before the buffer, unless a worker owes a handoff.
    state: Option<State>,
    owed: Option<Receiver<Handoff>>,
    /// The newest checked state, which is the best guess at any later one.
    guess: Arc<Mutex<Option<State>>>,
    pool: OrderedPool<Outcome>,
    spare_buffers: Vec<Vec<u8>>,
}

impl Pipeline {
    /// A pipeline whose input starts with `buffer`, in `state`.
    pub fn new(plan: Arc<Plan>, state: Option<State>, buffer: Vec<u8>, threads: usize) -> Self {
        let pool = OrderedPool::new(thread_count(threads, plan.memory_per_thread()));
        Self { plan, buffer, carried: 0, state, owed: None, guess: Arc::default(), pool, spare_buffers: Vec::new() }
    }

    pub fn write(&mut self, mut input: &[u8], writer: &mut ArchiveWriter<impl Write>) -> Result<()> {
        while !input.is_empty() {
            let room = self.make_room(writer)?;
            let (taken, rest) = input.split_at(room.min(input.len()));
            self.buffer.extend_from_slice(taken);
            input = rest;
        }
        Ok(())
    }

    /// Reads `input` to its end, straight into the blocks' buffers.
    pub fn read_from(&mut self, input: &mut impl Read, writer: &mut ArchiveWriter<impl Write>) -> Result<()> {
        loop {
            let room = self.make_room(writer)?;
            self.buffer.reserve_exact(room);
            if input.take(room as u64).read_to_end(&mut self.buffer)? < room {
                return Ok(());
            }
        }
    }

    /// Cuts off the blocks that are ready, and says how much more input the next cut needs.
    fn make_room(&mut self, writer: &mut ArchiveWriter<impl Write>) -> Result<usize> {
        while self.buffer.len() - self.carried >= self.plan.cut_threshold() {
            let end = self.carried + self.plan.cut(&self.buffer[self.carried..]);
            match self.pool.is_parallel() {
                true => self.hand_out(end, false, writer)?,
                false => self.code_here(end, false, writer)?,
            }
        }
        Ok(self.plan.cut_threshold() - (self.buffer.len() - self.carried))
    }

    /// Writes every block that has been cut.
    pub fn drain(&mut self, writer: &mut ArchiveWriter<impl Write>) -> Result<()> {
        self.make_room(writer)?;
        while let Some(outcome) = self.pool.pop() {
            self.collect(outcome, writer)?;
        }
        if let Some(handoff) = self.owed.take().and_then(|owed| owed.recv().ok()) {
            (self.state, self.carried) = (handoff.state, handoff.leftover.len());
            self.buffer.splice(..0, handoff.leftover);
        }
        Ok(())
    }

    /// Writes all that is left, as the end of the input.
    pub fn finish(&mut self, writer: &mut ArchiveWriter<impl Write>) -> Result<()> {
        self.make_room(writer)?;
        if self.owed.is_none() {
            return self.code_here(self.buffer.len(), true, writer);
        }
        self.hand_out(self.buffer.len(), true, writer)?;
        self.drain(writer)
    }

    /// Writes all that is left if it is whole records that end in `state`, so that a block that was parsed from
    /// that state can follow. Otherwise returns false, and takes more input.
    pub fn finish_in(&mut self, state: Option<&State>, writer: &mut ArchiveWriter<impl Write>) -> Result<bool> {
        self.drain(writer)?;
        let parse = |last| parse_block(&self.plan, self.state.as_ref(), &self.buffer, last);
        let mut parsed = parse(false);
        if parsed.length < self.buffer.len() {
            // The parser holds back a record until it sees what follows. It is whole if it parses as the last.
            let rejected = parsed.parsed.raw_bytes;
            parsed = parse(true);
            if parsed.parsed.raw_bytes > rejected {
                return Ok(false);
            }
        }
        let fits = parsed.end_state.as_ref() == state;
        if fits {
            self.emit(parsed, self.buffer.len(), writer)?;
        }
        Ok(fits)
    }

    fn code_here(&mut self, end: usize, last: bool, writer: &mut ArchiveWriter<impl Write>) -> Result<()> {
        self.emit(parse_block(&self.plan, self.state.as_ref(), &self.buffer[..end], last), end, writer)
    }

    /// Codes and writes a parse of the buffer's first `end` bytes.
    fn emit(&mut self, parsed: ParsedBlock, end: usize, writer: &mut ArchiveWriter<impl Write>) -> Result<()> {
        let length = parsed.length;
        self.state.clone_from(&parsed.end_state);
        if length > 0 {
            writer.block(parsed.code(&self.plan, &self.buffer, writer.original_bytes())?)?;
        }
        self.buffer.drain(..length);
        self.carried = end - length;
        Ok(())
    }

    fn hand_out(&mut self, end: usize, last: bool, writer: &mut ArchiveWriter<impl Write>) -> Result<()> {
        while let Some(outcome) = if self.pool.is_full() { self.pool.pop() } else { self.pool.pop_ready() } {
            self.collect(outcome, writer)?;
        }
        let mut rest = self.spare_buffers.pop().unwrap_or_default();
        rest.clear();
        rest.extend_from_slice(&self.buffer[end..]);
        let mut input = mem::replace(&mut self.buffer, rest);
        input.truncate(end);
        self.carried = 0;

        let (to_next, owed) = channel();
        let from_previous =
            self.owed.replace(owed).unwrap_or_else(|| self.first_handoff(&input, writer.original_bytes()));
        let job = Job { plan: Arc::clone(&self.plan), guess: Arc::clone(&self.guess), from_previous, to_next, last };
        self.pool.push(move || (job.run(&mut input), input));
        Ok(())
    }

    /// Starts the chain of handoffs, and guesses that the state a little way into `input` will last.
    fn first_handoff(&mut self, input: &[u8], offset: u64) -> Receiver<Handoff> {
        let head = &input[..input.len().min(HEAD_SIZE)];
        self.guess = Arc::new(Mutex::new(self.plan.parser(self.state.as_ref()).map(|mut parser| {
            parser.skim(self.plan.encoding.transcode(head).as_deref().unwrap_or(head));
            parser.state()
        })));
        let (sender, receiver) = channel();
        let _ = sender.send(Handoff { state: self.state.take(), leftover: Vec::new(), offset });
        receiver
    }

    fn collect(&mut self, (coded, buffer): Outcome, writer: &mut ArchiveWriter<impl Write>) -> Result<()> {
        self.spare_buffers.push(buffer);
        coded?.map_or(Ok(()), |coded| writer.block(coded))
    }
}

struct Job {
    plan: Arc<Plan>,
    guess: Arc<Mutex<Option<State>>>,
    from_previous: Receiver<Handoff>,
    to_next: Sender<Handoff>,
    last: bool,
}

impl Job {
    fn run(self, input: &mut Vec<u8>) -> Result<Option<CodedBlock>> {
        let (parsed, offset) = self.parse(input);
        self.guess.lock().unwrap_or_else(PoisonError::into_inner).clone_from(&parsed.end_state);
        let (state, leftover) = (parsed.end_state.clone(), input[parsed.length..].to_vec());
        // Nobody listens once the encoder has been dropped.
        let _ = self.to_next.send(Handoff { state, leftover, offset: offset + parsed.length as u64 });
        (parsed.length > 0).then(|| parsed.code(&self.plan, input, offset)).transpose()
    }

    /// The parse, and where it starts in the original.
    fn parse(&self, input: &mut Vec<u8>) -> (ParsedBlock, u64) {
        let handoff = match self.from_previous.try_recv() {
            Ok(handoff) => handoff,
            Err(_) => {
                let guess = self.guess.lock().unwrap_or_else(PoisonError::into_inner).clone();
                let parsed = parse_block(&self.plan, guess.as_ref(), input, self.last);
                let handoff = self.from_previous.recv().expect("the worker on the block before panicked");
                if handoff.leftover.is_empty() && handoff.state == guess {
                    return (parsed, handoff.offset);
                }
                handoff
            }
        };
        input.reserve_exact(handoff.leftover.len());
        input.splice(..0, handoff.leftover);
        (parse_block(&self.plan, handoff.state.as_ref(), input, self.last), handoff.offset)
    }
}
