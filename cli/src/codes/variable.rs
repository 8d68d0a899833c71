//! The structural code in variable order: each step first says which non-terminal it expands.
//!
//! As in Sheremet's example 5, that place is a binary number of fixed width, from 1 at the left.

use std::collections::HashMap;

use gramz_codec::internal::word_at;

use super::code::{Bits, Code, Word};
use crate::stochastic::{AXIOM, StochasticGrammar, Symbol};

fn is_open(symbol: &Symbol) -> bool {
    matches!(symbol, Symbol::NonTerminal(_))
}

/// The width that can name any non-terminal of any sentential form of a derivation.
pub fn place_width(grammar: &StochasticGrammar, steps: &[u32]) -> u8 {
    let counts = steps.iter().scan(1, |open, &step| {
        *open = *open - 1 + grammar.productions[step as usize].right.iter().filter(|symbol| is_open(symbol)).count();
        Some(*open)
    });
    counts.fold(1, usize::max).ilog2() as u8 + 1
}

/// Codes steps, each of which is a place and a production.
pub fn encode(code: &Code, steps: impl Iterator<Item = (u32, u32)>, width: u8) -> Bits {
    let number = |place: u32| Word { bits: place.reverse_bits() >> (32 - width), length: width };
    steps.flat_map(|(place, step)| [number(place), code.words[step as usize]]).collect()
}

/// The word that `bits` derive, if they do.
pub fn decode(code: &Code, bits: &[u8], width: u8) -> Option<Vec<u8>> {
    let productions = code.grammar.productions.iter().zip(&code.words).filter(|(production, _)| production.uses > 0);
    let right_sides: HashMap<_, _> =
        productions.map(|(production, word)| ((production.left, word.bits, word.length), &production.right)).collect();
    let peek = |position: usize, count: u8| (word_at(bits, position / 8) >> (position % 8) & ((1 << count) - 1)) as u32;
    // The form is kept from right to left, and loses its leading bytes to the word.
    let (mut word, mut form, mut position) = (Vec::new(), vec![Symbol::NonTerminal(AXIOM)], 0);
    while !form.is_empty() {
        let place = (peek(position, width).reverse_bits() >> (32 - width)).checked_sub(1)?;
        position += usize::from(width);
        let index = (0..form.len()).rev().filter(|&index| is_open(&form[index])).nth(place as usize)?;
        let Symbol::NonTerminal(left) = form[index] else { return None };
        let candidate = |length| Some((length, right_sides.get(&(left, peek(position, length), length))?));
        let (length, right) = (0..32).find_map(candidate)?;
        position += usize::from(length);
        form.splice(index..=index, right.iter().rev().copied());
        while let Some(Symbol::Byte(byte)) = form.pop_if(|symbol| !is_open(symbol)) {
            word.push(byte);
        }
    }
    Some(word)
}
