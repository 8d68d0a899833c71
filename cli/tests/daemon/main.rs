//! The daemon as its users meet it: the real binary, on loopback and Unix sockets.

#![cfg(all(unix, feature = "daemon"))]

mod access;
mod crashes;
mod disk;
mod finding;
mod follow;
mod harness;
mod http;
mod ingest;
mod limits;
mod network;
mod reload;
mod streams;
