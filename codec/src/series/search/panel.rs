//! A window on some rows, with positions sampled in it. All series of those rows share what it learns of their parents.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::effort::Effort;
use super::estimate::{Scale, magnitude};
use crate::estimate::spread_position;
use crate::series::SeriesId;
use crate::series::bins::{Grid, likely_centre};
use crate::series::context::View;
use crate::series::frame::Frame;

/// Stands for no position in a window.
pub(super) const NOWHERE: u16 = u16::MAX;

/// Values as keys, over a whole window. Keys are short hashes: the few that collide only blur an estimate.
pub(super) struct Chain {
    pub keys: Vec<u16>,
    /// The position before with the same key, or [`NOWHERE`].
    pub earlier: Vec<u16>,
}

impl Chain {
    pub fn new(window: &[i64]) -> Self {
        let bits = (window.len().ilog2() + 4).min(16);
        let keys: Vec<u16> = window
            .iter()
            .map(|&value| ((value as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits)) as u16)
            .collect();
        let mut last = vec![NOWHERE; 1 << bits];
        let link = |(&key, position): (&u16, u16)| std::mem::replace(&mut last[usize::from(key)], position);
        Self { earlier: keys.iter().zip(0..NOWHERE).map(link).collect(), keys }
    }

    /// The share of the sampled values that occur before.
    pub fn repeats(&self, window: &[i64], panel: &Panel) -> f32 {
        let is_repeat =
            |&&at: &&u16| window.get(usize::from(self.earlier[usize::from(at)])) == Some(&window[usize::from(at)]);
        panel.positions.iter().filter(is_repeat).count() as f32 / panel.positions.len() as f32
    }

    /// Indices that count up as new values appear, and those values.
    pub fn indices(&self, window: &[i64]) -> (Vec<u16>, Vec<i64>) {
        let (mut indices, mut entries, mut count) = (vec![0; window.len()], vec![0; window.len() + 1], 0);
        for (at, (&value, &earlier)) in window.iter().zip(&self.earlier).enumerate() {
            let earlier = usize::from(earlier).min(at);
            let is_new = (earlier == at) | (window[earlier] != value);
            indices[at] = std::hint::select_unpredictable(is_new, count as u16, indices[earlier]);
            entries[count] = value;
            count += usize::from(is_new);
        }
        entries.truncate(count);
        (indices, entries)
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
    wants_views: bool,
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
            wants_views: effort.deep_keys > 0,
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

    /// Roughly the work of trying `parent` for one series.
    pub fn work_of(&self, parent: SeriesId) -> f32 {
        let first_look =
            if self.glimpses.borrow().contains_key(&parent) { 0 } else { self.window.len() + 8 * self.positions.len() };
        (first_look + if self.wants_views { 20 } else { 6 } * self.positions.len()) as f32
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
        let chain = Some(Chain::new(&window)).filter(|chain| chain.repeats(&window, self) > 0.03);
        let values = self.sample(|at| window[at]);
        let changes = self.sample(|at| window[at].wrapping_sub(window[at - 1]));
        let views = if self.wants_views { self.views(id, is_quantity, &values, &changes) } else { Vec::new() };
        Some(Glimpse { id, is_quantity, values, changes, chain, views })
    }

    fn views(&self, parent: SeriesId, is_quantity: bool, values: &[i64], changes: &[i64]) -> Vec<Contexts> {
        let grid = Grid { centre: likely_centre(values), step: 1 };
        let mut views = Vec::from_iter(self.contexts(View { parent, change: false, grid, precision: 4 }, values));
        // Among values in no order, a change says no more than the value does.
        let steady = changes.iter().filter(|&&change| change == 0).count();
        let distances = values.iter().map(|value| value.wrapping_sub(grid.centre));
        if steady * 8 > changes.len()
            || (is_quantity && magnitude(changes.iter().copied()) + (values.len() as u32) < magnitude(distances))
        {
            views.extend(
                self.contexts(View { parent, change: true, grid: Grid { centre: 0, step: 1 }, precision: 1 }, changes),
            );
        }
        views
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
