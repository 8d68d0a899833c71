//! Input past a limit is raw or pooled. Quadratic time on any of these would stall the test for minutes.

use gramz_grammars::internal::{Parser, Sink, Token, TokenKind};

use crate::support::{builtin, compile, parse_in_blocks, parse_whole};

#[derive(Default)]
struct Peaks {
    batch: usize,
    stream: u32,
}

impl Sink for Peaks {
    fn accept(&mut self, _input: &[u8], tokens: &[Token]) {
        self.batch = self.batch.max(tokens.len());
        for token in tokens {
            if let TokenKind::Field(stream) = token.kind() {
                self.stream = self.stream.max(stream.0);
            }
        }
    }
}

#[test]
fn a_million_nested_brackets_are_raw() {
    let nested = "[".repeat(1_000_000) + &"]".repeat(1_000_000);
    let lines = parse_whole(&builtin("jsonl"), format!("{nested}\n{{\"a\":1}}\n").as_bytes());
    assert_eq!((lines.raw_bytes, lines.values("a")), (2_000_001, vec!["1".into()]));
    assert_eq!(lines.failures[0].expected, "less nesting");
    for (name, input) in [
        ("json", nested),
        ("json", "[\n".repeat(500_000)),
        ("jsonl", "{\"a\":".repeat(200_000)),
        ("pgdump", format!("INSERT INTO t VALUES {}", "(".repeat(1_000_000))),
    ] {
        let raw_bytes = parse_in_blocks(&builtin(name), input.as_bytes(), 300_000).raw_bytes;
        assert!(raw_bytes > 900_000, "{name}: {raw_bytes} raw bytes of {}", &input[..8]);
    }
}

#[test]
fn nesting_within_the_limit_parses() {
    let nested = "{\"a\":[".repeat(500) + "1" + &"]}".repeat(500);
    assert_eq!(parse_whole(&builtin("jsonl"), nested.as_bytes()).raw_bytes, 0);
}

#[test]
fn a_million_distinct_keys_share_streams() {
    let flat: String = (0..1_000_000).map(|key| format!("\"{key}\":1,")).collect();
    let tree =
        |key: u32| format!("{{\"{}\":{{\"{}\":{{\"{}\":{{\"{}\":1}}}}}}}}\n", key % 29, key % 31, key % 23, key % 19);
    for (input, streams) in [(format!("{{{flat}\"end\":1}}\n"), 40), ((0..100_000).map(tree).collect(), 33_000)] {
        let mut peaks = Peaks::default();
        let parsed = Parser::new(&builtin("jsonl")).parse(input.as_bytes(), true, &mut peaks);
        assert_eq!(parsed.raw_bytes, 0);
        assert!(peaks.stream < streams && peaks.batch < 100_000, "{} streams, {} tokens", peaks.stream, peaks.batch);
    }
}

#[test]
fn every_one_of_very_many_tables_keeps_its_section() {
    let dump: String = (0..40_000).map(|table| format!("INSERT INTO t{table} VALUES(1,2);\n")).collect();
    let mut peaks = Peaks::default();
    let parsed = Parser::new(&builtin("sqlite")).parse(dump.as_bytes(), true, &mut peaks);
    assert_eq!((parsed.sections.len(), parsed.sections[39_999].table.as_str()), (40_000, "t39999"));
    assert!(peaks.stream < 33_000);
}

#[test]
fn one_endless_row_streams() {
    let row = "1\t".repeat(2_000_000);
    let mut peaks = Peaks::default();
    let parsed = Parser::new(&builtin("csv")).parse(row.as_bytes(), false, &mut peaks);
    assert!(parsed.consumed > 3_700_000 && parsed.raw_bytes == 0);
    assert!(peaks.stream < 17_000 && peaks.batch < 200_000);
}

#[test]
fn costly_grammars_give_up_and_go_on() {
    let exponential = r#"all = { (a ~ "\n")* } a = { "x" ~ a ~ "y" | ("x" | "w") ~ a ~ "z" | "." }"#;
    let input = format!("{}.{}\nx.z\n", "x".repeat(60), "z".repeat(60));
    let parsed = parse_whole(&compile(exponential), input.as_bytes());
    assert_eq!((parsed.raw_bytes, parsed.failures[0].expected.as_str()), (122, "input that needs less backtracking"));

    for quadratic in [
        r#"all = { (#record = line)* } line = { "x" ~ (!"!" ~ ANY)* ~ "!" }"#,
        r#"all = { (#record = line)* } line = { (!"!" ~ ANY)* ~ "!" | "x\n" }"#,
        r#"all = { (#record = line)* } line = { &(!"!" ~ ANY)* ~ "x\n" }"#,
        r#"all = { PUSH("") ~ (PEEK ~ #field = "")* }"#,
        r#"all = { ((("y"?){60000}){60000}){60000} }"#,
    ] {
        assert!(
            parse_whole(&compile(quadratic), "x\n".repeat(1_000_000).as_bytes()).raw_bytes > 1_900_000,
            "{quadratic}"
        );
    }
}
