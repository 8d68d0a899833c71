//! The subcommands. Each has a file with its `Args` and its `run`, and one line in the list below.

macro_rules! commands {
    ($($variant:ident => $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($variant($module::Args),)*
        }

        impl Command {
            pub fn run(self) -> anyhow::Result<()> {
                match self {
                    $(Self::$variant(args) => $module::run(args),)*
                }
            }
        }
    };
}

mod alter;
mod append;
mod bench;
mod cat;
mod recover;
mod train;

commands! {
    Cat => cat,
    Recover => recover,
    Append => append,
    Alter => alter,
    Bench => bench,
    Train => train,
}
