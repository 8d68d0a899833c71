use super::*;
use crate::level::Level;
use crate::testing::Dice;

impl Dice {
    fn rolls(&mut self, bound: i64) -> Vec<i64> {
        (0..ROWS).map(|_| self.below(bound)).collect()
    }
}

const ROWS: usize = 6000;

fn table(columns: &[&[i64]]) -> Vec<Series> {
    let series = |values: &&[i64]| Series {
        values: values.to_vec(),
        rows: Some(Rows::Span(0..values.len() as u32)),
        after: None,
        is_quantity: true,
    };
    columns.iter().map(series).collect()
}

fn decode_all(set: &[Series], order: &[SeriesId], head: &[u8], body: &[u8]) -> Result<Vec<Series>, Unreadable> {
    let mut decoded: Vec<Series> = set.iter().map(|series| Series { values: Vec::new(), ..series.clone() }).collect();
    let mut source = Source::new(Reader::new(head), Reader::new(body));
    for &id in order {
        decoded[id.index()].values = source.decode(&decoded, id, set[id.index()].values.len())?;
    }
    Ok(decoded)
}

/// Checks the round trip, and returns the bits that a row costs and the words for all steps.
fn code(set: &[Series], level: u32) -> (f64, String) {
    let (codes, order) =
        encode_all(set, Setting { input_bytes: 8 * ROWS * set.len(), text_bytes: 0 }, Level::new(level)).unwrap();
    let head: Vec<u8> = order.iter().flat_map(|id| codes[id.index()].head.clone()).collect();
    let body: Vec<u8> = order.iter().flat_map(|id| codes[id.index()].body.clone()).collect();
    for (decoded, series) in decode_all(set, &order, &head, &body).unwrap().iter().zip(set) {
        assert_eq!(decoded.values, series.values);
    }
    let mut dice = Dice::new(7);
    for _ in 0..20 {
        let mut damaged = head.clone();
        damaged[dice.below(head.len() as i64) as usize] = dice.below(24) as u8;
        // Damage may go unnoticed at this layer, but must not panic.
        let _ = decode_all(set, &order, &damaged, &body);
    }
    let steps = codes.iter().flat_map(|coded| &coded.steps);
    let words: Vec<String> = steps.filter_map(|step| step.describe(&|id| format!("#{}", id.0))).collect();
    (8.0 * (head.len() + body.len()) as f64 / ROWS as f64, words.join("; "))
}

#[track_caller]
fn assert_coded(set: &[Series], entropy: f64, expected_words: &str) {
    let (bits, words) = code(set, 3);
    assert!(words.contains(expected_words), "{words}");
    assert!(bits < entropy * 1.05 + 0.1, "{bits} bits a row: {words}");
}

#[test]
fn a_serial_number_costs_a_few_bytes() {
    let serial: Vec<i64> = (0..ROWS as i64).map(|row| 1_000_000 + 3 * row).collect();
    let (bits, words) = code(&table(&[&serial]), 3);
    assert_eq!(words, "difference from the last; constant");
    assert!(bits * (ROWS as f64) <= 8.0 * 8.0);
}

#[test]
fn a_function_of_a_parent_is_learnt_once_per_key() {
    let mut dice = Dice::new(1);
    let (keys, prices) = (dice.rolls(64), dice.rolls(1 << 30));
    let priced: Vec<i64> = keys.iter().map(|&key| prices[key as usize]).collect();
    assert_coded(&table(&[&keys, &priced]), 6.0 + 64.0 * 36.0 / ROWS as f64, "as last time given");
}

#[test]
fn two_parents_make_one_key() {
    let mut dice = Dice::new(2);
    let (first, second, prices) = (dice.rolls(4), dice.rolls(8), dice.rolls(1 << 30));
    let noise = |row: usize| first[row] * 8 + second[row] + 32 * i64::from(row.is_multiple_of(500));
    let priced: Vec<i64> = (0..ROWS).map(|row| prices[noise(row) as usize]).collect();
    let (bits, words) = code(&table(&[&first, &second, &priced]), 3);
    assert!(bits < 5.8, "{bits}: {words}");
}

#[test]
fn a_third_column_follows_from_two_despite_exceptions() {
    let mut dice = Dice::new(3);
    let (planned, delay) = (dice.rolls(1 << 16), dice.rolls(1 << 12));
    let actual: Vec<i64> = (0..ROWS).map(|row| planned[row] + delay[row] + i64::from(row % 100 == 0)).collect();
    assert_coded(&table(&[&planned, &actual, &delay]), 28.1, "sum or difference of");

    let total: Vec<i64> = (0..ROWS).map(|row| (planned[row] * delay[row] + 50) / 100).collect();
    assert_coded(&table(&[&planned, &delay, &total]), 28.0, "product of");
}

