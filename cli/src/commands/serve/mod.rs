//! `gramz serve`

mod file;
mod settings;

use std::path::PathBuf;

use anyhow::{Error, Result, anyhow};
use gramz_daemon::internal::Server;
use tokio::runtime::Builder;
use tokio::sync::oneshot;

use self::settings::Settings;
use crate::daemon::{StopSignals, block_on};

/// Run the daemon, which stores record streams and seals them into .gmz files
///
/// It listens on loopback unless told otherwise. SIGTERM or Ctrl-C drains and seals. ADDR is HOST:PORT or unix:PATH.
/// SIZE is like 64K, 4M or 2G, and TIME like 500ms, 30s, 10m, 2h or 7d.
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

pub fn run(args: Args) -> Result<()> {
    let from_file = args.config.as_deref().map(file::load).transpose()?;
    let config = settings::combine(&Vec::from_iter(from_file.iter().chain([&*args.settings])))?;
    block_on(Builder::new_multi_thread(), args.quiet, async {
        let mut signals = StopSignals::listen()?;
        let server = Server::bind(config).await.map_err(Error::msg)?;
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
