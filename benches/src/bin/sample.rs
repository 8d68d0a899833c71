//! Writes generated data to standard output: `sample FORMAT BYTES`.

use std::io::{self, BufWriter, Write};

use gramz_benches::{app_log, sample};

fn main() -> io::Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [format, length] = &arguments[..] else { return Err(io::Error::other("usage: sample FORMAT BYTES")) };
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match (format.as_str(), length.parse().map_err(io::Error::other)?) {
        ("app-log", length) => out.write_all(app_log::generate(length as usize).as_bytes())?,
        (format, length) => sample::write(format, length, &mut out)?,
    }
    out.flush()
}
