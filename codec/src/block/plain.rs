//! The safety net: a block as plain zstd, for when no grammar fits or modelling loses.

use crate::estimate::spread_position;
use crate::level::Level;
use crate::wire::{Corrupt, Decoded};

/// The zstd level that gramz promises not to lose to by more than its framing.
const BASELINE: i32 = 3;
const SAMPLES: usize = 4;
const SAMPLE_LENGTH: usize = 16 << 10;
/// How far back zstd looks at the baseline level.
const WINDOW: usize = 2 << 20;
const PROBE_LENGTH: usize = 256;

fn compress(input: &[u8], level: i32) -> Option<Vec<u8>> {
    zstd::bulk::compress(input, level).ok()
}

/// Whether long passages come back from further away than a sample reaches.
fn has_distant_repeats(input: &[u8]) -> bool {
    let is_repeat = |&probe: &usize| {
        let start = spread_position(probe, SAMPLES, input.len() - PROBE_LENGTH);
        let finder = memchr::memmem::Finder::new(&input[start..start + PROBE_LENGTH]);
        let near = start.saturating_sub(SAMPLE_LENGTH);
        finder.find(&input[near..start]).is_none() && finder.find(&input[start.saturating_sub(WINDOW)..near]).is_some()
    };
    (1..SAMPLES).any(|probe| is_repeat(&probe))
}

/// Whether zstd has no chance of `length` bytes, which spares running it on all of a large block.
fn is_out_of_reach(input: &[u8], length: usize) -> bool {
    if input.len() < 4 * SAMPLES * SAMPLE_LENGTH {
        return false;
    }
    let sample = |index: usize| &input[spread_position(index, SAMPLES, input.len() - SAMPLE_LENGTH)..][..SAMPLE_LENGTH];
    let packed = compress(&(0..SAMPLES).map(sample).collect::<Vec<_>>().concat(), 1).map_or(0, |packed| packed.len());
    let estimate = packed as u64 * input.len() as u64 / (SAMPLES * SAMPLE_LENGTH) as u64;
    // A whole block at the baseline level does better than a short sample at the lowest.
    10 * length as u64 <= estimate || (10 * length as u64 <= 7 * estimate && !has_distant_repeats(input))
}

/// `input` as a zstd frame, if that is shorter than `length_to_beat`.
pub(super) fn encode(input: &[u8], length_to_beat: usize, level: Level) -> Option<Vec<u8>> {
    if is_out_of_reach(input, length_to_beat) {
        return None;
    }
    let mut packed = compress(input, BASELINE)?;
    let stronger = [BASELINE, BASELINE, BASELINE, 6, 9, 12, 15, 17, 19][level.get() as usize - 1];
    let is_compressible = packed.len() * 50 < input.len() * 49;
    if stronger > BASELINE && is_compressible && packed.len() * 2 < length_to_beat * 3 {
        packed = compress(input, stronger).filter(|tighter| tighter.len() < packed.len()).unwrap_or(packed);
    }
    (packed.len() < length_to_beat).then_some(packed)
}

pub(super) fn decode(frame: &[u8], length: usize, out: &mut Vec<u8>) -> Decoded<()> {
    out.resize(length, 0);
    let written = zstd::bulk::decompress_to_buffer(frame, out).map_err(|_| Corrupt("a zstd frame is malformed"))?;
    out.truncate(written);
    Ok(())
}
