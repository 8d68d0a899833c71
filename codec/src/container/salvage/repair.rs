//! A view of a file in which, once damage is met, the parity has mended what it can.

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Read, Seek, SeekFrom};
use std::mem;
use std::ops::Range;

use super::map::Map;
use super::mending::Mending;
use super::survey::{Found, Survey};
use super::{Warn, Warning};
use crate::container::error::Result;
use crate::container::unpack::blocks::{PlacedBlock, block_at};

const SECTOR_SIZE: u64 = 4096;

pub(crate) struct Repaired<R> {
    file: Forgiving<R>,
    /// Rebuilt bytes by their offsets. They never overlap.
    patches: BTreeMap<u64, Vec<u8>>,
    /// Whom to tell of a repair. Nothing is repaired behind the user's back, nor tried twice.
    warn: Option<Warn>,
    /// After a repair that showed the original to be whole, all its blocks.
    whole: Option<Vec<Found>>,
}

impl<R: Read + Seek> Repaired<R> {
    /// The file as it is. It is repaired on demand only if there is somebody to `warn`.
    pub fn new(mut file: R, warn: Option<Warn>) -> io::Result<Self> {
        let length = file.seek(SeekFrom::End(0))?;
        let file = Forgiving { file, length, position: length, forgives: false, first_error: None };
        Ok(Self { file, patches: BTreeMap::new(), warn, whole: None })
    }

    pub fn length(&self) -> u64 {
        self.file.length
    }

    pub fn repaired_bytes(&self) -> u64 {
        self.patches.values().map(|patch| patch.len() as u64).sum()
    }

    /// From now on, takes a sector that cannot be read for damage.
    pub fn forgive(&mut self) {
        self.file.forgives = true;
    }

    /// Applies the parity, and finds the blocks.
    pub fn salvage(&mut self) -> Result<Map> {
        let mending = self.mending()?;
        self.survey_with(mending)
    }

    /// Tries to repair the file, if that is wanted and has not been tried. Returns its map if it has parity.
    pub fn repair(&mut self) -> Result<Option<Map>> {
        let Some(warn) = self.warn.take() else { return Ok(None) };
        let mending = self.mending()?;
        let map = mending.may_have_parity.then(|| self.survey_with(mending)).transpose()?.filter(|map| map.has_parity);
        if map.as_ref().is_some_and(Map::is_whole) {
            self.whole = map.as_ref().map(|map| map.blocks().copied().collect());
        } else {
            // What reads on must not take an unreadable sector for padding.
            self.file.forgives = !self.patches.is_empty() && map.as_ref().is_some_and(|map| map.padding == 0);
        }
        if self.whole.is_some() || !self.patches.is_empty() {
            warn(Warning::Repaired(self.repaired_bytes()));
        }
        Ok(map)
    }

    /// All the blocks, if a repair has shown them to be the whole original.
    pub fn whole(&self) -> Option<&[Found]> {
        self.whole.as_deref()
    }

    /// The block that a survey found, placed within its own archive.
    pub fn block(&mut self, found: Found) -> Result<PlacedBlock> {
        if found.is_covered { block_at(&mut self.file, found.offset) } else { block_at(self, found.offset) }
    }

    fn mending(&mut self) -> io::Result<Mending> {
        self.forgive();
        let length = self.file.length;
        Mending::of(&mut self.file, length)
    }

    fn survey_with(&mut self, mending: Mending) -> Result<Map> {
        self.patches = mending.patches;
        let mended = self.survey(&mending.groups, &[])?;
        if mended.is_whole() || self.patches.is_empty() {
            return Ok(mended);
        }
        // Where bytes were removed or inserted, a group is rebuilt in the wrong place, and may cover sound blocks.
        let patches = mem::take(&mut self.patches);
        let plain = self.survey(&[], &[]);
        if plain.as_ref().is_ok_and(Map::is_whole) {
            return plain;
        }
        self.patches = patches;
        let known: HashSet<_> = mended.blocks().map(Found::identity).collect();
        let lacking = plain.iter().flat_map(Map::blocks).filter(|found| !known.contains(&found.identity()));
        let covered: Vec<_> = lacking.map(|&found| Found { is_covered: true, ..found }).collect();
        if covered.is_empty() { Ok(mended) } else { self.survey(&mending.groups, &covered) }
    }

    fn survey(&mut self, groups: &[Range<u64>], covered: &[Found]) -> Result<Map> {
        self.rewind()?;
        let mut seen = Survey::new(&mut *self).finish()?;
        // A start frame is the first thing in its group, and so in its patch.
        seen.patched_starts = seen.starts.iter().copied().filter(|start| self.patches.contains_key(start)).collect();
        seen.blocks.extend(covered);
        seen.blocks.sort_by_key(|found| found.offset);
        let mut map = Map::new(seen, groups);
        self.note_unreadable(&mut map);
        Ok(map)
    }

    /// Tells `map` of the sectors that were read as zeros.
    pub fn note_unreadable(&self, map: &mut Map) {
        let Some(error) = &self.file.first_error else { return };
        map.fault(error.clone());
        if map.padding > 0 {
            map.doubt("another archive may be lost in what could not be read".into());
        }
    }
}

impl<R: Read + Seek> Read for Repaired<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let start = self.file.position;
        let count = self.file.read(out)?;
        let end = start + count as u64;
        for (&offset, patch) in self.patches.range(..end).rev() {
            let (from, to) = (offset.max(start), end.min(offset + patch.len() as u64));
            if from >= to {
                break;
            }
            let length = (to - from) as usize;
            out[(from - start) as usize..][..length].copy_from_slice(&patch[(from - offset) as usize..][..length]);
        }
        Ok(count)
    }
}

impl<R: Seek> Seek for Repaired<R> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.file.seek(target)
    }
}

/// Can read a sector that the disk refuses as zeros, which makes it damage like any other.
struct Forgiving<R> {
    file: R,
    length: u64,
    position: u64,
    forgives: bool,
    first_error: Option<String>,
}

impl<R: Read + Seek> Forgiving<R> {
    /// Reads no further than the sector's end.
    fn read_sector(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let in_sector = (SECTOR_SIZE - self.position % SECTOR_SIZE).min(self.length.saturating_sub(self.position));
        let count = out.len().min(in_sector as usize);
        self.file.seek(SeekFrom::Start(self.position))?;
        if let Err(error) = self.file.read_exact(&mut out[..count]) {
            self.first_error.get_or_insert_with(|| format!("cannot read from byte {}: {error}", self.position));
            out[..count].fill(0);
            self.file.seek(SeekFrom::Start(self.position + count as u64))?;
        }
        Ok(count)
    }
}

impl<R: Read + Seek> Read for Forgiving<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = match self.file.read(out) {
            Ok(0) if !out.is_empty() && self.position < self.length => {
                return Err(io::Error::other("it was cut short while it was read"));
            }
            Err(_) if self.forgives => self.read_sector(out)?,
            outcome => outcome?,
        };
        self.position += count as u64;
        Ok(count)
    }
}

impl<R: Seek> Seek for Forgiving<R> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.position = self.file.seek(target)?;
        Ok(self.position)
    }
}
