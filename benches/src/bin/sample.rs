//! Writes generated data to standard output: `sample FORMAT BYTES`.

use std::io::{self, BufWriter, Write};

use gramz_benches::sample;

fn main() -> io::Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [format, length] = &arguments[..] else { return Err(io::Error::other("usage: sample FORMAT BYTES")) };
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    sample::write(format, length.parse().map_err(io::Error::other)?, &mut out)?;
    out.flush()
}
