//! SIGHUP.

use std::fs;

use crate::harness::*;

#[test]
fn new_settings_apply_to_streams_and_listeners_and_bad_ones_change_nothing() {
    let site = Site::new();
    site.write("gramz.toml", "");
    let daemon = site.serve("--config gramz.toml");
    let mut sender = site.gramz(&format!("send {SOCKET} app --give-up 0"));
    sender.write("one\n");
    wait_until("the record is stored", || daemon.stored("app") == 1);
    for bad in ["seal-age = ", "http = 'unix:no/such/folder'\nmax-streams = 1", "tls-cert = 'none'\ntls-key = 'none'"] {
        site.write("gramz.toml", bad);
        assert!(!daemon.reload(), "{bad}");
    }
    site.send("second", "the limit of streams is the old one\n");

    site.write("gramz.toml", "seal-age = '100ms'\ningest = 'extra=unix:extra'");
    assert!(daemon.reload() && site.path("extra").exists());
    wait_until("the stream is sealed", || site.files("app", ".gmz").len() == 1);
    site.write("gramz.toml", "");
    assert!(daemon.reload());
    wait_until("the listener closes", || !site.path("extra").exists());
    sender.write("two\n");
    sender.succeeds();
    assert_eq!(site.tail("app"), "one\ntwo\n");
}

#[test]
fn a_new_token_and_certificate_take_over_and_a_withdrawn_token_ends_its_connections() {
    let site = Site::new();
    ["daemon", "next"].iter().for_each(|name| site.certify(name));
    ["token", "old"].iter().for_each(|name| site.write(name, "old"));
    let daemon = site.serve("--token-file token --tls-cert daemon.pem --tls-key daemon.key");
    site.write("input", "line\n");
    site.gramz(&format!("send {SOCKET} app input --token-file old")).succeeds();
    let follower = site.gramz(&format!("tail {SOCKET} app -f --token-file old"));
    wait_until("the follower reads", || !follower.stdout().is_empty());

    site.write("token", "new");
    fs::copy(site.path("next.pem"), site.path("daemon.pem")).unwrap();
    assert!(!daemon.reload(), "the key is still the old one");
    assert_eq!(site.tail("app --token-file old"), "line\n");
    fs::copy(site.path("next.key"), site.path("daemon.key")).unwrap();
    assert!(daemon.reload());
    follower.fails("the token is wrong");
    assert_eq!(
        site.gramz(&format!("tail {} app --token-file token --tls-ca next.pem", daemon.native)).succeeds(),
        "line\n"
    );
}
