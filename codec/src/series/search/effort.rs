//! How hard the search tries at each level.

use crate::level::Level;

/// No level takes more samples than this.
pub(super) const MAX_SAMPLES: usize = 4096;

#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// How many consecutive values are looked over. Positions in a window are 16 bits wide.
    pub window: usize,
    /// One value in so many is sampled, within the two bounds.
    sample_rate: usize,
    min_samples: usize,
    max_samples: usize,
    /// The work that the search may spend on each byte of input, in units of about a nanosecond.
    /// Each series gets a part of it, by its share of the block's bits.
    pub work_per_byte: f32,
    /// At most so many other series are tried as parents.
    pub neighbours: usize,
    /// How many of those are tried again for the series that a step leaves.
    pub shortlist: usize,
    /// How many of the best keys are tried with deep stacks, and in pairs. With none, no contexts are tried either.
    pub deep_keys: usize,
    /// How many first steps are carried through, to keep the smallest.
    pub trials: usize,
    /// A step must save this many bits a value to be worth its time.
    pub min_gain: f32,
    /// Series up to this long may be coded by context mixing.
    pub max_mixed: usize,
}

impl Effort {
    pub fn of(level: Level) -> Self {
        let at = level.get() as usize - 1;
        Self {
            window: [1 << 11, 1 << 13, 1 << 14, 1 << 15, 65_535, 65_535, 65_535, 65_535, 65_535][at],
            sample_rate: [128, 96, 48, 24, 16, 16, 8, 4, 4][at],
            min_samples: [64, 96, 160, 256, 512, 512, 1024, 2048, 2048][at],
            max_samples: [128, 320, 640, 1024, 2048, 2048, 3072, MAX_SAMPLES, MAX_SAMPLES][at],
            work_per_byte: [0.06, 0.35, 1.0, 4.0, 8.0, 12.0, 30.0, 60.0, 120.0][at],
            neighbours: [8, 16, 24, 32, 48, 64, 96, 160, 256][at],
            shortlist: [0, 3, 6, 12, 16, 16, 24, 32, 32][at],
            deep_keys: [0, 1, 1, 2, 2, 2, 3, 3, 3][at],
            trials: [1, 1, 1, 1, 2, 2, 2, 3, 4][at],
            min_gain: [0.8, 0.2, 0.05, 0.01, 0.005, 0.005, 0.002, 0.001, 0.001][at],
            max_mixed: [0, 0, 0, 0, 1 << 9, 1 << 12, 1 << 16, usize::MAX, usize::MAX][at],
        }
    }

    pub fn samples(&self, count: usize) -> usize {
        (count / self.sample_rate).clamp(self.min_samples, self.max_samples)
    }
}
