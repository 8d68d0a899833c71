//! Replaces an archive with an edited one, so that a crash at any moment leaves one or the other.

use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gramz_codec::internal::Archive;
use gramz_codec::{Options, Report};

use crate::flags::PackFlags;
use crate::io::input::{Identity, Input};
use crate::io::output::Output;
use crate::terminal::{say, shown, summarize};

/// What `append` and `alter` share.
#[derive(clap::Args)]
pub struct EditFlags {
    /// The archive to change
    archive: PathBuf,
    #[command(flatten)]
    pack: PackFlags,
    /// Print sizes, the grammar and the share of the input that it parsed
    #[arg(short, long)]
    verbose: bool,
}

/// Puts what `edit` writes in the place of the archive. `input` is what the edit will read.
pub fn replace_archive(
    flags: &EditFlags,
    input: Option<&Input>,
    edit: impl FnOnce(&mut Archive<&File>, &Options, BufWriter<&mut Output>) -> gramz_codec::Result<Report>,
) -> Result<()> {
    // Elsewhere an open file cannot be told from its replacement, so one edit could undo another.
    ensure!(cfg!(unix), "archives can be edited in place on Unix only");
    // The old blocks are about to go, so the new ones are always verified.
    let options = flags.pack.options()?.verify(true);
    let replace = || {
        let file = lock(&flags.archive)?;
        let identity = Identity::of_file(&file);
        let reads_itself = identity.is_some() && input.is_some_and(|input| Identity::of_file(&input.file) == identity);
        ensure!(!reads_itself, "it cannot be its own input");
        let mut archive = Archive::open(&file)?;
        let mut output = Output::replace(&flags.archive)?;
        let report = edit(&mut archive, &options, BufWriter::new(&mut output))?;
        output.inherit(&file.metadata()?, false);
        output.commit(true).map(|()| report)
    };
    let report = replace().with_context(|| shown(&flags.archive))?;
    if flags.verbose {
        say(format_args!("{}: {}", shown(&flags.archive), summarize(&report)));
    }
    Ok(())
}

/// Opens the archive once no other edit is at work on it. Opening it for writing respects a read-only one.
fn lock(path: &Path) -> Result<File> {
    loop {
        let file = File::options().read(true).write(true).open(path)?;
        ensure!(file.metadata()?.is_file(), "it is not a regular file");
        file.lock().context("cannot lock it")?;
        // The edit that held the lock has put a new file under the name.
        let replaced = Identity::of_file(&file)
            .is_some_and(|locked| Some(locked) != Identity::of_path(&Path::new(".").join(path)));
        if !replaced {
            return Ok(file);
        }
    }
}
