//! The subcommands. Each has a file with its `Args` and its `run`, and one line in the list below.

macro_rules! commands {
    ($($(#[$condition:meta])* $variant:ident => $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($(#[$condition])* $variant($module::Args),)*
        }

        impl Command {
            pub fn run(self) -> anyhow::Result<()> {
                match self {
                    $($(#[$condition])* Self::$variant(args) => $module::run(args),)*
                }
            }
        }
    };
}

mod alter;
mod append;
pub mod bench;
mod cat;
mod explain;
mod grammar;
mod infer;
mod recover;
#[cfg(feature = "daemon")]
mod send;
#[cfg(feature = "daemon")]
mod serve;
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
}
