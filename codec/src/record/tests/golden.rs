//! Files that this version of record mode wrote, and must always read.

use super::*;
use crate::record::{IndependentDecoder, IndependentEncoder};
use crate::wire::{Put, Reader};

fn records(seed: u64) -> Records {
    let mut dice = Dice::new(seed);
    [syslog(400, seed), events(400, seed), vec![dice.bytes(400), vec![b'-'; 20_000]], events(20, seed)].concat()
}

#[test]
fn the_golden_stream_decodes() {
    let decoded = decode_with(&mut RecordDecoder::new(None), include_bytes!("golden/stream"), 64);
    assert!(decoded == (records(1), None));
}

#[test]
fn the_golden_model_decodes_its_independent_records() {
    let mut decoder = IndependentDecoder::new(&Model::from_bytes(include_bytes!("golden/model")).unwrap());
    let mut codes = Reader::new(include_bytes!("golden/independent"));
    for record in records(2).iter().step_by(4) {
        assert!(decoder.decode(codes.bytes().unwrap()) == Ok(record));
    }
    assert!(codes.rest().is_empty());
}

#[test]
#[ignore = "rewrites the golden files, for a new version of record mode"]
fn rewrite_the_golden_files() {
    let model = train(&records(1));
    let (mut encoder, mut codes) = (IndependentEncoder::new(&model), Vec::new());
    for record in records(2).iter().step_by(4) {
        codes.put_bytes(&super::models::encode_alone(&mut encoder, record));
    }
    for (name, bytes) in [("stream", encode(&records(1), None)), ("model", model.to_bytes()), ("independent", codes)] {
        std::fs::write(format!("{}/src/record/tests/golden/{name}", env!("CARGO_MANIFEST_DIR")), bytes).unwrap();
    }
}
