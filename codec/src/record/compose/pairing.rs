//! Joins neighbouring fields that have few values and seldom change, as Hehner pairs symbols.
//!
//! Flags, codes and constants then cost one guess for the lot, in both bits and time, and what they have in common
//! is paid for once.

use super::fields::Field;
use super::index::{NameMap, hash_text, mix};

/// How many records are watched before each decision.
const WINDOW: u64 = 256;
/// The most records between two decisions. They start closer, and the gap grows fourfold.
const LONGEST_GAP: u64 = 16 << 10;
/// The most values that a field may show in a window, to become quiet and to stay so.
const FEW_VALUES: usize = 8;
const TOO_MANY_VALUES: usize = 24;
/// A new combination is spelled and stored whole, so it should be short.
const MAX_JOINED: usize = 256;
pub(in crate::record) const MAX_QUIET: usize = 1024;

#[derive(Default)]
struct Watch {
    values: Vec<u64>,
    last: u64,
    count: u32,
    changes: u32,
}

#[derive(Default)]
pub(in crate::record) struct Pairing {
    quiet: NameMap<()>,
    watches: NameMap<Watch>,
    records: u64,
    /// The count of records at the next decision, or zero if there is to be none.
    decision: u64,
}

impl Pairing {
    /// Starts with these `quiet` names. One that `learns` watches its records for others.
    pub fn new(quiet: &[u64], learns: bool) -> Self {
        let decision = if learns { if quiet.is_empty() { WINDOW } else { LONGEST_GAP } } else { 0 };
        Self { quiet: quiet.iter().map(|&name| (name, ())).collect(), decision, ..Self::default() }
    }

    pub fn quiet_names(&self) -> Vec<u64> {
        let mut names: Vec<_> = self.quiet.keys().copied().collect();
        names.sort_unstable();
        names
    }

    /// Replaces each run of quiet fields with one field that spans them.
    pub fn join(&mut self, record: &[u8], fields: &mut Vec<Field>) {
        self.records += 1;
        if self.records <= self.decision && self.records + WINDOW > self.decision {
            self.watch(record, fields);
        }
        // The name of the last field, if it was quiet, as it was before any joining.
        let mut run = None;
        let mut is_first = true;
        let quiet = |name: u64| self.quiet.contains_key(&name).then_some(name);
        fields.dedup_by(|field, joined| {
            if std::mem::take(&mut is_first) {
                run = quiet(joined.name);
            }
            match (run, quiet(field.name)) {
                (Some(first), Some(_)) if field.span.end - joined.span.start <= MAX_JOINED => {
                    *joined = Field { name: mix(first, 0), span: joined.span.start..field.span.end };
                    true
                }
                (_, next) => {
                    run = next;
                    false
                }
            }
        });
    }

    fn watch(&mut self, record: &[u8], fields: &[Field]) {
        for field in fields {
            if self.watches.len() == MAX_QUIET && !self.watches.contains_key(&field.name) {
                continue;
            }
            let (watch, hash) = (self.watches.entry(field.name).or_default(), hash_text(&record[field.span.clone()]));
            watch.count += 1;
            watch.changes += u32::from(std::mem::replace(&mut watch.last, hash) != hash);
            if watch.values.len() <= TOO_MANY_VALUES && !watch.values.contains(&hash) {
                watch.values.push(hash);
            }
        }
        if self.records == self.decision {
            self.decide();
        }
    }

    fn decide(&mut self) {
        for (name, watch) in std::mem::take(&mut self.watches) {
            if watch.values.len() > TOO_MANY_VALUES {
                self.quiet.remove(&name);
            } else if watch.values.len() <= FEW_VALUES
                && watch.count >= 32
                && watch.changes * 2 < watch.count
                && self.quiet.len() < MAX_QUIET
            {
                self.quiet.insert(name, ());
            }
        }
        self.decision += LONGEST_GAP.min(3 * self.decision);
    }
}
