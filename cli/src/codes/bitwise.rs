//! The decoder that reads one bit at a time: the grammar in Sheremet's form with two alternatives everywhere.

use gramz_codec::internal::word_at;

use super::code::Code;
use crate::stochastic::{AXIOM, Symbol};

/// A place in [`Machine::nodes`]. Each non-terminal has the node of its own number.
pub type NodeId = u32;

/// A longer literal is a chain of leaves.
pub const LEAF_TEXT: usize = 8;

#[derive(Clone, Copy)]
pub enum Node {
    /// The next bit chooses.
    Fork([NodeId; 2]),
    Leaf(Leaf),
}

/// A right side: some text, the node to go on with, and one to keep on the stack until that is done.
#[derive(Clone, Copy, Default)]
pub struct Leaf {
    pub text: [u8; LEAF_TEXT],
    pub length: u8,
    pub next: Option<NodeId>,
    pub later: Option<NodeId>,
}

pub struct Machine {
    pub nodes: Vec<Node>,
    /// How often decoding is expected to pass each node.
    pub visits: Vec<u32>,
    /// Where bits that are no code word lead. It writes zeros for ever, so that every decoder reaches its length.
    pub dead_end: NodeId,
}

impl Machine {
    /// The words of each non-terminal must form a prefix code.
    pub fn new(code: &Code) -> Self {
        let count = code.grammar.non_terminals + 1;
        let dead_end = count as NodeId - 1;
        let fill = Node::Leaf(Leaf { length: 1, next: Some(dead_end), ..Leaf::default() });
        let mut machine = Self { nodes: vec![fill; count], visits: vec![0; count], dead_end };
        for (production, word) in code.grammar.productions.iter().zip(&code.words).filter(|(it, _)| it.uses > 0) {
            let mut node = production.left as usize;
            for bit in (0..word.length).map(|place| (word.bits >> place & 1) as usize) {
                machine.visits[node] += production.uses;
                let mut children =
                    if let Node::Fork(children) = machine.nodes[node] { children } else { [dead_end; 2] };
                if children[bit] == dead_end {
                    children[bit] = machine.add(fill, 0);
                }
                machine.nodes[node] = Node::Fork(children);
                node = children[bit] as usize;
            }
            machine.visits[node] += production.uses;
            machine.nodes[node] = Node::Leaf(machine.leaf(&production.right, production.uses));
        }
        machine
    }

    fn add(&mut self, node: Node, visits: u32) -> NodeId {
        self.nodes.push(node);
        self.visits.push(visits);
        self.nodes.len() as NodeId - 1
    }

    /// Builds the leaf of `right`, from its end.
    fn leaf(&mut self, right: &[Symbol], uses: u32) -> Leaf {
        let mut leaf = Leaf::default();
        for &symbol in right.iter().rev() {
            let mut rest = || match leaf {
                Leaf { length: 0, next, later: None, .. } => next,
                _ => Some(self.add(Node::Leaf(leaf), uses)),
            };
            match symbol {
                Symbol::NonTerminal(next) => leaf = Leaf { next: Some(next), later: rest(), ..Leaf::default() },
                Symbol::Byte(byte) => {
                    if usize::from(leaf.length) == LEAF_TEXT {
                        leaf = Leaf { next: rest(), ..Leaf::default() };
                    }
                    leaf.text.rotate_right(1);
                    (leaf.text[0], leaf.length) = (byte, leaf.length + 1);
                }
            }
        }
        leaf
    }

    /// Replaces the content of `out` with the first `length` bytes that `bits` code.
    pub fn decode(&self, bits: &[u8], length: usize, out: &mut Vec<u8>) {
        out.resize(length + LEAF_TEXT, 0);
        let (mut node, mut stack, mut written) = (AXIOM, Vec::new(), 0);
        let (mut window, mut position) = (0, 0);
        while written < length {
            match &self.nodes[node as usize] {
                Node::Fork(children) => {
                    if position % 64 == 0 {
                        window = word_at(bits, position / 8);
                    }
                    node = children[(window & 1) as usize];
                    (window, position) = (window >> 1, position + 1);
                }
                Node::Leaf(leaf) => {
                    out[written..written + LEAF_TEXT].copy_from_slice(&leaf.text);
                    written += usize::from(leaf.length);
                    if let Some(later) = leaf.later {
                        stack.push(later);
                    }
                    node = leaf.next.or_else(|| stack.pop()).unwrap_or(self.dead_end);
                }
            }
        }
        out.truncate(length);
    }
}
