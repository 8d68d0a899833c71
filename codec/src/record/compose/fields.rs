//! Finds the fields of each record with a grammar, which it detects from the first records if need be.

use std::ops::Range;

use gramz_grammars::Grammar;
use gramz_grammars::internal::{Parser, StreamId, Token, TokenKind, Tuning};

use super::index::{hash_text, mix};

/// How much of a stream's start serves to detect its grammar and to tune it.
pub(in crate::record) const HEAD_SIZE: usize = 16 << 10;
const HEAD_RECORDS: u32 = 64;
/// A parser that has met this many streams is replaced, since a stream of ever new keys would grow it without end.
const MAX_STREAMS: usize = 4096;
/// Names for what has no stream: a record with no grammar, and a counted field's length.
const RAW_NAME: u64 = 1;
const LENGTH_NAME: u64 = 2;

pub(in crate::record) struct Field {
    /// The hash of the stream's name. Unlike the stream's id, it is the same for every parser.
    pub name: u64,
    pub span: Range<usize>,
}

pub(in crate::record) struct FieldFinder {
    /// The grammar that the caller chose.
    given: Option<Grammar>,
    parser: Option<Parser>,
    /// The first records. It stops growing once the grammar is settled.
    head: Vec<u8>,
    head_records: u32,
    /// Names by stream id, or zero for one not yet met.
    names: Vec<u64>,
    tokens: Vec<Token>,
    pub fields: Vec<Field>,
}

impl FieldFinder {
    pub fn new(grammar: Option<&Grammar>) -> Self {
        let (names, tokens, fields) = Default::default();
        Self { given: grammar.cloned(), parser: None, head: Vec::new(), head_records: 0, names, tokens, fields }
    }

    /// A finder that is settled on what follows `head`.
    pub fn after(grammar: Option<&Grammar>, head: &[u8]) -> Self {
        let mut finder = Self { head: head.to_vec(), head_records: HEAD_RECORDS, ..Self::new(grammar) };
        finder.choose_parser(head.len());
        finder
    }

    pub fn grammar(&self) -> Option<&Grammar> {
        self.parser.as_ref().map(Parser::grammar)
    }

    pub fn head(&self) -> &[u8] {
        &self.head
    }

    /// Leaves the record's fields in `fields`, and tells whether the grammar accepted all of it.
    pub fn find(&mut self, record: &[u8]) -> bool {
        if self.head_records < HEAD_RECORDS {
            self.extend_head(record);
        }
        self.fields.clear();
        let Some(parser) = &mut self.parser else {
            self.fields.push(Field { name: RAW_NAME, span: 0..record.len() });
            return false;
        };
        if self.names.len() > MAX_STREAMS {
            *parser = Parser::resume(parser.grammar(), &parser.state());
            self.names.clear();
        }
        self.tokens.clear();
        let raw_bytes = parser.parse(record, true, &mut self.tokens).raw_bytes;
        for token in &self.tokens {
            let name = match token.kind() {
                TokenKind::Field(stream) => name_of(stream, parser, &mut self.names),
                TokenKind::Length(_) => LENGTH_NAME,
                _ => continue,
            };
            self.fields.push(Field { name, span: token.start as usize..token.end as usize });
        }
        raw_bytes == 0
    }

    /// Looks at the grammar afresh now and then, since one line says little.
    fn extend_head(&mut self, record: &[u8]) {
        let before = self.head.len();
        if before + record.len() < HEAD_SIZE || before == 0 {
            self.head.extend_from_slice(&record[..record.len().min(HEAD_SIZE - 1)]);
            if !record.ends_with(b"\n") {
                self.head.push(b'\n');
            }
            self.head_records += 1;
        } else {
            self.head_records = HEAD_RECORDS;
        }
        if matches!(self.head_records, 1 | 8 | HEAD_RECORDS) {
            self.choose_parser(before);
        }
    }

    /// Makes a parser that suits the head, and that has read its first `passed` bytes.
    fn choose_parser(&mut self, passed: usize) {
        let grammar = match &self.given {
            Some(grammar) => Some(grammar.tuned_to(&self.head)),
            None => Grammar::detect(&self.head),
        };
        self.parser = grammar.as_ref().map(Parser::new);
        self.names.clear();
        if let Some(parser) = self.parser.as_mut().filter(|_| passed > 0) {
            parser.parse(&self.head[..passed], true, &mut self.tokens);
        }
    }
}

#[inline]
fn name_of(stream: StreamId, parser: &Parser, names: &mut Vec<u64>) -> u64 {
    if let Some(&name) = names.get(stream.index()).filter(|&&name| name != 0) {
        return name;
    }
    let parts = parser.stream_name(stream);
    let name =
        [parts.table, parts.column, parts.rule].iter().fold(0, |name, part| mix(name, hash_text(part.as_bytes())));
    names.resize(names.len().max(stream.index() + 1), 0);
    names[stream.index()] = name;
    name
}
