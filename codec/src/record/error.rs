//! What can go wrong in record mode.

use super::{MAX_RECORD_SIZE, ModelId, frame};
use crate::wire::Corrupt;

/// A failure to encode or decode records, or to make or read a model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RecordError {
    /// A record or an escape is over [`MAX_RECORD_SIZE`]. Nothing was written, and the encoder can go on.
    #[error("a record of {0} bytes is over the limit of {MAX_RECORD_SIZE}")]
    TooLarge(usize),
    /// The bytes are not what an encoder wrote.
    #[error("the coded records are corrupt: {0}")]
    Corrupt(&'static str),
    /// The records since the last good marker are not those that were sent.
    #[error("a sync marker does not match: the records after number {0} are damaged")]
    MarkerMismatch(u64),
    /// The stream or the model is in this later version of record mode.
    #[error("this needs a newer version of gramz: it uses version {0} of record mode")]
    NewerVersion(u8),
    /// The stream was encoded with a model that the decoder was not given.
    #[error("the records need model {needed}, but {}", given.map_or("none was given".into(), |id| format!("{id} was given")))]
    #[non_exhaustive]
    WrongModel {
        /// The encoder's model.
        needed: ModelId,
        /// The decoder's model.
        given: Option<ModelId>,
    },
    /// An independent record does not pass its check.
    #[error("the record is damaged, or was not encoded with model {0}")]
    ForeignRecord(ModelId),
    /// The bytes are not a sound model file.
    #[error("not a valid gramz model: {0}")]
    BadModel(&'static str),
    /// There is nothing to train on.
    #[error("the samples hold no records")]
    NoSamples,
}

impl RecordError {
    pub(super) fn check_version(version: u8) -> Result<(), Self> {
        match version {
            frame::VERSION => Ok(()),
            0 => Err(Self::Corrupt("there is no version 0")),
            _ => Err(Self::NewerVersion(version)),
        }
    }
}

#[doc(hidden)]
impl From<Corrupt> for RecordError {
    fn from(corrupt: Corrupt) -> Self {
        Self::Corrupt(corrupt.0)
    }
}
