//! The ways to code a series without parents, which the ways with parents must beat.

use super::estimate::Binned;
use super::panel::{Chain, Panel};

use crate::estimate::log2;
use crate::series::step::Kind;
use crate::series::{fresh, table};

/// Sorting a table pays only while it is small.
const MAX_SORTED_ENTRIES: usize = 1 << 12;

/// A first step, and the sample as that step leaves it.
pub(super) struct Form {
    pub step: Kind,
    pub binned: Binned,
}

/// Which forms are still open to a series, given the steps that led to it.
#[derive(Clone, Copy)]
pub(super) struct Allowed {
    pub previous: bool,
    pub fresh: bool,
    pub table: bool,
}

/// At each sampled position of `indices`, the next new index.
fn next_new(indices: impl Iterator<Item = i64>, mut next: i64, panel: &Panel) -> Vec<i64> {
    let mut indices = indices;
    let mut passed = 0;
    let advance = |&position: &u16| {
        next = indices.by_ref().take(usize::from(position) - passed).fold(next, |next, index| next.max(index + 1));
        passed = position.into();
        next
    };
    panel.positions.iter().map(advance).collect()
}

/// How often `values` change, if that is seldom.
fn count_if_steady(values: &[i64]) -> Option<usize> {
    let mut count = 0;
    for (before, after) in values.chunks(256).zip(values[1..].chunks(256)) {
        count += before.iter().zip(after).filter(|(before, after)| before != after).count();
        if count > values.len() / 32 {
            return None;
        }
    }
    Some(count)
}

/// The forms of `values`, cheapest first. `own` chains the panel's window.
pub(super) fn forms(values: &[i64], own: Option<&Chain>, panel: &Panel, allowed: Allowed) -> Vec<Form> {
    let window = &values[panel.window.clone()];
    let form = |step: Kind, sample: &[i64], surcharge: &dyn Fn(usize) -> f32| Form {
        step,
        binned: Binned::new(sample, surcharge, panel.scale),
    };
    let fresh_codes = |sample: &[i64], next: &[i64], relative: bool| -> Vec<i64> {
        sample.iter().zip(next).map(|(&index, &next)| fresh::code(index, next, relative)).collect()
    };
    let for_a_head = |bytes: f32| 8.0 * bytes / panel.count as f32;

    let sample = panel.sample(|at| window[at]);
    let mut forms = vec![form(Kind::Binned(None), &sample, &|_| 0.0)];
    if allowed.previous
        && let Some(change_count) = count_if_steady(values)
        && super::descent::obvious_step(values).is_none()
    {
        // A window may well miss the few changes, so they are counted in the whole series.
        let changes = panel.sample(|at| window[at].wrapping_sub(window[at - 1]));
        let mut steady = form(Kind::CHANGE, &changes, &|_| 0.0);
        steady.binned.bits = steady.binned.bits.max(for_a_head(change_count as f32));
        return vec![steady];
    }
    if allowed.previous {
        let changes = panel.sample(|at| window[at].wrapping_sub(window[at - 1]));
        forms.push(form(Kind::CHANGE, &changes, &|_| for_a_head(4.0) + 0.01));
    }
    if allowed.fresh && fresh::applies(values) {
        let next = values[..panel.window.start].iter().max().map_or(0, |highest| highest + 1);
        let next = next_new(window.iter().copied(), next, panel);
        for relative in [false, true] {
            forms.push(form(Kind::Fresh { relative }, &fresh_codes(&sample, &next, relative), &|_| {
                for_a_head(1.0) + 0.01
            }));
        }
    } else if let Some(own) = own.filter(|_| allowed.table)
        && forms[0].binned.open_bits.iter().sum::<f32>() > sample.len() as f32
        && own.repeats(window, panel) > 0.2
    {
        let (keys, entries) = own.indices(window);
        // Small numbers repeat by chance, which makes a table look nearly as good as it is slow.
        let toll = for_a_head(16.0) + 0.03 * forms[0].binned.bits;
        let index_at = |at: usize| i64::from(keys[at]);
        let next = next_new((0..window.len()).map(index_at), 0, panel);
        let entry_bits = panel.scale.spread(&entries[entries.len().saturating_sub(sample.len())..]);
        for relative in [false, true] {
            let codes = fresh_codes(&panel.sample(index_at), &next, relative);
            let surcharge = |index: usize| toll + if codes[index] == 0 { entry_bits } else { 0.0 };
            forms.push(form(Kind::Table { sorted: false }, &codes, &surcharge));
        }
        if entries.len() <= MAX_SORTED_ENTRIES.min(window.len() / 3) {
            let ranks = table::sort(&mut entries.clone());
            let rank_at = |at: usize| ranks[usize::from(keys[at])];
            let entry_bits = (entry_bits - log2(entries.len() as f32)).max(0.0) + 3.0;
            // A longer series than the window has more entries, but not in proportion.
            let table_bits = entries.len() as f32 * entry_bits / (window.len() as f32 * panel.count as f32).sqrt();
            let surcharge = |_| toll + table_bits;
            forms.push(form(Kind::Table { sorted: true }, &panel.sample(rank_at), &surcharge));
            forms.push(form(
                Kind::Table { sorted: true },
                &panel.sample(|at| rank_at(at) - rank_at(at - 1)),
                &surcharge,
            ));
        }
    }
    forms.sort_by(|left, right| left.binned.bits.total_cmp(&right.binned.bits));
    forms
}
