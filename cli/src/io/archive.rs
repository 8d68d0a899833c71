//! An archive to read. Every command opens one through here.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};
use gramz_codec::Decoder;
use gramz_codec::internal::Archive;

use super::input::Input;
use crate::flags::ReadFlags;
use crate::terminal::say;

/// What an [`Archive`] reads from.
pub type Source = File;

pub struct ArchiveInput {
    pub input: Input,
}

impl ArchiveInput {
    /// Opens `path`, or standard input for `-`. Only `force` lets that be a terminal. An error names the file.
    pub fn open(path: &Path, force: bool, _flags: &ReadFlags) -> Result<Self> {
        Ok(Self { input: Input::open_archive(path, force)? })
    }

    /// Reads the indexes, to seek by them.
    pub fn indexed(&self) -> Result<Archive<Source>> {
        let archive = Archive::open(self.input.seekable()?)?;
        if archive.padding() > 0 {
            say(format_args!("{}: skipped {} zero bytes after an archive", self.input.name, archive.padding()));
        }
        Ok(archive)
    }

    /// Writes the whole original, and returns its length.
    pub fn restore(&self, threads: usize, out: &mut impl Write) -> Result<u64> {
        Ok(Decoder::with_threads(&self.input.file, threads).write_to(out)?)
    }
}

/// Opens the archive that `write` writes, which is kept in a temporary file.
pub fn temporary(write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<Archive<Source>> {
    let mut file = tempfile::tempfile().context("cannot create a temporary file")?;
    write(&mut file)?;
    Ok(Archive::open(file)?)
}
