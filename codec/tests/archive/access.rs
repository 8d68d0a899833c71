//! Tables, ranges and parts, from only the blocks that hold them.

use std::io::{Read, Write};

use gramz_benches::sample::{self, Random};
use gramz_codec::{Encoder, Error, Options, internal};

use crate::{block_frames, lines, open, pack, pack_with_report, small_blocks, table, tables, utf16};

fn written(write: impl FnOnce(&mut Vec<u8>) -> gramz_codec::Result<()>) -> Vec<u8> {
    let mut out = Vec::new();
    write(&mut out).unwrap();
    out
}

#[test]
fn ranges_match_the_original() {
    let mut random = Random(1);
    let halves = [sample::generate("mysqldump", 15_000), sample::generate("csv", 15_000)];
    let halves = halves.each_ref().map(|half| &half[..half.len() - 5]);
    let (original, archive) = (halves.concat(), halves.map(|half| pack(half, &small_blocks())).concat());
    let (lines, mut archive) = (lines(&original), open(&archive));
    for first in 1..=lines.len() {
        let last = first + random.below(3) * random.below(80);
        let found = written(|out| archive.write_lines(first as u64..=last as u64, 1, out));
        assert!(found == lines[first - 1..last.min(lines.len())].concat(), "lines {first}:{last}");

        let start = random.below(original.len() + 1);
        let end = start + random.below(9000);
        let found = written(|out| archive.write_bytes(start as u64..end as u64, 2, out));
        assert!(found == original[start..end.min(original.len())], "bytes {start}:{end}");
    }
    let past = (lines.len() as u64 + 1, original.len() as u64 + 1);
    assert!(matches!(archive.write_lines(past.0..=u64::MAX, 1, &mut Vec::new()), Err(Error::BadArgument(_))));
    assert!(matches!(archive.write_bytes(past.1..u64::MAX, 1, &mut Vec::new()), Err(Error::BadArgument(_))));
}

#[test]
fn lines_of_utf16_are_whole() {
    // U+0A0A holds the newline's byte twice, and is no newline.
    let text: String = (1..=900).map(|line| format!("line {line} \u{0A0A}\n")).collect();
    let archive = pack(&utf16(text.as_bytes(), u16::to_le_bytes), &small_blocks());
    assert_eq!(open(&archive).total().lines(), 900);
    let expected = utf16(&lines(text.as_bytes())[299..700].concat(), u16::to_le_bytes);
    assert!(written(|out| open(&archive).write_lines(300..=700, 1, out)) == expected[2..]);
}

#[test]
fn only_the_blocks_that_are_needed_are_read() {
    let original = sample::generate("pgdump", 60_000);
    let intact = pack(&original, &small_blocks());
    let blocks = open(&intact).listing().blocks;
    let regions = memchr::memmem::find(&original, b"COPY public.regions").unwrap() as u64;
    let kept = blocks.iter().position(|block| regions < block.after.bytes).unwrap();
    assert!(regions + 120 < blocks[kept].after.bytes);
    let mut archive = intact.clone();
    for (_, frame) in block_frames(&intact).into_iter().enumerate().filter(|(block, _)| ![0, kept].contains(block)) {
        archive[frame].fill(0);
    }

    assert_eq!(table(&archive, "regions").unwrap(), table(&intact, "regions").unwrap());
    let (before, after) = (blocks[kept].before, blocks[kept].after);
    let expected = &original[before.bytes as usize..after.bytes as usize];
    assert!(written(|out| open(&archive).write_bytes(before.bytes..after.bytes, 2, out)) == expected);
    assert!(written(|out| open(&archive).write_lines(before.newlines + 1..=after.newlines, 2, out)) == expected);
    assert!(matches!(table(&archive, "orders"), Err(Error::Corrupt(_))));
}

const PREAMBLE: &str = "SET client_encoding = 'UTF8';\n";

#[test]
fn a_table_comes_whole_and_alone() {
    let rows: String =
        (0..2000).map(|row| format!("{row}\tname {row}{}\n", "\tragged".repeat(row % 97 / 96))).collect();
    let [long, other] = [("a.t", &rows[..]), ("b.t", "1\tother\n")]
        .map(|(name, rows)| format!("COPY {name} (id, name) FROM stdin;\n{rows}\\.\n"));
    let function =
        format!("CREATE FUNCTION f() RETURNS void AS $body$\nCOPY a.t (id, name) FROM stdin;\n{rows}\\.\n$body$;\n");
    let inserts = "INSERT INTO a.\"Odd \"\"one\"\"\" VALUES (1, 'x\nCOPY a.t (id) FROM stdin;\n');\n\
                   INSERT INTO a.\"Odd \"\"one\"\"\" VALUES (2, 'y'z unparsed);\n";
    let dump = format!("{PREAMBLE}{function}\n{long}\n{inserts}\n{other}SET late = 1;\n");

    for input in [dump.clone().into_bytes(), utf16(dump.as_bytes(), u16::to_le_bytes)] {
        let (archive, report) = pack_with_report(&input, &small_blocks().threads(3));
        assert!(report.parsed_bytes < report.original_bytes && report.blocks > 5);
        assert!(table(&archive, "a.t").unwrap() == format!("{PREAMBLE}{long}"));
        assert_eq!(table(&archive, "\"b\".t").unwrap(), format!("{PREAMBLE}{other}"));
        assert_eq!(table(&archive, "Odd \"one\"").unwrap(), format!("{PREAMBLE}{inserts}"));
        assert_eq!(tables(&archive).iter().map(|table| table.1).collect::<Vec<_>>(), [2000, 2, 1]);
        assert_eq!(table(&archive, "t").unwrap_err().to_string(), "t could mean any of these tables:\n  a.t\n  b.t");
        let unknown = table(&archive, "u").unwrap_err().to_string();
        assert_eq!(unknown, "there is no table u; the tables are:\n  a.\"Odd \"\"one\"\"\"\n  a.t\n  b.t");
    }
}

