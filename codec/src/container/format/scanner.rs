//! Reads frames, and finds the next one after damage.

use std::io::{self, Read};

use memchr::memmem;

use super::frame::{ESCAPE, Frame, Kind, MARKER, read_crc};
use crate::container::error::Error;
use crate::wire::{Corrupt, Reader};

const BUFFER_SIZE: usize = 64 << 10;

/// What stood where a frame was due.
pub(crate) enum Scanned {
    Frame(Frame),
    /// The input ended between frames.
    End,
    /// The next scan goes on from the next marker.
    Damage(Damage),
}

pub(crate) struct Damage {
    /// Where the damaged frame, or the stray bytes, start in the file.
    pub offset: u64,
    pub fault: Corrupt,
    /// The input ended inside the frame.
    pub truncated: bool,
    /// If the header is sound.
    pub header_crc: Option<u32>,
}

impl From<Damage> for Error {
    fn from(damage: Damage) -> Self {
        if damage.truncated { Self::Truncated } else { Self::at(damage.offset, damage.fault) }
    }
}

pub(crate) const STRAY_BYTES: Corrupt = Corrupt("there is no sync marker where a frame should start");
const CUT_SHORT: Corrupt = Corrupt("a frame is cut short");

pub(crate) struct Scanner<R> {
    input: R,
    buffer: Box<[u8]>,
    /// The file offset of the buffer's first byte.
    base: u64,
    next: usize,
    /// `next..plain` holds no marker, or is exactly an escaped one.
    plain: usize,
    filled: usize,
    escape_follows: bool,
    input_ended: bool,
    lost: bool,
    /// Of the frame that is being read, once its header has passed.
    header_crc: Option<u32>,
}

impl<R: Read> Scanner<R> {
    /// `input` stands at `offset` of its file.
    pub fn new(input: R, offset: u64) -> Self {
        Self::with_capacity(input, offset, BUFFER_SIZE)
    }

    /// Like [`new`](Self::new), but it reads at most `capacity` bytes ahead.
    pub fn with_capacity(input: R, offset: u64, capacity: usize) -> Self {
        let buffer = vec![0; capacity].into();
        Self {
            input,
            buffer,
            base: offset,
            next: 0,
            plain: 0,
            filled: 0,
            escape_follows: false,
            input_ended: false,
            lost: false,
            header_crc: None,
        }
    }

    /// The file offset of the next byte.
    pub fn offset(&self) -> u64 {
        self.base + self.next as u64
    }

    pub fn input_mut(&mut self) -> &mut R {
        &mut self.input
    }

    /// Moves past the zeros that are next, and returns their number.
    pub fn skip_zeros(&mut self) -> io::Result<u64> {
        let start = self.offset();
        while let zeros @ 1.. = self.plain_run()?.iter().take_while(|&&byte| byte == 0).count() {
            self.consume(zeros);
        }
        Ok(self.offset() - start)
    }

    /// Moves on to the next marker, or to the input's end.
    pub fn skip_to_marker(&mut self) -> io::Result<()> {
        while let run @ 1.. = self.plain_run()?.len() {
            self.consume(run);
        }
        Ok(())
    }

    /// Reads only the header of the frame that [`skip_to_marker`](Self::skip_to_marker) found. Returns its CRC and
    /// the payload's length.
    pub fn skim(&mut self) -> Result<(u32, usize), Error> {
        let offset = self.offset();
        if self.next == self.filled {
            return Err(Error::Truncated);
        }
        let (frame, length, _) = self.header(offset)?.map_err(|fault| Error::at(offset, fault))?;
        Ok((frame.header_crc, length))
    }

