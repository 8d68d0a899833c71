//! Messages and progress, on standard error.

use std::fmt;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use gramz_codec::Report;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A failure whose messages have been printed already.
#[derive(Debug)]
pub struct Reported;

impl fmt::Display for Reported {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("see the messages above")
    }
}

impl std::error::Error for Reported {}

/// `text` with its control characters spelled out, so that it cannot command a terminal or forge a line.
pub fn printable(text: &str) -> String {
    let is_unsafe =
        |letter: char| letter.is_control() || matches!(letter, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let mut safe = String::with_capacity(text.len());
    for letter in text.chars() {
        if is_unsafe(letter) { safe.extend(letter.escape_default()) } else { safe.push(letter) }
    }
    safe
}

/// Like [`printable`], and cut to at most `width` characters.
pub fn excerpt(text: &str, width: usize) -> String {
    let safe = printable(text);
    if safe.chars().count() <= width { safe } else { safe.chars().take(width - 1).chain(['…']).collect() }
}

/// A path as messages show it.
pub fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// Prints a message. Unlike `eprintln!`, it does not panic when standard error is closed.
pub fn say(message: impl fmt::Display) {
    print_lines(&format!("gramz: {message}"));
}

/// Like [`say`], without the program's name.
pub fn print_lines(text: &str) {
    let lines: String = text.lines().map(|line| printable(line) + "\n").collect();
    let _ = crate::io::standard::write_to_stderr(lines.as_bytes());
}

/// Prints a failure with its causes.
pub fn report(error: &anyhow::Error) {
    if !error.is::<Reported>() {
        say(format_args!("{error:#}"));
    }
}

/// `part` as a percentage of `whole`, rounded down so that 100 means all.
pub fn percent(part: u64, whole: u64) -> f64 {
    if part == whole { 100.0 } else { (u128::from(part) * 1000 / u128::from(whole.max(1))) as f64 / 10.0 }
}

/// The sizes, the grammar and the share that it parsed.
pub fn summarize(report: &Report) -> String {
    let (original, archive) = (report.original_bytes, report.archive_bytes);
    let sizes = format!("{original} -> {archive} bytes ({:.2}x)", original as f64 / archive as f64);
    match &report.grammar {
        Some(name) => {
            format!("{sizes}, grammar {}, {:.1}% parsed", printable(name), percent(report.parsed_bytes, original))
        }
        None => format!("{sizes}, no grammar"),
    }
}

/// Shows how much of `input` has been read, if standard error is a terminal.
pub fn with_progress<'a>(input: impl Read + 'a, name: &str, length: Option<u64>, wanted: bool) -> Box<dyn Read + 'a> {
    match progress_bar(name, length, wanted) {
        Some(bar) => Box::new(bar.wrap_read(input)),
        None => Box::new(input),
    }
}

/// A bar for an input of this name and length, if one is wanted and standard error is a terminal.
pub fn progress_bar(name: &str, length: Option<u64>, wanted: bool) -> Option<ProgressBar> {
    if !(wanted && io::stderr().is_terminal()) {
        return None;
    }
    let (bar, template) = match length {
        Some(length) => (ProgressBar::new(length), "{msg} {wide_bar} {bytes}/{total_bytes} {bytes_per_sec} {eta}"),
        None => (ProgressBar::no_length(), "{msg} {spinner} {bytes} {bytes_per_sec}"),
    };
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    Some(bar.with_style(style).with_message(name.to_owned()).with_finish(ProgressFinish::AndClear))
}
