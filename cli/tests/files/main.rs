//! The commands for files and archives, through the real binary.
#![cfg(unix)]

mod backups;
mod commands;
mod encryption;
mod explain;
mod faults;
mod forms;
mod grammars;
mod habits;
mod help;
mod limits;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use gramz_benches::sample;
use tempfile::TempDir;

const GRAMZ: &str = env!("CARGO_BIN_EXE_gramz");

/// A folder in which to run shell commands, with `gramz` on the path.
struct Sandbox(TempDir);

#[derive(Debug)]
struct Outcome {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Sandbox {
    /// It holds `shop.sql` and `shop.csv`.
    fn new() -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        sandbox.write("shop.sql", sample::generate("pgdump", 30_000));
        sandbox.write("shop.csv", sample::generate("csv", 10_000));
        sandbox
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The files other than the two that it starts with.
    fn new_files(&self) -> Vec<String> {
        let names =
            fs::read_dir(self.0.path()).unwrap().map(|entry| entry.unwrap().file_name().to_string_lossy().into_owned());
        let mut names: Vec<_> = names.filter(|name| name != "shop.sql" && name != "shop.csv").collect();
        names.sort();
        names
    }

    fn command(&self, script: &str) -> Command {
        let path = format!("{}:{}", Path::new(GRAMZ).parent().unwrap().display(), std::env::var("PATH").unwrap());
        let mut command = Command::new("bash");
        command
            .args(["-eo", "pipefail", "-c", script])
            .current_dir(self.0.path())
            .env("PATH", path)
            .stdin(Stdio::null());
        command
    }

    fn run(&self, script: &str) -> Outcome {
        let output = self.command(script).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Outcome { status: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }

    /// Runs a script that must succeed with nothing on standard error, and returns what it prints.
    #[track_caller]
    fn succeeds(&self, script: &str) -> String {
        let outcome = self.run(script);
        assert!(outcome.status == Some(0) && outcome.stderr.is_empty(), "{script}: {outcome:?}");
        outcome.stdout
    }

    /// Runs a script that must exit with 1, and say `message`.
    #[track_caller]
    fn fails(&self, script: &str, message: &str) -> Outcome {
        let outcome = self.run(script);
        assert!(outcome.status == Some(1) && outcome.stderr.contains(message), "{script}: {outcome:?}");
        outcome
    }

    #[track_caller]
    fn json(&self, script: &str) -> serde_json::Value {
        serde_json::from_str(&self.succeeds(script)).unwrap()
    }

    /// Waits until a running gramz has written some of an output.
    fn await_draft(&self) {
        let is_begun = |name: &String| {
            name.starts_with(".gramz-") && self.path(name).metadata().is_ok_and(|draft| draft.len() > 0)
        };
        let begun = (0..6000).any(|_| {
            std::thread::sleep(std::time::Duration::from_millis(10));
            self.new_files().iter().any(is_begun)
        });
        assert!(begun, "no output appeared");
    }
}
