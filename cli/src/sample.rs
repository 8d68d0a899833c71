//! The head of an input, and how well a grammar fits it.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result};
use gramz_grammars::Grammar;
use gramz_grammars::internal::{Parsed, Parser, StreamId, Token, TokenKind};
use serde_json::json;

use crate::io::input::Input;
use crate::terminal::{excerpt, printable};

/// How many rejections a report shows.
pub const MAX_REJECTIONS: usize = 5;

/// How much of the input tunes or detects a grammar, as in the encoder.
const HEAD_SIZE: usize = 64 << 10;

pub struct Sample {
    /// For messages.
    pub name: String,
    /// For JSON.
    pub label: String,
    pub text: Vec<u8>,
    /// Whether the input ends here.
    pub is_whole: bool,
}

impl Sample {
    /// Reads at most `limit` bytes, up to a line's end if there is one in their second half.
    pub fn read(path: &Path, limit: usize) -> Result<Self> {
        let (input, mut bytes) = (Input::open(path)?, Vec::new());
        input.reader()?.take(limit as u64 + 1).read_to_end(&mut bytes).with_context(|| input.name.clone())?;
        let is_whole = bytes.len() <= limit;
        bytes.truncate(limit);
        let mut text = gramz_codec::internal::as_text(bytes);
        let line_end = text.iter().rposition(|&byte| byte == b'\n').filter(|&end| !is_whole && end >= text.len() / 2);
        text.truncate(line_end.map_or(text.len(), |end| end + 1));
        Ok(Self { label: input.label(), name: input.name, text, is_whole })
    }

    pub fn head(&self) -> &[u8] {
        &self.text[..self.text.len().min(HEAD_SIZE)]
    }
}

/// What the parser made of a text.
pub struct Coverage {
    /// The bytes that it came to a verdict on.
    pub bytes: usize,
    /// Those that it accepted, one after another.
    pub accepted: Vec<u8>,
    /// The records among them.
    pub records: usize,
    pub rejections: Vec<Rejection>,
}

impl Coverage {
    /// Unless the text `is_whole`, an unfinished record at its end is left out.
    pub fn of(grammar: &Grammar, text: &[u8], is_whole: bool) -> Self {
        let mut tokens: Vec<Token> = Vec::new();
        let parsed = Parser::new(grammar).parse(text, is_whole, &mut tokens);
        let (mut accepted, mut position, mut records, mut counted) = (Vec::new(), 0, 0, 0);
        for token in tokens {
            accepted.extend(&text[position..token.start as usize]);
            position = token.start as usize;
            match token.kind() {
                TokenKind::Field(StreamId::RAW) => position = token.end as usize,
                TokenKind::RecordEnd if accepted.len() > counted => (records, counted) = (records + 1, accepted.len()),
                _ => {}
            }
        }
        accepted.extend(&text[position..parsed.consumed]);
        Self { bytes: parsed.consumed, accepted, records, rejections: Rejection::all(text, &parsed, 0).collect() }
    }
}

/// A place where the grammar rejected the input.
pub struct Rejection {
    line: u64,
    /// In bytes, from 1.
    column: usize,
    expected: String,
    found: String,
}

impl Rejection {
    /// The first few in `text`, which starts after so many whole lines.
    pub fn all<'a>(text: &'a [u8], parsed: &'a Parsed, lines_before: u64) -> impl Iterator<Item = Self> + 'a {
        parsed.failures.iter().take(MAX_REJECTIONS).map(move |failure| {
            let (before, after) = text.split_at(failure.offset.min(text.len()));
            let rest_of_line = after.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
            Self {
                line: lines_before + count_lines(before) + 1,
                column: before.iter().rev().take_while(|&&byte| byte != b'\n').count() + 1,
                expected: failure.expected.clone(),
                found: String::from_utf8_lossy(&rest_of_line[..rest_of_line.len().min(256)]).into_owned(),
            }
        })
    }

    pub fn to_json(&self) -> serde_json::Value {
        json!({"line": self.line, "column": self.column, "expected": self.expected, "found": self.found})
    }
}

impl std::fmt::Display for Rejection {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "line {}, column {}: expected {}, found ", self.line, self.column, printable(&self.expected))?;
        if self.found.is_empty() { out.write_str("the end") } else { write!(out, "`{}`", excerpt(&self.found, 40)) }
    }
}

pub fn count_lines(text: &[u8]) -> u64 {
    text.iter().filter(|&&byte| byte == b'\n').count() as u64
}
