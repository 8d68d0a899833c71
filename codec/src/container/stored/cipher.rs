//! Reads an age file chunk by chunk.
//!
//! The `age` crate does all the cryptography. Its reader gives up on a file whose end is damaged or padded, so it is
//! handed one chunk at a time, and this file decides which bytes make a chunk.

use std::cell::RefCell;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom};
use std::rc::Rc;

use age::stream::StreamReader;
use age::{DecryptError, Decryptor, Identity};

use super::keys::Keys;
use super::pieces::Pieces;
use crate::container::error::{Error, Result};
use crate::container::format::seeking::start_of_zeros;
use crate::container::salvage::{Warn, Warning};

pub(super) const MAGIC: &[u8] = b"age-encryption.org/";
pub(super) const ARMOR: &[u8] = b"-----BEGIN AGE ENCRYPTED FILE-----";

/// The sizes that age's specification fixes.
const CHUNK: u64 = 64 << 10;
const TAG: u64 = 16;
const NONCE: u64 = 16;
const SEALED_CHUNK: u64 = CHUNK + TAG;
/// Room for 5,000 classic recipients, or 300 post-quantum ones.
const MAX_HEADER: u64 = 512 << 10;

/// What the crate's reader takes for its file: whatever was put here last, wherever it seeks.
#[derive(Clone, Default)]
struct Feed(Rc<RefCell<Cursor<Vec<u8>>>>);

impl Feed {
    fn put(&self, bytes: &[u8]) {
        self.0.replace(Cursor::new(bytes.into()));
    }
}

impl Read for Feed {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.borrow_mut().read(out)
    }
}

impl Seek for Feed {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Ok(0)
    }
}

struct Cipher {
    feed: Feed,
    reader: StreamReader<BufReader<Feed>>,
    header_length: u64,
}

/// A chunk that is authentic.
struct Opened {
    bytes: Vec<u8>,
    is_last: bool,
}

impl Cipher {
    /// Reads the header, and opens it with one of the keys.
    fn new(input: &mut impl BufRead, keys: &Keys) -> Result<Self> {
        let (mut header, mut limited) = (Vec::new(), input.take(MAX_HEADER));
        loop {
            let line = header.len();
            if limited.read_until(b'\n', &mut header)? == 0 || header[line..].starts_with(b"---") {
                break;
            }
        }
        limited.take(NONCE).read_to_end(&mut header)?;
        let feed = Feed::default();
        feed.put(&header);
        let decryptor = Decryptor::new_buffered(BufReader::new(feed.clone())).map_err(header_error)?;
        let (identities, needed, wrong): (Vec<&dyn Identity>, _, _) = match decryptor.is_scrypt() {
            true => (
                keys.passphrase.iter().map(|identity| identity as _).collect(),
                "give its passphrase with --passphrase-file",
                "the passphrase is wrong",
            ),
            false => (
                keys.identities.iter().map(|identity| &**identity as _).collect(),
                "give its secret key with --identity",
                "no key that --identity gave opens it",
            ),
        };
        if identities.is_empty() {
            return Err(Error::Encrypted(needed.into()));
        }
        let reader = decryptor.decrypt(identities.into_iter()).map_err(|error| match error {
            DecryptError::NoMatchingKeys | DecryptError::DecryptionFailed => Error::Encrypted(wrong.into()),
            error => header_error(error),
        })?;
        Ok(Self { feed, reader, header_length: header.len() as u64 })
    }

    /// The chunk with this number, from 0, if `sealed` is all of it.
    fn open(&mut self, number: u64, sealed: &[u8]) -> Option<Opened> {
        self.feed.put(sealed);
        // Seeking into a chunk makes the reader open it. Seeking to its start would make it look for the file's end.
        self.reader.seek(SeekFrom::Start(number * CHUNK + 1)).ok()?;
        self.reader.seek(SeekFrom::Start(number * CHUNK)).ok()?;
        let mut bytes = vec![0; sealed.len().checked_sub(TAG as usize)?];
        self.reader.read_exact(&mut bytes).ok()?;
        Some(Opened { bytes, is_last: matches!(self.reader.read(&mut [0]), Ok(0)) })
    }

    /// Like [`open`](Self::open), but zeros may follow the last chunk. Also returns how long the chunk is.
    fn open_padded(&mut self, number: u64, sealed: &[u8]) -> Option<(Opened, usize)> {
        // The chunk's own tag may end with zeros.
        let zeros = sealed.iter().rposition(|&byte| byte != 0)? + 1;
        let mut lengths = [sealed.len()].into_iter().chain(zeros..sealed.len().min(zeros + TAG as usize));
        lengths.find_map(|length| Some((self.open(number, &sealed[..length])?, length)))
    }

