//! Keys, as age's tools write them. No message quotes one, since it may be a secret.

use std::str::FromStr;

use age::secrecy::SecretString;
use age::{Identity, IdentityFile, Recipient, pq, scrypt, tag, tagpq, x25519};

use crate::container::error::{Error, Result};

/// What the `age` command uses, which takes 256 MiB. The crate would take as much as this machine fills in a second.
const SCRYPT_WORK: u8 = 18;
/// What the `age` command accepts, which takes 4 GiB.
const MAX_SCRYPT_WORK: u8 = 22;

/// So that the header stays within what gramz reads, with keys of any kind.
const MAX_RECIPIENTS: usize = 256;

/// What opens encrypted archives.
#[derive(Default)]
pub struct Keys {
    pub(super) identities: Vec<Box<dyn Identity + Send + Sync>>,
    pub(super) passphrase: Option<scrypt::Identity>,
}

impl Keys {
    /// Adds the secret keys in a file as `age-keygen` writes it.
    pub fn add_identities(&mut self, file: &[u8]) -> Result<()> {
        let refuse = |why: String| Error::BadArgument(format!("{why}; it must hold keys as age-keygen writes them"));
        let parsed = IdentityFile::from_buffer(file).map_err(|error| refuse(error.to_string()))?;
        let identities = parsed.into_identities().map_err(|error| refuse(error.to_string()))?;
        if identities.is_empty() {
            return Err(refuse("there is no key in it".into()));
        }
        self.identities.extend(identities);
        Ok(())
    }

    /// Takes the passphrase in the first line of a file.
    pub fn set_passphrase(&mut self, file: &[u8]) -> Result<()> {
        self.passphrase.insert(scrypt::Identity::new(first_line(file)?)).set_max_work_factor(MAX_SCRYPT_WORK);
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.identities.is_empty() && self.passphrase.is_none()
    }

    /// A new key that exists only in memory, and its recipient.
    pub(super) fn ephemeral() -> (Self, Recipients) {
        let identity = pq::Identity::generate();
        let recipients = Recipients(vec![Box::new(identity.to_public())]);
        (Self { identities: vec![Box::new(identity)], passphrase: None }, recipients)
    }
}

/// Whom archives are encrypted for.
#[derive(Default)]
pub struct Recipients(pub(super) Vec<Box<dyn Recipient>>);

impl Recipients {
    /// Adds a public key.
    #[expect(deprecated, reason = "the classic keys are what age-keygen makes unless it is told otherwise")]
    pub fn add(&mut self, key: &str) -> Result<()> {
        fn parse<R: FromStr + Recipient + 'static>(key: &str) -> Option<Box<dyn Recipient>> {
            Some(Box::new(key.parse::<R>().ok()?))
        }
        if self.0.len() == MAX_RECIPIENTS {
            return Err(Error::BadArgument(format!("there may be at most {MAX_RECIPIENTS} recipients")));
        }
        let parsers =
            [parse::<x25519::Recipient>, parse::<pq::Recipient>, parse::<tag::Recipient>, parse::<tagpq::Recipient>];
        let why = match key {
            _ if key.starts_with("AGE-SECRET-KEY-") => "this is a secret key; `age-keygen -y` gives its public key",
            _ if key.starts_with("ssh-") => "SSH keys are not supported; make a key with age-keygen",
            _ => "this is not one of age's public keys, which start with age1",
        };
        self.0.push(parsers.iter().find_map(|parse| parse(key)).ok_or_else(|| Error::BadArgument(why.into()))?);
        Ok(())
    }

    /// Adds the public keys in a file, one a line. Empty lines and those that start with `#` are skipped.
    pub fn add_file(&mut self, file: &[u8]) -> Result<()> {
        let (text, before) = (String::from_utf8_lossy(file), self.0.len());
        for (line, number) in text.lines().map(str::trim).zip(1..) {
            if !line.is_empty() && !line.starts_with('#') {
                self.add(line).map_err(|error| Error::BadArgument(format!("line {number}: {error}")))?;
            }
        }
        if self.0.len() > before { Ok(()) } else { Err(Error::BadArgument("there is no key in it".into())) }
    }

    /// Whoever knows the passphrase in the first line of a file. age allows no other recipient beside it.
    pub fn of_passphrase(file: &[u8]) -> Result<Self> {
        let mut recipient = scrypt::Recipient::new(first_line(file)?);
        recipient.set_work_factor(SCRYPT_WORK);
        Ok(Self(vec![Box::new(recipient)]))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

fn first_line(file: &[u8]) -> Result<SecretString> {
    let refuse = |why: &str| Error::BadArgument(why.into());
    let line = str::from_utf8(file).map_err(|_| refuse("the passphrase is not UTF-8"))?.lines().next();
    Ok(line.filter(|line| !line.is_empty()).ok_or_else(|| refuse("its first line, the passphrase, is empty"))?.into())
}
