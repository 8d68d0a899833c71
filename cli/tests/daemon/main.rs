//! The daemon as its users meet it: the real binary, on loopback and Unix sockets.

#![cfg(all(unix, feature = "daemon"))]

mod access;
mod crashes;
mod harness;
mod http;
mod ingest;
mod limits;
mod network;
mod streams;
