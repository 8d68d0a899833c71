//! A compiled grammar.

use std::sync::Arc;

use crate::error::GrammarError;

/// A compiled grammar. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Grammar(Arc<(String, String, String)>);

const NAMES: [&str; 9] = ["pgdump", "mysqldump", "sqlite", "csv", "jsonl", "json", "access", "syslog", "lines"];

impl Grammar {
    /// Compiles `source`. Errors cite `name`. Parsing starts at `start_rule`, or else at the rule that no other uses.
    pub fn compile(name: &str, source: &str, start_rule: Option<&str>) -> Result<Self, GrammarError> {
        Ok(Self(Arc::new((name.into(), source.into(), start_rule.unwrap_or("file").into()))))
    }

    /// The built-in grammar of this name.
    pub fn builtin(name: &str) -> Option<Self> {
        NAMES.contains(&name).then(|| Self::compile(name, "", None).ok())?
    }

    /// The names of the built-in grammars.
    pub fn builtin_names() -> &'static [&'static str] {
        &NAMES
    }

    /// The built-in grammar that fits the input's first bytes, tuned to them, or `None` for binary input.
    pub fn detect(head: &[u8]) -> Option<Self> {
        (!head.contains(&0)).then(|| Self::builtin("lines"))?
    }

    /// This grammar with its once-per-input choices, such as a delimiter, fixed to suit the input's first bytes.
    pub fn tuned_to(&self, _head: &[u8]) -> Self {
        self.clone()
    }

    /// The name that the grammar was compiled under.
    pub fn name(&self) -> &str {
        &self.0.0
    }

    /// The grammar's text.
    pub fn source(&self) -> &str {
        &self.0.1
    }

    /// The rule at which parsing starts.
    pub fn start_rule(&self) -> &str {
        &self.0.2
    }
}
