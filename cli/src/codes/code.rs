//! A word of bits for each production of a grammar.

use gramz_codec::internal::{BitWriter, prefix_code};

use crate::stochastic::StochasticGrammar;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Word {
    /// The first bit is the lowest.
    pub bits: u32,
    pub length: u8,
}

/// The words of a Huffman code.
pub fn huffman_words(counts: &[u32]) -> Vec<Word> {
    prefix_code(counts).into_iter().map(|(bits, length)| Word { bits, length }).collect()
}

/// What an encoder wrote.
pub struct Bits {
    pub bytes: Vec<u8>,
    pub length: usize,
}

impl FromIterator<Word> for Bits {
    fn from_iter<I: IntoIterator<Item = Word>>(words: I) -> Self {
        let (mut writer, mut length) = (BitWriter::default(), 0);
        for word in words {
            writer.put(word.bits.into(), word.length.into());
            length += usize::from(word.length);
        }
        Self { bytes: writer.finish(), length }
    }
}

pub struct Code<'a> {
    pub grammar: &'a StochasticGrammar,
    /// By production.
    pub words: Vec<Word>,
}

impl<'a> Code<'a> {
    /// A Huffman code for the productions of each non-terminal.
    pub fn huffman(grammar: &'a StochasticGrammar) -> Self {
        let mut words = vec![Word::default(); grammar.productions.len()];
        for alternatives in grammar.alternatives() {
            let counts: Vec<u32> = alternatives.iter().map(|&index| grammar.productions[index].uses).collect();
            alternatives.into_iter().zip(huffman_words(&counts)).for_each(|(index, word)| words[index] = word);
        }
        Self { grammar, words }
    }

    /// Codes a leftmost derivation.
    pub fn encode(&self, steps: &[u32]) -> Bits {
        steps.iter().map(|&step| self.words[step as usize]).collect()
    }

    pub fn word_count(&self) -> usize {
        self.words.iter().filter(|word| word.length > 0).count()
    }
}
