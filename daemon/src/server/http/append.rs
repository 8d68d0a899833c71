//! `POST /streams/NAME`.
//!
//! A shipper sends a request again if it fails. So its lines share one commit where they can, and are stored all or none.

use std::time::Duration;

use hyper::StatusCode;
use hyper::body::{Body as _, Incoming};
use tokio::time::{Instant, timeout_at};

use super::answer::{Failure, JSON, respond};
use super::coding::Coding;
use super::{Answer, Caller, Request, body, media_type, parameters};
use crate::name::StreamName;
use crate::records::split::Splitter;
use crate::records::{BATCH_WEIGHT, Records, json_array};
use crate::server::access::Right;
use crate::server::context::{Context, Held};

/// How long lines wait for the rest of a body whose length is known, and of one that may be a live stream.
const SIZED_DELAY: Duration = Duration::from_secs(2);
const CHUNKED_DELAY: Duration = Duration::from_millis(20);

/// How much of a body in memory is cut into records at a time.
const SLICE: usize = 256 << 10;

/// Stores the body's lines, and answers once the last is on disk.
pub async fn append(context: &Context, caller: &Caller, name: StreamName, request: Request) -> Answer {
    caller.check(Right::Write, Some(&name))?;
    let [] = parameters(&request, [])?;
    let (coding, content) = (Coding::of_body(&request)?, Content::of(&request)?);
    let (mut body, mut lines, mut memory) = (request.into_body(), Lines::new(context, &name), context.body_memory());
    let store = async {
        let (mut head, mut watch, limit) = (Vec::new(), json_array::Watch::default(), context.limits().body_size);
        while let Some(bytes) = body::read(&mut body, context.limits().idle).await? {
            head.extend_from_slice(&bytes);
            if coding == Coding::Identity && (content == Content::Lines || !watch.feed(&bytes)) {
                check_not_packed(&head)?;
                lines.feed(&std::mem::take(&mut head)).await?;
                memory.release();
                return lines.stream(body).await;
            }
            body::hold(head.len(), limit, &mut memory)?;
        }
        let whole = context.heavy.run(move || coding.unpack(head, limit).map(|whole| content.to_lines(whole))).await?;
        memory.grow_to(whole.len())?;
        check_not_packed(&whole)?;
        lines.store_all(&whole).await
    };
    let stored = tokio::select! {
        biased;
        refusal = caller.revoked(Right::Write, &name) => return Err(refusal.into()),
        stored = store => stored,
    };
    lines.explain(stored)?;
    Ok(respond(StatusCode::OK, JSON, format!("{{\"records\":{}}}\n", lines.stored)))
}

/// What a body's media type says of it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    /// Lines, even if the only one is an array.
    Lines,
    Json,
    /// Many clients state no type, or their default.
    Text,
}

impl Content {
    fn of(request: &Request) -> Result<Self, Failure> {
        let (essence, parameters) = media_type(request);
        let holds = |words: &[&str]| words.iter().any(|word| essence.contains(word));
        if ["utf-16", "utf-32"].iter().any(|wide| parameters.contains(wide)) {
            return Err(Failure::unsupported("lines cannot be cut from UTF-16 or UTF-32: send UTF-8"));
        }
        match () {
            () if holds(&["ndjson", "jsonl", "json-seq", "json-lines"]) => Ok(Self::Lines),
            () if holds(&["json"]) => Ok(Self::Json),
            () if holds(&["text", "urlencoded", "octet-stream", "csv", "xml", "yaml", "log", "sql"]) => Ok(Self::Text),
            () if essence.is_empty() => Ok(Self::Text),
            () => Err(Failure::unsupported(format!(
                "the Content-Type {essence:?} is neither lines of text nor JSON; OTLP goes to /v1/logs"
            ))),
        }
    }

    fn to_lines(self, body: Vec<u8>) -> Vec<u8> {
        let lines = (self != Self::Lines).then(|| json_array::to_lines(&body)).flatten();
        lines.filter(|lines| self == Self::Json || !lines.is_empty()).unwrap_or(body)
    }
}

fn check_not_packed(head: &[u8]) -> Result<(), Failure> {
    let magics: [(&[u8], _); 2] = [(b"\x1f\x8b\x08", "gzip"), (b"\x28\xb5\x2f\xfd", "zstd")];
    let Some((_, name)) = magics.into_iter().find(|(magic, _)| head.starts_with(magic)) else { return Ok(()) };
    Err(Failure::unsupported(format!("the body is {name}: pack it once, and say so with Content-Encoding: {name}")))
}

/// A body's lines, on their way to a stream.
pub struct Lines<'a> {
    context: &'a Context,
    name: &'a StreamName,
    splitter: Splitter,
    waiting: Records,
    memory: Held,
    stored: usize,
}

impl<'a> Lines<'a> {
    pub fn new(context: &'a Context, name: &'a StreamName) -> Self {
        let (splitter, memory) = (Splitter::new(context.limits().record_size), context.body_memory());
        Self { context, name, splitter, waiting: Records::default(), memory, stored: 0 }
    }

    pub async fn store_all(&mut self, body: &[u8]) -> Result<(), Failure> {
        self.feed(body).await?;
        self.finish().await
    }

    async fn feed(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        for slice in bytes.chunks(SLICE) {
            if self.waiting.weight() >= BATCH_WEIGHT || self.memory.grow_to(self.waiting.weight()).is_err() {
                self.commit().await?;
            }
            self.splitter.feed(slice, &mut self.waiting);
        }
        Ok(())
    }

    async fn finish(&mut self) -> Result<(), Failure> {
        self.splitter.finish(b"\n", &mut self.waiting);
        self.commit().await
    }

    /// Adds to a failure how much is stored.
    pub fn explain(&self, outcome: Result<(), Failure>) -> Result<(), Failure> {
        outcome.map_err(|mut failure| {
            failure.refusal.text += &format!("; the first {} records are stored", self.stored);
            failure
        })
    }

    /// Takes the rest of a body as it arrives.
    async fn stream(&mut self, mut body: Incoming) -> Result<(), Failure> {
        let delay = if body.size_hint().exact().is_some() { SIZED_DELAY } else { CHUNKED_DELAY };
        let mut due = None;
        loop {
            due = (!self.waiting.is_empty()).then(|| due.unwrap_or_else(|| Instant::now() + delay));
            let read = body::read(&mut body, self.context.limits().idle);
            let read = match due {
                Some(due) => timeout_at(due, read).await,
                None => Ok(read.await),
            };
            match read.ok().transpose()? {
                None => self.commit().await?,
                Some(Some(bytes)) => self.feed(&bytes).await?,
                Some(None) => return self.finish().await,
            }
        }
    }

    async fn commit(&mut self) -> Result<(), Failure> {
        let (records, stream) = (std::mem::take(&mut self.waiting), self.context.store.get_or_create(self.name).await?);
        let count = records.len();
        let appended = stream.append(records).await;
        self.stored += appended.as_ref().map_or_else(|rest| rest.stored, |()| count);
        appended.map_err(|rest| rest.refusal)?;
        self.context.metrics.split_lines.add(self.splitter.take_long_lines());
        self.memory.release();
        Ok(())
    }
}
