//! What all connections share: the store, the limits, and the workers that keep codec work off the I/O threads.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use gramz_codec::record::Model;
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;

use super::workers::Workers;
use super::{Config, Limits};
use crate::metrics::Metrics;
use crate::name::StreamName;
use crate::protocol::refusal::{Reason, Refusal};
use crate::store::Store;
use crate::{cores, lock};

/// How long a new connection has to say who it is.
const GREETING_TIME: Duration = Duration::from_secs(10);

/// How many uploaded models are kept for senders to come. A sender uploads its model again if it was dropped.
const MAX_MODELS: usize = 32;

/// How many decoded blocks may wait for the disk, over all senders.
const MAX_BLOCKS: usize = 32;

/// All HTTP bodies in memory may be as large as so many of the largest.
const MAX_BODIES: usize = 8;
const LEAST_BODY_MEMORY: usize = 64 << 20;

pub struct Context {
    config: Mutex<Arc<Config>>,
    pub store: Arc<Store>,
    pub metrics: Arc<Metrics>,
    pub shutdown: CancellationToken,
    /// Record-mode work, which takes milliseconds at most and must not queue behind blocks.
    pub quick: Workers,
    /// Blocks, history, models and grammars.
    pub heavy: Workers,
    pub blocks: Semaphore,
    connections: Slots,
    readers: Slots,
    body_bytes: Slots,
    /// The most recently used comes last.
    models: Mutex<VecDeque<Model>>,
}

impl Context {
    pub fn new(config: Config, store: Arc<Store>, metrics: Arc<Metrics>) -> Self {
        Self {
            connections: Slots::default(),
            readers: Slots::default(),
            body_bytes: Slots::default(),
            config: Mutex::new(Arc::new(config)),
            store,
            metrics,
            shutdown: CancellationToken::new(),
            quick: Workers::new(cores()),
            heavy: Workers::new(cores().max(2)),
            blocks: Semaphore::new(MAX_BLOCKS),
            models: Mutex::default(),
        }
    }

    pub fn config(&self) -> Arc<Config> {
        lock(&self.config).clone()
    }

    pub fn limits(&self) -> Limits {
        lock(&self.config).limits
    }

    pub fn configure(&self, config: Config) {
        self.store.configure(config.store.clone());
        *lock(&self.config) = Arc::new(config);
    }

    pub fn admit_connection(&self) -> Result<Held, Refusal> {
        let mut held = self.connections.open(self.limits().connections, "connections");
        held.grow_to(1).map(|()| held)
    }

    pub fn admit_reader(&self) -> Result<Held, Refusal> {
        let mut held = self.readers.open(self.limits().readers, "readers");
        held.grow_to(1).map(|()| held)
    }

    /// A share, as yet empty, of the memory for HTTP bodies.
    pub fn body_memory(&self) -> Held {
        let limit = self.limits().body_size.saturating_mul(MAX_BODIES).max(LEAST_BODY_MEMORY);
        self.body_bytes.open(limit, "bytes of bodies in memory")
    }

    pub fn open_connections(&self) -> usize {
        self.connections.0.load(Ordering::Relaxed)
    }

    /// Whether connections that only wait must make way, so that readers and health checks still get in.
    pub fn is_crowded(&self) -> bool {
        let limit = self.limits().connections;
        self.open_connections() > limit - limit / 8
    }

    pub fn greeting_time(&self) -> Duration {
        GREETING_TIME.min(self.limits().idle)
    }

    /// Awaits input from a peer, for no longer than `limit` and not past a shutdown.
    pub async fn await_peer<T>(&self, limit: Duration, input: impl Future<Output = T>) -> Result<T, Refusal> {
        tokio::select! {
            biased;
            () = self.shutdown.cancelled() => Err(shutting_down()),
            result = tokio::time::timeout(limit, input) => result.map_err(|_| idle(limit)),
        }
    }

    pub fn note_refusal(&self, peer: &str, refusal: &Refusal) {
        if refusal.reason != Reason::ShuttingDown {
            tracing::warn!("{peer}: {refusal}");
            self.metrics.refusals.add(1);
        }
    }

    pub fn model(&self, id: &[u8; 16]) -> Option<Model> {
        let mut models = lock(&self.models);
        let index = models.iter().position(|model| model.id().to_bytes() == *id)?;
        let model = models.remove(index)?;
        models.push_back(model.clone());
        Some(model)
    }

    /// Keeps a model, and returns the one copy of it that senders share.
    pub fn keep_model(&self, model: Model) -> Model {
        self.model(&model.id().to_bytes()).unwrap_or_else(|| {
            let mut models = lock(&self.models);
            if models.len() >= MAX_MODELS {
                models.pop_front();
            }
            models.push_back(model.clone());
            model
        })
    }
}

pub fn stream_name(name: &str) -> Result<StreamName, Refusal> {
    name.parse().map_err(|error| Reason::BadRequest.because(error))
}

pub fn shutting_down() -> Refusal {
    Reason::ShuttingDown.because("the daemon is shutting down")
}

pub fn idle(limit: Duration) -> Refusal {
    Reason::Idle.because(format!("nothing arrived within the limit of {limit:?}"))
}

/// How much of something is in use. Its limit refuses at once instead of queueing.
#[derive(Default)]
struct Slots(Arc<AtomicUsize>);

impl Slots {
    fn open(&self, limit: usize, what: &'static str) -> Held {
        Held { used: self.0.clone(), amount: 0, limit, what }
    }
}

/// A share of [`Slots`], which ends when it is dropped.
pub struct Held {
    used: Arc<AtomicUsize>,
    amount: usize,
    limit: usize,
    what: &'static str,
}

impl Held {
    pub fn grow_to(&mut self, amount: usize) -> Result<(), Refusal> {
        let more = amount.saturating_sub(self.amount);
        let within = |used: usize| used.checked_add(more).filter(|&sum| more == 0 || sum <= self.limit);
        let full = |_| Reason::Busy.because(format!("the limit of {} {} is reached", self.limit, self.what));
        self.used.fetch_update(Ordering::Relaxed, Ordering::Relaxed, within).map_err(full)?;
        self.amount += more;
        Ok(())
    }

    pub fn release(&mut self) {
        self.used.fetch_sub(std::mem::take(&mut self.amount), Ordering::Relaxed);
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        self.release();
    }
}
