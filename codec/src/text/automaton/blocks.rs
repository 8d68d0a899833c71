//! Block decoding: a table maps a state and the next bits to all the bytes that they hold.
//!
//! An entry is worked out when it is first needed, so a short text does not pay for the whole table.

use super::machine::{MAX_CODE_LENGTH, Machine, sole_byte};
use crate::entropy::bits::{BitReader, MAX_BITS, low_bits};
use crate::entropy::huffman;
use crate::wire::{Corrupt, Decoded, ensure};

const MAX_BLOCK: usize = 6;
const LOOK_UPS: usize = (MAX_BITS / MAX_CODE_LENGTH) as usize;

/// From the lowest bit: 4 bits for the number of bits taken, 9 for the state after, 3 for the number of bytes, and
/// the bytes. Zero is an entry not worked out yet.
#[derive(Clone, Copy)]
struct Block(u64);

impl Block {
    fn new(bits: u32, state: usize, count: usize, bytes: u64) -> Self {
        Self(u64::from(bits) | (state as u64) << 4 | (count as u64) << 13 | bytes << 16)
    }

    fn bits(self) -> u32 {
        self.0 as u32 & 15
    }

    fn state(self) -> usize {
        self.0 as usize >> 4 & 511
    }

    fn count(self) -> usize {
        self.0 as usize >> 13 & 7
    }

    fn bytes(self) -> [u8; 8] {
        (self.0 >> 16).to_le_bytes()
    }
}

/// Decodes one byte at a time.
struct Singles<'a> {
    machine: &'a Machine,
    /// For each code, and each value of as many bits as its longest word: a byte and its length.
    tables: Vec<Vec<Option<(u8, u8)>>>,
}

impl<'a> Singles<'a> {
    fn new(machine: &'a Machine) -> Decoded<Self> {
        let table = |lengths: &[u8; 256]| {
            if let Some(byte) = sole_byte(lengths) {
                return Ok(vec![Some((byte, 0))]);
            }
            let mut table = vec![None; 1 << lengths.iter().max().unwrap_or(&0)];
            for ((byte, word), &length) in (0..=255).zip(huffman::codes(lengths)?).zip(lengths) {
                if length > 0 {
                    table[word as usize..]
                        .iter_mut()
                        .step_by(1 << length)
                        .for_each(|cell| *cell = Some((byte, length)));
                }
            }
            Ok(table)
        };
        Ok(Self { machine, tables: machine.codes.iter().map(table).collect::<Decoded<_>>()? })
    }

    /// At least one byte, and as many more, up to `most`, as lie within `width` bits of `window`.
    fn block(&self, mut state: usize, window: u64, width: u32, most: usize) -> Decoded<Block> {
        let (mut bits, mut count, mut bytes) = (0, 0, 0);
        while count < most {
            let here = &self.machine.states[state];
            let table = &self.tables[usize::from(here.code)];
            let cell = table[(window >> bits) as usize & (table.len() - 1)];
            let Some((byte, length)) = cell.filter(|&(_, length)| count == 0 || bits + u32::from(length) <= width)
            else {
                break;
            };
            bytes |= u64::from(byte) << (8 * count);
            (bits, count, state) = (bits + u32::from(length), count + 1, here.next[usize::from(byte)].into());
        }
        (count > 0).then_some(Block::new(bits, state, count, bytes)).ok_or(Corrupt("bits start no word of their code"))
    }
}

pub(super) fn decode(machine: &Machine, code: &[u8], length: usize) -> Decoded<Vec<u8>> {
    let singles = Singles::new(machine)?;
    // A wider table gives more bytes a look-up, but takes longer to fill and may not stay in the cache.
    let width = ((length / 16).min(1 << 16) / machine.states.len()).clamp(1 << 7, 1 << MAX_CODE_LENGTH).ilog2();
    let mut blocks = vec![Block(0); machine.states.len() << width];
    let (mut text, mut bits) = (vec![0; length], BitReader::new(code));
    let (mut state, mut done) = (0, 0);
    while let Some(ahead) = text[done..].first_chunk_mut::<{ LOOK_UPS * MAX_BLOCK + 8 }>() {
        let (mut window, mut filled) = (bits.peek(), 0);
        for _ in 0..LOOK_UPS {
            let entry = &mut blocks[state << width | low_bits(window, width) as usize];
            let mut block = *entry;
            if block.0 == 0 {
                block = singles.block(state, window, width, MAX_BLOCK)?;
                if block.bits() <= width {
                    *entry = block;
                }
            }
            ahead[filled..filled + 8].copy_from_slice(&block.bytes());
            (state, filled, window) = (block.state(), filled + block.count(), window >> block.bits());
            bits.skip(block.bits());
        }
        done += filled;
    }
    for byte in &mut text[done..] {
        let block = singles.block(state, bits.peek(), width, 1)?;
        (*byte, state) = (block.bytes()[0], block.state());
        bits.skip(block.bits());
    }
    ensure(bits.finish()? == code.len(), "an automaton's code is longer than its text")?;
    Ok(text)
}
