//! Cuts lines into typed pieces, by the same rules that the inferred grammar will use.

use std::collections::HashMap;

use anyhow::Result;
use gramz_grammars::Grammar;
use gramz_grammars::internal::{Parser, Token, TokenKind};

pub const TYPES: &str = include_str!("types.pest");

/// In the order in which they are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Type {
    IsoTime,
    WebTime,
    SyslogTime,
    Clock,
    Object,
    Quoted,
    Address,
    Decimal,
    Word,
    InBrackets,
    InQuotes,
    /// Anything up to the delimiter.
    Field,
}

impl Type {
    const OF_PIECES: [Self; 9] = [
        Self::IsoTime,
        Self::WebTime,
        Self::SyslogTime,
        Self::Clock,
        Self::Object,
        Self::Quoted,
        Self::Address,
        Self::Decimal,
        Self::Word,
    ];

    /// Its rule in `types.pest`, and what to call a slot that nothing else names.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::IsoTime => ("ISO_TIME", "time"),
            Self::WebTime => ("WEB_TIME", "time"),
            Self::SyslogTime => ("SYSLOG_TIME", "time"),
            Self::Clock => ("CLOCK", "time"),
            Self::Object => ("OBJECT", "object"),
            Self::Quoted => ("QUOTED", "quoted"),
            Self::Address => ("ADDRESS", "address"),
            Self::Decimal => ("DECIMAL", "number"),
            Self::Word => ("WORD", "word"),
            Self::InBrackets => ("IN_BRACKETS", "bracketed"),
            Self::InQuotes => ("IN_QUOTES", "word"),
            Self::Field => ("FIELD", "field"),
        }
    }

    pub fn is_time(self) -> bool {
        self <= Self::Clock
    }

    /// Whether a value may hold a delimiter.
    pub fn may_span_fields(self) -> bool {
        self <= Self::Quoted
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Piece<'a> {
    /// A mark of punctuation or a space has none.
    pub kind: Option<Type>,
    pub text: &'a [u8],
}

impl<'a> Piece<'a> {
    pub fn is(&self, mark: u8) -> bool {
        self.kind.is_none() && self.text == [mark]
    }

    /// Its text, if it could be part of a format: a mark, or a word without digits.
    pub fn as_literal(&self) -> Option<&'a str> {
        let text = std::str::from_utf8(self.text).ok()?;
        let is_plain = || !text.chars().any(|letter| letter.is_ascii_digit() || letter.is_control());
        (self.kind.is_none() || self.kind == Some(Type::Word) && is_plain()).then_some(text)
    }
}

/// The lines of `text` that are not empty.
pub fn lines(text: &[u8]) -> Result<Vec<Vec<Piece<'_>>>> {
    let typed: String = Type::OF_PIECES.iter().map(|kind| format!("#field = {} | ", kind.names().0)).collect();
    let source = format!(
        r#"{TYPES}
           DELIMITER = _{{ " " }}
           mark = @{{ !NEWLINE ~ ANY }}
           lines = {{ "\u{{FEFF}}"? ~ (#record = (!EOI ~ ({typed} mark)* ~ (NEWLINE | EOI)))* }}"#
    );
    let (mut parser, mut tokens) =
        (Parser::new(&Grammar::compile("types", &source, Some("lines"))?), Vec::<Token>::new());
    parser.parse(text, true, &mut tokens);

    let mut types = HashMap::new();
    let mut piece = |token: &Token| {
        let TokenKind::Field(stream) = token.kind() else { return None };
        let kind = *types.entry(stream).or_insert_with(|| match parser.stream_name(stream).rule.as_str() {
            "mark" => None,
            rule => Some(Type::OF_PIECES.into_iter().find(|kind| kind.names().0 == rule).unwrap_or(Type::Field)),
        });
        Some(Piece { kind, text: &text[token.start as usize..token.end as usize] })
    };
    let lines = tokens.split(|token| token.kind() == TokenKind::RecordEnd);
    Ok(lines
        .map(|line| line.iter().filter_map(&mut piece).collect::<Vec<_>>())
        .filter(|line| !line.is_empty())
        .collect())
}
