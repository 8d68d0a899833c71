//! The follower's state folder. `format-spec/protocol.md` describes its one file.

use std::ffi::OsStr;
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gramz_codec::internal::{Decoded, Put, Reader};

use super::file::Mark;
use super::listing::FileId;
use crate::format::{array, damage, is_damage, newer};
use crate::frame;
use crate::name::{SenderId, StreamName};
use crate::records::Records;
use crate::records::boundaries::{self, RecordReader};
use crate::store::layout::{create_folder, sync_folder};

const FILE: &str = "ledger";
const DRAFT: &str = "ledger.partial";

const MAGIC: [u8; 4] = *b"\x89GMF";
const VERSION: u8 = 1;

const DONE: u64 = 1;
const DRAINED: u64 = 2;

/// What the daemon has been sent, or is about to be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ledger {
    pub stream: String,
    pub sender: SenderId,
    /// How many of the sender's records come before the batch. The daemon has acknowledged them.
    pub before: u64,
    pub batch: Arc<Records>,
}

/// How far the files are read, the batch included.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Marks {
    pub patterns: Vec<String>,
    pub files: Vec<Mark>,
}

impl Ledger {
    pub fn new(stream: &StreamName, sender: SenderId) -> Self {
        Self { stream: stream.to_string(), sender, before: 0, batch: Arc::default() }
    }

    /// Notes that the daemon has the batch, and returns it.
    pub fn settle(&mut self) -> Arc<Records> {
        self.before += self.batch.len() as u64;
        std::mem::take(&mut self.batch)
    }
}

/// Locked for as long as it is open.
pub struct StateFolder {
    path: PathBuf,
    _lock: File,
}

impl StateFolder {
    pub fn lock(path: &Path) -> io::Result<Self> {
        create_folder(path)?;
        let folder = File::open(path)?;
        folder.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => io::Error::other("another sender is using this folder"),
            TryLockError::Error(error) => error,
        })?;
        let is_writable = rustix::fs::access(path, rustix::fs::Access::WRITE_OK);
        is_writable.map_err(io::Error::from).and(Ok(Self { path: fs::canonicalize(path)?, _lock: folder }))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn load(&self) -> io::Result<Option<(Ledger, Marks)>> {
        let advise = |error: io::Error| match is_damage(&error) {
            true => damage(format!("its file {FILE} is damaged: {error}; without it, every line would be sent again")),
            false => error,
        };
        match fs::read(self.path.join(FILE)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            bytes => decode(&bytes?).map(Some).map_err(advise),
        }
    }

    /// Replaces the file as a whole, and returns once that is on disk.
    pub fn save(&self, ledger: &Ledger, marks: &Marks) -> io::Result<()> {
        let draft = self.path.join(DRAFT);
        // It holds lines of the logs.
        let mut file = File::options().write(true).create(true).truncate(true).mode(0o600).open(&draft)?;
        let written = file.write_all(&encode(ledger, marks)).and_then(|()| file.sync_data());
        written.and_then(|()| fs::rename(&draft, self.path.join(FILE))).inspect_err(|_| _ = fs::remove_file(&draft))?;
        sync_folder(&self.path)
    }
}

pub fn encode(ledger: &Ledger, marks: &Marks) -> Vec<u8> {
    let mut bytes = [&MAGIC[..], &[VERSION]].concat();
    frame::put(&mut bytes, 0, |out| {
        out.put_bytes(ledger.stream.as_bytes());
        out.extend(ledger.sender);
        out.put_varint(ledger.before);
        out.put_bytes(&boundaries::encode(&ledger.batch));
        out.put_bytes(ledger.batch.bytes());
        out.put_count(marks.patterns.len());
        marks.patterns.iter().for_each(|pattern| out.put_bytes(pattern.as_bytes()));
        out.put_count(marks.files.len());
        for mark in &marks.files {
            let flags = u64::from(mark.is_done) * DONE + u64::from(mark.is_drained) * DRAINED;
            [mark.id.inode, mark.id.origin, mark.offset, flags].into_iter().for_each(|number| out.put_varint(number));
            let [log, path] = [&mark.log, &mark.path].map(|path| path.as_os_str().as_bytes());
            [log, path, &mark.head, &mark.tail].into_iter().for_each(|field| out.put_bytes(field));
        }
    });
    bytes
}

