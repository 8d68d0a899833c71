//! `gramz send`

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use gramz_daemon::internal::{Totals, parse_duration, send_lines};
use gramz_daemon::{Client, Flush, SendOptions, Sender};
use tokio::fs::File;
use tokio::io::BufReader;
use tokio::runtime::Builder;

use super::train::load_model;
use crate::daemon::connection::StreamFlags;
use crate::daemon::{StopSignals, block_on};
use crate::flags::{GrammarFlags, LevelFlag};
use crate::io::input::{Input, STANDARD};
use crate::terminal::{say, shown};

/// Each read is handed to another thread, so it should be large.
const READ_SIZE: usize = 256 << 10;

/// Send lines to a daemon's stream
///
/// Each line is stored once and in order, across lost connections and restarts of the daemon. The exit status is 0
/// only when the daemon has synced all of the input to disk. With --follow that also holds across restarts of this
/// command and rotations of the files.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    target: StreamFlags,
    /// The lines to send; - is standard input, which is the default
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Send this file as it grows, until SIGTERM or Ctrl-C; may be repeated, and may have wildcards
    #[arg(long, value_name = "FILE", requires = "state")]
    follow: Vec<PathBuf>,
    /// A folder in which --follow keeps its place; it is created if need be
    #[arg(long, value_name = "DIR", requires = "follow")]
    state: Option<PathBuf>,
    /// With --follow, a line that does not match joins the record before it, as in a stack trace
    #[arg(long, value_name = "REGEX", requires = "follow")]
    record_start: Option<String>,
    /// When lines leave
    #[arg(long, value_name = "WHEN", default_value = "batch")]
    flush: When,
    /// With --flush record, let a line wait this long to be stored, which saves up to 6 bytes on each [default: not at
    /// all in a slow stream, and up to 1s in a busy one]
    #[arg(long, value_name = "TIME", value_parser = parse_duration, conflicts_with = "follow")]
    sync_delay: Option<Duration>,
    /// At the end, print the number of records and their bytes on the wire
    #[arg(short, long, conflicts_with = "quiet")]
    verbose: bool,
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
    if let Some(delay) = args.sync_delay {
        ensure!(flush == Flush::Record, "--sync-delay needs --flush record");
        options = options.sync_delay(delay);
    }
    let totals = match &args.state {
        Some(state) => follow(&args, state.clone(), options)?,
        None => send(&args, args.target.client()?, options)?,
    };
    if args.verbose {
        let Totals { records, bytes, wire_bytes } = totals;
        let (each, ratio) = (wire_bytes as f64 / records.max(1) as f64, bytes as f64 / wire_bytes.max(1) as f64);
        say(format_args!(
            "{records} records, {bytes} bytes, {wire_bytes} bytes on the wire ({each:.1} a record, {ratio:.2}x)"
        ));
    }
    Ok(())
}

fn send(args: &Args, client: Client, options: SendOptions) -> Result<Totals> {
    ensure!(args.files.len() <= 1, "give one FILE, or follow several with --follow");
    let input = Input::open(args.files.first().unwrap_or(&STANDARD.into()))?;
    block_on(Builder::new_current_thread(), args.target.connection.quiet, async {
        let mut sender = client.sender(&args.target.stream, options).await?;
        if let Err(error) = deliver(&mut sender, input).await {
            return Err(anyhow!("{error}; stored for sure: the first {} records", sender.acknowledged()));
        }
        let totals = Totals::of(&sender);
        sender.finish().await?;
        Ok(totals.with_traffic_of(&client))
    })
}

#[cfg(unix)]
fn follow(args: &Args, state: PathBuf, options: SendOptions) -> Result<Totals> {
    use gramz_daemon::internal::{Following, follow};

    // Where a shell has expanded a wildcard, the files after the first are bare.
    let paths = args.follow.iter().chain(&args.files);
    let pattern = |path: &PathBuf| {
        ensure!(path != STANDARD, "standard input cannot be followed; send it without --follow");
        Ok(path.to_str().with_context(|| format!("{} is not UTF-8: match it with a wildcard", shown(path)))?.to_owned())
    };
    let following = Following {
        patterns: paths.map(pattern).collect::<Result<_>>()?,
        state,
        record_start: args.record_start.clone(),
    };
    let connection = &args.target.connection;
    let client = args.target.client()?.give_up_after(connection.give_up.unwrap_or(Duration::MAX));
    block_on(Builder::new_current_thread(), connection.quiet, async {
        let mut signals = StopSignals::listen()?;
        Ok(follow(&client, &args.target.stream, options, following, signals.next()).await?)
    })
}

#[cfg(not(unix))]
fn follow(_: &Args, state: PathBuf, _: SendOptions) -> Result<Totals> {
    None.with_context(|| format!("{}: --follow needs a Unix system", shown(&state)))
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
