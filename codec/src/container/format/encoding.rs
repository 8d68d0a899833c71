//! How the input spells its text, and the reversible transcoding of UTF-16 that lets grammars parse it.
//!
//! Any bytes survive the transcoding: an unpaired surrogate takes three bytes as if it were a character, and an
//! odd last byte follows a 0xFF.

use super::header::Extent;
use crate::numbered::numbered;
use crate::wire::{Corrupt, Decoded};

const ODD_BYTE: u8 = 0xFF;
const NEWLINE: u16 = b'\n' as u16;

numbered! {
    pub(crate) enum Encoding as "text encoding" {
        Bytes = 0,
        Utf16Le = 1,
        Utf16Be = 2,
    }
}

impl Encoding {
    /// UTF-16 shows by its byte-order mark, or else by being mostly ASCII.
    pub fn detect(head: &[u8]) -> Self {
        let head = &head[..head.len().min(2048)];
        let fits = |encoding: &Self| {
            let ascii = encoding.units(head).filter(|unit| matches!(unit, 9..=13 | 32..=126)).count();
            encoding.units(head).next() == Some(0xFEFF) || (ascii >= 8 && ascii * 3 > head.len())
        };
        [Self::Utf16Le, Self::Utf16Be].into_iter().find(fits).unwrap_or(Self::Bytes)
    }

    fn units(self, bytes: &[u8]) -> impl DoubleEndedIterator<Item = u16> + ExactSizeIterator {
        let swap = self == Self::Utf16Be;
        bytes
            .as_chunks()
            .0
            .iter()
            .map(move |&pair| if swap { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) })
    }

    pub fn newline(self) -> &'static [u8] {
        match self {
            Self::Bytes => b"\n",
            Self::Utf16Le => b"\n\0",
            Self::Utf16Be => b"\0\n",
        }
    }

    /// The extent of a block that holds `bytes`.
    pub fn measure(self, bytes: &[u8]) -> Extent {
        let newlines = match self {
            Self::Bytes => memchr::memchr_iter(b'\n', bytes).count(),
            _ => self.units(bytes).filter(|&unit| unit == NEWLINE).count(),
        };
        let open_line = self.last_line_end(bytes).unwrap_or(0) != bytes.len();
        Extent { blocks: 1, bytes: bytes.len() as u64, newlines: newlines as u64, open_line }
    }

    /// The offset after the last newline.
    pub fn last_line_end(self, bytes: &[u8]) -> Option<usize> {
        match self {
            Self::Bytes => memchr::memrchr(b'\n', bytes).map(|at| at + 1),
            _ => self.units(bytes).rposition(|unit| unit == NEWLINE).map(|at| 2 * at + 2),
        }
    }

    /// The length of `bytes` without half a character of UTF-16 at their end.
    pub fn whole_length(self, bytes: &[u8]) -> usize {
        let is_high_surrogate = self != Self::Bytes && matches!(self.units(bytes).next_back(), Some(0xD800..0xDC00));
        bytes.len() - if is_high_surrogate { 2 } else { 0 }
    }

    /// The offset after `count` newlines, or the length if there are fewer.
    pub fn skip_lines(self, bytes: &[u8], count: u64) -> usize {
        let Some(last) = count.checked_sub(1) else { return 0 };
        let last = usize::try_from(last).unwrap_or(usize::MAX);
        let end = match self {
            Self::Bytes => memchr::memchr_iter(b'\n', bytes).nth(last).map(|at| at + 1),
            _ => self.units(bytes).zip(1..).filter(|&(unit, _)| unit == NEWLINE).nth(last).map(|(_, end)| 2 * end),
        };
        end.unwrap_or(bytes.len())
    }

    /// The UTF-8 form of `bytes`, or `None` if they are not UTF-16.
    pub fn transcode(self, bytes: &[u8]) -> Option<Vec<u8>> {
        if self == Self::Bytes {
            return None;
        }
        let mut text = Vec::with_capacity(bytes.len() / 2 + 2);
        for decoded in char::decode_utf16(self.units(bytes)) {
            match decoded {
                Ok(ascii @ '\0'..='\x7f') => text.push(ascii as u8),
                Ok(other) => text.extend_from_slice(other.encode_utf8(&mut [0; 4]).as_bytes()),
                Err(error) => {
                    let unit = error.unpaired_surrogate();
                    text.extend([0xED, 0x80 | (unit >> 6 & 0x3F) as u8, 0x80 | (unit & 0x3F) as u8]);
                }
            }
        }
        if let (_, &[odd]) = bytes.as_chunks::<2>() {
            text.extend([ODD_BYTE, odd]);
        }
        Some(text)
    }

    /// Undoes [`transcode`](Self::transcode), replacing the content of `out`.
    pub fn restore(self, mut text: &[u8], out: &mut Vec<u8>) -> Decoded<()> {
        out.clear();
        let spell =
            |unit: u32| if self == Self::Utf16Be { (unit as u16).to_be_bytes() } else { (unit as u16).to_le_bytes() };
        while let Some(&lead) = text.first() {
            let length = sequence_length(lead);
            let (sequence, rest) = text.split_at_checked(length).ok_or(Corrupt("transcoded text is malformed"))?;
            text = rest;
            let start = if length == 1 { lead } else { lead & (0x7F >> length) };
            let point = sequence[1..].iter().fold(u32::from(start), |point, &byte| point << 6 | u32::from(byte & 0x3F));
            match (lead, point.checked_sub(0x10000)) {
                (ODD_BYTE, _) => out.push(sequence[1]),
                (_, None) => out.extend(spell(point)),
                (_, Some(pair)) => {
                    out.extend([spell(0xD800 | pair >> 10), spell(0xDC00 | pair & 0x3FF)].as_flattened())
                }
            }
        }
        Ok(())
    }
}

fn sequence_length(lead: u8) -> usize {
    match lead {
        ..0xC0 => 1,
        0xC0..0xE0 | ODD_BYTE => 2,
        0xE0..0xF0 => 3,
        _ => 4,
    }
}

/// The whole characters within the first `length` bytes of transcoded `text`: their length there, and in UTF-16.
pub(crate) fn whole_characters(text: &[u8], length: usize) -> (usize, usize) {
    let (mut taken, mut original) = (0, 0);
    while let Some(&lead) = text.get(taken).filter(|&&lead| taken + sequence_length(lead) <= length) {
        taken += sequence_length(lead);
        original += match lead {
            ODD_BYTE => 1,
            0xF0.. => 4,
            _ => 2,
        };
    }
    (taken, original)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn any_bytes_survive_transcoding_and_any_cut(
            bytes in prop::collection::vec(prop::sample::select(vec![0, 7, b'\n', 0x80, 0xD8, 0xDB, 0xDC, 0xDF, 0xFF]), 0..40),
            cut in 0usize..60,
        ) {
            for encoding in [Encoding::Utf16Le, Encoding::Utf16Be] {
                let (text, mut restored) = (encoding.transcode(&bytes).unwrap(), Vec::new());
                encoding.restore(&text, &mut restored).unwrap();
                prop_assert_eq!(&restored, &bytes);

                let (taken, original) = whole_characters(&text, cut);
                prop_assert!(taken + 3 >= cut.min(text.len()));
                encoding.restore(&text[..taken], &mut restored).unwrap();
                prop_assert_eq!(&restored, &bytes[..original]);
            }
        }
    }
}
