//! `POST` and `GET /streams/NAME`.

use std::sync::Arc;

use hyper::StatusCode;
use hyper::body::Incoming;
use hyper::header::CONTENT_ENCODING;
use tokio::sync::mpsc;

use super::body::{self, Body, Piece};
use super::{Request, Response, TEXT, parameters, respond};
use crate::name::StreamName;
use crate::protocol::refusal::{Reason, Refusal};
use crate::records::Records;
use crate::records::split::{Framing, Splitter};
use crate::server::context::{Context, shutting_down};
use crate::server::tail::read_batch;
use crate::store::{Cursor, Stream};

/// How often a quiet follower lets go of a file that has been sealed.
const RELEASE_INTERVAL: std::time::Duration = std::time::Duration::from_secs(10);

/// Stores the body's lines as they arrive, and answers once the last is on disk.
pub async fn append(context: &Context, name: StreamName, request: Request) -> Result<Response, Refusal> {
    let [] = parameters(&request, [])?;
    if request.headers().get(CONTENT_ENCODING).is_some_and(|encoding| encoding != "identity") {
        return Err(Reason::BadRequest.because("send the lines without a Content-Encoding"));
    }
    let stream = context.store.get_or_create(&name).await?;
    let mut stored = 0;
    match store_lines(context, &stream, request.into_body(), &mut stored).await {
        Ok(()) => Ok(respond(StatusCode::OK, "application/json", format!("{{\"records\":{stored}}}\n"))),
        Err(Refusal { reason, text, .. }) => {
            Err(reason.because(format!("{text}; the first {stored} records are stored")))
        }
    }
}

async fn store_lines(
    context: &Context,
    stream: &Stream,
    mut body: Incoming,
    stored: &mut usize,
) -> Result<(), Refusal> {
    let limits = &context.config.limits;
    let mut splitter = Splitter::new(Framing::Lines, limits.record_size);
    loop {
        let (bytes, mut records) = (body::read(&mut body, limits.idle).await?, Records::default());
        let split = bytes.as_ref().map(|bytes| splitter.feed(bytes, &mut records));
        if split.is_none() {
            splitter.finish(&mut records);
        }
        let count = records.len();
        stream.append(records).await?;
        *stored += count;
        match split {
            Some(split) => split?,
            None => return Ok(()),
        }
    }
}

pub async fn read(context: &Arc<Context>, name: StreamName, request: &Request) -> Result<Response, Refusal> {
    let [from, follow] = parameters(request, ["from", "follow"])?;
    let from = from.unwrap_or("1").parse().ok().filter(|&from: &u64| from > 0);
    let from = from.ok_or_else(|| Reason::BadRequest.because("from must be a record's number, counted from 1"))?;
    let follow = match follow {
        None | Some("0" | "false") => false,
        Some("" | "1" | "true") => true,
        Some(_) => return Err(Reason::BadRequest.because("follow must be true or false")),
    };
    let permit = context.admit_reader()?;
    let until = match context.store.get(&name) {
        Ok(stream) if !follow => stream.end(),
        Err(refusal) if !follow || refusal.reason != Reason::NoSuchStream => return Err(refusal),
        _ => u64::MAX,
    };
    let (context, (out, pieces)) = (context.clone(), mpsc::channel(1));
    tokio::spawn(async move {
        let _permit = permit;
        let result = tokio::select! {
            result = feed(&context, &name, from, until, &out) => result,
            () = context.shutdown.cancelled(), if follow => Err(shutting_down()),
            () = out.closed() => return,
        };
        _ = out.send(result.map(|()| None)).await;
    });
    let body = if follow { Body::streaming(pieces) } else { Body::started(pieces).await? };
    Ok(respond(StatusCode::OK, TEXT, body))
}

async fn feed(
    context: &Context,
    name: &StreamName,
    from: u64,
    until: u64,
    out: &mpsc::Sender<Piece>,
) -> Result<(), Refusal> {
    let stream = context.store.wait_for(name).await?;
    let (mut cursor, history_end) = (Cursor::new(stream.clone(), from, until), stream.end());
    while !cursor.is_finished() {
        let next = cursor.next();
        if tokio::time::timeout(RELEASE_INTERVAL, stream.wait_for_record(next)).await.is_err() {
            cursor.release();
            continue;
        }
        let Ok(slot) = out.reserve().await else { break };
        let records;
        (cursor, _, records) = read_batch(context, cursor, next < history_end || next == from).await?;
        context.metrics.served_records.add(records.len() as u64);
        slot.send(Ok(Some(records.into_bytes().into())));
    }
    Ok(())
}
