//! The shapes of the records met so far.
//!
//! A trace is a record's derivation inlined: literal text, a token, literal text, and so on to the record's end.
//! The traces that start from one checkpoint share a trie, whose edges are a gap and what follows it.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use wide::u8x16;

use super::Checkpoint;
use super::texts::TextId;
use crate::compile::program::{Address, Op, Program};
use crate::limits::SETTLED_CHOICE_BYTES;
use crate::scan::Shortcut;
use crate::symbols::Symbols;
use crate::token::StreamId;

/// Longer records may be cut, which only the machine can do.
pub(super) const MAX_TRACED_BYTES: usize = SETTLED_CHOICE_BYTES;
/// When the tries outgrow these, they start afresh.
const MAX_ROOTS: usize = 64;
const MAX_BYTES: usize = 4 << 20;
const MAX_SIBLINGS: usize = 16;
/// After a cell that no shortcut takes, a list is entered again, at a cost in its length.
const MAX_LIST_LENGTH: usize = 64;
/// A shorter list does not repay scanning 64 bytes at once.
const MIN_LIST_LENGTH: usize = 3;

/// Recording a record takes a few times as long as parsing it, so other records must earn it first.
const RECORDING_COST: u32 = 32;
const EARNED_BY_PARSING: u32 = 2;
const EARNED_BY_REPLAY: u32 = 16;
const MAX_PAUSE_BITS: u32 = 5;
const MAX_CREDIT: u32 = 256 * RECORDING_COST;

/// An edge's place in [`Trie::edges`], or [`NO_EDGE`].
pub(super) type EdgeId = u32;
const NO_EDGE: EdgeId = EdgeId::MAX;

/// Text between two tokens.
#[derive(Debug, PartialEq)]
pub(super) struct Gap {
    /// The first 16 bytes, and a bit for each that counts.
    head: u8x16,
    mask: u32,
    pub text: Box<[u8]>,
    /// What may follow the text without changing any choice made so far.
    next: Symbols,
}

impl Gap {
    pub(super) fn new(text: &[u8], next: Symbols) -> Self {
        let head: [u8; 16] = std::array::from_fn(|index| text.get(index).copied().unwrap_or(0));
        Self { head: head.into(), mask: (1 << text.len().min(16)) - 1, text: text.into(), next }
    }

    /// Whether `rest` starts with the text.
    #[inline(always)]
    pub(super) fn starts(&self, rest: &[u8]) -> bool {
        match rest.first_chunk::<16>() {
            Some(head) if !u8x16::from(*head).simd_eq(self.head).to_bitmask() & self.mask != 0 => false,
            Some(_) if self.text.len() <= 16 => true,
            _ => rest.starts_with(&self.text),
        }
    }

    /// Whether `rest` starts with the text and goes on as it may.
    #[inline(always)]
    pub(super) fn fits(&self, rest: &[u8]) -> bool {
        self.starts(rest)
            && rest.get(self.text.len()).map_or(self.next.contains_end(), |&next| self.next.contains(next))
    }
}

/// What follows a gap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    /// The token whose code follows the instruction at `opener`.
    Token {
        opener: Address,
        stream: StreamId,
    },
    End(Ending),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Ending {
    pub section: TextId,
    pub is_row: bool,
    /// Where the next record starts.
    pub root: usize,
}

#[derive(Debug)]
pub(super) struct Edge {
    pub gap: Gap,
    pub action: Action,
    /// The token's shortcut, narrowed to what may follow the gap.
    pub shortcut: Option<Arc<Shortcut>>,
    /// If this edge starts a list of like tokens after one separator, their places in [`Trie::items`].
    pub list: Range<u32>,
    /// The first of the edges that may come after this one.
    pub next: EdgeId,
    /// The edge to try if this one does not fit.
    pub sibling: EdgeId,
}

/// What a list needs of each of its edges.
#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    pub stream: StreamId,
    pub next: EdgeId,
}

#[derive(Debug)]
pub(super) struct Root {
    pub checkpoint: Checkpoint,
    pub first: EdgeId,
}

#[derive(Debug, Default)]
pub(super) struct Trie {
    pub roots: Vec<Root>,
    pub edges: Vec<Edge>,
    pub items: Vec<Item>,
}

#[derive(Debug, Default)]
pub(super) struct Traces {
    pub trie: Trie,
    shortcuts: HashMap<(Address, Symbols), Arc<Shortcut>>,
    bytes: usize,
    credit: u32,
    /// How many recordings have failed since the last long replay, and how many records to parse before the next one.
    failures: u32,
    pause: u32,
}

impl Traces {
    pub(super) fn clear(&mut self) {
        *self = Self { credit: self.credit, ..Self::default() };
    }

    /// Whether to record the record that the machine is about to parse.
    pub(super) fn affords_recording(&mut self) -> bool {
        self.credit += EARNED_BY_PARSING;
        if let Some(left) = self.pause.checked_sub(1) {
            self.pause = left;
            return false;
        }
        self.credit.checked_sub(RECORDING_COST).map(|left| self.credit = left).is_some()
    }

