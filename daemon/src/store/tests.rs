//! The store as a whole, on real files.

use tempfile::{TempDir, tempdir};
use tokio_util::sync::CancellationToken;

use super::*;
use crate::protocol::message::Selection;
use crate::records::Records;
use crate::time;

fn name(name: &str) -> StreamName {
    name.parse().unwrap()
}

fn lines(numbers: std::ops::Range<u64>) -> Records {
    numbers.map(|number| format!("line {number}\n")).collect()
}

/// A store that starts a new log after every commit of 100 bytes or more.
fn open(dir: &TempDir, retain_size: Option<u64>) -> Arc<Store> {
    let default = StreamSettings { seal_size: 100, retain_size, ..StreamSettings::default() };
    Store::open(dir.path(), StoreSettings { default, max_streams: 2, ..StoreSettings::default() }, Arc::default())
        .unwrap()
}

async fn close(store: Arc<Store>) {
    let stop = CancellationToken::new();
    stop.cancel();
    store.maintain(stop).await.unwrap();
}

/// A folder with three sealed files of 20 records each, all from one sender.
async fn sealed_folder() -> TempDir {
    let dir = tempdir().unwrap();
    let store = open(&dir, None);
    let mut lease = store.get_or_create(&name("app")).await.unwrap().join([1; 16]).await.unwrap();
    for first in [1, 21, 41] {
        lease.append(lines(first..first + 20)).await.unwrap();
    }
    close(store).await;
    assert_eq!(Vec::from_iter(Kind::Sealed.list(&dir.path().join("app")).unwrap()), [1, 21, 41]);
    dir
}

fn read(store: &Store, from: u64, until: u64) -> Vec<(u64, Records)> {
    let mut cursor = Cursor::new(store.get(&name("app")).unwrap(), from, until);
    std::iter::from_fn(|| (cursor.backlog() > 0).then(|| cursor.read().unwrap())).collect()
}

#[tokio::test]
async fn two_connections_of_one_sender_store_each_record_once() {
    let dir = tempdir().unwrap();
    let store = open(&dir, None);
    let stream = store.get_or_create(&name("app")).await.unwrap();
    let (mut stale, mut fresh) = (stream.join([1; 16]).await.unwrap(), stream.join([1; 16]).await.unwrap());
    let (first, second) = tokio::join!(stale.append(lines(1..4)), fresh.append(lines(1..6)));
    first.and(second).unwrap();
    fresh.append(lines(6..8)).await.unwrap();
    fresh.finish();
    stale.append(lines(4..7)).await.unwrap();
    assert_eq!(read(&store, 1, u64::MAX), [(1, lines(1..8))]);

    stale.finish();
    stream.append(lines(8..9)).await.unwrap();
    assert_eq!(stream.join([1; 16]).await.unwrap().position(), 0, "a finished sender is forgotten");
}

#[tokio::test]
async fn appends_that_wait_together_share_a_commit() {
    let dir = tempdir().unwrap();
    let store = open(&dir, None);
    let stream = store.get_or_create(&name("app")).await.unwrap();
    let (a, b, c) = tokio::join!(stream.append(lines(1..2)), stream.append(lines(2..3)), stream.append(lines(3..4)));
    a.and(b).and(c).unwrap();
    assert_eq!((store.metrics.commits.get(), stream.end()), (1, 4));
}

#[tokio::test]
async fn senders_and_numbers_survive_sealing_and_retention() {
    let dir = sealed_folder().await;
    close(open(&dir, Some(0))).await;
    assert_eq!(Vec::from_iter(Kind::Sealed.list(&dir.path().join("app")).unwrap()), [41], "the newest stays");
    let store = open(&dir, None);
    let mut lease = store.get(&name("app")).unwrap().join([1; 16]).await.unwrap();
    assert_eq!(lease.position(), 60);
    lease.append(lines(61..63)).await.unwrap();
    assert_eq!(read(&store, 1, u64::MAX), [(41, lines(41..63))]);
}

#[tokio::test]
async fn any_range_reads_across_sealed_files_and_the_log() {
    let dir = sealed_folder().await;
    let store = open(&dir, None);
    store.get(&name("app")).unwrap().append(lines(61..64)).await.unwrap();
    for from in [1, 2, 20, 21, 60, 61, 62] {
        for until in [3, 21, 22, 61, 63, 64].into_iter().filter(|&until| until > from) {
            assert_eq!(read(&store, from, until), [(from, lines(from..until))]);
        }
    }
}

#[tokio::test]
async fn a_removed_file_is_a_gap_and_a_damaged_one_an_error() {
    let dir = sealed_folder().await;
    let (store, folder) = (open(&dir, None), dir.path().join("app"));
    fs::remove_file(Kind::Sealed.path(&folder, 21)).unwrap();
    assert_eq!(read(&store, 1, u64::MAX), [(1, lines(1..21)), (41, lines(41..61))]);
    fs::write(Kind::Sealed.path(&folder, 41), "junk").unwrap();
    let refusal = Cursor::new(store.get(&name("app")).unwrap(), 41, u64::MAX).read().unwrap_err();
    assert!(refusal.text.contains("00000000000000000041.gmz"), "{refusal}");
}

