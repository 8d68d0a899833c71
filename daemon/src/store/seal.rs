//! Turns finished logs into archives.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};

use super::arrivals::Arrivals;
use super::layout::{self, Kind};
use super::log;
use super::sealed::{SealedReader, Summary};
use super::segments::{Origin, SealedFile};
use super::stream::Stream;
use crate::format::{damage, is_damage};
use crate::lock;
use crate::records::boundaries::BoundaryWriter;
use crate::records::pack::{self, ARRIVALS_TAG, BOUNDARIES_TAG, Coding};

/// The oldest finished log that is not known to be damaged.
pub fn due(stream: &Stream) -> Option<u64> {
    let finished = Vec::from_iter(lock(&stream.segments).logs().keys().rev().skip(1).copied());
    finished.into_iter().rfind(|first| !lock(&stream.troubles).damaged_logs().contains_key(first))
}

/// What a first reading of a log finds.
#[derive(Default)]
struct Survey {
    boundaries: Vec<u8>,
    arrivals: Arrivals,
    summary: Summary,
    coding: Coding,
}

pub fn seal(stream: &Stream, first: u64, threads: usize) -> io::Result<()> {
    let (_sealing, folder) = (lock(&stream.sealing), &stream.folder);
    let survey = match survey(stream, first) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            tracing::warn!("{} is gone, and its records with it", Kind::Log.path(folder, first).display());
            lock(&stream.segments).remove_log(first);
            return Ok(());
        }
        Err(error) if is_damage(&error) => {
            stream.unreadable(first, &error);
            return Err(error);
        }
        survey => survey?,
    };
    let mut unparsed = 0;
    let file = stream.room.lend(|| {
        layout::create(folder, first, Kind::Sealed, |file| {
            unparsed = write(stream, first, &survey, threads, file)?;
            Ok(())
        })
    })?;
    let sealed = SealedFile::of(&file.metadata()?, Origin::ThisDaemon, survey.arrivals.span())?;
    layout::sync_folder(folder)?;
    fs::remove_file(Kind::Log.path(folder, first))?;
    let mut segments = lock(&stream.segments);
    segments.remove_log(first);
    segments.add_sealed(first, sealed);
    drop(segments);
    stream.metrics.sealed_files.add(1);
    stream.metrics.sealed_bytes.add(sealed.size);
    stream.metrics.unparsed_sealed_bytes.add(unparsed);
    let (path, Summary { records, bytes, .. }) = (Kind::Sealed.path(folder, first), survey.summary);
    tracing::info!("sealed {}: {records} records, {bytes} bytes into {}", path.display(), sealed.size);
    Ok(())
}

fn survey(stream: &Stream, first: u64) -> io::Result<Survey> {
    let (mut survey, mut boundaries, grammar) = (Survey::default(), BoundaryWriter::default(), stream.grammar());
    log::read(&stream.folder, first, |commit| {
        boundaries.add(&commit.records);
        survey.summary.add(&commit.records);
        survey.arrivals.add(commit.time, commit.records.len() as u64);
        survey.coding.grammar = grammar.as_ref().and_then(|grammar| grammar.tried_on(commit.records.bytes()));
        Ok(())
    })?;
    if lock(&stream.segments).after(first).is_some_and(|end| first + survey.summary.records > end) {
        return Err(damage(format!("the log that starts at record {first} overlaps the next segment")));
    }
    survey.coding.level = stream.settings().level;
    Ok(Survey { boundaries: boundaries.finish(), ..survey })
}

/// Returns how many bytes the grammar rejected.
fn write(stream: &Stream, first: u64, survey: &Survey, threads: usize, file: &File) -> io::Result<u64> {
    let (mut out, arrivals) = (BufWriter::new(file), survey.arrivals.encode());
    let lists = [(BOUNDARIES_TAG, &survey.boundaries[..]), (ARRIVALS_TAG, &arrivals)];
    let unparsed = pack::write(&mut out, &lists, &survey.coding, threads, |encoder| {
        log::read(&stream.folder, first, |commit| encoder.write_all(commit.records.bytes()))
    })?;
    out.flush()?;
    // The log is about to go, so the archive must first prove that it holds the same.
    let restored = SealedReader::new(file.try_clone()?, first)?.summary()?;
    if restored == survey.summary {
        Ok(unparsed)
    } else {
        Err(damage("the archive does not restore the log's records"))
    }
}
