//! Trained models and independent records.

use super::streams::awkward;
use super::*;
use crate::record::reader::RecordReader;
use crate::record::{IndependentDecoder, IndependentEncoder, code::range::RangeDecoder, state::snapshot};
use crate::wire::{Put, Reader};

pub(super) fn encode_alone(encoder: &mut IndependentEncoder, record: &[u8]) -> Vec<u8> {
    let mut code = Vec::new();
    encoder.encode(record, &mut code).unwrap();
    code
}

#[test]
fn a_model_gives_a_stream_a_head_start() {
    let (model, records) = (train(&syslog(2000, 1)), syslog(40, 2));
    let (cold, warm) = (round_trip(&records, None), round_trip(&records, Some(&model)));
    assert!(warm * 2.0 < cold, "{warm} against {cold}");
    round_trip(&awkward(1), Some(&model));
}

#[test]
fn training_is_repeatable_and_a_file_keeps_the_id() {
    let model = train(&events(500, 1));
    assert_eq!(train(&events(500, 1)).id(), model.id());
    assert_ne!(train(&events(500, 2)).id(), model.id());
    assert_eq!(Model::from_bytes(&model.to_bytes()).unwrap().id(), model.id());
    assert_eq!(Model::train(None, []).unwrap_err(), RecordError::NoSamples);
}

#[test]
fn the_wrong_model_is_named() {
    let (model, other) = (train(&syslog(300, 1)), train(&syslog(300, 2)));
    let wire = encode(&syslog(5, 3), Some(&model));
    for given in [None, Some(&other)] {
        let failure = decode_with(&mut RecordDecoder::new(given), &wire, 3).1.unwrap();
        assert_eq!(failure, RecordError::WrongModel { needed: model.id(), given: given.map(Model::id) });
        assert!(failure.to_string().contains(&model.id().to_string()));
    }
    let (mut encoder, mut decoder) = (IndependentEncoder::new(&model), IndependentDecoder::new(&other));
    for record in syslog(100, 3) {
        assert_eq!(decoder.decode(&encode_alone(&mut encoder, &record)), Err(RecordError::ForeignRecord(other.id())));
    }
}

#[test]
fn a_stream_without_a_model_ignores_the_decoders() {
    let records = syslog(20, 1);
    let mut decoder = RecordDecoder::new(Some(&train(&events(50, 1))));
    assert_eq!(decode_with(&mut decoder, &encode(&records, None), 7), (records, None));
}

#[test]
fn independent_records_decode_in_any_order_among_garbage() {
    let mut dice = Dice::new(1);
    for samples in [events(2000, 1), syslog(2000, 1), vec![vec![0, 1]]] {
        let model = train(&samples);
        let records = [events(100, 2), awkward(2), syslog(100, 2)].concat();
        let mut encoder = IndependentEncoder::new(&model);
        let codes: Records = records.iter().map(|record| encode_alone(&mut encoder, record)).collect();
        let mut decoder = IndependentDecoder::new(&model);
        for (record, code) in records.iter().zip(&codes).rev() {
            let length = dice.below(40);
            assert!(decoder.decode(&dice.bytes(length)).is_err());
            assert!(decoder.decode(code) == Ok(record));
        }
    }
}

#[test]
fn independent_records_are_small_and_do_not_depend_on_earlier_ones() {
    let model = train(&events(3000, 1));
    let (records, mut encoder) = (events(200, 2), IndependentEncoder::new(&model));
    let codes: Records = records.iter().map(|record| encode_alone(&mut encoder, record)).collect();
    assert_eq!(encode_alone(&mut IndependentEncoder::new(&model), &records[199]), codes[199]);
    // The id, the number and the check take eight bytes.
    let size = codes.concat().len();
    assert!(size < 200 * 12, "{size}");
}

#[test]
fn rewinding_restores_every_table() {
    let model = train(&[awkward(1), events(2000, 1), syslog(2000, 1)].concat());
    let picture = |state| {
        let mut bytes = Vec::new();
        snapshot::put_tables(state, &mut bytes);
        snapshot::put_odds(state, &mut bytes);
        bytes
    };
    let (mut encoder, mut reader) =
        (IndependentEncoder::new(&model), RecordReader::<true>::new(model.origin().clone()));
    for record in [events(200, 2), awkward(2), syslog(200, 2)].concat() {
        let code = encode_alone(&mut encoder, &record);
        if code.get(2) != Some(&crate::record::frame::BULKY_RECORD) {
            reader.read(RangeDecoder::new(&code[2..])).unwrap();
            reader.state.rewind(model.origin());
        }
    }
    assert!(picture(&reader.state) == picture(model.origin()));
}

#[test]
fn a_damaged_file_is_refused() {
    let file = train(&syslog(200, 1)).to_bytes();
    for place in (0..file.len()).step_by(file.len() / 200) {
        let mut damaged = file.clone();
        damaged[place] ^= 4;
        assert!(Model::from_bytes(&damaged).is_err() && Model::from_bytes(&file[..place]).is_err());
    }
}

#[test]
fn a_forged_file_is_refused_or_still_codes_exactly() {
    let file = train(&events(300, 1)).to_bytes();
    let (start, rest) = file.split_at(10);
    let mut reader = Reader::new(&rest[..rest.len() - 4]);
    let length = reader.varint().unwrap() as usize;
    let body = zstd::bulk::decompress(reader.rest(), length).unwrap();
    let ring = crate::record::state::dictionary::RING_SIZE;
    let (mut dice, mut refused) = (Dice::new(1), 0);
    for _ in 0..120 {
        let mut body = body.clone();
        // Most of the file is tables that are still empty, so half of the changes go to the first entries.
        let span = if dice.below(2) == 0 { 3000 } else { length - ring };
        for _ in 0..=dice.below(4) {
            body[ring + dice.below(span as u64) as usize] ^= 1 << dice.below(8);
        }
        let mut forged = start.to_vec();
        forged.put_count(length);
        forged.extend(zstd::bulk::compress(&body, 1).unwrap());
        forged.extend(crc32fast::hash(&forged).to_le_bytes());
        match Model::from_bytes(&forged) {
            Ok(model) => drop(round_trip(&events(50, 2), Some(&model))),
            Err(_) => refused += 1,
        }
    }
    assert!((10..110).contains(&refused), "{refused}");
}
