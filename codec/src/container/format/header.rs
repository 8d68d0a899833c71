//! The fields of the start frame, of a block and of the end record.
//!
//! Readers ignore bytes after the fields that they know, so a later version can add some.

use super::encoding::Encoding;
use super::frame::{Frame, Kind, MARKER, put_crc, read_crc};
use crate::block::MAX_BLOCK_SIZE;
use crate::container::error::{Error, Result};
use crate::wire::{Corrupt, Decoded, Put, Reader, ensure};

/// The one field of the start frame.
pub(crate) const VERSION: u8 = 1;

/// The length and the Header CRC of the start frame, which is always the same.
pub(crate) const START_LENGTH: u64 = 12;
pub(crate) const START_CRC: u32 = 0xED7B_5C81;

/// How many bytes of a file tell whether it is an envelope.
pub(crate) const ENVELOPE_HEAD: usize = START_LENGTH as usize + MARKER.len() + 1;

/// Whether an envelope frame follows the start frame of a file that starts with `head`.
pub(crate) fn is_envelope(head: &[u8]) -> bool {
    head.get(START_LENGTH as usize..ENVELOPE_HEAD)
        .is_some_and(|next| next.strip_prefix(&MARKER) == Some(&[Kind::ENVELOPE.0]))
}

pub(crate) fn check_version(start: &Frame) -> Result<()> {
    match start.fields.first() {
        Some(&VERSION) => Ok(()),
        Some(0) | None => Err(Error::at(start.offset, Corrupt("the start frame has no version"))),
        Some(version) => Err(Error::NewerVersion(format!("format version {version}"))),
    }
}

/// An amount of the original: what one block holds, or all that comes before a place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extent {
    pub blocks: u64,
    pub bytes: u64,
    pub newlines: u64,
    /// Whether it stops inside a line.
    pub open_line: bool,
}

/// Far above any real archive, and low enough that sums cannot overflow.
const MAX_COUNT: u64 = 1 << 60;

impl Extent {
    /// This much, and then `more`.
    pub fn then(self, more: Self) -> Self {
        let sum = |one: u64, other: u64| (one + other).min(MAX_COUNT);
        Self {
            blocks: sum(self.blocks, more.blocks),
            bytes: sum(self.bytes, more.bytes),
            newlines: sum(self.newlines, more.newlines),
            open_line: if more.bytes == 0 { self.open_line } else { more.open_line },
        }
    }

    /// The number of lines, a last one without a newline included.
    pub fn lines(self) -> u64 {
        self.newlines + u64::from(self.open_line)
    }

    pub(crate) fn put_size(self, out: &mut Vec<u8>) {
        out.put_varint(self.bytes);
        out.put_varint(self.newlines << 1 | u64::from(self.open_line));
    }

    fn read_size(reader: &mut Reader, blocks: u64) -> Decoded<Self> {
        let (bytes, lines) = (reader.varint()?, reader.varint()?);
        let extent = Self { blocks, bytes, newlines: lines >> 1, open_line: lines & 1 == 1 };
        ensure(bytes < MAX_COUNT && blocks <= bytes && extent.lines() <= bytes, "a size is out of range")?;
        Ok(extent)
    }

    /// Reads what [`put_size`](Self::put_size) wrote for one block.
    pub(crate) fn read_block_size(reader: &mut Reader) -> Decoded<Self> {
        let extent = Self::read_size(reader, 1)?;
        ensure(extent.bytes <= MAX_BLOCK_SIZE as u64, "a block is longer than the limit")?;
        Ok(extent)
    }

    fn put(self, out: &mut Vec<u8>) {
        out.put_varint(self.blocks);
        self.put_size(out);
    }

    fn read(reader: &mut Reader) -> Decoded<Self> {
        let blocks = reader.varint()?;
        Self::read_size(reader, blocks)
    }
}

/// A block's content, wherever in an archive it stands.
#[derive(Debug)]
pub(crate) struct Block {
    pub extent: Extent,
    pub original_crc: u32,
    pub encoding: Encoding,
    /// The length of the UTF-8 that the payload codes in place of UTF-16, if it does.
    pub transcoded_length: Option<usize>,
    pub payload: Vec<u8>,
}

impl Block {
    /// The header's fields for this block after `before`.
    pub fn fields(&self, before: Extent) -> Vec<u8> {
        let mut fields = Vec::new();
        before.put(&mut fields);
        self.extent.put_size(&mut fields);
        put_crc(&mut fields, self.original_crc);
        fields.push(self.encoding as u8);
        if self.encoding != Encoding::Bytes {
            fields.put_count(self.transcoded_length.unwrap_or(0));
        }
        fields
    }

    /// Takes the block out of `frame`, and says how much of its archive's original comes before it.
    pub fn read(frame: &mut Frame) -> Result<(Extent, Self)> {
        let corrupt = |fault| Error::at(frame.offset, fault);
        let mut reader = Reader::new(&frame.fields);
        let before = Extent::read(&mut reader).map_err(corrupt)?;
        let extent = Extent::read_block_size(&mut reader).map_err(corrupt)?;
        let original_crc = read_crc(&mut reader).map_err(corrupt)?;
        let encoding = Encoding::take(&mut reader).map_err(|fault| Error::unreadable(fault, corrupt))?;
        let length = if encoding == Encoding::Bytes { 0 } else { reader.count(MAX_BLOCK_SIZE).map_err(corrupt)? };
        let transcoded_length = (length > 0).then_some(length);
        let payload = std::mem::take(&mut frame.payload);
        Ok((before, Self { extent, original_crc, encoding, transcoded_length, payload }))
    }
}

/// The frame that closes an archive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct EndRecord {
    pub total: Extent,
    /// How far before this frame the start frame is.
    pub start_distance: u64,
    /// How far before this frame the index is.
    pub index_distance: u64,
    /// The CRC of the header CRCs of all the archive's earlier frames, so that none can be dropped or replaced.
    pub chain_crc: u32,
    /// The CRC of the blocks' original CRCs, which ties the index to this record. The first release wrote none.
    pub content_crc: Option<u32>,
}

impl EndRecord {
    pub fn fields(&self) -> Vec<u8> {
        let mut fields = Vec::new();
        self.total.put(&mut fields);
        fields.put_varint(self.start_distance);
        fields.put_varint(self.index_distance);
        put_crc(&mut fields, self.chain_crc);
        self.content_crc.into_iter().for_each(|crc| put_crc(&mut fields, crc));
        fields
    }

    pub fn read(frame: &Frame) -> Decoded<Self> {
        let mut reader = Reader::new(&frame.fields);
        let total = Extent::read(&mut reader)?;
        let (start_distance, index_distance) = (reader.varint()?, reader.varint()?);
        let (chain_crc, content_crc) = (read_crc(&mut reader)?, read_crc(&mut reader).ok());
        Ok(Self { total, start_distance, index_distance, chain_crc, content_crc })
    }
}
