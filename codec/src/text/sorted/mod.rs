//! Block sorting: the Burrows-Wheeler transform, which brings bytes of like context together in runs.

mod queue;
mod runs;

use libsais::BwtConstruction;
use libsais::bwt::AuxIndicesSamplingRate;
use wide::u32x4;

use super::scratch::Scratch;
use crate::prefetch::prefetch;
use crate::wire::{Decoded, Put, Reader};

/// The most bytes sorted together: a row's number must fit in 24 bits.
const MAX_CHUNK: usize = 12 << 20;
/// The most places from which a chunk is restored at once, so that the cache misses overlap.
const MAX_CHAINS: usize = 64;

/// The distance between the places at which chains start.
fn stride(length: usize) -> usize {
    length.div_ceil(MAX_CHAINS).next_power_of_two().max(1 << 14)
}

fn chunk_length(length: usize) -> usize {
    length.div_ceil(length.div_ceil(MAX_CHUNK).max(1)).max(1)
}

pub(super) fn encode(text: &[u8], out: &mut Vec<u8>) {
    for chunk in text.chunks(chunk_length(text.len())) {
        let room = chunk.len() + chunk.len() / 16;
        let mut scratch = Scratch::new::<i32>(room);
        let sorted = BwtConstruction::for_text(chunk)
            .with_borrowed_temporary_array_buffer::<i32>(scratch.items(room))
            .single_threaded()
            .with_aux_indices(AuxIndicesSamplingRate::from(stride(chunk.len()) as i32))
            .run()
            .expect("a chunk is short enough to sort");
        sorted.aux_indices().iter().for_each(|&row| out.put_count(row as usize));
        let bytes = sorted.into_parts().0;
        runs::encode(&bytes, scratch.items(room), out);
    }
}

pub(super) fn decode(reader: &mut Reader, length: usize) -> Decoded<Vec<u8>> {
    let mut text = vec![0; length];
    for chunk in text.chunks_mut(chunk_length(length)) {
        let chains = chunk.len().div_ceil(stride(chunk.len()));
        let rows = (0..chains).map(|_| reader.count(chunk.len())).collect::<Decoded<Vec<_>>>()?;
        let room = chunk.len() + LINKS_A_STEP;
        let mut scratch = Scratch::new::<u32>(room);
        let links = scratch.items(room);
        let counts = read_links(reader, chunk.len(), links)?;
        unsort(links, &counts, &rows, chunk);
    }
    Ok(text)
}

const LINKS_A_STEP: usize = 16;

/// Reads `length` sorted bytes into `links`, each below the number of equal bytes before it. Returns their counts.
fn read_links(reader: &mut Reader, length: usize, links: &mut [u32]) -> Decoded<[u32; 256]> {
    let mut counts = [0; 256];
    runs::decode(reader, length, |byte, start, length| {
        let count = &mut counts[usize::from(byte)];
        let mut next = u32x4::splat(*count << 8 | u32::from(byte)) + u32x4::from_array([0, 1 << 8, 2 << 8, 3 << 8]);
        *count += length as u32;
        // Writing past the run saves a branch, and the next run covers the excess.
        let mut place = start;
        loop {
            for four in links[place..place + LINKS_A_STEP].as_chunks_mut().0 {
                (*four, next) = (next.to_array(), next + u32x4::splat(4 << 8));
            }
            place += LINKS_A_STEP;
            if place >= start + length {
                break;
            }
        }
    })?;
    Ok(counts)
}

/// Restores `text`, each stride from its end backwards. `rows` are those of the suffixes that start the strides.
fn unsort(links: &[u32], counts: &[u32; 256], rows: &[usize], text: &mut [u8]) {
    // Row 0 is the empty suffix. The row of the whole text has no byte before it, and so no link.
    // Damaged data may lead there, and so into the excess after the last link, which never leads beyond itself.
    let mut sum = 1;
    let first_rows = counts.map(|count| (sum, sum += count).0);
    let whole = rows[0] as u32;
    let step = |row: &mut u32| {
        let link = links[(*row - u32::from(*row > whole)) as usize];
        *row = first_rows[link as usize & 0xff] + (link >> 8);
        prefetch(links, *row as usize);
        link as u8
    };

    // The stride is a power of two, so writing straight to the text would put all chains in one cache set.
    const BATCH: usize = 64;
    let stride = stride(text.len());
    let mut chains: Vec<u32> = rows[1..].iter().chain(&[0]).map(|&row| row as u32).collect();
    let (batched, ragged) = text.split_at_mut(text.len() / BATCH * BATCH);
    ragged.iter_mut().rev().for_each(|byte| *byte = step(&mut chains[rows.len() - 1]));
    let mut batches = [[0; BATCH]; MAX_CHAINS];
    for offset in (0..stride.min(batched.len())).step_by(BATCH).rev() {
        let active = (batched.len() - offset).div_ceil(stride);
        for place in (0..BATCH).rev() {
            chains[..active].iter_mut().zip(&mut batches).for_each(|(row, batch)| batch[place] = step(row));
        }
        for (part, batch) in batched[offset..].chunks_mut(stride).zip(&batches) {
            part[..BATCH].copy_from_slice(batch);
        }
    }
}
