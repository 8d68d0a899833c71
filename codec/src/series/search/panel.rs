//! A window on some rows, with positions sampled in it. All series of those rows share what it learns of their parents.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::effort::Effort;
use super::estimate::Scale;
use crate::series::SeriesId;
use crate::series::bins::{Grid, spread_position};
use crate::series::context::View;
use crate::series::frame::Frame;
use crate::series::keys::Keys;

/// Stands for no position in a window.
pub(super) const NOWHERE: u16 = u16::MAX;

/// Values as keys, over a whole window.
pub(super) struct Chain {
    pub keys: Vec<u16>,
    /// The position before with the same key, or [`NOWHERE`].
    pub earlier: Vec<u16>,
}

impl Chain {
    pub fn new(keys: &Keys) -> Self {
        let mut last = vec![NOWHERE; keys.bound];
        let link = |(&key, position): (&u32, u16)| std::mem::replace(&mut last[key as usize], position);
        let earlier = keys.keys.iter().zip(0..NOWHERE).map(link).collect();
        Self { keys: keys.keys.iter().map(|&key| key as u16).collect(), earlier }
    }
}

/// A parent's contexts at the sampled positions.
pub(super) struct Contexts {
    pub view: View,
    pub contexts: (Vec<u8>, usize),
}

/// What the search knows of one parent.
pub(super) struct Glimpse {
    pub id: SeriesId,
    pub is_quantity: bool,
    /// At the sampled positions.
    pub values: Vec<i64>,
    pub changes: Vec<i64>,
    /// Nothing if the parent makes no key, because it never repeats or never changes.
    pub chain: Option<Chain>,
    pub views: Vec<Contexts>,
}

pub(super) struct Panel<'a> {
    /// The frame of the window alone.
    pub frame: Frame<'a>,
    pub window: Range<usize>,
    /// How many values the whole series has.
    pub count: usize,
    /// Within the window, increasing, and never 0.
    pub positions: Vec<u16>,
    pub scale: Scale,
    glimpses: RefCell<HashMap<SeriesId, Option<Rc<Glimpse>>>>,
}

impl<'a> Panel<'a> {
    /// `count` is at least 2.
    pub fn new(frame: &Frame<'a>, count: usize, effort: &Effort) -> Self {
        let length = count.min(effort.window);
        let window = (count - length) / 2..(count + length) / 2;
        // Early in a window, values have less history than most of the series does.
        let first = if length < count { length / 3 } else { 1 };
        let samples = effort.samples(count).min(length - first);
        let positions = (0..samples).map(|index| (first + spread_position(index, samples, length - first)) as u16);
        Self {
            frame: frame.window(window.clone()),
            window,
            count,
            positions: positions.collect(),
            scale: Scale::new(samples, count),
            glimpses: RefCell::default(),
        }
    }

    /// `at` of each sampled position.
    #[inline]
    pub fn sample<T>(&self, at: impl Fn(usize) -> T) -> Vec<T> {
        self.positions.iter().map(|&position| at(position.into())).collect()
    }

    /// Roughly how many bytes the panel holds.
    pub fn weight(&self) -> usize {
        self.glimpses.borrow().len() * (4 * self.window.len() + 20 * self.positions.len())
    }

    /// Nothing if the parent does not vary within the window.
    pub fn glimpse(&self, id: SeriesId, is_quantity: bool) -> Option<Rc<Glimpse>> {
        self.glimpses.borrow_mut().entry(id).or_insert_with(|| self.look_at(id, is_quantity).map(Rc::new)).clone()
    }

    fn look_at(&self, id: SeriesId, is_quantity: bool) -> Option<Glimpse> {
        let window = self.frame.parent(id).ok()?;
        if window.iter().all(|&value| value == window[0]) {
            return None;
        }
        let chain = Chain::new(&Keys::of(&window));
        let repeats =
            self.positions.iter().filter(|&&position| chain.earlier[usize::from(position)] != NOWHERE).count();
        let values = self.sample(|at| window[at]);
        let changes = self.sample(|at| window[at].wrapping_sub(window[at - 1]));
        let mut views = Vec::new();
        views.extend(self.contexts(View { parent: id, change: false, grid: grid_of(&values), precision: 4 }, &values));
        // Among values in no order, a change says no more than the value does.
        let steady = changes.iter().filter(|&&change| change == 0).count();
        if steady * 8 > changes.len() || (is_quantity && self.scale.spread(&changes) + 1.0 < self.scale.spread(&values))
        {
            let grid = Grid { centre: 0, step: 1 };
            views.extend(self.contexts(View { parent: id, change: true, grid, precision: 1 }, &changes));
        }
        let chain = (repeats * 32 > values.len()).then_some(chain);
        Some(Glimpse { id, is_quantity, values, changes, chain, views })
    }

    /// The finest form of `view` whose contexts the sample can fill.
    fn contexts(&self, mut view: View, seen: &[i64]) -> Option<Contexts> {
        let room = (seen.len() / 12).clamp(4, 64);
        loop {
            let contexts = view.classify(seen.iter().copied());
            if contexts.1 <= room || view.precision == 0 {
                return (contexts.1 > 1).then_some(Contexts { view, contexts });
            }
            view.precision = view.precision.saturating_sub((contexts.1 / room).ilog2().max(1));
        }
    }
}

/// Contexts need not tell all values apart, so their grid has no step to divide by.
fn grid_of(values: &[i64]) -> Grid {
    Grid { step: 1, ..Grid::fitted(values) }
}
