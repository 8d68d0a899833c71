//! The block decoder, with no CRC before it. The input is the block's length, and then either a payload, or the plain
//! head, the body and the text of a modelled one.

use gramz_codec::internal::{Put, Reader, account, decode_block, pack_head, unpack_head};
use gramz_codec::{Grammar, Level};

use crate::table::{self, LAYOUTS, Recipe};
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

/// What the accounts of the seeds should say between them.
const MODELS: &str = "integer|decimal|time|date|hexadecimal|IP address|binary float|float printed|sorted dictionary|\
    keys shared|templates|quoting|(stored)|(zstd)|(automata code)|(block sorting)|(context mixing)|(front coding)|\
    context mixing given|runs|table of values|last with the same|sum or difference|product of|\
    multiple of|what followed last time|recent values first|as last time given";

/// The encoder takes phrases only for texts too long to fuzz. This is a text of the phrases `ab`, `abc` and a newline.
const PHRASES: &[u8] = b"\x01\0\x08\n\0\x05\x03\x07\0\x02ab\x21c\x01\n\x04\0\0\x01\0\x02";

pub fn seeds() -> Vec<Vec<u8>> {
    assert_eq!(unpack_head(PHRASES, 64).as_deref(), Ok(&b"ababcab"[..]));
    let phrased_head = [&[64, 0, 0, MODELLED, PHRASES.len() as u8], PHRASES].concat();
    let detected = |text: Vec<u8>| Some((Grammar::detect(&text)?, text));
    let tables = (0..=255).map(|number| Recipe::sample(number).text(number % LAYOUTS, 10_000));
    let chosen = table::CHOSEN.iter().map(|recipe| Recipe::read(recipe).text(0, 40_000));
    let mut texts: Vec<_> = chosen.chain(tables).chain(crate::samples(6000)).filter_map(detected).collect();
    texts.push((crate::grammar::counted(), crate::grammar::counted_items()));
    let (mut seeds, mut missing) = (vec![phrased_head], MODELS.split('|').collect::<Vec<_>>());
    for (number, (grammar, text)) in texts.iter().enumerate() {
        // The high levels are slow, and most tables tell nothing new there.
        for level in [1, 3, 6, 9].into_iter().filter(|&level| level < 6 || number % 8 == 7) {
            let (payload, accounts) = account(text, grammar, Level::new(level));
            missing.retain(|model| accounts.iter().all(|account| !account.model.contains(model)));
            let opened = open(&payload, text.len()).filter(|_| number % 20 != 19);
            seeds.push([&text.len().to_le_bytes()[..3], &opened.unwrap_or(payload)].concat());
        }
    }
    missing.iter().for_each(|model| eprintln!("warning: no seed has the model \"{model}\""));
    seeds
}
