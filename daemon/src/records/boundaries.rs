//! Where records end, in a form that costs nothing per record while each record is one line.

use std::io::{self, BufRead, Read};

use gramz_codec::internal::{Corrupt, Put, Reader};
use gramz_codec::record::MAX_RECORD_SIZE;

use super::Records;
use crate::invalid_data;

/// So many records of one line each.
const RUN: u64 = 0;
/// One record of so many lines.
const LINES: u64 = 1;
/// One record of so many bytes.
const BYTES: u64 = 2;
const KIND_BITS: u32 = 2;

/// Notes the boundaries of records as they pass.
#[derive(Default)]
pub struct BoundaryWriter {
    coded: Vec<u8>,
    run: u64,
}

impl BoundaryWriter {
    pub fn add(&mut self, records: &Records) {
        for record in records.iter() {
            let lines = if record.ends_with(b"\n") { memchr::memchr_iter(b'\n', record).count() as u64 } else { 0 };
            match lines {
                0 => self.put(BYTES, record.len() as u64),
                1 => self.run += 1,
                _ => self.put(LINES, lines),
            }
        }
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.end_run();
        self.coded
    }

    fn put(&mut self, kind: u64, amount: u64) {
        self.end_run();
        self.coded.put_varint(amount << KIND_BITS | kind);
    }

    fn end_run(&mut self) {
        if self.run > 0 {
            self.coded.put_varint(std::mem::take(&mut self.run) << KIND_BITS | RUN);
        }
    }
}

/// The boundaries of `records` alone.
pub fn encode(records: &Records) -> Vec<u8> {
    let mut writer = BoundaryWriter::default();
    writer.add(records);
    writer.finish()
}

/// Cuts bytes back into records.
pub struct RecordReader<R> {
    source: R,
    coded: Vec<u8>,
    consumed: usize,
    run: u64,
}

impl<R: BufRead> RecordReader<R> {
    pub fn new(source: R, boundaries: Vec<u8>) -> Self {
        Self { source, coded: boundaries, consumed: 0, run: 0 }
    }

    /// Reads records until they weigh at least `weight`. There are none at the end.
    pub fn read(&mut self, weight: usize) -> io::Result<Records> {
        let mut records = Records::default();
        while records.weight() < weight {
            let Some((kind, amount)) = self.next_shape().map_err(invalid_data)? else {
                if self.source.fill_buf()?.is_empty() {
                    break;
                }
                return Err(invalid_data("bytes follow the last record"));
            };
            let mut source = self.source.by_ref().take(MAX_RECORD_SIZE as u64);
            let mut whole = true;
            if kind == BYTES {
                whole = source.take(amount).read_to_end(&mut records.bytes)? as u64 == amount;
            } else {
                for _ in 0..amount {
                    whole = source.read_until(b'\n', &mut records.bytes)? > 0 && records.bytes.ends_with(b"\n");
                    if !whole {
                        break;
                    }
                }
            }
            if !whole {
                return Err(invalid_data("a record is cut short or too long"));
            }
            records.end_record();
        }
        Ok(records)
    }

    fn next_shape(&mut self) -> Result<Option<(u64, u64)>, Corrupt> {
        while self.run == 0 {
            if self.consumed == self.coded.len() {
                return Ok(None);
            }
            let mut reader = Reader::new(&self.coded[self.consumed..]);
            let item = reader.varint()?;
            self.consumed = self.coded.len() - reader.rest().len();
            match (item & ((1 << KIND_BITS) - 1), item >> KIND_BITS) {
                (RUN, count) => self.run = count,
                shape @ (LINES | BYTES, _) => return Ok(Some(shape)),
                _ => return Err(Corrupt("a record boundary is of an unknown kind")),
            }
        }
        self.run -= 1;
        Ok(Some((LINES, 1)))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn lines_cost_nothing_each() {
        assert_eq!(encode(&(0..1000).map(|n| format!("line {n}\n")).collect()).len(), 2);
    }

    #[test]
    fn bytes_and_boundaries_must_agree() {
        let boundaries = encode(&["a\n", "bc"].into_iter().collect());
        for bytes in ["a\nb", "a\nbcd", "abc", ""] {
            assert!(RecordReader::new(bytes.as_bytes(), boundaries.clone()).read(usize::MAX).is_err(), "{bytes:?}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_records_come_back(texts in prop::collection::vec("[a\n]{0,5}", 0..20)) {
            let records: Records = texts.iter().collect();
            let mut reader = RecordReader::new(records.bytes(), encode(&records));
            prop_assert_eq!(&reader.read(usize::MAX).unwrap(), &records);
        }
    }
}
