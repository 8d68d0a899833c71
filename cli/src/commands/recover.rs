//! `gramz recover`

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use gramz_codec::internal::{Loss, Warning};

use crate::flags::{ReadFlags, ThreadsFlag};
use crate::io::archive::ArchiveInput;
use crate::io::output::{Output, Protected};
use crate::terminal::say;

/// Save all that can be saved of a damaged archive's original, and say what is lost
///
/// Given an encrypted archive with parity and no key, it repairs the ciphertext, and writes that as an age file.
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
    #[command(flatten)]
    read: ReadFlags,
}

pub fn run(args: Args) -> Result<()> {
    let source = ArchiveInput::open(&args.archive, false, &args.read)?;
    save(&args, &source).context(source.input.name)
}

fn save(args: &Args, source: &ArchiveInput) -> Result<()> {
    let inputs = Protected::new(args.read.files().chain([args.archive.as_path()]));
    let mut output = Output::create(&args.output, args.force, &inputs)?;
    let findings = source.opener.recover(source.stored()?, args.threads.threads, &mut output)?;
    // If nothing was saved, whatever has the output's name stays.
    if findings.intact_bytes > 0 || (findings.losses.is_empty() && !findings.doubtful) {
        output.inherit(&source.input, false);
        output.prefer_durable();
        output.commit(false)?;
    }

    let (name, saved) = (&source.input.name, findings.intact_bytes);
    let what = if findings.is_envelope { " of the ciphertext, still encrypted" } else { "" };
    if findings.padding > 0 {
        (source.opener.warn)(Warning::Padding(findings.padding));
    }
    if findings.repaired_bytes > 0 {
        say(format_args!("{name}: rebuilt {} bytes of the archive from its parity", findings.repaired_bytes));
    }
    findings.faults.iter().for_each(|fault| say(format_args!("{name}: {fault}")));
    for run in findings.losses.chunk_by(|loss, next| loss.after == Some(next.before)) {
        let loss = Loss { before: run[0].before, after: run[run.len() - 1].after };
        say(format_args!("{name}: lost {loss}{}", if findings.is_envelope { " (of the ciphertext)" } else { "" }));
    }
    ensure!(findings.losses.is_empty(), "saved {saved} bytes{what}; the rest is lost");
    ensure!(
        !findings.doubtful,
        "saved {saved} bytes{what}, but cannot show that they are the whole original and no more"
    );
    say(format_args!("{name}: saved all {saved} bytes{what}"));
    Ok(())
}
