//! `gramz tail`

use std::io::Write;

use anyhow::{Result, ensure};
use gramz_daemon::Tail;
use gramz_daemon::internal::{Selection, now, parse_moment, tail_selection};
use tokio::runtime::Builder;

use crate::daemon::block_on;
use crate::daemon::connection::StreamFlags;
use crate::io::output::Output;
use crate::terminal::printable;

/// Print a daemon's stream
///
/// Only records that are on the daemon's disk are shown. The output is exact, except that a terminal gets control
/// characters spelled out. WHEN is like 2h (ago), "2026-03-01 14:00" (local), 2026-03-01T14:00:00Z or @1772373600.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    target: StreamFlags,
    /// The number of the first record to print
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    from: u64,
    /// Only records that reached the daemon at this time or later
    #[arg(long, value_name = "WHEN", value_parser = parse_moment)]
    since: Option<u64>,
    /// Only records that reached the daemon before this time
    #[arg(long, value_name = "WHEN", value_parser = parse_moment, conflicts_with = "follow")]
    until: Option<u64>,
    /// Only the last N of those records
    #[arg(short = 'n', long, value_name = "N")]
    last: Option<u64>,
    /// Wait for new records instead of exiting at the end
    #[arg(short, long)]
    follow: bool,
}

pub fn run(args: Args) -> Result<()> {
    ensure!(!args.follow || args.since <= Some(now()), "--follow cannot start at a time that is yet to come");
    let (client, selection) =
        (args.target.client()?, Selection { since: args.since, until: args.until, last: args.last });
    block_on(Builder::new_current_thread(), args.target.connection.quiet, async {
        print(tail_selection(&client, &args.target.stream, args.from, selection, args.follow).await?).await
    })
}

async fn print(mut tail: Tail) -> Result<()> {
    let mut out = Output::stdout()?;
    let is_terminal = out.is_terminal();
    loop {
        let expected = tail.position();
        let batch = tail.next().await?;
        let first = batch.as_ref().map_or(tail.position(), |batch| batch.first());
        if first > expected {
            tracing::warn!("the daemon no longer has records {expected} to {}", first - 1);
        }
        let Some(batch) = batch else { return Ok(()) };
        match is_terminal {
            true => out.write_all(batch.records().map(for_terminal).collect::<String>().as_bytes()),
            false => out.write_all(batch.bytes()),
        }?;
    }
}

/// A record as whole lines, with no control character but tabs. Whoever can log a line must not command a terminal.
fn for_terminal(record: &[u8]) -> String {
    let line = |line: &str| line.split('\t').map(printable).collect::<Vec<_>>().join("\t") + "\n";
    String::from_utf8_lossy(record).lines().map(line).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_terminal_gets_text_only() {
        assert_eq!(super::for_terminal(b"a\tb\r\n\x1b[2Jc\rd"), "a\tb\n\\u{1b}[2Jc\\rd\n");
    }
}
