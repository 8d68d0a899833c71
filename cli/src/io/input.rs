//! A file to read, or standard input.

use std::fs::{File, Metadata};
use std::io::{self, IsTerminal, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::standard::{self, Blocking};
use super::watch::Watched;
use crate::terminal::shown;

/// The path that means standard input or output.
pub const STANDARD: &str = "-";

pub struct Input {
    pub file: File,
    /// `None` for standard input.
    pub path: Option<PathBuf>,
    /// For messages.
    pub name: String,
    /// As it was on opening, if the input is a regular file.
    pub metadata: Option<Metadata>,
    /// Where in the file reading starts. Standard input may have been read in part.
    pub(super) start: u64,
}

impl Input {
    /// Opens `path`, or standard input for `-`. An error names the file.
    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new(STANDARD) || standard::descriptor_named(path) == Some(0) {
            standard::claim_stdin("the data")?;
        }
        if path == Path::new(STANDARD) {
            let name = "standard input";
            return Self::new(standard::stdin().context(name)?, None, name.into()).context(name);
        }
        let open = || match standard::descriptor_named(path) {
            Some(descriptor) => standard::duplicate(descriptor),
            None => File::open(path),
        };
        open().map_err(Into::into).and_then(|file| Self::of_file(file, path)).with_context(|| shown(path))
    }

    /// The file that was opened at `path`.
    pub fn of_file(file: File, path: &Path) -> Result<Self> {
        Self::new(file, Some(path.into()), shown(path))
    }

    /// An input that is what is written to the pipe.
    pub fn of_new_pipe(name: String) -> Result<(Self, io::PipeWriter)> {
        let (reader, writer) = io::pipe().context("cannot make a pipe")?;
        #[cfg(unix)]
        let file = File::from(std::os::fd::OwnedFd::from(reader));
        #[cfg(windows)]
        let file = File::from(std::os::windows::io::OwnedHandle::from(reader));
        standard::widen_pipe(&file);
        Ok((Self::new(file, None, name)?, writer))
    }

    fn new(mut file: File, path: Option<PathBuf>, name: String) -> Result<Self> {
        let metadata = file.metadata()?;
        ensure!(!metadata.is_dir(), "is a folder");
        let start = file.stream_position().unwrap_or(0);
        Ok(Self { file, path, name, metadata: metadata.is_file().then_some(metadata), start })
    }

    /// Like [`open`](Self::open), but refuses to wait for an archive to be typed.
    pub fn open_archive(path: &Path, force: bool) -> Result<Self> {
        let input = Self::open(path)?;
        ensure!(force || !input.file.is_terminal(), "{}: will not read an archive from a terminal", input.name);
        Ok(input)
    }

    /// Whether all of the file is the input, and can be read in any order, as a disk can.
    pub fn is_seekable(&self) -> bool {
        let mut file = &self.file;
        self.start == 0 && file.seek(SeekFrom::End(0)).is_ok_and(|length| file.rewind().is_ok() && length > 0)
    }

    /// Reads on from where the input stands, and waits if it has to.
    pub fn reader(&self) -> io::Result<Box<dyn Read>> {
        let file = self.file.try_clone()?;
        Ok(if self.metadata.is_some() { Box::new(file) } else { Box::new(Blocking(file)) })
    }

    /// Checks on `reader`, which reads this input.
    pub fn watch<R: Read>(&self, reader: R) -> Watched<'_, R> {
        Watched::new(self, reader)
    }

    /// The path as it was given, for JSON.
    pub fn label(&self) -> String {
        self.path.as_deref().map_or(STANDARD.into(), |path| path.to_string_lossy().into_owned())
    }

    pub fn length(&self) -> Option<u64> {
        self.metadata.as_ref().map(Metadata::len)
    }
}

/// Tells regular files apart, by whatever name they are reached.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Identity(#[cfg(unix)] (u64, u64), #[cfg(not(unix))] PathBuf);

#[cfg(unix)]
impl Identity {
    pub fn of_path(path: &Path) -> Option<Self> {
        match path == Path::new(STANDARD) {
            true => Self::of_file(&standard::stdin().ok()?),
            false => Self::of(path.metadata().ok()?),
        }
    }

    pub fn of_file(file: &File) -> Option<Self> {
        Self::of(file.metadata().ok()?)
    }

    fn of(metadata: Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        metadata.is_file().then(|| Self((metadata.dev(), metadata.ino())))
    }
}

#[cfg(not(unix))]
impl Identity {
    pub fn of_path(path: &Path) -> Option<Self> {
        path.canonicalize().ok().filter(|path| path.is_file()).map(Self)
    }

    pub fn of_file(_file: &File) -> Option<Self> {
        None
    }
}
