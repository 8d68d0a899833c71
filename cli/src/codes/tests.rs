//! The examples of Sheremet's "Grammatical codings" (2012), and round trips with real grammars.

use gramz_benches::sample::{FORMATS, generate};
use gramz_grammars::Grammar;

use super::alphabetic::{self, Rivals};
use super::bitwise::{Machine, Node, NodeId};
use super::blocks::{Block, Tables};
use super::code::{Bits, Code, Word};
use super::{automaton, variable};
use crate::stochastic::{Derivation, MAX_DERIVED_BYTES, StochasticGrammar, derive};

fn word(digits: &str) -> Word {
    let bits = digits.bytes().rev().fold(0, |bits, digit| bits << 1 | u32::from(digit - b'0'));
    Word { bits, length: digits.len() as u8 }
}

fn digits(bits: &Bits) -> String {
    (0..bits.length).map(|place| char::from(b'0' + (bits.bytes[place / 8] >> (place % 8) & 1))).collect()
}

fn grammar(productions: &str) -> StochasticGrammar {
    StochasticGrammar::of(&productions.split(' ').map(|production| (production, 1)).collect::<Vec<_>>())
}

fn code<'a>(grammar: &'a StochasticGrammar, words: &str) -> Code<'a> {
    Code { grammar, words: words.split(' ').map(word).collect() }
}

fn alphabet(words: &[(u8, &str)]) -> [Word; 256] {
    std::array::from_fn(|byte| words.iter().find(|it| usize::from(it.0) == byte).map_or(word(""), |it| word(it.1)))
}

/// An automaton whose states admit these symbols. Where they lead does not matter.
fn table(states: &[&str]) -> StochasticGrammar {
    let moves =
        ('A'..).zip(states).flat_map(|(state, symbols)| symbols.chars().map(move |it| format!("{state}>{it}A")));
    grammar(&moves.collect::<Vec<_>>().join(" "))
}

/// Whether no word of a non-terminal starts another (theorems 2 and 4).
fn is_decipherable(code: &Code) -> bool {
    let starts = |short: Word, long: Word| short.length <= long.length && long.bits % (1 << short.length) == short.bits;
    code.grammar.alternatives().iter().all(|alternatives| {
        alternatives.iter().all(|&a| alternatives.iter().all(|&b| a == b || !starts(code.words[a], code.words[b])))
    })
}

/// The code of `steps`, from which both decoders must restore `text`.
#[track_caller]
fn round_trip(code: &Code, steps: &[u32], text: &[u8]) -> Bits {
    let (bits, machine) = (code.encode(steps), Machine::new(code));
    let (mut bitwise, mut by_blocks) = (Vec::new(), Vec::new());
    machine.decode(&bits.bytes, text.len(), &mut bitwise);
    Tables::new(&machine).decode(&bits.bytes, text.len(), &mut by_blocks);
    assert!(bitwise == text && by_blocks == text);
    bits
}

/// The grammar of examples 1, 3, 4 and 5, which derives a c^n b.
const ACB: &str = "A>aB B>cB B>b";

#[test]
fn example_1_symbols_that_never_compete_share_a_word() {
    let grammar = grammar(ACB);
    let printed = alphabet(&[(b'a', "0"), (b'b', "1"), (b'c', "0")]);
    let code = alphabetic::code_with(&grammar, &printed);
    assert_eq!(digits(&round_trip(&code, &[0, 2], b"ab")), "01");
    assert_eq!(digits(&round_trip(&code, &[0, 1, 1, 2], b"accb")), "0001");
    assert!(!is_decipherable(&alphabetic::code_with(&table(&["abc"]), &printed)));
    // The construction of section 3 does better: `a` has no rival, and needs no bit.
    assert_eq!(round_trip(&alphabetic::code(&grammar), &[0, 1, 1, 2], b"accb").length, 3);
}

/// The text lacks figure 1, so the states and words are the book's and the targets of the moves are ours.
#[test]
fn example_2_each_state_has_a_code_of_its_own() {
    let grammar = grammar("A>aB A>bC B>bB B>cD C>bC C>dD D>aA D>cB D>dC");
    let printed = code(&grammar, "0 1 0 1 0 1 0 10 11");
    assert!(is_decipherable(&printed));
    let steps = [1, 4, 5, 7, 2, 3, 8, 5, 6, 0];
    assert_eq!(digits(&round_trip(&printed, &steps, b"bbdcbcddaa")), "101100111100");

    let mut weighted = grammar.clone();
    weighted.productions[6].uses = 2;
    assert_eq!(Code::huffman(&weighted).words, printed.words);
}

