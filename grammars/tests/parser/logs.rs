//! Access logs and syslog.

use gramz_grammars::internal::{LengthSpelling, Parser, TokenKind};

use crate::support::{Event, builtin, detected};

pub const ACCESS: &str = r#"192.0.2.1 - - [17/May/2015:10:05:03 +0000] "GET /a?b=\"c\" HTTP/1.1" 200 512 "-" "Agent \"1\" (x)"
2001:db8::1 - ann [17/May/2015:10:05:04 +0000] "POST /b HTTP/2.0" 304 -
example.org:443 host.example.org - - [17/May/2015:10:05:05 +0000] "" 400 0 "-" "-"
192.0.2.2 - - [17/May/2015:10:05:06 +0000] "\x16\x03\x01 \x00" 400 157 "-" "-" "198.51.100.7, x" 0.004
192.0.2.3 - Ann Lee [17/May/2015:10:05:07 +0000] "GET /c" 200 1
"#;

pub const SYSLOG: &str = r#"Mar  7 13:06:56 web sshd[1291]: Accepted key: a b
<34>Oct 11 22:14:15 su: failed
Mar 27 13:06:57 web last message repeated 2 times
2024-03-27T13:06:58.123456+01:00 2001:db8::1 kernel: [ 0.1] up
<165>1 2003-10-11T22:14:15.003Z box app 77 ID47 [origin@1 ip="a\]b" v="\""][x@2] text
<13>1 - - - - - -
<13>bare text
"#;

#[test]
fn common_and_combined_lines_share_their_streams() {
    for twin in [ACCESS.into(), ACCESS.replace('\n', "\r\n"), format!("\u{feff}{}", ACCESS.trim_end())] {
        let log = detected("access", twin);
        assert_eq!(log.values("client"), ["192.0.2.1", "2001:db8::1", "host.example.org", "192.0.2.2", "192.0.2.3"]);
        assert_eq!(log.values("virtual_host"), ["example.org:443"]);
        assert_eq!(log.values("path"), [r#"/a?b=\"c\""#, "/b"]);
        assert_eq!(log.values("odd_request"), ["", r"\x16\x03\x01 \x00", "GET /c"]);
        assert_eq!(log.values("size"), ["512", "-", "0", "157", "1"]);
        assert_eq!(log.values("agent"), [r#"Agent \"1\" (x)"#, "-", "-"]);
        assert_eq!((log.values("1"), log.values("2")), (vec!["\"198.51.100.7, x\"".into()], vec!["0.004".into()]));
    }
}

#[test]
fn every_kind_of_syslog_header() {
    let log = detected("syslog", SYSLOG);
    assert_eq!(log.values("time")[..2], ["Mar  7 13:06:56", "Oct 11 22:14:15"]);
    assert_eq!(log.values("host"), ["web", "web", "2001:db8::1"]);
    assert_eq!(log.values("tag"), ["sshd", "su", "kernel"]);
    assert_eq!(log.values("origin@1.ip"), [r"a\]b"]);
    let messages = ["Accepted key: a b", "failed", "last message repeated 2 times", "[ 0.1] up", "text", "bare text"];
    assert_eq!(log.values("message"), messages);
    for line in SYSLOG.lines() {
        assert_eq!(detected("syslog", line).records, 1);
    }
}

#[test]
fn counted_frames_need_no_line_ends() {
    let messages =
        ["<34>Oct 11 22:14:15 web su: one", "<13>1 - h a p m - two\nlines", "<34>Oct 11 22:14:16 web su: 3\n"];
    let frames: String = messages.iter().map(|message| format!("{} {message}", message.len())).collect();
    let log = detected("syslog", &frames);
    assert_eq!(log.values("message"), ["one", "two", "3"]);
    assert_eq!(log.events[0], Event::Other(TokenKind::Length(LengthSpelling::Decimal), 0, 2));
    assert_eq!(Parser::new(&builtin("syslog")).skim(frames.as_bytes()), frames.len());
}
