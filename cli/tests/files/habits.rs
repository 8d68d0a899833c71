//! What scripts expect of a compressor.

use std::fs;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use gramz_benches::sample::Random;

use crate::Sandbox;

#[test]
fn files_and_pipes_give_the_same_archive_and_keep_their_sources() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(
        "gramz shop.sql; cat shop.sql | gramz -T1 | cmp - shop.sql.gmz; gramz - < shop.sql | cmp - shop.sql.gmz",
    );
    sandbox.succeeds(
        "mv shop.sql before; gramz -d shop.sql.gmz; cmp shop.sql before; gramz -d - < shop.sql.gmz | cmp - before",
    );
    sandbox.succeeds("gramz -c shop.sql shop.csv | gramz -d | cmp - <(cat shop.sql shop.csv)");
    assert_eq!(sandbox.new_files(), ["before", "shop.sql.gmz"]);
}

#[test]
fn flags_are_read_as_zstd_reads_them() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(
        "gramz -9c shop.csv > 9.gmz; for level in -19 --best '-1 -c9'; do gramz $level < shop.csv | cmp - 9.gmz; done",
    );
    sandbox.succeeds("gramz -6 < shop.csv | gramz -zd -T 2 | cmp - shop.csv; gramz -d -l -z < shop.csv | gramz -dt");
    sandbox.succeeds("cp shop.csv ./-9; gramz -q --rm -k -- -9; test -f ./-9 -a -f ./-9.gmz");
    sandbox.fails("gramz --no-such-flag", "--no-such-flag");
    sandbox.succeeds("gramz -cc -ff -T1 -T2 -g lines -g csv -B1K -B1M -9 shop.csv | gramz -dd | cmp - shop.csv");
    let refusal = sandbox.fails("CLICOLOR_FORCE=1 gramz $'--\\e[2Ja\\a\\rb'", "unexpected argument").stderr;
    assert!(!refusal.contains(['\x1b', '\x07', '\r']), "{refusal:?}");
    sandbox.fails("gramz -l 9.gmz -o listing", "take no -o");
    sandbox.fails("gramz --parity 101 shop.csv", "from 0 to 100");
    sandbox.fails("gramz -B 1 shop.csv", "from 1 KiB to 32 MiB");
    sandbox.fails("gramz shop.csv shop.sql -o both", "-o takes one input");
}

#[test]
fn foreign_input_passes_through_only_with_dcf() {
    let sandbox = Sandbox::new();
    sandbox.succeeds("gramz shop.sql; gramz -dcf shop.csv shop.sql.gmz /dev/null | cmp - <(cat shop.csv shop.sql)");
    assert_eq!(sandbox.fails("gramz -dc shop.csv", "shop.csv: not a gramz archive").stdout, "");
    sandbox.fails("gramz -df shop.csv -o out", "not a gramz archive");
    sandbox.fails("gramz -d shop.csv", "does not end in .gmz");
    sandbox.fails("head -c -1 shop.sql.gmz | gramz -dcf", "standard input: the archive is truncated");
}

#[test]
fn outputs_are_overwritten_only_with_f_and_inputs_never() {
    let sandbox = Sandbox::new();
    sandbox.write("shop.csv.gmz", "precious");
    sandbox.fails("gramz shop.csv", "shop.csv.gmz exists already");
    sandbox.fails("gramz shop.csv.gmz", "ends in .gmz already");
    sandbox.fails("gramz -df shop.csv.gmz", "not a gramz archive");
    sandbox.succeeds("cp shop.csv before; ln shop.csv hard; ln -s shop.csv soft");
    for script in [
        "gramz -f shop.csv -o shop.csv",
        "gramz -f shop.csv -o hard",
        "gramz -f -o soft < shop.csv",
        "gramz -c shop.csv >> shop.csv",
        "gramz -f shop.csv shop.csv.gmz",
    ] {
        sandbox.fails(script, "is also an input");
    }
    assert_eq!(sandbox.read("shop.csv.gmz"), b"precious");
    sandbox.succeeds("cmp shop.csv before; gramz -f shop.csv; gramz -dc shop.csv.gmz | cmp - before");
    sandbox.succeeds(
        "mkfifo pipe; gramz --rm shop.csv -o pipe & cmp pipe shop.csv.gmz; wait $!; test -p pipe -a -f shop.csv",
    );
}

#[test]
fn only_a_name_that_the_user_gave_leads_through_a_link() {
    let sandbox = Sandbox::new();
    sandbox.succeeds("echo precious > other; ln -s other shop.csv.gmz; ln -s /dev/null shop.sql.gmz");
    sandbox.fails("gramz shop.sql", "shop.sql.gmz exists already");
    sandbox.succeeds("gramz -f shop.csv shop.sql; gramz -t shop.csv.gmz shop.sql.gmz");
    sandbox.succeeds("mv shop.csv before; ln -s other shop.csv; gramz -df shop.csv.gmz; cmp shop.csv before");
    assert_eq!(sandbox.read("other"), b"precious\n");
    sandbox.succeeds("ln -s other named; gramz -f shop.csv -o named; test -L named; cmp other shop.csv.gmz");
    assert_eq!(sandbox.succeeds("cp shop.csv.gmz ./-.gmz; gramz -d -- -.gmz; cmp ./- shop.csv"), "");
}

