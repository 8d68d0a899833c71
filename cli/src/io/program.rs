//! A program whose output is to be compressed.

use std::io::PipeWriter;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};

use anyhow::{Context, Result, ensure};

/// It is killed if it is dropped before it has ended.
pub struct Program(Child);

impl Program {
    /// Starts `program` without a shell, to write to `pipe`. It shares gramz's standard input and standard error.
    pub fn start(program: &Path, arguments: &[PathBuf], pipe: PipeWriter) -> Result<Self> {
        keep_exit_statuses();
        Command::new(program).args(arguments).stdout(pipe).spawn().map(Self).context("cannot run it")
    }

    /// Waits for it to end, and fails unless it has succeeded.
    pub fn wait(mut self) -> Result<()> {
        let status = self.0.wait().context("cannot learn how it ended")?;
        ensure!(status.success(), "it failed ({status}), so its output is not kept");
        Ok(())
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// If the parent left SIGCHLD ignored, the system would throw the program's exit status away.
fn keep_exit_statuses() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(libc::SIGCHLD, std::sync::Arc::default());
}
