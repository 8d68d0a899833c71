//! The laws that a column's numbers follow: at least one for each step of a series' code.

use gramz_benches::sample::Random;

use super::Column;

const EXTREMES: [i64; 8] = [i64::MIN, i64::MIN + 1, -1, 0, 1 << 32, 1 << 62, i64::MAX - 1, i64::MAX];

/// Looks random, and is the same for the same `number`.
pub fn hash(number: i64) -> u64 {
    Random(number as u64).word()
}

/// The column's next number, given the numbers of the `earlier` columns and its `own` so far.
pub fn next(column: &Column, earlier: &[Vec<i64>], own: &[i64], random: &mut Random) -> i64 {
    let row = own.len();
    let parent =
        |choice: u8| earlier.get(usize::from(choice) % earlier.len().max(1)).map_or(row as i64, |all| all[row]);
    let (first, second, last) =
        (parent(column.parents % 16), parent(column.parents / 16), own.last().copied().unwrap_or(0));
    let bits = u32::from(if column.size < 128 { column.size % 12 } else { column.size % 64 }) + 1;
    let sized = |word: u64| (word >> (64 - bits)) as i64;
    let (any, small, is_rare) = (sized(random.word()), random.below(4) as i64, random.below(16) == 0);
    let back = |distance: usize| row.checked_sub(distance + 1).map_or(any, |row| own[row]);
    let same_key =
        || (0..row).rev().take(64).find(|&before| earlier.first().is_some_and(|keys| keys[before] == keys[row]));
    let number = match column.law % 20 {
        0 => any,
        1 => sized(hash(0)).wrapping_add(row as i64),
        2 => last.wrapping_add(any),
        3 => last.wrapping_add(any).wrapping_sub(sized(random.word())),
        4 if is_rare => any,
        4 => last,
        5 => any * i64::from(is_rare),
        6 => sized(hash(any % 23)),
        7 => sized(hash(first)),
        8 => sized(hash(first ^ second.rotate_left(32))),
        9 => first.wrapping_add(any),
        10 => first.wrapping_add(second),
        11 => first.wrapping_mul(second) / 10_i64.pow(bits % 4),
        12 => first.wrapping_mul(any),
        13 => back(random.below(6) + usize::from(is_rare) * row),
        14 => sized(hash(last.wrapping_add(small / 3) % 61)),
        15 => same_key().map_or(any, |before| own[before].wrapping_add(small)),
        16 => EXTREMES[random.below(bits as usize % 8 + 1)].wrapping_add(small / 3),
        17 => any >> random.below(bits as usize),
        18 => sized(hash(first % 5)).wrapping_add(small * small),
        _ => random.below(row / 2 + 1) as i64,
    };
    match column.law / 20 {
        8 if is_rare => any,
        9 => number.wrapping_neg(),
        10 => number.wrapping_mul(1000),
        11 if is_rare => EXTREMES[random.below(8)],
        12 => number.wrapping_add(EXTREMES[usize::from(column.size % 8)]),
        _ => number,
    }
}
