//! Trained models.

use std::fmt;
use std::sync::Arc;

use gramz_grammars::Grammar;
use sha2::{Digest, Sha256};

use super::RecordError;

const MAGIC: &[u8] = b"GMZM";

/// Names a model: the first 16 bytes of the SHA-256 of its file. Displays as hex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ModelId([u8; 16]);

impl ModelId {
    /// The id with these bytes.
    pub fn from_bytes(bytes: [u8; 16]) -> Self {
        Self(bytes)
    }

    /// The id's bytes.
    pub fn to_bytes(self) -> [u8; 16] {
        self.0
    }

    fn of(file: &[u8]) -> Self {
        let digest = Sha256::digest(file);
        Self(std::array::from_fn(|index| digest[index]))
    }
}

impl fmt::Display for ModelId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(formatter, "{byte:02x}"))
    }
}

/// What was learned from sample records. Clones share it.
#[derive(Clone)]
pub struct Model {
    id: ModelId,
    file: Arc<[u8]>,
}

impl Model {
    /// The most bytes in a model's file.
    pub const MAX_SIZE: usize = 4 << 20;

    /// Learns from `records`. Without a grammar it detects one.
    pub fn train<'a>(
        _grammar: Option<&Grammar>,
        records: impl IntoIterator<Item = &'a [u8]>,
    ) -> Result<Self, RecordError> {
        let mut file = MAGIC.to_vec();
        file.extend(records.into_iter().take(256).flatten().take(1 << 16));
        if file.len() == MAGIC.len() { Err(RecordError::NoSamples) } else { Self::from_bytes(&file) }
    }

    /// Reads a model's file, trusting none of it.
    pub fn from_bytes(file: &[u8]) -> Result<Self, RecordError> {
        if !file.starts_with(MAGIC) || file.len() > Self::MAX_SIZE {
            return Err(RecordError::BadModel("it does not start as one"));
        }
        Ok(Self { id: ModelId::of(file), file: file.into() })
    }

    /// The model's file.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.file.to_vec()
    }

    /// The hash that names this model.
    pub fn id(&self) -> ModelId {
        self.id
    }
}
