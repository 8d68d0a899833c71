//! The HTTP interface.

use std::io::{Read, Write};

use crate::harness::*;

#[test]
fn encode_and_decode_make_and_read_ordinary_archives() {
    let (site, text) = (Site::new(), lines("web", 0..5000));
    let daemon = site.serve("");
    let (status, archive) = daemon.request("POST /encode?level=1&grammar=syslog", "", text.as_bytes());
    assert!(status == 200 && archive.len() < text.len() / 4);
    assert_eq!(gramz_codec::decompress(&archive).unwrap(), text.as_bytes());
    assert_eq!(daemon.request("POST /decode", "", &archive), (200, text.into_bytes()));
    assert_eq!(daemon.text("POST /decode", "plain text"), (400, "not a gramz archive\n".to_owned()));
    assert_eq!(daemon.text("POST /encode?grammar=../x.pest", "").0, 400);
}

#[test]
fn a_decode_that_fails_midway_does_not_look_finished() {
    let site = Site::new();
    let daemon = site.serve("");
    let archive = gramz_codec::compress(b"the first archive is sound\n", Default::default()).unwrap();
    let body = [&archive[..], &archive[..archive.len() / 2]].concat();
    let head = format!(
        "POST /decode HTTP/1.1\r\nhost: localhost\r\nconnection: close\r\ncontent-length: {}\r\n\r\n",
        body.len()
    );
    let (mut socket, mut response) = (connect(&daemon.http), String::new());
    socket.write_all(&[head.as_bytes(), &body].concat()).unwrap();
    _ = socket.read_to_string(&mut response);
    assert!(!response.ends_with("0\r\n\r\n"), "{response}");
}

#[test]
fn streams_are_written_and_followed_while_the_requests_are_open() {
    let site = Site::new();
    let daemon = site.serve("");
    let (mut follower, mut writer) = (connect(&daemon.http), connect(&daemon.http));
    follower.write_all(b"GET /streams/app?follow HTTP/1.1\r\nhost: localhost\r\n\r\n").unwrap();
    read_until(&follower, "nosniff");
    writer.write_all(b"POST /streams/app HTTP/1.1\r\nhost: localhost\r\ntransfer-encoding: chunked\r\n\r\n").unwrap();
    writer.write_all(b"9\r\nfirst\nsec\r\n").unwrap();
    read_until(&follower, "first");
    writer.write_all(b"3\r\nond\r\n0\r\n\r\n").unwrap();
    read_until(&writer, "{\"records\":2}");
    assert_eq!(daemon.text("GET /streams/app", ""), (200, "first\nsecond".to_owned()));
    assert_eq!(daemon.text("GET /streams/app?from=2", ""), (200, "second".to_owned()));
    daemon.stop();
}

#[test]
fn mistakes_get_their_status() {
    let site = Site::new();
    let daemon = site.serve("");
    assert_eq!(daemon.text("GET /healthz", ""), (200, "ok\n".to_owned()));
    for (request, status) in [
        ("GET /streams/none", 404),
        ("GET /", 404),
        ("GET /encode", 405),
        ("DELETE /streams/app", 405),
        ("POST /encode?level=10", 400),
        ("GET /streams/app?from=0", 400),
        ("GET /streams/app?form=1", 400),
    ] {
        assert_eq!(daemon.text(request, "").0, status, "{request}");
    }
}
