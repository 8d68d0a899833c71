//! Where records end, in a form that costs nothing per record while each record is one line.

use std::io::{self, BufRead, Read};

use gramz_codec::internal::{Put, Reader};
use gramz_codec::record::MAX_RECORD_SIZE;

use super::Records;
use crate::format::{codes, damage, newer};

codes! {
    /// The fourth value of the two bits is for later versions.
    pub enum Kind {
        /// So many records of one line each.
        Run = 0,
        /// One record of so many lines.
        Lines = 1,
        /// One record of so many bytes.
        Bytes = 2,
    }
}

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
                0 => self.put(Kind::Bytes, record.len() as u64),
                1 => self.run += 1,
                _ => self.put(Kind::Lines, lines),
            }
        }
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.end_run();
        self.coded
    }

    fn put(&mut self, kind: Kind, amount: u64) {
        self.end_run();
        self.coded.put_varint(amount << KIND_BITS | kind as u64);
    }

    fn end_run(&mut self) {
        if self.run > 0 {
            self.coded.put_varint(std::mem::take(&mut self.run) << KIND_BITS | Kind::Run as u64);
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
            let Some((kind, amount)) = self.next_shape()? else {
                if self.source.fill_buf()?.is_empty() {
                    break;
                }
                return Err(damage("bytes follow the last record"));
            };
            let mut source = self.source.by_ref().take(MAX_RECORD_SIZE as u64);
            let mut whole = true;
            if kind == Kind::Bytes {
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
                return Err(damage("a record is cut short or too long"));
            }
            records.end_record();
        }
        Ok(records)
    }

    fn next_shape(&mut self) -> io::Result<Option<(Kind, u64)>> {
        while self.run == 0 {
            if self.consumed == self.coded.len() {
                return Ok(None);
            }
            let mut reader = Reader::new(&self.coded[self.consumed..]);
            let item = read_item(&mut reader)?;
            self.consumed = self.coded.len() - reader.rest().len();
            match item {
                (Kind::Run, count) => self.run = count,
                shape => return Ok(Some(shape)),
            }
        }
        self.run -= 1;
        Ok(Some((Kind::Lines, 1)))
    }
}

/// How many records the boundaries stand for.
pub fn count(coded: &[u8]) -> io::Result<u64> {
    let (mut reader, mut records) = (Reader::new(coded), 0u64);
    while !reader.rest().is_empty() {
        let (kind, amount) = read_item(&mut reader)?;
        records = records.saturating_add(if kind == Kind::Run { amount } else { 1 });
    }
    Ok(records)
}

pub fn read_item(reader: &mut Reader) -> io::Result<(Kind, u64)> {
    let item = reader.varint().map_err(damage)?;
    let code = item & ((1 << KIND_BITS) - 1);
    let kind = Kind::from_code(code).ok_or_else(|| newer(format_args!("a record boundary of kind {code}")))?;
    Ok((kind, item >> KIND_BITS))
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
