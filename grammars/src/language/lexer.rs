//! Cuts a grammar's source into the words of `syntax.pest`.

use super::ast::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Name,
    Tag,
    /// Digits, perhaps after a minus sign.
    Number,
    String,
    Character,
    /// `..`, or any other one character.
    Sign,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Word<'a> {
    pub class: Class,
    pub text: &'a str,
    pub span: Span,
}

/// `None` if a comment or a quote does not end.
pub(super) fn words(source: &str) -> Option<Vec<Word<'_>>> {
    let (mut words, mut start) = (Vec::with_capacity(source.len() / 4), 0);
    while let Some(first) = source[start..].chars().next() {
        let rest = &source[start..];
        let run = |from: usize, is_part: fn(&u8) -> bool| from + rest.bytes().skip(from).take_while(is_part).count();
        let name = |from| run(from, |byte| byte.is_ascii_alphanumeric() || *byte == b'_');
        let (class, length) = match (first, rest.as_bytes().get(1)) {
            (' ' | '\n' | '\t' | '\r' | '\u{FEFF}', _) => (None, first.len_utf8()),
            ('/', Some(b'/')) => (None, rest.find('\n').unwrap_or(rest.len())),
            ('/', Some(b'*')) => (None, block_comment(rest.as_bytes())?),
            ('a'..='z' | 'A'..='Z' | '_', _) => (Some(Class::Name), name(1)),
            ('#', Some(b'a'..=b'z' | b'A'..=b'Z' | b'_')) => (Some(Class::Tag), name(1)),
            ('0'..='9', _) | ('-', Some(b'0'..=b'9')) => (Some(Class::Number), run(1, u8::is_ascii_digit)),
            ('"', _) => (Some(Class::String), string(rest.as_bytes())?),
            ('\'', _) => (Some(Class::Character), character(rest)?),
            ('.', Some(b'.')) => (Some(Class::Sign), 2),
            _ => (Some(Class::Sign), first.len_utf8()),
        };
        let span = Span { start, end: start + length };
        words.extend(class.map(|class| Word { class, text: &rest[..length], span }));
        start = span.end;
    }
    Some(words)
}

/// Each of these gives the length of what `text` starts with. Comments nest.
fn block_comment(text: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        (depth, at) = match text.get(at..at + 2)? {
            b"/*" => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

fn string(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match text.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

fn character(text: &str) -> Option<usize> {
    let mut letters = text.char_indices().skip(1);
    let closer = match letters.next()? {
        (_, '\\') => letters.skip(1).find(|&(_, letter)| letter == '\''),
        _ => letters.next().filter(|&(_, letter)| letter == '\''),
    };
    Some(closer?.0 + 1)
}
