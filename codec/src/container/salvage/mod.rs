//! Testing an archive, and saving what is left of a damaged one.
//!
//! `survey` walks the markers and needs neither the start frame nor the index. `repair` applies the parity.

pub(crate) mod repair;
mod survey;

use std::collections::HashSet;
use std::fmt;
use std::io::{Read, Seek, Write};

use self::repair::Repaired;
use self::survey::{Found, Survey};
use super::error::{Error, Result};
use super::format::frame::Kind;
use super::format::header::{Block, Extent};
use super::format::seeking::frame_at;
use super::unpack::blocks::{BlockDecoder, PlacedBlock};

/// What is wrong with a file of archives.
#[derive(Debug, Default)]
pub struct Findings {
    /// What is wrong with the frames, in words. Empty only if the file is intact.
    pub faults: Vec<String>,
    /// What cannot be restored, in order: block by block where the index survives.
    pub losses: Vec<Loss>,
    /// How many bytes of the original are intact.
    pub intact_bytes: u64,
    /// How many bytes of the file the parity rebuilt.
    pub repaired_bytes: u64,
    /// Whether the file has parity frames.
    pub has_parity: bool,
    /// Whether a frame was replaced by another that is sound in itself, so that nothing says which it is.
    pub doubtful: bool,
}

/// A lost run of the original. After a loss of unknown size, positions count as if it were empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Loss {
    pub before: Extent,
    /// `None` if the archive's end is gone, so that nothing says how much it held.
    pub after: Option<Extent>,
}

/// Ranges are written as `gramz cat` takes them.
impl fmt::Display for Loss {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (block, byte, line) = (self.before.blocks + 1, self.before.bytes, self.before.newlines + 1);
        match self.after {
            Some(after) if after.blocks == block => write!(out, "block {block}")?,
            Some(after) => write!(out, "blocks {block} to {}", after.blocks)?,
            None => write!(out, "any blocks from {block} to the archive's end")?,
        }
        match self.after {
            Some(after) => write!(out, ": bytes {byte}:{}, lines {line}:{}", after.bytes, after.lines()),
            None => write!(out, ": bytes {byte}:, lines {line}:"),
        }
    }
}

/// Checks every frame and decodes every block, in one pass. It fails only if it cannot judge the input.
pub fn test(input: impl Read, threads: usize) -> Result<Findings> {
    let mut survey = Survey::new(input);
    let undecodable = decode_all(&mut survey, threads, |_| Ok(()))?;
    Ok(survey.finish()?.findings(&undecodable))
}

/// Writes every block that is intact, or that the parity rebuilds, in the original's order.
pub fn recover(file: impl Read + Seek, threads: usize, out: &mut impl Write) -> Result<Findings> {
    let mut file = Repaired::new(file)?;
    file.apply_parity()?;
    file.rewind()?;
    let mut survey = Survey::new(&mut file);
    survey.try_for_each(|placed| placed.map(drop))?;
    let map = survey.finish()?;

    let fetch = |found: &Found| {
        let (before, block) = Block::read(&mut frame_at(&mut file, found.offset, Kind::BLOCK)?)?;
        Ok(PlacedBlock::new(before, block, found.offset))
    };
    let undecodable = decode_all(map.blocks().map(fetch), threads, |bytes| Ok(out.write_all(bytes)?))?;
    Ok(Findings { repaired_bytes: file.repaired_bytes(), ..map.findings(&undecodable) })
}

/// The blocks whose frames are sound but whose payloads do not decode.
#[derive(Default)]
struct Undecodable {
    offsets: HashSet<u64>,
    faults: Vec<String>,
}

fn decode_all(
    source: impl Iterator<Item = Result<PlacedBlock>>,
    threads: usize,
    mut take: impl FnMut(&[u8]) -> Result<()>,
) -> Result<Undecodable> {
    let (mut blocks, mut undecodable) = (BlockDecoder::new(source, threads), Undecodable::default());
    while let Some((placed, outcome)) = blocks.attempt()? {
        match outcome {
            Ok(()) => take(blocks.current())?,
            Err(fault) => {
                undecodable.offsets.insert(placed.offset);
                undecodable.faults.push(Error::at(placed.offset, fault).to_string());
            }
        }
    }
    Ok(undecodable)
}
