//! Sorts any 64-bit values into a small alphabet: exact near a centre, and ever wider away from it.

use crate::entropy::bits::bit_length;
use crate::estimate::spread_position;
use crate::wire::{Decoded, Put, Reader, ensure};

/// The finest bins: exact within `2 << MAX_PRECISION` of the centre.
pub(super) const MAX_PRECISION: u32 = 13;

/// The bin of an offset from the centre, and how many low bits of the offset the bin leaves open.
///
/// Each doubling of the distance has `1 << precision` bins. Bins below the centre are negative.
#[inline]
pub(super) fn bin_of(offset: i64, precision: u32) -> (i32, u32) {
    let sign = offset >> 63;
    let distance = (offset ^ sign) as u64;
    let open = bit_length(distance | 1 << precision) - 1 - precision;
    (((open << precision) + (distance >> open) as u32) as i32 ^ sign as i32, open)
}

/// The lowest offset in `bin`, and its open bits. The bin must be one that [`bin_of`] returns.
#[inline]
pub(super) fn start_of(bin: i32, precision: u32) -> (i64, u32) {
    let rank = (bin ^ (bin >> 31)) as u32;
    let open = (rank >> precision).saturating_sub(1);
    let nearest = i64::from(rank - (open << precision)) << open;
    (if bin < 0 { !(nearest + ((1 << open) - 1)) } else { nearest }, open)
}

/// Values as `centre + step * offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Grid {
    pub centre: i64,
    pub step: i64,
}

impl Grid {
    /// A grid that holds all `values`, centred where they seem densest.
    pub fn fitted(values: &[i64]) -> Self {
        let centre = likely_centre(values);
        let mut step = 0;
        for &value in values {
            step = common_divisor(step, value.wrapping_sub(centre).unsigned_abs());
            if step == 1 {
                break;
            }
        }
        Self { centre, step: i64::try_from(step).unwrap_or(1).max(1) }
    }

    #[inline]
    pub fn offset(self, value: i64) -> i64 {
        let distance = value.wrapping_sub(self.centre);
        if self.step == 1 { distance } else { distance / self.step }
    }

    #[inline]
    pub fn value(self, offset: i64) -> i64 {
        offset.wrapping_mul(self.step).wrapping_add(self.centre)
    }

    pub fn put(self, head: &mut Vec<u8>) {
        head.put_signed(self.centre);
        head.put_signed(self.step);
    }

    pub fn take(head: &mut Reader) -> Decoded<Self> {
        let grid = Self { centre: head.signed()?, step: head.signed()? };
        ensure(grid.step > 0, "a grid's step is not positive")?;
        Ok(grid)
    }
}

pub(super) fn common_divisor(mut left: u64, mut right: u64) -> u64 {
    while left != 0 {
        (left, right) = (right % left, left);
    }
    right
}

/// The commonest of a few values if one stands out, the lowest if they tail off upwards, or else the median.
pub(super) fn likely_centre(values: &[i64]) -> i64 {
    const PROBES: usize = 15;
    if values.is_empty() {
        return 0;
    }
    let mut probes: [i64; PROBES] = std::array::from_fn(|probe| values[spread_position(probe, PROBES, values.len())]);
    probes.sort_unstable();
    let (low, median, high) = (probes[0], probes[PROBES / 2], probes[PROBES - 1]);
    match probes.chunk_by(|left, right| left == right).max_by_key(|run| run.len()) {
        Some(run) if run.len() >= 4 => run[0],
        _ if low >= 0 && low.abs_diff(median) < low.abs_diff(high) / 5 => {
            if low < median / 2 {
                0
            } else {
                low
            }
        }
        // Around 0, bins line up with the ends of a range of bits.
        _ if (low >= 0 && low < high / 8) || low.abs_diff(high) >> 63 == 1 => 0,
        _ => median,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::entropy::bits::low_bits;

    #[test]
    fn a_bin_and_its_open_bits_give_the_offset_back() {
        let edges = (0..63).flat_map(|shift| [(1_i64 << shift) - 1, 1 << shift, -(1 << shift), !(1 << shift)]);
        for offset in edges.chain([i64::MIN, i64::MAX]).chain(-40..40) {
            for precision in [0, 3, MAX_PRECISION] {
                let (bin, open) = bin_of(offset, precision);
                let (start, same_open) = start_of(bin, precision);
                assert_eq!((start + low_bits(offset as u64, open) as i64, same_open), (offset, open));
            }
        }
    }

    #[test]
    fn a_grid_finds_the_common_step() {
        assert_eq!(Grid::fitted(&[7, 7, 7, 7, 3607, -7193]), Grid { centre: 7, step: 3600 });
    }
}
