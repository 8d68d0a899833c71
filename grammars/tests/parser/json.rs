//! JSON Lines and JSON documents.

use gramz_grammars::Grammar;

use crate::support::{builtin, detected, parse, parse_in_blocks, parse_whole, states_after_lines};

pub const LINES: &str = r#"{"id":1,"user":{"name":"a\"b","tags":["x","y"]},"score":NaN}
{"user": {"tags": [], "name": null}, "id": -2.5e3}

{"id":3,"ids":{},"items":[{"id":true},{"id":"é"}]}
"top"
7
"#;

pub const DOCUMENT: &str = r#"{
  "kind": "list",
  "page": { "sizes": [1, 2] },
  "items": [
    { "id": 1, "tags": ["x"] },
    {
      "id": 2,
      "tags": []
    }
  ]
}
"#;

#[test]
fn each_key_path_is_a_stream() {
    for twin in [LINES.into(), LINES.replace('\n', "\r\n"), format!("\u{feff}{}", LINES.trim_end())] {
        let lines = detected("jsonl", twin);
        assert_eq!(lines.streams(), ["id", "user.name", "user.tags", "score", "items.id", "scalar"]);
        assert_eq!(lines.values("id"), ["1", "-2.5e3", "3"]);
        assert_eq!(lines.values("user.name"), [r#""a\"b""#, "null"]);
        assert_eq!(lines.records, 6);
    }
    assert_eq!(detected("jsonl", "[1,\"a\"]\n[2,\"b\"]\n").records, 2);
    assert_eq!(detected("jsonl", "{\"a\":1}").values("a"), ["1"]);
}

#[test]
fn a_bad_line_costs_itself_and_says_why() {
    let lines = parse(&builtin("jsonl"), "{\"a\":1}\n{\"a\":2 \"b\":3}\n{\"a\":\"open}\n{\"a\":4}\n{\"a\"");
    assert_eq!(lines.raw(), ["{\"a\":2 \"b\":3}\n", "{\"a\":\"open}\n", "{\"a\""]);
    assert_eq!(lines.values("a"), ["1", "4"]);
    let failures: Vec<_> = lines.failures.iter().map(|failure| (failure.offset, failure.expected.as_str())).collect();
    assert_eq!(failures, [(15, "',' or '}'"), (46, "':'")]);
}

#[test]
fn every_line_ends_in_the_same_state() {
    let states = states_after_lines(&builtin("jsonl"), LINES);
    assert!(states.iter().all(|state| *state == states[0]));
}

#[test]
fn identifiers_as_keys_are_pooled_but_many_fixed_keys_are_not() {
    let by_id: String = (0..5000).map(|id| format!("{{\"users\":{{\"u{id}\":{{\"age\":{id}}}}}}}\n")).collect();
    let by_id = parse_whole(&builtin("jsonl"), by_id.as_bytes());
    assert!(by_id.streams().len() < 40);
    assert!(by_id.values("users.*.age").len() > 4950 && by_id.values("users").len() > 4950);

    let wide: Vec<String> = (0..500).map(|key| format!("\"k{key}\":0")).collect();
    let wide = parse_whole(&builtin("jsonl"), format!("{{{}}}\n", wide.join(",")).repeat(100).as_bytes());
    assert!(wide.values("k499").len() > 90);
}

#[test]
fn the_items_of_a_document_are_records() {
    let document = detected("json", DOCUMENT);
    assert_eq!(document.streams(), ["kind", "page.sizes", "items.id", "items.tags"]);
    assert_eq!(document.values("items.id"), ["1", "2"]);
    assert_eq!(detected("json", "[\n{\"a\":1},\n{\"a\":2}\n]\n").records, 3);
    assert_eq!(detected("json", "[\n{\"a\":1}\n]\n").values("a"), ["1"]);
}

#[test]
fn huge_documents_stream_in_any_layout() {
    let items = |item: fn(usize) -> String, between| (0..9000).map(item).collect::<Vec<_>>().join(between);
    for (document, stream) in [
        (format!("[{}]", items(|id| format!("{{\"id\":{id},\"at\":[1,2]}}"), ",")), "id"),
        (format!("[\n{}\n]\n", items(|id| format!("  {{\n    \"id\": {id}\n  }}"), ",\n")), "id"),
        (
            format!("{{\"n\":1,\"data\":{{\"rows\":[{}]}}}}", items(|id| format!("{{\"id\":{id}}}"), ",")),
            "data.rows.id",
        ),
        (format!("[{}]", items(|id| format!("{id}000000"), ", ")), "scalar"),
    ] {
        let grammar = Grammar::detect(&document.as_bytes()[..65_536]).unwrap();
        let parsed = parse_in_blocks(&grammar, document.as_bytes(), 10_000);
        assert_eq!((grammar.name(), parsed.raw_bytes, parsed.values(stream).len()), ("json", 0, 9000));
        assert!(parsed.records >= 9000 && parsed.most_left_over < 64);
    }
    let by_id = format!("{{{}}}", items(|id| format!("\"u{id}\":{{\"age\":{id}}}"), ","));
    let by_id = parse_in_blocks(&builtin("json"), by_id.as_bytes(), 100_000);
    assert!(by_id.raw_bytes == 0 && by_id.records >= 9000 && by_id.values("*.age").len() > 8900);
}

#[test]
fn a_bad_item_costs_itself() {
    let document = parse(&builtin("json"), r#"{"rows":[{"a":1},{"a":"open},{"a":3},{"a" 4},{"a":5}]}"#);
    assert_eq!(document.raw(), [r#"{"a":"open},"#, r#"{"a" 4},"#]);
    assert_eq!(document.values("rows.a"), ["1", "3", "5"]);
}
