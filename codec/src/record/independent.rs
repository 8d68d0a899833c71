//! Records that decode alone, in any order, with only a trained model.

use super::code::range::RangeDecoder;
use super::compose::Composer;
use super::encoder::check_size;
use super::reader::RecordReader;
use super::{Model, RecordError, bulky, frame};

/// Encodes records that stand alone, for a queue or a key-value store. The caller keeps each code's length.
///
/// Making one takes about a millisecond, so keep it for many records.
///
/// ```
/// use gramz_codec::record::{IndependentDecoder, IndependentEncoder, Model};
///
/// let samples: Vec<String> = (0..500).map(|job| format!("job {job} finished in {} ms\n", job % 70)).collect();
/// let model = Model::train(None, samples.iter().map(String::as_bytes))?;
///
/// let mut code = Vec::new();
/// IndependentEncoder::new(&model).encode(b"job 731 finished in 12 ms\n", &mut code)?;
/// assert!(code.len() < 10);
/// assert_eq!(IndependentDecoder::new(&model).decode(&code)?, b"job 731 finished in 12 ms\n");
/// # Ok::<(), gramz_codec::record::RecordError>(())
/// ```
pub struct IndependentEncoder {
    model: Model,
    composer: Composer,
}

/// Ties a record to its model. It misses one wrong model, or one damaged record, in 65,536.
fn check(model: &Model, record: &[u8]) -> [u8; 2] {
    let mut crc = crc32fast::Hasher::new();
    crc.update(&model.id().to_bytes());
    crc.update(record);
    (crc.finalize() as u16).to_le_bytes()
}

impl std::fmt::Debug for IndependentEncoder {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("IndependentEncoder").field("model", &self.model).finish_non_exhaustive()
    }
}

impl IndependentEncoder {
    /// An encoder that parses with the model's grammar.
    pub fn new(model: &Model) -> Self {
        Self { model: model.clone(), composer: Composer::trained(None, model, model.origin().clone(), false) }
    }

    /// Appends the code of `record`, which may be any bytes.
    pub fn encode(&mut self, record: &[u8], out: &mut Vec<u8>) -> Result<(), RecordError> {
        check_size(record)?;
        out.extend(check(&self.model, record));
        let composed = self.composer.compose(record);
        if composed.modelled {
            self.composer.writer.choices.write(&[], out);
            self.composer.writer.state.rewind(self.model.origin());
        } else {
            out.push(frame::BULKY_RECORD);
            out.extend(bulky::pack(record, composed.unparsed));
        }
        Ok(())
    }
}

/// Decodes what an [`IndependentEncoder`] with the same model wrote.
pub struct IndependentDecoder {
    model: Model,
    reader: RecordReader<true>,
    bulky: Vec<u8>,
}

impl std::fmt::Debug for IndependentDecoder {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("IndependentDecoder").field("model", &self.model).finish_non_exhaustive()
    }
}

impl IndependentDecoder {
    /// A decoder for the records of `model`.
    pub fn new(model: &Model) -> Self {
        Self { model: model.clone(), reader: RecordReader::new(model.origin().clone()), bulky: Vec::new() }
    }

    /// Decodes one whole code. After an error the decoder is as good as before.
    pub fn decode(&mut self, code: &[u8]) -> Result<&[u8], RecordError> {
        let foreign = || RecordError::ForeignRecord(self.model.id());
        let (expected, code) = code.split_first_chunk().ok_or_else(foreign)?;
        let record = if let Some(body) = code.strip_prefix(&[frame::BULKY_RECORD]) {
            self.bulky = bulky::unpack(body).map_err(|_| foreign())?.0;
            &self.bulky
        } else if self.reader.read(RangeDecoder::new(code)).is_ok() {
            self.reader.state.rewind(self.model.origin());
            self.reader.record()
        } else {
            self.reader.state = self.model.origin().clone();
            return Err(foreign());
        };
        if check(&self.model, record) == *expected { Ok(record) } else { Err(foreign()) }
    }
}
