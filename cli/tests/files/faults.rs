//! Exit status 0 means a whole backup, whatever fails around gramz, and a failure changes nothing.
#![cfg(target_os = "linux")]

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::process::Stdio;

use gramz_benches::sample::{self, Random};
use rustix::fs::{OFlags, XattrFlags, fcntl_setfl, getxattr, setxattr};

use crate::Sandbox;

/// A sandbox with `good.gmz`, in which `FAULT=KIND LD_PRELOAD=./faults.so` makes the system fail. Under that library
/// no thread starts either.
fn failing_system() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("faults.c", include_str!("faults.c"));
    sandbox.succeeds("cc -w -shared -fPIC -o faults.so faults.c; rm faults.c; gramz shop.csv -o good.gmz");
    sandbox
}

#[test]
fn a_failed_close_or_sync_is_reported_with_its_cause_and_changes_nothing() {
    let sandbox = failing_system();
    let good = sandbox.read("good.gmz");
    for (fault, cause) in
        [("close", "quota exceeded"), ("sync", "No space left"), ("folder-sync", "Input/output error")]
    {
        for command in [
            "-f shop.sql -o good.gmz",
            "--rm shop.sql",
            "-df good.gmz -o shop.sql",
            "append good.gmz shop.csv",
            "alter good.gmz --lines 2",
            "recover good.gmz -o saved",
        ] {
            sandbox.fails(&format!("FAULT={fault} LD_PRELOAD=./faults.so gramz {command}"), cause);
            assert!(sandbox.read("good.gmz") == good && sandbox.read("shop.sql") == sample::generate("pgdump", 30_000));
            assert_eq!(sandbox.new_files(), ["faults.so", "good.gmz"], "{fault}: {command}");
        }
    }
    for command in
        ["-c shop.sql", "-dc good.gmz", "-l good.gmz", "cat good.gmz --lines 2", "explain shop.csv", "--help"]
    {
        sandbox.fails(&format!("FAULT=close LD_PRELOAD=./faults.so gramz {command} > out"), "quota exceeded");
    }
    sandbox.fails("FAULT=sync LD_PRELOAD=./faults.so gramz -c shop.sql > out", "No space left");
    sandbox
        .fails("gramz shop.sql -o absent/a.gmz", "cannot create absent/a.gmz: No such file or directory (os error 2)");
}

#[test]
fn it_works_without_threads_and_in_a_folder_that_cannot_be_synced() {
    failing_system().succeeds(
        "export FAULT=no-folder-sync; LD_PRELOAD=./faults.so gramz append -T4 -B1K good.gmz shop.csv
         LD_PRELOAD=./faults.so gramz -d -T4 good.gmz; cmp good <(cat shop.csv shop.csv)",
    );
}

#[test]
fn running_out_of_memory_or_files_is_a_clear_error_that_leaves_nothing() {
    let sandbox = Sandbox::new();
    sandbox.fails("ulimit -d 20000; gramz -B32M -o out.gmz < <(yes | head -c 50000000)", "out of memory");
    let mut statuses = Vec::new();
    for limit in 4..12 {
        let outcome = sandbox.run(&format!("ulimit -n {limit}; exec gramz -f shop.sql -o shop.csv"));
        assert!(outcome.status == Some(0) || outcome.stderr.contains("Too many open files"), "{outcome:?}");
        statuses.push(outcome.status);
    }
    assert!(statuses.contains(&Some(0)) && statuses.contains(&Some(1)), "{statuses:?}");
    assert_eq!(sandbox.new_files(), [""; 0]);
}

#[test]
fn a_closed_stream_is_no_empty_one() {
    let sandbox = Sandbox::new();
    sandbox.succeeds("gramz shop.csv <&- >&-; gramz < /dev/null > empty.gmz");
    for command in
        ["-dc empty.gmz >&-", "-l shop.csv.gmz >&-", "-o a.gmz <&-", "-o a.gmz /dev/stdin <&-", "append empty.gmz <&-"]
    {
        sandbox.fails(&format!("gramz {command}"), "Bad file descriptor");
    }
    assert_eq!(sandbox.new_files(), ["empty.gmz", "shop.csv.gmz"]);
}

#[test]
fn a_path_that_names_a_descriptor_is_written_where_that_stands() {
    Sandbox::new().succeeds(
        "gramz shop.csv; ln -s /dev/stdout link
         for name in /dev/stdout /dev/fd/1 /proc/self/fd/3 link; do
             { echo first; gramz -d shop.csv.gmz -o $name; echo last; } > out 3>&1
             cmp out <(echo first; cat shop.csv; echo last)
         done",
    );
}

#[test]
fn pipes_that_do_not_block_are_waited_for() {
    let (sandbox, original) = (Sandbox::new(), Random(1).bytes(3 << 20));
    let ((stdin, mut feed), (mut drain, stdout)) = (std::io::pipe().unwrap(), std::io::pipe().unwrap());
    fcntl_setfl(&stdin, OFlags::NONBLOCK).and(fcntl_setfl(&stdout, OFlags::NONBLOCK)).unwrap();
    let mut child = sandbox.command("gramz -1 | gramz -d").stdin(stdin).stdout(stdout).spawn().unwrap();
    let pause = || std::thread::sleep(std::time::Duration::from_millis(300));
    pause();
    feed.write_all(&original).unwrap();
    drop(feed);
    pause();
    let mut restored = Vec::new();
    drain.read_to_end(&mut restored).unwrap();
    assert!(child.wait().unwrap().success() && restored == original);
}

