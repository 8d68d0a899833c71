//! Cuts what other programs send into records: lines, the syslog messages of RFC 6587, and datagrams.
//!
//! Each record ends with a newline, which keeps them apart in `tail` and in sealed files as in any syslog file. One
//! over the limit loses its end.

use super::Records;

/// How a byte stream marks its records.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Framing {
    /// As `Counted` if the stream opens with `LENGTH SP <PRI>`. Otherwise lines, and NUL ends one that opens with `<PRI>`.
    #[default]
    Auto,
    /// Each record ends with a newline.
    Lines,
    /// `LENGTH SP MESSAGE`. What does not look so ends with a newline or NUL, since RFC 6587 lets a sender change method
    /// at any frame.
    Counted,
}

pub struct Deframer {
    framing: Framing,
    limit: usize,
    pending: Vec<u8>,
    has_started: bool,
    /// The sender has ended a message with NUL, so a newline may be part of a message.
    uses_nul: bool,
    /// What is still to come of a record that was cut.
    excess: Option<Excess>,
    cut: u64,
}

#[derive(Clone, Copy)]
enum Excess {
    Bytes(usize),
    ToNewline,
    ToNul,
    ToEither,
}

enum Prefix {
    Absent,
    Undecided,
    Count { size: usize, length: usize },
}

impl Deframer {
    pub fn new(framing: Framing, limit: usize) -> Self {
        Self { framing, limit, pending: Vec::new(), has_started: false, uses_nul: false, excess: None, cut: 0 }
    }

    /// Appends the records that `bytes` complete.
    pub fn feed(&mut self, bytes: &[u8], out: &mut Records) {
        let mut pending = std::mem::take(&mut self.pending);
        pending.extend_from_slice(bytes);
        let (mut at, mut nul) = (0, memchr::memchr(0, &pending));
        while at < pending.len()
            && let Some(size) = self.step(&pending[at..], nul.map(|nul| nul - at), out)
        {
            at += size;
            if nul.is_some_and(|nul| nul < at) {
                nul = memchr::memchr(0, &pending[at..]).map(|nul| at + nul);
            }
        }
        self.pending = if at == 0 { pending } else { pending[at..].to_vec() };
    }

    /// Whether what is held ends with a newline, and so counts as whole if nothing follows soon.
    pub fn may_be_whole(&self) -> bool {
        self.pending.ends_with(b"\n") && self.counted(&self.pending).is_none()
    }

    /// Appends what is held, as a record.
    pub fn finish(&mut self, out: &mut Records) {
        let pending = std::mem::take(&mut self.pending);
        let start = self.counted(&pending).map_or(0, |(size, _)| size);
        if pending.len() > start {
            self.push(&pending[start..], out);
        }
    }

    /// Appends a datagram as one record.
    pub fn datagram(&mut self, datagram: &[u8], out: &mut Records) {
        let bare = datagram.strip_suffix(b"\0").filter(|_| self.ends_at_nul(datagram));
        self.push(bare.unwrap_or(datagram), out);
    }

    /// How many records were cut since the last call.
    pub fn take_cut(&mut self) -> u64 {
        std::mem::take(&mut self.cut)
    }

    /// Uses the start of `input`, whose first NUL is at `nul`, and returns how much. `None` waits for more.
    fn step(&mut self, input: &[u8], nul: Option<usize>, out: &mut Records) -> Option<usize> {
        if let Some(excess) = self.excess.take() {
            return Some(self.skip(excess, input, nul));
        }
        if self.framing == Framing::Counted || (self.framing == Framing::Auto && !self.has_started) {
            match count_prefix(input) {
                Prefix::Undecided => return None,
                Prefix::Absent => self.has_started = true,
                Prefix::Count { size, length } => {
                    self.framing = Framing::Counted;
                    let message = input.get(size..size + length.min(self.limit + 1))?;
                    self.excess = (length > message.len()).then(|| Excess::Bytes(length - message.len()));
                    self.push(message.strip_suffix(b"\0").filter(|_| self.excess.is_none()).unwrap_or(message), out);
                    return Some(size + message.len());
                }
            }
        }
        let ends_at_nul = self.ends_at_nul(input);
        let nul = nul.filter(|_| ends_at_nul);
        // Where NUL ends messages, a newline does so only before another message.
        let is_end = |&at: &usize| (nul.is_none() && !self.uses_nul) || opens_message(&input[at + 1..]);
        let newline = memchr::memchr_iter(b'\n', &input[..nul.unwrap_or(input.len())]).find(is_end);
        match (newline, nul) {
            (Some(newline), _) => self.push(&input[..=newline], out),
            (None, Some(0)) => {}
            (None, Some(nul)) => {
                self.uses_nul = true;
                self.push(&input[..nul], out);
            }
            (None, None) if input.len() > self.limit => {
                self.push(input, out);
                self.excess = Some(match (self.uses_nul, ends_at_nul) {
                    (true, _) => Excess::ToNul,
                    (false, true) => Excess::ToEither,
                    (false, false) => Excess::ToNewline,
                });
                return Some(input.len());
            }
            (None, None) => {}
        }
        newline.or(nul).map(|end| end + 1)
    }

