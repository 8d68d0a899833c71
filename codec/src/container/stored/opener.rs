//! Finds out which layers a file has, and takes them off.

use std::fs::File;
use std::io::{self, BufRead, Read, Seek, SeekFrom, Write};

use age::armor::ArmoredReader;

use super::cipher::{ARMOR, Decrypted, MAGIC, decrypt_file};
use super::keys::Keys;
use super::pieces::{Pieces, Source};
use super::plain::{peek, read_file, read_stream};
use super::spool::spool;
use crate::container::access::catalog::Archive;
use crate::container::error::{Error, Result};
use crate::container::format::frame::MARKER;
use crate::container::format::header::{START_LENGTH, is_envelope};
use crate::container::salvage::map::Map;
use crate::container::salvage::repair::Repaired;
use crate::container::salvage::{Findings, Warn, Warning, recover, save, test, test_file};

/// The longest of the beginnings that tell files apart.
const HEAD: usize = ARMOR.len();

/// A file as it is kept.
pub enum Stored {
    File(Source),
    Stream(Box<dyn Read>),
}

/// How an encrypted file was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encryption {
    /// That of its envelope, or 0.
    pub parity_percent: u8,
}

/// Reads files of archives, encrypted or not.
pub struct Opener {
    pub keys: Keys,
    pub warn: Warn,
    /// Makes a file that has no name, for what must seek and cannot.
    pub temporary_file: fn() -> io::Result<File>,
}

/// Whether a file that starts with these 64 bytes, or is no longer, is an archive or is encrypted.
pub fn starts_as_archive(head: &[u8]) -> bool {
    [&MARKER, MAGIC, ARMOR].iter().any(|start| head.starts_with(start))
        || head.get(START_LENGTH as usize..).is_some_and(|second_frame| second_frame.starts_with(&MARKER))
        || head.get(MAGIC.len() + "v1".len()..).is_some_and(|first_stanza| first_stanza.starts_with(b"\n-> "))
}

impl Opener {
    /// Reads the original. A file is repaired from its parity if need be.
    pub fn read(&self, stored: Stored, threads: usize) -> Result<Box<dyn BufRead>> {
        let warn = || self.warn.clone();
        let (outer, is_envelope) = match self.sniff(stored)? {
            (head, Stored::File(file)) => boxed(read_file(self.decrypted_if(&head, file)?, threads, warn())?),
            (head, Stored::Stream(input)) if head.starts_with(MAGIC) => {
                boxed(read_stream(Decrypted::new(input, &self.keys, warn())?, threads, warn())?)
            }
            (_, Stored::Stream(input)) => boxed(read_stream(input, threads, warn())?),
        };
        match is_envelope {
            true => match read_stream(Decrypted::new(outer, &self.keys, warn())?, threads, warn())? {
                (_, true) => Err(encrypted_twice()),
                (inner, false) => Ok(Box::new(inner)),
            },
            false => Ok(outer),
        }
    }

    /// Reads the indexes, to seek by them. With `repair`, whatever is read is repaired from the parity if need be.
    pub fn index(&self, stored: Stored, repair: bool) -> Result<(Archive<Source>, Option<Encryption>)> {
        let open = |file: Source| match repair {
            true => Archive::open_repairing(file, self.warn.clone()),
            false => Archive::open(file).inspect(|archive| self.warn_of_padding(archive.padding())),
        };
        let (head, mut file) = self.seekable(stored)?;
        let file_length = file.seek(SeekFrom::End(0))?;
        let mut outer = open(self.decrypted_if(&head, file)?)?;
        outer.catalog.file_length = file_length;
        let index = &outer.catalog.members[0].index;
        if !index.is_envelope() {
            return Ok((outer, head.starts_with(MAGIC).then_some(Encryption { parity_percent: 0 })));
        }
        let encryption = Encryption { parity_percent: index.parity_percent };
        let (length, Archive { mut file, catalog }) = (outer.total().bytes, outer);
        let ciphertext = Pieces::new(length, move |offset| {
            let location = &catalog.locations[catalog.block_of_byte(offset)];
            Ok((location.before.bytes, catalog.fetch(&mut file, location)?.decode()?))
        });
        let mut inner = open(self.decrypted(ciphertext)?)?;
        if inner.catalog.members[0].index.is_envelope() {
            return Err(encrypted_twice());
        }
        // A listing tells of the file as it is kept. An edit must not take the envelope's parity for the archive's.
        inner.catalog.file_length = file_length;
        if repair {
            inner.catalog.members.iter_mut().for_each(|member| member.index.parity_percent = encryption.parity_percent);
        }
        Ok((inner, Some(encryption)))
    }

    /// Tests every layer. Without a key it fails, unless it has found damage in an envelope and can tell of that.
    pub fn test(&self, stored: Stored, threads: usize) -> Result<Findings> {
        let (head, mut file) = match self.sniff(stored)? {
            (head, Stored::Stream(input)) if !head.starts_with(MAGIC) && !is_envelope(&head) => {
                return test(input, threads);
            }
            (_, stored) => self.seekable(stored)?,
        };
        file = self.decrypted_if(&head, file)?;
        let outer = test_file(&mut file, threads)?;
        if !outer.is_envelope {
            return Ok(outer);
        }
        let mut file = Repaired::new(file, None)?;
        let map = file.salvage()?;
        let inner = match self.decrypted(salvaged(file, &map)) {
            Ok(plaintext) => test_file(plaintext, threads)?,
            Err(Error::Encrypted(needed)) if outer.faults.is_empty() => {
                return Err(Error::Encrypted(format!("its ciphertext is intact; to test its content, {needed}")));
            }
            Err(error) if outer.faults.is_empty() => return Err(error),
            // The envelope's losses are ranges of the ciphertext, which would only mislead.
            Err(_) => return Ok(Findings { losses: Vec::new(), ..outer }),
        };
        let repairable =
            (!outer.faults.is_empty() || !inner.faults.is_empty()).then(|| inner.faults.is_empty() && map.is_whole());
        let blake3 = inner.blake3.filter(|_| outer.faults.is_empty());
        Ok(Findings { repairable, blake3, ..around(outer, inner) })
    }

