//! A compiled grammar.

use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::automaton::Automaton;
use crate::compile::emit::emit;
use crate::compile::lower::lower;
use crate::compile::optimise::{Optimised, optimise};
use crate::compile::tree::{Slot, Tree};
use crate::error::{Fault, GrammarError};
use crate::language::ast::{Expr, Hint, RuleId, Span, Syntax};
use crate::language::facts::{Analysis, default_start};
use crate::language::reader::read;
use crate::machine::program::Program;
use crate::machine::state::{Origin, State, fingerprint};
use crate::{builtin, tune};

/// A compiled grammar. Clones are cheap.
#[derive(Clone)]
pub struct Grammar(Arc<Compiled>);

/// What all tunings of a grammar share.
pub(crate) struct Source {
    name: String,
    text: String,
    pub syntax: Syntax,
    pub analysis: Analysis,
}

struct Compiled {
    source: Arc<Source>,
    start: RuleId,
    /// The alternative taken at each `#variant`.
    variants: Vec<usize>,
    fingerprint: u64,
    tree: Tree,
    optimised: Optimised,
    program: Program,
    /// By slot.
    automata: Vec<OnceLock<Option<Arc<Automaton>>>>,
}

impl Source {
    pub(crate) fn read(name: &str, text: &str) -> Result<Arc<Self>, GrammarError> {
        let syntax = read(text).map_err(|fault| fault.render(name, text))?;
        let analysis = Analysis::new(&syntax).map_err(|fault| fault.render(name, text))?;
        Ok(Arc::new(Self { name: name.into(), text: text.into(), syntax, analysis }))
    }
}

impl Grammar {
    /// Compiles `source`. Errors cite `name`. Parsing starts at `start_rule`, or else at the rule that no other uses.
    ///
    /// # Errors
    ///
    /// Bad syntax, an undefined rule, left recursion, a loop that consumes nothing, or a misplaced hint.
    pub fn compile(name: &str, source: &str, start_rule: Option<&str>) -> Result<Self, GrammarError> {
        let read = Source::read(name, source)?;
        let start = match start_rule {
            Some(rule) => {
                read.syntax.find(rule).ok_or(format!("there is no rule `{}` to start at", rule.escape_debug()))
            }
            None => default_start(&read.syntax).ok_or("the grammar has no rule to start at".into()),
        };
        let start = start.map_err(|message| Fault::new(Span::default(), message).render(name, source))?;
        let variants = vec![0; read.syntax.hinted(Hint::Variant).len()];
        Ok(Self::build(read, start, variants))
    }

    pub(crate) fn build(source: Arc<Source>, start: RuleId, variants: Vec<usize>) -> Self {
        let tree = lower(&source.syntax, &source.analysis, start, &variants);
        let optimised = optimise(&tree);
        let program = emit(&optimised);
        let automata = tree.slots.iter().map(|_| OnceLock::new()).collect();
        let fingerprint = fingerprint((env!("CARGO_PKG_VERSION"), &source.text, start, &variants, program.ops.len()));
        Self(Arc::new(Compiled { source, start, variants, fingerprint, tree, optimised, program, automata }))
    }

    /// The built-in grammar of this name.
    pub fn builtin(name: &str) -> Option<Self> {
        builtin::named(name)
    }

    /// The names of the built-in grammars.
    pub fn builtin_names() -> &'static [&'static str] {
        &builtin::NAMES
    }

    /// The built-in grammar that fits the input's first bytes, tuned to them, or `None` for binary input.
    pub fn detect(head: &[u8]) -> Option<Self> {
        builtin::detect(head)
    }

    /// Whether the input's first bytes match a rule of this grammar that is marked `#detect`.
    pub fn recognises(&self, head: &[u8]) -> bool {
        tune::recognises(&self.0.source, head)
    }

    /// This grammar with its once-per-input choices, such as a delimiter, fixed to suit the input's first bytes.
    #[must_use]
    pub fn tuned_to(&self, head: &[u8]) -> Self {
        if self.0.variants.is_empty() { self.clone() } else { tune::tune(self, head).0 }
    }

    /// This grammar tuned as that of the parser which gave `state`, or `None` if another grammar gave it.
    pub fn tuned_as(&self, state: &State) -> Option<Self> {
        let Some((fingerprint, variants)) = state.origin() else { return Some(self.clone()) };
        let sites = self.0.source.syntax.hinted(Hint::Variant);
        let fits = |(&taken, (_, choice)): (&usize, &(RuleId, &Expr))| taken < choice.children().len();
        if variants.len() != sites.len() || !variants.iter().zip(&sites).all(fits) {
            return None;
        }
        let is_tuned = variants == self.0.variants;
        let tuned = if is_tuned { self.clone() } else { Self::build(self.0.source.clone(), self.0.start, variants) };
        (tuned.0.fingerprint == fingerprint).then_some(tuned)
    }

    /// The name that the grammar was compiled under.
    pub fn name(&self) -> &str {
        &self.0.source.name
    }

    /// The grammar's text.
    pub fn source(&self) -> &str {
        &self.0.source.text
    }

    /// The rule at which parsing starts.
    pub fn start_rule(&self) -> &str {
        &self.0.source.syntax.rule(self.0.start).name
    }

    /// This grammar, taking the `alternative` at its `#variant` number `site`.
    pub(crate) fn with_variant(&self, site: usize, alternative: usize) -> Self {
        if self.0.variants[site] == alternative {
            return self.clone();
        }
        let mut variants = self.0.variants.clone();
        variants[site] = alternative;
        Self::build(self.0.source.clone(), self.0.start, variants)
    }

    pub(crate) fn read_source(&self) -> &Source {
        &self.0.source
    }

    pub(crate) fn origin(&self) -> Origin<'_> {
        Origin { fingerprint: self.0.fingerprint, variants: &self.0.variants }
    }

    pub(crate) fn tree(&self) -> &Tree {
        &self.0.tree
    }

    pub(crate) fn program(&self) -> &Program {
        &self.0.program
    }

    pub(crate) fn automaton(&self, slot: Slot) -> Option<Arc<Automaton>> {
        self.0.automata[slot.0 as usize]
            .get_or_init(|| Automaton::of_slot(&self.0.optimised, slot).map(Arc::new))
            .clone()
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Grammar")
            .field("name", &self.name())
            .field("variants", &self.0.variants)
            .finish_non_exhaustive()
    }
}
