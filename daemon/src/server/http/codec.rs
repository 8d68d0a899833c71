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

use super::body::{self, Body, Piece};
use super::{BINARY, Request, Response, parameters, respond};
use crate::protocol::refusal::{Reason, Refusal};
use crate::server::context::Context;

const PIECE_SIZE: usize = 64 << 10;

pub async fn encode(context: &Arc<Context>, request: Request) -> Result<Response, Refusal> {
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
        options = options.grammar(Grammar::builtin(name).ok_or_else(unknown)?);
    }
    transform(context, request, |input, output| {
        let mut encoder = Encoder::with_options(output, options)?;
        encoder.read_from(input)?;
        encoder.finish().map(drop)
    })
    .await
}

pub async fn decode(context: &Arc<Context>, request: Request) -> Result<Response, Refusal> {
    let [] = parameters(&request, [])?;
    transform(context, request, |input, output| Decoder::new(input).write_to(output).map(drop)).await
}

async fn transform(
    context: &Context,
    request: Request,
    work: impl FnOnce(&mut Input, &mut Output) -> Result<(), Error> + Send + 'static,
) -> Result<Response, Refusal> {
    let permit = context.admit_reader()?;
    let (limit, runtime) = (context.config.limits.idle, Handle::current());
    let mut input = Input { body: request.into_body(), runtime, limit, rest: Bytes::new(), failure: None };
    let (out, pieces) = mpsc::channel(2);
    tokio::task::spawn_blocking(move || {
        let (_permit, mut output) = (permit, Output(out));
        let result = work(&mut input, &mut output);
        let explain = |error| input.failure.unwrap_or_else(|| Reason::BadRequest.because(error));
        _ = output.0.blocking_send(result.map(|()| None).map_err(explain));
    });
    Ok(respond(StatusCode::OK, BINARY, Body::started(pieces).await?))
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

struct Output(mpsc::Sender<Piece>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let piece = &bytes[..bytes.len().min(PIECE_SIZE)];
        self.0.blocking_send(Ok(Some(Bytes::copy_from_slice(piece)))).map_err(|_| io::ErrorKind::BrokenPipe)?;
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
