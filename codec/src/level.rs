//! What each compression level spends.

/// A compression level, from 1 (fastest) to 9 (smallest).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(u8);

impl Level {
    /// The nearest level to `level`: 0 means 1, and anything above 9 means 9.
    pub fn new(level: u32) -> Self {
        Self(level.clamp(1, 9) as u8)
    }

    /// The level as a number from 1 to 9.
    pub fn get(self) -> u32 {
        self.0.into()
    }

    /// How many bytes of input a block aims to hold.
    pub(crate) fn block_size(self) -> usize {
        match self.0 {
            1 => 4 << 20,
            2..=3 => 8 << 20,
            4..=6 => 16 << 20,
            _ => 32 << 20,
        }
    }
}

impl Default for Level {
    fn default() -> Self {
        Self(3)
    }
}
