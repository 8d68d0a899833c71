//! Repeats the experiments of SQUOZE (1959), Hehner (1977), and Bird and Mudge (1996) on today's assembly.
//!
//! `papers [FILE.s...]` reads the files, or else has the local compiler emit the grammar crate, which like Hehner's
//! sample is a compiler.

mod assembly;
mod operations;
mod patterns;

use std::process::{Command, ExitCode};
use std::{env, fs, io};

use assembly::Program;
use operations::Cost;

/// Hehner's pairing took 47 operations to 178.
const NEW_OPERATIONS: usize = 131;

fn main() -> ExitCode {
    let read = |path: String| fs::read(&path).map_err(|error| io::Error::other(format!("{path}: {error}")));
    let files: io::Result<Vec<_>> =
        if env::args_os().len() > 1 { env::args().skip(1).map(read).collect() } else { compile() };
    match files.and_then(|files| report(&String::from_utf8_lossy(&files.join(&b'\n')))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("papers: {error}");
            ExitCode::FAILURE
        }
    }
}

fn compile() -> io::Result<Vec<Vec<u8>>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("grammars.s");
    let status = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .env("CARGO_INCREMENTAL", "0")
        .args(["rustc", "--quiet", "--package", "gramz-grammars", "--lib", "--"])
        .args(["-Copt-level=2", "-Ccodegen-units=1", "-Cdebug-assertions=off", "-Coverflow-checks=off"])
        .arg(format!("--emit=asm={}", path.display()))
        .status()?;
    if status.success() { Ok(vec![fs::read(path)?]) } else { Err(io::Error::other("the compiler failed")) }
}

fn report(text: &str) -> io::Result<()> {
    let Program { operations, basic_blocks } = Program::read(text);
    let count: usize = operations.iter().map(Vec::len).sum();
    if count == 0 {
        return Err(io::Error::other("the assembly has no instructions"));
    }
    let huffman = operations::conditional(&operations, 0);
    println!("{count} instructions, {} distinct operations, {} basic blocks\n", huffman.words, basic_blocks.len());
    println!("{:<32}{:>16}{:>12}{:>12}", "code", "bits/operation", "code words", "published");
    let row = |name: &str, Cost { bits, words }, published: &str| {
        println!("{name:<32}{:>16.2}{words:>12}{published:>12}", bits as f64 / count as f64);
    };
    row("fixed width", operations::fixed_width(&operations), "8");
    row("two tiers (SQUOZE)", operations::two_tiers(&operations), "7.5");
    row("Huffman", huffman, "3.6");
    row("iterative pairing", operations::conditional(&operations::paired(&operations, NEW_OPERATIONS), 0), "1.8");
    for (order, published) in [(1, "2.1"), (2, "1.7"), (3, "1.6")] {
        row(&format!("conditional on {order} before"), operations::conditional(&operations, order), published);
    }

    println!("\n{:<32}{:>16}{:>12}{:>12}", "patterns (Bird and Mudge)", "size left", "table bytes", "published");
    let steps = patterns::choose(&basic_blocks, 128);
    for (best, published) in [(16, "63-76%"), (128, "40-49%")] {
        let chosen = &steps[..best.min(steps.len())];
        let (saved, table) =
            chosen.iter().fold((0, 0), |(saved, table), it| (saved + it.saved_bytes, table + it.bytes));
        let original = count * patterns::INSTRUCTION_BYTES;
        let left = 100.0 * (original - saved + table) as f64 / original as f64;
        println!("{:<32}{left:>15.1}%{table:>12}{published:>12}", format!("the best {best}"));
    }
    Ok(())
}
