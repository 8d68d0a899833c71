//! `gramz train`, through the real binary.

use std::fs;
use std::path::Path;
use std::process::Command;

use gramz_codec::record::Model;

/// Gives whether the command succeeded, and its messages.
fn train(folder: &Path, arguments: &str) -> (bool, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gramz"));
    let output = command.current_dir(folder).arg("train").args(arguments.split(' ')).output().unwrap();
    (output.status.success(), String::from_utf8(output.stderr).unwrap())
}

fn folder_with_samples() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let lines: String = (0..200).map(|job| format!("{{\"job\":{job},\"state\":\"done\"}}\n")).collect();
    fs::write(folder.path().join("jobs"), lines).unwrap();
    fs::write(folder.path().join("empty"), "").unwrap();
    folder
}

#[test]
fn it_writes_the_model_that_it_names() {
    let folder = folder_with_samples();
    let (succeeded, message) = train(folder.path(), "jobs empty jobs -o model");
    let model = Model::from_bytes(&fs::read(folder.path().join("model")).unwrap()).unwrap();
    assert!(succeeded && message.contains(&model.id().to_string()), "{message}");
    assert!(message.contains("400 records, grammar jsonl"), "{message}");

    assert_eq!(train(folder.path(), "jobs -g lines -o model -f -q"), (true, String::new()));
    let model = Model::from_bytes(&fs::read(folder.path().join("model")).unwrap()).unwrap();
    assert_eq!(model.grammar_name(), Some("lines"));
}

#[test]
fn a_failure_names_its_cause_and_changes_no_file() {
    let folder = folder_with_samples();
    let cases = [
        ("empty -o model", "no records"),
        ("jobs absent -o model", "absent"),
        ("jobs -o empty", "exists already"),
        ("jobs -o jobs -f", "also an input"),
    ];
    for (arguments, cause) in cases {
        let (succeeded, message) = train(folder.path(), arguments);
        assert!(!succeeded && message.contains(cause), "{arguments}: {message}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    assert_eq!(fs::read(folder.path().join("empty")).unwrap(), b"");
}
