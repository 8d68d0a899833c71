//! A series that is a multiple of a parent, as a total is of a quantity: the quotients, and what remains.

use super::difference::take_divisor;
use super::frame::Frame;
use super::{SeriesId, Source, Tag};
use crate::numbered::Unreadable;
use crate::wire::{Decoded, Put};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Quotient {
    pub parent: SeriesId,
    /// The parent counts in these, as `3.00` does in hundredths.
    pub unit: i64,
}

impl Quotient {
    #[inline]
    pub fn divisor(self, parent_value: i64) -> i64 {
        (parent_value / self.unit).max(1)
    }

    /// Writes the step's head, and returns the quotients and the remainders.
    pub fn split(self, values: &[i64], frame: &Frame, head: &mut Vec<u8>) -> Decoded<(Vec<i64>, Vec<i64>)> {
        head.push(Tag::Quotient as u8);
        frame.put_parent(self.parent, head);
        head.put_signed(self.unit);
        let divide = |(&value, &parent): (&i64, &i64)| (value / self.divisor(parent), value % self.divisor(parent));
        Ok(values.iter().zip(&*frame.parent(self.parent)?).map(divide).unzip())
    }
}

pub(super) fn decode(source: &mut Source, frame: &Frame, count: usize) -> Result<Vec<i64>, Unreadable> {
    let step = Quotient { parent: frame.take_parent(&mut source.head)?, unit: take_divisor(&mut source.head)? };
    let mut values = source.series(frame, count)?;
    let remainders = source.series(frame, count)?;
    for ((value, &parent), remainder) in values.iter_mut().zip(&*frame.parent(step.parent)?).zip(remainders) {
        *value = value.wrapping_mul(step.divisor(parent)).wrapping_add(remainder);
    }
    Ok(values)
}
