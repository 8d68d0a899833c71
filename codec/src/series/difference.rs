//! Arithmetic between series. What is coded is each value less a reference, so exceptions need no code of their own.

use super::frame::Frame;
use super::keys::Keys;
use super::{SeriesId, Source, Tag};
use crate::numbered::Unreadable;
use crate::wire::{Corrupt, Decoded, Put, Reader, ensure};

pub(super) const MAX_TERMS: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Reference {
    /// The value before; with a key, the last one under the same key where there is one.
    Previous { key: Option<SeriesId> },
    /// Parents times their factors, added up and divided.
    Sum { terms: Vec<(SeriesId, i64)>, divisor: i64 },
    /// Two parents multiplied, and divided to the nearest.
    Product { factors: [SeriesId; 2], divisor: i64 },
}

#[inline]
pub(super) fn product(left: i64, right: i64, divisor: i64) -> i64 {
    left.wrapping_mul(right).wrapping_add(divisor / 2).div_euclid(divisor)
}

impl Reference {
    pub fn parents(&self) -> Vec<SeriesId> {
        match self {
            Self::Previous { key } => key.iter().copied().collect(),
            Self::Sum { terms, .. } => terms.iter().map(|&(parent, _)| parent).collect(),
            Self::Product { factors, .. } => factors.to_vec(),
        }
    }

    /// The reference at each of the `count` rows of `frame`, as far as it is known without the series' own values.
    pub fn values(&self, frame: &Frame, count: usize) -> Decoded<Vec<i64>> {
        match self {
            Self::Previous { .. } => Ok(vec![0; count]),
            Self::Sum { terms, divisor } => {
                let mut sums = vec![0_i64; count];
                for &(parent, factor) in terms {
                    let add = |(sum, term): (&mut i64, &i64)| *sum = sum.wrapping_add(term.wrapping_mul(factor));
                    sums.iter_mut().zip(&*frame.parent(parent)?).for_each(add);
                }
                if *divisor > 1 {
                    sums.iter_mut().for_each(|sum| *sum = sum.div_euclid(*divisor));
                }
                Ok(sums)
            }
            Self::Product { factors, divisor } => {
                let (left, right) = (frame.parent(factors[0])?, frame.parent(factors[1])?);
                Ok(left.iter().zip(&*right).map(|(&left, &right)| product(left, right, *divisor)).collect())
            }
        }
    }

    /// Writes the step's head, and returns what is left of `values`, of which there are at least two.
    pub fn split(&self, values: &[i64], frame: &Frame, head: &mut Vec<u8>) -> Decoded<Vec<i64>> {
        head.push(match self {
            Self::Previous { .. } => Tag::LessPrevious,
            Self::Sum { .. } => Tag::LessSum,
            Self::Product { .. } => Tag::LessProduct,
        } as u8);
        frame.put_parents(&self.parents(), head);
        match self {
            Self::Previous { key } => return less_previous(values, *key, frame, head),
            Self::Sum { terms, divisor } => {
                terms.iter().for_each(|&(_, factor)| head.put_signed(factor));
                head.put_signed(*divisor);
            }
            Self::Product { divisor, .. } => head.put_signed(*divisor),
        }
        let mut rest = self.values(frame, values.len())?;
        rest.iter_mut().zip(values).for_each(|(rest, value)| *rest = value.wrapping_sub(*rest));
        Ok(rest)
    }

    fn take(tag: Tag, frame: &Frame, head: &mut Reader) -> Decoded<Self> {
        let parents = frame.take_parents(head, MAX_TERMS)?;
        Ok(match (tag, &parents[..]) {
            (Tag::LessPrevious, [] | [_]) => Self::Previous { key: parents.first().copied() },
            (Tag::LessSum, _) => {
                let terms = parents.iter().map(|&parent| Ok((parent, head.signed()?))).collect::<Decoded<_>>()?;
                Self::Sum { terms, divisor: take_divisor(head)? }
            }
            (Tag::LessProduct, &[left, right]) => {
                Self::Product { factors: [left, right], divisor: take_divisor(head)? }
            }

            _ => return Err(Corrupt("a difference has the wrong number of parents")),
        })
    }
}

pub(super) fn take_divisor(head: &mut Reader) -> Decoded<i64> {
    let divisor = head.signed()?;
    ensure(divisor > 0, "a divisor is not positive")?;
    Ok(divisor)
}

fn less_previous(values: &[i64], key: Option<SeriesId>, frame: &Frame, head: &mut Vec<u8>) -> Decoded<Vec<i64>> {
    let mut rest = Vec::with_capacity(values.len());
    rest.push(0);
    match key {
        None => rest.extend(values.windows(2).map(|pair| pair[1].wrapping_sub(pair[0]))),
        Some(key) => {
            let earlier = Keys::of(&frame.parent(key)?).earlier();
            rest.extend(
                (1..values.len()).map(|at| values[at].wrapping_sub(values[(earlier[at] as usize).min(at - 1)])),
            );
        }
    }
    // With the first difference like the second, a serial number leaves a constant.
    rest[0] = rest[1];
    head.put_signed(values[0].wrapping_sub(rest[0]));
    Ok(rest)
}

pub(super) fn decode(tag: Tag, source: &mut Source, frame: &Frame, count: usize) -> Result<Vec<i64>, Unreadable> {
    let reference = Reference::take(tag, frame, &mut source.head)?;
    let mut before = if tag == Tag::LessPrevious { source.head.signed()? } else { 0 };
    let mut values = source.series(frame, count)?;
    match reference {
        Reference::Previous { key: None } => {
            for value in &mut values {
                before = before.wrapping_add(*value);
                *value = before;
            }
        }
        Reference::Previous { key: Some(key) } => {
            let Keys { keys, bound } = Keys::of(&frame.parent(key)?);
            let mut last = vec![None; bound];
            for (value, key) in values.iter_mut().zip(keys) {
                before = last[key as usize].unwrap_or(before).wrapping_add(*value);
                (*value, last[key as usize]) = (before, Some(before));
            }
        }
        _ => {
            let references = reference.values(frame, count)?;
            values.iter_mut().zip(references).for_each(|(value, reference)| *value = value.wrapping_add(reference));
        }
    }
    Ok(values)
}
