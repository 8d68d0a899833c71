//! Golden folders, each opened as a copy by the real store.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::Cursor as Bytes;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gramz_codec::internal::{Archive, Reader};
use tempfile::TempDir;
use tokio_util::sync::CancellationToken;

use super::{STREAM, assert_covers, assert_fails_as, cases, path, record_lines};
use crate::protocol::message::Selection;
use crate::records::boundaries;
use crate::records::pack::{BOUNDARIES_TAG, Form};
use crate::store::commit::{self, Item};
use crate::store::{Cursor, Store, StoreSettings, StreamSettings, log};
use crate::{Refusal, frame};

/// The content of each file, by its path within a folder.
pub type Files = BTreeMap<PathBuf, Vec<u8>>;

fn files(dir: &Path) -> Files {
    let entries = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = entries(dir).chain(entries(&dir.join(STREAM))).filter(|path| path.is_file());
    paths.map(|path| (path.strip_prefix(dir).unwrap().to_owned(), fs::read(&path).unwrap())).collect()
}

pub fn copy(files: &Files) -> TempDir {
    let dir = tempfile::tempdir().unwrap();
    fs::create_dir(dir.path().join(STREAM)).unwrap();
    files.iter().for_each(|(name, content)| fs::write(dir.path().join(name), content).unwrap());
    dir
}

/// Runs a store on the folder, says what its stream holds, and shuts it down, which seals and expires.
pub async fn contents(dir: &Path, retain_size: Option<u64>) -> Result<String, String> {
    let default = StreamSettings { retain_size, ..StreamSettings::default() };
    let store = Store::open(dir, StoreSettings { default, ..StoreSettings::default() }, Arc::default());
    let store = store.map_err(|error| error.to_string())?;
    let (contents, stop) = (describe(&store).await, CancellationToken::new());
    stop.cancel();
    store.maintain(stop).await.unwrap();
    contents.map_err(|refusal| refusal.to_string())
}

async fn describe(store: &Arc<Store>) -> Result<String, Refusal> {
    let stream = store.get_or_create(&STREAM.parse().unwrap()).await?;
    let (mut cursor, mut text) = (Cursor::new(stream.clone(), 1, u64::MAX), String::new());
    while cursor.backlog() > 0 {
        let (first, records) = cursor.read()?;
        text.extend((first..).zip(record_lines(&records)).map(|(number, line)| format!("{number} {line}")));
    }
    text += &format!("next {}\n", stream.end());
    for byte in 1..=3 {
        let count = stream.join([byte; 16]).await?.position();
        text.extend((count > 0).then(|| format!("sender {} count {count}\n", format!("{byte:02x}").repeat(16))));
    }
    text.extend(
        stream.grammar().and_then(|grammar| grammar.get()).map(|grammar| format!("grammar {}\n", grammar.name())),
    );
    Ok(text)
}

/// The codes that occurred.
#[derive(Default)]
struct Seen {
    items: BTreeSet<u64>,
    boundaries: BTreeSet<u64>,
    forms: BTreeSet<u64>,
}

impl Seen {
    fn add_log(&mut self, file: &[u8]) {
        let mut offset = log::HEADER_SIZE;
        while let Ok(Some((body, size))) = frame::read(&file[offset..], offset as u64, usize::MAX) {
            offset += size;
            for (code, content) in commit::split(body).unwrap().2 {
                self.items.insert(code.into());
                if code == Item::Records as u8 {
                    let mut list = Reader::new(Reader::new(content).bytes().unwrap());
                    while !list.rest().is_empty() {
                        self.boundaries.insert(boundaries::read_item(&mut list).unwrap().0 as u64);
                    }
                }
            }
        }
    }

    fn add_sealed(&mut self, file: &[u8]) {
        if let Ok(mut archive) = Archive::open(Bytes::new(file)) {
            self.forms.insert(archive.attachments(BOUNDARIES_TAG).unwrap()[0][0].into());
        }
    }
}

#[tokio::test]
async fn folders_hold_what_they_always_have_before_and_after_sealing() {
    for (case, expected) in cases("store/must-decode") {
        let dir = copy(&files(&path(&case)));
        for start in ["first", "second"] {
            assert_eq!(contents(dir.path(), None).await.as_ref(), Ok(&expected), "{case}, at its {start} start");
        }
    }
}

#[tokio::test]
async fn a_sealed_file_tells_when_its_records_arrived() {
    let dir = copy(&files(&path("store/must-decode/sealed-with-arrivals")));
    let store = Store::open(dir.path(), StoreSettings::default(), Arc::default()).unwrap();
    let stream = store.get(&STREAM.parse().unwrap()).unwrap();
    let since = |time: u64| stream.select(&Selection { since: Some(1_700_000_000 + time), ..Selection::default() });
    assert_eq!([0, 1, 60, 61].map(|time| since(time).unwrap().start), [1, 3, 3, 4]);
}

#[test]
fn folders_hold_every_kind() {
    let mut seen = Seen::default();
    for (name, content) in cases("store/must-decode").iter().flat_map(|(case, _)| files(&path(case))) {
        match name.extension().and_then(|extension| extension.to_str()) {
            Some("log") => seen.add_log(&content),
            Some("gmz") => seen.add_sealed(&content),
            _ => {}
        }
    }
    assert_covers(&seen.items, Item::from_code);
    assert_covers(&seen.boundaries, boundaries::Kind::from_code);
    assert_covers(&seen.forms, Form::from_code);
}

#[tokio::test]
async fn damaged_and_newer_folders_fail_for_their_cause_and_stay_as_they_are() {
    for (case, expected) in cases("store/must-reject") {
        let original = files(&path(&case));
        let dir = copy(&original);
        // Not even a retention that keeps nothing may take what is newer.
        let retain_size = expected.starts_with("newer").then_some(0);
        let message = contents(dir.path(), retain_size).await.expect_err(&case);
        let cause = if message.contains("newer version") { "newer" } else { "damaged" };
        assert_fails_as(&case, &expected, cause, &message);
        assert!(files(dir.path()) == original, "{case} was changed");
    }
}
