//! What the crate's tests share.

/// A seeded stream of numbers that look random.
pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A number below `bound`, which is at most 2 to the 40.
    pub fn below(&mut self, bound: i64) -> i64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 31).wrapping_mul(0xd6e8_feb8_6659_fd93);
        (((mixed ^ mixed >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 20) % bound as u64) as i64
    }
}
