//! Random damage of every kind: no reader succeeds with wrong bytes, and recovery saves every intact block once.

use std::collections::HashSet;
use std::io::{Cursor, Read};
use std::ops::Range;
use std::sync::Arc;

use gramz_benches::sample::Random;
use gramz_codec::internal::{self, Archive, Warn};
use gramz_codec::{Grammar, Level, Options, Result, decompress};

use crate::forge::as_first_release;
use crate::{block_frames, frames, lines, open, pack};

/// One archive, of lines that occur nowhere else. All have one length, so other archives' blocks fit in among its own.
struct Packed {
    original: Vec<u8>,
    archive: Vec<u8>,
    /// Each block's frame, and its bytes of the original.
    blocks: Vec<(Range<usize>, Range<usize>)>,
}

#[derive(Clone, Copy, Debug)]
enum Form {
    Plain,
    Parity(u8),
    FirstRelease,
}

const FORMS: [Form; 4] = [Form::Plain, Form::Parity(5), Form::Parity(40), Form::FirstRelease];
const ROWS: [usize; 3] = [30, 500, 1100];

impl Packed {
    fn new(form: Form, rows: usize, random: &mut Random) -> Self {
        let original: Vec<u8> = (0..rows).flat_map(|_| format!("{:016x}\n", random.word()).into_bytes()).collect();
        let options = Options::new().level(Level::new(1)).block_size(1024).grammar(Grammar::builtin("lines").unwrap());
        let archive = match form {
            Form::Plain => pack(&original, &options),
            Form::Parity(percent) => pack(&original, &options.parity(percent)),
            Form::FirstRelease => as_first_release(&pack(&original, &options)),
        };
        let listed = open(&archive).listing().blocks.into_iter();
        let blocks = listed.map(|block| block.before.bytes as usize..block.after.bytes as usize);
        Self { blocks: block_frames(&archive).into_iter().zip(blocks).collect(), original, archive }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Accident {
    Hole,
    Repeat,
    MisplacedWrite,
    ForeignWrite,
    Splice,
    Removal,
    Cut,
}

const ACCIDENTS: [Accident; 7] = {
    use Accident::*;
    [Hole, Repeat, MisplacedWrite, ForeignWrite, Splice, Removal, Cut]
};

/// An offset in `file`. Half are at a frame's edge, where damage is hardest to see.
fn place(file: &[u8], random: &mut Random) -> usize {
    let frames = frames(file);
    let edge = frames[random.below(frames.len())].start;
    [random.below(file.len()), random.below(file.len()), edge, edge][random.below(4)]
}

fn befall(accident: Accident, file: &[u8], other: &[u8], random: &mut Random) -> Vec<u8> {
    let (one, two) = (place(file, random), place(file, random));
    let short = (one + 1 + random.below(2000)).min(file.len());
    let Range { start, end } = if random.below(2) == 0 { one..short } else { one.min(two)..one.max(two) };
    let overwritten = |at: usize, bytes: &[u8]| {
        let length = bytes.len().min(file.len() - at);
        [&file[..at], &bytes[..length], &file[at + length..]].concat()
    };
    // The frame of the same number, or else the same offset.
    let twin = frames(file).iter().position(|frame| frame.start == start).and_then(|at| frames(other).get(at).cloned());
    let theirs = &other[twin.map_or(start.min(other.len()), |frame| frame.start)..];
    match accident {
        Accident::Hole => overwritten(start, &vec![0; end - start]),
        Accident::Repeat => [&file[..end], &file[start..]].concat(),
        Accident::MisplacedWrite => overwritten(place(file, random), &file[start..end]),
        Accident::ForeignWrite => overwritten(start, &theirs[..theirs.len().min(end - start)]),
        Accident::Splice => [&file[..start], theirs].concat(),
        Accident::Removal => [&file[..start], &file[end..]].concat(),
        Accident::Cut => file[..start].to_vec(),
    }
}

/// The original of a file that is nothing but whole archives, each perhaps followed by zeros. No reader can tell that
/// from what was written.
fn still_sound(mut file: &[u8], known: &[&Packed]) -> Option<Vec<u8>> {
    let mut original = Vec::new();
    loop {
        let packed = known.iter().find(|packed| file.starts_with(&packed.archive))?;
        original.extend(&packed.original);
        file = &file[packed.archive.len()..];
        file = &file[file.iter().take_while(|&&byte| byte == 0).count()..];
        if file.is_empty() {
            return Some(original);
        }
    }
}

fn read_all((mut reader, _): (impl Read, bool)) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Runs every reader. Returns what each that succeeds takes for the whole original.
fn successes(file: &[u8]) -> Vec<(&'static str, Vec<u8>)> {
    let warn: Warn = Arc::new(drop);
    let by_lines = |mut archive: Archive<_>| {
        let mut bytes = Vec::new();
        archive.write_lines(1..=u64::MAX, 1, &mut bytes).map(|()| bytes)
    };
    let edited = |mut archive: Archive<_>| {
        let mut edited = Vec::new();
        archive.append(&b""[..], &Options::new(), &mut edited).map(|_| decompress(&edited).unwrap())
    };
    let outcomes = [
        ("the library", decompress(file)),
        ("-d from a pipe", internal::read_stream(file, 1, warn.clone()).and_then(read_all)),
        ("-d", internal::read_file(Cursor::new(file), 1, warn.clone()).and_then(read_all)),
        ("cat", Archive::open_repairing(Cursor::new(file), warn).and_then(by_lines)),
        ("append", Archive::open(Cursor::new(file)).and_then(edited)),
    ];
    outcomes.into_iter().filter_map(|(reader, outcome)| Some((reader, outcome.ok()?))).collect()
}

/// Returns whether the damaged file is still sound, and whether recovery shows its original to be whole.
fn check(seed: u64, stock: &[[[Packed; 2]; 3]]) -> (bool, bool) {
    let mut random = Random(seed);
    let mut shelves = HashSet::new();
    let chosen = (0..1 + random.below(3)).map(|_| (random.below(FORMS.len()), random.below(ROWS.len())));
    let members: Vec<_> =
        chosen.filter(|&shelf| shelves.insert(shelf)).map(|(form, rows)| &stock[form][rows]).collect();
    let [file, other] =
        [0, 1].map(|side| members.iter().flat_map(|pair| pair[side].archive.clone()).collect::<Vec<_>>());
    let accident = ACCIDENTS[random.below(ACCIDENTS.len())];
    let damaged = befall(accident, &file, &other, &mut random);
    let case = format!("seed {seed}, {accident:?}");

    // Where the other file has replaced nearly all of an archive, parity finishes the job.
    let sides = if matches!(accident, Accident::Splice | Accident::ForeignWrite) { 1 << members.len() } else { 1 };
    let mixed =
        |sides: usize| members.iter().zip(0..).flat_map(|(pair, at)| pair[sides >> at & 1].original.clone()).collect();
    let known: Vec<_> = members.iter().flat_map(|pair| pair.iter()).collect();
    let sound = still_sound(&damaged, &known);
    let right: Vec<Vec<u8>> = sound.clone().map_or_else(|| (0..sides).map(mixed).collect(), |original| vec![original]);

    let successes = successes(&damaged);
    for (reader, bytes) in &successes {
        assert!(right.contains(bytes), "{case}: {reader} succeeds with wrong bytes");
    }
    let mut saved = Vec::new();
    let findings = internal::recover(Cursor::new(&damaged), 1, &mut saved).ok();
    let is_whole = findings.is_some_and(|findings| findings.is_whole());
    assert!(!is_whole || right.contains(&saved), "{case}: recover succeeds with wrong bytes");
    if let Ok(tested) = internal::test_file(Cursor::new(&damaged), 1) {
        assert_eq!(tested.faults.is_empty(), sound.is_some(), "{case}: {tested:?}");
        let restores = successes.iter().any(|(reader, _)| *reader == "-d");
        assert!(
            tested.repairable.is_none_or(|repairable| repairable == is_whole && repairable == restores),
            "{case}: {tested:?}"
        );
    }
    if sound.is_some() {
        assert!(is_whole, "{case}: recover doubts a sound file");
        return (true, true);
    }

    let rows: HashSet<_> = lines(&saved).into_iter().collect();
    // A whole archive that is there twice may have been written twice.
    let is_doubled = known.iter().any(|packed| memchr::memmem::find_iter(&damaged, &packed.archive).count() > 1);
    assert!(is_doubled || rows.len() == lines(&saved).len(), "{case}: recover writes rows twice");
    for [ours, theirs] in members {
        let is_replaced = rows.is_superset(&lines(&theirs.original).into_iter().collect());
        for (frame, bytes) in ours.blocks.iter().filter(|_| !is_replaced) {
            let is_intact = memchr::memmem::find(&damaged, &ours.archive[frame.clone()]).is_some();
            let is_saved = memchr::memmem::find(&saved, &ours.original[bytes.clone()]).is_some();
            assert!(is_saved || !is_intact, "{case}: recover drops the block of bytes {bytes:?}");
        }
    }
    (false, is_whole)
}

#[test]
fn no_accident_gives_wrong_bytes_or_costs_an_intact_block() {
    let mut random = Random(1);
    let stock = FORMS.map(|form| ROWS.map(|rows| [(); 2].map(|()| Packed::new(form, rows, &mut random))));
    let cases = std::env::var("GRAMZ_ACCIDENTS").map_or(1000, |count| count.parse().unwrap());
    // These once failed, and are too rare for a short run to meet.
    let rare = [4320, 9208, 9339, 9608, 18077, 18527, 19380, 19493, 22909, 23053, 26367, 26781];
    let outcomes: Vec<_> = (1..=cases).chain(rare).map(|seed| check(seed, &stock)).collect();
    // Damage that is harmless, damage that is overcome and damage that costs data have all occurred.
    assert!([(true, true), (false, true), (false, false)].iter().all(|outcome| outcomes.contains(outcome)));
}

#[test]
fn an_archive_that_was_concatenated_with_itself_is_saved_twice() {
    for form in FORMS {
        let Packed { original, archive, blocks } = Packed::new(form, 500, &mut Random(1));
        let (frame, bytes) = blocks[3].clone();
        let lacking = [&original[..bytes.start], &original[bytes.end..]].concat();
        let mut holed = archive.clone();
        holed[frame].fill(0);
        for (file, wanted) in [([&archive, &holed], [&original, &lacking]), ([&holed, &archive], [&lacking, &original])]
        {
            let mut saved = Vec::new();
            let findings = internal::recover(Cursor::new(file.map(Vec::as_slice).concat()), 1, &mut saved).unwrap();
            let wanted = if matches!(form, Form::Parity(_)) { [&original; 2] } else { wanted };
            assert!(saved == wanted.map(Vec::as_slice).concat(), "{form:?}");
            assert_eq!(findings.is_whole(), matches!(form, Form::Parity(_)));
        }
    }
}

#[test]
fn parity_overcomes_a_changed_byte_anywhere() {
    let Packed { original, archive, .. } = Packed::new(Form::Parity(5), 500, &mut Random(1));
    let file = archive.repeat(2);
    let near_edges =
        frames(&file).into_iter().flat_map(|frame| [frame.start, frame.start + 4, frame.start + 5, frame.end - 1]);
    for at in near_edges {
        let mut damaged = file.clone();
        damaged[at] ^= 0x10;
        let readers: Vec<_> =
            successes(&damaged).into_iter().filter(|(_, bytes)| *bytes == original.repeat(2)).map(|it| it.0).collect();
        assert!(readers.contains(&"-d") && readers.contains(&"cat"), "at {at}: only {readers:?}");
        assert_eq!(internal::test_file(Cursor::new(&damaged), 1).unwrap().repairable, Some(true), "at {at}");
    }
}
