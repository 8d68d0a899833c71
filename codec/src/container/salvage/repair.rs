//! A view of a file in which the parity has mended what it can.

use std::collections::BTreeMap;
use std::io::{self, Read, Seek, SeekFrom};

use crate::container::format::frame::Kind;
use crate::container::format::parity::Parity;
use crate::container::format::scanner::{Scanned, Scanner};

const SECTOR_SIZE: u64 = 4096;

pub(crate) struct Repaired<R> {
    file: Forgiving<R>,
    position: u64,
    /// Rebuilt shards by their offsets. They never overlap.
    patches: BTreeMap<u64, Vec<u8>>,
}

impl<R: Read + Seek> Repaired<R> {
    /// The file as it is.
    pub fn new(mut file: R) -> io::Result<Self> {
        let length = file.seek(SeekFrom::End(0))?;
        Ok(Self { file: Forgiving { file, length, forgives: false }, position: length, patches: BTreeMap::new() })
    }

    /// Reads the whole file, one group at a time.
    pub fn apply_parity(&mut self) -> io::Result<()> {
        self.file.forgives = true;
        let (mut next_group, mut covered) = (Some(0), 0);
        while let Some(offset) = next_group {
            let parity;
            (parity, next_group) = self.parity_from(offset)?;
            covered = self.mend(&parity, covered)?;
        }
        Ok(())
    }

    pub fn repaired_bytes(&self) -> u64 {
        self.patches.values().map(|patch| patch.len() as u64).sum()
    }

    /// The sound parity frames of the first group that has any after `offset`, and where the next group's begin.
    fn parity_from(&mut self, offset: u64) -> io::Result<(Vec<Parity>, Option<u64>)> {
        self.file.seek(SeekFrom::Start(offset))?;
        let (mut scanner, mut frames) = (Scanner::new(&mut self.file, offset), Vec::<Parity>::new());
        loop {
            let frame = match scanner.scan()? {
                Scanned::Frame(frame) if frame.kind == Kind::PARITY => frame,
                Scanned::End => return Ok((frames, None)),
                _ => continue,
            };
            let offset = frame.offset;
            let Ok(parity) = Parity::read(frame) else { continue };
            match frames.last() {
                Some(last) if (last.shape, last.group_end) != (parity.shape, parity.group_end) => {
                    return Ok((frames, Some(offset)));
                }
                Some(last) if last.number >= parity.number => {}
                _ => frames.push(parity),
            }
        }
    }

    /// Mends the group of these frames, unless it starts before `covered`. Returns how far groups now cover the file.
    fn mend(&mut self, parity: &[Parity], covered: u64) -> io::Result<u64> {
        let Some(&Parity { shape, group_end: Some(end), .. }) = parity.first() else { return Ok(covered) };
        let Some(start) = end.checked_sub(shape.length as u64).filter(|&start| start >= covered) else {
            return Ok(covered);
        };
        let mut group = vec![0; shape.length];
        self.file.seek(SeekFrom::Start(start))?;
        self.file.read_exact(&mut group)?;
        for (shard, bytes) in shape.repair(&group, parity) {
            let range = shape.shard_range(shard);
            if bytes != group[range.clone()] {
                self.patches.insert(start + range.start as u64, bytes);
            }
        }
        Ok(end)
    }
}

impl<R: Read + Seek> Read for Repaired<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(out)?;
        let (start, end) = (self.position, self.position + count as u64);
        for (&offset, patch) in self.patches.range(..end).rev() {
            let (from, to) = (offset.max(start), end.min(offset + patch.len() as u64));
            if from >= to {
                break;
            }
            let length = (to - from) as usize;
            out[(from - start) as usize..][..length].copy_from_slice(&patch[(from - offset) as usize..][..length]);
        }
        self.position = end;
        Ok(count)
    }
}

impl<R: Seek> Seek for Repaired<R> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.position = self.file.seek(target)?;
        Ok(self.position)
    }
}

/// Reads a sector that the disk refuses as zeros, which makes it damage like any other.
struct Forgiving<R> {
    file: R,
    length: u64,
    forgives: bool,
}

impl<R: Read + Seek> Read for Forgiving<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if !self.forgives {
            return self.file.read(out);
        }
        let position = self.file.stream_position()?;
        if let Ok(count) = self.file.read(out) {
            return Ok(count);
        }
        let in_sector = (SECTOR_SIZE - position % SECTOR_SIZE).min(self.length.saturating_sub(position));
        let count = out.len().min(in_sector as usize);
        self.file.seek(SeekFrom::Start(position))?;
        if self.file.read_exact(&mut out[..count]).is_err() {
            out[..count].fill(0);
            self.file.seek(SeekFrom::Start(position + count as u64))?;
        }
        Ok(count)
    }
}

impl<R: Seek> Seek for Forgiving<R> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.file.seek(target)
    }
}
