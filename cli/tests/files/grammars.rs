//! `gramz grammar`, `gramz infer`, `gramz bench --codes`, and grammars of one's own.

use gramz_benches::sample::Random;
use gramz_benches::{app_log, sample};
use serde_json::json;

use crate::Sandbox;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

impl Sandbox {
    /// The percentage that is parsed, and the size of an archive that must restore `file`.
    #[track_caller]
    fn packs(&self, grammar: &str, file: &str) -> (f64, usize) {
        self.succeeds(&format!("cat {file} | gramz -q -g {grammar} > packed.gmz; gramz -dc packed.gmz | cmp - {file}"));
        let fit = &self.json(&format!("gramz grammar check --json {grammar} {file}"))["sample"];
        (100.0 * fit["parsed_bytes"].as_f64().unwrap() / fit["bytes"].as_f64().unwrap(), self.read("packed.gmz").len())
    }

    /// Infers `inferred.pest` from the first lines of `text`, which is written to `all.log`.
    fn infer(&self, text: impl AsRef<[u8]>, flags: &str) -> String {
        self.write("all.log", text);
        self.succeeds(&format!("head -n 1000 all.log | gramz infer - -qf {flags} -o inferred.pest; cat inferred.pest"))
    }
}

#[test]
fn every_listed_grammar_can_be_shown_and_checked() {
    let sandbox = Sandbox::new();
    let list = sandbox.succeeds("gramz grammar list");
    assert_eq!(list.lines().count(), 11);
    for (name, summary) in list.lines().map(|line| line.split_once(' ').unwrap()) {
        let verdict = sandbox.succeeds(&format!("gramz grammar show {name} > own.pest; gramz grammar check own.pest"));
        assert!(verdict.starts_with("own.pest: valid") && summary.trim().len() > 10, "{name}: {verdict}");
    }
    sandbox.fails("gramz grammar show xml", "the built-in grammars are ");
    sandbox.write("bad.pest", "file = { line* }\nline = { wrod }");
    sandbox.fails("gramz grammar check bad.pest", "bad.pest:2:10");
}

#[test]
fn check_names_the_tags_that_do_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("own.pest", "file = { (#recrod = (#key = name ~ NEWLINE))* }\nname = { #table = ASCII_ALPHA+ }");
    let ignored = &sandbox.json("gramz grammar check --json own.pest")["ignored_tags"];
    assert_eq!(
        [&ignored[0]["tag"], &ignored[1]["tag"], &ignored[2]],
        [&json!("#recrod"), &json!("#table"), &json!(null)]
    );
    let text = sandbox.succeeds("gramz grammar check own.pest");
    assert!(text.contains("line 2: `#table` is ignored: it must be a term of a sequence"), "{text}");
    for name in gramz_grammars::Grammar::builtin_names() {
        assert_eq!(sandbox.json(&format!("gramz grammar check --json {name}"))["ignored_tags"], json!([]), "{name}");
    }
}

#[test]
fn check_gives_coverage_probabilities_and_the_expected_length() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "own.pest",
        "file = { (state ~ id ~ NEWLINE)* }\nstate = { \"up\" | \"down\" | \"?\" }\nid = @{ '0'..'9'+ }",
    );
    sandbox.write("sample", "up1\nup22\nleft5\ndown333\nup22\n");
    let fit = &sandbox.json("gramz grammar check --json own.pest sample")["sample"];
    assert_eq!([&fit["bytes"], &fit["parsed_bytes"], &fit["records"], &fit["failures"][0]["line"]], [28, 22, 4, 3]);
    let state = fit["choices"].as_array().unwrap().iter().find(|choice| choice["rule"] == "state").unwrap();
    let alternative = |text, count, probability| json!({"text": text, "count": count, "probability": probability});
    let expected = [alternative("\"up\"", 3, 0.75), alternative("\"down\"", 1, 0.25), alternative("\"?\"", 0, 0.0)];
    assert_eq!(state["alternatives"], json!(expected));

    let text = sandbox.succeeds("gramz grammar check own.pest sample --at-least 78");
    assert!(text.contains("5.50 bytes expected from the probabilities, 5.50 bytes observed"), "{text}");
    sandbox.fails("gramz grammar check own.pest sample --at-least 79", "less than 79% is parsed");
    assert!(sandbox.succeeds("echo '!' | gramz grammar check own.pest -").contains("0.0% of 2 bytes"));
}

