//! Weighs logits against each other, and learns the weights by gradient descent.

use wide::{i16x8, i32x4};

use super::MAX_LOGIT;

/// Mixes `8 * V` inputs. Each of `M` contexts selects a set of weights, and the sets are added up: that predicts as
/// well as a second layer of mixers does, at a fraction of the cost.
pub(crate) struct Mixer<const V: usize, const M: usize> {
    /// In units of 2^-14.
    sets: Box<[[[i16x8; V]; 256]; M]>,
    rate: i32,
    /// What is still added to the rate, in units of 2^-12 of the rate's.
    boost: i32,
}

impl<const V: usize, const M: usize> Mixer<V, M> {
    /// Every input starts with `weight`, in units of 2^-14. The learning rate, in units of 2^-16, starts as
    /// `first_rate`, at most 2047, and falls towards `rate`; about 200 / `M` suits most models.
    pub fn new(weight: i16, first_rate: i32, rate: i32) -> Self {
        let sets = vec![[[i16x8::splat(weight / M as i16); V]; 256]; M].try_into().expect("there are M of them");
        Self { sets, rate, boost: (first_rate - rate) << 12 }
    }

    /// The logit that the weights `selected` make of `inputs`, which are logits times 8. Those not in use are zero.
    #[inline(always)]
    pub fn mix(&self, inputs: &[i16x8; V], selected: [u8; M]) -> i32 {
        let mut sum = i32x4::ZERO;
        for (vector, &inputs) in inputs.iter().enumerate() {
            let mut weights = i16x8::ZERO;
            for (sets, set) in self.sets.iter().zip(selected) {
                weights = weights.saturating_add(sets[usize::from(set)][vector]);
            }
            sum += weights.dot(inputs >> 3u32);
        }
        (sum.reduce_add() >> 14).clamp(-MAX_LOGIT, MAX_LOGIT)
    }

    /// Learns from `error`: the bit, as 0 or 65536, less the probability of the logit that was mixed.
    #[inline(always)]
    pub fn update(&mut self, inputs: &[i16x8; V], selected: [u8; M], error: i32) {
        let step = i16x8::splat(((error * (self.rate + (self.boost >> 12)) + 2048) >> 12) as i16);
        self.boost -= (self.boost + 0xffff) >> 16;
        for (vector, &inputs) in inputs.iter().enumerate() {
            let change = (inputs.mul_keep_high(step) + i16x8::ONE) >> 1u32;
            for (sets, set) in self.sets.iter_mut().zip(selected) {
                let weights = &mut sets[usize::from(set)][vector];
                *weights = weights.saturating_add(change);
            }
        }
    }
}
