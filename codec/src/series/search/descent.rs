//! Codes one series: takes a step, and goes on to choose steps for the series that it leaves.

use std::rc::Rc;

use super::choices::{Choices, Scope};
use super::effort::Effort;
use super::forms::Allowed;
use super::panel::{Glimpse, Panel};
use crate::series::bins::likely_centre;
use crate::series::context::View;
use crate::series::frame::Frame;
use crate::series::step::{Kind, Step};
use crate::series::{Coded, MAX_DEPTH, Series, SeriesId, Tag, binned, fresh, mixed, sparse, table};
use crate::wire::{Decoded, Put};

/// Shorter series than this are not worth a search.
pub(super) const MIN_SEARCHED: usize = 12;
/// Series up to this long may be smaller as a plain list.
const MAX_LISTED: usize = 48;
/// How many values of a long series rival steps are tried on.
const TRIAL_LENGTH: usize = 1 << 14;

/// A series on its way down, with what it may use.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub frame: &'a Frame<'a>,
    /// A panel on the same rows, if there is one already.
    pub panel: Option<&'a Panel<'a>>,
    pub parents: &'a [SeriesId],
    pub scope: Scope,
    pub depth: usize,
}

pub(super) struct Descent<'a> {
    pub set: &'a [Series],
    pub effort: Effort,
    /// The work that the search may spend on a series, for each bit that it would cost without parents.
    pub work_per_bit: f32,
}

/// The steps that need no search, because the values are all alike or nearly so.
pub(super) fn obvious_step(values: &[i64]) -> Option<Kind> {
    let common = likely_centre(values);
    let mut others = 0;
    for chunk in values.chunks(256) {
        others += chunk.iter().filter(|&&value| value != common).count();
        if others > values.len() / 16 {
            return None;
        }
    }
    Some(if others == 0 { Kind::Constant } else { Kind::Sparse { common } })
}

impl<'a> Descent<'a> {
    /// Looks at the first of `parents`, as far as `allowance` goes.
    pub fn glimpses(&self, panel: &Panel, parents: &[SeriesId], mut allowance: f32) -> Vec<Rc<Glimpse>> {
        let affordable = parents.iter().take_while(|&&parent| {
            allowance -= panel.work_of(parent);
            allowance >= 0.0
        });
        affordable.filter_map(|&parent| panel.glimpse(parent, self.set[parent.index()].is_quantity)).collect()
    }

    /// Chooses a step for `values`, and takes it.
    pub fn encode(&self, values: &[i64], place: Place, out: &mut Coded) -> Decoded<()> {
        if values.is_empty() {
            return Ok(());
        }
        let has_room = place.depth + 2 < MAX_DEPTH;
        match obvious_step(values) {
            Some(step) if has_room || step == Kind::Constant => return self.take(step, values, place, out),
            _ if values.len() < MIN_SEARCHED || !has_room => {
                let counts_up = place.scope.forms.previous && has_room && values.len() > 2 && values.is_sorted();
                let step = if counts_up { Kind::CHANGE } else { Kind::Binned(None) };
                return self.take(step, values, place, out);
            }
            _ => {}
        }
        let own_panel;
        let panel = match place.panel {
            Some(panel) => panel,
            None => {
                own_panel = Panel::new(place.frame, values.len(), &self.effort);
                &own_panel
            }
        };
        let choices = Choices::find(values, panel, place.parents, place.scope, self);
        let is_allowed = |step: &&Kind| place.scope.recalls > 0 || !matches!(step, Kind::Recall(_));
        let step = choices.all.iter().map(|choice| &choice.step.0).find(is_allowed).cloned();
        self.take_chosen(
            step.unwrap_or(Kind::Binned(None)),
            &choices,
            values,
            Place { panel: Some(panel), ..place },
            out,
        )
    }

    /// Takes `step`, one of `choices`. If it is the last, context mixing gets a try in its place.
    pub fn take_chosen(
        &self,
        step: Kind,
        choices: &Choices,
        values: &[i64],
        place: Place,
        out: &mut Coded,
    ) -> Decoded<()> {
        if !matches!(step, Kind::Binned(_)) || values.len() > self.effort.max_mixed {
            return self.take(step, values, place, out);
        }
        let hints = choices.hints();
        // Keys can tell exact values apart where a table alone cannot.
        let offsets = binned::Offsets::new(values);
        let has_finer = || offsets.finest_alphabet(usize::MAX).len > offsets.plain_alphabet(1).len;
        let finest = (hints.iter().any(|hint| !hint.keys.is_empty()) && has_finer())
            .then(|| Kind::Mixed { hints: hints.clone(), is_finest: true });
        let steps = [step, Kind::Mixed { hints, is_finest: false }].into_iter().chain(finest).collect();
        self.take_best(steps, values, place, out, |step, values, place, out| self.take(step, values, place, out))
    }

