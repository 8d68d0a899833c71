//! A value of any length keeps the parser's place, and is never held whole.

use gramz_grammars::internal::Cause;

use crate::support::{Outcome, builtin, compile, parse_in_blocks};

const BLOCK: usize = 100_003;
/// A record is cut once 256 KiB of it are waiting.
const MOST_HELD: usize = (256 << 10) + BLOCK;

/// The stream's values, with the pieces of each joined.
fn joined(outcome: &Outcome, stream: &str) -> String {
    outcome.values(stream).concat()
}

#[test]
fn a_long_value_stays_in_its_row() {
    let long = |piece: &str| piece.repeat(1_500_000 / piece.len());
    let insert = |value: String| {
        (
            format!(
                "INSERT INTO t VALUES (1,{value},'a');\nINSERT INTO t VALUES (2,0,'b');\nINSERT INTO u VALUES (3);\n"
            ),
            value,
        )
    };
    let copy = |value: String| {
        (format!("COPY t FROM stdin;\n1\t{value}\t'a'\n2\t0\t'b'\n\\.\nCOPY u FROM stdin;\n3\n\\.\n"), value)
    };
    let decoy = "');\nINSERT INTO u VALUES (9);\n";
    for (name, (dump, value)) in [
        ("pgdump", copy(long("x"))),
        ("pgdump", insert(format!("'{}'", long(&decoy.replace('\'', "''"))))),
        ("pgdump", insert(format!("$q${}$q$", long(decoy)))),
        ("pgdump", insert(format!("E'{}'", long("\\'\\\\")))),
        ("mysqldump", insert(format!("0x{}", long("7A")))),
        ("mysqldump", insert(format!("_binary '{}'", long(&decoy.replace('\'', "\\'"))))),
        ("sqlite", insert(format!("replace('{}','\\n',char(10))", long("a''\\n")))),
        ("sqlserver", insert(format!("N'{}'", long("x\r\nGO\r\n")))),
        ("oracle", insert(format!("q'[{}]'", long(decoy)))),
    ] {
        let parsed = parse_in_blocks(&builtin(name), dump.as_bytes(), BLOCK);
        assert_eq!(
            (parsed.tables(), parsed.is_in_doubt()),
            (vec![("t", 2), ("u", 1)], false),
            "{name}: {}",
            &value[..9]
        );
        assert!(joined(&parsed, "t.2") == value + "0" && joined(&parsed, "t.3") == "'a''b'");
        assert!(parsed.most_left_over <= MOST_HELD, "{name} held {} bytes", parsed.most_left_over);
    }
}

#[test]
fn a_long_routine_hides_its_inserts() {
    let body = "INSERT INTO t VALUES (9);\n".repeat(50_000);
    for (name, routine) in [
        ("pgdump", format!("CREATE FUNCTION f() RETURNS void AS $$\n{body}$$;\n")),
        ("mysqldump", format!("DELIMITER //\nCREATE PROCEDURE p() BEGIN\n{body}END//\nDELIMITER ;\n")),
        ("mysqldump", format!("CREATE PROCEDURE p() BEGIN\n{body}END;\n")),
        ("sqlite", format!("CREATE TRIGGER g AFTER INSERT ON u BEGIN\n{body}END;\n")),
        ("sqlserver", format!("CREATE PROCEDURE p AS\n{body}GO\n")),
        ("oracle", format!("CREATE PROCEDURE p AS BEGIN\n{body}END;\n/\n")),
    ] {
        let parsed = parse_in_blocks(&builtin(name), (routine + "INSERT INTO u VALUES (1);\n").as_bytes(), BLOCK);
        assert_eq!((parsed.tables(), parsed.is_in_doubt()), (vec![("u", 1)], false), "{name}");
        assert!(parsed.most_left_over <= MOST_HELD, "{name} held {} bytes", parsed.most_left_over);
    }
}

#[test]
fn a_choice_that_was_settled_wrongly_is_a_doubt() {
    let grammar = compile(r#"all = { (#record = (a ~ "!\n" | b ~ "?\n"))* } a = @{ "x"+ } b = @{ "x" ~ "x"* }"#);
    let doubts = |end: &str| parse_in_blocks(&grammar, ("x".repeat(900_000) + end).as_bytes(), BLOCK).doubts;
    assert_eq!((doubts("!\n"), doubts("?\n")[0]), (vec![], Cause::SettledChoice));
}

#[test]
fn counted_bytes_nest_and_stream() {
    let grammar = compile(
        r#"all = { (#record = (folder | file))* }
           folder = { "d" ~ #length_dec = ASCII_DIGIT+ ~ ":" ~ #gramz_counted = (#record = (folder | file))* }
           file = { "f" ~ #length_dec = ASCII_DIGIT+ ~ ":" ~ #gramz_counted = content }
           content = @{ BYTE* }"#,
    );
    let wrap = |kind: char, content: &str| format!("{kind}{}:{content}", content.len());
    // Past the 16 MiB of `#counted`.
    let big = "f1:d0:".repeat(3_000_000);
    let inner = wrap('d', &(wrap('f', "ab").repeat(30_000) + &wrap('f', &big)));
    let input = wrap('d', &(inner + &wrap('f', "c"))) + &wrap('f', "e");
    let parsed = parse_in_blocks(&grammar, input.as_bytes(), BLOCK);
    assert_eq!((parsed.raw_bytes, parsed.is_in_doubt()), (0, false));
    assert!(joined(&parsed, "content") == "ab".repeat(30_000) + &big + "ce" && parsed.most_left_over <= MOST_HELD);

    let short = parse_in_blocks(&grammar, b"d9:f2:abf9:cdefghijk", 5);
    assert!(short.is_in_doubt() && short.values("content") == ["ab"]);
}
