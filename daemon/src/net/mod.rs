//! Sockets of every kind behind one interface.

pub mod address;
pub mod guard;
pub mod inbox;
pub mod listener;
pub mod tls;

use std::io;
use std::net::IpAddr;
use std::time::Duration;

use socket2::{SockRef, TcpKeepalive};
use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt};
use tokio::net::TcpStream;

/// Below the minutes after which firewalls and load balancers forget a quiet connection.
const KEEPALIVE_TIME: Duration = Duration::from_secs(60);
const KEEPALIVE_INTERVAL: Duration = Duration::from_secs(10);

/// A TCP or Unix connection, with or without TLS.
pub type Socket = Box<dyn Duplex>;

pub trait Duplex: AsyncRead + AsyncWrite + Send + Unpin {}

impl<T: AsyncRead + AsyncWrite + Send + Unpin> Duplex for T {}

/// Sends small writes at once, and has the kernel find out when the peer's host is gone.
pub fn tune(socket: &TcpStream) -> io::Result<()> {
    socket.set_nodelay(true)?;
    SockRef::from(socket)
        .set_tcp_keepalive(&TcpKeepalive::new().with_time(KEEPALIVE_TIME).with_interval(KEEPALIVE_INTERVAL))
}

pub fn is_loopback(ip: IpAddr) -> bool {
    ip.to_canonical().is_loopback()
}

pub async fn write(socket: &mut (impl AsyncWrite + Unpin), bytes: &[u8]) -> io::Result<()> {
    socket.write_all(bytes).await?;
    socket.flush().await
}

/// Awaits `work`, and meanwhile writes what `beat` gives often enough for a peer with this `patience`.
pub async fn keeping_alive<T>(
    socket: &mut (impl AsyncWrite + Unpin),
    patience: Duration,
    mut beat: impl FnMut() -> Vec<u8>,
    work: impl Future<Output = T>,
) -> io::Result<T> {
    let mut work = std::pin::pin!(work);
    loop {
        match tokio::time::timeout(heartbeat(patience), &mut work).await {
            Ok(result) => return Ok(result),
            Err(_) => write(socket, &beat()).await?,
        }
    }
}

/// How often to show life to a peer that waits for `patience`.
pub fn heartbeat(patience: Duration) -> Duration {
    patience / 3
}

#[cfg(not(unix))]
pub fn no_unix_sockets() -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, "this system has no Unix sockets")
}
