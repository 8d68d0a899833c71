//! The tree of tables and keys met so far, and the streams of each.

use std::collections::HashMap;

use crate::compile::tree::Slot;
use crate::limits::{FREE_KEYS, MAX_COLUMNS, MAX_KEYS, MAX_NAME_BYTES, MAX_SCOPES, MAX_STREAMS};
use crate::names::unquoted;
use crate::report::StreamName;
use crate::token::StreamId;

/// A place in the tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Scope {
    node: u32,
    /// How many scopes are open within the node that the tree had no room for.
    excess: u32,
}

/// How a scope was opened.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Step {
    #[default]
    Key,
    /// By a table's name, or by what qualifies one.
    Label,
    /// By any of the keys that have no scope of their own.
    Pooled,
}

/// No node has the root as a child, so its index can mean "none".
const ROOT: u32 = 0;
/// No scope has the raw stream either.
const UNASSIGNED: StreamId = StreamId::RAW;

#[derive(Debug, Default)]
struct Node {
    text: Box<[u8]>,
    parent: u32,
    step: Step,
    /// The child entered last, and the sibling that followed this node last time. Together they predict a key.
    last_child: u32,
    successor: u32,
    pooled_child: u32,
    /// How often a known child has been entered again.
    recurrences: usize,
    /// By slot.
    fields: Vec<StreamId>,
    columns: Vec<StreamId>,
    column_names: Vec<Box<[u8]>>,
    children: HashMap<Box<[u8]>, u32>,
}

#[derive(Clone, Copy, Debug)]
struct Stream {
    node: u32,
    slot: Slot,
    column: Option<usize>,
}

#[derive(Debug)]
pub(crate) struct Scopes {
    nodes: Vec<Node>,
    /// The stream with id 1 comes first.
    streams: Vec<Stream>,
    name_count: usize,
}

impl Default for Scopes {
    fn default() -> Self {
        Self { nodes: vec![Node::default()], streams: Vec::new(), name_count: 0 }
    }
}

impl Scopes {
    /// The scope named `text` within `scope`, and whether it has that name to itself.
    #[inline(always)]
    pub(super) fn enter(&mut self, scope: Scope, step: Step, text: &[u8]) -> (Scope, bool) {
        let predicted = self.nodes[self.nodes[scope.node as usize].last_child as usize].successor;
        if predicted == ROOT || scope.excess > 0 || *self.nodes[predicted as usize].text != *text {
            return self.enter_unpredicted(scope, step, text);
        }
        let parent = &mut self.nodes[scope.node as usize];
        parent.last_child = predicted;
        parent.recurrences += 1;
        (Scope { node: predicted, excess: 0 }, true)
    }

    #[inline(never)]
    fn enter_unpredicted(&mut self, scope: Scope, step: Step, text: &[u8]) -> (Scope, bool) {
        let parent = &mut self.nodes[scope.node as usize];
        if scope.excess > 0 || text.len() > MAX_NAME_BYTES {
            return (self.enter_pooled(scope), false);
        }
        let child = if let Some(&known) = parent.children.get(text) {
            parent.recurrences += 1;
            known
        } else {
            let may_grow = step != Step::Key || parent.children.len() < MAX_KEYS.min(FREE_KEYS + parent.recurrences);
            let Some(child) = may_grow.then(|| self.add(scope.node, step, text)).flatten() else {
                return (self.enter_pooled(scope), false);
            };
            self.nodes[scope.node as usize].children.insert(text.into(), child);
            child
        };
        let previous = std::mem::replace(&mut self.nodes[scope.node as usize].last_child, child);
        if previous != ROOT {
            self.nodes[previous as usize].successor = child;
        }
        (Scope { node: child, excess: 0 }, true)
    }

    pub(super) fn enter_pooled(&mut self, scope: Scope) -> Scope {
        let node = scope.node as usize;
        if scope.excess == 0 && self.nodes[node].pooled_child == ROOT {
            self.nodes[node].pooled_child = self.add(scope.node, Step::Pooled, b"*").unwrap_or(ROOT);
        }
        match self.nodes[node].pooled_child {
            pooled if pooled != ROOT && scope.excess == 0 => Scope { node: pooled, excess: 0 },
            _ => Scope { excess: scope.excess + 1, ..scope },
        }
    }

