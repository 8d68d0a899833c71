//! Length-limited canonical Huffman codes, decoded several symbols a look-up (Sheremet's block decoding).

use super::ans::{put_used, take_used};
use super::bits::{BitReader, BitWriter, MAX_BITS, low_bits};
use crate::wire::{Decoded, Put, Reader, ensure};

/// The longest code in a stream, which keeps the decoding table in the first-level cache.
pub(crate) const MAX_LENGTH: u32 = 11;
const SYMBOLS_PER_LOOK_UP: usize = 3;

/// The best code lengths of at most `limit` bits, by package-merge. Absent symbols get 0, and a lone one gets 1.
///
/// At most `1 << limit` symbols may be present.
pub(crate) fn code_lengths(counts: &[u32], limit: u32) -> Vec<u8> {
    let mut leaves: Vec<usize> = (0..counts.len()).filter(|&symbol| counts[symbol] > 0).collect();
    leaves.sort_by_key(|&symbol| counts[symbol]);
    let mut lengths = vec![0; counts.len()];
    if leaves.len() <= 1 {
        leaves.iter().for_each(|&symbol| lengths[symbol] = 1);
        return lengths;
    }
    // Each level lists its items by weight, and whether each is a package of two from the level below.
    let mut levels: Vec<Vec<(u64, bool)>> = Vec::new();
    for _ in 0..limit {
        let mut items: Vec<(u64, bool)> = leaves.iter().map(|&symbol| (counts[symbol].into(), false)).collect();
        let below = levels.last().map_or(&[][..], Vec::as_slice);
        items.extend(below.chunks_exact(2).map(|pair| (pair[0].0 + pair[1].0, true)));
        items.sort();
        levels.push(items);
    }
    let mut wanted = 2 * leaves.len() - 2;
    for items in levels.iter().rev() {
        let packages = items[..wanted].iter().filter(|(_, is_package)| *is_package).count();
        leaves[..wanted - packages].iter().for_each(|&symbol| lengths[symbol] += 1);
        wanted = 2 * packages;
    }
    lengths
}

/// The canonical code of each symbol, first bit lowest. Lengths are at most 31.
pub(crate) fn codes(lengths: &[u8]) -> Decoded<Vec<u32>> {
    let mut next = [0_u64; 33];
    for &length in lengths.iter().filter(|&&length| length > 0) {
        next[usize::from(length) + 1] += 1;
    }
    for length in 1..next.len() {
        next[length] = 2 * (next[length] + next[length - 1]);
    }
    ensure(next[32] <= 1 << 32, "a prefix code has too many short words")?;
    let code_of = |&length: &u8| {
        let code = &mut next[usize::from(length)];
        *code += 1;
        ((*code - 1) as u32).reverse_bits().checked_shr(32 - u32::from(length)).unwrap_or(0)
    };
    Ok(lengths.iter().map(code_of).collect())
}

/// The code and length of each symbol in a Huffman code for `counts`. A lone symbol needs no bits, and gets none.
pub fn prefix_code(counts: &[u32]) -> Vec<(u32, u8)> {
    let mut lengths = code_lengths(counts, 31);
    if lengths.iter().filter(|&&length| length > 0).count() == 1 {
        lengths.fill(0);
    }
    codes(&lengths).unwrap_or_default().into_iter().zip(lengths).collect()
}

/// Writes `lengths`, of at most [`MAX_LENGTH`] and not all zero, and then the code of `symbols`.
pub(crate) fn encode(symbols: &[u16], lengths: &[u8], out: &mut Vec<u8>) {
    let mut bits = BitWriter::default();
    let used: Vec<u16> = (0..lengths.len()).filter(|&symbol| lengths[symbol] > 0).map(|symbol| symbol as u16).collect();
    put_used(&used, &mut bits);
    used.iter().for_each(|&symbol| bits.put(lengths[usize::from(symbol)].into(), 4));
    let codes = codes(lengths).unwrap_or_default();
    for group in symbols.chunks((MAX_BITS / MAX_LENGTH) as usize) {
        let (word, count) = group.iter().map(|&symbol| usize::from(symbol)).fold((0, 0), |(word, count), symbol| {
            (word | u64::from(codes[symbol]) << count, count + u32::from(lengths[symbol]))
        });
        bits.put(word, count);
    }
    out.put_bytes(&bits.finish());
}

