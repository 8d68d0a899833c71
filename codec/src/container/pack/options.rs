//! How to compress.

use std::ops::RangeInclusive;

use gramz_grammars::Grammar;

use crate::container::error::{Error, Result};
use crate::level::Level;

pub(crate) const BLOCK_SIZES: RangeInclusive<usize> = 1 << 10..=32 << 20;

/// How to compress. The default is level 3 on the caller's thread, with the grammar detected from the input.
///
/// ```
/// use gramz_codec::{Encoder, Level, Options};
///
/// let options = Options::new().level(Level::new(6)).threads(0).parity(5);
/// let archive = Encoder::with_options(Vec::new(), options)?.finish()?;
/// assert!(gramz_codec::decompress(&archive)?.is_empty());
/// # Ok::<(), gramz_codec::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    /// Unless it is set, an edit keeps the archive's.
    pub(crate) level: Option<Level>,
    pub(crate) threads: usize,
    pub(crate) grammar: Option<Grammar>,
    pub(crate) block_size: Option<usize>,
    pub(crate) verify: bool,
    pub(crate) parity: Option<u8>,
    /// Whether the input is an encrypted archive, which this one is only to guard with parity.
    pub(crate) envelope: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { level: None, threads: 1, grammar: None, block_size: None, verify: false, parity: None, envelope: false }
    }
}

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the compression level.
    pub fn level(self, level: Level) -> Self {
        Self { level: Some(level), ..self }
    }

    /// Codes blocks on this many threads; 0 means one for each core, or fewer if the memory that the process may use
    /// is short. The archive is the same for any number.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Parses with `grammar` instead of detecting one.
    pub fn grammar(self, grammar: Grammar) -> Self {
        Self { grammar: Some(grammar), ..self }
    }

    /// Aims for blocks of this many bytes, from 1 KiB to 32 MiB, instead of the level's size. Smaller blocks compress
    /// less, but are quicker to seek in and lose less to damage.
    pub fn block_size(self, bytes: usize) -> Self {
        Self { block_size: Some(bytes), ..self }
    }

    /// Decodes each block and compares it with its input before writing it.
    pub fn verify(self, verify: bool) -> Self {
        Self { verify, ..self }
    }

    /// Adds Reed-Solomon data of this many percent of the archive, up to 100, from which `gramz` repairs it.
    pub fn parity(self, percent: u8) -> Self {
        Self { parity: Some(percent), ..self }
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.parity.is_some_and(|percent| percent > 100) {
            return Err(Error::BadArgument("parity must be from 0 to 100 percent".into()));
        }
        if self.block_size.is_some_and(|size| !BLOCK_SIZES.contains(&size)) {
            return Err(Error::BadArgument("the block size must be from 1 KiB to 32 MiB".into()));
        }
        Ok(())
    }
}
