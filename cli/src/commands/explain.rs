//! `gramz explain`

use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use gramz_codec::Decoder;
use gramz_codec::internal::MARKER;

use crate::explain::Explanation;
use crate::flags::PackFlags;
use crate::io::input::Input;
use crate::io::output::{Output, Protected};
use crate::io::print_json;
use crate::terminal::with_progress;

/// Show where the bytes of a file's archive would go, and why
///
/// It compresses FILE on one thread, with the same flags as gramz, and keeps only the account. Given an archive, it
/// does so with the content.
#[derive(clap::Args)]
pub struct Args {
    /// The file to explain; - is standard input
    file: PathBuf,
    /// Print JSON
    #[arg(long, conflicts_with = "html")]
    json: bool,
    /// Write one self-contained page; - is standard output
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
    /// Overwrite OUT if it exists
    #[arg(short, long, requires = "html")]
    force: bool,
    #[command(flatten)]
    pack: PackFlags,
}

pub fn run(args: Args) -> Result<()> {
    let (options, input) = (args.pack.options()?, Input::open(&args.file)?);
    let page = args.html.map(|path| Output::create(&path, args.force, &Protected::new([&args.file]))).transpose()?;
    let explain = || -> Result<Explanation> {
        let mut reader = BufReader::new(with_progress(&input.file, &input.name, input.length(), true));
        let is_archive = reader.fill_buf()?.starts_with(&MARKER);
        let content: Box<dyn Read> = if is_archive { Box::new(Decoder::new(reader)) } else { Box::new(reader) };
        Ok(Explanation::new(content, &options)?)
    };
    let explanation = explain().context(input.name.clone())?;
    match page {
        Some(mut page) => {
            page.write_all(explanation.to_html(&input.name).as_bytes())?;
            page.commit(false)
        }
        None if args.json => print_json(&explanation.to_json(&input.label())),
        None => Ok(Output::stdout()?.write_all(explanation.to_text(&input.name).as_bytes())?),
    }
}
