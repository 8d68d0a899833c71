//! Encrypts an archive as it is written, and puts the parity around the ciphertext.

use std::io::{self, Write};

use age::Encryptor;
use age::stream::StreamWriter;

use super::keys::Recipients;
use crate::container::error::{Error, Result};
use crate::container::pack::encoder::Encoder;
use crate::container::pack::options::Options;
use crate::level::Level;

/// A read of one table fetches whole blocks of the envelope, so they are small. They still allow for 4 TiB.
const ENVELOPE_BLOCK: usize = 1 << 20;

/// The layers to put around an archive.
pub struct Sealing<'a> {
    /// With none, the archive is written as it is.
    pub recipients: &'a Recipients,
    /// For the envelope, if the options ask for none.
    pub parity_percent: u8,
}

impl Sealing<'_> {
    /// A writer for the archive, and the options with which to write it.
    pub fn begin<W: Write>(&self, out: W, options: &Options) -> Result<(Sealed<W>, Options)> {
        if self.recipients.is_empty() {
            return Ok((Sealed(Layers::Plain(out)), options.clone()));
        }
        options.check()?;
        let encryptor = Encryptor::with_recipients(self.recipients.0.iter().map(|recipient| &**recipient));
        let encryptor = encryptor.map_err(|error| Error::BadArgument(format!("cannot encrypt: {error}")))?;
        let layers = match options.parity.unwrap_or(self.parity_percent) {
            0 => Layers::Bare(Box::new(encryptor.wrap_output(out)?)),
            percent => {
                let envelope = Options::new().level(Level::new(1)).block_size(ENVELOPE_BLOCK).parity(percent);
                let envelope = Encoder::with_options(out, Options { envelope: true, ..envelope })?;
                Layers::Enveloped(Box::new(encryptor.wrap_output(envelope)?))
            }
        };
        // An edit keeps the parity that an archive had before age encrypted it, unless the user asks for another.
        let inner = Options { parity: options.parity.map(|_| 0), ..options.clone() };
        Ok((Sealed(layers), inner))
    }
}

/// Takes an archive's bytes. The file is whole only once it is finished.
pub struct Sealed<W: Write>(Layers<W>);

enum Layers<W: Write> {
    Plain(W),
    Bare(Box<StreamWriter<W>>),
    Enveloped(Box<StreamWriter<Encoder<W>>>),
}

impl<W: Write> Sealed<W> {
    pub fn finish(self) -> Result<W> {
        let mut out = match self.0 {
            Layers::Plain(out) => out,
            Layers::Bare(stream) => stream.finish()?,
            Layers::Enveloped(stream) => stream.finish()?.finish()?,
        };
        out.flush()?;
        Ok(out)
    }
}

impl<W: Write> Write for Sealed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.0 {
            Layers::Plain(out) => out.write(bytes),
            Layers::Bare(stream) => stream.write(bytes),
            Layers::Enveloped(stream) => stream.write(bytes),
        }
    }

    /// What is encrypted goes out in whole chunks, so only [`finish`](Self::finish) writes it all.
    fn flush(&mut self) -> io::Result<()> {
        match &mut self.0 {
            Layers::Plain(out) => out.flush(),
            Layers::Bare(_) | Layers::Enveloped(_) => Ok(()),
        }
    }
}
