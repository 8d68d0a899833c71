//! Reads a file from front to back, and turns to its parity at the first damage.

use std::io::{Read, Seek};

use super::blocks::PlacedBlock;
use super::sequence::StreamBlocks;
use crate::container::access::catalog::Catalog;
use crate::container::error::{Error, Result};
use crate::container::format::header::{ENVELOPE_HEAD, Extent, is_envelope};
use crate::container::salvage::repair::Repaired;
use crate::container::salvage::{Warn, Warning};

pub(crate) struct FileBlocks<R> {
    stream: StreamBlocks<Repaired<R>>,
    /// A stream shows a foreign block only at its end, when the block has gone out. The index shows it at once.
    catalog: Option<Catalog>,
    /// The Original CRCs of the blocks so far, and their sum.
    crcs: Vec<u32>,
    total: Extent,
    /// Damage that the parity did not overcome. What it did rebuild goes out, and then this ends the reading.
    failure: Option<Error>,
    warn: Warn,
    pub is_envelope: bool,
}

impl<R: Read + Seek> FileBlocks<R> {
    pub fn new(file: R, warn: Warn) -> Result<Self> {
        let mut file = Repaired::new(file, Some(warn.clone()))?;
        let checked = Catalog::read(&mut file).and_then(|catalog| {
            let mut guarded = catalog.members.iter().filter(|member| member.index.parity_percent > 0);
            guarded.try_for_each(|member| member.check_chain(&mut file)).map(|()| catalog)
        });
        // Without a repair, the stream says what is wrong when it gets there.
        let map = if checked.as_ref().is_err_and(Error::is_damage) { file.repair()? } else { None };
        if let Some(map) = map.as_ref().filter(|map| map.is_whole() && map.padding > 0) {
            warn(Warning::Padding(map.padding));
        }
        let (catalog, failure) = match checked {
            Ok(catalog) => (Some(catalog), None),
            Err(error) => (None, map.as_ref().is_some_and(|map| !map.is_whole()).then_some(error)),
        };
        let is_envelope = match (&catalog, &map) {
            (Some(catalog), _) => catalog.members[0].index.is_envelope(),
            (None, Some(map)) => map.is_envelope,
            (None, None) => {
                let mut head = Vec::new();
                file.rewind()?;
                (&mut file).take(ENVELOPE_HEAD as u64).read_to_end(&mut head)?;
                is_envelope(&head)
            }
        };
        file.rewind()?;
        let stream = StreamBlocks::tolerant(file, is_envelope, warn.clone());
        Ok(Self { stream, catalog, crcs: Vec::new(), total: Extent::default(), failure, warn, is_envelope })
    }

    fn next_block(&mut self) -> Result<Option<PlacedBlock>> {
        if self.stream.input_mut().whole().is_none() {
            match self.next_in_stream() {
                Err(error) if error.is_damage() => self.repair(error)?,
                outcome => return outcome,
            }
        }
        let file = self.stream.input_mut();
        let Some(found) = file.whole().and_then(|blocks| blocks.get(self.crcs.len()).copied()) else { return Ok(None) };
        Ok(Some(PlacedBlock::new(self.total, file.block(found)?.block, found.offset)))
    }

    fn next_in_stream(&mut self) -> Result<Option<PlacedBlock>> {
        let Some(placed) = self.stream.next().transpose()? else { return self.failure.take().map_or(Ok(None), Err) };
        match self.catalog.as_ref().and_then(|catalog| Some((catalog, catalog.locations.get(self.crcs.len())?))) {
            Some((catalog, location)) => catalog.check(location, placed).map(Some),
            None => Ok(Some(placed)),
        }
    }

    /// Fails with `error` unless the file can be shown to hold a whole original that starts with what has gone out.
    fn repair(&mut self, error: Error) -> Result<()> {
        let file = self.stream.input_mut();
        let map = if self.catalog.as_ref().is_none_or(Catalog::has_parity) { file.repair()? } else { None };
        let gone_out = file.whole().and_then(|blocks| blocks.get(..self.crcs.len()));
        if !gone_out.is_some_and(|blocks| blocks.iter().map(|found| &found.original_crc).eq(&self.crcs)) {
            return Err(error);
        }
        if let Some(map) = map.filter(|map| map.padding > 0) {
            (self.warn)(Warning::Padding(map.padding));
        }
        Ok(())
    }
}

impl<R: Read + Seek> Iterator for FileBlocks<R> {
    type Item = Result<PlacedBlock>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.next_block().transpose()?;
        if let Ok(PlacedBlock { block, .. }) = &next {
            self.crcs.push(block.original_crc);
            self.total = self.total.then(block.extent);
        }
        Some(next)
    }
}
