//! Learns a model from sample records.

use gramz_grammars::Grammar;

use super::compose::Composer;
use super::compose::fields::FieldFinder;
use super::compose::layout::Layout;
use super::compose::pairing::Pairing;
use super::compose::writer::RecordWriter;
use super::encoder::check_size;
use super::model::{GrammarSource, Parts};
use super::{Model, RecordError};

/// The most records that tune the odds of independent records. The odds forget older ones anyway.
const TUNING_RECORDS: usize = 4096;

/// Runs the samples through a stream's encoder, and keeps what it has learned.
///
/// Independent records need other odds: a field seldom repeats a value from the end of training, however often it
/// repeats the record before. So the last quarter is also coded as independent records, from the state before it.
pub(super) fn train(grammar: Option<&Grammar>, records: &[&[u8]]) -> Result<Model, RecordError> {
    if records.is_empty() {
        return Err(RecordError::NoSamples);
    }
    records.iter().try_for_each(|record| check_size(record))?;
    let (early, late) = records.split_at(records.len() - records.len() / 4);
    let mut stream = Composer::new(grammar, None);
    for record in early {
        stream.compose(record);
    }

    // The odds about to be tuned belong to the columns as they are now.
    let quiet = stream.pairing.quiet_names();
    stream.pairing = Pairing::new(&quiet, false);
    let mut tuned = stream.writer.state.clone().into_origin();
    let mut tuner = Composer {
        finder: FieldFinder::after(stream.finder.grammar(), stream.finder.head()),
        pairing: Pairing::new(&quiet, false),
        layout: Layout::new(&tuned, &stream.layout.roles, false),
        writer: RecordWriter::new(tuned.clone(), false),
    };
    // A stride that is prime visits the records out of order, so that no one stretch of them is freshest in the odds.
    for turn in 0..late.len().min(TUNING_RECORDS) as u64 {
        if tuner.compose(late[(turn * 2_147_483_647 % late.len() as u64) as usize]).modelled {
            tuned.adopt_odds(&tuner.writer.state);
            tuner.writer.state.rewind(&tuned);
        }
    }

    for record in late {
        stream.compose(record);
    }
    let mut origin = stream.writer.state.clone();
    origin.adopt_odds(&tuned);
    let parts = Parts {
        grammar: stream.finder.grammar().map(GrammarSource::of),
        head: stream.finder.head().to_vec(),
        quiet,
        roles: stream.layout.roles,
        stream: stream.writer.state,
        origin,
    };
    // Going through the file makes a new model behave exactly as it will when it is read again.
    Model::from_bytes(&parts.to_file()?)
}
