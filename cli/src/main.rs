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
mod sample;
mod stochastic;
mod terminal;
mod timing;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use commands::Cli;

fn main() -> ExitCode {
    let cli = match Cli::try_parse_from(flags::spell_out_levels(Cli::command(), std::env::args_os())) {
        Ok(cli) => cli,
        // The message quotes the argument. Like zstd and xz, and unlike clap, exit with 1.
        Err(error) if error.use_stderr() => {
            terminal::print_lines(&error.render().to_string());
            return ExitCode::FAILURE;
        }
        Err(help) => {
            let _ = help.print();
            return ExitCode::SUCCESS;
        }
    };
    match cli.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::report(&error);
            ExitCode::FAILURE
        }
    }
}