    pub(super) fn note_replayed(&mut self, records: u32) {
        if records >= RECORDING_COST {
            self.failures = 0;
        }
        self.credit = records.saturating_mul(EARNED_BY_REPLAY).saturating_add(self.credit).min(MAX_CREDIT);
    }

    /// Records that give no trace come in runs, as a dump's definitions do, and must not use up what rows have earned.
    pub(super) fn note_untraceable(&mut self) {
        self.failures = self.failures.saturating_add(1);
        self.pause = (1 << self.failures.min(MAX_PAUSE_BITS)) - 2;
    }

    pub(super) fn find_root(&self, checkpoint: &Checkpoint) -> Option<usize> {
        self.trie.roots.iter().rposition(|root| root.checkpoint == *checkpoint)
    }

    fn root(&mut self, checkpoint: &Checkpoint) -> usize {
        self.find_root(checkpoint).unwrap_or_else(|| {
            self.trie.roots.push(Root { checkpoint: checkpoint.clone(), first: NO_EDGE });
            self.trie.roots.len() - 1
        })
    }

    /// Adds the trace of a record that led from one checkpoint to the other.
    pub(super) fn add(&mut self, program: &Program, from: &Checkpoint, steps: Vec<(Gap, Action)>, to: &Checkpoint) {
        if self.trie.roots.len() >= MAX_ROOTS || self.bytes > MAX_BYTES {
            self.clear();
        }
        let (from, to, first_added) = (self.root(from), self.root(to), self.trie.edges.len());
        let mut parent: Option<usize> = None;
        for (gap, mut action) in steps {
            let shortcut = match &mut action {
                Action::Token { opener, .. } => self.shortcut(program, *opener, gap.next),
                Action::End(ending) => {
                    ending.root = to;
                    None
                }
            };
            let Trie { roots, edges, .. } = &mut self.trie;
            let exists = |id: EdgeId| (id != NO_EDGE).then_some(id as usize);
            let first = exists(parent.map_or(roots[from].first, |parent| edges[parent].next));
            let siblings = || std::iter::successors(first, |&index| exists(edges[index].sibling));
            if let Some(known) = siblings().find(|&index| edges[index].gap == gap && edges[index].action == action) {
                parent = Some(known);
                continue;
            }
            let added = edges.len();
            // In a full list, the last sibling makes way.
            match (siblings().take(MAX_SIBLINGS - 1).last(), parent) {
                (Some(sibling), _) => edges[sibling].sibling = added as EdgeId,
                (None, Some(parent)) => edges[parent].next = added as EdgeId,
                (None, None) => roots[from].first = added as EdgeId,
            }
            self.bytes += size_of::<Edge>() + gap.text.len();
            edges.push(Edge { gap, action, shortcut, list: 0..0, next: NO_EDGE, sibling: NO_EDGE });
            parent = Some(added);
        }
        self.trie.mark_lists(first_added);
    }

    fn shortcut(&mut self, program: &Program, opener: Address, next: Symbols) -> Option<Arc<Shortcut>> {
        let Op::Shortcut { shortcut, .. } = &program.ops[opener as usize] else { return None };
        let narrowed = self.shortcuts.entry((opener, next)).or_insert_with(|| {
            self.bytes += size_of::<Shortcut>();
            Arc::new(shortcut.only_before(next))
        });
        Some(narrowed.clone())
    }
}

impl Trie {
    /// Finds the lists in the chain of edges from `first` on.
    fn mark_lists(&mut self, first: usize) {
        let are_alike = |a: &Edge, b: &Edge| {
            let share_shortcut = a.shortcut.as_ref().zip(b.shortcut.as_ref()).is_some_and(|(a, b)| Arc::ptr_eq(a, b));
            share_shortcut && a.gap.text.len() == 1 && a.gap == b.gap
        };
        for list in self.edges[first..].chunk_by_mut(are_alike).filter(|list| list.len() >= MIN_LIST_LENGTH) {
            let end = (self.items.len() + list.len()) as u32;
            for edge in list {
                let Action::Token { stream, .. } = edge.action else { continue };
                edge.list = self.items.len() as u32..end.min((self.items.len() + MAX_LIST_LENGTH) as u32);
                self.items.push(Item { stream, next: edge.next });
            }
        }
    }

    /// Looks past the edge `first` for one that fits, and swaps it into that place.
    #[inline(never)]
    pub(super) fn promote_sibling(&mut self, first: usize, rest: &[u8]) -> Option<()> {
        let mut index = self.edges[first].sibling as usize;
        while !self.edges.get(index)?.gap.fits(rest) {
            index = self.edges[index].sibling as usize;
        }
        let [first, found] = self.edges.get_disjoint_mut([first, index]).ok()?;
        std::mem::swap(first, found);
        std::mem::swap(&mut first.sibling, &mut found.sibling);
        Some(())
    }
}
