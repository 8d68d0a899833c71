//! Makes the files of format-spec/golden. The crate's own `golden` tests read them.

mod archives;
mod inputs;
mod records;

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use sha2::{Digest, Sha256};

/// A file that is there already is frozen, and stays as it is.
fn add(folder: &str, name: &str, bytes: &[u8], expected: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../format-spec/golden").join(folder);
    fs::create_dir_all(&folder).unwrap();
    if !folder.join(name).exists() {
        fs::write(folder.join(name), bytes).unwrap();
        let mut list = File::options().create(true).append(true).open(folder.join("expected.tsv")).unwrap();
        writeln!(list, "{name}\t{expected}").unwrap();
    }
}

fn digest(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

fn flipped(bytes: &[u8], at: usize) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    bytes[at] ^= 1;
    bytes
}

#[test]
#[ignore = "writes to format-spec/golden"]
fn add_the_missing_golden_files() {
    archives::add_packed();
    archives::add_forged();
    archives::add_damaged();
    records::add_all();
}
