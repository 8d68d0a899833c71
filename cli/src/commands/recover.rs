//! `gramz recover`

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use gramz_codec::internal::{Loss, recover};

use crate::flags::ThreadsFlag;
use crate::io::input::Input;
use crate::io::output::{Output, Protected};
use crate::terminal::say;

/// Save all that can be saved of a damaged archive's original, and say what is lost
#[derive(clap::Args)]
pub struct Args {
    /// The damaged archive, which is not changed
    archive: PathBuf,
    /// Where to write the original; - is standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Overwrite OUT
    #[arg(short, long)]
    force: bool,
    #[command(flatten)]
    threads: ThreadsFlag,
}

pub fn run(args: Args) -> Result<()> {
    let input = Input::open_archive(&args.archive, false)?;
    save(&args, &input).context(input.name)
}

fn save(args: &Args, input: &Input) -> Result<()> {
    let mut output = Output::create(&args.output, args.force, &Protected::new([&args.archive]))?;
    let findings = recover(input.seekable()?, args.threads.threads, &mut output)?;
    input.metadata.as_ref().inspect(|metadata| output.inherit(metadata, false));
    output.commit(true)?;

    let (name, saved) = (&input.name, findings.intact_bytes);
    if findings.repaired_bytes > 0 {
        say(format_args!("{name}: rebuilt {} bytes of the archive from its parity", findings.repaired_bytes));
    }
    findings.faults.iter().for_each(|fault| say(format_args!("{name}: {fault}")));
    for run in findings.losses.chunk_by(|loss, next| loss.after == Some(next.before)) {
        say(format_args!("{name}: lost {}", Loss { before: run[0].before, after: run[run.len() - 1].after }));
    }
    ensure!(findings.losses.is_empty(), "saved {saved} bytes; the rest is lost");
    if findings.doubtful {
        bail!("saved {saved} bytes, but a block among them may come from another archive");
    }
    say(format_args!("{name}: saved all {saved} bytes"));
    Ok(())
}
