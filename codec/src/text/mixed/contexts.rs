//! What is known before each byte, and the contexts made of it.

use crate::text::pool::Framing;

/// How many contexts there are to pick from.
pub(super) const CONTEXTS: usize = 32;
/// The first so many need only [`Past::update_basics`].
pub(super) const BASIC_CONTEXTS: usize = 6;
/// The context to which the byte that a match expects is still to be added.
pub(super) const EXPECTING: u8 = 31;

/// Its upper bits are the well-mixed ones.
#[inline(always)]
pub(super) fn hash(a: u64, b: u64) -> u64 {
    (a.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29) ^ b).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

const DIGIT: u8 = 4;

/// A byte's kind, from 0 to 7. Those below [`DIGIT`] make words.
#[inline(always)]
fn class(byte: u8) -> u8 {
    static CLASSES: [u8; 256] = {
        let mut classes = [0; 256];
        let mut byte = 0;
        while byte < 256 {
            classes[byte] = match byte as u8 {
                b'a'..=b'z' => 0,
                b'A'..=b'Z' => 1,
                0x80..=0xbf => 2,
                0xc0.. => 3,
                b'0'..=b'9' => DIGIT,
                b' ' => 5,
                0..b' ' => 6,
                _ => 7,
            };
            byte += 1;
        }
        classes
    };
    CLASSES[usize::from(byte)]
}

/// How many characters of a list's item are remembered.
const ITEM: usize = 32;

/// The state of the text up to the next byte.
#[derive(Default)]
pub(super) struct Past {
    framing: Framing,
    /// The last 16 bytes, the latest lowest.
    pub recent: u128,
    /// Hashes of the unfinished word, or 0, and of the two before it.
    words: [u64; 3],
    word_length: usize,
    /// The bytes since the last word.
    gap: u64,

    /// The last bytes, with a run of letters or of digits as one.
    shape: u64,
    /// The open brackets, the innermost lowest.
    brackets: u64,
    line_length: u64,
    /// The last two bytes that followed each byte, pair, hashed triple and hashed word.
    followers: [Vec<u16>; 4],

    /// The column of this value, among those that take turns, and the number of its row.
    field: usize,
    row: u64,
    position: usize,
    /// A hash of the value so far.
    prefix: u64,
    /// Where the last value of each column starts.
    starts: Vec<usize>,
    /// The place in the column's last value that lines up with this one, and how many bytes have agreed, up to 3.
    above: usize,
    agreed: u8,

    /// The characters, from place 1 on, of the current item of a list, of the one before, and of the row's first.
    items: [Item; 3],
    item_length: usize,
    item_number: usize,
    /// The bytes of an unfinished UTF-8 character.
    partial: u32,
}

#[derive(Clone, Copy)]
struct Item([u16; ITEM + 3]);

impl Default for Item {
    fn default() -> Self {
        Self([0; _])
    }
}

impl Past {
    pub fn new(framing: Framing) -> Self {
        let followers = [1 << 8, 1 << 16, 1 << 16, 1 << 16].map(|length| vec![0; length]);
        Self { framing, followers, starts: vec![0; framing.width.max(1)], ..Self::default() }
    }

    /// Moves past `byte`, as far as the basic contexts need.
    #[inline(always)]
    pub fn update_basics(&mut self, byte: u8) {
        // The letter of an escape such as `\n` belongs to no word.
        if class(byte) < DIGIT && self.recent as u8 != b'\\' {
            self.words[0] = hash(self.words[0], byte.to_ascii_lowercase().into());
            (self.word_length, self.gap) = (self.word_length + 1, 0);
        } else {
            if self.word_length > 0 {
                self.words = [0, self.words[0], self.words[1]];
            }
            (self.word_length, self.gap) = (0, self.gap << 8 | u64::from(byte));
        }
        self.recent = self.recent << 8 | u128::from(byte);
    }

    /// Moves past `byte`, the last of `text`.
    pub fn update(&mut self, text: &[u8], byte: u8) {
        for (key, followers) in self.follower_keys().into_iter().zip(&mut self.followers) {
            followers[key] = followers[key] << 8 | u16::from(byte);
        }
        self.update_layout(byte);
        self.update_basics(byte);
        self.update_items(byte);
        if byte == self.framing.terminator {
            self.start_value(text.len());
        } else {
            self.continue_value(text, byte);
        }
    }

    #[inline(always)]
    fn order(&self, bytes: u32) -> u64 {
        self.recent as u64 & (u64::MAX >> (64 - 8 * bytes))
    }

    #[inline(always)]
    fn word(&self) -> u64 {
        self.words[0] ^ (self.gap & 0xffff)
    }

    #[inline(always)]
    fn follower_keys(&self) -> [usize; 4] {
        [self.order(1), self.order(2), hash(0, self.order(3)) >> 48, hash(0, self.word()) >> 48].map(|key| key as usize)
    }

    fn update_layout(&mut self, byte: u8) {
        let symbol = [b'a', b'A', 0x80, 0x80, b'0', byte, byte, byte][usize::from(class(byte) & 7)];
        if symbol != self.shape as u8 {
            self.shape = self.shape << 8 | u64::from(symbol);
        }
        match byte {
            b'"' if self.brackets as u8 == b'"' => self.brackets >>= 8,
            b'(' | b'[' | b'{' | b'<' | b'"' => self.brackets = self.brackets << 8 | u64::from(byte),
            b')' | b']' | b'}' | b'>' => self.brackets >>= 8,
            _ => {}
        }
        let ends_line = byte == b'\n' || (byte == b'n' && self.recent as u8 == b'\\');
        self.line_length = if ends_line { 0 } else { self.line_length + 1 };
    }