    /// Tries each of `steps` by means of `take`, and keeps the smallest code. A long series is tried on a part.
    pub fn take_best(
        &self,
        mut steps: Vec<Kind>,
        values: &[i64],
        place: Place,
        out: &mut Coded,
        take: impl Fn(Kind, &[i64], Place, &mut Coded) -> Decoded<()>,
    ) -> Decoded<()> {
        if steps.len() == 1 {
            return take(steps.remove(0), values, place, out);
        }
        let length = if values.len() > 3 * TRIAL_LENGTH { TRIAL_LENGTH } else { values.len() };
        let frame = place.frame.window(0..length);
        let trial_place = if length == values.len() { place } else { Place { frame: &frame, panel: None, ..place } };
        let mut best: Option<(Kind, Coded)> = None;
        for step in steps {
            let mut coded = Coded::default();
            take(step.clone(), &values[..length], trial_place, &mut coded)?;
            // Later steps are slower to decode, so they must be clearly better.
            best = best.filter(|(_, best)| best.len() <= coded.len() + coded.len() / 256).or(Some((step, coded)));
        }
        match best {
            Some((step, _)) if length < values.len() => take(step, values, place, out)?,
            Some((_, coded)) => {
                out.append(&coded);
                out.steps.extend(coded.steps);
            }
            None => {}
        }
        Ok(())
    }

    fn encode_detached(&self, values: &[i64], scope: Scope, depth: usize, out: &mut Coded) -> Decoded<()> {
        // What is said of the series as a whole leaves out these side matters.
        let steps = out.steps.len();
        self.encode(values, Place { frame: &Frame::detached(), panel: None, parents: &[], scope, depth }, out)?;
        out.steps.truncate(steps);
        Ok(())
    }

    pub fn take(&self, step: Kind, values: &[i64], place: Place, out: &mut Coded) -> Decoded<()> {
        out.steps.push(Step(step.clone()));
        let Place { frame, scope, .. } = place;
        let depth = place.depth + 1;
        let below = |scope: Scope| Place { scope, depth, ..place };
        match step {
            Kind::Constant => {
                out.head.push(Tag::Constant as u8);
                out.head.put_signed(values[0]);
                Ok(())
            }
            Kind::Binned(view) => bin_or_list(values, view, self.effort.min_gain / 3.0, frame, out),
            Kind::Mixed { hints, is_finest } => {
                let offsets = binned::Offsets::new(values);
                let alphabet = if is_finest { offsets.finest_alphabet(usize::MAX) } else { offsets.plain_alphabet(1) };
                mixed::encode(offsets.symbols(alphabet), &hints, frame, out)
            }
            Kind::Sparse { common } => {
                let parts = sparse::split(values, common, &mut out.head);
                self.encode_detached(&parts.runs, Scope::LAST, depth, out)?;
                let frame = frame.pick(&parts.positions);
                self.encode(&parts.others, Place { frame: &frame, panel: None, ..below(scope) }, out)
            }
            Kind::Fresh { relative } => {
                out.head.push(if relative { Tag::FreshRelative } else { Tag::Fresh } as u8);
                self.encode(&fresh::codes(values, relative), below(Scope::LAST), out)
            }
            Kind::Table { sorted } => {
                let (entries, indices) = table::split(values, sorted, &mut out.head);
                let forms = Allowed { previous: true, fresh: false, table: false };
                self.encode_detached(&entries, Scope { forms, differences: 1, ..Scope::LAST }, depth, out)?;
                let forms = Allowed { fresh: !sorted, table: false, ..scope.forms };
                self.encode(&indices, below(Scope { forms, is_quantity: sorted, ..scope }), out)
            }
            Kind::Difference(reference) => {
                let rest = reference.split(values, frame, &mut out.head)?;
                let differences = scope.differences.saturating_sub(1);
                let forms = Allowed { fresh: false, previous: scope.forms.previous && differences > 0, ..scope.forms };
                self.encode(&rest, below(Scope { forms, differences, ..scope }), out)
            }
            Kind::Quotient(quotient) => {
                let (quotients, remainders) = quotient.split(values, frame, &mut out.head)?;
                self.encode(
                    &quotients,
                    below(Scope { differences: scope.differences.saturating_sub(1), ..scope }),
                    out,
                )?;
                self.encode_detached(&remainders, Scope::LAST, depth, out)
            }
            Kind::Recall(recall) => {
                let recalled = recall.split(values, frame, &mut out.head)?;
                recalled.ranks.iter().try_for_each(|ranks| self.encode_detached(ranks, Scope::LAST, depth, out))?;
                let scope = Scope { recalls: scope.recalls.saturating_sub(1), ..scope };
                if recall.successor {
                    return self.encode_detached(&recalled.misses, scope, depth, out);
                }
                let frame = frame.pick(&recalled.miss_positions);
                self.encode(&recalled.misses, Place { frame: &frame, panel: None, ..below(scope) }, out)
            }
        }
    }
}

fn bin_or_list(values: &[i64], view: Option<View>, spare_bits: f32, frame: &Frame, out: &mut Coded) -> Decoded<()> {
    let (head, body, before) = (out.head.len(), out.body.len(), out.len());
    if values.len() >= MIN_SEARCHED {
        binned::encode(values, view, spare_bits, frame, out)?;
    }
    if values.len() <= MAX_LISTED {
        let mut listed = vec![Tag::Listed as u8];
        values.iter().for_each(|&value| listed.put_signed(value));
        // The head is compressed again, so a list costs less than its length.
        if out.len() == before || listed.len() * 3 < (out.len() - before) * 4 {
            out.head.truncate(head);
            out.body.truncate(body);
            out.head.extend(listed);
        }
    }
    Ok(())
}
