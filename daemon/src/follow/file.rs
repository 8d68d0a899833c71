//! One file that is followed: how far it is read, and whether it still is the file that was read.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::os::unix::fs::FileExt;
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use super::cut::{Cutter, Sequel};
use super::listing::{FileId, Listed, Role};
use super::names::Packing;
use crate::records::Records;

/// So many bytes of a file's start, and so many before its place, tell it from another.
pub const SAMPLE: usize = 256;

/// How much is read of one log before the others have their turn.
const CHUNK: usize = 256 << 10;

/// After this long without a new byte, a record of several lines is over, and so is a file that has a successor.
const QUIET_TIME: Duration = Duration::from_secs(1);

/// A file that still grows this long after its successor began has a writer of its own, and holds no other back.
const RIVAL_TIME: Duration = Duration::from_secs(5);

/// How long a file that has lost its log's name stays open, for a writer that has not noticed.
const LINGER_TIME: Duration = Duration::from_secs(30);

/// What the ledger keeps of a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mark {
    pub log: PathBuf,
    /// Where it was last seen.
    pub path: PathBuf,
    pub id: FileId,
    /// The bytes before it are shipped. For a compressed file, all of these count unpacked bytes.
    pub offset: u64,
    pub head: Vec<u8>,
    /// The last bytes before the offset.
    pub tail: Vec<u8>,
    /// Nothing more of it is to be shipped. It is remembered so that it does not pass for new.
    pub is_done: bool,
    /// It was rotated and read to its end, so nothing is missed if it disappears.
    pub is_drained: bool,
}

impl Mark {
    fn learn_head(&mut self, file: &File) -> io::Result<()> {
        let known = self.head.len();
        read_at(file, known as u64, SAMPLE.saturating_sub(known)).map(|more| self.head.extend(more))
    }
}

enum Source {
    Plain(File),
    /// Stands at the place from which reading goes on.
    Packed(Box<dyn Read + Send>),
}

/// How a file compares with what was read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Likeness {
    Same,
    /// It starts the same, and ends before the place that was reached.
    Shorter,
    Other,
}

pub struct Followed {
    pub mark: Mark,
    /// As of the last scan.
    pub listed: Option<Listed>,
    /// The file was cut short or written over, so what was read of it is elsewhere or gone.
    pub is_overwritten: bool,
    source: Option<Source>,
    /// The length and the time of change at which the file was last checked.
    checked: Option<(u64, SystemTime)>,
    /// Read, and not yet shipped.
    held: Vec<u8>,
    last_growth: Instant,
    /// When it last grew or had its log's name.
    last_in_use: Instant,
    /// How far it may be read in this round.
    end: u64,
    overtaken_since: Option<Instant>,
}

/// Opens a listed file, unless another has taken its name meanwhile.
pub fn open(listed: &Listed) -> io::Result<File> {
    let file = File::open(&listed.path)?;
    if FileId::of(&file.metadata()?) == listed.id { Ok(file) } else { Err(io::ErrorKind::NotFound.into()) }
}

/// Up to `length` bytes from `offset` on.
fn read_at(file: &File, offset: u64, length: usize) -> io::Result<Vec<u8>> {
    let (mut bytes, mut filled) = (vec![0; length], 0);
    while filled < length
        && let count @ 1.. = file.read_at(&mut bytes[filled..], offset + filled as u64)?
    {
        filled += count;
    }
    bytes.truncate(filled);
    Ok(bytes)
}

/// Whether `copy` starts and ends as so much of `original` does.
pub fn is_copy_of(copy: &File, original: &File) -> io::Result<bool> {
    let length = copy.metadata()?.len();
    let size = length.min(4 * SAMPLE as u64);
    let agree = |at| Ok::<_, io::Error>(read_at(copy, at, size as usize)? == read_at(original, at, size as usize)?);
    Ok(agree(0)? && agree(length - size)?)
}

fn unpack(file: &File, packing: Packing) -> io::Result<Box<dyn Read + Send>> {
    let mut file = file.try_clone()?;
    file.rewind()?;
    Ok(match packing {
        Packing::Plain => Box::new(file),
        Packing::Gzip => Box::new(flate2::read::MultiGzDecoder::new(file)),
        Packing::Zstd => Box::new(zstd::Decoder::new(file)?),
        Packing::Other => return Err(io::Error::other("of compressed files, only gzip and zstd can be read")),
    })
}

fn take(reader: &mut dyn Read, length: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(length as u64).read_to_end(&mut bytes).map(|_| bytes)
}

