//! The task that seals logs and runs retention, so that no stream's work holds up another's.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::task::JoinSet;
use tokio_util::sync::CancellationToken;

use super::room::Demand;
use super::stream::Stream;
use super::{Store, retain, seal};
use crate::name::StreamName;
use crate::protocol::refusal::Refusal;
use crate::{blocking, cores, lock};

/// How often the streams are looked over, and how long retention may take before the seals have their turn.
const ROUND: Duration = Duration::from_millis(250);

/// Seals run one at a time, which bounds their memory. But one that takes longer than this is overtaken.
const OVERTAKE: Duration = Duration::from_secs(1);
const MAX_SEALS: usize = 8;

/// The pause after a stream could not be sealed doubles between these. Its logs keep its records meanwhile.
const FIRST_RETRY: Duration = Duration::from_secs(1);
const LONGEST_RETRY: Duration = Duration::from_secs(16);

/// Sealing a smaller log early would free next to nothing.
const WORTH_SEALING: u64 = 16 << 10;

/// Under a cap, all logs together take at most this part of it. The rest is for sealed files, which hold far more.
const LOG_SHARE: u64 = 4;

impl Store {
    /// Seals and expires until `stop`. Then closes every stream and seals the rest.
    pub async fn maintain(self: &Arc<Self>, stop: CancellationToken) -> Result<(), Refusal> {
        let (mut sealers, mut turn, mut has_freed) = (Sealers::default(), 0, false);
        while !stop.is_cancelled() {
            let (streams, demand) = (self.streams(), self.room.demand());
            self.rotate_early(&streams, demand.is_some()).await;
            // Half of the cores are left to the senders.
            sealers.start(&streams, cores().div_ceil(2));
            let (store, is_idle) = (self.clone(), sealers.running.is_empty());
            let swept;
            (swept, turn) = blocking(move || store.sweep(turn, demand, is_idle)).await;
            if swept || has_freed {
                self.room.announce_freed();
            } else if let Some(demand) = demand.filter(|_| is_idle) {
                self.room.announce_exhausted(demand);
            }
            has_freed = tokio::select! {
                biased;
                Some(sealed) = sealers.next() => sealed.is_ok(),
                () = self.room.wake.notified() => false,
                () = stop.cancelled() => false,
                () = tokio::time::sleep(if swept { Duration::ZERO } else { ROUND }) => false,
            };
        }
        self.wind_up(sealers).await
    }

    async fn wind_up(self: &Arc<Self>, mut sealers: Sealers) -> Result<(), Refusal> {
        let (streams, mut result) = (self.streams(), Ok(()));
        for stream in &streams {
            result = result.and(stream.close().await);
        }
        sealers.pauses.clear();
        sealers.is_last_try = true;
        sealers.start(&streams, cores());
        while !sealers.running.is_empty() {
            if let Ok(Some(sealed)) = tokio::time::timeout(ROUND, sealers.next()).await {
                result = result.and(sealed);
            }
            sealers.start(&streams, cores());
        }
        let store = self.clone();
        blocking(move || {
            while store.streams().iter().filter(|stream| retain::expire(stream)).count() > 0 {}
            store.room.give_up_reserve();
            while retain::enforce_cap(&store.room, &store.streams(), 0, false) {}
        })
        .await;
        result
    }

    /// Hands logs to the sealer before their time, where that is the way to make room.
    async fn rotate_early(&self, streams: &[Arc<Stream>], is_demanded: bool) {
        let sizes = streams.iter().map(|stream| (lock(&stream.segments).open_log_bytes(), stream));
        let mut logs = Vec::from_iter(sizes);
        let mut total: u64 = logs.iter().map(|&(size, _)| size).sum();
        let allowed = if is_demanded { total / 2 } else { self.room.cap().map_or(u64::MAX, |cap| cap / LOG_SHARE) };
        logs.retain(|&(size, _)| size >= WORTH_SEALING.min(self.room.log_limit() / 8));
        logs.sort_unstable_by_key(|&(size, _)| size);
        while total > allowed
            && let Some((size, stream)) = logs.pop()
        {
            _ = stream.rotate().await;
            total -= size;
        }
    }

    /// Runs retention, from the stream whose `turn` it is. Returns whether that freed space, and the next turn.
    fn sweep(&self, turn: usize, demand: Option<Demand>, is_idle: bool) -> (bool, usize) {
        let (streams, start) = (self.streams(), Instant::now());
        let (mut has_freed, mut next_turn) = (false, 0);
        for (index, stream) in streams.iter().enumerate().skip(turn) {
            has_freed |= retain::expire(stream);
            stream.check_for_room();
            if start.elapsed() > ROUND {
                next_turn = index + 1;
                break;
            }
        }
        let largest_logs = streams.iter().filter_map(|stream| lock(&stream.segments).logs().values().copied().max());
        if let Some(largest) = largest_logs.max() {
            // A commit that was refused may have grown the reserve, and would grow it again to no end.
            has_freed |= self.room.fit_reserve(largest) && demand.is_none();
        }
        let waiting = demand.map_or(0, |demand| demand.bytes);
        has_freed |= retain::enforce_cap(&self.room, &streams, waiting, is_idle && !has_freed && waiting > 0);
        (has_freed, next_turn)
    }
}

/// The seals that are under way, at most one for each stream.
#[derive(Default)]
struct Sealers {
    jobs: JoinSet<(StreamName, Result<(), Refusal>)>,
    running: HashMap<StreamName, Instant>,
    /// When each stream's last seal failed, and how long it then pauses.
    pauses: HashMap<StreamName, (Instant, Duration)>,
    is_last_try: bool,
    /// The stream that was served last. The next is the first after it that has work.
    last: Option<StreamName>,
}

impl Sealers {
    /// `streams` are in the order of their names.
    fn start(&mut self, streams: &[Arc<Stream>], threads: usize) {
        if self.running.len() >= MAX_SEALS || self.running.values().any(|start| start.elapsed() < OVERTAKE) {
            return;
        }
        let is_paused =
            |name| self.pauses.get(name).is_some_and(|(at, pause)| self.is_last_try || at.elapsed() < *pause);
        let (served, next) =
            streams.split_at(streams.partition_point(|stream| Some(&stream.name) <= self.last.as_ref()));
        let mut free = next
            .iter()
            .chain(served)
            .filter(|stream| !self.running.contains_key(&stream.name) && !is_paused(&stream.name));
        let Some((stream, first)) = free.find_map(|stream| Some((stream.clone(), seal::due(stream)?))) else { return };
        self.running.insert(stream.name.clone(), Instant::now());
        self.last = Some(stream.name.clone());
        self.jobs.spawn(async move {
            let owned = stream.clone();
            // Even a panic leaves the daemon running, and the records in their log.
            let sealed = tokio::task::spawn_blocking(move || seal::seal(&owned, first, threads)).await;
            let sealed = sealed.unwrap_or_else(|panic| Err(panic.into()));
            (stream.name.clone(), stream.note(|troubles| &mut troubles.sealing, "seal", sealed.as_ref()))
        });
    }

    /// The outcome of the next seal to end, or `None` at once if none runs.
    async fn next(&mut self) -> Option<Result<(), Refusal>> {
        let (name, sealed) = self.jobs.join_next().await?.ok()?;
        self.running.remove(&name);
        let pause = self.pauses.remove(&name).map_or(FIRST_RETRY, |(_, pause)| (pause * 2).min(LONGEST_RETRY));
        self.pauses.extend(sealed.is_err().then(|| (name, (Instant::now(), pause))));
        Some(sealed)
    }
}
