//! The one task that writes to a stream's log. Whatever arrives during one sync shares the next: group commit.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, SystemTime};
use std::{fs, io};

use tokio::sync::{mpsc, oneshot};

use super::commit::Commit;
use super::layout::{self, Kind};
use super::log::Log;
use super::room::SMALL_COMMIT;
use super::stream::Stream;
use crate::name::SenderId;
use crate::protocol::refusal::Refusal;
use crate::records::Records;
use crate::time::now;
use crate::{blocking, lock};

/// How many senders that left without finishing a stream remembers. The longest silent are forgotten first.
const MAX_ABSENT_SENDERS: usize = 10_000;

/// The pause after the disk refused to start a new log.
const ROTATION_RETRY: Duration = Duration::from_secs(1);

type Reply = oneshot::Sender<Result<(), Arc<io::Error>>>;
type RotationReply = oneshot::Sender<Result<(), Refusal>>;

pub enum Command {
    /// `origin` is the sender, and how many of its records come before these.
    Append {
        origin: Option<(SenderId, u64)>,
        records: Arc<Records>,
        range: Range<usize>,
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
    /// Leaves the records so far to the sealer. With `close` the writer then ends.
    Rotate {
        close: bool,
        reply: RotationReply,
    },
    /// The settings have changed, or the log may be gone.
    Wake,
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
    pub last_arrival: Option<u64>,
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
            self.last_arrival = Some(commit.time);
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
    rotate: Option<(bool, RotationReply)>,
    is_woken: bool,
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
            let room = &self.stream.room;
            let limit = room.commit_limit().min(if room.is_short() { SMALL_COMMIT } else { usize::MAX });
            while let Some(next) = command {
                self.stage(next, &mut group);
                let has_room = group.commit.records.weight() < limit && group.rotate.is_none();
                command = has_room.then(|| queue.try_recv().ok()).flatten();
            }
            let (rotate, rotated);
            (rotate, self, rotated) = blocking(move || {
                let rotate = group.rotate.take();
                self.commit(group);
                let is_due = rotate.is_some() || self.time_to_rotation() == Some(Duration::ZERO);
                let rotated = if is_due { self.rotate() } else { Ok(()) };
                (rotate, self, rotated)
            })
            .await;
            if let Some((close, reply)) = rotate {
                _ = reply.send(rotated);
                if close {
                    return;
                }
            }
        }
    }

    fn stage(&mut self, command: Command, group: &mut Group) {
        match command {
            Command::Append { origin, records, range, reply } => {
                let mut known = 0;
                if let Some((sender, before)) = origin {
                    // A connection that its sender has given up may deliver the same records as the one after it.
                    let position = group.positions.entry(sender).or_insert_with(|| self.state.position(&sender));
                    known = position.saturating_sub(before).min(range.len() as u64) as usize;
                    *position = (*position).max(before.saturating_add(range.len() as u64));
                }
                group.commit.records.extend_from(&records, range.start + known..range.end);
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
            Command::Rotate { close, reply } => group.rotate = Some((close, reply)),
            Command::Wake => group.is_woken = true,
        }
    }

    fn commit(&mut self, Group { commit, positions, replies, is_woken, .. }: Group) {
        let commit = Commit { time: now(), positions: positions.into_iter().collect(), ..commit };
        if is_woken {
            _ = self.keep_log();
        }
        let result = if commit.is_empty() { Ok(()) } else { self.write(commit).map_err(Arc::new) };
        replies.into_iter().for_each(|reply| _ = reply.send(result.clone()));
    }

    fn write(&mut self, commit: Commit) -> io::Result<()> {
        self.keep_log()?;
        // A restart would refuse the stream, and with it these records.
        if let Some(damage) = lock(&self.stream.troubles).damaged_logs().into_values().next() {
            return Err(io::Error::other(format!("{damage}; move that file away to go on")));
        }
        // The bytes count before they are written, so that two streams cannot both take the last room.
        let coming = self.log.length() + commit.records.weight() as u64;
        lock(&self.stream.segments).set_log(self.log.first(), coming);
        let written = self.stream.room.claim(coming).and_then(|()| self.log.append(&commit));
        lock(&self.stream.segments).set_log(self.log.first(), self.log.length());
        written?;
        let metrics = &self.stream.metrics;
        metrics.commits.add(1);
        metrics.records.add(commit.records.len() as u64);
        metrics.record_bytes.add(commit.records.bytes().len() as u64);
        self.state.apply(commit);
        *lock(&self.stream.last_arrival) = self.state.last_arrival;
        self.stream.end.send_replace(self.log.next());
        Ok(())
    }

    /// How long until the log is due to be sealed, if it has records.
    fn time_to_rotation(&self) -> Option<Duration> {
        let (settings, age) = (self.stream.settings(), self.state.since?.elapsed().unwrap_or_default());
        let is_full = self.state.size >= settings.seal_size.min(self.stream.room.log_limit());
        let wait = if is_full { Duration::ZERO } else { settings.seal_age.saturating_sub(age) };
        Some(
            wait.max(self.rotation_failed.map_or(Duration::ZERO, |time| ROTATION_RETRY.saturating_sub(time.elapsed()))),
        )
    }

    /// Starts a new log, which leaves the current one to the sealer.
    fn rotate(&mut self) -> Result<(), Refusal> {
        let stream = self.stream.clone();
        let rotated = stream.room.lend(|| {
            self.keep_log()?;
            if self.log.next() == self.log.first() { Ok(()) } else { self.log.settle().and_then(|()| self.start_log()) }
        });
        self.rotation_failed = rotated.is_err().then(std::time::Instant::now);
        stream.note(|troubles| &mut troubles.rotating, "start a new log for", rotated.as_ref())
    }

    fn start_log(&mut self) -> io::Result<()> {
        let checkpoint = self.checkpoint();
        self.log = Log::create(&self.stream.folder, self.log.next(), &checkpoint)?;
        self.state = State { last_arrival: self.state.last_arrival, ..State::default() };
        self.state.apply(checkpoint);
        lock(&self.stream.segments).set_log(self.log.first(), self.log.length());
        self.stream.room.wake.notify_one();
        Ok(())
    }

    /// Makes sure that a restart would find the log. If it was removed, the stream goes on in a new one after a gap.
    fn keep_log(&mut self) -> io::Result<()> {
        match self.log.check() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            checked => return checked,
        }
        let (folder, lost, next) = (self.stream.folder.clone(), self.log.first(), self.log.next());
        if !folder.is_dir() {
            // If the daemon's own folder is gone too, so is its lock, and this fails.
            fs::create_dir(&folder)
                .map_err(|error| io::Error::new(error.kind(), format!("its folder is gone: {error}")))?;
            folder.parent().map_or(Ok(()), layout::sync_folder)?;
        }
        if Kind::list_all(&folder)?.iter().any(|&(first, kind)| first >= lost && kind != Kind::Partial) {
            return Err(io::Error::other("another program has replaced its files; restart the daemon"));
        }
        self.start_log()?;
        tracing::error!("the log of stream {} was removed; it goes on at record {next}", self.stream.name);
        if lost != next {
            lock(&self.stream.segments).remove_log(lost);
        }
        self.stream.forget_missing();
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
