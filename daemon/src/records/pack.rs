//! Records as an ordinary archive, with their boundaries in a frame that `gramz -d` skips.

use std::io::{self, BufRead, Read, Seek, Write};

use gramz_codec::internal::{Archive, attach};
use gramz_codec::{Decoder, Encoder, Level, Options};
use gramz_grammars::Grammar;

use super::Records;
use super::boundaries::{self, RecordReader};
use crate::invalid_data;

const BOUNDARIES_TAG: u32 = 1;

/// The boundaries follow as they are.
const PLAIN: u8 = 0;
/// An archive of the boundaries follows.
const COMPRESSED: u8 = 1;

/// Shorter boundaries cannot pay for an archive's own frames.
const WORTH_COMPRESSING: usize = 256;

/// Boundaries take at most a byte for each byte that counts towards a seal, and a commit may overshoot the size.
const MAX_SEALED_BOUNDARIES: u64 = 2 * crate::store::MAX_SEAL_SIZE;

#[derive(Clone, Debug, Default)]
pub struct Coding {
    /// Without one, a grammar is detected.
    pub grammar: Option<Grammar>,
    pub level: Level,
}

pub type ArchiveReader<'a> = RecordReader<Box<dyn BufRead + Send + 'a>>;

/// Writes an archive of the bytes that `fill` writes. Returns how many of them the grammar rejected.
pub fn write(
    out: impl Write,
    boundaries: Vec<u8>,
    coding: &Coding,
    threads: usize,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<u64> {
    let options = Options::new().level(coding.level).threads(threads);
    let mut encoder = Encoder::with_options(out, coding.grammar.iter().cloned().fold(options, Options::grammar))?;
    let compressed =
        (boundaries.len() >= WORTH_COMPRESSING).then(|| gramz_codec::compress(&boundaries, Level::default()));
    let attachment = match compressed.transpose()?.filter(|compressed| compressed.len() < boundaries.len()) {
        Some(compressed) => [&[COMPRESSED], &compressed[..]].concat(),
        None => [&[PLAIN], &boundaries[..]].concat(),
    };
    attach(&mut encoder, BOUNDARIES_TAG, attachment);
    fill(&mut encoder)?;
    let (_, report) = encoder.finish_with_report()?;
    Ok(report.original_bytes - report.parsed_bytes)
}

/// An archive of `records`, and how many of their bytes the grammar rejected.
pub fn pack(records: &Records, coding: &Coding) -> io::Result<(Vec<u8>, u64)> {
    let mut archive = Vec::new();
    let unparsed = write(&mut archive, boundaries::encode(records), coding, 1, |out| out.write_all(records.bytes()))?;
    Ok((archive, unparsed))
}

/// Opens a sealed file.
pub fn open<'a>(file: impl Read + Seek + Send + 'a) -> io::Result<ArchiveReader<'a>> {
    read(Archive::open(file)?, MAX_SEALED_BOUNDARIES)
}

/// Restores a peer's archive, which may hold no more than `weight`.
pub fn unpack(archive: &[u8], weight: usize) -> io::Result<Records> {
    let (archive, too_much) =
        (Archive::open(io::Cursor::new(archive))?, || invalid_data("it holds more than it states"));
    if archive.total().bytes > weight as u64 {
        return Err(too_much());
    }
    let records = read(archive, weight as u64)?.read(weight + 1)?;
    if records.weight() > weight { Err(too_much()) } else { Ok(records) }
}

fn read<'a>(mut archive: Archive<impl Read + Seek + Send + 'a>, max_boundaries: u64) -> io::Result<ArchiveReader<'a>> {
    let [attachment] = &archive.attachments(BOUNDARIES_TAG)?[..] else {
        return Err(invalid_data("it does not hold one list of record boundaries"));
    };
    let mut boundaries = Vec::new();
    match attachment.split_first() {
        Some((&PLAIN, plain)) => boundaries.extend(plain),
        Some((&COMPRESSED, compressed)) => {
            _ = Decoder::new(compressed).take(max_boundaries).read_to_end(&mut boundaries)?
        }
        _ => return Err(invalid_data("its record boundaries need a newer gramz")),
    }
    Ok(RecordReader::new(Box::new(archive.into_reader(0, 1)), boundaries))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn irregular_records_keep_their_boundaries_cheaply_and_any_decoder_reads_the_bytes() {
        let records: Records = (0..9000).map(|n| ["no newline", "two\nlines\n", ""][n % 3]).collect();
        let (archive, _) = pack(&records, &Coding::default()).unwrap();
        assert!(archive.len() < 2000, "{}", archive.len());
        assert_eq!(unpack(&archive, records.weight()).unwrap(), records);
        assert!(unpack(&archive, records.weight() - 1).is_err());
        assert_eq!(gramz_codec::decompress(&archive).unwrap(), records.bytes());
    }
}
