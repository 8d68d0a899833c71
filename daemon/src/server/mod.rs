//! The daemon: checks its settings, binds its listeners, takes new settings, and shuts down in order.

mod accept;
mod access;
mod config;
mod context;
mod datagrams;
mod door;
mod http;
mod ingest;
mod listeners;
mod native;
mod receive;
mod tail;
mod workers;

use std::path::Path;
use std::sync::Arc;

use gramz_codec::record::MAX_RECORD_SIZE;
use tokio::sync::mpsc;
use tokio_util::sync::CancellationToken;

use self::accept::MAX_REFUSING;
pub use self::access::{Rule, Tokens, check_token};
pub use self::config::{Config, Limits, Service};
use self::context::Context;
use self::door::Door;
use self::listeners::Listeners;
use crate::blocking;
use crate::metrics::Metrics;
use crate::net::address::Address;
use crate::net::listener::allow_open_files;
use crate::store::Store;

/// Settings to take, or why they could not be read.
pub type Reload = Result<Config, String>;

pub struct Server {
    context: Arc<Context>,
    listeners: Listeners,
    reloads: (mpsc::Sender<Reload>, mpsc::Receiver<Reload>),
}

impl Server {
    /// Checks the configuration, locks and recovers the folder, and listens.
    pub async fn bind(config: Config) -> Result<Self, String> {
        let (doors, metrics) = (prepare(&config).await?, Arc::<Metrics>::default());
        let (dir, settings, counters) = (config.dir.clone(), config.store.clone(), metrics.clone());
        let store = blocking(move || Store::open(&dir, settings, counters)).await;
        let store = store.map_err(|error| format!("cannot use {}: {error}", config.dir.display()))?;
        let mut listeners = Listeners::default();
        listeners.arrange(doors, config.socket_permissions)?;
        Ok(Self { context: Arc::new(Context::new(config, store, metrics)), listeners, reloads: mpsc::channel(1) })
    }

    /// Where it listens, in the order of the configuration.
    pub fn addresses(&self) -> impl Iterator<Item = &Address> {
        self.listeners.addresses()
    }

    /// Where to send new settings while it runs.
    pub fn reloader(&self) -> mpsc::Sender<Reload> {
        self.reloads.0.clone()
    }

    /// Serves until `shutdown`. Then stores what has arrived, and seals every stream.
    pub async fn run(mut self, shutdown: impl Future<Output = ()>) -> Result<(), String> {
        let drained = CancellationToken::new();
        let (store, stop) = (self.context.store.clone(), drained.clone());
        let maintenance = tokio::spawn(async move { store.maintain(stop).await });
        let mut shutdown = std::pin::pin!(shutdown);
        loop {
            self.listeners.start(&self.context);
            let config = tokio::select! {
                () = &mut shutdown => break,
                Some(config) = self.reloads.1.recv() => config,
            };
            match self.reload(config).await {
                Ok(()) => tracing::info!("reloaded the settings"),
                Err(fault) => {
                    self.context.metrics.reload_failures.add(1);
                    tracing::error!("keeping the old settings: {fault}");
                }
            }
        }
        tracing::info!("shutting down: draining and sealing");
        self.context.shutdown.cancel();
        self.listeners.finish().await;
        drained.cancel();
        let sealed = maintenance.await.map_err(|panic| panic.to_string())?;
        sealed.map_err(|refusal| format!("{refusal}; its records are safe in its log"))
    }

    /// Takes all of the settings, or none.
    async fn reload(&mut self, config: Reload) -> Result<(), String> {
        let config = config?;
        if config.dir != self.context.config().dir {
            return Err("another --dir needs a restart".to_owned());
        }
        self.listeners.arrange(prepare(&config).await?, config.socket_permissions)?;
        self.context.configure(config);
        self.context.metrics.reloads.add(1);
        Ok(())
    }
}

async fn prepare(config: &Config) -> Result<Vec<Door>, String> {
    if !(1..=MAX_RECORD_SIZE).contains(&config.limits.record_size) {
        return Err(format!("the limit on a record's size must be from 1 to {MAX_RECORD_SIZE} bytes"));
    }
    let doors = door::plan(config).await?;
    let files = [config.limits.connections, config.limits.readers, config.store.max_streams, 2 * MAX_REFUSING];
    allow_open_files(files.into_iter().fold(0, |sum, count| sum.saturating_add(count as u64)));
    Ok(doors)
}

/// Runs a daemon with the default settings on a free port for as long as the runtime lasts, and returns its address.
pub async fn spawn_on_loopback(dir: &Path) -> Result<String, String> {
    let listeners = vec![(Service::Native, "127.0.0.1:0".parse()?)];
    let server = Server::bind(Config { dir: dir.to_owned(), listeners, ..Config::default() }).await?;
    let address = server.addresses().map(Address::to_string).collect();
    tokio::spawn(server.run(std::future::pending()));
    Ok(address)
}
