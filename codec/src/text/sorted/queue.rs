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

/// Joins the bytes of each word in `earlier` and `later`, and drops the first `dropped` bits of the 128.
#[inline(always)]
fn window(earlier: u64x2, later: u64x2, dropped: u32) -> u8x16 {
    cast(match cfg!(target_endian = "little") {
        true => earlier >> dropped | later << (64 - dropped),
        false => earlier << dropped | later >> (64 - dropped),
    })
}

/// The second half of `earlier`, then the first half of `later`.
#[inline(always)]
fn middle(earlier: u8x16, later: u8x16) -> u64x2 {
    u64x2::from_array([cast::<_, u64x2>(earlier).to_array()[1], cast::<_, u64x2>(later).to_array()[0]])
}

/// `row` without its first byte, then the first byte of `next`.
#[inline(always)]
fn shifted_down(row: u8x16, next: u8x16) -> u8x16 {
    window(cast(row), middle(row, next), 8)
}

/// The last byte of `previous`, then `row` without its last byte.
#[inline(always)]
fn shifted_up(previous: u8x16, row: u8x16) -> u8x16 {
    window(middle(previous, row), cast(row), 56)
}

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
