//! The models of a text: their numbers in the format, and which decodes what.

use super::phrases::{self, Phrased};
use super::pool::Framing;
use super::{automaton, front, mixed, sorted};
use crate::wire::{Corrupt, Decoded, Reader, ensure};

/// A model may hand a text of its own making to any model with a lower number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Model {
    Stored,
    Zstd,
    Automaton,
    Sorted,
    Mixed,
    Phrases,
    Front,
}

impl Model {
    const ALL: [Self; 7] =
        [Self::Stored, Self::Zstd, Self::Automaton, Self::Sorted, Self::Mixed, Self::Phrases, Self::Front];

    pub fn name(self) -> &'static str {
        match self {
            Self::Stored => "stored",
            Self::Zstd => "zstd",
            Self::Automaton => "automata code",
            Self::Sorted => "block sorting",
            Self::Mixed => "context mixing",
            Self::Phrases => "phrases",
            Self::Front => "front coding",
        }
    }
}

/// Decodes a text of `length` bytes.
pub(super) fn decode(reader: &mut Reader, length: usize, framing: Framing) -> Decoded<Vec<u8>> {
    decode_among(&Model::ALL, reader, length, framing)
}

fn decode_among(models: &[Model], reader: &mut Reader, length: usize, framing: Framing) -> Decoded<Vec<u8>> {
    let number = usize::from(reader.byte()?);
    let model = models.get(number).ok_or(Corrupt("a text has an unknown model"))?;
    let inner = |reader: &mut Reader, limit: usize| {
        let length = reader.count(limit)?;
        decode_among(&models[..number], reader, length, framing)
    };
    let text = match model {
        Model::Stored => reader.take(length)?.to_vec(),
        Model::Zstd => {
            zstd::bulk::decompress(reader.bytes()?, length).map_err(|_| Corrupt("a zstd frame is malformed"))?
        }
        Model::Automaton => automaton::decode(reader, length)?,
        Model::Sorted => sorted::decode(reader, length)?,
        Model::Mixed => mixed::decode(reader, length, framing)?,
        Model::Phrases => {
            let short_codes = reader.count(256)?;
            let table = inner(reader, phrases::MAX_TABLE.min(length.saturating_mul(2)))?;
            phrases::join(&Phrased { short_codes, table, codes: inner(reader, length)? }, length)?
        }
        Model::Front => front::restore(&inner(reader, length)?, framing.terminator, length)?,
    };
    ensure(text.len() == length, "a text has the wrong length")?;
    Ok(text)
}
