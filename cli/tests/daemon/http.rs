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
    assert_eq!(daemon.request("POST /decode", "", &body).0, 400, "HTTP/1.0 gets a length or a refusal");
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
    assert_eq!(daemon.text("GET /streams/app", ""), (200, "first\nsecond\n".to_owned()));
    assert_eq!(daemon.text("GET /streams/app?from=2", ""), (200, "second\n".to_owned()));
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
        ("GET /streams/app?since=soon", 400),
        ("GET /streams/app?follow", 505),
        ("POST /v1/logs", 415),
    ] {
        assert_eq!(daemon.text(request, "").0, status, "{request}");
    }
}

fn gzip(site: &Site, text: &str) -> Vec<u8> {
    site.write("body", text);
    site.run("gzip", "-f body").succeeds();
    std::fs::read(site.path("body.gz")).unwrap()
}

#[test]
fn a_packed_body_is_stored_whole_or_not_at_all() {
    let (site, text) = (Site::new(), lines("web", 0..1000));
    let daemon = site.serve(&format!("--max-body-size {}", text.len()));
    for name in ["gzip", "zstd"] {
        let pack =
            |text: &str| if name == "gzip" { gzip(&site, text) } else { zstd::encode_all(text.as_bytes(), 1).unwrap() };
        let post = |header: &str, body: &[u8]| daemon.request(&format!("POST /streams/{name}"), header, body).0;
        let (header, body) =
            (format!("content-encoding: {name}\r\n"), [pack(&text[..999]), pack(&text[999..])].concat());
        assert_eq!(post(&header, &body[..body.len() - 1]), 400);
        assert_eq!(post(&header, &pack(&(text.clone() + "x"))), 413);
        assert_eq!([post("", &body), post("content-encoding: br\r\n", &body)], [415, 415]);
        assert_eq!(post(&header, &body), 200);
        assert_same(&site.tail(name), &text);
    }
    assert_eq!(daemon.request("POST /streams/app", "content-type: application/x-protobuf\r\n", b"\n\x01a").0, 415);
    assert!(!site.path("store/app").exists());
}

#[test]
fn only_one_array_of_objects_is_split() {
    let site = Site::new();
    let daemon = site.serve("");
    for body in ["[{\"a\": 1},\n {\"b\":\n 2}]", "[1,2]", "[{\"c\":3}]\n[{\"d\":4}]\n", "[{\"e\":"] {
        assert_eq!(daemon.request("POST /streams/app", "content-type: application/json\r\n", body.as_bytes()).0, 200);
    }
    let expected = ["{\"a\": 1}\n", "{\"b\":2}\n", "[1,2]\n", "[{\"c\":3}]\n", "[{\"d\":4}]\n", "[{\"e\":\n"];
    assert_eq!(site.records("app"), expected);
}

#[test]
fn a_read_has_the_coding_that_it_accepts_and_http_1_0_has_a_limit() {
    let (site, text) = (Site::new(), lines("web", 0..1000));
    let daemon = site.serve("--max-body-size 32K");
    site.send("app", &text);
    let read = |accepted: &str| daemon.exchange("GET /streams/app", &format!("accept-encoding: {accepted}\r\n"), b"");
    let (head, body) = read("gzip, br, zstd");
    assert!(head.contains("content-encoding: zstd") && head.contains(&format!("content-length: {}", body.len())));
    assert_eq!(zstd::decode_all(&body[..]).unwrap(), text.as_bytes());
    site.write("answer.gz", read("zstd;q=0, *").1);
    assert_same(&site.run("gzip", "-dc answer.gz").succeeds(), &text);
    assert!(read("gzip;q=0").0.contains(" 505 ") && read("br, identity;q=0").0.contains(" 406 "));
}

#[test]
fn otlp_gives_a_line_for_each_record_and_a_status_that_exporters_act_on() {
    let site = Site::new();
    let daemon = site.serve_after("ulimit -f 64", "");
    let json = |text: &str| {
        format!(r#"{{"resourceLogs":[{{"scopeLogs":[{{"logRecords":[{{"body":{{"stringValue":"{text}"}}}}]}}]}}]}}"#)
    };
    let post = |kind: &str, more: &str, body: &[u8]| {
        daemon.request("POST /v1/logs", &format!("content-type: application/{kind}\r\n{more}"), body)
    };
    assert_eq!(post("json", "", json("hello").as_bytes()), (200, b"{}".to_vec()));
    assert_eq!(
        post("x-protobuf", "gramz-stream: shop\r\n", b"\n\x0d\x12\x0b\x12\x09*\x07\n\x05hello"),
        (200, Vec::new())
    );
    assert_eq!([site.tail("otlp"), site.tail("shop")], ["{\"body\":\"hello\",\"resource\":{},\"scope\":{}}\n"; 2]);
    let (status, answer) = post("json", "", b"{\"resourceLogs\": 1}");
    assert!(status == 400 && answer.starts_with(b"{\"message\":"));
    assert_eq!(post("json", "", json(&"x".repeat(100_000)).as_bytes()).0, 503, "507 would not be tried again");
}
