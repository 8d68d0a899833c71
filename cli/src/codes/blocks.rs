//! The decoder that reads a block of bits with each look-up (Sheremet, section 5).
//!
//! A node's table holds, for each block, all that the bitwise decoder would do with it. Only nodes at which a block
//! can end get a table, and its width grows with their use, which keeps the tables in the cache.

use std::collections::HashMap;

use gramz_codec::internal::word_at;

use super::bitwise::{Machine, Node, NodeId};
use crate::stochastic::AXIOM;

const MAX_WIDTH: u32 = 11;
/// So many blocks fit in the 57 bits that one load is sure to give.
const BLOCKS_PER_LOAD: usize = 5;
const BLOCK_TEXT: usize = 32;
const BLOCK_PUSHES: usize = 4;
/// Ends a chain of productions that need no bits and write nothing.
const MAX_BLOCK_STEPS: usize = 128;

/// Sheremet's Θ: what a node derives with the help of a block.
#[derive(Default)]
pub struct Block {
    pub text: Vec<u8>,
    /// The rest of the sentential form, leftmost last.
    pub form: Vec<NodeId>,
    /// How many of the bits were used.
    pub bits: u32,
}

impl Block {
    /// Applies as many whole productions as `width` bits of `window` and the room of a table's entry allow.
    pub fn derive(machine: &Machine, start: NodeId, window: u32, width: u32) -> Self {
        let mut block = Self { form: vec![start], ..Self::default() };
        for step in 0..MAX_BLOCK_STEPS {
            let Some((&(mut node), rest)) = block.form.split_last() else { break };
            let mut bits = block.bits;
            while let (Node::Fork(children), true) = (machine.nodes[node as usize], bits < width) {
                (node, bits) = (children[(window >> bits & 1) as usize], bits + 1);
            }
            let Node::Leaf(leaf) = machine.nodes[node as usize] else {
                // A word that is longer than a block is read in several.
                return if step == 0 { Self { form: vec![node], bits, ..block } } else { block };
            };
            let (text, form) = (&leaf.text[..leaf.length.into()], [leaf.later, leaf.next].into_iter().flatten());
            if block.text.len() + text.len() > BLOCK_TEXT || rest.len() + form.clone().count() > BLOCK_PUSHES + 1 {
                break;
            }
            block.form.pop();
            block.form.extend(form);
            block.text.extend(text);
            block.bits = bits;
        }
        block
    }
}

/// Where a node's entries start, and the mask of the bits that choose among them.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Table {
    start: u32,
    mask: u16,
}

/// Stands for the table on top of the stack.
const POP: Table = Table { start: u32::MAX, mask: 0 };

/// The next look-up waits for this alone, so it is small and the rest is elsewhere.
#[derive(Clone, Copy)]
struct Entry {
    next_start: u32,
    next_mask: u16,
    bits: u8,
    length: u8,
    text: u32,
    /// 0 for none.
    pushes: u32,
}

pub struct Tables {
    entries: Vec<Entry>,
    /// The entries' texts, and enough after the last to copy a whole block from it.
    texts: Vec<u8>,
    pushes: Vec<([Table; BLOCK_PUSHES], usize)>,
    axiom: Table,
    dead_end: Table,
}

/// The blocks of a node, by no more bits than matter to them.
fn blocks_of(machine: &Machine, node: NodeId) -> Vec<Block> {
    let width = (machine.visits[node as usize] / 4).max(16).ilog2().min(MAX_WIDTH);
    let mut blocks: Vec<Block> = (0..1 << width).map(|window| Block::derive(machine, node, window, width)).collect();
    let used = blocks.iter().map(|block| block.bits).max().unwrap_or(0);
    blocks.truncate(1 << used);
    blocks
}

impl Tables {
    pub fn new(machine: &Machine) -> Self {
        let (mut tables, mut blocks) = (HashMap::new(), Vec::new());
        let mut reached = vec![machine.dead_end, AXIOM];
        while let Some(node) = reached.pop() {
            tables.entry(node).or_insert_with(|| {
                let own = blocks_of(machine, node);
                let table = Table { start: blocks.len() as u32, mask: own.len() as u16 - 1 };
                reached.extend(own.iter().flat_map(|block| &block.form));
                blocks.extend(own);
                table
            });
        }

        let (mut texts, mut text_places) = (Vec::new(), HashMap::new());
        let (mut pushes, mut push_places) = (vec![Default::default()], HashMap::from([(&[][..], 0)]));
        let mut entries = Vec::new();
        for Block { text, form, bits } in &blocks {
            let (next, later) = form.split_last().map_or((POP, &[][..]), |(next, later)| (tables[next], later));
            entries.push(Entry {
                next_start: next.start,
                next_mask: next.mask,
                bits: *bits as u8,
                length: text.len() as u8,
                text: *text_places.entry(text).or_insert_with(|| {
                    texts.extend(text);
                    (texts.len() - text.len()) as u32
                }),
                pushes: *push_places.entry(later).or_insert_with(|| {
                    let table = |place| later.get(place).map_or(POP, |node| tables[node]);
                    pushes.push((std::array::from_fn(table), later.len()));
                    pushes.len() as u32 - 1
                }),
            });
        }
        texts.extend([0; BLOCK_TEXT]);
        Self { entries, texts, pushes, axiom: tables[&AXIOM], dead_end: tables[&machine.dead_end] }
    }

    /// Replaces the content of `out` with the first `length` bytes that `bits` code.
    pub fn decode(&self, bits: &[u8], length: usize, out: &mut Vec<u8>) {
        out.resize(length + BLOCKS_PER_LOAD * BLOCK_TEXT, 0);
        let (entries, texts, buffer) = (&self.entries[..], &self.texts[..], &mut out[..]);
        let (mut table, mut stack) = (self.axiom, Vec::new());
        let (mut position, mut written) = (0, 0);
        while written < length {
            let mut window = word_at(bits, position / 8) >> (position % 8);
            for _ in 0..BLOCKS_PER_LOAD {
                let entry = &entries[table.start as usize + usize::from(window as u16 & table.mask)];
                (window, position) = (window >> entry.bits, position + usize::from(entry.bits));
                let text = entry.text as usize;
                buffer[written..written + BLOCK_TEXT].copy_from_slice(&texts[text..text + BLOCK_TEXT]);
                written += usize::from(entry.length);
                table = Table { start: entry.next_start, mask: entry.next_mask };
                if entry.pushes != 0 {
                    let (tables, count) = &self.pushes[entry.pushes as usize];
                    let depth = stack.len() + count;
                    stack.extend_from_slice(tables);
                    stack.truncate(depth);
                } else if table.start == POP.start {
                    table = stack.pop().unwrap_or(self.dead_end);
                }
            }
        }
        out.truncate(length);
    }
}
