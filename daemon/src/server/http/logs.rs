//! `POST /v1/logs`, which is OTLP over HTTP.

use hyper::StatusCode;

use super::answer::{Failure, respond};
use super::append::Lines;
use super::coding::Coding;
use super::{Answer, Caller, Request, Response, body, media_type};
use crate::otlp::{Encoding, Error};
use crate::protocol::refusal::Reason;
use crate::server::access::Right;
use crate::server::context::{Context, stream_name};

pub const PATH: &str = "/v1/logs";

const STREAM_HEADER: &str = "gramz-stream";
const DEFAULT_STREAM: &str = "otlp";

pub fn encoding(request: &Request) -> Option<Encoding> {
    match media_type(request).0.as_str() {
        "application/x-protobuf" | "application/protobuf" => Some(Encoding::Protobuf),
        "application/json" => Some(Encoding::Json),
        _ => None,
    }
}

pub async fn export(context: &Context, caller: &Caller, request: Request) -> Answer {
    let name = request.headers().get(STREAM_HEADER).map(|name| String::from_utf8_lossy(name.as_bytes()));
    let name = stream_name(name.as_deref().unwrap_or(DEFAULT_STREAM))?;
    caller.check(Right::Write, Some(&name))?;
    let unsupported = || Failure::unsupported("OTLP's Content-Type is application/x-protobuf or application/json");
    let (encoding, coding) = (encoding(&request).ok_or_else(unsupported)?, Coding::of_body(&request)?);
    let (mut incoming, mut whole, mut memory) = (request.into_body(), Vec::new(), context.body_memory());
    let limit = context.limits().body_size;
    while let Some(bytes) = body::read(&mut incoming, context.limits().idle).await? {
        whole.extend_from_slice(&bytes);
        body::hold(whole.len(), limit, &mut memory)?;
    }
    let convert = move || {
        encoding.to_lines(&coding.unpack(whole, limit)?, limit).map_err(|error| match error {
            Error::Malformed(why) => Failure::bad_request(format!("the body is not a request of OTLP for logs: {why}")),
            Error::TooLarge => Failure::too_large(limit),
        })
    };
    let (text, mut lines) = (context.heavy.run(convert).await?, Lines::new(context, &name));
    memory.grow_to(text.len())?;
    let stored = lines.store_all(&text).await;
    lines.explain(stored)?;
    Ok(respond(StatusCode::OK, encoding.content_type(), encoding.success()))
}

/// An exporter drops its records after any status but 429, 502, 503 and 504. So what may pass must be one of these.
pub fn refuse(mut failure: Failure, encoding: Encoding) -> Response {
    if failure.refusal.retry || failure.refusal.reason == Reason::Unreadable {
        failure.status = StatusCode::SERVICE_UNAVAILABLE;
    }
    failure.with_body(encoding.content_type(), encoding.failure(&failure.refusal.to_string()))
}
