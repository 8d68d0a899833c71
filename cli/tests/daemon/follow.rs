//! `send --follow`. The daemon crate's own tests take it through each kind of rotation.

use std::time::Duration;
use std::{fs, thread};

use crate::harness::*;

fn follow(site: &Site, flags: &str) -> Process {
    site.gramz(&format!("send {SOCKET} app --state state {flags}"))
}

#[test]
fn kills_of_either_side_and_rotations_lose_and_repeat_nothing() {
    let (site, mut random, names) = (Site::new(), Random(0x5eed), ["first", "second", "third"]);
    let (mut daemon, mut sender) = (site.serve("--seal-size 64K"), follow(&site, "--follow *.log"));
    wait_until("the sender has started", || site.path("state/ledger").exists());
    let (rounds, step) = (30, 200);
    for round in 0..rounds {
        for name in names {
            site.append(&format!("{name}.log"), &lines(name, round * step..(round + 1) * step));
            if random.below(3) == 0 {
                fs::rename(site.path(format!("{name}.log")), site.path(format!("{name}.log-2026{round:04}"))).unwrap();
            }
        }
        // A daemon that stands still gets the records of a sender that is dead by the time it reads them.
        let is_paused = random.below(3) == 0;
        if is_paused {
            daemon.process.signal("STOP");
        }
        thread::sleep(Duration::from_millis(random.below(150)));
        if random.below(2) == 0 {
            drop(sender);
            sender = follow(&site, "--follow *.log");
        }
        if is_paused {
            daemon.process.signal("CONT");
        } else if random.below(3) == 0 {
            drop(daemon);
            daemon = site.serve("--seal-size 64K");
        }
    }
    wait_until("all has arrived", || daemon.stored("app") >= 3 * rounds * step);
    sender.terminate();
    sender.succeeds();
    let all = site.tail("app");
    names.iter().for_each(|name| assert_same(&lines_of(name, &all), &lines(name, 0..rounds * step)));
}

#[test]
fn a_trace_is_one_record_and_the_sender_waits_for_its_file_and_its_daemon() {
    let site = Site::new();
    let sender = follow(&site, r"--follow app.log --record-start ^\d");
    wait_until("the sender waits", || sender.stderr().contains("trying again\n"));
    site.write("app.log", "1 failed\n  at one\n  at two\n2 failed\n  at three\n3 half a li");
    let daemon = site.serve("");
    wait_until("the whole records arrive", || daemon.stored("app") == 2);
    site.append("app.log", "ne\n");
    wait_until("the last arrives", || daemon.stored("app") == 3);
    assert_eq!(site.records("app"), ["1 failed\n  at one\n  at two\n", "2 failed\n  at three\n", "3 half a line\n"]);
}

#[test]
fn a_state_that_cannot_be_trusted_is_refused_and_a_deleted_stream_is_not_fatal() {
    let site = Site::new();
    let daemon = site.serve("");
    let ship = |line: &str| {
        let sender = follow(&site, "--follow app.log");
        site.append("app.log", line);
        wait_until("the line arrives", || daemon.text("GET /streams/app", "").1.ends_with(line));
        sender
    };
    let sender = ship("one\n");
    follow(&site, "--follow app.log").fails("another sender is using this folder");
    drop(sender);
    site.gramz(&format!("send {SOCKET} other --state state --follow app.log")).fails("is the state for stream \"app\"");
    let old = fs::read(site.path("state/ledger")).unwrap();
    let sender = ship("two\n");
    sender.terminate();
    sender.succeeds();
    let current = fs::read(site.path("state/ledger")).unwrap();
    for (ledger, cause) in [(&old[..], "it is an old copy"), (&current[..current.len() - 1], "is damaged")] {
        site.write("state/ledger", ledger);
        follow(&site, "--follow app.log").fails(cause);
    }
    assert_eq!(site.tail("app"), "one\ntwo\n");

    site.write("state/ledger", current);
    site.gramz(&format!("streams {SOCKET} --delete app")).succeeds();
    let sender = ship("three\n");
    wait_until("the sender warns", || sender.stderr().contains("was the stream deleted"));
    assert_eq!(site.tail("app"), "three\n");
}