/// Example 3, which gives the words, says that the grammar is that of example 2. It is that of example 1.
#[test]
fn example_4_fixed_order() {
    let grammar = grammar(ACB);
    assert_eq!(digits(&round_trip(&code(&grammar, "0 0 1"), &[0, 1, 2], b"acb")), "001");
}

#[test]
fn example_5_variable_order() {
    let grammar = grammar(ACB);
    let code = code(&grammar, "0 0 1");
    let bits = variable::encode(&code, [(1, 0), (1, 1), (1, 2)].into_iter(), 2);
    assert_eq!(digits(&bits), "010010011");
    assert_eq!(variable::decode(&code, &bits.bytes, 2).unwrap(), b"acb");
}

#[test]
fn any_order_derives_the_same_word() {
    let grammar = grammar("A>(B,B,B) B>x B>y");
    let code = Code::huffman(&grammar);
    assert_eq!(variable::place_width(&grammar, &[0, 1, 2, 2]), 2);
    for steps in [[(1, 0), (1, 1), (1, 2), (1, 2)], [(1, 0), (3, 2), (1, 1), (1, 2)]] {
        assert_eq!(
            variable::decode(&code, &variable::encode(&code, steps.into_iter(), 2).bytes, 2).unwrap(),
            b"(x,y,y)"
        );
    }
    assert_eq!(variable::decode(&code, &variable::encode(&code, [(2, 0)].into_iter(), 2).bytes, 2), None);
}

#[test]
fn example_8_a_word_may_be_shared_only_if_no_state_admits_both() {
    let printed = alphabet(&[(b'a', "0"), (b'b', "0"), (b'c', "1")]);
    for (states, compete) in [(["ac", "ab", "bc", "c"], true), (["ac", "a", "bc", "b"], false)] {
        let automaton = table(&states);
        let rivals = Rivals::new(&automaton);
        assert_eq!(rivals.compete(b'a'.into(), b'b'.into()), compete);
        assert_eq!(is_decipherable(&alphabetic::code_with(&automaton, &printed)), !compete);
        assert_eq!(rivals.words()[usize::from(b'a')] == rivals.words()[usize::from(b'b')], !compete);
        assert!(is_decipherable(&alphabetic::code(&automaton)));
    }
}

/// The book colours rightly, but then gives the colours the words 0, 1 and 01, which are no prefix code: state 2 admits
/// both `a` = 0 and `d` = 01. By its own rule the colours get a Huffman code, and so they do here.
#[test]
fn example_9_colouring() {
    let automaton = table(&["ac", "bde", "ad", "bcd", "a", "be", "ad", "be"]);
    let rivals = Rivals::new(&automaton);
    let pairs = (b'a'..=b'e').flat_map(|a| (a..=b'e').map(move |b| [a, b]));
    let edges: Vec<_> = pairs.filter(|&[a, b]| rivals.compete(a.into(), b.into())).collect();
    assert_eq!(edges, [*b"ac", *b"ad", *b"bc", *b"bd", *b"be", *b"cd", *b"de"]);

    let [a, b, c, d, e] = b"abcde".map(|symbol| rivals.words()[usize::from(symbol)]);
    assert_eq!((a, c), (b, e));
    assert_eq!([a.length, c.length, d.length], [1, 2, 2]);
    assert!(is_decipherable(&alphabetic::code(&automaton)));
    let printed = alphabet(&[(b'a', "0"), (b'b', "0"), (b'c', "1"), (b'd', "01"), (b'e', "1")]);
    assert!(!is_decipherable(&alphabetic::code_with(&automaton, &printed)));
}

