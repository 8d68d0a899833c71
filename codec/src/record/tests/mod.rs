//! Tests of record mode, and the made-up records that they share.

mod codes;
mod learning;
mod models;
mod streams;

use super::{Event, Model, RecordDecoder, RecordEncoder, RecordError};

type Records = Vec<Vec<u8>>;

/// Makes up numbers and texts.
struct Dice(crate::testing::Dice);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(crate::testing::Dice::new(seed))
    }

    fn below(&mut self, limit: u64) -> u64 {
        self.0.below(limit as i64) as u64
    }

    fn text(&mut self, alphabet: &[u8], length: u64) -> String {
        (0..length).map(|_| char::from(alphabet[self.below(alphabet.len() as u64) as usize])).collect()
    }

    fn word(&mut self, length: u64) -> String {
        self.text(b"abcdefghijklmnopqrstuvwxyz", length)
    }

    fn bytes(&mut self, length: u64) -> Vec<u8> {
        (0..length).map(|_| self.below(256) as u8).collect()
    }
}

fn lines(count: u64, seed: u64, mut line: impl FnMut(u64, &mut Dice) -> String) -> Records {
    let mut dice = Dice::new(seed);
    (0..count).map(|number| (line(number, &mut dice) + "\n").into_bytes()).collect()
}

fn syslog(count: u64, seed: u64) -> Records {
    lines(count, seed, |number, dice| {
        let (minute, second, job) = (number / 180 % 60, number / 3 % 60, 4000 + number / 2);
        let message = match dice.below(3) {
            0 => format!("accepted job {job} from 192.0.2.{}", dice.below(8)),
            1 => format!("job {job} finished in 0.{:02} s", dice.below(100)),
            _ => "queue is empty".into(),
        };
        format!("Jun  4 09:{minute:02}:{second:02} kiln spooler[812]: {message}")
    })
}

fn events(count: u64, seed: u64) -> Records {
    lines(count, seed, |number, dice| {
        let (shop, id) = (dice.below(20), dice.text(b"0123456789abcdef", 8));
        let tags = vec!["\"gift\""; dice.below(3) as usize].join(",");
        format!(r#"{{"seq":{number},"id":"{id}","shop":{shop},"city":"town {}","tags":[{tags}]}}"#, shop * 7919 % 1000)
    })
}

fn encode_with(encoder: &mut RecordEncoder, records: &[Vec<u8>]) -> Vec<u8> {
    let mut wire = Vec::new();
    for record in records {
        encoder.encode(record, &mut wire).unwrap();
    }
    encoder.sync(&mut wire);
    wire
}

fn encode(records: &[Vec<u8>], model: Option<&Model>) -> Vec<u8> {
    encode_with(&mut RecordEncoder::new(None, model), records)
}

/// Feeds `wire` in slices of `step` bytes. Gives the records that a marker vouched for, and any error.
fn decode_with(decoder: &mut RecordDecoder, wire: &[u8], step: usize) -> (Records, Option<RecordError>) {
    let (mut records, mut vouched, mut failure) = (Vec::new(), 0, None);
    for slice in wire.chunks(step) {
        decoder.feed(slice);
        while failure.is_none() {
            match decoder.next_event() {
                Ok(Some(Event::Record(record))) => records.push(record.to_vec()),
                Ok(Some(Event::Marker { records })) => vouched = records as usize,
                Ok(Some(Event::Escape(_))) => {}
                Ok(None) => break,
                Err(error) => failure = Some(error),
            }
        }
    }
    records.truncate(vouched);
    (records, failure)
}

/// Checks that the records come back, and gives the bytes per record.
fn round_trip(records: &[Vec<u8>], model: Option<&Model>) -> f64 {
    let wire = encode(records, model);
    let (decoded, failure) = decode_with(&mut RecordDecoder::new(model), &wire, 1000);
    assert_eq!(failure, None);
    assert!(decoded == records, "the records differ");
    wire.len() as f64 / records.len() as f64
}

fn train(records: &[Vec<u8>]) -> Model {
    Model::train(None, records.iter().map(Vec::as_slice)).unwrap()
}
