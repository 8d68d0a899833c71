//! A file under a temporary name, and how it takes its real one.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::{NamedTempFile, TempPath};

use super::signals::{Temporary, remove_on_signal};

/// It has mode 0600, and is removed unless it is published.
pub struct Draft {
    path: TempPath,
    target: PathBuf,
    overwrite: bool,
}

impl Draft {
    pub fn create(target: PathBuf, overwrite: bool) -> io::Result<(File, Self)> {
        let mut options = File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let create = |path: &Path| options.write(true).create_new(true).open(path);
        let (file, path) = temporary_beside(&target, Temporary::Draft, create)?.into_parts();
        Ok((file, Self { path, target, overwrite }))
    }

    /// Whether publishing it would take the place of a file.
    pub fn replaces(&self) -> bool {
        self.overwrite && self.target.symlink_metadata().is_ok()
    }

    /// Gives it its name, and syncs the folder if `durable`. `check` runs after the renaming. If this fails, the name
    /// is as it was before.
    pub fn publish(self, durable: bool, check: impl FnOnce() -> Result<()>) -> Result<()> {
        let replaces = self.replaces();
        let Self { path, target, overwrite } = self;
        // What can fail before the renaming must fail before it.
        let folder = if durable { open_folder(&target).context("cannot open its folder")? } else { None };
        let link = |path: &Path| fs::hard_link(&target, path);
        let backup = replaces.then(|| temporary_beside(&target, Temporary::Backup, link).ok()).flatten();
        if replaces && backup.is_none() {
            sync_folder(folder.as_ref())?;
        }
        if overwrite { path.persist(&target) } else { path.persist_noclobber(&target) }.map_err(|error| error.error)?;

        let Err(error) = check().and_then(|()| sync_folder(folder.as_ref())) else { return Ok(()) };
        let is_undone = match backup {
            Some(backup) => backup.persist(&target).is_ok(),
            None => !replaces && fs::remove_file(&target).is_ok(),
        };
        if is_undone { Err(error) } else { Err(error.context(Irrevocable)) }
    }
}

/// Marks a failure that came after the file had its name, and that could not be taken back.
#[derive(Debug)]
pub struct Irrevocable;

impl std::fmt::Display for Irrevocable {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str("the new file is in place, but")
    }
}

fn temporary_beside<T>(
    target: &Path,
    which: Temporary,
    mut create: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    let create = |path: &Path| remove_on_signal(which, path).and_then(|()| create(path));
    tempfile::Builder::new().prefix(".gramz-").make_in(folder_of(target), create)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// `None` where there is no way to sync it, as in a folder that may be written but not read.
fn open_folder(target: &Path) -> io::Result<Option<File>> {
    match File::open(folder_of(target)) {
        Err(error) if !cfg!(unix) || error.kind() == io::ErrorKind::PermissionDenied => Ok(None),
        outcome => outcome.map(Some),
    }
}

fn sync_folder(folder: Option<&File>) -> Result<()> {
    folder.map_or(Ok(()), sync_if_possible).context("cannot sync its folder")
}

/// Syncs the file, unless it is of a kind that its file system does not sync.
pub fn sync_if_possible(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported) => Ok(()),
        outcome => outcome,
    }
}
