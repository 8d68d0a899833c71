//! `gramz append`

use std::path::PathBuf;

use anyhow::Result;

use super::edit::{EditFlags, replace_archive};
use crate::io::input::{Input, STANDARD};

/// Add input to the end of an archive
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    edit: EditFlags,
    /// What to add; - is standard input
    #[arg(default_value = STANDARD)]
    file: PathBuf,
}

pub fn run(args: Args) -> Result<()> {
    let input = Input::open(&args.file)?;
    replace_archive(&args.edit, Some(&input), |archive, text, options, out| archive.append(text, options, out))
}
