//! `GET /streams/NAME`.
//!
//! A body has no place to tell of a gap. So the headers list those that are known, and any other breaks the body off.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use hyper::header::{CONNECTION, HeaderValue};
use hyper::{StatusCode, Version};
use tokio::sync::mpsc;

use super::answer::{Failure, TEXT, respond, with_header};
use super::body::{Body, Piece};
use super::coding::{Coding, Packer};
use super::connection::Endless;
use super::{Answer, Caller, Request, parameters};
use crate::name::StreamName;
use crate::protocol::message::Selection;
use crate::protocol::refusal::{Reason, Refusal};
use crate::server::access::Right;
use crate::server::context::{Context, shutting_down};
use crate::server::tail::read_batch;
use crate::store::{Cursor, Stream};
use crate::time::{self, parse_moment};

/// How often a quiet follower lets go of a file that has been sealed.
const RELEASE_INTERVAL: Duration = Duration::from_secs(10);

/// Proxies refuse long headers.
const MAX_GAPS: usize = 64;

struct Query {
    from: u64,
    selection: Selection,
    follow: bool,
}

/// The records that a response is to hold.
struct Plan {
    records: Range<u64>,
    gaps: Vec<Range<u64>>,
}

pub async fn read(context: &Arc<Context>, caller: Caller, name: StreamName, request: &Request) -> Answer {
    caller.check(Right::Read, Some(&name))?;
    let (query, coding) = (Query::of(request)?, Coding::accepted(request)?);
    let (follow, slot) = (query.follow, context.admit_reader()?);
    let plan = match context.store.get(&name) {
        Err(refusal) if follow && refusal.reason == Reason::NoSuchStream => {
            Plan { records: query.from..u64::MAX, gaps: Vec::new() }
        }
        stream => context.heavy.run(move || query.plan(&*stream?)).await?,
    };
    let headers = plan.headers();
    let (shared, (out, pieces)) = (context.clone(), mpsc::channel(1));
    tokio::spawn(async move {
        let _slot = slot;
        let result = tokio::select! {
            result = feed(&shared, &name, &plan, coding, &out) => result,
            refusal = caller.revoked(Right::Read, &name) => Err(refusal),
            () = shared.shutdown.cancelled(), if follow => Err(shutting_down()),
            () = out.closed() => return,
        };
        _ = out.send(result.map(|()| None)).await;
    });
    let body = if follow { Body::streaming(pieces) } else { Body::started(context, request.version(), pieces).await? };
    let mut response = coding.label(respond(StatusCode::OK, TEXT, body));
    for (name, value) in headers {
        if let Some(value) = HeaderValue::try_from(value).ok().filter(|value| !value.is_empty()) {
            response.headers_mut().insert(name, value);
        }
    }
    if follow {
        response = with_header(response, CONNECTION, "close");
        response.extensions_mut().insert(Endless);
    }
    Ok(response)
}

impl Query {
    fn of(request: &Request) -> Result<Self, Failure> {
        let [from, follow, since, until, last] = parameters(request, ["from", "follow", "since", "until", "n"])?;
        let from = from.as_deref().unwrap_or("1").parse().ok().filter(|&from: &u64| from > 0);
        let from = from.ok_or_else(|| Failure::bad_request("from must be a record's number, counted from 1"))?;
        let follow = match follow.as_deref() {
            None | Some("0" | "false") => false,
            Some("" | "1" | "true") => true,
            Some(_) => return Err(Failure::bad_request("follow must be true or false")),
        };
        // Forms spell a space as `+`, and people leave that of an offset as it is.
        let moment = |text: String| {
            parse_moment(&text).or_else(|_| parse_moment(&text.replacen('+', " ", 1))).map_err(Failure::bad_request)
        };
        let count = |text: String| text.parse().map_err(|_| Failure::bad_request("n must be a number of records"));
        let (since, until) = (since.map(moment).transpose()?, until.map(moment).transpose()?);
        if follow && (until.is_some() || since > Some(time::now())) {
            return Err(Failure::bad_request("follow goes neither with until, nor with a since that is yet to come"));
        }
        if follow && request.version() < Version::HTTP_11 {
            let text = "HTTP/1.0 cannot show that an answer broke off: follow with HTTP/1.1";
            return Err(Failure::new(StatusCode::HTTP_VERSION_NOT_SUPPORTED, text));
        }
        Ok(Self { from, selection: Selection { since, until, last: last.map(count).transpose()? }, follow })
    }

    fn plan(&self, stream: &Stream) -> Result<Plan, Refusal> {
        let selected = stream.select(&self.selection)?;
        let records = selected.start.max(self.from)..if self.follow { u64::MAX } else { selected.end };
        let mut gaps = stream.gaps(records.clone());
        gaps.truncate(MAX_GAPS);
        Ok(Plan { records, gaps })
    }
}

impl Plan {
    fn headers(&self) -> [(&'static str, String); 2] {
        let first =
            self.gaps.iter().fold(self.records.start, |first, gap| if gap.start == first { gap.end } else { first });
        let gaps = Vec::from_iter(self.gaps.iter().map(|gap| format!("{}-{}", gap.start, gap.end - 1)));
        [("gramz-first-record", first.to_string()), ("gramz-missing-records", gaps.join(", "))]
    }

    fn tells_of(&self, missing: Range<u64>) -> bool {
        missing.is_empty() || self.gaps.iter().any(|gap| gap.start <= missing.start && missing.end <= gap.end)
    }
}

async fn feed(
    context: &Context,
    name: &StreamName,
    plan: &Plan,
    coding: Coding,
    out: &mpsc::Sender<Piece>,
) -> Result<(), Refusal> {
    let (stream, failed) = (context.store.wait_for(name).await?, |error| Reason::Other.because(error));
    let (mut cursor, history_end) = (Cursor::new(stream.clone(), plan.records.start, plan.records.end), stream.end());
    let mut packer = Packer::new(coding).map_err(failed)?;
    while !cursor.is_finished() {
        let next = cursor.next();
        if tokio::time::timeout(RELEASE_INTERVAL, stream.wait_for_record(next)).await.ok().transpose()?.is_none() {
            cursor.release();
            continue;
        }
        let Ok(slot) = out.reserve().await else { break };
        let (first, records, packed);
        (cursor, first, records) =
            read_batch(context, cursor, next < history_end || next == plan.records.start).await?;
        if !plan.tells_of(next..first) {
            return Err(
                Reason::Busy.because(format!("records {next} to {} have just been removed; ask again", first - 1))
            );
        }
        if !records.is_empty() {
            context.metrics.served_records.add(records.len() as u64);
            let workers =
                if coding != Coding::Identity && next < history_end { &context.heavy } else { &context.quick };
            (packed, packer) = workers.run(move || (packer.pack(records.into_bytes()), packer)).await;
            slot.send(Ok(Some(packed.map_err(failed)?.into())));
        }
    }
    let end = packer.finish().map_err(failed)?;
    if !end.is_empty() {
        _ = out.send(Ok(Some(end.into()))).await;
    }
    Ok(())
}
