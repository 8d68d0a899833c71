//! Reads a stream's records from its files, so that a slow reader costs the writers nothing.

use std::io;
use std::sync::Arc;

use super::log::LogReader;
use super::sealed::SealedReader;
use super::stream::Stream;
use crate::format::damage;
use crate::lock;
use crate::protocol::refusal::Refusal;
use crate::records::{BATCH_WEIGHT, Records};

pub struct Cursor {
    stream: Arc<Stream>,
    next: u64,
    until: u64,
    segment: Option<OpenSegment>,
}

struct OpenSegment {
    first: u64,
    source: Source,
    /// Records read from the source. Those from `index` on are not yet used.
    buffer: Records,
    index: usize,
    /// The number of the first record that is not yet used.
    at: u64,
}

enum Source {
    Log(LogReader),
    Sealed(SealedReader),
}

impl Cursor {
    /// Reads the records from number `from` up to, and without, number `until`.
    pub fn new(stream: Arc<Stream>, from: u64, until: u64) -> Self {
        Self { stream, next: from, until, segment: None }
    }

    pub fn next(&self) -> u64 {
        self.next
    }

    pub fn is_finished(&self) -> bool {
        self.next >= self.until
    }

    /// How many of the wanted records are on disk.
    pub fn backlog(&self) -> u64 {
        self.stream.end().min(self.until).saturating_sub(self.next)
    }

    /// Reads up to one batch, and returns it with the number of its first record. This blocks.
    ///
    /// That number is past [`next`](Self::next) where sealed files have been removed.
    pub fn read(&mut self) -> Result<(u64, Records), Refusal> {
        let mut records = Records::default();
        while self.backlog() > 0 && records.weight() < BATCH_WEIGHT {
            match self.advance(&mut records) {
                Ok(None) => {}
                Ok(Some(after_gap)) if records.is_empty() => self.next = after_gap.min(self.until),
                Err(error) if records.is_empty() => {
                    let segment = lock(&self.stream.segments).holding(self.next);
                    return Err(self.stream.unreadable(segment.unwrap_or(self.next), &error));
                }
                // The next call meets the gap or the error again.
                Ok(Some(_)) | Err(_) => break,
            }
        }
        Ok((self.next - records.len() as u64, records))
    }

    /// Closes the open segment if it has been read to its end, so that a removed file does not keep its space.
    pub fn release(&mut self) {
        self.segment.take_if(|segment| {
            lock(&self.stream.segments).after(segment.first).is_some_and(|first| first <= self.next)
        });
    }

    /// Takes one step, or returns where the records go on after a gap.
    fn advance(&mut self, records: &mut Records) -> io::Result<Option<u64>> {
        self.release();
        let mut segment = match self.segment.take() {
            Some(segment) => segment,
            None => match self.open()? {
                Some(segment) => segment,
                None => return self.after_gap().map(Some),
            },
        };
        if segment.index == segment.buffer.len() {
            let Some(buffer) = segment.read()? else { return self.after_gap().map(Some) };
            (segment.buffer, segment.index) = (buffer, 0);
        }
        let start =
            segment.index + (self.next - segment.at).min((segment.buffer.len() - segment.index) as u64) as usize;
        let mut end = start;
        let mut weight = records.weight();
        for record in
            segment.buffer.iter().skip(start).take(usize::try_from(self.until - self.next).unwrap_or(usize::MAX))
        {
            if weight >= BATCH_WEIGHT {
                break;
            }
            weight += crate::records::weight(record.len(), 1);
            end += 1;
        }
        records.extend_from(&segment.buffer, start..end);
        self.next += (end - start) as u64;
        segment.at += (end - segment.index) as u64;
        segment.index = end;
        if end == segment.buffer.len() {
            (segment.buffer, segment.index) = (Records::default(), 0);
        }
        self.segment = Some(segment);
        Ok(None)
    }

    /// Opens the segment that should hold the next record, unless it is gone.
    fn open(&self) -> io::Result<Option<OpenSegment>> {
        let Some(first) = lock(&self.stream.segments).holding(self.next) else { return Ok(None) };
        let is_gone = |error: &io::Error| error.kind() == io::ErrorKind::NotFound;
        // A log is removed only once its sealed file is in place, so this order misses neither.
        let source = match LogReader::open(&self.stream.folder, first) {
            Err(error) if is_gone(&error) => match SealedReader::open(&self.stream.folder, first) {
                Err(error) if is_gone(&error) => return Ok(None),
                file => Source::Sealed(file?),
            },
            log => Source::Log(log?),
        };
        Ok(Some(OpenSegment { first, source, buffer: Records::default(), index: 0, at: first }))
    }

    fn after_gap(&self) -> io::Result<u64> {
        lock(&self.stream.segments).after(self.next).ok_or_else(|| {
            self.stream.wake();
            damage("its log is missing or cut short")
        })
    }
}

impl OpenSegment {
    fn read(&mut self) -> io::Result<Option<Records>> {
        match &mut self.source {
            Source::Log(log) => Ok(log.next()?.map(|commit| commit.records)),
            Source::Sealed(file) => file.next(),
        }
    }
}
