//! Flags that several commands share.

use std::ffi::OsString;
use std::fs;
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use gramz_codec::{Level, Options};
use gramz_grammars::Grammar;

pub use crate::keys::{ReadFlags, RecipientFlags};
use crate::terminal::shown;

/// The choice of grammar.
#[derive(clap::Args, Clone, Default)]
pub struct GrammarFlags {
    /// A built-in grammar's name, or a .pest file [default: detected from the input]
    #[arg(short, long, value_name = "NAME|FILE")]
    grammar: Option<PathBuf>,
    /// The rule at which to start [default: the one that no other rule uses]
    #[arg(long, value_name = "RULE", requires = "grammar")]
    rule: Option<String>,
}

impl GrammarFlags {
    /// The chosen grammar, or `None` to detect one.
    pub fn load(&self) -> Result<Option<Grammar>> {
        self.grammar.as_deref().map(|choice| load_grammar(choice, self.rule.as_deref())).transpose()
    }
}

/// The built-in grammar of this name, or else the one in this file.
pub fn load_grammar(choice: &Path, rule: Option<&str>) -> Result<Grammar> {
    let (name, source) = match choice.to_str().and_then(Grammar::builtin) {
        Some(builtin) if rule.is_none() => return Ok(builtin),
        Some(builtin) => (builtin.name().to_owned(), builtin.source().to_owned()),
        // A bare word is never a file, so that a new built-in grammar cannot take a file's place.
        None if choice.extension().is_none() && choice.file_name() == Some(choice.as_os_str()) => {
            let (name, names) = (shown(choice), Grammar::builtin_names().join(", "));
            bail!("{name}: no such grammar; the built-in grammars are {names}; for a file, write ./{name}")
        }
        // Archives carry the name, so it leaves out the folder.
        None => (
            choice.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            fs::read_to_string(choice).with_context(|| shown(choice))?,
        ),
    };
    Grammar::compile(&name, &source, rule).map_err(|error| anyhow!("{error}"))
}

/// The choice of level.
#[derive(clap::Args, Clone, Copy, Default)]
pub struct LevelFlag {
    /// From 1 (fastest) to 9 (smallest), also written -1 to -9 [default: 3]
    #[arg(long, value_name = "N")]
    level: Option<u32>,
}

impl LevelFlag {
    pub fn get(self) -> Level {
        self.level.map(Level::new).unwrap_or_default()
    }
}

/// The choice of threads.
#[derive(clap::Args, Clone, Copy, Default)]
pub struct ThreadsFlag {
    /// How many threads to use; 0 means one for each core, or as many as fit in memory
    #[arg(short = 'T', long, value_name = "N", default_value_t = 0)]
    pub threads: usize,
}

/// The flags of every command that writes an archive.
#[derive(clap::Args, Clone, Default)]
pub struct PackFlags {
    #[command(flatten)]
    pub level: LevelFlag,
    #[command(flatten)]
    pub threads: ThreadsFlag,
    #[command(flatten)]
    pub grammar: GrammarFlags,
    /// Bytes of input in a block, from 1K to 32M [default: set by the level]
    #[arg(short = 'B', long, value_name = "SIZE", value_parser = parse_size)]
    block_size: Option<usize>,
    /// Decode each block and compare it with its input before writing it
    #[arg(long)]
    pub verify: bool,
    /// Add this much Reed-Solomon data, from which damage is repaired
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent)]
    parity: Option<u8>,
}

impl PackFlags {
    pub fn sets_parity(&self) -> bool {
        self.parity.is_some()
    }

    pub fn options(&self) -> Result<Options> {
        let mut options = Options::new().threads(self.threads.threads).verify(self.verify);
        // An edit keeps the archive's level unless one is given.
        if self.level.level.is_some() {
            options = options.level(self.level.get());
        }
        if let Some(grammar) = self.grammar.load()? {
            options = options.grammar(grammar);
        }
        if let Some(size) = self.block_size {
            options = options.block_size(size);
        }
        if let Some(percent) = self.parity {
            options = options.parity(percent);
        }
        Ok(options)
    }
}

