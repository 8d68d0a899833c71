//! Any bytes come back, from an archive that depends on nothing but the input and the options.

use std::io::{self, Read, Write};

use gramz_benches::sample::{self, Random};
use gramz_codec::{Decoder, Encoder, Error, Grammar, Level, Options, compress, decompress};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{open, pack, pack_with_report, small_blocks, tables, utf16};

#[test]
fn every_format_is_detected_and_parsed_across_blocks() {
    for format in sample::FORMATS {
        let input = sample::generate(format, 150_000);
        let (archive, report) = pack_with_report(&input, &small_blocks().verify(true));
        assert_eq!(report.grammar.as_deref(), Some(format));
        assert_eq!((report.original_bytes, report.parsed_bytes), (input.len() as u64, input.len() as u64), "{format}");
        assert_eq!(report.archive_bytes, archive.len() as u64);
        assert!(report.blocks > 30, "{format} has {} blocks", report.blocks);
        assert!(decompress(&archive).unwrap() == input, "{format}");
    }
}

/// Blocks start inside strings that hold newlines and look like other tables, so most guesses are wrong.
fn misleading_dump() -> Vec<u8> {
    let mut dump = String::from("--\n-- PostgreSQL database dump\n--\n");
    for row in 0..3000 {
        let decoy = "COPY decoy (a) FROM stdin;\n1\n".repeat(row % 4);
        dump += &format!("INSERT INTO t{} VALUES ({row}, 'line\n{decoy}');\n", row / 70);
    }
    dump.into()
}

#[test]
fn the_archive_is_the_same_for_any_threads_and_any_writes() {
    for input in [sample::generate("pgdump", 200_000), sample::generate("mysqldump", 200_000), misleading_dump()] {
        let expected = pack(&input, &small_blocks());
        assert_eq!(tables(&expected), tables(&pack(&input, &Options::new())));
        for (threads, piece) in [(1, 777), (2, 50_000), (7, 4096)] {
            let mut encoder = Encoder::with_options(Vec::new(), small_blocks().threads(threads)).unwrap();
            for piece in input.chunks(piece) {
                encoder.write_all(piece).unwrap();
                if threads == 2 {
                    encoder.flush().unwrap();
                }
            }
            assert!(encoder.finish().unwrap() == expected, "{threads} threads");

            let mut encoder = Encoder::with_options(Vec::new(), small_blocks().threads(threads)).unwrap();
            encoder.read_from(&input[..]).unwrap();
            assert!(encoder.finish().unwrap() == expected, "{threads} threads, reading");

            let mut restored = Vec::new();
            Decoder::with_threads(&expected[..], threads).read_to_end(&mut restored).unwrap();
            assert!(restored == input);
        }
    }
}

#[test]
fn the_last_block_is_never_tiny() {
    for length in (4000..13_000).step_by(250) {
        let blocks = open(&pack(&Random(1).bytes(length), &small_blocks())).listing().blocks;
        assert!(blocks.iter().all(|block| block.after.bytes - block.before.bytes >= 1024), "{length}");
    }
}

#[test]
fn a_record_longer_than_any_carry_comes_back() {
    let input = [b"a,b\n1,\"", &b"x\n".repeat(200_000)[..], b"\"\n2,y\n"].concat();
    let options = Options::new().block_size(1024).grammar(Grammar::builtin("csv").unwrap());
    let archive = pack(&input, &options);
    assert!(decompress(&archive).unwrap() == input);
    assert!(pack(&input, &options.threads(3)) == archive);
}

#[test]
fn concatenated_archives_are_one() {
    let parts: [&[u8]; 4] = [b"one\ntw", b"", b"o\n", b"\0three"];
    let archive = parts.map(|part| compress(part, Level::default()).unwrap()).concat();
    assert_eq!(decompress(&archive).unwrap(), parts.concat());
    let listing = open(&archive).listing();
    assert_eq!((listing.archives, listing.total.bytes, listing.total.lines()), (4, 14, 3));
}

