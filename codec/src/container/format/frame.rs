//! Frames: a sync marker, a checked header and a checked payload.
//!
//! Inside a frame every occurrence of the marker is followed by a zero byte, and no frame's kind is zero. So a
//! reader that has lost its place finds the next frame by searching, whatever the data holds.

use std::io::{self, Write};

use memchr::memmem;

use crate::block::MAX_BLOCK_SIZE;
use crate::container::error::{Error, Result};
use crate::numbered::witness;
use crate::wire::{Corrupt, Decoded, Put, Reader, ensure};

/// What every frame starts with. Its bytes differ, so two occurrences cannot overlap.
pub const MARKER: [u8; 4] = *b"\xF7GMZ";
pub(crate) const ESCAPE: u8 = 0;

/// The most bytes in a frame other than a block, and in an index once it is unpacked.
pub(crate) const MAX_PAYLOAD: usize = 256 << 20;

/// What a frame holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kind(pub u8);

macro_rules! kinds {
    ($($name:ident = $number:literal,)*) => {
        $(pub const $name: Self = Self($number);)*

        /// Fails for a kind that this release does not know and may not pass over.
        pub fn check(self) -> Result<()> {
            let is_readable = matches!(self.0, $($number)|*) || self == Self::ENVELOPE || self.is_skippable();
            if is_readable { Ok(()) } else { Err(Error::NewerVersion(format!("frames of kind {}", self.0))) }
        }

        /// The kind with this number, which need not be known.
        pub fn from_byte(number: u8) -> Self {
            witness!("frame kind", number, [$($number),*]);
            Self(number)
        }
    };
}

impl Kind {
    kinds! {
        START = 0x01,
        BLOCK = 0x02,
        INDEX = 0x03,
        END = 0x04,
        GRAMMAR = 0x80,
        PARITY = 0x81,
        ATTACHMENT = 0x82,
    }

    /// Says that the blocks hold an encrypted archive. It is not listed above, since no plain reader decodes it.
    pub const ENVELOPE: Self = Self(0x05);

    /// Whether a reader that does not know this kind may pass over it.
    fn is_skippable(self) -> bool {
        self.0 >= 0x80
    }

    pub fn payload_limit(self) -> usize {
        if self == Self::BLOCK { MAX_BLOCK_SIZE + (1 << 20) } else { MAX_PAYLOAD }
    }
}

/// A frame whose header passed its check.
#[derive(Debug)]
pub(crate) struct Frame {
    /// Where its marker is in the file.
    pub offset: u64,
    pub kind: Kind,
    pub fields: Vec<u8>,
    pub header_crc: u32,
    pub payload: Vec<u8>,
}

/// Writes one frame. Returns its length and its header's CRC.
pub(crate) fn write(out: &mut impl Write, kind: Kind, fields: &[u8], payload: &[u8]) -> io::Result<(u64, u32)> {
    let mut header = vec![kind.0, 0];
    header.put_count(payload.len());
    if !payload.is_empty() {
        put_crc(&mut header, crc32fast::hash(payload));
    }
    header.extend_from_slice(fields);
    header[1] = u8::try_from(header.len() - 2).expect("a frame's fields are a few numbers");
    let header_crc = crc32fast::hash(&header);
    put_crc(&mut header, header_crc);

    // A marker may start in the header and end in the payload, so the payload's first bytes are escaped with the
    // header: up to the first place where no marker can be under way.
    let joined = payload.iter().take(MARKER.len() - 1).take_while(|byte| MARKER[1..].contains(byte)).count();
    header.extend_from_slice(&payload[..joined]);
    let mut head = [&MARKER[..], &[kind.0]].concat();
    write_escaped(&mut head, &header[1..])?;
    out.write_all(&head)?;
    Ok((head.len() as u64 + write_escaped(out, &payload[joined..])?, header_crc))
}

/// How long [`write`] makes a frame that needs no escapes.
pub(crate) fn unescaped_length(fields: &[u8], payload_length: usize) -> u64 {
    let mut length = Vec::new();
    length.put_count(payload_length);
    let crcs = if payload_length == 0 { 4 } else { 8 };
    (MARKER.len() + 2 + length.len() + fields.len() + crcs + payload_length) as u64
}

fn write_escaped(out: &mut impl Write, bytes: &[u8]) -> io::Result<u64> {
    let mut markers = memmem::find_iter(bytes, &MARKER).peekable();
    if markers.peek().is_none() {
        return out.write_all(bytes).map(|()| bytes.len() as u64);
    }
    let (mut escaped, mut copied) = (Vec::with_capacity(bytes.len() + 64), 0);
    for end in markers.map(|start| start + MARKER.len()) {
        escaped.extend_from_slice(&bytes[copied..end]);
        escaped.push(ESCAPE);
        copied = end;
    }
    escaped.extend_from_slice(&bytes[copied..]);
    out.write_all(&escaped).map(|()| escaped.len() as u64)
}

pub(crate) fn put_crc(out: &mut Vec<u8>, crc: u32) {
    out.extend_from_slice(&crc.to_le_bytes());
}

pub(crate) fn read_crc(reader: &mut Reader) -> Decoded<u32> {
    Ok(u32::from_le_bytes([reader.byte()?, reader.byte()?, reader.byte()?, reader.byte()?]))
}

/// Shrinks the payload of an index or a grammar frame, where zstd can.
pub(crate) fn squeeze(content: &[u8]) -> Vec<u8> {
    let mut payload = Vec::new();
    // zstd's own header outweighs what it saves on fewer bytes.
    match (content.len() > 64).then(|| zstd::bulk::compress(content, 6)) {
        Some(Ok(packed)) if packed.len() + 4 < content.len() => {
            payload.put_count(content.len());
            payload.extend_from_slice(&packed);
        }
        _ => {
            payload.push(0);
            payload.extend_from_slice(content);
        }
    }
    payload
}

/// Undoes [`squeeze`], unless that would take more than `limit` bytes.
pub(crate) fn unsqueeze(payload: &[u8], limit: usize) -> Decoded<Vec<u8>> {
    let mut reader = Reader::new(payload);
    let length = reader.varint()?;
    ensure(length.max(reader.rest().len() as u64) <= limit as u64, "a frame unpacks to more than the limit")?;
    if length == 0 {
        return Ok(reader.rest().to_vec());
    }
    let content = zstd::bulk::decompress(reader.rest(), length as usize).ok();
    content.filter(|content| content.len() as u64 == length).ok_or(Corrupt("a zstd frame is malformed"))
}
