//! Damage is always seen, never decoded, and costs only the blocks that it touches.

mod accidents;

use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::ops::Range;

use gramz_benches::sample::{self, Random};
use gramz_codec::internal::{self, Archive, Findings};
use gramz_codec::{Decoder, Error, Options};

use crate::{block_frames, frames, lines, open, pack, small_blocks};

fn recover(archive: &[u8]) -> (Vec<u8>, Findings) {
    let mut saved = Vec::new();
    let findings = internal::recover(Cursor::new(archive), 2, &mut saved).unwrap();
    assert_eq!(findings.intact_bytes, saved.len() as u64);
    (saved, findings)
}

/// Both readers refuse `damaged`, and the decoder writes only a prefix of `original`.
#[track_caller]
fn assert_caught(damaged: &[u8], original: &[u8]) -> Error {
    let mut written = Vec::new();
    let error = Decoder::new(damaged).write_to(&mut written).expect_err("the decoder saw nothing wrong");
    assert!(original.starts_with(&written));
    assert!(!internal::test(damaged, 1).is_ok_and(|findings| findings.faults.is_empty()), "the test saw nothing wrong");
    error
}

/// Recovery saves all of `original` but the `lost` blocks of `archive`, and names exactly their bytes and lines.
#[track_caller]
fn assert_loses(damaged: &[u8], archive: &[u8], original: &[u8], lost: &[usize]) {
    let bytes_of = |block: &internal::BlockListing| block.before.bytes as usize..block.after.bytes as usize;
    let blocks: Vec<_> = open(archive).listing().blocks.iter().map(bytes_of).collect();
    let kept = (0..blocks.len()).filter(|block| !lost.contains(block));
    let (saved, findings) = recover(damaged);
    assert!(saved == kept.flat_map(|block| &original[blocks[block].clone()]).copied().collect::<Vec<_>>());

    let describe = |&block: &usize| {
        let Range { start, end } = blocks[block];
        let (first, last) = (lines(&original[..=start]).len(), lines(&original[..end]).len());
        format!("block {}: bytes {start}:{end}, lines {first}:{last}", block + 1)
    };
    let expected: Vec<_> = lost.iter().map(describe).collect();
    for findings in [findings, internal::test(damaged, 1).unwrap()] {
        assert_eq!(findings.losses.iter().map(ToString::to_string).collect::<Vec<_>>(), expected);
        assert!(!findings.faults.is_empty());
    }
}

fn zeroed(archive: &[u8], ranges: impl IntoIterator<Item = Range<usize>>) -> Vec<u8> {
    let mut damaged = archive.to_vec();
    ranges.into_iter().for_each(|range| damaged[range].fill(0));
    damaged
}

/// Two concatenated archives with every kind of frame and an escaped marker. The first ends at the offset returned.
fn varied_archive() -> (Vec<u8>, Vec<u8>, usize) {
    let (first, second) = (b"1,2\n".repeat(600), b"\0\xF7GMZ\x02");
    let head = pack(&first, &Options::new().block_size(1024).parity(1));
    ([&head[..], &pack(second, &Options::new())].concat(), [&first[..], second].concat(), head.len())
}

#[test]
fn every_changed_bit_is_caught() {
    let (archive, original, _) = varied_archive();
    assert!(internal::test(&archive[..], 1).unwrap().faults.is_empty());
    let plain_parity = |at: usize| {
        frames(&archive).iter().any(|frame| frame.len() > 1000 && (frame.start + 40..frame.end - 40).contains(&at))
    };
    for at in (0..archive.len()).filter(|&at| at % 64 == 0 || !plain_parity(at)) {
        for bit in 0..8 {
            let mut damaged = archive.clone();
            damaged[at] ^= 1 << bit;
            assert_caught(&damaged, &original);
        }
    }
}

#[test]
fn every_truncation_is_caught() {
    let (archive, original, seam) = varied_archive();
    for length in (0..archive.len()).filter(|&length| length != seam) {
        let error = assert_caught(&archive[..length], &original);
        assert!(matches!(error, Error::Truncated), "at {length}: {error}");
        assert!(Archive::open(Cursor::new(&archive[..length])).is_err(), "at {length}");
    }
}

