//! `gramz infer`

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::infer::{Inferred, infer};
use crate::io::input::STANDARD;
use crate::io::output::{Output, Protected};
use crate::sample::Sample;
use crate::terminal::{percent, say};

/// A format shows itself long before this much input has passed.
const MAX_SAMPLE_BYTES: usize = 4 << 20;
const MIN_SHARE: usize = 64 << 10;

/// Write a grammar for a line format, from a sample of it
///
/// The grammar quotes words that the sample repeats, so read it before you pass it on.
#[derive(clap::Args)]
pub struct Args {
    /// Files with a few thousand typical lines; - is standard input
    #[arg(value_name = "SAMPLE", required = true)]
    samples: Vec<PathBuf>,
    /// Where to write the grammar; - is standard output
    #[arg(short, long, value_name = "FILE.pest", default_value = STANDARD)]
    output: PathBuf,
    /// Look for this many repeated fragments, to 255 [default: as many as cost the sample's archive up to 3%]
    #[arg(long, value_name = "N")]
    fragments: Option<u8>,
    /// Overwrite the file if it exists
    #[arg(short, long)]
    force: bool,
    /// Print nothing but errors
    #[arg(short, long)]
    quiet: bool,
}

pub fn run(args: Args) -> Result<()> {
    let mut output = Output::create(&args.output, args.force, &Protected::new(&args.samples))?;
    let mut text = Vec::new();
    for path in &args.samples {
        let sample = Sample::read(path, MIN_SHARE.max(MAX_SAMPLE_BYTES / args.samples.len()))?;
        let is_binary = sample.head().iter().filter(|&&byte| byte == 0).count() > sample.head().len() / 1000;
        ensure!(!is_binary, "{}: is binary; a grammar can be inferred only from lines of text", sample.name);
        if !sample.is_whole && !args.quiet {
            say(format_args!("{}: using only the first {} bytes", sample.name, sample.text.len()));
        }
        if text.last().is_some_and(|&byte| byte != b'\n') {
            text.push(b'\n');
        }
        text.extend(sample.text);
    }
    let Inferred { source, lines, fields, fragments, report } = infer(&text, args.fragments.map(usize::from))?;
    let name = output.name.clone();
    output.write_all(source.as_bytes())?;
    output.commit(false)?;
    if !args.quiet {
        let parsed = percent(report.parsed_bytes, report.original_bytes);
        say(format_args!(
            "{name}: {fields} leading fields and {fragments} fragments, from {lines} lines; \
             it parses {parsed:.1}% of them and packs {} bytes into {}",
            report.original_bytes, report.archive_bytes
        ));
        if fields + fragments == 0 {
            say("these lines share no structure that gramz can find, so the grammar is no better than `lines`");
        }
    }
    Ok(())
}
