//! Which series need which. The graph stays acyclic, so that there is an order to decode in.

use crate::series::{Series, SeriesId};

pub(super) struct Graph {
    parents: Vec<Vec<SeriesId>>,
    children: Vec<Vec<SeriesId>>,
    /// The search that last reached each series.
    reached_in: Vec<u32>,
    search: u32,
}

/// Past this many descendants a series gets no parents, which keeps the search linear.
const MAX_DESCENDANTS: usize = 1 << 12;

impl Graph {
    pub fn new(set: &[Series]) -> Self {
        let lists = vec![Vec::new(); set.len()];
        let mut graph = Self { parents: lists.clone(), children: lists, reached_in: vec![0; set.len()], search: 0 };
        (0..set.len()).for_each(|index| graph.set_parents(set, SeriesId(index as u32), &[]));
        graph
    }

    /// Replaces the parents of `id`. None of the new ones may descend from it.
    pub fn set_parents(&mut self, set: &[Series], id: SeriesId, parents: &[SeriesId]) {
        let mut wanted: Vec<SeriesId> = parents.iter().copied().chain(set[id.index()].after).collect();
        wanted.sort_unstable();
        wanted.dedup();
        let held = &self.parents[id.index()];
        for parent in held.iter().filter(|parent| !wanted.contains(parent)) {
            self.children[parent.index()].retain(|&child| child != id);
        }
        wanted.iter().filter(|parent| !held.contains(parent)).for_each(|parent| self.children[parent.index()].push(id));
        self.parents[id.index()] = wanted;
    }

    /// Tells which series could be parents of `id` without closing a cycle.
    pub fn open_to(&mut self, id: SeriesId) -> impl Fn(SeriesId) -> bool {
        self.search += 1;
        self.reached_in[id.index()] = self.search;
        let (mut waiting, mut visits) = (vec![id], 0);
        while let Some(next) = waiting.pop().filter(|_| visits <= MAX_DESCENDANTS) {
            visits += self.children[next.index()].len();
            for &child in self.children[next.index()].iter().take(MAX_DESCENDANTS) {
                if std::mem::replace(&mut self.reached_in[child.index()], self.search) != self.search {
                    waiting.push(child);
                }
            }
        }
        move |other: SeriesId| visits <= MAX_DESCENDANTS && self.reached_in[other.index()] != self.search
    }

    /// Every series after its parents, and otherwise in the order of their ids.
    pub fn order(&self) -> Vec<SeriesId> {
        let (mut order, mut is_seen) = (Vec::new(), vec![false; self.parents.len()]);
        let mut stack: Vec<(SeriesId, bool)> =
            (0..self.parents.len()).rev().map(|index| (SeriesId(index as u32), false)).collect();
        while let Some((id, is_ready)) = stack.pop() {
            if is_ready {
                order.push(id);
            } else if !std::mem::replace(&mut is_seen[id.index()], true) {
                stack.push((id, true));
                stack.extend(self.parents[id.index()].iter().map(|&parent| (parent, false)));
            }
        }
        order
    }
}