/// The last [`SAMPLE`] bytes of the two together.
fn last_bytes(first: &[u8], second: &[u8]) -> Vec<u8> {
    let second = &second[second.len().saturating_sub(SAMPLE)..];
    [&first[first.len().saturating_sub(SAMPLE - second.len())..], second].concat()
}

impl Followed {
    pub fn new(mark: Mark) -> Self {
        let (held, last_growth) = (Vec::new(), Instant::now());
        Self {
            mark,
            listed: None,
            is_overwritten: false,
            source: None,
            checked: None,
            held,
            last_growth,
            last_in_use: last_growth,
            end: 0,
            overtaken_since: None,
        }
    }

    pub fn is_current(&self) -> bool {
        self.listed.as_ref().is_some_and(|listed| listed.role == Role::Current)
    }

    /// Whether it can still be read, or has bytes to ship, with or without a name.
    pub fn is_open(&self) -> bool {
        self.source.is_some() || !self.held.is_empty()
    }

    pub fn plain_file(&self) -> Option<&File> {
        if let Some(Source::Plain(file)) = &self.source { Some(file) } else { None }
    }

    /// How far it has been read.
    fn place(&self) -> u64 {
        self.mark.offset.saturating_add(self.held.len() as u64)
    }

    /// Takes note of how a scan found the file, and checks it if it has changed.
    pub fn observe(&mut self, listed: Listed) -> io::Result<()> {
        let state = Some((listed.length, listed.modified));
        self.mark.path.clone_from(&listed.path);
        let listed = self.listed.insert(listed).clone();
        if listed.packing != Packing::Plain {
            if self.source.is_none() && !self.mark.is_done {
                self.open_packed(&open(&listed)?, &listed);
            }
        } else if self.checked != state {
            let file = match self.plain_file().map_or_else(|| open(&listed), File::try_clone) {
                Err(error) if error.kind() == io::ErrorKind::PermissionDenied && self.mark.is_done => return Ok(()),
                file => file?,
            };
            if self.compare(&file, Packing::Plain)? != Likeness::Same {
                self.give_up_file();
                return Ok(());
            }
            self.mark.learn_head(&file)?;
            if self.mark.is_done {
                self.mark.offset = file.metadata()?.len();
                self.mark.tail = read_at(&file, self.mark.offset.saturating_sub(SAMPLE as u64), SAMPLE)?;
            }
            (self.source, self.checked) = ((!self.mark.is_done).then_some(Source::Plain(file)), state);
        }
        Ok(())
    }

    /// Takes note that a scan has not found the file. If it is open, its start may yet show what has become of it.
    pub fn observe_absence(&mut self) -> io::Result<()> {
        if let Some(Source::Plain(file)) = &self.source { self.mark.learn_head(file) } else { Ok(()) }
    }

    fn give_up_file(&mut self) {
        (self.is_overwritten, self.listed, self.source, self.checked) = (true, None, None, None);
    }

    fn open_packed(&mut self, file: &File, listed: &Listed) {
        let place = self.place();
        let opened = unpack(file, listed.packing)
            .and_then(|mut reader| io::copy(&mut reader.by_ref().take(place), &mut io::sink()).map(|_| reader));
        match opened {
            Ok(reader) => self.source = Some(Source::Packed(reader)),
            Err(error) => self.abandon(&error),
        }
    }

    fn abandon(&mut self, error: &io::Error) {
        tracing::warn!("giving up {} at byte {}: {error}", self.mark.path.display(), self.place());
        (self.source, self.mark.is_done) = (None, true);
    }

    pub fn compare(&self, file: &File, packing: Packing) -> io::Result<Likeness> {
        let (head, tail) = (&self.mark.head, last_bytes(&self.mark.tail, &self.held));
        let tail_start = self.place().saturating_sub(tail.len() as u64);
        let found_head = match packing {
            Packing::Plain => read_at(file, 0, head.len())?,
            _ => take(&mut unpack(file, packing)?, head.len())?,
        };
        if !head.starts_with(&found_head) {
            return Ok(Likeness::Other);
        }
        let found_tail = if packing == Packing::Plain {
            read_at(file, tail_start, tail.len())?
        } else {
            let mut reader = unpack(file, packing)?;
            io::copy(&mut reader.by_ref().take(tail_start), &mut io::sink())?;
            // The compressed form of a file that is done has no more than it had.
            take(&mut reader, tail.len() + usize::from(self.mark.is_done))?
        };
        Ok(match (found_head.len() == head.len() && found_tail == tail, tail.starts_with(&found_tail)) {
            (true, _) => Likeness::Same,
            (false, true) => Likeness::Shorter,
            (false, false) => Likeness::Other,
        })
    }