    fn add(&mut self, parent: u32, step: Step, text: &[u8]) -> Option<u32> {
        (self.nodes.len() < MAX_SCOPES).then(|| {
            self.nodes.push(Node { text: text.into(), parent, step, ..Node::default() });
            self.nodes.len() as u32 - 1
        })
    }

    #[inline(always)]
    pub(super) fn leave(&self, scope: Scope) -> Scope {
        match scope.excess {
            0 => Scope { node: self.nodes[scope.node as usize].parent, excess: 0 },
            excess => Scope { excess: excess - 1, ..scope },
        }
    }

    /// The steps from the root to `scope`.
    pub(super) fn path(&self, scope: Scope) -> Vec<(Step, &[u8])> {
        let mut path = vec![(Step::Pooled, &b"*"[..]); scope.excess as usize];
        let mut index = scope.node;
        while index != ROOT {
            let node = &self.nodes[index as usize];
            path.push((node.step, &node.text));
            index = node.parent;
        }
        path.reverse();
        path
    }

    #[inline(always)]
    pub(super) fn field(&mut self, scope: Scope, slot: Slot) -> StreamId {
        match self.nodes[scope.node as usize].fields.get(slot.0 as usize) {
            Some(&stream) if stream != UNASSIGNED => stream,
            _ => self.assign(Stream { node: scope.node, slot, column: None }),
        }
    }

    #[inline(always)]
    pub(super) fn column(&mut self, scope: Scope, slot: Slot, column: usize) -> StreamId {
        match self.columns(scope).get(column) {
            Some(&stream) if stream != UNASSIGNED => stream,
            _ if column >= MAX_COLUMNS => self.field(scope, slot),
            _ => self.assign(Stream { node: scope.node, slot, column: Some(column) }),
        }
    }

    /// The streams of the columns met so far. Those skipped by a resumed parser are [`StreamId::RAW`].
    #[inline(always)]
    pub(super) fn columns(&self, scope: Scope) -> &[StreamId] {
        &self.nodes[scope.node as usize].columns
    }

    #[cold]
    fn assign(&mut self, stream: Stream) -> StreamId {
        if self.streams.len() >= MAX_STREAMS && (stream.node != ROOT || stream.column.is_some()) {
            return self.field(Scope::default(), stream.slot);
        }
        self.streams.push(stream);
        let node = &mut self.nodes[stream.node as usize];
        let (table, index) = match stream.column {
            Some(column) => (&mut node.columns, column),
            None => (&mut node.fields, stream.slot.0 as usize),
        };
        table.resize(table.len().max(index + 1), UNASSIGNED);
        table[index] = StreamId(self.streams.len() as u32);
        table[index]
    }

    /// Whether the scope's columns can still be named. The first names stand.
    pub(super) fn lacks_names(&self, scope: Scope) -> bool {
        self.nodes[scope.node as usize].column_names.is_empty()
    }

    pub(super) fn add_name(&mut self, scope: Scope, name: &[u8]) {
        if self.name_count < MAX_STREAMS {
            self.name_count += 1;
            self.nodes[scope.node as usize].column_names.push(name[..name.len().min(MAX_NAME_BYTES)].into());
        }
    }

    fn stream(&self, id: StreamId) -> Option<Stream> {
        self.streams.get(id.index().checked_sub(1)?).copied()
    }

    pub(crate) fn slot_of(&self, id: StreamId) -> Option<Slot> {
        self.stream(id).map(|stream| stream.slot)
    }

    pub(crate) fn name_of(&self, id: StreamId, slots: &[String]) -> StreamName {
        let Some(stream) = self.stream(id) else { return StreamName { rule: "raw".into(), ..StreamName::default() } };
        let (mut table, mut column) = (Vec::new(), Vec::new());
        for (step, text) in self.path(Scope { node: stream.node, excess: 0 }) {
            match step {
                Step::Label => table.push(String::from_utf8_lossy(text).trim_end_matches('\0').to_owned()),
                Step::Key | Step::Pooled => column.push(unquoted(text)),
            }
        }
        let names = &self.nodes[stream.node as usize].column_names;
        column.extend(stream.column.map(|index| {
            names
                .get(index)
                .map(|name| unquoted(name))
                .filter(|name| !name.is_empty())
                .unwrap_or((index + 1).to_string())
        }));
        let rule = slots[stream.slot.0 as usize].clone();
        StreamName { table: table.join("."), column: column.join("."), position: stream.column, rule }
    }
}
