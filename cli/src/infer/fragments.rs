//! Procedural abstraction (Fraser, Myers and Wendt): the most profitable repeat becomes a rule, again and again.
//!
//! They walk a suffix tree of instructions. This walks a suffix array of pieces, whose intervals of common prefixes are
//! that tree's inner nodes. As they hide labels to find more repeats, this hides values behind their types.

use std::collections::BTreeMap;

use super::pieces::{Piece, Type};

/// The start of a longer body stands for it, which bounds the time to sort its suffixes.
const MAX_BODY_PIECES: usize = 192;
/// So do the commonest bodies for all.
const MAX_PIECES: usize = 200_000;
/// What each use of a rule costs, in bytes of the text that it replaces.
const CALL_COST: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item<'a> {
    /// By rank: 0 is the most profitable.
    Fragment(usize),
    Literal(&'a str),
    Slot(Type),
}

pub struct Fragment<'a> {
    pub items: Vec<Item<'a>>,
    pub uses: usize,
    /// The bytes that it saves in the sample.
    pub profit: usize,
}

/// Bodies of lines, each with the number of lines that have it.
#[derive(Clone)]
pub struct Bodies<'a>(pub Vec<(Vec<Item<'a>>, usize)>);

impl<'a> Bodies<'a> {
    pub fn new(bodies: &[&[Piece<'a>]]) -> Self {
        let item =
            |piece: &Piece<'a>| piece.as_literal().map_or(Item::Slot(piece.kind.unwrap_or(Type::Field)), Item::Literal);
        let mut counts: BTreeMap<Vec<Item>, usize> = BTreeMap::new();
        for body in bodies {
            *counts.entry(body.iter().take(MAX_BODY_PIECES).map(item).collect()).or_default() += 1;
        }
        let mut bodies: Vec<_> = counts.into_iter().collect();
        bodies.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
        let mut pieces = 0;
        bodies.retain(|(body, _)| {
            pieces += body.len();
            pieces <= MAX_PIECES
        });
        Self(bodies)
    }

    /// The most profitable fragment that has at least `min_uses`, and is no part of an earlier one.
    pub fn best_fragment(&self, min_uses: usize) -> Option<Fragment<'a>> {
        let mut suffixes: Vec<(&[Item], usize)> = Vec::new();
        for (body, count) in &self.0 {
            for run in body.split(|item| matches!(item, Item::Fragment(_))) {
                suffixes.extend((0..run.len()).map(|start| (&run[start..], *count)));
            }
        }
        suffixes.sort_unstable();

        let (mut best, mut best_profit): (&[Item], usize) = (&[], 0);
        let mut consider = |items, uses: usize| {
            let profit = if uses < min_uses { 0 } else { profit(items, uses) };
            if profit > best_profit {
                (best, best_profit) = (items, profit);
            }
        };
        // The open intervals: the length of their common prefix, and the uses of the suffixes before them.
        let (mut open, mut seen): (Vec<(usize, usize)>, usize) = (Vec::new(), 0);
        for (index, &(suffix, count)) in suffixes.iter().enumerate() {
            let next = suffixes.get(index + 1).map_or(&[][..], |next| next.0);
            let common = suffix.iter().zip(next).take_while(|(a, b)| a == b).count();
            open.push((suffix.len(), seen));
            seen += count;
            let mut before = None;
            while let Some((length, start)) = open.pop_if(|(length, _)| *length >= common) {
                if length > common {
                    consider(&suffix[..length], seen - start);
                }
                before = Some(start);
            }
            open.extend(before.map(|start| (common, start)));
        }
        (best_profit > 0).then(|| Fragment { items: best.into(), uses: 0, profit: 0 })
    }

    /// Replaces `fragment` by a call wherever it does not overlap itself, and counts the calls.
    pub fn call(&mut self, fragment: &mut Fragment<'a>, rank: usize) {
        for (body, count) in &mut self.0 {
            let mut start = 0;
            while start < body.len() {
                if body[start..].starts_with(&fragment.items) {
                    body.splice(start..start + fragment.items.len(), [Item::Fragment(rank)]);
                    fragment.uses += *count;
                }
                start += 1;
            }
        }
        fragment.profit = profit(&fragment.items, fragment.uses);
    }
}

/// The literal bytes of all uses, less one copy and the calls.
fn profit(items: &[Item], uses: usize) -> usize {
    let size: usize = items.iter().map(|item| if let Item::Literal(text) = item { text.len() } else { 0 }).sum();
    (size * uses).saturating_sub(size + CALL_COST * uses)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Fragments in the order found, with each letter of the bodies as a word of three bytes.
    fn found(bodies: &[(&str, usize)]) -> Vec<(String, usize)> {
        let words = ["AAA", "BBB", "CCC", "XXX", "YYY", "ZZZ"];
        let item = |letter| Item::Literal(words.into_iter().find(|word| word.starts_with(letter)).unwrap());
        let mut bodies =
            Bodies(bodies.iter().map(|(body, count)| (body.chars().map(item).collect(), *count)).collect());
        let letter = |item: &Item| if let Item::Literal(word) = item { word[..1].to_owned() } else { "?".into() };
        let next = |rank| {
            let mut fragment = bodies.best_fragment(2)?;
            bodies.call(&mut fragment, rank);
            Some((fragment.items.iter().map(letter).collect(), fragment.uses))
        };
        (0..).map_while(next).collect()
    }

    #[test]
    fn the_papers_repeat_is_found() {
        assert_eq!(found(&[("XYXYZ", 1)]), [("XY".into(), 2)]);
    }

    #[test]
    fn the_most_profitable_goes_first_and_overlaps_are_dropped() {
        assert_eq!(found(&[("ABABCBC", 1)]), [("AB".into(), 2)]);
        assert_eq!(found(&[("AXYZ", 3), ("XYZB", 3), ("CC", 20)]), [("CC".into(), 20), ("XYZ".into(), 6)]);
    }
}