#[test]
fn after_one_file_fails_the_rest_still_run() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.fails("mkdir folder; gramz $'absent\\e[2J\\n' folder shop.csv", "folder: is a folder");
    assert!(outcome.stderr.starts_with("gramz: absent\\u{1b}[2J\\n: No such file"), "{outcome:?}");
    assert_eq!(sandbox.new_files(), ["folder", "shop.csv.gmz"]);
}

#[test]
fn folders_are_walked_with_r() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(
        "mkdir -p a/b; cp shop.csv a/$'\\xff'; cp shop.sql a/b; cp -r a before; ln -s .. a/loop; gramz -r --rm a",
    );
    assert_eq!(
        sandbox.succeeds("gramz -r a; gramz -tr a; find a -type f ! -name '*.gmz' -print | grep -acv 'gmz$' || true"),
        "0\n"
    );
    sandbox.succeeds("gramz -dr --rm a; rm a/loop; diff -r a before");
}

#[test]
fn a_closed_pipe_ends_it_silently() {
    let sandbox = Sandbox::new();
    sandbox.succeeds("head -c 3000000 /dev/zero | gramz > zeros.gmz");
    assert_eq!(sandbox.succeeds("gramz -dc zeros.gmz | true || echo ${PIPESTATUS[0]}"), "141\n");
}

#[test]
fn the_output_takes_the_sources_mode_and_time() {
    let sandbox = Sandbox::new();
    sandbox.succeeds("chmod 640 shop.csv; touch -t 200102030405 shop.csv");
    let stamp = |name| {
        sandbox.path(name).metadata().map(|file| (file.permissions().mode() & 0o777, file.modified().unwrap())).unwrap()
    };
    let before = stamp("shop.csv");
    sandbox.succeeds("gramz --rm shop.csv; test ! -e shop.csv");
    assert_eq!(stamp("shop.csv.gmz"), before);
    sandbox.succeeds("gramz -d --rm shop.csv.gmz; gramz -c --rm shop.csv > /dev/null");
    assert_eq!((stamp("shop.csv"), sandbox.new_files().len()), (before, 0));
}

#[test]
fn a_signal_removes_the_partial_output_which_was_private() {
    for (name, number) in [("INT", 2), ("TERM", 15), ("HUP", 1)] {
        let sandbox = Sandbox::new();
        let script = "exec env --default-signal gramz -T1 -B1K -o out.gmz";
        let mut child = sandbox.command(script).stdin(Stdio::piped()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(&[0; 100_000]).unwrap();
        sandbox.await_draft();
        assert_eq!(fs::metadata(sandbox.path(&sandbox.new_files()[0])).unwrap().permissions().mode() & 0o777, 0o600);
        sandbox.succeeds(&format!("kill -{name} {}", child.id()));
        assert_eq!((child.wait().unwrap().signal(), sandbox.new_files().len()), (Some(number), 0));
    }
}

#[test]
fn a_signal_that_the_parent_ignores_stays_ignored() {
    let sandbox = Sandbox::new();
    let mut child =
        sandbox.command("trap '' HUP; exec gramz -T1 -B1K -o out.gmz").stdin(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(&[0; 100_000]).unwrap();
    sandbox.await_draft();
    sandbox.succeeds(&format!("kill -HUP {}", child.id()));
    assert!(child.wait().unwrap().success());
    sandbox.succeeds("gramz -t out.gmz");
}

#[test]
fn a_disk_that_refuses_writes_costs_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("noise", Random(1).bytes(50_000));
    sandbox.fails("ulimit -f 8; gramz --rm noise", "noise: cannot write noise.gmz: File too large");
    assert_eq!(sandbox.new_files(), ["noise"]);
    #[cfg(target_os = "linux")]
    sandbox.fails("gramz -c noise > /dev/full", "cannot write standard output: No space left");
}

#[test]
fn a_damaged_archive_leaves_no_output_and_is_not_removed() {
    let sandbox = Sandbox::new();
    sandbox.fails(
        "gramz -B4K < shop.sql | head -c -200 > cut.gmz; gramz -d --rm cut.gmz",
        "cut.gmz: the archive is truncated",
    );
    assert_eq!(sandbox.new_files(), ["cut.gmz"]);
}

#[test]
fn tar_can_use_it() {
    let sandbox = Sandbox::new();
    sandbox.succeeds("tar -I gramz -cf all.tar.gmz shop.sql shop.csv; gramz -t all.tar.gmz; mkdir out; tar -I gramz -xf all.tar.gmz -C out");
    sandbox.succeeds("cmp shop.sql out/shop.sql; cmp shop.csv out/shop.csv");
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_gets_progress_and_hints_but_no_archive() {
    let sandbox = Sandbox::new();
    let on_terminal = |command: &str| sandbox.run(&format!("TERM=xterm script -qec '{command}' /dev/null"));
    let refused = on_terminal("gramz < shop.csv");
    assert!(
        refused.status == Some(1) && refused.stdout.contains("will not write an archive to a terminal"),
        "{refused:?}"
    );
    assert!(on_terminal("gramz -c shop.csv").stdout.contains("GMZ"));
    assert!(on_terminal("gramz -d").stdout.contains("will not read an archive from a terminal"));

    let shown = on_terminal("gramz shop.sql").stdout;
    assert!(shown.contains("KiB") && shown.contains("grammar pgdump") && !shown.contains("already"), "{shown}");
    sandbox.succeeds("gzip -k shop.sql; gramz shop.sql.gz");
    assert!(on_terminal("gramz -f shop.sql.gz").stdout.contains("looks compressed already"));
    assert_eq!(on_terminal("gramz -qf shop.sql.gz").stdout, "");
}
