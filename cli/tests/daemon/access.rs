//! Tokens, TLS, and what may be reached.

use std::fs;

use crate::harness::*;

/// Makes NAME.pem and NAME.key for 127.0.0.1, as the manual says to.
fn certify(site: &Site, name: &str) {
    let key = format!("-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout {name}.key");
    let extensions = "-addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE";
    site.run("openssl", &format!("req -x509 {key} -out {name}.pem -days 2 -subj /CN={name} {extensions}")).succeeds();
}

#[test]
fn no_listener_leaves_loopback_without_both_a_token_and_tls() {
    let site = Site::new();
    site.write("token", "secret");
    certify(&site, "daemon");
    for listener in ["--listen 0.0.0.0:0", "--http [::]:0", "--ingest app=0.0.0.0:0"] {
        for half in ["", "--token-file token", "--tls-cert daemon.pem --tls-key daemon.key"] {
            site.gramz(&format!("serve --dir store {listener} {half}")).fails("needs a token and TLS");
        }
    }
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
    ["daemon", "stranger"].iter().for_each(|name| certify(&site, name));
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
