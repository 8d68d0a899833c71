//! Sending, reading, sealing and retention when nothing goes wrong.

use std::fs;

use gramz_daemon::{Error, Flush, SendOptions};

use crate::harness::*;

#[test]
fn bulk_input_travels_small_and_seals_into_what_plain_gramz_would_make() {
    let (site, text) = (Site::new(), lines("web", 0..40_000) + "no newline");
    let daemon = site.serve("");
    site.send("app", &text);
    assert!(daemon.metric("received_bytes_total") < text.len() as u64 / 5);
    assert_same(&site.tail("app"), &text);
    assert!(daemon.metric("sent_bytes_total") < text.len() as u64 / 5);
    assert_eq!((daemon.metric("records_total"), daemon.metric("record_bytes_total")), (40_001, text.len() as u64));
    daemon.stop();

    assert_same(&site.sealed("app"), &text);
    site.gramz("input").succeeds();
    let size = |name: &str| fs::metadata(site.path(name)).unwrap().len();
    assert!(size(&site.files("app", ".gmz")[0]) * 10 <= size("input.gmz") * 11);
    assert!(!site.path("socket").exists());
}

#[test]
fn boundaries_survive_the_log_and_sealing() {
    let (site, expected) = (Site::new(), ["no newline", "one\ntwo\n", "", "plain\n", "\0"]);
    let daemon = site.serve("");
    block_on(async {
        let mut sender = site.client().sender("app", SendOptions::default().flush(Flush::Record)).await.unwrap();
        for record in expected {
            sender.send(record.as_bytes()).await.unwrap();
            let too_long = sender.send(&vec![0; (1 << 20) + 1]).await;
            assert!(matches!(too_long, Err(Error::RecordTooLong { limit: 1_048_576, .. })));
        }
        assert_eq!(sender.finish().await.unwrap(), 5);
    });
    assert_eq!(site.records("app"), expected);
    daemon.stop();
    let _daemon = site.serve("");
    assert_eq!(site.records("app"), expected);
    assert_eq!(site.tail("app --from 3"), "plain\n\0");
    assert_eq!(site.tail("app --from 6"), "");
    site.gramz(&format!("tail {SOCKET} other")).fails("there is no stream other");
}

#[test]
fn a_follower_gets_each_record_while_the_input_is_still_open() {
    let site = Site::new();
    let daemon = site.serve("");
    let follower = site.gramz(&format!("tail {SOCKET} app --follow"));
    let mut expected = String::new();
    for flush in ["record", "batch"] {
        let mut sender = site.gramz(&format!("send {} app --flush {flush}", daemon.native));
        for number in 0..2 {
            sender.write(&lines(flush, number..number + 1));
            expected += &lines(flush, number..number + 1);
            wait_until("the follower prints the record", || follower.stdout() == expected);
        }
        sender.succeeds();
    }
    daemon.stop();
    let _daemon = site.serve("");
    site.send("app", "after the restart\n");
    wait_until("the follower resumes", || follower.stdout() == expected.clone() + "after the restart\n");
}

#[test]
fn streams_are_sealed_by_size_and_by_age_into_names_that_sort() {
    let site = Site::new();
    let _daemon = site.serve("--seal-size big=1K --seal-age old=100ms");
    for hundred in 0..11 {
        site.send("big", &lines("web", hundred * 100..hundred * 100 + 100));
    }
    site.send("old", "one line\n");
    site.send("young", "one line\n");
    wait_until("both are sealed", || site.files("big", ".gmz").len() == 11 && site.files("old", ".gmz").len() == 1);
    assert_same(&site.sealed("big"), &lines("web", 0..1100));
    assert_same(&site.tail("big --from 150"), &lines("web", 149..1100));
    assert_eq!((site.sealed("old"), site.files("young", ".gmz").len()), ("one line\n".to_owned(), 0));
}