#[test]
fn utf16_is_parsed_and_as_small_as_its_twin() {
    let text = [&sample::generate("csv", 200_000)[..], "1,é,𝄞,語,,,,,\n".as_bytes()].concat();
    let twin = pack(&text, &Options::new()).len();
    for spell in [u16::to_le_bytes, u16::to_be_bytes] {
        let marked = utf16(&text, spell);
        for input in [&marked[..], &marked[2..], &marked[..marked.len() - 1]] {
            let (archive, report) = pack_with_report(input, &Options::new());
            assert_eq!(report.grammar.as_deref(), Some("csv"));
            assert!(report.parsed_bytes + 100 > report.original_bytes);
            assert!(archive.len() * 10 <= twin * 11, "{} against {twin}", archive.len());
            assert!(decompress(&archive).unwrap() == input);
            assert!(decompress(&pack(input, &small_blocks().threads(2))).unwrap() == input);
        }
    }
}

#[test]
fn options_out_of_range_are_refused() {
    for options in [Options::new().parity(101), Options::new().block_size(1023), Options::new().block_size(33 << 20)] {
        assert!(matches!(Encoder::with_options(Vec::new(), options), Err(Error::BadArgument(_))));
    }
}

#[test]
fn an_encoder_that_failed_to_write_does_not_finish() {
    struct FailsOnce(bool);
    impl Write for FailsOnce {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            if std::mem::take(&mut self.0) { Err(io::ErrorKind::StorageFull.into()) } else { Ok(bytes.len()) }
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let mut encoder = Encoder::with_options(FailsOnce(true), small_blocks()).unwrap();
    assert_eq!(encoder.write_all(&[0; 100_000]).unwrap_err().kind(), io::ErrorKind::StorageFull);
    assert!(matches!(encoder.finish(), Err(Error::Io(error)) if error.kind() == io::ErrorKind::StorageFull));
}

/// Pieces of every format, of noise and of archives, cut anywhere.
fn patchwork(seed: u64) -> Vec<u8> {
    let mut random = Random(seed);
    let mut input = Vec::new();
    for _ in 0..random.below(5) {
        let format = sample::FORMATS[random.below(sample::FORMATS.len())];
        let piece = match random.below(6) {
            0 => random.bytes(9000),
            1 => pack(&sample::generate(format, 9000), &small_blocks()),
            2 => utf16(&sample::generate(format, 4000), u16::to_le_bytes),
            _ => sample::generate(format, 9000),
        };
        let start = random.below(2) * random.below(piece.len());
        input.extend_from_slice(&piece[start..start + random.below(piece.len() - start + 1)]);
    }
    input
}

fn any_grammar() -> impl Strategy<Value = Options> {
    let choose = |name: Option<&str>| {
        name.map_or(small_blocks(), |name| small_blocks().grammar(Grammar::builtin(name).unwrap()))
    };
    prop::option::of(prop::sample::select(Grammar::builtin_names())).prop_map(choose)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_bytes_come_back_under_any_grammar(seed: u64, options in any_grammar()) {
        let input = patchwork(seed);
        let archive = pack(&input, &options);
        prop_assert!(decompress(&archive).unwrap() == input);
        prop_assert!(pack(&input, &options.threads(3)) == archive);
    }

    #[test]
    fn input_that_no_grammar_fits_costs_little_more_than_zstd(seed: u64, options in any_grammar(), alphabet in 2..=256usize) {
        let mut random = Random(seed);
        let mut input = [&b""[..], b"\xFF\xFE", b"\xF7GMZ"][random.below(3)].to_vec();
        let words: Vec<Vec<u8>> = (0..=random.below(3000)).map(|_| (0..=random.below(9)).map(|_| random.below(alphabet) as u8).collect()).collect();
        input.extend((0..random.below(5000)).flat_map(|_| &words[random.below(words.len())]));

        let archive = pack(&input, &options);
        let blocks = open(&archive).listing().blocks;
        let zstd = |range: std::ops::Range<u64>| zstd::bulk::compress(&input[range.start as usize..range.end as usize], 3).unwrap().len();
        let peer: usize = blocks.iter().map(|block| zstd(block.before.bytes..block.after.bytes)).sum();
        prop_assert!(archive.len() <= peer + peer / 100 + 200 + 128 * blocks.len(), "{} against {peer}", archive.len());
        prop_assert!(decompress(&archive).unwrap() == input);
    }
}
