//! Tokens, TLS, and what may be reached.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};

use crate::harness::*;

#[test]
fn no_listener_leaves_loopback_without_both_a_token_and_tls() {
    let site = Site::new();
    site.write("token", "secret");
    site.certify("daemon");
    for listener in ["--listen 0.0.0.0:0", "--http [::]:0", "--ingest app=0.0.0.0:0"] {
        for half in ["", "--token-file token", "--tls-cert daemon.pem --tls-key daemon.key"] {
            site.gramz(&format!("serve --dir store {listener} {half}")).fails("needs a token and TLS");
        }
    }
    site.gramz("serve --dir store --ingest app=udp:0.0.0.0:0").fails("--access udp:0.0.0.0:0=open");
    site.gramz("serve --dir store --access 127.0.0.1:1=open").fails("no listener has that address");
    site.gramz("serve --dir store --listen unix:s --access unix:s=token").fails("needs --token-file");
    assert!(!site.path("store").exists());
    site.write("token", "\n");
    site.gramz("serve --dir store --token-file token").fails("a token must be");
}

#[test]
fn every_listener_asks_for_the_token() {
    let site = Site::new();
    site.write("token", "secret\n");
    site.write("wrong", "secreT\n");
    let daemon = site.serve("--token-file token");
    for command in ["send", "tail"] {
        site.gramz(&format!("{command} {} in", daemon.native)).fails("needs a token");
        site.gramz(&format!("{command} {SOCKET} in --token-file wrong")).fails("the token is wrong");
    }
    for request in ["GET /metrics", "GET /streams/in", "POST /streams/in", "POST /encode", "POST /decode"] {
        assert_eq!(daemon.request(request, "authorization: Bearer wrong\r\n", b"refused\n").0, 401, "{request}");
    }
    assert_eq!(netcat(&daemon.ingest, "refused\nrefused\n"), "gramz: the token is wrong\n");

    assert_eq!(daemon.text("GET /healthz", "").0, 200);
    assert_eq!(netcat(&daemon.ingest, "secret\none\n"), "");
    assert_eq!(daemon.request("POST /streams/in", "authorization: Bearer secret\r\n", b"two\n").0, 200);
    assert_eq!(site.tail("in --token-file token"), "one\ntwo\n");
}

#[test]
fn tls_carries_records_and_checks_the_daemon() {
    let (site, text) = (Site::new(), lines("web", 0..20_000));
    ["daemon", "stranger"].iter().for_each(|name| site.certify(name));
    site.write("input", &text);
    let daemon = site.serve("--tls-cert daemon.pem --tls-key daemon.key");
    site.gramz(&format!("send {} app input", daemon.native)).fails("expects TLS");
    site.gramz(&format!("send {} app input --tls-ca stranger.pem", daemon.native)).fails("certificate");
    assert!(!netcat(&daemon.http, "GET /healthz HTTP/1.0\r\n\r\n").contains("ok"));
    netcat(&daemon.ingest, "in the clear\n");
    assert!(!site.path("store/app").exists() && !site.path("store/in").exists());

    site.gramz(&format!("send {} app input --tls-ca daemon.pem", daemon.native)).succeeds();
    assert_same(&site.gramz(&format!("tail {} app --tls-ca daemon.pem", daemon.native)).succeeds(), &text);
}

#[test]
fn a_web_page_cannot_use_a_daemon_that_has_no_token() {
    let site = Site::new();
    let daemon = site.serve("");
    for (headers, status) in [("origin: http://page.test", 401), ("host: page.test:80", 401), ("host: [::1]:80", 200)] {
        assert_eq!(daemon.request("POST /streams/app", &format!("{headers}\r\n"), b"line\n").0, status, "{headers}");
    }
    assert_eq!(site.tail("app"), "line\n");
}

#[test]
fn a_name_cannot_leave_the_folder() {
    let site = Site::new();
    let daemon = site.serve("");
    fs::create_dir(site.path("outside")).unwrap();
    std::os::unix::fs::symlink(site.path("outside"), site.path("store/link")).unwrap();
    for name in ["../outside", "..", "%2e%2e%2foutside", ".gramz-store", "link"] {
        assert_eq!(daemon.text(&format!("POST /streams/{name}"), "line\n").0, 400, "{name}");
        site.gramz(&format!("send {SOCKET} {name}")).fails("not a stream");
    }
    assert_eq!(fs::read_dir(site.path("outside")).unwrap().count(), 0);
}

