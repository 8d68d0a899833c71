//! Rewrites that keep a grammar's meaning: inlining, left factoring, and collapsing terms into classes.

use super::lead::Lead;
use super::tree::{Capture, FunctionId, Node, Tree};
use crate::language::ast::Span;
use crate::symbols::Symbols;

/// Larger functions stay calls, which bounds both the program's growth and the depth of its trees.
const MAX_INLINED_SIZE: usize = 160;
/// Nor is a function copied to so many places that the copies would have more nodes than this. Compiling takes time
/// at each start, and a keyword or a space that a grammar uses everywhere gains nothing.
const MAX_COPIED_NODES: usize = 128;
/// Every round gives true leads; further rounds only sharpen them.
const MAX_LEAD_ROUNDS: usize = 8;
/// Each shared prefix that is factored out nests the tree deeper.
const MAX_FACTORING_DEPTH: usize = 4;

/// The optimised body of each function, and its lead.
pub(crate) struct Optimised {
    pub bodies: Vec<Node>,
    pub leads: Vec<Lead>,
}

pub(crate) fn optimise(tree: &Tree) -> Optimised {
    let count = tree.functions.len();
    let (order, closes_cycle) = callees_first(tree);
    let mut optimiser = Optimiser {
        done: Optimised { bodies: vec![Node::EMPTY; count], leads: vec![Lead::UNKNOWN; count] },
        is_small: vec![false; count],
        inlined: vec![false; count],
    };
    let mut calls = vec![0; count];
    for &function in &order {
        tree.functions[function].body.walk(&mut |node| {
            if let Node::Call(FunctionId(callee)) = node {
                calls[*callee] += 1;
            }
        });
    }
    for &function in &order {
        let body = optimiser.rewrite(&tree.functions[function].body, 0);
        let (size, copies) = (body.size(), calls[function].max(1) - 1);
        optimiser.is_small[function] = !closes_cycle[function] && size <= MAX_INLINED_SIZE;
        optimiser.inlined[function] = optimiser.is_small[function] && (size == 1 || size * copies <= MAX_COPIED_NODES);
        optimiser.done.leads[function] = Lead::of(&body, &optimiser.done.leads);
        optimiser.done.bodies[function] = body;
    }
    let mut done = optimiser.done;
    for _ in 0..if closes_cycle.contains(&true) { MAX_LEAD_ROUNDS } else { 0 } {
        let before = done.leads.clone();
        for &function in &order {
            done.leads[function] = Lead::of(&done.bodies[function], &done.leads);
        }
        if before == done.leads {
            break;
        }
    }
    done
}

/// Orders the functions so that callees come first, and marks those through which recursion breaks that order.
fn callees_first(tree: &Tree) -> (Vec<usize>, Vec<bool>) {
    let callees = |function: usize| {
        let mut callees = Vec::new();
        tree.functions[function].body.walk(&mut |node| {
            if let Node::Call(FunctionId(callee)) = node {
                callees.push(*callee);
            }
        });
        callees
    };
    let count = tree.functions.len();
    let (mut order, mut closes_cycle) = (Vec::new(), vec![false; count]);
    let (mut entered, mut left) = (vec![false; count], vec![false; count]);
    let mut path = vec![(0, callees(0))];
    entered[0] = true;
    while let Some((function, unexplored)) = path.last_mut() {
        match unexplored.pop() {
            Some(callee) if entered[callee] => closes_cycle[callee] |= !left[callee],
            Some(callee) => {
                entered[callee] = true;
                path.push((callee, callees(callee)));
            }
            None => {
                left[*function] = true;
                order.push(*function);
                path.pop();
            }
        }
    }
    (order, closes_cycle)
}

struct Optimiser {
    done: Optimised,
    is_small: Vec<bool>,
    inlined: Vec<bool>,
}