#[test]
fn inferred_grammars_parse_unseen_lines_and_rival_the_built_in_ones() {
    let sandbox = Sandbox::new();
    for format in ["access", "jsonl", "csv"] {
        sandbox.infer(sample::generate(format, 900_000), "");
        let ((parsed, inferred), (_, builtin)) =
            (sandbox.packs("inferred.pest", "all.log"), sandbox.packs(format, "all.log"));
        assert!(parsed >= 99.0 && inferred * 10 <= builtin * 11, "{format}: {parsed}%, {inferred} against {builtin}");
    }
}

#[test]
fn fragments_become_rules_with_typed_slots() {
    let sandbox = Sandbox::new();
    let source = sandbox.infer(app_log::generate(300_000), "--fragments 8");
    for part in
        ["time = @{ ISO_TIME }", "level = @{ FIELD }", "client = @{ ADDRESS }", "\"order placed order=\"", "stray_line"]
    {
        assert!(source.contains(part), "{part} is not in {source}");
    }
    let savings =
        source.lines().filter_map(|line| line.split_once(" uses save ")?.1.strip_suffix(" bytes")?.parse().ok());
    let savings: Vec<u64> = savings.collect();
    assert!(savings.len() >= 3 && savings.is_sorted_by(|a, b| a >= b), "{source}");
    assert_eq!(sandbox.packs("inferred.pest", "all.log").0, 100.0);
}

#[test]
fn any_text_gives_a_valid_grammar_that_is_safe_to_print() {
    let sandbox = Sandbox::new();
    let pieces: [&[u8]; 20] = [
        b" ",
        b" ",
        b" ",
        b"\"",
        b"\\",
        b"\xff",
        b"\x1b[2J",
        "\u{202e}é".as_bytes(),
        b"[",
        b"]",
        b"=",
        b":",
        b",",
        b"\t",
        b"log",
        b"WORD",
        b"17",
        b"{\"a\":1}",
        b"10:00:01",
        b"//",
    ];
    for seed in 0..24 {
        let mut random = Random(seed);
        let mut phrase =
            |most| (0..=random.below(most)).flat_map(|_| pieces[random.below(pieces.len())]).copied().collect();
        let (start, ends): (Vec<u8>, [Vec<u8>; 3]) = (phrase(8), std::array::from_fn(|_| phrase(12)));
        let line = |number: usize| [&start[..], &ends[number % 3], &phrase(2), b"\r\n"].concat();
        let source = sandbox.infer((0..120).flat_map(line).collect::<Vec<u8>>(), "--fragments 6");
        assert!(!source.contains(['\u{1b}', '\u{202e}']), "{source}");
        assert!(sandbox.packs("inferred.pest", "all.log").0 >= 95.0, "seed {seed}: {source}");
    }
    sandbox.fails("gramz infer /dev/null", "the sample has no text");
    sandbox.fails("head -c 100 /dev/zero | gramz infer -", "is binary");
    sandbox.fails("gramz infer shop.csv -o inferred.pest", "exists already");
}

#[test]
fn the_examples_parse_their_formats() {
    let sandbox = Sandbox::new();
    sandbox.write("app.log", app_log::generate(400_000));
    sandbox.succeeds(&format!("cp '{ROOT}'/examples/grammars/*.pest ."));
    assert_eq!(sandbox.packs("app-log.pest", "app.log").0, 100.0);
    let account = sandbox.succeeds("gramz explain -g app-log.pest app.log");
    let model = |name| account.lines().find(|line| line.trim_start().starts_with(name)).unwrap_or_default();
    assert!(model("client ").contains("IP address") && model("order ").contains("difference"), "{account}");

    sandbox.succeeds(&format!("rustc --edition 2024 --crate-type lib --emit asm=lib.s '{ROOT}/benches/src/lib.rs'"));
    assert!(sandbox.packs("assembly.pest", "lib.s").0 >= 99.9);
}

