//! Parses into a form that tests can read, checking on the way what must hold of every parse.

use gramz_grammars::Grammar;
use gramz_grammars::internal::{
    Cause, Failure, NoteKind, Parser, Section, SectionKind, Sink, State, Statement, StreamId, Token, TokenKind,
};

/// A token in terms that do not depend on the parser that made it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Field { stream: String, table: String, rule: String, position: Option<usize>, start: usize, end: usize },
    Raw(usize, usize),
    Other(TokenKind, usize, usize),
}

#[derive(Debug, Default)]
pub struct Outcome {
    pub input: Vec<u8>,
    pub events: Vec<Event>,
    pub raw_bytes: usize,
    pub records: usize,
    pub sections: Vec<Section>,
    pub failures: Vec<Failure>,
    pub statements: Vec<Statement>,
    pub doubts: Vec<Cause>,
    /// The most bytes that a call left for the next.
    pub most_left_over: usize,
}

struct Batches(Vec<Token>);

impl Sink for Batches {
    fn accept(&mut self, _input: &[u8], tokens: &[Token]) {
        assert_eq!(tokens.last().map(|token| token.kind()), Some(TokenKind::RecordEnd));
        self.0.extend(tokens);
    }
}

/// Parses in pieces that end at `cuts`. With `hand_over`, each piece gets a new parser and the last one's state.
pub fn parse_in_pieces(grammar: &Grammar, input: &[u8], cuts: impl Iterator<Item = usize>, hand_over: bool) -> Outcome {
    let mut outcome = Outcome { input: input.into(), ..Outcome::default() };
    let mut parser = Parser::new(grammar);
    let mut base = 0;
    for (end, last) in cuts.map(|cut| (cut, false)).chain([(input.len(), true)]) {
        let mut tokens = Batches(Vec::new());
        let parsed = parser.parse(&input[base..end], last, &mut tokens);
        let (mut reached, mut raw_bytes, mut records) = (0, 0, 0);
        for token in tokens.0 {
            assert!(reached <= token.start && token.start <= token.end, "tokens must be in order");
            reached = token.end;
            let (start, end) = (base + token.start as usize, base + token.end as usize);
            outcome.events.push(match token.kind() {
                TokenKind::Field(StreamId::RAW) => {
                    raw_bytes += end - start;
                    Event::Raw(start, end)
                }
                TokenKind::Field(stream) => {
                    let name = parser.stream_name(stream);
                    Event::Field {
                        stream: name.to_string(),
                        table: name.table,
                        rule: name.rule,
                        position: name.position,
                        start,
                        end,
                    }
                }
                kind => {
                    records += usize::from(kind == TokenKind::RecordEnd);
                    Event::Other(kind, start, end)
                }
            });
        }
        assert_eq!((parsed.consumed, parsed.raw_bytes, parsed.records), (reached as usize, raw_bytes, records));
        for mut section in parsed.sections {
            section.range = base + section.range.start..base + section.range.end;
            match outcome.sections.last_mut() {
                Some(open) if (open.range.end, &open.table) == (section.range.start, &section.table) => {
                    (open.range.end, open.rows) = (section.range.end, open.rows + section.rows);
                }
                _ => outcome.sections.push(section),
            }
        }
        outcome.failures.extend(parsed.failures.into_iter().map(|mut failure| {
            failure.offset += base;
            failure
        }));
        outcome.statements.extend(parsed.statements.into_iter().map(|statement| Statement {
            range: base + statement.range.start..base + statement.range.end,
            ..statement
        }));
        outcome.doubts.extend(parsed.doubts.iter().map(|doubt| doubt.cause));
        outcome.raw_bytes += raw_bytes;
        outcome.records += records;
        base += parsed.consumed;
        outcome.most_left_over = outcome.most_left_over.max(end - base);
        if hand_over {
            let state = Parser::read_state(grammar, &parser.state().to_bytes()).unwrap();
            parser = Parser::resume(grammar, &state);
            assert_eq!(parser.state(), state);
        }
    }
    assert_eq!(base, input.len(), "the last call must consume everything");
    outcome
}

pub fn parse_whole(grammar: &Grammar, input: &[u8]) -> Outcome {
    parse_in_pieces(grammar, input, std::iter::empty(), false)
}

