//! Reading by time and from the end, and listing, sealing and deleting streams.

use std::fs;

use gramz_daemon::internal::now;

use crate::harness::*;

#[test]
fn records_are_picked_by_arrival_and_from_the_end() {
    let site = Site::new();
    let daemon = site.serve("");
    site.send("app", &lines("web", 0..10));
    site.gramz(&format!("streams {SOCKET} --seal app")).succeeds();
    assert_same(&site.sealed("app"), &lines("web", 0..10));
    let between = now() + 1;
    wait_until("the second is over", || now() >= between);
    site.send("app", &lines("web", 10..15));
    for (flags, query, expected) in [
        (format!("--since @{between}"), format!("since=%40{between}"), 10..15),
        (format!("--until @{between} -n 3"), format!("until={between}&n=3"), 7..10),
        ("--since 1d -n 7 --from 10".to_owned(), "since=1d&n=7&from=10".to_owned(), 9..15),
        ("--until 2001-01-01".to_owned(), "until=2001-01-01T00:00:00+01:00".to_owned(), 0..0),
        ("-n 0".to_owned(), "n=0".to_owned(), 0..0),
    ] {
        assert_eq!(site.tail(&format!("app {flags}")), lines("web", expected.clone()), "{flags}");
        assert_eq!(daemon.text(&format!("GET /streams/app?{query}"), ""), (200, lines("web", expected)), "{query}");
    }
    let follower = site.gramz(&format!("tail {SOCKET} app -f -n 1"));
    wait_until("the follower has the last record", || follower.stdout() == lines("web", 14..15));
    site.send("app", &lines("web", 15..16));
    wait_until("the follower goes on", || follower.stdout() == lines("web", 14..16));
}

#[test]
fn streams_are_listed_and_deleted() {
    let site = Site::new();
    let daemon = site.serve("");
    ["app", "web"].iter().for_each(|stream| site.send(stream, &lines(stream, 0..10)));
    site.gramz(&format!("streams {SOCKET} --seal web")).succeeds();
    let list: serde_json::Value =
        serde_json::from_str(&site.gramz(&format!("streams {SOCKET} --json")).succeeds()).unwrap();
    let sealed = fs::metadata(site.path(&site.files("web", ".gmz")[0])).unwrap().len();
    assert!(list[1]["name"] == "web" && list[1]["last_record"] == 10 && list[1]["sealed_bytes"] == sealed, "{list}");
    assert!(list[0]["sealed_bytes"] == 0 && list[0]["oldest"].is_string() && list[1]["newest"].is_string(), "{list}");
    assert!(daemon.text("GET /streams", "").1.contains(&format!("\"sealed_bytes\":{sealed}")));

    let follower = site.gramz(&format!("tail {SOCKET} web -f"));
    wait_until("the follower reads", || !follower.stdout().is_empty());
    site.write("store/web/notes", "not the daemon's");
    site.gramz(&format!("streams {SOCKET} --delete web")).succeeds();
    follower.fails("stream web was deleted");
    assert_eq!(site.files("web", ""), ["store/web/notes"]);
    site.gramz(&format!("streams {SOCKET} --delete web")).fails("there is no stream web");
    assert_eq!(site.gramz(&format!("streams {SOCKET}")).succeeds().lines().count(), 2);
    site.send("web", "anew\n");
    assert_eq!(site.tail("web"), "anew\n");
}

#[test]
fn a_file_with_the_name_of_the_command_is_still_compressed() {
    let site = Site::new();
    site.gramz("streams").fails("give the daemon's address");
    site.write("streams", "text\n");
    site.gramz("streams").succeeds();
    assert_eq!(site.gramz("-dc streams.gmz").succeeds(), "text\n");
}
