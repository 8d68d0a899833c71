//! The automata code (Sheremet): a stochastic automaton with a prefix code for each state.
//!
//! The block carries the automaton, so the decoder does not care whether its states came from a grammar's rule or from
//! the data. It decodes from tables that give several bytes, and the state after them, in one look-up.

mod blocks;
mod machine;
mod shape;
mod statistics;

pub(super) use shape::Shape;
pub(super) use statistics::Statistics;

use crate::entropy::bits::{BitWriter, MAX_BITS};
use crate::entropy::huffman;
use crate::mixing::{BitDecoder, BitEncoder};
use crate::wire::{Decoded, Put, Reader};
use machine::{MAX_CODE_LENGTH, Machine};

pub(super) fn encode(text: &[u8], shape: &Shape, out: &mut Vec<u8>) {
    let statistics = Statistics::gather(shape, text);
    let (mut machine, code_of) = statistics.machine();
    let mut coder = BitEncoder::new();
    machine.code(&mut coder).expect("an automaton made of statistics is valid");
    out.put_bytes(&coder.finish());

    // Each byte's code word above its length.
    let words: Vec<[u16; 256]> = (machine.codes.iter())
        .map(|lengths| {
            let words = huffman::codes(lengths).expect("the lengths are those of a prefix code");
            let certain = machine::sole_byte(lengths).is_some();
            std::array::from_fn(|byte| if certain { 0 } else { (words[byte] as u16) << 4 | u16::from(lengths[byte]) })
        })
        .collect();
    let (mut bits, mut state) = (BitWriter::default(), 0);
    for group in text.chunks((MAX_BITS / MAX_CODE_LENGTH) as usize) {
        let (mut gathered, mut count) = (0, 0);
        for &byte in group {
            let word = words[usize::from(code_of[state])][usize::from(byte)];
            gathered |= u64::from(word >> 4) << count;
            count += u32::from(word & 15);
            state = shape.step(state, byte);
        }
        bits.put(gathered, count);
    }
    out.put_bytes(&bits.finish());
}

pub(super) fn decode(reader: &mut Reader, length: usize) -> Decoded<Vec<u8>> {
    let mut machine = Machine::default();
    machine.code(&mut BitDecoder::new(reader.bytes()?))?;
    blocks::decode(&machine, reader.bytes()?, length)
}
