//! Which dialect of SQL a script is in. It decides, among other things, whether a backslash escapes a quote.

use std::collections::{HashMap, HashSet};

use crate::grammar::Grammar;
use crate::note::{NoteKind, Statement};
use crate::parser::Parser;
use crate::token::TokenKind;

pub(crate) const EVIDENCE: &str = include_str!("../builtin/parts/dialects.pest");
/// Standard SQL comes first, and so wins where nothing speaks for another.
pub(crate) const DIALECTS: [&str; 5] = ["sqlite", "pgdump", "mysqldump", "sqlserver", "oracle"];

/// A habit that fills a script, such as backticks, counts only so often. It must not outweigh one sure clue.
const MAX_CLUES_OF_A_KIND: usize = 3;
const SURE_WEIGHT: usize = 4;

/// The dialect with the most evidence, unless it loses its way in `head` and a close rival does not.
pub(crate) fn weigh(head: &[u8], is_whole: bool) -> Option<Grammar> {
    let scores = scores(head)?;
    let score = |name: &str| scores.get(name).copied().unwrap_or(0);
    let mut ranked = DIALECTS;
    ranked.sort_by_key(|name| std::cmp::Reverse(score(name)));
    let rivals = ranked.into_iter().take_while(|name| score(name) + SURE_WEIGHT > score(ranked[0]));
    let untroubled = rivals.filter_map(Grammar::builtin).find(|grammar| !loses_its_way(grammar, head, is_whole));
    untroubled.or_else(|| Grammar::builtin(ranked[0]))
}

fn scores(head: &[u8]) -> Option<HashMap<String, usize>> {
    let (mut parser, mut tokens) = (Parser::new(&Grammar::compile("dialects", EVIDENCE, None).ok()?), Vec::new());
    // A clue that the head cuts short, such as a long COPY, still counts.
    parser.parse(head, true, &mut tokens);
    let mut clues: HashMap<_, HashSet<&[u8]>> = HashMap::new();
    for token in tokens {
        if let TokenKind::Field(stream) = token.kind() {
            clues.entry(stream).or_default().insert(&head[token.start as usize..token.end as usize]);
        }
    }
    let mut scores = HashMap::new();
    for (stream, texts) in clues {
        let rule = parser.stream_name(stream).rule;
        let Some((dialect, sureness)) = rule.split_once('_') else { continue };
        let weight = if sureness == "sure" { SURE_WEIGHT } else { 1 };
        *scores.entry(dialect.into()).or_default() += weight * texts.len().min(MAX_CLUES_OF_A_KIND);
    }
    Some(scores)
}

/// Whether the grammar is ever unsure where a statement ends.
fn loses_its_way(grammar: &Grammar, head: &[u8], is_whole: bool) -> bool {
    let parsed = Parser::new(grammar).report(head, is_whole);
    let is_lost = |statement: &Statement| statement.has(NoteKind::Doubt) && !statement.has(NoteKind::For);
    !parsed.doubts.is_empty() || parsed.statements.iter().any(is_lost)
}
