//! `gramz FILE...` and `gramz --from-command -- PROGRAM...`

use std::cell::Cell;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use gramz_codec::internal::{Recipients, Sealing, hex, insist_on_complete};
use gramz_codec::{Encoder, Options, Report};
use gramz_grammars::internal::compressed_already;

use super::transfer::Transfer;
use super::{Args, EXTENSION, NOT_COMPLETE, has_extension};
use crate::io::each;
use crate::io::input::Input;
use crate::io::output::Protected;
use crate::io::program::Program;
use crate::terminal::{say, shown, summarize};

/// Enough of an input to tell whether it is compressed already.
const MAGIC_BYTES: u64 = 32;
const PLAIN_DATA: &str = "give gramz the plain data";

/// What is the same for every input.
struct Packing<'a> {
    args: &'a Args,
    options: Options,
    recipients: Recipients,
    inputs: Protected,
    has_advised: Cell<bool>,
}

pub fn run(args: &Args, paths: &[PathBuf]) -> Result<()> {
    let packing = Packing::new(args, paths)?;
    let shared = paths.iter().filter(|path| args.stdout || args.output.is_some() || *path == Path::new("-")).count();
    ensure!(
        packing.recipients.is_empty() || shared <= 1,
        "encrypted archives cannot be concatenated; concatenate the inputs, or give each an output of its own"
    );
    each(paths, |path| {
        let input = Input::open(path)?;
        packing.compress(&input, || Ok(None)).context(input.name)
    })
}

pub fn run_program(args: &Args, command: &[PathBuf]) -> Result<()> {
    let [program, arguments @ ..] = command else { bail!("--from-command needs a program, after --") };
    let packing = Packing::new(args, &[])?;
    let run = || {
        // The program starts only once its output has a place to go.
        let (input, pipe) = Input::of_new_pipe(shown(program))?;
        packing.compress(&input, || Program::start(program, arguments, pipe).map(Some))
    };
    run().with_context(|| shown(program))
}

impl<'a> Packing<'a> {
    fn new(args: &'a Args, paths: &[PathBuf]) -> Result<Self> {
        let (read, named) = (&args.read, !args.recipients.is_empty());
        ensure!(!(named && read.has_passphrase()), "an archive takes either recipients or a passphrase, not both");
        ensure!(
            named || read.has_passphrase() || !read.has_identity(),
            "--identity only decrypts; to encrypt, give --recipient"
        );
        let options = args.pack.options()?.verify(args.pack.verify || args.rm);
        let (recipients, inputs) = (args.recipients.recipients(read)?, args.protected(paths));
        Ok(Self { args, options, recipients, inputs, has_advised: Cell::new(false) })
    }

    /// `start` runs the program that writes the input, if that is for gramz to do.
    fn compress(&self, input: &Input, start: impl FnOnce() -> Result<Option<Program>>) -> Result<()> {
        let Self { args, recipients, .. } = self;
        let mut transfer = Transfer::begin(args, input, &self.inputs, |path: &Path| {
            ensure!(args.force || !has_extension(path), "it ends in .{EXTENSION} already; use -d to restore it");
            Ok(path.with_added_extension(EXTENSION))
        })?;
        let allowed = args.force || args.stdout || !transfer.output.is_terminal();
        ensure!(allowed, "will not write an archive to a terminal; use -f to force it, or -h for help");
        ensure!(
            recipients.is_empty() || !transfer.output.is_added_to(),
            "an encrypted archive cannot be read if it is added to a file; use `gramz append`"
        );
        transfer.output.prefer_durable();

        let reader = transfer.reader()?;
        let (sealed, options) = Sealing { recipients, parity_percent: 0 }.begin(&mut transfer.output, &self.options)?;
        let mut encoder = Encoder::with_options(sealed, options)?;
        let (program, mut reader) = (start()?, input.watch(reader));
        if args.require_complete {
            insist_on_complete(&mut encoder);
        }
        let mut magic = Vec::new();
        (&mut reader).take(MAGIC_BYTES).read_to_end(&mut magic)?;
        // A terminal that has ended its input once would wait for more.
        let rest = if magic.len() as u64 == MAGIC_BYTES { u64::MAX } else { 0 };
        encoder.read_from(magic.chain((&mut reader).take(rest)))?;
        // These come before the end record, without which even what has gone down a pipe is no whole archive.
        reader.finish()?;
        program.map_or(Ok(()), Program::wait)?;
        let (sealed, mut report) = encoder.finish_with_report()?;
        let packed_bytes = report.archive_bytes;
        report.archive_bytes = sealed.finish()?.written();

        let wants_summary = transfer.wants_summary();
        transfer.finish()?;
        if args.verbose {
            say(format_args!("{}: blake3 {}", input.name, hex(&report.blake3)));
        }
        if wants_summary {
            say(format_args!("{}: {}", input.name, summarize(&report)));
        }
        if args.quiet || !(args.verbose || io::stderr().is_terminal()) {
            return Ok(());
        }
        if report.dump_complete == Some(false) {
            say(format_args!("{}: {NOT_COMPLETE}", input.name));
        }
        let advice = compressed_already(&magic).or(looks_compressed(&report, packed_bytes).then(|| PLAIN_DATA.into()));
        if let Some(advice) = advice.filter(|_| io::stderr().is_terminal() && !self.has_advised.replace(true)) {
            say(format_args!("{}: this looks compressed already; {advice}", input.name));
        }
        Ok(())
    }
}

/// Judged by the result, so that it holds for every compressed format. Tiny inputs never shrink.
fn looks_compressed(report: &Report, packed_bytes: u64) -> bool {
    report.original_bytes >= 1024 && packed_bytes > report.original_bytes / 10 * 9
}
