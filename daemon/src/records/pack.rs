//! Records as an ordinary archive, with their boundaries in a frame that `gramz -d` skips.

use std::io::{self, Read, Seek, Write};

use gramz_codec::internal::{Archive, attach};
use gramz_codec::{Decoder, Encoder, Level, Options};
use gramz_grammars::Grammar;

use super::Records;
use super::boundaries::{self, RecordReader};
use crate::format::{codes, damage, newer};

pub const BOUNDARIES_TAG: u32 = 1;
pub const ARRIVALS_TAG: u32 = 2;

codes! {
    /// An attachment's first byte.
    pub enum Form {
        /// The list follows as it is.
        Plain = 0,
        /// An archive of the list follows.
        Compressed = 1,
    }
}

/// The largest size at which a stream may be sealed. A reader decodes a sealed file from its start.
pub const MAX_SEAL_SIZE: u64 = 1 << 30;

/// A shorter list cannot pay for an archive's own frames.
const WORTH_COMPRESSING: usize = 256;

/// Boundaries take at most a byte for each byte that counts towards a seal, and a commit may overshoot the size.
const MAX_SEALED_BOUNDARIES: u64 = 2 * MAX_SEAL_SIZE;

/// Enough for a record in each second of half a year.
const MAX_ARRIVALS: u64 = 32 << 20;

#[derive(Clone, Debug, Default)]
pub struct Coding {
    /// Without one, a grammar is detected.
    pub grammar: Option<Grammar>,
    pub level: Level,
}

/// Writes an archive of the bytes that `fill` writes, with each list under its tag. Returns how many of the bytes the
/// grammar rejected.
pub fn write(
    out: impl Write,
    lists: &[(u32, &[u8])],
    coding: &Coding,
    threads: usize,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<u64> {
    let options = Options::new().level(coding.level).threads(threads);
    let mut encoder = Encoder::with_options(out, coding.grammar.iter().cloned().fold(options, Options::grammar))?;
    for &(tag, list) in lists {
        let compressed = (list.len() >= WORTH_COMPRESSING).then(|| gramz_codec::compress(list, Level::default()));
        let attachment = match compressed.transpose()?.filter(|compressed| compressed.len() < list.len()) {
            Some(compressed) => [&[Form::Compressed as u8], &compressed[..]].concat(),
            None => [&[Form::Plain as u8], list].concat(),
        };
        attach(&mut encoder, tag, attachment);
    }
    fill(&mut encoder)?;
    let (_, report) = encoder.finish_with_report()?;
    Ok(report.original_bytes - report.parsed_bytes)
}

/// An archive of `records`, and how many of their bytes the grammar rejected.
pub fn pack(records: &Records, coding: &Coding) -> io::Result<(Vec<u8>, u64)> {
    let (mut archive, boundaries) = (Vec::new(), boundaries::encode(records));
    let unparsed =
        write(&mut archive, &[(BOUNDARIES_TAG, &boundaries)], coding, 1, |out| out.write_all(records.bytes()))?;
    Ok((archive, unparsed))
}

/// Opens a sealed file. It is read frame by frame, so that what `gramz -d` would refuse is refused here too.
pub fn open<R: Read + Seek>(mut file: R) -> io::Result<RecordReader<Decoder<R>>> {
    let boundaries = read_boundaries(&mut Archive::open(&mut file)?, MAX_SEALED_BOUNDARIES)?;
    file.rewind()?;
    Ok(RecordReader::new(Decoder::new(file), boundaries))
}

/// Restores a peer's archive, which may hold no more than `weight`. Its index bounds each block before it is decoded.
pub fn unpack(archive: &[u8], weight: usize) -> io::Result<Records> {
    let (mut archive, too_much) = (Archive::open(io::Cursor::new(archive))?, || damage("it holds more than it states"));
    if archive.total().bytes > weight as u64 {
        return Err(too_much());
    }
    let boundaries = read_boundaries(&mut archive, weight as u64)?;
    let records = RecordReader::new(archive.into_reader(0, 1), boundaries).read(weight + 1)?;
    if records.weight() > weight { Err(too_much()) } else { Ok(records) }
}

/// How many records a sealed file holds, and its list of arrivals if it has one that can be read. No block is decoded.
pub fn outline(file: impl Read + Seek) -> io::Result<(u64, Option<Vec<u8>>)> {
    let mut archive = Archive::open(file)?;
    let records = boundaries::count(&read_boundaries(&mut archive, MAX_SEALED_BOUNDARIES)?)?;
    Ok((records, read_list(&mut archive, ARRIVALS_TAG, "arrivals", MAX_ARRIVALS).ok()))
}

fn read_boundaries(archive: &mut Archive<impl Read + Seek>, limit: u64) -> io::Result<Vec<u8>> {
    read_list(archive, BOUNDARIES_TAG, "record boundaries", limit)
}

fn read_list(archive: &mut Archive<impl Read + Seek>, tag: u32, what: &str, limit: u64) -> io::Result<Vec<u8>> {
    let attachments = archive.attachments(tag)?;
    let Some((&code, content)) =
        attachments.first().filter(|_| attachments.len() == 1).and_then(|one| one.split_first())
    else {
        return Err(damage(format!("it does not hold one list of {what}")));
    };
    match Form::from_code(code.into()).ok_or_else(|| newer(format_args!("a list of {what} of form {code}")))? {
        Form::Plain => Ok(content.to_vec()),
        Form::Compressed => {
            let mut list = Vec::new();
            Decoder::new(content).take(limit).read_to_end(&mut list)?;
            Ok(list)
        }
    }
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
