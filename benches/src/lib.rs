//! What the benchmarks and the tests share.

pub mod app_log;
pub mod sample;
