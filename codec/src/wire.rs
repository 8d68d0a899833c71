//! Varints and checked reading, shared by every layer of the format.

/// Stored bytes break the format's rules. The text says which rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Corrupt(pub &'static str);

pub type Decoded<T> = Result<T, Corrupt>;

/// Fails with `broken` unless `rule` holds.
#[inline]
pub fn ensure(rule: bool, broken: &'static str) -> Decoded<()> {
    if rule { Ok(()) } else { Err(Corrupt(broken)) }
}

#[inline]
pub(crate) fn zigzag(value: i64) -> u64 {
    ((value << 1) ^ (value >> 63)) as u64
}

#[inline]
pub(crate) fn unzigzag(value: u64) -> i64 {
    (value >> 1) as i64 ^ -((value & 1) as i64)
}

/// Appends the format's primitive fields to a buffer.
pub trait Put {
    fn put_varint(&mut self, value: u64);
    /// Writes a length, then the bytes.
    fn put_bytes(&mut self, bytes: &[u8]);

    fn put_count(&mut self, count: usize) {
        self.put_varint(count as u64);
    }

    fn put_signed(&mut self, value: i64) {
        self.put_varint(zigzag(value));
    }
}

impl Put for Vec<u8> {
    fn put_varint(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.push(value as u8);
    }

    fn put_bytes(&mut self, bytes: &[u8]) {
        self.put_count(bytes.len());
        self.extend_from_slice(bytes);
    }
}

/// Reads what [`Put`] wrote, trusting none of it.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    rest: &'a [u8],
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes }
    }

    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub fn take(&mut self, count: usize) -> Decoded<&'a [u8]> {
        let (taken, rest) = self.rest.split_at_checked(count).ok_or(Corrupt("a field runs past the end"))?;
        self.rest = rest;
        Ok(taken)
    }

    pub fn byte(&mut self) -> Decoded<u8> {
        Ok(self.take(1)?[0])
    }

    pub fn varint(&mut self) -> Decoded<u64> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(Corrupt("a varint is too long"))
    }

    pub fn signed(&mut self) -> Decoded<i64> {
        self.varint().map(unzigzag)
    }

    /// Reads a count of at most `limit`.
    pub fn count(&mut self, limit: usize) -> Decoded<usize> {
        let count = self.varint()?;
        ensure(count <= limit as u64, "a count is out of range")?;
        Ok(count as usize)
    }

    /// Reads a length, then that many bytes.
    pub fn bytes(&mut self) -> Decoded<&'a [u8]> {
        let length = self.count(usize::MAX)?;
        self.take(length)
    }
}
