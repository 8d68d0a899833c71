//! Listening on TCP and Unix sockets.

use std::io;
use std::net::SocketAddr;
use std::path::Path;

use tokio::net::{TcpListener, TcpSocket, TcpStream};

use super::Socket;
use super::address::Address;

/// Room for a fleet of senders that all reconnect at once. The kernel may allow less.
const BACKLOG: u32 = 4096;

/// Who may connect to a Unix socket. What is not set follows from the umask and the daemon's own group.
#[derive(Clone, Copy, Debug, Default)]
pub struct SocketPermissions {
    pub mode: Option<u32>,
    pub group: Option<u32>,
}

#[cfg(unix)]
impl SocketPermissions {
    /// The id of the group with this name or number.
    pub fn group_id(name: &str) -> Result<u32, String> {
        let named = nix::unistd::Group::from_name(name).ok().flatten().map(|group| group.gid.as_raw());
        named.or(name.parse().ok()).ok_or_else(|| format!("there is no group {name:?}"))
    }

    pub fn apply(self, path: &Path) -> io::Result<()> {
        use std::os::unix::fs::{PermissionsExt, chown};
        if let Some(group) = self.group {
            let advice =
                |error| format!("cannot give it to group {group}, which the daemon must be a member of: {error}");
            chown(path, None, Some(group)).map_err(|error| io::Error::other(advice(error)))?;
        }
        // A group that cannot write to the socket could not connect.
        let mode = self.mode.or(self.group.map(|_| 0o660));
        mode.map_or(Ok(()), |mode| std::fs::set_permissions(path, std::fs::Permissions::from_mode(mode)))
    }
}

#[cfg(not(unix))]
impl SocketPermissions {
    pub fn group_id(_name: &str) -> Result<u32, String> {
        Err(super::no_unix_sockets().to_string())
    }

    pub fn apply(self, _path: &Path) -> io::Result<()> {
        Err(super::no_unix_sockets())
    }
}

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
    pub fn unix(path: &Path, permissions: SocketPermissions) -> io::Result<Self> {
        unix::Listener::bind(path, permissions).map(Self::Unix)
    }

    #[cfg(not(unix))]
    pub fn unix(_path: &Path, _permissions: SocketPermissions) -> io::Result<Self> {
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
            Self::Tcp(listener) => listener.accept().await.map(|(socket, peer)| tuned(socket, peer)),
            #[cfg(unix)]
            Self::Unix(listener) => Ok((Box::new(listener.socket.accept().await?.0), LOCAL.to_owned())),
        }
    }

    /// Stops listening, and returns the connections that the kernel had already taken. They would be reset otherwise.
    pub fn close(self) -> Vec<(Socket, String)> {
        let next = || -> io::Result<(Socket, String)> {
            let (socket, peer) = match &self {
                Self::Tcp(listener) => socket2::SockRef::from(listener).accept(),
                #[cfg(unix)]
                Self::Unix(listener) => socket2::SockRef::from(&listener.socket).accept(),
            }?;
            socket.set_nonblocking(true)?;
            match peer.as_socket() {
                Some(peer) => Ok(tuned(TcpStream::from_std(socket.into())?, peer)),
                #[cfg(unix)]
                None => Ok((Box::new(tokio::net::UnixStream::from_std(socket.into())?), LOCAL.to_owned())),
                #[cfg(not(unix))]
                None => Err(super::no_unix_sockets()),
            }
        };
        std::iter::from_fn(|| next().ok()).take(BACKLOG as usize).collect()
    }
}

/// What messages call the other end of a Unix socket.
#[cfg(unix)]
const LOCAL: &str = "local";

fn tuned(socket: TcpStream, peer: SocketAddr) -> (Socket, String) {
    // This fails only on a connection that is already dead, which its first read reports.
    _ = super::tune(&socket);
    (Box::new(socket), peer.to_string())
}

/// Raises the limit on open files, whose usual default is far below the daemon's own limits.
#[cfg(unix)]
pub fn allow_open_files(needed: u64) {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

    let limit = getrlimit(Resource::Nofile);
    if limit.current.is_some_and(|current| current < needed) {
        let allowed = limit.maximum.map_or(needed, |maximum| maximum.min(needed));
        if setrlimit(Resource::Nofile, Rlimit { current: Some(allowed), ..limit }).is_err() || allowed < needed {
            tracing::warn!("the system allows fewer than the {needed} open files that may be needed");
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

    use socket2::{Domain, SockAddr, Socket, Type};

    /// Removes its socket file when it is dropped.
    pub struct Listener {
        pub socket: tokio::net::UnixListener,
        pub path: PathBuf,
    }

    impl Listener {
        pub fn bind(path: &Path, permissions: super::SocketPermissions) -> io::Result<Self> {
            if is_abandoned_socket(path) {
                fs::remove_file(path)?;
            }
            let socket = Socket::new(Domain::UNIX, Type::STREAM, None)?;
            socket.set_nonblocking(true)?;
            socket.bind(&SockAddr::unix(path)?)?;
            // No one can connect before it listens, so no one gets in under the umask's permissions.
            let listening = permissions.apply(path).and_then(|()| socket.listen(super::BACKLOG as i32));
            let socket = listening.and_then(|()| tokio::net::UnixListener::from_std(socket.into()));
            Ok(Self { socket: socket.inspect_err(|_| _ = fs::remove_file(path))?, path: path.to_owned() })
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
