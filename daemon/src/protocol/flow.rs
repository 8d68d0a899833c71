//! The direction of a connection that carries records: a record-mode stream, with messages in its escapes.

use gramz_codec::internal::ensure;
use gramz_codec::record::{Event, MAX_RECORD_SIZE, Model, RecordDecoder, RecordEncoder};
use gramz_grammars::Grammar;

use super::ProtocolError;
use super::message::{BlockSummary, Message};
use crate::records::pack::{self, Coding};
use crate::records::{self, BATCH_WEIGHT, Records};

/// A marker is due once this many bytes of records have gone without one, which bounds what a receiver holds unchecked.
const MARKER_BYTES: usize = 256 << 10;

/// A block travels in parts of this size, each of which is a sign of life on a slow link.
const PART_SIZE: usize = 64 << 10;

/// The most that a block's records may weigh: a batch that was not yet full, and the longest record.
const MAX_BLOCK_WEIGHT: usize = BATCH_WEIGHT + 2 * MAX_RECORD_SIZE;

/// The most bytes in a block's archive, which is never much larger than its records.
const MAX_BLOCK_SIZE: usize = 8 << 20;

/// How much one step decodes at most, give or take a marker's worth, so that no connection holds a worker for long.
const STEP_WEIGHT: usize = 512 << 10;

/// Records coded as an archive.
#[derive(Debug, PartialEq, Eq)]
pub struct Block {
    pub summary: BlockSummary,
    archive: Vec<u8>,
}

impl Block {
    pub fn pack(records: &Records, coding: &Coding) -> std::io::Result<Self> {
        let (archive, unparsed_bytes) = pack::pack(records, coding)?;
        Ok(Self {
            summary: BlockSummary { records: records.len(), bytes: records.bytes().len(), unparsed_bytes },
            archive,
        })
    }

    pub fn weight(&self) -> usize {
        records::weight(self.summary.bytes, self.summary.records)
    }

    pub fn unpack(&self) -> Result<Records, ProtocolError> {
        let records = pack::unpack(&self.archive, self.weight()).map_err(ProtocolError::in_block)?;
        let as_stated = (records.len(), records.bytes().len()) == (self.summary.records, self.summary.bytes);
        ensure(as_stated, "a block does not hold what it states")?;
        Ok(records)
    }
}

pub struct FlowEncoder {
    encoder: RecordEncoder,
    unmarked_bytes: usize,
    output: Vec<u8>,
}

impl FlowEncoder {
    pub fn new(grammar: Option<&Grammar>, model: Option<&Model>) -> Self {
        Self { encoder: RecordEncoder::new(grammar, model), unmarked_bytes: 0, output: Vec::new() }
    }

    pub fn records(&mut self, records: &Records) {
        for record in records.iter() {
            self.encoder.encode(record, &mut self.output).expect("records are measured where they enter");
            self.unmarked_bytes += record.len();
            if self.unmarked_bytes >= MARKER_BYTES || self.is_marked() {
                self.mark();
            }
        }
    }

    pub fn mark(&mut self) {
        self.encoder.sync(&mut self.output);
        self.unmarked_bytes = 0;
    }

    /// Whether a marker vouches for every record so far.
    pub fn is_marked(&self) -> bool {
        self.encoder.unsynced_records() == 0
    }

    pub fn block(&mut self, block: &Block) {
        block.archive.chunks(PART_SIZE).for_each(|part| self.message(&Message::Part(part.to_vec())));
        self.message(&Message::Block(block.summary));
    }

    pub fn message(&mut self, message: &Message) {
        let mut body = Vec::new();
        message.put(&mut body);
        self.mark();
        self.encoder.escape(&body, &mut self.output).expect("every message in a flow fits an escape");
    }

    /// The bytes to send, ending with a sign of life.
    pub fn ping(&mut self) -> Vec<u8> {
        self.message(&Message::Ping);
        self.take_output()
    }

    /// The bytes to send.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }
}

/// What the decoder found.
#[derive(Debug, PartialEq, Eq)]
pub struct Step {
    /// Records that a marker has vouched for. They come before `then`, and stand even if that is an error.
    pub checked: Records,
    /// How many records the sender's grammar rejected since the last step.
    pub unparsed: u64,
    pub then: Result<Then, ProtocolError>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Then {
    /// Feed more bytes before the next step.
    NeedInput,
    Continue,
    /// More of a block has arrived.
    Part,
    Block(Block),
    Message(Message),
}

pub struct FlowDecoder {
    decoder: RecordDecoder,
    records: Records,
    checked: usize,
    unmarked_bytes: usize,
    archive: Vec<u8>,
}

impl FlowDecoder {
    pub fn new(model: Option<&Model>) -> Self {
        let decoder = RecordDecoder::new(model);
        Self { decoder, records: Records::default(), checked: 0, unmarked_bytes: 0, archive: Vec::new() }
    }

