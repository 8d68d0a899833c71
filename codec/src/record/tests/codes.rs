//! The small codes that the model is built on.

use super::Dice;
use crate::record::code::odds::{Flag, Magnitude, Symbols};
use crate::record::code::range::{Choices, RangeDecoder};
use crate::record::length::Lengths;
use crate::record::state::column::{Settings, Stack};
use crate::record::state::digits::{self, Difference};

#[test]
fn flags_and_numbers_of_every_size_come_back() {
    let mut dice = Dice::new(1);
    let mut numbers: Vec<u64> = (0..64).flat_map(|bits| [(1 << bits) - 1, 1 << bits]).chain([u64::MAX]).collect();
    numbers.extend((0..5000).map(|_| (dice.below(1 << 32) << 32 | dice.below(1 << 32)) >> dice.below(64)));
    let (mut flag, mut small, mut large) = (Flag::NEW, Symbols::NEW, Symbols::NEW);
    let (mut choices, mut bytes) = (Choices::default(), Vec::new());
    for &number in &numbers {
        flag.encode(number % 7 == 0, &mut choices);
        Magnitude { small: &mut small, large: &mut large }.encode(number, &mut choices);
    }
    choices.write(&[], &mut bytes);

    let (mut flag, mut small, mut large) = (Flag::NEW, Symbols::NEW, Symbols::NEW);
    let code = &mut RangeDecoder::new(&bytes);
    for &number in &numbers {
        assert_eq!(flag.decode(code), number % 7 == 0);
        assert_eq!(Magnitude { small: &mut small, large: &mut large }.decode(code), number);
    }
}

#[test]
fn every_symbol_keeps_a_share_however_long_another_repeats() {
    let mut symbols = Symbols::NEW;
    for symbol in (0..16).chain([0, 15, 0]) {
        for _ in 0..3000 {
            symbols.learn(symbol);
            assert!(symbols.is_sound());
        }
        assert!(symbols.share(symbol).size > 32_500);
    }
}

#[test]
fn a_frame_opens_only_once_it_is_whole_whatever_follows() {
    let mut dice = Dice::new(2);
    let (mut writer, mut reader) = (Lengths::NEW, Lengths::NEW);
    for _ in 0..3000 {
        let most = [2, 6, 300][dice.below(3) as usize];
        let count = dice.below(most);
        let payload = dice.bytes(count);
        let (mut choices, mut frame) = (Choices::default(), Vec::new());
        payload.iter().for_each(|&byte| choices.push_bits(byte.into(), 8));
        writer.write(&choices, &mut frame);
        let length = frame.len();
        assert!(length <= payload.len() + 3);
        assert!((0..length.min(12)).chain([length - 1]).all(|cut| reader.open(&frame[..cut]).is_none()));

        let following = dice.below(10);
        frame.extend(dice.bytes(following));
        let (mut code, size) = reader.open(&frame).unwrap();
        assert_eq!(size, length);
        assert!(payload.iter().all(|&byte| code.few_bits(8) == byte.into()));
    }
}

#[test]
fn differences_keep_the_spelling() {
    let cases = [
        ("17:31:59.990", "17:32:00.010", 4002, 1),
        ("[04/Jun:09:05:03 +0200]", "[04/Jun:09:04:58 +0200]", -45, 4),
        ("Customer#000099", "Customer#000100", 1, 0),
        ("-1.50", "-0.07", -143, 0),
        ("999999999999999999", "000000000000000000", -999_999_999_999_999_999, 0),
    ];
    for (from, to, amount, scale) in cases {
        let difference = Difference::between(from.as_bytes(), to.as_bytes()).unwrap();
        assert_eq!(difference, Difference { amount, scale });
        for scale in 0..=scale {
            let mut text = from.as_bytes().to_vec();
            digits::add(&mut text, scale, difference.at_scale(scale).unwrap());
            assert_eq!(text, to.as_bytes());
        }
        assert_eq!(difference.at_scale(scale + 1), None);
    }
    for (from, to) in
        [("99", "100"), ("1.5", "1,5"), ("May 1", "Jun 1"), ("1000000000000000001", "2000000000000000002")]
    {
        assert_eq!(Difference::between(from.as_bytes(), to.as_bytes()), None);
    }
}

#[test]
fn settings_survive_as_bits() {
    for parent in [None, Some(0), Some(511)] {
        let settings = Settings { parent, peer: 511, scale: 15, fleeting: parent.is_some() };
        assert_eq!(Settings::from_bits(settings.to_bits()), settings);
    }
}

#[test]
fn a_stack_ranks_by_last_use_and_drops_its_oldest() {
    let mut stack = Stack { ids: Vec::new(), room: Stack::FIRST_ROOM };
    let mut spare_room = 56;
    (0..100).for_each(|id| stack.push(id, Stack::MAX_ROOM, &mut spare_room));
    assert_eq!((stack.room, spare_room, stack.rank_of(0)), (64, 0, None));
    assert!((0..56).all(|rank| stack.rank_of(99 - rank) == Some(rank.into())));
    assert_eq!(stack.raise(40), Some(59));
    assert_eq!([59, 99, 97, 89, 79, 58].map(|id| stack.rank_of(id).unwrap()), [0, 2, 10, 20, 40, 41]);
    assert_eq!(stack.raise(64), None);
}
