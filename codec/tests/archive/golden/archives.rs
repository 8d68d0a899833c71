//! The golden archives.

use std::io::Write;

use gramz_benches::sample::{self, Random};
use gramz_codec::internal::{MARKER, Put, attach};
use gramz_codec::{Encoder, Grammar, Level, Options};

use super::{add, digest, flipped, inputs};
use crate::forge::{Frame, forge, varint};
use crate::{BLOCK, frames, pack, utf16};

fn good(name: &str, archive: &[u8], original: &[u8]) {
    add("archive/must-decode", &format!("{name}.gmz"), archive, &digest(original));
}

fn bad(name: &str, archive: &[u8], cause: &str) {
    add("archive/must-reject", &format!("{name}.gmz"), archive, cause);
}

/// What the encoder writes.
pub fn add_packed() {
    let level = |level| Options::new().level(Level::new(level));
    let with = |name, at| level(at).grammar(Grammar::builtin(name).unwrap());
    let packed = |name: &str, input: &[u8], options: Options| good(name, &pack(input, &options), input);
    let (csv, noise) = (sample::generate("csv", 3000), Random(1).bytes(300));

    packed("empty", b"", level(3));
    packed("stored", &noise, level(3));
    packed("zstd", &noise.repeat(9), level(3));
    packed("escaped-markers", &[&pack(&noise, &level(3))[..], &MARKER].concat(), level(3));
    packed("utf16le-odd-length", &[&utf16(&csv, u16::to_le_bytes)[..], b"\0\xd8x"].concat(), level(3));
    packed("utf16be", &utf16(&[&csv, "𝄞é€".as_bytes()].concat(), u16::to_be_bytes), level(3));
    packed("parity", &sample::generate("csv", 20_000), level(3).parity(50));
    packed("parity-of-one-shard", &noise, level(3).parity(5));
    packed("blocks-and-tables", &sample::generate("pgdump", 12_000), level(3).block_size(4096));
    let hints = Grammar::compile("hints.pest", inputs::EVERY_HINT, None).unwrap();
    packed("grammar-with-every-hint", &inputs::hinted(), level(3).grammar(hints).block_size(6000));
    for (format, at) in sample::FORMATS.into_iter().zip([1, 2, 3, 6, 9]) {
        packed(&format!("{format}-level-{at}"), &sample::generate(format, 40_000), level(at));
    }

    packed("number-spellings", &inputs::numbers(), with("csv", 3));
    packed("float-ties-and-extremes", &inputs::edge_floats(), with("csv", 3));
    packed("float-layouts", &inputs::float_layouts(), with("csv", 3));
    packed("arithmetic", &inputs::arithmetic(700), with("csv", 4));
    packed("mixed-series", &inputs::arithmetic(300), with("csv", 9));
    packed("sequences", &inputs::sequences(), with("csv", 4));
    for depth in [1, 3, 12] {
        packed(&format!("recall-of-{depth}"), &inputs::repeats(depth, false), with("csv", 4));
        packed(&format!("recall-of-{depth}-with-moods"), &inputs::repeats(depth, true), with("csv", 4));
    }
    packed("shared-keys-and-quotes", &inputs::keys_and_quotes(), with("sqlite", 3));
    packed("front-coding", &inputs::sorted_paths(), with("lines", 2));
    packed("phrases", &inputs::few_words(), with("lines", 3));
    packed("block-sorting", &inputs::prose(3000), with("lines", 3));
    for (contexts, at) in [(6, 3), (12, 5), (20, 6), (28, 9)] {
        packed(&format!("mixed-text-of-{contexts}-contexts"), &inputs::prose(150), with("lines", at));
    }

    packed("manifest", &sample::generate("pgdump", 9000), level(5).block_size(2048));
    packed("manifest-with-checkpoint", &noise.repeat(15_000), level(1).block_size(1 << 20));

    let cut = "-- MySQL dump 10.13\nINSERT INTO `t` VALUES (1);\nUPDATE t SET a = 2;\nINSERT INTO `ü` VALUES (1,'a";
    let padded = cut.replace("(1);", &format!("(1){};", ",(2)".repeat(900)));
    packed("table-map-with-doubts", &utf16(padded.as_bytes(), u16::to_le_bytes), level(3).block_size(1024));

    let members = [pack(&csv, &level(1)), pack(b"", &level(1)), pack(&csv, &level(3))];
    good("concatenated", &members.concat(), &csv.repeat(2));
    let mut encoder = Encoder::new(Vec::new(), Level::default());
    encoder.write_all(&csv).unwrap();
    attach(&mut encoder, 900, b"kept for another program".to_vec());
    good("attachment", &encoder.finish().unwrap(), &csv);
}

const TWO_LINES: &[u8] = b"1\n2\n";

/// The head of a block of [`TWO_LINES`]: two rows; a Split of a slot and an end; a Number, decimal of width 1 and scale
/// 0; and that column's series, which lists 1 and 2.
const HEAD: [u8; 14] = [2, 5, 2, 7, 0, 0, 2, 0, 1, 0, 2, 1, 2, 4];

/// One pool of one column, whose values end with FF, under the text model `model`.
fn text_payload(model: u8, text: &[u8]) -> Vec<u8> {
    [&[1, 0, text.len() as u8, 0xFF, 0, model], text].concat()
}

