//! `gramz man`

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::{Command, CommandFactory};
use clap_mangen::Man;

use super::Cli;
use crate::io::output::Output;
use crate::terminal::shown;

/// What the main page says besides the help.
const SECTIONS: &str = include_str!("man.roff");

/// Print the man page, or write one for each command
#[derive(clap::Args)]
pub struct Args {
    /// Write gramz.1, gramz-cat.1 and the others into this folder, in place of any that are there
    #[arg(long, value_name = "DIR")]
    dir: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<()> {
    let mut command = Cli::command();
    command.build();
    match args.dir {
        None => Ok(Output::stdout()?.write_all(&page(&command)?)?),
        Some(folder) => {
            fs::create_dir_all(&folder).and_then(|()| write_pages(&command, &folder)).with_context(|| shown(&folder))
        }
    }
}

fn name(command: &Command) -> &str {
    command.get_display_name().unwrap_or(command.get_name())
}

fn page(command: &Command) -> std::io::Result<Vec<u8>> {
    let mut page = Vec::new();
    Man::new(command.clone()).source(concat!("gramz ", env!("CARGO_PKG_VERSION"))).render(&mut page)?;
    let sections = if name(command) == "gramz" { SECTIONS } else { ".SH SEE ALSO\n.BR gramz (1)\n" };
    page.extend(sections.as_bytes());
    Ok(page)
}

fn write_pages(command: &Command, folder: &Path) -> std::io::Result<()> {
    fs::write(folder.join(format!("{}.1", name(command))), page(command)?)?;
    command.get_subcommands().try_for_each(|command| write_pages(command, folder))
}