    fn damaged(&self, number: u64) -> Error {
        let offset = self.header_length + number * SEALED_CHUNK;
        Error::Corrupt(format!("the encrypted chunk at byte {offset} is changed, cut short or followed by other bytes"))
    }
}

fn header_error(error: DecryptError) -> Error {
    match error {
        DecryptError::UnknownFormat => Error::NewerVersion("another version of age's format".into()),
        DecryptError::ExcessiveWork { .. } => {
            Error::Encrypted("its passphrase would take too much memory to try".into())
        }
        _ => Error::Corrupt("the header of its encryption is changed or cut short".into()),
    }
}

/// The plaintext of a file that can seek, and how many zeros follow the file. A damaged chunk fails only its own reads.
pub(super) fn decrypt_file<R: Read + Seek>(mut file: R, keys: &Keys) -> Result<(impl Read + Seek + use<R>, u64)> {
    let file_length = file.seek(SeekFrom::End(0))?;
    let zeros = start_of_zeros(&mut file, file_length).unwrap_or(file_length);
    file.rewind()?;
    let mut cipher = Cipher::new(&mut BufReader::new(&mut file), keys)?;
    let start = cipher.header_length;
    let mut read = move |number: u64, end: u64| {
        let (offset, mut sealed) = (start + number * SEALED_CHUNK, Vec::with_capacity(SEALED_CHUNK as usize));
        file.seek(SeekFrom::Start(offset))?;
        (&mut file).take(SEALED_CHUNK.min(end.saturating_sub(offset))).read_to_end(&mut sealed).map(|_| sealed)
    };

    let last = zeros.saturating_sub(start + 1) / SEALED_CHUNK;
    let ending = read(last, file_length).ok().and_then(|sealed| cipher.open_padded(last, &sealed));
    let (end, length) = match ending.filter(|(opened, _)| opened.is_last) {
        Some((opened, used)) => (start + last * SEALED_CHUNK + used as u64, last * CHUNK + opened.bytes.len() as u64),
        // Only the last chunk shows that nothing is missing. Without it, the plaintext ends in bytes that fail.
        None => (file_length, (file_length.saturating_sub(start) / SEALED_CHUNK + 1) * CHUNK),
    };
    let mut failed = None;
    let load = move |offset: u64| {
        let number = offset / CHUNK;
        let opened = if failed == Some(number) { None } else { cipher.open(number, &read(number, end)?) };
        failed = opened.is_none().then_some(number);
        opened.map(|opened| (number * CHUNK, opened.bytes)).ok_or_else(|| cipher.damaged(number))
    };
    Ok((Pieces::new(length, load), file_length - end))
}

/// The plaintext of a stream.
pub(super) struct Decrypted<R> {
    input: BufReader<R>,
    cipher: Cipher,
    /// The number of the next chunk, unless the last has come.
    next: Option<u64>,
    current: Cursor<Vec<u8>>,
    warn: Warn,
}

impl<R: Read> Decrypted<R> {
    pub fn new(input: R, keys: &Keys, warn: Warn) -> Result<Self> {
        let mut input = BufReader::new(input);
        let cipher = Cipher::new(&mut input, keys)?;
        Ok(Self { input, cipher, next: Some(0), current: Cursor::default(), warn })
    }

    fn load(&mut self, number: u64) -> Result<()> {
        let mut sealed = Vec::with_capacity(SEALED_CHUNK as usize);
        if (&mut self.input).take(SEALED_CHUNK).read_to_end(&mut sealed)? == 0 {
            return Err(Error::Truncated);
        }
        let (opened, used) = self.cipher.open_padded(number, &sealed).ok_or_else(|| self.cipher.damaged(number))?;
        if opened.is_last {
            let mut padding = (sealed.len() - used) as u64;
            while let rest @ [_, ..] = self.input.fill_buf()? {
                if rest.iter().any(|&byte| byte != 0) {
                    return Err(self.cipher.damaged(number));
                }
                let length = rest.len();
                self.input.consume(length);
                padding += length as u64;
            }
            if padding > 0 {
                (self.warn)(Warning::Padding(padding));
            }
        }
        (self.next, self.current) = ((!opened.is_last).then_some(number + 1), Cursor::new(opened.bytes));
        Ok(())
    }
}

impl<R: Read> Read for Decrypted<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if let Some(number) = self.next
            && self.current.fill_buf()?.is_empty()
        {
            self.load(number)?;
        }
        self.current.read(out)
    }
}
