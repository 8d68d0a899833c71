//! `gramz alter`

use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::Result;

use super::edit::{EditFlags, replace_archive};
use crate::flags::parse_lines;
use crate::io::input::Input;

/// Replace or delete lines in an archive
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    edit: EditFlags,
    /// The lines to take out, counting from 1, both ends included
    #[arg(long, value_name = "A:B", value_parser = parse_lines)]
    lines: RangeInclusive<u64>,
    /// What to put in their place; - is standard input [default: nothing]
    #[arg(long, value_name = "FILE")]
    with: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<()> {
    let input = args.with.as_deref().map(Input::open).transpose()?;
    replace_archive(&args.edit, input.as_ref(), |archive, text, options, out| {
        archive.alter(args.lines, text, options, out)
    })
}
