//! The disk's space, as all streams share it.
//!
//! Sealing frees space, but first needs some. So a file of empty blocks, the reserve, is kept as large as the largest
//! log, and a commit is refused if the reserve cannot grow with it. When the disk is full, whoever filled it, the
//! reserve is given up for as long as a seal takes.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use tokio::sync::{Notify, watch};

use crate::lock;
use crate::records::BATCH_WEIGHT;

const RESERVE_FILE: &str = ".gramz-reserve";

/// What the reserve holds beyond the largest log: a new log's first commit, and an archive's own frames.
const SLACK: u64 = 256 << 10;

/// The weight of a commit while space is short. Commits of a whole batch might never fit on a small disk.
pub const SMALL_COMMIT: usize = 256 << 10;

/// How long a commit waits for sealing and retention to make room. Most HTTP clients wait at least twice as long.
pub const RELIEF_TIME: Duration = Duration::from_secs(5);

/// How long space counts as short after a commit found none.
const SHORTAGE_TIME: Duration = Duration::from_secs(60);

/// Under a cap, a log and a commit each take at most this part of it, so that retention can work in small steps.
const CAP_PARTS: u64 = 16;

pub struct Room {
    dir: PathBuf,
    /// The bytes of all segments.
    used: Arc<AtomicU64>,
    state: Mutex<State>,
    /// Wakes the maintenance.
    pub wake: Notify,
    progress: watch::Sender<Progress>,
}

#[derive(Default)]
struct State {
    cap: Option<u64>,
    reserve: u64,
    /// How many jobs are using the reserve's space.
    borrowers: usize,
    last_shortage: Option<Instant>,
    demand: Demand,
}

/// The calls for space so far.
#[derive(Clone, Copy, Default)]
pub struct Demand {
    pub calls: u64,
    /// The size of the largest commit that waits.
    pub bytes: u64,
}

#[derive(Clone, Copy, Default)]
struct Progress {
    /// How often space was freed.
    freed: u64,
    /// For the calls up to this one, there is nothing left to free.
    exhausted: u64,
}

pub fn is_shortage(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded)
}

impl Room {
    pub fn new(dir: &Path, cap: Option<u64>) -> Self {
        // A crash leaves the reserve behind, and the logs that it was for.
        let reserve = fs::metadata(dir.join(RESERVE_FILE)).map_or(0, |metadata| metadata.len());
        Self {
            dir: dir.to_owned(),
            used: Arc::default(),
            state: Mutex::new(State { cap, reserve, ..State::default() }),
            wake: Notify::new(),
            progress: watch::Sender::default(),
        }
    }

    pub fn used(&self) -> &Arc<AtomicU64> {
        &self.used
    }

    pub fn cap(&self) -> Option<u64> {
        lock(&self.state).cap
    }

    pub fn set_cap(&self, cap: Option<u64>) {
        lock(&self.state).cap = cap;
    }

    /// The size at which a log is sealed, whatever its stream's settings.
    pub fn log_limit(&self) -> u64 {
        self.cap().map_or(u64::MAX, |cap| (cap / CAP_PARTS).max(1))
    }

    /// The weight at which a commit is full.
    pub fn commit_limit(&self) -> usize {
        self.log_limit().min(BATCH_WEIGHT as u64) as usize
    }

    pub fn is_short(&self) -> bool {
        lock(&self.state).last_shortage.is_some_and(|time| time.elapsed() < SHORTAGE_TIME)
    }

    /// Makes sure that a log of this size, which is counted as used, could be sealed.
    pub fn claim(&self, log: u64) -> io::Result<()> {
        let mut state = lock(&self.state);
        let needed = state.reserve_for(log);
        if let Some(cap) = state.cap.filter(|&cap| self.with_reserve(needed.max(state.reserve)) > cap) {
            let text = format!("there is no room within the limit of {cap} bytes for all streams (--max-disk)");
            return Err(io::Error::new(io::ErrorKind::QuotaExceeded, text));
        }
        if state.borrowers > 0 {
            return Err(io::Error::new(io::ErrorKind::StorageFull, "the disk's last space is in use for sealing"));
        }
        if needed > state.reserve { self.resize(&mut state, needed) } else { Ok(()) }
    }

    /// Whether a commit of `bytes` to a log of this size is likely to find room.
    pub fn has_space(&self, log: u64, bytes: u64) -> bool {
        // The reserve grows with the log.
        let fits_disk = self.claim(log).is_ok() && free_bytes(&self.dir).is_none_or(|free| free >= SLACK + 2 * bytes);
        let state = lock(&self.state);
        fits_disk && state.cap.is_none_or(|cap| self.with_reserve(state.reserve_for(log + bytes)) + bytes <= cap)
    }

    /// Whether retention must remove more for the cap's sake, with a commit of `waiting` bytes to come.
    pub fn is_over_cap(&self, waiting: u64) -> bool {
        let state = lock(&self.state);
        let Some(cap) = state.cap else { return false };
        // A commit counts three times: in its log, in the reserve, and in the archive that will be made of it.
        let coming = waiting.saturating_mul(3).saturating_add(2 * state.reserve_for(0));
        // No stream gives up its records for a commit that would not fit even then.
        let coming = if coming > cap { 0 } else { coming };
        self.with_reserve(state.reserve).saturating_add(coming) > cap
    }

    /// Fits the reserve to the largest log, as far as the disk allows. Returns whether that freed space.
    pub fn fit_reserve(&self, largest_log: u64) -> bool {
        let mut state = lock(&self.state);
        let (before, needed) = (state.reserve, state.reserve_for(largest_log));
        let is_allowed = needed < before || state.cap.is_none_or(|cap| self.with_reserve(needed) <= cap);
        if needed != before && state.borrowers == 0 && is_allowed {
            _ = self.resize(&mut state, needed);
        }
        state.reserve < before
    }

