//! A record's code starts with its own length in bytes.
//!
//! So the decoder knows that a record is all there before it learns from any of it. The length costs about three
//! bits, and gives two back: a code of known length may stop at any point of its range.

use super::code::odds::Symbols;
use super::code::range::{Choices, RangeDecoder, Share, leading_word};
use super::frame;

/// The first length and the count of extra bits of each class.
const CLASSES: [(u16, u8); 16] = [
    (1, 0),
    (2, 0),
    (3, 0),
    (4, 0),
    (5, 0),
    (6, 0),
    (7, 0),
    (8, 0),
    (9, 1),
    (11, 1),
    (13, 2),
    (17, 2),
    (21, 3),
    (29, 4),
    (45, 5),
    (77, 8),
];
/// Longer codes travel in a sized frame.
const MAX_SHORT: usize = 77 + 255;

/// Predicts the length of a code from that of the last.
#[derive(Clone)]
pub(super) struct Lengths {
    odds: [Symbols; 4],
    context: usize,
}

impl Lengths {
    pub const NEW: Self = Self { odds: [Symbols::NEW; 4], context: 0 };

    /// Appends the frame of a record with these choices.
    pub fn write(&mut self, choices: &Choices, out: &mut Vec<u8>) {
        let start = out.len();
        for length in choices.whole_bits() / 8 + 1..=MAX_SHORT {
            out.truncate(start);
            let class = CLASSES.partition_point(|&(first, _)| usize::from(first) <= length) - 1;
            let (first, extra) = CLASSES[class];
            let place = Share::uniform(length as u32 - u32::from(first), 1 << extra);
            choices.write(&[self.odds[self.context].share(class), place], out);
            if out.len() - start <= length {
                out.resize(start + length, 0);
                if self.peek(&out[start..]).is_some_and(|(.., read)| read == length) {
                    return self.learn(class);
                }
            }
        }
        out.truncate(start);
        let mut code = Vec::new();
        choices.write(&[], &mut code);
        frame::put_sized(frame::LONG_RECORD, &code, out);
    }

    /// Starts on the frame at the start of `input`, if all of it is there, and gives its length.
    #[inline(always)]
    pub fn open<'a>(&mut self, input: &'a [u8]) -> Option<(RangeDecoder<'a>, usize)> {
        let (code, class, length) = self.peek(input)?;
        self.learn(class);
        Some((code, length))
    }

    /// Reads the length's class and the length, unless bytes yet to come could change them or complete the frame.
    #[inline(always)]
    fn peek<'a>(&self, input: &'a [u8]) -> Option<(RangeDecoder<'a>, usize, usize)> {
        let bytes_after = |count: usize| u64::MAX.unbounded_shr(8 * count.min(8) as u32);
        let word = leading_word(input);
        // A length takes too few bits for the decoder to need a second word.
        let mut code = RangeDecoder::with_word(word, &[]);
        let class = self.odds[self.context % 4].read(&mut code);
        let (first, extra) = CLASSES[class];
        let place = if extra == 0 { 0 } else { code.few_bits(extra.into()) as u8 };
        let length = usize::from(first) + usize::from(place);
        let frame = input.get(..length).filter(|_| input.len() >= 8 || code.allows_more(bytes_after(input.len())))?;
        Some((code.cut(word & bytes_after(length), frame.get(8..).unwrap_or_default()), class, length))
    }

    #[inline(always)]
    fn learn(&mut self, class: usize) {
        self.odds[self.context % 4].learn(class);
        self.context = class / 4;
    }
}
