//! The plain end of a series' code: each value's bin through an entropy code, and its open bits as they are.

use std::borrow::Cow;

use super::bins::{Grid, MAX_PRECISION, bin_of, start_of};
use super::context::View;
use super::frame::Frame;

use super::{Coded, Source, Tag};
use crate::entropy::bits::{BitReader, BitWriter, bit_length, low_bits};
use crate::entropy::{ans, huffman};
use crate::estimate::log2;
use crate::wire::{Decoded, Put, Reader, ensure};

/// What a table spends on a symbol that occurs, roughly.
const BITS_PER_CELL: f32 = 4.5;

/// The bins in use, numbered from 0.
#[derive(Clone, Copy)]
pub(super) struct Alphabet {
    pub grid: Grid,
    pub precision: u32,
    lowest: i32,
    pub len: usize,
}

impl Alphabet {
    pub fn new(grid: Grid, precision: u32, (low, high): (i64, i64)) -> Self {
        let (lowest, highest) = (bin_of(low, precision).0, bin_of(high, precision).0);
        Self { grid, precision, lowest, len: (highest - lowest) as usize + 1 }
    }

    #[inline]
    pub fn symbol(&self, offset: i64) -> (usize, u32) {
        let (bin, open) = bin_of(offset, self.precision);
        ((bin - self.lowest) as usize, open)
    }

    /// Each symbol's lowest offset and open bits.
    pub fn starts(&self) -> impl Iterator<Item = (i64, u32)> {
        (self.lowest..).take(self.len).map(|bin| start_of(bin, self.precision))
    }

    /// Whether each bin holds one offset.
    fn is_exact(&self) -> bool {
        let exact = 2 << self.precision;
        -exact <= self.lowest && self.lowest + self.len as i32 <= exact
    }

    pub fn put(&self, head: &mut Vec<u8>) {
        self.grid.put(head);
        head.put_varint(self.precision.into());
        head.put_signed(self.lowest.into());
        head.put_count(self.len - 1);
    }

    pub fn take(head: &mut Reader) -> Decoded<Self> {
        let (grid, precision) = (Grid::take(head)?, head.count(MAX_PRECISION as usize)? as u32);
        let (lowest, len) = (head.signed()?, head.count(ans::MAX_DISTINCT - 1)? + 1);
        let reach = i64::from(bin_of(i64::MAX, precision).0) + 1;
        ensure((-reach..=reach - len as i64).contains(&lowest), "a bin is out of range")?;
        Ok(Self { grid, precision, lowest: lowest as i32, len })
    }
}

/// The bits that the counts in `cells`, `len` to a context, need under their own tables.
fn entropy(cells: &[u32], len: usize) -> f32 {
    let weighted = |count: u32| count as f32 * log2(count as f32);
    let context_bits = |cells: &[u32]| {
        let counts = || cells.iter().copied().filter(|&count| count > 0);
        weighted(counts().sum::<u32>().max(1)) - counts().map(weighted).sum::<f32>()
    };
    cells.chunks(len).map(context_bits).sum()
}

/// Values as distances from the centre of their grid.
pub(super) struct Offsets<'a> {
    grid: Grid,
    /// The values themselves, unless the grid has a step to divide by.
    values: Cow<'a, [i64]>,
    centre: i64,
    range: (i64, i64),
}

/// Values as their bins, and the bits that those leave open.
pub(super) struct Symbols {
    pub alphabet: Alphabet,
    pub symbols: Vec<u16>,
    pub open_bits: Vec<u8>,
}

impl<'a> Offsets<'a> {
    pub fn new(values: &'a [i64]) -> Self {
        let grid = Grid::fitted(values);
        let (values, centre) = match grid.step {
            1 => (Cow::Borrowed(values), grid.centre),
            _ => (values.iter().map(|&value| grid.offset(value)).collect(), 0),
        };
        let offsets = values.iter().map(|value| value.wrapping_sub(centre));
        let range = offsets.fold((0, 0), |(low, high), offset| (offset.min(low), offset.max(high)));
        Self { grid, values, centre, range }
    }

