//! Cuts what was read of a file into records, and holds back what may still grow.

use regex::bytes::{Regex, RegexBuilder};

use crate::records::{BATCH_WEIGHT, Records};

/// A line that is this long leaves in pieces before it has ended.
const MAX_HELD: usize = 2 * BATCH_WEIGHT;

/// What is known of the bytes that follow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sequel {
    Expected,
    /// The file has been quiet, so a record of whole lines is over. Half a line is still held back.
    Unlikely,
    /// The writer has left the file. Half a line gets a newline.
    None,
}

pub struct Cutter {
    record_start: Option<Regex>,
    /// The most bytes in a record.
    pub limit: usize,
}

impl Cutter {
    pub fn new(record_start: Option<&str>) -> Result<Self, String> {
        let compile = |pattern| RegexBuilder::new(pattern).unicode(false).build();
        let record_start = record_start.map(compile).transpose().map_err(|error| format!("--record-start: {error}"))?;
        Ok(Self { record_start, limit: gramz_codec::record::MAX_RECORD_SIZE })
    }

    /// Appends the records at the start of `bytes`, and returns how many bytes they took.
    pub fn cut(&self, bytes: &[u8], sequel: Sequel, out: &mut Records) -> usize {
        // The open record is `start..end`.
        let (mut start, mut end) = (0, 0);
        let unended = (sequel == Sequel::None && !bytes.ends_with(b"\n")).then_some(bytes.len());
        for line_end in memchr::memchr_iter(b'\n', bytes).map(|newline| newline + 1).chain(unended) {
            let line = &bytes[end..line_end];
            let text = line.strip_suffix(b"\n").map_or(line, |text| text.strip_suffix(b"\r").unwrap_or(text));
            if line_end - start > self.limit || self.record_start.as_ref().is_none_or(|first| first.is_match(text)) {
                out.push_within(&bytes[start..end], self.limit);
                start = end;
            }
            end = line_end;
        }
        let is_too_long = bytes.len() - end >= MAX_HELD;
        let is_over = self.record_start.is_none() || is_too_long || sequel != Sequel::Expected;
        match &bytes[start..if is_too_long { bytes.len() } else { end }] {
            _ if !is_over => return start,
            [] => {}
            record if unended.is_some() => out.push_within(&[record, b"\n"].concat(), self.limit),
            record => out.push_within(record, self.limit),
        }
        if is_too_long { bytes.len() } else { end }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_cuts(record_start: Option<&str>, input: &str, sequel: Sequel, expected: &[&str], held: &str) {
        let (cutter, mut records) = (Cutter { limit: 12, ..Cutter::new(record_start).unwrap() }, Records::default());
        let taken = cutter.cut(input.as_bytes(), sequel, &mut records);
        assert_eq!((records, &input[taken..]), (expected.iter().collect(), held));
    }

    #[test]
    fn half_a_line_waits_until_its_file_is_left() {
        assert_cuts(None, "a\n\nb", Sequel::Unlikely, &["a\n", "\n"], "b");
        assert_cuts(None, "a\nb", Sequel::None, &["a\n", "b\n"], "");
        assert_cuts(None, "", Sequel::None, &[], "");
        assert_cuts(None, "0123456789abcd\nb\n", Sequel::Expected, &["0123456789ab", "cd\n", "b\n"], "");
    }

    #[test]
    fn a_trace_is_one_record_within_the_limit() {
        let start = Some(r"^\d");
        assert_cuts(start, "1\n a\n2\n b\n c", Sequel::Expected, &["1\n a\n"], "2\n b\n c");
        assert_cuts(start, " a\n2\n b\n3", Sequel::Unlikely, &[" a\n", "2\n b\n"], "3");
        assert_cuts(start, "1\n a\n b", Sequel::None, &["1\n a\n b\n"], "");
        assert_cuts(start, "1\n aaaa\n bbbb\n2\n", Sequel::Expected, &["1\n aaaa\n", " bbbb\n"], "2\n");
    }
}
