//! The block decoder, with no CRC before it. The input is the block's length, and then either a payload, or the plain
//! head, the body and the text of a modelled one.

use gramz_codec::internal::{Put, Reader, account, decode_block, pack_head, unpack_head};
use gramz_codec::{Grammar, Level};

use crate::table::{LAYOUTS, Recipe};
use crate::{SEPARATOR, memory};

const MODELLED: u8 = 2;
/// Longer blocks have no more code to reach, and are slower.
const MAX_LENGTH: usize = 1 << 18;
const MEMORY_ALLOWANCE: usize = 64 << 20;
const MEMORY_PER_BYTE: usize = 256;

pub fn run(input: &[u8]) {
    let Some((&[low, middle, high], rest)) = input.split_first_chunk() else { return };
    let length = u32::from_le_bytes([low, middle, high, 0]) as usize % MAX_LENGTH;
    let payload = match crate::pieces(rest, SEPARATOR)[..] {
        [head, body, text] => {
            let mut payload = vec![MODELLED];
            payload.put_bytes(&pack_head(head, Level::new(1)));
            payload.put_bytes(body);
            [&payload, text].concat()
        }
        _ => rest.to_vec(),
    };
    let mut out = b"left over from the block before".to_vec();
    if memory::within(MEMORY_ALLOWANCE + MEMORY_PER_BYTE * length, || decode_block(&payload, length, &mut out)).is_ok()
    {
        assert_eq!(out.len(), length);
    }
}

fn open(payload: &[u8], length: usize) -> Option<Vec<u8>> {
    let mut reader = Reader::new(payload.strip_prefix(&[MODELLED])?);
    let head = unpack_head(reader.bytes().ok()?, length).ok()?;
    Some([&head, reader.bytes().ok()?, reader.rest()].join(SEPARATOR))
}

pub fn seeds() -> Vec<Vec<u8>> {
    let detected = |text: Vec<u8>| Some((Grammar::detect(&text)?, text));
    let length = |number: u8| if number.is_multiple_of(16) { 120_000 } else { 10_000 };
    let tables = (0..128).map(|number| Recipe::sample(number).text(number % LAYOUTS, length(number)));
    let mut texts: Vec<(Grammar, Vec<u8>)> = tables.chain(crate::samples(6000)).filter_map(detected).collect();
    texts.push((crate::grammar::counted(), crate::grammar::counted_items()));
    let mut seeds = Vec::new();
    for (number, (grammar, text)) in texts.iter().enumerate() {
        for level in [1, 3, 6, 9] {
            let (payload, length) = (account(text, grammar, Level::new(level)).0, text.len().to_le_bytes());
            let opened = open(&payload, text.len()).filter(|_| number % 20 != 19);
            seeds.push([&length[..3], &opened.unwrap_or(payload)].concat());
        }
    }
    seeds
}
