//! When a segment's records arrived, to the second.

use gramz_codec::internal::{Decoded, Put, Reader};

/// Runs of records in their order: the time in seconds since 1970, and how many arrived then.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Arrivals(Vec<(u64, u64)>);

/// What retention and searches keep in mind of a segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub records: u64,
    pub oldest: u64,
    pub newest: u64,
}

impl Arrivals {
    pub fn add(&mut self, time: u64, records: u64) {
        match self.0.last_mut() {
            _ if records == 0 => {}
            Some((last, count)) if *last == time => *count = count.saturating_add(records),
            _ => self.0.push((time, records)),
        }
    }

    /// `None` without records.
    pub fn span(&self) -> Option<Span> {
        let times = || self.0.iter().map(|&(time, _)| time);
        Some(Span { records: count(&self.0), oldest: times().min()?, newest: times().max()? })
    }

    /// How many records come before the first that arrived at `time` or later.
    pub fn before(&self, time: u64) -> u64 {
        count(&self.0[..self.0.iter().take_while(|&&(arrival, _)| arrival < time).count()])
    }

    pub fn encode(&self) -> Vec<u8> {
        let (mut coded, mut previous) = (Vec::new(), 0);
        for &(time, records) in &self.0 {
            coded.put_signed(time.wrapping_sub(previous) as i64);
            coded.put_varint(records);
            previous = time;
        }
        coded
    }

    pub fn decode(coded: &[u8]) -> Decoded<Self> {
        let (mut reader, mut arrivals, mut time) = (Reader::new(coded), Self::default(), 0u64);
        while !reader.rest().is_empty() {
            time = time.wrapping_add_signed(reader.signed()?);
            arrivals.add(time, reader.varint()?);
        }
        Ok(arrivals)
    }
}

fn count(runs: &[(u64, u64)]) -> u64 {
    runs.iter().fold(0, |sum, &(_, records)| sum.saturating_add(records))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arrivals_have_the_bytes_of_the_specification_and_bear_a_clock_that_is_set_back() {
        let mut arrivals = Arrivals::default();
        [(10, 1), (10, 2), (11, 0), (14, 4), (12, 1)].into_iter().for_each(|(time, count)| arrivals.add(time, count));
        assert_eq!(arrivals.encode(), [20, 3, 8, 4, 3, 1]);
        assert_eq!(Arrivals::decode(&arrivals.encode()).as_ref(), Ok(&arrivals));
        assert_eq!(arrivals.span(), Some(Span { records: 8, oldest: 10, newest: 14 }));
        assert_eq!([10, 11, 14, 15].map(|time| arrivals.before(time)), [0, 3, 3, 8]);
    }
}
