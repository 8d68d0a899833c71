//! `gramz -d FILE.gmz...`

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::transfer::Transfer;
use super::{Args, EXTENSION, has_extension};
use crate::io::archive::{ArchiveInput, Content, copy};
use crate::io::each;
use crate::io::output::Protected;
use crate::terminal::say;

pub fn run(args: &Args, paths: &[PathBuf]) -> Result<()> {
    let inputs = args.protected(paths);
    each(paths, |path| {
        let mut source = args.open_archive(path)?;
        restore(args, &mut source, &inputs).context(source.input.name)
    })
}

fn restore(args: &Args, source: &mut ArchiveInput, inputs: &Protected) -> Result<()> {
    let mut transfer = Transfer::begin(args, &source.input, inputs, |path: &Path| {
        ensure!(has_extension(path), "its name does not end in .{EXTENSION}; use -o or -c");
        Ok(path.with_extension(""))
    })?;
    source.wants_progress = transfer.wants_progress();
    let (threads, out) = (args.pack.threads.threads, &mut transfer.output);
    let length = if args.force && !out.is_file() {
        match source.content(threads)? {
            Content::Original(original) => copy(original, out)?,
            Content::Foreign(bytes) => {
                let mut bytes = source.input.watch(bytes);
                let length = io::copy(&mut bytes, out)?;
                bytes.finish().map(|()| length)?
            }
        }
    } else {
        source.restore(threads, out)?
    };

    let wants_summary = transfer.wants_summary();
    transfer.finish()?;
    if wants_summary {
        say(format_args!("{}: {length} bytes", source.input.name));
    }
    Ok(())
}
