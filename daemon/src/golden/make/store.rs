//! The golden folders.

use std::path::PathBuf;

use gramz_codec::internal::Put;
use gramz_grammars::Grammar;

use super::{
    NEWER_BOUNDARIES, add, archive, archive_patched, archive_with, archive_with_arrivals, flipped, irregular, lines,
    newer_archive, pairs,
};
use crate::golden::STREAM;
use crate::golden::store::{Files, contents, copy};
use crate::records::Records;
use crate::store::commit::Commit;
use crate::{frame, grammar};

const MARK: &str = ".gramz-store";

/// A log, which takes items as bytes so that they can break the rules.
#[derive(Clone)]
struct Log {
    bytes: Vec<u8>,
    next: u64,
}

impl Log {
    fn new(first: u64) -> Self {
        Self::after(first, Commit::default())
    }

    fn after(first: u64, checkpoint: Commit) -> Self {
        Self { bytes: b"\x89GML\x01".to_vec(), next: first }.commit(checkpoint, b"")
    }

    fn commit(mut self, commit: Commit, more_items: &[u8]) -> Self {
        let (offset, count) = (self.bytes.len() as u64, commit.records.len() as u64);
        frame::put(&mut self.bytes, offset, |body| {
            Commit { time: 1_700_000_000, ..commit }.put(self.next, body);
            body.extend(more_items);
        });
        Self { next: self.next + count, ..self }
    }

    fn records(self, records: Records) -> Self {
        self.commit(Commit { records, ..Commit::default() }, b"")
    }

    fn item(self, kind: u8, content: &[u8]) -> Self {
        let mut item = vec![kind];
        item.put_bytes(content);
        self.commit(Commit::default(), &item)
    }
}

fn segment(first: u64, extension: &str, content: Vec<u8>) -> (PathBuf, Vec<u8>) {
    (format!("{STREAM}/{first:020}.{extension}").into(), content)
}

fn log(first: u64, log: Log) -> (PathBuf, Vec<u8>) {
    segment(first, "log", log.bytes)
}

fn sealed(first: u64, archive: Vec<u8>) -> (PathBuf, Vec<u8>) {
    segment(first, "gmz", archive)
}

fn mark(text: &str) -> (PathBuf, Vec<u8>) {
    (MARK.into(), text.into())
}

fn folder(files: Vec<(PathBuf, Vec<u8>)>) -> Files {
    let mut folder = Files::from([mark("gramz stream store 1\n")]);
    folder.extend(files);
    folder
}

fn add_folder(case: &str, expected: &str, folder: Files) {
    add(case, expected, folder.into_iter().map(|(name, content)| (format!("/{}", name.display()), content)));
}

pub async fn must_decode() {
    let from =
        |sender: u8, count, records| Commit { records, positions: vec![([sender; 16], count)], ..Commit::default() };
    let every_item = Log::new(1)
        .commit(Commit { grammar: Some(grammar::pack(&pairs())), ..from(1, 3, lines(1..4)) }, b"")
        .commit(from(2, 2, lines(4..6)), b"")
        .commit(Commit { forgotten: vec![[3; 16]], ..from(3, 1, lines(6..7)) }, b"");
    let built_in = Some(grammar::pack(&Grammar::builtin("lines").unwrap()));
    let checkpoint = Commit { grammar: built_in, ..from(1, 14, Records::default()) };
    let many: Records = (0..258).map(|number| ["a", "", "b\n\n"][number % 3]).collect();
    let (three, six) = (|| Log::new(1).records(lines(1..4)), || Log::new(1).records(lines(1..4)).records(lines(4..7)));
    let whole = six().bytes;
    let torn = whole[..whole.len() - 9].to_vec();
    let later =
        three().item(0xf0, b"optional").item(1, &[&[1; 16][..], &3u64.to_le_bytes(), b"a later field"].concat());
    let cases = [
        ("empty-stream", vec![log(1, Log::new(1))]),
        ("log-with-every-item", vec![log(1, every_item)]),
        ("log-with-every-boundary", vec![log(1, Log::new(1).records(irregular()))]),
        ("later-lines-fields-and-optional-items", vec![mark("gramz stream store 1\na later line\n"), log(1, later)]),
        ("later-built-in-grammar", vec![log(1, three().item(3, b"\x0cnot-built-in\0\0"))]),
        ("sealed-with-plain-boundaries", vec![sealed(1, archive(&irregular())), log(7, Log::new(7))]),
        ("sealed-with-compressed-boundaries", vec![sealed(1, archive(&many)), log(259, Log::new(259))]),
        ("sealed-with-arrivals", vec![sealed(1, archive_with_arrivals()), log(4, Log::new(4))]),
        ("sealed-files-alone-with-a-gap", vec![sealed(5, archive(&lines(5..8))), sealed(20, archive(&lines(20..22)))]),
        ("checkpoint-after-retention", vec![log(15, Log::after(15, checkpoint).records(lines(15..17)))]),
        ("torn-tail", vec![segment(1, "log", torn.clone())]),
        ("torn-tail-of-zeros", vec![segment(1, "log", [&torn[..], &[0; 9]].concat())]),
        ("crash-while-sealing", vec![log(1, three()), segment(1, "partial", b"half".to_vec()), log(4, Log::new(4))]),
        (
            "early-log-beside-its-sealed-file",
            vec![log(1, three()), sealed(1, archive(&lines(1..7))), log(7, Log::new(7))],
        ),
        ("damaged-sealed-file-beside-its-log", vec![log(1, six()), sealed(1, b"junk".to_vec()), log(7, Log::new(7))]),
    ];
    for (name, files) in cases {
        let folder = folder(files);
        let expected = contents(copy(&folder).path(), None).await.unwrap();
        add_folder(&format!("store/must-decode/{name}"), &expected, folder);
    }
}

