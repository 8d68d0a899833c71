//! The one task that writes to a stream's log. Whatever arrives during one sync shares the next: group commit.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use tokio::sync::{mpsc, oneshot};

use super::commit::Commit;
use super::log::Log;
use super::stream::Stream;
use crate::name::SenderId;
use crate::protocol::refusal::Refusal;
use crate::records::{BATCH_WEIGHT, Records};
use crate::{blocking, lock};

/// How many senders that left without finishing a stream remembers. The longest silent are forgotten first.
const MAX_ABSENT_SENDERS: usize = 10_000;

/// The pause after the disk refused to start a new log.
const ROTATION_RETRY: Duration = Duration::from_secs(10);

type Reply = oneshot::Sender<Result<(), Refusal>>;

pub enum Command {
    /// `origin` is the sender, and how many of its records come before these.
    Append {
        origin: Option<(SenderId, u64)>,
        records: Records,
        reply: Reply,
    },
    Grammar {
        packed: Vec<u8>,
        reply: Reply,
    },
    Join {
        sender: SenderId,
        reply: oneshot::Sender<u64>,
    },
    Leave {
        sender: SenderId,
        finished: bool,
    },
    Close {
        reply: Reply,
    },
}

/// What the commits so far add up to.
#[derive(Default)]
pub struct State {
    /// Each sender's count of records, and the tick at which it last changed.
    positions: HashMap<SenderId, (u64, u64)>,
    tick: u64,
    pub grammar: Option<Vec<u8>>,
    /// The bytes of records in the current log, an empty one counting as 1.
    size: u64,
    /// When the current log got its first record.
    since: Option<SystemTime>,
}

impl State {
    pub fn apply(&mut self, commit: Commit) {
        for (sender, count) in commit.positions {
            self.tick += 1;
            self.positions.insert(sender, (count, self.tick));
        }
        commit.forgotten.iter().for_each(|sender| _ = self.positions.remove(sender));
        self.grammar = commit.grammar.or(self.grammar.take());
        if !commit.records.is_empty() {
            self.size += commit.records.bytes().len().max(commit.records.len()) as u64;
            self.since = self.since.or(SystemTime::UNIX_EPOCH.checked_add(Duration::from_secs(commit.time)));
        }
    }

    fn position(&self, sender: &SenderId) -> u64 {
        self.positions.get(sender).map_or(0, |&(count, _)| count)
    }
}

/// Commands that share one commit.
#[derive(Default)]
struct Group {
    commit: Commit,
    positions: HashMap<SenderId, u64>,
    replies: Vec<Reply>,
    close: Option<Reply>,
}

pub struct Writer {
    stream: Arc<Stream>,
    log: Log,
    state: State,
    connections: HashMap<SenderId, usize>,
    rotation_failed: Option<std::time::Instant>,
}

impl Writer {
    pub fn new(stream: Arc<Stream>, log: Log, state: State) -> Self {
        Self { stream, log, state, connections: HashMap::new(), rotation_failed: None }
    }

    pub async fn run(mut self, mut queue: mpsc::UnboundedReceiver<Command>) {
        loop {
            let mut group = Group::default();
            let mut command = match self.time_to_rotation() {
                Some(wait) => tokio::time::timeout(wait, queue.recv()).await.ok().flatten(),
                None => queue.recv().await,
            };
            while let Some(next) = command {
                self.stage(next, &mut group);
                let has_room = group.commit.records.weight() < BATCH_WEIGHT && group.close.is_none();
                command = has_room.then(|| queue.try_recv().ok()).flatten();
            }
            let close = group.close.take();
            self = blocking(move || {
                self.commit(group);
                if self.time_to_rotation() == Some(Duration::ZERO) {
                    self.rotation_failed = self.rotate().is_err().then(std::time::Instant::now);
                }
                self
            })
            .await;
            if let Some(reply) = close {
                _ = reply.send(blocking(move || self.rotate()).await);
                return;
            }
        }
    }

