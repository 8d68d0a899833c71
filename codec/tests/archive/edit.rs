//! Append and alter give what packing the edited text would, and code few blocks again.

use std::ops::RangeInclusive;

use gramz_benches::sample::{self, Random};
use gramz_codec::{Grammar, Options, decompress, internal};

use crate::{block_frames, lines, open, pack, small_blocks, table, tables, utf16};

fn append(archive: &[u8], addition: &[u8]) -> Vec<u8> {
    let mut edited = Vec::new();
    open(archive).append(addition, &small_blocks(), &mut edited).unwrap();
    edited
}

fn alter(archive: &[u8], lines: RangeInclusive<usize>, replacement: &[u8], threads: usize) -> Vec<u8> {
    let (lines, mut edited) = (*lines.start() as u64..=*lines.end() as u64, Vec::new());
    open(archive).alter(lines, replacement, &small_blocks().threads(threads), &mut edited).unwrap();
    edited
}

/// `edited` is one sound archive of `text`, whose index says what a fresh one's would.
#[track_caller]
fn assert_holds(edited: &[u8], text: &[u8], grammar: &str) {
    assert!(decompress(edited).unwrap() == text);
    assert!(internal::test(edited, 1).unwrap().faults.is_empty());
    let fresh = pack(text, &Options::new().grammar(Grammar::builtin(grammar).unwrap()));
    let (listing, expected) = (open(edited).listing(), open(&fresh).listing());
    assert_eq!((listing.archives, &listing.grammars), (1, &expected.grammars));
    assert_eq!((listing.total.lines(), listing.parsed_bytes), (expected.total.lines(), expected.parsed_bytes));
    assert_eq!(tables(edited), tables(&fresh));
    for (name, ..) in tables(&fresh) {
        assert!(table(edited, &name).ok() == table(&fresh, &name).ok(), "{name}");
    }
}

/// How many of `archive`'s payloads `edited` lacks.
fn recoded(archive: &[u8], edited: &[u8]) -> usize {
    let payload =
        |frame: std::ops::Range<usize>| &archive[frame.start + 10 + usize::from(archive[frame.start + 5])..frame.end];
    block_frames(archive)
        .into_iter()
        .map(payload)
        .filter(|payload| memchr::memmem::find(edited, payload).is_none())
        .count()
}

#[test]
fn appending_in_pieces_gives_the_whole() {
    for format in ["pgdump", "mysqldump", "csv"] {
        let text = sample::generate(format, 100_000);
        let mut archive = pack(b"", &Options::new().parity(3));
        for piece in text.chunks(14_321) {
            let edited = append(&archive, piece);
            assert!(recoded(&archive, &edited) <= 1, "{format}");
            archive = edited;
        }
        assert_holds(&archive, &text, format);
        assert_eq!(open(&archive).listing().parity_percent, 3);
    }
}

#[test]
fn altering_rows_codes_only_their_blocks_again() {
    let text = sample::generate("pgdump", 80_000);
    let (archive, mut lines) = (pack(&text, &small_blocks().level(gramz_codec::Level::new(1))), lines(&text));
    let edge = open(&archive).listing().blocks[3].after.newlines as usize;
    assert_eq!(recoded(&archive, &alter(&archive, edge..=edge, b"", 1)), 1);
    assert_eq!(recoded(&archive, &alter(&archive, edge + 1..=edge + 1, b"", 1)), 1);

    let edited = alter(&archive, edge..=edge + 1, b"a row\twithout a newline", 2);
    lines.splice(edge - 1..=edge, [&b"a row\twithout a newline\n"[..]]);
    assert_holds(&edited, &lines.concat(), "pgdump");
    assert_eq!(recoded(&archive, &edited), 2);
}

#[test]
fn altering_before_a_statement_of_many_blocks_copies_them() {
    let text = sample::generate("mysqldump", 80_000);
    let archive = pack(&text, &small_blocks());
    let edited = alter(&archive, 2..=2, b"-- a remark\n", 1);
    assert_holds(&edited, &[lines(&text)[0], b"-- a remark\n", &lines(&text)[2..].concat()].concat(), "mysqldump");
    assert_eq!(recoded(&archive, &edited), 1);
}