#[test]
fn a_statement_longer_than_a_block_comes_whole() {
    let dump = sample::generate("mysqldump", 50_000);
    let statement = lines(&dump).into_iter().find(|line| line.starts_with(b"INSERT")).unwrap();
    let archive = pack(&dump, &small_blocks());
    assert!(table(&archive, "orders").unwrap().as_bytes() == [b"/*!50503 SET NAMES utf8mb4 */;\n", statement].concat());
    assert_eq!(tables(&archive)[0].1, memchr::memmem::find_iter(statement, b"),(").count() as u64 + 1);
}

#[test]
fn parts_are_even_runs_of_whole_records() {
    let records: String = (0..1500).map(|row| format!("{row},\"first line\nsecond line\",end\n")).collect();
    let text = format!("id,text,end\n{records}");
    for options in [Options::new(), small_blocks()] {
        for (original, record_end) in
            [(text.clone().into_bytes(), &b"end\n"[..]), (utf16(text.as_bytes(), u16::to_be_bytes), b"\0d\0\n")]
        {
            let archive = pack(&original, &options);
            for parts in [1, 2, 7, 23] {
                let ranges: Vec<_> = (1..=parts).map(|part| open(&archive).part(part, parts).unwrap()).collect();
                assert_eq!((ranges[0].start, ranges[ranges.len() - 1].end), (0, original.len() as u64));
                assert!(ranges.windows(2).all(|pair| pair[0].end == pair[1].start));
                assert!(ranges.iter().all(|range| original[..range.end as usize].ends_with(record_end)));
                assert!(
                    ranges.iter().all(|range| (range.end - range.start).abs_diff(original.len() as u64 / parts) < 80)
                );
            }
        }
    }
    assert_eq!(open(&pack(b"", &Options::new())).part(2, 3).unwrap(), 0..0);
}

#[test]
fn attachments_come_back_forbid_edits_and_a_reader_starts_anywhere() {
    let original = sample::generate("jsonl", 20_000);
    let mut encoder = Encoder::with_options(Vec::new(), small_blocks()).unwrap();
    internal::attach(&mut encoder, 7, b"seven".into());
    encoder.write_all(&original).unwrap();
    internal::attach(&mut encoder, 1 << 30, b"\xF7GMZ\x04".into());
    let archive = encoder.finish().unwrap();
    assert!(gramz_codec::decompress(&archive).unwrap() == original);
    assert_eq!(open(&archive).attachments(1 << 30).unwrap(), [b"\xF7GMZ\x04"]);

    let (line, options, mut edited) = (&b"{}\n"[..], Options::new(), Vec::new());
    let appended = open(&archive).append(line, &options, &mut edited);
    for refusal in [appended, open(&archive).alter(1..=1, line, &options, &mut edited)] {
        assert!(refusal.unwrap_err().to_string().contains("record boundaries"));
    }
    assert_eq!(edited, b"");

    for start in [0, 1, 9999, original.len(), original.len() + 1] {
        let mut rest = Vec::new();
        open(&archive).into_reader(start as u64, 2).read_to_end(&mut rest).unwrap();
        assert!(rest == original[start.min(original.len())..]);
    }
}

#[test]
fn sizes_and_counts_pass_four_gibibytes() {
    const COPIES: u64 = 1100;
    // The zero makes it binary, which spares the test four million records.
    let piece = [&[0; 64][..], &vec![b'\n'; 4 << 20]].concat();
    let (concatenated, mut merged) = (pack(&piece, &Options::new()).repeat(COPIES as usize), Vec::new());
    open(&concatenated).append(&b"the end"[..], &Options::new(), &mut merged).unwrap();

    let mut archive = open(&merged);
    let (bytes, lines) = (COPIES * piece.len() as u64 + 7, COPIES * (4 << 20) + 1);
    assert!(lines > 1 << 32);
    assert_eq!((archive.listing().archives, archive.total().bytes, archive.total().lines()), (1, bytes, lines));
    assert_eq!(written(|out| archive.write_lines(lines - 1..=lines, 1, out)), b"\nthe end");
    assert_eq!(written(|out| archive.write_bytes(bytes - 3..bytes, 1, out)), b"end");
}