/// Reads `A:B`, where one end may be left out, or a lone `N`, which is one line.
pub fn parse_lines(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let ends = if text.contains(':') { parse_ends(text, 1) } else { text.parse().ok().map(|line| (line, line)) };
    let ends = ends.filter(|&(first, last)| 1 <= first && first <= last);
    ends.map(|(first, last)| first..=last).ok_or("expected FIRST:LAST, counting from 1, such as 10:20")
}

/// Reads `A:B`, where one end may be left out.
pub fn parse_bytes(text: &str) -> Result<Range<u64>, &'static str> {
    let ends = parse_ends(text, 0).filter(|(start, end)| start <= end);
    ends.map(|(start, end)| start..end).ok_or("expected START:END, counting from 0, such as 0:4096")
}

fn parse_ends(text: &str, least: u64) -> Option<(u64, u64)> {
    // With no end at all, it is likelier two unset variables of a script than a wish for everything.
    let (start, end) = text.split_once(':').filter(|_| text != ":")?;
    let number = |text: &str, default| if text.is_empty() { Some(default) } else { text.parse().ok() };
    number(start, least).zip(number(end, u64::MAX))
}

fn parse_percent(text: &str) -> Result<u8, &'static str> {
    let percent = text.strip_suffix('%').unwrap_or(text).parse().ok();
    percent.filter(|&percent| percent <= 100).ok_or("expected a whole number from 0 to 100")
}

pub fn parse_size(text: &str) -> Result<usize, &'static str> {
    let (digits, unit) = text.split_at(text.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(text.len()));
    let scale = match unit.to_ascii_uppercase().as_str() {
        "" => Some(1),
        "K" | "KB" | "KIB" => Some(1 << 10),
        "M" | "MB" | "MIB" => Some(1 << 20),
        "G" | "GB" | "GIB" => Some(1 << 30),
        _ => None,
    };
    let size = scale.zip(digits.parse().ok()).and_then(|(scale, count): (usize, usize)| count.checked_mul(scale));
    size.ok_or("expected a size such as 65536, 64K or 4M")
}

/// Rewrites `-9`, `-19`, `-c6`, `--fast` and `--best` with `--level`, since clap has no numeric flags.
pub fn spell_out_levels(mut cli: clap::Command, arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let arguments: Vec<_> = arguments.collect();
    cli.build();
    let mut command = &cli;
    for name in arguments.iter().skip(1) {
        let Some(subcommand) = command.find_subcommand(name) else { break };
        command = subcommand;
    }
    let with_values: Vec<_> = command.get_arguments().filter(|flag| flag.get_action().takes_values()).collect();
    let takes_value = |letter| with_values.iter().any(|flag| flag.get_short() == Some(letter));

    let (mut spelled, mut arguments) = (Vec::new(), arguments.into_iter());
    while let Some(argument) = arguments.next() {
        let text = argument.to_str().unwrap_or_default();
        let mut value_follows = false;
        match (text, text.strip_prefix("--"), text.strip_prefix('-')) {
            ("--", ..) => spelled.extend([argument].into_iter().chain(arguments.by_ref())),
            ("--fast", ..) => spelled.push("--level=1".into()),
            ("--best", ..) => spelled.push("--level=9".into()),
            (_, Some(long), _) => {
                value_follows = with_values.iter().any(|flag| flag.get_long() == Some(long));
                spelled.push(argument);
            }
            (_, _, Some(mut cluster)) if !cluster.is_empty() => {
                while let Some(letter) = cluster.chars().next() {
                    let digits = cluster.bytes().take_while(u8::is_ascii_digit).count();
                    let length = if takes_value(letter) { cluster.len() } else { digits.max(letter.len_utf8()) };
                    let flag;
                    (flag, cluster) = cluster.split_at(length);
                    spelled.push(format!("{}{flag}", if digits > 0 { "--level=" } else { "-" }).into());
                    value_follows = takes_value(letter) && length == 1;
                }
            }
            _ => spelled.push(argument),
        }
        if value_follows {
            spelled.extend(arguments.next());
        }
    }
    spelled
}
