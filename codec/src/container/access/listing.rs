//! What the indexes say, for people.

use super::catalog::Archive;
use crate::container::format::header::Extent;
use crate::container::tables::list::TableList;

/// The contents of a file of archives.
#[derive(Debug, Default)]
pub struct Listing {
    /// How many archives the file concatenates.
    pub archives: usize,
    /// Their grammars' names, each once.
    pub grammars: Vec<String>,
    pub archive_bytes: u64,
    pub total: Extent,
    pub parsed_bytes: u64,
    pub records: u64,
    /// The hash of the original. The first release stored none, and concatenated archives have none in common.
    pub blake3: Option<[u8; 32]>,
    /// The level that all the archives were packed at, if they tell.
    pub level: Option<u32>,
    /// The least that any of the archives has.
    pub parity_percent: u8,
    pub blocks: Vec<BlockListing>,
    pub dump: TableList,
}

/// Where a block is in the file, and what it holds of the original.
#[derive(Debug)]
pub struct BlockListing {
    pub offset: u64,
    pub before: Extent,
    pub after: Extent,
}

impl<R> Archive<R> {
    pub fn listing(&self) -> Listing {
        let catalog = &self.catalog;
        let indexes = || catalog.members.iter().map(|member| &member.index);
        let levels = || indexes().map(|index| index.manifest.as_ref().map(|manifest| manifest.level.get()));
        let mut listing = Listing {
            archives: catalog.members.len(),
            archive_bytes: catalog.file_length,
            total: catalog.total,
            blake3: catalog.hash(),
            level: levels().next().flatten().filter(|&first| levels().all(|level| level == Some(first))),
            parity_percent: indexes().map(|index| index.parity_percent).min().unwrap_or(0),
            dump: catalog.table_list(),
            grammars: indexes().map(|index| index.grammar.clone()).filter(|name| !name.is_empty()).collect(),
            ..Listing::default()
        };
        listing.grammars.sort();
        listing.grammars.dedup();

        for location in &catalog.locations {
            let (member, entry) = (&catalog.members[location.member], catalog.entry(location));
            listing.parsed_bytes += entry.extent.bytes - entry.parse.raw_bytes;
            listing.records += entry.parse.records;
            let offset = member.offset + entry.offset;
            listing.blocks.push(BlockListing { offset, before: location.before, after: location.after });
        }
        listing
    }
}