    #[inline]
    fn get(&self, index: usize) -> i64 {
        self.values[index].wrapping_sub(self.centre)
    }

    /// The finest alphabet of at most `room` symbols, or else the coarsest.
    pub fn finest_alphabet(&self, room: usize) -> Alphabet {
        let (low, high) = self.range;
        let reach = bit_length((!low).max(high) as u64);
        let alphabets = (0..=reach.saturating_sub(1).min(MAX_PRECISION))
            .map(|precision| Alphabet::new(self.grid, precision, self.range));
        alphabets
            .rev()
            .find(|alphabet| alphabet.len <= room.min(ans::MAX_DISTINCT))
            .unwrap_or(Alphabet::new(self.grid, 0, self.range))
    }

    /// The alphabet that suits a single table, made `finer` by so many bits where there is room.
    pub fn plain_alphabet(&self, finer: u32) -> Alphabet {
        let precision = best_alphabet(self, 1, |_| 0).precision + finer;
        Alphabet::new(self.grid, precision.min(self.finest_alphabet(usize::MAX).precision), self.range)
    }

    pub fn symbols(&self, alphabet: Alphabet) -> Symbols {
        let offsets = self.values.iter().map(|value| value.wrapping_sub(self.centre));
        let mut open_bits = BitWriter::default();
        let symbols = if alphabet.is_exact() {
            offsets.map(|offset| (offset as i32 - alphabet.lowest) as u16).collect()
        } else {
            let symbol_of = |offset: i64| {
                let (symbol, open) = alphabet.symbol(offset);
                open_bits.put_wide(low_bits(offset as u64, open), open);
                symbol as u16
            };
            offsets.map(symbol_of).collect()
        };
        Symbols { alphabet, symbols, open_bits: open_bits.finish() }
    }
}

/// The precision at which tables, symbols and open bits together are smallest.
fn best_alphabet(offsets: &Offsets, contexts: usize, context_of: impl Fn(usize) -> usize) -> Alphabet {
    let (grid, range, count) = (offsets.grid, offsets.range, offsets.values.len());
    let mut fine = offsets.finest_alphabet((ans::MAX_CELLS.min(2 * count) / contexts).min(count / 3 + 8));
    if fine.precision == 0 {
        return fine;
    }

    let stride = (count / (8 * contexts * fine.len).clamp(1 << 11, 1 << 15)) | 1;
    let mut cells = vec![0; contexts * fine.len];
    for index in (0..count).step_by(stride) {
        cells[context_of(index) * fine.len + fine.symbol(offsets.get(index)).0] += 1;
    }
    let mut best = (f32::MAX, fine);
    loop {
        let opens: Vec<u32> = fine.starts().map(|(_, open)| open).collect();
        let open_bits: u32 =
            cells.chunks(fine.len).flat_map(|row| row.iter().zip(&opens)).map(|(count, open)| count * open).sum();
        let used = cells.iter().filter(|&&count| count > 0).count() as f32;
        // A sample flatters fine bins, by about 0.7 bits for each.
        let flattery = 0.7 * used * (stride - 1) as f32;
        let bits = (entropy(&cells, fine.len) + open_bits as f32) * stride as f32 + used * BITS_PER_CELL + flattery;
        if bits <= best.0 {
            best = (bits, fine);
        }
        // Costs fall and then rise as bins get coarser.
        if fine.precision == 0 || fine.precision + 2 <= best.1.precision {
            return best.1;
        }
        let coarse = Alphabet::new(grid, fine.precision - 1, range);
        let merged: Vec<usize> = fine.starts().map(|(start, _)| coarse.symbol(start).0).collect();
        let mut coarse_cells = vec![0; contexts * coarse.len];
        for (row, coarse_row) in cells.chunks(fine.len).zip(coarse_cells.chunks_mut(coarse.len)) {
            row.iter().zip(&merged).for_each(|(count, &symbol)| coarse_row[symbol] += count);
        }
        (fine, cells) = (coarse, coarse_cells);
    }
}

