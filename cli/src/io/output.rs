//! A file that appears whole or not at all, or standard output.

use std::collections::HashSet;
use std::fs::{self, File, FileTimes, Metadata};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::TempPath;

use super::input::{Identity, STANDARD, unbuffered};
use super::signals;
use crate::terminal::shown;

/// The files that a command reads, and so must never write.
pub struct Protected(HashSet<Identity>);

impl Protected {
    pub fn new(inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        Self(inputs.into_iter().filter_map(|path| Identity::of_path(path.as_ref())).collect())
    }

    fn check(&self, output: Option<Identity>, name: &str) -> Result<()> {
        ensure!(!output.is_some_and(|output| self.0.contains(&output)), "{name} is also an input");
        Ok(())
    }

    fn check_free(&self, path: &Path, overwrite: bool) -> Result<()> {
        let name = shown(path);
        self.check(Identity::of_path(path), &name)?;
        ensure!(overwrite || path.symlink_metadata().is_err(), "{name} exists already; use -f to overwrite it");
        Ok(())
    }
}

/// Unbuffered. Its errors name it, and a closed pipe ends the program silently.
pub struct Output {
    file: File,
    pub name: String,
    draft: Option<Draft>,
}

/// A regular file is written under a temporary name, with mode 0600, and removed unless it is committed.
struct Draft {
    path: TempPath,
    target: PathBuf,
    overwrite: bool,
}

impl Output {
    pub fn stdout() -> Result<Self> {
        let name = "standard output";
        Ok(Self { file: unbuffered(io::stdout()).context(name)?, name: name.into(), draft: None })
    }

    /// An output to the `path` that the user named, which may be a link or a device, or `-` for standard output.
    pub fn create(path: &Path, overwrite: bool, inputs: &Protected) -> Result<Self> {
        if path == Path::new(STANDARD) {
            let output = Self::stdout()?;
            inputs.check(Identity::of_file(&output.file), &output.name)?;
            return Ok(output);
        }
        if path.metadata().is_ok_and(|existing| !existing.is_file()) {
            let name = shown(path);
            let device = File::options().write(true).open(path).with_context(|| format!("cannot open {name}"))?;
            return Ok(Self { file: device, name, draft: None });
        }
        inputs.check_free(path, overwrite)?;
        Self::draft(path, resolved(path), overwrite)
    }

    /// An output whose name gramz chose. The user did not ask for what lies behind it, so it replaces a link or a
    /// device as it would a file.
    pub fn derived(path: &Path, overwrite: bool, inputs: &Protected) -> Result<Self> {
        // `-.gmz` restores to a file, like any other name.
        let target = Path::new(".").join(path);
        inputs.check_free(if path == Path::new(STANDARD) { &target } else { path }, overwrite)?;
        Self::draft(path, target, overwrite)
    }

    /// An output that will take the place of the file at `path`, or of the one that it links to.
    pub fn replace(path: &Path) -> Result<Self> {
        Self::draft(path, resolved(path), true)
    }

    fn draft(path: &Path, target: PathBuf, overwrite: bool) -> Result<Self> {
        let name = shown(path);
        let create = || tempfile::Builder::new().prefix(".gramz-").tempfile_in(folder_of(&target));
        // The error of a temporary file cites its random name, which would only confuse.
        let draft = signals::remove_on_signal(create).map_err(|error| io::Error::from(error.kind()));
        let (file, path) = draft.with_context(|| format!("cannot create {name}"))?.into_parts();
        Ok(Self { file, name, draft: Some(Draft { path, target, overwrite }) })
    }

    pub fn is_terminal(&self) -> bool {
        self.file.is_terminal()
    }

    /// Whether committing makes a regular file.
    pub fn is_file(&self) -> bool {
        self.draft.is_some()
    }

    /// Gives a regular file the owner and mode of `source`, and its times if asked. As in xz, a file system that
    /// has none of these is no reason to fail.
    pub fn inherit(&self, source: &Metadata, times: bool) {
        if !self.is_file() {
            return;
        }
        let _ = self.file.set_permissions(inherit_owner(&self.file, source));
        if let (true, Ok(accessed), Ok(modified)) = (times, source.accessed(), source.modified()) {
            let _ = self.file.set_times(FileTimes::new().set_accessed(accessed).set_modified(modified));
        }
    }

    /// Gives the file its name. If `durable`, the file and the name are on the disk on return.
    pub fn commit(self, durable: bool) -> Result<()> {
        let Some(Draft { path, target, overwrite }) = self.draft else { return Ok(()) };
        let commit = || {
            if durable {
                self.file.sync_all()?;
            }
            if overwrite { path.persist(&target) } else { path.persist_noclobber(&target) }
                .map_err(|error| error.error)?;
            if durable && cfg!(unix) {
                File::open(folder_of(&target))?.sync_all()?;
            }
            Ok::<_, io::Error>(())
        };
        commit().with_context(|| format!("cannot write {}", self.name))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => signals::die_of_closed_pipe(),
            kind => io::Error::new(kind, format!("cannot write {}: {error}", self.name)),
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn resolved(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or(path.into())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Tries to give `file` the owner and group of `source`, and returns the permissions that are then safe.
#[cfg(unix)]
fn inherit_owner(file: &File, source: &Metadata) -> fs::Permissions {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    let mut mode = source.mode() & 0o777;
    if fchown(file, None, Some(source.gid())).is_err() {
        // Another group gets no more than everyone has.
        mode &= 0o707 | mode << 3;
    }
    let _ = fchown(file, Some(source.uid()), None);
    fs::Permissions::from_mode(mode)
}

#[cfg(not(unix))]
fn inherit_owner(_file: &File, source: &Metadata) -> fs::Permissions {
    source.permissions()
}
