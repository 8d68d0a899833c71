//! Worker threads whose results come back in the order of their jobs.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, LazyLock, Mutex};
use std::thread::{self, JoinHandle};

use super::memory;

type Job = Box<dyn FnOnce() + Send>;

/// The number of threads that a request for `threads` gets. For 0 it is one for each core, or as many as the memory
/// allows if each may take `memory_each` bytes.
pub(crate) fn thread_count(threads: usize, memory_each: usize) -> usize {
    const MAX_THREADS: usize = 256;
    // Context mixing fills 150 MB with its tables for a block of 1 MiB, and a decoder does not know the level.
    const LEAST_MEMORY: usize = 256 << 20;
    static CORES: LazyLock<usize> = LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
    let fitting = || memory::limit().map_or(u64::MAX, |limit| limit / memory_each.max(LEAST_MEMORY) as u64);
    if threads == 0 { fitting().min(*CORES as u64) as usize } else { threads }.clamp(1, MAX_THREADS)
}

/// Jobs start in order, so one may wait for an earlier one without deadlock.
pub(crate) struct OrderedPool<T> {
    threads: usize,
    jobs: Option<Sender<Job>>,
    queue: Arc<Mutex<Receiver<Job>>>,
    workers: Vec<JoinHandle<()>>,
    results: VecDeque<Receiver<T>>,
}

impl<T: Send + 'static> OrderedPool<T> {
    /// A pool of up to `threads` workers, each started when there is first a job for it. With one thread, jobs run
    /// on the caller's.
    pub fn new(threads: usize) -> Self {
        let (jobs, queue) = channel();
        let queue = Arc::new(Mutex::new(queue));
        Self { threads, jobs: Some(jobs), queue, workers: Vec::new(), results: VecDeque::new() }
    }

    /// From now on, keeps no more jobs in hand than a pool of `threads` would.
    pub fn shrink_to(&mut self, threads: usize) {
        self.threads = self.threads.min(threads);
    }

    pub fn is_parallel(&self) -> bool {
        self.threads > 1
    }

    pub fn is_idle(&self) -> bool {
        self.results.is_empty()
    }

    /// Whether to take a result before adding a job. Spare jobs keep the workers busy behind a slow one.
    pub fn is_full(&self) -> bool {
        self.results.len() >= if self.is_parallel() { self.threads + self.threads.div_ceil(2) + 1 } else { 1 }
    }

    pub fn push(&mut self, job: impl FnOnce() -> T + Send + 'static) {
        let (sender, result) = channel();
        self.results.push_back(result);
        // Sending fails only when the pool is being dropped, and then nobody wants the result.
        let job = move || drop(sender.send(job()));
        if self.is_parallel() && self.workers.len() < self.threads.min(self.results.len()) {
            self.start_worker();
        }
        match &self.jobs {
            Some(jobs) if !self.workers.is_empty() => drop(jobs.send(Box::new(job))),
            _ => job(),
        }
    }

    /// Waits for the oldest job.
    pub fn pop(&mut self) -> Option<T> {
        Some(self.results.pop_front()?.recv().expect("a worker thread panicked"))
    }

    /// The oldest job's result, if it is ready.
    pub fn pop_ready(&mut self) -> Option<T> {
        let result = self.results.front()?.try_recv().ok()?;
        self.results.pop_front();
        Some(result)
    }

    /// If the system refuses another thread, the pool makes do with those that it has.
    fn start_worker(&mut self) {
        let queue = Arc::clone(&self.queue);
        let next_job = move || queue.lock().ok()?.recv().ok();
        let work = move || std::iter::from_fn(next_job).for_each(|job: Job| job());
        self.workers.extend(thread::Builder::new().name("gramz-block".into()).stack_size(8 << 20).spawn(work));
    }
}

impl<T> Drop for OrderedPool<T> {
    fn drop(&mut self) {
        self.jobs = None;
        for worker in self.workers.drain(..) {
            // A worker's panic has been reported already.
            let _ = worker.join();
        }
    }
}