#[test]
fn a_token_can_be_limited_to_a_right_and_to_streams() {
    let site = Site::new();
    site.write("tokens", "writer write web-* in\nreader read web-1\nkeeper manage\n");
    ["writer", "reader", "keeper"].iter().for_each(|token| site.write(token, token));
    let daemon = site.serve("--tokens tokens");
    let status =
        |token: &str, request: &str| daemon.request(request, &format!("authorization: Bearer {token}\r\n"), b"a\n").0;
    let writes = ["web-1", "web-2", "other"].map(|stream| status("writer", &format!("POST /streams/{stream}")));
    assert_eq!(writes, [200, 200, 403]);
    let reads = [
        "GET /streams/web-1",
        "GET /streams/web-2",
        "GET /metrics",
        "POST /streams/web-1",
        "POST /v1/logs",
        "POST /encode",
    ];
    assert_eq!(reads.map(|request| status("reader", request)), [200, 403, 200, 403, 403, 403]);
    assert_eq!(
        ["GET /streams/web-1", "GET /metrics", "GET /streams"].map(|request| status("writer", request)),
        [403; 3]
    );
    assert!(netcat(&daemon.ingest, "reader\nline\n").contains("may not write to stream in"));

    site.gramz(&format!("tail {SOCKET} web-1 --token-file writer")).fails("may not read stream web-1");
    site.gramz(&format!("send {SOCKET} web-1 --token-file reader")).fails("may not write");
    site.gramz(&format!("streams {SOCKET} --delete web-1 --token-file writer")).fails("may not seal or delete");
    let listed = site.gramz(&format!("streams {SOCKET} --token-file reader")).succeeds();
    assert!(listed.contains("web-1") && !listed.contains("web-2"));
    site.gramz(&format!("streams {SOCKET} --delete web-1 --token-file keeper")).succeeds();
}

#[test]
fn a_client_certificate_stands_for_a_token_where_the_rule_says_so() {
    let site = Site::new();
    ["daemon", "host", "stranger"].iter().for_each(|name| site.certify(name));
    site.write("token", "secret");
    site.write("input", "line\n");
    let tls = "--tls-cert daemon.pem --tls-key daemon.key --tls-client-ca host.pem";
    let send = |daemon: &Daemon, flags: &str| {
        site.gramz(&format!("send {} app input --tls-ca daemon.pem {flags}", daemon.native))
    };
    let daemon = site.serve(tls);
    send(&daemon, "").fails("needs a client certificate");
    send(&daemon, "--tls-cert stranger.pem --tls-key stranger.key").fails("refused this side's certificate");
    send(&daemon, "--tls-cert host.pem --tls-key host.key").succeeds();
    daemon.stop();

    let open = "--ingest plain=localhost:0 --access localhost:0=open,plain";
    let daemon = site.serve(&format!("{tls} --token-file token {open}"));
    send(&daemon, "--tls-cert host.pem --tls-key host.key").fails("needs a token");
    for (flags, text) in [("-cert host.pem -key host.key", "certified\n"), ("", "secret\nwith a token\n")] {
        let mut client = site.run("openssl", &format!("s_client -quiet -connect {} {flags}", daemon.ingest));
        client.write(text);
        let stored = || fs::read(site.path("store/in/00000000000000000001.log")).unwrap_or_default();
        wait_until("the line is stored", || String::from_utf8_lossy(&stored()).contains(text.lines().last().unwrap()));
    }
    netcat(&daemon.address_of("into plain"), "in the clear\n");
    daemon.stop();
    assert_eq!([site.sealed("in"), site.sealed("plain")], ["certified\nwith a token\n", "in the clear\n"]);
}

#[test]
fn a_key_or_a_certificate_that_cannot_work_says_what_to_do() {
    let site = Site::new();
    site.certify_with("locked", "-pkeyopt ec_paramgen_curve:P-256 -passout pass:made-up", "FALSE");
    site.certify_with("large", "-pkeyopt ec_paramgen_curve:P-521 -nodes", "FALSE");
    site.certify_with("authority", "-pkeyopt ec_paramgen_curve:P-256 -nodes", "TRUE");
    let serve = |chain: &str, key: &str| {
        site.gramz(&format!("serve --dir store --listen unix:s --tls-cert {chain}.pem --tls-key {key}.key"))
    };
    serve("locked", "locked").fails("decrypt it with `openssl pkey");
    serve("large", "large").fails("a P-521 key, which gramz cannot use: make a new key");
    serve("large", "authority").fails("is not the key of");
    let daemon = site.serve("--tls-cert authority.pem --tls-key authority.key");
    site.gramz(&format!("send {} app --tls-ca authority.pem", daemon.native))
        .fails("needs one with CA:FALSE; make a new one");
    assert!(daemon.process.stderr().contains("CA:FALSE"));
}

#[test]
fn a_socket_gets_its_mode_and_its_group_whatever_the_umask() {
    let site = Site::new();
    let group = fs::metadata(site.path("")).unwrap().gid();
    for (flags, mode) in [(format!("--socket-group {group}"), 0o660), ("--socket-mode 666".to_owned(), 0o666)] {
        let _daemon = site.serve_after("umask 027", &flags);
        let socket = fs::metadata(site.path("socket")).unwrap();
        assert_eq!((socket.permissions().mode() & 0o777, socket.gid()), (mode, group));
    }
}
