//! Programs that know nothing of gramz.

use std::io::Write;

use crate::harness::*;

#[test]
fn lines_and_syslog_messages_are_records() {
    let site = Site::new();
    let daemon = site.serve("");
    assert_eq!(netcat(&daemon.ingest, "one\nlast"), "");
    assert_eq!(netcat(&daemon.ingest, "11 <13>two\nlog7 <13>end"), "");
    assert_eq!(site.records("in"), ["one\n", "last", "<13>two\nlog\n", "<13>end\n"]);
}

#[test]
fn sigterm_drains_open_connections_and_seals() {
    let site = Site::new();
    let daemon = site.serve("");
    let mut socket = connect(&daemon.ingest);
    socket.write_all(b"first\n").unwrap();
    wait_until("the connection is served", || daemon.stored("in") == 1);
    socket.write_all(b"second\nunfinished").unwrap();
    daemon.stop();
    assert_eq!(site.sealed("in"), "first\nsecond\nunfinished");
    assert_eq!(site.files("in", ".log"), ["store/in/00000000000000000004.log"]);
}

#[test]
fn a_client_at_the_wrong_port_is_told_so() {
    let site = Site::new();
    let daemon = site.serve("");
    site.gramz(&format!("send {} app", daemon.ingest)).fails("is for --ingest");
    site.gramz(&format!("send {} app", daemon.http)).fails("speaks HTTP");
    assert!(netcat(&daemon.native, "hello\n").contains("need --ingest or --http"));
    assert_eq!(daemon.metric("records_total"), 0);
}
