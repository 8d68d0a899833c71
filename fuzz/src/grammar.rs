//! The grammar compiler and the parser. The input is a grammar's source, and then a text for it.

use gramz_codec::Level;
use gramz_codec::internal::{account, decode_block};
use gramz_grammars::Grammar;
use gramz_grammars::internal::{Parser, Token, TokenKind, Tuning};

use crate::SEPARATOR;

const COUNTED: &str = r#"file = { (#record = item)* }
item = { "<" ~ #length_le = size ~ name ~ ":" ~ #counted = text }
size = @{ BYTE{2} }
name = @{ ASCII_ALPHA* }
text = @{ BYTE* }
"#;

const NESTED: &str = r#"WHITESPACE = _{ " " }
COMMENT = _{ "/*" ~ (!"*/" ~ ANY)* ~ "*/" }
file = { SOI ~ (#record = element ~ NEWLINE?)* ~ EOI }
element = ${ "<" ~ PUSH(name) ~ ">" ~ (element | list | text)* ~ "</" ~ (&PEEK ~ POP | PEEK[..1] ~ DROP) ~ ">" }
list = !{ ^"of" ~ ('0'..'9'){1,3} ~ ("," ~ name){,2} }
name = @{ LETTER+ }
text = @{ (!"<" ~ ANY)+ }
"#;

pub(crate) fn counted() -> Grammar {
    Grammar::compile("counted", COUNTED, None).expect("the grammar is sound")
}

pub(crate) fn counted_items() -> Vec<u8> {
    let item =
        |number: u8| [&[b'<', number * 7 % 11, 0], &b"item:"[..], &vec![b'x'; usize::from(number * 7 % 11)]].concat();
    (0..36).flat_map(item).collect()
}

/// Parses `text` as it comes in steps of `step` bytes, with a new parser for each.
fn parse_in_steps(grammar: &Grammar, text: &[u8], step: usize) {
    let (mut parser, mut start) = (Parser::new(grammar), 0);
    for end in (step..text.len()).step_by(step).chain([text.len()]) {
        let (input, mut tokens) = (&text[start..end], Vec::<Token>::new());
        let parsed = parser.parse(input, end == text.len(), &mut tokens);
        let mut position = 0;
        for token in &tokens {
            assert!(position <= token.start && token.start <= token.end, "tokens are out of order");
            position = token.end;
            if let TokenKind::Field(stream) = token.kind() {
                parser.stream_name(stream);
            }
        }
        assert!(position as usize <= parsed.consumed && parsed.raw_bytes <= parsed.consumed);
        assert!(parsed.sections.iter().all(|section| input[..parsed.consumed].get(section.range.clone()).is_some()));
        let state = parser.state();
        (parser, start) = (Parser::resume(grammar, &state), start + parsed.consumed);
    }
    assert_eq!(start, text.len());
}

pub fn run(input: &[u8]) {
    let [source, text, ..] = crate::pieces(input, SEPARATOR)[..] else { return };
    let grammar = match Grammar::compile("fuzzed", &String::from_utf8_lossy(source), None) {
        Ok(grammar) => grammar.tuned_to(text),
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    parse_in_steps(&grammar, text, text.len() / 3 + 1);
    let mut restored = Vec::new();
    decode_block(&account(text, &grammar, Level::new(2)).0, text.len(), &mut restored).expect("a block decodes");
    assert!(restored == text, "a block decodes to other bytes");
}

pub fn seeds() -> Vec<Vec<u8>> {
    let detected = |text: Vec<u8>| Some([Grammar::detect(&text)?.source().as_bytes(), &text].join(SEPARATOR));
    let mut seeds: Vec<Vec<u8>> = crate::samples(600).into_iter().filter_map(detected).collect();
    for spelling in ["length_le", "length_be", "length_dec", "length_oct"] {
        seeds.push([COUNTED.replace("length_le", spelling).as_bytes(), &counted_items()].join(SEPARATOR));
    }
    seeds.push([NESTED.as_bytes(), &b"<a>OF 1 2, b /* c */<b>text</b></a>\n".repeat(9)].join(SEPARATOR));
    seeds
}