fn modelled(head: &[u8], text_model: u8) -> Vec<u8> {
    let mut payload = vec![2];
    payload.put_bytes(&text_payload(0, &[head, b"\xFF"].concat()));
    payload.put_bytes(b"");
    [payload, text_payload(text_model, b"\xFF\n\xFF\xFF\xFF")].concat()
}

/// What is written from the specification, behind sound checksums.
pub fn add_forged() {
    let archive = pack(TWO_LINES, &Options::new());
    let with_payload = |payload: Vec<u8>| forge(&archive, |frames| frames[1].payload = payload);
    let with_head =
        |at: usize, bytes: &[u8]| with_payload(modelled(&[&HEAD[..at], bytes, &HEAD[at + 1..]].concat(), 0));
    let frame = |kind| Frame { kind, fields: vec![1], payload: b"new".into() };

    good("smallest-modelled-block", &with_payload(modelled(&HEAD, 0)), TWO_LINES);
    let grown = forge(&archive, |frames| {
        frames[1].fields.push(7);
        frames[2].payload.push(7);
        frames.insert(2, frame(0xE0));
    });
    good("unknown-fields-and-skippable-frame", &grown, TWO_LINES);

    // A release that adds a choice takes the next free number, so these are the last.
    bad("newer-format-version", &forge(&archive, |frames| frames[0].fields[0] = 255), "format version 255");
    bad("newer-frame-kind", &forge(&archive, |frames| frames.insert(1, frame(0x7F))), "frames of kind 127");
    bad("newer-encoding", &forge(&archive, |frames| frames[1].fields[9] = 255), "text encoding 255");
    bad("newer-block-codec", &with_payload(vec![255]), "block codec 255");
    bad("newer-column-model", &with_head(6, &[254]), "column model 254");
    bad("newer-number-spelling", &with_head(7, &[254]), "number spelling 254");
    bad("newer-series-step", &with_head(11, &[254]), "series step 254");
    bad("newer-text-model", &with_payload(modelled(&HEAD, 255)), "text model 255");

    bad("format-version-0", &forge(&archive, |frames| frames[0].fields[0] = 0), "no version");
    bad("original-crc", &with_head(13, &[6]), "the decoded bytes fail their checksum");
    bad("block-past-64-mib", &forge(&archive, |frames| drop(frames[1].fields.splice(3..4, varint(65 << 20)))), "limit");
    bad("frame-past-65-mib", &[&archive[..12], &frame(BLOCK).header(66 << 20)].concat(), "longer than the limit");
    bad("two-indexes", &forge(&archive, |frames| frames.push(frames[2].clone())), "two indexes");
    bad("no-index", &forge(&archive, |frames| drop(frames.pop())), "the index is missing");
    bad("stored-block-too-long", &with_payload(b"\x001\n2\n3".into()), "wrong length");
    let long_frame = zstd::bulk::compress(&[0; 999], 1).unwrap();
    bad("zstd-frame-too-long", &with_payload([&[1], &long_frame[..]].concat()), "a zstd frame is malformed");
    bad("rows-past-the-limit", &with_head(0, &varint(1 << 30)), "out of range");
    bad("columns-nested-too-deep", &with_head(6, &[3; 12]), "too many columns");
    bad("production-without-end", &with_head(4, &[7]), "a production has no end");
    bad("steps-nested-too-deep", &with_head(11, &[6; 12]), "too many steps");
    bad("parent-not-decoded", &with_head(11, &[10, 1, 0, 2, 2, 1]), "not decoded before it");
    bad("head-with-bytes-to-spare", &with_head(13, &[4, 0]), "bytes to spare");
    bad("values-longer-than-the-block", &with_head(13, &[40]), "longer than its block");
}

/// What accidents leave.
pub fn add_damaged() {
    let archive = pack(&sample::generate("csv", 2200), &Options::new().block_size(1024));
    let places = frames(&archive);
    let frames: Vec<&[u8]> = places.iter().map(|place| &archive[place.clone()]).collect();
    let without = |dropped: usize| [&archive[..places[dropped].start], &archive[places[dropped].end..]].concat();

    bad("no-bytes", b"", "truncated");
    bad("not-an-archive", TWO_LINES, "not a gramz archive");
    bad("cut-in-a-block", &archive[..places[1].end - 9], "truncated");
    bad("no-end-record", &without(frames.len() - 1), "truncated");
    bad("no-start-frame", &without(0), "the start frame is missing");
    bad("last-block-dropped", &without(frames.len() - 3), "blocks are missing");
    let swapped = [frames[0], frames[2], frames[1], &archive[places[3].start..]].concat();
    bad("blocks-swapped", &swapped, "block 2 stands where block 1 is due");
    bad("header-crc", &flipped(&archive, places[1].start + 8), "header fails its checksum");
    bad("payload-crc", &flipped(&archive, places[1].end - 1), "content fails its checksum");
    let [ours, theirs] = [1, 2].map(|byte| pack(&[byte, 0].repeat(2000), &Options::new().block_size(1024)));
    let second = crate::block_frames(&ours)[1].clone();
    let mixed = [&ours[..second.start], &theirs[second.clone()], &ours[second.end..]].concat();
    bad("block-of-another-archive", &mixed, "frames were added, dropped or replaced");
    bad("bytes-after-the-end", &[&archive[..], b"\n"].concat(), "no sync marker");
}
