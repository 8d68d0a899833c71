//! One column's value inside another's text, as a name is in its e-mail address. A marker byte stands in for it.

use super::span::{Arena, Span};
use crate::estimate::spread_position;
use crate::series::SeriesId;
use crate::text::OwnedStrings;
use crate::wire::{Decoded, Put, Reader};

/// The first quote's marker is 1, the second's 2, and so on.
pub(super) const MAX_QUOTES: usize = 3;
/// Shorter values are found by chance, and save little.
const MIN_LENGTH: usize = 3;
const PROBES: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Quote {
    pub source: SeriesId,
    /// Leave out the value's first and last byte, which are its quotation marks.
    pub is_trimmed: bool,
}

impl Quote {
    #[inline]
    pub fn part(self, value: Span) -> Span {
        if self.is_trimmed && value.len() >= 2 { value.trimmed(1, 1) } else { value }
    }

    pub fn put(self, head: &mut Vec<u8>) {
        head.put_count(2 * self.source.index() + usize::from(self.is_trimmed));
    }

    pub fn take(head: &mut Reader) -> Decoded<Self> {
        let form = head.count(u32::MAX as usize)?;
        Ok(Self { source: SeriesId(form as u32 / 2), is_trimmed: form % 2 == 1 })
    }
}

fn find(text: &[u8], part: &[u8]) -> Option<usize> {
    let first = *part.first().filter(|_| part.len() >= MIN_LENGTH)?;
    // A few tries keep the search linear, whatever the text.
    let candidates = memchr::memchr_iter(first, text).filter(|&at| text.get(at + part.len() - 1) == part.last());
    candidates.take(8).find(|&at| text[at..].starts_with(part))
}

/// The positions among `count` values that a quote is tried on.
pub(super) fn probes(count: usize) -> Vec<u32> {
    (0..PROBES.min(count)).map(|probe| spread_position(probe, PROBES.min(count), count) as u32).collect()
}

/// How many bytes quoting `parts` would save in `texts`, if enough of them hold theirs.
pub(super) fn saving(bytes: &[u8], texts: impl Iterator<Item = Span>, parts: impl Iterator<Item = Span>) -> usize {
    let (mut probes, mut hits, mut saved) = (0, 0, 0);
    for (text, part) in texts.zip(parts) {
        let is_hit = find(&bytes[text.range()], &bytes[part.range()]).is_some();
        (probes, hits, saved) = (probes + 1, hits + usize::from(is_hit), saved + part.len() * usize::from(is_hit));
    }
    if 4 * hits >= probes && saved >= 2 * probes { saved } else { 0 }
}

/// Whether `text` has no byte that would pass for a marker.
pub(super) fn is_free_of_markers(text: &[u8]) -> bool {
    memchr::memchr3(1, 2, 3, text).is_none()
}

/// Replaces each value of `parts`, where it is found in the text of its row, by `marker`.
pub(super) fn cut_out(texts: &OwnedStrings, bytes: &[u8], parts: &[Span], marker: u8) -> OwnedStrings {
    let mut cut = OwnedStrings { bytes: Vec::with_capacity(texts.bytes.len()), ends: Vec::with_capacity(parts.len()) };
    for (mut text, part) in texts.as_strings().iter().zip(parts) {
        let part = &bytes[part.range()];
        while let Some(at) = find(text, part).filter(|_| is_free_of_markers(part)) {
            cut.bytes.extend_from_slice(&text[..at]);
            cut.bytes.push(marker);
            text = &text[at + part.len()..];
        }
        cut.push(text);
    }
    cut
}

/// Puts the quoted values back. `parts` holds, for each marker, the part of each row.
pub(super) fn restore(texts: &OwnedStrings, parts: &[Vec<Span>], arena: &mut Arena) -> Decoded<Vec<Span>> {
    let restore = |(row, text): (usize, &[u8])| {
        let (start, mut at) = (arena.push(&[])?.start(), 0);
        for marker in memchr::memchr3_iter(1, 2, 3, text) {
            if let Some(parts) = parts.get(usize::from(text[marker]) - 1) {
                arena.push(&text[at..marker])?;
                arena.repeat(parts[row])?;
                at = marker + 1;
            }
        }
        Ok(Span::new(start, arena.push(&text[at..])?.end()))
    };
    texts.as_strings().iter().enumerate().map(restore).collect()
}
