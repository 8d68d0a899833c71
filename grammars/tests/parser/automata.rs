//! The automata of token rules.

use std::sync::Arc;

use gramz_grammars::internal::{Automaton, Parser, StreamId};

use crate::support::compile;

fn automaton(token: &str, example: &str) -> Option<Arc<Automaton>> {
    let mut parser = Parser::new(&compile(&format!("all = {{ token }} token = @{{ {token} }}")));
    assert_eq!(parser.parse(example.as_bytes(), true, &mut Vec::new()).raw_bytes, 0);
    assert!(parser.token_automaton(StreamId::RAW).is_none());
    parser.token_automaton(StreamId(1))
}

#[test]
fn an_automaton_is_minimal_and_exact() {
    let code = automaton(r#"ASCII_ALPHA_UPPER{2} ~ "-" ~ ASCII_DIGIT+ ~ ("x" | "y")?"#, "AB-1").unwrap();
    assert_eq!(code.states(), 6);
    assert!(code.accepts(b"ZZ-007y") && code.accepts(b"AB-1"));
    assert!(!code.accepts(b"AB-") && !code.accepts(b"A-1") && !code.accepts(b"AB-1xy"));
    assert_eq!((code.step(0, b'a'), code.step(0, b'A')), (None, code.step(0, b'Z')));

    let cell = automaton(r#"(!"," ~ ANY)*"#, "é").unwrap();
    assert!(cell.states() == 1 && cell.accepts(b"\xff\xc3\xa9") && !cell.accepts(b"a,b"));
}

#[test]
fn rules_that_are_not_regular_have_none() {
    assert!(automaton(r#""(" ~ token? ~ ")""#, "(())").is_none());
    assert!(automaton("PUSH(ANY) ~ POP", "aa").is_none());
}