impl Optimiser {
    fn rewrite(&self, node: &Node, factored: usize) -> Node {
        let boxed = |body| Box::new(self.rewrite(body, factored));
        match node {
            Node::Call(function) if self.inlined[function.0] => self.done.bodies[function.0].clone(),
            Node::Sequence(items) => self.collapse(self.fuse(items.iter().map(|item| self.rewrite(item, factored)))),
            Node::Choice(items, span) => self.collapse(self.choice(items, *span, factored)),
            Node::Ahead(body) => self.collapse(Node::Ahead(boxed(body))),
            Node::NotAhead(body) => self.collapse(Node::NotAhead(boxed(body))),
            Node::Loop { body, breaks, span } => Node::Loop { body: boxed(body), breaks: *breaks, span: *span },
            Node::Count { body, min, max, span } => {
                Node::Count { body: boxed(body), min: *min, max: *max, span: *span }
            }
            Node::Push(body) => Node::Push(boxed(body)),
            // A token's shortcut is found in its own body, and not through a call.
            Node::Capture(capture @ (Capture::Field(_) | Capture::Column(_)), body)
                if let Node::Call(function) = **body
                    && self.is_small[function.0] =>
            {
                Node::Capture(*capture, Box::new(self.done.bodies[function.0].clone()))
            }
            Node::Capture(capture, body) => Node::Capture(*capture, boxed(body)),
            Node::Length(length, body) => Node::Length(*length, boxed(body)),
            Node::Note(site, body) => Node::Note(*site, boxed(body)),
            Node::Keep(variable, body) => Node::Keep(*variable, boxed(body)),
            Node::Spell(_, body) => self.rewrite(body, factored),
            Node::Implied(_) => Node::EMPTY,
            leaf => leaf.clone(),
        }
    }

    /// Turns `a ~ b | a ~ c` into `a ~ (b | c)`. Grammars of expressions take exponential time without this.
    fn choice(&self, items: &[Node], span: Span, factored: usize) -> Node {
        // A length's frame must not be opened before a choice and closed within it.
        let can_share = |node: &Node| !matches!(node, Node::Length(..));
        let start_alike = |a: &Node, b: &Node| {
            let head = a.items().first();
            factored < MAX_FACTORING_DEPTH && head == b.items().first() && head.is_some_and(can_share)
        };
        let mut alternatives = Vec::new();
        for group in items.chunk_by(start_alike) {
            let first = group[0].items();
            let alternative = if group.len() == 1 {
                self.rewrite(&group[0], factored)
            } else {
                let is_shared = |&index: &usize| group.iter().all(|item| item.items().get(index) == first.get(index));
                let shared =
                    (0..first.len()).take_while(is_shared).take_while(|&index| can_share(&first[index])).count();
                let tails = group.iter().map(|item| Node::sequence(item.items()[shared..].iter().cloned())).collect();
                let prefix = first[..shared].iter().cloned();
                self.rewrite(&Node::sequence(prefix.chain([Node::Choice(tails, span)])), factored + 1)
            };
            match alternative {
                Node::Choice(inner, _) => alternatives.extend(inner),
                other => alternatives.push(other),
            }
        }
        if alternatives.len() == 1 { alternatives.remove(0) } else { Node::Choice(alternatives, span) }
    }

    /// Joins neighbouring literals, and a look at the next symbol with the class after it.
    fn fuse(&self, items: impl Iterator<Item = Node>) -> Node {
        let flat = match Node::sequence(items) {
            Node::Sequence(flat) => flat,
            single => return single,
        };
        let mut fused: Vec<Node> = Vec::with_capacity(flat.len());
        for item in flat {
            match (fused.last_mut(), item) {
                (Some(Node::Literal(text)), Node::Literal(more)) => text.extend(more),
                (Some(Node::Next(set)), Node::Next(more)) => *set = *set & more,
                (Some(last @ Node::Next(_)), class @ Node::Class { .. }) => {
                    let pair = self.collapse(Node::Sequence(vec![last.clone(), class]));
                    fused.pop();
                    fused.extend_from_slice(pair.items());
                }
                (_, item) => fused.push(item),
            }
        }
        Node::sequence(fused)
    }

    /// A class or a look at the next symbol, if the node is no more than that.
    fn collapse(&self, node: Node) -> Node {
        let lead = Lead::of(&node, &self.done.leads);
        if lead.idle == Symbols::ALL {
            Node::EMPTY
        } else if lead.viable() == lead.idle {
            Node::Next(lead.idle)
        } else if lead.viable() == lead.skippable() {
            Node::Class { set: lead.skippable(), wide: lead.wide == Symbols::NON_ASCII }
        } else {
            node
        }
    }
}
