//! Cuts bytes into lines, and keeps every byte: a line over the limit becomes several records.

use super::{BATCH_WEIGHT, Records};

pub struct Splitter {
    limit: usize,
    /// The start of a line. It waits for its end, so that its pieces are stored side by side.
    pending: Vec<u8>,
    /// Whether pieces of the pending line have left already.
    has_begun: bool,
    long_lines: u64,
}

impl Splitter {
    pub fn new(limit: usize) -> Self {
        Self { limit: limit.max(1), pending: Vec::new(), has_begun: false, long_lines: 0 }
    }

    /// Appends the records that `bytes` complete.
    pub fn feed(&mut self, bytes: &[u8], out: &mut Records) {
        let mut start = 0;
        for newline in memchr::memchr_iter(b'\n', bytes) {
            self.end_line(&bytes[start..=newline], out);
            start = newline + 1;
        }
        self.pending.extend_from_slice(&bytes[start..]);
        if self.pending.len() >= BATCH_WEIGHT {
            out.push_within(&std::mem::take(&mut self.pending), self.limit);
            self.has_begun = true;
        }
    }

    /// Appends a last line that has no newline, with `ending` in its place.
    pub fn finish(&mut self, ending: &[u8], out: &mut Records) {
        if self.has_begun || !self.pending.is_empty() {
            self.end_line(ending, out);
        }
    }

    /// How many lines were over the limit since the last call.
    pub fn take_long_lines(&mut self) -> u64 {
        std::mem::take(&mut self.long_lines)
    }

    fn end_line(&mut self, end: &[u8], out: &mut Records) {
        self.long_lines +=
            u64::from(std::mem::take(&mut self.has_begun) || self.pending.len() + end.len() > self.limit);
        if self.pending.is_empty() {
            out.push_within(end, self.limit);
        } else {
            self.pending.extend_from_slice(end);
            out.push_within(&std::mem::take(&mut self.pending), self.limit);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_lines_are_split_and_keep_every_byte() {
        let input = b"a\r\n\n0123456789\nb\0c\nlast";
        for piece in 1..=input.len() {
            let (mut splitter, mut records) = (Splitter::new(4), Records::default());
            input.chunks(piece).for_each(|chunk| splitter.feed(chunk, &mut records));
            splitter.finish(b"\n", &mut records);
            let expected = ["a\r\n", "\n", "0123", "4567", "89\n", "b\0c\n", "last", "\n"];
            assert_eq!((records, splitter.take_long_lines()), (expected.iter().collect(), 2));
        }
    }

    #[test]
    fn a_line_without_an_end_is_not_held_for_ever() {
        let (mut splitter, mut records) = (Splitter::new(1 << 20), Records::default());
        splitter.feed(&vec![b'x'; BATCH_WEIGHT], &mut records);
        assert_eq!(records.bytes().len(), BATCH_WEIGHT);
        splitter.finish(b"\n", &mut records);
        assert_eq!((records.iter().last(), splitter.take_long_lines()), (Some(&b"\n"[..]), 1));
    }
}
