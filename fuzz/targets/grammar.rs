#![no_main]

use gramz_fuzz::grammar::{run, seeds};

libfuzzer_sys::fuzz_target!(init: gramz_fuzz::plant(seeds), |input: &[u8]| run(input));
