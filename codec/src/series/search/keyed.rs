//! Looks for keys under which a series repeats itself.

use std::rc::Rc;

use super::choices::Choices;
use super::estimate::{Binned, ContextGauge};
use super::panel::{Chain, Glimpse, NOWHERE, Panel};
use crate::series::SeriesId;
use crate::series::recall::{DEPTHS, MOODS, Recall};
use crate::series::step::Kind;

/// How far back along one key's chain to look for a second key, or for more distinct values.
const MAX_STEPS: usize = 40;
/// What the head of a series of ranks costs, roughly.
const BITS_PER_SERIES: f32 = 8.0 * 13.0;

pub(super) struct KeySearch<'a> {
    pub panel: &'a Panel<'a>,
    /// The window's values.
    pub values: &'a [i64],
    /// The sample as it would be coded without a key, which is how misses are coded.
    pub plain: &'a Binned,
}

impl KeySearch<'_> {
    /// The cost of a value with stacks of depth 1, and whether to keep ranks apart by mood.
    #[inline]
    fn shallow(&self, earlier: impl Fn(usize) -> u16) -> (f32, bool) {
        let mut outcomes = [[0_u16; 2]; 3];
        let is_miss = |index: usize| {
            let at = usize::from(self.panel.positions[index]);
            let last = usize::from(earlier(at));
            let Some(&recalled) = self.values.get(last) else { return true };
            let mood =
                self.values.get(usize::from(earlier(last))).map_or(0, |&before| 1 + usize::from(before == recalled));
            let is_miss = recalled != self.values[at];
            outcomes[mood][usize::from(is_miss)] += 1;
            is_miss
        };
        let miss_bits = self.plain.bits_of(is_miss, self.panel.scale);
        self.total(&outcomes, miss_bits)
    }

    fn total<const RANKS: usize>(&self, outcomes: &[[u16; RANKS]; 3], miss_bits: f32) -> (f32, bool) {
        let (scale, samples) = (self.panel.scale, self.panel.positions.len() as f32);
        let per_series = BITS_PER_SERIES / self.panel.count as f32;
        let all: [u16; RANKS] = std::array::from_fn(|rank| outcomes.iter().map(|mood| mood[rank]).sum());
        let together = scale.bits(&all) / samples + per_series;
        let apart = outcomes.iter().map(|mood| scale.bits(mood)).sum::<f32>() / samples + MOODS as f32 * per_series;
        // The sample tells fewer moods apart than the code does, so it understates their worth.
        let apart = apart * 0.98;
        (together.min(apart) + miss_bits / samples, apart < together)
    }

    /// The rank that each sampled value would have in a stack of `DEPTH`, and the mood; nothing under a new key.
    fn ranks<const DEPTH: usize>(&self, earlier: &impl Fn(usize) -> u16) -> Vec<Option<(usize, usize)>> {
        self.panel.sample(|at| {
            let mut last = usize::from(earlier(at));
            let top = *self.values.get(last)?;
            let mood = self.values.get(usize::from(earlier(last))).map_or(0, |&before| 1 + usize::from(before == top));
            let (mut above, mut rank) = ([top; DEPTH], 0);
            for _ in 0..MAX_STEPS.min(5 * DEPTH) {
                match self.values.get(last) {
                    Some(&value) if value == self.values[at] => return Some((rank, mood)),
                    Some(&value) if rank < DEPTH => {
                        let is_new = rank == 0 || !above.iter().fold(false, |found, &held| found | (held == value));
                        above[rank] = value;
                        rank += usize::from(is_new);
                    }
                    _ => break,
                }
                last = earlier(last).into();
            }
            Some((DEPTH, mood))
        })
    }

    fn deep<const DEPTH: usize>(&self, earlier: &impl Fn(usize) -> u16) -> (f32, bool) {
        let (ranks, mut outcomes) = (self.ranks::<DEPTH>(earlier), [[0_u16; 17]; 3]);
        ranks.iter().flatten().for_each(|&(rank, mood)| outcomes[mood][rank] += 1);
        let miss_bits =
            self.plain.bits_of(|index| ranks[index].is_none_or(|(rank, _)| rank == DEPTH), self.panel.scale);
        self.total(&outcomes, miss_bits)
    }

    /// Offers stacks under one key, ever deeper while that pays, and returns the lowest cost.
    fn offer(&self, key: Recall, earlier: impl Fn(usize) -> u16, deep: bool, choices: &mut Choices) -> f32 {
        let mut best = (self.shallow(&earlier), DEPTHS[0]);
        // Deeper stacks are slower, so they must earn more.
        let toll = 2.0 * choices.min_gain;
        if deep && best.0.0 > 4.0 * toll {
            let four = self.deep::<4>(&earlier);
            if four.0 + toll < best.0.0 {
                best = (four, DEPTHS[1]);
                let sixteen = self.deep::<16>(&earlier);
                if sixteen.0 + 2.0 * toll < four.0 {
                    best = (sixteen, DEPTHS[2]);
                }
            }
        }
        let ((bits, by_mood), depth) = best;
        choices.offer(Kind::Recall(Recall { depth, by_mood, ..key }), bits);
        bits
    }

    /// Offers the series' own history, each of `parents`, and pairs with the `deep_keys` best of them, as keys.
    pub fn offer_all(&self, own: Option<&Chain>, parents: &[Rc<Glimpse>], deep_keys: usize, choices: &mut Choices) {
        let key =
            |parents: &[SeriesId], successor| Recall { parents: parents.to_vec(), successor, depth: 1, by_mood: false };
        let deep = deep_keys > 0;
        self.offer(key(&[], false), |at| (at as u16).wrapping_sub(1), deep, choices);
        if let Some(own) = own {
            let after_same =
                |at: usize| at.checked_sub(1).map_or(NOWHERE, |before| own.earlier[before].saturating_add(1));
            self.offer(key(&[], true), after_same, deep, choices);
        }

        let chains = parents.iter().filter_map(|parent| Some((parent.id, parent.chain.as_ref()?)));
        let mut ranked: Vec<(f32, SeriesId, &Chain)> = chains
            .map(|(id, chain)| (self.offer(key(&[id], false), |at| chain.earlier[at], false, choices), id, chain))
            .collect();
        ranked.sort_by(|left, right| left.0.total_cmp(&right.0));
        for (place, &(alone, id, chain)) in ranked.iter().enumerate().take(deep_keys) {
            if alone < 2.0 * choices.min_gain || alone > self.plain.bits - choices.min_gain {
                break;
            }
            self.offer(key(&[id], false), |at| chain.earlier[at], true, choices);
            let partners = ranked[place + 1..].iter().take(8 * deep_keys);
            let pairs = partners.map(|&(_, partner, other)| (self.shallow(both(chain, other)).0, partner, other));
            if let Some((_, partner, other)) = pairs.min_by(|left, right| left.0.total_cmp(&right.0)) {
                self.offer(key(&[id, partner], false), both(chain, other), true, choices);
            }
        }
        if deep && self.plain.distinct > 2 && self.values.iter().all(|value| (0..256).contains(value)) {
            self.offer_successors(&ranked, choices);
        }
    }

    /// Offers "what followed last time" within each parent's own sequence, as for the steps of interleaved sessions.
    fn offer_successors(&self, parents: &[(f32, SeriesId, &Chain)], choices: &mut Choices) {
        let mut gauge = ContextGauge::new(self.plain);
        let before = |earlier: u16| self.values.get(usize::from(earlier)).copied().unwrap_or(0);
        let gains = parents.iter().map(|&(_, id, chain)| {
            let contexts = self.panel.sample(|at| before(chain.earlier[at]) as u8);
            (gauge.gain(&contexts, contexts.iter().max().map_or(1, |&last| usize::from(last) + 1)), id, chain)
        });
        if let Some((gain, id, chain)) = gains.max_by(|left, right| left.0.total_cmp(&right.0))
            && gain > self.plain.bits / 4.0
        {
            let chain = Chain::new(&chain.earlier.iter().copied().map(before).collect::<Vec<_>>());
            let key = Recall { parents: vec![id], successor: true, depth: 1, by_mood: false };
            self.offer(key, |at| chain.earlier[at], true, choices);
        }
    }
}

/// The position before with the same two keys, if it is not far along the sparser of their chains.
fn both<'a>(first: &'a Chain, second: &'a Chain) -> impl Fn(usize) -> u16 + 'a {
    move |at| {
        // The key whose last occurrence is further back is likely the rarer.
        let (walked, checked) = if first.earlier[at].wrapping_add(1) <= second.earlier[at].wrapping_add(1) {
            (first, second)
        } else {
            (second, first)
        };
        let mut last = walked.earlier[at];
        for _ in 0..MAX_STEPS / 2 {
            if checked.keys.get(usize::from(last)).is_none_or(|&key| key == checked.keys[at]) {
                return last;
            }
            last = walked.earlier[usize::from(last)];
        }
        NOWHERE
    }
}
