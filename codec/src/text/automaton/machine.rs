//! The stochastic automaton as the block carries it.

use crate::mixing::{BitCoder, Counter};
use crate::wire::{Decoded, ensure};

pub(super) const MAX_STATES: usize = 512;
pub(super) const MAX_CODES: usize = 128;
pub(super) const MAX_CODE_LENGTH: u32 = 12;

#[derive(Clone)]
pub(super) struct State {
    pub code: u8,
    /// It matters only for the bytes that the code has.
    pub next: [u16; 256],
}

#[derive(Default)]
pub(super) struct Machine {
    /// Each byte's code length, or 0 where the code lacks it.
    pub codes: Vec<[u8; 256]>,
    pub states: Vec<State>,
}

/// The byte of a code that has only one, and so takes no bits.
pub(super) fn sole_byte(lengths: &[u8; 256]) -> Option<u8> {
    let mut bytes = (0..=255).filter(|&byte| lengths[usize::from(byte)] > 0);
    bytes.next().filter(|_| bytes.next().is_none())
}

impl Machine {
    /// Writes the automaton, or reads it into an empty one.
    pub fn code(&mut self, coder: &mut impl BitCoder) -> Decoded<()> {
        let codes = coder.code_below(self.codes.len().saturating_sub(1) as u32, MAX_CODES as u32) + 1;
        let states = coder.code_below(self.states.len().saturating_sub(1) as u32, MAX_STATES as u32) + 1;
        self.codes.resize(codes as usize, [0; 256]);
        self.states.resize(states as usize, State { code: 0, next: [0; 256] });
        self.code_lengths(coder)?;
        self.code_states(coder);
        Ok(())
    }

    fn code_lengths(&mut self, coder: &mut impl BitCoder) -> Decoded<()> {
        let (mut presence, mut trees) = ([Counter::EVEN; 8], [[Counter::EVEN; 16]; 16]);
        // Each byte's length in the last code that had it, and whether the very last code had it.
        let (mut earlier, mut above) = ([0; 256], [false; 256]);
        for lengths in &mut self.codes {
            let (mut left, mut last) = (false, 0);
            for (byte, length) in lengths.iter_mut().enumerate() {
                let context = usize::from(left) | usize::from(above[byte]) << 1 | usize::from(earlier[byte] > 0) << 2;
                left = presence[context].code(coder, *length > 0);
                above[byte] = left;
                if left {
                    let tree =
                        &mut trees[usize::from(if earlier[byte] > 0 { (earlier[byte] + last) / 2 } else { last })];
                    let node = (0..4)
                        .rev()
                        .fold(1, |node, bit| 2 * node + usize::from(tree[node].code(coder, *length >> bit & 1 == 1)));
                    last = node as u8 - 16;
                    ensure((1..=MAX_CODE_LENGTH).contains(&last.into()), "a code's length is out of range")?;
                    (*length, earlier[byte]) = (last, last);
                }
            }
        }
        Ok(())
    }

    /// A transition mostly leads where that of the byte before does, or where the byte led last, or one state on.
    fn code_states(&mut self, coder: &mut impl BitCoder) {
        let (codes, states) = (self.codes.len() as u32, self.states.len() as u32);
        let (mut same_code, mut guessed) = (Counter::EVEN, [[Counter::EVEN; 3]; 4]);
        let (mut code, mut by_byte, mut ways) = (0, [0; 256], [3; 256]);
        for (number, state) in (0..).zip(&mut self.states) {
            if !same_code.code(coder, state.code == code) {
                code = coder.code_below(state.code.into(), codes) as u8;
            }
            state.code = code;
            let mut last = (number + 1) % states as u16;
            for byte in (0..256).filter(|&byte| self.codes[usize::from(code)][byte] > 0) {
                let guesses = [last, by_byte[byte], (number + 1) % states as u16];
                let counters = &mut guessed[ways[byte]];
                let way = (0..3).find(|&way| {
                    !guesses[..way].contains(&guesses[way])
                        && counters[way].code(coder, state.next[byte] == guesses[way])
                });
                last = way.map_or_else(|| coder.code_below(state.next[byte].into(), states) as u16, |way| guesses[way]);
                // Where the first two guesses agree, a hit does not tell which of them to trust next time.
                if way != Some(0) || guesses[0] != guesses[1] {
                    ways[byte] = way.unwrap_or(3);
                }
                (state.next[byte], by_byte[byte]) = (last, last);
            }
        }
    }
}
