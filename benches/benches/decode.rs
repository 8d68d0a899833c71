//! The decode loop on one block of each format, beside zstd -3; and the framing alone, on input that is stored.

use std::hint::black_box;
use std::io;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use gramz_benches::sample::{self, Random};
use gramz_codec::{Decoder, Level};

const LENGTH: usize = 4 << 20;

fn decode(criterion: &mut Criterion) {
    let stored = ("stored", Random(1).bytes(LENGTH));
    for (name, original) in
        sample::FORMATS.map(|name| (name, sample::generate(name, LENGTH))).into_iter().chain([stored])
    {
        let mut group = criterion.benchmark_group(format!("decode/{name}"));
        group.throughput(Throughput::Bytes(original.len() as u64)).sample_size(20);

        let archive = gramz_codec::compress(&original, Level::default()).unwrap();
        assert!(gramz_codec::decompress(&archive).unwrap() == original);
        group.bench_function("gramz", |run| {
            run.iter(|| Decoder::new(black_box(&archive[..])).write_to(io::sink()).unwrap())
        });

        let (frame, mut out) = (zstd::bulk::compress(&original, 3).unwrap(), vec![0; original.len()]);
        group.bench_function("zstd-3", |run| {
            run.iter(|| zstd::bulk::decompress_to_buffer(black_box(&frame), &mut out).unwrap())
        });
    }
}

criterion_group!(benches, decode);
criterion_main!(benches);
