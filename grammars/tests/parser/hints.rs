//! What each hint does in a user's grammar.

use gramz_grammars::internal::{Cause, LengthSpelling, NoteKind, Parser, TokenKind, Tuning, read_usual_name};

use crate::support::{Event, compile, parse};

#[test]
fn fields_and_text_override_the_defaults() {
    let grammar = compile(
        r#"log = { (#record = (#field = level ~ " " ~ #text = word ~ " " ~ #other = word ~ "\n"))* }
           level = { "INFO" | "WARN" }
           word = @{ ASCII_ALPHA+ }"#,
    );
    let log = parse(&grammar, "INFO a b\nWARN c d\n");
    assert_eq!(log.streams(), ["level", "word"]);
    assert_eq!(log.values("word"), ["b", "d"]);
}

#[test]
fn a_rejected_row_stays_in_its_table() {
    let grammar = compile(
        r#"file = { (#record = setting | table)* }
           setting = { #preamble = ("!" ~ word ~ "\n") }
           table = { "[" ~ #table = word ~ "]" ~ (" " ~ #name = word)* ~ #record = "\n" ~ (#record = row)* ~ #record = ".\n" }
           row = { #column = word ~ (" " ~ #column = word)* ~ "\n" }
           word = @{ ASCII_ALPHANUMERIC+ }"#,
    );
    let file = parse(&grammar, "!fast\n[pets] name legs\nant 6\n???\n!!!\ncow 4\n.\n[none]\n.\n");
    assert_eq!(file.values("pets.legs"), ["6", "4"]);
    assert_eq!(file.raw(), ["???\n", "!!!\n"]);
    assert_eq!(file.tables(), [("pets", 4), ("none", 0)]);
    assert_eq!(file.section(""), "!fast\n");
    assert!(file.doubts.iter().all(|&cause| cause == Cause::RawLine) && file.is_in_doubt());

    let unclosed = parse(&grammar, "[a]\n1\n[b]\n[c]\n2\n.\n");
    assert_eq!(unclosed.tables(), [("a", 2), ("c", 1)]);
    assert!(unclosed.doubts.contains(&Cause::Restart));
}

#[test]
fn lengths_in_every_spelling() {
    for (hint, length, spelling) in [
        ("#length_le = BYTE{2}", &b"\x09\0"[..], LengthSpelling::LittleEndian),
        ("#length_be = BYTE{2}", b"\0\x09", LengthSpelling::BigEndian),
        ("#length_dec = ASCII_DIGIT+", b"09", LengthSpelling::Decimal),
        ("#length_oct = ASCII_DIGIT+", b"11", LengthSpelling::Octal),
    ] {
        let grammar = compile(&format!("all = {{ ({hint} ~ BYTE_FF ~ #counted = body)* }} body = @{{ BYTE* }}"));
        let file = parse(&grammar, [length, b"\xff123\n56789"].concat().repeat(2));
        assert_eq!(file.values("body"), ["123\n56789"; 2]);
        assert_eq!(file.events[0], Event::Other(TokenKind::Length(spelling), 0, 2));
        assert_eq!(file.events[1], Event::Other(TokenKind::CountedStart, 3, 3));
        assert_eq!(file.events[3], Event::Other(TokenKind::CountedEnd, 12, 12));
        assert_eq!(parse(&grammar, [length, b"\xff1234"].concat()).raw_bytes, 7);
    }
}

#[test]
fn a_variant_is_chosen_once_for_every_use() {
    let grammar = compile(
        r#"file = { (#record = (quote ~ text ~ quote ~ "\n"))* }
           quote = { #variant = ("'" | "\"") }
           text = @{ (!(quote | "\n") ~ ANY)* }"#,
    );
    let input = "\"it's\"\n\"b\"\n\"c\"\n'd'\n";
    let file = parse(&grammar.tuned_to(input.as_bytes()), input);
    assert_eq!(file.values("text"), ["it's", "b", "c"]);
    assert_eq!(file.raw(), ["'d'\n"]);
}

#[test]
fn variables_steer_the_parse_and_backtracking_restores_them() {
    let grammar = compile(
        r#"file = { (#record = (change | row))* }
           change = { "end " ~ #gramz_keep_end = (#text = (!"\n" ~ ANY)+) ~ "\n" | "!" ~ #gramz_set_mode = "Loud" ~ "\n" }
           row = { #gramz_set_mode = "never" ~ "?" | (#gramz_is_mode = ^"loud" ~ upper | lower) ~ #gramz_recall_end = ";" }
           lower = @{ ASCII_ALPHA_LOWER+ }
           upper = @{ ASCII_ALPHA_UPPER+ }"#,
    );
    let rows = "a;".repeat(40) + "end $$\n" + &"b$$".repeat(40) + "!\n" + &"C$$".repeat(40);
    let file = parse(&grammar, rows + "d;\n");
    assert_eq!((file.values("lower").len(), file.values("upper").len(), file.raw()), (80, 40, vec!["d;\n".into()]));
}

#[test]
fn notes_carry_names_as_the_grammar_spells_them() {
    let grammar = compile(
        r#"file = { (#record = (&(#gramz_create = name) ~ #gramz_outline = ("<" ~ #gramz_warn = "odd") ~ line))* }
           name = { #gramz_part = part ~ ("/" ~ #gramz_part = part)* ~ #gramz_part = (#gramz_implied = "t") }
           part = { #gramz_lower = ASCII_ALPHA+ | #gramz_quote = "<" ~ (#gramz_quote = "%" ~ ANY | !">" ~ ANY)* ~ #gramz_quote = ">" }
           line = @{ (!"\n" ~ ANY)+ ~ "\n" }"#,
    );
    let input = "Shop/<A%>.b>\n<C>\n";
    let statements = parse(&grammar, input).statements;
    let names: Vec<_> = statements.iter().flat_map(|it| &it.notes).map(|note| note.name.join(&b'|')).collect();
    assert_eq!(names, [&b"shop|A>.b|t"[..], b"C|t"]);
    let outlined = Parser::outlining(&grammar).report(input.as_bytes(), true).statements;
    assert_eq!(outlined.iter().map(|it| it.has(NoteKind::Warn)).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn the_usual_quotes_come_off_a_name() {
    for (text, parts) in [
        ("public.actor", "public|actor"),
        (r#""a.b"."say ""hi""""#, r#"a.b|say "hi""#),
        ("`shop`.[order]]s]", "shop|order]s"),
        ("my db's.t", "my db's|t"),
    ] {
        assert_eq!(read_usual_name(text.as_bytes()).join(&b'|'), parts.as_bytes());
    }
}

#[test]
fn a_signature_is_not_the_start_rule() {
    let grammar = compile("signature = { #detect = (BYTE_89 ~ \"MAGIC\") } file = { BYTE* }");
    assert_eq!(grammar.start_rule(), "file");
}

#[test]
fn any_takes_a_character_or_else_a_byte() {
    let grammar = compile("all = { one* } one = @{ ANY }");
    assert_eq!(parse(&grammar, b"a\xc3\xa9\xf0\x9f\x98\x80\xe2\x82!").values("one"), ["a", "é", "😀", "�", "�", "!"]);
}

#[test]
fn the_manuals_examples_do_what_it_says() {
    let page = |name| std::fs::read_to_string(format!("{}/../docs/{name}.md", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let manual = page("grammars") + &page("table-hints");
    let examples = manual.split("```pest\n").skip(1).map(|rest| compile(rest.split_once("```").unwrap().0));
    let cases: [(&[u8], &[&str]); 5] = [
        (b"10:05 INFO up\n10:06 WARN slow\n", &["time", "message"]),
        (b"!fast\n[pets] name legs\nant,6\ncow,4\n[empty]\n", &["word", "pets.name", "pets.legs"]),
        (b"\x01\0\x02\x01\n\x01\0\0", &["payload"]),
        (b"a;end $$\nb$$", &["word"]),
        (b"use <my db>\nset x\nmake T\nload t\n1,2\ndone\n", &["statement", "t.1", "t.2"]),
    ];
    assert_eq!(examples.clone().count(), cases.len());
    for (grammar, (input, streams)) in examples.zip(cases) {
        let parsed = parse(&grammar.tuned_to(input), input);
        assert_eq!((parsed.raw_bytes, &parsed.streams()[..]), (0, streams));
    }
}
