//! The model loader, and the coders on a model that it took. The input is a model's plain body, and then records.

use gramz_codec::internal::{Put, Reader};
use gramz_codec::record::{IndependentDecoder, IndependentEncoder, Model, RecordEncoder};

use crate::{SEPARATOR, lines, protocol};

const MAGIC_AND_VERSION: &[u8] = b"\x89GMZmodel\x01";

fn seal(body: &[u8]) -> Vec<u8> {
    let mut file = MAGIC_AND_VERSION.to_vec();
    file.put_count(body.len());
    file.extend(zstd::bulk::compress(body, -5).expect("zstd packs any bytes"));
    file.extend(crc32fast::hash(&file).to_le_bytes());
    file
}

fn unseal(file: &[u8]) -> Option<Vec<u8>> {
    let mut reader = Reader::new(file[..file.len() - 4].strip_prefix(MAGIC_AND_VERSION)?);
    let length = reader.count(Model::MAX_SIZE).ok()?;
    zstd::bulk::decompress(reader.rest(), length).ok()
}

pub fn run(input: &[u8]) {
    let [body, text] = crate::pieces(input, SEPARATOR)[..] else { return drop(Model::from_bytes(input)) };
    let Ok(model) = Model::from_bytes(&seal(body)) else { return };

    let (mut encoder, mut stream) = (RecordEncoder::new(None, Some(&model)), Vec::new());
    lines(text).for_each(|record| encoder.encode(record, &mut stream).expect("the record is short"));
    encoder.sync(&mut stream);
    assert!(protocol::decode_records(&stream, Some(&model)).expect("a stream decodes").into_iter().eq(lines(text)));

    let (mut encoder, mut decoder) = (IndependentEncoder::new(&model), IndependentDecoder::new(&model));
    for record in lines(text) {
        let mut code = Vec::new();
        encoder.encode(record, &mut code).expect("the record is short");
        assert_eq!(decoder.decode(&code).expect("a record decodes"), record);
        drop(decoder.decode(record));
    }
}

pub fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    for text in crate::samples(3000) {
        let (samples, rest) = text.split_at(text.len() * 4 / 5);
        let file = Model::train(None, lines(samples)).expect("any records train a model").to_bytes();
        seeds.push([&unseal(&file).expect("a model is laid out as the specification says"), rest].join(SEPARATOR));
        seeds.push(file);
    }
    seeds
}
