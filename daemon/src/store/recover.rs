//! Takes up a stream's folder at start-up, and finishes what a crash interrupted.
//!
//! Nothing is changed until every log has been read, so a stream that is refused stays as it was found.

use std::path::Path;
use std::{fs, io};

use super::commit::Commit;
use super::layout::{self, Kind};
use super::log::{self, Log};
use super::sealed::SealedReader;
use super::segments::{Origin, SealedFile, Segments};
use crate::format::{damage, is_damage};

/// Notes the folder's segments, and returns the log that takes commits, whose commits so far go to `replay`.
pub fn recover(folder: &Path, segments: &mut Segments, replay: impl FnMut(Commit)) -> io::Result<Log> {
    let mut replaced = Vec::new();
    for first in Kind::Log.list(folder)? {
        segments.set_log(first, fs::metadata(Kind::Log.path(folder, first))?.len());
    }
    for first in Kind::Sealed.list(folder)? {
        if segments.logs().contains_key(&first) {
            if !replaces_log(folder, first)? {
                continue;
            }
            segments.remove_log(first);
            replaced.push(Kind::Log.path(folder, first));
        }
        let metadata = fs::metadata(Kind::Sealed.path(folder, first))?;
        segments.add_sealed(first, SealedFile::of(&metadata, Origin::Unknown, None)?);
    }
    let last = segments.holding(u64::MAX);
    for &first in segments.logs().keys().filter(|&&first| Some(first) != last) {
        log::read(folder, first, |_| Ok(()))?;
    }
    let log = match last {
        Some(first) if segments.logs().contains_key(&first) => Log::recover(folder, first, replay)?,
        // Sealed files alone, such as a backup holds, are a stream too.
        Some(first) => match sealed_records(folder, first)? {
            0 => return Err(damage(format!("{} holds no records", Kind::Sealed.name(first)))),
            count => Log::create(folder, first + count, &Commit::default())?,
        },
        None => Log::create(folder, 1, &Commit::default())?,
    };
    segments.set_log(log.first(), log.length());

    // A sealed file's name must be durable before its log goes.
    if !replaced.is_empty() {
        layout::sync_folder(folder)?;
    }
    let partial = Kind::Partial.list(folder)?.into_iter().map(|first| Kind::Partial.path(folder, first));
    partial.chain(replaced).try_for_each(fs::remove_file)?;
    Ok(log)
}

/// Whether a sealed file is sound, and has as many records as the log of the same number.
///
/// Both exist after a crash in mid-seal, and in a backup that still has an early copy of the log. The loser is removed
/// or written over, so only damage may decide: a newer version or a failed read is an error.
fn replaces_log(folder: &Path, first: u64) -> io::Result<bool> {
    let mut logged = 0;
    unless_damaged(log::read(folder, first, |commit| {
        logged += commit.records.len() as u64;
        Ok(())
    }))?;
    Ok(unless_damaged(sealed_records(folder, first))?.is_some_and(|sealed| sealed >= logged.max(1)))
}

fn sealed_records(folder: &Path, first: u64) -> io::Result<u64> {
    Ok(SealedReader::open(folder, first)?.summary()?.records)
}

fn unless_damaged<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if is_damage(&error) => Ok(None),
        result => result.map(Some),
    }
}
