//! Adaptive probabilities: of a flag, of one symbol in sixteen, and of a number's size.

use wide::i16x16;

use super::range::{Choices, ODDS_BITS, ODDS_TOTAL, RangeDecoder, Share};

/// An estimate of a code's length, in sixteenths of a bit. Only the encoder's choices depend on it.
pub(in crate::record) type Cost = u32;
pub(in crate::record) const BIT: Cost = 16;

#[inline]
fn cost_of(size: u32) -> Cost {
    let whole = (size | 1).ilog2();
    (ODDS_BITS - whole) * BIT - ((size << 4 >> whole) & 15)
}

/// The odds that a flag is set, out of 65,536. They are never zero.
#[derive(Clone, Copy)]
pub(in crate::record) struct Flag(pub u16);

impl Flag {
    pub const NEW: Self = Self(1 << 15);
    const RATE: u32 = 4;

    #[inline(always)]
    fn learn(&mut self, set: bool) {
        self.0 = if set { self.0 + (!self.0 >> Self::RATE) } else { self.0 - (self.0 >> Self::RATE) };
    }

    #[inline]
    pub fn cost(self, set: bool) -> Cost {
        cost_of(u32::from(if set { self.0 } else { !self.0 }) >> 1)
    }

    #[inline]
    pub fn encode(&mut self, set: bool, choices: &mut Choices) {
        choices.push_flag(set, self.0);
        self.learn(set);
    }

    #[inline(always)]
    pub fn decode(&mut self, code: &mut RangeDecoder) -> bool {
        if code.flag(self.0) {
            self.learn(true);
            true
        } else {
            self.learn(false);
            false
        }
    }
}

/// The odds of sixteen symbols.
#[derive(Clone, Copy)]
pub(in crate::record) struct Symbols {
    /// Where each symbol's share starts. The first is always zero.
    pub starts: [i16; 16],
    pub uses: u8,
}

/// For each symbol, the starts that would make it as likely as can be.
static TARGETS: [[i16; 16]; 16] = {
    let mut targets = [[0; 16]; 16];
    let mut index = 0;
    while index < 256 {
        let (symbol, lane) = (index / 16, index % 16);
        targets[symbol][lane] = if lane <= symbol { lane as i16 } else { i16::MAX - 15 + lane as i16 };
        index += 1;
    }
    targets
};

impl Symbols {
    pub const NEW: Self = {
        let (mut starts, mut lane) = ([0; 16], 0);
        while lane < 16 {
            starts[lane] = (lane as i16) << 11;
            lane += 1;
        }
        Self { starts, uses: 0 }
    };
    /// The count of uses at which learning has slowed to its final rate.
    const SETTLED: u8 = 124;
    const FINAL_RATE: u32 = Self::rate(Self::SETTLED);

    const fn rate(uses: u8) -> u32 {
        (uses as u32 + 4).ilog2()
    }

    /// Whether every symbol has a share, as learning guarantees and a model's file must.
    pub fn is_sound(&self) -> bool {
        self.uses <= Self::SETTLED && self.starts[0] == 0 && self.starts.is_sorted_by(|a, b| a < b)
    }

    #[inline(always)]
    pub fn share(&self, symbol: usize) -> Share {
        let [start, end] = [symbol, symbol + 1].map(|lane| u32::from(self.starts[lane % 16] as u16));
        Share { start, size: end.wrapping_sub(start) % ODDS_TOTAL, total: ODDS_TOTAL }
    }

    #[inline]
    pub fn cost(&self, symbol: usize) -> Cost {
        cost_of(self.share(symbol).size)
    }

    #[inline(always)]
    pub fn learn(&mut self, symbol: usize) {
        let starts = i16x16::from_array(self.starts);
        let gap = i16x16::from_array(TARGETS[symbol % 16]) - starts;
        if self.uses == Self::SETTLED {
            self.starts = (starts + (gap >> Self::FINAL_RATE)).to_array();
        } else {
            self.starts = (starts + (gap >> Self::rate(self.uses))).to_array();
            self.uses += 1;
        }
    }

    #[inline]
    pub fn encode(&mut self, symbol: usize, choices: &mut Choices) {
        choices.push(self.share(symbol));
        self.learn(symbol);
    }

    /// Reads a symbol without learning from it.
    #[inline(always)]
    pub fn read(&self, code: &mut RangeDecoder) -> usize {
        let beyond = i16x16::from_array(self.starts).simd_gt(i16x16::splat(code.peek() as i16)).to_bitmask();
        let symbol = (beyond >> 1 | 1 << 15).trailing_zeros() as usize;
        code.take(self.share(symbol));
        symbol
    }

    #[inline(always)]
    pub fn decode(&mut self, code: &mut RangeDecoder) -> usize {
        let symbol = self.read(code);
        self.learn(symbol);
        symbol
    }
}

/// The first number and the count of extra bits of each class of small numbers. The last class is all the others.
const SMALL_CLASSES: [(u16, u8); 16] = [
    (0, 0),
    (1, 0),
    (2, 0),
    (3, 0),
    (4, 1),
    (6, 1),
    (8, 3),
    (16, 4),
    (32, 5),
    (64, 6),
    (128, 7),
    (256, 8),
    (512, 9),
    (1024, 10),
    (2048, 11),
    (4096, 0),
];
const OTHERS: usize = 15;
const FIRST_LARGE_BITS: u32 = 12;

/// Codes a number as an adaptive size class and uniform bits. Many `small` tables may share one `large`.
pub(in crate::record) struct Magnitude<'a> {
    pub small: &'a mut Symbols,
    pub large: &'a mut Symbols,
}

fn small_class(number: u64) -> usize {
    match number {
        0..4 => number as usize,
        4..8 => 2 + number as usize / 2,
        _ => (number.ilog2() as usize + 3).min(OTHERS),
    }
}

fn large_class(number: u64) -> usize {
    ((number.ilog2() - FIRST_LARGE_BITS) as usize).min(OTHERS)
}

impl Magnitude<'_> {
    pub fn cost(&self, number: u64) -> Cost {
        let class = small_class(number);
        let rest = match class {
            OTHERS => self.large.cost(large_class(number)) + number.ilog2() * BIT,
            _ => Cost::from(SMALL_CLASSES[class].1) * BIT,
        };
        self.small.cost(class) + rest
    }

    #[inline]
    pub fn encode(self, number: u64, choices: &mut Choices) {
        let class = small_class(number);
        self.small.encode(class, choices);
        if class < OTHERS {
            return choices.push_bits(number, SMALL_CLASSES[class].1.into());
        }
        self.large.encode(large_class(number), choices);
        if large_class(number) == OTHERS {
            choices.push_bits(number.ilog2().into(), 6);
        }
        choices.push_bits(number, number.ilog2());
    }

    #[inline(always)]
    pub fn decode(self, code: &mut RangeDecoder) -> u64 {
        let class = self.small.decode(code);
        if class < OTHERS {
            let (first, extra) = SMALL_CLASSES[class];
            // Reading no bits changes nothing, and is quicker than a branch that is hard to predict.
            return u64::from(first) + u64::from(code.few_bits(extra.into()));
        }
        let bits = match self.large.decode(code) {
            OTHERS => code.few_bits(6) % 64,
            class => FIRST_LARGE_BITS + class as u32,
        };
        1 << bits | code.bits(bits)
    }
}
