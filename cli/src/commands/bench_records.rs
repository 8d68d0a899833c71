//! `gramz bench --records`: each line as a record that must be decodable as soon as it is sent.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gramz_codec::Grammar;
use gramz_codec::record::{Event, MAX_RECORD_SIZE, Model, RecordDecoder, RecordEncoder};
use serde_json::json;

use super::train::load_model;
use crate::io::input::Input;
use crate::io::output::Output;
use crate::io::{each, print_json};

/// zstd's default, which is what shippers use.
const ZSTD_LEVEL: i32 = 3;

pub fn report(files: &[PathBuf], grammar: Option<&Grammar>, model: Option<&Path>, as_json: bool) -> Result<()> {
    let (model, mut reports) = (model.map(load_model).transpose()?, Vec::new());
    let outcome = each(files, |path| {
        let (mut input, mut original) = (Input::open(path)?, Vec::new());
        std::io::copy(&mut input.file, &mut original).with_context(|| input.name.clone())?;
        let lines = original.split_inclusive(|&byte| byte == b'\n');
        let records = Vec::from_iter(lines.flat_map(|line| line.chunks(MAX_RECORD_SIZE)));
        let rows = measure(&records, grammar, model.as_ref()).with_context(|| input.name.clone())?;
        let (count, size) = (records.len(), original.len());
        let figures = |bytes: usize| (bytes as f64 / count.max(1) as f64, size as f64 / bytes.max(1) as f64);
        if as_json {
            let result = |&(codec, bytes): &(&str, usize)| json!({"codec": codec, "wire_bytes": bytes, "bytes_per_record": figures(bytes).0, "ratio": figures(bytes).1});
            reports.push(json!({"file": input.label(), "original_bytes": size, "records": count,
                                "results": rows.iter().map(result).collect::<Vec<_>>()}));
            return Ok(());
        }
        let mut out = Output::stdout()?;
        writeln!(out, "{}: {size} bytes, {count} records", input.name)?;
        writeln!(out, "  {:<34}{:>12}{:>14}{:>9}", "codec", "bytes", "bytes/record", "ratio")?;
        for (codec, bytes) in rows {
            let (per_record, ratio) = figures(bytes);
            writeln!(out, "  {codec:<34}{bytes:>12}{per_record:>14.1}{ratio:>9.2}")?;
        }
        Ok(())
    });
    if as_json {
        print_json(&reports.into())?;
    }
    outcome
}

fn measure(records: &[&[u8]], grammar: Option<&Grammar>, model: Option<&Model>) -> Result<Vec<(&'static str, usize)>> {
    let mut rows = vec![
        ("gramz", gramz_size(records, grammar, None, false)?),
        ("gramz, marker at each record", gramz_size(records, grammar, None, true)?),
    ];
    if let Some(model) = model {
        let size = gramz_size(records, grammar, Some(model), false)?;
        rows.extend([("gramz with the model", size), ("gramz with the model's upload", size + model.to_bytes().len())]);
    }
    let mut zstd = zstd::Encoder::new(Vec::new(), ZSTD_LEVEL)?;
    records.iter().try_for_each(|record| zstd.write_all(record).and_then(|()| zstd.flush()))?;
    rows.push(("zstd -3, flushed at each record", zstd.get_ref().len()));
    Ok(rows)
}

fn gramz_size(records: &[&[u8]], grammar: Option<&Grammar>, model: Option<&Model>, marks_each: bool) -> Result<usize> {
    let (mut encoder, mut wire) = (RecordEncoder::new(grammar, model), Vec::new());
    for record in records {
        encoder.encode(record, &mut wire)?;
        if marks_each {
            encoder.sync(&mut wire);
        }
    }
    encoder.sync(&mut wire);
    let (mut decoder, mut expected) = (RecordDecoder::new(model), records.iter());
    decoder.feed(&wire);
    while let Some(event) = decoder.next_event()? {
        if let Event::Record(record) = event {
            ensure!(expected.next() == Some(&record), "gramz did not restore a record exactly");
        }
    }
    ensure!(expected.next().is_none(), "gramz did not restore every record");
    Ok(wire.len())
}
