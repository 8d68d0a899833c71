//! A sender's state: the records that it still answers for, and what it should write next.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::pace::Pace;
use crate::records::{BATCH_WEIGHT, Records};

/// How long a record may wait for others to share its batch.
const BATCH_DELAY: Duration = Duration::from_millis(50);

/// A busy stream that is never idle still gets a marker this often, so that its records reach the disk.
const MARKER_DELAY: Duration = Duration::from_secs(1);

/// Enough to fill one block while others are coded, on the wire and being committed.
const WINDOW_WEIGHT: usize = 4 * BATCH_WEIGHT;

/// With [`Flush::Record`], the most that is coded before it is written.
const RECORD_RUN_WEIGHT: usize = 64 << 10;

/// When a sender writes its records.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flush {
    /// Gather records for up to 50 ms, and code bulk input as blocks.
    #[default]
    Batch,
    /// Write each record as soon as it is given.
    Record,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Action {
    Write(Arc<Records>),
    Mark,
    /// Nothing is due before this time, or before the state changes.
    Wait(Option<Instant>),
}

#[derive(Default)]
pub struct Window {
    flush: Flush,
    /// How long a marker waits, if that is not left to the pace.
    sync_delay: Option<Duration>,
    pace: Pace,
    /// Runs written on this connection and not wholly acknowledged.
    written: VecDeque<Arc<Records>>,
    /// Runs not yet written on this connection, each with the time of its first record.
    waiting: VecDeque<(Records, Instant)>,
    weight: usize,
    /// How many records come before the first that is held.
    dropped: u64,
    accepted: u64,
    /// The most records ever written, on any connection.
    sent: u64,
    acknowledged: u64,
    /// Records up to this count are awaited, so they wait for no batch and no idle time.
    urgent: u64,
    /// When a marker is due at the latest, and when it is if nothing more is written.
    unmarked: Option<(Instant, Instant)>,
}

/// The daemon's count of this sender's records cannot be true.
#[derive(Debug, PartialEq, Eq)]
pub struct ImpossibleCount;

impl Window {
    pub fn new(flush: Flush, sync_delay: Option<Duration>) -> Self {
        Self { flush, sync_delay, ..Self::default() }
    }

    /// Takes over from an earlier process, which had `before` records acknowledged and may have sent `batch`.
    pub fn inherit(&mut self, before: u64, batch: &Records, now: Instant) {
        (self.dropped, self.accepted, self.acknowledged) = (before, before, before);
        batch.iter().for_each(|record| _ = self.push(record, || now));
        self.sent = self.accepted;
    }

    pub fn is_full(&self) -> bool {
        self.weight >= WINDOW_WEIGHT
    }

    pub fn accepted(&self) -> u64 {
        self.accepted
    }

    pub fn acknowledged(&self) -> u64 {
        self.acknowledged
    }

    /// Whether records were written whose acknowledgement is outstanding.
    pub fn awaits_daemon(&self) -> bool {
        self.acknowledged < self.sent
    }

    /// Takes a record. Returns whether [`next`](Self::next) may now have a different answer.
    pub fn push(&mut self, record: &[u8], now: impl FnOnce() -> Instant) -> bool {
        let full = self.run_weight();
        let opens_run = self.waiting.back().is_none_or(|(run, _)| run.weight() >= full);
        if opens_run {
            self.waiting.push_back((Records::default(), now()));
        }
        let (run, _) = self.waiting.back_mut().expect("a run is open");
        self.weight -= run.weight();
        run.push(record);
        self.weight += run.weight();
        self.accepted += 1;
        opens_run
    }

    /// Makes the records so far leave without delay.
    pub fn hurry(&mut self) {
        self.urgent = self.accepted;
    }

    pub fn next(&mut self, now: Instant) -> Action {
        let urgent = self.acknowledged < self.urgent;
        let write_at = self.waiting.front().map(|&(_, since)| {
            if urgent || self.flush == Flush::Record || self.waiting.len() > 1 { now } else { since + BATCH_DELAY }
        });
        let mark_at = self.unmarked.map(|(latest, idle)| match write_at {
            Some(_) => latest,
            None if urgent => now,
            None => latest.min(idle),
        });
        if mark_at.is_some_and(|time| time <= now) {
            self.unmarked = None;
            return Action::Mark;
        }
        let Some((run, _)) = self.waiting.pop_front_if(|_| write_at.is_some_and(|time| time <= now)) else {
            return Action::Wait(write_at.into_iter().chain(mark_at).min());
        };
        self.written.push_back(Arc::new(run));
        Action::Write(self.written.back().expect("a run was just added").clone())
    }

    /// Notes that the run of the last [`Action::Write`] is coded, and whether a marker ends it. Returns whether a marker
    /// should leave with it.
    pub fn wrote(&mut self, marked: bool, now: Instant) -> bool {
        let waiting: usize = self.waiting.iter().map(|(run, _)| run.len()).sum();
        self.sent = self.sent.max(self.accepted - waiting as u64);
        let records = self.written.back().map_or(0, |run| run.len());
        let idle = self.sync_delay.unwrap_or_else(|| self.pace.idle_after(records, now));
        let latest = self.unmarked.map_or(now + self.sync_delay.unwrap_or(MARKER_DELAY), |(latest, _)| latest);
        self.unmarked = (!marked && !idle.is_zero()).then_some((latest, now + idle));
        idle.is_zero()
    }

