//! `gramz serve`

mod file;
mod settings;

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Error, Result, anyhow};
use gramz_daemon::internal::{Config, Server};
use tokio::runtime::Builder;
#[cfg(unix)]
use tokio::signal::unix::{Signal, SignalKind, signal};
use tokio::sync::{mpsc, oneshot};

use self::settings::Settings;
use crate::daemon::{StopSignals, block_on};

/// Run the daemon, which stores record streams and seals them into .gmz files
///
/// It listens on loopback unless told otherwise. SIGTERM or Ctrl-C drains and seals, and SIGHUP reads the settings,
/// tokens and certificates again. ADDR is HOST:PORT or unix:PATH. SIZE is like 64K, 4M or 2G, and TIME like
/// 500ms, 30s, 10m, 2h or 7d.
#[derive(clap::Args)]
#[command(args_override_self = true)]
pub struct Args {
    /// A TOML file whose keys are these flags' names; flags add to its lists and override the rest
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Print nothing but errors
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    settings: Box<Settings>,
}

impl Args {
    /// Reads all the files that the settings come from.
    fn load(&self) -> Result<Config> {
        let from_file = self.config.as_deref().map(file::load).transpose()?;
        settings::combine(&Vec::from_iter(from_file.iter().chain([&*self.settings])))
    }
}

pub fn run(args: Args) -> Result<()> {
    block_on(Builder::new_multi_thread(), args.quiet, async {
        // The handlers come first, since recovery can take a while and a signal without one would end the process.
        let mut signals = StopSignals::listen()?;
        #[cfg(unix)]
        let hangups = signal(SignalKind::hangup())?;
        let server = Server::bind(args.load()?).await.map_err(Error::msg)?;
        #[cfg(unix)]
        tokio::spawn(reload(hangups, Arc::new(args), server.reloader()));
        let (stop, stopping) = oneshot::channel();
        let second_signal = async {
            signals.next().await;
            _ = stop.send(());
            signals.next().await;
        };
        tokio::select! {
            served = server.run(async { _ = stopping.await }) => served.map_err(Error::msg),
            () = second_signal => Err(anyhow!("stopped before all was sealed; acknowledged records are safe in the logs")),
        }
    })
}

/// Sends the settings as they then are at each SIGHUP.
#[cfg(unix)]
async fn reload(mut hangups: Signal, args: Arc<Args>, reloads: mpsc::Sender<Result<Config, String>>) {
    while hangups.recv().await.is_some() {
        let args = args.clone();
        let loaded = tokio::task::spawn_blocking(move || args.load()).await.unwrap_or_else(|panic| Err(panic.into()));
        _ = reloads.send(loaded.map_err(|error| format!("{error:#}"))).await;
    }
}
