#![no_main]

use gramz_fuzz::round_trip::{run, seeds};

libfuzzer_sys::fuzz_target!(init: gramz_fuzz::plant(seeds), |input: &[u8]| run(input));
