//! What the daemon's commands share. Nothing here runs unless one of them does.

pub mod connection;
mod log;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use gramz_daemon::internal::check_token;
use tokio::runtime::Builder;

use crate::terminal::shown;

const TOKEN_VARIABLE: &str = "GRAMZ_TOKEN";

/// Runs `task` on a runtime, with the daemon crate's messages on standard error.
pub fn block_on<T>(mut builder: Builder, quiet: bool, task: impl Future<Output = Result<T>>) -> Result<T> {
    log::start(quiet);
    let runtime = builder.enable_all().build().context("cannot start the runtime")?;
    let result = runtime.block_on(task);
    // A read of standard input may never return.
    runtime.shutdown_background();
    result
}

/// The token in `file`, or else in the environment. It is never a flag, which other users could see.
pub fn load_token(file: Option<&Path>) -> Result<Option<String>> {
    let (text, source) = match (file, std::env::var_os(TOKEN_VARIABLE)) {
        (Some(file), _) => (fs::read_to_string(file).with_context(|| shown(file))?, shown(file)),
        (None, Some(value)) => (value.to_string_lossy().into_owned(), TOKEN_VARIABLE.to_owned()),
        (None, None) => return Ok(None),
    };
    Ok(Some(check_token(text.trim()).map_err(|fault| anyhow!("{source}: {fault}"))?.to_owned()))
}

/// Requests to stop: SIGTERM and SIGINT, or Ctrl-C where there are no signals.
pub struct StopSignals {
    #[cfg(unix)]
    signals: [tokio::signal::unix::Signal; 2],
}

#[cfg(unix)]
impl StopSignals {
    pub fn listen() -> Result<Self> {
        use tokio::signal::unix::{SignalKind, signal};
        // With a handler, a limit on the size of files makes a write fail instead of ending the process.
        drop(signal(SignalKind::from_raw(libc::SIGXFSZ))?);
        Ok(Self { signals: [signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?] })
    }

    pub async fn next(&mut self) {
        let [terminate, interrupt] = &mut self.signals;
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    }
}

#[cfg(not(unix))]
impl StopSignals {
    pub fn listen() -> Result<Self> {
        Ok(Self {})
    }

    pub async fn next(&mut self) {
        if tokio::signal::ctrl_c().await.is_err() {
            std::future::pending().await
        }
    }
}
