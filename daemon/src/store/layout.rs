//! The names of the store's files, and the steps that make a new file durable.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::format::{damage, newer};

const MARK_FILE: &str = ".gramz-store";
const MARK_PREFIX: &str = "gramz stream store ";
const VERSION: u64 = 1;

/// Enough for any 64-bit number, so that names sort in order.
const DIGITS: usize = 20;

/// No count of records comes near this, so sums with a segment's number cannot overflow.
const NUMBER_LIMIT: u64 = 1 << 63;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Log,
    Sealed,
    /// A log or a sealed file that is still being written, and means nothing after a crash.
    Partial,
}

impl Kind {
    fn extension(self) -> &'static str {
        match self {
            Self::Log => "log",
            Self::Sealed => "gmz",
            Self::Partial => "partial",
        }
    }

    /// The name of the segment whose first record has the number `first`.
    pub fn name(self, first: u64) -> String {
        format!("{first:0DIGITS$}.{}", self.extension())
    }

    pub fn path(self, folder: &Path, first: u64) -> PathBuf {
        folder.join(self.name(first))
    }

    /// All of the folder's files that are the store's, the oldest segment first.
    pub fn list_all(folder: &Path) -> io::Result<Vec<(u64, Self)>> {
        let mut files = Vec::new();
        for kind in [Self::Partial, Self::Sealed, Self::Log] {
            files.extend(kind.list(folder)?.into_iter().map(|first| (first, kind)));
        }
        files.sort_by_key(|&(first, _)| first);
        Ok(files)
    }

    /// The first numbers of the folder's files of this kind. Other files are not the store's, and are left alone.
    pub fn list(self, folder: &Path) -> io::Result<BTreeSet<u64>> {
        let mut firsts = BTreeSet::new();
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            let first = path.file_stem().and_then(|stem| stem.to_str()?.parse().ok());
            firsts
                .extend(first.filter(|&first| (1..NUMBER_LIMIT).contains(&first) && self.path(folder, first) == path));
        }
        Ok(firsts)
    }
}

/// Makes `dir` a store if it is not one yet, and keeps other daemons out for as long as the returned file is open.
pub fn lock(dir: &Path) -> io::Result<File> {
    create_folder(dir)?;
    let mut file = File::options().read(true).write(true).create(true).truncate(false).open(dir.join(MARK_FILE))?;
    file.try_lock().map_err(|error| match error {
        TryLockError::WouldBlock => io::Error::other("another daemon is using this folder"),
        TryLockError::Error(error) => error,
    })?;
    let mut mark = Vec::new();
    (&file).take(256).read_to_end(&mut mark)?;
    match String::from_utf8_lossy(&mark).lines().next().map(|line| line.strip_prefix(MARK_PREFIX)?.parse().ok()) {
        Some(Some(VERSION)) => {}
        Some(Some(version @ 1..)) => return Err(newer(format_args!("a folder of version {version}"))),
        Some(_) => return Err(damage(format!("its file {MARK_FILE} is damaged"))),
        None => {
            file.write_all(format!("{MARK_PREFIX}{VERSION}\n").as_bytes())?;
            file.sync_all()?;
            sync_folder(dir)?;
        }
    }
    Ok(file)
}

/// Creates a folder and any missing parents, so that they survive a power cut.
pub fn create_folder(folder: &Path) -> io::Result<()> {
    let folder = std::path::absolute(folder)?;
    let missing = folder.ancestors().take_while(|path| !path.exists()).count();
    fs::create_dir_all(&folder)?;
    folder.ancestors().skip(1).take(missing).try_for_each(sync_folder)
}

/// Writes a segment under a temporary name, and gives it its own once it is whole and synced.
///
/// The caller syncs the folder before it relies on the name.
pub fn create(
    folder: &Path,
    first: u64,
    kind: Kind,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<File> {
    let partial = Kind::Partial.path(folder, first);
    let mut file = File::options().read(true).write(true).create(true).truncate(true).open(&partial)?;
    let result =
        fill(&mut file).and_then(|()| file.sync_all()).and_then(|()| fs::rename(&partial, kind.path(folder, first)));
    result.map(|()| file).inspect_err(|_| _ = fs::remove_file(&partial))
}

/// Makes the names in a folder durable. Only Unix has, and needs, a way to ask for that.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    if cfg!(unix) { File::open(folder)?.sync_all() } else { Ok(()) }
}

#[cfg(unix)]
pub fn is_same_file(one: &fs::Metadata, other: &fs::Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    (one.dev(), one.ino()) == (other.dev(), other.ino())
}

#[cfg(not(unix))]
pub fn is_same_file(one: &fs::Metadata, other: &fs::Metadata) -> bool {
    one.created().ok() == other.created().ok()
}
