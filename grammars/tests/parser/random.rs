//! Random grammars, and inputs that they are likely to accept.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

const RULES: usize = 4;
const LETTERS: [&str; 8] = ["a", "b", "c", ",", "'", "\n", " ", "é"];

pub struct Dice(TestRng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4)))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// Changes, drops, adds or repeats a few bytes.
    pub fn damage(&mut self, input: &mut Vec<u8>) {
        for _ in 0..=self.below(3) {
            let at = self.below(input.len() + 1);
            let byte = self.pick(b"ab,'\"\n\r\\(){}[];:\t 01\0\xc3\xff");
            match self.below(4) {
                0 if at < input.len() => input[at] = byte,
                1 => drop(input.drain(at..input.len().min(at + 1 + self.below(6)))),
                2 => drop(input.splice(at..at, input[at / 2..at].to_vec())),
                _ => input.insert(at, byte),
            }
        }
    }
}

enum Term {
    /// Its source, and some texts that it may match.
    Leaf(String, Vec<&'static str>),
    Rule(usize),
    Sequence(Vec<Term>),
    Choice(Vec<Term>),
    /// The source before and after the term, and how often the term may occur.
    Wrapped(&'static str, Box<Term>, &'static str, std::ops::Range<usize>),
}

pub struct RandomGrammar {
    pub source: String,
    rules: Vec<Term>,
}

impl RandomGrammar {
    /// The start rule is `r0`. Without `hints`, the grammar is plain pest.
    pub fn new(dice: &mut Dice, hints: bool) -> Self {
        let rules: Vec<Term> = (0..RULES).map(|rule| term(dice, rule, 3, hints)).collect();
        let mut source = String::new();
        for (index, rule) in rules.iter().enumerate() {
            let modifier = if index == 0 { "" } else { dice.pick(&["", "", "_", "@", "$", "!"]) };
            source += &format!("r{index} = {modifier}{{ {} }}\n", rule.source());
        }
        source += dice.pick(&["", "", "", "WHITESPACE = _{ \" \" }\n"]);
        source += dice.pick(&["", "", "", "", "", "COMMENT = _{ \"'\" ~ \"c\"* }\n"]);
        Self { source, rules }
    }

    pub fn input(&self, dice: &mut Dice) -> Vec<u8> {
        let mut text = String::new();
        self.write(&self.rules[0], dice, 12, &mut text);
        let mut input = text.into_bytes();
        if dice.below(3) == 0 {
            dice.damage(&mut input);
        }
        input
    }

