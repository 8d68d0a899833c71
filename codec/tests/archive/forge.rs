//! Builds frames with sound checksums and any content, as the specification says.

use gramz_codec::internal::{MARKER, Put, Reader};

use crate::{frames, open};

pub fn varint(value: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    bytes.put_varint(value);
    bytes
}

/// A frame that needs no escapes.
#[derive(Clone)]
pub struct Frame {
    pub kind: u8,
    pub fields: Vec<u8>,
    pub payload: Vec<u8>,
}

impl Frame {
    fn read(bytes: &[u8]) -> Self {
        let (header, rest) = bytes[6..].split_at(bytes[5].into());
        let payload = rest[4..].to_vec();
        let known = varint(payload.len() as u64).len() + if payload.is_empty() { 0 } else { 4 };
        Self { kind: bytes[4], fields: header[known..].to_vec(), payload }
    }

    pub fn header(&self, claimed_length: u64) -> Vec<u8> {
        let crc = crc32fast::hash(&self.payload).to_le_bytes();
        let body = [&varint(claimed_length), &crc[..4 * usize::from(claimed_length > 0)], &self.fields].concat();
        let checked = [&[self.kind, body.len() as u8], &body[..]].concat();
        [&MARKER, &checked[..], &crc32fast::hash(&checked).to_le_bytes()].concat()
    }
}

/// Changes the frames before the end record, and writes an end record that vouches for them.
pub fn forge(archive: &[u8], change: impl FnOnce(&mut Vec<Frame>)) -> Vec<u8> {
    reframe(archive, true, change)
}

fn reframe(archive: &[u8], keeps_content_crc: bool, change: impl FnOnce(&mut Vec<Frame>)) -> Vec<u8> {
    let mut all: Vec<_> = frames(archive).into_iter().map(|frame| Frame::read(&archive[frame])).collect();
    let mut end = all.pop().unwrap();
    let content_crc = end.fields.split_off(end.fields.len() - 4);
    change(&mut all);
    let (mut forged, mut chain, mut index) = (Vec::new(), Vec::new(), 0);
    for frame in all {
        index = if frame.kind == 3 { forged.len() } else { index };
        forged.extend(frame.header(frame.payload.len() as u64));
        chain.extend_from_slice(&forged[forged.len() - 4..]);
        forged.extend(frame.payload);
    }
    let total = open(archive).total();
    let numbers = [total.blocks, total.bytes, total.newlines * 2 + u64::from(total.open_line)];
    end.fields =
        numbers.into_iter().chain([forged.len() as u64, (forged.len() - index) as u64]).flat_map(varint).collect();
    end.fields.extend(crc32fast::hash(&chain).to_le_bytes());
    end.fields.extend(content_crc.iter().filter(|_| keeps_content_crc));
    [forged, end.header(0)].concat()
}

/// The content of an index frame.
pub fn unsqueezed(payload: &[u8]) -> Vec<u8> {
    let mut reader = Reader::new(payload);
    match reader.count(usize::MAX).unwrap() {
        0 => reader.rest().to_vec(),
        length => zstd::bulk::decompress(reader.rest(), length).unwrap(),
    }
}

/// An archive without parity as the first release would have written it: with no manifest and no Content CRC.
pub fn as_first_release(archive: &[u8]) -> Vec<u8> {
    let hash = open(archive).listing().blake3.unwrap();
    reframe(archive, false, |frames| {
        let index = frames.last_mut().unwrap();
        let content = unsqueezed(&index.payload);
        let before_hash = &content[..memchr::memmem::rfind(&content, &hash).unwrap() - 1];
        // The tag and the level come before the block size, whose other bytes have their high bit set.
        let level = before_hash.iter().rposition(|&byte| byte < 0x80).unwrap();
        index.payload = [&[0], &content[..level - 1]].concat();
    })
}
