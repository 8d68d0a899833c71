//! Lists of byte strings, stored back to back.

/// Borrowed values. Value `i` ends at `ends[i]` and starts where the one before it ends; the first starts at 0.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Strings<'a> {
    pub bytes: &'a [u8],
    pub ends: &'a [u32],
}

impl<'a> Strings<'a> {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The bytes of the values, and one for the end of each.
    pub fn weight(&self) -> usize {
        self.ends.last().map_or(0, |&end| end as usize) + self.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &'a [u8] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.bytes[start as usize..self.ends[index] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let (bytes, mut start) = (self.bytes, 0);
        self.ends.iter().map(move |&end| &bytes[std::mem::replace(&mut start, end as usize)..end as usize])
    }
}

/// The owned twin of [`Strings`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct OwnedStrings {
    pub bytes: Vec<u8>,
    pub ends: Vec<u32>,
}

impl OwnedStrings {
    #[inline]
    pub fn push(&mut self, value: &[u8]) {
        self.bytes.extend_from_slice(value);
        self.ends.push(self.bytes.len() as u32);
    }

    pub fn as_strings(&self) -> Strings<'_> {
        Strings { bytes: &self.bytes, ends: &self.ends }
    }
}

impl<V: AsRef<[u8]>> FromIterator<V> for OwnedStrings {
    fn from_iter<I: IntoIterator<Item = V>>(values: I) -> Self {
        let mut strings = Self::default();
        values.into_iter().for_each(|value| strings.push(value.as_ref()));
        strings
    }
}
