//! The daemon's listening sockets, which a reload keeps, opens or closes.

use std::io;
use std::sync::Arc;

use tokio::net::UdpSocket;
use tokio::sync::watch;
use tokio::task::JoinSet;
use tokio_util::sync::CancellationToken;

use super::context::Context;
use super::door::{Door, Target};
use super::{accept, datagrams};
use crate::net::address::Address;
use crate::net::listener::{Listener, SocketPermissions};

#[derive(Default)]
pub struct Listeners {
    open: Vec<Open>,
    tasks: JoinSet<()>,
}

struct Open {
    door: watch::Sender<Arc<Door>>,
    /// With the port that the system chose.
    address: Address,
    /// Until its task takes it.
    socket: Option<Bound>,
    stop: CancellationToken,
}

enum Bound {
    Connections(Listener),
    Datagrams(UdpSocket),
}

impl Listeners {
    pub fn addresses(&self) -> impl Iterator<Item = &Address> {
        self.open.iter().map(|open| &open.address)
    }

    /// Makes `doors` the listeners. A socket that stays wanted stays open, and after an error none has changed its door.
    pub fn arrange(&mut self, doors: Vec<Door>, permissions: SocketPermissions) -> Result<(), String> {
        let kept = self.pair(&doors);
        let mut bound = Vec::new();
        for (door, kept) in doors.iter().zip(&kept) {
            let socket = match (&door.target, kept) {
                (Target::Unix(path), Some(_)) => permissions.apply(path).map(|()| None),
                (_, Some(_)) => Ok(None),
                (target, None) => bind(target, permissions).map(Some),
            };
            bound.push(socket.map_err(|error| format!("cannot listen on {}: {error}", door.address))?);
        }
        let mut old = Vec::from_iter(self.open.drain(..).map(Some));
        for ((door, kept), bound) in doors.into_iter().map(Arc::new).zip(kept).zip(bound) {
            if let Some((socket, address)) = bound {
                let (door, stop) = (watch::Sender::new(door), CancellationToken::new());
                self.open.push(Open { door, address, socket: Some(socket), stop });
            } else if let Some(open) = kept.and_then(|index| old[index].take()) {
                open.door.send_replace(door);
                self.open.push(open);
            }
        }
        for open in old.into_iter().flatten() {
            tracing::info!("no longer listening on {}", open.address);
            open.stop.cancel();
        }
        Ok(())
    }

    /// For each door, the open socket that it takes over. Several can have one target, if its port is 0.
    fn pair(&self, doors: &[Door]) -> Vec<Option<usize>> {
        let mut kept = vec![None; doors.len()];
        for any_service in [false, true] {
            for (place, door) in doors.iter().enumerate() {
                let fits = |&index: &usize| {
                    let old = self.open[index].door.borrow();
                    old.target == door.target
                        && (any_service || old.service == door.service)
                        && !kept.contains(&Some(index))
                };
                kept[place] = kept[place].or_else(|| (0..self.open.len()).find(fits));
            }
        }
        kept
    }

    /// Serves the sockets that are not served yet.
    pub fn start(&mut self, context: &Arc<Context>) {
        for open in &mut self.open {
            let Some(socket) = open.socket.take() else { continue };
            let (context, door, stop) = (context.clone(), open.door.subscribe(), open.stop.clone());
            let tls = if door.borrow().tls.is_some() { ", with TLS" } else { "" };
            tracing::info!("listening on {} for {}{tls}", open.address, door.borrow().service);
            match socket {
                Bound::Connections(listener) => self.tasks.spawn(accept::listen(context, door, listener, stop)),
                Bound::Datagrams(socket) => self.tasks.spawn(datagrams::serve(context, door, socket, stop)),
            };
        }
    }

    /// Closes all, and waits for their connections.
    pub async fn finish(self) {
        self.open.iter().for_each(|open| open.stop.cancel());
        self.tasks.join_all().await;
    }
}

fn bind(target: &Target, permissions: SocketPermissions) -> io::Result<(Bound, Address)> {
    let listener = match target {
        Target::Tcp(address) => Listener::tcp(*address)?,
        Target::Unix(path) => Listener::unix(path, permissions)?,
        Target::Udp(address) => {
            let socket = datagrams::bind(*address)?;
            let at = socket.local_addr()?;
            return Ok((Bound::Datagrams(socket), Address::Udp { host: at.ip().to_string(), port: at.port() }));
        }
    };
    let address = listener.address()?;
    Ok((Bound::Connections(listener), address))
}
