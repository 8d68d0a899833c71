//! Finds the files that the patterns name, and those that rotation has made of them.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fs::{self, Metadata};
use std::os::unix::fs::{DirEntryExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use glob::{MatchOptions, Pattern};

use super::names::{self, Packing, Stamp};

/// As in a shell, a wildcard does not match a hidden file.
const AS_A_SHELL: MatchOptions =
    MatchOptions { case_sensitive: true, require_literal_separator: true, require_literal_leading_dot: true };

/// What a file keeps when it is renamed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId {
    pub inode: u64,
    /// The time of its birth in nanoseconds, or else its device. Inodes are used again, and devices are renumbered.
    pub origin: u64,
}

impl FileId {
    pub fn of(metadata: &Metadata) -> Self {
        let birth = metadata.created().ok().and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
        Self { inode: metadata.ino(), origin: birth.map_or(metadata.dev(), |birth| birth.as_nanos() as u64) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    /// It has the log's own name.
    Current,
    /// `is_named` if a pattern matches it too.
    Rotated { stamp: Stamp, is_named: bool },
    /// It is listed only because it has the inode of a file that is followed.
    Stray,
}

#[derive(Clone, Debug)]
pub struct Listed {
    pub path: PathBuf,
    /// The path of the log that it is a file of.
    pub log: PathBuf,
    pub role: Role,
    pub packing: Packing,
    pub id: FileId,
    pub length: u64,
    pub modified: SystemTime,
    /// The pattern that found it.
    pub pattern: usize,
}

pub struct Watch {
    /// Absolute.
    pub text: String,
    folders: String,
    name: Pattern,
}

impl Watch {
    pub fn new(pattern: &str) -> Result<Self, String> {
        let bad = |why: &dyn std::fmt::Display| format!("cannot follow {pattern}: {why}");
        if Path::new(pattern).is_dir() {
            return Err(bad(&"it is a folder; for its files, add /* in quotes"));
        }
        let here = if pattern.starts_with('/') {
            PathBuf::from("/")
        } else {
            std::env::current_dir().map_err(|error| bad(&error))?
        };
        let own = if Path::new(pattern).exists() { Pattern::escape(pattern) } else { pattern.to_owned() };
        let whole: PathBuf = Path::new(&Pattern::escape(&here.to_string_lossy())).join(own).components().collect();
        let (folders, name) = whole.parent().zip(whole.file_name()).ok_or_else(|| bad(&"it names no file"))?;
        let (text, folders) = (whole.to_string_lossy().into_owned(), folders.to_string_lossy().into_owned());
        Pattern::new(&text).map_err(|error| bad(&error.msg))?;
        Ok(Self { text, folders, name: Pattern::new(&name.to_string_lossy()).map_err(|error| bad(&error.msg))? })
    }
}

/// What is looked for in one folder.
struct Search {
    name: Pattern,
    pattern: usize,
    /// The link that led here, which then names the log.
    link: Option<PathBuf>,
}

/// Lists regular files, each once. `known` are the folders and the inodes of the files that are followed.
pub fn list(watches: &[Watch], known: &(BTreeSet<PathBuf>, HashSet<u64>), state: &Path) -> Vec<Listed> {
    let mut searches = BTreeMap::from_iter(known.0.iter().map(|folder| (folder.clone(), Vec::new())));
    for (pattern, watch) in watches.iter().enumerate() {
        for folder in glob::glob_with(&watch.folders, AS_A_SHELL).into_iter().flatten().flatten() {
            searches.entry(folder).or_default().push(Search { name: watch.name.clone(), pattern, link: None });
        }
    }
    searches.retain(|folder, _| !fs::canonicalize(folder).is_ok_and(|folder| folder == state));
    let (mut files, mut targets) = (Vec::new(), BTreeMap::new());
    for (folder, searches) in &searches {
        list_folder(folder, searches, &known.1, &mut files, &mut targets);
    }
    // A link's file is rotated where it lies.
    for (folder, searches) in &targets {
        list_folder(folder, searches, &known.1, &mut files, &mut BTreeMap::new());
    }
    // Of a file's several names, the one that says most counts.
    files.sort_by_key(|file: &Listed| (file.id, file.role == Role::Stray, file.role != Role::Current));
    files.dedup_by_key(|file| file.id);
    files
}

fn list_folder(
    folder: &Path,
    searches: &[Search],
    inodes: &HashSet<u64>,
    files: &mut Vec<Listed>,
    targets: &mut BTreeMap<PathBuf, Vec<Search>>,
) {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let entries = BTreeMap::from_iter(entries.map(|entry| (entry.file_name().to_string_lossy().into_owned(), entry)));
    let search_for = |name: &str| searches.iter().find(|search| search.name.matches_with(name, AS_A_SHELL));
    for (name, entry) in &entries {
        let (named, (stem, packing)) = (search_for(name), names::unpacked(name));
        // `app.1.log` among `*.log` is a log of its own, unless there is an `app.log`.
        let is_origin = |origin: &str| named.is_none() || name.starts_with(origin) || entries.contains_key(origin);
        let rotated =
            names::origins(name).into_iter().filter(|(origin, _)| is_origin(origin)).find_map(|(origin, stamp)| {
                Some((search_for(&origin)?, origin, Role::Rotated { stamp, is_named: named.is_some() }))
            });
        let found = rotated.or(named.map(|search| (search, name.clone(), Role::Current)));
        // While a file is compressed it exists twice, and the plain one is whole.
        let is_unfinished = |origin: &str| packing != Packing::Plain && stem != origin && entries.contains_key(stem);
        if found.as_ref().map_or(!inodes.contains(&entry.ino()), |(_, origin, _)| is_unfinished(origin)) {
            continue;
        }
        let (path, Ok(metadata)) = (entry.path(), entry.metadata()) else { continue };
        if let Some((search, _, Role::Current)) = found.as_ref().filter(|_| metadata.is_symlink())
            && let Ok(target) = fs::canonicalize(&path)
            && let Some((folder, name)) = target.parent().zip(target.file_name())
            && let Ok(name) = Pattern::new(&Pattern::escape(&name.to_string_lossy()))
        {
            targets.entry(folder.to_owned()).or_default().push(Search {
                name,
                pattern: search.pattern,
                link: Some(path),
            });
        } else if metadata.is_file() {
            let (log, role, pattern) = found.map_or((path.clone(), Role::Stray, 0), |(search, origin, role)| {
                (search.link.clone().unwrap_or_else(|| folder.join(origin)), role, search.pattern)
            });
            let modified = metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH);
            files.push(Listed {
                path,
                log,
                role,
                packing,
                id: FileId::of(&metadata),
                length: metadata.len(),
                modified,
                pattern,
            });
        }
    }
}
