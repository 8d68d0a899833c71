//! The gramz daemon and its client: durable record streams over sockets.
//!
//! A [`Sender`] stores records in a named stream of a daemon, exactly once and in order, across lost connections and
//! restarts. A [`Tail`] reads them back. Both need a tokio runtime. The daemon itself is run with `gramz serve`.
//!
//! ```no_run
//! use gramz_daemon::{Client, SendOptions};
//!
//! # async fn example() -> Result<(), gramz_daemon::Error> {
//! let client = Client::new("127.0.0.1:7469")?;
//! let mut sender = client.sender("app", SendOptions::default()).await?;
//! sender.send(b"job 17 finished\n").await?;
//! sender.finish().await?;
//!
//! let mut tail = client.tail("app", 1).await?;
//! while let Some(batch) = tail.next().await? {
//!     println!("{} records from number {}", batch.records().len(), batch.first());
//! }
//! # Ok(())
//! # }
//! ```

mod client;
mod frame;
mod grammar;
mod metrics;
mod name;
mod net;
mod protocol;
mod records;
mod server;
mod store;

use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub use client::{Batch, Client, Error, SendOptions, Sender, Tail};
pub use protocol::refusal::{Reason, Refusal};
pub use protocol::window::Flush;

/// What only gramz's own crates need. No part of the API: it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::name::StreamName;
    pub use crate::net::address::Address;
    pub use crate::net::listener::allow_open_files;
    pub use crate::protocol::flow::decode_all as decode_flow;
    pub use crate::protocol::message::Message;
    pub use crate::records::split::Framing;
    pub use crate::server::{Config, Limits, Server, Service};
    pub use crate::store::{MAX_SEAL_SIZE, StreamSettings};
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

fn invalid_data(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, error)
}

fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
