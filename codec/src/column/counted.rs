//! Lengths of counted fields. The decoder measures the field, so its length costs nothing to code.

use gramz_grammars::internal::LengthSpelling;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Length {
    pub spelling: LengthSpelling,
    /// In bytes. Shorter numbers are padded with zeros.
    pub width: u8,
}

impl Length {
    /// Fills `field`, which has this length's width, with the low digits of `length`.
    pub fn spell(self, mut length: usize, field: &mut [u8]) {
        let (radix, zero) = match self.spelling {
            LengthSpelling::LittleEndian | LengthSpelling::BigEndian => (256, 0),
            LengthSpelling::Decimal => (10, b'0'),
            LengthSpelling::Octal => (8, b'0'),
        };
        for digit in field.iter_mut().rev() {
            (*digit, length) = (zero + (length % radix) as u8, length / radix);
        }
        if self.spelling == LengthSpelling::LittleEndian {
            field.reverse();
        }
    }
}
