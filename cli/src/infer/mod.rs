//! Infers the grammar of a line format.
//!
//! Lines are cut into typed `pieces`. The fields with which they all start are the `header`. In the rest, repeated
//! `fragments` become rules, `events` puts them in order, and `source` writes it all as pest.

mod events;
mod fragments;
mod header;
mod pieces;
mod source;

use std::io::{self, Write};

use anyhow::{Result, ensure};
use gramz_codec::{Encoder, Options, Report};
use gramz_grammars::Grammar;

use fragments::Bodies;
use header::Header;

const MAX_FRAGMENTS: usize = 64;
/// A fragment must be in this many lines, and in one of `RARE`.
const MIN_USES: usize = 8;
const RARE: usize = 200;
/// More rules name more of the data, and their cost shrinks as a file outgrows the sample. So they may cost this much.
const TOLERATED_PERCENT: u64 = 3;

pub struct Inferred {
    pub source: String,
    pub lines: usize,
    pub fields: usize,
    pub fragments: usize,
    /// What the encoder makes of the sample with this grammar.
    pub report: Report,
}

/// Fraser's profit ranks the fragments, and the real encoder says how many of them are worth a rule, unless
/// the caller has `wanted` a number.
pub fn infer(sample: &[u8], wanted: Option<usize>) -> Result<Inferred> {
    let lines = pieces::lines(sample)?;
    ensure!(!lines.is_empty(), "the sample has no text");
    let header = Header::find(&lines);
    let (mut bodies, min_uses) = (Bodies::new(&header.bodies), MIN_USES.max(lines.len() / RARE));
    let (mut fragments, mut candidates) = (Vec::new(), Vec::<Inferred>::new());
    loop {
        let next =
            (fragments.len() < wanted.unwrap_or(MAX_FRAGMENTS)).then(|| bodies.best_fragment(min_uses)).flatten();
        if next.is_none() || wanted.is_none() && fragments.len().count_ones() <= 1 {
            let (source, used) = source::write(&header, &fragments, &events::arrange(&bodies, &fragments, min_uses));
            if candidates.last().is_none_or(|last| last.source != source) {
                let (report, fields) = (try_out(&source, sample)?, header.fields.len());
                candidates.push(Inferred { source, lines: lines.len(), fields, fragments: used, report });
            }
        }
        let Some(mut next) = next else { break };
        bodies.call(&mut next, fragments.len());
        fragments.push(next);
    }
    let smallest = candidates.iter().map(|candidate| candidate.report.archive_bytes).min().unwrap_or(0);
    let is_good = |candidate: &Inferred| candidate.report.archive_bytes * 100 <= smallest * (100 + TOLERATED_PERCENT);
    Ok(candidates.swap_remove(candidates.iter().rposition(is_good).unwrap_or(0)))
}

fn try_out(source: &str, sample: &[u8]) -> Result<Report> {
    let mut encoder =
        Encoder::with_options(io::sink(), Options::new().grammar(Grammar::compile("inferred", source, None)?))?;
    encoder.write_all(sample)?;
    Ok(encoder.finish_with_report()?.1)
}
