//! What compressing and restoring share: choosing the output, and removing the source safely.

use std::fs;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::Args;
use crate::io::input::{Identity, Input, STANDARD};
use crate::io::output::{Output, Protected};
use crate::io::watch::Stamp;
use crate::terminal::with_progress;

/// One input on its way to its output.
pub struct Transfer<'a> {
    args: &'a Args,
    input: &'a Input,
    pub output: Output,
}

impl<'a> Transfer<'a> {
    /// Opens the output that the flags ask for, or else the one that `beside` names for the input's path.
    pub fn begin(
        args: &'a Args,
        input: &'a Input,
        inputs: &Protected,
        beside: impl FnOnce(&Path) -> Result<PathBuf>,
    ) -> Result<Self> {
        let output = match (&args.output, &input.path) {
            (Some(output), _) => Output::create(output, args.force, inputs),
            (None, Some(path)) if !args.stdout => Output::derived(&beside(path)?, args.force, inputs),
            (None, _) => Output::create(Path::new(STANDARD), args.force, inputs),
        }?;
        Ok(Self { args, input, output })
    }

    pub fn wants_progress(&self) -> bool {
        // A bar would garble what is typed or shown: here, by a pager at the end of the pipe, or by a program that asks
        // for its password.
        let in_the_way =
            self.input.file.is_terminal() || self.args.from_command || (self.args.decompress && !self.output.is_file());
        self.args.wants_progress() && !in_the_way && !self.output.is_terminal()
    }

    pub fn reader(&self) -> io::Result<Box<dyn Read + 'a>> {
        Ok(with_progress(self.input.reader()?, &self.input.name, self.input.length(), self.wants_progress()))
    }

    /// Whether to print a line about the result. Scripts get none unless they ask.
    pub fn wants_summary(&self) -> bool {
        self.args.verbose || (!self.args.quiet && self.output.is_file() && io::stderr().is_terminal())
    }

    pub fn finish(self) -> Result<()> {
        let Some((path, before)) = self.input.path.as_ref().zip(self.input.metadata.as_ref()) else {
            return self.output.commit(false);
        };
        let remove = self.args.rm && self.output.is_file();
        self.output.inherit(self.input, true);
        self.output.commit(remove)?;
        if remove {
            let is_same_file = Identity::of_path(&Path::new(".").join(path)) == Identity::of_file(&self.input.file);
            let unchanged =
                Stamp::of(&path.metadata()?).has_same_content(Stamp::of(before)) && (is_same_file || !cfg!(unix));
            ensure!(unchanged, "it changed while it was read, so it is kept");
            fs::remove_file(path).context("cannot remove it")?;
        }
        Ok(())
    }
}
