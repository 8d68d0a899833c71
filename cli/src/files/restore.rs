//! `gramz -d FILE.gmz...`

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gramz_codec::Decoder;
use gramz_codec::internal::MARKER;

use super::transfer::Transfer;
use super::{Args, EXTENSION, has_extension};
use crate::io::each;
use crate::io::input::Input;
use crate::io::output::Protected;
use crate::terminal::say;

pub fn run(args: &Args, paths: &[PathBuf]) -> Result<()> {
    let inputs = Protected::new(paths);
    each(paths, |path| {
        let input = Input::open_archive(path, args.force)?;
        restore(args, &input, &inputs).context(input.name)
    })
}

fn restore(args: &Args, input: &Input, inputs: &Protected) -> Result<()> {
    let mut transfer = Transfer::begin(args, input, inputs, |path: &Path| {
        ensure!(has_extension(path), "its name does not end in .{EXTENSION}; use -o or -c");
        Ok(path.with_extension(""))
    })?;
    let (mut reader, mut head) = (transfer.reader(), Vec::new());
    (&mut reader).take(MARKER.len() as u64).read_to_end(&mut head)?;
    let mut reader = head.as_slice().chain(reader);
    let length = if head != MARKER && args.force && !transfer.output.is_file() {
        io::copy(&mut reader, &mut transfer.output)?
    } else {
        Decoder::with_threads(&mut reader, args.pack.threads.threads).write_to(&mut transfer.output)?
    };
    drop(reader);

    let wants_summary = transfer.wants_summary();
    transfer.finish()?;
    if wants_summary {
        say(format_args!("{}: {length} bytes", input.name));
    }
    Ok(())
}
