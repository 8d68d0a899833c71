//! One table out of a dump: all of it, nothing else, or a refusal.

mod doubts;
mod names;
mod needs;
#[path = "../../../../grammars/tests/parser/pg_archive.rs"]
mod pg_archive;

use gramz_codec::Options;
use gramz_codec::internal::TableRequest;

use crate::{pack, script, tables};

const PG_HEAD: &str = "--\n-- PostgreSQL database dump\n--\n";
const PG_END: &str = "--\n-- PostgreSQL database dump complete\n--\n";

/// What is printed and warned, or the refusal. It is the same from one block, from many, and from pieces.
#[track_caller]
fn served(dump: impl AsRef<[u8]>, request: &TableRequest) -> Result<(String, Vec<String>), String> {
    let dump = dump.as_ref();
    let outcome = |archive: &[u8]| script(archive, request).map_err(|error| error.to_string());
    let whole = outcome(&pack(dump, &Options::new()));
    let small = Options::new().block_size(1024);
    let grammar = gramz_codec::Grammar::detect(dump).unwrap();
    let pieces = dump.chunks(dump.len() / 3 + 1).flat_map(|piece| pack(piece, &small.clone().grammar(grammar.clone())));
    for archive in [pack(dump, &small.clone().threads(2)), pieces.collect()] {
        assert_eq!(outcome(&archive).ok().map(|it| it.0), whole.clone().ok().map(|it| it.0));
    }
    whole
}

#[track_caller]
fn printed(dump: impl AsRef<[u8]>, names: &[&str]) -> String {
    served(dump, &crate::request(names)).unwrap().0
}

#[track_caller]
fn refusal(dump: impl AsRef<[u8]>, names: &[&str]) -> String {
    served(dump, &crate::request(names)).unwrap_err()
}

fn listed(dump: impl AsRef<[u8]>) -> Vec<String> {
    tables(&pack(dump.as_ref(), &Options::new())).into_iter().map(|table| table.0).collect()
}

fn copy(table: &str, rows: &str) -> String {
    format!("COPY {table} (a) FROM stdin;\n{rows}\n\\.\n")
}

/// A dump whose lines each start with the letters of the requests that print them, and a bar.
struct Marked(&'static str);

impl Marked {
    fn lines(&self, is_wanted: impl Fn(&str) -> bool) -> String {
        let lines = self.0.lines().filter_map(|line| line.split_once('|'));
        lines.filter(|(marks, _)| is_wanted(marks)).map(|(_, line)| format!("{line}\n")).collect()
    }

    /// Checks that `request` prints the lines marked `letter`, and returns the warnings.
    #[track_caller]
    fn check(&self, letter: char, request: &TableRequest) -> Vec<String> {
        let (printed, warnings) = served(self.lines(|_| true), request).unwrap();
        assert_eq!(printed, self.lines(|marks| marks.contains(letter)));
        warnings
    }
}
