//! Testing an archive, and saving what is left of a damaged one.
//!
//! `survey` walks the markers, `assemble` sorts the frames that it saw into the `remains` of archives, and `map` judges
//! whether those are the whole original. `mending` applies the parity, in the view of the file that `repair` gives.

mod assemble;
mod decoding;
pub(crate) mod map;
mod mending;
mod remains;
pub(crate) mod repair;
pub(crate) mod survey;

use std::fmt;
use std::io::{self, Read, Seek, Write};
use std::sync::Arc;

use self::decoding::Decoding;
use self::map::Map;
use self::repair::Repaired;
use self::survey::Survey;
use super::error::Result;
use super::format::header::Extent;

/// What a reader got past, and must tell its user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Warning {
    /// It skipped this many zeros after whole archives.
    Padding(u64),
    /// The file is damaged. Its parity rebuilt this many bytes, which is none if the original did not need any.
    Repaired(u64),
}

pub type Warn = Arc<dyn Fn(Warning) + Send + Sync>;

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Padding(count) => write!(
                out,
                "skipped {count} zero bytes after a whole archive; they are padding, or what a crash left of another"
            ),
            Self::Repaired(0) => write!(out, "the file is damaged, but not where it holds data; replace it"),
            Self::Repaired(count) => {
                write!(out, "the file is damaged; repaired {count} bytes from its parity; replace it")
            }
        }
    }
}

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
    /// Whether the blocks may not be the whole original, or not its own, for a reason that `faults` gives.
    pub doubtful: bool,
    /// For a damaged file with parity that could be read twice, whether the whole original can be restored from it.
    pub repairable: Option<bool>,
    /// How many zeros follow whole archives.
    pub padding: u64,
    /// Whether these are the findings on the parity around an encrypted archive, and not on the archive.
    pub is_envelope: bool,
    /// The hash of the original, if it is whole.
    pub blake3: Option<[u8; 32]>,
}

impl Findings {
    /// Whether the intact blocks are shown to be the whole original.
    pub fn is_whole(&self) -> bool {
        self.losses.is_empty() && !self.doubtful
    }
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

/// Checks every frame, decodes every block and checks the hash, in one pass. It fails only if it cannot judge the input.
pub fn test(input: impl Read, threads: usize) -> Result<Findings> {
    let (map, decoding) = examine(input, threads)?;
    Ok(verdict(&map, &decoding))
}

/// Like [`test`], but it goes on past unreadable sectors, and finds out whether the parity can repair any damage.
pub fn test_file(file: impl Read + Seek, threads: usize) -> Result<Findings> {
    let mut file = Repaired::new(file, None)?;
    file.forgive();
    file.rewind()?;
    let (mut map, decoding) = examine(&mut file, threads)?;
    file.note_unreadable(&mut map);
    let mut findings = verdict(&map, &decoding);
    if findings.has_parity && !findings.faults.is_empty() {
        let map = file.salvage()?;
        findings.repairable = Some(map.is_whole() && save(&mut file, &map, threads, &mut io::sink())?.is_whole());
    }
    Ok(findings)
}

fn examine(input: impl Read, threads: usize) -> Result<(Map, Decoding)> {
    let mut survey = Survey::new(input);
    let decoding = Decoding::of(&mut survey, threads, |_| Ok(()))?;
    Ok((Map::new(survey.finish()?, &[]), decoding))
}

/// The blocks were decoded in the file's order, which is the original's only if nothing is wrong.
fn verdict(map: &Map, decoding: &Decoding) -> Findings {
    let findings = map.findings(decoding);
    Findings { blake3: findings.faults.is_empty().then_some(decoding.hash), ..findings }
}

/// Writes every block that is intact, or that the parity rebuilds, once and in the original's order.
pub fn recover(file: impl Read + Seek, threads: usize, out: &mut impl Write) -> Result<Findings> {
    let mut file = Repaired::new(file, None)?;
    let map = file.salvage()?;
    save(&mut file, &map, threads, out)
}

pub(crate) fn save(
    file: &mut Repaired<impl Read + Seek>,
    map: &Map,
    threads: usize,
    out: &mut impl Write,
) -> Result<Findings> {
    let blocks = map.blocks().map(|&found| file.block(found));
    let decoding = Decoding::of(blocks, threads, |bytes| Ok(out.write_all(bytes)?))?;
    let findings = map.findings(&decoding);
    Ok(Findings {
        repaired_bytes: file.repaired_bytes(),
        blake3: findings.is_whole().then_some(decoding.hash),
        ..findings
    })
}
