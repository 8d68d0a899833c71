//! Listening on TCP and Unix sockets.

use std::io;
use std::net::SocketAddr;

use tokio::net::{TcpListener, TcpSocket};

use super::Socket;
use super::address::Address;

/// Room for a fleet of senders that all reconnect at once. The kernel may allow less.
const BACKLOG: u32 = 4096;

pub enum Listener {
    Tcp(TcpListener),
    #[cfg(unix)]
    Unix(unix::Listener),
}

impl Listener {
    pub fn tcp(address: SocketAddr) -> io::Result<Self> {
        let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
        // On Unix this lets a restarted daemon have its port back. On Windows it would let others take it.
        socket.set_reuseaddr(cfg!(unix))?;
        socket.bind(address)?;
        socket.listen(BACKLOG).map(Self::Tcp)
    }

    #[cfg(unix)]
    pub fn unix(path: &std::path::Path) -> io::Result<Self> {
        unix::Listener::bind(path).map(Self::Unix)
    }

    #[cfg(not(unix))]
    pub fn unix(_path: &std::path::Path) -> io::Result<Self> {
        Err(super::no_unix_sockets())
    }

    /// The address, with the port that the system chose if it was 0.
    pub fn address(&self) -> io::Result<Address> {
        match self {
            Self::Tcp(listener) => {
                listener.local_addr().map(|at| Address::Tcp { host: at.ip().to_string(), port: at.port() })
            }
            #[cfg(unix)]
            Self::Unix(listener) => Ok(Address::Unix(listener.path.clone())),
        }
    }

    /// The next connection, and a name for its other end.
    pub async fn accept(&self) -> io::Result<(Socket, String)> {
        match self {
            Self::Tcp(listener) => {
                let (socket, peer) = listener.accept().await?;
                // This fails only on a connection that is already dead, which its first read reports.
                _ = socket.set_nodelay(true);
                Ok((Box::new(socket), peer.to_string()))
            }
            #[cfg(unix)]
            Self::Unix(listener) => Ok((Box::new(listener.socket.accept().await?.0), "local".to_owned())),
        }
    }
}

/// Raises the limit on open files, whose usual default is far below the daemon's own limits.
#[cfg(unix)]
pub fn allow_open_files(needed: u64) {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

    let limit = getrlimit(Resource::Nofile);
    if limit.current.is_some_and(|current| current < needed) {
        let allowed = limit.maximum.map_or(needed, |maximum| maximum.min(needed));
        if setrlimit(Resource::Nofile, Rlimit { current: Some(allowed), ..limit }).is_err() || allowed < needed {
            tracing::warn!("the system allows fewer than the {needed} open files that the daemon's limits may need");
        }
    }
}

#[cfg(not(unix))]
pub fn allow_open_files(_needed: u64) {}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::FileTypeExt;
    use std::path::{Path, PathBuf};
    use std::{fs, io};

    /// Removes its socket file when it is dropped.
    pub struct Listener {
        pub socket: tokio::net::UnixListener,
        pub path: PathBuf,
    }

    impl Listener {
        pub fn bind(path: &Path) -> io::Result<Self> {
            if is_abandoned_socket(path) {
                fs::remove_file(path)?;
            }
            Ok(Self { socket: tokio::net::UnixListener::bind(path)?, path: path.to_owned() })
        }
    }

    impl Drop for Listener {
        fn drop(&mut self) {
            _ = fs::remove_file(&self.path);
        }
    }

    fn is_abandoned_socket(path: &Path) -> bool {
        fs::symlink_metadata(path).is_ok_and(|metadata| metadata.file_type().is_socket())
            && std::os::unix::net::UnixStream::connect(path)
                .is_err_and(|error| error.kind() == io::ErrorKind::ConnectionRefused)
    }
}
