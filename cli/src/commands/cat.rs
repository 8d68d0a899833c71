//! `gramz cat`

use std::io::{BufWriter, Write};
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use gramz_codec::internal::TableRequest;

use crate::flags::{ReadFlags, ThreadsFlag, parse_bytes, parse_lines};
use crate::io::archive::ArchiveInput;
use crate::io::input::STANDARD;
use crate::io::output::{Output, Protected};
use crate::terminal::{printable, say};

/// Print a table, a range or a part of an archive, decoding only the blocks that hold it
#[derive(clap::Args)]
pub struct Args {
    /// The archive to read
    archive: PathBuf,
    /// This table's rows, as SQL that adds them to the existing table. It may be repeated, and * stands for any text
    #[arg(long, value_name = "NAME", group = "selection")]
    table: Vec<String>,
    /// Also print the tables' definitions, with their indexes, constraints and sequences
    #[arg(long, requires = "table", conflicts_with_all = ["lines", "bytes", "part"])]
    create: bool,
    /// Also print the tables that inherit from these
    #[arg(long, requires = "table", conflicts_with_all = ["lines", "bytes", "part"])]
    with_children: bool,
    /// These lines, counting from 1, both ends included
    #[arg(long, value_name = "A:B", group = "selection", value_parser = parse_lines)]
    lines: Option<RangeInclusive<u64>>,
    /// These bytes, counting from 0, without the end
    #[arg(long, value_name = "A:B", group = "selection", value_parser = parse_bytes)]
    bytes: Option<Range<u64>>,
    /// The I-th of N runs of whole records, counting from 1
    #[arg(long, value_name = "I/N", group = "selection", value_parser = parse_part)]
    part: Option<(u64, u64)>,
    #[command(flatten)]
    threads: ThreadsFlag,
    #[command(flatten)]
    read: ReadFlags,
}

pub fn run(args: Args) -> Result<()> {
    let source = ArchiveInput::open(&args.archive, false, &args.read)?;
    cat(args, &source).with_context(|| source.input.name.clone())
}

fn cat(args: Args, source: &ArchiveInput) -> Result<()> {
    let mut out = BufWriter::new(Output::create(Path::new(STANDARD), false, &Protected::new([&args.archive]))?);
    let threads = args.threads.threads;
    let open = || source.indexed();
    match args {
        Args { table: names, create, with_children, .. } if !names.is_empty() => {
            let warn = |warning: &str| say(format_args!("{}: warning: {}", source.input.name, printable(warning)));
            open()?.write_tables(&TableRequest { names, create, with_children }, threads, &mut out, warn)?;
        }
        Args { lines: Some(lines), .. } => open()?.write_lines(lines, threads, &mut out)?,
        Args { bytes: Some(bytes), .. } => open()?.write_bytes(bytes, threads, &mut out)?,
        Args { part: Some((part, parts)), .. } => {
            let mut archive = open()?;
            let bytes = archive.part(part, parts)?;
            archive.write_bytes(bytes, threads, &mut out)?;
        }
        _ => drop(source.restore(threads, &mut out)?),
    }
    Ok(out.flush()?)
}

fn parse_part(text: &str) -> Result<(u64, u64), &'static str> {
    let numbers = text.split_once('/').and_then(|(part, parts)| part.parse().ok().zip(parts.parse().ok()));
    numbers.filter(|&(part, parts)| (1..=parts).contains(&part)).ok_or("expected I/N with I from 1 to N, such as 2/8")
}