    fn update_items(&mut self, byte: u8) {
        if byte == self.framing.terminator || matches!(byte, b',' | b';' | b'|') {
            self.items[1] = std::mem::take(&mut self.items[0]);
            if self.item_number == 0 {
                self.items[2] = self.items[1];
            }
            (self.item_length, self.partial, self.item_number) = (0, 0, self.item_number + 1);
            return;
        }
        self.partial = self.partial << 8 | u32::from(byte.to_ascii_lowercase());
        if !matches!(self.partial, 0xc0..=0xff | 0xe000..=0xffff | 0xf0_0000..=0xff_ffff) {
            self.item_length = (self.item_length + 1).min(ITEM);
            self.items[0].0[self.item_length] = (self.partial ^ (self.partial >> 16 << 6)) as u16;
            self.partial = 0;
        }
    }

    fn start_value(&mut self, start: usize) {
        self.starts[self.field] = start - 1 - self.position;
        self.field += 1;
        if self.field >= self.framing.width || self.row >= self.framing.rows as u64 {
            (self.field, self.row, self.item_number) = (0, self.row + 1, 0);
        }
        (self.above, self.agreed) = (self.starts[self.field], 3);
        (self.position, self.prefix, self.brackets, self.line_length) = (0, 0, 0, 0);
    }

    fn continue_value(&mut self, text: &[u8], byte: u8) {
        (self.position, self.prefix) = (self.position + 1, hash(self.prefix, byte.into()));
        let above = text[self.above];
        self.agreed = if above == byte { (self.agreed + 1).min(3) } else { 0 };
        if above != byte && class(byte) > DIGIT {
            // Punctuation lines the two values up again after parts of unequal length.
            let ahead = text[self.above..text.len() - 1].iter().take(16);
            let found = ahead.take_while(|&&next| next != self.framing.terminator).position(|&next| next == byte);
            self.above += found.map_or(0, |distance| distance + 1);
        } else if above == byte || (above != self.framing.terminator && class(above) <= DIGIT) {
            self.above += 1;
        }
        self.above = self.above.min(text.len() - 1);
    }

    /// What the basic contexts hold, as two numbers each.
    #[inline(always)]
    pub fn basic_contexts(&self) -> [(u64, u64); BASIC_CONTEXTS] {
        let word = (self.word(), class(self.recent as u8).into());
        [
            (self.order(1), self.field as u64),
            (self.order(2), 0),
            (self.order(3), 0),
            (self.order(4), 0),
            (self.order(6), 0),
            word,
        ]
    }

    /// What all the contexts hold.
    pub fn contexts(&self, text: &[u8]) -> [(u64, u64); CONTEXTS] {
        let basics = self.basic_contexts();
        let (word, last) = (self.word(), self.order(1));
        let (field, partial, agreed) = (self.field as u64, u64::from(self.partial), u64::from(self.agreed));
        let above = |ahead: usize| text.get(self.above + ahead).map_or(0, |&byte| u64::from(byte));
        // The character of an item that is `ahead` of the current item's last one.
        let item = |item: usize, ahead: usize| u64::from(self.items[item].0[self.item_length.min(ITEM) + ahead]);
        let keys = self.follower_keys();
        let followers = |kind: usize| (u64::from(self.followers[kind][keys[kind]]), last);
        [
            basics[0],
            basics[1],
            basics[2],
            basics[3],
            basics[4],
            basics[5],
            (word, self.words[1]),
            (word, self.words[2]),
            (hash(word, self.words[1]), self.words[2]),
            (self.order(8), u64::from((self.recent >> 64) as u32)),
            // 10: the layout.
            (self.shape & 0xff_ffff_ffff, 0),
            (self.shape, last),
            (self.gap, self.brackets & 0xffff | (self.word_length.min(8) as u64) << 16),
            (self.brackets & 0xff, word),
            (self.line_length.min(127), self.shape & 0xff),
            // 15: what followed before.
            followers(0),
            followers(1),
            followers(2),
            followers(3),
            (self.order(3) >> 8, 0),
            // 20: this value, the one above it, and this row.
            (self.prefix, field),
            (above(0) | agreed << 8, last),
            (above(0) | above(1) << 8 | agreed << 16, field),
            (self.row, last),
            (self.row, self.order(2)),
            (self.row, word),
            (self.row >> 4, word),
            // 27: other items of a list, which are often other spellings of the same thing.
            (item(2, 1) | item(2, 0) << 16 | item(0, 0) << 32, partial),
            (item(1, 1) | item(1, 0) << 16 | item(0, 0) << 32, partial),
            (item(2, 1) | item(2, 2) << 16, partial),
            (item(1, 1) | item(1, 2) << 16, partial),
            (last, 0),
        ]
    }

    /// Selectors of mixer weights that hold for a whole byte.
    #[inline(always)]
    pub fn selectors(&self) -> [u8; 3] {
        let (last, second) = (class(self.recent as u8), class((self.recent >> 8) as u8));
        [
            last << 5 | second << 2 | self.word_length.div_ceil(2).min(3) as u8,
            self.agreed << 6 | last << 3,
            (self.item_number.min(7) << 5 | self.item_length.min(15) << 1) as u8 | u8::from(self.partial > 0),
        ]
    }
}
