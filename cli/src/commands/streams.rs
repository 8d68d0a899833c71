//! `gramz streams`

use std::io::Write;

use anyhow::{Context, Result};
use gramz_daemon::internal::{StreamSummary, delete_stream, format_moment, list_streams, seal_stream};
use tokio::runtime::Builder;

use crate::daemon::block_on;
use crate::daemon::connection::ConnectionFlags;
use crate::io::output::Output;
use crate::io::print_json;
use crate::terminal::printable;

/// List a daemon's streams, or seal or delete one
#[derive(clap::Args)]
pub struct Args {
    /// The daemon: HOST:PORT or unix:PATH
    #[arg(value_name = "ADDR")]
    address: Option<String>,
    /// Print JSON
    #[arg(long, group = "action")]
    json: bool,
    /// Seal all of this stream's records now, and wait until that is done
    #[arg(long, value_name = "STREAM", group = "action")]
    seal: Option<String>,
    /// Delete this stream with all of its records
    #[arg(long, value_name = "STREAM", group = "action")]
    delete: Option<String>,
    #[command(flatten)]
    connection: ConnectionFlags,
}

pub fn run(args: Args) -> Result<()> {
    let client = args.connection.client(&args.address.context("give the daemon's address: gramz streams ADDR")?)?;
    block_on(Builder::new_current_thread(), args.connection.quiet, async {
        match (&args.seal, &args.delete) {
            (Some(stream), _) => Ok(seal_stream(&client, stream).await?),
            (_, Some(stream)) => Ok(delete_stream(&client, stream).await?),
            _ if args.json => print_json(&list_streams(&client).await?.iter().map(StreamSummary::to_json).collect()),
            _ => Ok(Output::stdout()?.write_all(table(&list_streams(&client).await?).as_bytes())?),
        }
    })
}

fn table(streams: &[StreamSummary]) -> String {
    let row = |stream: &StreamSummary| {
        let (oldest, newest) = stream.arrivals.unzip();
        let [oldest, newest] = [oldest, newest].map(|time| time.map_or("-".to_owned(), format_moment));
        let records = [stream.records.start, stream.records.end.saturating_sub(1)];
        let [first, last] =
            records.map(|number| if stream.records.is_empty() { "-".to_owned() } else { number.to_string() });
        let [sealed, unsealed] = [stream.sealed_bytes, stream.log_bytes].map(|bytes| bytes.to_string());
        [printable(&stream.name), first, last, sealed, unsealed, oldest, newest, printable(&stream.trouble)]
    };
    let head = ["stream", "first", "last", "sealed bytes", "unsealed bytes", "oldest", "newest", ""].map(str::to_owned);
    let rows = Vec::from_iter([head].into_iter().chain(streams.iter().map(row)));
    let widths: [usize; 8] = std::array::from_fn(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    let line = |row: &[String; 8]| {
        let cell = |(column, text): (usize, &String)| match (column, widths[column]) {
            (1..=4, width) => format!("{text:>width$}  "),
            (_, width) => format!("{text:<width$}  "),
        };
        row.iter().enumerate().map(cell).collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
