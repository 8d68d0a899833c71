//! Probabilities that learn from the bits they predict.

use super::{BitCoder, MAX_LOGIT, squash};

/// A running mean of bits: 22 bits of probability above a count of 10 bits.
#[derive(Clone, Copy)]
pub(crate) struct Counter(u32);

/// 1 / (count + 1.5), in units of 2^-16.
static STEPS: [u16; 1024] = {
    let mut steps = [0; 1024];
    let mut count = 0;
    while count < 1024 {
        steps[count] = (131_072 / (2 * count + 3)) as u16;
        count += 1;
    }
    steps
};

impl Counter {
    /// Knows nothing yet.
    pub const EVEN: Self = Self::new(1 << 15, 0);

    /// Starts at `probability`, trusted as much as `count` bits.
    pub const fn new(probability: u32, count: u32) -> Self {
        Self(probability << 16 | count)
    }

    #[inline(always)]
    pub fn probability(self) -> u32 {
        self.0 >> 16
    }

    /// Codes `bit` by this counter alone, and learns it.
    #[inline]
    pub fn code(&mut self, coder: &mut impl BitCoder, bit: bool) -> bool {
        let bit = coder.code(bit, self.probability().clamp(32, 65504));
        self.update(bit, 255);
        bit
    }

    /// Learns `bit`. The mean is over about the last `limit` bits, at most 1023.
    #[inline(always)]
    pub fn update(&mut self, bit: bool, limit: u32) {
        let count = self.0 & 1023;
        let error = (i64::from(bit) << 22) - i64::from(bit) - i64::from(self.0 >> 10);
        let step = (error * i64::from(STEPS[count as usize])) >> 16;
        self.0 = self.0.wrapping_add((step as u32) << 10) + u32::from(count < limit);
    }
}

/// Corrects a prediction by what followed like predictions in the same context.
pub(crate) struct Refiner {
    curves: Vec<[u16; Self::KNOTS]>,
    /// The curve and the knot nearest to the last prediction.
    nearest: (usize, usize),
}

impl Refiner {
    const KNOTS: usize = 23;

    pub fn new(contexts: usize) -> Self {
        let identity = std::array::from_fn(|knot| squash(knot as i32 * 256 - MAX_LOGIT - 1) as u16);
        Self { curves: vec![identity; contexts], nearest: (0, 0) }
    }

    /// The corrected probability.
    #[inline(always)]
    pub fn refine(&mut self, logit: i32, context: usize) -> u32 {
        let place = (logit.clamp(-MAX_LOGIT, MAX_LOGIT) + MAX_LOGIT + 1) as usize;
        let (curve, knot, share) = (&self.curves[context], place >> 8, place as u32 & 255);
        self.nearest = (context, (place + 128) >> 8);
        (u32::from(curve[knot]) * (256 - share) + u32::from(curve[knot + 1]) * share) >> 8
    }

    #[inline(always)]
    pub fn update(&mut self, bit: bool) {
        let knot = &mut self.curves[self.nearest.0][self.nearest.1];
        let target = if bit { 65535 + 63 } else { 0 };
        *knot = (i32::from(*knot) + ((target - i32::from(*knot)) >> 6)) as u16;
    }
}
