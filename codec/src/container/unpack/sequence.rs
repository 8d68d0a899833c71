//! Reads archives from front to back, and stops at the first frame that is not the one due.

use std::io::Read;

use super::blocks::PlacedBlock;
use crate::container::error::{Error, Result};
use crate::container::format::frame::{Frame, Kind};
use crate::container::format::header::{Block, EndRecord, Extent, START_LENGTH, check_version};
use crate::container::format::scanner::{STRAY_BYTES, Scanned, Scanner};
use crate::container::salvage::{Warn, Warning};
use crate::wire::{Corrupt, ensure};

/// Checks that intact frames make whole archives.
#[derive(Default)]
pub(crate) struct Sequence {
    open: Option<OpenArchive>,
    /// All the blocks so far, in every archive.
    total: Extent,
    any_closed: bool,
    allows_envelope: bool,
    is_envelope: bool,
}

#[derive(Default)]
struct OpenArchive {
    start_offset: u64,
    index_offset: Option<u64>,
    total: Extent,
    chain: crc32fast::Hasher,
    content: crc32fast::Hasher,
}

impl Sequence {
    /// For a reader that knows what to do with the blocks of an envelope.
    pub fn allowing_envelope() -> Self {
        Self { allows_envelope: true, ..Self::default() }
    }

    /// Takes the next frame, and returns its block if it holds one.
    pub fn accept(&mut self, frame: &mut Frame) -> Result<Option<PlacedBlock>> {
        let offset = frame.offset;
        let check = |rule, broken| ensure(rule, broken).map_err(|fault| Error::at(offset, fault));
        if frame.kind == Kind::START {
            check(self.open.is_none(), "an archive starts before the last one has ended")?;
            check_version(frame)?;
            if self.is_envelope {
                return Err(Error::concatenated_envelope());
            }
            self.open = Some(OpenArchive { start_offset: offset, ..OpenArchive::default() });
        }
        let Some(open) = &mut self.open else { return Err(Error::at(offset, Corrupt("the start frame is missing"))) };
        if frame.kind == Kind::END {
            let end = EndRecord::read(frame).map_err(|fault| Error::at(offset, fault))?;
            check(end.total == open.total, "blocks are missing before the end record")?;
            check(open.index_offset.map(|index| offset - index) == Some(end.index_distance), "the index is missing")?;
            let same_frames = end.chain_crc == open.chain.clone().finalize()
                && end.content_crc.is_none_or(|crc| crc == open.content.clone().finalize());
            check(
                same_frames && end.start_distance == offset - open.start_offset,
                "frames were added, dropped or replaced",
            )?;
            (self.open, self.any_closed) = (None, true);
            return Ok(None);
        }
        open.chain.update(&frame.header_crc.to_le_bytes());
        match frame.kind {
            Kind::BLOCK => {
                let (before, block) = Block::read(frame)?;
                if before != open.total || open.index_offset.is_some() {
                    let (found, due) = (before.blocks + 1, open.total.blocks + 1);
                    return Err(Error::Corrupt(format!(
                        "block {found} stands where block {due} is due (at byte {offset} of the archive)"
                    )));
                }
                open.content.update(&block.original_crc.to_le_bytes());
                let before = self.total;
                (open.total, self.total) = (open.total.then(block.extent), before.then(block.extent));
                return Ok(Some(PlacedBlock::new(before, block, offset)));
            }
            Kind::INDEX => check(open.index_offset.replace(offset).is_none(), "there are two indexes")?,
            Kind::ENVELOPE if offset != START_LENGTH => return Err(Error::concatenated_envelope()),
            Kind::ENVELOPE if self.allows_envelope => self.is_envelope = true,
            Kind::ENVELOPE => return Err(Error::Encrypted("the gramz command reads it, given its key".into())),
            kind => kind.check()?,
        }
        Ok(None)
    }

    /// Takes the end of the input.
    pub fn end(&self) -> Result<()> {
        if self.open.is_none() && self.any_closed { Ok(()) } else { Err(Error::Truncated) }
    }
}

/// The blocks of a stream of archives.
pub(crate) struct StreamBlocks<R> {
    scanner: Scanner<R>,
    sequence: Sequence,
    /// Zeros after an archive are skipped only if there is somebody to tell.
    warn: Option<Warn>,
    padding: u64,
}

impl<R: Read> StreamBlocks<R> {
    pub fn new(input: R) -> Self {
        Self { scanner: Scanner::new(input, 0), sequence: Sequence::default(), warn: None, padding: 0 }
    }

    /// Like [`new`](Self::new), but it skips padding, and reads an envelope if it is told that the input is one.
    pub fn tolerant(input: R, is_envelope: bool, warn: Warn) -> Self {
        let sequence = if is_envelope { Sequence::allowing_envelope() } else { Sequence::default() };
        Self { sequence, warn: Some(warn), ..Self::new(input) }
    }

    pub fn input_mut(&mut self) -> &mut R {
        self.scanner.input_mut()
    }

    fn next_block(&mut self) -> Result<Option<PlacedBlock>> {
        loop {
            match self.scanner.scan()? {
                Scanned::Frame(mut frame) => {
                    if let Some(placed) = self.sequence.accept(&mut frame)? {
                        return Ok(Some(placed));
                    }
                    if frame.kind == Kind::END && self.warn.is_some() {
                        self.padding += self.scanner.skip_zeros()?;
                    }
                }
                Scanned::Damage(damage) if damage.offset == 0 && damage.fault == STRAY_BYTES => {
                    return Err(Error::NotAnArchive);
                }
                Scanned::Damage(damage) => return Err(damage.into()),
                Scanned::End => {
                    self.sequence.end()?;
                    if let (Some(warn), padding @ 1..) = (&self.warn, std::mem::take(&mut self.padding)) {
                        warn(Warning::Padding(padding));
                    }
                    return Ok(None);
                }
            }
        }
    }
}

impl<R: Read> Iterator for StreamBlocks<R> {
    type Item = Result<PlacedBlock>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_block().transpose()
    }
}
