//! What all connections share: the store, the limits, and the workers that keep codec work off the I/O threads.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use gramz_codec::record::Model;
use ring::digest::{SHA256, digest};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio_util::sync::CancellationToken;

use super::Config;
use super::workers::Workers;
use crate::metrics::Metrics;
use crate::name::StreamName;
use crate::protocol::refusal::{Reason, Refusal};
use crate::records::split::TooLong;
use crate::store::Store;
use crate::{cores, lock};

/// How long a new connection has to say who it is.
const GREETING_TIME: Duration = Duration::from_secs(10);

/// How many uploaded models are kept for senders to come. A sender uploads its model again if it was dropped.
const MAX_MODELS: usize = 32;

/// How many decoded blocks may wait for the disk, over all senders.
const MAX_BLOCKS: usize = 32;

pub struct Context {
    pub config: Config,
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
    /// The most recently used comes last.
    models: Mutex<VecDeque<Model>>,
}

impl Context {
    pub fn new(config: Config, store: Arc<Store>, metrics: Arc<Metrics>) -> Self {
        Self {
            connections: Slots::new(config.limits.connections, "connections"),
            readers: Slots::new(config.limits.readers, "readers"),
            config,
            store,
            metrics,
            shutdown: CancellationToken::new(),
            quick: Workers::new(cores()),
            heavy: Workers::new(cores().max(2)),
            blocks: Semaphore::new(MAX_BLOCKS),
            models: Mutex::default(),
        }
    }

    pub fn admit_connection(&self) -> Result<OwnedSemaphorePermit, Refusal> {
        self.connections.take()
    }

    pub fn admit_reader(&self) -> Result<OwnedSemaphorePermit, Refusal> {
        self.readers.take()
    }

    pub fn open_connections(&self) -> usize {
        self.connections.limit - self.connections.free.available_permits()
    }

    pub fn greeting_time(&self) -> Duration {
        GREETING_TIME.min(self.config.limits.idle)
    }

    pub fn check_token(&self, given: &[u8]) -> Result<(), Refusal> {
        let Some(token) = &self.config.token else { return Ok(()) };
        // Comparing digests takes a time that tells nothing of the token.
        if digest(&SHA256, given).as_ref() == digest(&SHA256, token.as_bytes()).as_ref() {
            return Ok(());
        }
        Err(Reason::Unauthorized.because(if given.is_empty() {
            "this daemon needs a token"
        } else {
            "the token is wrong"
        }))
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

impl From<TooLong> for Refusal {
    fn from(error: TooLong) -> Self {
        Reason::RecordTooLong.because(error)
    }
}

/// A limit that refuses at once instead of queueing.
struct Slots {
    free: Arc<Semaphore>,
    limit: usize,
    what: &'static str,
}

impl Slots {
    fn new(limit: usize, what: &'static str) -> Self {
        let limit = limit.min(Semaphore::MAX_PERMITS);
        Self { free: Arc::new(Semaphore::new(limit)), limit, what }
    }

    fn take(&self) -> Result<OwnedSemaphorePermit, Refusal> {
        let full = |_| Reason::Busy.because(format!("the limit of {} {} is reached", self.limit, self.what));
        self.free.clone().try_acquire_owned().map_err(full)
    }
}
