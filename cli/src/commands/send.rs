//! `gramz send`

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use gramz_codec::record::Model;
use gramz_daemon::internal::send_lines;
use gramz_daemon::{Flush, SendOptions, Sender};
use tokio::fs::File;
use tokio::io::BufReader;
use tokio::runtime::Builder;

use crate::daemon::connection::ConnectionFlags;
use crate::daemon::{StopSignals, block_on};
use crate::flags::{GrammarFlags, LevelFlag};
use crate::io::input::{Input, STANDARD};

/// Each read is handed to another thread, so it should be large.
const READ_SIZE: usize = 256 << 10;

/// Send lines to a daemon's stream
///
/// Each line is stored once and in order, across lost connections and restarts of the daemon. The exit status is 0
/// only when the daemon has synced all of the input to disk.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    connection: ConnectionFlags,
    /// The lines to send; - is standard input
    #[arg(default_value = STANDARD)]
    file: PathBuf,
    /// When lines leave
    #[arg(long, value_name = "WHEN", default_value = "batch")]
    flush: When,
    /// A model from `gramz train`, as a head start
    #[arg(long)]
    model: Option<PathBuf>,
    #[command(flatten)]
    grammar: GrammarFlags,
    #[command(flatten)]
    level: LevelFlag,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum When {
    /// Each as soon as it is read
    Record,
    /// Together within 50 ms, and bulk input as blocks
    Batch,
}

pub fn run(args: Args) -> Result<()> {
    let flush = match args.flush {
        When::Record => Flush::Record,
        When::Batch => Flush::Batch,
    };
    let mut options = SendOptions::default().flush(flush).level(args.level.get());
    if let Some(grammar) = args.grammar.load()? {
        options = options.grammar(grammar);
    }
    if let Some(path) = &args.model {
        options = options.model(load_model(path)?);
    }
    let (client, input) = (args.connection.client()?, Input::open(&args.file)?);
    block_on(Builder::new_current_thread(), args.connection.quiet, async {
        let mut sender = client.sender(&args.connection.stream, options).await?;
        match deliver(&mut sender, input).await {
            Ok(()) => Ok(sender.finish().await.map(drop)?),
            Err(error) => Err(anyhow!("{error}; stored for sure: the first {} of the lines", sender.acknowledged())),
        }
    })
}

/// Sends the input. When that stops early, what was read is still delivered, unless a second signal comes.
async fn deliver(sender: &mut Sender, input: Input) -> Result<()> {
    let mut signals = StopSignals::listen()?;
    let lines = BufReader::with_capacity(READ_SIZE, File::from_std(input.file));
    let read = tokio::select! {
        read = send_lines(sender, lines) => read?.map_err(|error| anyhow!("{}: {error}", input.name)),
        () = signals.next() => Err(anyhow!("interrupted")),
    };
    tokio::select! {
        flushed = sender.flush() => flushed?,
        () = signals.next() => return Err(anyhow!("interrupted")),
    }
    read
}

fn load_model(path: &Path) -> Result<Model> {
    let (Input { file, name, .. }, mut bytes) = (Input::open(path)?, Vec::new());
    file.take(Model::MAX_SIZE as u64 + 1).read_to_end(&mut bytes).with_context(|| name.clone())?;
    Model::from_bytes(&bytes).context(name)
}
