//! Streams: exactness, framing, markers and damage.

use super::*;
use crate::record::code::range::Choices;
use crate::record::length::Lengths;
use crate::record::state::State;
use crate::record::state::column::op;
use crate::record::state::dictionary::MAX_TEXT;
use crate::record::state::spelling::{Number, piece};
use crate::record::{MARKER_INTERVAL, MAX_RECORD_SIZE};

/// Records of every kind that has a path of its own.
pub(super) fn awkward(seed: u64) -> Records {
    let mut dice = Dice::new(seed);
    let mut records = vec![b"".to_vec(), b"\n".to_vec(), b"no newline".to_vec(), b"two\nlines\n".to_vec()];
    records.push((0..=255).collect());
    records.extend([300, 400, 3000].map(|length| dice.bytes(length)));
    records.extend([MAX_TEXT - 1, MAX_TEXT, MAX_TEXT + 1].map(|length| dice.word(length as u64).into_bytes()));
    records.push(format!("{{\"a\":[{}0]}}\n", "1,".repeat(7000)).into_bytes());
    records.push(format!("{{\"{}\":1}}\n", dice.word(700)).into_bytes());
    records.push("many numbers follow 1 2 3 ".repeat(600).into_bytes());
    records.push("\n".repeat(9000).into_bytes());
    for alphabet in crate::record::state::spelling::ALPHABETS {
        records.extend([1, 9, 40, 600].map(|length| dice.text(alphabet, length).into_bytes()));
    }
    records
}

#[test]
fn any_bytes_come_back_under_any_grammar() {
    for start in [syslog(100, 1), events(100, 1), vec![vec![0, 1, 2]], Vec::new()] {
        round_trip(&[start.clone(), awkward(1), start, awkward(1)].concat(), None);
    }
}

#[test]
fn each_record_decodes_from_its_own_bytes_and_no_sooner() {
    let (mut encoder, mut decoder) = (RecordEncoder::new(None, None), RecordDecoder::new(None));
    for record in [syslog(200, 2), awkward(2)].concat() {
        let mut wire = Vec::new();
        encoder.encode(&record, &mut wire).unwrap();
        for &byte in &wire {
            assert_eq!(decoder.next_event(), Ok(None));
            decoder.feed(&[byte]);
        }
        assert_eq!(decoder.next_event(), Ok(Some(Event::Record(&record))));
    }
}

#[test]
fn markers_come_at_the_interval_and_on_request_only() {
    let mut encoder = RecordEncoder::new(None, None);
    let mut wire = encode_with(&mut encoder, &syslog(600, 3));
    let length = wire.len();
    encoder.sync(&mut wire);
    assert_eq!((wire.len(), encoder.unsynced_records()), (length, 0));

    let (mut decoder, mut markers) = (RecordDecoder::new(None), Vec::new());
    decoder.feed(&wire);
    while let Some(event) = decoder.next_event().unwrap() {
        if let Event::Marker { records } = event {
            markers.push(records);
        }
    }
    assert_eq!(markers, [MARKER_INTERVAL, 2 * MARKER_INTERVAL, 600]);
}

#[test]
fn escapes_pass_between_records() {
    let (mut encoder, mut wire) = (RecordEncoder::new(None, None), Vec::new());
    encoder.escape(b"", &mut wire).unwrap();
    encoder.encode(b"one\n", &mut wire).unwrap();
    encoder.escape(b"\xff\xfehello", &mut wire).unwrap();
    wire.extend(b"rest");
    let mut decoder = RecordDecoder::new(None);
    decoder.feed(&wire);
    assert_eq!(decoder.next_event(), Ok(Some(Event::Escape(b""))));
    assert_eq!(decoder.next_event(), Ok(Some(Event::Record(b"one\n"))));
    assert_eq!(decoder.next_event(), Ok(Some(Event::Escape(b"\xff\xfehello"))));
    assert_eq!((decoder.pending(), decoder.unsynced_records()), (&b"rest"[..], 1));
}

