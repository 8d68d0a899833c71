//! `gramz train`

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gramz_codec::record::{MAX_RECORD_SIZE, Model};

use crate::flags::GrammarFlags;
use crate::io::input::Input;
use crate::io::output::{Output, Protected};
use crate::terminal::{printable, say};

/// A model has bounded room, and is full long before this much input has passed.
const MAX_SAMPLE_BYTES: usize = 256 << 20;

/// Learn a model for record streams from sample lines
///
/// A model gives `gramz send --model` a head start. It holds values and whole lines of the samples, so keep it as
/// private as they are.
#[derive(clap::Args)]
pub struct Args {
    /// Files with one record on each line, oldest first; - is standard input
    #[arg(value_name = "SAMPLE", required = true)]
    samples: Vec<PathBuf>,
    /// Where to write the model; - is standard output
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,
    /// Overwrite MODEL if it exists
    #[arg(short, long)]
    force: bool,
    /// Print nothing but errors
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    grammar: GrammarFlags,
}

pub fn run(args: Args) -> Result<()> {
    let grammar = args.grammar.load()?;
    let mut output = Output::create(&args.output, args.force, &Protected::new(&args.samples))?;
    ensure!(!output.is_terminal(), "will not write a model to a terminal");

    let share = MAX_SAMPLE_BYTES / args.samples.len();
    let mut samples = Vec::new();
    for path in &args.samples {
        let (input, mut sample) = (Input::open(path)?, Vec::new());
        let name = &input.name;
        input.reader()?.take(share as u64 + 1).read_to_end(&mut sample).with_context(|| name.clone())?;
        if sample.len() > share {
            sample.truncate(sample.iter().rposition(|&byte| byte == b'\n').map_or(share, |end| end + 1));
            if !args.quiet {
                say(format_args!("{name}: using only the first {} bytes", sample.len()));
            }
        }
        samples.push(sample);
    }
    let lines = samples.iter().flat_map(|sample| sample.split_inclusive(|&byte| byte == b'\n'));
    let records = lines.flat_map(|line| line.chunks(MAX_RECORD_SIZE));
    let model = Model::train(grammar.as_ref(), records.clone())?;

    let (file, name) = (model.to_bytes(), output.name.clone());
    output.write_all(&file)?;
    output.commit(false)?;
    if !args.quiet {
        let (count, grammar) = (records.count(), printable(model.grammar_name().unwrap_or("none")));
        say(format_args!(
            "{name}: model {}, {} bytes, from {count} records, grammar {grammar}",
            model.id(),
            file.len()
        ));
    }
    Ok(())
}

pub fn load_model(path: &Path) -> Result<Model> {
    let (Input { file, name, .. }, mut bytes) = (Input::open(path)?, Vec::new());
    file.take(Model::MAX_SIZE as u64 + 1).read_to_end(&mut bytes).with_context(|| name.clone())?;
    Model::from_bytes(&bytes).context(name)
}
