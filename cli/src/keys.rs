//! The flags that name keys.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Context, Result, ensure};
use clap::builder::{PathBufValueParser, TypedValueParser};
use gramz_codec::internal::{Keys, Recipients};

use crate::io::standard;
use crate::terminal::shown;

/// Far more than any file of keys, and little enough that naming a dump by mistake does no harm.
const MAX_KEY_FILE: u64 = 1 << 20;

/// The flags of every command that reads an archive.
#[derive(clap::Args, Clone, Default)]
pub struct ReadFlags {
    /// Decrypt with the secret keys in this file, as age-keygen writes them; may be repeated
    #[arg(long, value_name = "FILE", value_parser = KeyFile::parser())]
    identity: Vec<KeyFile>,
    /// Encrypt or decrypt with the passphrase in the first line of this file
    #[arg(long, value_name = "FILE", value_parser = KeyFile::parser())]
    passphrase_file: Option<KeyFile>,
}

/// The flags of every command that can encrypt what it writes.
#[derive(clap::Args, Clone, Default)]
pub struct RecipientFlags {
    /// Encrypt for this public key of age; may be repeated
    #[arg(long, value_name = "KEY")]
    recipient: Vec<String>,
    /// Encrypt for the public keys in this file, one a line; may be repeated
    #[arg(long, value_name = "FILE", value_parser = KeyFile::parser())]
    recipients_file: Vec<KeyFile>,
}

/// It is read only once, since it may be a pipe.
#[derive(Clone)]
struct KeyFile {
    path: PathBuf,
    content: OnceLock<Vec<u8>>,
}

impl KeyFile {
    fn parser() -> impl TypedValueParser<Value = Self> {
        PathBufValueParser::new().map(|path| Self { path, content: OnceLock::new() })
    }

    /// Parses the file. An error names it.
    fn parse<T>(&self, parse: impl FnOnce(&[u8]) -> gramz_codec::Result<T>) -> Result<T> {
        let read = || {
            if self.content.get().is_none() {
                if standard::descriptor_named(&self.path) == Some(0) {
                    standard::claim_stdin("a key")?;
                }
                let mut content = Vec::new();
                File::open(&self.path)?.take(MAX_KEY_FILE + 1).read_to_end(&mut content)?;
                ensure!(content.len() as u64 <= MAX_KEY_FILE, "it is too long for a file of keys");
                self.content.get_or_init(|| content);
            }
            Ok(parse(self.content.get_or_init(Vec::new))?)
        };
        read().with_context(|| shown(&self.path))
    }
}

impl ReadFlags {
    pub fn keys(&self) -> Result<Keys> {
        let mut keys = Keys::default();
        self.identity.iter().try_for_each(|file| file.parse(|content| keys.add_identities(content)))?;
        self.passphrase_file.iter().try_for_each(|file| file.parse(|content| keys.set_passphrase(content)))?;
        Ok(keys)
    }

    pub fn has_identity(&self) -> bool {
        !self.identity.is_empty()
    }

    pub fn has_passphrase(&self) -> bool {
        self.passphrase_file.is_some()
    }

    /// The files that it names, which no output may replace.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.identity.iter().chain(&self.passphrase_file).map(|file| file.path.as_path())
    }
}

impl RecipientFlags {
    pub fn is_empty(&self) -> bool {
        self.recipient.is_empty() && self.recipients_file.is_empty()
    }

    /// Those that it names, or else whoever knows the passphrase, or else nobody.
    pub fn recipients(&self, read: &ReadFlags) -> Result<Recipients> {
        if let Some(file) = read.passphrase_file.as_ref().filter(|_| self.is_empty()) {
            return file.parse(Recipients::of_passphrase);
        }
        let mut recipients = Recipients::default();
        self.recipient.iter().try_for_each(|key| recipients.add(key)).context("--recipient")?;
        self.recipients_file.iter().try_for_each(|file| file.parse(|content| recipients.add_file(content)))?;
        Ok(recipients)
    }

    /// The files that it names, which no output may replace.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.recipients_file.iter().map(|file| file.path.as_path())
    }
}
