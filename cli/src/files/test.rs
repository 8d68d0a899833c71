//! `gramz -t FILE.gmz...`

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use gramz_codec::internal::{Findings, Warning, hex, require_complete};
use serde_json::{Value, json};

use super::{Args, NOT_COMPLETE};
use crate::io::{each, print_json};
use crate::terminal::say;

pub fn run(args: &Args, paths: &[PathBuf]) -> Result<()> {
    let mut files = Vec::new();
    let outcome = each(paths, |path| {
        let mut verdict = Verdict::default();
        let outcome = test(args, path, &mut verdict);
        files.extend(args.json.then(|| to_json(path, &verdict, &outcome)));
        outcome
    });
    if args.json {
        print_json(&files.into())?;
    }
    outcome
}

/// What is known of a file, if it can be judged at all.
#[derive(Default)]
struct Verdict {
    findings: Option<Findings>,
    dump_complete: Option<bool>,
}

fn test(args: &Args, path: &Path, verdict: &mut Verdict) -> Result<()> {
    let mut source = args.open_archive(path)?;
    source.wants_progress = args.wants_progress();
    let (name, threads) = (source.input.name.clone(), args.pack.threads.threads);
    let mut judge = || {
        if args.require_complete || args.json || args.verbose {
            source.keep_for_rereading()?;
        }
        let findings = verdict.findings.insert(source.opener.test(source.stored()?, threads)?);
        if findings.padding > 0 {
            (source.opener.warn)(Warning::Padding(findings.padding));
        }
        report(args, &name, findings)?;

        let is_heard = !args.quiet && (args.verbose || io::stderr().is_terminal());
        if source.can_be_reread() && (args.require_complete || args.json || is_heard) {
            source.wants_progress = false;
            source.silence_warnings();
            let mut archive = source.indexed()?;
            verdict.dump_complete = match args.require_complete {
                true => archive.dump_complete(threads)?,
                false => archive.listing().dump.dump_complete,
            };
        }
        match verdict.dump_complete {
            _ if args.require_complete => require_complete(verdict.dump_complete)?,
            Some(false) if is_heard => say(format_args!("{name}: {NOT_COMPLETE}")),
            _ => {}
        }
        if args.verbose && verdict.dump_complete == Some(true) {
            say(format_args!("{name}: the dump is complete"));
        }
        anyhow::Ok(())
    };
    judge().context(name)
}

fn report(args: &Args, name: &str, findings: &Findings) -> Result<()> {
    findings.faults.iter().for_each(|fault| say(format_args!("{name}: {fault}")));
    findings.losses.iter().for_each(|loss| say(format_args!("{name}: damaged or missing: {loss}")));
    if !findings.faults.is_empty() {
        bail!("the test failed; {}", advice(findings));
    }
    if let Some(hash) = findings.blake3.filter(|_| args.verbose) {
        say(format_args!("{name}: intact, {} bytes, blake3 {}", findings.intact_bytes, hex(&hash)));
    }
    Ok(())
}

fn advice(findings: &Findings) -> &'static str {
    match (findings.has_parity, findings.repairable) {
        (false, _) => "`gramz recover` saves what is intact",
        (true, Some(true)) => "it has parity, which can repair it: `gramz -d` and `gramz recover` restore everything",
        (true, Some(false)) => "its parity cannot repair it; `gramz recover` saves what is intact",
        (true, None) => "it has parity; test it as a file, not from a pipe, to learn whether that is enough",
    }
}

fn to_json(path: &Path, verdict: &Verdict, outcome: &Result<()>) -> Value {
    let findings = verdict.findings.as_ref();
    let intact = findings.filter(|findings| findings.faults.is_empty());
    let losses = findings.iter().flat_map(|findings| &findings.losses).map(|loss| {
        let bytes = loss.after.map(|after| after.bytes - loss.before.bytes);
        json!({"first_byte": loss.before.bytes, "bytes": bytes,
               "first_line": loss.before.newlines + 1, "last_line": loss.after.map(|after| after.lines())})
    });
    json!({
        "file": path.to_string_lossy(),
        "intact": intact.is_some(),
        "error": outcome.as_ref().err().map(|error| format!("{error:#}")),
        "blake3": intact.and_then(|findings| findings.blake3.as_ref()).map(hex),
        "dump_complete": verdict.dump_complete,
        "original_bytes": intact.map(|findings| findings.intact_bytes),
        "padding_bytes": findings.map(|findings| findings.padding),
        "repairable": findings.filter(|_| intact.is_none()).and_then(|it| it.repairable.or((!it.has_parity).then_some(false))),
        "faults": findings.map_or(&[][..], |findings| &findings.faults),
        "losses": losses.collect::<Value>(),
    })
}