    /// Notes that the daemon has `count` of this sender's records on disk.
    pub fn acknowledge(&mut self, count: u64) -> Result<(), ImpossibleCount> {
        if !(self.acknowledged..=self.sent).contains(&count) {
            return Err(ImpossibleCount);
        }
        self.acknowledged = count;
        while let Some(run) = self.written.pop_front_if(|run| self.dropped + run.len() as u64 <= count) {
            self.dropped += run.len() as u64;
            self.weight -= run.weight();
        }
        Ok(())
    }

    /// Starts a new connection, on which the daemon said that it has `count` of this sender's records.
    pub fn resume(&mut self, count: u64, now: Instant) -> Result<(), ImpossibleCount> {
        self.acknowledge(count)?;
        let (written, waiting) = (std::mem::take(&mut self.written), std::mem::take(&mut self.waiting));
        let held = written.iter().map(|run| &**run).chain(waiting.iter().map(|(run, _)| run)).flat_map(Records::iter);
        let stored = (count - self.dropped) as usize;
        (self.dropped, self.accepted, self.weight, self.unmarked) = (count, count, 0, None);
        for record in held.skip(stored) {
            self.push(record, || now);
        }
        Ok(())
    }

    fn run_weight(&self) -> usize {
        if self.flush == Flush::Record { RECORD_RUN_WEIGHT } else { BATCH_WEIGHT }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write(records: &[&str]) -> Action {
        Action::Write(Arc::new(records.iter().collect()))
    }

    #[test]
    fn a_batch_waits_for_its_delay_unless_hurried() {
        let (mut window, start) = (Window::new(Flush::Batch, None), Instant::now());
        assert_eq!(window.next(start), Action::Wait(None));
        window.push(b"a", || start);
        window.push(b"b", || start + BATCH_DELAY / 2);
        assert_eq!(window.next(start + BATCH_DELAY / 2), Action::Wait(Some(start + BATCH_DELAY)));
        assert_eq!(window.next(start + BATCH_DELAY), write(&["a", "b"]));
        window.push(b"c", || start + BATCH_DELAY);
        window.hurry();
        assert_eq!(window.next(start + BATCH_DELAY), write(&["c"]));
    }

    /// How long each marker comes after the oldest record that it vouches for, when `count` records are `gap` apart.
    fn marker_delays(sync_delay: Option<Duration>, gap: Duration, count: u32) -> Vec<Duration> {
        let (mut window, start) = (Window::new(Flush::Record, sync_delay), Instant::now());
        let (mut now, mut pushed, mut oldest, mut delays) = (start, 0, None, Vec::new());
        loop {
            let arrival = (pushed < count).then(|| start + gap * pushed);
            let is_marked = match window.next(now) {
                Action::Write(_) => window.wrote(false, now),
                Action::Mark => true,
                Action::Wait(due) => {
                    let Some(next) = due.into_iter().chain(arrival).min() else { return delays };
                    now = next;
                    if Some(now) == arrival {
                        window.push(b"a", || now);
                        (pushed, oldest) = (pushed + 1, oldest.or(Some(now)));
                    }
                    false
                }
            };
            delays.extend(oldest.take_if(|_| is_marked).map(|oldest| now - oldest));
        }
    }

    #[test]
    fn a_slow_stream_has_a_marker_behind_each_record_and_a_busy_one_each_second() {
        let millis = Duration::from_millis;
        assert_eq!(marker_delays(None, millis(20), 500), [Duration::ZERO; 500]);
        let busy = marker_delays(None, millis(1), 10_000);
        let late = Vec::from_iter(busy.iter().filter(|delay| !delay.is_zero()));
        assert!(
            busy.len() <= late.len() + 5 && late.len() == 10 && late.iter().all(|&&delay| delay <= MARKER_DELAY),
            "{busy:?}"
        );
        assert!(marker_delays(None, millis(1), 20).iter().all(|&delay| delay <= millis(25)), "a burst is no load");
    }

    #[test]
    fn a_set_delay_holds_at_any_pace() {
        let millis = Duration::from_millis;
        assert_eq!(marker_delays(Some(Duration::ZERO), millis(1), 300), [Duration::ZERO; 300]);
        assert_eq!(marker_delays(Some(millis(90)), millis(20), 50), [millis(90); 10]);
    }

    #[test]
    fn an_inherited_batch_is_sent_from_where_the_daemon_stands() {
        let (mut window, now) = (Window::new(Flush::Record, None), Instant::now());
        window.inherit(7, &["a", "b"].iter().collect(), now);
        assert_eq!([6, 10].map(|count| window.resume(count, now)), [Err(ImpossibleCount), Err(ImpossibleCount)]);
        window.resume(8, now).unwrap();
        assert_eq!(window.next(now), write(&["b"]));
    }

    #[test]
    fn a_new_connection_resumes_after_what_the_daemon_has() {
        let (mut window, now) = (Window::new(Flush::Record, None), Instant::now());
        for run in [&["a", "b"][..], &["c", "d", "e"]] {
            run.iter().for_each(|record| _ = window.push(record.as_bytes(), || now));
            assert_eq!(window.next(now), write(run));
            window.wrote(true, now);
        }
        window.push(b"f", || now);
        window.acknowledge(1).unwrap();
        assert_eq!(window.resume(0, now), Err(ImpossibleCount));
        assert_eq!(window.resume(6, now), Err(ImpossibleCount));
        window.resume(3, now).unwrap();
        // The first connection's last records may reach the disk only after the second has come and gone.
        window.resume(4, now).unwrap();
        assert_eq!(window.next(now), write(&["e", "f"]));
        window.wrote(true, now);
        window.acknowledge(6).unwrap();
        assert_eq!((window.weight, window.accepted(), window.awaits_daemon()), (0, 6, false));
    }
}
