//! `gramz grammar`

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gramz_grammars::Grammar;
use gramz_grammars::internal::Tuning;
use gramz_grammars::internal::ast::{Expr, Kind, Span};
use gramz_grammars::internal::syntax;
use serde_json::json;

use crate::flags::load_grammar;
use crate::io::output::Output;
use crate::io::print_json;
use crate::sample::{Coverage, Rejection, Sample};
use crate::stochastic::{Choice, derive};
use crate::terminal::{excerpt, percent, printable};

/// The sample is held in memory.
const MAX_SAMPLE_BYTES: usize = 64 << 20;

/// List, show and check grammars
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// List the built-in grammars
    List,
    /// Print a built-in grammar, as a start for your own
    Show {
        /// A name from `gramz grammar list`
        name: String,
    },
    /// Check a grammar, and how well it fits a sample
    Check(Check),
}

#[derive(clap::Args)]
struct Check {
    /// A .pest file, or a built-in grammar's name
    #[arg(value_name = "FILE|NAME")]
    grammar: PathBuf,
    /// Input to try it on; - is standard input
    sample: Option<PathBuf>,
    /// The rule at which to start [default: the one that no other rule uses]
    #[arg(long, value_name = "RULE")]
    rule: Option<String>,
    /// Fail if less of the sample than this is parsed
    #[arg(long, value_name = "PERCENT", requires = "sample", value_parser = parse_share)]
    at_least: Option<f64>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

fn parse_share(text: &str) -> Result<f64, &'static str> {
    let share = text.strip_suffix('%').unwrap_or(text).parse().ok();
    share.filter(|share| (0.0..=100.0).contains(share)).ok_or("expected a number from 0 to 100")
}

pub fn run(args: Args) -> Result<()> {
    let names = Grammar::builtin_names();
    let text = match args.action {
        Action::List => names.iter().filter_map(|name| Grammar::builtin(name)).map(|it| listing(&it)).collect(),
        Action::Show { name } => {
            let unknown = || format!("{}: the built-in grammars are {}", printable(&name), names.join(", "));
            Grammar::builtin(&name).with_context(unknown)?.source().to_owned()
        }
        Action::Check(check) => return check.run(),
    };
    Ok(Output::stdout()?.write_all(text.as_bytes())?)
}

fn listing(grammar: &Grammar) -> String {
    let comment: Vec<_> = grammar.source().lines().map_while(|line| line.strip_prefix("//! ")).collect();
    let comment = comment.join(" ");
    format!("{:<11}{}\n", grammar.name(), comment.split(". ").next().unwrap_or_default().trim_end_matches('.'))
}

/// A choice of the source, as a report shows it.
struct Alternatives {
    rule: String,
    line: usize,
    /// The text of each, and how often it was taken.
    counts: Vec<(String, u64)>,
    total: u64,
}

struct Fit {
    sample: Sample,
    coverage: Coverage,
    /// How many bytes the probabilities are from, or why there are none.
    derived: Result<usize>,
    expected_length: Option<f64>,
    choices: Vec<Alternatives>,
}

impl Check {
    fn run(&self) -> Result<()> {
        let grammar = load_grammar(&self.grammar, self.rule.as_deref())?;
        let fit = self.sample.as_deref().map(|path| Fit::new(&grammar, path)).transpose()?;
        let (name, start, rules) = (grammar.name(), grammar.start_rule(), syntax(&grammar).rules.len());
        let ignored = ignored_tags(&grammar);
        if self.json {
            let ignored = ignored.map(|(line, tag, reason)| json!({"line": line, "tag": tag, "reason": reason}));
            let sample = fit.as_ref().map(Fit::to_json);
            print_json(&json!({"grammar": name, "rules": rules, "start_rule": start,
                               "ignored_tags": ignored.collect::<Vec<_>>(), "sample": sample}))?;
        } else {
            let mut lines = vec![format!("{}: valid; rules: {rules}, starting at `{start}`", printable(name))];
            lines.extend(ignored.map(|(line, tag, reason)| format!("  line {line}: `{tag}` is ignored: {reason}")));
            lines.extend(fit.iter().flat_map(Fit::lines));
            Output::stdout()?.write_all((lines.join("\n") + "\n").as_bytes())?;
        }
        if let Some((Fit { sample, coverage, .. }, least)) = fit.zip(self.at_least) {
            let is_enough = coverage.accepted.len() as f64 * 100.0 >= least * coverage.bytes as f64;
            ensure!(is_enough, "{}: less than {least}% is parsed", sample.name);
        }
        Ok(())
    }
}

/// The line, the text and the reason of each tag that has no effect.
fn ignored_tags(grammar: &Grammar) -> impl Iterator<Item = (usize, &str, &'static str)> {
    syntax(grammar).ignored_tags().into_iter().map(|(span, reason)| {
        let rest = &grammar.source()[span.start..];
        let name = rest.bytes().skip(1).take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
        (line_of(grammar, span), &rest[..=name], reason)
    })
}