#[tokio::test]
async fn sealed_files_alone_are_a_stream() {
    let dir = sealed_folder().await;
    fs::remove_file(Kind::Log.path(&dir.path().join("app"), 61)).unwrap();
    let store = open(&dir, None);
    store.get(&name("app")).unwrap().append(lines(61..62)).await.unwrap();
    assert_eq!(read(&store, 1, u64::MAX), [(1, lines(1..62))]);
}

#[tokio::test]
async fn a_seal_that_a_crash_interrupted_is_done_again() {
    let (dir, copy) = (tempdir().unwrap(), tempdir().unwrap());
    let stream = open(&dir, None).get_or_create(&name("app")).await.unwrap();
    for first in [1, 21] {
        stream.append(lines(first..first + 20)).await.unwrap();
    }
    stream.close().await.unwrap();
    let folder = copy.path().join("app");
    fs::rename(dir.path().join("app"), &folder).unwrap();
    fs::write(Kind::Sealed.path(&folder, 1), "not sound, so its log counts").unwrap();
    fs::write(Kind::Partial.path(&folder, 21), "half written").unwrap();
    close(open(&copy, None)).await;
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
    assert_eq!(read(&open(&copy, None), 1, u64::MAX), [(1, lines(1..41))]);
}

#[tokio::test]
async fn an_early_copy_of_a_log_does_not_replace_its_sealed_file() {
    let dir = sealed_folder().await;
    let mut early = log::Log::create(&dir.path().join("app"), 21, &commit::Commit::default()).unwrap();
    early.append(&commit::Commit { records: lines(21..25), ..Default::default() }).unwrap();
    close(open(&dir, None)).await;
    assert_eq!(read(&open(&dir, None), 1, u64::MAX), [(1, lines(1..61))]);
}

#[tokio::test]
async fn a_damaged_stream_is_left_alone_and_harms_no_other() {
    let dir = sealed_folder().await;
    let log = Kind::Log.path(&dir.path().join("app"), 61);
    fs::write(&log, "junk").unwrap();
    let store = open(&dir, None);
    assert_eq!(store.get_or_create(&name("app")).await.err().unwrap().reason, Reason::Unreadable);
    assert_eq!((store.health()[&name("app")].damage.len(), fs::read(&log).unwrap()), (1, b"junk".to_vec()));
    store.get_or_create(&name("other")).await.unwrap().append(lines(1..2)).await.unwrap();
}

#[tokio::test]
async fn new_streams_are_limited_and_take_nothing_that_is_there() {
    let dir = tempdir().unwrap();
    fs::write(dir.path().join("notes"), "mine").unwrap();
    let store = open(&dir, None);
    let mut reasons = Vec::new();
    for stream in ["app", "APP", "notes", "second", "third"] {
        reasons.push(store.get_or_create(&name(stream)).await.err().map(|refusal| refusal.reason));
    }
    assert_eq!(reasons, [None, Some(Reason::BadRequest), Some(Reason::BadRequest), None, Some(Reason::TooManyStreams)]);
}

#[tokio::test]
async fn retention_passes_over_a_newer_file_and_takes_a_damaged_one() {
    let dir = sealed_folder().await;
    let folder = dir.path().join("app");
    let newer = crate::golden::bytes("store/must-reject/newer-archive-version/app/00000000000000000001.gmz");
    fs::write(Kind::Sealed.path(&folder, 1), &newer).unwrap();
    fs::write(Kind::Sealed.path(&folder, 21), "junk").unwrap();
    close(open(&dir, Some(0))).await;
    assert_eq!(Vec::from_iter(Kind::Sealed.list(&folder).unwrap()), [1, 41]);
    assert_eq!(fs::read(Kind::Sealed.path(&folder, 1)).unwrap(), newer);
}

#[tokio::test]
async fn a_file_that_was_moved_away_does_not_count_towards_retention() {
    let dir = sealed_folder().await;
    let folder = dir.path().join("app");
    let size = |first| fs::metadata(Kind::Sealed.path(&folder, first)).unwrap().len();
    let store = open(&dir, Some(size(1) + size(41)));
    fs::remove_file(Kind::Sealed.path(&folder, 21)).unwrap();
    close(store).await;
    assert_eq!(Vec::from_iter(Kind::Sealed.list(&folder).unwrap()), [1, 41]);
}

