//! Gives a reader its records: history as blocks, and what comes after in record mode.

use std::io;

use gramz_codec::Level;
use tokio::io::AsyncReadExt;

use super::accept::Ending;
use super::context::{Context, shutting_down};
use super::native::{Session, Stop};
use crate::name::StreamName;
use crate::net;
use crate::protocol::BULK_WEIGHT;
use crate::protocol::flow::{Block, FlowEncoder};
use crate::protocol::message::Message;
use crate::protocol::refusal::{Reason, Refusal};
use crate::records::Records;
use crate::records::pack::Coding;
use crate::store::{Cursor, Stream, TimedGrammar};

/// A follower that is no more than this many records behind reads them as quick work.
const QUICK_BACKLOG: u64 = 4096;

pub async fn serve(
    session: &mut Session<'_>,
    name: &StreamName,
    from: u64,
    until: Option<u64>,
    follow: bool,
) -> Result<Option<Ending>, Stop> {
    let context = session.context;
    let _permit = context.admit_reader()?;
    let existing = match context.store.get(name) {
        Err(refusal) if follow && refusal.reason == Reason::NoSuchStream => None,
        stream => Some(stream?),
    };
    let history_end = existing.as_ref().map_or(1, |stream| stream.end());
    session.welcome(history_end).await?;

    let grammar = existing.and_then(|stream| stream.grammar());
    let encoder = Box::new(FlowEncoder::new(grammar.as_ref().and_then(TimedGrammar::get).as_ref(), None));
    let mut feed = Feed { session, encoder: Some(encoder), grammar, history_end };
    let until = until.unwrap_or(u64::MAX).min(if follow { u64::MAX } else { history_end });
    match feed.run(name, from, until).await {
        Ok(()) => Ok(None),
        // After the welcome, a refusal travels among the records.
        Err(Stop::Refused(refusal)) => {
            Ok(Some(Ending { bytes: feed.encode(&Message::Refusal(refusal.clone())), refusal }))
        }
        Err(_) => Err(Stop::Gone),
    }
}

/// Reads the cursor's next batch off the I/O threads.
pub async fn read_batch(
    context: &Context,
    mut cursor: Cursor,
    is_history: bool,
) -> Result<(Cursor, u64, Records), Refusal> {
    let workers = if is_history || cursor.backlog() > QUICK_BACKLOG { &context.heavy } else { &context.quick };
    workers.run(move || cursor.read().map(|(first, records)| (cursor, first, records))).await
}

struct Feed<'a, 'b> {
    session: &'a mut Session<'b>,
    /// Absent only while a worker has it.
    encoder: Option<Box<FlowEncoder>>,
    /// The one that the encoder was made with.
    grammar: Option<TimedGrammar>,
    history_end: u64,
}

impl Feed<'_, '_> {
    async fn run(&mut self, name: &StreamName, from: u64, until: u64) -> Result<(), Stop> {
        let context = self.session.context;
        let stream = loop {
            if let Some(stream) = self.idle(context.store.wait_for(name)).await? {
                break stream?;
            }
        };
        let mut cursor = Cursor::new(stream.clone(), from, until);
        while !cursor.is_finished() {
            let expected = cursor.next();
            if self.idle(stream.wait_for_record(expected)).await?.transpose()?.is_none() {
                cursor.release();
                continue;
            }
            let (first, records);
            (cursor, first, records) =
                self.busy(read_batch(context, cursor, expected < self.history_end || expected == from)).await??;
            if first != expected {
                self.send(&Message::Position(first)).await?;
            }
            if !records.is_empty() {
                context.metrics.served_records.add(records.len() as u64);
                self.send_records(first, records, &stream).await?;
            }
        }
        Ok(self.send(&Message::End).await?)
    }

    async fn send_records(&mut self, first: u64, records: Records, stream: &Stream) -> Result<(), Stop> {
        let context = self.session.context;
        let mut rest = Some(records);
        if let Some(records) = rest.take_if(|records| first >= self.history_end && records.weight() < BULK_WEIGHT) {
            let (mut encoder, grammar) =
                (self.encoder.take().expect("no worker has the encoder"), self.grammar.clone());
            let job = move || {
                // An encoder cannot change its grammar, so with one that is too slow, blocks take its place.
                if grammar.is_some_and(|grammar| grammar.tried_on(records.bytes()).is_none()) {
                    return (Some(encoder), Some(records));
                }
                encoder.records(&records);
                encoder.mark();
                (Some(encoder), None)
            };
            (self.encoder, rest) = context.quick.run(job).await;
        }
        if let Some(records) = rest {
            // The top levels are for files that are kept. On the wire they would only make the reader wait.
            let (grammar, level) = (stream.grammar(), stream.settings().level.min(Level::default()));
            let pack = move || {
                let grammar = grammar.and_then(|grammar| grammar.tried_on(records.bytes()));
                Block::pack(&records, &Coding { grammar, level })
            };
            let block = self.busy(context.heavy.run(pack)).await?;
            self.encoder().block(&block.map_err(|error| Reason::Other.because(error))?);
        }
        let output = self.encoder().take_output();
        Ok(net::write(self.session.socket, &output).await?)
    }

    /// Awaits an event for one heartbeat, and pings if it does not come.
    async fn idle<T>(&mut self, event: impl Future<Output = T>) -> Result<Option<T>, Stop> {
        tokio::select! {
            biased;
            () = self.session.context.shutdown.cancelled() => Err(shutting_down().into()),
            result = event => Ok(Some(result)),
            // A reader sends nothing after its hello, so this is its departure.
            _ = self.session.socket.read_u8() => Err(Stop::Gone),
            () = tokio::time::sleep(net::heartbeat(self.session.patience)) => Ok(self.send(&Message::Ping).await.map(|()| None)?),
        }
    }

    async fn busy<T>(&mut self, work: impl Future<Output = T>) -> io::Result<T> {
        let encoder = self.encoder.as_mut().expect("no worker has the encoder");
        net::keeping_alive(self.session.socket, self.session.patience, || encoder.ping(), work).await
    }

    async fn send(&mut self, message: &Message) -> io::Result<()> {
        let bytes = self.encode(message);
        net::write(self.session.socket, &bytes).await
    }

    fn encode(&mut self, message: &Message) -> Vec<u8> {
        self.encoder().message(message);
        self.encoder().take_output()
    }

    fn encoder(&mut self) -> &mut FlowEncoder {
        self.encoder.as_mut().expect("no worker has the encoder")
    }
}
