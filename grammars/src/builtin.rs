//! The built-in grammars, and the choice among them.

use std::sync::OnceLock;

use crate::dialect::{DIALECTS, EVIDENCE, weigh};
use crate::grammar::{Grammar, Source};
use crate::parser::Parser;
use crate::tune::{MAX_HEAD_BYTES, parses_most, recognises, tune};

macro_rules! built_in {
    ($($name:literal $(+ $shared:literal)?),*) => {
        const NAMES: [&str; COUNT] = [$($name),*];
        const SOURCES: [&str; COUNT] = [$(concat!(
            include_str!(concat!("../builtin/", $name, ".pest")),
            $(include_str!(concat!("../builtin/parts/", $shared, ".pest")),)?
        )),*];
    };
}

const COUNT: usize = 11;
// Detection tries the signatures in this order.
built_in!(
    "pgdump" + "sql",
    "mysqldump" + "sql",
    "sqlite" + "sql",
    "sqlserver" + "sql",
    "oracle" + "sql",
    "jsonl",
    "json",
    "access",
    "syslog",
    "csv",
    "lines"
);

/// A grammar's signature is written above this line, and stands alone, so that detection need not read the rest.
const END_OF_SIGNATURE: &str = "\n// ---";

impl Grammar {
    /// The built-in grammar of this name, which is one of [`builtin_names`](Self::builtin_names).
    pub fn builtin(name: &str) -> Option<Self> {
        named(name)
    }

    /// The names of the built-in grammars.
    pub fn builtin_names() -> &'static [&'static str] {
        &NAMES
    }

    /// The built-in grammar that fits the input's first bytes, tuned to them, or `None` for binary input.
    ///
    /// It looks at no more than 64 KiB. A later release may choose better.
    pub fn detect(head: &[u8]) -> Option<Self> {
        detect(head)
    }
}

/// What to do about input that starts with `head`, if that shows it to be compressed already.
pub fn compressed_already(head: &[u8]) -> Option<String> {
    let grammar = Grammar::compile("compressed", include_str!("../builtin/parts/compressed.pest"), None).ok()?;
    let parsed = Parser::new(&grammar).report(head, true);
    let advice = parsed.statements.first().filter(|statement| statement.range.start == 0)?.notes.first()?;
    Some(String::from_utf8_lossy(&advice.text).into())
}

fn named(name: &str) -> Option<Grammar> {
    static COMPILED: [OnceLock<Option<Grammar>>; COUNT] = [const { OnceLock::new() }; COUNT];
    let index = NAMES.iter().position(|&known| known == name)?;
    COMPILED[index].get_or_init(|| Grammar::compile(name, SOURCES[index], None).ok()).clone()
}

/// Whether `head` starts as the signature of this source says.
fn is_signed(source: &str, head: &[u8]) -> bool {
    let signature = source.split_once(END_OF_SIGNATURE).and_then(|(signature, _)| Source::read("", signature).ok());
    signature.is_some_and(|signature| recognises(&signature, head))
}

fn detect(head: &[u8]) -> Option<Grammar> {
    let signed = |is_sql: bool| {
        let candidates = NAMES.iter().zip(SOURCES).filter(move |(name, _)| DIALECTS.contains(name) == is_sql);
        candidates.filter(|(_, source)| is_signed(source, head)).filter_map(|(name, _)| named(name))
    };
    let fits = |grammar: &Grammar| parses_most(grammar, head);
    let by_evidence = || weigh(&head[..head.len().min(MAX_HEAD_BYTES)], head.len() < MAX_HEAD_BYTES).filter(fits);
    let sql = is_signed(EVIDENCE, head).then(|| signed(true).next().or_else(by_evidence));
    if let Some(grammar) = sql.flatten().or_else(|| signed(false).find(fits)) {
        return Some(grammar);
    }
    if is_binary(head) {
        return None;
    }
    // A table has no signature but its regularity. Prose often has one comma a line, so few fields need more proof.
    let (table, fit) = tune(&named("csv")?, head);
    let is_table = match fit.fields {
        0 | 1 => false,
        2 => fit.regularity >= 0.9 && fit.records >= 2,
        3..8 => fit.regularity >= 0.7 && fit.records >= 2,
        _ => fit.regularity >= 0.5,
    };
    if is_table { Some(table) } else { named("lines") }
}

/// One byte in ten of random data is a control character that text has no use for.
fn is_binary(head: &[u8]) -> bool {
    let sample = &head[..head.len().min(4096)];
    sample.iter().filter(|byte| matches!(byte, 0..=6 | 0x0e..=0x1a | 0x1c..=0x1f)).count() * 25 > sample.len()
}
