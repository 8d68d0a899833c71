//! Ranges of bytes, of lines and of whole records.

use std::io::{Read, Seek, Write};
use std::ops::{Range, RangeInclusive};

use gramz_grammars::internal::{Sink, Token, TokenKind};

use super::catalog::{Archive, Catalog};
use crate::container::error::{Error, Result};
use crate::container::format::encoding::whole_characters;
use crate::container::pack::options::Options;
use crate::container::unpack::blocks::{BlockDecoder, PlacedBlock};

impl Catalog {
    /// The places in `locations` of the blocks that hold any of these lines, which count from 1.
    pub fn blocks_of_lines(&self, lines: &RangeInclusive<u64>) -> Result<Range<usize>> {
        let (first, last, count) = (*lines.start(), *lines.end(), self.total.lines());
        if first == 0 || last < first {
            return Err(Error::BadArgument(format!("{first}:{last} is no range of lines; they count from 1")));
        }
        if first > count {
            return Err(Error::BadArgument(format!("there is no line {first}: the original has {count}")));
        }
        let start = self.locations.partition_point(|location| location.after.lines() < first);
        let end = self.locations.partition_point(|location| location.after.newlines < last) + 1;
        Ok(start..end.max(start + 1).min(self.locations.len()))
    }
}

/// The part of a block's `bytes` that lies within `lines`.
pub(super) fn lines_within(placed: &PlacedBlock, bytes: &[u8], lines: &RangeInclusive<u64>) -> Range<usize> {
    let after = |line: u64| placed.block.encoding.skip_lines(bytes, line.saturating_sub(placed.before.newlines));
    after(lines.start() - 1)..after(*lines.end())
}

impl<R: Read + Seek> Archive<R> {
    /// Decodes the blocks at these places of the catalog, in order.
    pub(crate) fn for_blocks(
        &mut self,
        places: impl Iterator<Item = usize>,
        threads: usize,
        mut visit: impl FnMut(&Catalog, &PlacedBlock, &[u8]) -> Result<()>,
    ) -> Result<()> {
        let Self { file, catalog } = self;
        let source = places.map(|place| catalog.fetch(file, &catalog.locations[place]));
        let mut blocks = BlockDecoder::new(source, threads);
        while let Some(placed) = blocks.advance()? {
            visit(catalog, &placed, blocks.current())?;
        }
        Ok(())
    }

    /// Writes these bytes of the original. The range may run past its end.
    pub fn write_bytes(&mut self, range: Range<u64>, threads: usize, out: &mut impl Write) -> Result<()> {
        let (Range { start, end }, length) = (range, self.catalog.total.bytes);
        if start > length {
            return Err(Error::BadArgument(format!("there is no byte {start}: the original has {length}")));
        }
        if end < start {
            return Err(Error::BadArgument(format!("{start}:{end} is no range of bytes")));
        }
        if start == end.min(length) {
            return Ok(());
        }
        let places = self.catalog.block_of_byte(start)..=self.catalog.block_of_byte(end.min(length) - 1);
        self.for_blocks(places, threads, |_, placed, bytes| {
            let within = |byte: u64| byte.saturating_sub(placed.before.bytes).min(bytes.len() as u64) as usize;
            Ok(out.write_all(&bytes[within(start)..within(end)])?)
        })
    }

    /// Writes these lines of the original, which count from 1. The range may run past its end.
    pub fn write_lines(&mut self, lines: RangeInclusive<u64>, threads: usize, out: &mut impl Write) -> Result<()> {
        self.for_blocks(self.catalog.blocks_of_lines(&lines)?, threads, |_, placed, bytes| {
            Ok(out.write_all(&bytes[lines_within(placed, bytes, &lines)])?)
        })
    }

    /// The bytes of the `part`-th, from 1, of `parts` runs of whole records that are about equally long.
    pub fn part(&mut self, part: u64, parts: u64) -> Result<Range<u64>> {
        if !(1..=parts).contains(&part) {
            return Err(Error::BadArgument(format!("there is no part {part} of {parts}; parts count from 1")));
        }
        let length = u128::from(self.catalog.total.bytes);
        let share = |part: u64| (length * u128::from(part) / u128::from(parts)) as u64;
        Ok(self.record_boundary(share(part - 1))?..self.record_boundary(share(part))?)
    }

    /// The first record boundary at or after `byte`. A block ends on one, and parsing finds those within it.
    fn record_boundary(&mut self, byte: u64) -> Result<u64> {
        let place = self.catalog.block_of_byte(byte);
        let Some(&location) = self.catalog.locations.get(place).filter(|location| location.before.bytes < byte) else {
            return Ok(byte);
        };
        let plan = self.resumed_plan(location.member, &Options::new())?;
        if plan.grammar.is_none() {
            return Ok(byte);
        }
        let Some(mut parser) = plan.parser(self.catalog.state_before(&location, &plan).flatten().as_ref()) else {
            return Ok(location.after.bytes);
        };
        let placed = self.catalog.fetch(&mut self.file, &location)?;
        let (bytes, encoding) = (placed.decode()?, placed.block.encoding);
        let target = (byte - location.before.bytes) as usize;
        let text = encoding.transcode(&bytes);
        let from = encoding.transcode(&bytes[..target & !1]).map_or(target, |text| text.len());
        let mut boundary = FirstRecordEnd { from, found: None };
        parser.parse(text.as_deref().unwrap_or(&bytes), true, &mut boundary);
        let end = boundary.found.map_or(bytes.len(), |end| text.map_or(end, |text| whole_characters(&text, end).1));
        Ok(location.before.bytes + end as u64)
    }
}

struct FirstRecordEnd {
    from: usize,
    found: Option<usize>,
}

impl Sink for FirstRecordEnd {
    fn accept(&mut self, _input: &[u8], tokens: &[Token]) {
        let ends = tokens.iter().filter(|token| token.kind() == TokenKind::RecordEnd).map(|token| token.end as usize);
        self.found = self.found.or_else(|| ends.into_iter().find(|&end| end >= self.from));
    }
}
