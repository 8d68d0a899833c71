//! Ranks the first steps that a series could take, by their cost on a sample.

use std::rc::Rc;

use super::arithmetic::ArithmeticSearch;
use super::descent::Descent;
use super::estimate::ContextGauge;
use super::forms::{Allowed, Form, forms};
use super::keyed::KeySearch;
use super::panel::{Chain, Glimpse, Panel};
use crate::series::SeriesId;
use crate::series::context::View;
use crate::series::mixed::{Hint, MAX_HINTS};
use crate::series::step::{Kind, Step};

/// A series that costs fewer bits than this in all has nothing to gain from a search.
const NEGLIGIBLE_BITS: f32 = 200.0;

/// Roughly the work, for each sampled value, of trying one key with deep stacks and in pairs.
const WORK_PER_DEEP_SAMPLE: f32 = 150.0;

#[derive(Clone)]
pub(super) struct Choice {
    pub step: Step,
    /// The parents that the estimate counts on, be it in this step or a later one.
    pub parents: Vec<SeriesId>,
    /// The cost of a value.
    pub bits: f32,
}

pub(super) struct Choices {
    /// Cheapest first, once the search is over. At least one has no parents.
    pub all: Vec<Choice>,
    /// The cost of a value in the best plain form.
    pub plain_bits: f32,
    pub min_gain: f32,
    /// The views that help most, the best first.
    pub views: Vec<View>,
}

/// What a series may still try, given the steps that led to it.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    pub forms: Allowed,
    pub is_quantity: bool,
    pub differences: u8,
    pub recalls: u8,
}

impl Scope {
    pub fn whole(is_quantity: bool) -> Self {
        Self { forms: Allowed { previous: true, fresh: true, table: true }, is_quantity, differences: 3, recalls: 2 }
    }

    /// Only an entropy code, perhaps with a context.
    pub const LAST: Self = Self {
        forms: Allowed { previous: false, fresh: false, table: false },
        is_quantity: false,
        differences: 0,
        recalls: 0,
    };
}

impl Choices {
    pub fn offer(&mut self, step: Kind, bits: f32) {
        let step = Step(step);
        self.offer_with(step.parents(), step, bits);
    }

    fn offer_with(&mut self, parents: Vec<SeriesId>, step: Step, bits: f32) {
        // Each parent costs time, and keeps another series from having this one as its parent.
        let bits = bits + self.min_gain * (1.0 + parents.len() as f32) / 2.0;
        if bits < self.plain_bits * 0.995 {
            self.all.push(Choice { step, parents, bits });
        }
    }

    /// Searches the first steps for `values`, whose rows `panel` looks at, and as many `parents` as they are worth.
    pub fn find(values: &[i64], panel: &Panel, parents: &[SeriesId], scope: Scope, descent: &Descent) -> Self {
        let (window, effort) = (&values[panel.window.clone()], &descent.effort);
        let wants_keys = scope.recalls > 0 || (values.len() <= effort.max_mixed && !parents.is_empty());
        let own = (scope.forms.table || wants_keys).then(|| Chain::new(window));
        let allowed = Allowed { previous: scope.forms.previous && scope.differences > 0, ..scope.forms };
        let forms = forms(values, own.as_ref(), panel, allowed);
        let Form { step: best_form, binned: plain } = &forms[0];
        let as_choice =
            |form: &Form| Choice { step: Step(form.step.clone()), parents: Vec::new(), bits: form.binned.bits };
        let mut choices = Self {
            all: forms.iter().map(as_choice).collect(),
            plain_bits: plain.bits,
            min_gain: effort.min_gain,
            views: Vec::new(),
        };
        if plain.bits * panel.count as f32 <= NEGLIGIBLE_BITS || plain.bits < effort.min_gain {
            return choices;
        }

        let allowance = plain.bits * panel.count as f32 * descent.work_per_bit;
        let parents = &descent.glimpses(panel, parents, allowance);
        let deep_keys =
            effort.deep_keys.min((allowance / (WORK_PER_DEEP_SAMPLE * panel.positions.len() as f32)) as usize);
        if effort.deep_keys > 0 {
            choices.offer_contexts(&forms[0], panel, parents);
        }
        if let Some(own) = own.filter(|own| wants_keys && own.repeats(window, panel) > 0.03) {
            let own = (effort.deep_keys > 0).then_some(&own);
            KeySearch { panel, values: window, plain }.offer_all(own, parents, deep_keys, &mut choices);
        }
        if scope.is_quantity && scope.differences > 0 && !parents.is_empty() {
            let moves_in_steps = *best_form == Kind::CHANGE;
            let search = ArithmeticSearch::new(panel, window, moves_in_steps);
            let tries = 1 + 2 * deep_keys;
            if scope.forms.previous {
                search.offer_keyed_differences(parents, tries, &mut choices);
            }
            search.offer_relations(parents, tries, &mut choices);
        }
        choices.all.sort_by(|left, right| left.bits.total_cmp(&right.bits));
        choices
    }

    fn offer_contexts(&mut self, form: &Form, panel: &Panel, parents: &[Rc<Glimpse>]) {
        let mut gauge = ContextGauge::new(&form.binned);
        let is_last_step = matches!(form.step, Kind::Binned(_));
        let views = parents.iter().flat_map(|parent| &parent.views);
        let mut gains: Vec<(f32, View)> =
            views.map(|seen| (gauge.gain(&seen.contexts.0, seen.contexts.1), seen.view)).collect();
        gains.sort_by(|left, right| right.0.total_cmp(&left.0));
        for &(gain, view) in gains.iter().take_while(|(gain, _)| *gain > 0.0) {
            let step = if is_last_step { Kind::Binned(Some(view)) } else { form.step.clone() };
            self.offer_with(vec![view.parent], Step(step), form.binned.bits - gain + 64.0 / panel.count as f32);
            self.views.push(view);
        }
    }

    /// The contexts that context mixing should get: the best keys and views, and the two best views together.
    pub fn hints(&self) -> Vec<Hint> {
        let mut hints: Vec<Hint> = Vec::new();
        for choice in &self.all {
            if let Kind::Recall(recall) = &choice.step.0
                && !recall.parents.is_empty()
                && hints.len() < MAX_HINTS - 2
                && hints.iter().all(|hint| hint.keys != recall.parents)
            {
                hints.push(Hint { keys: recall.parents.clone(), views: Vec::new() });
            }
        }
        let singles = self.views.iter().map(|&view| vec![view]);
        let views = singles.clone().take(2).chain(self.views.get(..2).map(<[View]>::to_vec)).chain(singles.skip(2));
        hints.extend(views.map(|views| Hint { keys: Vec::new(), views }).take(MAX_HINTS - hints.len()));
        hints
    }

    /// The parents of the best choices, each once.
    pub fn shortlist(&self, length: usize) -> Vec<SeriesId> {
        let mut shortlist = Vec::new();
        for &parent in self.all.iter().flat_map(|choice| &choice.parents) {
            if shortlist.len() < length && !shortlist.contains(&parent) {
                shortlist.push(parent);
            }
        }
        shortlist
    }
}