/// The book prints `A -> α` where its table 1b needs `A -> d`, and 0101 as the code of `abbd` where its own words and
/// its table 2 give 0110.
#[test]
fn example_10_blocks_of_two_bits() {
    let grammar = grammar("A>aB A>aBc A>d B>d B>bB");
    let code = code(&grammar, "0 10 11 0 1");
    assert_eq!(digits(&round_trip(&code, &[0, 4, 4, 3], b"abbd")), "0110");

    let machine = Machine::new(&code);
    let spell = |&node: &NodeId| match (node, machine.nodes[node as usize]) {
        (0 | 1, _) => char::from(b'A' + node as u8).to_string(),
        (_, Node::Leaf(leaf)) => String::from_utf8_lossy(&leaf.text[..leaf.length.into()]).into_owned(),
        (_, Node::Fork(_)) => "A'".into(),
    };
    let row = |node| {
        ["00", "01", "10", "11"].map(|block| {
            let Block { text, form, bits } = Block::derive(&machine, node, word(block).bits, 2);
            format!("{}{},{bits}", String::from_utf8_lossy(&text), form.iter().rev().map(spell).collect::<String>())
        })
    };
    let Node::Fork([_, auxiliary]) = machine.nodes[0] else { panic!("A has alternatives") };
    assert_eq!(row(0), ["ad,2", "abB,2", "aBc,2", "d,2"]);
    assert_eq!(row(auxiliary), ["adc,2", "abBc,2", "d,1", "d,1"]);
    assert_eq!(row(1), ["d,1", "d,1", "bd,2", "bbB,2"]);
}

/// The bits of the plain, alphabetic, automata and structural codes, each of which must restore the word.
fn costs(derivation: &Derivation) -> [usize; 4] {
    let (plain, states) = (automaton::stateless(&derivation.word), automaton::of_parser(derivation));
    let structural = Code::huffman(&derivation.grammar);
    let width = variable::place_width(&derivation.grammar, &derivation.steps);
    let bits = variable::encode(&structural, derivation.steps.iter().map(|&step| (1, step)), width);
    assert!(variable::decode(&structural, &bits.bytes, width).unwrap() == derivation.word);
    [
        (Code::huffman(&plain.grammar), &plain),
        (alphabetic::code(&states.grammar), &states),
        (Code::huffman(&states.grammar), &states),
        (structural, derivation),
    ]
    .map(|(code, derivation)| round_trip(&code, &derivation.steps, &derivation.word).length)
}

#[test]
fn every_code_restores_every_format_and_states_only_help() {
    for format in FORMATS {
        let text = generate(format, 20_000);
        let derived = derive(&Grammar::detect(&text).unwrap(), &text).unwrap();
        assert!(derived.derivation.word == text, "{format}");
        let [huffman, alphabetic, automata, _] = costs(&derived.derivation);
        assert!(automata < alphabetic && alphabetic <= huffman, "{format}: {huffman} {alphabetic} {automata}");
    }
}

#[test]
fn what_the_grammar_dictates_costs_nothing() {
    let source = r#"file = { (PUSH("on" | "no") ~ " is a rather long literal, and then " ~ POP ~ "\n")* }"#;
    let text = "on is a rather long literal, and then on\nno is a rather long literal, and then no\n".repeat(50);
    let derived = derive(&Grammar::compile("test", source, None).unwrap(), text.as_bytes()).unwrap();
    // A line costs a bit to begin, and one for each of its two words. The axiom and the loop's end cost three.
    assert_eq!(costs(&derived.derivation)[3], 3 * 100 + 3);
}

#[test]
fn a_long_recursive_text_is_derived_up_to_a_record() {
    let source =
        r#"file = { list ~ EOI } list = { "[" ~ (item ~ ",")* ~ "]" } item = { list | "some-long-wor" ~ LETTER }"#;
    let text = format!("[{}]", "[[some-long-word,],some-long-word,],".repeat(40_000));
    let derived = derive(&Grammar::compile("test", source, None).unwrap(), text.as_bytes()).unwrap();
    assert!((MAX_DERIVED_BYTES..MAX_DERIVED_BYTES + 40).contains(&derived.bytes));
    assert!(derived.derivation.word == [&text.as_bytes()[..derived.bytes], b"]"].concat());
    assert_eq!(derived.derivation.grammar.expected_record_length().unwrap().round(), 36.0);
    assert!(costs(&derived.derivation)[3] < derived.bytes / 3);
}

#[test]
fn an_endless_record_is_derived_in_part() {
    let source = r#"file = { list ~ EOI } list = { "[" ~ ((list | word) ~ ",")* ~ "]" } word = @{ LETTER ~ "-tail" }"#;
    let text = format!("[[{}],]", "a-tail,b-tail,".repeat(100_000));
    let derived = derive(&Grammar::compile("test", source, None).unwrap(), text.as_bytes()).unwrap();
    assert!((MAX_DERIVED_BYTES..2 * MAX_DERIVED_BYTES).contains(&derived.bytes));
    assert!(derived.derivation.word.starts_with(&text.as_bytes()[..derived.bytes]));
}
