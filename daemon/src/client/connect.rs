//! Opens one connection, up to the daemon's welcome.

use std::time::Duration;

use tokio::net::TcpStream;
use tokio_rustls::rustls::pki_types::ServerName;

use super::retry::{Failure, within};
use super::{Client, Error, LONGEST_TIME};
use crate::net::address::Address;
use crate::net::guard::Guarded;
use crate::net::inbox::Inbox;
use crate::net::{self, Socket, tls};
use crate::protocol::message::{Hello, Message, Needed, Request, Welcome};
use crate::protocol::{MAGIC, MAX_FRAME, ProtocolError, VERSION};

const MAX_TOKEN_SIZE: usize = 4096;

/// An upload is written in pieces of this size, and each has the whole time-out.
const UPLOAD_PIECE: usize = 64 << 10;

pub struct Connection {
    pub socket: Socket,
    /// What came after the welcome.
    pub inbox: Inbox,
    pub welcome: Welcome,
}

impl Client {
    /// `supply` gives what the request names, if the daemon lacks it.
    pub(super) async fn connect(
        &self,
        stream: &str,
        request: Request,
        supply: impl Fn(Needed) -> Option<Vec<u8>>,
    ) -> Result<Connection, Failure> {
        if self.token.len() > MAX_TOKEN_SIZE {
            return Err(Error::Setting(format!("the token is longer than {MAX_TOKEN_SIZE} bytes")).into());
        }
        let (limit, mut inbox) = (self.patience(), Inbox::default());
        let mut socket = within(limit, self.open()).await?;
        let token = self.token.clone().into_bytes();
        let hello = Hello { versions: (VERSION, VERSION), token, stream: stream.to_string(), patience: limit, request };
        within(limit, net::write(&mut socket, &[&MAGIC[..], &Message::Hello(hello).framed()].concat())).await?;
        within(limit, inbox.read_magic(&mut socket)).await?;
        loop {
            match within(limit, inbox.read_message(&mut socket, MAX_FRAME)).await? {
                Message::Welcome(welcome) if welcome.version == VERSION => {
                    return Ok(Connection { socket, inbox, welcome });
                }
                Message::Refusal(refusal) => return Err(refusal.into()),
                Message::Need(needed) => {
                    let upload = Message::Upload(supply(needed).ok_or(ProtocolError::OUT_OF_PLACE)?).framed();
                    for piece in upload.chunks(UPLOAD_PIECE) {
                        within(limit, net::write(&mut socket, piece)).await?;
                    }
                }
                Message::Ping => {}
                _ => return Err(ProtocolError::OUT_OF_PLACE.into()),
            }
        }
    }

    /// How long to wait for a sign of life. One wait does not outlast the time to give up, unless that is very short.
    pub(super) fn patience(&self) -> Duration {
        self.timeout.min(self.give_up.max(Duration::from_secs(5)))
    }

    async fn open(&self) -> Result<Socket, Failure> {
        match &self.address {
            Address::Tcp { host, port } | Address::Udp { host, port } => {
                self.secure(host, TcpStream::connect((host.as_str(), *port)).await?).await
            }
            #[cfg(unix)]
            Address::Unix(path) => Ok(self.counted(Box::new(tokio::net::UnixStream::connect(path).await?))),
            #[cfg(not(unix))]
            Address::Unix(_) => Err(Error::Setting(net::no_unix_sockets().to_string()).into()),
        }
    }

    fn counted(&self, socket: Socket) -> Socket {
        Box::new(Guarded::new(socket, LONGEST_TIME, self.traffic.clone()))
    }

    async fn secure(&self, host: &str, socket: TcpStream) -> Result<Socket, Failure> {
        net::tune(&socket)?;
        let (peer, socket) = (socket.peer_addr()?, self.counted(Box::new(socket)));
        let setting = |text: String| Failure::from(Error::Setting(text));
        let Some(connector) = &self.tls else {
            if self.token.is_empty() || self.insecure || net::is_loopback(peer.ip()) {
                return Ok(socket);
            }
            return Err(setting(format!(
                "the token would travel to {host} in the clear: give --tls-ca, or else --insecure"
            )));
        };
        let name =
            ServerName::try_from(host.to_owned()).map_err(|_| setting(format!("{host:?} is not a name for TLS")))?;
        match connector.connect(name, socket).await {
            Ok(socket) => Ok(Box::new(socket)),
            Err(error) => Err(match tls::handshake_mismatch(&error) {
                Some(mismatch) => setting(format!("TLS with {} failed: {mismatch}", self.address)),
                None => error.into(),
            }),
        }
    }
}
