//! Takes a record from each UDP datagram. Nothing can hold these senders back, so what finds no room is counted.

use std::io;
use std::net::SocketAddr;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use socket2::SockRef;
use tokio::net::UdpSocket;
use tokio::sync::{Notify, watch};
use tokio_util::sync::CancellationToken;

use super::context::Context;
use super::door::Door;
use super::{Service, ingest};
use crate::lock;
use crate::records::syslog::Deframer;
use crate::records::{BATCH_WEIGHT, Records};

/// No datagram is longer.
const MAX_DATAGRAM: usize = 64 << 10;

/// What the kernel is asked to hold while the daemon is busy. It may allow less.
const RECEIVE_BUFFER: usize = 8 << 20;

/// How much may wait for the disk.
const MAX_WAITING: usize = 4 * BATCH_WEIGHT;

/// How often the kernel is asked for its drops, while datagrams arrive.
const COUNT_INTERVAL: Duration = Duration::from_millis(250);

pub fn bind(address: SocketAddr) -> io::Result<UdpSocket> {
    let socket = std::net::UdpSocket::bind(address)?;
    _ = SockRef::from(&socket).set_recv_buffer_size(RECEIVE_BUFFER);
    socket.set_nonblocking(true)?;
    UdpSocket::from_std(socket)
}

/// Serves until `stop`, and then stores what has arrived.
pub async fn serve(
    context: Arc<Context>,
    door: watch::Receiver<Arc<Door>>,
    socket: UdpSocket,
    stop: CancellationToken,
) {
    let queue = Queue { context: &context, waiting: Mutex::default(), arrived: Notify::new() };
    let ended = CancellationToken::new();
    let receive = async {
        queue.receive(socket, &stop).await;
        ended.cancel();
    };
    tokio::join!(receive, queue.commit(&door, &ended));
}

struct Queue<'a> {
    context: &'a Context,
    waiting: Mutex<Records>,
    arrived: Notify,
}

impl Queue<'_> {
    async fn receive(&self, socket: UdpSocket, stop: &CancellationToken) {
        let (mut buffer, mut counted, mut has_news) = (vec![0; MAX_DATAGRAM], 0, false);
        let mut ticks = tokio::time::interval(COUNT_INTERVAL);
        ticks.set_missed_tick_behavior(tokio::time::MissedTickBehavior::Delay);
        loop {
            tokio::select! {
                biased;
                () = stop.cancelled() => break,
                _ = ticks.tick(), if has_news => {
                    let dropped = kernel_drops(&socket).unwrap_or(counted);
                    self.context.metrics.dropped_datagrams.add(dropped.saturating_sub(counted));
                    (counted, has_news) = (dropped, false);
                }
                // An error tells of one datagram at most.
                received = socket.recv(&mut buffer) => {
                    received.into_iter().for_each(|size| self.push(&buffer[..size]));
                    has_news = true;
                }
            }
        }
        // The runtime may not have heard of the last datagrams yet, so the kernel is asked directly.
        let Ok(socket) = socket.into_std() else { return };
        while lock(&self.waiting).weight() < MAX_WAITING
            && let Ok(size) = socket.recv(&mut buffer)
        {
            self.push(&buffer[..size]);
        }
    }

    fn push(&self, datagram: &[u8]) {
        let (config, metrics, mut waiting) = (self.context.config(), &self.context.metrics, lock(&self.waiting));
        metrics.received_bytes.add(datagram.len() as u64);
        if waiting.weight() >= MAX_WAITING {
            return metrics.dropped_datagrams.add(1);
        }
        let mut deframer = Deframer::new(config.ingest_framing, config.limits.record_size);
        deframer.datagram(datagram, &mut waiting);
        metrics.cut_records.add(deframer.take_cut());
        self.arrived.notify_one();
    }

    async fn commit(&self, door: &watch::Receiver<Arc<Door>>, ended: &CancellationToken) {
        let (mut is_last, mut told) = (false, None);
        while !is_last {
            is_last = ended.run_until_cancelled(self.arrived.notified()).await.is_none();
            let (records, door) = (std::mem::take(&mut *lock(&self.waiting)), door.borrow().clone());
            let Service::Ingest(name) = &door.service else { return };
            let failure = ingest::store(self.context, name, records).await.err();
            if let Some((lost, refusal)) = &failure {
                self.context.metrics.dropped_datagrams.add(*lost);
                if told.as_ref() != Some(refusal) {
                    self.context.note_refusal(&door.address.to_string(), refusal);
                }
            }
            told = failure.map(|(_, refusal)| refusal);
        }
    }
}

/// How many datagrams found the socket's buffer full.
#[cfg(target_os = "linux")]
fn kernel_drops(socket: &UdpSocket) -> Option<u64> {
    let inode = rustix::fs::fstat(socket).ok()?.st_ino.to_string();
    let table = if socket.local_addr().ok()?.is_ipv4() { "/proc/net/udp" } else { "/proc/net/udp6" };
    let table = std::fs::read_to_string(table).ok()?;
    let row = table.lines().find(|row| row.split_whitespace().nth(9) == Some(&inode))?;
    row.split_whitespace().nth(12)?.parse().ok()
}

#[cfg(not(target_os = "linux"))]
fn kernel_drops(_: &UdpSocket) -> Option<u64> {
    None
}
