//! Vectorised scans over runs of bytes. These never decide at the end of the input: more may follow.

use wide::u8x16;

use crate::symbols::Symbols;

/// The most bytes that a vectorised scan can stop at.
const MAX_STOPS: usize = 8;

/// Skips the bytes of a set.
#[derive(Debug)]
pub(crate) struct Scanner {
    /// The bytes outside the set, padded with repeats.
    stops: [u8x16; MAX_STOPS],
    stop_count: usize,
    skips: [bool; 256],
    pub set: Symbols,
}

impl Scanner {
    pub(crate) fn new(set: Symbols) -> Self {
        let outside = Symbols::BYTES - set;
        let mut stops = [u8x16::splat(outside.iter().next().unwrap_or(0)); MAX_STOPS];
        stops.iter_mut().zip(outside.iter()).for_each(|(lanes, byte)| *lanes = u8x16::splat(byte));
        Self { set, stops, stop_count: outside.count(), skips: std::array::from_fn(|byte| set.contains(byte as u8)) }
    }

    #[inline(always)]
    fn is_vectorised(&self) -> bool {
        (1..=MAX_STOPS).contains(&self.stop_count)
    }

    /// A bit for each byte that ends the run.
    #[inline(always)]
    fn stops_in(&self, chunk: &[u8; 16]) -> u32 {
        let bytes = u8x16::from(*chunk);
        let any_of = |stops: &[u8x16]| {
            (bytes.simd_eq(stops[0]) | bytes.simd_eq(stops[1])) | (bytes.simd_eq(stops[2]) | bytes.simd_eq(stops[3]))
        };
        let (first, second) = self.stops.split_at(4);
        if self.stop_count <= 4 { any_of(first) } else { any_of(first) | any_of(second) }.to_bitmask()
    }

    /// The end of the run that starts at `position`.
    #[inline(always)]
    pub(crate) fn skip(&self, input: &[u8], mut position: usize) -> usize {
        if self.is_vectorised() {
            while let Some(chunk) = input.get(position..).and_then(<[u8]>::first_chunk) {
                match self.stops_in(chunk) {
                    0 => position += 16,
                    stops => return position + stops.trailing_zeros() as usize,
                }
            }
        }
        while input.get(position).is_some_and(|&byte| self.skips[usize::from(byte)]) {
            position += 1;
        }
        position
    }
}

/// The stops among 64 bytes, so that a row of short cells costs one scan and a few shifts.
#[derive(Default)]
pub(crate) struct Window {
    /// Only compared, to tell whose stops these are.
    scanner: usize,
    start: usize,
    stops: u64,
}

impl Window {
    /// As [`Scanner::skip`], for positions that only grow.
    #[inline(always)]
    fn skip(&mut self, scanner: &Scanner, input: &[u8], position: usize) -> usize {
        let offset = position - self.start;
        let identity = std::ptr::from_ref(scanner).addr();
        if offset < 64 && self.stops >> offset != 0 && self.scanner == identity {
            return position + (self.stops >> offset).trailing_zeros() as usize;
        }
        let bytes = input.get(position..).and_then(<[u8]>::first_chunk::<64>);
        let Some(bytes) = bytes.filter(|_| scanner.is_vectorised()) else { return scanner.skip(input, position) };
        let chunks = bytes.as_chunks::<16>().0.iter().enumerate();
        self.stops = chunks.fold(0, |stops, (index, chunk)| stops | u64::from(scanner.stops_in(chunk)) << (16 * index));
        (self.scanner, self.start) = (identity, position);
        match self.stops {
            0 => scanner.skip(input, position + 64),
            stops => position + stops.trailing_zeros() as usize,
        }
    }
}

/// A first byte, a run, and what must follow the token.
#[derive(Debug)]
pub(crate) struct Spelling {
    pub start: Symbols,
    pub inner: Scanner,
    pub ends: Symbols,
}

/// Matches a token's common spellings in one step. Where it gives `None`, the token's full code must decide.
#[derive(Debug)]
pub(crate) struct Shortcut {
    pub run: Spelling,
    pub quoted: Spelling,
    pub closer: u8,
    /// The token is empty before these.
    pub empty_before: Symbols,
}

impl Shortcut {
    /// The end of the token that starts at `start`.
    #[inline(always)]
    pub(crate) fn end(&self, input: &[u8], start: usize) -> Option<usize> {
        self.end_by(input, start, |position| self.run.inner.skip(input, position))
    }

    /// As [`end`](Self::end), for one of many tokens in a row.
    #[inline(always)]
    pub(crate) fn end_in(&self, window: &mut Window, input: &[u8], start: usize) -> Option<usize> {
        self.end_by(input, start, |position| window.skip(&self.run.inner, input, position))
    }

    #[inline(always)]
    fn end_by(&self, input: &[u8], start: usize, skip_run: impl FnOnce(usize) -> usize) -> Option<usize> {
        let first = *input.get(start)?;
        if self.run.start.contains(first) {
            let end = skip_run(start + 1);
            self.run.ends.contains(*input.get(end)?).then_some(end)
        } else if self.quoted.start.contains(first) {
            let end = self.quoted.inner.skip(input, start + 1) + 1;
            (self.quoted.ends.contains(*input.get(end)?) && input[end - 1] == self.closer).then_some(end)
        } else {
            self.empty_before.contains(first).then_some(start)
        }
    }
}
