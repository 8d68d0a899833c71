//! The streaming encoder and the one-shot function.

use std::io::{self, Read, Write};
use std::sync::Arc;
use std::{fmt, mem};

use super::options::Options;
use super::pipeline::Pipeline;
use super::plan::{HEAD_SIZE, Plan};
use super::writer::{ArchiveWriter, Report};
use crate::container::error::{Error, Result};
use crate::container::format::frame::Kind;
use crate::container::tables::list::require_complete;
use crate::level::Level;
use crate::wire::Put;

/// Compresses `input` into an archive.
///
/// ```
/// let archive = gramz_codec::compress(b"id,name\n1,Ada\n", gramz_codec::Level::default())?;
/// assert_eq!(gramz_codec::decompress(&archive)?, b"id,name\n1,Ada\n");
/// # Ok::<(), gramz_codec::Error>(())
/// ```
pub fn compress(input: &[u8], level: Level) -> Result<Vec<u8>> {
    let mut encoder = Encoder::new(Vec::new(), level);
    encoder.write_all(input)?;
    encoder.finish()
}

/// Compresses what is written to it, in bounded memory.
///
/// Call [`finish`](Self::finish) at the end: an encoder that is only dropped leaves a truncated archive. The archive
/// depends on the input alone, not on how it is split into writes. So [`flush`](Write::flush) writes the blocks that
/// are complete and keeps the rest.
///
/// ```
/// use std::io::Write;
///
/// let mut encoder = gramz_codec::Encoder::new(Vec::new(), gramz_codec::Level::default());
/// writeln!(encoder, "id,name")?;
/// let archive = encoder.finish()?;
/// assert_eq!(gramz_codec::decompress(&archive)?, b"id,name\n");
/// # Ok::<(), gramz_codec::Error>(())
/// ```
pub struct Encoder<W: Write> {
    writer: ArchiveWriter<W>,
    options: Options,
    /// The input so far, until there is enough to make a plan.
    head: Vec<u8>,
    pipeline: Option<Pipeline>,
    attachments: Vec<(u32, Vec<u8>)>,
    requires_complete: bool,
    failure: Option<Error>,
}

impl<W: Write> Encoder<W> {
    /// An encoder at `level`, with the other [`Options`] at their defaults.
    pub fn new(writer: W, level: Level) -> Self {
        Self::checked(writer, Options::new().level(level))
    }

    /// An encoder with these options. It fails if one is out of range.
    pub fn with_options(writer: W, options: Options) -> Result<Self> {
        options.check()?;
        Ok(Self::checked(writer, options))
    }

    fn checked(writer: W, options: Options) -> Self {
        let writer = ArchiveWriter::new(writer, options.parity.unwrap_or(0));
        Self {
            writer,
            options,
            head: Vec::new(),
            pipeline: None,
            attachments: Vec::new(),
            requires_complete: false,
            failure: None,
        }
    }

    /// The writer that receives the archive.
    pub fn get_ref(&self) -> &W {
        self.writer.get_ref()
    }

    /// Compresses all that `input` yields. It saves a copy over [`io::copy`].
    pub fn read_from(&mut self, mut input: impl Read) -> Result<()> {
        if self.pipeline.is_none() {
            (&mut input).take((HEAD_SIZE - self.head.len()) as u64).read_to_end(&mut self.head)?;
            if self.head.len() < HEAD_SIZE {
                return Ok(());
            }
        }
        self.run(|pipeline, writer| pipeline.read_from(&mut input, writer))
    }

    /// Completes the archive, flushes the writer and returns it.
    pub fn finish(self) -> Result<W> {
        Ok(self.finish_with_report()?.0)
    }

    /// Like [`finish`](Self::finish), and also says what was done.
    pub fn finish_with_report(mut self) -> Result<(W, Report)> {
        self.run(|pipeline, writer| pipeline.finish(writer))?;
        if self.requires_complete {
            require_complete(self.writer.dump_complete())?;
        }
        for (tag, payload) in &self.attachments {
            let mut fields = Vec::new();
            fields.put_varint((*tag).into());
            self.writer.extra(Kind::ATTACHMENT, &fields, payload)?;
        }
        self.writer.finish()
    }

    /// Runs a step of the pipeline. After a failure the archive has a hole, so every later step fails too.
    fn run(&mut self, step: impl FnOnce(&mut Pipeline, &mut ArchiveWriter<W>) -> Result<()>) -> Result<()> {
        if let Some(failure) = &self.failure {
            return Err(failure.repeated());
        }
        let outcome = self.start().and_then(|mut pipeline| {
            step(&mut pipeline, &mut self.writer)?;
            self.pipeline = Some(pipeline);
            Ok(())
        });
        outcome.inspect_err(|error| self.failure = Some(error.repeated()))
    }

    fn start(&mut self) -> Result<Pipeline> {
        if let Some(pipeline) = self.pipeline.take() {
            return Ok(pipeline);
        }
        let plan = Plan::new(&self.head, &self.options);
        self.writer.describe(&plan, self.options.grammar.is_some())?;
        let state = plan.first_state();
        Ok(Pipeline::new(Arc::new(plan), state, mem::take(&mut self.head), self.options.threads))
    }
}

impl<W: Write> Write for Encoder<W> {
    fn write(&mut self, input: &[u8]) -> io::Result<usize> {
        if self.pipeline.is_none() && self.failure.is_none() && self.head.len() < HEAD_SIZE {
            let taken = input.len().min(HEAD_SIZE - self.head.len());
            self.head.extend_from_slice(&input[..taken]);
            return Ok(taken);
        }
        self.run(|pipeline, writer| pipeline.write(input, writer))?;
        Ok(input.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.pipeline.is_some() || self.failure.is_some() {
            self.run(|pipeline, writer| pipeline.drain(writer))?;
        }
        self.writer.get_mut().flush()
    }
}

impl<W: Write> fmt::Debug for Encoder<W> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Encoder").field("options", &self.options).finish_non_exhaustive()
    }
}

/// Stores `payload`, of up to 256 MiB, in a skippable frame after the blocks. `Archive::attachments` finds it by `tag`.
pub fn attach<W: Write>(encoder: &mut Encoder<W>, tag: u32, payload: Vec<u8>) {
    encoder.attachments.push((tag, payload));
}

/// Makes finishing fail unless the input ends as a whole dump does. The archive then gets no end record.
pub fn insist_on_complete<W: Write>(encoder: &mut Encoder<W>) {
    encoder.requires_complete = true;
}