/// Huffman's lengths, if they are nearly as good as ANS.
fn huffman_lengths(counts: &[u32], spare_bits: f32) -> Option<Vec<u8>> {
    if counts.len() > (spare_bits as usize).clamp(16, 256) {
        return None;
    }
    let lengths = huffman::code_lengths(counts, huffman::MAX_LENGTH);
    let bits: f32 = counts.iter().zip(&lengths).map(|(&count, &length)| count as f32 * f32::from(length)).sum();
    // ANS pays for its two states.
    (bits < entropy(counts, counts.len()) + spare_bits + 80.0).then_some(lengths)
}

/// Each value may cost `spare_bits` more than it must, if that is faster.
pub(super) fn encode(
    values: &[i64],
    view: Option<View>,
    spare_bits: f32,
    frame: &Frame,
    out: &mut Coded,
) -> Decoded<()> {
    let offsets = Offsets::new(values);
    let by_parent = view.map(|view| view.contexts(frame)).transpose()?;
    let alphabet = match &by_parent {
        Some((contexts, count)) => best_alphabet(&offsets, *count, |index| contexts[index].into()),
        None => best_alphabet(&offsets, 1, |_| 0),
    };
    let Symbols { symbols, open_bits, .. } = offsets.symbols(alphabet);
    let counts = ans::histogram(&symbols, alphabet.len);

    let tag = if let Some((contexts, count)) = by_parent {
        ans::encode(&symbols, &counts, count, |index| contexts[index].into(), &mut out.body);
        Tag::BinnedByParent
    } else if let Some(lengths) = huffman_lengths(&counts, spare_bits * values.len() as f32) {
        huffman::encode(&symbols, &lengths, &mut out.body);
        Tag::BinnedHuffman
    } else {
        ans::encode(&symbols, &counts, 1, |_| 0, &mut out.body);
        Tag::Binned
    };
    out.body.extend(open_bits);
    out.head.push(tag as u8);
    alphabet.put(&mut out.head);
    view.inspect(|view| view.put(frame, &mut out.head));
    Ok(())
}

fn decode_symbols(
    tag: Tag,
    alphabet: &Alphabet,
    source: &mut Source,
    frame: &Frame,
    count: usize,
) -> Decoded<Vec<u16>> {
    if tag == Tag::BinnedHuffman {
        return huffman::decode(&mut source.body, count, alphabet.len);
    }
    if tag == Tag::BinnedByParent {
        let (contexts, context_count) = View::take(frame, &mut source.head)?.contexts(frame)?;
        let decoder = ans::Decoder::new(&mut source.body, count, alphabet.len, context_count)?;
        return decoder.decode(contexts.iter().map(|&context| context.into()));
    }
    ans::Decoder::new(&mut source.body, count, alphabet.len, 1)?.decode((0..count).map(|_| 0))
}

pub(super) fn decode(tag: Tag, source: &mut Source, frame: &Frame, count: usize) -> Decoded<Vec<i64>> {
    let alphabet = Alphabet::take(&mut source.head)?;
    let symbols = decode_symbols(tag, &alphabet, source, frame, count)?;
    values_of(&symbols, &alphabet, &mut source.body)
}

/// Completes `symbols` with the open bits that `body` holds.
pub(super) fn values_of(symbols: &[u16], alphabet: &Alphabet, body: &mut Reader) -> Decoded<Vec<i64>> {
    let grid = alphabet.grid;
    if alphabet.is_exact() {
        return Ok(symbols.iter().map(|&symbol| grid.value(i64::from(alphabet.lowest) + i64::from(symbol))).collect());
    }
    let starts: Vec<(i64, u32)> = alphabet.starts().collect();
    let mut open_bits = BitReader::new(body.rest());
    let value_of = |&symbol: &u16| {
        let (start, open) = starts[usize::from(symbol)];
        grid.value(start + open_bits.take_wide(open) as i64)
    };
    let values = symbols.iter().map(value_of).collect();
    body.take(open_bits.finish()?)?;
    Ok(values)
}