#[test]
fn retention_removes_old_files_and_tail_says_so() {
    let site = Site::new();
    site.write(
        "gramz.toml",
        "seal-size = '1K'\n[streams.brief]\nretain-age = '100ms'\n[streams.small]\nretain-size = 1",
    );
    let daemon = site.serve("--config gramz.toml");
    ["brief", "small", "kept"].iter().for_each(|stream| site.send(stream, &lines("web", 0..100)));
    site.send("small", &lines("web", 100..200));
    wait_until("files expire", || {
        daemon.metric("expired_files_total") == 2 && daemon.metric("sealed_files_total") == 4
    });
    assert_same(&site.sealed("kept"), &lines("web", 0..100));
    assert_same(&site.sealed("small"), &lines("web", 100..200));
    let (head, _) = daemon.exchange("GET /streams/small?from=7", "", b"");
    assert!(head.contains("gramz-missing-records: 7-100\r") && head.contains("gramz-first-record: 101\r"), "{head}");
    assert!(!daemon.exchange("GET /streams/small?from=101", "", b"").0.contains("missing"));
    site.send("brief", "next\n");
    let mut tail = site.gramz(&format!("tail {SOCKET} brief"));
    assert!(tail.exit().success());
    assert_eq!(tail.stdout(), "next\n");
    assert!(tail.stderr().contains("no longer has records 1 to 100"));
}

#[test]
fn the_daemon_gets_a_model_and_a_grammar_that_it_lacks_and_sealed_files_need_neither() {
    let site = Site::new();
    let pairs =
        |numbers: std::ops::Range<u64>| numbers.map(|n| format!("key{}={}\n", n % 7, n * 31)).collect::<String>();
    site.write("pairs.pest", "file = { pair* }\npair = { key ~ \"=\" ~ value ~ \"\\n\" }\nkey = @{ ASCII_ALPHANUMERIC+ }\nvalue = @{ ASCII_DIGIT+ }");
    site.write("sample", pairs(0..500));
    site.write("input", pairs(500..600) + "not a pair\n");
    site.gramz("train sample -g pairs.pest -o model").succeeds();

    let daemon = site.serve("");
    let send = || site.gramz(&format!("send {SOCKET} app input -g pairs.pest --model model --flush record")).succeeds();
    send();
    let first = daemon.metric("received_bytes_total");
    send();
    let model_size = fs::metadata(site.path("model")).unwrap().len();
    assert!(daemon.metric("received_bytes_total") - first + model_size / 2 < first, "the model is sent once");
    assert_eq!(daemon.metric("unparsed_records_total"), 2);

    drop(daemon);
    let daemon = site.serve("--seal-age 100ms");
    wait_until("the stream is sealed", || daemon.metric("sealed_files_total") == 1);
    let unparsed = daemon.metric("unparsed_sealed_bytes_total");
    assert_eq!(unparsed, 2 * "not a pair\n".len() as u64, "the sender's grammar outlives a crash");
    assert_same(&site.sealed("app"), &(pairs(500..600) + "not a pair\n").repeat(2));
    site.gramz(&format!("send {SOCKET} app input --model sample")).fails("not a valid gramz model");
}

#[test]
fn an_interrupted_sender_delivers_what_it_read_and_does_not_claim_success() {
    let site = Site::new();
    let daemon = site.serve("");
    let mut sender = site.gramz(&format!("send {SOCKET} app"));
    sender.write("one\n");
    wait_until("the record is stored", || daemon.stored("app") == 1);
    sender.terminate();
    sender.exit();
    sender.fails("interrupted; stored for sure: the first 1");
}

#[test]
fn a_sender_tells_its_bytes_on_the_wire_and_bench_foretells_them() {
    let (site, text) = (Site::new(), lines("web", 0..2000));
    site.write("input", &text);
    let daemon = site.serve("");
    let mut sender = site.gramz(&format!("send {SOCKET} app input --flush record -v"));
    assert!(sender.exit().success());
    let messages = sender.stderr();
    let wire: u64 = messages.split(' ').nth(5).unwrap().parse().unwrap();
    assert!(messages.contains(&format!("2000 records, {} bytes, {wire} bytes on the wire", text.len())), "{messages}");
    let request = "GET /metrics HTTP/1.0\r\ncontent-length: 0\r\n\r\n";
    assert_eq!(daemon.metric("received_bytes_total"), wire + request.len() as u64);

    site.gramz("train input -o model").succeeds();
    let report = site.gramz("bench --records --json input --model model").succeeds();
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    let sizes = report[0]["results"].as_array().unwrap().iter().map(|row| row["wire_bytes"].as_u64().unwrap());
    let [plain, marked, trained, uploaded, zstd] = Vec::from_iter(sizes)[..] else { panic!("{report}") };
    assert!((plain..plain + 200).contains(&wire) && plain < marked && plain < zstd, "{report}");
    assert_eq!(uploaded - trained, fs::metadata(site.path("model")).unwrap().len());
}