    pub fn feed(&mut self, bytes: &[u8]) {
        self.decoder.feed(bytes);
    }

    pub fn step(&mut self) -> Step {
        let unparsed_before = self.decoder.unparsed_records();
        let then = self.advance();
        let unchecked = self.records.split_off(std::mem::take(&mut self.checked));
        let checked = std::mem::replace(&mut self.records, unchecked);
        Step { checked, unparsed: self.decoder.unparsed_records() - unparsed_before, then }
    }

    fn advance(&mut self) -> Result<Then, ProtocolError> {
        loop {
            match self.decoder.next_event()? {
                None => return Ok(Then::NeedInput),
                Some(Event::Record(record)) => {
                    ensure(self.unmarked_bytes < MARKER_BYTES, "a sync marker is overdue")?;
                    self.unmarked_bytes += record.len();
                    self.records.push(record);
                }
                Some(Event::Marker { .. }) => {
                    (self.checked, self.unmarked_bytes) = (self.records.len(), 0);
                    if self.records.weight() >= STEP_WEIGHT {
                        return Ok(Then::Continue);
                    }
                }
                Some(Event::Escape(body)) => {
                    let message = Message::read(body)?;
                    ensure(self.checked == self.records.len(), "a message follows records that have no marker")?;
                    return self.take_message(message);
                }
                Some(_) => return Err(ProtocolError::OUT_OF_PLACE),
            }
        }
    }

    fn take_message(&mut self, message: Message) -> Result<Then, ProtocolError> {
        Ok(match message {
            Message::Part(part) => {
                ensure(self.archive.len() + part.len() <= MAX_BLOCK_SIZE, "a block is too large")?;
                self.archive.extend(part);
                Then::Part
            }
            Message::Block(summary) => {
                let block = Block { summary, archive: std::mem::take(&mut self.archive) };
                ensure(block.weight() <= MAX_BLOCK_WEIGHT, "a block holds too much")?;
                Then::Block(block)
            }
            Message::Unknown => Then::Continue,
            message => Then::Message(message),
        })
    }
}

/// Decodes `bytes` as a whole flow, and returns the checked records up to the first error.
pub fn decode_all(bytes: &[u8]) -> (Records, Result<(), ProtocolError>) {
    let (mut decoder, mut all) = (FlowDecoder::new(None), Records::default());
    decoder.feed(bytes);
    loop {
        let Step { checked, then, .. } = decoder.step();
        all.extend_from(&checked, 0..checked.len());
        match then {
            Ok(Then::NeedInput) => return (all, Ok(())),
            Ok(Then::Block(block)) => match block.unpack() {
                Ok(records) => all.extend_from(&records, 0..records.len()),
                Err(error) => return (all, Err(error)),
            },
            Ok(_) => {}
            Err(error) => return (all, Err(error)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(range: std::ops::Range<usize>) -> Records {
        range.map(|n| format!("job {n} done\n")).collect()
    }

    fn mixed_flow() -> Vec<u8> {
        let mut encoder = FlowEncoder::new(None, None);
        encoder.records(&lines(0..4));
        encoder.block(&Block::pack(&lines(4..8), &Coding::default()).unwrap());
        encoder.records(&lines(8..12));
        encoder.message(&Message::End);
        encoder.take_output()
    }

    #[test]
    fn records_and_blocks_keep_their_order() {
        assert_eq!(decode_all(&mixed_flow()), (lines(0..12), Ok(())));
    }

    #[test]
    fn no_flip_lets_a_wrong_record_through() {
        let flow = mixed_flow();
        for bit in 0..flow.len() * 8 {
            let mut damaged = flow.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            let (records, _) = decode_all(&damaged);
            assert_eq!(records, lines(0..records.len() / 4 * 4), "bit {bit}");
        }
    }

    #[test]
    fn records_wait_for_their_marker() {
        let mut encoder = FlowEncoder::new(None, None);
        encoder.records(&lines(0..300));
        assert_eq!(decode_all(&encoder.take_output()), (lines(0..256), Ok(())));
    }

    #[test]
    fn long_records_get_early_markers_and_must_have_them() {
        let records: Records = [vec![b'a'; MARKER_BYTES], vec![b'b'; MARKER_BYTES]].into_iter().collect();
        let mut encoder = FlowEncoder::new(None, None);
        encoder.records(&records);
        assert_eq!(decode_all(&encoder.take_output()), (records.clone(), Ok(())));

        let (mut careless, mut flow) = (RecordEncoder::new(None, None), Vec::new());
        records.iter().for_each(|record| careless.encode(record, &mut flow).unwrap());
        assert_eq!(decode_all(&flow).1.unwrap_err().to_string(), "a sync marker is overdue");
    }

    #[test]
    fn a_block_cannot_hold_more_than_it_states() {
        let mut block = Block::pack(&lines(0..1000), &Coding::default()).unwrap();
        block.summary.bytes = 10;
        assert!(block.unpack().is_err());
    }
}
