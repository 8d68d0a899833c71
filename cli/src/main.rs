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
        Err(error) => {
            let _ = error.print();
            // Like zstd and xz, and unlike clap, exit with 1 on a bad flag.
            return ExitCode::from(u8::from(error.use_stderr()));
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
