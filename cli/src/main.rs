//! The `gramz` command.

mod codes;
mod commands;
#[cfg(feature = "daemon")]
mod daemon;
mod explain;
mod files;
mod flags;
mod heap;
mod infer;
mod io;
mod keys;
mod sample;
mod stochastic;
mod terminal;
mod timing;

use std::io::Write;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::builder::Resettable;
use clap::{ArgAction, CommandFactory, FromArgMatches};

use commands::Cli;

fn main() -> ExitCode {
    heap::prepare_for_limits();
    io::signals::catch_file_size_limit();
    let closed = |()| io::standard::close_stdout().context("cannot write standard output");
    match run().and_then(closed) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::report(&error);
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    let arguments = flags::spell_out_levels(Cli::command(), std::env::args_os());
    let matches = Cli::command().mut_args(keep_every_value).try_get_matches_from(arguments);
    match matches.and_then(|mut matches| Cli::from_arg_matches_mut(&mut matches)) {
        Ok(cli) => cli.run(),
        // The message quotes the argument. Like zstd and xz, and unlike clap, exit with 1.
        Err(error) if error.use_stderr() => {
            terminal::print_lines(&error.render().to_string());
            Err(terminal::Reported.into())
        }
        Err(help) => {
            let mut out = io::output::Output::stdout()?;
            Ok(if out.is_terminal() { help.print() } else { out.write_all(help.render().to_string().as_bytes()) }?)
        }
    }
}

/// The last of a repeated flag wins, but not of one that makes a list: a second recipient must not oust the first.
fn keep_every_value(flag: clap::Arg) -> clap::Arg {
    if matches!(flag.get_action(), ArgAction::Append) { flag.overrides_with(Resettable::Reset) } else { flag }
}