#[test]
fn trailing_bytes_and_foreign_files_are_caught() {
    let (archive, original, _) = varied_archive();
    assert!(matches!(assert_caught(&[&archive[..], b"\n"].concat(), &original), Error::Corrupt(_)));
    assert!(matches!(assert_caught(b"plain text", b""), Error::NotAnArchive));
    assert!(matches!(Archive::open(Cursor::new(b"plain text")), Err(Error::NotAnArchive)));
    assert!(matches!(internal::recover(Cursor::new(b"plain text"), 1, &mut Vec::new()), Err(Error::NotAnArchive)));
}

#[test]
fn every_dropped_repeated_or_swapped_frame_is_caught() {
    let (archive, original, seam) = varied_archive();
    let pieces: Vec<_> = frames(&archive[..seam]).into_iter().map(|frame| &archive[frame]).collect();
    for at in 0..pieces.len() {
        let (mut dropped, mut repeated, mut swapped) = (pieces.clone(), pieces.clone(), pieces.clone());
        dropped.remove(at);
        repeated.insert(at, pieces[at]);
        swapped.swap(at, (at + 1) % pieces.len());
        for damaged in [dropped, repeated, swapped] {
            assert_caught(&damaged.concat(), &original);
        }
    }
}

#[test]
fn a_block_of_another_archive_is_caught() {
    let [ours, theirs] = [1, 2].map(|byte| pack(&[byte, 0].repeat(10_000), &small_blocks()));
    let (mut mixed, place) = (ours.clone(), block_frames(&ours)[1].clone());
    mixed.splice(place, theirs[block_frames(&theirs)[1].clone()].to_vec());
    assert!(matches!(gramz_codec::decompress(&mixed), Err(Error::Corrupt(_))));
    assert!(recover(&mixed).1.doubtful);
}

#[test]
fn recovery_names_exactly_what_is_lost() {
    for format in ["pgdump", "mysqldump"] {
        let original = sample::generate(format, 40_000);
        let archive = pack(&original, &small_blocks());
        let (blocks, end) = (block_frames(&archive), archive.len());
        let (last, end_record) = (blocks.len() - 1, frames(&archive).pop().unwrap());
        let middle = |block: usize| blocks[block].start + 40..blocks[block].start + 50;
        let check = |damaged: Vec<u8>, lost: &[usize]| assert_loses(&damaged, &archive, &original, lost);

        check(zeroed(&archive, [middle(2), middle(3), middle(6)]), &[2, 3, 6]);
        check(zeroed(&archive, [0..blocks[0].start, blocks[last].end..end_record.start]), &[]);
        check(zeroed(&archive, [0..blocks[1].start + 1, end_record.clone()]), &[0, 1]);
        check(zeroed(&archive, Some(blocks[last].start..end_record.start)), &[last]);
        check(archive[blocks[0].start + 9..].to_vec(), &[0]);
        check([&archive[..blocks[4].start], &archive[blocks[4].end..]].concat(), &[4]);
        check([&archive[..blocks[4].end], &archive[blocks[3].start..]].concat(), &[]);
        let swapped = [0..blocks[1].start, blocks[2].clone(), blocks[1].clone(), blocks[2].end..end];
        check(swapped.map(|range| &archive[range]).concat(), &[]);

        let (saved, findings) = recover(&archive[..blocks[5].start + 30]);
        assert!(saved == original[..open(&archive).listing().blocks[5].before.bytes as usize]);
        assert!(
            matches!(findings.losses[..], [loss] if loss.before.bytes == saved.len() as u64 && loss.after.is_none())
        );
    }
}

#[test]
fn recovery_tells_concatenated_archives_apart() {
    let originals = [sample::generate("csv", 14_000), sample::generate("jsonl", 40_000)];
    let archive = originals.each_ref().map(|original| pack(original, &small_blocks())).concat();
    let (blocks, listing, original) = (block_frames(&archive), open(&archive).listing(), originals.concat());
    assert_loses(&zeroed(&archive, [blocks[1].clone(), blocks[7].clone()]), &archive, &original, &[1, 7]);

    // A burst takes the first one's end and the second one's start, up to an early block and up to a late one.
    for resumes in [5, 9] {
        let (saved, findings) = recover(&zeroed(&archive, Some(blocks[2].start..blocks[resumes].start)));
        let lost = listing.blocks[2].before.bytes as usize..listing.blocks[resumes].before.bytes as usize;
        assert!(saved == [&original[..lost.start], &original[lost.end..]].concat());
        assert_eq!((findings.losses[0].before.bytes, findings.losses[0].after), (lost.start as u64, None));
    }
}

