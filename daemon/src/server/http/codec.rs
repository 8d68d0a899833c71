//! `POST /encode` and `POST /decode`. Each runs on a thread of its own, which reads and writes the bodies.

use std::io::{self, Read, Write};
use std::sync::Arc;
use std::time::Duration;

use bytes::{Buf, Bytes};
use gramz_codec::{Decoder, Encoder, Error, Level, Options};
use gramz_grammars::Grammar;
use hyper::StatusCode;
use hyper::body::Incoming;
use tokio::runtime::Handle;
use tokio::sync::mpsc;

use super::answer::{BINARY, Failure, respond};
use super::body::{self, Body, Piece};
use super::coding::{Coding, Packer};
use super::{Answer, Caller, Request, parameters};
use crate::protocol::refusal::{Reason, Refusal};
use crate::server::access::Right;
use crate::server::context::Context;

const PIECE_SIZE: usize = 64 << 10;

pub async fn encode(context: &Arc<Context>, caller: &Caller, request: Request) -> Answer {
    let [level, grammar] = parameters(&request, ["level", "grammar"])?;
    let mut options = Options::new();
    if let Some(level) = level {
        let level = level.parse().ok().filter(|level| (1..=9).contains(level));
        options =
            options.level(Level::new(level.ok_or_else(|| Reason::BadRequest.because("level must be from 1 to 9"))?));
    }
    if let Some(name) = grammar {
        let unknown =
            || Reason::BadRequest.because(format!("grammar must be one of {}", Grammar::builtin_names().join(", ")));
        options = options.grammar(Grammar::builtin(&name).ok_or_else(unknown)?);
    }
    transform(context, caller, request, None, |input, output| {
        let mut encoder = Encoder::with_options(output, options)?;
        encoder.read_from(input)?;
        encoder.finish().map(drop)
    })
    .await
}

pub async fn decode(context: &Arc<Context>, caller: &Caller, request: Request) -> Answer {
    let [] = parameters(&request, [])?;
    let coding = Some(Coding::accepted(&request)?);
    transform(context, caller, request, coding, |input, output| Decoder::new(input).write_to(output).map(drop)).await
}

/// `coding` is that of the answer, if it is worth packing.
async fn transform(
    context: &Context,
    caller: &Caller,
    request: Request,
    coding: Option<Coding>,
    work: impl FnOnce(&mut Input, &mut Output) -> Result<(), Error> + Send + 'static,
) -> Answer {
    // These take the daemon's processors, which a token for a few streams was not given for.
    caller.check(Right::Write, None).or_else(|_| caller.check(Right::Read, None))?;
    if Coding::of_body(&request)? != Coding::Identity {
        return Err(Failure::unsupported("this path takes its body without a Content-Encoding"));
    }
    let (slot, version) = (context.admit_reader()?, request.version());
    let (limit, runtime) = (context.limits().idle, Handle::current());
    let mut input = Input { body: request.into_body(), runtime, limit, rest: Bytes::new(), failure: None };
    let packer = Packer::new(coding.unwrap_or(Coding::Identity)).map_err(|error| Reason::Other.because(error))?;
    let (out, pieces) = mpsc::channel(2);
    tokio::task::spawn_blocking(move || {
        let (_slot, mut output) = (slot, Output { out, packer });
        let result = work(&mut input, &mut output);
        let Output { out, packer } = output;
        let result = result.and_then(|()| Ok(send(&out, packer.finish()?)?));
        let explain = |error| input.failure.unwrap_or_else(|| Reason::BadRequest.because(error));
        _ = out.blocking_send(result.map(|()| None).map_err(explain));
    });
    let response = respond(StatusCode::OK, BINARY, Body::started(context, version, pieces).await?);
    Ok(coding.into_iter().fold(response, |response, coding| coding.label(response)))
}

struct Input {
    body: Incoming,
    runtime: Handle,
    limit: Duration,
    rest: Bytes,
    failure: Option<Refusal>,
}

impl Read for Input {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() {
            let piece = self.runtime.block_on(body::read(&mut self.body, self.limit));
            self.failure = piece.as_ref().err().cloned();
            self.rest = piece.map_err(io::Error::other)?.unwrap_or_default();
        }
        (&mut self.rest).reader().read(out)
    }
}

struct Output {
    out: mpsc::Sender<Piece>,
    packer: Packer,
}

fn send(out: &mpsc::Sender<Piece>, piece: Vec<u8>) -> io::Result<()> {
    if piece.is_empty() {
        Ok(())
    } else {
        Ok(out.blocking_send(Ok(Some(piece.into()))).map_err(|_| io::ErrorKind::BrokenPipe)?)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let piece = &bytes[..bytes.len().min(PIECE_SIZE)];
        send(&self.out, self.packer.pack(piece.to_vec())?)?;
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
