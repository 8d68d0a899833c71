//! Context mixing for a series, at the top levels. A value's bin is coded bit by bit, and each bit is predicted from
//! the series' own past and from several parents at once. Nothing is stored but the bits.

use super::binned::{Alphabet, Symbols, values_of};
use super::bins::bin_of;
use super::context::{View, changes};
use super::frame::Frame;
use super::{Coded, SeriesId, Source, Tag};
use crate::entropy::bits::bit_length;
use crate::mixing::{BitCoder, BitDecoder, BitEncoder, Counter, History, Mixer, squash, stretch};
use crate::wire::{Decoded, Put, Reader};

pub(super) const MAX_HINTS: usize = 5;
const MAX_PARTS: usize = 3;
/// No context, the symbol before, and the few before that.
const OWN_CONTEXTS: usize = 3;
const CONTEXTS: usize = OWN_CONTEXTS + MAX_HINTS;
const MAX_TABLE_BITS: u32 = 20;
/// So many bits of a symbol share a look-up in the table, since each look-up misses the cache.
const GROUP_BITS: u32 = 3;
const GROUP_NODES: usize = (1 << GROUP_BITS) - 1;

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

/// What one context has seen of one group of bits, for each value of the bits before it in the group.
#[derive(Clone, Copy)]
struct Cell {
    check: u16,
    histories: [u8; GROUP_NODES],
    counters: [Counter; GROUP_NODES],
}

const UNSEEN: Cell = Cell { check: 0, histories: [0; GROUP_NODES], counters: [Counter::EVEN; GROUP_NODES] };

struct Model {
    cells: Vec<Cell>,
    /// Each context's cell for the current group.
    places: [usize; CONTEXTS],
    /// What each history foretells, for each context.
    meanings: Vec<[Counter; 256]>,
    mixer: Mixer<2, 2>,
    depth: u32,
    len: usize,
}

impl Model {
    fn new(len: usize, count: usize, contexts: usize) -> Self {
        let depth = bit_length(len as u64 - 1);
        let look_ups = (count * contexts) as u64 * u64::from(depth.div_ceil(GROUP_BITS));
        Self {
            cells: vec![UNSEEN; 1 << bit_length(look_ups / 2).clamp(10, MAX_TABLE_BITS)],
            places: [0; CONTEXTS],
            meanings: vec![History::logits().map(|logit| Counter::new(squash(logit.into()), 4)); contexts],
            mixer: Mixer::new((11_000 / contexts) as i16, 900, 60),
            depth,
            len,
        }
    }

    /// Finds each context's cell after the bits `path`, which start with a 1. Of two cells, a newcomer takes the less used.
    fn enter_group(&mut self, contexts: &[u32], path: usize) {
        for (place, &context) in self.places.iter_mut().zip(contexts) {
            let hashed = (u64::from(context) << 16 | path as u64).wrapping_mul(0xd6e8_feb8_6659_fd93);
            let (first, check) = ((hashed >> (64 - self.cells.len().trailing_zeros())) as usize, (hashed >> 24) as u16);
            *place =
                [first, first ^ 1].into_iter().find(|&place| self.cells[place].check == check).unwrap_or_else(|| {
                    let place =
                        first ^ usize::from(self.cells[first ^ 1].histories[0] < self.cells[first].histories[0]);
                    self.cells[place] = Cell { check, ..UNSEEN };
                    place
                });
        }
    }

    #[inline]
    fn code_bit(&mut self, coder: &mut impl BitCoder, node: usize, place: u32, bit: bool) -> bool {
        let (mut inputs, mut seen) = ([[0_i16; CONTEXTS]; 2], 0);
        for (index, (&place, meanings)) in self.places.iter().zip(&self.meanings).enumerate() {
            let (history, counter) = (self.cells[place].histories[node], self.cells[place].counters[node]);
            let weight = 8 * i16::from(history != 0);
            (inputs[0][index], inputs[1][index]) = (
                stretch(counter.probability()) * weight,
                stretch(meanings[usize::from(history)].probability()) * weight,
            );
            seen |= u8::from(history != 0) << index;
        }
        let (inputs, selected) = (inputs.map(Into::into), [seen, place as u8]);
        let probability = squash(self.mixer.mix(&inputs, selected));
        let bit = coder.code(bit, probability);
        self.mixer.update(&inputs, selected, (i32::from(bit) << 16) - probability as i32);
        for (&place, meanings) in self.places.iter().zip(&mut self.meanings) {
            let Cell { histories, counters, .. } = &mut self.cells[place];
            meanings[usize::from(histories[node])].update(bit, 1023);
            counters[node].update(bit, 1023);
            histories[node] = History::after(histories[node], bit);
        }
        bit
    }

    /// Codes a symbol, highest bit first. A bit that could only be 0 is left out.
    fn code(&mut self, coder: &mut impl BitCoder, contexts: &[u32], symbol: u16) -> u16 {
        let (mut path, mut in_group) = (1, GROUP_NODES + 1);
        for place in (0..self.depth).rev() {
            if in_group > GROUP_NODES {
                self.enter_group(contexts, path);
                in_group = 1;
            }
            let may_be_one = ((2 * path + 1) << place) - (1 << self.depth) < self.len;
            let bit = usize::from(may_be_one && self.code_bit(coder, in_group - 1, place, symbol >> place & 1 == 1));
            (path, in_group) = (2 * path + bit, 2 * in_group + bit);
        }
        (path - (1 << self.depth)) as u16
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

    let hints: Vec<Hint> =
        (0..source.head.count(MAX_HINTS)?).map(|_| Hint::take(frame, &mut source.head)).collect::<Decoded<_>>()?;
    let mut symbols = vec![0; count];
    code_all(&mut BitDecoder::new(source.body.bytes()?), &mut symbols, alphabet.len, &hints, frame)?;
    values_of(&symbols, &alphabet, &mut source.body)
}
