//! `gramz cat`

use std::io::{BufWriter, Write};
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use gramz_codec::internal::Archive;
use gramz_codec::{Encoder, Level, Options};

use crate::flags::{ReadFlags, ThreadsFlag, parse_bytes, parse_lines};
use crate::io::archive::{self, ArchiveInput, Source};
use crate::io::input::STANDARD;
use crate::io::output::{Output, Protected};

/// Print a table, a range or a part of an archive, decoding only the blocks that hold it
#[derive(clap::Args)]
pub struct Args {
    /// The archive to read
    archive: PathBuf,
    /// This table's data, as SQL that loads into the existing table
    #[arg(long, value_name = "NAME", group = "selection")]
    table: Option<String>,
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
        Args { table: Some(name), .. } => with_all_rows(open()?, threads)?.write_table(&name, threads, &mut out)?,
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

/// A dump that was packed in pieces has no index of its whole tables, so it is packed again into a temporary file.
fn with_all_rows(archive: Archive<Source>, threads: usize) -> Result<Archive<Source>> {
    if archive.listing().tables_complete {
        return Ok(archive);
    }
    archive::temporary(|out| {
        let mut encoder = Encoder::with_options(out, Options::new().level(Level::new(1)).threads(threads))?;
        encoder.read_from(archive.into_reader(0, threads))?;
        Ok(encoder.finish().map(drop)?)
    })
}

fn parse_part(text: &str) -> Result<(u64, u64), &'static str> {
    let numbers = text.split_once('/').and_then(|(part, parts)| part.parse().ok().zip(parts.parse().ok()));
    numbers.filter(|&(part, parts)| (1..=parts).contains(&part)).ok_or("expected I/N with I from 1 to N, such as 2/8")
}
