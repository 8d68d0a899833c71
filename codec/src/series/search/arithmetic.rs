//! Looks for arithmetic between a series and its parents.

use std::rc::Rc;

use super::choices::Choices;
use super::estimate::magnitude;
use super::panel::{Glimpse, Panel};
use crate::estimate::{log2, spread_position};
use crate::series::bins::common_divisor;
use crate::series::difference::{Reference, product};
use crate::series::quotient::Quotient;
use crate::series::step::Kind;

/// How many sampled values a relation is tried on before it is measured.
const PROBES: usize = 12;
/// Slopes that are not whole are counted in these parts.
const SLOPE_PARTS: i64 = 256;
/// What the head of a difference costs, roughly.
const BITS_PER_HEAD: f32 = 8.0 * 6.0;

pub(super) struct ArithmeticSearch<'a> {
    panel: &'a Panel<'a>,
    window: &'a [i64],
    values: Vec<i64>,
    /// For a series that moves in small steps: a relation may hold between the changes, if not the values.
    changes: Option<Vec<i64>>,
    probes: [usize; PROBES],
}

fn less(values: &[i64], terms: &[(&[i64], i64)], divisor: i64) -> Vec<i64> {
    let reference = |index: usize| {
        let sum = terms.iter().fold(0_i64, |sum, (term, factor)| sum.wrapping_add(term[index].wrapping_mul(*factor)));
        if divisor == 1 { sum } else { sum.div_euclid(divisor) }
    };
    values.iter().enumerate().map(|(index, value)| value.wrapping_sub(reference(index))).collect()
}

impl<'a> ArithmeticSearch<'a> {
    pub fn new(panel: &'a Panel<'a>, window: &'a [i64], moves_in_steps: bool) -> Self {
        let values = panel.sample(|at| window[at]);
        let changes = moves_in_steps.then(|| panel.sample(|at| window[at].wrapping_sub(window[at - 1])));
        let probes = std::array::from_fn(|probe| spread_position(probe, PROBES, values.len()));
        Self { panel, window, values, changes, probes }
    }

    fn offer(&self, reference: Reference, rest: &[i64], choices: &mut Choices) -> f32 {
        let bits = self.panel.scale.spread(rest) + BITS_PER_HEAD / self.panel.count as f32;
        choices.offer(Kind::Difference(reference), bits);
        bits
    }

