//! Timing for the commands that measure.

use std::time::{Duration, Instant};

use anyhow::Result;

/// A step is repeated for this long, and its best time counts.
const REPEAT_FOR: Duration = Duration::from_millis(300);

/// The best time of `step`, which fills `out`.
pub fn best_time(out: &mut Vec<u8>, mut step: impl FnMut(&mut Vec<u8>) -> Result<()>) -> Result<Duration> {
    let (began, mut best) = (Instant::now(), Duration::MAX);
    while best == Duration::MAX || began.elapsed() < REPEAT_FOR {
        out.clear();
        let start = Instant::now();
        step(out)?;
        best = best.min(start.elapsed());
    }
    Ok(best)
}
