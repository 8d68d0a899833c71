//! Keeps track of each log's files through rotation, and reads them in the order in which they were written.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use super::cut::Cutter;
use super::file::{self, Followed, Likeness, Mark, Progress, SAMPLE};
use super::ledger::Marks;
use super::listing::{self, FileId, Listed, Role, Watch};
use super::names::{self, Packing};
use crate::format::located;
use crate::net::listener::allow_open_files;
use crate::records::{BATCH_WEIGHT, Records};

/// How many logs that have no file are remembered. Their folder may only be away, as before it is mounted.
const MAX_ABSENT_LOGS: usize = 256;

pub struct Tracker {
    watches: Vec<Watch>,
    state: PathBuf,
    logs: BTreeMap<PathBuf, Log>,
    /// The patterns of earlier runs, until the first scan is over.
    earlier_patterns: Option<Vec<String>>,
    /// The log that was read last.
    last: PathBuf,
    has_changed: bool,
    scans: u64,
    most_files: usize,
}

#[derive(Default)]
struct Log {
    /// The oldest first.
    files: Vec<Followed>,
    /// Its rotated files are from before anyone asked for it, and are not shipped.
    is_first_sight: bool,
    /// The last scan met a rotation half done, or an error. Nothing is read until a scan is sure of the order.
    is_unsure: bool,
    /// The last scan that found a file of it.
    last_seen: u64,
    last_error: Option<String>,
}

impl Tracker {
    pub fn new(patterns: &[String], state: &Path, marks: Marks) -> Result<Self, String> {
        let mut logs = BTreeMap::<_, Log>::new();
        for mark in marks.files {
            logs.entry(mark.log.clone()).or_default().files.push(Followed::new(mark));
        }
        Ok(Self {
            watches: patterns.iter().map(|pattern| Watch::new(pattern)).collect::<Result<_, _>>()?,
            state: state.to_owned(),
            logs,
            earlier_patterns: Some(marks.patterns),
            last: PathBuf::new(),
            has_changed: false,
            scans: 0,
            most_files: 0,
        })
    }

    /// A file of which nothing is shipped needs no mark: the next run finds it as this one did.
    pub fn marks(&self) -> Marks {
        let marks = self.logs.values().flat_map(|log| &log.files).map(|file| &file.mark);
        let files = marks.filter(|mark| (mark.offset > 0 || mark.is_done) && mark.id != FileId::default());
        Marks {
            patterns: self.watches.iter().map(|watch| watch.text.clone()).collect(),
            files: files.cloned().collect(),
        }
    }

    /// Whether files were moved or forgotten since the last call.
    pub fn take_change(&mut self) -> bool {
        std::mem::take(&mut self.has_changed)
    }

    /// Looks at the folders, and opens what is new.
    pub fn scan(&mut self) {
        self.scans += 1;
        let listing = self.list();
        if listing.len() > self.most_files {
            self.most_files = 2 * listing.len();
            allow_open_files(self.most_files as u64 + 64);
        }
        let earlier_patterns = self.earlier_patterns.take();
        if earlier_patterns.is_some() && listing.is_empty() {
            tracing::info!("no file matches yet; waiting for one");
        }
        let mut unknown = HashMap::<_, _>::from_iter(listing.iter().map(|listed| (listed.id, listed.clone())));
        let mut unsettled = BTreeMap::<PathBuf, Vec<Listed>>::new();
        for (path, log) in &mut self.logs {
            if !log.observe(path, &mut unknown, self.scans) {
                unsettled.insert(path.clone(), Vec::new());
            }
        }
        // An empty rotated file may be a copy that has only just begun.
        let is_of_use =
            |listed: &Listed| listed.role == Role::Current || (listed.role != Role::Stray && listed.length > 0);
        for listed in unknown.into_values().filter(is_of_use) {
            let is_new_pattern =
                earlier_patterns.as_ref().is_some_and(|all| !all.contains(&self.watches[listed.pattern].text));
            self.logs
                .entry(listed.log.clone())
                .or_insert_with(|| Log { is_first_sight: is_new_pattern, ..Log::default() });
            unsettled.entry(listed.log.clone()).or_default().push(listed);
        }
        if !unsettled.is_empty() {
            self.settle(&listing, unsettled);
        }
        self.forget_absent_logs();
    }

    fn list(&self) -> Vec<Listed> {
        let marks = || self.logs.values().flat_map(|log| &log.files).map(|file| &file.mark);
        let folders = BTreeSet::from_iter(marks().filter_map(|mark| mark.path.parent()));
        let known =
            (folders.into_iter().map(Path::to_owned).collect(), HashSet::from_iter(marks().map(|mark| mark.id.inode)));
        listing::list(&self.watches, &known, &self.state)
    }

