//! Faulty grammars get a message that points at the fault.

use gramz_grammars::Grammar;

use crate::random::Dice;

#[test]
fn each_fault_has_its_line_and_column() {
    for (source, line, column, message) in [
        ("a = { \"x\" }\nb = { a ~ missing }", 2, 11, "rule `missing` is not defined"),
        ("a = { \"é\" ~ BYTE_GG }", 1, 13, "rule `BYTE_GG` is not defined"),
        ("a = { \"x\" }\na = { \"y\" }", 2, 1, "rule `a` is defined twice"),
        ("a = { b ~ \"x\" }\nb = { \"y\"? ~ a }", 2, 14, "rule `a` is left-recursive: a -> b -> a"),
        ("a = { !a ~ \"x\" }", 1, 8, "rule `a` is left-recursive"),
        ("a = { \"x\" ~ b* }\nb = { \"y\"? }", 1, 13, "this loop never ends"),
        ("a = { (\"x\" | EOI)+ }", 1, 7, "this loop never ends"),
        ("a = { \"x\" }\nWHITESPACE = { \" \"* }", 2, 1, "`WHITESPACE` repeats"),
        ("a = { #gramz_later = \"x\" }", 1, 7, "this hint needs a newer version"),
        ("a = { #variant = \"x\" }", 1, 7, "`#variant` needs a choice"),
        ("a = { #length_le = BYTE ~ \"x\" }", 1, 7, "a `#length_` hint and a `#counted` hint"),
        ("a = { \"x\" ~ #counted = ANY* }", 1, 13, "a `#length_` hint and a `#counted` hint"),
        ("a = { \"x\"{3,2} }", 1, 10, "the upper count"),
        ("a = { \"x\"{99999999999} }", 1, 11, "this number is too large"),
        ("a = { 'z'..'a' }", 1, 7, "a range needs"),
        ("a = { \"\\q\" }", 1, 7, "this text holds an invalid escape"),
        ("a = { \"x\" ~ }", 1, 13, "expected a term"),
        ("a = { \"x\"\nb = { \"y\" }", 2, 1, "expected `}` or an operator"),
        ("// nothing", 1, 1, "the grammar has no rule"),
    ] {
        let error = Grammar::compile("my.pest", source, None).unwrap_err();
        assert!(error.message().starts_with(message), "{error}");
        assert_eq!((error.line(), error.column()), (line, column), "{error}");
    }
}

#[test]
fn the_message_shows_the_place() {
    let error =
        Grammar::compile("my.pest", "a = { \"x\" }\nb = { a ~ missing } // \x1b[2J", None).unwrap_err().to_string();
    assert!(
        error.contains("my.pest:2:11") && error.contains("b = { a ~ missing }") && error.contains("^^^^^^^"),
        "{error}"
    );
    assert!(!error.contains('\x1b'));
    let error = Grammar::compile("my.pest", "a = { \"x\" }", Some("b")).unwrap_err();
    assert_eq!(error.message(), "there is no rule `b` to start at");
}

#[test]
fn every_built_in_compiles() {
    assert_eq!(Grammar::builtin_names().len(), 11);
    for name in Grammar::builtin_names() {
        assert_eq!(Grammar::builtin(name).unwrap().name(), *name);
    }
}

#[test]
fn damaged_sources_compile_or_fail_cleanly() {
    let mut dice = Dice::new(2);
    let mut compiled = 0;
    for _ in 0..600 {
        let mut source = Grammar::builtin(dice.pick(Grammar::builtin_names())).unwrap().source().as_bytes().to_vec();
        dice.damage(&mut source);
        match Grammar::compile("damaged", &String::from_utf8_lossy(&source), None) {
            Ok(_) => compiled += 1,
            Err(error) => assert!(error.to_string().contains("damaged:"), "{error}"),
        }
    }
    assert!(compiled > 10);
}

#[test]
fn huge_grammars_do_not_overflow_the_stack_or_explode() {
    for deep in ["(".repeat(20_000) + "\"x\"" + &")".repeat(20_000), "!".repeat(20_000) + "\"x\""] {
        assert!(Grammar::compile("deep", &format!("a = {{ {deep} }}"), None).is_err());
    }
    let chain: String = (0..5000).map(|rule| format!("r{rule} = {{ r{0} ~ r{0}? }}\n", rule + 1)).collect();
    assert_eq!(Grammar::compile("chain", &(chain + "r5000 = { \"x\" }"), None).unwrap().start_rule(), "r0");
    let nested = "(\"y\" ~ ".repeat(20) + "\"x\"" + &"){2,}".repeat(20);
    assert!(Grammar::compile("nested", &format!("a = {{ {nested} }} WHITESPACE = {{ \" \" }}"), None).is_ok());
}
