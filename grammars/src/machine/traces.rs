//! Records of a shape met before skip the instruction loop.
//!
//! A trace is a record's derivation inlined: literal text, a token, literal text, and so on to the record's end.
//! Traces that start from one checkpoint share a trie. Following one costs a comparison and a scan for each token,
//! however many rules lie between. If no edge fits, the machine parses that record from its start.

use std::sync::Arc;

use wide::u8x16;

use super::program::Address;
use super::run::OneToken;
use super::scan::{Shortcut, Window};
use super::texts::TextId;
use super::{Checkpoint, Run, Stop};
use crate::limits::SETTLED_CHOICE_BYTES;
use crate::symbols::Symbols;
use crate::token::{StreamId, Token, TokenKind};

/// Longer records may be cut, which only the machine can do.
pub(super) const MAX_TRACED_BYTES: usize = SETTLED_CHOICE_BYTES;
/// When the tries outgrow these, they start afresh.
const MAX_ROOTS: usize = 64;
const MAX_BYTES: usize = 4 << 20;
const MAX_SIBLINGS: usize = 16;

/// Recording a record takes a few times as long as parsing it, so other records must earn it first.
const RECORDING_COST: u32 = 32;
const EARNED_BY_PARSING: u32 = 2;
const EARNED_BY_REPLAY: u32 = 16;
const MAX_CREDIT: u32 = 256 * RECORDING_COST;

const NO_EDGE: u32 = u32::MAX;

/// Text between two tokens.
#[derive(Debug, PartialEq)]
pub(super) struct Gap {
    /// The first 16 bytes, and a bit for each that counts.
    head: u8x16,
    mask: u32,
    text: Box<[u8]>,
    /// What may follow the text without changing any choice made so far.
    next: Symbols,
}

impl Gap {
    pub(super) fn new(text: &[u8], next: Symbols) -> Self {
        let head: [u8; 16] = std::array::from_fn(|index| text.get(index).copied().unwrap_or(0));
        Self { head: head.into(), mask: (1 << text.len().min(16)) - 1, text: text.into(), next }
    }

    #[inline(always)]
    fn fits(&self, rest: &[u8]) -> bool {
        let length = self.text.len();
        let Some(&next) = rest.get(length) else { return self.next.contains_end() && *rest == *self.text };
        let agrees = match rest.first_chunk::<16>() {
            Some(head) => {
                !u8x16::from(*head).simd_eq(self.head).to_bitmask() & self.mask == 0
                    && (length <= 16 || rest[16..length] == self.text[16..])
            }
            None => rest.starts_with(&self.text),
        };
        agrees && self.next.contains(next)
    }
}

/// What follows a gap.
#[derive(Debug)]
pub(super) enum Action {
    /// The token whose code starts at `address`.
    Token {
        address: Address,
        shortcut: Option<Arc<Shortcut>>,
        stream: StreamId,
        is_column: bool,
    },
    End(Ending),
}

impl Action {
    /// After the same steps and the same gap, the same code does the same.
    fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Token { address, stream, .. }, Self::Token { address: other, stream: its_stream, .. }) => {
                (address, stream) == (other, its_stream)
            }
            (Self::End(_), Self::End(_)) => true,
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Ending {
    pub section: TextId,
    pub is_row: bool,
    /// Where the next record starts.
    pub root: usize,
}

#[derive(Debug)]
struct Edge {
    gap: Gap,
    action: Action,
    /// The first of the edges that may come after this one.
    next: u32,
    /// The edge to try if this one does not fit.
    sibling: u32,
}

#[derive(Debug)]
struct Root {
    checkpoint: Checkpoint,
    first: u32,
}

#[derive(Debug, Default)]
pub(super) struct Traces {
    roots: Vec<Root>,
    edges: Vec<Edge>,
    bytes: usize,
    credit: u32,
}

impl Traces {
    pub(super) fn clear(&mut self) {
        *self = Self { credit: self.credit, ..Self::default() };
    }

    /// Whether to record the record that the machine is about to parse.
    pub(super) fn affords_recording(&mut self) -> bool {
        self.credit += EARNED_BY_PARSING;
        self.credit.checked_sub(RECORDING_COST).map(|left| self.credit = left).is_some()
    }

    fn find_root(&self, checkpoint: &Checkpoint) -> Option<usize> {
        self.roots.iter().rposition(|root| root.checkpoint == *checkpoint)
    }

    fn root(&mut self, checkpoint: &Checkpoint) -> usize {
        self.find_root(checkpoint).unwrap_or_else(|| {
            self.roots.push(Root { checkpoint: checkpoint.clone(), first: NO_EDGE });
            self.roots.len() - 1
        })
    }