    fn write(&self, term: &Term, dice: &mut Dice, depth: usize, out: &mut String) {
        let Some(depth) = depth.checked_sub(1).filter(|_| out.len() < 200) else { return };
        match term {
            Term::Leaf(_, texts) => *out += dice.pick(texts),
            Term::Rule(rule) => self.write(&self.rules[*rule], dice, depth, out),
            Term::Choice(terms) => self.write(&terms[dice.below(terms.len())], dice, depth, out),
            Term::Sequence(terms) => terms.iter().for_each(|term| {
                self.write(term, dice, depth, out);
                if self.source.contains("WHITESPACE") && dice.below(6) == 0 {
                    out.push(' ');
                }
            }),
            Term::Wrapped(_, term, _, times) => {
                (0..times.start + dice.below(times.len())).for_each(|_| self.write(term, dice, depth, out));
            }
        }
    }
}

impl Term {
    fn source(&self) -> String {
        let join = |terms: &[Term], operator| terms.iter().map(Term::source).collect::<Vec<_>>().join(operator);
        match self {
            Term::Leaf(source, _) => source.clone(),
            Term::Rule(rule) => format!("r{rule}"),
            Term::Sequence(terms) => format!("({})", join(terms, " ~ ")),
            Term::Choice(terms) => format!("({})", join(terms, " | ")),
            Term::Wrapped(before, term, after, _) => format!("{before}({}){after}", term.source()),
        }
    }
}

fn leaf(dice: &mut Dice, hints: bool) -> Term {
    let letter = dice.pick(&LETTERS);
    let (source, texts): (&str, &[&str]) = match dice.below(if hints { 28 } else { 22 }) {
        0 => ("\"ab\"", &["ab"]),
        1 => ("^\"aB\"", &["Ab", "ab"]),
        2 => ("'a'..'c'", &["a", "b", "c"]),
        3 => ("'b'..'ü'", &["b", "é"]),
        4 => ("ANY", &LETTERS),
        5 => ("NEWLINE", &["\n", "\r\n", "\r"]),
        6 => dice.pick(&[("EOI", &[""][..]), ("SOI", &[""]), ("LETTER", &["a", "é"])]),
        7 => ("(!(\",\" | \"\\n\") ~ ANY)*", &["", "abc", "é c", "abcabcabcabc abcabcabc'abc"]),
        8 => ("(\"'\" ~ (!\"'\" ~ ANY)* ~ \"'\")", &["''", "'a,b'", "'abcabcabc,abcabcabc\né'"]),
        12 => (r#"("'" ~ ("c" ~ !"\n" ~ ANY | !("'" | "\n") ~ ANY)* ~ "'")"#, &["'a'", "'c'bcé'", "'cc'", "'ac\n'"]),
        9 => ("ASCII_ALPHA+", &["a", "cab"]),
        10 => ("(PUSH('a'..'c') ~ \",\" ~ POP)", &["a,a", "b,b"]),
        11 => dice.pick(&[
            ("(PUSH(\"a\") ~ PUSH(\"b\"?) ~ PEEK[-2..] ~ PEEK ~ DROP)", &["ababb", "aa"][..]),
            ("(PUSH(ANY) ~ PEEK_ALL ~ POP_ALL)", &["ccc", "ééé"]),
        ]),
        22 => ("(#length_dec = ASCII_DIGIT ~ #counted = ('a'..'c'* ~ \",\"?))", &["0", "2ab", "3ab,"]),
        24 => {
            (r#"(#length_dec = "2" ~ #counted = "ab" ~ "c" | #length_dec = "2" ~ #counted = "ab")"#, &["2abc", "2ab"])
        }
        23 => ("BYTE_80_FF", &["é"]),
        25.. => dice.pick(&[
            ("(\",\" ~ #column = (!(\",\" | NEWLINE) ~ ANY)*)*", &[",a,,bc", ",é,abcabc,b,a,c,abc abc abc"][..]),
            ("(\",\" ~ \" \"* ~ #column = (\"'\" ~ (!\"'\" ~ ANY)* ~ \"'\" | 'a'..'c')+)*", &[", 'a,b',ab,'a''b'c"]),
            (
                "(#key = (\"'\" ~ (!\"'\" ~ ANY)* ~ \"'\") ~ \" \"* ~ \",\" ~ \" \"* ~ 'a'..'c'+)",
                &["'a',b", "'ab' , c"],
            ),
        ]),
        _ => return Term::Leaf(format!("{letter:?}"), vec![letter]),
    };
    Term::Leaf(source.into(), texts.into())
}

fn term(dice: &mut Dice, rule: usize, depth: usize, hints: bool) -> Term {
    let several = |dice: &mut Dice| (0..2 + dice.below(2)).map(|_| term(dice, rule, depth - 1, hints)).collect();
    let (before, after, times) = match dice.below(if depth == 0 { 4 } else { 18 + 4 * usize::from(hints) }) {
        0..3 => return leaf(dice, hints),
        3 if rule + 1 < RULES && dice.below(4) > 0 => return Term::Rule(rule + 1 + dice.below(RULES - rule - 1)),
        3 => return Term::Sequence(vec![Term::Leaf("\"c\"".into(), vec!["c"]), Term::Rule(dice.below(RULES))]),
        4..9 => return Term::Sequence(several(dice)),
        9..12 => return Term::Choice(several(dice)),
        12..17 => [
            ("", "?", 0..2),
            ("", "?", 0..2),
            ("", "*", 0..4),
            ("", "*", 0..4),
            ("", "+", 1..4),
            ("", "{2}", 2..3),
            ("", "{2,}", 2..4),
            ("", "{,2}", 0..3),
            ("", "{1,3}", 1..4),
        ][dice.below(9)]
        .clone(),
        17 => (dice.pick(&["&", "!"]), "", 0..1),
        _ => (dice.pick(&["#record = ", "#field = ", "#text = ", "#key = ", "#column = ", "#table = "]), "", 1..2),
    };
    Term::Wrapped(before, Box::new(term(dice, rule, depth - 1, hints)), after, times)
}
