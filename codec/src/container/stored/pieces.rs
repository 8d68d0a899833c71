//! A seekable file whose bytes come in pieces that are decoded one at a time.

use std::io::{self, Read, Seek, SeekFrom};

use crate::container::error::{Error, Result};

pub trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

/// A file of any kind that can seek.
pub type Source = Box<dyn Seekable>;

/// Some of the file's bytes, and where they start.
pub(super) type Piece = (u64, Vec<u8>);

pub(super) struct Pieces<F> {
    /// Gives the piece that holds an offset.
    load: F,
    length: u64,
    position: u64,
    current: Piece,
}

impl<F: FnMut(u64) -> Result<Piece>> Pieces<F> {
    pub fn new(length: u64, load: F) -> Self {
        Self { load, length, position: 0, current: Piece::default() }
    }

    fn unread(&self) -> &[u8] {
        let (start, bytes) = &self.current;
        self.position.checked_sub(*start).and_then(|skip| bytes.get(usize::try_from(skip).ok()?..)).unwrap_or(&[])
    }
}

impl<F: FnMut(u64) -> Result<Piece>> Read for Pieces<F> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.position >= self.length {
            return Ok(0);
        }
        if self.unread().is_empty() {
            self.current = (self.load)(self.position)?;
            if self.unread().is_empty() {
                return Err(Error::Truncated.into());
            }
        }
        let count = self.unread().read(out)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl<F> Seek for Pieces<F> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        let position = match target {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(distance) => self.length.checked_add_signed(distance),
            SeekFrom::Current(distance) => self.position.checked_add_signed(distance),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
