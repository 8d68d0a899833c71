//! Turns finished logs into archives.

use std::fs;
use std::io::{self, BufWriter, Write};

use super::layout::{self, Kind};
use super::log;
use super::sealed::{SealedReader, Summary};
use super::segments::{Origin, SealedFile};
use super::stream::Stream;
use crate::format::damage;
use crate::lock;
use crate::records::boundaries::BoundaryWriter;
use crate::records::pack;

/// The oldest finished log: its first record, and the first of the segment after it.
pub fn due(stream: &Stream) -> Option<(u64, u64)> {
    let segments = lock(&stream.segments);
    let first = *segments.logs.first()?;
    Some((first, segments.after(first)?))
}

pub fn seal(stream: &Stream, (first, end): (u64, u64), threads: usize) -> io::Result<()> {
    let folder = &stream.folder;
    let (mut boundaries, mut logged) = (BoundaryWriter::default(), Summary::default());
    log::read(folder, first, |records| {
        boundaries.add(records);
        logged.add(records);
        Ok(())
    })?;
    if first + logged.records > end {
        return Err(damage(format!("the log that starts at record {first} overlaps the next segment")));
    }
    let mut unparsed = 0;
    let file = layout::create(folder, first, Kind::Sealed, |file| {
        let mut out = BufWriter::new(&*file);
        unparsed = pack::write(&mut out, boundaries.finish(), &stream.coding(), threads, |encoder| {
            log::read(folder, first, |records| encoder.write_all(records.bytes()))
        })?;
        out.flush()?;
        drop(out);
        // The log is about to go, so the archive must first prove that it holds the same.
        let restored = SealedReader::new(file.try_clone()?, first)?.summary()?;
        if restored == logged { Ok(()) } else { Err(damage("the archive does not restore the log's records")) }
    })?;
    let sealed = SealedFile::of(&file.metadata()?, Origin::ThisDaemon)?;
    layout::sync_folder(folder)?;
    fs::remove_file(Kind::Log.path(folder, first))?;
    let mut segments = lock(&stream.segments);
    segments.logs.remove(&first);
    segments.sealed.insert(first, sealed);
    drop(segments);
    stream.metrics.sealed_files.add(1);
    stream.metrics.sealed_bytes.add(sealed.size);
    stream.metrics.unparsed_sealed_bytes.add(unparsed);
    let path = Kind::Sealed.path(folder, first);
    tracing::info!(
        "sealed {}: {} records, {} bytes into {}",
        path.display(),
        logged.records,
        logged.bytes,
        sealed.size
    );
    Ok(())
}
