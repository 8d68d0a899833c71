//! What is wrong with a stream, for as long as it is.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use super::layout::Kind;
use super::room::is_shortage;

#[derive(Default)]
pub struct Troubles {
    /// The last commit failed.
    pub writing: Option<Failure>,
    /// The weight of the last commit that found no room.
    pub refused: u64,
    /// The last try to start a new log, to seal, or to remove a file failed.
    pub rotating: Option<Failure>,
    pub sealing: Option<Failure>,
    pub expiring: Option<Failure>,
    /// By segment.
    damage: BTreeMap<u64, Damage>,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Failure {
    pub text: String,
    pub is_shortage: bool,
}

struct Damage {
    text: String,
    kind: Kind,
    path: PathBuf,
    /// The file as it was found. Once it is moved or replaced, the damage is forgotten.
    stamp: Stamp,
}

type Stamp = (u64, SystemTime);

fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}

/// A stream's state, for `/healthz` and the metrics.
#[derive(Default)]
pub struct Health {
    pub damage: Vec<String>,
    pub failures: Vec<String>,
}

impl Failure {
    pub fn new(text: String, error: &io::Error) -> Self {
        Self { text, is_shortage: is_shortage(error) }
    }
}

impl Troubles {
    pub fn note_damage(&mut self, folder: &Path, first: u64, text: String) {
        let found = [Kind::Log, Kind::Sealed].into_iter().find_map(|kind| {
            let path = kind.path(folder, first);
            Some(Damage { text: text.clone(), kind, stamp: stamp(&path)?, path })
        });
        self.damage.extend(found.map(|damage| (first, damage)));
    }

    /// The logs that are known to be damaged, each with its message.
    pub fn damaged_logs(&mut self) -> BTreeMap<u64, String> {
        self.damage.retain(|_, damage| damage.kind != Kind::Log || damage.is_current());
        let logs = self.damage.iter().filter(|(_, damage)| damage.kind == Kind::Log);
        logs.map(|(&first, damage)| (first, damage.text.clone())).collect()
    }

    pub fn health(&mut self) -> Health {
        self.damage.retain(|_, damage| damage.is_current());
        let failures = [&self.writing, &self.rotating, &self.sealing, &self.expiring].into_iter().flatten();
        Health {
            damage: self.damage.values().map(|damage| damage.text.clone()).collect(),
            failures: failures.map(|failure| failure.text.clone()).collect(),
        }
    }
}

impl Damage {
    fn is_current(&self) -> bool {
        stamp(&self.path) == Some(self.stamp)
    }
}
