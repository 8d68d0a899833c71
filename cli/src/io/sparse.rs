//! Leaves holes in a file for long runs of zeros.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};

use super::standard::is_appending;

/// Zeros are looked for in pieces of this size. Smaller holes would mostly scatter the file over the disk.
const PIECE: usize = 16 << 10;
/// A write's last piece may be shorter, but less than a page saves no room.
const SHORTEST: usize = 4 << 10;

/// Writes some of `bytes` to a regular file, as [`Write::write`] does.
pub fn write(mut file: &File, bytes: &[u8]) -> io::Result<usize> {
    let is_zeros = |piece: &[u8]| piece.len() >= SHORTEST && *piece == [0; PIECE][..piece.len()];
    let run = |zeros: bool| bytes.chunks(PIECE).take_while(|piece| is_zeros(piece) == zeros).map(<[u8]>::len).sum();
    let zeros: usize = run(true);
    if zeros == 0 {
        return file.write(&bytes[..run(false)]);
    }
    // Only past the end does a skipped byte read as zero, and a file that is appended to takes no notice of a seek.
    let position = file.stream_position()?;
    if is_appending(file) || position < file.metadata()?.len() || file.set_len(position + zeros as u64).is_err() {
        return file.write(&bytes[..zeros]);
    }
    file.seek(SeekFrom::Current(zeros as i64)).map(|_| zeros)
}