#[test]
fn an_archive_inside_the_data_does_not_fool_recovery() {
    let inner = pack(&Random(1).bytes(3000), &Options::new().block_size(1024));
    let original = [Random(2).bytes(4200), inner.clone(), Random(3).bytes(9000)].concat();
    let archive = pack(&original, &small_blocks());
    assert!(memchr::memmem::find(&archive, &inner[100..200]).is_some(), "the inner archive is not stored as it is");
    let enclosing = block_frames(&archive)[1].start;
    assert_loses(&zeroed(&archive, Some(enclosing..enclosing + 60)), &archive, &original, &[1]);
}

#[test]
fn five_percent_of_parity_survives_bad_sectors_and_a_burst() {
    let mut random = Random(1);
    let original = random.bytes(9_500_000);
    let archive = pack(&original, &Options::new().parity(5));
    let (length, index) = (archive.len(), block_frames(&archive).pop().unwrap().end);
    assert!((9_975_000..10_050_000).contains(&length), "{length}");

    let burst = |start: usize| Vec::from_iter(Some(start..start + length / 50));
    let mut cases = vec![burst(0), burst(length / 3), burst(index - length / 100), burst(length - length / 50)];
    for sure in [[0, index / 4096], [length / 4096 - 1, length / 4096]] {
        let sectors = sure.into_iter().chain((0..18).map(|_| random.below(length / 4096)));
        cases.push(sectors.map(|sector| sector * 4096..length.min((sector + 1) * 4096)).collect());
    }
    for case in cases {
        let (saved, findings) = recover(&zeroed(&archive, case.clone()));
        assert!(saved == original && findings.losses.is_empty() && !findings.doubtful, "{case:?}");
    }

    let (saved, findings) = recover(&zeroed(&archive, Some(0..length / 10)));
    assert_eq!((saved.len(), findings.repaired_bytes, findings.losses.len()), (0, 0, 1));
}

/// A disk that refuses any read which touches a bad range.
struct FailingDisk(Cursor<Vec<u8>>, Range<u64>);

impl Read for FailingDisk {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let (start, bad) = (self.0.position(), &self.1);
        if start < bad.end && bad.start < start + out.len() as u64 {
            Err(io::Error::other("bad sector"))
        } else {
            self.0.read(out)
        }
    }
}

impl Seek for FailingDisk {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.0.seek(target)
    }
}

#[test]
fn unreadable_sectors_are_damage_like_any_other() {
    let original = Random(1).bytes(300_000);
    for (parity, lost_blocks) in [(0, 1), (5, 0)] {
        let archive = pack(&original, &Options::new().block_size(100_000).parity(parity));
        let (mut saved, first_saved) = (Vec::new(), open(&archive).listing().blocks[lost_blocks].before.bytes as usize);
        let findings = internal::recover(FailingDisk(Cursor::new(archive), 8192..16_384), 1, &mut saved).unwrap();
        assert!(findings.losses.len() == lost_blocks && saved == original[first_saved..]);
    }
}

#[test]
fn parity_covers_every_group_and_every_concatenated_archive() {
    let originals = [Random(1).bytes(18 << 20), sample::generate("csv", 3000)];
    let archive =
        originals.each_ref().map(|original| pack(original, &Options::new().block_size(1 << 20).parity(2))).concat();
    let blocks = block_frames(&archive);
    let hurt = [0, 15, 17].map(|block| blocks[block].start..blocks[block].start + 100_000);
    let (saved, findings) = recover(&zeroed(&archive, hurt.into_iter().chain(blocks.last().cloned())));
    assert!(saved == originals.concat());
    assert!(findings.faults.is_empty() && findings.repaired_bytes >= 300_000);
}
