//! An archive carries its original's hash and its level, and knows its own blocks.

use std::io::Cursor;

use gramz_benches::sample::{self, Random};
use gramz_codec::internal::Archive;
use gramz_codec::{Error, Level, Options, decompress};

use crate::forge::as_first_release;
use crate::{block_frames, open, pack, pack_with_report, small_blocks, utf16};

#[track_caller]
fn assert_hash_is_right(archive: &[u8]) {
    assert_eq!(open(archive).listing().blake3, Some(blake3::hash(&decompress(archive).unwrap()).into()));
}

#[test]
fn the_hash_depends_on_neither_cuts_nor_threads() {
    let dump = sample::generate("mysqldump", 90_000);
    for input in [&b""[..], &dump[..1024], &dump[..65_536], &dump, &utf16(&dump, u16::to_le_bytes)] {
        for options in [Options::new(), small_blocks().threads(3), Options::new().block_size(1025)] {
            let (archive, report) = pack_with_report(input, &options);
            assert_eq!(blake3::hash(input), report.blake3);
            assert_eq!(open(&archive).listing().blake3, Some(report.blake3));
        }
    }
    let (one, empty) = (pack(&dump, &small_blocks()), pack(b"", &small_blocks()));
    assert_eq!(open(&one.repeat(2)).listing().blake3, None);
    assert_hash_is_right(&[&empty[..], &one, &empty].concat());
}

#[test]
fn edits_keep_the_hash_right() {
    let mut random = Random(1);
    let options = Options::new().level(Level::new(1)).block_size(400_000).threads(2);
    let first = pack(&random.bytes(3_500_000), &options);
    for mut archive in [as_first_release(&first), [&first[..], &pack(b"more\n", &options)].concat(), first] {
        for round in 0..6 {
            let (mut old, mut edited) = (open(&archive), Vec::new());
            let (line, addition) =
                (1 + random.below(old.total().lines() as usize) as u64, random.bytes(round * 90_000));
            match round {
                0 | 2 | 4 => old.append(&addition[..], &options, &mut edited),
                5 => old.alter(line..=u64::MAX, &b""[..], &options, &mut edited),
                _ => old.alter(line..=line + 9, &addition[..], &options, &mut edited),
            }
            .unwrap();
            assert_hash_is_right(&edited);
            archive = edited;
        }
    }
}

#[test]
fn edits_keep_the_level_and_the_block_size_unless_given_others() {
    let text = sample::generate("csv", 30_000);
    let options = small_blocks().level(Level::new(6));
    let (archive, mut kept, mut changed) = (pack(&text[..3000], &options), Vec::new(), Vec::new());
    open(&archive).append(&text[3000..], &Options::new(), &mut kept).unwrap();
    assert!(kept == pack(&text, &options));
    open(&archive).append(&text[3000..], &Options::new().level(Level::new(1)), &mut changed).unwrap();
    assert_eq!([&kept, &changed].map(|edited| open(edited).listing().level), [Some(6), Some(1)]);
}

#[test]
fn no_seeking_read_or_edit_takes_a_block_of_another_archive() {
    for release in [<[u8]>::to_vec, as_first_release] {
        let [ours, theirs] = [1, 2].map(|byte| release(&pack(&[byte, 0, b'\n'].repeat(9000), &small_blocks())));
        let place = block_frames(&ours)[2].clone();
        assert_eq!(place, block_frames(&theirs)[2]);
        let mixed = [&ours[..place.start], &theirs[place.clone()], &ours[place.end..]].concat();
        let (mut printed, options) = (Vec::new(), Options::new());
        let outcomes = [
            open(&mixed).write_lines(1..=u64::MAX, 1, &mut printed),
            open(&mixed).write_bytes(9000..9001, 1, &mut printed),
            open(&mixed).append(&b"x"[..], &options, Vec::new()).map(drop),
            open(&mixed).alter(1..=1, &b""[..], &options, Vec::new()).map(drop),
        ];
        assert!(outcomes.iter().all(|outcome| matches!(outcome, Err(Error::Corrupt(_)))), "{outcomes:?}");
        assert!(!printed.contains(&2));
    }
}

#[test]
fn an_index_of_another_archive_is_not_listed() {
    let [ours, theirs] = [b"one\n", b"two\n"].map(|text| pack(text, &Options::new()));
    let end = crate::frames(&ours).pop().unwrap().start;
    let mixed = [&theirs[..end], &ours[end..]].concat();
    assert!(matches!(Archive::open(Cursor::new(mixed)), Err(Error::Corrupt(text)) if text.contains("disagree")));
}
