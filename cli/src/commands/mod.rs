//! The command line. Each subcommand has a file with its `Args` and its `run`, and one line in the list below.

macro_rules! commands {
    ($($(#[$condition:meta])* $variant:ident => $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        enum Command {
            $($(#[$condition])* $variant($module::Args),)*
        }

        impl Command {
            fn run(self) -> anyhow::Result<()> {
                match self {
                    $($(#[$condition])* Self::$variant(args) => $module::run(args),)*
                }
            }
        }
    };
}

mod alter;
mod append;
mod bench;
mod bench_records;
mod cat;
mod completions;
mod edit;
mod explain;
mod grammar;
mod infer;
mod man;
mod recover;
#[cfg(feature = "daemon")]
mod send;
#[cfg(feature = "daemon")]
mod serve;
#[cfg(feature = "daemon")]
mod streams;
#[cfg(feature = "daemon")]
mod tail;
mod train;

commands! {
    Cat => cat,
    Recover => recover,
    Append => append,
    Alter => alter,
    Bench => bench,
    Explain => explain,
    Grammar => grammar,
    Infer => infer,
    Train => train,
    #[cfg(feature = "daemon")]
    Serve => serve,
    #[cfg(feature = "daemon")]
    Send => send,
    #[cfg(feature = "daemon")]
    Tail => tail,
    #[cfg(feature = "daemon")]
    Streams => streams,
    Completions => completions,
    Man => man,
}

/// Compress database dumps, tables and logs by grammar.
///
/// FILE becomes FILE.gmz, and is kept. With no FILE, or with -, read standard input and write standard output.
#[derive(clap::Parser)]
#[command(name = "gramz", version, args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
#[command(mut_args = last_one_wins)]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    files: crate::files::Args,
}

/// As in zstd, a flag may be repeated. A subcommand's may not: `--table a --table b` must not lose a table.
fn last_one_wins(flag: clap::Arg) -> clap::Arg {
    let id = flag.get_id().clone();
    if flag.is_positional() { flag } else { flag.overrides_with(id) }
}

/// The commands that came after the first release, where their names alone meant files. They need no arguments to parse.
const LATER_COMMANDS: [&str; 1] = ["streams"];

/// The only argument, if it names both one of the later commands and a file.
fn lone_file() -> Option<&'static str> {
    let [argument] = <[_; 1]>::try_from(Vec::from_iter(std::env::args_os().skip(1))).ok()?;
    LATER_COMMANDS.into_iter().find(|&name| argument == name && std::path::Path::new(name).is_file())
}

impl Cli {
    pub fn run(self) -> anyhow::Result<()> {
        match self.command {
            Some(_) if let Some(file) = lone_file() => {
                <Self as clap::Parser>::try_parse_from(["gramz", "--", file])?.run()
            }
            Some(command) => command.run(),
            None => {
                crate::heap::tune_for_blocks();
                crate::files::run(&self.files)
            }
        }
    }
}
