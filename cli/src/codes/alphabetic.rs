//! One word for each symbol, shared between symbols that never compete in a state (Sheremet's theorem 5).

use std::cmp::Reverse;

use super::code::{Code, Word, huffman_words};
use crate::stochastic::{Production, StochasticGrammar, Symbol};

/// Sheremet's graph of left-context distinction: two symbols are rivals if some state admits both.
pub struct Rivals {
    edges: Vec<[bool; 256]>,
    counts: [u32; 256],
}

/// The symbol that a production of an automaton reads.
fn symbol(production: &Production) -> Option<usize> {
    if let Some(&Symbol::Byte(byte)) = production.right.first() { Some(byte.into()) } else { None }
}

impl Rivals {
    pub fn new(automaton: &StochasticGrammar) -> Self {
        let mut rivals = Self { edges: vec![[false; 256]; 256], counts: [0; 256] };
        for alternatives in automaton.alternatives() {
            let moves = alternatives.iter().map(|&index| &automaton.productions[index]);
            let moves: Vec<_> = moves.filter_map(|production| Some((symbol(production)?, production.uses))).collect();
            for &(symbol, uses) in &moves {
                rivals.counts[symbol] += uses;
                moves.iter().for_each(|&(other, _)| rivals.edges[symbol][other] |= other != symbol);
            }
        }
        rivals
    }

    pub fn compete(&self, symbol: usize, other: usize) -> bool {
        self.edges[symbol][other]
    }

    fn degree(&self, symbol: usize) -> usize {
        (0..256).filter(|&other| self.compete(symbol, other)).count()
    }

    /// Gives each symbol in turn the first colour that none of its rivals has. Returns the symbols of each colour.
    fn colour(&self, order: &[usize]) -> Vec<Vec<usize>> {
        let mut colours: Vec<Vec<usize>> = Vec::new();
        for &symbol in order {
            match colours.iter_mut().find(|colour| colour.iter().all(|&other| !self.compete(symbol, other))) {
                Some(colour) => colour.push(symbol),
                None => colours.push(vec![symbol]),
            }
        }
        colours
    }

    /// A word for each symbol, from the Huffman code of the colours. One without rivals gets the empty word.
    ///
    /// The best colouring is NP-hard to find, so this takes the cheaper of two greedy ones: the commonest symbols
    /// first, which piles the weight on few colours, or those with most rivals, which tends to need fewer colours.
    pub fn words(&self) -> [Word; 256] {
        let mut by_count: Vec<usize> = (0..256).filter(|&symbol| self.degree(symbol) > 0).collect();
        by_count.sort_by_key(|&symbol| Reverse(self.counts[symbol]));
        let mut by_degree = by_count.clone();
        by_degree.sort_by_cached_key(|&symbol| Reverse(self.degree(symbol)));
        let [first, second] = [by_count, by_degree].map(|order| {
            let (colours, mut words) = (self.colour(&order), [Word::default(); 256]);
            let weight = |colour: &Vec<usize>| colour.iter().map(|&symbol| self.counts[symbol]).sum();
            for (colour, word) in colours.iter().zip(huffman_words(&colours.iter().map(weight).collect::<Vec<_>>())) {
                colour.iter().for_each(|&symbol| words[symbol] = word);
            }
            words
        });
        std::cmp::min_by_key(first, second, |words| {
            words.iter().zip(self.counts).map(|(word, count)| u64::from(word.length) * u64::from(count)).sum::<u64>()
        })
    }
}

/// The code that gives each move of `automaton` the word of its symbol.
pub fn code_with<'a>(automaton: &'a StochasticGrammar, words: &[Word; 256]) -> Code<'a> {
    let word = |production| symbol(production).map_or(Word::default(), |symbol| words[symbol]);
    Code { grammar: automaton, words: automaton.productions.iter().map(word).collect() }
}

pub fn code(automaton: &StochasticGrammar) -> Code<'_> {
    code_with(automaton, &Rivals::new(automaton).words())
}
