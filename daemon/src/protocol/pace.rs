//! Tells a slow stream, which can afford a marker behind each record, from a busy one.
//!
//! A marker takes 6 bytes, about as much as a record. The daemon stores nothing before it, though.

use std::time::{Duration, Instant};

/// A stream is busy from 150 records a second on. From there it soon has 256, and a marker for them.
const INTERVAL: Duration = Duration::from_micros(6_667);

/// How many records, and how many writes, may come faster than that before they count as load.
const BURST_RECORDS: u32 = 64;
const BURST_WRITES: u32 = 4;

/// The silence after which a marker follows a burst, and a busy stream.
const BURST_IDLE: Duration = Duration::from_millis(5);
const BUSY_IDLE: Duration = Duration::from_millis(200);

#[derive(Default)]
pub struct Pace {
    records: Bucket,
    writes: Bucket,
}

impl Pace {
    /// Notes a write, and returns the silence after which a marker should follow it.
    pub fn idle_after(&mut self, records: usize, now: Instant) -> Duration {
        let records = u32::try_from(records).unwrap_or(u32::MAX);
        match (self.records.holds(records, BURST_RECORDS, now), self.writes.holds(1, BURST_WRITES, now)) {
            (true, true) => Duration::ZERO,
            (true, false) => BURST_IDLE,
            (false, _) => BUSY_IDLE,
        }
    }
}

/// A leaky bucket, kept as the time at which it is empty.
#[derive(Default)]
struct Bucket(Option<Instant>);

impl Bucket {
    /// It fills to twice its size at most, so that it soon recovers from any load.
    fn holds(&mut self, amount: u32, size: u32, now: Instant) -> bool {
        let level = self.0.map_or(Duration::ZERO, |empty| empty.saturating_duration_since(now)) + INTERVAL * amount;
        self.0 = Some(now + level.min(INTERVAL * 2 * size));
        level <= INTERVAL * size
    }
}
