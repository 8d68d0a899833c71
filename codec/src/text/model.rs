//! The models of a text: their numbers in the format, and which decodes what.

use super::phrases::{self, Phrased};
use super::pool::Framing;
use super::{automaton, front, mixed, sorted};
use crate::numbered::{Unreadable, numbered};
use crate::wire::{Corrupt, Reader, ensure};

numbered! {
    /// A model may hand a text of its own making to any model with a lower number.
    pub(super) enum Model as "text model" {
        Stored = 0,
        Zstd = 1,
        Automaton = 2,
        Sorted = 3,
        Mixed = 4,
        Phrases = 5,
        Front = 6,
    }
}

impl Model {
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
pub(super) fn decode(reader: &mut Reader, length: usize, framing: Framing) -> Result<Vec<u8>, Unreadable> {
    decode_within(None, reader, length, framing)
}

fn decode_within(
    outer: Option<Model>,
    reader: &mut Reader,
    length: usize,
    framing: Framing,
) -> Result<Vec<u8>, Unreadable> {
    let model = Model::take(reader)?;
    ensure(outer.is_none_or(|outer| (model as u8) < outer as u8), "a text's models nest in the wrong order")?;
    let inner = |reader: &mut Reader, limit: usize| {
        let length = reader.count(limit)?;
        decode_within(Some(model), reader, length, framing)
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
