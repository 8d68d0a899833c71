//! Removes the sealed files that retention no longer keeps.

use std::{fs, io};

use super::layout::Kind;
use super::sealed::SealedReader;
use super::segments::Origin;
use super::stream::Stream;
use crate::format::is_newer;
use crate::lock;

/// The oldest sealed file, if retention no longer keeps it. Files of a newer version are outside of retention.
pub fn due(stream: &Stream) -> Option<(u64, Origin)> {
    let (settings, segments) = (&stream.settings, lock(&stream.segments));
    let files = || segments.sealed.iter().filter(|(_, file)| file.origin != Origin::NewerVersion);
    let (&first, oldest) = files().next()?;
    let too_old = settings.retain_age.is_some_and(|limit| oldest.time.elapsed().is_ok_and(|age| age > limit));
    let too_much = settings.retain_size.is_some_and(|limit| files().map(|(_, file)| file.size).sum::<u64>() > limit);
    (too_old || too_much).then_some((first, oldest.origin))
}

/// Deals with the file that is [`due`].
pub fn expire(stream: &Stream) -> io::Result<()> {
    forget_missing(stream);
    let Some((first, origin)) = due(stream) else { return Ok(()) };
    if origin == Origin::Unknown
        && let Err(error) = SealedReader::open(&stream.folder, first).and_then(SealedReader::summary)
        && is_newer(&error)
    {
        tracing::warn!("retention leaves a file of stream {} alone: {error}", stream.name);
        lock(&stream.segments).sealed.entry(first).and_modify(|file| file.origin = Origin::NewerVersion);
        return Ok(());
    }
    let path = Kind::Sealed.path(&stream.folder, first);
    fs::remove_file(&path)
        .or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) })?;
    lock(&stream.segments).sealed.remove(&first);
    stream.metrics.expired_files.add(1);
    tracing::info!("retention removed {}", path.display());
    Ok(())
}

/// Files that were moved away take no room, so they must not cost others their place.
fn forget_missing(stream: &Stream) {
    let mut missing = Vec::from_iter(lock(&stream.segments).sealed.keys().copied());
    missing.retain(|&first| matches!(Kind::Sealed.path(&stream.folder, first).try_exists(), Ok(false)));
    let mut segments = lock(&stream.segments);
    missing.iter().for_each(|first| _ = segments.sealed.remove(first));
}
