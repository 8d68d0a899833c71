//! Input far past the parser's limits still comes back, under a cap on memory and on processor time.
#![cfg(target_os = "linux")]

use std::fmt::Write;

use crate::Sandbox;

/// The caps only catch runaways: 1 GiB of data, and processor time far above the need.
fn round_trip(sandbox: &Sandbox, source: &str, flags: &str) {
    sandbox.succeeds(&format!(
        "ulimit -d 1048576 -t 120; {source} | gramz -T1 {flags} > packed; gramz -d -T1 < packed | cmp - <({source})"
    ));
}

#[test]
fn a_million_nested_brackets() {
    let sandbox = Sandbox::new();
    sandbox.write("nested", ["[".repeat(1_000_000), "]".repeat(1_000_000)].concat());
    round_trip(&sandbox, "cat nested", "");
    round_trip(&sandbox, "cat nested", "-g json");
    round_trip(&sandbox, "{ echo -n 'INSERT INTO t VALUES '; tr '[]' '()' < nested; }", "-g pgdump");
}

#[test]
fn a_line_of_200_megabytes() {
    round_trip(
        &Sandbox::new(),
        r#"{ echo '{"a":1}'; echo -n '{"a":"'; head -c 200000000 /dev/zero | tr '\0' x; echo '"}'; }"#,
        "-g jsonl",
    );
}

#[test]
fn json_with_a_million_distinct_keys() {
    let (sandbox, mut members) = (Sandbox::new(), String::new());
    (0..1_000_000).for_each(|key| write!(members, "\"k{key}\":{},", key % 7).unwrap());
    sandbox.write("keys", format!("{{{members}\"end\":0}}\n"));
    round_trip(&sandbox, "cat keys", "");
}
