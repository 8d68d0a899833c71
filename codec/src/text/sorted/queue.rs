//! Bytes in the order in which they are next needed, moved 16 at a time.

use bytemuck::cast;
use wide::{u8x16, u64x2};

/// For each place in a row, a mask of the places before it.
static BEFORE: [[u8; 16]; 17] = {
    let mut masks = [[0; 16]; 17];
    let mut cell = 0;
    while cell < 17 * 16 {
        masks[cell / 16][cell % 16] = if cell % 16 < cell / 16 { 0xff } else { 0 };
        cell += 1;
    }
    masks
};

pub(super) struct Queue {
    rows: [u8x16; 17],
}

/// `row` without its first byte, then the first byte of `next`.
#[inline(always)]
fn shifted_down(row: u8x16, next: u8x16) -> u8x16 {
    let (row, next): (u64x2, u64x2) = (cast(row), cast(next));
    cast(row >> 8u32 | u64x2::from_array([row.to_array()[1], next.to_array()[0]]) << 56u32)
}

/// The last byte of `previous`, then `row` without its last byte.
#[inline(always)]
fn shifted_up(previous: u8x16, row: u8x16) -> u8x16 {
    let (previous, row): (u64x2, u64x2) = (cast(previous), cast(row));
    cast(row << 8u32 | u64x2::from_array([previous.to_array()[1], row.to_array()[0]]) >> 56u32)
}

const _: () = assert!(cfg!(target_endian = "little"), "rows are shifted as little-endian words");

impl Queue {
    /// A queue of at most 256 `bytes`, then zeros.
    pub fn new(bytes: &[u8]) -> Self {
        let mut rows = [u8x16::ZERO; 17];
        bytemuck::cast_slice_mut(&mut rows)[..bytes.len()].copy_from_slice(bytes);
        Self { rows }
    }

    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.rows)
    }

    #[inline(always)]
    pub fn second(&self) -> u8 {
        self.rows[0].as_array()[1]
    }

    /// Moves the front byte, which is `byte`, to place `rank`.
    #[inline(always)]
    pub fn send_back(&mut self, byte: u8, rank: u8) {
        let (last, place) = (usize::from(rank / 16), usize::from(rank % 16));
        for row in 0..last {
            self.rows[row] = shifted_down(self.rows[row], self.rows[row + 1]);
        }
        let row = self.rows[last];
        let tail = u8x16::from_array(BEFORE[place + 1]).bitselect(u8x16::splat(byte), row);
        self.rows[last] = u8x16::from_array(BEFORE[place]).bitselect(shifted_down(row, row), tail);
    }

    /// Moves `byte`, which is in the queue, to the front, and returns the place that it had.
    #[inline(always)]
    pub fn bring_forward(&mut self, byte: u8) -> u8 {
        let wanted = u8x16::splat(byte);
        let mut previous = wanted;
        for (number, row) in self.rows.iter_mut().enumerate() {
            let (found, moved) = (row.simd_eq(wanted).to_bitmask(), shifted_up(previous, *row));
            if found != 0 {
                let place = found.trailing_zeros() as usize & 15;
                *row = u8x16::from_array(BEFORE[place + 1]).bitselect(moved, *row);
                return (number * 16 + place) as u8;
            }
            previous = std::mem::replace(row, moved);
        }
        0
    }
}