    pub fn scan(&mut self) -> io::Result<Scanned> {
        if self.lost {
            self.skip_to_marker()?;
        }
        let offset = self.offset();
        let outcome = if !self.plain_run()?.is_empty() {
            let cut_marker = self.input_ended && MARKER.starts_with(&self.buffer[self.next..self.filled]);
            if cut_marker {
                self.consume(self.filled - self.next);
            }
            Err(if cut_marker { CUT_SHORT } else { STRAY_BYTES })
        } else if self.next == self.filled {
            return Ok(Scanned::End);
        } else {
            self.frame(offset)?
        };
        self.lost = outcome.is_err();
        let at_end = self.input_ended && self.next == self.filled;
        let header_crc = self.header_crc.take();
        Ok(match outcome {
            Ok(frame) => Scanned::Frame(frame),
            Err(fault) => {
                Scanned::Damage(Damage { offset, fault, truncated: at_end && fault == CUT_SHORT, header_crc })
            }
        })
    }

    /// Reads the header whose marker and kind are next in the buffer, as [`parse_header`] returns it.
    fn header(&mut self, offset: u64) -> io::Result<Result<(Frame, usize, u32), Corrupt>> {
        let kind = Kind(self.buffer[self.next + MARKER.len()]);
        // No kind is the marker's first byte, which may start the next frame.
        let is_cut = kind.0 == MARKER[0];
        self.next += MARKER.len() + usize::from(!is_cut);
        self.plain = self.next;

        let mut header = vec![kind.0];
        let is_whole = !is_cut && self.read(1, &mut header)? && self.read(usize::from(header[1]) + 4, &mut header)?;
        Ok(if is_whole { parse_header(offset, &header) } else { Err(CUT_SHORT) })
    }

    /// Reads the frame whose marker and kind are next in the buffer.
    fn frame(&mut self, offset: u64) -> io::Result<Result<Frame, Corrupt>> {
        let (mut frame, length, payload_crc) = match self.header(offset)? {
            Ok(parsed) => parsed,
            Err(fault) => return Ok(Err(fault)),
        };
        self.header_crc = Some(frame.header_crc);
        // Beyond a usual block's worth, a forged length takes no memory until the bytes really arrive.
        frame.payload.reserve(length.min(16 << 20));
        Ok(if !self.read(length, &mut frame.payload)? {
            Err(CUT_SHORT)
        } else if crc32fast::hash(&frame.payload) != payload_crc {
            Err(Corrupt("a frame's content fails its checksum"))
        } else {
            Ok(frame)
        })
    }

    /// Appends `count` unescaped bytes. False if a marker or the input's end comes first.
    fn read(&mut self, mut count: usize, out: &mut Vec<u8>) -> io::Result<bool> {
        while count > 0 {
            let run = self.plain_run()?;
            let taken = run.len().min(count);
            if taken == 0 {
                return Ok(false);
            }
            out.extend_from_slice(&run[..taken]);
            self.consume(taken);
            count -= taken;
        }
        Ok(true)
    }

    /// The next unescaped bytes. Empty at the input's end, and at a marker, whose kind is then in the buffer.
    fn plain_run(&mut self) -> io::Result<&[u8]> {
        while self.next == self.plain {
            let unread = &self.buffer[self.next..self.filled];
            let run = match memmem::find(unread, &MARKER) {
                Some(0) if unread.get(MARKER.len()) == Some(&ESCAPE) => {
                    self.escape_follows = true;
                    MARKER.len()
                }
                Some(0) if unread.len() > MARKER.len() => break,
                Some(0) | None if self.input_ended => unread.len(),
                Some(start) => start,
                None => {
                    let partial = (1..MARKER.len()).find(|&length| unread.ends_with(&MARKER[..length]));
                    unread.len() - partial.unwrap_or(0)
                }
            };
            self.plain += run;
            if run == 0 {
                if self.input_ended {
                    break;
                }
                self.refill()?;
            }
        }
        Ok(&self.buffer[self.next..self.plain])
    }

    fn consume(&mut self, count: usize) {
        self.next += count;
        if self.next == self.plain && std::mem::take(&mut self.escape_follows) {
            self.next += 1;
            self.plain += 1;
        }
    }

