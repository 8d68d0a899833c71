//! Codes one series: takes a step, and goes on to choose steps for the series that it leaves.

use std::rc::Rc;

use super::choices::{Choices, Scope};
use super::effort::Effort;
use super::forms::Allowed;
use super::panel::{Glimpse, Panel};
use crate::series::bins::likely_centre;
use crate::series::context::Context;
use crate::series::difference::Reference;
use crate::series::frame::Frame;
use crate::series::step::{Kind, Step};
use crate::series::{Coded, MAX_DEPTH, Series, SeriesId, Tag, binned, fresh, sparse, table};
use crate::wire::{Decoded, Put};

/// Shorter series than this are not worth a search.
pub(super) const MIN_SEARCHED: usize = 12;
/// Series up to this long may be smaller as a plain list.
const MAX_LISTED: usize = 48;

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
    pub fn glimpses(&self, panel: &Panel, parents: &[SeriesId]) -> Vec<Rc<Glimpse>> {
        parents.iter().filter_map(|&parent| panel.glimpse(parent, self.set[parent.index()].is_quantity)).collect()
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
                let step = if counts_up {
                    Kind::Difference(Reference::Previous { key: None })
                } else {
                    Kind::Binned(Context::NONE)
                };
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
        let mut choices = Choices::find(values, panel, &self.glimpses(panel, place.parents), place.scope, &self.effort);
        let step = choices.all.swap_remove(0).step.0;
        self.take(step, values, Place { panel: Some(panel), ..place }, out)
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
            Kind::Binned(context) => bin_or_list(values, &context, frame, out),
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

fn bin_or_list(values: &[i64], context: &Context, frame: &Frame, out: &mut Coded) -> Decoded<()> {
    let (head, body, before) = (out.head.len(), out.body.len(), out.len());
    if values.len() >= MIN_SEARCHED {
        binned::encode(values, context, frame, out)?;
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
