//! Each limit refuses clearly, and no peer harms another.

use std::io::Write;
use std::time::Duration;

use gramz_daemon::internal::Message;
use gramz_daemon::{Error, Reason, SendOptions};

use crate::harness::*;

#[test]
fn connections_and_readers_are_limited() {
    let site = Site::new();
    let daemon = site.serve("--max-connections 3 --max-readers 1");
    let mut reader = connect(&daemon.http);
    reader.write_all(b"GET /streams/app?follow HTTP/1.1\r\nhost: localhost\r\n\r\n").unwrap();
    read_until(&reader, "200 OK");
    site.gramz(&format!("tail {SOCKET} app --give-up 0")).fails("the limit of 1 readers");

    let mut held = vec![connect(&daemon.ingest), connect(&daemon.ingest)];
    wait_until("all are taken", || {
        held.push(connect(&daemon.ingest));
        netcat(&daemon.ingest, "").contains("the limit of 3 connections")
    });
    site.gramz(&format!("send {SOCKET} app --give-up 0")).fails("the limit of 3 connections");
    assert_eq!(daemon.text("GET /healthz", "").0, 503);
    drop(held);
    site.send("app", "there is room again\n");
}

#[test]
fn streams_are_limited_and_a_long_line_costs_no_other() {
    let (site, text) = (Site::new(), "fits\nthis does not fit\nafter\n");
    let daemon = site.serve("--max-streams 1 --max-record-size 8");
    site.write("input", text);
    site.gramz(&format!("send {SOCKET} in input")).succeeds();
    assert_eq!(daemon.text("POST /streams/in", text), (200, "{\"records\":5}\n".to_owned()));
    assert_eq!(netcat(&daemon.ingest, text), "");
    assert_eq!(site.tail("in"), text.repeat(2) + "fits\nthis do\nafter\n");
    assert_eq!([daemon.metric("split_lines_total"), daemon.metric("cut_records_total")], [1, 1]);
    site.gramz(&format!("send {SOCKET} second")).fails("the limit of 1 streams");
}

#[test]
fn a_limit_that_falls_under_a_sender_still_lets_the_records_before_through() {
    let site = Site::new();
    let daemon = site.serve("");
    block_on(async {
        let mut sender = site.client().sender("app", SendOptions::default()).await.unwrap();
        daemon.stop();
        let _daemon = site.serve("--max-record-size 8");
        sender.send(b"fits\n").await.unwrap();
        sender.send(b"this does not fit\n").await.unwrap();
        let Err(Error::Refused(refusal)) = sender.flush().await else { panic!("the record was taken") };
        assert_eq!((refusal.reason(), sender.acknowledged()), (Reason::RecordTooLong, 1));
    });
}

#[test]
fn silent_peers_are_closed_and_a_quiet_sender_goes_on() {
    let site = Site::new();
    let daemon = site.serve("--max-idle 500ms --max-ingest-idle 500ms");
    let mut sender = site.gramz(&format!("send {SOCKET} app"));
    for address in [&daemon.native, &daemon.ingest] {
        read_until(&connect(address), "nothing arrived within the limit of 500ms");
    }
    std::thread::sleep(Duration::from_millis(100));
    sender.write("still here\n");
    sender.succeeds();
    assert_eq!(site.tail("app"), "still here\n");
}

#[test]
fn garbage_and_a_reader_that_never_reads_harm_no_one() {
    let (site, mut random) = (Site::new(), Random(3));
    let daemon = site.serve("-1");
    let mut stuck = connect(&daemon.http);
    stuck.write_all(b"GET /streams/app?follow HTTP/1.1\r\nhost: localhost\r\n\r\n").unwrap();
    let _half_open = connect(&daemon.native);
    for opening in [&b""[..], b"\x89GMP", &[&b"\x89GMP"[..], &Message::End.framed()].concat()] {
        let garbage = opening.iter().copied().chain((0..5000).map(|_| random.below(256) as u8)).collect::<Vec<_>>();
        netcat(&daemon.native, &garbage);
        netcat(&daemon.http, &garbage);
    }
    assert_eq!(daemon.metric("sync_failures_total"), 2);
    // More than the sockets between the daemon and the stuck reader can hold.
    let text = ("x".repeat(99_999) + "\n").repeat(200);
    site.send("app", &text);
    assert_same(&site.tail("app"), &text);
    assert!(!daemon.process.stderr().contains("panicked"));
}

#[test]
fn a_slow_grammar_is_given_up_and_its_records_are_kept() {
    let (site, text) = (Site::new(), ("a".repeat(40) + "\n").repeat(100_000));
    let doubling: String = (1..40).map(|n| format!("r{} = {{ r{n} ~ r{n} }}\n", n - 1)).collect();
    site.write("slow.pest", format!("line = {{ r0 ~ (!NEWLINE ~ ANY)* ~ NEWLINE }}\n{doubling}r39 = {{ \"xy\"? }}\n"));
    let daemon = site.serve("");
    site.gramz(&format!("send {SOCKET} slow -g slow.pest")).succeeds();
    site.send("slow", &text);
    assert_same(&site.tail("slow"), &text);
    assert!(daemon.process.stderr().contains("too slow for stream slow"));
    drop(daemon);
    site.serve("").stop();
    assert_same(&site.sealed("slow"), &text);
}

#[test]
fn a_follower_over_http_that_leaves_frees_its_place() {
    let site = Site::new();
    let daemon = site.serve("--max-readers 1");
    site.send("app", "line\n");
    let mut reader = connect(&daemon.http);
    reader.write_all(b"GET /streams/app?follow HTTP/1.1\r\nhost: localhost\r\n\r\n").unwrap();
    read_until(&reader, "line");
    assert_eq!(daemon.text("GET /streams/app", "").0, 503);
    drop(reader);
    wait_until("there is a place again", || daemon.text("GET /streams/app", "").0 == 200);
}