    /// Rotation is many steps, and a listing takes time. So a log's files count only if two listings agree on them.
    fn settle(&mut self, first: &[Listed], unsettled: BTreeMap<PathBuf, Vec<Listed>>) {
        let second = self.list();
        let [first, second] = [first, &second]
            .map(|listing| HashSet::<_>::from_iter(listing.iter().map(|it| (&it.log, &it.path, it.id))));
        let moved = Vec::from_iter(first.symmetric_difference(&second));
        for (path, unknown) in unsettled {
            let Some(log) = self.logs.get_mut(&path).filter(|log| !log.is_unsure) else { continue };
            log.is_unsure =
                moved.iter().any(|(of, _, id)| **of == path || log.files.iter().any(|file| file.mark.id == *id));
            if !log.is_unsure {
                let settled = log.settle(&path, unknown);
                self.has_changed |= settled.as_ref().is_ok_and(|&has_changed| has_changed);
                log.note(&path, settled.map(drop));
            }
        }
    }

    fn forget_absent_logs(&mut self) {
        self.logs.retain(|_, log| !log.files.is_empty() || log.is_unsure);
        let absent =
            self.logs.iter().filter(|(_, log)| log.files.iter().all(|file| file.listed.is_none() && !file.is_open()));
        let mut absent = Vec::from_iter(absent.map(|(path, log)| (log.last_seen, path.clone())));
        // Of those that have not been seen in this run, none is known to be gone for good.
        absent.retain(|&(last_seen, _)| last_seen > 0);
        absent.sort_unstable();
        absent.iter().rev().skip(MAX_ABSENT_LOGS).for_each(|(_, path)| _ = self.logs.remove(path));
    }

    /// Reads up to a batch of what the last scan found. The logs take turns.
    pub fn read(&mut self, cutter: &Cutter) -> Records {
        let mut batch = Records::default();
        let mut turns = Vec::from_iter(self.logs.iter_mut().filter(|(_, log)| !log.is_unsure));
        turns.iter_mut().flat_map(|(_, log)| log.files.iter_mut().rev()).for_each(Followed::begin_round);
        let served = turns.partition_point(|(path, _)| **path <= self.last);
        turns.rotate_left(served);
        let mut turns = std::collections::VecDeque::from(turns);
        while batch.weight() < BATCH_WEIGHT
            && let Some((path, log)) = turns.pop_front()
        {
            if log.read(cutter, &mut batch) == Progress::Reading {
                self.last.clone_from(path);
                turns.push_back((path, log));
            }
        }
        batch
    }
}

impl Log {
    /// Finds its files among `listed`, and takes them out. Returns whether all is as it was.
    fn observe(&mut self, path: &Path, listed: &mut HashMap<FileId, Listed>, scan: u64) -> bool {
        let (mut is_as_it_was, mut outcome) = (true, Ok(()));
        for file in &mut self.files {
            let (was_blank, found) =
                (file.mark.head.is_empty(), listed.get(&file.mark.id).filter(|_| !file.is_overwritten));
            file.listed = None;
            if let Some(found) = found {
                outcome = outcome.and(file.observe(found.clone()));
                self.last_seen = scan;
            } else {
                outcome = outcome.and(file.observe_absence());
            }
            if file.listed.is_some() {
                listed.remove(&file.mark.id);
            }
            // A blank file looks the same before and after it is copied and emptied.
            is_as_it_was &= was_blank == file.mark.head.is_empty() && !file.is_overwritten;
        }
        let is_lost = |file: &Followed| file.listed.is_none() && !file.is_open();
        is_as_it_was &= !self.files.iter().any(is_lost) || self.files.iter().all(is_lost);
        self.note(path, outcome);
        is_as_it_was
    }

    fn note(&mut self, path: &Path, outcome: io::Result<()>) {
        self.is_unsure = outcome.is_err();
        // A file that is not found has been rotated meanwhile.
        let Some(error) = outcome.err().filter(|error| error.kind() != io::ErrorKind::NotFound) else { return };
        if self.last_error.replace(error.to_string()) != self.last_error {
            tracing::warn!("cannot follow {}: {error}; trying again", path.display());
        }
    }

