//! A file to read, or standard input.

use std::fs::{File, Metadata};
use std::io::{self, IsTerminal, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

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
}

impl Input {
    /// Opens `path`, or standard input for `-`. An error names the file.
    pub fn open(path: &Path) -> Result<Self> {
        let path = (path != Path::new(STANDARD)).then(|| path.to_owned());
        let name = path.as_deref().map_or("standard input".into(), shown);
        let file = path.as_ref().map_or_else(|| unbuffered(io::stdin()), File::open).with_context(|| name.clone())?;
        let metadata = file.metadata().ok();
        ensure!(!metadata.as_ref().is_some_and(Metadata::is_dir), "{name}: is a folder");
        Ok(Self { file, path, name, metadata: metadata.filter(Metadata::is_file) })
    }

    /// Like [`open`](Self::open), but refuses to wait for an archive to be typed.
    pub fn open_archive(path: &Path, force: bool) -> Result<Self> {
        let input = Self::open(path)?;
        ensure!(force || !input.file.is_terminal(), "{}: will not read an archive from a terminal", input.name);
        Ok(input)
    }

    /// The input as a file that can seek. A pipe is copied to a temporary one.
    pub fn seekable(&self) -> Result<File> {
        if self.metadata.is_some() || (&self.file).seek(SeekFrom::End(0)).is_ok_and(|length| length > 0) {
            return Ok(self.file.try_clone()?);
        }
        let spool = || {
            let mut copy = tempfile::tempfile()?;
            io::copy(&mut &self.file, &mut copy).map(|_| copy)
        };
        spool().context("cannot copy it to a temporary file")
    }

    /// The path as it was given, for JSON.
    pub fn label(&self) -> String {
        self.path.as_deref().map_or(STANDARD.into(), |path| path.to_string_lossy().into_owned())
    }

    pub fn length(&self) -> Option<u64> {
        self.metadata.as_ref().map(Metadata::len)
    }
}

/// A standard stream as a file, without the buffer and line scanning that Rust puts before it.
#[cfg(unix)]
pub fn unbuffered(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    // A pipe holds 64 KiB, so a block would take a hundred turns with the program at its other end. This fails on
    // anything but a pipe, and past the user's allowance, which costs only speed.
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(&stream, 1 << 20);
    Ok(stream.as_fd().try_clone_to_owned()?.into())
}

#[cfg(windows)]
pub fn unbuffered(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    Ok(stream.as_handle().try_clone_to_owned()?.into())
}

/// Tells regular files apart, by whatever name they are reached.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Identity(#[cfg(unix)] (u64, u64), #[cfg(not(unix))] PathBuf);

#[cfg(unix)]
impl Identity {
    pub fn of_path(path: &Path) -> Option<Self> {
        match path == Path::new(STANDARD) {
            true => Self::of_file(&unbuffered(io::stdin()).ok()?),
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
