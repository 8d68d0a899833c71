//! How every command reads its inputs and writes its outputs.

pub mod archive;
mod attributes;
mod draft;
pub mod input;
pub mod output;
pub mod program;
pub mod signals;
mod sparse;
pub mod standard;
pub mod watch;

use std::io::Write;

use anyhow::Result;

use crate::terminal::{Reported, report};

/// Runs `action` on every item, even after it has failed on one.
pub fn each<T>(items: impl IntoIterator<Item = T>, action: impl FnMut(T) -> Result<()>) -> Result<()> {
    let failures = items.into_iter().map(action).filter_map(Result::err).inspect(report).count();
    if failures == 0 { Ok(()) } else { Err(Reported.into()) }
}

pub fn print_json(value: &serde_json::Value) -> Result<()> {
    Ok(output::Output::stdout()?.write_all(format!("{value:#}\n").as_bytes())?)
}
