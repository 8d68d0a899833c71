//! Replaces an archive with an edited one, so that a crash at any moment leaves one or the other.

use std::fs::File;
use std::io::{BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gramz_codec::internal::{Archive, Sealing};
use gramz_codec::{Options, Report};

use crate::flags::{PackFlags, ReadFlags, RecipientFlags};
use crate::io::archive::{ArchiveInput, Source};
use crate::io::input::{Identity, Input};
use crate::io::output::Output;
use crate::io::watch::Stamp;
use crate::terminal::{say, shown, summarize};

const CHANGED: &str = "another program changed it during the edit, so the edit is not made";

/// What `append` and `alter` share.
#[derive(clap::Args)]
pub struct EditFlags {
    /// The archive to change
    archive: PathBuf,
    #[command(flatten)]
    pack: PackFlags,
    #[command(flatten)]
    recipients: RecipientFlags,
    #[command(flatten)]
    read: ReadFlags,
    /// Print sizes, the grammar and the share of the input that it parsed
    #[arg(short, long)]
    verbose: bool,
}

/// Puts what `edit` writes in the place of the archive. It gets `input`, or else no text.
pub fn replace_archive(
    flags: &EditFlags,
    input: Option<&Input>,
    edit: impl FnOnce(&mut Archive<Source>, &mut dyn Read, &Options, &mut dyn Write) -> gramz_codec::Result<Report>,
) -> Result<()> {
    // Elsewhere an open file cannot be told from its replacement, so one edit could undo another.
    ensure!(cfg!(unix), "archives can be edited in place on Unix only");
    let report = replace(flags, input, edit).with_context(|| shown(&flags.archive))?;
    if flags.verbose {
        say(format_args!("{}: {}", shown(&flags.archive), summarize(&report)));
    }
    Ok(())
}

fn replace(
    flags: &EditFlags,
    input: Option<&Input>,
    edit: impl FnOnce(&mut Archive<Source>, &mut dyn Read, &Options, &mut dyn Write) -> gramz_codec::Result<Report>,
) -> Result<Report> {
    // The old blocks are about to go, so the new ones are always verified.
    let options = flags.pack.options()?.verify(true);
    let recipients = flags.recipients.recipients(&flags.read)?;
    let source = ArchiveInput::new(Input::of_file(lock(&flags.archive)?, &flags.archive)?, &flags.read)?;
    let (file, identity) = (&source.input.file, Identity::of_file(&source.input.file));
    let reads_itself = identity.is_some() && input.is_some_and(|input| Identity::of_file(&input.file) == identity);
    ensure!(!reads_itself, "it cannot be its own input");
    let before = Stamp::of(&file.metadata()?);

    // An edit repairs nothing: whoever has a damaged backup should hear of it, and decide.
    let (mut archive, encryption) = source.opener.index(source.stored()?, false)?;
    ensure!(
        encryption.is_none() || !recipients.is_empty(),
        "it is encrypted, and does not tell for whom; name the recipients again, with --recipient or --recipients-file"
    );
    let parity_percent = encryption.map_or(0, |encryption| encryption.parity_percent);
    // Parity within the ciphertext would repair nothing, so an archive that is now encrypted gets it around.
    let options = match archive.listing().parity_percent {
        percent @ 1.. if encryption.is_none() && !recipients.is_empty() && !flags.pack.sets_parity() => {
            options.parity(percent)
        }
        _ => options,
    };
    let mut output = Output::replace(&flags.archive)?;
    let (mut sealed, options) =
        Sealing { recipients: &recipients, parity_percent }.begin(BufWriter::new(&mut output), &options)?;
    let mut report = match input {
        Some(input) => {
            let mut text = input.watch(input.reader()?);
            let report = edit(&mut archive, &mut text, &options, &mut sealed)?;
            text.finish().with_context(|| input.name.clone())?;
            report
        }
        None => edit(&mut archive, &mut std::io::empty(), &options, &mut sealed)?,
    };
    drop(sealed.finish()?);
    report.archive_bytes = output.written();

    output.take_the_place_of(&source.input)?;
    let is_untouched = || {
        ensure!(Stamp::of(&file.metadata()?) == before && is_at(file, &flags.archive), CHANGED);
        Ok(())
    };
    let stayed_untouched = || {
        ensure!(Stamp::of(&file.metadata()?).has_same_content(before), CHANGED);
        Ok(())
    };
    output.commit_between(is_untouched, stayed_untouched).map(|()| report)
}

/// Opens the archive once no other edit is at work on it. Opening it for writing respects a read-only one.
fn lock(path: &Path) -> Result<File> {
    loop {
        let file = File::options().read(true).write(true).open(path)?;
        ensure!(file.metadata()?.is_file(), "it is not a regular file");
        file.lock().context("cannot lock it")?;
        // Otherwise the edit that held the lock has put a new file under the name.
        if is_at(&file, path) {
            return Ok(file);
        }
    }
}

fn is_at(file: &File, path: &Path) -> bool {
    Identity::of_file(file).is_none_or(|own| Some(own) == Identity::of_path(&Path::new(".").join(path)))
}
