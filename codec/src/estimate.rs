//! What every layer of the encoder uses to judge data from a sample of it.

/// The `index`th of `samples` increasing positions below `count`, jittered so as not to fall in step with the data.
pub(crate) fn spread_position(index: usize, samples: usize, count: usize) -> usize {
    let (start, end) = (index * count / samples, (index + 1) * count / samples);
    let jitter = (index as u32).wrapping_mul(0x9e37_79b9).rotate_left(13).wrapping_mul(0x85eb_ca6b);
    start + (((end - start) as u64 * u64::from(jitter)) >> 32) as usize
}

/// The base-2 logarithm of a positive number, to within 0.0002, and the same on every machine.
#[inline]
pub(crate) fn log2(value: f32) -> f32 {
    let bits = value.to_bits();
    let fraction = f32::from_bits(bits & 0x007f_ffff | 0x3f80_0000) - 1.0;
    let bulge = 0.438_07 + fraction * (-0.236_69 + fraction * 0.080_31);
    ((bits >> 23) as i32 - 127) as f32 + fraction + fraction * (1.0 - fraction) * bulge
}