#[test]
fn an_edit_that_changes_how_later_blocks_parse_corrects_their_index() {
    let text = sample::generate("pgdump", 80_000);
    let archive = pack(&text, &small_blocks());
    let line_of = |start: &[u8]| lines(&text).iter().position(|line| line.starts_with(start)).unwrap() + 1;
    let edits: [(usize, &[u8]); 3] = [
        (line_of(b"COPY"), b"COPY public.renamed (id) FROM stdin;\n"),
        (line_of(b"\\."), b""),
        (200, b"\\.\nCOPY split (a) FROM stdin;\n"),
    ];
    for (line, replacement) in edits {
        let mut expected = lines(&text);
        expected[line - 1] = replacement;
        assert_holds(&alter(&archive, line..=line, replacement, 2), &expected.concat(), "pgdump");
    }
}

#[test]
fn a_series_of_random_edits_matches_the_same_edits_of_the_text() {
    let mut random = Random(1);
    let mut text = sample::generate("csv", 90_000);
    let mut archive = pack(&text, &small_blocks());
    for round in 0..30 {
        let mut lines = lines(&text);
        let first = 2 + random.below(lines.len() - 1);
        let last = lines.len().min(first + random.below(2) * random.below(200));
        let start = 1 + random.below(lines.len() - 200);
        let replacement = lines[start..start + random.below(2) * random.below(200)].concat();
        archive = alter(&archive, first..=last, &replacement, 1 + round % 3);
        lines.splice(first - 1..last, [&replacement[..]]);
        text = lines.concat();
        assert_holds(&archive, &text, "csv");
    }
    assert_eq!(decompress(&alter(&archive, 1..=usize::MAX, b"", 1)).unwrap(), b"");
}

#[test]
fn a_users_grammar_travels_with_the_archive() {
    let source = "file = { SOI ~ pair* ~ EOI }\npair = { key ~ \"=\" ~ value ~ \";\" }\n\
                  key = @{ ASCII_ALPHA+ }\nvalue = @{ ASCII_DIGIT+ }\n";
    let archive = pack(b"a=1;", &Options::new().grammar(Grammar::compile("pairs.pest", source, None).unwrap()));
    let listing = open(&append(&append(&archive, &b"bc=23;".repeat(20_000)), b"d=4;")).listing();
    assert_eq!((listing.grammars, listing.parsed_bytes), (vec!["pairs.pest".to_owned()], 120_008));
    assert!(listing.records >= 20_002);
}

#[test]
fn an_edit_under_another_grammar_parses_everything_again() {
    let text = sample::generate("pgdump", 80_000);
    let archive = pack(&text, &small_blocks().grammar(Grammar::builtin("lines").unwrap()));
    let (options, mut edited) = (small_blocks().grammar(Grammar::builtin("pgdump").unwrap()), Vec::new());
    open(&archive).append(&b""[..], &options, &mut edited).unwrap();
    assert_holds(&edited, &text, "pgdump");
}

#[test]
fn an_edit_merges_concatenated_archives() {
    let texts = [sample::generate("pgdump", 20_000), sample::generate("csv", 20_000), sample::generate("pgdump", 9000)];
    let archive = texts.each_ref().map(|text| pack(text, &small_blocks())).concat();
    let (text, seam) = (texts.concat(), lines(&texts[0]).len() + lines(&texts[1]).len());
    let edited = alter(&append(&archive, b"-- more\n"), seam - 3..=seam - 3, b"", 1);
    let mut expected = lines(&text);
    expected.remove(seam - 4);
    assert!(decompress(&edited).unwrap() == [&expected.concat()[..], b"-- more\n"].concat());
    assert_eq!(open(&edited).listing().archives, 1);
    // The two dumps name no database, so their tables are not known to be the same.
    let own = |text: &[u8], number| {
        let tables = tables(&pack(text, &Options::new())).into_iter();
        tables.map(move |(name, rows, bytes)| (format!("{name}#{number}"), rows, bytes))
    };
    assert_eq!(tables(&edited), own(&texts[0], 1).chain(own(&texts[2], 2)).collect::<Vec<_>>());
}

#[test]
fn utf16_is_edited_by_its_own_lines() {
    let text = sample::generate("csv", 50_000);
    let wide = |text: &[u8]| utf16(text, u16::to_le_bytes);
    let edited = alter(&pack(&wide(&text), &small_blocks()), 500..=501, &wide(b"new")[2..], 1);
    let mut expected = lines(&text);
    expected.splice(499..501, [&b"new\n"[..]]);
    assert!(decompress(&edited).unwrap() == wide(&expected.concat()));
}