pub fn decode(bytes: &[u8]) -> io::Result<(Ledger, Marks)> {
    let body = match bytes.strip_prefix(&MAGIC) {
        Some([VERSION, framed @ ..]) => frame::read(framed, 0, usize::MAX).map_err(damage)?.map(|(body, _)| body),
        Some([version @ 1..=u8::MAX, ..]) => return Err(newer(format_args!("a ledger of version {version}"))),
        _ => None,
    };
    let reader = &mut Reader::new(body.ok_or_else(|| damage("it is cut short, or no ledger"))?);
    let mut head = || -> Decoded<_> {
        Ok((text(reader)?, array(reader)?, reader.count(isize::MAX as usize)? as u64, reader.bytes()?, reader.bytes()?))
    };
    let (stream, sender, before, boundaries, records) = head().map_err(damage)?;
    let batch = Arc::new(RecordReader::new(records, boundaries.to_vec()).read(u32::MAX as usize)?);
    let mut marks = || -> Decoded<_> { Ok(Marks { patterns: list(reader, text)?, files: list(reader, mark)? }) };
    Ok((Ledger { stream, sender, before, batch }, marks().map_err(damage)?))
}

fn list<T>(reader: &mut Reader, item: fn(&mut Reader) -> Decoded<T>) -> Decoded<Vec<T>> {
    (0..reader.varint()?).map(|_| item(reader)).collect()
}

fn text(reader: &mut Reader) -> Decoded<String> {
    Ok(String::from_utf8_lossy(reader.bytes()?).into_owned())
}

fn mark(reader: &mut Reader) -> Decoded<Mark> {
    let id = FileId { inode: reader.varint()?, origin: reader.varint()? };
    let (offset, flags) = (reader.count(isize::MAX as usize)? as u64, reader.varint()?);
    let [log, path, head, tail] = [reader.bytes()?, reader.bytes()?, reader.bytes()?, reader.bytes()?];
    let [log, path] = [log, path].map(|bytes| PathBuf::from(OsStr::from_bytes(bytes)));
    let (is_done, is_drained) = (flags & DONE != 0, flags & DRAINED != 0);
    Ok(Mark { log, path, id, offset, head: head.to_vec(), tail: tail.to_vec(), is_done, is_drained })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ledger_has_the_bytes_of_the_specification_and_no_damage_passes() {
        let ledger =
            Ledger { stream: "a".into(), sender: [7; 16], before: 5, batch: Arc::new(["x\n"].iter().collect()) };
        let (id, head, tail) = (FileId { inode: 8, origin: 9 }, b"h".to_vec(), b"t".to_vec());
        let mark =
            Mark { log: "/l".into(), path: "/p".into(), id, offset: 4, head, tail, is_done: false, is_drained: true };
        let marks = Marks { patterns: vec!["*".into()], files: vec![mark] };
        let bytes = encode(&ledger, &marks);
        let body = [&b"\x01a"[..], &[7; 16], b"\x05\x01\x04\x02x\n\x01\x01*\x01\x08\x09\x04\x02\x02/l\x02/p\x01h\x01t"]
            .concat();
        assert_eq!((&bytes[..5], &bytes[13..bytes.len() - 4]), (&b"\x89GMF\x01"[..], &body[..]));
        assert_eq!(decode(&bytes).unwrap(), (ledger, marks));
        for index in 0..bytes.len() {
            let mut damaged = bytes.clone();
            damaged[index] ^= 0x10;
            assert!(decode(&damaged).is_err() && decode(&bytes[..index]).is_err(), "byte {index}");
        }
    }
}
