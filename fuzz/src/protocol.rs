//! The wire protocol and the record decoder. After a byte that picks a grammar, the input is pieces of a flow. Each
//! starts with a byte that says how it is sent.

use gramz_codec::internal::{Put, attach};
use gramz_codec::record::{Event, Model, RecordDecoder, RecordEncoder, RecordError};
use gramz_codec::{Encoder, Level};
use gramz_daemon::internal::{Message, decode_flow};

use crate::{SEPARATOR, lines};

const RECORDS: u8 = 0;
const MESSAGE: u8 = 1;
const VERBATIM: u8 = 2;
/// A first line of bytes for the records' boundaries, and then the records.
const BLOCK: u8 = 3;
/// Behind a frame's tag and a length with a sound check.
const SIZED: u8 = 4;
const WAYS: u8 = 5;

/// The records of a stream, which is fed in small parts.
pub(crate) fn decode_records(stream: &[u8], model: Option<&Model>) -> Result<Vec<Vec<u8>>, RecordError> {
    let (mut decoder, mut records) = (RecordDecoder::new(model), Vec::new());
    for part in stream.chunks(61) {
        decoder.feed(part);
        while let Some(event) = decoder.next_event()? {
            if let Event::Record(record) = event {
                records.push(record.to_vec());
            }
        }
    }
    Ok(records)
}

fn read_in_a_frame(body: &[u8]) {
    let length = (body.len() as u32).to_le_bytes();
    let checks = [&[&[0; 8], &length[..]].concat(), body].map(|bytes| crc32fast::hash(bytes).to_le_bytes());
    if let Ok(read) = Message::from_frame(&[&length, &checks[0], body, &checks[1]].concat(), usize::MAX) {
        let (message, _) = read.expect("the frame is whole");
        assert!(matches!(Message::from_frame(&message.framed(), usize::MAX), Ok(Some(_))), "{message:?}");
    }
}

fn block_messages(piece: &[u8]) -> [Vec<u8>; 2] {
    let boundaries = lines(piece).next().unwrap_or_default();
    let (text, mut encoder) = (&piece[boundaries.len()..], Encoder::new(Vec::new(), Level::new(1)));
    if let [boundaries @ .., _] = boundaries {
        attach(&mut encoder, 1, boundaries.to_vec());
    }
    encoder.read_from(text).expect("memory takes any bytes");
    let (mut part, mut summary) = (vec![8], vec![9]);
    part.put_bytes(&encoder.finish().expect("memory takes any bytes"));
    [lines(text).count(), text.len(), 0].into_iter().for_each(|number| summary.put_count(number));
    [part, summary]
}

pub fn run(input: &[u8]) {
    drop(Message::from_frame(input, 1 << 20));
    let Some((&grammar, rest)) = input.split_first() else { return };
    let (mut encoder, mut flow) = (None, Vec::new());
    let (mut sent, mut is_sound) = (Vec::new(), true);
    for (&way, piece) in crate::pieces(rest, SEPARATOR).into_iter().filter_map(<[u8]>::split_first) {
        is_sound &= !matches!(way % WAYS, VERBATIM | SIZED);
        let messages = match way % WAYS {
            VERBATIM => {
                flow.extend(piece);
                continue;
            }
            SIZED => {
                let [low, middle, high, _] = (piece.len() as u32).to_le_bytes();
                let head = [0xfc + way / WAYS % 4, low, middle, high];
                flow.extend([&head, &[crc32fast::hash(&head) as u8][..], piece].concat());
                continue;
            }
            MESSAGE => vec![piece.to_vec()],
            BLOCK => block_messages(piece).into(),
            _ => Vec::new(),
        };
        let encoder = encoder.get_or_insert_with(|| RecordEncoder::new(crate::builtin(grammar), None));
        for record in lines(piece).filter(|_| way % WAYS == RECORDS) {
            encoder.encode(record, &mut flow).expect("the record is short");
            sent.push(record);
        }
        encoder.sync(&mut flow);
        for body in messages {
            read_in_a_frame(&body);
            encoder.escape(&body, &mut flow).expect("the message is short");
        }
    }
    drop(decode_flow(&flow));
    if is_sound {
        assert_eq!(decode_records(&flow, None).expect("a sound stream decodes"), sent);
    }
}

pub fn seeds() -> Vec<Vec<u8>> {
    let piece = |way: u8, bytes: &[u8]| [&[way], bytes, SEPARATOR].concat();
    let mut seeds = Vec::new();
    for text in crate::samples(1500) {
        let (mut encoder, mut stream) = (RecordEncoder::new(None, None), Vec::new());
        lines(&text).for_each(|record| encoder.encode(record, &mut stream).expect("the record is short"));
        encoder.sync(&mut stream);
        seeds.push([piece(RECORDS, &text), piece(MESSAGE, &[11])].concat());
        seeds.push(
            [piece(RECORDS, &text[..400]), piece(SIZED, &stream[1..]), piece(SIZED + WAYS, &text[..40])].concat(),
        );
        seeds.push(piece(VERBATIM, &stream));
        seeds.push(piece(BLOCK, &[b"\0\x0c\n", &lines(&text).take(3).collect::<Vec<_>>().concat()[..]].concat()));
    }
    for (kind, request) in (1..=11).zip([1, 2].into_iter().cycle()).chain([(1, 2)]) {
        seeds.push(piece(MESSAGE, &[&[kind, 1, 1, 0, 9, 1, b't', 1, b's', request], &[0; 20][..]].concat()));
    }
    let detect = gramz_codec::Grammar::builtin_names().len() as u8;
    seeds.into_iter().map(|seed| [&[detect], &seed[..]].concat()).collect()
}
