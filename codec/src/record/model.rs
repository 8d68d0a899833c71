//! Trained models and their files.

use std::fmt;
use std::sync::Arc;

use gramz_grammars::Grammar;
use sha2::{Digest, Sha256};

use super::compose::fields::{FieldFinder, HEAD_SIZE};
use super::compose::layout::Role;
use super::compose::pairing::MAX_QUIET;
use super::state::State;
use super::state::column::MAX_COLUMNS;
use super::state::snapshot;
use super::{RecordError, frame};
use crate::wire::{Corrupt, Decoded, Put, Reader, ensure};

const MAGIC: &[u8] = b"\x89GMZmodel";
const ZSTD_LEVEL: i32 = 9;
const MAX_GRAMMAR_SIZE: usize = 1 << 20;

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

/// A grammar as a model keeps it. Only an encoder compiles it.
pub(super) struct GrammarSource {
    name: String,
    /// Empty for a built-in grammar.
    source: String,
    start_rule: String,
}

impl GrammarSource {
    pub fn of(grammar: &Grammar) -> Self {
        let is_builtin = Grammar::builtin(grammar.name()).is_some_and(|builtin| {
            (builtin.source(), builtin.start_rule()) == (grammar.source(), grammar.start_rule())
        });
        let source = if is_builtin { "" } else { grammar.source() };
        Self { name: grammar.name().into(), source: source.into(), start_rule: grammar.start_rule().into() }
    }

    fn compile(&self) -> Option<Grammar> {
        if self.source.is_empty() {
            return Grammar::builtin(&self.name);
        }
        Grammar::compile(&self.name, &self.source, Some(&self.start_rule)).ok()
    }
}

pub(super) struct Parts {
    pub grammar: Option<GrammarSource>,
    /// The first samples, which tune the grammar and may name the columns.
    pub head: Vec<u8>,
    /// The names of the fields that are joined with their like.
    pub quiet: Vec<u64>,
    pub roles: Vec<Role>,
    /// Where a stream starts.
    pub stream: State,
    /// Where each independent record starts: the same tables, with other odds.
    pub origin: State,
}

impl Parts {
    pub fn to_file(&self) -> Result<Vec<u8>, RecordError> {
        let mut body = Vec::new();
        snapshot::put_tables(&self.stream, &mut body);
        snapshot::put_odds(&self.stream, &mut body);
        snapshot::put_odds(&self.origin, &mut body);
        body.put_count(self.roles.len());
        for role in &self.roles {
            body.put_varint(role.name);
            body.push(role.splits.into());
        }
        body.put_count(self.quiet.len());
        self.quiet.iter().for_each(|&name| body.put_varint(name));
        body.put_bytes(&self.head);
        body.push(self.grammar.is_some().into());
        for text in self.grammar.iter().flat_map(|grammar| [&grammar.name, &grammar.source, &grammar.start_rule]) {
            body.put_bytes(text.as_bytes());
        }
        let mut file = [MAGIC, &[frame::VERSION]].concat();
        file.put_count(body.len());
        file.extend(zstd::bulk::compress(&body, ZSTD_LEVEL).map_err(|_| RecordError::BadModel("zstd cannot pack it"))?);
        file.extend(crc32fast::hash(&file).to_le_bytes());
        Ok(file)
    }

    /// Reads what lies between a file's version and its CRC.
    fn unpack(packed: &[u8]) -> Decoded<Self> {
        let mut reader = Reader::new(packed);
        let length = reader.count(Model::MAX_SIZE)?;
        let body = zstd::bulk::decompress(reader.rest(), length).map_err(|_| Corrupt("it does not decompress"))?;
        let reader = &mut Reader::new(&body);
        let mut stream = snapshot::read_tables(reader)?;
        let mut origin = stream.clone().into_origin();
        snapshot::read_odds(reader, &mut stream)?;
        snapshot::read_odds(reader, &mut origin)?;
        let roles = (0..reader.count(MAX_COLUMNS)?)
            .map(|_| Ok(Role { name: reader.varint()?, splits: reader.count(1)? == 1 }))
            .collect::<Decoded<_>>()?;
        let quiet = (0..reader.count(MAX_QUIET)?).map(|_| reader.varint()).collect::<Decoded<_>>()?;
        let head = reader.bytes()?.to_vec();
        ensure(head.len() <= HEAD_SIZE, "its head is too long")?;
        let grammar = if reader.count(1)? == 1 {
            Some(GrammarSource { name: read_text(reader)?, source: read_text(reader)?, start_rule: read_text(reader)? })
        } else {
            None
        };
        // A later release may add hints after these.
        ensure(body.len() == length, "its length is wrong")?;
        Ok(Self { grammar, head, quiet, roles, stream, origin })
    }
}

