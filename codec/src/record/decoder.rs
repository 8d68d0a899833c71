//! The receiving end of a record stream.

use std::ops::Range;

use super::code::range::RangeDecoder;
use super::frame::{self, Tally};
use super::length::Lengths;
use super::reader::RecordReader;
use super::state::State;
use super::{MARKER_INTERVAL, Model, ModelId, RecordError, bulky};
use crate::numbered::witness;
use crate::wire::{Corrupt, ensure};

const KEPT_INPUT: usize = 4 << 10;

/// One item of a record stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A record. Nothing vouches for it until the next [`Event::Marker`].
    Record(&'a [u8]),
    /// A marker that matched: all records so far are those that were sent.
    Marker {
        /// The number of records since the start of the stream.
        records: u64,
    },
    /// The bytes given to [`RecordEncoder::escape`](super::RecordEncoder::escape), checked by their own CRC.
    Escape(&'a [u8]),
}

/// Restores the stream of a [`RecordEncoder`](super::RecordEncoder), fed in slices of any size.
pub struct RecordDecoder {
    model: Option<Model>,
    /// Made once the header has said where the stream starts.
    reader: Option<RecordReader<false>>,
    lengths: Lengths,
    bulky: Vec<u8>,
    failure: Option<RecordError>,
    input: Vec<u8>,
    consumed: usize,
    tally: Tally,
}

/// An event that does not yet borrow the decoder.
enum Found {
    Modelled,
    Bulky,
    Marker,
    Escape(Range<usize>),
}

impl std::fmt::Debug for RecordDecoder {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("RecordDecoder").field("model", &self.model).finish_non_exhaustive()
    }
}

impl RecordDecoder {
    /// Awaits a stream. The model is used only if the stream asks for one.
    pub fn new(model: Option<&Model>) -> Self {
        Self {
            model: model.cloned(),
            reader: None,
            lengths: Lengths::NEW,
            bulky: Vec::new(),
            failure: None,
            input: Vec::new(),
            consumed: 0,
            tally: Tally::default(),
        }
    }

    /// Takes the next bytes of the stream. Drain [`next_event`](Self::next_event) before feeding more.
    #[inline(always)]
    pub fn feed(&mut self, bytes: &[u8]) {
        if self.consumed == self.input.len() {
            self.input.clear();
        } else {
            self.input.drain(..self.consumed);
        }
        self.consumed = 0;
        // One large record must not hold its memory for the rest of the connection.
        if self.input.capacity() + self.bulky.len() > KEPT_INPUT && self.input.len() + bytes.len() <= KEPT_INPUT {
            self.bulky = Vec::new();
            self.input.shrink_to(KEPT_INPUT);
        }
        self.input.extend_from_slice(bytes);
    }

    /// Decodes the next event, or returns `None` until more bytes are fed. An error is final.
    #[inline(always)]
    pub fn next_event(&mut self) -> Result<Option<Event<'_>>, RecordError> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        if self.consumed == self.input.len() {
            return Ok(None);
        }
        let found = self.advance().inspect_err(|failure| self.failure = Some(failure.clone()))?;
        Ok(found.map(|found| match found {
            Found::Modelled => Event::Record(self.reader.as_ref().map_or(&[], RecordReader::record)),
            Found::Bulky => Event::Record(&self.bulky),
            Found::Marker => Event::Marker { records: self.tally.records },
            Found::Escape(span) => Event::Escape(&self.input[span]),
        }))
    }

    /// The number of records that the encoder's grammar rejected, in whole or in part.
    pub fn unparsed_records(&self) -> u64 {
        self.tally.unparsed
    }

    /// The number of records since the last marker. A stream that ends cleanly ends with none.
    pub fn unsynced_records(&self) -> u64 {
        self.tally.unsynced()
    }

    /// The bytes fed and not yet decoded. After an escape, they are exactly those that followed it.
    pub fn pending(&self) -> &[u8] {
        &self.input[self.consumed..]
    }

    fn advance(&mut self) -> Result<Option<Found>, RecordError> {
        if self.reader.is_none() {
            self.start_reader()?;
        }
        let Some(reader) = &mut self.reader else { return Ok(None) };
        let input = &self.input[self.consumed..];
        witness!("record frame", input.first().map_or(0, |&tag| tag.max(frame::FIRST_TAG - 1)), 0xfb..=0xff);
        match input.first() {
            None => Ok(None),
            Some(&frame::MARKER) => {
                let Some(marker) = input.first_chunk() else { return Ok(None) };
                self.tally.check(reader.take_batch());
                if *marker != self.tally.marker() {
                    return Err(RecordError::MarkerMismatch(self.tally.synced));
                }
                self.tally.synced = self.tally.records;
                self.consumed += frame::MARKER_SIZE;
                Ok(Some(Found::Marker))
            }
            Some(_) if self.tally.unsynced() == MARKER_INTERVAL => Err(RecordError::MarkerMismatch(self.tally.synced)),
            Some(&frame::ESCAPE) => {
                let Some((body, size)) = frame::read_sized(input)? else { return Ok(None) };
                let (bytes, crc) = body.split_last_chunk().ok_or(Corrupt("an escape lacks its CRC"))?;
                ensure(crc32fast::hash(bytes).to_le_bytes() == *crc, "an escape fails its CRC")?;
                self.consumed += size;
                let start = self.consumed - body.len();
                Ok(Some(Found::Escape(start..start + bytes.len())))
            }
            Some(&frame::BULKY_RECORD) => {
                let Some((body, size)) = frame::read_sized(input)? else { return Ok(None) };
                let (record, unparsed) = bulky::unpack(body)?;
                self.tally.add(record.len(), unparsed);
                self.tally.check(reader.take_batch());
                self.tally.check(&record);
                self.consumed += size;
                self.bulky = record;
                Ok(Some(Found::Bulky))
            }
            Some(&tag) => {
                let opened = match tag {
                    frame::LONG_RECORD => frame::read_sized(input)?.map(|(code, size)| (RangeDecoder::new(code), size)),
                    _ => self.lengths.open(input),
                };
                let Some((code, size)) = opened else { return Ok(None) };
                if reader.is_batch_full() {
                    self.tally.check(reader.take_batch());
                }
                let unparsed = reader.read(code)?;
                self.tally.add(reader.record().len(), unparsed);
                self.consumed += size;
                Ok(Some(Found::Modelled))
            }
        }
    }

    /// Out of line, so that a state's size does not swell the stack frame of every record.
    #[cold]
    #[inline(never)]
    fn start_reader(&mut self) -> Result<(), RecordError> {
        self.reader = self.read_header()?.map(RecordReader::new);
        Ok(())
    }

    /// The state in which the stream starts, once its header is all there.
    fn read_header(&mut self) -> Result<Option<State>, RecordError> {
        let Some((&first, rest)) = self.input.split_first() else { return Ok(None) };
        RecordError::check_version(first & !frame::WITH_MODEL)?;
        if first & frame::WITH_MODEL == 0 {
            self.consumed = 1;
            return Ok(Some(State::new()));
        }
        let Some(id) = rest.first_chunk() else { return Ok(None) };
        self.consumed = 1 + id.len();
        let needed = ModelId::from_bytes(*id);
        match &self.model {
            Some(model) if model.id() == needed => Ok(Some(model.stream_state().clone())),
            other => Err(RecordError::WrongModel { needed, given: other.as_ref().map(Model::id) }),
        }
    }
}
