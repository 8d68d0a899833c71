//! Finds, from samples and without training, which series predict which, and codes them all.
//!
//! Each series first ranks the steps that it could take. The best steps of the whole block then claim their parents,
//! the largest saving first, unless that would close a cycle. Last, each series is coded, and the series that its
//! steps leave may take any further parents that keep the graph acyclic.

mod arithmetic;
mod choices;
mod descent;
mod effort;
mod estimate;
mod forms;
mod graph;
mod keyed;
mod panel;

use std::collections::HashMap;
use std::mem::discriminant;
use std::ops::Range;
use std::rc::Rc;

use super::frame::Frame;
use super::step::Kind;
use super::{Coded, Series, SeriesId};
use crate::estimate::spread_position;
use crate::level::Level;
use crate::wire::Decoded;
use choices::{Choice, Choices, Scope};
use descent::{Descent, MIN_SEARCHED, Place, obvious_step};
use effort::Effort;
use estimate::magnitude;
use graph::Graph;
use panel::Panel;

/// Panels are dropped when they hold more bytes than this.
const MAX_PANEL_BYTES: usize = 24 << 20;
/// The first series of a block are often keys to all the others, however far apart they are listed.
const HUBS: usize = 8;
const BITS_PER_TEXT_BYTE: f32 = 2.0;
/// A small block is over quickly anyway, so it is searched as if it were so many bytes longer.
const SMALL_BLOCK_BONUS: usize = 2 << 20;

/// The panel of each set of rows.
#[derive(Default)]
struct Panels<'a>(HashMap<(usize, Range<u32>), Rc<Panel<'a>>>, usize);

impl<'a> Panels<'a> {
    fn of(&mut self, set: &'a [Series], id: SeriesId, effort: &Effort) -> Rc<Panel<'a>> {
        let Series { values, rows, .. } = &set[id.index()];
        let new = || Rc::new(Panel::new(&Frame::new(set, id), values.len(), effort));
        let Some(rows) = rows else { return new() };
        self.1 += 1;
        if self.1.is_multiple_of(16)
            && (self.0.len() > 512 || self.0.values().map(|panel| panel.weight()).sum::<usize>() > MAX_PANEL_BYTES)
        {
            self.0.clear();
        }
        self.0.entry(rows.identity()).or_insert_with(new).clone()
    }
}

/// The series that may predict `id`: its nearest in the list whose rows run alongside its own.
fn neighbours(set: &[Series], varied: &[SeriesId], weights: &[f32], id: SeriesId, effort: &Effort) -> Vec<SeriesId> {
    let Some(rows) = &set[id.index()].rows else { return Vec::new() };
    let ours = rows.extent();
    let runs_alongside = |other: &SeriesId| {
        set[other.index()].rows.as_ref().is_some_and(|theirs| {
            let shared = ours.end.min(theirs.extent().end).saturating_sub(ours.start.max(theirs.extent().start));
            *other != id && shared as usize * 2 >= ours.len() && theirs.len() * 8 >= rows.len()
        })
    };
    let place = varied.partition_point(|&other| other < id);
    let outwards =
        (1..=4 * effort.neighbours).flat_map(|distance| [place.checked_sub(distance), Some(place + distance)]);
    let mut found: Vec<SeriesId> = outwards
        .filter_map(|place| varied.get(place?).copied())
        .filter(runs_alongside)
        .take(effort.neighbours)
        .collect();
    let hubs = varied.iter().copied().take(HUBS.min(effort.neighbours / 3)).filter(runs_alongside);
    let hubs: Vec<SeriesId> = hubs.filter(|hub| !found.contains(hub)).collect();
    found.splice(found.len().min(4)..found.len().min(4), hubs);
    // A series that hardly varies has little to tell of one that does.
    found.sort_by_key(|other| weights[other.index()] * 24.0 < weights[id.index()]);
    found
}

/// Roughly the bits that `values` would cost alone.
fn weight(values: &[i64]) -> f32 {
    let count = (values.len() - 1).min(64);
    let steps = (0..count).map(|index| spread_position(index, count, values.len() - 1));
    let steps = steps.map(|at| values[at + 1].wrapping_sub(values[at]).clamp(-1 << 12, 1 << 12));
    (0.5 + magnitude(steps) as f32) * values.len() as f32 / count as f32
}

/// The size of a block beside its series, which sets how much searching they are worth.
#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub input_bytes: usize,
    pub text_bytes: usize,
}

/// Lets the choices that save most claim their parents. Returns each series' place in its choices.
fn claim_parents(set: &[Series], rankings: &[Option<Choices>], graph: &mut Graph) -> Vec<usize> {
    let mut claims: Vec<(f32, SeriesId, usize)> = Vec::new();
    let mut chosen = vec![0; set.len()];
    for (index, choices) in rankings.iter().enumerate() {
        let Some(Choices { all, .. }) = choices else { continue };
        chosen[index] = all.iter().position(|choice| choice.parents.is_empty()).unwrap_or(0);
        let saving = |choice: &Choice| (all[chosen[index]].bits - choice.bits) * set[index].values.len() as f32;
        claims.extend((0..chosen[index].min(24)).map(|place| (saving(&all[place]), SeriesId(index as u32), place)));
    }
    claims.sort_by(|left, right| right.0.total_cmp(&left.0));
    for (_, id, place) in claims {
        let Some(Choices { all, .. }) = &rankings[id.index()] else { continue };
        if place < chosen[id.index()] && all[place].parents.iter().copied().all(graph.open_to(id)) {
            graph.set_parents(set, id, &all[place].parents);
            chosen[id.index()] = place;
        }
    }
    chosen
}

