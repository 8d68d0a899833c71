//! Delimited tables and plain text.

use gramz_grammars::Grammar;
use gramz_grammars::internal::{Parser, State, Tuning};

use crate::random::Dice;
use crate::support::{builtin, detected, parse_in_blocks, parse_whole};

const TABLE: &str = "id,name,price\n1,ant,1.5\n2,bee,22.25\n3,cow,0.1\n4,doe,7.0\n";

#[test]
fn every_delimiter_and_line_end() {
    for delimiter in [",", ";", "\t", "|"] {
        let table = TABLE.replace(',', delimiter);
        let mixed = table.replacen('\n', "\r\n", 2);
        let marked = format!("\u{feff}{table}");
        for twin in [&table.replace('\n', "\r\n"), &table.replace('\n', "\r"), &mixed, &marked, table.trim_end()] {
            let twin = detected("csv", twin);
            assert_eq!(twin.streams(), ["id", "name", "price"]);
            assert_eq!(twin.values("price"), ["1.5", "22.25", "0.1", "7.0"]);
        }
    }
}

#[test]
fn decimal_commas_are_not_delimiters() {
    assert_eq!(detected("csv", "a;b\n1,5;2,25\n3,0;4,75\n5,5;6,5\n").values("b"), ["2,25", "4,75", "6,5"]);
    assert_eq!(detected("csv", "1,5;2,25\n3,0;4,75\n5,5;6,5\n").values("1"), ["1,5", "3,0", "5,5"]);
}

#[test]
fn a_rarer_delimiter_inside_one_column_does_not_win() {
    assert_eq!(detected("csv", "1,a|b,x,y\n2,c|d,x,y\n3,e|f,x,y\n").values("2"), ["a|b", "c|d", "e|f"]);
}

#[test]
fn titles_stand_apart_from_the_header() {
    for title in ["Prices in March\n\n", "Prices,,\n", "\"Prices, March\"\n", "sep=,\n"] {
        let table = detected("csv", format!("{title}{TABLE}"));
        assert_eq!(table.values("name"), ["ant", "bee", "cow", "doe"], "{title}");
    }
    // A title that could be a header names the columns, but does not shift them.
    let table = detected("csv", format!("Exported 3 March,noon\n{TABLE}"));
    assert_eq!(table.values("noon")[1..], ["ant", "bee", "cow", "doe"]);
}

#[test]
fn quotes_of_every_kind() {
    let cells = [
        r#""a,b""#,
        "\"two\nlines\"",
        r#""say ""hi"", ok""#,
        r#""say \"hi\", ok""#,
        r#""C:\dir\""#,
        "5\" nail",
        "\"open",
        "\"a\"b",
        "\"\"",
        "",
    ];
    let rows: String = cells.iter().enumerate().map(|(id, cell)| format!("{id},{cell},end\n")).collect();
    let table = detected("csv", format!("id,text,end\n{rows}"));
    assert_eq!(table.values("text"), cells);
}

#[test]
fn ragged_and_blank_rows_keep_their_positions() {
    let table = detected("csv", format!("{TABLE}\n5,elk\n6,fox,2.5,extra\n{}", "7,gnu,3.5\n".repeat(6)));
    assert_eq!(table.values("name")[4..7], ["elk", "fox", "gnu"]);
    assert_eq!(table.values("4"), ["extra"]);
}

#[test]
fn a_stray_quote_holds_back_only_so_much() {
    let table = format!("{TABLE}5,\"elk,1.0\n{}", "6,fox,2.5\n".repeat(20_000));
    let table = parse_in_blocks(&Grammar::detect(table.as_bytes()).unwrap(), table.as_bytes(), 4096);
    assert_eq!((table.records, table.raw_bytes), (20_006, 0));
    assert!(table.most_left_over < 16_000);
}

#[test]
fn thousands_of_columns() {
    let row = |prefix: &str| (0..5000).map(|column| format!("{prefix}{column}")).collect::<Vec<_>>().join(",") + "\n";
    let table = row("sample") + &row("").repeat(4);
    let table = parse_whole(&Grammar::detect(table.as_bytes()).unwrap(), table.as_bytes());
    assert_eq!((table.streams().len(), table.values("sample4999")), (5000, vec!["4999".to_string(); 4]));
}

#[test]
fn a_state_remembers_the_delimiter() {
    let mut parser = Parser::new(&builtin("csv").tuned_to(b"a;b\n1;2\n3;4\n"));
    parser.skim(b"a;b\n1;2\n");
    let stored = parser.state().to_bytes();
    assert_eq!(parse_whole(&builtin("csv").tuned_as(&stored).unwrap(), b"1,5;2\n").values("1"), ["1,5"]);
    assert!(builtin("lines").tuned_as(&stored).is_none());
    assert_eq!(Parser::read_state(&builtin("lines"), &stored), None);
    assert_eq!(Parser::resume(&builtin("lines"), &parser.state()).state(), State::default());
}

#[test]
fn no_stored_state_makes_tokens_overlap() {
    let source = "file = { (#record = head ~ part{1,3})* }
        head = { PUSH(word) ~ \" \" ~ #length_dec = ASCII_DIGIT ~ #counted = word ~ POP }
        part = { \"(\" ~ (#record = part | #key = word ~ \"=\" ~ #record = word)* ~ \")\" }
        word = @{ ASCII_ALPHA+ }";
    let (grammar, input) = (Grammar::compile("nested", source, None).unwrap(), b"a 2bca((k=v)(k=w(x=y)))b 1cb(k=v)");
    let mut parser = Parser::new(&grammar);
    assert!(parser.skim(&input[..18]) > 9);
    let (stored, mut taken, mut refused) = (parser.state().to_bytes(), 0, 0);
    assert_eq!(Parser::read_state(&grammar, &stored), Some(parser.state()));
    for (index, byte) in (8..stored.len()).flat_map(|index| (0..100).map(move |byte| (index, byte))) {
        let mut forged = stored.clone();
        forged[index] = byte;
        let Some(state) = Parser::read_state(&grammar, &forged) else {
            refused += 1;
            continue;
        };
        taken += 1;
        for start in 0..12 {
            let mut tokens = Vec::new();
            Parser::resume(&grammar, &state).parse(&input[start..], true, &mut tokens);
            assert!(tokens.iter().flat_map(|token| [token.start, token.end]).is_sorted(), "{byte} at {index}");
        }
    }
    assert!(taken > 0 && refused > taken);
}

#[test]
fn other_text_is_lines_and_noise_is_nothing() {
    let prose = b"Dear all,\r\nthe caf\xe9 is shut, sadly, today.\n\n[1] See the notice\nBye";
    assert_eq!(detected("lines", prose).values("line").len(), 5);
    assert_eq!(detected("lines", "").records, 0);
    let mut dice = Dice::new(1);
    assert!(Grammar::detect(&(0..5000).map(|_| dice.below(256) as u8).collect::<Vec<_>>()).is_none());
}
