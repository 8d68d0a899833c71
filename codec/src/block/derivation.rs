//! Turns the parser's tokens into productions and columns.
//!
//! A row is a run of tokens in which no stream repeats, and at most one record. Rows with the same literals and streams
//! share a production: this is Hehner's pairing, carried to the end at once. Productions are found by walking a trie,
//! whose nodes each remember which way the last row went.

use std::sync::Arc;

use gramz_grammars::internal::{Automaton, Parser, Sink, StreamId, Token, TokenKind};

use crate::column::{Action, KeyInterner, Length, Parts, Span, first_word};
use crate::entropy::bits::word_at;

#[derive(Clone, Copy)]
struct Node {
    literal: Span,
    first_word: u64,
    first_mask: u64,
    action: Action,
    parent: u32,
    last_child: u32,
    /// Set on a node that ends a row.
    production: u32,
}

impl Node {
    #[inline(always)]
    fn has_literal(&self, input: &[u8], literal: Span) -> bool {
        self.literal.len() == literal.len()
            && self.first_word == word_at(input, literal.start()) & self.first_mask
            && match literal.len() {
                ..=8 => true,
                9..=16 => word_at(input, literal.end() - 8) == word_at(input, self.literal.end() - 8),
                _ => input[self.literal.range()] == input[literal.range()],
            }
    }
}

/// The root's first word is one that its mask cannot give, so it matches nothing and can stand for no child.
const ROOT: u32 = 0;

#[derive(Default)]
struct Stream {
    values: Vec<Span>,
    /// How many rows were complete at the last value, plus one.
    last_row: usize,
}

impl Stream {
    #[inline(always)]
    fn push(&mut self, value: Span, input_length: usize) {
        if self.values.len() == self.values.capacity() {
            self.grow(value, input_length);
        }
        self.values.push(value);
    }

    /// Fresh memory is dear, so this grows straight towards the length that the stream's pace so far points to.
    #[cold]
    fn grow(&mut self, value: Span, input_length: usize) {
        let (count, covered) = (self.values.len(), value.start() - self.values.first().unwrap_or(&value).start());
        let still_to_come = count * (input_length - value.start()) / covered.max(1);
        self.values.reserve_exact((still_to_come + still_to_come / 16).clamp(count / 4, 15 * count) + 4);
    }
}

/// Gathers one call of the parser.
pub(crate) struct Derivation {
    nodes: Vec<Node>,
    /// Numbers every node but the root by its parent, action and literal.
    edges: KeyInterner,
    current: u32,
    streams: Vec<Stream>,
    parts: Parts,
    /// Where the last token ended.
    position: usize,
    /// Whether a length was left out whose counted field has not ended yet.
    is_counting: bool,
    automata: Vec<Option<Arc<Automaton>>>,
}

impl Default for Derivation {
    fn default() -> Self {
        let root = Node {
            literal: Span::default(),
            first_word: 1,
            first_mask: 0,
            action: Action::End,
            parent: ROOT,
            last_child: ROOT,
            production: 0,
        };
        Self {
            nodes: vec![root],
            edges: KeyInterner::default(),
            current: ROOT,
            streams: Vec::new(),
            parts: Parts::default(),
            position: 0,
            is_counting: false,
            automata: Vec::new(),
        }
    }
}

impl Derivation {
    /// Notes the rule of each stream, for the automata code.
    pub fn finish(&mut self, parser: &Parser) {
        let used = (0..).zip(&self.streams).map(|(id, stream)| (!stream.values.is_empty()).then_some(StreamId(id)));
        self.automata = used.map(|stream| parser.token_automaton(stream?)).collect();
    }

    /// The parts of `input`, with one slot for each stream, and the streams' rules.
    pub(super) fn into_parts(mut self, input: &[u8]) -> (Parts, Vec<Option<Arc<Automaton>>>) {
        self.end_row(input, input.len());
        self.parts.slots = self.streams.into_iter().map(|stream| stream.values).collect();
        (self.parts, self.automata)
    }

    /// Follows the literal up to `start`, and then `action`.
    #[inline(always)]
    fn step(&mut self, input: &[u8], start: usize, action: Action) {
        let literal = Span::new(self.position, start);
        let guess = self.nodes[self.current as usize].last_child;
        let node = &self.nodes[guess as usize];
        let is_right = node.action == action && node.has_literal(input, literal);
        self.current = if is_right { guess } else { self.branch(input, literal, action) };
    }