/// Packs a file of noise, and lets `change` at it once gramz is some way in. Returns the archive if gramz succeeds.
fn pack_while(change: impl FnOnce(&File)) -> Option<Vec<u8>> {
    let sandbox = Sandbox::new();
    sandbox.write("noise", Random(1).bytes(4 << 20));
    let mut command = sandbox.command("exec gramz -T1 -B64K -c noise");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let (mut stdout, mut archive) = (child.stdout.take().unwrap(), vec![0; 100]);
    stdout.read_exact(&mut archive).unwrap();
    change(&File::options().write(true).open(sandbox.path("noise")).unwrap());
    stdout.read_to_end(&mut archive).unwrap();
    let original = gramz_codec::decompress(&archive).ok();
    assert_eq!(child.wait().unwrap().success(), original.is_some());
    original
}

#[test]
fn an_input_may_grow_while_it_is_read_but_not_shrink_or_change() {
    assert_eq!(pack_while(|file| file.set_len(3 << 20).unwrap()), None);
    assert_eq!(pack_while(|file| file.set_len(0).and_then(|()| file.set_len(5 << 20)).unwrap()), None);
    assert_eq!(pack_while(|file| file.write_all_at(b"other", 9).unwrap()), None);
    let grown = pack_while(|file| file.write_all_at(b"more", 4 << 20).unwrap());
    assert!(grown == Some([&Random(1).bytes(4 << 20)[..], b"more"].concat()));
}

#[test]
fn an_edit_refuses_an_archive_that_changed_under_it() {
    for change in ["echo two | gramz >> a.gmz", "echo two | gramz -f -o a.gmz"] {
        let sandbox = Sandbox::new();
        sandbox.succeeds("gramz -B1K shop.csv -o a.gmz");
        let mut edit = sandbox.command("exec gramz append -T1 a.gmz");
        let mut child = edit.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(&sample::generate("csv", 200_000)).unwrap();
        sandbox.await_draft();
        sandbox.succeeds(&format!("{change}; cp a.gmz theirs.gmz"));
        let outcome = child.wait_with_output().unwrap();
        assert!(!outcome.status.success() && String::from_utf8_lossy(&outcome.stderr).contains("changed it during"));
        assert!(sandbox.read("a.gmz") == sandbox.read("theirs.gmz") && sandbox.new_files().len() == 2);
    }
}

#[test]
fn a_writer_whose_file_an_edit_has_replaced_fails() {
    let script =
        "gramz shop.csv -o a.gmz; { head -c 2000000 /dev/zero; gramz append a.gmz shop.csv; } | gramz >> a.gmz";
    Sandbox::new().fails(script, "removed or replaced meanwhile");
}

#[test]
fn an_edit_keeps_the_level_and_the_acl() {
    let sandbox = Sandbox::new();
    // Linux's form of user::rw- user:4321:r-- group::--- mask::r-- other::---
    let entries = [(1u16, 6u16, u32::MAX), (2, 4, 4321), (4, 0, u32::MAX), (16, 4, u32::MAX), (32, 0, u32::MAX)];
    let spell = |(tag, rights, id): (u16, u16, u32)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    };
    let acl = [2u32.to_le_bytes().to_vec(), entries.map(spell).concat()].concat();
    let acl_of = |name: &str| {
        let mut value = [0; 256];
        getxattr(sandbox.path(name), "system.posix_acl_access", &mut value[..])
            .ok()
            .map(|length| value[..length].to_vec())
    };
    sandbox.succeeds("gramz -6 shop.csv; gramz shop.sql");
    // A file system without ACLs refuses both, and then there is none to keep.
    let _ = setxattr(sandbox.path("shop.csv.gmz"), "system.posix_acl_access", &acl, XattrFlags::empty());
    let _ = setxattr(sandbox.path("."), "system.posix_acl_default", &acl, XattrFlags::empty());
    let before = acl_of("shop.csv.gmz");
    sandbox.succeeds("gramz append shop.csv.gmz shop.csv; gramz alter shop.sql.gmz --lines 2");
    assert_eq!((acl_of("shop.csv.gmz"), acl_of("shop.sql.gmz")), (before, None));
    assert_eq!(sandbox.json("gramz -l --json shop.csv.gmz")[0]["level"], 6);
}

#[test]
fn long_runs_of_zeros_become_holes_where_they_safely_can() {
    let sandbox = Sandbox::new();
    sandbox.succeeds(
        "{ cat shop.csv; head -c 9M /dev/zero; cat shop.sql; head -c 5M /dev/zero; } > disk; gramz -1 disk
         gramz -d disk.gmz -o named; gramz -dc disk.gmz > redirected; truncate -s 14M hole
         cp shop.csv added; gramz -dc disk.gmz >> added; cmp added <(cat shop.csv disk)
         yes | head -c 3M > over || true; gramz -dc disk.gmz 1<> over
         for copy in named redirected over; do cmp $copy disk; done",
    );
    let stored = |name: &str| sandbox.path(name).metadata().unwrap().blocks() * 512;
    // The file system decides what a hole takes. Beyond that there is the text, and a little at each edge.
    let most = stored("hole") + 2 * (stored("shop.csv") + stored("shop.sql")) + (128 << 10);
    assert!(stored("named") <= most && stored("redirected") <= most, "{} of {most}", stored("named"));
}
