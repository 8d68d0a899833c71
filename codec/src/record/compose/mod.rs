//! The encoder's way from a record's bytes to its choices, shared by streams, independent records and training.
//!
//! `fields` parses, `pairing` and `layout` make values, and `writer` picks their ops.

pub(super) mod advisor;
pub(super) mod fields;
pub(super) mod idiom;
pub(super) mod index;
pub(super) mod layout;
pub(super) mod pairing;
pub(super) mod speller;
pub(super) mod writer;

use gramz_grammars::Grammar;

use self::fields::FieldFinder;
use self::layout::Layout;
use self::pairing::Pairing;
use self::writer::RecordWriter;
use crate::record::Model;
use crate::record::state::State;
use crate::record::state::dictionary::MAX_TEXT;

pub(super) struct Composer {
    pub finder: FieldFinder,
    pub pairing: Pairing,
    pub layout: Layout,
    pub writer: RecordWriter,
}

/// What became of a record.
#[derive(Clone, Copy)]
pub(super) struct Composed {
    pub unparsed: bool,
    /// Whether the writer holds the record's choices. A very large record is left to zstd.
    pub modelled: bool,
}

impl Composer {
    /// A composer for a stream.
    pub fn new(grammar: Option<&Grammar>, model: Option<&Model>) -> Self {
        match model {
            Some(model) => Self::trained(grammar, model, model.stream_state().clone(), true),
            None => {
                let state = State::new();
                let layout = Layout::new(&state, &[], true);
                Self {
                    finder: FieldFinder::new(grammar),
                    pairing: Pairing::new(&[], true),
                    layout,
                    writer: RecordWriter::new(state, true),
                }
            }
        }
    }

    pub fn trained(grammar: Option<&Grammar>, model: &Model, state: State, learns: bool) -> Self {
        let layout = Layout::new(&state, model.roles(), learns);
        Self {
            finder: model.finder(grammar),
            pairing: Pairing::new(model.quiet_names(), learns),
            layout,
            writer: RecordWriter::new(state, learns),
        }
    }

    pub fn compose(&mut self, record: &[u8]) -> Composed {
        let unparsed = !self.finder.find(record);
        let modelled = record.len() <= MAX_TEXT && {
            self.pairing.join(record, &mut self.finder.fields);
            self.layout.arrange(record, &self.finder.fields)
        };
        if modelled {
            self.writer.write(unparsed, self.layout.values(record));
        }
        Composed { unparsed, modelled }
    }
}