    /// Writes all that can be saved of the original. Of an envelope without any key, that is the age file within it.
    pub fn recover(&self, stored: Stored, threads: usize, out: &mut impl Write) -> Result<Findings> {
        let (head, file) = self.seekable(stored)?;
        let mut file = Repaired::new(self.decrypted_if(&head, file)?, None)?;
        let map = file.salvage()?;
        if !map.is_envelope || (self.keys.is_empty() && map.is_whole()) {
            return save(&mut file, &map, threads, out);
        }
        let outer = save(&mut file, &map, 1, &mut io::sink())?;
        if self.keys.is_empty() {
            // Chunks are found by their offsets, so zeros take the place of what is lost.
            let mut ciphertext = Repaired::new(salvaged(file, &map), None)?;
            ciphertext.forgive();
            ciphertext.rewind()?;
            io::copy(&mut ciphertext, out)?;
            return Ok(outer);
        }
        let inner = recover(self.decrypted(salvaged(file, &map))?, threads, out)?;
        let doubtful = inner.doubtful || map.archive_count() > 1;
        if inner.is_envelope { Err(encrypted_twice()) } else { Ok(Findings { doubtful, ..around(outer, inner) }) }
    }

    /// The file's first bytes, and the file. Armor is taken off.
    fn sniff(&self, stored: Stored) -> Result<(Vec<u8>, Stored)> {
        let (head, stored) = match stored {
            Stored::File(mut file) => {
                file.rewind()?;
                // An unreadable first sector is damage, which the readers deal with.
                let head = peek(&mut file, HEAD).map(|(head, _)| head).unwrap_or_default();
                file.rewind()?;
                (head, Stored::File(file))
            }
            Stored::Stream(input) => peek(input, HEAD).map(|(head, input)| (head, Stored::Stream(Box::new(input))))?,
        };
        Ok(match stored {
            _ if !head.starts_with(ARMOR) => (head, stored),
            Stored::File(file) => (MAGIC.into(), Stored::Stream(Box::new(ArmoredReader::new(file)))),
            Stored::Stream(input) => (MAGIC.into(), Stored::Stream(Box::new(ArmoredReader::new(input)))),
        })
    }

    fn seekable(&self, stored: Stored) -> Result<(Vec<u8>, Source)> {
        Ok(match self.sniff(stored)? {
            (head, Stored::File(file)) => (head, file),
            (head, Stored::Stream(mut input)) => {
                (head, spool(self.temporary_file, |out| io::copy(&mut input, out).map(drop).map_err(Error::from))?)
            }
        })
    }

    fn decrypted_if(&self, head: &[u8], file: Source) -> Result<Source> {
        if head.starts_with(MAGIC) { self.decrypted(file) } else { Ok(file) }
    }

    fn decrypted(&self, file: impl Read + Seek + 'static) -> Result<Source> {
        let (plaintext, padding) = decrypt_file(file, &self.keys)?;
        self.warn_of_padding(padding);
        Ok(Box::new(plaintext))
    }

    fn warn_of_padding(&self, padding: u64) {
        if padding > 0 {
            (self.warn)(Warning::Padding(padding));
        }
    }
}

fn boxed((reader, is_envelope): (impl BufRead + 'static, bool)) -> (Box<dyn BufRead>, bool) {
    (Box::new(reader), is_envelope)
}

fn encrypted_twice() -> Error {
    Error::Encrypted("it holds another encrypted file; decrypt the outer one with age".into())
}

/// The ciphertext in a damaged envelope. Reads of what is lost fail.
fn salvaged(mut file: Repaired<Source>, map: &Map) -> impl Read + Seek + 'static {
    let mut blocks: Vec<_> = map.blocks().copied().collect();
    blocks.sort_by_key(|found| found.before.bytes);
    // Ciphertext does not shrink, so an envelope that claims far more than its own length is not believed.
    let length = map.longest_original().min(2 * file.length() + (16 << 20));
    Pieces::new(length, move |offset| {
        let found = blocks[..blocks.partition_point(|found| found.before.bytes <= offset)].last();
        let lost = || Error::Corrupt("the parity cannot rebuild this part of the ciphertext".into());
        let &found = found.filter(|found| offset < found.after.bytes).ok_or_else(lost)?;
        Ok((found.before.bytes, file.block(found)?.decode()?))
    })
}

/// The findings on an encrypted archive, with those on its envelope. Encryption vouches for all that it lets through.
fn around(outer: Findings, inner: Findings) -> Findings {
    Findings {
        faults: [outer.faults, inner.faults].concat(),
        has_parity: true,
        repaired_bytes: outer.repaired_bytes + inner.repaired_bytes,
        padding: outer.padding + inner.padding,
        ..inner
    }
}