    fn skip(&mut self, excess: Excess, input: &[u8], nul: Option<usize>) -> usize {
        let newlines = || memchr::memchr_iter(b'\n', &input[..nul.unwrap_or(input.len())]);
        let end = match excess {
            Excess::Bytes(count) => {
                self.excess = (count > input.len()).then(|| Excess::Bytes(count - input.len()));
                return count.min(input.len());
            }
            Excess::ToNewline => memchr::memchr(b'\n', input),
            Excess::ToNul => newlines().find(|at| opens_message(&input[at + 1..])).or(nul),
            Excess::ToEither => newlines().next().or(nul),
        };
        self.excess = end.is_none().then_some(excess);
        end.map_or(input.len(), |end| end + 1)
    }

    fn ends_at_nul(&self, message: &[u8]) -> bool {
        match self.framing {
            Framing::Auto => self.uses_nul || has_priority(message),
            Framing::Lines => false,
            Framing::Counted => true,
        }
    }

    fn counted(&self, input: &[u8]) -> Option<(usize, usize)> {
        match count_prefix(input) {
            Prefix::Count { size, length } if self.framing == Framing::Counted => Some((size, length)),
            _ => None,
        }
    }

    fn push(&mut self, message: &[u8], out: &mut Records) {
        let text = message.strip_suffix(b"\n").unwrap_or(message);
        self.cut += u64::from(text.len() >= self.limit);
        out.push_line(&text[..text.len().min(self.limit - 1)]);
    }
}

fn digits(bytes: &[u8], most: usize) -> usize {
    bytes.iter().take(most).take_while(|byte| byte.is_ascii_digit()).count()
}

/// Looks for `<PRI>`.
fn has_priority(input: &[u8]) -> bool {
    input.strip_prefix(b"<").is_some_and(|rest| matches!(rest.split_at(digits(rest, 3)), ([_, ..], [b'>', ..])))
}

fn opens_message(input: &[u8]) -> bool {
    has_priority(input) || matches!(count_prefix(input), Prefix::Count { .. })
}

/// Looks for `LENGTH SP <PRI>`.
fn count_prefix(input: &[u8]) -> Prefix {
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
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const LIMIT: usize = 16;

    fn split(framing: Framing, input: &str, piece: usize) -> (Records, u64) {
        let (mut deframer, mut records) = (Deframer::new(framing, LIMIT), Records::default());
        input.as_bytes().chunks(piece).for_each(|chunk| deframer.feed(chunk, &mut records));
        deframer.finish(&mut records);
        (records, deframer.take_cut())
    }

    #[track_caller]
    fn assert_splits(framing: Framing, input: &str, expected: &[&str], cut: u64) {
        for piece in 1..=input.len() {
            assert_eq!(split(framing, input, piece), (expected.iter().collect(), cut), "in pieces of {piece}");
        }
    }

    #[test]
    fn lines_stay_as_they_are_and_the_last_is_ended() {
        assert_splits(
            Framing::Auto,
            "a\r\n\n7 <13>b\nx\0y\nlast",
            &["a\r\n", "\n", "7 <13>b\n", "x\0y\n", "last\n"],
            0,
        );
        assert_splits(Framing::Auto, "200 OK\n12", &["200 OK\n", "12\n"], 0);
        assert_splits(Framing::Auto, "3 <b>\n", &["3 <b>\n"], 0);
        assert_splits(Framing::Auto, "1700000000 <1>\n", &["1700000000 <1>\n"], 0);
        assert_splits(Framing::Lines, "5 <13>a\0b\n", &["5 <13>a\0b\n"], 0);
    }

    #[test]
    fn counted_messages_may_hold_newlines() {
        let input = "7 <13>a\nb6 <13>c\n<13>d\n6 <13>e\09 <13>f";
        assert_splits(Framing::Auto, input, &["<13>a\nb\n", "<13>c\n", "<13>d\n", "<13>e\n", "<13>f\n"], 0);
    }

    #[test]
    fn nul_ends_a_syslog_message_which_may_then_hold_newlines() {
        let input = "<1>a\0<1>b\n c\0<1>d\n\0<1>e\n<1>f\0\0";
        assert_splits(Framing::Auto, input, &["<1>a\n", "<1>b\n c\n", "<1>d\n", "<1>e\n", "<1>f\n"], 0);
        assert_eq!(split(Framing::Auto, "<1>a\n b\0", 100).0, ["<1>a\n b\n"].iter().collect());
    }

    #[test]
    fn a_long_record_loses_its_end_and_costs_no_other() {
        let (long, cut) = (format!("<1>{}", "x".repeat(30)), format!("<1>{}\n", "x".repeat(12)));
        for input in
            [format!("<1>a\n{long}\n<1>b\n"), format!("<1>a\0{long}\n\0<1>b\0"), format!("4 <1>a33 {long}4 <1>b")]
        {
            assert_splits(Framing::Auto, &input, &["<1>a\n", &cut, "<1>b\n"], 1);
        }
        assert_splits(Framing::Auto, &format!("{cut}{}x\n", &cut[..15]), &[&cut, &cut], 1);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_input_gives_ended_records_within_the_limit(input in "(<1>|[1-9] |x{1,9}|\n|\\x00){0,30}", piece in 1..40usize) {
            for framing in [Framing::Auto, Framing::Lines, Framing::Counted] {
                let (records, _) = split(framing, &input, piece);
                prop_assert!(records.iter().all(|record| record.len() <= LIMIT && record.ends_with(b"\n")));
            }
        }
    }
}
