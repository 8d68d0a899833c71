//! Record mode beside zstd: sizes, speeds and memory, on files with one record on each line.
//!
//! docs/records.md describes the method.

use std::error::Error;
use std::hint::black_box;
use std::path::Path;
use std::time::Duration;

use cpu_time::ThreadTime;
use gramz_codec::record::{Event, IndependentDecoder, IndependentEncoder, Model, RecordDecoder, RecordEncoder};
use zstd::stream::raw::{self, InBuffer, Operation, OutBuffer};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Trained runs use this many lines at most: the first half to train on, and the second to measure.
const TRAINED_LINES: usize = 40_000;
const DICTIONARY_SIZE: usize = 110 << 10;
/// The two sides take turns at this many runs.
const RUNS: usize = 15;
/// Runs are timed in laps of this many records, and each lap's least CPU time counts.
const LAP: usize = 256;
const DECODERS: usize = 1000;
/// The records that warm up each of the decoders.
const WARM_UP: usize = 10_000;

/// A coded stream, and where each record's bytes end in it.
#[derive(Default)]
struct Wire {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Wire {
    fn packets(&self) -> impl Iterator<Item = &[u8]> {
        std::iter::once(&0).chain(&self.ends).zip(&self.ends).map(|(&start, &end)| &self.bytes[start..end])
    }

    fn per_record(&self) -> f64 {
        self.bytes.len() as f64 / self.ends.len() as f64
    }
}

/// In a `trickle`, each record waits long enough to get a marker of its own.
fn gramz_encode(records: &[&[u8]], model: Option<&Model>, trickle: bool, mut tick: impl FnMut()) -> Outcome<Wire> {
    let (mut encoder, mut wire) = (RecordEncoder::new(None, model), Wire::default());
    for (record, number) in records.iter().zip(1..) {
        encoder.encode(record, &mut wire.bytes)?;
        if trickle || number == records.len() {
            encoder.sync(&mut wire.bytes);
        }
        wire.ends.push(wire.bytes.len());
        tick();
    }
    Ok(wire)
}

fn gramz_decode(wire: &Wire, model: Option<&Model>, mut take: impl FnMut(&[u8])) -> Outcome<RecordDecoder> {
    let mut decoder = RecordDecoder::new(model);
    for packet in wire.packets() {
        decoder.feed(packet);
        while let Some(event) = decoder.next_event()? {
            if let Event::Record(record) = event {
                take(record);
            }
        }
    }
    Ok(decoder)
}

fn zstd_encode(records: &[&[u8]], dictionary: &[u8], mut tick: impl FnMut()) -> Outcome<Wire> {
    let (mut encoder, mut wire) = (raw::Encoder::with_dictionary(3, dictionary)?, Wire::default());
    for record in records {
        wire.bytes.reserve(zstd::zstd_safe::compress_bound(record.len()) + 32);
        let start = wire.bytes.len();
        let (mut input, mut output) = (InBuffer::around(record), OutBuffer::around_pos(&mut wire.bytes, start));
        while input.pos() < record.len() {
            encoder.run(&mut input, &mut output)?;
        }
        while encoder.flush(&mut output)? > 0 {}
        wire.ends.push(wire.bytes.len());
        tick();
    }
    Ok(wire)
}

fn zstd_decode(wire: &Wire, dictionary: &[u8], mut take: impl FnMut(&[u8])) -> Outcome<()> {
    let (mut decoder, mut record) = (raw::Decoder::with_dictionary(dictionary)?, vec![0; 1 << 20]);
    for packet in wire.packets() {
        let length = decoder.run_on_buffers(packet, &mut record)?.bytes_written;
        take(&record[..length]);
    }
    Ok(())
}

/// Fails unless `decode` hands over exactly `records`.
fn verify<T>(records: &[&[u8]], decode: impl FnOnce(&mut dyn FnMut(&[u8])) -> Outcome<T>) -> Outcome<T> {
    let (mut expected, mut same) = (records.iter(), true);
    let outcome = decode(&mut |record| same &= expected.next() == Some(&record))?;
    if same && expected.next().is_none() { Ok(outcome) } else { Err("the records did not come back".into()) }
}

/// The same figure for both sides, where less is better.
#[derive(Clone, Copy)]
struct Pair {
    zstd: f64,
    gramz: f64,
}

fn stream_sizes(records: &[&[u8]], trained: Option<(&[u8], &Model)>, trickle: bool) -> Outcome<Pair> {
    let (dictionary, model) = trained.unzip();
    let dictionary = dictionary.unwrap_or_default();
    let (zstd, gramz) = (zstd_encode(records, dictionary, || ())?, gramz_encode(records, model, trickle, || ())?);
    verify(records, |take| zstd_decode(&zstd, dictionary, take))?;
    verify(records, |take| gramz_decode(&gramz, model, take))?;
    Ok(Pair { zstd: zstd.per_record(), gramz: gramz.per_record() })
}

fn independent_sizes(records: &[&[u8]], dictionary: &[u8], model: &Model) -> Outcome<Pair> {
    let mut compressor = zstd::bulk::Compressor::with_dictionary(19, dictionary)?;
    // zstd's frames are as lean as it can make them, and their magic number is not counted.
    compressor.include_dictid(false)?;
    compressor.include_contentsize(false)?;
    let (mut encoder, mut decoder) = (IndependentEncoder::new(model), IndependentDecoder::new(model));
    let (mut zstd, mut gramz) = (0, Wire::default());
    for record in records {
        zstd += compressor.compress(record)?.len() - size_of::<u32>();
        encoder.encode(record, &mut gramz.bytes)?;
        gramz.ends.push(gramz.bytes.len());
    }
    verify(records, |take| Ok(gramz.packets().try_for_each(|code| decoder.decode(code).map(&mut *take))?))?;
    Ok(Pair { zstd: zstd as f64 / records.len() as f64, gramz: gramz.per_record() })
}

/// The best time of each lap over several runs.
struct Stopwatch {
    best: Vec<Duration>,
    records: usize,
    lap_start: ThreadTime,
}

impl Stopwatch {
    fn new(records: usize) -> Self {
        Self { best: vec![Duration::MAX; records / LAP + 1], records: 0, lap_start: ThreadTime::now() }
    }

