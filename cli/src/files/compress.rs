//! `gramz FILE...`

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gramz_codec::{Encoder, Options, Report};

use super::transfer::Transfer;
use super::{Args, EXTENSION, has_extension};
use crate::io::each;
use crate::io::input::Input;
use crate::io::output::Protected;
use crate::terminal::{say, summarize};

pub fn run(args: &Args, paths: &[PathBuf]) -> Result<()> {
    let options = args.pack.options()?.verify(args.pack.verify || args.rm);
    let inputs = Protected::new(paths);
    each(paths, |path| {
        let input = Input::open(path)?;
        compress(args, &options, &input, &inputs).context(input.name)
    })
}

fn compress(args: &Args, options: &Options, input: &Input, inputs: &Protected) -> Result<()> {
    let mut transfer = Transfer::begin(args, input, inputs, |path: &Path| {
        ensure!(args.force || !has_extension(path), "it ends in .{EXTENSION} already; use -d to restore it");
        Ok(path.with_added_extension(EXTENSION))
    })?;
    let allowed = args.force || args.stdout || !transfer.output.is_terminal();
    ensure!(allowed, "will not write an archive to a terminal; use -f to force it, or -h for help");

    let reader = transfer.reader();
    let mut encoder = Encoder::with_options(&mut transfer.output, options.clone())?;
    encoder.read_from(reader)?;
    let (_, report) = encoder.finish_with_report()?;

    let summary = transfer.wants_summary().then(|| summarize(&report));
    transfer.finish()?;
    summary.inspect(|summary| say(format_args!("{}: {summary}", input.name)));
    if !args.quiet && io::stderr().is_terminal() && looks_compressed(&report) {
        say(format_args!(
            "{}: this looks compressed already; give gramz the plain data (for pg_dump -Fc, add -Z0)",
            input.name
        ));
    }
    Ok(())
}

/// Judged by the result, so that it holds for every compressed format. Tiny inputs never shrink.
fn looks_compressed(report: &Report) -> bool {
    report.original_bytes >= 1024 && report.archive_bytes > report.original_bytes / 10 * 9
}
