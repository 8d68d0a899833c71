//! Killed daemons, torn logs and disks that refuse writes. Every acknowledged record comes back once, in order.

use std::fs::{self, File};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use crate::harness::*;

#[test]
fn kill_9_at_random_moments_under_load_loses_and_repeats_nothing() {
    let (site, flags, mut random) = (Site::new(), "--seal-size 64K", Random(0x9e37_79b9));
    let mut daemon = site.serve(flags);
    let follower = site.gramz(&format!("tail {SOCKET} app --follow --give-up 2m"));
    let enough = AtomicBool::new(false);
    let senders =
        [("single", "record", 1), ("runs", "record", 100), ("batches", "batch", 100), ("blocks", "batch", 10_000)];
    let sent = thread::scope(|scope| {
        let feeders = senders.map(|(name, flush, step)| {
            let (mut sender, enough) =
                (site.gramz(&format!("send {SOCKET} app --flush {flush} --give-up 2m")), &enough);
            scope.spawn(move || {
                let mut count = 0;
                while count == 0 || ((step == 1 || count < 50_000) && !enough.load(Ordering::Relaxed)) {
                    sender.write(&lines(name, count..count + step));
                    count += step;
                    thread::sleep(Duration::from_micros(1000 + 80 * step));
                }
                sender.succeeds();
                (name, count)
            })
        });
        for _ in 0..15 {
            wait_until("the daemon is under load", || daemon.metric("records_total") > 0);
            thread::sleep(Duration::from_millis(random.below(250)));
            drop(daemon);
            daemon = site.serve(flags);
        }
        enough.store(true, Ordering::Relaxed);
        (feeders.map(|feeder| feeder.join().unwrap()), daemon)
    });
    let ((sent, daemon), all) = (sent, site.tail("app"));
    for (name, count) in sent {
        assert_same(&lines_of(name, &all), &lines(name, 0..count));
    }
    assert_eq!(all.lines().count() as u64, sent.iter().map(|(_, count)| count).sum::<u64>());
    // The follower saw only what was durable, so no crash took back anything that it printed.
    wait_until("the follower catches up", || follower.stdout().len() >= all.len());
    assert_same(&follower.stdout(), &all);
    daemon.stop();
    assert_same(&site.sealed("app"), &all);
}

#[test]
fn a_torn_log_tail_is_dropped_and_the_stream_goes_on() {
    let site = Site::new();
    let daemon = site.serve("");
    site.send("in", "acknowledged\n");
    netcat(&daemon.ingest, "a commit that the crash cuts short\n");
    drop(daemon);
    let log = File::options().write(true).open(site.path(&site.files("in", ".log")[0])).unwrap();
    log.set_len(log.metadata().unwrap().len() - 9).unwrap();

    let daemon = site.serve("");
    assert!(daemon.process.stderr().contains("never finished"));
    site.send("in", "next\n");
    assert_eq!(site.tail("in"), "acknowledged\nnext\n");
}

#[test]
fn a_disk_that_refuses_writes_acknowledges_nothing_false() {
    let (site, text) = (Site::new(), lines("web", 0..4000));
    let daemon = site.serve_after("ulimit -f 64", "");
    let mut patient = site.gramz(&format!("send {SOCKET} app --give-up 2m"));
    patient.write(&text[..lines("web", 0..100).len()]);
    wait_until("the first records are stored", || daemon.stored("app") == 100);
    patient.write(&lines("web", 100..4000));
    wait_until("the sender is told", || patient.stderr().contains("cannot write to stream app"));

    site.write("input", &text);
    let messages = site.gramz(&format!("send {SOCKET} other input --give-up 500ms")).fails("gave up after");
    assert!(messages.contains("cannot write to stream other"), "{messages}");
    assert!(text.starts_with(&site.tail("other")) && daemon.stored("other") < 4000);
    assert!(text.starts_with(&site.tail("app")) && daemon.stored("app") < 4000);
    assert_eq!(daemon.text("POST /streams/web", &text).0, 507);
    assert!(netcat(&daemon.ingest, &text).contains("cannot write to stream in"));
    assert_eq!(daemon.text("GET /healthz", "").0, 503);
    site.send("small", "what fits is still taken\n");

    drop(daemon);
    let _daemon = site.serve("");
    patient.succeeds();
    assert_same(&site.tail("app"), &text);
}

#[test]
fn a_sender_is_remembered_across_sealing_and_clients_notice_a_replaced_folder() {
    let site = Site::new();
    let mut daemon = site.serve("");
    let mut sender = site.gramz(&format!("send {SOCKET} app --give-up 2m"));
    let follower = site.gramz(&format!("tail {SOCKET} app --follow --give-up 2m"));
    for count in 1..=3 {
        sender.write(&lines("web", count - 1..count));
        wait_until("the record is stored", || follower.stdout() == lines("web", 0..count));
        daemon.stop();
        if count == 3 {
            assert_same(&site.sealed("app"), &lines("web", 0..3));
            fs::remove_dir_all(site.path("store")).unwrap();
        }
        daemon = site.serve("");
    }
    sender.exit();
    sender.fails("was its folder replaced?");
    follower.fails("was its folder replaced?");
}

#[test]
fn a_sender_gives_up_on_a_daemon_that_is_gone_while_its_input_is_open() {
    let site = Site::new();
    let daemon = site.serve("");
    let mut sender = site.gramz(&format!("send {SOCKET} app --give-up 1s"));
    wait_until("the sender connects", || site.path("store/app").exists());
    drop(daemon);
    sender.exit();
    sender.fails("gave up after 1s: unix:socket");
}

#[test]
fn two_daemons_cannot_share_a_folder_or_a_socket() {
    let site = Site::new();
    let _daemon = site.serve("");
    site.gramz("serve --dir store --listen unix:other").fails("another daemon is using this folder");
    site.gramz(&format!("serve --dir other --listen {SOCKET}")).fails("cannot listen on unix:socket");
    site.send("app", "still served\n");
}
