//! `gramz -t FILE.gmz...`

use std::path::PathBuf;

use anyhow::{Context, Result, bail};

use super::Args;
use crate::io::each;
use crate::io::input::Input;
use crate::terminal::{say, with_progress};

pub fn run(args: &Args, paths: &[PathBuf]) -> Result<()> {
    each(paths, |path| {
        let input = Input::open_archive(path, args.force)?;
        test(args, &input).context(input.name)
    })
}

fn test(args: &Args, input: &Input) -> Result<()> {
    let name = &input.name;
    let reader = with_progress(&input.file, name, input.length(), args.wants_progress());
    let findings = gramz_codec::internal::test(reader, args.pack.threads.threads)?;
    findings.faults.iter().for_each(|fault| say(format_args!("{name}: {fault}")));
    findings.losses.iter().for_each(|loss| say(format_args!("{name}: damaged or missing: {loss}")));
    match (findings.faults.is_empty(), findings.has_parity) {
        (false, true) => bail!("the test failed; it has parity, from which `gramz recover` may restore everything"),
        (false, false) => bail!("the test failed; `gramz recover` saves what is intact"),
        (true, _) if args.verbose => say(format_args!("{name}: intact, {} bytes", findings.intact_bytes)),
        (true, _) => {}
    }
    Ok(())
}
