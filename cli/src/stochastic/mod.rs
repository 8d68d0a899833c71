//! A grammar in plain context-free form, with the probability of each production (Sheremet, section 3).

mod derive;

use std::collections::BTreeMap;

pub use derive::{Choice, MAX_DERIVED_BYTES, derive};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Byte(u8),
    NonTerminal(u32),
}

/// The non-terminal from which every word is derived.
pub const AXIOM: u32 = 0;

#[derive(Clone, Debug)]
pub struct Production {
    pub left: u32,
    pub right: Vec<Symbol>,
    /// Its probability is its share of the uses of all productions with its left side.
    pub uses: u32,
    /// How many records end in its right side.
    pub record_ends: u32,
}

#[derive(Clone, Debug, Default)]
pub struct StochasticGrammar {
    pub productions: Vec<Production>,
    pub non_terminals: usize,
}

/// A word, with a grammar and the productions of its leftmost derivation.
pub struct Derivation {
    pub grammar: StochasticGrammar,
    pub steps: Vec<u32>,
    pub word: Vec<u8>,
}

impl Derivation {
    /// Counts the uses of the productions.
    pub fn new(mut grammar: StochasticGrammar, steps: Vec<u32>, word: Vec<u8>) -> Self {
        steps.iter().for_each(|&step| grammar.productions[step as usize].uses += 1);
        Self { grammar, steps, word }
    }
}

impl StochasticGrammar {
    /// The productions in use, by their left side.
    pub fn alternatives(&self) -> Vec<Vec<usize>> {
        let mut alternatives = vec![Vec::new(); self.non_terminals];
        for (index, production) in self.productions.iter().enumerate().filter(|(_, production)| production.uses > 0) {
            alternatives[production.left as usize].push(index);
        }
        alternatives
    }

    /// The expected length of a word over the expected number of its records. A word without any is one record.
    pub fn expected_record_length(&self) -> Option<f64> {
        let bytes = |production: &Production| production.right.iter().filter(|s| matches!(s, Symbol::Byte(_))).count();
        let length = self.expectation(|production| bytes(production) as f64)?;
        let records = self.expectation(|production| production.record_ends.into())?;
        Some(if records > 0.0 { length / records } else { length })
    }

    /// The expected sum of `gain` over a derivation, or `None` if a derivation is not expected to end.
    ///
    /// This solves Sheremet's (35), Y = Q C Y + Q T, for the axiom. The matrices are sparse, so it substitutes the
    /// other non-terminals one by one instead of inverting.
    pub fn expectation(&self, gain: impl Fn(&Production) -> f64) -> Option<f64> {
        let equation = |alternatives: Vec<usize>| {
            let productions = alternatives.iter().map(|&index| &self.productions[index]);
            let total: f64 = productions.clone().map(|production| f64::from(production.uses)).sum();
            let (mut constant, mut terms) = (0.0, BTreeMap::<u32, f64>::new());
            for production in productions {
                let probability = f64::from(production.uses) / total;
                constant += probability * gain(production);
                for symbol in &production.right {
                    if let Symbol::NonTerminal(other) = symbol {
                        *terms.entry(*other).or_default() += probability;
                    }
                }
            }
            (constant, terms)
        };
        let mut equations: Vec<_> = self.alternatives().into_iter().map(equation).collect();
        loop {
            let (constant, mut terms) = equations.pop()?;
            let last = equations.len() as u32;
            let leaving = 1.0 - terms.remove(&last).unwrap_or(0.0);
            if leaving <= 1e-12 {
                return None;
            }
            if last == AXIOM {
                return Some(constant / leaving);
            }
            for (their_constant, their_terms) in &mut equations {
                let Some(weight) = their_terms.remove(&last).map(|weight| weight / leaving) else { continue };
                *their_constant += weight * constant;
                terms.iter().for_each(|(&other, term)| *their_terms.entry(other).or_default() += weight * term);
            }
        }
    }
}

#[cfg(test)]
impl StochasticGrammar {
    /// From productions such as `("A>aB", uses)`. Capitals are non-terminals, and `A` is the axiom.
    pub fn of(productions: &[(&str, u32)]) -> Self {
        let symbol = |byte: u8| match byte {
            b'A'..=b'Z' => Symbol::NonTerminal((byte - b'A').into()),
            _ => Symbol::Byte(byte),
        };
        let production = |&(text, uses): &(&str, u32)| Production {
            left: (text.as_bytes()[0] - b'A').into(),
            right: text.bytes().skip(2).map(symbol).collect(),
            uses,
            record_ends: 0,
        };
        let productions: Vec<_> = productions.iter().map(production).collect();
        let non_terminals = productions.iter().map(|production| production.left as usize + 1).max().unwrap();
        Self { productions, non_terminals }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn length(productions: &[(&str, u32)]) -> Option<f64> {
        StochasticGrammar::of(productions).expected_record_length().map(|length| (length * 1e6).round() / 1e6)
    }

    #[test]
    fn the_expected_length_solves_the_equations() {
        // a c^n b, where n is geometric with a mean of 3.
        assert_eq!(length(&[("A>aB", 1), ("B>cB", 3), ("B>b", 1)]), Some(5.0));
        // A = 3/4 + (2 + B)/4 and B = 2A + 1, so A = 3.
        assert_eq!(length(&[("A>x", 3), ("A>(B)", 1), ("B>A,A", 1)]), Some(3.0));
    }

    #[test]
    fn a_grammar_that_branches_faster_than_it_ends_has_none() {
        assert_eq!(length(&[("A>AA", 1), ("A>x", 1)]), None);
        assert_eq!(length(&[("A>AA", 2), ("A>x", 1)]), None);
    }
}
