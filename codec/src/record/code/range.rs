//! The range coder. One record is one code, and the decoder reads zeros past its end.

/// Adaptive probabilities are fractions of `1 << ODDS_BITS`.
pub(in crate::record) const ODDS_BITS: u32 = 15;
pub(in crate::record) const ODDS_TOTAL: u32 = 1 << ODDS_BITS;
/// The most values that one uniform step may choose between, which keeps rounding losses negligible.
pub(in crate::record) const MAX_UNIFORM_BITS: u32 = 24;

/// Leaves the highest first bytes free to tag other frames.
const FULL_RANGE: u64 = (crate::record::frame::FIRST_TAG as u64) << 56;
const MIN_RANGE: u64 = 1 << 32;

/// The share `start..start + size` of `total`.
#[derive(Clone, Copy)]
pub(in crate::record) struct Share {
    pub start: u32,
    pub size: u32,
    pub total: u32,
}

impl Share {
    pub fn uniform(value: u32, total: u32) -> Self {
        Self { start: value, size: 1, total }
    }

    /// Where this share of `range` starts, and its size.
    #[inline(always)]
    fn of(self, range: u64) -> (u64, u64) {
        let unit = if self.total & (self.total - 1) == 0 {
            range >> self.total.trailing_zeros()
        } else {
            range / u64::from(self.total)
        };
        let start = unit * u64::from(self.start);
        (start, std::hint::select_unpredictable(self.size == THE_REST, range - start, unit * u64::from(self.size)))
    }
}

const FLAG_TOTAL: u32 = 1 << 16;
/// As a share's size, all of the range after its start.
const THE_REST: u32 = 0;

/// The part of the range that is left, and the code's bytes so far.
struct Interval<'a> {
    low: u64,
    range: u64,
    out: &'a mut Vec<u8>,
    start: usize,
}

impl Interval<'_> {
    #[inline(always)]
    fn narrow(&mut self, share: Share) {
        let skipped;
        (skipped, self.range) = share.of(self.range);
        self.advance(skipped);
        if self.range < MIN_RANGE {
            self.out.extend(((self.low >> 32) as u32).to_be_bytes());
            self.low <<= 32;
            self.range <<= 32;
        }
    }

    #[inline(always)]
    fn advance(&mut self, distance: u64) {
        let carried;
        (self.low, carried) = self.low.overflowing_add(distance);
        if carried {
            carry(&mut self.out[self.start..]);
        }
    }
}

/// A record's choices. They are gathered before any is coded, since the code starts with its own length.
#[derive(Default)]
pub(in crate::record) struct Choices(Vec<Share>);

impl Choices {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub fn push(&mut self, share: Share) {
        self.0.push(share);
    }

    /// Adds a flag that is set at `odds` in 65,536.
    #[inline]
    pub fn push_flag(&mut self, set: bool, odds: u16) {
        let (start, size) = if set { (0, odds.into()) } else { (odds.into(), THE_REST) };
        self.push(Share { start, size, total: FLAG_TOTAL });
    }

    /// Adds the low `count` bits of `value`, lowest first.
    #[inline]
    pub fn push_bits(&mut self, mut value: u64, mut count: u32) {
        while count > 0 {
            let step = count.min(MAX_UNIFORM_BITS);
            self.push(Share::uniform(value as u32 & ((1 << step) - 1), 1 << step));
            value >>= step;
            count -= step;
        }
    }

    /// How many bits the choices take, rounded down.
    pub fn whole_bits(&self) -> usize {
        let (mut range, mut bits) = (u64::MAX, 0);
        for share in &self.0 {
            range = share.of(range).1;
            if range < MIN_RANGE {
                (range, bits) = (range << 32, bits + 32);
            }
        }
        bits + range.leading_zeros() as usize
    }

    /// Appends the shortest code for `lead` and then these choices.
    pub fn write(&self, lead: &[Share], out: &mut Vec<u8>) {
        let start = out.len();
        let mut interval = Interval { low: 0, range: FULL_RANGE, out, start };
        for shares in [lead, &self.0] {
            shares.iter().for_each(|&share| interval.narrow(share));
        }
        // Rounds `low` up to as many zero bytes as the range allows. It always allows four.
        let mut gaps = (0..=4).map(|kept| interval.low.wrapping_neg() & (u64::MAX >> (8 * kept)));
        interval.advance(gaps.find(|&gap| gap < interval.range).unwrap_or(0));
        interval.out.extend(interval.low.to_be_bytes());
        let length = out[start..].iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
        out.truncate(start + length);
    }
}

