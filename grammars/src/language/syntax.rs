//! Says what is wrong with a source's syntax, by the grammar of the language.
//!
//! The reader does without pest, which would take longer over a built-in grammar than a small file takes to pack.

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

use self::generated::{Language, Rule as Part};
use super::ast::Span;
use super::error::Fault;

mod generated {
    #[derive(pest_derive::Parser)]
    #[grammar = "language/syntax.pest"]
    pub(super) struct Language;
}

pub(super) fn syntax_fault(source: &str) -> Option<Fault> {
    let error = Language::parse(Part::grammar, source).err()?;
    let (InputLocation::Pos(start) | InputLocation::Span((start, _))) = error.location;
    let message = match error.variant {
        ErrorVariant::CustomError { message } => message,
        ErrorVariant::ParsingError { positives, .. } => {
            let mut expected: Vec<&str> = positives.into_iter().map(in_words).collect();
            expected.sort_unstable();
            expected.dedup();
            format!("expected {}", expected.join(" or "))
        }
    };
    Some(Fault::new(Span { start, end: start }, message))
}

fn in_words(part: Part) -> &'static str {
    match part {
        Part::EOI | Part::definition => "a rule",
        Part::equals => "`=`",
        Part::comma => "`,`",
        Part::dots => "`..`",
        Part::open_brace | Part::modifier => "`{`",
        Part::close_brace => "`}`",
        Part::close_paren => "`)`",
        Part::repetition => "an operator",
        Part::number | Part::index => "a number",
        Part::character => "a character",
        _ => "a term",
    }
}

#[cfg(test)]
mod tests {
    use super::super::reader::read_words;
    use super::syntax_fault;

    /// Each source made by dropping, doubling or swapping a few characters is taken by both or by neither.
    #[test]
    fn the_reader_takes_the_syntax_that_pest_does() {
        let source = r#"a = _{ | #t = &!b{1,}* ~ ^"x\"" | '\''..'é' /* /* */ */ } // c
            b = @{ PUSH("y"{,2}) ~ PEEK[-1..] ~ (PUSH_LITERAL("z") | PEEK[..2]{3})? }"#;
        let letters: Vec<char> = source.chars().collect();
        let (mut taken, mut refused) = (0, 0);
        for (at, length) in (0..letters.len()).flat_map(|at| (0..4).map(move |length| (at, length))) {
            let (before, rest) = letters.split_at(at);
            let (piece, after) = rest.split_at(length.min(rest.len()));
            let reversed: Vec<char> = piece.iter().rev().copied().collect();
            for middle in [&[][..], &piece.repeat(2), &reversed] {
                let changed: String = [before, middle, after].concat().into_iter().collect();
                match (read_words(&changed), syntax_fault(&changed)) {
                    (Ok(_), None) => taken += 1,
                    (Err(None), Some(_)) => refused += 1,
                    // Such as a rule that is not defined.
                    (Err(Some(_)), _) => {}
                    _ => panic!("they differ on {changed}"),
                }
            }
        }
        assert!(taken > letters.len() && refused > letters.len());
    }
}
