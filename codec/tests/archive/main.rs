//! The container, through the library.

mod access;
mod damage;
mod edit;
mod forge;
mod forged;
mod golden;
mod manifest;
mod round_trip;
mod tables;

use std::io::{Cursor, Write};
use std::ops::Range;

use gramz_codec::internal::{Archive, MARKER, TableRequest};
use gramz_codec::{Encoder, Options, Report};

const BLOCK: u8 = 2;

fn small_blocks() -> Options {
    Options::new().block_size(4096)
}

fn pack_with_report(input: &[u8], options: &Options) -> (Vec<u8>, Report) {
    let mut encoder = Encoder::with_options(Vec::new(), options.clone()).unwrap();
    encoder.write_all(input).unwrap();
    encoder.finish_with_report().unwrap()
}

fn pack(input: &[u8], options: &Options) -> Vec<u8> {
    pack_with_report(input, options).0
}

fn open(archive: &[u8]) -> Archive<Cursor<&[u8]>> {
    Archive::open(Cursor::new(archive)).unwrap()
}

/// Where the frames are, found as the specification says.
fn frames(archive: &[u8]) -> Vec<Range<usize>> {
    let starts: Vec<_> = memchr::memmem::find_iter(archive, &MARKER).filter(|at| archive[at + 4] != 0).collect();
    starts.iter().zip(starts[1..].iter().chain([&archive.len()])).map(|(&start, &end)| start..end).collect()
}

fn block_frames(archive: &[u8]) -> Vec<Range<usize>> {
    frames(archive).into_iter().filter(|frame| archive[frame.start + 4] == BLOCK).collect()
}

fn lines(text: &[u8]) -> Vec<&[u8]> {
    text.split_inclusive(|&byte| byte == b'\n').collect()
}

fn utf16(text: &[u8], spell: fn(u16) -> [u8; 2]) -> Vec<u8> {
    [0xFEFF].into_iter().chain(str::from_utf8(text).unwrap().encode_utf16()).flat_map(spell).collect()
}

fn table(archive: &[u8], name: &str) -> gramz_codec::Result<String> {
    Ok(script(archive, &request(&[name]))?.0)
}

fn request(names: &[&str]) -> TableRequest {
    TableRequest { names: names.iter().map(|&name| name.into()).collect(), ..TableRequest::default() }
}

/// What is printed, and the warnings. A refusal must come before any of it.
fn script(archive: &[u8], request: &TableRequest) -> gramz_codec::Result<(String, Vec<String>)> {
    let (mut out, mut warnings) = (Vec::new(), Vec::new());
    let outcome = open(archive).write_tables(request, 1, &mut out, |warning| warnings.push(warning.into()));
    assert!(out.is_empty() || !matches!(outcome, Err(gramz_codec::Error::BadArgument(_))));
    outcome.map(|()| (String::from_utf8_lossy(&out).into(), warnings))
}

/// Each table's name, rows and bytes.
fn tables(archive: &[u8]) -> Vec<(String, u64, u64)> {
    open(archive).listing().dump.tables.into_iter().map(|table| (table.name, table.rows, table.bytes)).collect()
}
