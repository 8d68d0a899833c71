//! Reads sealed files.

use std::fs::File;
use std::io;
use std::path::Path;

use gramz_codec::Decoder;

use super::arrivals::Arrivals;
use super::layout::Kind;
use crate::format::located;
use crate::records::boundaries::RecordReader;
use crate::records::{Records, pack};
use crate::time;

/// How much is taken from a file at a time.
const READ_WEIGHT: usize = 256 << 10;

/// Its errors name the file.
pub struct SealedReader {
    records: Box<RecordReader<Decoder<File>>>,
    first: u64,
}

impl SealedReader {
    pub fn open(folder: &Path, first: u64) -> io::Result<Self> {
        File::open(Kind::Sealed.path(folder, first))
            .map_err(|error| named(first, &error))
            .and_then(|file| Self::new(file, first))
    }

    pub fn new(file: File, first: u64) -> io::Result<Self> {
        Ok(Self { records: Box::new(pack::open(file).map_err(|error| named(first, &error))?), first })
    }

    /// The next records, or `None` at the end of the file.
    pub fn next(&mut self) -> io::Result<Option<Records>> {
        let records = self.records.read(READ_WEIGHT).map_err(|error| named(self.first, &error))?;
        Ok((!records.is_empty()).then_some(records))
    }

    /// Reads to the end, which checks all of the file.
    pub fn summary(mut self) -> io::Result<Summary> {
        let mut summary = Summary::default();
        while let Some(records) = self.next()? {
            summary.add(&records);
        }
        Ok(summary)
    }
}

/// When a sealed file's records arrived. Where the file does not say, all count as having come when it was written.
pub fn arrivals(folder: &Path, first: u64) -> io::Result<Arrivals> {
    let read = || {
        let file = File::open(Kind::Sealed.path(folder, first))?;
        let (records, list) = pack::outline(&file)?;
        let fits = |arrivals: &Arrivals| arrivals.span().is_some_and(|span| span.records == records);
        if let Some(stated) = list.and_then(|list| Arrivals::decode(&list).ok()).filter(fits) {
            return Ok(stated);
        }
        let mut arrivals = Arrivals::default();
        arrivals.add(time::seconds(file.metadata()?.modified()?), records);
        Ok(arrivals)
    };
    read().map_err(|error| named(first, &error))
}

fn named(first: u64, error: &io::Error) -> io::Error {
    located(Kind::Sealed.name(first), error)
}

/// Enough to tell whether two segments hold the same.
#[derive(Default, PartialEq, Eq)]
pub struct Summary {
    pub records: u64,
    pub bytes: u64,
    crc: u32,
}

impl Summary {
    pub fn add(&mut self, records: &Records) {
        let mut crc = crc32fast::Hasher::new_with_initial(self.crc);
        crc.update(records.bytes());
        self.crc = crc.finalize();
        self.records += records.len() as u64;
        self.bytes += records.bytes().len() as u64;
    }
}