#[test]
fn the_size_limit_is_exact_and_a_refusal_leaves_the_stream_sound() {
    let (mut encoder, mut wire) = (RecordEncoder::new(None, None), Vec::new());
    let large = Dice::new(4).bytes(MAX_RECORD_SIZE as u64 + 1);
    assert_eq!(encoder.encode(&large, &mut wire), Err(RecordError::TooLarge(large.len())));
    assert_eq!(encoder.escape(&large, &mut wire), Err(RecordError::TooLarge(large.len())));
    assert!(wire.is_empty());
    encoder.escape(&large[1..], &mut wire).unwrap();
    let records = [large[1..].to_vec(), vec![b'x'; MAX_RECORD_SIZE]];
    wire.extend(encode_with(&mut encoder, &records));
    assert!(wire.len() < 2 * MAX_RECORD_SIZE + 200);
    assert!(decode_with(&mut RecordDecoder::new(None), &wire, 4096) == (records.to_vec(), None));
}

#[test]
fn no_damaged_record_is_vouched_for() {
    let records = [events(300, 5), syslog(100, 5)].concat();
    let wire = encode(&records, None);
    let mut failures = 0;
    for place in (0..wire.len()).step_by(5) {
        let mut damaged = wire.clone();
        damaged[place] ^= 1 << (place % 8);
        let (vouched, failure) = decode_with(&mut RecordDecoder::new(None), &damaged, 512);
        assert!(records.starts_with(&vouched));
        failures += usize::from(failure.is_some());
    }
    // A flip in a code's last bits may leave it in the same range, and so do no harm.
    assert!(failures * 10 > wire.len() / 5 * 9, "{failures} failures in {} bytes", wire.len());
}

#[test]
fn a_marker_notices_a_moved_boundary() {
    let (first, second) = ([b"ab".to_vec(), b"c".to_vec()], [b"a".to_vec(), b"bc".to_vec()]);
    let (mut wire, other) = (encode(&first, None), encode(&second, None));
    wire.splice(wire.len() - 6.., other[other.len() - 6..].iter().copied());
    let mut decoder = RecordDecoder::new(None);
    assert_eq!(decode_with(&mut decoder, &wire, 1), (Vec::new(), Some(RecordError::MarkerMismatch(0))));
    assert_eq!(decoder.next_event(), Err(RecordError::MarkerMismatch(0)));
}

#[test]
fn garbage_after_a_sound_start_is_refused() {
    let start = encode(&[events(150, 6), syslog(100, 6)].concat(), None);
    let mut dice = Dice::new(6);
    for _ in 0..300 {
        let wire = [start.clone(), dice.bytes(20_000)].concat();
        let (vouched, failure) = decode_with(&mut RecordDecoder::new(None), &wire, 4096);
        assert_eq!((vouched.len(), failure.is_some()), (250, true));
    }
}

#[test]
fn another_version_is_named() {
    let failure = decode_with(&mut RecordDecoder::new(None), &[9, 0, 0], 1).1;
    assert_eq!(failure, Some(RecordError::NewerVersion(9)));
}

#[test]
fn the_ends_stay_in_step_while_every_table_overflows() {
    let mut pool = Vec::new();
    let records = lines(12_000, 7, |number, dice| {
        let (length, key) = (dice.below(120), dice.below(700));
        pool.push(format!("{} {}", dice.word(length), dice.below(1000)));
        let (old, new) = (&pool[dice.below(number + 1) as usize], &pool[number as usize]);
        format!(r#"{{"old":"{old}","new":"{new}","k{key}":{},"at":"{:09}"}}"#, dice.below(50), number * 37)
    });
    round_trip(&records, None);
}

#[test]
fn a_spelling_that_never_ends_is_cut_off_at_the_size_limit() {
    let (mut state, mut choices) = (State::new(), Choices::default());
    state.shared.unparsed.encode(false, &mut choices);
    state.columns[0].odds.hit[0].encode(false, &mut choices);
    state.columns[0].odds.op.encode(op::SPELL, &mut choices);
    let bank = &mut state.shared.spelling.banks[0];
    for count in 0..MAX_TEXT {
        bank.pieces[if count == 0 { piece::END } else { piece::MATCH }].encode(piece::MATCH, &mut choices);
        bank.number(Number::MatchAge).encode(0, &mut choices);
        bank.number(Number::MatchLength).encode(0, &mut choices);
    }
    // A decoder that got this far would complain of something else.
    bank.pieces[piece::MATCH].encode(piece::SUFFIX, &mut choices);
    let mut wire = vec![crate::record::frame::VERSION];
    let mut lengths = Lengths::NEW;
    lengths.write(&choices, &mut wire);
    assert_eq!(
        decode_with(&mut RecordDecoder::new(None), &wire, 64).1,
        Some(RecordError::Corrupt("a record is too long"))
    );
}
