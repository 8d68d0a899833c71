//! Context mixing for a series, at the top levels. A value's bin is coded bit by bit, and each bit is predicted from
//! the series' own past and from several parents at once. Nothing is stored but the bits.

use super::binned::{Alphabet, Symbols, values_of};
use super::bins::bin_of;
use super::context::{View, changes};
use super::frame::Frame;
use super::{Coded, SeriesId, Source, Tag};
use crate::entropy::bits::bit_length;
use crate::mixing::{BitCoder, BitDecoder, BitEncoder, Counter, History, Mixer, squash};
use crate::wire::{Decoded, Put, Reader, ensure};

pub(super) const MAX_HINTS: usize = 5;
const MAX_PARTS: usize = 3;
/// No context, the symbol before, and the few before that.
const OWN_CONTEXTS: usize = 3;
const CONTEXTS: usize = OWN_CONTEXTS + MAX_HINTS;
const MAX_TABLE_BITS: u32 = 22;

/// One context: the exact values of some parents, and the bins of others.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Hint {
    pub keys: Vec<SeriesId>,
    pub views: Vec<View>,
}

#[inline]
fn hash(hash: u32, value: u64) -> u32 {
    ((value ^ u64::from(hash) << 24).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}

impl Hint {
    pub fn parents(&self) -> impl Iterator<Item = SeriesId> {
        self.keys.iter().copied().chain(self.views.iter().map(|view| view.parent))
    }

    fn contexts(&self, frame: &Frame, count: usize) -> Decoded<Vec<u32>> {
        let mut contexts = vec![0; count];
        let mut add = |values: &mut dyn Iterator<Item = i64>| {
            contexts.iter_mut().zip(values).for_each(|(context, value)| *context = hash(*context, value as u64));
        };
        for &key in &self.keys {
            add(&mut frame.parent(key)?.iter().copied());
        }
        for view in &self.views {
            let (values, bin) =
                (frame.parent(view.parent)?, |value| bin_of(view.grid.offset(value), view.precision).0.into());
            if view.change { add(&mut changes(&values).map(bin)) } else { add(&mut values.iter().copied().map(bin)) }
        }
        Ok(contexts)
    }

    fn put(&self, frame: &Frame, head: &mut Vec<u8>) {
        frame.put_parents(&self.keys, head);
        head.put_count(self.views.len());
        self.views.iter().for_each(|view| view.put(frame, head));
    }

    fn take(frame: &Frame, head: &mut Reader) -> Decoded<Self> {
        let keys = frame.take_parents(head, MAX_PARTS)?;
        Ok(Self { keys, views: (0..head.count(MAX_PARTS)?).map(|_| View::take(frame, head)).collect::<Decoded<_>>()? })
    }
}

/// What one context has seen at one node of the tree of bits.
#[derive(Clone, Copy)]
struct Cell {
    counter: Counter,
    history: u8,
    check: u16,
}

struct Model {
    cells: Vec<Cell>,
    /// What each history foretells, for each context.
    meanings: Vec<[Counter; 256]>,
    mixer: Mixer<2, 2>,
    depth: u32,
    len: usize,
}

impl Model {
    fn new(len: usize, count: usize, contexts: usize) -> Self {
        let depth = bit_length(len as u64 - 1);
        let table_bits = bit_length((count * contexts) as u64 * u64::from(depth)).clamp(8, MAX_TABLE_BITS);
        Self {
            cells: vec![Cell { counter: Counter::EVEN, history: 0, check: 0 }; 1 << table_bits],
            meanings: vec![History::counters(); contexts],
            mixer: Mixer::new((11_000 / contexts) as i16, 900, 60),
            depth,
            len,
        }
    }

    fn code_bit(&mut self, coder: &mut impl BitCoder, contexts: &[u32], node: usize, bit: bool) -> bool {
        let (mut places, mut inputs, mut seen) = ([0; CONTEXTS], [[0_i16; 8]; 2], 0);
        for (index, &context) in contexts.iter().enumerate() {
            let hashed = (u64::from(context) << 16 | node as u64).wrapping_mul(0xd6e8_feb8_6659_fd93);
            places[index] = (hashed >> (64 - self.cells.len().trailing_zeros())) as usize;
            let (cell, check) = (&mut self.cells[places[index]], (hashed >> 24) as u16);
            if cell.check != check {
                *cell = Cell { counter: Counter::EVEN, history: 0, check };
            }
            if cell.history != 0 {
                inputs[0][index] = cell.counter.logit() << 3;
                inputs[1][index] = self.meanings[index][usize::from(cell.history)].logit() << 3;
                seen |= 1 << index;
            }
        }
        let (inputs, selected) = (inputs.map(Into::into), [seen, bit_length(node as u64) as u8]);
        let probability = squash(self.mixer.mix(&inputs, selected));
        let bit = coder.code(bit, probability);
        self.mixer.update(&inputs, selected, (i32::from(bit) << 16) - probability as i32);
        for (&place, meanings) in places.iter().zip(&mut self.meanings) {
            let cell = &mut self.cells[place];
            meanings[usize::from(cell.history)].update(bit, 1023);
            cell.counter.update(bit, 1023);
            cell.history = History::after(cell.history, bit);
        }
        bit
    }

    /// Codes a symbol, highest bit first. A bit that could only be 0 is left out.
    fn code(&mut self, coder: &mut impl BitCoder, contexts: &[u32], symbol: u16) -> u16 {
        let mut known = 0;
        for place in (0..self.depth).rev() {
            let node = (1 << self.depth | known) >> (place + 1);
            if known | 1 << place < self.len && self.code_bit(coder, contexts, node, symbol >> place & 1 == 1) {
                known |= 1 << place;
            }
        }
        known as u16
    }
}

/// Codes `symbols`, or replaces them by those decoded.
fn code_all(coder: &mut impl BitCoder, symbols: &mut [u16], len: usize, hints: &[Hint], frame: &Frame) -> Decoded<()> {
    let hinted: Vec<Vec<u32>> = hints.iter().map(|hint| hint.contexts(frame, symbols.len())).collect::<Decoded<_>>()?;
    let mut model = Model::new(len, symbols.len(), OWN_CONTEXTS + hints.len());
    // A small alphabet leaves room for a long past. Of a large one, only the top bits of two symbols count.
    let kept_bits = model.depth.clamp(1, 4);
    let (dropped_bits, past_bits) = (model.depth.saturating_sub(kept_bits), 8 / kept_bits * kept_bits);
    let (mut before, mut past, mut contexts) = (0, 0_u32, [0; CONTEXTS]);
    for (position, symbol) in symbols.iter_mut().enumerate() {
        let own = [0, u32::from(before), past & ((1 << past_bits) - 1)];
        let all = own.into_iter().chain(hinted.iter().map(|contexts| contexts[position]));
        all.zip(0..).for_each(|(context, index)| contexts[index as usize] = hash(index, context.into()));
        *symbol = model.code(coder, &contexts[..OWN_CONTEXTS + hints.len()], *symbol);
        (before, past) = (*symbol, past << kept_bits | u32::from(*symbol >> dropped_bits));
    }
    Ok(())
}

pub(super) fn encode(mut binned: Symbols, hints: &[Hint], frame: &Frame, out: &mut Coded) -> Decoded<()> {
    out.head.push(Tag::Mixed as u8);
    binned.alphabet.put(&mut out.head);
    out.head.put_count(hints.len());
    hints.iter().for_each(|hint| hint.put(frame, &mut out.head));
    let mut coder = BitEncoder::new();
    code_all(&mut coder, &mut binned.symbols, binned.alphabet.len, hints, frame)?;
    out.body.put_bytes(&coder.finish());
    out.body.extend(binned.open_bits);
    Ok(())
}

pub(super) fn decode(source: &mut Source, frame: &Frame, count: usize) -> Decoded<Vec<i64>> {
    let alphabet = Alphabet::take(&mut source.head)?;
    ensure(alphabet.len > 1, "a mixed series has one symbol")?;
    let hints: Vec<Hint> =
        (0..source.head.count(MAX_HINTS)?).map(|_| Hint::take(frame, &mut source.head)).collect::<Decoded<_>>()?;
    let mut symbols = vec![0; count];
    code_all(&mut BitDecoder::new(source.body.bytes()?), &mut symbols, alphabet.len, &hints, frame)?;
    values_of(&symbols, &alphabet, &mut source.body)
}
