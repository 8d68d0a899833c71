//! Frames with sound checksums and unwelcome content.

use std::io::Cursor;

use gramz_benches::sample::{self, Random};
use gramz_codec::internal::{self, Archive};
use gramz_codec::{Error, Grammar, Options, decompress};

use crate::forge::{Frame, forge, unsqueezed, varint};
use crate::{BLOCK, frames, open, pack};

const TEXT: &[u8] = b"one\ntwo\n";

#[test]
fn a_later_version_may_add_skippable_frames_and_fields() {
    let archive = pack(TEXT, &Options::new());
    assert_eq!(forge(&archive, |_| {}), archive);
    let grown = forge(&archive, |frames| {
        frames[1].fields.push(7);
        frames.insert(2, Frame { kind: 0xE0, fields: vec![1], payload: b"new".into() });
    });
    assert_eq!(decompress(&grown).unwrap(), TEXT);
    assert!(internal::test(&grown[..], 1).unwrap().faults.is_empty());
    assert_eq!(open(&grown).total().bytes, 8);
}

#[test]
fn a_grammar_of_a_later_version_stops_edits_but_not_restoring() {
    let grammar = Grammar::compile("own", "all = { ANY* }", None).unwrap();
    let archive = forge(&pack(TEXT, &Options::new().grammar(grammar)), |frames| {
        // As long as the old payload, so that the index still finds the block.
        let source = format!("{:1$}", "a={#gramz_x=A}", frames[1].payload.len() - 4);
        frames[1].payload = [&[0, 1, b'a', source.len() as u8], source.as_bytes()].concat();
    });
    assert_eq!(decompress(&archive).unwrap(), TEXT);
    let refusal = open(&archive).append(TEXT, &Options::new(), Vec::new());
    assert!(matches!(refusal, Err(Error::NewerVersion(_))), "{refusal:?}");
}

#[test]
fn sizes_past_a_limit_are_refused_before_any_memory_is_taken() {
    let archive = pack(TEXT, &Options::new());
    let start = &archive[frames(&archive)[0].clone()];
    let vast_frame = [start, &Frame { kind: BLOCK, fields: Vec::new(), payload: vec![0] }.header(1 << 40)].concat();
    let vast_block = forge(&archive, |frames| drop(frames[1].fields.splice(3..4, varint(1 << 40))));
    let vast_index = forge(&archive, |frames| drop(frames[2].payload.splice(..1, varint(1 << 40))));
    let errors =
        [decompress(&vast_frame).err(), decompress(&vast_block).err(), Archive::open(Cursor::new(vast_index)).err()];
    for error in errors {
        assert!(matches!(&error, Some(Error::Corrupt(text)) if text.contains("the limit")), "{error:?}");
    }
}

#[test]
fn a_block_that_decodes_to_other_bytes_is_lost_and_not_written() {
    let forged = forge(&pack(TEXT, &Options::new()), |frames| frames[1].fields[5] ^= 1);
    assert!(matches!(decompress(&forged), Err(Error::Corrupt(text)) if text.contains("block 1, bytes 0:8")));
    let mut saved = Vec::new();
    let findings = internal::recover(Cursor::new(&forged), 1, &mut saved).unwrap();
    assert_eq!((saved.len(), findings.losses[0].to_string().as_str()), (0, "block 1: bytes 0:8, lines 1:2"));
}

#[test]
fn a_test_checks_the_hash() {
    let archive = pack(TEXT, &Options::new());
    let forged = forge(&archive, |frames| {
        let mut content = unsqueezed(&frames[2].payload);
        let at = memchr::memmem::find(&content, blake3::hash(TEXT).as_bytes()).unwrap();
        content[at] ^= 1;
        frames[2].payload = [&[0], &content[..]].concat();
    });
    let findings = internal::test(&[&archive[..], &forged].concat()[..], 1).unwrap();
    assert!(matches!(&findings.faults[..], [fault] if fault.contains("BLAKE3")) && findings.blake3.is_none());
    assert!(!internal::recover(Cursor::new(&forged), 1, &mut Vec::new()).unwrap().is_whole());
}

#[test]
fn no_forged_header_or_index_yields_wrong_bytes() {
    let original = sample::generate("pgdump", 2500);
    let archive = pack(&original, &Options::new().block_size(1024).parity(1));
    let (mut random, mut refused) = (Random(1), 0);
    for _ in 0..1500 {
        let forged = forge(&archive, |frames| {
            let index = frames.iter().position(|frame| frame.kind == 3).unwrap();
            let squeezed = &frames[index].payload;
            if let Some(content) =
                [1, 2].iter().find_map(|&skip| zstd::bulk::decompress(&squeezed[skip..], 1 << 16).ok())
            {
                frames[index].payload = [&[0], &content[..]].concat();
            }
            let chosen = random.below(2 * frames.len());
            let frame = frames.get_mut(chosen).filter(|frame| frame.kind != 3);
            let bytes = match frame {
                Some(frame) => &mut frame.fields,
                None => &mut frames[index].payload,
            };
            let at = random.below(bytes.len());
            bytes.splice(at..=at, varint(random.word() >> random.below(64)));
        });
        match decompress(&forged) {
            Ok(restored) => assert!(restored == original),
            Err(_) => refused += 1,
        }
        let mut saved = Vec::new();
        if internal::recover(Cursor::new(&forged), 1, &mut saved).is_ok_and(|findings| findings.faults.is_empty()) {
            assert!(saved == original);
        }
        let Ok(mut archive) = Archive::open(Cursor::new(&forged)) else { continue };
        assert_eq!(archive.listing().total.bytes, original.len() as u64);
        let mut sink = Vec::new();
        let _ = (
            archive.write_tables(&crate::request(&["regions"]), 1, &mut sink, |_| {}),
            archive.write_lines(30..=60, 1, &mut sink),
            archive.part(2, 3),
        );
        let mut appended = Vec::new();
        if archive.append(&b""[..], &Options::new(), &mut appended).is_ok() {
            assert!(decompress(&appended).unwrap() == original);
        }
    }
    assert!(refused > 100, "only {refused} forgeries reached a check");
}
