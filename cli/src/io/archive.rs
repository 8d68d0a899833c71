//! An archive to read. Every command opens one through here.

use std::cell::RefCell;
use std::io::{self, BufRead, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use anyhow::Result;
pub use gramz_codec::internal::Source;
use gramz_codec::internal::{Archive, Opener, Stored, ends_as_archive, spool, starts_as_archive};

use super::input::Input;
use crate::flags::ReadFlags;
use crate::terminal::{progress_bar, say};

pub struct ArchiveInput {
    pub input: Input,
    pub opener: Opener,
    /// Whether to show a bar as it is read.
    pub wants_progress: bool,
    /// A copy of a pipe's bytes, if they are needed twice.
    copy: Option<SharedSource>,
}

#[derive(Clone)]
struct SharedSource(Rc<RefCell<Source>>);

impl Read for SharedSource {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.borrow_mut().read(out)
    }
}

impl Seek for SharedSource {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.borrow_mut().seek(to)
    }
}

/// A file that may or may not be an archive.
pub enum Content {
    Original(Box<dyn BufRead>),
    Foreign(Box<dyn Read>),
}

impl ArchiveInput {
    /// Opens `path`, or standard input for `-`. Only `force` lets that be a terminal. An error names the file.
    pub fn open(path: &Path, force: bool, flags: &ReadFlags) -> Result<Self> {
        Self::new(Input::open_archive(path, force)?, flags)
    }

    pub fn new(input: Input, flags: &ReadFlags) -> Result<Self> {
        let name = input.name.clone();
        let warn = Arc::new(move |warning| say(format_args!("{name}: {warning}")));
        Ok(Self {
            input,
            opener: Opener { keys: flags.keys()?, warn, temporary_file },
            wants_progress: false,
            copy: None,
        })
    }

    pub fn silence_warnings(&mut self) {
        self.opener.warn = Arc::new(drop);
    }

    /// Copies a pipe to an encrypted temporary file, so that it can be read more than once.
    pub fn keep_for_rereading(&mut self) -> Result<()> {
        if let Stored::Stream(mut pipe) = self.stored()? {
            let copy = spool(temporary_file, |out| anyhow::Ok(io::copy(&mut pipe, out).map(drop)?))?;
            self.copy = Some(SharedSource(Rc::new(RefCell::new(copy))));
        }
        Ok(())
    }

    pub fn can_be_reread(&self) -> bool {
        self.copy.is_some() || self.input.is_seekable()
    }

    /// The input, for the opener. A pipe gives its bytes only once.
    pub fn stored(&self) -> Result<Stored> {
        if let Some(copy) = &self.copy {
            return Ok(Stored::File(Box::new(copy.clone())));
        }
        let bar = progress_bar(&self.input.name, self.input.length(), self.wants_progress);
        Ok(match (self.input.is_seekable(), bar) {
            (true, Some(bar)) => Stored::File(Box::new(bar.wrap_read(self.input.file.try_clone()?))),
            (true, None) => Stored::File(Box::new(self.input.file.try_clone()?)),
            (false, Some(bar)) => Stored::Stream(Box::new(bar.wrap_read(self.input.reader()?))),
            (false, None) => Stored::Stream(self.input.reader()?),
        })
    }

    /// Reads the indexes, to seek by them. What is read through them is repaired from the parity if need be.
    pub fn indexed(&self) -> Result<Archive<Source>> {
        Ok(self.opener.index(self.stored()?, true)?.0)
    }

    /// Writes the whole original, and returns its length.
    pub fn restore(&self, threads: usize, out: &mut impl Write) -> Result<u64> {
        Ok(copy(self.opener.read(self.stored()?, threads)?, out)?)
    }

    /// The original if the input is an archive, even a damaged or an encrypted one. Otherwise the input.
    pub fn content(&self, threads: usize) -> Result<Content> {
        let mut head = Vec::new();
        let stored = match self.stored()? {
            Stored::File(mut file) => {
                (&mut file).take(64).read_to_end(&mut head)?;
                let is_archive = starts_as_archive(&head) || ends_as_archive(&mut file)?;
                file.seek(SeekFrom::Start(0))?;
                if !is_archive {
                    return Ok(Content::Foreign(file));
                }
                Stored::File(file)
            }
            Stored::Stream(mut stream) => {
                (&mut stream).take(64).read_to_end(&mut head)?;
                let is_archive = starts_as_archive(&head);
                let stream = Box::new(io::Cursor::new(head).chain(stream));
                if !is_archive {
                    return Ok(Content::Foreign(stream));
                }
                Stored::Stream(stream)
            }
        };
        Ok(Content::Original(self.opener.read(stored, threads)?))
    }
}

/// Like [`io::copy`], but it writes each block straight from where it was decoded.
pub fn copy(mut original: impl BufRead, out: &mut impl Write) -> io::Result<u64> {
    let mut written = 0;
    while let bytes @ [_, ..] = original.fill_buf()? {
        out.write_all(bytes)?;
        let length = bytes.len();
        original.consume(length);
        written += length as u64;
    }
    Ok(written)
}

fn temporary_file() -> io::Result<std::fs::File> {
    tempfile::tempfile()
        .map_err(|error| io::Error::new(error.kind(), format!("cannot create a temporary file: {error}")))
}
