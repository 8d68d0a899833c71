//! Vectorised scans over runs of bytes. These never decide at the end of the input: more may follow.

use wide::u8x16;

use crate::symbols::Symbols;

/// The most bytes that a vectorised scan can stop at.
const MAX_STOPS: usize = 8;

/// Skips the bytes of a set.
#[derive(Clone, Debug)]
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
        let is_dense = set.count() > 128;
        let mut skips = [is_dense; 256];
        if is_dense { outside } else { set }.iter().for_each(|byte| skips[usize::from(byte)] = !is_dense);
        Self { set, stops, stop_count: outside.count(), skips }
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

    /// The stops among the next 64 bytes, if they can be had at once, and the end of the run.
    #[inline(always)]
    fn skip_by_window(&self, input: &[u8], position: usize) -> (u64, usize) {
        let bytes = input.get(position..).and_then(<[u8]>::first_chunk::<64>).filter(|_| self.is_vectorised());
        let Some(bytes) = bytes else { return (0, self.skip_far(input, position)) };
        let chunks = bytes.as_chunks::<16>().0;
        let at = |index: usize| u64::from(self.stops_in(&chunks[index])) << (16 * index);
        match at(0) | at(1) | at(2) | at(3) {
            0 => (0, self.skip_far(input, position + 64)),
            stops => (stops, position + stops.trailing_zeros() as usize),
        }
    }

    #[inline(never)]
    fn skip_far(&self, input: &[u8], position: usize) -> usize {
        self.skip(input, position)
    }
}

/// The stops among 64 bytes, so that a row of short cells costs one scan and a few shifts.
#[derive(Default)]
pub(crate) struct Window {
    start: usize,
    stops: u64,
}

impl Window {
    /// As [`Scanner::skip`], for one scanner and positions that only grow.
    #[inline(always)]
    fn skip(&mut self, scanner: &Scanner, input: &[u8], position: usize) -> usize {
        let offset = position - self.start;
        if offset < 64 && self.stops >> offset != 0 {
            return position + (self.stops >> offset).trailing_zeros() as usize;
        }
        let (stops, end) = scanner.skip_by_window(input, position);
        (self.start, self.stops) = (position, stops);
        end
    }
}

/// A first byte, a run, and what must follow the token.
#[derive(Clone, Copy)]
pub(crate) struct Spelling {
    pub start: Symbols,
    pub inner: Symbols,
    pub ends: Symbols,
}

/// What ends the run of a quoted token, and what lets it go on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Quoting {
    pub closer: u8,
    pub escape: u8,
    /// The bytes that may follow the escape. There are none if the token has no escapes.
    pub escaped: Symbols,
}

const STARTS_RUN: u8 = 1;
const STARTS_QUOTED: u8 = 2;
const FOLLOWS_EMPTY: u8 = 4;
const FOLLOWS_RUN: u8 = 8;
const FOLLOWS_QUOTED: u8 = 16;
const FOLLOWS_ESCAPE: u8 = 32;

/// Matches a token's common spellings in one step. Where it gives `None`, the token's full code must decide.
#[derive(Clone, Debug)]
pub(crate) struct Shortcut {
    /// What each byte can do, as bits.
    roles: [u8; 256],
    run: Scanner,
    quoted: Scanner,
    closer: u8,
    escape: u8,
}

impl Shortcut {
    /// The token is empty before the bytes of `follows_empty`.
    pub(crate) fn new(run: Spelling, quoted: Spelling, quoting: Quoting, follows_empty: Symbols) -> Self {
        let mut roles = [0; 256];
        for (set, role) in [
            (run.start, STARTS_RUN),
            (quoted.start, STARTS_QUOTED),
            (follows_empty, FOLLOWS_EMPTY),
            (run.ends, FOLLOWS_RUN),
            (quoted.ends, FOLLOWS_QUOTED),
            (quoting.escaped, FOLLOWS_ESCAPE),
        ] {
            set.iter().for_each(|byte| roles[usize::from(byte)] |= role);
        }
        Self {
            roles,
            run: Scanner::new(run.inner),
            quoted: Scanner::new(quoted.inner),
            closer: quoting.closer,
            escape: quoting.escape,
        }
    }

    /// This shortcut, taken only when one of `next` comes next.
    pub(crate) fn only_before(&self, next: Symbols) -> Self {
        let mut narrowed = self.clone();
        (!next)
            .iter()
            .for_each(|byte| narrowed.roles[usize::from(byte)] &= !(STARTS_RUN | STARTS_QUOTED | FOLLOWS_EMPTY));
        narrowed
    }

    /// The end of the token that starts at `start`.
    #[inline(always)]
    pub(crate) fn end(&self, input: &[u8], start: usize) -> Option<usize> {
        self.end_in(None, input, start)
    }

    /// As [`end`](Self::end). Many tokens in a row can share a window.
    #[inline(always)]
    pub(crate) fn end_in(&self, window: Option<&mut Window>, input: &[u8], start: usize) -> Option<usize> {
        let role_at = |position: usize| input.get(position).map_or(0, |&byte| self.roles[usize::from(byte)]);
        let role = role_at(start);
        if role & STARTS_RUN != 0 {
            let end = match window {
                Some(window) => window.skip(&self.run, input, start + 1),
                None => self.run.skip(input, start + 1),
            };
            (role_at(end) & FOLLOWS_RUN != 0).then_some(end)
        } else if role & STARTS_QUOTED != 0 {
            let mut stop = self.quoted.skip(input, start + 1);
            if *input.get(stop)? != self.closer {
                stop = self.closer_after_escapes(input, stop)?;
            }
            (role_at(stop + 1) & FOLLOWS_QUOTED != 0).then_some(stop + 1)
        } else {
            (role & FOLLOWS_EMPTY != 0).then_some(start)
        }
    }

    #[inline(never)]
    fn closer_after_escapes(&self, input: &[u8], mut stop: usize) -> Option<usize> {
        while *input.get(stop)? == self.escape && self.roles[usize::from(*input.get(stop + 1)?)] & FOLLOWS_ESCAPE != 0 {
            stop = self.quoted.skip(input, stop + 2);
        }
        (input[stop] == self.closer).then_some(stop)
    }
}
