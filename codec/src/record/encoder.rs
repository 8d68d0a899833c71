//! The sending end of a record stream.

use gramz_grammars::Grammar;

use super::compose::{Composed, Composer};
use super::frame::{self, Tally};
use super::length::Lengths;
use super::{MARKER_INTERVAL, MAX_RECORD_SIZE, Model, ModelId, RecordError, bulky};

/// Turns records into a self-delimiting byte stream, for one [`RecordDecoder`](super::RecordDecoder).
pub struct RecordEncoder {
    model: Option<ModelId>,
    started: bool,
    tally: Tally,
    composer: Composer,
    lengths: Lengths,
}

impl std::fmt::Debug for RecordEncoder {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("RecordEncoder").field("model", &self.model).finish_non_exhaustive()
    }
}

impl RecordEncoder {
    /// Starts a stream. Without a grammar it takes the model's, or else detects one from the first records.
    pub fn new(grammar: Option<&Grammar>, model: Option<&Model>) -> Self {
        Self {
            model: model.map(Model::id),
            started: false,
            tally: Tally::default(),
            composer: Composer::new(grammar, model),
            lengths: Lengths::NEW,
        }
    }

    /// Appends all that the decoder needs to restore `record`, which may be any bytes.
    ///
    /// A marker follows by itself once [`MARKER_INTERVAL`] records have gone without one.
    pub fn encode(&mut self, record: &[u8], out: &mut Vec<u8>) -> Result<(), RecordError> {
        check_size(record)?;
        self.start(out);
        let Composed { unparsed, modelled } = self.composer.compose(record);
        if modelled {
            self.lengths.write(&self.composer.writer.choices, out);
        } else {
            frame::put_sized(frame::BULKY_RECORD, &bulky::pack(record, unparsed), out);
        }
        self.tally.add(record.len(), unparsed);
        self.tally.check(record);
        if self.tally.unsynced() == MARKER_INTERVAL {
            self.sync(out);
        }
        Ok(())
    }

    /// Appends a marker that vouches for all records so far, unless the last marker already does.
    pub fn sync(&mut self, out: &mut Vec<u8>) {
        if self.tally.unsynced() > 0 {
            out.extend(self.tally.marker());
            self.tally.synced = self.tally.records;
        }
    }

    /// Appends bytes of the caller's own, which the decoder checks and hands over as they are.
    pub fn escape(&mut self, bytes: &[u8], out: &mut Vec<u8>) -> Result<(), RecordError> {
        check_size(bytes)?;
        self.start(out);
        frame::put_sized(frame::ESCAPE, &[bytes, &crc32fast::hash(bytes).to_le_bytes()].concat(), out);
        Ok(())
    }

    /// The number of records that the grammar rejected, in whole or in part.
    pub fn unparsed_records(&self) -> u64 {
        self.tally.unparsed
    }

    /// The number of records since the last marker.
    pub fn unsynced_records(&self) -> u64 {
        self.tally.unsynced()
    }

    fn start(&mut self, out: &mut Vec<u8>) {
        if !std::mem::replace(&mut self.started, true) {
            frame::put_header(self.model, out);
        }
    }
}

pub(super) fn check_size(record: &[u8]) -> Result<(), RecordError> {
    if record.len() <= MAX_RECORD_SIZE { Ok(()) } else { Err(RecordError::TooLarge(record.len())) }
}