pub fn must_reject() {
    let case = |name: &str, cause: &str, words: &str, files| {
        add_folder(&format!("store/must-reject/{name}"), &format!("{cause}\n{words}\n"), folder(files));
    };
    let three = || Log::new(1).records(lines(1..4));
    let after_three = || log(4, Log::new(4));
    let alone = |archive| vec![sealed(1, archive), after_three()];

    let newer = |name: &str, words: &str, files| case(name, "newer", words, files);
    let newer_log = || segment(1, "log", b"\x89GML\xc8another layout".to_vec());
    let newer_item = || log(1, three().item(127, b"required"));
    let mut long = three().bytes;
    let length = (1u32 << 31).to_le_bytes();
    let check = crc32fast::hash(&[&(long.len() as u64).to_le_bytes()[..], &length].concat());
    long.extend([length, check.to_le_bytes()].concat());
    newer("newer-store-version", "version 100", vec![mark("gramz stream store 100\n"), log(1, three())]);
    newer("newer-log-version", "log of version 200", vec![newer_log(), segment(1, "partial", b"half".to_vec())]);
    newer("newer-item-in-the-last-commit", "item of kind 127", vec![newer_item()]);
    newer("newer-item-in-an-earlier-log", "item of kind 127", vec![newer_item(), after_three()]);
    newer("newer-boundary-in-the-last-commit", "boundary of kind 3", vec![log(1, three().item(4, b"\x02\xff\x7fabc"))]);
    newer("newer-commit-size", "a commit of over", vec![segment(1, "log", long)]);
    newer("newer-log-beside-a-sealed-file", "log of version 200", vec![newer_log(), sealed(1, archive(&lines(1..4)))]);
    newer("newer-archive-version", "version 200", alone(newer_archive()));
    newer("newer-archive-frame", "kind 127", alone(archive_patched(12, 4, 127)));
    newer("newer-archive-as-the-last-segment", "version 200", vec![sealed(1, newer_archive())]);
    newer(
        "newer-archive-beside-a-log",
        "version 200",
        vec![log(1, three()), sealed(1, newer_archive()), after_three()],
    );
    newer("newer-attachment-form", "of form 200", alone(archive_with(&[b"\xc8"])));
    newer("newer-boundary-in-a-sealed-file", "boundary of kind 3", alone(archive_with(&[NEWER_BOUNDARIES])));

    let damaged = |name: &str, words: &str, files| case(name, "damaged", words, files);
    let six = three().records(lines(4..7)).bytes;
    let second_commit = Log::new(1).bytes.len();
    let at_second = format!("00000000000000000001.log is damaged at byte {second_commit}");
    let twice = Log::new(1).commit(Commit { records: lines(1..2), ..Commit::default() }, b"\x04\x03\x01\x04\n");
    damaged("store-mark-garbled", ".gramz-store is damaged", vec![mark("gramz stream store ?\n"), log(1, three())]);
    damaged("log-magic-flipped", "damaged at byte 0", vec![segment(1, "log", flipped(three().bytes, 1))]);
    damaged("first-commit-torn", "damaged at byte 5", vec![segment(1, "log", six[..second_commit - 1].to_vec())]);
    damaged("middle-commit-flipped", &at_second, vec![segment(1, "log", flipped(six.clone(), second_commit + 20))]);
    damaged("middle-length-flipped", &at_second, vec![segment(1, "log", flipped(six, second_commit + 3))]);
    damaged("earlier-log-torn", &at_second, vec![segment(1, "log", three().bytes[..40].to_vec()), after_three()]);
    damaged("log-renamed", "wrong record number", vec![log(2, three())]);
    damaged("two-items-of-records", "two items of records", vec![log(1, twice)]);
    damaged("bytes-after-the-last-record", "bytes follow", vec![log(1, Log::new(1).item(4, b"\x01\x04a\nb"))]);
    damaged("sealed-file-flipped", "00000000000000000001.gmz", alone(flipped(archive(&lines(1..4)), 40)));
    damaged("sealed-file-without-boundaries", "one list of record boundaries", alone(archive_with(&[])));
    damaged("sealed-file-with-an-empty-attachment", "one list of record boundaries", alone(archive_with(&[b""])));
}