#[tokio::test]
async fn a_number_that_no_stream_can_reach_does_not_name_a_segment() {
    let dir = sealed_folder().await;
    let folder = dir.path().join("app");
    fs::copy(Kind::Sealed.path(&folder, 1), Kind::Sealed.path(&folder, u64::MAX)).unwrap();
    assert_eq!(read(&open(&dir, None), 1, u64::MAX), [(1, lines(1..61))]);
}

/// A folder of sealed files whose records arrived at these times, ten at each.
async fn dated_folder(files: &[&[u64]]) -> TempDir {
    let (dir, mut next) = (tempdir().unwrap(), 1);
    for times in files {
        let commits = times.iter().zip((next..).step_by(10)).map(|(&time, first)| (time, lines(first..first + 10)));
        next = log::write_history(&dir.path().join("app"), next, commits).unwrap();
    }
    close(open(&dir, None)).await;
    dir
}

#[tokio::test]
async fn records_are_found_by_their_arrival_in_sealed_files_and_in_the_log() {
    let dir = dated_folder(&[&[10, 20], &[20, 30], &[40], &[50, 60]]).await;
    let stream = open(&dir, None).get(&name("app")).unwrap();
    stream.append(lines(71..73)).await.unwrap();
    let select = |since, until, last| stream.select(&Selection { since, until, last }).unwrap();
    let starts = [0, 10, 11, 20, 21, 40, 41, 60, 61, u64::MAX].map(|time| select(Some(time), None, None).start);
    assert_eq!(starts, [1, 1, 11, 11, 31, 41, 51, 61, 71, 73]);
    assert_eq!([select(Some(20), Some(40), None), select(None, Some(40), Some(3))], [11..41, 38..41]);
    assert_eq!(
        [select(None, None, Some(0)), select(None, None, Some(99)), select(Some(50), Some(20), None)],
        [73..73, 1..73, 11..11]
    );
    assert_eq!(stream.summary().arrivals.map(|(oldest, _)| oldest), Some(10));

    [1, 41].into_iter().for_each(|first| fs::remove_file(Kind::Sealed.path(&dir.path().join("app"), first)).unwrap());
    assert_eq!(select(Some(35), None, None), 41..73, "a gap that may hold such records is part of the answer");
    assert_eq!([stream.gaps(1..73), stream.gaps(5..45)], [[1..21, 41..51], [5..21, 41..45]]);
}

#[tokio::test]
async fn age_goes_by_arrival_whenever_the_file_was_written() {
    let dir = dated_folder(&[&[10], &[20, time::now()]]).await;
    let folder = dir.path().join("app");
    File::open(Kind::Sealed.path(&folder, 11)).unwrap().set_modified(std::time::SystemTime::UNIX_EPOCH).unwrap();
    let default = StreamSettings { retain_age: Some(Duration::from_secs(86_400)), ..StreamSettings::default() };
    close(Store::open(dir.path(), StoreSettings { default, ..StoreSettings::default() }, Arc::default()).unwrap())
        .await;
    assert_eq!(Vec::from_iter(Kind::Sealed.list(&folder).unwrap()), [11]);
}

#[tokio::test]
async fn a_stream_whose_folder_is_removed_goes_on_where_a_restart_finds_it() {
    let dir = tempdir().unwrap();
    let store = open(&dir, None);
    let mut lease = store.get_or_create(&name("app")).await.unwrap().join([1; 16]).await.unwrap();
    lease.append(lines(1..3)).await.unwrap();
    fs::remove_dir_all(dir.path().join("app")).unwrap();
    lease.append(lines(3..5)).await.unwrap();
    drop(store);
    let store = open(&dir, None);
    assert_eq!(read(&store, 1, u64::MAX), [(3, lines(3..5))]);
    assert_eq!(store.get(&name("app")).unwrap().join([1; 16]).await.unwrap().position(), 4);
}

#[tokio::test]
async fn a_log_that_a_restart_would_refuse_or_not_see_takes_no_records() {
    let harms: [fn(&Path); 4] = [
        |log| File::options().write(true).open(log).unwrap().set_len(0).unwrap(),
        |log| {
            fs::copy(log, log.with_extension("copy")).and_then(|_| fs::rename(log.with_extension("copy"), log)).unwrap()
        },
        |log| fs::remove_dir_all(log.ancestors().nth(2).unwrap()).unwrap(),
        |log| {
            File::options().write(true).open(log).and_then(|mut file| io::Write::write_all(&mut file, b"junk")).unwrap()
        },
    ];
    for harm in harms {
        let dir = tempdir().unwrap();
        let stream = open(&dir, None).get_or_create(&name("app")).await.unwrap();
        stream.append(lines(1..3)).await.unwrap();
        harm(&Kind::Log.path(&dir.path().join("app"), 1));
        _ = Cursor::new(stream.clone(), 1, 3).read();
        assert_eq!(stream.append(lines(3..4)).await.unwrap_err().refusal.reason, Reason::WriteFailed);
        assert_eq!((stream.end(), stream.health().failures.len()), (3, 1));
    }
}
