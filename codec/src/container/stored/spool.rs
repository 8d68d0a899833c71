//! Temporary files that hold no plaintext.

use std::fs::File;
use std::io::{self, Write};

use super::cipher::decrypt_file;
use super::keys::Keys;
use super::pieces::Source;
use super::sealed::Sealing;
use crate::container::error::Error;
use crate::container::pack::options::Options;

/// Keeps what `write` writes in a file that `create` makes, under a key that is never stored.
pub fn spool<E: From<Error>>(
    create: fn() -> io::Result<File>,
    write: impl FnOnce(&mut dyn Write) -> Result<(), E>,
) -> Result<Source, E> {
    let ((keys, recipients), file) = (Keys::ephemeral(), create().map_err(Error::from)?);
    let (mut sealed, _) =
        Sealing { recipients: &recipients, parity_percent: 0 }.begin(Spool(&file), &Options::new())?;
    write(&mut sealed)?;
    sealed.finish()?;
    Ok(Box::new(decrypt_file(file, &keys)?.0))
}

/// Says in its errors which file is meant.
struct Spool<'a>(&'a File);

impl Write for Spool<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0
            .write(bytes)
            .map_err(|error| io::Error::new(error.kind(), format!("cannot write a temporary file: {error}")))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