    /// Offers the difference from the last value under each of the few keys that keep it smallest.
    pub fn offer_keyed_differences(&self, parents: &[Rc<Glimpse>], tries: usize, choices: &mut Choices) {
        let rest_under = |earlier: &'_ [u16], at: usize| {
            self.window[at].wrapping_sub(self.window[usize::from(earlier[at]).min(at - 1)])
        };
        let positions = || self.panel.positions.iter().map(|&at| usize::from(at));
        let mut ranked: Vec<_> = parents
            .iter()
            .filter_map(|parent| Some((parent.id, &parent.chain.as_ref()?.earlier)))
            .map(|(id, earlier)| (magnitude(positions().step_by(2).map(|at| rest_under(earlier, at))), id, earlier))
            .collect();
        ranked.sort_by_key(|&(magnitude, ..)| magnitude);
        for (_, id, earlier) in ranked.into_iter().take(tries) {
            self.offer(
                Reference::Previous { key: Some(id) },
                &self.panel.sample(|at| rest_under(earlier, at)),
                choices,
            );
        }
    }

    /// How each probe differs from the one before. Constant offsets drop out of these.
    fn steps(&self, values: &[i64]) -> [i64; PROBES] {
        std::array::from_fn(|probe| values[self.probes[probe]].wrapping_sub(values[self.probes[(probe + 1) % PROBES]]))
    }

    fn offer_sum(&self, terms: &[(&Glimpse, i64)], divisor: i64, choices: &mut Choices) {
        let reference =
            Reference::Sum { terms: terms.iter().map(|&(term, factor)| (term.id, factor)).collect(), divisor };
        let of_values: Vec<_> = terms.iter().map(|&(term, factor)| (&term.values[..], factor)).collect();
        self.offer(reference.clone(), &less(&self.values, &of_values, divisor), choices);
        if let Some(changes) = &self.changes {
            let of_changes: Vec<_> = terms.iter().map(|&(term, factor)| (&term.changes[..], factor)).collect();
            self.offer(reference, &less(changes, &of_changes, divisor), choices);
        }
    }

    /// Offers sums of one or two parents, products of two, and multiples of one.
    pub fn offer_relations(&self, parents: &[Rc<Glimpse>], tries: usize, choices: &mut Choices) {
        let parents: Vec<&Glimpse> = parents.iter().filter(|parent| parent.is_quantity).map(Rc::as_ref).collect();
        let own_steps = self.steps(&self.values);
        let steps: Vec<[i64; PROBES]> = parents.iter().map(|parent| self.steps(&parent.values)).collect();

        let mut singles = Vec::new();
        for (&parent, steps) in parents.iter().zip(&steps) {
            singles.extend([(parent, 1, 1), (parent, -1, 1)]);
            singles.extend(slope(&own_steps, steps).map(|(factor, divisor)| (parent, factor, divisor)));
        }
        singles.sort_by_cached_key(|&(parent, factor, divisor)| self.roughness(parent, factor, divisor));
        for &(parent, factor, divisor) in singles.iter().take(tries) {
            self.offer_sum(&[(parent, factor)], divisor, choices);
        }

        let mut pairs = Vec::new();
        for (first, first_steps) in steps.iter().enumerate() {
            for (second, second_steps) in steps.iter().enumerate().take(first) {
                for (first_sign, second_sign) in [(1, 1), (1, -1), (-1, 1)] {
                    let holds = |&probe: &usize| {
                        let (left, right) = (first_steps[probe], second_steps[probe]);
                        let sum = left.wrapping_mul(first_sign).wrapping_add(right.wrapping_mul(second_sign));
                        (sum == own_steps[probe]) & (left != 0) & (right != 0)
                    };
                    let hits = (0..PROBES).filter(holds).count();
                    if hits >= 3 {
                        pairs.push((PROBES - hits, [(parents[first], first_sign), (parents[second], second_sign)]));
                    }
                }
                self.offer_product(parents[first], parents[second], choices);
            }
            self.offer_quotient(parents[first], choices);
        }
        pairs.sort_by_key(|&(misses, _)| misses);
        pairs.iter().take(tries).for_each(|(_, terms)| self.offer_sum(terms, 1, choices));
    }

    /// A quick measure of what one parent leaves, from a part of the sample.
    fn roughness(&self, parent: &Glimpse, factor: i64, divisor: i64) -> u32 {
        let stride = (self.values.len() / 48).max(1);
        let rest = |ours: i64, theirs: i64| {
            let scaled = theirs.wrapping_mul(factor);
            ours.wrapping_sub(if divisor == 1 { scaled } else { scaled / divisor })
        };
        let rests =
            || self.values.iter().zip(&parent.values).step_by(stride).map(|(&ours, &theirs)| rest(ours, theirs));
        let of_values = magnitude(rests().zip(rests().skip(1)).map(|(before, rest)| rest.wrapping_sub(before)));
        let of_changes = self.changes.iter().map(|changes| {
            magnitude(changes.iter().zip(&parent.changes).step_by(stride).map(|(&ours, &theirs)| rest(ours, theirs)))
        });
        of_changes.fold(of_values, u32::min)
    }

    fn offer_product(&self, left: &Glimpse, right: &Glimpse, choices: &mut Choices) {
        // Decimal places make the product too large by a power of ten.
        let divisor_at = |&probe: &usize| {
            let ratio = left.values[probe] as f32 * right.values[probe] as f32 / self.values[probe] as f32;
            let power = (0.9..1e18).contains(&ratio).then(|| (log2(ratio) / std::f32::consts::LOG2_10 + 0.5) as u32)?;
            let divisor = 10_i64.pow(power);
            (product(left.values[probe], right.values[probe], divisor).abs_diff(self.values[probe]) <= 1)
                .then_some(divisor)
        };
        let Some(divisor) = self.probes[..3].iter().find_map(divisor_at) else { return };
        if self.probes.iter().filter(|probe| divisor_at(probe) == Some(divisor)).count() > PROBES / 2 {
            let rest = |index: usize| {
                self.values[index].wrapping_sub(product(left.values[index], right.values[index], divisor))
            };
            let rest: Vec<i64> = (0..self.values.len()).map(rest).collect();
            self.offer(Reference::Product { factors: [left.id, right.id], divisor }, &rest, choices);
        }
    }

    fn offer_quotient(&self, parent: &Glimpse, choices: &mut Choices) {
        let unit = self.probes.iter().fold(0, |unit, &probe| common_divisor(unit, parent.values[probe].unsigned_abs()));
        let step = Quotient { parent: parent.id, unit: i64::try_from(unit).unwrap_or(1).max(1) };
        let pair_at = |index: usize| (self.values[index], step.divisor(parent.values[index]));
        let pairs = self.probes.iter().map(|&probe| pair_at(probe));
        if pairs.clone().filter(|(value, divisor)| value % divisor != 0).nth(1).is_some()
            || pairs.filter(|&(value, divisor)| divisor > 1 && value != 0).count() < PROBES / 4
        {
            return;
        }
        let (quotients, remainders): (Vec<i64>, Vec<i64>) =
            (0..self.values.len()).map(pair_at).map(|(value, divisor)| (value / divisor, value % divisor)).unzip();
        let bits = self.panel.scale.spread(&quotients) + self.panel.scale.spread(&remainders);
        choices.offer(Kind::Quotient(step), bits + 2.0 * BITS_PER_HEAD / self.panel.count as f32);
    }
}

/// The factor and divisor that take the steps of a parent to the series' own, if most steps agree on one besides 1.
fn slope(own: &[i64; PROBES], parent: &[i64; PROBES]) -> Option<(i64, i64)> {
    let mut ratios: Vec<f64> =
        own.iter().zip(parent).filter(|(_, step)| **step != 0).map(|(&own, &step)| own as f64 / step as f64).collect();
    if ratios.len() < PROBES / 2 {
        return None;
    }
    ratios.sort_by(f64::total_cmp);
    let (low, median, high) = (ratios[ratios.len() / 4], ratios[ratios.len() / 2], ratios[ratios.len() * 3 / 4]);
    if high - low >= median.abs() || (median.abs() - 1.0).abs() < 0.02 || !(1e-12..1e12).contains(&median.abs()) {
        return None;
    }
    // Units differ by round numbers, so a slope that is nearly one is taken for it.
    let whole = |ratio: f64| {
        let power = 10_f64.powi(ratio.abs().log10().round() as i32).copysign(ratio);
        [power, ratio.round()].into_iter().find(|near| (ratio / near - 1.0).abs() < 0.03).map(|near| near as i64)
    };
    Some(match (median.abs() > 1.0, whole(median), whole(1.0 / median)) {
        (true, Some(factor), _) => (factor, 1),
        (false, _, Some(divisor)) => (divisor.signum(), divisor.abs()),
        _ => ((median * SLOPE_PARTS as f64).round() as i64, SLOPE_PARTS),
    })
}
