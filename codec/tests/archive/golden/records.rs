//! The golden record streams, independent records and models.

use gramz_benches::sample::{self, Random};
use gramz_codec::internal::Put;
use gramz_codec::record::{IndependentEncoder, Model, RecordEncoder};

use super::{add, digest, flipped, inputs};
use crate::lines;

fn good(name: &str, bytes: &[u8], content: &[&[u8]]) {
    let mut joined = Vec::new();
    content.iter().for_each(|record| joined.put_bytes(record));
    add("record/must-decode", name, bytes, &digest(&joined));
}

fn bad(name: &str, bytes: &[u8], cause: &str) {
    add("record/must-reject", name, bytes, cause);
}

const ESCAPE: &[u8] = b"a message";

fn stream(records: &[&[u8]], model: Option<&Model>) -> Vec<u8> {
    let (mut encoder, mut wire) = (RecordEncoder::new(None, model), Vec::new());
    records.iter().for_each(|record| encoder.encode(record, &mut wire).unwrap());
    encoder.sync(&mut wire);
    encoder.escape(ESCAPE, &mut wire).unwrap();
    wire
}

pub fn add_all() {
    let streamed = |name: &str, records: &[&[u8]], model| {
        good(&format!("{name}.stream"), &stream(records, model), &[records, &[ESCAPE]].concat());
    };
    let random = &mut Random(1);
    let (events, noise, dashes) = (sample::generate("jsonl", 150_000), random.bytes(400), [b'-'; 20_000]);
    let (events, odd) = (lines(&events), [&b""[..], &noise, &dashes]);
    let alphabets =
        ["0123456789", "0123456789abcdef", "0123456789ABCDEF", "abcxyzABCXYZ019", "abcdefghijklmnopqrstuvwxyz"];
    let runs =
        (0..50).map(|row| inputs::word(random, alphabets[row % 5].as_bytes(), 24) + " @_`{~|\n").collect::<String>();

    streamed("events", &events, None);
    streamed("access-log", &lines(&sample::generate("access", 60_000)), None);
    streamed("arithmetic", &lines(&inputs::arithmetic(400)), None);
    streamed("peer-columns", &lines(&inputs::spans()), None);
    streamed("values-off-the-stack", &lines(&inputs::returning_names()), None);
    streamed("prose", &lines(&inputs::prose(100)), None);
    streamed("runs-of-each-alphabet", &lines(runs.as_bytes()), None);
    streamed("empty-long-and-bulky", &odd, None);

    let (samples, later) = events.split_at(events.len() - 100);
    let model = Model::train(None, samples.iter().copied()).unwrap();
    let (file, mut encoder, mut codes) = (model.to_bytes(), IndependentEncoder::new(&model), Vec::new());
    let alone = [later, &odd].concat();
    for record in &alone {
        let mut code = Vec::new();
        encoder.encode(record, &mut code).unwrap();
        codes.put_bytes(&code);
    }
    add("record/must-decode", "trained.model", &file, &digest(&file));
    streamed("trained", later, Some(&model));
    good("trained.independent", &codes, &alone);

    let (wire, bulky) = (stream(&later[..3], None), stream(&[&dashes], None));
    bad("newer-version.stream", &[&[127], &wire[1..]].concat(), "needs a newer version");
    bad("other-model.stream", &flipped(&stream(&later[..3], Some(&model)), 1), "the records need model");
    bad("marker-mismatch.stream", &flipped(&wire, wire.len() - ESCAPE.len() - 10), "a sync marker does not match");
    bad("escape-crc.stream", &flipped(&wire, wire.len() - 1), "an escape fails its CRC");
    bad("length-check.stream", &flipped(&bulky, 2), "length fails its check");
    bad("wrong-check.independent", &flipped(&codes[..=codes[0].into()], 1), "damaged, or was not encoded with model");
    let small = Model::train(None, [&b"one\n"[..]]).unwrap().to_bytes();
    bad("newer-version.model", &[&small[..9], &[127], &small[10..]].concat(), "needs a newer version");
    bad("cut-short.model", &small[..small.len() - 1], "cut short or damaged");
    bad("not-a-model.model", &wire, "does not start as one");
}
