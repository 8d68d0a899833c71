//! The parser alone on one block of each format, and what it costs to compile and detect a grammar.

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use gramz_benches::sample;
use gramz_grammars::Grammar;
use gramz_grammars::internal::{Parser, Sink, Token};

const LENGTH: usize = 4 << 20;

struct Ignore;

impl Sink for Ignore {
    fn accept(&mut self, _input: &[u8], tokens: &[Token]) {
        black_box(tokens);
    }
}

fn parse(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("parse");
    for name in sample::FORMATS {
        let input = sample::generate(name, LENGTH);
        let grammar = Grammar::detect(&input).unwrap();
        let parse = || Parser::new(&grammar).parse(black_box(&input), true, &mut Ignore);
        // Raw input would be fast for the wrong reason.
        assert_eq!((grammar.name(), parse().raw_bytes), (name, 0));
        group.throughput(Throughput::Bytes(input.len() as u64)).bench_function(name, |run| run.iter(parse));
    }
}

/// A process compiles a built-in grammar once, so starting up costs one `detect` and one `compile`.
fn start_up(criterion: &mut Criterion) {
    for name in sample::FORMATS {
        let (head, grammar) = (sample::generate(name, 64 << 10), Grammar::builtin(name).unwrap());
        let compile = || Grammar::compile(name, black_box(grammar.source()), None).unwrap();
        criterion.bench_function(&format!("compile/{name}"), |run| run.iter(compile));
        criterion.bench_function(&format!("detect/{name}"), |run| run.iter(|| Grammar::detect(black_box(&head))));
    }
}

criterion_group!(benches, parse, start_up);
criterion_main!(benches);