/// Each is written as pest's users write them, with no hint.
#[test]
fn grammars_for_pest_work_unchanged_through_a_pipe() {
    const TAGS: &str = r#"
        document = { SOI ~ element ~ NEWLINE* ~ EOI }
        element = { "<" ~ PUSH(name) ~ attribute* ~ ("/>" ~ DROP | ">" ~ (element | text)* ~ "</" ~ POP ~ ">") }
        attribute = { " " ~ name ~ "=\"" ~ (!"\"" ~ ANY)* ~ "\"" }
        name = @{ LETTER+ }
        text = { (!"<" ~ ANY)+ }"#;
    const LISP: &str = r#"
        WHITESPACE = _{ " " | NEWLINE }
        COMMENT = _{ ";" ~ (!NEWLINE ~ ANY)* }
        program = _{ SOI ~ form* ~ EOI }
        form = _{ list | number | symbol }
        list = { "(" ~ form* ~ ")" }
        number = @{ "-"? ~ ASCII_DIGIT+ }
        symbol = @{ (ASCII_ALPHA | "+" | "*") ~ ASCII_ALPHANUMERIC* }"#;
    const INI: &str = r#"
        char = { ASCII_ALPHANUMERIC | "." | "_" | "/" }
        name = @{ char+ }
        value = @{ char* }
        section = { "[" ~ name ~ "]" }
        property = { name ~ "=" ~ value }
        file = { SOI ~ ((section | property)? ~ NEWLINE)* ~ EOI }
        WHITESPACE = _{ " " }"#;
    let many = |item: &dyn Fn(usize) -> String| (0..16_000).map(item).collect::<String>();
    let books = many(&|id| format!("<book id=\"{id}\"><título>Part {}</título><br/></book>\n", id % 97));
    let forms = many(&|id| format!("  (define (f{id} x) (+ (* x {}) (g (h -1)))) ; rule {id}\n", id % 89));
    let sections = many(&|id| format!("[host{id}]\nport = {}\nroot=/srv/{id}\n\n", 8000 + id % 7));
    let sandbox = Sandbox::new();
    for (grammar, text) in [
        (TAGS, format!("<library><shelf>\n{books}</shelf></library>\n")),
        (LISP, format!("(module\n{forms})\n(main)\n")),
        (INI, sections),
    ] {
        sandbox.write("own.pest", grammar);
        sandbox.write("input", &text);
        sandbox.succeeds("cat input | gramz -g own.pest -B 128K -T2 > input.gmz; gramz -dc input.gmz | cmp - input");
        let report = sandbox.json("cat input | gramz explain --json -g own.pest -B 128K -");
        assert_eq!(report["archive_bytes"], sandbox.read("input.gmz").len());
        assert!(
            report["block_count"].as_u64() >= Some(3) && report["parsed_bytes"] == report["original_bytes"],
            "{grammar}: {}",
            report["failures"]
        );
    }
}

#[test]
fn bench_sets_the_codes_side_by_side() {
    let sandbox = Sandbox::new();
    let report = sandbox.json("gramz bench --codes --json shop.csv");
    let results = report[0]["results"].as_array().unwrap();
    let names: Vec<_> = results.iter().map(|result| result["code"].as_str().unwrap()).collect();
    assert_eq!(names, ["Huffman", "alphabetic", "automata", "structural", "structural, variable order", "gramz -3"]);
    let bits: Vec<_> = results.iter().map(|result| result["bits"].as_u64().unwrap()).collect();
    assert!(bits[1] <= bits[0] && bits[2] < bits[1] && bits[3] < bits[4] && bits[5] < bits[2], "{bits:?}");
    assert_eq!(report[0]["symbols"], sandbox.read("shop.csv").len());
    sandbox.fails("head -c 999 /dev/zero | gramz bench --codes -", "no grammar fits");
}