    /// Adds the trace of a record that led from one checkpoint to the other.
    pub(super) fn add(&mut self, from: &Checkpoint, steps: Vec<(Gap, Action)>, to: &Checkpoint) {
        if self.roots.len() >= MAX_ROOTS || self.bytes > MAX_BYTES {
            self.clear();
        }
        let (from, to) = (self.root(from), self.root(to));
        let mut parent: Option<usize> = None;
        for (gap, mut action) in steps {
            if let Action::End(ending) = &mut action {
                ending.root = to;
            }
            let first = parent.map_or(self.roots[from].first, |parent| self.edges[parent].next);
            let exists = |index: u32| Some(index as usize).filter(|_| index != NO_EDGE);
            let siblings = || std::iter::successors(exists(first), |&index| exists(self.edges[index].sibling));
            let is_known = |&index: &usize| self.edges[index].gap == gap && self.edges[index].action.is_like(&action);
            if let Some(known) = siblings().find(is_known) {
                parent = Some(known);
                continue;
            }
            // The last sibling is the one that fitted longest ago. In a full list it makes way.
            let added = self.edges.len() as u32;
            match (siblings().take(MAX_SIBLINGS - 1).last(), parent) {
                (Some(sibling), _) => self.edges[sibling].sibling = added,
                (None, Some(parent)) => self.edges[parent].next = added,
                (None, None) => self.roots[from].first = added,
            }
            self.bytes += size_of::<Edge>() + gap.text.len();
            self.edges.push(Edge { gap, action, next: NO_EDGE, sibling: NO_EDGE });
            parent = Some(added as usize);
        }
    }
}

/// Looks past the edge `first` for one that fits, and swaps it into that place.
#[inline(never)]
fn promote_sibling(edges: &mut [Edge], first: usize, rest: &[u8]) -> Option<()> {
    let mut index = edges[first].sibling as usize;
    while !edges.get(index)?.gap.fits(rest) {
        index = edges[index].sibling as usize;
    }
    let [first, found] = edges.get_disjoint_mut([first, index]).ok()?;
    std::mem::swap(first, found);
    std::mem::swap(&mut first.sibling, &mut found.sibling);
    Some(())
}

impl Run<'_> {
    /// Commits records for as long as traces fit them.
    pub(super) fn replay(&mut self) {
        let Some(mut root) = self.machine.traces.find_root(&self.machine.checkpoint) else { return };
        self.return_to_checkpoint();
        let mut edges = std::mem::take(&mut self.machine.traces.edges);
        let mut records = 0u32;
        loop {
            let mut tape = std::mem::take(&mut self.machine.tape);
            let followed = self.follow(&mut edges, self.machine.traces.roots[root].first, &mut tape);
            self.machine.tape = tape;
            let length = |&(end, _): &(usize, Ending)| end - self.parsed.consumed;
            let Some((end, ending)) = followed.filter(|found| (1..=MAX_TRACED_BYTES).contains(&length(found))) else {
                break;
            };
            self.finish_record(end, ending.section, ending.is_row);
            root = ending.root;
            records += 1;
        }
        let traces = &mut self.machine.traces;
        traces.edges = edges;
        traces.credit = records.saturating_mul(EARNED_BY_REPLAY).saturating_add(traces.credit).min(MAX_CREDIT);
        if records > 0 {
            self.machine.checkpoint.clone_from(&traces.roots[root].checkpoint);
        }
    }

    /// Follows edges to the end of a record, and returns its position.
    #[inline(never)]
    fn follow(&mut self, edges: &mut [Edge], first: u32, tape: &mut Vec<Token>) -> Option<(usize, Ending)> {
        let input = self.input;
        let (mut index, mut position) = (first as usize, self.parsed.consumed);
        let mut window = Window::default();
        loop {
            let rest = input.get(position..)?;
            if !edges.get(index)?.gap.fits(rest) {
                promote_sibling(edges, index, rest)?;
            }
            let edge = &edges[index];
            let start = position + edge.gap.text.len();
            match &edge.action {
                Action::End(ending) => return Some((start, *ending)),
                Action::Token { address, shortcut, stream, is_column } => {
                    let end = match shortcut {
                        Some(shortcut) if *is_column => shortcut.end_in(&mut window, input, start),
                        Some(shortcut) => shortcut.end(input, start),
                        None => None,
                    };
                    position = match end {
                        Some(end) => end,
                        None => self.token_end(*address, start)?,
                    };
                    tape.push(Token::new(start as u32, position as u32, TokenKind::Field(*stream)));
                }
            }
            index = edge.next as usize;
        }
    }

    /// Runs the code of one token.
    #[inline(never)]
    fn token_end(&mut self, address: Address, start: usize) -> Option<usize> {
        if let Stop::Token(end) = self.run(address, start, &mut OneToken) { Some(end) } else { None }
    }
}