/// Parses in blocks, each by a parser of its own.
pub fn parse_in_blocks(grammar: &Grammar, input: &[u8], block: usize) -> Outcome {
    parse_in_pieces(grammar, input, (block..input.len()).step_by(block), true)
}

/// Parses a small input, and checks that no way of cutting it changes the result.
pub fn parse(grammar: &Grammar, input: impl AsRef<[u8]>) -> Outcome {
    let input = input.as_ref();
    let whole = parse_whole(grammar, input);
    let by_bytes = parse_in_pieces(grammar, input, 0..=input.len(), false);
    for pieces in [by_bytes, parse_in_blocks(grammar, input, 3), parse_in_blocks(grammar, input, 71)] {
        let (found, expected) = (pieces.events_without_column_names(), whole.events_without_column_names());
        let difference = found.iter().zip(&expected).find(|(found, expected)| found != expected);
        assert!(found == expected, "{difference:?} in {}", input.escape_ascii());
        assert_eq!(pieces.sections, whole.sections);
    }
    whole
}

pub fn compile(source: &str) -> Grammar {
    Grammar::compile("test.pest", source, None).unwrap_or_else(|error| panic!("{error}"))
}

pub fn builtin(name: &str) -> Grammar {
    Grammar::builtin(name).unwrap()
}

/// Checks that `input` is detected as `name` and that all of it parses.
pub fn detected(name: &str, input: impl AsRef<[u8]>) -> Outcome {
    let grammar = Grammar::detect(input.as_ref()).unwrap();
    assert_eq!(grammar.name(), name);
    let outcome = parse(&grammar, input);
    assert_eq!(outcome.raw(), [""; 0], "{:?}", outcome.failures);
    assert!(!outcome.is_in_doubt(), "{:?}", outcome.statements);
    outcome
}

impl Outcome {
    fn text(&self, start: usize, end: usize) -> String {
        String::from_utf8_lossy(&self.input[start..end]).into()
    }

    fn events_without_column_names(&self) -> Vec<Event> {
        let mut events = self.events.clone();
        for event in &mut events {
            if let Event::Field { stream, position: Some(_), .. } = event {
                stream.clear();
            }
        }
        events
    }

    /// The streams' names, in the order of their first values.
    pub fn streams(&self) -> Vec<&str> {
        let mut seen = std::collections::HashSet::new();
        let names = self.events.iter().filter_map(|event| match event {
            Event::Field { stream, .. } => Some(stream.as_str()),
            _ => None,
        });
        names.filter(|&name| seen.insert(name)).collect()
    }

    pub fn values(&self, name: &str) -> Vec<String> {
        let values = self.events.iter().filter_map(|event| match event {
            Event::Field { stream, start, end, .. } if stream == name => Some(self.text(*start, *end)),
            _ => None,
        });
        values.collect()
    }

    pub fn raw(&self) -> Vec<String> {
        let raw = self.events.iter().filter_map(|event| match event {
            Event::Raw(start, end) => Some(self.text(*start, *end)),
            _ => None,
        });
        raw.collect()
    }

    pub fn is_in_doubt(&self) -> bool {
        !self.doubts.is_empty() || self.statements.iter().any(|statement| statement.has(NoteKind::Doubt))
    }

    /// Each data section's table and number of rows.
    pub fn tables(&self) -> Vec<(&str, usize)> {
        let data = self.sections.iter().filter(|section| section.kind == SectionKind::Data);
        data.map(|section| (section.table.as_str(), section.rows)).collect()
    }

    /// The text of the sections of `table`, or of the preambles if it is empty.
    pub fn section(&self, table: &str) -> String {
        let sections = self.sections.iter().filter(|section| section.table == table);
        sections.map(|section| self.text(section.range.start, section.range.end)).collect()
    }
}

/// The statements that a parser of outlines notes as settings.
pub fn settings(grammar: &Grammar, input: &str) -> String {
    let statements = Parser::outlining(grammar).report(input.as_bytes(), true).statements;
    statements.into_iter().filter(|statement| statement.has(NoteKind::Setting)).map(|it| &input[it.range]).collect()
}

/// The states after each line of `input`, each of which must leave nothing over.
pub fn states_after_lines(grammar: &Grammar, input: &str) -> Vec<State> {
    let mut parser = Parser::new(grammar);
    let states = input.split_inclusive('\n').map(|line| {
        assert_eq!(parser.skim(line.as_bytes()), line.len(), "{line:?}");
        parser.state()
    });
    states.collect()
}
