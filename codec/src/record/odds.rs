//! Adaptive probabilities: of a flag, of one symbol in sixteen, and of a number's size.

use wide::i16x8;

use super::range::{Choices, ODDS_BITS, ODDS_TOTAL, RangeDecoder, Share};

/// An estimate of a code's length, in sixteenths of a bit. Only the encoder's choices depend on it.
pub(super) type Cost = u32;
pub(super) const BIT: Cost = 16;

/// The odds of a flag in the high 13 bits, and in the low 3 how often it has been seen.
#[derive(Clone, Copy)]
pub(super) struct Flag(pub u16);

impl Flag {
    pub const NEW: Self = Self(0x8000);
    /// A flag learns fast at first, then steadily.
    const RATES: [u8; 8] = [1, 2, 2, 3, 3, 4, 4, 5];

    #[inline(always)]
    fn odds(self) -> u32 {
        u32::from(self.0 >> 1 | 3).min(ODDS_TOTAL - 4)
    }

    #[inline(always)]
    fn learn(&mut self, set: bool) {
        let seen = self.0 & 7;
        let (odds, rate) = (self.0 & !7, Self::RATES[usize::from(seen)]);
        let odds = if set { odds + (!odds >> rate) } else { odds - (odds >> rate) };
        self.0 = odds & !7 | (seen + 1).min(7);
    }

    #[inline]
    pub fn encode(&mut self, set: bool, choices: &mut Choices) {
        let odds = self.odds();
        let (start, size) = if set { (0, odds) } else { (odds, ODDS_TOTAL - odds) };
        choices.push(Share { start, size, total: ODDS_TOTAL });
        self.learn(set);
    }

    #[inline(always)]
    pub fn decode(&mut self, code: &mut RangeDecoder) -> bool {
        if code.is_below(self.odds()) {
            self.learn(true);
            true
        } else {
            self.learn(false);
            false
        }
    }
}

/// The odds of sixteen symbols. Lane `s` holds where symbol `s` starts; lane 0, whose start is known, counts uses.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Symbols(pub [i16; 16]);

/// For each symbol, the starts that would make it as likely as can be.
static TARGETS: [Symbols; 16] = {
    let mut targets = [Symbols([0; 16]); 16];
    let mut index = 0;
    while index < 256 {
        let (symbol, lane) = (index / 16, index % 16);
        targets[symbol].0[lane] = if lane <= symbol { lane as i16 } else { i16::MAX - 15 + lane as i16 };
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
        Self(starts)
    };
    /// The count of uses at which learning has slowed to its final rate.
    const SETTLED: i16 = 124;

    /// Whether every symbol has a share, as learning guarantees and a model's file must.
    pub fn is_sound(&self) -> bool {
        (0..=Self::SETTLED).contains(&self.0[0]) && self.0[1] > 0 && self.0[1..].is_sorted_by(|a, b| a < b)
    }

    #[inline(always)]
    pub fn share(&self, symbol: usize) -> Share {
        let start = if symbol == 0 { 0 } else { self.0[symbol & 15] as u32 };
        let end = if symbol == 15 { ODDS_TOTAL } else { self.0[(symbol + 1) & 15] as u32 };
        Share { start, size: end - start, total: ODDS_TOTAL }
    }

    #[inline]
    pub fn cost(&self, symbol: usize) -> Cost {
        let size = self.share(symbol).size;
        let whole = size.ilog2();
        (ODDS_BITS - whole) * BIT - ((size << 4 >> whole) & 15)
    }

    #[inline(always)]
    fn halves(&self) -> [i16x8; 2] {
        [0, 8].map(|first| i16x8::from_array(std::array::from_fn(|lane| self.0[first + lane])))
    }

    #[inline(always)]
    pub fn learn(&mut self, symbol: usize) {
        let uses = self.0[0];
        let rate = (uses as u32 + 4).ilog2();
        let ([low, high], [low_target, high_target]) = (self.halves(), TARGETS[symbol & 15].halves());
        let mut low = (low + ((low_target - low) >> rate)).to_array();
        low[0] = (uses + 1).min(Self::SETTLED);
        self.0[..8].copy_from_slice(&low);
        self.0[8..].copy_from_slice(&(high + ((high_target - high) >> rate)).to_array());
    }

    #[inline]
    pub fn encode(&mut self, symbol: usize, choices: &mut Choices) {
        choices.push(self.share(symbol));
        self.learn(symbol);
    }

    /// Reads a symbol without learning from it.
    #[inline(always)]
    pub fn read(&self, code: &mut RangeDecoder) -> usize {
        let point = i16x8::splat(code.peek() as i16);
        let [low, high] = self.halves().map(|starts| starts.simd_gt(point).to_bitmask());
        let symbol = ((low | high << 8 | 1 << 16) >> 1).trailing_zeros() as usize;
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
pub(super) struct Magnitude<'a> {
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
            OTHERS => code.few_bits(6),
            class => FIRST_LARGE_BITS + class as u32,
        };
        1 << bits | code.bits(bits)
    }
}
