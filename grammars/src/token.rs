//! What the parser hands to its caller.
//!
//! Only the parts of the input that vary become tokens. The bytes between two tokens are dictated by the
//! derivation, so a codec can keep them once, in a production.

/// Names the values that share a rule and a scope, such as one column of one table.
///
/// A parser numbers its streams densely, in the order in which it meets them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StreamId(pub u32);

impl StreamId {
    /// Input that the grammar rejected.
    pub const RAW: Self = Self(0);

    /// The stream's place in a table of streams.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How a counted field writes its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LengthSpelling {
    LittleEndian,
    BigEndian,
    Decimal,
    Octal,
}

/// What a token's span means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// The span is a value of this stream. It may be empty.
    Field(StreamId),
    /// A record ends here. The span is empty.
    RecordEnd,
    /// The span spells the length of the counted bytes that follow.
    Length(LengthSpelling),
    /// The counted bytes start here. The span is empty.
    CountedStart,
    /// The counted bytes end here. The span is empty.
    CountedEnd,
}

/// A span of the input. Tokens come in the input's order and never overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub start: u32,
    pub end: u32,
    kind: u32,
}

const RECORD_END: u32 = u32::MAX;
const COUNTED_START: u32 = u32::MAX - 1;
const COUNTED_END: u32 = u32::MAX - 2;
const FIRST_LENGTH: u32 = u32::MAX - 6;
const LENGTH_SPELLINGS: [LengthSpelling; 4] =
    [LengthSpelling::LittleEndian, LengthSpelling::BigEndian, LengthSpelling::Decimal, LengthSpelling::Octal];

impl Token {
    /// A token over `start..end`.
    #[inline]
    pub fn new(start: u32, end: u32, kind: TokenKind) -> Self {
        let kind = match kind {
            TokenKind::Field(stream) => stream.0,
            TokenKind::RecordEnd => RECORD_END,
            TokenKind::CountedStart => COUNTED_START,
            TokenKind::CountedEnd => COUNTED_END,
            TokenKind::Length(spelling) => FIRST_LENGTH + spelling as u32,
        };
        Self { start, end, kind }
    }

    /// Cheaper than comparing [`kind`](Self::kind)s.
    #[inline]
    pub(crate) fn is(self, kind: TokenKind) -> bool {
        self.kind == Self::new(0, 0, kind).kind
    }

    /// What the span means.
    #[inline]
    pub fn kind(self) -> TokenKind {
        match self.kind {
            ..FIRST_LENGTH => TokenKind::Field(StreamId(self.kind)),
            RECORD_END => TokenKind::RecordEnd,
            COUNTED_START => TokenKind::CountedStart,
            COUNTED_END => TokenKind::CountedEnd,
            length => TokenKind::Length(LENGTH_SPELLINGS[(length - FIRST_LENGTH) as usize]),
        }
    }
}

/// Takes tokens once backtracking can no longer undo them.
pub trait Sink {
    /// Takes a batch of tokens, whose spans index `input`. A batch ends with a [`TokenKind::RecordEnd`].
    fn accept(&mut self, input: &[u8], tokens: &[Token]);
}

impl Sink for Vec<Token> {
    fn accept(&mut self, _input: &[u8], tokens: &[Token]) {
        self.extend_from_slice(tokens);
    }
}

/// The sink for a parse whose report is all that matters.
pub(crate) struct Discard;

impl Sink for Discard {
    fn accept(&mut self, _input: &[u8], _tokens: &[Token]) {}
}
