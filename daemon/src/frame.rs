//! The checked frame that carries the protocol's messages and the log's commits.
//!
//! The length has a check of its own, so that a damaged one fails at once instead of making the reader wait.

use gramz_codec::internal::{Corrupt, Decoded, ensure};

pub const HEADER_SIZE: usize = 8;
pub const TRAILER_SIZE: usize = 4;

/// Appends a frame with the body that `fill` appends.
///
/// `place` is the frame's offset in a log, so that a frame quoted inside a record never passes for a real one. On the
/// wire it is 0.
pub fn put(out: &mut Vec<u8>, place: u64, fill: impl FnOnce(&mut Vec<u8>)) {
    let start = out.len();
    out.extend([0; HEADER_SIZE]);
    fill(out);
    let (header, body) = out[start..].split_at_mut(HEADER_SIZE);
    let length = (body.len() as u32).to_le_bytes();
    header[..4].copy_from_slice(&length);
    header[4..].copy_from_slice(&length_check(&length, place));
    let check = crc32fast::hash(body);
    out.extend(check.to_le_bytes());
}

/// The size of the whole frame that opens with `header`, whose body may hold up to `limit` bytes.
pub fn size(header: &[u8; HEADER_SIZE], place: u64, limit: usize) -> Decoded<usize> {
    let [a, b, c, d, check @ ..] = *header;
    ensure(check == length_check(&[a, b, c, d], place), "a frame's length fails its check")?;
    let length = u32::from_le_bytes([a, b, c, d]) as usize;
    ensure(length <= limit, "a frame is too long")?;
    Ok(length.saturating_add(HEADER_SIZE + TRAILER_SIZE))
}

/// The body and the size of the frame at the start of `input`, or `None` if not all of it is there.
pub fn read(input: &[u8], place: u64, limit: usize) -> Decoded<Option<(&[u8], usize)>> {
    let Some(header) = input.first_chunk() else { return Ok(None) };
    let size = size(header, place, limit)?;
    let Some(rest) = input.get(HEADER_SIZE..size) else { return Ok(None) };
    let (body, check) = rest.split_at(rest.len() - TRAILER_SIZE);
    if crc32fast::hash(body).to_le_bytes() == check {
        Ok(Some((body, size)))
    } else {
        Err(Corrupt("a frame fails its CRC"))
    }
}

fn length_check(length: &[u8; 4], place: u64) -> [u8; 4] {
    let mut crc = crc32fast::Hasher::new();
    crc.update(&place.to_le_bytes());
    crc.update(length);
    crc.finalize().to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_flip_fails_at_once_and_every_prefix_waits() {
        let mut frame = Vec::new();
        put(&mut frame, 7, |body| body.extend(b"hello"));
        assert_eq!(read(&frame, 7, 5), Ok(Some((&b"hello"[..], frame.len()))));
        assert!(read(&frame, 8, 5).is_err());
        assert!(read(&frame, 7, 4).is_err());
        for length in 0..frame.len() {
            assert_eq!(read(&frame[..length], 7, 5), Ok(None));
        }
        for bit in 0..frame.len() * 8 {
            let mut damaged = frame.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            assert!(read(&damaged, 7, usize::MAX).is_err(), "bit {bit}");
        }
    }
}
