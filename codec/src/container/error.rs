//! Why an archive could not be written or read.

use std::io;

use crate::numbered::Unreadable;
use crate::wire::Corrupt;

/// Why an archive could not be written or read.
///
/// The [`Read`](io::Read) and [`Write`](io::Write) implementations wrap it in an [`io::Error`], and
/// `Error::from` takes it out again.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input does not start as an archive does.
    #[error("not a gramz archive")]
    NotAnArchive,
    /// The archive is damaged, or exceeds a limit of the format. The text says where and how.
    #[error("the archive is damaged: {0}")]
    Corrupt(String),
    /// The archive stops before its end record.
    #[error("the archive is truncated")]
    Truncated,
    /// The archive uses something that this release does not know. The text says what.
    #[error("the archive needs a newer version of gramz: it uses {0}")]
    NewerVersion(String),
    /// The archive is encrypted, and no key that was given opens it. The text says what is needed.
    #[error("the archive is encrypted: {0}")]
    Encrypted(String),
    /// The caller asked for something impossible. The text says what.
    #[error("{0}")]
    BadArgument(String),
    /// A block did not decode to its input, so it was not written. See [`Options::verify`](crate::Options::verify).
    #[error("verification failed: a block does not decode to its input")]
    VerifyFailed,
    /// The reader or the writer failed.
    #[error(transparent)]
    Io(io::Error),
}

/// The result of an operation on an archive.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// `fault` was found in the frame that starts at `offset` of the archive.
    pub(crate) fn at(offset: u64, fault: Corrupt) -> Self {
        Self::Corrupt(format!("{fault} (at byte {offset} of the archive)"))
    }

    /// `fault` was found behind a sound checksum, so an unknown number is no damage. `place` words any other.
    pub(crate) fn unreadable(fault: Unreadable, place: impl FnOnce(Corrupt) -> Self) -> Self {
        match fault {
            Unreadable::Corrupt(fault) => place(fault),
            Unreadable::Unknown { .. } => Self::NewerVersion(fault.to_string()),
        }
    }

    /// Whether parity might mend it.
    pub(crate) fn is_damage(&self) -> bool {
        matches!(self, Self::NotAnArchive | Self::Corrupt(_) | Self::Truncated | Self::Io(_))
    }

    pub(crate) fn concatenated_envelope() -> Self {
        Self::Encrypted("it was concatenated with another, and can only be read alone".into())
    }

    /// The same error again, for a reader or writer that is called after it failed.
    pub(crate) fn repeated(&self) -> Self {
        match self {
            Self::NotAnArchive => Self::NotAnArchive,
            Self::Corrupt(text) => Self::Corrupt(text.clone()),
            Self::Truncated => Self::Truncated,
            Self::NewerVersion(text) => Self::NewerVersion(text.clone()),
            Self::Encrypted(text) => Self::Encrypted(text.clone()),
            Self::BadArgument(text) => Self::BadArgument(text.clone()),
            Self::VerifyFailed => Self::VerifyFailed,
            Self::Io(error) => Self::Io(io::Error::new(error.kind(), error.to_string())),
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(Self::Io)
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = match error {
            Error::Io(error) => return error,
            Error::NotAnArchive | Error::Corrupt(_) | Error::VerifyFailed => io::ErrorKind::InvalidData,
            Error::Truncated => io::ErrorKind::UnexpectedEof,
            Error::NewerVersion(_) => io::ErrorKind::Unsupported,
            Error::Encrypted(_) => io::ErrorKind::PermissionDenied,
            Error::BadArgument(_) => io::ErrorKind::InvalidInput,
        };
        Self::new(kind, error)
    }
}
