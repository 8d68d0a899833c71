//! Context mixing: the smallest and slowest model of text.

mod contexts;
mod matches;
mod predictor;
mod slots;
mod tree;

use super::pool::Framing;
use super::scratch::Scratch;
use crate::mixing::{BitCoder, BitDecoder, BitEncoder};
use crate::numbered::witness;
use crate::wire::{Corrupt, Decoded, Put, Reader, ensure};
use predictor::Predictor;
use slots::Slot;
use tree::Tree;

/// How many contexts to mix. Each step takes about one and a half times as long as the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Strength {
    Basic,
    Medium,
    Strong,
    Full,
}

const fn set(contexts: &[u32]) -> u32 {
    match contexts {
        [first, rest @ ..] => 1 << *first | set(rest),
        [] => 0,
    }
}

const BASIC: u32 = set(&[0, 1, 2, 3, 4, 5]);

impl Strength {
    /// Sets of contexts: for prose, for lists of names, and for values that follow a pattern.
    fn presets(self) -> &'static [u32] {
        const MEDIUM: [u32; 3] = [
            BASIC | set(&[6, 7, 10, 12, 14, 26]),
            BASIC | set(&[10, 15, 24, 25, 27, 28]),
            BASIC | set(&[6, 10, 17, 22, 27, 31]),
        ];
        const STRONG: [u32; 3] = [
            MEDIUM[0] | set(&[8, 11, 13, 15, 17, 18, 25, 31]),
            MEDIUM[1] | set(&[6, 11, 18, 19, 23, 29, 30, 31]),
            MEDIUM[2] | set(&[7, 11, 12, 15, 18, 20, 21, 26]),
        ];
        const FULL: [u32; 2] = [!set(&[23, 28, 29, 30]), !set(&[8, 9, 13, 26])];
        match self {
            Self::Basic => &[BASIC],
            Self::Medium => &MEDIUM,
            Self::Strong => &STRONG,
            Self::Full => &FULL,
        }
    }
}

pub(super) fn encode(text: &[u8], framing: Framing, strength: Strength, out: &mut Vec<u8>) {
    let encode = |text: &[u8], contexts: u32| {
        let mut coder = BitEncoder::new();
        code(&mut coder, text, text.len(), framing, contexts).expect("the presets are valid");
        coder.finish()
    };
    let contexts = match strength.presets() {
        &[only] => only,
        presets => {
            let sample = sample(text, framing);
            presets.iter().copied().min_by_key(|&contexts| encode(&sample, contexts).len()).unwrap_or(BASIC)
        }
    };
    out.extend(contexts.to_le_bytes());
    out.put_bytes(&encode(text, contexts));
}

/// A few stretches of whole rows from all over `text`, short enough that trials cost little beside the text.
fn sample(text: &[u8], framing: Framing) -> Vec<u8> {
    const PARTS: usize = 4;
    let length = (text.len() / 32).min(1 << 16) / PARTS;
    let mut row_starts =
        memchr::memchr_iter(framing.terminator, text).skip(framing.width.max(1) - 1).step_by(framing.width.max(1));
    let mut sample = vec![];
    for part in 0..PARTS {
        let start = row_starts.find(|&end| end >= text.len() / (2 * PARTS) * (2 * part + 1)).map_or(0, |end| end + 1);
        let end = row_starts.find(|&end| end >= start + length).map_or(text.len(), |end| end + 1);
        sample.extend_from_slice(&text[start..end.min(start + 2 * length)]);
    }
    sample
}

pub(super) fn decode(reader: &mut Reader, length: usize, framing: Framing) -> Decoded<Vec<u8>> {
    let contexts = u32::from_le_bytes(reader.take(4)?.as_chunks().0[0]);
    witness!("count of mixed contexts", contexts.count_ones(), [6, 12, 20, 28]);
    code(&mut BitDecoder::new(reader.bytes()?), &[], length, framing, contexts)
}

/// Runs the model over `length` bytes, and returns them. The decoder's `source` is empty.
fn code<C: BitCoder>(coder: &mut C, source: &[u8], length: usize, framing: Framing, contexts: u32) -> Decoded<Vec<u8>> {
    let run = match contexts.count_ones() {
        6 if contexts == BASIC => run::<C, 6, 1, 2>,
        12 => run::<C, 12, 2, 3>,
        20 => run::<C, 20, 3, 5>,
        28 => run::<C, 28, 8, 5>,
        _ => return Err(Corrupt("mixed text has an unknown set of contexts")),
    };
    let tree = Tree::code(coder, &super::histogram(source));
    ensure(length == 0 || !tree.bytes.is_empty(), "mixed text has no alphabet")?;
    if let [only] = tree.bytes[..] {
        return Ok(vec![only; length]);
    }
    run(coder, source, length, framing, contexts, tree)
}

fn run<C: BitCoder, const N: usize, const V: usize, const M: usize>(
    coder: &mut C,
    source: &[u8],
    length: usize,
    framing: Framing,
    contexts: u32,
    tree: Tree,
) -> Decoded<Vec<u8>> {
    let mut picks = (0..32).filter(|pick| contexts >> pick & 1 == 1);
    let picks = std::array::from_fn(|_| picks.next().unwrap_or(0));
    let pairs = (length.saturating_mul(N) / 4).clamp(1 << 11, 1 << 22).next_power_of_two();
    let mut scratch = Scratch::new::<[Slot; 2]>(pairs);
    let mut predictor = Predictor::<N, V, M>::new(tree, framing, picks, scratch.items(pairs), length);
    let mut text = Vec::with_capacity(length);
    for place in 0..length {
        predictor.code(coder, &mut text, source.get(place).copied().unwrap_or(0));
        ensure(!coder.has_overrun(), "mixed text runs past its code")?;
    }
    Ok(text)
}
