//! What one write to a log changes. All of it takes effect, or none.

use std::io;

use gramz_codec::internal::{Decoded, Put, Reader, ensure};

use crate::format::{FIRST_OPTIONAL, array, codes, damage, newer};
use crate::name::SenderId;
use crate::records::Records;
use crate::records::boundaries::{self, RecordReader};

codes! {
    pub enum Item {
        Position = 1,
        Forget = 2,
        Grammar = 3,
        Records = 4,
    }
}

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
        let mut item = |kind: Item, head: &[u8], rest: &[u8]| {
            out.push(kind as u8);
            out.put_count(head.len() + rest.len());
            out.extend_from_slice(head);
            out.extend_from_slice(rest);
        };
        self.positions.iter().for_each(|(sender, count)| item(Item::Position, sender, &count.to_le_bytes()));
        self.forgotten.iter().for_each(|sender| item(Item::Forget, sender, &[]));
        self.grammar.iter().for_each(|grammar| item(Item::Grammar, grammar, &[]));
        if !self.records.is_empty() {
            let mut head = Vec::new();
            head.put_bytes(&boundaries::encode(&self.records));
            item(Item::Records, &head, self.records.bytes());
        }
    }

    /// Reads a commit whose first record must have the number `first`.
    pub fn read(body: &[u8], first: u64) -> io::Result<Self> {
        let (stated_first, time, items) = split(body).map_err(damage)?;
        if stated_first != first {
            return Err(damage("a commit has the wrong record number"));
        }
        let (mut commit, mut records) = (Self { time, ..Self::default() }, None);
        for (code, content) in items {
            match Item::from_code(code.into()) {
                Some(item) => commit.read_item(item, &mut Reader::new(content), &mut records).map_err(damage)?,
                None if code >= FIRST_OPTIONAL => {}
                None => return Err(newer(format_args!("a commit item of kind {code}"))),
            }
        }
        if let Some((boundaries, bytes)) = records {
            commit.records = RecordReader::new(bytes, boundaries.to_vec()).read(u32::MAX as usize)?;
        }
        Ok(commit)
    }

    /// Records are left as their boundaries and bytes, since a later item of a newer version may change their meaning.
    fn read_item<'a>(
        &mut self,
        item: Item,
        content: &mut Reader<'a>,
        records: &mut Option<(&'a [u8], &'a [u8])>,
    ) -> Decoded<()> {
        match item {
            Item::Position => self.positions.push((array(content)?, u64::from_le_bytes(array(content)?))),
            Item::Forget => self.forgotten.push(array(content)?),
            Item::Grammar => self.grammar = Some(content.rest().to_vec()),
            Item::Records => {
                let earlier = records.replace((content.bytes()?, content.rest()));
                ensure(earlier.is_none(), "a commit has two items of records")?;
            }
        }
        Ok(())
    }
}

/// Each item's kind and content.
type Items<'a> = Vec<(u8, &'a [u8])>;

/// A commit's first record number, its time and its items.
pub fn split(body: &[u8]) -> Decoded<(u64, u64, Items<'_>)> {
    let mut reader = Reader::new(body);
    let (first, time, mut items) = (reader.varint()?, reader.varint()?, Vec::new());
    while !reader.rest().is_empty() {
        items.push((reader.byte()?, reader.bytes()?));
    }
    Ok((first, time, items))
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
        assert!(crate::format::is_newer(&Commit::read(&[&body[..], b"\x7f\x01x"].concat(), 5).unwrap_err()));
        assert!(Commit::read(&body, 6).is_err());
    }
}
