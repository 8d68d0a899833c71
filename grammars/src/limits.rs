//! The bounds on a parser's time and memory. Input beyond them is raw or pooled, never an error.

/// Offsets are 32 bits wide.
pub(crate) const MAX_INPUT_BYTES: usize = 1 << 30;
/// Open rules and repetitions, and texts on the `PUSH` stack.
pub(crate) const MAX_DEPTH: usize = 4096;
/// A length beyond this is more likely noise than data worth waiting for.
pub(crate) const MAX_COUNTED_BYTES: u64 = 16 << 20;
/// Counted bytes that stream are not waited for. This only keeps sums of positions from overflowing.
pub(crate) const MAX_STREAMED_BYTES: u64 = 1 << 60;
/// The texts that one record may `PUSH` or use as labels, with those that it inherits.
pub(crate) const MAX_TEXT_BYTES: usize = 16 << 20;
/// The tokens and notes that may wait for their record's end.
pub(crate) const MAX_PENDING_TOKENS: usize = 4 << 20;

/// A longer record is cut between two items of a repetition, so that it streams. Raw lines are cut here too.
pub(crate) const LONG_RECORD_BYTES: usize = 256 << 10;
/// The same for a parser of outlines, whose reader wants each statement in one piece.
pub(crate) const LONG_STATEMENT_BYTES: usize = 16 << 20;
/// An alternative that has matched this much is taken to be the right one, when a record must be cut.
pub(crate) const SETTLED_CHOICE_BYTES: usize = 64 << 10;

/// Work that makes no progress, as a multiple of the bytes looked at, for one record and for one call.
pub(crate) const RECORD_WASTE_FACTOR: u64 = 256;
pub(crate) const CALL_WASTE_FACTOR: u64 = 64;
/// What a short record, and a short call, may waste besides.
pub(crate) const RECORD_WASTE_ALLOWANCE: u64 = 64 << 10;
pub(crate) const CALL_WASTE_ALLOWANCE: u64 = 1 << 20;

/// Beyond these, new scopes and streams share those of their parent or rule.
pub(crate) const MAX_SCOPES: usize = 1 << 15;
pub(crate) const MAX_STREAMS: usize = 1 << 15;
pub(crate) const MAX_COLUMNS: usize = 1 << 14;
pub(crate) const MAX_NAME_BYTES: usize = 256;
/// A scope may have this many keys at once, and earns another whenever a key recurs. Identifiers earn few.
pub(crate) const FREE_KEYS: usize = 32;
pub(crate) const MAX_KEYS: usize = 2048;
