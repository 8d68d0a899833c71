//! Gives a reader its records: history as blocks, and what comes after in record mode.

use std::io;

use gramz_codec::Level;
use tokio::io::AsyncReadExt;

use super::context::{Context, shutting_down};
use super::door::Ending;
use super::native::{Session, Stop};
use crate::name::StreamName;
use crate::net;
use crate::protocol::BULK_WEIGHT;
use crate::protocol::flow::{Block, FlowEncoder};
use crate::protocol::message::Message;
use crate::protocol::refusal::{Reason, Refusal};
use crate::records::Records;
use crate::records::pack::Coding;
use crate::store::Cursor;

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

    let grammar = existing.and_then(|stream| stream.coding().grammar);
    let mut feed = Feed { session, encoder: Some(Box::new(FlowEncoder::new(grammar.as_ref(), None))), history_end };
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
            if self.idle(stream.wait_for_record(expected)).await?.is_none() {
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
                self.send_records(first, records, stream.coding()).await?;
            }
        }
        Ok(self.send(&Message::End).await?)
    }

    async fn send_records(&mut self, first: u64, records: Records, coding: Coding) -> Result<(), Stop> {
        let context = self.session.context;
        if first < self.history_end || records.weight() >= BULK_WEIGHT {
            // The top levels are for files that are kept. On the wire they would only make the reader wait.
            let coding = Coding { level: coding.level.min(Level::default()), ..coding };
            let block = self.busy(context.heavy.run(move || Block::pack(&records, &coding))).await?;
            self.encoder().block(&block.map_err(|error| Reason::Other.because(error))?);
        } else {
            let mut encoder = self.encoder.take().expect("no worker has the encoder");
            let job = move || {
                encoder.records(&records);
                encoder.mark();
                encoder
            };
            self.encoder = Some(context.quick.run(job).await);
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