    fn refill(&mut self) -> io::Result<()> {
        self.buffer.copy_within(self.next..self.filled, 0);
        self.base += self.next as u64;
        (self.filled, self.next, self.plain) = (self.filled - self.next, 0, 0);
        match self.input.read(&mut self.buffer[self.filled..]) {
            Ok(0) => self.input_ended = true,
            Ok(count) => self.filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

/// The frame without its payload, and the payload's length and CRC. `header` runs from the kind to its own CRC.
fn parse_header(offset: u64, header: &[u8]) -> Result<(Frame, usize, u32), Corrupt> {
    let (header, stored_crc) = header.split_at(header.len() - 4);
    let header_crc = crc32fast::hash(header);
    if header_crc.to_le_bytes() != stored_crc {
        return Err(Corrupt("a frame's header fails its checksum"));
    }
    let (kind, mut reader) = (Kind::from_byte(header[0]), Reader::new(&header[2..]));
    let length = reader.count(kind.payload_limit()).map_err(|_| Corrupt("a frame is longer than the limit"))?;
    let payload_crc = if length == 0 { 0 } else { read_crc(&mut reader)? };
    let frame = Frame { offset, kind, fields: reader.rest().to_vec(), header_crc, payload: Vec::new() };
    Ok((frame, length, payload_crc))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::super::frame;
    use super::*;

    /// Hands out a few bytes at a time, so that markers straddle the reads.
    struct Trickle<'a>(&'a [u8], usize);

    impl Read for Trickle<'_> {
        fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
            (&mut self.0).take(self.1 as u64).read(out)
        }
    }

    fn marker_soup(pieces: usize) -> impl Strategy<Value = Vec<u8>> {
        let piece = prop::sample::select(vec![&MARKER[..], &MARKER[..2], &MARKER[1..], &MARKER[2..], &[0], &[2]]);
        prop::collection::vec(piece, 0..pieces).prop_map(|pieces| pieces.concat())
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn markers_occur_only_where_frames_start(
            frames in prop::collection::vec((marker_soup(8), marker_soup(30)), 1..5),
            step in 1usize..9,
        ) {
            let (mut bytes, mut offsets) = (Vec::new(), Vec::new());
            for (fields, payload) in &frames {
                let offset = bytes.len();
                let (length, _) = frame::write(&mut bytes, Kind::BLOCK, fields, payload).unwrap();
                prop_assert_eq!(length as usize, bytes.len() - offset);
                offsets.push(offset);
            }
            let markers: Vec<_> = memmem::find_iter(&bytes, &MARKER).filter(|at| bytes[at + 4] != ESCAPE).collect();
            prop_assert_eq!(&markers, &offsets);

            let mut scanner = Scanner::new(Trickle(&bytes, step), 0);
            for ((fields, payload), offset) in frames.iter().zip(offsets) {
                let Scanned::Frame(frame) = scanner.scan().unwrap() else { panic!("no frame at {offset}") };
                prop_assert_eq!((frame.offset as usize, &frame.fields, &frame.payload), (offset, fields, payload));
            }
            prop_assert!(matches!(scanner.scan().unwrap(), Scanned::End));
        }
    }

    #[test]
    fn a_marker_across_header_and_payload_is_escaped() {
        let payload = b"GMZ\x02 is no frame";
        let mut straddling = 0;
        for field in 0..4096u16 {
            let mut bytes = Vec::new();
            let (_, header_crc) = frame::write(&mut bytes, Kind::BLOCK, &field.to_le_bytes(), payload).unwrap();
            straddling += usize::from(header_crc.to_le_bytes()[3] == MARKER[0]);
            let Scanned::Frame(frame) = Scanner::new(&bytes[..], 0).scan().unwrap() else { panic!("field {field}") };
            assert_eq!(frame.payload, payload);
        }
        assert!(straddling > 0);
    }
}
