//! Cuts a plain byte stream into records: lines, or the octet-counted syslog messages of RFC 6587.

use super::Records;

/// How a byte stream marks its records.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Framing {
    /// Counted if the stream opens with `LENGTH SP <PRI>`, and otherwise lines.
    #[default]
    Auto,
    /// Each record ends with a newline.
    Lines,
    /// `LENGTH SP MESSAGE`. What does not look so is a line, since RFC 6587 lets a sender change method at any frame.
    Counted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a record is longer than the limit of {limit} bytes")]
pub struct TooLong {
    pub limit: usize,
}

pub struct Splitter {
    framing: Framing,
    limit: usize,
    pending: Vec<u8>,
    /// How much of `pending` is known to hold no newline, so that a long line is scanned once.
    scanned: usize,
}

enum Prefix {
    Absent,
    Undecided,
    Count { size: usize, length: usize },
}

impl Splitter {
    pub fn new(framing: Framing, limit: usize) -> Self {
        Self { framing, limit, pending: Vec::new(), scanned: 0 }
    }

    /// Appends the records that `bytes` complete. On an error, those before the long one are in `out`.
    pub fn feed(&mut self, bytes: &[u8], out: &mut Records) -> Result<(), TooLong> {
        let mut pending = std::mem::take(&mut self.pending);
        pending.extend_from_slice(bytes);
        let mut rest = &pending[..];
        while let Some(size) = self.cut(rest, out)? {
            rest = &rest[size..];
        }
        self.pending = if rest.len() == pending.len() { pending } else { rest.to_vec() };
        Ok(())
    }

    /// Appends what is left at the end of the stream, as it is.
    pub fn finish(&mut self, out: &mut Records) {
        let pending = std::mem::take(&mut self.pending);
        let start = match count_prefix(&pending) {
            Prefix::Count { size, .. } if self.framing == Framing::Counted => size,
            _ => 0,
        };
        if pending.len() > start {
            out.push(&pending[start..]);
        }
    }

    fn cut(&mut self, input: &[u8], out: &mut Records) -> Result<Option<usize>, TooLong> {
        if self.framing != Framing::Lines {
            match count_prefix(input) {
                Prefix::Undecided => return Ok(None),
                Prefix::Absent if self.framing == Framing::Auto => self.framing = Framing::Lines,
                Prefix::Absent => {}
                Prefix::Count { size, length } => {
                    self.framing = Framing::Counted;
                    self.check(length)?;
                    let Some(message) = input.get(size..size + length) else { return Ok(None) };
                    // The newline keeps messages apart in `tail` and in sealed files, as in any syslog file.
                    let newline: &[u8] = if message.ends_with(b"\n") { b"" } else { b"\n" };
                    self.check(length + newline.len())?;
                    out.push(&[message, newline].concat());
                    return Ok(Some(size + length));
                }
            }
        }
        let Some(newline) = memchr::memchr(b'\n', &input[self.scanned..]) else {
            self.scanned = input.len();
            return self.check(input.len()).map(|()| None);
        };
        let size = std::mem::take(&mut self.scanned) + newline + 1;
        self.check(size)?;
        out.push(&input[..size]);
        Ok(Some(size))
    }

    fn check(&self, size: usize) -> Result<(), TooLong> {
        if size <= self.limit { Ok(()) } else { Err(TooLong { limit: self.limit }) }
    }
}

/// Looks for `LENGTH SP <PRI>`.
fn count_prefix(input: &[u8]) -> Prefix {
    let digits = |bytes: &[u8], most: usize| bytes.iter().take(most).take_while(|byte| byte.is_ascii_digit()).count();
    let (count, rest) = input.split_at(digits(input, 9));
    let priority = match rest {
        [] => return Prefix::Undecided,
        _ if count.first().is_none_or(|&digit| digit == b'0') => return Prefix::Absent,
        [b' '] => return Prefix::Undecided,
        [b' ', b'<', priority @ ..] => priority,
        _ => return Prefix::Absent,
    };
    match priority.split_at(digits(priority, 3)) {
        (_, []) => Prefix::Undecided,
        ([_, ..], [b'>', ..]) => {
            let length = count.iter().fold(0, |length, digit| length * 10 + usize::from(digit - b'0'));
            Prefix::Count { size: count.len() + 1, length }
        }
        _ => Prefix::Absent,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_splits(framing: Framing, input: &str, expected: &[&str]) {
        for piece in 1..=input.len() {
            let (mut splitter, mut records) = (Splitter::new(framing, 100), Records::default());
            input.as_bytes().chunks(piece).for_each(|chunk| splitter.feed(chunk, &mut records).unwrap());
            splitter.finish(&mut records);
            assert_eq!(records, expected.iter().collect(), "{input:?} in pieces of {piece}");
        }
    }

    #[test]
    fn lines_stay_exact() {
        assert_splits(Framing::Auto, "a\r\n\n7 <13>b\nlast", &["a\r\n", "\n", "7 <13>b\n", "last"]);
        assert_splits(Framing::Auto, "200 OK\n12", &["200 OK\n", "12"]);
        assert_splits(Framing::Auto, "3 <b>\n", &["3 <b>\n"]);
        assert_splits(Framing::Auto, "1700000000 <1>x\n", &["1700000000 <1>x\n"]);
        assert_splits(Framing::Lines, "5 <13>ab\n", &["5 <13>ab\n"]);
    }

    #[test]
    fn counted_messages_may_hold_newlines() {
        assert_splits(
            Framing::Auto,
            "7 <13>a\nb6 <13>c\n<13>d\n9 <13>e",
            &["<13>a\nb\n", "<13>c\n", "<13>d\n", "<13>e"],
        );
    }

    #[test]
    fn a_long_record_fails_without_waiting_for_its_end() {
        for input in ["ok\n123456789x", "ok\n12345678\n", "3 <1>999 <13>"] {
            let mut records = Records::default();
            assert_eq!(Splitter::new(Framing::Auto, 8).feed(input.as_bytes(), &mut records), Err(TooLong { limit: 8 }));
            assert_eq!(records.len(), 1);
        }
    }
}
