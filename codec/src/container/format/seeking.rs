//! Finds frames in a file that can seek, without reading what lies between them.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use super::frame::{ESCAPE, Frame, Kind, MARKER};
use super::header::EndRecord;
use super::manifest::crc_of_crcs;
use super::scanner::{STRAY_BYTES, Scanned, Scanner};
use crate::container::error::{Error, Result};
use crate::wire::Corrupt;

/// A header has at most 255 bytes of fields, so it fits in this many bytes, and so does an end record.
const HEADER_REACH: u64 = 512;

/// The frame at `offset`, which must be of this kind.
pub(crate) fn frame_at(file: &mut (impl Read + Seek), offset: u64, kind: Kind) -> Result<Frame> {
    file.seek(SeekFrom::Start(offset))?;
    match Scanner::new(file, offset).scan()? {
        Scanned::Frame(frame) if frame.kind == kind => Ok(frame),
        Scanned::Frame(frame) => {
            frame.kind.check().and(Err(Error::at(offset, Corrupt("a frame is not of the kind that is due"))))
        }
        Scanned::Damage(damage) if offset == 0 && damage.fault == STRAY_BYTES => Err(Error::NotAnArchive),
        Scanned::Damage(damage) => Err(damage.into()),
        Scanned::End => Err(Error::Truncated),
    }
}

/// An end record, and the zeros after it.
pub(crate) struct Ending {
    pub offset: u64,
    pub record: EndRecord,
    pub padding: u64,
}

/// The end record after which there are only zeros up to `end`.
pub(crate) fn ending_before(file: &mut (impl Read + Seek), end: u64) -> Result<Ending> {
    // The record may itself end with zeros.
    let zeros = start_of_zeros(file, end)?;
    let tail_offset = zeros.saturating_sub(HEADER_REACH);
    let tail = read_range(file, tail_offset..end.min(zeros + HEADER_REACH))?;
    let marker = memchr::memmem::rfind_iter(&tail, &MARKER).find(|at| tail.get(at + MARKER.len()) != Some(&ESCAPE));
    let marker = marker.ok_or(Error::Truncated)?;
    let mut scanner = Scanner::new(&tail[marker..], tail_offset + marker as u64);
    let frame = match scanner.scan()? {
        Scanned::Frame(frame) if frame.kind == Kind::END => frame,
        Scanned::Damage(damage) => return Err(damage.into()),
        _ => return Err(Error::Truncated),
    };
    if scanner.offset() < zeros {
        return Err(Error::at(scanner.offset(), STRAY_BYTES));
    }
    let record = EndRecord::read(&frame).map_err(|fault| Error::at(frame.offset, fault))?;
    Ok(Ending { offset: frame.offset, record, padding: end - scanner.offset() })
}

/// The offset from which all bytes up to `end` are zero.
pub(crate) fn start_of_zeros(file: &mut (impl Read + Seek), mut end: u64) -> io::Result<u64> {
    let mut step = HEADER_REACH;
    while end > 0 {
        let start = end.saturating_sub(step);
        if let Some(last) = read_range(file, start..end)?.iter().rposition(|&byte| byte != 0) {
            return Ok(start + last as u64 + 1);
        }
        (end, step) = (start, (2 * step).min(1 << 20));
    }
    Ok(0)
}

fn read_range(file: &mut (impl Read + Seek), range: Range<u64>) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; (range.end - range.start) as usize];
    file.seek(SeekFrom::Start(range.start))?;
    file.read_exact(&mut bytes).map(|()| bytes)
}

/// The Chain CRC of the frames that start within `range`. It reads their headers and jumps over their payloads.
pub(crate) fn chain_crc(file: &mut (impl Read + Seek), range: Range<u64>) -> Result<u32> {
    let (mut crcs, mut offset) = (Vec::new(), range.start);
    loop {
        file.seek(SeekFrom::Start(offset))?;
        let mut scanner = Scanner::with_capacity(&mut *file, offset, HEADER_REACH as usize);
        // Escapes make a payload longer in the file than its length says.
        scanner.skip_to_marker()?;
        if scanner.offset() >= range.end {
            return Ok(crc_of_crcs(crcs));
        }
        let (header_crc, payload_length) = scanner.skim()?;
        crcs.push(header_crc);
        offset = scanner.offset() + payload_length as u64;
    }
}
