use gramz_grammars::Grammar;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::testing::Dice;

impl Dice {
    fn roll(&mut self, sides: usize) -> usize {
        self.below(sides as i64) as usize
    }

    fn spell(&mut self, alphabet: &[u8], length: usize) -> Vec<u8> {
        (0..length).map(|_| alphabet[self.roll(alphabet.len())]).collect()
    }

    fn word(&mut self) -> Vec<u8> {
        let syllables = 2 + self.roll(3);
        (0..syllables).flat_map(|_| [self.spell(b"bdfgklmnprst", 1)[0], self.spell(b"aeiou", 1)[0]]).collect()
    }

    /// Sentences of eight words from a vocabulary of `words`.
    fn sentences(&mut self, count: usize, words: usize) -> OwnedStrings {
        let vocabulary: Vec<Vec<u8>> = (0..words).map(|_| self.word()).collect();
        (0..count).map(|_| [(); 8].map(|()| &vocabulary[self.roll(words)][..]).join(&b' ')).collect()
    }
}

const BASE62: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

fn counts(columns: &[OwnedStrings]) -> Vec<usize> {
    columns.iter().map(|column| column.ends.len()).collect()
}

fn total(columns: &[OwnedStrings]) -> usize {
    columns.iter().map(|column| column.bytes.len()).sum()
}

fn code_and_check(columns: &[OwnedStrings], level: u32) -> (Vec<u8>, Vec<ColumnReport>) {
    let text: Vec<_> =
        columns.iter().map(|column| TextColumn { strings: column.as_strings(), automaton: None }).collect();
    let (payload, reports) = encode_with_report(&text, Level::new(level));
    assert!(decode(&payload, &counts(columns), total(columns)).unwrap() == columns, "level {level}");
    (payload, reports)
}

/// The size of the payload, and the first column's model.
fn round_trip(columns: &[OwnedStrings], level: u32) -> (usize, &'static str) {
    let (payload, reports) = code_and_check(columns, level);
    (payload.len(), reports.first().map_or("", |report| report.model))
}

fn size_by_zstd(column: &OwnedStrings, level: i32) -> usize {
    choice::zstd(&column.as_strings().iter().collect::<Vec<_>>().join(&b'\n'), level).len()
}

fn sorted_paths(count: usize) -> OwnedStrings {
    let mut dice = Dice::new(3);
    let mut paths: Vec<Vec<u8>> = Vec::new();
    while paths.len() < count {
        let folder = [dice.word(), dice.word(), dice.word()].join(&b'/');
        paths.extend((0..20).map(|_| [&folder[..], &dice.word()].join(&b'/')));
    }
    paths.sort();
    paths.into_iter().collect()
}

proptest! {
    #![proptest_config(Config { cases: 96, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_columns_come_back(
        columns in vec(vec(prop_oneof![vec(any::<u8>(), 0..60), vec(0..4_u8, 0..9)], 0..60), 0..5),
        level in 1..=9_u32,
    ) {
        round_trip(&columns.into_iter().map(OwnedStrings::from_iter).collect::<Vec<_>>(), level);
    }
}

#[test]
fn extreme_columns_come_back() {
    let every_byte: Vec<u8> = (0..=255).collect();
    let extremes: [OwnedStrings; 5] = [
        vec![""; 5000].into_iter().collect(),
        [vec![b'a'; 40_000]].into_iter().collect(),
        [every_byte.repeat(40)].into_iter().collect(),
        [Dice::new(1).spell(&every_byte, 9000)].into_iter().collect(),
        every_byte.chunks(1).cycle().take(3000).collect(),
    ];
    for level in [1, 2, 4, 9] {
        extremes.iter().for_each(|column| _ = round_trip(std::slice::from_ref(column), level));
        round_trip(&extremes, level);
    }
}

#[test]
fn random_identifiers_cost_their_entropy() {
    let mut dice = Dice::new(1);
    let column: OwnedStrings = (0..5000).map(|_| [b"id_", &dice.spell(BASE62, 16)[..]].concat()).collect();
    let entropy = 5000.0 * 16.0 * 62_f64.log2() / 8.0;
    for level in [1, 3, 9] {
        let (size, model) = round_trip(std::slice::from_ref(&column), level);
        assert_eq!(model, "automata code");
        assert!((size as f64) < entropy * 1.005, "{size}");
    }
}