    /// Works out what the unknown files are. Returns whether a mark has changed.
    fn settle(&mut self, path: &Path, unknown: Vec<Listed>) -> io::Result<bool> {
        let (mut opened, mut unreadable) = (Vec::new(), Vec::new());
        for listed in unknown {
            match file::open(&listed) {
                Ok(file) => opened.push((listed, file)),
                // An old file that no one asked for need not be readable.
                Err(error) if error.kind() == io::ErrorKind::PermissionDenied && !self.wants(&listed) => {
                    unreadable.push(listed)
                }
                Err(error) => return Err(located(listed.path.display(), &error)),
            }
        }
        let current = opened.iter().position(|(listed, _)| listed.role == Role::Current).map(|at| opened.remove(at));
        names::sort(&mut opened, |(listed, _)| match &listed.role {
            Role::Rotated { stamp, .. } => (stamp.clone(), listed.packing, listed.modified),
            _ => (Default::default(), listed.packing, listed.modified),
        });
        opened.extend(current);
        let mut has_changed = self.is_first_sight;
        for file in self.files.iter_mut().filter(|file| file.listed.is_none()) {
            if let Some((index, likeness)) = find_again(file, &opened) {
                file.move_to(opened.remove(index).0, likeness)?;
                has_changed = true;
            }
        }
        has_changed |= self.drop_lost_files(path);
        let mut outcome = self.drop_unfinished_copies(&mut opened)?;
        for listed in unreadable.into_iter().chain(opened.into_iter().map(|(listed, _)| listed)) {
            let mark = Mark { log: path.to_owned(), id: listed.id, is_done: !self.wants(&listed), ..Mark::default() };
            let mut file = Followed::new(mark);
            // If it has been renamed just now, the next scan finds it by its id.
            outcome = file.observe(listed).and(outcome);
            self.files.push(file);
        }
        // The copy that `copytruncate` makes is older than what then comes into the original.
        self.files.sort_by_key(Followed::is_current);
        self.is_first_sight = false;
        outcome.map(|()| has_changed)
    }

    fn wants(&self, listed: &Listed) -> bool {
        !self.is_first_sight || !matches!(listed.role, Role::Rotated { is_named: false, .. })
    }

    /// Leaves out what is a copy of the current file, for as long as that file still has all of it.
    ///
    /// After the inner error, the files that are left may be taken up but not yet read.
    fn drop_unfinished_copies(&self, unknown: &mut Vec<(Listed, File)>) -> io::Result<io::Result<()>> {
        let known = self.files.iter().find(|file| file.is_current());
        let new = unknown.last().filter(|(listed, _)| listed.role == Role::Current).map(|(_, file)| file);
        let Some(current) = known.and_then(Followed::plain_file).or(new).map(File::try_clone).transpose()? else {
            return Ok(Ok(()));
        };
        // A file that was born after the copy cannot be what was copied, however alike the two are.
        let (count, birth) = (unknown.len(), |file: &File| file.metadata().and_then(|it| it.created()).ok());
        unknown.retain(|(listed, file)| {
            let may_be =
                listed.role != Role::Current && listed.packing == Packing::Plain && birth(file) >= birth(&current);
            !(may_be && file::is_copy_of(file, &current).unwrap_or(false))
        });
        let emptied_meanwhile = io::Error::from(io::ErrorKind::NotFound);
        match known.map(|known| known.compare(&current, Packing::Plain)).transpose()? {
            Some(Likeness::Shorter | Likeness::Other) => Err(emptied_meanwhile),
            None if unknown.len() < count => Ok(Err(emptied_meanwhile)),
            _ => Ok(Ok(())),
        }
    }

    /// Forgets the files that are nowhere to be found. Returns whether there were any.
    fn drop_lost_files(&mut self, path: &Path) -> bool {
        let count = self.files.len();
        self.files.retain_mut(|file| {
            let is_lost = file.listed.is_none() && (file.is_overwritten || !file.is_open());
            let Mark { offset, is_done, is_drained, .. } = file.mark;
            if is_lost && !is_done && !is_drained && file.mark.id != FileId::default() {
                let fate = if file.is_overwritten { "was emptied, and no copy is beside it" } else { "is gone" };
                tracing::warn!("a file of {} {fate}; anything after its byte {offset} is lost", path.display());
            }
            if is_lost {
                // What it holds is still shipped.
                (file.mark.id, file.is_overwritten) = (FileId::default(), false);
            }
            !is_lost || file.is_open()
        });
        self.files.len() < count
    }

    fn read(&mut self, cutter: &Cutter, out: &mut Records) -> Progress {
        for index in 0..self.files.len() {
            let is_overtaken = self.files[index + 1..].iter().any(Followed::has_news);
            match self.files[index].read(cutter, is_overtaken, out) {
                Progress::AtEnd => {}
                progress => return progress,
            }
        }
        Progress::AtEnd
    }
}

/// The unknown file that has the content of one that has lost its name, or was emptied.
fn find_again(file: &Followed, unknown: &[(Listed, File)]) -> Option<(usize, Likeness)> {
    let likeness = |(listed, other): &(Listed, File)| match listed.role {
        _ if file.mark.head.is_empty() => Likeness::Other,
        // A log's next file may well start with the same banner. So this must be its file on a disk that was moved.
        Role::Current if file.is_open() || file.is_overwritten || file.mark.head.len() < SAMPLE => Likeness::Other,
        _ => match file.compare(other, listed.packing).unwrap_or(Likeness::Other) {
            Likeness::Shorter if listed.role == Role::Current || file.mark.is_done => Likeness::Other,
            likeness => likeness,
        },
    };
    let likenesses = Vec::from_iter(unknown.iter().map(likeness));
    let first = |wanted| Some((likenesses.iter().position(|&likeness| likeness == wanted)?, wanted));
    first(Likeness::Same).or_else(|| first(Likeness::Shorter))
}
