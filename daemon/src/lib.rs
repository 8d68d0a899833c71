//! The gramz daemon and its client: durable record streams over sockets.
//!
//! A [`Sender`] stores records in a named stream of a daemon, exactly once and in order, across lost connections and
//! restarts. A [`Tail`] reads them back. Both need a tokio runtime. The daemon itself is run with `gramz serve`.
//!
//! ```
//! use gramz_daemon::{Client, SendOptions};
//!
//! # #[tokio::main]
//! # async fn main() -> Result<(), Box<dyn std::error::Error>> {
//! # let folder = tempfile::tempdir()?;
//! # let address = &gramz_daemon::internal::spawn_on_loopback(folder.path()).await?;
//! let client = Client::new(address)?; // Such as "127.0.0.1:7469".
//! let mut sender = client.sender("app", SendOptions::default()).await?;
//! sender.send(b"job 17 started\n").await?;
//! sender.send(b"job 17 finished\n").await?;
//! assert_eq!(sender.finish().await?, 2);
//!
//! let (mut tail, mut text) = (client.tail("app", 2).await?, Vec::new());
//! while let Some(batch) = tail.next().await? {
//!     text.extend_from_slice(batch.bytes());
//! }
//! assert_eq!(text, b"job 17 finished\n");
//! # Ok(())
//! # }
//! ```
//!
//! Each new connection after a failure is reported as a `tracing` event.

#![warn(missing_docs)]

#[allow(missing_docs, reason = "in part exported only through `internal`")]
mod client;
#[cfg(unix)]
#[allow(missing_docs, reason = "exported only through `internal`")]
mod follow;
mod format;
mod frame;
#[cfg(test)]
mod golden;
mod grammar;
mod metrics;
#[allow(missing_docs, reason = "exported only through `internal`")]
mod name;
#[allow(missing_docs, reason = "exported only through `internal`")]
mod net;
mod otlp;
mod protocol;
mod records;
#[allow(missing_docs, reason = "exported only through `internal`")]
mod server;
#[allow(missing_docs, reason = "exported only through `internal`")]
mod store;
#[allow(missing_docs, reason = "exported only through `internal`")]
mod time;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use client::{Batch, Client, Error, SendOptions, Sender, Tail};
pub use protocol::refusal::{Reason, Refusal};
pub use protocol::window::Flush;

/// What only gramz's own crates need. No part of the API: it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::client::{Totals, delete_stream, list_streams, seal_stream, send_lines, tail_selection};
    #[cfg(unix)]
    pub use crate::follow::{Following, follow};
    pub use crate::name::StreamName;
    pub use crate::net::address::Address;
    pub use crate::net::listener::{SocketPermissions, allow_open_files};
    pub use crate::protocol::flow::decode_all as decode_flow;
    pub use crate::protocol::message::{Message, Selection, StreamSummary};
    pub use crate::records::pack::MAX_SEAL_SIZE;
    pub use crate::records::syslog::Framing;
    pub use crate::server::{Config, Limits, Rule, Server, Service, Tokens, check_token, spawn_on_loopback};
    pub use crate::store::StreamSettings;
    pub use crate::store::log::write_history;
    pub use crate::time::{format_moment, now, parse_duration, parse_moment};
}

/// Runs codec or disk work off the I/O threads.
async fn blocking<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    match tokio::task::spawn_blocking(work).await {
        Ok(result) => result,
        Err(error) if error.is_panic() => std::panic::resume_unwind(error.into_panic()),
        // The runtime is shutting down, and drops the caller next.
        Err(_) => std::future::pending().await,
    }
}

/// No lock here is held across a step that could leave its value half changed, so poison means nothing.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