#[test]
fn a_users_rule_gives_the_automaton_its_states() {
    let mut dice = Dice::new(2);
    let mut part = |alphabet: &[u8]| {
        let length = 1 + dice.roll(24);
        dice.spell(alphabet, length)
    };
    let ticket = |_| [part(b"GHIJKLMNOPQRSTUV"), part(b"+-*/"), part(b"stuvwxyz"), b"\n".into()].concat();
    let input: Vec<u8> = (0..4000).flat_map(ticket).collect();
    let code = |ticket_rule: &str| {
        let source = format!(r#"file = {{ (ticket ~ "\n")* }} ticket = @{{ {ticket_rule} }}"#);
        let grammar = Grammar::compile("tickets", &source, None).unwrap();
        let (payload, accounts) = crate::block::account(&input, &grammar, Level::default());
        let mut restored = Vec::new();
        crate::block::decode(&payload, input.len(), &mut restored).unwrap();
        assert!(restored == input);
        (payload.len(), accounts.into_iter().max_by_key(|account| account.coded_bytes).unwrap().model)
    };
    let (size, model) = code(r#"('G'..'V')+ ~ ("+" | "-" | "*" | "/")+ ~ ('s'..'z')+"#);
    assert_eq!(model, "text (automata code)");
    let (size_without_rule, _) = code(r#"(!"\n" ~ ANY)+"#);
    assert!(size < size_without_rule, "{size} against {size_without_rule}");
    assert!(size * 11 < choice::zstd(&input, 19).len() * 10, "{size}");
}

#[test]
fn few_words_become_phrases() {
    let columns = [Dice::new(4).sentences(12_000, 256)];
    for level in [1, 3] {
        let (size, model) = round_trip(&columns, level);
        assert_eq!(model, "phrases");
        assert!(size < 12_000 * 8 * 5 / 4, "a word holds 8 bits, but all took {size} bytes");
    }
}

#[test]
fn sorted_values_are_front_coded() {
    let columns = [sorted_paths(8000)];
    let (size, model) = round_trip(&columns, 2);
    assert_eq!(model, "front coding");
    assert!(size * 10 < size_by_zstd(&columns[0], 19) * 9, "{size}");
}

#[test]
fn tiny_columns_cost_no_more_than_one_long_one() {
    let whole = Dice::new(5).sentences(1500, 300);
    let values: Vec<&[u8]> = whole.as_strings().iter().collect();
    let parts: Vec<OwnedStrings> = values.chunks(3).map(OwnedStrings::from_iter).collect();
    let (payload, reports) = code_and_check(&parts, 3);
    assert!(payload.len() <= round_trip(&[whole], 3).0 + 2);
    assert_eq!(reports.iter().map(|report| report.bytes).sum::<usize>(), payload.len() - 3);
}

#[test]
fn a_column_predicts_its_neighbour_in_the_row() {
    let mut dice = Dice::new(6);
    let names: OwnedStrings = (0..1500).map(|_| [dice.word(), dice.word()].join(&b' ')).collect();
    let mut titles: Vec<Vec<u8>> = names.as_strings().iter().map(|name| [name, b" (revised)"].concat()).collect();
    let related = round_trip(&[names.clone(), titles.iter().collect()], 9).0;
    titles.rotate_left(1);
    titles.reverse();
    let unrelated = round_trip(&[names, titles.iter().collect()], 9).0;
    assert!(related * 10 < unrelated * 9, "{related} against {unrelated}");
}

#[test]
fn stronger_levels_get_stronger_models() {
    let columns = [Dice::new(7).sentences(1500, 2000)];
    let results = [1, 2, 4, 9].map(|level| round_trip(&columns, level));
    assert_eq!(results.map(|(_, model)| model), ["zstd", "block sorting", "context mixing", "context mixing"]);
    assert!(results.is_sorted_by(|a, b| a.0 > b.0), "{results:?}");
}

#[test]
fn the_byte_limit_holds() {
    let columns = [Dice::new(8).sentences(20, 10)];
    let payload = code_and_check(&columns, 3).0;
    assert!(decode(&payload, &[20], total(&columns) - 1).is_err());
    assert!(decode(&payload, &[19], 1 << 20).is_err());
    assert!(decode(&payload, &[21], 1 << 20).is_err());
}

/// Each model is given a short text directly, since most are chosen only for long ones.
#[test]
fn damage_to_any_model_causes_no_panic() {
    use choice::Effort;
    let (text, framing) = pool::join(&[sorted_paths(40).as_strings()], 0, &mut Vec::new());
    let shape = automaton::Shape::by_position(30, framing.terminator);
    type Way = fn(&mut Writer, &[u8], &automaton::Shape);
    let ways: [(Effort, Way); 6] = [
        (Effort::Zstd(1), |writer, text, shape| writer.put_by_automaton(text, shape)),
        (Effort::Zstd(1), |writer, text, _| writer.put_wordy(text)),
        (Effort::Zstd(1), |writer, text, _| writer.put_front_coded(text)),
        (Effort::Sort, |writer, text, _| {
            writer.out.push(model::Model::Sorted as u8);
            sorted::encode(text, writer.out);
        }),
        (Effort::Mix(mixed::Strength::Basic), |writer, text, _| writer.put(text)),
        (Effort::Mix(mixed::Strength::Medium), |writer, text, _| writer.put(text)),
    ];
    for (effort, put) in ways {
        let mut payload = Vec::new();
        put(&mut Writer { out: &mut payload, framing, effort, models: Vec::new() }, &text, &shape);
        assert_ne!(payload[0], model::Model::Stored as u8);
        let decode = |payload: &[u8]| model::decode(&mut Reader::new(payload), text.len(), framing);
        assert_eq!(decode(&payload).as_ref(), Ok(&text));
        assert!((0..payload.len()).all(|length| decode(&payload[..length]).is_err()));
        let mut dice = Dice::new(9);
        for place in (0..payload.len()).take(150) {
            let mut damaged = payload.clone();
            damaged[place] ^= 1 << dice.roll(8);
            assert!(decode(&damaged).map_or(true, |decoded| decoded.len() == text.len()));
        }
    }
}
