//! The cap on the folder, and what the health check shows. `.ci/shippers.py` fills a real disk.

use std::fs;

use crate::harness::*;

fn folder_size(site: &Site) -> u64 {
    let entries = |folder| fs::read_dir(folder).into_iter().flatten().flatten();
    let files = entries(site.path("store")).flat_map(|entry| entries(entry.path()).chain([entry]));
    files.filter_map(|file| file.metadata().ok()).filter(fs::Metadata::is_file).map(|file| file.len()).sum()
}

#[test]
fn all_streams_stay_within_the_cap_and_the_oldest_records_make_room() {
    let (site, cap) = (Site::new(), 256 << 10);
    let daemon = site.serve(&format!("--max-disk {cap} -1"));
    site.send("idle", "its newest record\n");
    site.gramz(&format!("streams {SOCKET} --seal idle")).succeeds();
    // Each line holds 6 random bytes, so all of them are twice the cap at the least.
    let (step, count) = (10_000, 2 * cap / 6);
    for (first, stream) in (0..count).step_by(step as usize).zip(["a", "b"].iter().cycle()) {
        let text = noisy_lines(first..first + step);
        site.send(stream, &text);
        assert!(site.tail(&format!("{stream} -n 100")).ends_with(&text[text.len() - 1000..]));
    }
    assert!(daemon.metric("expired_files_total") > 0);
    assert_eq!(site.tail("idle"), "its newest record\n");
    drop(daemon);
    // Up to half is held back for commits and sealing, a whole file goes at a time, and sealing shrinks the logs.
    assert!((cap / 8..=cap).contains(&folder_size(&site)), "{}", folder_size(&site));
}

#[test]
fn a_stream_without_room_says_so_and_goes_on_by_itself_once_there_is() {
    let site = Site::new();
    site.write("gramz.toml", "max-disk = '64K'");
    let (daemon, long) = (site.serve("--config gramz.toml"), "x".repeat(100_000) + "\n");
    site.send("in", "kept\n");
    assert_eq!(daemon.text("POST /streams/in", &long).0, 507);
    let mut ingest = connect(&daemon.ingest);
    std::io::Write::write_all(&mut ingest, long.as_bytes()).unwrap();
    wait_until("the trouble shows", || daemon.metric("stream_write_failing{stream=\"in\"}") == 1);
    site.write("gramz.toml", "max-disk = 'off'");
    assert!(daemon.reload());
    wait_until("all is well", || daemon.stored("in") == 2 && daemon.text("GET /healthz", "").0 == 200);
    assert_same(&site.tail("in"), &format!("kept\n{long}"));
}

#[test]
fn damage_shows_from_when_a_read_meets_it_until_the_file_is_moved_away() {
    let site = Site::new();
    let daemon = site.serve("");
    site.send("app", &lines("web", 0..1000));
    site.gramz(&format!("streams {SOCKET} --seal app")).succeeds();
    let file = site.files("app", ".gmz").remove(0);
    let mut bytes = fs::read(site.path(&file)).unwrap();
    let middle = bytes.len() / 2;
    bytes[middle] ^= 0xff;
    site.write(&file, bytes);
    site.gramz(&format!("tail {SOCKET} app")).fails("00000000000000000001.gmz");
    let state = || (daemon.text("GET /healthz", "").0, daemon.metric("stream_damaged_files{stream=\"app\"}"));
    assert_eq!(state(), (503, 1));
    fs::remove_file(site.path(&file)).unwrap();
    assert_eq!(state(), (200, 0));
}
