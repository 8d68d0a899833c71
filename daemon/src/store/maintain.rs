//! The task that gives each stream its turn at sealing and retention.

use std::collections::HashMap;
use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio_util::sync::CancellationToken;

use super::stream::Stream;
use super::{Store, retain, seal};
use crate::cores;
use crate::protocol::refusal::Refusal;

/// How often the streams are looked over.
const ROUND: Duration = Duration::from_millis(250);

/// The pause after a stream could not be sealed. Its logs keep its records meanwhile.
const RETRY: Duration = Duration::from_secs(30);

impl Store {
    /// Seals and expires until `stop`. Then closes every stream and seals the rest.
    pub async fn maintain(&self, stop: CancellationToken) -> Result<(), Refusal> {
        let mut failed: HashMap<_, Instant> = HashMap::new();
        let mut busy = false;
        while stop.run_until_cancelled(tokio::time::sleep(if busy { Duration::ZERO } else { ROUND })).await.is_some() {
            busy = false;
            failed.retain(|_, time| time.elapsed() < RETRY);
            for stream in self.streams() {
                if !failed.contains_key(&stream.name) {
                    // Half of the cores are left to the senders.
                    match tend(&stream, cores().div_ceil(2)).await {
                        Ok(worked) => busy |= worked,
                        Err(_) => _ = failed.insert(stream.name.clone(), Instant::now()),
                    }
                }
            }
        }
        let mut result = Ok(());
        for stream in self.streams() {
            result = result.and(stream.close().await);
            let mut tended = Ok(true);
            while tended == Ok(true) {
                tended = tend(&stream, cores()).await;
            }
            result = result.and(tended.map(drop));
        }
        result
    }
}

/// Does one job for the stream, if it has one. Expiry comes first, since it makes room on a full disk.
async fn tend(stream: &Arc<Stream>, threads: usize) -> Result<bool, Refusal> {
    let owned = stream.clone();
    if retain::due(stream).is_some() {
        contained(move || retain::expire(&owned))
            .await
            .map_err(|error| stream.write_failed("expire a file of", &error))?;
    } else if let Some(records) = seal::due(stream) {
        contained(move || seal::seal(&owned, records, threads))
            .await
            .map_err(|error| stream.write_failed("seal", &error))?;
    } else {
        return Ok(false);
    }
    Ok(true)
}

/// Runs a job off the I/O threads. Even a panic in it leaves the daemon running, and the records in their log.
async fn contained(job: impl FnOnce() -> io::Result<()> + Send + 'static) -> io::Result<()> {
    tokio::task::spawn_blocking(job).await?
}