fn carry(written: &mut [u8]) {
    for byte in written.iter_mut().rev() {
        *byte = byte.wrapping_add(1);
        if *byte != 0 {
            break;
        }
    }
}

/// Reads choices. Nothing here can fail, but a corrupt code may give a number of any size.
#[derive(Clone, Copy)]
pub(in crate::record) struct RangeDecoder<'a> {
    code: u64,
    range: u64,
    rest: &'a [u8],
}

/// The first eight bytes of `bytes` as a big-endian number, with zeros for those that it lacks.
#[inline]
pub(in crate::record) fn leading_word(bytes: &[u8]) -> u64 {
    let length = bytes.len();
    if let Some(word) = bytes.first_chunk() {
        u64::from_be_bytes(*word)
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        // Loads that overlap take the place of a loop whose length the processor cannot predict.
        u64::from(u32::from_be_bytes(first)) << 32 | u64::from(u32::from_be_bytes(last)) << (64 - 8 * length)
    } else if length > 0 {
        [0, length / 2, length - 1].iter().fold(0, |word, &place| word | u64::from(bytes[place]) << (56 - 8 * place))
    } else {
        0
    }
}

/// Kept out of line, so that the many places that narrow the range stay small.
#[inline(never)]
fn next_bits(rest: &[u8]) -> u64 {
    leading_word(rest) >> 32
}

impl<'a> RangeDecoder<'a> {
    pub fn new(code: &'a [u8]) -> Self {
        Self::with_word(leading_word(code), code.get(8..).unwrap_or_default())
    }

    /// A decoder of the code that starts with the eight bytes of `word`.
    #[inline]
    pub fn with_word(word: u64, rest: &'a [u8]) -> Self {
        Self { code: word, range: FULL_RANGE, rest }
    }

    /// A copy that the compiler keeps in registers. An argument of this size stays in its caller's memory.
    #[inline(always)]
    pub fn local(&self) -> Self {
        Self { code: self.code, range: self.range, rest: self.rest }
    }

    /// Whether the choices so far would be the same with `amount` more in the first word.
    #[inline]
    pub fn allows_more(&self, amount: u64) -> bool {
        amount < self.range.saturating_sub(self.code)
    }

    /// Takes `amount` off the first word, for bytes that turned out to lie past the end, and goes on with `rest`.
    #[inline]
    pub fn cut<'b>(self, amount: u64, rest: &'b [u8]) -> RangeDecoder<'b> {
        RangeDecoder { code: self.code.saturating_sub(amount), range: self.range, rest }
    }

    /// Reads what [`Choices::push_flag`] wrote.
    #[inline(always)]
    pub fn flag(&mut self, odds: u16) -> bool {
        let bound = self.range / u64::from(FLAG_TOTAL) * u64::from(odds);
        if self.code < bound {
            self.narrow(self.code, bound);
            true
        } else {
            self.narrow(self.code - bound, self.range - bound);
            false
        }
    }

    /// Where the code lies in [`ODDS_TOTAL`]. The caller then passes the share that holds it to `take`.
    #[inline(always)]
    pub fn peek(&self) -> u64 {
        self.code / (self.range >> ODDS_BITS)
    }

    #[inline(always)]
    pub fn take(&mut self, share: Share) {
        let unit = self.range >> ODDS_BITS;
        self.narrow(self.code.wrapping_sub(unit * u64::from(share.start)), unit * u64::from(share.size));
    }

    /// Reads one of `total` equally likely values.
    #[inline(always)]
    pub fn uniform(&mut self, total: u32) -> u32 {
        self.pick(self.range / u64::from(total))
    }

    /// Reads up to [`MAX_UNIFORM_BITS`] bits.
    #[inline(always)]
    pub fn few_bits(&mut self, count: u32) -> u32 {
        self.pick(self.range >> count)
    }

    /// Reads what [`Choices::push_bits`] wrote.
    #[inline(always)]
    pub fn bits(&mut self, count: u32) -> u64 {
        let (mut value, mut done) = (0, 0);
        while done < count {
            let step = (count - done).min(MAX_UNIFORM_BITS);
            value |= u64::from(self.few_bits(step)) << done;
            done += step;
        }
        value
    }

    #[inline(always)]
    fn pick(&mut self, unit: u64) -> u32 {
        let value = self.code / unit;
        self.narrow(self.code % unit, unit);
        value as u32
    }

    #[inline(always)]
    fn narrow(&mut self, code: u64, range: u64) {
        (self.code, self.range) = (code, range);
        if range < MIN_RANGE {
            std::hint::cold_path();
            self.code = self.code << 32 | next_bits(self.rest);
            self.range <<= 32;
            self.rest = self.rest.get(4..).unwrap_or_default();
        }
    }
}
