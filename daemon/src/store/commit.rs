//! What one write to a log changes. All of it takes effect, or none.

use std::io;

use gramz_codec::internal::{Corrupt, Decoded, Put, Reader};

use crate::invalid_data;
use crate::name::SenderId;
use crate::records::Records;
use crate::records::boundaries::{self, RecordReader};

const POSITION: u8 = 1;
const FORGET: u8 = 2;
const GRAMMAR: u8 = 3;
const RECORDS: u8 = 4;
/// A reader skips the kinds from here on that it does not know.
const FIRST_OPTIONAL: u8 = 0x80;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Commit {
    /// Seconds since 1970.
    pub time: u64,
    pub records: Records,
    /// How many records of each sender the stream holds, these included.
    pub positions: Vec<(SenderId, u64)>,
    /// Senders that have finished.
    pub forgotten: Vec<SenderId>,
    /// The packed grammar that a sender gave the stream.
    pub grammar: Option<Vec<u8>>,
}

impl Commit {
    pub fn is_empty(&self) -> bool {
        self.records.is_empty() && self.positions.is_empty() && self.forgotten.is_empty() && self.grammar.is_none()
    }

    /// Appends the commit, given the number of its first record.
    pub fn put(&self, first: u64, out: &mut Vec<u8>) {
        out.put_varint(first);
        out.put_varint(self.time);
        let mut item = |kind: u8, head: &[u8], rest: &[u8]| {
            out.push(kind);
            out.put_count(head.len() + rest.len());
            out.extend_from_slice(head);
            out.extend_from_slice(rest);
        };
        self.positions.iter().for_each(|(sender, count)| item(POSITION, sender, &count.to_le_bytes()));
        self.forgotten.iter().for_each(|sender| item(FORGET, sender, &[]));
        self.grammar.iter().for_each(|grammar| item(GRAMMAR, grammar, &[]));
        if !self.records.is_empty() {
            let mut head = Vec::new();
            head.put_bytes(&boundaries::encode(&self.records));
            item(RECORDS, &head, self.records.bytes());
        }
    }

    /// Reads a commit whose first record must have the number `first`.
    pub fn read(body: &[u8], first: u64) -> io::Result<Self> {
        let mut commit = Self::default();
        if let Some((boundaries, bytes)) = commit.read_items(body, first).map_err(invalid_data)? {
            commit.records = RecordReader::new(bytes, boundaries.to_vec()).read(u32::MAX as usize)?;
        }
        Ok(commit)
    }

    /// Reads all but the records, of which it returns the boundaries and the bytes.
    fn read_items<'a>(&mut self, body: &'a [u8], first: u64) -> Decoded<Option<(&'a [u8], &'a [u8])>> {
        let mut reader = Reader::new(body);
        if reader.varint()? != first {
            return Err(Corrupt("a commit has the wrong record number"));
        }
        self.time = reader.varint()?;
        let mut records = None;
        while !reader.rest().is_empty() {
            let (kind, item) = (reader.byte()?, &mut Reader::new(reader.bytes()?));
            match kind {
                POSITION => self.positions.push((array(item)?, u64::from_le_bytes(array(item)?))),
                FORGET => self.forgotten.push(array(item)?),
                GRAMMAR => self.grammar = Some(item.rest().to_vec()),
                RECORDS => records = Some((item.bytes()?, item.rest())),
                FIRST_OPTIONAL.. => {}
                _ => return Err(Corrupt("a commit holds an item that needs a newer gramz")),
            }
        }
        Ok(records)
    }
}

fn array<const N: usize>(reader: &mut Reader) -> Decoded<[u8; N]> {
    let mut array = [0; N];
    array.copy_from_slice(reader.take(N)?);
    Ok(array)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_commit_has_the_bytes_of_the_specification_and_may_grow() {
        let commit = Commit {
            time: 9,
            records: ["a\n", "b"].into_iter().collect(),
            positions: vec![([1; 16], 2)],
            forgotten: vec![[2; 16]],
            grammar: Some(b"g".to_vec()),
        };
        let mut body = Vec::new();
        commit.put(5, &mut body);
        let items: [&[u8]; 5] = [
            b"\x05\x09\x01\x18",
            &[1; 16],
            b"\x02\0\0\0\0\0\0\0\x02\x10",
            &[2; 16],
            b"\x03\x01g\x04\x06\x02\x04\x06a\nb",
        ];
        assert_eq!(body, items.concat());
        assert_eq!(Commit::read(&[&body[..], b"\x80\x01x"].concat(), 5).unwrap(), commit);
        assert!(Commit::read(&[&body[..], b"\x7f\x01x"].concat(), 5).is_err());
        assert!(Commit::read(&body, 6).is_err());
    }
}
