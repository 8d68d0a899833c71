//! `gramz explain`

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::explain::Explanation;
use crate::flags::{PackFlags, ReadFlags};
use crate::io::archive::{ArchiveInput, Content};
use crate::io::input::Input;
use crate::io::output::{Output, Protected};
use crate::io::print_json;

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
    #[command(flatten)]
    read: ReadFlags,
}

pub fn run(args: Args) -> Result<()> {
    let (options, mut source) = (args.pack.options()?, ArchiveInput::new(Input::open(&args.file)?, &args.read)?);
    source.wants_progress = true;
    let (input, inputs) = (&source.input, Protected::new(args.read.files().chain([args.file.as_path()])));
    let page = args.html.as_ref().map(|path| Output::create(path, args.force, &inputs)).transpose()?;
    let explain = || -> Result<Explanation> {
        Ok(match source.content(1)? {
            Content::Original(original) => Explanation::new(original, &options)?,
            Content::Foreign(bytes) => Explanation::new(bytes, &options)?,
        })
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
