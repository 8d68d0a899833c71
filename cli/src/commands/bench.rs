//! `gramz bench`

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use gramz_codec::{Decoder, Encoder, Options};
use serde_json::json;

use crate::codes;
use crate::flags::{GrammarFlags, LevelFlag};
use crate::io::input::Input;
use crate::io::output::Output;
use crate::io::{each, print_json};
use crate::terminal::{percent, printable};
use crate::timing::best_time;

const ZSTD_LEVELS: [i32; 3] = [3, 9, 19];

/// Measure size and speed beside zstd, in memory and on one thread
#[derive(clap::Args)]
pub struct Args {
    /// The files to measure
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Compare Sheremet's alphabetic, automata and structural codes instead, on the head of each file
    #[arg(long)]
    codes: bool,
    /// Take each line as a record to send at once, and compare the bytes with zstd flushed at each record
    #[arg(long, conflicts_with_all = ["codes", "level"])]
    records: bool,
    /// With --records, also measure this model from `gramz train`
    #[arg(long, requires = "records")]
    model: Option<PathBuf>,
    #[command(flatten)]
    level: LevelFlag,
    #[command(flatten)]
    grammar: GrammarFlags,
}

struct Measurement {
    codec: String,
    bytes: usize,
    ratio: f64,
    pack_speed: f64,
    unpack_speed: f64,
}

pub fn run(args: Args) -> Result<()> {
    if args.codes {
        return codes::report(&args.files, args.grammar.load()?.as_ref(), args.level.get(), args.json);
    }
    if args.records {
        return super::bench_records::report(
            &args.files,
            args.grammar.load()?.as_ref(),
            args.model.as_deref(),
            args.json,
        );
    }
    let mut options = Options::new().level(args.level.get());
    if let Some(grammar) = args.grammar.load()? {
        options = options.grammar(grammar);
    }
    let mut files = Vec::new();
    let outcome = each(&args.files, |path| {
        let input = Input::open(path)?;
        let name = input.name.clone();
        bench(input, &args, &options, &mut files).context(name)
    });
    if args.json {
        print_json(&files.into())?;
    }
    outcome
}

fn bench(mut input: Input, args: &Args, options: &Options, files: &mut Vec<serde_json::Value>) -> Result<()> {
    let mut original = Vec::new();
    std::io::copy(&mut input.file, &mut original)?;
    let mut report = gramz_codec::Report::default();
    let pack = |packed: &mut Vec<u8>| {
        let mut encoder = Encoder::with_options(packed, options.clone())?;
        encoder.write_all(&original)?;
        report = encoder.finish_with_report()?.1;
        Ok(())
    };
    let unpack = |packed: &[u8], restored: &mut Vec<u8>| Ok(Decoder::new(packed).write_to(restored).map(drop)?);
    let mut rows = vec![measure(format!("gramz -{}", args.level.get().get()), &original, pack, unpack)?];
    for level in ZSTD_LEVELS {
        let (mut packer, mut unpacker) = (zstd::bulk::Compressor::new(level)?, zstd::bulk::Decompressor::new()?);
        // gramz checks what it decodes, so zstd does too, as its command does.
        packer.include_checksum(true)?;
        let pack = |packed: &mut Vec<u8>| Ok(packer.compress_to_buffer(&original, packed).map(drop)?);
        let unpack = |packed: &[u8], out: &mut Vec<u8>| Ok(unpacker.decompress_to_buffer(packed, out).map(drop)?);
        rows.push(measure(format!("zstd -{level}"), &original, pack, unpack)?);
    }

    if args.json {
        let result = |row: &Measurement| {
            json!({"codec": row.codec, "archive_bytes": row.bytes, "ratio": row.ratio,
                   "pack_mb_per_s": row.pack_speed, "unpack_mb_per_s": row.unpack_speed})
        };
        files.push(json!({"file": input.label(), "original_bytes": original.len(), "grammar": report.grammar,
                          "parsed_bytes": report.parsed_bytes, "results": rows.iter().map(result).collect::<Vec<_>>()}));
        return Ok(());
    }
    let grammar = printable(report.grammar.as_deref().unwrap_or("none"));
    let parsed = percent(report.parsed_bytes, report.original_bytes);
    let mut out = Output::stdout()?;
    writeln!(out, "{}: {} bytes, grammar {grammar}, {parsed:.1}% parsed", input.name, original.len())?;
    writeln!(out, "  {:<10}{:>12}{:>9}{:>12}{:>13}", "codec", "bytes", "ratio", "pack MB/s", "unpack MB/s")?;
    for Measurement { codec, bytes, ratio, pack_speed, unpack_speed } in rows {
        writeln!(out, "  {codec:<10}{bytes:>12}{ratio:>9.2}{pack_speed:>12.1}{unpack_speed:>13.1}")?;
    }
    Ok(())
}

fn measure(
    codec: String,
    original: &[u8],
    pack: impl FnMut(&mut Vec<u8>) -> Result<()>,
    mut unpack: impl FnMut(&[u8], &mut Vec<u8>) -> Result<()>,
) -> Result<Measurement> {
    let mut packed = Vec::with_capacity(zstd::zstd_safe::compress_bound(original.len()));
    let mut restored = Vec::with_capacity(original.len());
    let speed = |time: Duration| original.len() as f64 / 1e6 / time.as_secs_f64().max(1e-9);
    let pack_speed = speed(best_time(&mut packed, pack)?);
    let unpack_speed = speed(best_time(&mut restored, |out| unpack(&packed, out))?);
    ensure!(restored == original, "{codec} did not restore the file exactly");
    let ratio = original.len() as f64 / packed.len() as f64;
    Ok(Measurement { codec, bytes: packed.len(), ratio, pack_speed, unpack_speed })
}
