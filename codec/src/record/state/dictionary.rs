//! The values that both ends remember: a fixed table of entries, whose texts lie in a ring of bytes.
//!
//! Nothing is ever freed. An id or a span that has been reused just names other bytes, the same at both ends, and
//! the encoder compares bytes before it relies on them. So the decoder has no stale reference to check for.

/// Names an entry. Any value does: only the low bits count.
pub(in crate::record) type EntryId = u16;

pub(in crate::record) const ENTRIES: usize = 1 << 13;
pub(in crate::record) const RING_SIZE: usize = 1 << 17;
/// The most bytes in a value, a template or a modelled record.
pub(in crate::record) const MAX_TEXT: usize = (16 << 10) - 1;
/// Copies move this many bytes at a time whatever their length, so buffers end with as many to spare.
pub(in crate::record) const SLACK: usize = 32;
/// A text that is used this close before the ring's head is written again, before the head comes to it.
const REFRESH_DISTANCE: usize = RING_SIZE / 4;

#[derive(Clone, Copy, Default)]
pub(in crate::record) struct Entry {
    pub offset: u32,
    /// The text's length, plus `TEMPLATE` for a template. One comparison then tells a short value from all else.
    pub size: u16,
    /// What came instead, the last time that this entry was the wrong guess.
    pub successor: EntryId,
}

impl Entry {
    const TEMPLATE: u16 = 1 << 15;

    #[inline(always)]
    pub fn size_of(length: usize, is_template: bool) -> u16 {
        length as u16 | if is_template { Self::TEMPLATE } else { 0 }
    }

    #[inline(always)]
    pub fn start(self) -> usize {
        self.offset as usize % RING_SIZE
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        usize::from(self.size & !Self::TEMPLATE)
    }

    #[inline(always)]
    pub fn is_template(self) -> bool {
        self.size >= Self::TEMPLATE
    }
}

#[derive(Clone)]
pub(in crate::record) struct Dictionary {
    pub entries: Box<[Entry; ENTRIES]>,
    /// Spares an entry once, when the hand comes to reuse it.
    pub used: Box<[bool; ENTRIES]>,
    pub ring: Box<[u8; RING_SIZE + SLACK]>,
    /// Where the next text goes.
    pub head: usize,
    /// How often the head has gone back to the start.
    pub laps: u64,
    /// The entry made last.
    pub hand: EntryId,
}

/// An array on the heap that never passes through the stack.
pub(in crate::record) fn boxed<T: Clone, const N: usize>(item: T) -> Box<[T; N]> {
    vec![item; N].try_into().unwrap_or_else(|_| unreachable!("the vector has N items"))
}

impl Dictionary {
    pub fn new() -> Self {
        Self { entries: boxed(Entry::default()), used: boxed(false), ring: boxed(0), head: 0, laps: 0, hand: 0 }
    }

    #[inline(always)]
    pub fn entry(&self, id: EntryId) -> Entry {
        self.entries[usize::from(id) % ENTRIES]
    }

    #[inline(always)]
    pub fn entry_mut(&mut self, id: EntryId) -> &mut Entry {
        &mut self.entries[usize::from(id) % ENTRIES]
    }

    #[inline(always)]
    pub fn text(&self, id: EntryId) -> &[u8] {
        let entry = self.entry(id);
        &self.ring[entry.start()..][..entry.length()]
    }

    #[inline]
    pub fn holds(&self, id: EntryId, text: &[u8], is_template: bool) -> bool {
        self.entry(id).size == Entry::size_of(text.len(), is_template) && self.text(id) == text
    }

    /// The id that was made `distance` steps of the hand ago.
    #[inline]
    pub fn behind_hand(&self, distance: u64) -> EntryId {
        self.hand.wrapping_sub(distance as EntryId) % ENTRIES as EntryId
    }

    pub fn distance_to(&self, id: EntryId) -> u64 {
        self.behind_hand(id.into()).into()
    }

    /// How far `offset` lies behind the head.
    #[inline(always)]
    pub fn age(&self, offset: usize) -> usize {
        self.head.wrapping_sub(offset) % RING_SIZE
    }

    /// Makes an entry for a text of at most [`MAX_TEXT`] bytes.
    #[inline(always)]
    pub fn insert(&mut self, text: &[u8], is_template: bool) -> EntryId {
        loop {
            self.hand = (self.hand + 1) % ENTRIES as EntryId;
            if !std::mem::take(&mut self.used[usize::from(self.hand)]) {
                break;
            }
        }
        let offset = self.claim(text.len());
        self.ring[offset..][..text.len()].copy_from_slice(text);
        let (offset, size) = (offset as u32, Entry::size_of(text.len(), is_template));
        *self.entry_mut(self.hand) = Entry { offset, size, successor: self.hand };
        self.hand
    }

    /// Puts `text` in place of the entry's own, which is as long.
    #[inline]
    pub fn overwrite(&mut self, id: EntryId, text: &[u8]) {
        let offset = self.entry(id).offset as usize;
        self.ring[offset..][..text.len()].copy_from_slice(text);
    }

    /// Keeps an entry that has proved useful from being reused.
    #[inline(always)]
    pub fn touch(&mut self, id: EntryId) {
        self.used[usize::from(id) % ENTRIES] = true;
        if self.age(self.entry(id).offset as usize) > RING_SIZE - REFRESH_DISTANCE {
            self.refresh(id);
        }
    }

    #[cold]
    fn refresh(&mut self, id: EntryId) {
        let (old, length) = (self.entry(id).offset as usize, self.entry(id).length());
        let new = self.claim(length);
        self.ring.copy_within(old..old + length, new);
        self.entry_mut(id).offset = new as u32;
    }

    #[inline(always)]
    fn claim(&mut self, length: usize) -> usize {
        if self.head + length > RING_SIZE {
            self.head = 0;
            self.laps += 1;
        }
        self.head += length;
        self.head - length
    }
}
