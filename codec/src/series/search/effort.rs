//! How hard the search tries at each level.

use crate::level::Level;

#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// How many consecutive values are looked over. Positions in a window are 16 bits wide.
    pub window: usize,
    /// One value in so many is sampled, within the two bounds.
    sample_rate: usize,
    min_samples: usize,
    max_samples: usize,
    /// How many other series are tried as parents.
    pub neighbours: usize,
    /// How many of those are tried again for the series that a step leaves.
    pub shortlist: usize,
    /// How many of the best keys are tried with deep stacks, and in pairs.
    pub deep_keys: usize,
    /// How many of the best contexts are measured on the whole window.
    pub contexts: usize,
    /// How many first steps are carried through, to keep the smallest.
    pub trials: usize,
    /// A step must save this many bits a value to be worth its time.
    pub min_gain: f32,
}

impl Effort {
    pub fn of(level: Level) -> Self {
        let (
            window,
            sample_rate,
            min_samples,
            max_samples,
            neighbours,
            shortlist,
            deep_keys,
            contexts,
            trials,
            min_gain,
        ) = match level.get() {
            1 => (1 << 12, 128, 64, 192, 8, 0, 0, 0, 1, 0.5),
            2 => (1 << 13, 96, 96, 384, 16, 3, 1, 0, 1, 0.15),
            3 => (1 << 14, 32, 192, 768, 24, 6, 1, 1, 1, 0.03),
            4 => (1 << 15, 16, 384, 1536, 32, 12, 2, 2, 1, 0.01),
            5 => (65_535, 8, 512, 2048, 48, 16, 2, 3, 2, 0.005),
            6 | 7 => (65_535, 8, 1024, 3072, 64, 24, 3, 3, 3, 0.002),
            _ => (65_535, 4, 2048, 4096, 160, 32, 3, 4, 4, 0.001),
        };
        Self {
            window,
            sample_rate,
            min_samples,
            max_samples,
            neighbours,
            shortlist,
            deep_keys,
            contexts,
            trials,
            min_gain,
        }
    }

    pub fn samples(&self, count: usize) -> usize {
        (count / self.sample_rate).clamp(self.min_samples, self.max_samples)
    }
}

/// No level takes more samples than this.
pub(super) const MAX_SAMPLES: usize = 4096;