    fn stage(&mut self, command: Command, group: &mut Group) {
        match command {
            Command::Append { origin, records, reply } => {
                let mut known = 0;
                if let Some((sender, before)) = origin {
                    // A connection that its sender has given up may deliver the same records as the one after it.
                    let position = group.positions.entry(sender).or_insert_with(|| self.state.position(&sender));
                    known = position.saturating_sub(before).min(records.len() as u64) as usize;
                    *position = (*position).max(before.saturating_add(records.len() as u64));
                }
                group.commit.records.extend_from(&records, known..records.len());
                group.replies.push(reply);
            }
            Command::Grammar { packed, reply } => {
                group.commit.grammar = Some(packed);
                group.replies.push(reply);
            }
            Command::Join { sender, reply } => {
                *self.connections.entry(sender).or_default() += 1;
                group.commit.forgotten.retain(|forgotten| *forgotten != sender);
                _ = reply.send(self.state.position(&sender));
            }
            Command::Leave { sender, finished } => match self.connections.get_mut(&sender) {
                Some(count @ 2..) => *count -= 1,
                _ => {
                    self.connections.remove(&sender);
                    group.commit.forgotten.extend((finished && self.state.position(&sender) > 0).then_some(sender));
                }
            },
            Command::Close { reply } => group.close = Some(reply),
        }
    }

    fn commit(&mut self, Group { commit, positions, replies, .. }: Group) {
        let commit = Commit { time: now(), positions: positions.into_iter().collect(), ..commit };
        let result = if commit.is_empty() { Ok(()) } else { self.write(commit) };
        replies.into_iter().for_each(|reply| _ = reply.send(result.clone()));
    }

    fn write(&mut self, commit: Commit) -> Result<(), Refusal> {
        self.log.append(&commit).map_err(|error| self.stream.write_failed("write to", &error))?;
        let metrics = &self.stream.metrics;
        metrics.commits.add(1);
        metrics.records.add(commit.records.len() as u64);
        metrics.record_bytes.add(commit.records.bytes().len() as u64);
        self.state.apply(commit);
        self.stream.end.send_replace(self.log.next());
        Ok(())
    }

    /// How long until the log is due to be sealed, if it has records.
    fn time_to_rotation(&self) -> Option<Duration> {
        let (settings, age) = (&self.stream.settings, self.state.since?.elapsed().unwrap_or_default());
        let wait =
            if self.state.size >= settings.seal_size { Duration::ZERO } else { settings.seal_age.saturating_sub(age) };
        Some(
            wait.max(self.rotation_failed.map_or(Duration::ZERO, |time| ROTATION_RETRY.saturating_sub(time.elapsed()))),
        )
    }

    /// Starts a new log, which leaves the current one to the sealer.
    fn rotate(&mut self) -> Result<(), Refusal> {
        let first = self.log.next();
        if first == self.log.first() {
            return Ok(());
        }
        let checkpoint = self.checkpoint();
        let log = self.log.settle().and_then(|()| Log::create(&self.stream.folder, first, &checkpoint));
        self.log = log.map_err(|error| self.stream.write_failed("start a new log for", &error))?;
        self.state = State::default();
        self.state.apply(checkpoint);
        lock(&self.stream.segments).logs.insert(first);
        Ok(())
    }

    /// The commit that carries the senders over to a new log, the longest silent first.
    fn checkpoint(&self) -> Commit {
        let mut senders: Vec<_> = self.state.positions.iter().collect();
        senders.sort_unstable_by_key(|&(sender, &(_, tick))| Reverse((self.connections.contains_key(sender), tick)));
        senders.truncate(self.connections.len() + MAX_ABSENT_SENDERS);
        let positions = senders.into_iter().rev().map(|(&sender, &(count, _))| (sender, count)).collect();
        Commit { time: now(), positions, grammar: self.state.grammar.clone(), ..Commit::default() }
    }
}

fn now() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs())
}
