//! Trying a grammar on the first bytes of an input.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::grammar::{Grammar, Source};
use crate::language::ast::{Expr, Hint, RuleId};
use crate::machine::Machine;
use crate::machine::state::State;
use crate::parser::Parser;
use crate::token::{StreamId, TokenKind};

pub(crate) const MAX_HEAD_BYTES: usize = 64 << 10;
/// A sample has this many bytes and lines, where the head allows.
const SAMPLE_BYTES: usize = 4 << 10;
const SAMPLE_LINES: usize = 24;

/// Fitting a grammar to one input. It is a trait to keep it out of the API: the encoders do it by themselves.
pub trait Tuning: Sized {
    /// The grammar with its once-per-input choices, such as a delimiter, fixed to suit the input's first bytes.
    #[must_use]
    fn tuned_to(&self, head: &[u8]) -> Self;

    /// The grammar tuned as that of the parser whose state was `stored`, or `None` if that had another grammar.
    fn tuned_as(&self, stored: &[u8]) -> Option<Self>;
}

impl Tuning for Grammar {
    fn tuned_to(&self, head: &[u8]) -> Self {
        if self.origin().variants.is_empty() { self.clone() } else { tune(self, head).0 }
    }

    fn tuned_as(&self, stored: &[u8]) -> Option<Self> {
        let Some((fingerprint, variants)) = State::unchecked(stored).origin() else { return Some(self.clone()) };
        let sites = self.read_source().syntax.hinted(Hint::Variant);
        let fits = |(&taken, (_, choice)): (&usize, &(RuleId, &Expr))| taken < choice.children().len();
        if variants.len() != sites.len() || !variants.iter().zip(&sites).all(fits) {
            return None;
        }
        Some(self.with_variants(variants)).filter(|tuned| tuned.origin().fingerprint == fingerprint)
    }
}

/// Whether a rule marked `#detect` matches at the start of `head`.
pub(crate) fn recognises(source: &Arc<Source>, head: &[u8]) -> bool {
    let head = &head[..head.len().min(MAX_HEAD_BYTES)];
    let rules = source.syntax.rules.iter().enumerate();
    rules.filter(|(_, rule)| rule.body.hint() == Some(Hint::Detect)).any(|(index, _)| {
        let signature = Grammar::build(source.clone(), RuleId(index), Vec::new(), false);
        Machine::default().matches(&signature, head, head.len() < MAX_HEAD_BYTES)
    })
}

/// The first lines of `head`.
fn sample(head: &[u8]) -> &[u8] {
    let head = &head[..head.len().min(MAX_HEAD_BYTES)];
    let mut line_ends = memchr::memchr_iter(b'\n', head).skip(SAMPLE_LINES - 1);
    line_ends.find(|&end| end >= SAMPLE_BYTES).map_or(head, |end| &head[..=end])
}

/// Whether the grammar parses most of the whole records at the start of `head`.
pub(crate) fn parses_most(grammar: &Grammar, head: &[u8]) -> bool {
    let parsed = Parser::new(grammar).report(sample(head), false);
    parsed.raw_bytes * 2 <= parsed.consumed
}

/// How well a grammar suits a sample.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fit {
    /// The share of the bytes that are not raw.
    parsed: f64,
    /// The commonest number of fields in a record, weighing records by their length.
    pub fields: usize,
    /// How many records have that number, and their share of the bytes in records with fields.
    pub records: usize,
    pub regularity: f64,
}

impl Fit {
    fn measure(grammar: &Grammar, sample: &[u8]) -> Self {
        let mut tokens = Vec::new();
        let raw_bytes = Parser::new(grammar).parse(sample, true, &mut tokens).raw_bytes;
        let mut by_fields: BTreeMap<usize, (u32, usize)> = BTreeMap::new();
        let mut start = 0;
        for record in tokens.split_inclusive(|token| token.is(TokenKind::RecordEnd)) {
            let is_field = |kind| matches!(kind, TokenKind::Field(stream) if stream != StreamId::RAW);
            let fields = record.iter().filter(|token| is_field(token.kind())).count();
            let end = record.last().map_or(start, |token| token.end);
            // A last record that the head cuts short says little, unless it is all there is.
            let is_cut = end as usize == sample.len() && !sample.ends_with(b"\n") && !by_fields.is_empty();
            if fields > 0 && !is_cut {
                let (bytes, records) = by_fields.entry(fields).or_default();
                (*bytes, *records) = (*bytes + end - start, *records + 1);
            }
            start = end;
        }
        let total: u32 = by_fields.values().map(|(bytes, _)| bytes).sum();
        let (fields, (bytes, records)) = by_fields.into_iter().max_by_key(|(_, (bytes, _))| *bytes).unwrap_or_default();
        let parsed = 1.0 - raw_bytes as f64 / sample.len().max(1) as f64;
        Self { parsed, fields, records, regularity: f64::from(bytes) / f64::from(total.max(1)) }
    }

    /// An earlier alternative stands unless this one is clearly better. Decimal commas can double the number of
    /// regular separators, so that alone is not enough.
    fn beats(self, earlier: Self) -> bool {
        let separators = |fit: Self| fit.regularity.powi(2) * fit.fields.saturating_sub(1) as f64;
        if (self.parsed - earlier.parsed).abs() > 0.05 {
            self.parsed > earlier.parsed
        } else if self.fields == earlier.fields {
            self.regularity > earlier.regularity + 0.02
        } else {
            separators(self) > 2.0 * separators(earlier)
        }
    }
}

/// Fixes each `#variant` in turn at the alternative that gives the most regular records.
pub(crate) fn tune(grammar: &Grammar, head: &[u8]) -> (Grammar, Fit) {
    let sample = sample(head);
    let sites = grammar.read_source().syntax.hinted(Hint::Variant);
    let first = (0..sites.len()).fold(grammar.clone(), |grammar, site| grammar.with_variant(site, 0));
    let mut best = (first.clone(), Fit::measure(&first, sample));
    for (site, (_, choice)) in sites.iter().enumerate() {
        for alternative in 1..choice.children().len() {
            let candidate = best.0.with_variant(site, alternative);
            let fit = Fit::measure(&candidate, sample);
            if fit.beats(best.1) {
                best = (candidate, fit);
            }
        }
    }
    best
}