/// The symbols whose codes lie wholly within one look-up's bits.
#[derive(Clone, Copy, Default)]
struct Block {
    symbols: [u16; SYMBOLS_PER_LOOK_UP],
    count: u8,
    length: u8,
}

/// Decodes `count` symbols below `alphabet`.
pub(crate) fn decode(reader: &mut Reader, count: usize, alphabet: usize) -> Decoded<Vec<u16>> {
    let mut bits = BitReader::new(reader.bytes()?);
    let used = take_used(alphabet, &mut bits)?;
    let lengths: Vec<u8> = used.iter().map(|_| bits.take(4) as u8).collect();
    ensure(lengths.iter().all(|&length| (1..=MAX_LENGTH).contains(&length.into())), "a code's length is out of range")?;

    // Bits that start no code, as with a lone symbol, read as the first symbol.
    let mut singles = [(used[0], 1); 1 << MAX_LENGTH];
    for ((code, &length), &symbol) in codes(&lengths)?.into_iter().zip(&lengths).zip(&used) {
        singles[code as usize..].iter_mut().step_by(1 << length).for_each(|single| *single = (symbol, length));
    }
    let blocks: [Block; 1 << MAX_LENGTH] = std::array::from_fn(|window| {
        let mut block = Block::default();
        while usize::from(block.count) < SYMBOLS_PER_LOOK_UP {
            let (symbol, length) = singles[window >> block.length];
            if u32::from(block.length + length) > MAX_LENGTH {
                break;
            }
            block.symbols[usize::from(block.count)] = symbol;
            (block.count, block.length) = (block.count + 1, block.length + length);
        }
        block
    });

    const LOOK_UPS: usize = (MAX_BITS / MAX_LENGTH) as usize;
    let (mut symbols, mut done) = (vec![0; count], 0);
    while done + LOOK_UPS * SYMBOLS_PER_LOOK_UP <= count {
        let mut window = bits.peek();
        for _ in 0..LOOK_UPS {
            let block = blocks[low_bits(window, MAX_LENGTH) as usize];
            symbols[done..done + SYMBOLS_PER_LOOK_UP].copy_from_slice(&block.symbols);
            done += usize::from(block.count);
            window >>= block.length;
            bits.skip(block.length.into());
        }
    }
    for symbol in &mut symbols[done..] {
        let (next, length) = singles[low_bits(bits.peek(), MAX_LENGTH) as usize];
        *symbol = next;
        bits.skip(length.into());
    }
    bits.finish()?;
    Ok(symbols)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::entropy::ans::histogram;

    #[test]
    fn lengths_are_optimal_within_the_limit() {
        let counts = [1, 1, 2, 0, 4, 8, 16];
        assert_eq!(code_lengths(&counts, 11), [5, 5, 4, 0, 3, 2, 1]);
        assert_eq!(code_lengths(&counts, 3), [3, 3, 3, 0, 3, 2, 2]);
    }

    #[test]
    fn symbols_come_back_at_any_count() {
        for count in [1, 2, 14, 15, 16, 5000] {
            let symbols: Vec<u16> =
                (1..=count).map(|index: u32| (index.trailing_zeros() * 9 + index % 3) as u16).collect();
            let mut out = Vec::new();
            encode(&symbols, &code_lengths(&histogram(&symbols, 200), MAX_LENGTH), &mut out);
            assert_eq!(decode(&mut Reader::new(&out), symbols.len(), 200), Ok(symbols));
        }
    }

    #[test]
    fn an_overfull_code_is_refused() {
        assert!(codes(&[1, 1, 1]).is_err());
        assert_eq!(codes(&[1, 2, 0, 2]), Ok(vec![0, 0b01, 0, 0b11]));
    }
}