fn read_text(reader: &mut Reader) -> Decoded<String> {
    let bytes = reader.bytes()?;
    ensure(bytes.len() <= MAX_GRAMMAR_SIZE, "its grammar is too long")?;
    String::from_utf8(bytes.to_vec()).map_err(|_| Corrupt("its grammar is not UTF-8"))
}

/// What was learned from sample records: their grammar, productions, values and odds. Clones share it.
///
/// A model holds values and whole records of its samples, so it is as private as they are.
#[derive(Clone)]
pub struct Model(Arc<Loaded>);

struct Loaded {
    id: ModelId,
    file: Vec<u8>,
    parts: Parts,
}

impl fmt::Debug for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Model({})", self.id())
    }
}

impl Model {
    /// The most bytes in a model's file.
    pub const MAX_SIZE: usize = 4 << 20;

    /// Learns from `records`, of which the later count for more. Without a grammar it detects one.
    pub fn train<'a>(
        grammar: Option<&Grammar>,
        records: impl IntoIterator<Item = &'a [u8]>,
    ) -> Result<Self, RecordError> {
        super::train::train(grammar, &records.into_iter().collect::<Vec<_>>())
    }

    /// Reads a model's file, trusting none of it.
    pub fn from_bytes(file: &[u8]) -> Result<Self, RecordError> {
        let Some((&version, rest)) = file.strip_prefix(MAGIC).and_then(<[u8]>::split_first) else {
            return Err(RecordError::BadModel("it does not start as one"));
        };
        RecordError::check_version(version)?;
        if file.len() > Self::MAX_SIZE {
            return Err(RecordError::BadModel("it is too large"));
        }
        let (packed, _) = rest
            .split_last_chunk()
            .filter(|&(_, crc)| crc32fast::hash(&file[..file.len() - 4]).to_le_bytes() == *crc)
            .ok_or(RecordError::BadModel("it is cut short or damaged"))?;
        let parts = Parts::unpack(packed).map_err(|corrupt| RecordError::BadModel(corrupt.0))?;
        Ok(Self(Arc::new(Loaded { id: ModelId::of(file), file: file.to_vec(), parts })))
    }

    /// The model's file.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.file.clone()
    }

    /// The hash that names this model.
    pub fn id(&self) -> ModelId {
        self.0.id
    }

    /// The name of the grammar that parsed the samples, or `None` if they were binary. It comes from the file.
    pub fn grammar_name(&self) -> Option<&str> {
        self.0.parts.grammar.as_ref().map(|grammar| grammar.name.as_str())
    }

    pub(super) fn stream_state(&self) -> &State {
        &self.0.parts.stream
    }

    pub(super) fn origin(&self) -> &State {
        &self.0.parts.origin
    }

    pub(super) fn quiet_names(&self) -> &[u64] {
        &self.0.parts.quiet
    }

    pub(super) fn roles(&self) -> &[Role] {
        &self.0.parts.roles
    }

    /// A finder that goes on from the samples, unless the caller's grammar is another.
    pub(super) fn finder(&self, grammar: Option<&Grammar>) -> FieldFinder {
        let Parts { grammar: source, head, .. } = &self.0.parts;
        match grammar {
            None => FieldFinder::after(source.as_ref().and_then(GrammarSource::compile).as_ref(), head),
            Some(given) if Some(given.name()) == self.grammar_name() => FieldFinder::after(grammar, head),
            Some(_) => FieldFinder::new(grammar),
        }
    }
}