    /// Goes on in a copy, or in a compressed form, of what was read.
    pub fn move_to(&mut self, listed: Listed, likeness: Likeness) -> io::Result<()> {
        (self.mark.id, self.is_overwritten, self.checked) = (listed.id, false, None);
        // A file that is still open may have more than was compressed of it.
        if listed.packing == Packing::Plain {
            self.source = None;
            if likeness == Likeness::Shorter {
                let length = listed.length as usize;
                self.mark = Mark { offset: 0, tail: Vec::new(), is_done: true, ..self.mark.clone() };
                self.mark.head.truncate(length);
            }
        }
        if self.mark.is_done && !self.held.is_empty() {
            self.listed = Some(listed);
            return Ok(());
        }
        self.observe(listed)
    }

    /// Whether the last scan found bytes that are not shipped.
    pub fn has_news(&self) -> bool {
        let is_longer = self.listed.as_ref().is_some_and(|listed| listed.length > self.place());
        !self.held.is_empty() || (!self.mark.is_done && (is_longer || matches!(self.source, Some(Source::Packed(_)))))
    }

    /// Sets how far the file is read in this round. Call it for a log's later files first: a writer leaves a file for
    /// good, so all that precedes their bytes is then within reach.
    pub fn begin_round(&mut self) {
        self.end = match (&self.listed, self.plain_file()) {
            // What the scan has not seen may have come after a rotation that it has not seen either.
            (Some(listed), _) if self.is_current() => listed.length,
            (_, file) => file.and_then(|file| file.metadata().ok()).map_or(0, |metadata| metadata.len()),
        };
    }

    /// Reads on by one chunk. `is_overtaken` says that a later file of its log has news.
    pub fn read(&mut self, cutter: &Cutter, is_overtaken: bool, out: &mut Records) -> Progress {
        let count = self.fetch().unwrap_or_else(|error| {
            self.abandon(&error);
            0
        });
        if self.is_overwritten {
            return Progress::Waiting;
        }
        if count > 0 {
            self.last_growth = Instant::now();
        }
        self.overtaken_since = is_overtaken.then(|| self.overtaken_since.unwrap_or_else(Instant::now));
        let quiet = self.last_growth.elapsed();
        if count > 0 || self.is_current() {
            self.last_in_use = Instant::now();
        }
        // Half a line in a file that can be opened again is still held back.
        let is_nameless = self.listed.as_ref().is_none_or(|listed| listed.packing != Packing::Plain);
        if self.last_in_use.elapsed() > LINGER_TIME && (is_nameless || self.held.is_empty()) {
            self.source.take_if(|source| matches!(source, Source::Plain(_)));
        }
        let sequel = match quiet > QUIET_TIME {
            _ if self.source.is_none() => Sequel::None,
            true if is_overtaken => Sequel::None,
            true => Sequel::Unlikely,
            false => Sequel::Expected,
        };
        if count > 0 || sequel != Sequel::Expected {
            let taken = cutter.cut(&self.held, sequel, out);
            self.mark.tail = last_bytes(&self.mark.tail, &self.held[..taken]);
            self.mark.offset += taken as u64;
            self.held = self.held.split_off(taken);
        }
        self.mark.is_drained = count == 0 && self.held.is_empty() && !self.is_current();
        match count {
            1.. => Progress::Reading,
            0 if self.held.is_empty() || self.overtaken_since.is_some_and(|since| since.elapsed() > RIVAL_TIME) => {
                Progress::AtEnd
            }
            0 => Progress::Waiting,
        }
    }

    /// Adds to what is held, and returns how many bytes.
    fn fetch(&mut self) -> io::Result<usize> {
        let (place, end) = (self.place(), self.end);
        let bytes = match &mut self.source {
            Some(Source::Plain(file)) if end > place => read_at(file, place, (end - place).min(CHUNK as u64) as usize)?,
            Some(Source::Packed(reader)) => take(reader, CHUNK)?,
            _ => return Ok(0),
        };
        match self.plain_file() {
            Some(file) if !bytes.is_empty() && self.compare(file, Packing::Plain)? != Likeness::Same => {
                self.give_up_file();
                return Ok(0);
            }
            None if bytes.is_empty() => (self.source, self.mark.is_done) = (None, true),
            _ => {}
        }
        let missing = (self.mark.head.len() as u64).checked_sub(place).and_then(|known| bytes.get(known as usize..));
        self.mark.head.extend(missing.unwrap_or_default().iter().take(SAMPLE.saturating_sub(self.mark.head.len())));
        self.held.extend_from_slice(&bytes);
        Ok(bytes.len())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Reading,
    /// It has more to ship, but not now. The later files of its log must wait too.
    Waiting,
    AtEnd,
}
