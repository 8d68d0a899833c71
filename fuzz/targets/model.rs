#![no_main]

use gramz_fuzz::model::{run, seeds};

libfuzzer_sys::fuzz_target!(init: gramz_fuzz::plant(seeds), |input: &[u8]| run(input));
