//! The fuzz targets. Each has a `run`, which panics on a fault, and `seeds` to start from.

pub mod archive;
pub mod block;
pub mod grammar;
mod memory;
pub mod model;
pub mod protocol;
pub mod round_trip;
mod table;

use std::path::Path;
use std::sync::LazyLock;
use std::{env, fs};

use gramz_benches::sample;
use gramz_codec::{Grammar, Level};

/// Stands between the pieces of an input. Unlike a length, it survives a mutation that inserts or drops bytes.
const SEPARATOR: &[u8] = b"\xf5CUT";

/// Writes seeds to the folder that `GRAMZ_FUZZ_SEEDS` names, if it names one.
pub fn plant(seeds: fn() -> Vec<Vec<u8>>) {
    let Some(folder) = env::var_os("GRAMZ_FUZZ_SEEDS") else { return };
    for (number, seed) in seeds().iter().enumerate() {
        fs::write(Path::new(&folder).join(format!("seed-{number}")), seed).expect("the seeds' folder is writable");
    }
}

fn pieces<'a>(input: &'a [u8], separator: &[u8]) -> Vec<&'a [u8]> {
    let mut start = 0;
    let ends = memchr::memmem::find_iter(input, separator).chain([input.len()]);
    ends.map(|end| &input[std::mem::replace(&mut start, end + separator.len())..end]).collect()
}

fn level(choice: u8) -> Level {
    Level::new(u32::from(choice % 9) + 1)
}

/// One of the built-in grammars, or none.
fn builtin(choice: u8) -> Option<&'static Grammar> {
    static ALL: LazyLock<Vec<Grammar>> =
        LazyLock::new(|| Grammar::builtin_names().iter().filter_map(|name| Grammar::builtin(name)).collect());
    ALL.get(usize::from(choice) % (ALL.len() + 1))
}

/// A short text of each kind that the project has examples of.
fn samples(length: usize) -> Vec<Vec<u8>> {
    let shop = include_bytes!("../../examples/shop.sql");
    let generated = sample::FORMATS.iter().map(|format| sample::generate(format, length));
    let tables = (0..table::LAYOUTS).map(|layout| table::Recipe::sample(layout).text(layout, length));
    generated.chain(tables).chain([shop[..length].to_vec()]).collect()
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == b'\n')
}
