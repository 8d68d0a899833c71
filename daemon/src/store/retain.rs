//! Removes the sealed files that retention no longer keeps. All of this blocks.

use std::sync::Arc;
use std::time::Duration;
use std::{fs, io};

use super::layout::Kind;
use super::room::Room;
use super::sealed::SealedReader;
use super::segments::{Origin, SealedFile};
use super::stream::Stream;
use crate::format::is_newer;
use crate::{lock, time};

/// A stream's oldest sealed file. Files of a newer version are outside of retention.
struct Oldest {
    first: u64,
    file: SealedFile,
    /// Whether it holds the newest records that are sealed.
    is_only: bool,
    /// The bytes of the stream's sealed files.
    total: u64,
}

fn oldest(stream: &Stream) -> Option<Oldest> {
    let segments = lock(&stream.segments);
    let mut files = segments.sealed().iter().filter(|(_, file)| file.origin != Origin::NewerVersion);
    let (&first, &file) = files.next()?;
    let (count, rest) = files.fold((0, 0), |(count, sum), (_, file)| (count + 1, sum + file.size));
    Some(Oldest { first, file, is_only: count == 0, total: file.size + rest })
}

impl Oldest {
    /// When its last record arrived.
    fn arrival(&self, stream: &Stream) -> u64 {
        stream.span(self.first).map_or(self.file.modified, |span| span.newest)
    }
}

/// The file that the stream's own settings no longer keep.
fn due(stream: &Stream) -> Option<Oldest> {
    let settings = stream.settings();
    let oldest = (settings.retain_size.is_some() || settings.retain_age.is_some()).then(|| oldest(stream))??;
    // An arrival is known to the second, and may lie at that second's end.
    let age = || Duration::from_secs(time::now().saturating_sub(oldest.arrival(stream).saturating_add(1)));
    let too_much = !oldest.is_only && settings.retain_size.is_some_and(|limit| oldest.total > limit);
    (too_much || settings.retain_age.is_some_and(|limit| age() >= limit)).then_some(oldest)
}

/// Deals with one file that the stream's settings no longer keep. Returns whether there was one.
pub fn expire(stream: &Stream) -> bool {
    if due(stream).is_none() {
        return false;
    }
    stream.forget_missing();
    due(stream).is_none_or(|oldest| remove(stream, &oldest))
}

/// Deals with the oldest file of all streams, if they are over their cap with `waiting` more bytes.
///
/// A stream's newest file goes only as the `last_resort`.
pub fn enforce_cap(room: &Room, streams: &[Arc<Stream>], waiting: u64, last_resort: bool) -> bool {
    if !room.is_over_cap(waiting) {
        return false;
    }
    streams.iter().for_each(|stream| stream.forget_missing());
    let candidates = streams.iter().filter_map(|stream| Some((stream, oldest(stream)?)));
    let mut allowed = Vec::from_iter(candidates.filter(|(_, oldest)| last_resort || !oldest.is_only));
    allowed.sort_by_cached_key(|(stream, oldest)| (oldest.is_only, oldest.arrival(stream)));
    !room.is_over_cap(waiting) || allowed.iter().any(|(stream, oldest)| remove(stream, oldest))
}

/// Returns whether the file is out of retention's way.
fn remove(stream: &Stream, &Oldest { first, file, .. }: &Oldest) -> bool {
    if file.origin == Origin::Unknown
        && let Err(error) = SealedReader::open(&stream.folder, first).and_then(SealedReader::summary)
        && is_newer(&error)
    {
        tracing::warn!("retention leaves a file of stream {} alone: {error}", stream.name);
        lock(&stream.segments).amend(first, |file| file.origin = Origin::NewerVersion);
        return true;
    }
    let path = Kind::Sealed.path(&stream.folder, first);
    let removed = remove_if_there(&path);
    if stream.note(|troubles| &mut troubles.expiring, "expire a file of", removed.as_ref()).is_err() {
        // It has been read once, which is enough for the tries to come.
        lock(&stream.segments).amend(first, |file| file.origin = Origin::ThisDaemon);
        return false;
    }
    lock(&stream.segments).remove_sealed(first);
    stream.metrics.expired_files.add(1);
    tracing::info!("retention removed {}", path.display());
    true
}

pub fn remove_if_there(path: &std::path::Path) -> io::Result<()> {
    fs::remove_file(path).or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) })
}
