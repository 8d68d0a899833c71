//! The frozen files of `format-spec/golden`, which every release must treat as the first did.

mod make;
mod protocol;
mod store;

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::fs;
use std::path::{Path, PathBuf};

use crate::records::Records;

/// The stream of every case.
const STREAM: &str = "app";

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../format-spec/golden").join(name)
}

pub fn bytes(name: &str) -> Vec<u8> {
    fs::read(path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// Each case of a folder, as a name for [`path`], with what is expected of it.
fn cases(folder: &str) -> Vec<(String, String)> {
    let entries = fs::read_dir(path(folder)).unwrap().map(|entry| entry.unwrap().path());
    let names: BTreeSet<_> =
        entries.map(|entry| format!("{folder}/{}", entry.file_stem().unwrap().display())).collect();
    assert!(!names.is_empty(), "{folder} is empty");
    names.into_iter().map(|name| (name.clone(), String::from_utf8(bytes(&format!("{name}.txt"))).unwrap())).collect()
}

/// Compares a failure with its expectation: a line for the cause, and a line that the message must hold.
#[track_caller]
fn assert_fails_as(case: &str, expected: &str, cause: &str, message: &str) {
    let (expected_cause, words) = expected.trim_end().split_once('\n').unwrap();
    assert!(cause == expected_cause && message.contains(words), "{case} failed as {cause}: {message}");
    assert_eq!(message.contains("newer version"), cause == "newer", "{case}: {message}");
    assert!(cause != "newer" || !message.contains("damage"), "{case}: {message}");
}

/// Fails unless the golden files hold every kind that the code knows.
#[track_caller]
fn assert_covers<T: Debug>(seen: &BTreeSet<u64>, from_code: fn(u64) -> Option<T>) {
    let missing: Vec<T> = (0..256).filter(|code| !seen.contains(code)).filter_map(from_code).collect();
    assert!(missing.is_empty(), "no golden file holds {missing:?}");
}

fn record_lines(records: &Records) -> impl Iterator<Item = String> {
    records.iter().map(|record| format!("record \"{}\"\n", record.escape_ascii()))
}
