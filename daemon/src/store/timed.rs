//! Keeps a slow grammar from taking the processors that all streams share.
//!
//! Coding cannot be interrupted, and any sender may bring a grammar. So one that is not built in first parses the
//! records alone, in short pieces and against the clock.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use gramz_grammars::Grammar;
use gramz_grammars::internal::Parser;

use crate::name::StreamName;
use crate::{grammar, lock};

const PIECE: usize = 16 << 10;

/// What a grammar may spend: 2 MB a second, which is far below what any of the built-in ones manages.
const TIME_PER_BYTE: Duration = Duration::from_nanos(500);
const TIME_PER_PIECE: Duration = Duration::from_micros(200);

/// How far it may fall behind that before it is given up.
const MAX_DEBT: Duration = Duration::from_millis(250);

#[derive(Clone)]
pub struct TimedGrammar {
    grammar: Grammar,
    stream: StreamName,
    /// A built-in grammar has none.
    debt: Option<Arc<Mutex<Duration>>>,
}

impl TimedGrammar {
    pub fn new(grammar: Grammar, stream: &StreamName) -> Self {
        Self { debt: (!grammar::is_built_in(&grammar)).then(Arc::default), grammar, stream: stream.clone() }
    }

    /// The grammar, unless it has been given up.
    pub fn get(&self) -> Option<Grammar> {
        self.debt.as_ref().is_none_or(|debt| *lock(debt) <= MAX_DEBT).then(|| self.grammar.clone())
    }

    /// The grammar, if it keeps up with `bytes`. This blocks.
    pub fn tried_on(&self, bytes: &[u8]) -> Option<Grammar> {
        let Some(debt) = &self.debt else { return self.get() };
        let mut parser = Parser::new(&self.get()?);
        for piece in bytes.chunks(PIECE) {
            let start = processor_time();
            parser.parse(piece, true, &mut Vec::new());
            let (spent, mut debt) = (processor_time().saturating_sub(start), lock(debt));
            if *debt > MAX_DEBT {
                return None;
            }
            *debt = (*debt + spent).saturating_sub(TIME_PER_PIECE + TIME_PER_BYTE * piece.len() as u32);
            if *debt > MAX_DEBT {
                let (name, stream) = (self.grammar.name(), &self.stream);
                tracing::warn!("the grammar {name:?} is too slow for stream {stream}, which goes on without it");
                return None;
            }
        }
        self.get()
    }
}

/// The time that this thread has run, so that a busy machine does not count against a grammar.
#[cfg(unix)]
fn processor_time() -> Duration {
    rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime).try_into().unwrap_or_default()
}

#[cfg(not(unix))]
fn processor_time() -> Duration {
    std::time::SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}
