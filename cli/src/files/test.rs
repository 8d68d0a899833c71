//! `gramz -t FILE.gmz...`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use gramz_codec::internal::{Findings, Warning, hex};
use serde_json::{Value, json};

use super::Args;
use crate::io::{each, print_json};
use crate::terminal::say;

pub fn run(args: &Args, paths: &[PathBuf]) -> Result<()> {
    let mut files = Vec::new();
    let outcome = each(paths, |path| {
        let mut findings = None;
        let outcome = test(args, path, &mut findings);
        files.extend(args.json.then(|| to_json(path, findings.as_ref(), &outcome)));
        outcome
    });
    if args.json {
        print_json(&files.into())?;
    }
    outcome
}

/// Leaves the `findings`, if the file can be judged at all.
fn test(args: &Args, path: &Path, findings: &mut Option<Findings>) -> Result<()> {
    let mut source = args.open_archive(path)?;
    source.wants_progress = args.wants_progress();
    let mut judge = || {
        let findings = findings.insert(source.opener.test(source.stored()?, args.pack.threads.threads)?);
        if findings.padding > 0 {
            (source.opener.warn)(Warning::Padding(findings.padding));
        }
        report(args, &source.input.name, findings)
    };
    judge().context(source.input.name)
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

fn to_json(path: &Path, findings: Option<&Findings>, outcome: &Result<()>) -> Value {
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
        "original_bytes": intact.map(|findings| findings.intact_bytes),
        "padding_bytes": findings.map(|findings| findings.padding),
        "repairable": findings.filter(|_| intact.is_none()).and_then(|it| it.repairable.or((!it.has_parity).then_some(false))),
        "faults": findings.map_or(&[][..], |findings| &findings.faults),
        "losses": losses.collect::<Value>(),
    })
}
