//! Programs that know nothing of gramz.

use std::io::{Read, Write};
use std::net::{TcpStream, UdpSocket};

use crate::harness::*;

#[test]
fn lines_and_syslog_messages_are_records() {
    let site = Site::new();
    let daemon = site.serve("");
    assert_eq!(netcat(&daemon.ingest, "one\nlast"), "");
    assert_eq!(netcat(&daemon.ingest, "11 <13>two\nlog7 <13>end"), "");
    assert_eq!(site.records("in"), ["one\n", "last\n", "<13>two\nlog\n", "<13>end\n"]);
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
    assert_eq!(site.sealed("in"), "first\nsecond\nunfinished\n");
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

#[test]
fn a_message_that_ends_with_nul_or_a_newline_is_stored_while_its_connection_is_open() {
    let site = Site::new();
    let daemon = site.serve("");
    let mut socket = connect(&daemon.ingest);
    socket.write_all(b"<14>one\0<11>a trace\n  of two lines\0<14>last\n").unwrap();
    wait_until("all are stored", || daemon.stored("in") == 3);
    assert_eq!(site.records("in"), ["<14>one\n", "<11>a trace\n  of two lines\n", "<14>last\n"]);
}

#[test]
fn a_stop_shows_as_a_bare_end_once_no_one_can_connect() {
    let site = Site::new();
    let daemon = site.serve("");
    let (mut socket, mut answer) = (connect(&daemon.ingest), Vec::new());
    socket.write_all(b"before\n").unwrap();
    wait_until("the connection is served", || daemon.stored("in") == 1);
    daemon.process.terminate();
    socket.read_to_end(&mut answer).unwrap();
    assert!(answer.is_empty() && TcpStream::connect(&daemon.ingest).is_err());
    daemon.process.succeeds();
}

#[test]
fn a_datagram_is_one_record_and_one_that_cannot_be_stored_is_counted() {
    let site = Site::new();
    let daemon =
        site.serve("--ingest net=udp:127.0.0.1:0 --ingest more=udp:127.0.0.1:0 --max-streams 1 --max-record-size 12");
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    let send = |stream: &str, datagram: &str| {
        socket.send_to(datagram.as_bytes(), &daemon.address_of(&format!("into {stream}"))["udp:".len()..]).unwrap()
    };
    ["two\nlines", "ended\n", "<14>nul\0", "longer than the limit"]
        .iter()
        .for_each(|datagram| _ = send("net", datagram));
    wait_until("all are stored", || daemon.stored("net") == 4);
    assert_eq!(site.records("net"), ["two\nlines\n", "ended\n", "<14>nul\n", "longer than\n"]);
    send("more", "no stream");
    wait_until("the drop is counted", || daemon.metric("dropped_datagrams_total") == 1);
    assert_eq!(daemon.metric("cut_records_total"), 1);
}