    #[inline(never)]
    fn branch(&mut self, input: &[u8], literal: Span, action: Action) -> u32 {
        let parent = self.current;
        let (edge, is_new) = self.edges.intern(|key| {
            key.extend(parent.to_le_bytes());
            action.put(u32::MAX, key);
            key.extend_from_slice(&input[literal.range()]);
        });
        let child = edge as u32 + 1;
        if is_new {
            let production = self.parts.productions.len() as u32;
            self.nodes.push(Node {
                literal,
                first_word: first_word(input, literal),
                first_mask: first_word(&[0xff; 8], Span::new(0, literal.len())),
                action,
                parent,
                last_child: ROOT,
                production,
            });
            if action == Action::End {
                let path = std::iter::successors(Some(child), |&node| {
                    Some(self.nodes[node as usize].parent).filter(|&node| node != ROOT)
                });
                let mut steps: Vec<_> =
                    path.map(|node| (self.nodes[node as usize].literal, self.nodes[node as usize].action)).collect();
                steps.reverse();
                self.parts.productions.push(steps);
            }
        }
        self.nodes[parent as usize].last_child = child;
        child
    }

    fn end_row(&mut self, input: &[u8], end: usize) {
        if self.current != ROOT || end > self.position {
            self.step(input, end, Action::End);
            self.parts.choices.push(self.nodes[self.current as usize].production.into());
            (self.current, self.position) = (ROOT, end);
        }
    }

    #[inline(always)]
    fn field(&mut self, input: &[u8], span: Span, id: StreamId) {
        if id.index() >= self.streams.len() {
            self.streams.resize_with(id.index() + 1, Stream::default);
        }
        if self.streams[id.index()].last_row > self.parts.choices.len() {
            self.end_row(input, self.position);
        }
        self.step(input, span.start(), Action::Slot(id.0));
        let stream = &mut self.streams[id.index()];
        stream.push(span, input.len());
        (stream.last_row, self.position) = (self.parts.choices.len() + 1, span.end());
    }

    /// Takes tokens for as long as they go the way that rows went before, and returns how many those were.
    fn follow_last_rows(&mut self, input: &[u8], tokens: &[Token]) -> usize {
        let (mut current, mut position, mut taken) = (self.current, self.position, 0);
        let mut rows = self.parts.choices.len();
        for token in tokens {
            let (literal, guess) = (Span::new(position, token.start as usize), self.nodes[current as usize].last_child);
            let node = &self.nodes[guess as usize];
            match token.kind() {
                _ if !node.has_literal(input, literal) => break,
                // The path to this node had no such stream before, so none repeats now.
                TokenKind::Field(id) if node.action == Action::Slot(id.0) => {
                    let stream = &mut self.streams[id.index()];
                    stream.push(Span::new(token.start as usize, token.end as usize), input.len());
                    (stream.last_row, current) = (rows + 1, guess);
                }
                TokenKind::RecordEnd if node.action == Action::End => {
                    self.parts.choices.push(node.production.into());
                    (rows, current) = (rows + 1, ROOT);
                }
                _ => break,
            }
            (position, taken) = (token.end as usize, taken + 1);
        }
        (self.current, self.position) = (current, position);
        taken
    }

    /// Leaves a length out if the decoder can measure it. `later` are the tokens after it.
    #[inline(never)]
    fn length(&mut self, input: &[u8], span: Span, length: Length, later: &[Token]) {
        let mut marks =
            later.iter().filter(|token| !matches!(token.kind(), TokenKind::Field(_) | TokenKind::RecordEnd));
        let counted = match (marks.next(), marks.next()) {
            (Some(start), Some(end))
                if (start.kind(), end.kind()) == (TokenKind::CountedStart, TokenKind::CountedEnd) =>
            {
                end.start - start.end
            }
            _ => return self.field(input, span, StreamId::RAW),
        };
        let spelled = &mut [0; 256][..length.width.into()];
        length.spell(counted as usize, spelled);
        if span.len() == 0 || *spelled != input[span.range()] {
            return self.field(input, span, StreamId::RAW);
        }
        self.step(input, span.start(), Action::Length(length));
        (self.position, self.is_counting) = (span.end(), true);
    }
}

impl Sink for Derivation {
    fn accept(&mut self, input: &[u8], tokens: &[Token]) {
        let mut index = 0;
        loop {
            index += self.follow_last_rows(input, &tokens[index..]);
            let Some(token) = tokens.get(index) else { return };
            index += 1;
            let span = Span::new(token.start as usize, token.end as usize);
            match token.kind() {
                TokenKind::Field(stream) => self.field(input, span, stream),
                TokenKind::RecordEnd => self.end_row(input, span.start()),
                TokenKind::Length(spelling) => {
                    self.length(input, span, Length { spelling, width: span.len() as u8 }, &tokens[index..]);
                }
                mark @ (TokenKind::CountedStart | TokenKind::CountedEnd) if self.is_counting => {
                    self.is_counting = mark == TokenKind::CountedStart;
                    self.step(
                        input,
                        span.start(),
                        if self.is_counting { Action::CountedStart } else { Action::CountedEnd },
                    );
                    self.position = span.start();
                }
                _ => {}
            }
        }
    }
}
