//! Holds the decoders to the files in format-spec/golden, which every release must read alike.

pub(crate) mod census;

use std::fs;
use std::io::Cursor;
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::internal::{self, Archive, Put, Reader};
use crate::record::{Event, IndependentDecoder, Model, RecordDecoder, RecordError};
use crate::{Error, Level, Options, decompress};

const EXPECTED: &str = "expected.tsv";

struct Golden {
    name: String,
    bytes: Vec<u8>,
    expected: String,
}

fn files(folder: &str) -> Vec<Golden> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../format-spec/golden").join(folder);
    let read = |line: &str| {
        let (name, expected) = line.split_once('\t').unwrap();
        Golden { name: name.into(), bytes: fs::read(folder.join(name)).unwrap(), expected: expected.into() }
    };
    let files: Vec<_> = fs::read_to_string(folder.join(EXPECTED)).unwrap().lines().map(read).collect();
    assert_eq!(files.len() + 1, fs::read_dir(&folder).unwrap().count(), "{EXPECTED} must list every file");
    files
}

fn digest(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

#[test]
fn the_archives_decode_and_hold_every_frame_codec_and_model() {
    let missed = census::missed_by(|| {
        for Golden { name, bytes, expected } in files("archive/must-decode") {
            assert_eq!(digest(&decompress(&bytes).expect(&name)), expected, "{name}");
        }
    });
    assert!(missed.is_empty(), "no golden file has {missed:?}");
}

#[test]
fn a_choice_without_a_golden_file_is_noticed() {
    let smallest = files("archive/must-decode").into_iter().find(|file| file.name == "smallest-modelled-block.gmz");
    let missed = census::missed_by(|| drop(decompress(&smallest.unwrap().bytes).unwrap()));
    let is_missed = |choice: &str| missed.iter().any(|missed| missed == choice);
    assert!(is_missed("block codec 1") && is_missed("frame kind 129") && !is_missed("block codec 2"), "{missed:?}");
}

#[test]
fn the_archives_can_be_listed_and_edited_with_their_grammars() {
    for Golden { name, bytes, expected } in files("archive/must-decode") {
        let mut archive = Archive::open(Cursor::new(&bytes)).expect(&name);
        let (before, mut edited) = (archive.listing(), Vec::new());
        let outcome = archive.append(&b""[..], &Options::new().level(Level::new(1)), &mut edited);
        if name.starts_with("attachment") {
            assert!(matches!(outcome, Err(Error::BadArgument(_))) && edited.is_empty(), "{name}");
            continue;
        }
        let report = outcome.expect(&name);
        let after = Archive::open(Cursor::new(&edited)).unwrap().listing();
        assert!(report.parsed_bytes >= before.parsed_bytes, "{name}");
        assert!(after.dump.tables.len() >= before.dump.tables.len(), "{name}");
        assert_eq!(digest(&decompress(&edited).unwrap()), expected, "{name}");
    }
}

#[test]
fn stored_parity_mends_damage() {
    let mut protected = files("archive/must-decode");
    protected.retain(|file| file.name.starts_with("parity"));
    assert!(!protected.is_empty());
    for Golden { name, mut bytes, expected } in protected {
        bytes[..200].fill(0);
        let mut saved = Vec::new();
        assert!(internal::recover(Cursor::new(bytes), 1, &mut saved).unwrap().repaired_bytes > 0, "{name}");
        assert_eq!(digest(&saved), expected, "{name}");
    }
}

#[test]
fn bad_archives_are_refused_for_their_cause() {
    for Golden { name, bytes, expected } in files("archive/must-reject") {
        let error = decompress(&bytes).expect_err(&name);
        assert!(error.to_string().contains(&expected), "{name}: {error}");
        // What is only newer must never be reported as lost.
        let is_newer = name.starts_with("newer");
        assert_eq!(matches!(error, Error::NewerVersion(_)), is_newer, "{name}");
        for findings in [internal::test(&bytes[..], 2), internal::recover(Cursor::new(&bytes), 1, &mut Vec::new())] {
            assert_eq!(matches!(findings, Err(Error::NewerVersion(_))), is_newer, "{name}");
            assert!(!findings.is_ok_and(|findings| findings.faults.is_empty()), "{name}");
        }
    }
}

/// What the file holds: a model's file, or the records and escapes, each after its length.
fn decode_records(file: &Golden, model: &Model) -> Result<Vec<u8>, RecordError> {
    let mut content = Vec::new();
    if file.name.ends_with(".model") {
        return Ok(Model::from_bytes(&file.bytes)?.to_bytes());
    } else if file.name.ends_with(".independent") {
        let (mut decoder, mut codes) = (IndependentDecoder::new(model), Reader::new(&file.bytes));
        while !codes.rest().is_empty() {
            content.put_bytes(decoder.decode(codes.bytes()?)?);
        }
    } else {
        let mut decoder = RecordDecoder::new(Some(model));
        decoder.feed(&file.bytes);
        while let Some(event) = decoder.next_event()? {
            if let Event::Record(bytes) | Event::Escape(bytes) = event {
                content.put_bytes(bytes);
            }
        }
    }
    Ok(content)
}

fn trained_model() -> Model {
    let file = files("record/must-decode").into_iter().find(|file| file.name == "trained.model");
    Model::from_bytes(&file.unwrap().bytes).unwrap()
}

#[test]
fn the_records_decode_and_hold_every_frame_op_and_piece() {
    let model = trained_model();
    let missed = census::missed_by(|| {
        for file in files("record/must-decode") {
            assert_eq!(digest(&decode_records(&file, &model).expect(&file.name)), file.expected, "{}", file.name);
        }
    });
    assert!(missed.is_empty(), "no golden file has {missed:?}");
}

#[test]
fn bad_records_and_models_are_refused_for_their_cause() {
    let model = trained_model();
    for file in files("record/must-reject") {
        let error = decode_records(&file, &model).expect_err(&file.name);
        assert!(error.to_string().contains(&file.expected), "{}: {error}", file.name);
    }
}
