//! A queue of codec jobs, drained off the I/O threads.
//!
//! A worker takes the next job itself. If it had to wait for the runtime to hand one over, each job would cost two trips
//! through the scheduler, and a busy host would manage only a few hundred jobs a second.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex};

use tokio::sync::oneshot;

use crate::lock;

pub struct Workers {
    queue: Arc<Mutex<Queue>>,
    limit: usize,
}

#[derive(Default)]
struct Queue {
    /// Each connection awaits one job at a time, which bounds this.
    jobs: VecDeque<Box<dyn FnOnce() + Send>>,
    workers: usize,
}

impl Workers {
    /// Runs up to `limit` jobs at once. The others wait their turn in order.
    pub fn new(limit: usize) -> Self {
        Self { queue: Arc::default(), limit }
    }

    /// A panic in the job ends its caller, and not the worker.
    pub async fn run<T: Send + 'static>(&self, job: impl FnOnce() -> T + Send + 'static) -> T {
        let (reply, outcome) = oneshot::channel();
        self.submit(Box::new(move || {
            if !reply.is_closed() {
                _ = reply.send(catch_unwind(AssertUnwindSafe(job)));
            }
        }));
        outcome.await.expect("a job is dropped only after its caller").unwrap_or_else(|panic| resume_unwind(panic))
    }

    fn submit(&self, job: Box<dyn FnOnce() + Send>) {
        let mut queue = lock(&self.queue);
        queue.jobs.push_back(job);
        if queue.workers < self.limit {
            queue.workers += 1;
            drop(queue);
            let queue = self.queue.clone();
            tokio::task::spawn_blocking(move || std::iter::from_fn(|| next_job(&queue)).for_each(|job| job()));
        }
    }
}

/// The next job. Without one, the worker is counted out under the same lock, so that no job is left behind.
fn next_job(queue: &Mutex<Queue>) -> Option<Box<dyn FnOnce() + Send>> {
    let mut queue = lock(queue);
    let job = queue.jobs.pop_front();
    queue.workers -= usize::from(job.is_none());
    job
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn jobs_run_in_order_and_a_panic_costs_no_worker() {
        let (workers, order) = (Arc::new(Workers::new(1)), Arc::new(Mutex::new(Vec::new())));
        let shared = workers.clone();
        assert!(tokio::spawn(async move { shared.run(|| panic!("a faulty job")).await }).await.is_err());
        let note = |number: u8| {
            let order = order.clone();
            workers.run(move || lock(&order).push(number))
        };
        tokio::join!(note(1), note(2), note(3));
        assert_eq!(*lock(&order), [1, 2, 3]);
    }
}