/// Codes every series of `set`. Returns their codes, and an order in which they decode.
pub(crate) fn encode_all(set: &[Series], setting: Setting, level: Level) -> Decoded<(Vec<Coded>, Vec<SeriesId>)> {
    let effort = Effort::of(level);
    let ids = || (0..set.len()).map(|index| SeriesId(index as u32));
    let is_varied = |values: &[i64]| values.len() >= MIN_SEARCHED && values.iter().any(|&value| value != values[0]);
    let varied: Vec<SeriesId> = ids().filter(|id| is_varied(&set[id.index()].values)).collect();
    let mut weights = vec![0.0; set.len()];
    varied.iter().for_each(|id| weights[id.index()] = weight(&set[id.index()].values));
    let bits = weights.iter().sum::<f32>() + BITS_PER_TEXT_BYTE * setting.text_bytes as f32 + 1.0;
    let work_per_bit = effort.work_per_byte * (setting.input_bytes + SMALL_BLOCK_BONUS) as f32 / bits;
    let (descent, mut panels) = (Descent { set, effort, work_per_bit }, Panels::default());

    let mut rankings: Vec<Option<Choices>> = ids().map(|_| None).collect();
    for &id in &varied {
        let Series { values, is_quantity, .. } = &set[id.index()];
        let panel = panels.of(set, id, &effort);
        let parents = neighbours(set, &varied, &weights, id, &effort);
        rankings[id.index()] = Some(Choices::find(values, &panel, &parents, Scope::whole(*is_quantity), &descent));
    }
    let mut graph = Graph::new(set);
    let chosen = claim_parents(set, &rankings, &mut graph);

    let mut codes = Vec::with_capacity(set.len());
    for id in ids() {
        let Series { values, is_quantity, .. } = &set[id.index()];
        let frame = Frame::new(set, id);
        let place = Place { frame: &frame, panel: None, parents: &[], scope: Scope::whole(*is_quantity), depth: 0 };
        let Some(mut choices) = rankings[id.index()].take() else {
            let mut coded = Coded::default();
            descent.encode(values, place, &mut coded)?;
            codes.push(coded);
            continue;
        };
        let first = choices.all.remove(chosen[id.index()]);
        let is_open = graph.open_to(id);
        choices.all.retain(|choice| choice.parents.iter().all(|&parent| is_open(parent)));
        choices.all.insert(0, first);
        choices.views.retain(|view| is_open(view.parent));
        let mut parents = choices.shortlist(effort.shortlist);
        let others = neighbours(set, &varied, &weights, id, &effort)
            .into_iter()
            .filter(|&other| is_open(other) && !parents.contains(&other));
        parents.extend(others.take(effort.shortlist - parents.len()).collect::<Vec<_>>());
        drop(is_open);

        let panel = panels.of(set, id, &effort);
        let place = Place { panel: Some(&panel), parents: &parents, ..place };
        let coded = best_of_trials(&descent, values, place, &choices)?;
        let used: Vec<SeriesId> = coded.steps.iter().flat_map(|step| step.parents()).collect();
        graph.set_parents(set, id, &used);
        codes.push(coded);
    }
    Ok((codes, graph.order()))
}

/// Carries the first few choices through, and keeps the smallest code.
fn best_of_trials(descent: &Descent, values: &[i64], place: Place, choices: &Choices) -> Decoded<Coded> {
    let mut steps: Vec<Kind> = Vec::new();
    let rivals = choices.all[1..].iter().filter(|choice| choice.bits <= 1.5 * choices.all[0].bits + 0.5);
    for choice in choices.all[..1].iter().chain(rivals) {
        let step = match &choice.step.0 {
            step if *step == Kind::Binned(None) => obvious_step(values).unwrap_or(step.clone()),
            step => step.clone(),
        };
        // Trials are few, so they go to steps of different kinds.
        if steps.len() < descent.effort.trials && steps.iter().all(|tried| discriminant(tried) != discriminant(&step)) {
            steps.push(step);
        }
    }
    // Mixing weighs all keys at once, so it may beat the best of them by far.
    if descent.effort.trials > 2 && !steps.iter().any(|step| matches!(step, Kind::Binned(_) | Kind::Fresh { .. })) {
        let plain = choices
            .all
            .iter()
            .map(|choice| &choice.step.0)
            .find(|step| matches!(step, Kind::Binned(_) | Kind::Fresh { .. }));
        steps.extend(plain.filter(|_| matches!(steps[0], Kind::Recall(_))).cloned());
    }
    let mut coded = Coded::default();
    descent.take_best(steps, values, place, &mut coded, |step, values, place, out| {
        descent.take_chosen(step, choices, values, place, out)
    })?;
    Ok(coded)
}

pub(crate) fn encode_detached(values: &[i64], level: Level) -> Coded {
    let place = Place { frame: &Frame::detached(), panel: None, parents: &[], scope: Scope::whole(true), depth: 0 };
    let mut coded = Coded::default();
    let descent = Descent { set: &[], effort: Effort::of(level), work_per_bit: f32::INFINITY };
    descent.encode(values, place, &mut coded).expect("only a missing parent is an error, and this series has none");
    coded
}
