//! Stacks of texts that backtracking restores for free: an entry never changes, and points to the one below it.

use crate::compile::tree::Label;
use crate::language::ast::StackOp;
use crate::limits::{MAX_DEPTH, MAX_TEXT_BYTES};

/// The top of a stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct TextId(u32);

impl TextId {
    /// The empty stack.
    pub(super) const NONE: Self = Self(0);
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    below: TextId,
    depth: u32,
    start: u32,
    end: u32,
    /// Meaningless on the `PUSH` stack.
    label: Label,
}

#[derive(Debug, Default)]
pub(super) struct Texts {
    entries: Vec<Entry>,
    bytes: Vec<u8>,
    compactions: u64,
    /// The size of what the last compaction kept.
    kept: usize,
}

impl Texts {
    fn entry(&self, id: TextId) -> Option<&Entry> {
        self.entries.get((id.0 as usize).wrapping_sub(1))
    }

    fn size(&self) -> usize {
        self.bytes.len() + self.entries.len() * size_of::<Entry>()
    }

    /// `None` past the limits.
    pub(super) fn push(&mut self, below: TextId, label: Label, text: &[u8]) -> Option<TextId> {
        // A table's name comes again with each of its statements, and then keeps its id.
        let newest = TextId(self.entries.len() as u32);
        if self.below(newest) == below && self.downwards(newest).next() == Some((label, text)) {
            return Some(newest);
        }
        let depth = self.entry(below).map_or(0, |entry| entry.depth) + 1;
        if depth as usize > MAX_DEPTH || self.size() + text.len() > MAX_TEXT_BYTES {
            return None;
        }
        let start = self.bytes.len() as u32;
        self.bytes.extend_from_slice(text);
        self.entries.push(Entry { below, depth, start, end: self.bytes.len() as u32, label });
        Some(TextId(self.entries.len() as u32))
    }

    pub(super) fn below(&self, id: TextId) -> TextId {
        self.entry(id).map_or(TextId::NONE, |entry| entry.below)
    }

    /// The entries of a stack, from the top.
    pub(super) fn downwards(&self, top: TextId) -> impl Iterator<Item = (Label, &[u8])> {
        std::iter::successors(self.entry(top), |entry| self.entry(entry.below))
            .map(|entry| (entry.label, &self.bytes[entry.start as usize..entry.end as usize]))
    }

    /// The entries of a stack, from the bottom.
    pub(super) fn upwards(&self, top: TextId) -> Vec<(Label, &[u8])> {
        let mut entries: Vec<_> = self.downwards(top).collect();
        entries.reverse();
        entries
    }

    pub(super) fn is_crowded(&self) -> bool {
        self.size() > 2 * self.kept + (64 << 10)
    }

    /// Ids stay valid for as long as this count stays the same.
    pub(super) fn compactions(&self) -> u64 {
        self.compactions
    }

    /// Drops all but these stacks, and renumbers them.
    pub(super) fn keep_only(&mut self, tops: [&mut TextId; 3]) {
        let mut kept = Self::default();
        for top in tops {
            let entries = self.upwards(*top).into_iter();
            *top = entries.fold(TextId::NONE, |below, (label, text)| kept.push(below, label, text).unwrap_or(below));
        }
        *self = Self { compactions: self.compactions + 1, kept: kept.size(), ..kept };
    }

    /// The text that `op` must match, and the stack after it. `None` if the stack has no such entries.
    pub(super) fn apply(&mut self, op: &StackOp, top: TextId) -> Option<(std::borrow::Cow<'_, [u8]>, TextId)> {
        if let StackOp::PushLiteral(text) = op {
            return Some((Vec::new().into(), self.push(top, Label::Scope, text)?));
        }
        let join = |entries: &mut dyn Iterator<Item = (Label, &[u8])>| {
            entries.flat_map(|(_, text)| text).copied().collect::<Vec<u8>>().into()
        };
        let mut entries = self.downwards(top);
        Some(match op {
            StackOp::Peek => (entries.next()?.1.into(), top),
            StackOp::Pop => (entries.next()?.1.into(), self.below(top)),
            StackOp::Drop | StackOp::PushLiteral(_) => (Vec::new().into(), self.entry(top)?.below),
            StackOp::PeekAll => (join(&mut entries), top),
            StackOp::PopAll => (join(&mut entries), TextId::NONE),
            StackOp::Slice(from, to) => {
                let entries = self.upwards(top);
                let range = StackOp::slice_range(*from, *to, entries.len())?;
                (join(&mut entries[range].iter().copied()), top)
            }
        })
    }
}
