//! The encoder's way from a record's bytes to its choices, shared by streams, independent records and training.

use gramz_grammars::Grammar;

use super::Model;
use super::dictionary::MAX_TEXT;
use super::fields::FieldFinder;
use super::layout::Layout;
use super::pairing::Pairing;
use super::state::State;
use super::writer::RecordWriter;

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