    pub fn give_up_reserve(&self) {
        _ = self.resize(&mut lock(&self.state), 0);
    }

    /// Runs a job that frees space in the end. If the disk is full, the job runs again with the reserve's space.
    pub fn lend<T>(&self, mut job: impl FnMut() -> io::Result<T>) -> io::Result<T> {
        match job() {
            Err(error) if is_shortage(&error) => {}
            done => return done,
        }
        let _loan = Loan::take(self);
        job()
    }

    /// A mark for [`relief`](Self::relief), to take before a commit is tried.
    pub fn times_freed(&self) -> u64 {
        self.progress.borrow().freed
    }

    /// Asks the maintenance for space, and returns whether any was freed since `mark`.
    pub async fn relief(&self, mark: u64, bytes: u64) -> bool {
        let call = {
            let mut state = lock(&self.state);
            state.last_shortage = Some(Instant::now());
            state.demand = Demand { calls: state.demand.calls + 1, bytes: state.demand.bytes.max(bytes) };
            state.demand.calls
        };
        self.wake.notify_one();
        let mut progress = self.progress.subscribe();
        let answer = progress.wait_for(|progress| progress.freed > mark || progress.exhausted >= call).await;
        answer.is_ok_and(|progress| progress.freed > mark)
    }

    /// The calls that have had no answer, if there are any.
    pub fn demand(&self) -> Option<Demand> {
        Some(lock(&self.state).demand).filter(|demand| demand.bytes > 0)
    }

    /// Tells those who wait that space was freed.
    pub fn announce_freed(&self) {
        lock(&self.state).demand.bytes = 0;
        self.progress.send_modify(|progress| progress.freed += 1);
    }

    /// Tells those who made this demand that nothing more can be freed.
    pub fn announce_exhausted(&self, demand: Demand) {
        let mut state = lock(&self.state);
        if state.demand.calls == demand.calls {
            state.demand.bytes = 0;
        }
        self.progress.send_modify(|progress| progress.exhausted = demand.calls);
    }

    /// What the folder can come to hold: the segments, the reserve, and an archive in the making.
    fn with_reserve(&self, reserve: u64) -> u64 {
        self.used.load(Ordering::Relaxed).saturating_add(reserve.saturating_mul(2))
    }

    fn resize(&self, state: &mut State, size: u64) -> io::Result<()> {
        let path = self.dir.join(RESERVE_FILE);
        if size == 0 {
            _ = fs::remove_file(path);
        } else {
            let open = File::options().write(true).create(true).truncate(false).open(path);
            match open.and_then(|file| allocate(&file, size)) {
                Ok(()) => {}
                Err(error) if is_shortage(&error) => return Err(error),
                // Where blocks cannot be set aside, the logs at least leave as many free.
                Err(_) if free_bytes(&self.dir).is_some_and(|free| free < size) => {
                    return Err(io::Error::new(io::ErrorKind::StorageFull, "the disk is nearly full"));
                }
                Err(_) => {}
            }
        }
        state.reserve = size;
        Ok(())
    }
}

impl State {
    /// It moves in steps, so that most commits leave it as it is.
    fn reserve_for(&self, log: u64) -> u64 {
        let slack = self.cap.map_or(SLACK, |cap| (cap / CAP_PARTS / 4).clamp(1, SLACK));
        (log + slack).next_multiple_of(slack)
    }
}

/// No commit is taken while it lasts, since that would use the space which the borrower needs.
struct Loan<'a>(&'a Room);

impl<'a> Loan<'a> {
    fn take(room: &'a Room) -> Self {
        lock(&room.state).borrowers += 1;
        room.give_up_reserve();
        Self(room)
    }
}

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        lock(&self.0.state).borrowers -= 1;
    }
}

/// Gives the file this length, with blocks behind all of it. After a failure it is as it was.
#[cfg(any(target_os = "linux", target_os = "freebsd"))]
fn allocate(file: &File, size: u64) -> io::Result<()> {
    let length = file.metadata()?.len();
    if size <= length {
        return file.set_len(size);
    }
    let grown = rustix::fs::fallocate(file, rustix::fs::FallocateFlags::empty(), length, size - length);
    grown.map_err(io::Error::from).inspect_err(|_| _ = file.set_len(length))
}

#[cfg(not(any(target_os = "linux", target_os = "freebsd")))]
fn allocate(_: &File, _: u64) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(unix)]
fn free_bytes(dir: &Path) -> Option<u64> {
    // Some file systems in user space report no blocks at all.
    let disk = rustix::fs::statvfs(dir).ok().filter(|disk| disk.f_blocks > 0)?;
    Some(disk.f_bavail.saturating_mul(disk.f_frsize))
}

#[cfg(not(unix))]
fn free_bytes(_: &Path) -> Option<u64> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_that_finds_the_disk_full_gets_the_reserve_and_no_commit_takes_it() {
        let dir = tempfile::tempdir().unwrap();
        let (room, reserve) = (Room::new(dir.path(), None), dir.path().join(RESERVE_FILE));
        room.claim(1 << 20).unwrap();
        let job = || if reserve.exists() { Err(io::ErrorKind::StorageFull.into()) } else { Ok(room.claim(0)) };
        assert!(is_shortage(&room.lend(job).unwrap().unwrap_err()));
        room.claim(0).unwrap();
        assert!(reserve.exists());
    }
}
