//! A compiled grammar.

use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::automaton::Automaton;
use crate::compile::emit::emit;
use crate::compile::lower::lower;
use crate::compile::optimise::{Optimised, optimise};
use crate::compile::program::Program;
use crate::compile::tree::{Slot, Tree};
use crate::language::ast::{Hint, RuleId, Span, Syntax};
use crate::language::error::{Fault, GrammarError};
use crate::language::facts::{Analysis, default_start};
use crate::language::reader::read;
use crate::machine::state::Origin;

/// A compiled grammar, which says how an input divides into records and fields. Clones are cheap.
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
    /// Whether it makes the notes that only printing a table needs.
    outlines: bool,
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
    /// Compiles `source`, which is in pest's syntax. Errors cite `name`.
    ///
    /// Parsing starts at `start_rule`, or else at the rule that no other uses.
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
        Ok(Self::build(read, start, variants, false))
    }

    pub(crate) fn build(source: Arc<Source>, start: RuleId, variants: Vec<usize>, outlines: bool) -> Self {
        let tree = lower(&source.syntax, &source.analysis, start, &variants, outlines);
        let optimised = optimise(&tree);
        let program = emit(&optimised);
        let automata = tree.slots.iter().map(|_| OnceLock::new()).collect();
        let fingerprint = program.fingerprint((&source.text, start, &variants, outlines));
        Self(Arc::new(Compiled { source, start, variants, outlines, fingerprint, tree, optimised, program, automata }))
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
        let mut variants = self.0.variants.clone();
        variants[site] = alternative;
        self.with_variants(variants)
    }

    /// This grammar with an alternative for each of its `#variant`s.
    pub(crate) fn with_variants(&self, variants: Vec<usize>) -> Self {
        if variants == self.0.variants {
            self.clone()
        } else {
            Self::build(self.0.source.clone(), self.0.start, variants, self.0.outlines)
        }
    }

    /// This grammar with its `#gramz_outline` terms.
    pub(crate) fn outlining(&self) -> Self {
        Self::build(self.0.source.clone(), self.0.start, self.0.variants.clone(), true)
    }

    pub(crate) fn outlines(&self) -> bool {
        self.0.outlines
    }

    pub(crate) fn read_source(&self) -> &Arc<Source> {
        &self.0.source
    }

    pub(crate) fn origin(&self) -> Origin<'_> {
        Origin { fingerprint: self.0.fingerprint, variants: &self.0.variants, program: &self.0.program }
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
