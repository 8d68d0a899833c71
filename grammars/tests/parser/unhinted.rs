//! Grammars written for pest, which know nothing of hints.

use gramz_grammars::Grammar;

use crate::support::{compile, parse, parse_in_blocks};

const JSON: &str = r#"
    //! A doc comment. /* Not a block. */
    WHITESPACE = _{ " " | "\t" | NEWLINE }
    COMMENT = _{ "/*" ~ (!"*/" ~ ANY)* ~ "*/" }
    /// Either kind of container.
    value = _{ | object | array | string | number | "true" | "false" | ^"null" }
    object = { "{" ~ pair ~ ("," ~ pair)* ~ "}" | "{" ~ "}" }
    pair = { #lhs = string ~ ":" ~ #rhs = value } /* a /* nested */ comment */
    array = { "[" ~ value ~ ("," ~ value)* ~ "]" | "[" ~ "]" }
    string = ${ "\"" ~ inner ~ "\"" }
    inner = { char* }
    char = { !("\"" | "\\") ~ ANY | "\\" ~ ("\"" | "\\" | "u" ~ ASCII_HEX_DIGIT{4}) }
    number = @{ "-"? ~ ASCII_DIGIT+ ~ ("." ~ ASCII_DIGIT+)? }
    json = { SOI ~ value ~ EOI }
"#;

const PROGRAM: &str = r#"
    program = { SOI ~ function* ~ EOI }
    function = { "fn" ~ name ~ block }
    block = { "{" ~ statement* ~ "}" }
    statement = { "if" ~ sum ~ block | call ~ "=" ~ sum ~ ";" | sum ~ ";" }
    sum = { product ~ "+" ~ sum | product ~ "-" ~ sum | product }
    product = { atom ~ "*" ~ product | atom ~ "/" ~ product | atom }
    atom = { call | name | number | "(" ~ sum ~ ")" }
    call = { name ~ "(" ~ (sum ~ ("," ~ sum)*)? ~ ")" }
    name = @{ XID_START ~ XID_CONTINUE* }
    number = @{ ASCII_DIGIT+ }
    WHITESPACE = _{ " " | NEWLINE }
"#;

#[test]
fn rules_get_streams_and_the_outermost_items_are_records() {
    let grammar = compile(JSON);
    assert_eq!(grammar.start_rule(), "json");
    let json = parse(&grammar, r#"[1, {"a\u00e9": [2.5, NULL]} /* why */, "b", []]"#);
    assert_eq!((json.raw_bytes, json.streams(), json.records), (0, vec!["number", "inner", "COMMENT"], 4));
    assert_eq!(json.values("inner"), [r"a\u00e9", "b"]);
}

#[test]
fn each_run_of_classes_in_a_rule_is_a_stream() {
    let grammar = compile(r#"file = { (ASCII_ALPHA ~ ASCII_DIGIT+ ~ "=" ~ (!NEWLINE ~ ANY)* ~ NEWLINE)* }"#);
    let file = parse(&grammar, "a1=x y\n?\nb22=\n");
    assert_eq!(
        (file.values("file"), file.values("file.2")),
        (vec!["a1".into(), "b22".into()], vec!["x y".into(), "".into()])
    );
    assert_eq!(file.raw(), ["?\n"]);
    assert_eq!((file.failures[0].offset, file.failures[0].expected.as_str()), (7, "'A'..'Z' or 'a'..'z'"));
}

#[test]
fn a_start_rule_for_one_record_begins_again() {
    let source = r#"line = { SOI ~ number ~ "," ~ number ~ NEWLINE } number = @{ ASCII_DIGIT+ } file = { line* }"#;
    let file = parse(&Grammar::compile("line", source, Some("line")).unwrap(), "1,2\n3,4\nx\n5,6\n");
    assert_eq!((file.values("number").len(), file.raw()), (6, vec!["x\n".into()]));
}

#[test]
fn recursive_grammars_stream_through_blocks() {
    let item = |id| format!("{{\"id\": {id}, \"tags\": [\"a\", [true, {{}}]]}}");
    let items = (0..30_000).map(item).collect::<Vec<_>>().join(",\n");
    let statements = "  if größe { f(g(1, (((((((((2)))))))))), x) * 3 - y; h(1) = 2; }\n".repeat(12_000);
    for (source, input) in [
        (JSON, format!("[{items}]")),
        (JSON, format!("{{\"first\": 1, \"nested\": {{\"a\": [], \"items\": [{items}]}}}}\n")),
        (PROGRAM, format!("fn small {{ 1; }}\nfn huge {{ if x {{\n{statements}}} }}\nfn last {{ }}\n")),
    ] {
        let parsed = parse_in_blocks(&compile(source), input.as_bytes(), 100_003);
        assert_eq!(parsed.raw_bytes, 0, "{:?}", parsed.failures);
        assert!(parsed.most_left_over < 300_000 && parsed.records > 2);
    }
}

#[test]
fn the_stack_survives_a_cut() {
    let grammar = compile(
        r#"file = { PUSH_LITERAL("> ") ~ PUSH(ASCII_ALPHA+) ~ "\n" ~ (PEEK[..1] ~ text ~ "\n")* ~ POP ~ DROP ~ "\n" }
           text = @{ ASCII_DIGIT+ }"#,
    );
    let file = parse(&grammar, "END\n> 1\n> 22\nEND\nX\n> 3\nX\n");
    assert_eq!((file.raw_bytes, file.values("text")), (0, vec!["1".into(), "22".into(), "3".into()]));
}