fn line_of(grammar: &Grammar, span: Span) -> usize {
    grammar.source()[..span.start].matches('\n').count() + 1
}

impl Fit {
    fn new(grammar: &Grammar, path: &Path) -> Result<Self> {
        let sample = Sample::read(path, MAX_SAMPLE_BYTES)?;
        ensure!(!sample.text.is_empty(), "{}: the sample is empty", sample.name);
        let grammar = grammar.tuned_to(sample.head());
        let coverage = Coverage::of(&grammar, &sample.text, sample.is_whole);
        let derived = derive(&grammar, &coverage.accepted);
        let found = derived.as_ref().ok();
        Ok(Self {
            expected_length: found.and_then(|derived| derived.derivation.grammar.expected_record_length()),
            choices: found
                .iter()
                .flat_map(|derived| &derived.choices)
                .filter_map(|it| describe(&grammar, it))
                .collect(),
            derived: derived.map(|derived| derived.bytes),
            sample,
            coverage,
        })
    }

    fn observed_length(&self) -> Option<f64> {
        (self.coverage.records > 0).then(|| self.coverage.accepted.len() as f64 / self.coverage.records as f64)
    }

    fn lines(&self) -> Vec<String> {
        let Coverage { bytes, accepted, records, rejections } = &self.coverage;
        let (share, first) =
            (percent(accepted.len() as u64, *bytes as u64), if self.sample.is_whole { "" } else { "the first " });
        let mut lines =
            vec![format!("{}: {share:.1}% of {first}{bytes} bytes parsed, in {records} records", self.sample.name)];
        lines.extend(rejections.iter().map(|rejection| format!("  {rejection}")));
        let length = |length: Option<f64>| length.map_or("unknown".into(), |length| format!("{length:.2} bytes"));
        lines.push(format!(
            "Record length: {} expected from the probabilities, {} observed",
            length(self.expected_length),
            length(self.observed_length())
        ));
        lines.push(match &self.derived {
            Ok(derived) if *derived == accepted.len() => "\nProbabilities:".into(),
            Ok(derived) => format!("\nProbabilities, in the first {derived} bytes that were parsed:"),
            Err(error) => format!("\nNo probabilities: {error}"),
        });
        for Alternatives { rule, line, counts, total } in &self.choices {
            lines.push(format!("  {rule}, line {line}, {total} times"));
            let row = |(text, count): &(String, u64)| {
                format!("    {:.4} {count:>8}  {}", *count as f64 / *total as f64, excerpt(text, 90))
            };
            lines.extend(counts.iter().map(row));
        }
        lines
    }

    fn to_json(&self) -> serde_json::Value {
        let choice = |Alternatives { rule, line, counts, total }: &Alternatives| {
            let alternative = |(text, count): &(String, u64)| json!({"text": text, "count": count, "probability": *count as f64 / *total as f64});
            json!({"rule": rule, "line": line, "alternatives": counts.iter().map(alternative).collect::<Vec<_>>()})
        };
        json!({
            "file": self.sample.label,
            "bytes": self.coverage.bytes,
            "parsed_bytes": self.coverage.accepted.len(),
            "records": self.coverage.records,
            "failures": self.coverage.rejections.iter().map(Rejection::to_json).collect::<Vec<_>>(),
            "expected_record_length": self.expected_length,
            "observed_record_length": self.observed_length(),
            "derived_bytes": self.derived.as_ref().ok(),
            "choices": self.choices.iter().map(choice).collect::<Vec<_>>(),
        })
    }
}

/// Words a choice as the source does. The choices within a predefined rule, such as `NEWLINE`, are left out.
fn describe(grammar: &Grammar, choice: &Choice) -> Option<Alternatives> {
    let (rule, source) = (syntax(grammar).rule(choice.rule), grammar.source());
    let text = |span: Span| source[span.start..span.end].split_whitespace().collect::<Vec<_>>().join(" ");
    let mut texts = None;
    rule.body.walk(&mut |expr: &Expr| match &expr.kind {
        _ if expr.span != choice.span => {}
        Kind::Choice(items) => texts = Some(items.iter().map(|item| text(item.span)).collect()),
        Kind::Repeat { body, max: Some(1), .. } => texts = Some(vec![text(body.span), "(absent)".into()]),
        Kind::Repeat { body, .. } => texts = Some(vec![text(body.span), "(no more)".into()]),
        _ => {}
    });
    let texts: Vec<String> = texts?;
    Some(Alternatives {
        rule: rule.name.clone(),
        line: line_of(grammar, choice.span),
        counts: texts.into_iter().zip(choice.counts.iter().copied()).collect(),
        total: choice.counts.iter().sum(),
    })
}
