//! `gramz [FLAGS] FILE...`: compress, restore, test and list, with the habits of zstd and xz.

mod compress;
mod list;
mod restore;
mod test;
mod transfer;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::builder::{OsStringValueParser, TypedValueParser};

use crate::flags::{PackFlags, ReadFlags, RecipientFlags};
use crate::io::archive::ArchiveInput;
use crate::io::each;
use crate::io::input::STANDARD;
use crate::io::output::Protected;
use crate::terminal::shown;

const EXTENSION: &str = "gmz";
const NOT_COMPLETE: &str = "warning: the dump is not complete: it stops before its end";
const MODES: [&str; 4] = ["compress", "decompress", "test", "list"];

#[derive(clap::Args)]
pub struct Args {
    /// The files to work on; with --from-command, a program and its arguments
    #[arg(value_name = "FILE", value_hint = clap::ValueHint::AnyPath, value_parser = OsStringValueParser::new().map(PathBuf::from))]
    files: Vec<PathBuf>,
    /// Compress (the default)
    #[arg(short = 'z', long, overrides_with_all = MODES)]
    compress: bool,
    /// Restore FILE.gmz to FILE
    #[arg(short, long, alias = "uncompress", overrides_with_all = MODES)]
    decompress: bool,
    /// Check every checksum and the hash, and name each damaged block
    #[arg(short, long, overrides_with_all = MODES)]
    test: bool,
    /// Show the grammar, sizes and tables; with -v, the blocks too
    #[arg(short, long, overrides_with_all = MODES)]
    list: bool,
    /// With -l or -t, print JSON
    #[arg(long)]
    json: bool,
    /// Write to standard output
    #[arg(short = 'c', long, alias = "to-stdout", overrides_with = "output")]
    stdout: bool,
    /// Write to this file
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Compress the output of the program after --, and keep it only if the program succeeds
    #[arg(long, conflicts_with_all = ["decompress", "test", "list", "rm", "recursive"])]
    from_command: bool,
    /// Fail unless the input ends as a whole dump does, and keep the old output; with -t, unless the original does
    #[arg(long, conflicts_with_all = ["decompress", "list"])]
    require_complete: bool,
    /// Overwrite outputs, and use a terminal for archives; with -dc, pass other files through
    #[arg(short, long)]
    force: bool,
    /// Keep the sources (the default)
    #[arg(short, long, overrides_with = "rm")]
    keep: bool,
    /// Remove each source once its output is verified and on the disk
    #[arg(long)]
    rm: bool,
    /// Work on the files in folders
    #[arg(short, long)]
    recursive: bool,
    /// Print only errors
    #[arg(short, long, overrides_with = "verbose")]
    quiet: bool,
    /// Print sizes, the grammar and the share of the input that it parsed
    #[arg(short, long)]
    verbose: bool,
    /// Show no progress bar
    #[arg(long)]
    no_progress: bool,
    #[command(flatten)]
    pack: PackFlags,
    #[command(flatten)]
    recipients: RecipientFlags,
    #[command(flatten)]
    read: ReadFlags,
}

impl Args {
    fn open_archive(&self, path: &Path) -> Result<ArchiveInput> {
        let mut source = ArchiveInput::open(path, self.force, &self.read)?;
        if self.quiet {
            source.silence_warnings();
        }
        Ok(source)
    }

    /// These inputs, and the files of keys.
    fn protected(&self, paths: &[PathBuf]) -> Protected {
        Protected::new(paths.iter().map(PathBuf::as_path).chain(self.read.files()).chain(self.recipients.files()))
    }

    fn wants_progress(&self) -> bool {
        !(self.quiet || self.no_progress)
    }
}

pub fn run(args: &Args) -> Result<()> {
    ensure!(args.list || args.test || !args.json, "--json goes with -l or -t");
    ensure!(args.output.is_none() || !(args.list || args.test), "-l and -t write no file, so they take no -o");
    if args.from_command {
        // Otherwise gramz would take the program's flags for its own.
        let after_dashes = std::env::args_os().skip_while(|argument| argument != "--").skip(1).count();
        ensure!(after_dashes == args.files.len(), "--from-command needs the program and all its arguments after --");
        return compress::run_program(args, &args.files);
    }
    let reads_archives = args.decompress || args.test || args.list;
    let mut paths = Vec::new();
    let found = each(&args.files, |path| match args.recursive && path.is_dir() {
        true => find_files(path, reads_archives, &mut paths),
        false => {
            paths.push(path.clone());
            Ok(())
        }
    });
    if args.files.is_empty() {
        paths.push(STANDARD.into());
    }
    let one_output = args.output.as_deref().is_some_and(|path| path != Path::new(STANDARD));
    ensure!(paths.len() <= 1 || !one_output, "-o takes one input; use -c to concatenate several");

    let mode = match args {
        Args { decompress: true, .. } => restore::run,
        Args { test: true, .. } => test::run,
        Args { list: true, .. } => list::run,
        _ => compress::run,
    };
    found.and(mode(args, &paths))
}

fn has_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == EXTENSION)
}

/// Gathers the regular files under `folder` that are archives, or those that are not. Links are not followed.
fn find_files(folder: &Path, archives: bool, found: &mut Vec<PathBuf>) -> Result<()> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect);
    let mut entries: Vec<_> = entries.with_context(|| shown(folder))?;
    entries.sort_by_key(fs::DirEntry::file_name);
    each(entries, |entry| {
        let path = entry.path();
        let kind = entry.file_type().with_context(|| shown(&path))?;
        if kind.is_dir() {
            find_files(&path, archives, found)?;
        } else if kind.is_file() && has_extension(&path) == archives {
            found.push(path);
        }
        Ok(())
    })
}
