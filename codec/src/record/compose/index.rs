//! The encoder's hash tables. They may forget, and they may err: the encoder checks what they suggest.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use crate::record::state::column::ColumnId;
use crate::record::state::dictionary::{EntryId, boxed};

const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

#[inline]
pub(in crate::record) fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash ^ word ^ 0x243f_6a88_85a3_08d3) * u128::from(MULTIPLIER);
    product as u64 ^ (product >> 64) as u64
}

#[inline]
pub(in crate::record) fn hash_text(text: &[u8]) -> u64 {
    let (words, rest) = text.as_chunks();
    let hash = words.iter().fold(text.len() as u64, |hash, word| mix(hash, u64::from_le_bytes(*word)));
    mix(hash.rotate_left(8), rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)))
}

/// The hash of a text as a value of one column.
#[inline]
pub(in crate::record) fn in_column(hash: u64, column: ColumnId) -> u64 {
    mix(hash, u64::from(column) + 1)
}

const BUCKETS: usize = 1 << 12;

/// Maps hashes to entries. Each bucket holds the four tagged ids that were put in last.
#[derive(Clone)]
pub(in crate::record) struct EntryIndex(Box<[[(u16, EntryId); 4]; BUCKETS]>);

impl EntryIndex {
    pub fn new() -> Self {
        Self(boxed([(0, 0); 4]))
    }

    #[inline]
    pub fn get(&self, hash: u64) -> Option<EntryId> {
        self.0[hash as usize % BUCKETS].iter().find(|way| way.0 == tag(hash)).map(|way| way.1)
    }

    #[inline]
    pub fn put(&mut self, hash: u64, id: EntryId) {
        let bucket = &mut self.0[hash as usize % BUCKETS];
        let mut moving = (tag(hash), id);
        for way in bucket {
            moving = std::mem::replace(way, moving);
            if moving.0 == tag(hash) {
                break;
            }
        }
    }
}

#[inline]
fn tag(hash: u64) -> u16 {
    (hash >> 48) as u16 | 1
}

/// Remembers roughly the last few thousand hashes.
#[derive(Clone)]
pub(in crate::record) struct Seen(Box<[u16; 1 << 14]>);

impl Seen {
    pub fn new() -> Self {
        Self(boxed(0))
    }

    /// Notes `hash`, and tells whether it was there already.
    #[inline]
    pub fn check_in(&mut self, hash: u64) -> bool {
        let place = hash as usize % self.0.len();
        std::mem::replace(&mut self.0[place], tag(hash)) == tag(hash)
    }
}

/// How often something has happened lately, out of 65,536.
#[derive(Clone, Copy, Default)]
pub(in crate::record) struct Rate(pub u16);

impl Rate {
    #[inline]
    pub fn note(&mut self, happened: bool, slowness: u32) {
        self.0 = if happened { self.0 + (!self.0 >> slowness) } else { self.0 - (self.0 >> slowness) };
    }

    #[inline]
    pub fn exceeds(self, percent: u16) -> bool {
        self.0 > percent * 655
    }
}

pub(in crate::record) type NameMap<T> = HashMap<u64, T, BuildHasherDefault<Prehashed>>;

/// Names are hashes already, and there are too few of them for collisions to cost much.
#[derive(Default)]
pub(in crate::record) struct Prehashed(u64);

impl Hasher for Prehashed {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = hash_text(bytes);
    }

    fn write_u64(&mut self, name: u64) {
        self.0 = name;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
