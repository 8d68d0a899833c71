//! Sheremet's grammatical codes, for comparison. No archive uses them in this form.
//!
//! All are one thing here: a word for each production of a grammar (`code`). The structural code has the user's
//! grammar. The others have the right-linear grammar of an `automaton`, and the `alphabetic` code takes a production's
//! word from its symbol alone. So one pair of decoders serves them all, `bitwise` and by `blocks`.

mod alphabetic;
mod automaton;
mod bitwise;
mod blocks;
mod code;
#[cfg(test)]
mod tests;
mod variable;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use gramz_codec::{Encoder, Level, Options};
use gramz_grammars::Grammar;
use gramz_grammars::internal::Tuning;
use serde_json::json;

use crate::io::output::Output;
use crate::io::{each, print_json};
use crate::sample::{Coverage, Sample};
use crate::stochastic::{Derivation, MAX_DERIVED_BYTES, derive};
use crate::terminal::printable;
use crate::timing::best_time;
use bitwise::Machine;
use blocks::Tables;
use code::Code;

#[derive(Default)]
struct Row {
    code: String,
    bits: usize,
    /// How many words the decoder's tables must hold. Only gramz's size counts its tables.
    words: Option<usize>,
    bitwise_speed: Option<f64>,
    block_speed: Option<f64>,
}

/// Prints the comparison for each file.
pub fn report(paths: &[PathBuf], grammar: Option<&Grammar>, level: Level, as_json: bool) -> Result<()> {
    let mut files = Vec::new();
    let outcome = each(paths, |path| {
        let sample = Sample::read(path, 4 * MAX_DERIVED_BYTES)?;
        let grammar = grammar.map(|grammar| grammar.tuned_to(sample.head())).or_else(|| Grammar::detect(sample.head()));
        let grammar = grammar.with_context(|| format!("{}: no grammar fits binary input; give one", sample.name))?;
        let coverage = Coverage::of(&grammar, &sample.text, sample.is_whole);
        let derivation = derive(&grammar, &coverage.accepted).context(sample.name.clone())?.derivation;
        let rows = compare(&derivation, &grammar, level).context(sample.name.clone())?;
        let symbols = derivation.word.len();
        if !as_json {
            return print(&sample.name, grammar.name(), symbols, &rows);
        }
        let result = |row: &Row| {
            json!({"code": row.code, "bits": row.bits, "bits_per_symbol": row.bits as f64 / symbols as f64,
                   "words": row.words, "bitwise_mb_per_s": row.bitwise_speed, "block_mb_per_s": row.block_speed})
        };
        files.push(json!({"file": sample.label, "grammar": grammar.name(), "symbols": symbols,
                          "results": rows.iter().map(result).collect::<Vec<_>>()}));
        Ok(())
    });
    if as_json {
        print_json(&files.into())?;
    }
    outcome
}

fn compare(derivation: &Derivation, grammar: &Grammar, level: Level) -> Result<Vec<Row>> {
    let (plain, states) = (automaton::stateless(&derivation.word), automaton::of_parser(derivation));
    let structural = Code::huffman(&derivation.grammar);
    let huffman = measure("Huffman", &Code::huffman(&plain.grammar), &plain)?;
    // Like Huffman's, it has one word for each symbol, whatever the state.
    let alphabetic =
        Row { words: huffman.words, ..measure("alphabetic", &alphabetic::code(&states.grammar), &states)? };
    Ok(vec![
        huffman,
        alphabetic,
        measure("automata", &Code::huffman(&states.grammar), &states)?,
        measure("structural", &structural, derivation)?,
        measure_variable_order(&structural, derivation)?,
        measure_gramz(&derivation.word, grammar, level)?,
    ])
}

/// The speed in MB/s of a decoder, which must restore `word`.
fn speed(name: &str, word: &[u8], decode: impl FnMut(&mut Vec<u8>) -> Result<()>) -> Result<Option<f64>> {
    let mut restored = Vec::new();
    let time = best_time(&mut restored, decode)?;
    ensure!(restored == word, "the {name} code did not restore the text exactly");
    Ok(Some(word.len() as f64 / 1e6 / time.as_secs_f64().max(1e-9)))
}

fn measure(name: &str, code: &Code, Derivation { steps, word, .. }: &Derivation) -> Result<Row> {
    let (bits, machine) = (code.encode(steps), Machine::new(code));
    let tables = Tables::new(&machine);
    let timed = |decode: &dyn Fn(&mut Vec<u8>)| {
        speed(name, word, |out| {
            decode(out);
            Ok(())
        })
    };
    Ok(Row {
        code: name.into(),
        bits: bits.length,
        words: Some(code.word_count()),
        bitwise_speed: timed(&|out| machine.decode(&bits.bytes, word.len(), out))?,
        block_speed: timed(&|out| tables.decode(&bits.bytes, word.len(), out))?,
    })
}

fn measure_variable_order(code: &Code, Derivation { steps, word, .. }: &Derivation) -> Result<Row> {
    let name = "structural, variable order";
    let width = variable::place_width(code.grammar, steps);
    let bits = variable::encode(code, steps.iter().map(|&step| (1, step)), width);
    ensure!(
        variable::decode(code, &bits.bytes, width).as_ref() == Some(word),
        "the code {name} did not restore the text"
    );
    Ok(Row { code: name.into(), bits: bits.length, words: Some(code.word_count()), ..Row::default() })
}

fn measure_gramz(word: &[u8], grammar: &Grammar, level: Level) -> Result<Row> {
    let name = format!("gramz -{}", level.get());
    let mut encoder = Encoder::with_options(Vec::new(), Options::new().level(level).grammar(grammar.clone()))?;
    encoder.write_all(word)?;
    let archive = encoder.finish()?;
    let decode = |out: &mut Vec<u8>| Ok(gramz_codec::Decoder::new(&archive[..]).write_to(out).map(drop)?);
    Ok(Row { bits: 8 * archive.len(), block_speed: speed(&name, word, decode)?, code: name, ..Row::default() })
}

fn print(name: &str, grammar: &str, symbols: usize, rows: &[Row]) -> Result<()> {
    let mut out = Output::stdout()?;
    writeln!(out, "{name}: grammar {}, on the first {symbols} bytes that it parses", printable(grammar))?;
    let mut line = |[code, bits, words, bitwise, blocks, gain]: [&str; 6]| {
        let line = format!("  {code:<27}{bits:>12}{words:>8}{bitwise:>14}{blocks:>13}{gain:>7}");
        writeln!(out, "{}", line.trim_end())
    };
    line(["code", "bits/symbol", "words", "bitwise MB/s", "blocks MB/s", "gain"])?;
    let number = |number: Option<f64>| number.map_or(String::new(), |number| format!("{number:.1}"));
    for row in rows {
        line([
            &row.code,
            &format!("{:.3}", row.bits as f64 / symbols as f64),
            &row.words.map_or(String::new(), |words| words.to_string()),
            &number(row.bitwise_speed),
            &number(row.block_speed),
            &number(row.block_speed.zip(row.bitwise_speed).map(|(blocks, bitwise)| blocks / bitwise)),
        ])?;
    }
    Ok(())
}