#[test]
fn a_total_is_a_multiple_of_its_quantity() {
    let mut dice = Dice::new(4);
    let quantity: Vec<i64> = dice.rolls(64).iter().map(|roll| 100 * (roll + 1)).collect();
    let total: Vec<i64> = quantity.iter().map(|quantity| quantity / 100 * dice.below(1 << 16)).collect();
    assert_coded(&table(&[&quantity, &total]), 22.0, "multiple of #0");
}

#[test]
fn counters_are_told_apart_by_their_key() {
    let mut dice = Dice::new(5);
    let (process, mut counters) = (dice.rolls(16), dice.rolls(1 << 20));
    let count = |&process: &i64| {
        counters[process as usize] += dice.below(4);
        counters[process as usize]
    };
    let counted: Vec<i64> = process.iter().map(count).collect();
    assert_coded(&table(&[&process, &counted]), 6.1, "difference from the last with the same #0");
}

#[test]
fn a_parent_picks_the_table() {
    let mut dice = Dice::new(6);
    let kind = dice.rolls(4);
    let size: Vec<i64> = kind.iter().map(|kind| dice.below(1 << [0, 12, 4, 8][*kind as usize])).collect();
    assert_coded(&table(&[&kind, &size]), 8.0, "given #");
}

#[test]
fn a_parent_lines_up_with_an_optional_column() {
    let mut dice = Dice::new(8);
    let (keys, prices) = (dice.rolls(32), dice.rolls(1 << 30));
    let rows: Vec<u32> = (0..ROWS as u32).filter(|_| dice.below(3) > 0).collect();
    let values = rows.iter().map(|&row| prices[keys[row as usize] as usize]).collect();
    let mut set = table(&[&keys]);
    set.push(Series { values, rows: Some(Rows::from_list(rows)), after: None, is_quantity: false });
    assert_coded(&set, 5.2, "as last time given #0");
}

#[test]
fn mixing_weighs_several_parents_at_once() {
    let mut dice = Dice::new(10);
    let votes = [(); 3].map(|()| dice.rolls(8));
    let verdict: Vec<i64> =
        (0..ROWS).map(|row| i64::from(votes.iter().map(|vote| vote[row]).sum::<i64>() > 10)).collect();
    let mut set = table(&[&votes[0], &votes[1], &votes[2], &verdict]);
    // The verdict must come last, or each vote would be coded given it.
    (1..4).for_each(|index| set[index].after = Some(SeriesId(index as u32 - 1)));
    let ((tabled, _), (mixed, words)) = (code(&set, 3), code(&set, 9));
    assert!(words.contains("context mixing given") && mixed < tabled - 0.1, "{mixed} against {tabled}: {words}");
}

#[test]
fn a_long_plateau_does_not_hide_a_sorted_column() {
    let months: Vec<i64> = (0..60_000).map(|row| [row / 5000, 4, row / 5000][row as usize / 20_000]).collect();
    assert!(code(&table(&[&months]), 3).0 * (ROWS as f64) < 8.0 * 60.0);
}

#[test]
fn any_series_comes_back_at_any_level() {
    let mut dice = Dice::new(9);
    let extremes = [i64::MIN, i64::MAX, 0, -1, 1, i64::MIN + 1, 1 << 62];
    for round in 0..120 {
        let count = [1, 2, 3, 11, 13, 50, 300, 2000][round % 8];
        let mut columns: Vec<Vec<i64>> = Vec::new();
        for _ in 0..4 {
            let (shape, bound) = (dice.below(7), 1 << dice.below(40));
            let mut last = 0_i64;
            let value = |row: usize| {
                let parent = columns.last().map_or(0, |column| column[row]);
                last = match shape {
                    0 => extremes[dice.below(7) as usize],
                    1 => last.wrapping_add(dice.below(bound)),
                    2 if dice.below(30) > 0 => last,
                    3 => parent.wrapping_mul(bound).wrapping_add(dice.below(2)),
                    4 => parent % 17 * bound,
                    5 => dice.below(bound).wrapping_mul(0x1234_5678_9abc_def1),
                    _ => dice.below(bound) - bound / 2,
                };
                last
            };
            columns.push((0..count).map(value).collect());
        }
        code(&table(&columns.iter().map(Vec::as_slice).collect::<Vec<_>>()), round as u32 % 9 + 1);
    }
}
