//! Makes the golden cases that are missing, and leaves the others alone. Read a new case's `.txt` before committing it.
//!
//! A case of a newer version uses numbers far from those in use, so that it stays one.

mod protocol;
mod store;

use std::fs;
use std::ops::Range;

use gramz_codec::internal::attach;
use gramz_codec::{Encoder, Level};
use gramz_grammars::Grammar;

use super::path;
use crate::records::Records;
use crate::records::pack::{self, ARRIVALS_TAG, BOUNDARIES_TAG, Coding};

#[tokio::test]
#[ignore = "writes to format-spec/golden"]
async fn add_missing_cases() {
    protocol::must_decode();
    protocol::must_reject();
    store::must_decode().await;
    store::must_reject();
    for folder in ["protocol/must-decode", "protocol/must-reject", "store/must-decode", "store/must-reject"] {
        assert!(super::cases(folder).iter().all(|(_, expected)| expected.ends_with('\n')));
    }
}

/// `files` are named by what follows the case's name.
fn add(case: &str, expected: &str, files: impl IntoIterator<Item = (String, Vec<u8>)>) {
    if !path(&format!("{case}.txt")).exists() {
        for (suffix, content) in files.into_iter().chain([(".txt".to_owned(), expected.into())]) {
            let path = path(&format!("{case}{suffix}"));
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
    }
}

fn lines(numbers: Range<u64>) -> Records {
    numbers.map(|number| format!("job{number}={}\n", number * number % 97)).collect()
}

/// Records that need every kind of boundary.
fn irregular() -> Records {
    [&b"one line\n"[..], b"another\n", b"two\nlines\n", b"no newline", b"", b"\0\xff\n\r"].into_iter().collect()
}

/// A user's grammar for [`lines`].
fn pairs() -> Grammar {
    let source = "file = { pair* }\npair = { key ~ \"=\" ~ value ~ \"\\n\" }\n\
                  key = @{ ASCII_ALPHANUMERIC+ }\nvalue = @{ ASCII_DIGIT+ }\n";
    Grammar::compile("pairs.pest", source, None).unwrap()
}

fn archive(records: &Records) -> Vec<u8> {
    pack::pack(records, &Coding::default()).unwrap().0
}

/// An archive of `lines(1..4)`, of which two arrived at second 1,700,000,000 and one a minute later.
fn archive_with_arrivals() -> Vec<u8> {
    let lists: [(u32, &[u8]); 2] = [(BOUNDARIES_TAG, b"\x0c"), (ARRIVALS_TAG, b"\x80\xc4\x9f\xd5\x0c\x02\x78\x01")];
    let mut archive = Vec::new();
    pack::write(&mut archive, &lists, &Coding::default(), 1, |out| out.write_all(lines(1..4).bytes())).unwrap();
    archive
}

/// An archive of `lines(1..4)` with these attachments.
fn archive_with(attachments: &[&[u8]]) -> Vec<u8> {
    let mut encoder = Encoder::new(Vec::new(), Level::default());
    attachments.iter().for_each(|attachment| attach(&mut encoder, BOUNDARIES_TAG, attachment.to_vec()));
    encoder.read_from(lines(1..4).bytes()).unwrap();
    encoder.finish().unwrap()
}

/// An archive of `lines(1..4)` with one byte set in the header of the frame at `frame`, and that header's CRC mended.
fn archive_patched(frame: usize, index: usize, byte: u8) -> Vec<u8> {
    let mut archive = archive(&lines(1..4));
    archive[frame + index] = byte;
    let header = frame + 4..frame + 6 + usize::from(archive[frame + 5]);
    let crc = crc32fast::hash(&archive[header.clone()]);
    archive[header.end..][..4].copy_from_slice(&crc.to_le_bytes());
    archive
}

fn newer_archive() -> Vec<u8> {
    archive_patched(0, 7, 200)
}

/// Plain boundaries: a run of two lines, and then the reserved kind.
const NEWER_BOUNDARIES: &[u8] = b"\0\x08\xff\x7f";

fn flipped(mut bytes: Vec<u8>, index: usize) -> Vec<u8> {
    bytes[index] ^= 0x10;
    bytes
}
