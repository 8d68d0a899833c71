//! A binary arithmetic coder that needs no carries.

/// One direction of the coder.
pub(crate) trait BitCoder {
    /// Codes a bit that is 1 with `probability`, which is below 65536. The encoder writes `bit` and returns it;
    /// the decoder ignores it and returns the bit that it reads.
    fn code(&mut self, bit: bool, probability: u32) -> bool;

    /// Whether a decoder has read further past the end of its bytes than any encoder's code would make it.
    fn has_overrun(&self) -> bool {
        false
    }

    /// Codes `value`, which is below `range`, with all such values about equally likely.
    fn code_below(&mut self, value: u32, range: u32) -> u32 {
        let (mut low, mut high) = (0, range);
        while high - low > 1 {
            let middle = low + (high - low) / 2;
            let probability = (u64::from(high - middle) << 16) / u64::from(high - low);
            if self.code(value >= middle, probability as u32) { low = middle } else { high = middle }
        }
        low
    }
}

/// The codes still possible, both ends included.
struct Interval {
    low: u32,
    high: u32,
}

impl Interval {
    const WHOLE: Self = Self { low: 0, high: u32::MAX };

    /// The last code that means a 1.
    #[inline(always)]
    fn split(&self, probability: u32) -> u32 {
        self.low + ((u64::from(self.high - self.low) * u64::from(probability)) >> 16) as u32
    }

    #[inline(always)]
    fn narrow(&mut self, bit: bool, split: u32) {
        self.high = std::hint::select_unpredictable(bit, split, self.high);
        self.low = std::hint::select_unpredictable(bit, self.low, split.wrapping_add(1));
    }

    /// Removes the leading byte, if both ends agree on it.
    #[inline(always)]
    fn shift(&mut self) -> Option<u8> {
        let leading = (self.low >> 24) as u8;
        ((self.low ^ self.high) >> 24 == 0).then(|| {
            (self.low, self.high) = (self.low << 8, self.high << 8 | 0xff);
            leading
        })
    }
}

pub(crate) struct BitEncoder {
    interval: Interval,
    out: Vec<u8>,
}

impl BitEncoder {
    pub fn new() -> Self {
        Self { interval: Interval::WHOLE, out: Vec::new() }
    }

    /// The code. The decoder must be given exactly these bytes, since it reads zeros after them.
    pub fn finish(mut self) -> Vec<u8> {
        if self.interval.low > 0 {
            self.out.push((self.interval.low >> 24) as u8 + 1);
        }
        self.out
    }
}

impl BitCoder for BitEncoder {
    #[inline(always)]
    fn code(&mut self, bit: bool, probability: u32) -> bool {
        self.interval.narrow(bit, self.interval.split(probability));
        while let Some(byte) = self.interval.shift() {
            self.out.push(byte);
        }
        bit
    }
}

/// Any bytes decode to some bits, so the caller bounds how many it asks for.
pub(crate) struct BitDecoder<'a> {
    interval: Interval,
    code: u32,
    bytes: &'a [u8],
    next: usize,
}

impl<'a> BitDecoder<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let mut decoder = Self { interval: Interval::WHOLE, code: 0, bytes, next: 0 };
        (0..4).for_each(|_| decoder.pull());
        decoder
    }

    #[inline(always)]
    fn pull(&mut self) {
        self.code = self.code << 8 | self.bytes.get(self.next).map_or(0, |&byte| byte.into());
        self.next += 1;
    }
}

impl BitCoder for BitDecoder<'_> {
    #[inline(always)]
    fn has_overrun(&self) -> bool {
        self.next > self.bytes.len() + 4
    }

    #[inline(always)]
    fn code(&mut self, _: bool, probability: u32) -> bool {
        let split = self.interval.split(probability);
        let bit = self.code <= split;
        self.interval.narrow(bit, split);
        while self.interval.shift().is_some() {
            self.pull();
        }
        bit
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bits_come_back_under_any_probability() {
        let steps: Vec<(bool, u32)> = (0..20_000u32)
            .map(|step| step.wrapping_mul(0x9e37_79b1).rotate_left(13).wrapping_mul(0x85eb_ca6b))
            .map(|noise| (noise >> 31 == 1, [0, 1, 65535, noise & 0xffff][(noise >> 20 & 3) as usize]))
            .collect();
        for length in (0..50).chain([steps.len()]) {
            let mut encoder = BitEncoder::new();
            for &(bit, probability) in &steps[..length] {
                encoder.code(bit, probability);
            }
            let code = encoder.finish();
            let mut decoder = BitDecoder::new(&code);
            assert!(steps[..length].iter().all(|&(bit, probability)| decoder.code(false, probability) == bit));
        }
    }

    #[test]
    fn uniform_values_cost_their_entropy() {
        let mut encoder = BitEncoder::new();
        for value in 0..8000 {
            encoder.code_below(value % 10, 10);
        }
        let code = encoder.finish();
        assert!(code.len().abs_diff(3322) <= 3, "{}", code.len());
        let mut decoder = BitDecoder::new(&code);
        assert!((0..8000).all(|value| decoder.code_below(0, 10) == value % 10));
    }
}
