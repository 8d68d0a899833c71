//! What the model learns. A round trip would pass even if it learned nothing.

use gramz_grammars::Grammar;

use super::*;
use crate::record::compose::Composer;
use crate::record::state::column::{Column, ColumnId, MAX_COLUMNS, Stack};
use crate::record::state::dictionary::{ENTRIES, Entry, RING_SIZE};
use crate::record::state::output::BUFFER_SIZE;
use crate::record::state::spelling::SpellingOdds;
use crate::record::state::{LINKS, Link, Shared};

fn composed(records: &[Vec<u8>]) -> Composer {
    let mut composer = Composer::new(None, None);
    for record in records {
        composer.compose(record);
    }
    composer
}

/// The values of the last record, without its production.
fn last_values(composer: &Composer, records: &[Vec<u8>]) -> Vec<(ColumnId, String)> {
    let values = composer.layout.values(records.last().unwrap()).skip(1).filter(|value| !value.is_template);
    values.map(|value| (value.column, String::from_utf8_lossy(value.text).into())).collect()
}

fn column_of<'a>(composer: &'a Composer, records: &[Vec<u8>], field: usize) -> &'a Column {
    &composer.writer.state.columns[usize::from(last_values(composer, records)[field].0)]
}

#[test]
fn the_grammar_is_detected_from_the_first_records() {
    let table = lines(100, 1, |number, dice| format!("{number};{};{}", dice.word(5), dice.below(90)));
    for (records, name) in [(syslog(100, 1), "syslog"), (events(100, 1), "jsonl"), (table, "csv")] {
        assert_eq!(composed(&records).finder.grammar().map(Grammar::name), Some(name));
        let mut encoder = RecordEncoder::new(None, None);
        encode_with(&mut encoder, &records);
        assert_eq!(encoder.unparsed_records(), 0);
    }
}

#[test]
fn both_ends_count_the_records_that_the_grammar_rejects() {
    let mut records = events(90, 1);
    records[30] = b"{\"cut\": short\n".to_vec();
    records[80] = [&b"not JSON"[..], &[b'!'; 20_000], b"\n"].concat();
    let mut encoder = RecordEncoder::new(Grammar::builtin("jsonl").as_ref(), None);
    let (wire, mut decoder) = (encode_with(&mut encoder, &records), RecordDecoder::new(None));
    assert!(decode_with(&mut decoder, &wire, 100) == (records, None));
    assert_eq!((encoder.unparsed_records(), decoder.unparsed_records()), (2, 2));
}

#[test]
fn a_model_carries_a_users_grammar() {
    let source = r#"file = { line* }  line = { word ~ "=>" ~ word ~ "\n" }  word = @{ ASCII_ALPHA+ }"#;
    let grammar = Grammar::compile("arrows.pest", source, None).unwrap();
    let records = lines(50, 1, |_, dice| format!("{}=>{}", dice.word(1), dice.word(2)));
    let model = Model::train(Some(&grammar), records.iter().map(Vec::as_slice)).unwrap();
    assert_eq!(model.grammar_name(), Some("arrows.pest"));
    let mut encoder = RecordEncoder::new(None, Some(&model));
    encode_with(&mut encoder, &[b"a=>bc\n".to_vec(), b"a->bc\n".to_vec()]);
    assert_eq!(encoder.unparsed_records(), 1);
}

#[test]
fn a_field_finds_the_parent_that_decides_it() {
    let records = lines(4000, 1, |_, dice| {
        let (shop, noise) = (dice.below(200), dice.below(16));
        format!(r#"{{"shop":{shop},"noise":{noise},"city":"{}"}}"#, Dice::new(shop).word(6))
    });
    let composer = composed(&records);
    let [shop, noise, city] = [0, 1, 2].map(|field| column_of(&composer, &records, field));
    assert_eq!((noise.settings.parent, city.settings.parent), (None, Some(shop.id)));
    // The shop and the noise are a byte and a half. Spelling each city once and ending each code add as much.
    let size = round_trip(&records, None);
    assert!(size < 3.5, "{size}");
}

#[test]
fn a_clock_is_added_to_in_place_and_a_second_one_follows_it() {
    let mut time = 1_700_000_000_000_000;
    let records = lines(2000, 1, |_, dice| {
        time += dice.below(1 << 24) * 1000;
        format!(r#"{{"start":{time},"end":{}}}"#, time + dice.below(16) * 1000)
    });
    let composer = composed(&records);
    let [start, end] = [0, 1].map(|field| column_of(&composer, &records, field));
    assert_eq!((start.settings.fleeting, start.settings.scale, end.settings.peer), (true, 3, start.id));
    assert!(composer.writer.state.shared.dictionary.head < 4000);
    let size = round_trip(&records, None);
    // The two steps hold three and a half bytes. With no peer they would take six.
    assert!(size < 5.5, "{size}");
}

#[test]
fn quiet_neighbours_become_one_value() {
    let records = lines(600, 1, |number, _| format!("{number},eu,{},ok,{}", number / 100 % 2, number * 7));
    let values = last_values(&composed(&records), &records);
    assert_eq!(values.iter().map(|value| &value.1).collect::<Vec<_>>(), ["599", "eu,1,ok", "4193"]);
}

#[test]
fn messages_are_split_into_idioms_but_values_that_recur_are_not() {
    let records = lines(1000, 1, |number, dice| {
        let agent = format!("Browser of version 7.{} on some desktop", dice.below(30));
        format!(r#"{{"agent":"{agent}","text":"finished job {number} after {} tries"}}"#, number % 3)
    });
    let values = last_values(&composed(&records), &records);
    assert!(values[0].1.starts_with("\"Browser"));
    assert_eq!(values[1..].iter().map(|value| &value.1).collect::<Vec<_>>(), ["999", "0"]);
}

#[test]
fn a_random_id_costs_little_more_than_its_entropy() {
    for (alphabet, bytes) in [(&b"0123456789abcdef"[..], 12.0), (crate::record::state::spelling::ALPHANUMERIC, 17.9)] {
        let size = round_trip(&lines(1000, 1, |_, dice| format!(r#"{{"id":"{}"}}"#, dice.text(alphabet, 24))), None);
        assert!(size < bytes + 1.5, "{size}");
    }
}

#[test]
fn a_decoder_at_every_limit_fits_in_500_kib() {
    let records = lines(30_000, 1, |_, dice| {
        format!(r#"{{"k{}":{{"v{}":"{}"}}}}"#, dice.below(30), dice.below(30), dice.word(2))
    });
    let state = composed(&records).writer.state;
    assert_eq!(state.columns.capacity(), MAX_COLUMNS);
    let stacks: usize = state.columns.iter().map(|column| column.stack.ids.capacity()).sum();
    let most_stacked = Stack::SPARE_ROOM + MAX_COLUMNS * usize::from(Stack::FIRST_ROOM);
    assert!((most_stacked / 2..=most_stacked).contains(&stacks), "{stacks}");

    let columns = MAX_COLUMNS * size_of::<Column>() + 2 * most_stacked;
    let tables = RING_SIZE + ENTRIES * (size_of::<Entry>() + 1) + LINKS * size_of::<Link>() + size_of::<SpellingOdds>();
    let buffers = 3 * BUFFER_SIZE + (8 << 10) + size_of::<Shared>() + size_of::<RecordDecoder>();
    assert!(columns + tables + buffers <= 500 << 10, "{}", columns + tables + buffers);
}