    /// Times a run, from making the coder to its last record. The run calls `tick` after each record.
    fn time<T>(&mut self, run: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<()> {
        (self.records, self.lap_start) = (0, ThreadTime::now());
        let _outcome = black_box(run(self)?);
        self.end_lap(self.records / LAP);
        Ok(())
    }

    fn tick(&mut self) {
        self.records += 1;
        if self.records.is_multiple_of(LAP) {
            self.end_lap(self.records / LAP - 1);
        }
    }

    fn take(&mut self, record: &[u8]) {
        black_box(record);
        self.tick();
    }

    fn end_lap(&mut self, lap: usize) {
        let now = ThreadTime::now();
        self.best[lap] = self.best[lap].min(now.duration_since(std::mem::replace(&mut self.lap_start, now)));
    }

    fn nanoseconds_per_record(&self) -> f64 {
        self.best.iter().sum::<Duration>().as_nanos() as f64 / self.records as f64
    }
}

fn race<Z, G>(
    records: usize,
    zstd: impl Fn(&mut Stopwatch) -> Outcome<Z>,
    gramz: impl Fn(&mut Stopwatch) -> Outcome<G>,
) -> Outcome<Pair> {
    let mut watches = [Stopwatch::new(records), Stopwatch::new(records)];
    for _ in 0..RUNS {
        watches[0].time(&zstd)?;
        watches[1].time(&gramz)?;
    }
    let [zstd, gramz] = watches.map(|watch| watch.nanoseconds_per_record());
    Ok(Pair { zstd, gramz })
}

const TITLES: [&str; 6] = [
    "One stream, untrained, against zstd -3 (bytes per record)",
    "One stream, both sides trained (bytes per record)",
    "A slow trickle, untrained: a marker after every record (bytes per record)",
    "Independent records, against zstd -19 with a dictionary (bytes per record)",
    "Encoding one stream (ns per record)",
    "Decoding one stream (ns per record)",
];

fn measure(records: &[&[u8]]) -> Outcome<[Pair; TITLES.len()]> {
    let lines = &records[..records.len().min(TRAINED_LINES)];
    let (samples, later) = lines.split_at(lines.len() / 2);
    let dictionary = zstd::dict::from_samples(samples, DICTIONARY_SIZE)?;
    let model = Model::train(None, samples.iter().copied())?;
    let (zstd, gramz) = (zstd_encode(records, &[], || ())?, gramz_encode(records, None, false, || ())?);

    Ok([
        stream_sizes(records, None, false)?,
        stream_sizes(later, Some((&dictionary, &model)), false)?,
        stream_sizes(records, None, true)?,
        independent_sizes(later, &dictionary, &model)?,
        race(
            records.len(),
            |watch| zstd_encode(records, &[], || watch.tick()),
            |watch| gramz_encode(records, None, false, || watch.tick()),
        )?,
        race(
            records.len(),
            |watch| zstd_decode(&zstd, &[], |record| watch.take(record)),
            |watch| gramz_decode(&gramz, None, |record| watch.take(record)),
        )?,
    ])
}

/// The process's resident memory in KiB, on Linux.
fn resident() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.split_whitespace().next()?.parse().ok()
}

/// Warms up many decoders at once, on each file in turn, before anything else has left free memory behind.
fn print_memory(files: &[Vec<&[u8]>]) -> Outcome<()> {
    let encode = |records: &Vec<&[u8]>| gramz_encode(&records[..records.len().min(WARM_UP)], None, false, || ());
    let wires = files.iter().map(encode).collect::<Outcome<Vec<_>>>()?;
    let before = resident();
    let decoders = wires.iter().cycle().take(DECODERS).map(|wire| gramz_decode(wire, None, |_| ()));
    let decoders = decoders.collect::<Outcome<Vec<_>>>()?;
    if let Some((before, after)) = before.zip(resident()) {
        println!("{} warmed-up decoders: {} MiB resident", decoders.len(), after.saturating_sub(before) >> 10);
    }
    Ok(())
}

fn print_row(name: &str, Pair { zstd, gramz }: Pair) {
    println!("  {name:<28}{zstd:>10.1}{gramz:>10.1}{:>12.2}", zstd / gramz);
}

fn main() -> Outcome<()> {
    // `cargo bench` adds a flag of its own.
    let paths: Vec<_> = std::env::args_os().skip(1).filter(|argument| argument != "--bench").collect();
    if paths.is_empty() {
        println!("usage: cargo bench --bench records -- FILE...");
        return Ok(());
    }
    let read = |path| std::fs::read(path).map_err(|error| format!("{}: {error}", Path::new(path).display()));
    let contents = paths.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    let files: Vec<Vec<_>> =
        contents.iter().map(|file| file.split_inclusive(|&byte| byte == b'\n').collect()).collect();
    print_memory(&files)?;
    let results = files.iter().map(|records| measure(records)).collect::<Outcome<Vec<_>>>()?;
    for (index, title) in TITLES.iter().enumerate() {
        println!("\n{title}\n  {:<28}{:>10}{:>10}{:>12}", "", "zstd", "gramz", "zstd/gramz");
        for (path, pairs) in paths.iter().zip(&results) {
            print_row(&Path::new(path).file_name().unwrap_or(path).to_string_lossy(), pairs[index]);
        }
        let mean = |side: fn(Pair) -> f64| {
            (results.iter().map(|pairs| side(pairs[index]).ln()).sum::<f64>() / results.len() as f64).exp()
        };
        print_row("geometric mean", Pair { zstd: mean(|pair| pair.zstd), gramz: mean(|pair| pair.gramz) });
    }
    Ok(())
}
