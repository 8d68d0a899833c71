//! `gramz -l FILE.gmz...`

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use gramz_codec::internal::{BlockListing, DoubtListing, Listing, TableListing, hex};
use serde_json::{Value, json};

use super::Args;
use crate::io::input::Input;
use crate::io::output::Output;
use crate::io::{each, print_json};
use crate::terminal::{percent, printable};

pub fn run(args: &Args, paths: &[PathBuf]) -> Result<()> {
    let mut files = Vec::new();
    let outcome = each(paths, |path| {
        let source = args.open_archive(path)?;
        let input = &source.input;
        let list = || {
            let mut archive = source.indexed()?;
            let mut listing = archive.listing();
            if listing.dump.names_clash && listing.dump.tables_complete {
                listing.dump = archive.parse_tables(args.pack.threads.threads)?;
            }
            anyhow::Ok(listing)
        };
        let listing = list().with_context(|| input.name.clone())?;
        if args.json {
            files.push(to_json(input, &listing));
            return Ok(());
        }
        Ok(print(&mut BufWriter::new(Output::stdout()?), &input.name, &listing, args.verbose)?)
    });
    if args.json {
        print_json(&files.into())?;
    }
    outcome
}

fn print(out: &mut impl Write, name: &str, listing: &Listing, with_blocks: bool) -> io::Result<()> {
    let Listing { total, archive_bytes, .. } = *listing;
    writeln!(out, "{name}")?;
    match printable(&listing.grammars.join(", ")).as_str() {
        "" => writeln!(out, "  grammar   none")?,
        names => writeln!(out, "  grammar   {names}, {:.1}% parsed", percent(listing.parsed_bytes, total.bytes))?,
    }
    writeln!(out, "  original  {} bytes, {} lines", total.bytes, total.lines())?;
    writeln!(out, "  archive   {archive_bytes} bytes ({:.2}x)", total.bytes as f64 / archive_bytes as f64)?;
    match listing.archives {
        1 => writeln!(out, "  blocks    {}", total.blocks)?,
        archives => writeln!(out, "  blocks    {}, in {archives} concatenated archives", total.blocks)?,
    }
    if let Some(level) = listing.level {
        writeln!(out, "  level     {level}")?;
    }
    if let Some(hash) = &listing.blake3 {
        writeln!(out, "  blake3    {}", hex(hash))?;
    }
    if listing.parity_percent > 0 {
        writeln!(out, "  parity    {}%", listing.parity_percent)?;
    }
    match listing.dump.dump_complete {
        Some(true) => writeln!(out, "  dump      complete")?,
        Some(false) => writeln!(out, "  dump      NOT complete: it stops before its end")?,
        None => {}
    }
    if !listing.dump.tables.is_empty() {
        writeln!(out, "\n  {:>12} {:>14}  table", "rows", "bytes")?;
    }
    for TableListing { name, rows, bytes } in &listing.dump.tables {
        writeln!(out, "  {rows:>12} {bytes:>14}  {}", printable(name))?;
    }
    for DoubtListing { block, table, reason } in &listing.dump.doubts {
        let what = table.as_deref().map_or("the tables from there on".into(), printable);
        writeln!(out, "  In block {block}, {}: cat --table refuses {what}.", printable(reason))?;
    }
    if listing.dump.is_old {
        writeln!(out, "  The first release made this list, and it may be wrong. cat --table parses the dump again.")?;
    }
    if !listing.dump.tables_complete {
        writeln!(out, "  This list may lack tables or rows: the dump was packed in pieces, or has too many.")?;
    }
    if with_blocks {
        writeln!(out, "\n  {:>8} {:>14} {:>25} {:>21}", "block", "offset", "bytes", "lines")?;
        for BlockListing { offset, before, after } in &listing.blocks {
            let bytes = format!("{}:{}", before.bytes, after.bytes);
            let lines = format!("{}:{}", before.newlines + 1, after.lines());
            writeln!(out, "  {:>8} {offset:>14} {bytes:>25} {lines:>21}", after.blocks)?;
        }
    }
    out.flush()
}

fn to_json(input: &Input, listing: &Listing) -> Value {
    let table = |table: &TableListing| json!({"name": table.name, "rows": table.rows, "bytes": table.bytes});
    let doubt = |doubt: &DoubtListing| json!({"block": doubt.block, "table": doubt.table, "reason": doubt.reason});
    let block = |BlockListing { offset, before, after }: &BlockListing| {
        json!({"offset": offset, "first_byte": before.bytes, "bytes": after.bytes - before.bytes,
               "first_line": before.newlines + 1, "last_line": after.lines()})
    };
    json!({
        "file": input.label(),
        "archives": listing.archives,
        "grammars": listing.grammars,
        "archive_bytes": listing.archive_bytes,
        "original_bytes": listing.total.bytes,
        "parsed_bytes": listing.parsed_bytes,
        "lines": listing.total.lines(),
        "records": listing.records,
        "blake3": listing.blake3.as_ref().map(hex),
        "level": listing.level,
        "parity_percent": listing.parity_percent,
        "dump_complete": listing.dump.dump_complete,
        "doubts": listing.dump.doubts.iter().map(doubt).collect::<Value>(),
        "old_index": listing.dump.is_old,
        "tables_complete": listing.dump.tables_complete,
        "tables": listing.dump.tables.iter().map(table).collect::<Value>(),
        "blocks": listing.blocks.iter().map(block).collect::<Value>(),
    })
}
