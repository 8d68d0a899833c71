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

/// Compress database dumps, tables and logs by grammar.
///
/// FILE becomes FILE.gmz, and is kept. With no FILE, or with -, read standard input and write standard output.
#[derive(Parser)]
#[command(name = "gramz", version, args_conflicts_with_subcommands = true, args_override_self = true)]
#[command(disable_help_subcommand = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<commands::Command>,
    #[command(flatten)]
    files: files::Args,
}

fn main() -> ExitCode {
    let cli = match Cli::try_parse_from(flags::spell_out_levels(Cli::command(), std::env::args_os())) {
        Ok(cli) => cli,
        Err(error) => {
            let _ = error.print();
            // Like zstd and xz, and unlike clap, exit with 1 on a bad flag.
            return ExitCode::from(u8::from(error.use_stderr()));
        }
    };
    let outcome = match cli.command {
        Some(command) => command.run(),
        None => {
            heap::tune_for_blocks();
            files::run(&cli.files)
        }
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::report(&error);
            ExitCode::FAILURE
        }
    }
}
