//! IPv4 addresses, as 32-bit numbers.

use super::Spelling;
use super::digits::{self, Window};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::column) struct Address;

impl Address {
    /// How much of `text` looks like an address.
    pub fn extent(text: &[u8]) -> usize {
        let mut end = 0;
        for part in 0..4 {
            let start = end + usize::from(part > 0);
            let count = text.get(start..).map_or(0, digits::run);
            if !(1..=3).contains(&count) || (part > 0 && text[end] != b'.') {
                return 0;
            }
            end = start + count;
        }
        end
    }
}

impl Spelling for Address {
    const IS_SLOW: bool = true;

    #[inline(always)]
    fn read(&self, window: &Window, length: usize) -> Option<i64> {
        let mut parts = window[..length].split(|&byte| byte == b'.');
        let (mut address, mut start) = (0, 0);
        for _ in 0..4 {
            let part =
                parts.next().filter(|part| part.len() == 1 || part.first().is_some_and(|&first| first != b'0'))?;
            address = address << 8 | digits::read(window, start, part.len()).filter(|&octet| octet < 256)?;
            start += part.len() + 1;
        }
        parts.next().is_none().then_some(address as i64)
    }

    #[inline(always)]
    fn write(&self, value: i64, window: &mut Window) -> usize {
        let after_dot = (value as u32).to_be_bytes().iter().fold(0, |at, &octet| {
            let end = digits::write(octet.into(), 1, window, at);
            window[end] = b'.';
            end + 1
        });
        after_dot - 1
    }
}
