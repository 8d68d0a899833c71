//! `GET /healthz`, `/metrics` and `/streams`. Each tells only of the streams that its caller may read.

use std::sync::Arc;

use hyper::StatusCode;

use super::answer::{Failure, JSON, TEXT, respond};
use super::{Answer, Caller, Response};
use crate::name::StreamName;
use crate::server::access::Right;
use crate::server::context::Context;
use crate::{blocking, metrics};

impl Caller {
    fn sees(&self, name: &StreamName) -> bool {
        self.grant.allows(Right::Read, Some(name))
    }

    fn check_reader(&self) -> Result<(), Failure> {
        if self.grant.has(Right::Read) { Ok(()) } else { self.check(Right::Read, None) }
    }
}

/// Anyone may ask whether the daemon is well, and only those with access learn why not.
pub async fn health(context: &Arc<Context>, caller: Option<Caller>) -> Response {
    let (store, mut text) = (context.store.clone(), String::new());
    let mut is_well = true;
    for (name, health) in blocking(move || store.health()).await {
        for trouble in [health.damage, health.failures].concat() {
            is_well = false;
            text.extend(caller.as_ref().filter(|caller| caller.sees(&name)).map(|_| trouble + "\n"));
        }
    }
    match is_well {
        true => respond(StatusCode::OK, TEXT, "ok\n"),
        false if text.is_empty() => respond(StatusCode::SERVICE_UNAVAILABLE, TEXT, "a stream is in trouble\n"),
        false => respond(StatusCode::SERVICE_UNAVAILABLE, TEXT, text),
    }
}

pub async fn metrics(context: &Arc<Context>, caller: Caller) -> Answer {
    caller.check_reader()?;
    let (store, mut out) = (context.store.clone(), String::new());
    let mut health = blocking(move || store.health()).await;
    health.retain(|name, _| caller.sees(name));
    let streams = Vec::from_iter(context.store.streams().into_iter().filter(|stream| caller.sees(stream.name())));
    let label = |name: &StreamName| format!("{{stream=\"{name}\"}}");
    context.metrics.render(&mut out);
    let mut gauge = |name, help, samples: Vec<_>| metrics::put(&mut out, name, "gauge", help, samples);
    gauge("connections", "Open connections.", vec![(String::new(), context.open_connections() as u64)]);
    let ends = streams.iter().map(|stream| (label(stream.name()), stream.end() - 1));
    gauge("stream_last_record", "The number of a stream's last record.", ends.collect());
    let sizes = streams.iter().map(|stream| (label(stream.name()), stream.disk_bytes()));
    gauge("stream_disk_bytes", "Bytes in a stream's files.", sizes.collect());
    let damage = health.iter().map(|(name, health)| (label(name), health.damage.len() as u64));
    gauge("stream_damaged_files", "Files of a stream that are known to be damaged.", damage.collect());
    let failures = health.iter().map(|(name, health)| (label(name), u64::from(!health.failures.is_empty())));
    gauge("stream_write_failing", "1 while a stream cannot write, seal or expire.", failures.collect());
    Ok(respond(StatusCode::OK, "text/plain; version=0.0.4", out))
}

pub async fn streams(context: &Arc<Context>, caller: Caller) -> Answer {
    caller.check_reader()?;
    let store = context.store.clone();
    let summaries = context.heavy.run(move || store.summaries(|name| caller.sees(name))).await;
    let list: serde_json::Value = summaries.iter().map(|summary| summary.to_json()).collect();
    Ok(respond(StatusCode::OK, JSON, format!("{list}\n")))
}
