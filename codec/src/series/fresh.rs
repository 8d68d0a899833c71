//! Indices that count up as new entries appear, so that a first occurrence needs no index (SQUOZE).

use super::Source;
use super::frame::Frame;
use crate::numbered::Unreadable;

/// Whether each value is one that came before, or the next from 0 up.
pub(super) fn applies(values: &[i64]) -> bool {
    let mut next = 0;
    values.iter().all(|&value| {
        next += i64::from(value == next);
        (0..next).contains(&value)
    })
}

/// 0 for a new index. An old one becomes its distance from the next new one if `relative`, and itself plus 1 if not.
#[inline]
pub(super) fn code(value: i64, next: i64, relative: bool) -> i64 {
    if relative { next - value } else { (value + 1) * i64::from(value != next) }
}

pub(super) fn codes(values: &[i64], relative: bool) -> Vec<i64> {
    let mut next = 0;
    let code_of = |&value: &i64| {
        let code = code(value, next, relative);
        next += i64::from(value == next);
        code
    };
    values.iter().map(code_of).collect()
}

pub(super) fn decode(source: &mut Source, frame: &Frame, count: usize, relative: bool) -> Result<Vec<i64>, Unreadable> {
    let mut values = source.series(frame, count)?;
    let mut next = 0_i64;
    for value in &mut values {
        let is_new = *value == 0;
        let old = if relative { next.wrapping_sub(*value) } else { value.wrapping_sub(1) };
        *value = std::hint::select_unpredictable(is_new, next, old);
        next += i64::from(is_new);
    }
    Ok(values)
}
