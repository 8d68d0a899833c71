//! The daemon under 1,000 senders, the delay of a slow stream, and sealed files beside plain archives.
//!
//! `cargo bench --bench daemon [-- FILE...]`. The senders share the lines of the first file, and every file is sealed.
//! Without files the data is generated. The daemon is a second copy of this program, so that its memory is its own.
//!
//! With `-- --range` it times the reading of an hour out of a stream of 1 GB instead.

use std::collections::{HashMap, VecDeque};
use std::error::Error;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{env, fs};

use gramz_benches::sample;
use gramz_daemon::internal::{
    Config, Selection, Server, Service, allow_open_files, seal_stream, tail_selection, write_history,
};
use gramz_daemon::{Client, Flush, SendOptions, Sender};
use tokio::task::{JoinSet, spawn_blocking};
use tokio::time::sleep_until;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// When each record that is on its way to a stream's follower was sent. Equal records are matched in order.
type Departures = Mutex<HashMap<Vec<u8>, VecDeque<Instant>>>;

const SENDERS: usize = 1000;
const STREAMS: usize = 10;
/// Each sender awaits its acknowledgement after this many records, while it warms up and under full load.
const ROUND: usize = 250;
const WARM_UP_ROUNDS: usize = 2;
const LOAD_TIME: Duration = Duration::from_secs(4);
const TRICKLE_INTERVAL: Duration = Duration::from_millis(250);
const TRICKLE_RECORDS: usize = 16;
/// 50 records a second.
const LIVE_INTERVAL: Duration = Duration::from_millis(20);
const LIVE_RECORDS: usize = 250;
const HISTORY_BYTES: usize = 1_000_000_000;
const HISTORY_HOURS: usize = 72;
const HOUR: u64 = 3600;
const TIME_LIMIT: Duration = Duration::from_secs(300);

#[tokio::main]
async fn main() -> Result<()> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    match &arguments[..] {
        [flag, dir] if flag == "--serve" => return serve(dir).await,
        // `cargo test --benches` runs this too, and passes no such flag.
        _ if !arguments.iter().any(|flag| flag == "--bench") => return Ok(()),
        _ => {}
    }
    let files = arguments.iter().filter(|argument| !argument.starts_with('-'));
    let mut inputs = files.map(|path| Ok((path.clone(), fs::read(path)?))).collect::<Result<Vec<_>>>()?;
    if inputs.is_empty() {
        inputs.extend(["access", "csv", "jsonl"].map(|format| (format.to_owned(), sample::generate(format, 16 << 20))));
    }
    allow_open_files(2 * SENDERS as u64);
    if arguments.iter().any(|flag| flag == "--range") {
        return tokio::time::timeout(TIME_LIMIT, range(&inputs[0].1)).await?;
    }
    tokio::time::timeout(TIME_LIMIT, report(&inputs)).await?
}

async fn report(inputs: &[(String, Vec<u8>)]) -> Result<()> {
    let (name, bytes) = &inputs[0];
    let lines: Arc<[Vec<u8>]> = bytes.split_inclusive(|&byte| byte == b'\n').map(<[u8]>::to_vec).collect();
    let mean = bytes.len().checked_div(lines.len()).ok_or("the first file is empty")?;
    println!("{SENDERS} senders into {STREAMS} streams over TCP; {name}, {mean} bytes a record\n");
    println!("| Flush | Durable records/s | Send to tail, p50 | p99 | Daemon's peak memory |\n|---|---|---|---|---|");
    for flush in [Flush::Batch, Flush::Record] {
        fleet(flush, &lines).await?;
    }
    println!("\nOne sender at 50 records a second; a sync of this disk takes {:.1?}\n", sync_time()?);
    println!("| Flush | Send to tail, p50 | p99 |\n|---|---|---|");
    for flush in [Flush::Batch, Flush::Record] {
        live(flush, &lines).await?;
    }
    println!("\n| Input | Bytes | Sealed | Plain gramz | Sealed over plain |\n|---|---|---|---|---|");
    for (name, bytes) in inputs {
        let (sealed, plain) = (sealed_size(bytes).await?, gramz_codec::compress(bytes, Default::default())?.len());
        println!("| {name} | {} | {sealed} | {plain} | {:.4} |", bytes.len(), sealed as f64 / plain as f64);
    }
    Ok(())
}

async fn fleet(flush: Flush, lines: &Arc<[Vec<u8>]>) -> Result<()> {
    let daemon = Daemon::start()?;
    let mut hosts = Vec::new();
    for number in 0..SENDERS {
        let sender = daemon.client.sender(&stream_name(number), SendOptions::default().flush(flush)).await?;
        hosts.push(Host { number, sender, lines: lines.clone(), next: number * lines.len() / SENDERS });
    }
    hosts = each(hosts, |host| host.rounds(|round| round < WARM_UP_ROUNDS)).await?;

    let stored = |hosts: &[Host]| hosts.iter().map(|host| host.sender.acknowledged()).sum::<u64>();
    let (before, start) = (stored(&hosts), Instant::now());
    hosts = each(hosts, |host| host.rounds(move |_| start.elapsed() < LOAD_TIME)).await?;
    let rate = (stored(&hosts) - before) as f64 / start.elapsed().as_secs_f64();

    let departures: Vec<Arc<Departures>> = (0..STREAMS).map(|_| Arc::default()).collect();
    let mut followers = JoinSet::new();
    for (stream, departures) in departures.iter().enumerate() {
        let end: u64 = hosts.iter().skip(stream).step_by(STREAMS).map(|host| host.sender.acknowledged()).sum();
        // Starting at the last stored record puts the search for the stream's end before the measurement.
        let mut tail = daemon.client.follow(&stream_name(stream), end).await?;
        tail.next().await?;
        followers.spawn(follow(tail, departures.clone()));
    }
    let start = Instant::now();
    let _hosts = each(hosts, |host| {
        let departures = departures[host.number % STREAMS].clone();
        host.trickle(start, departures)
    })
    .await?;
    let mut delays = followers.join_all().await.into_iter().collect::<Result<Vec<_>>>()?.concat();
    delays.sort();
    let [p50, p99] = [50, 99].map(|percent| delays[delays.len() * percent / 100].as_millis());
    println!("| {flush:?} | {rate:.0} | {p50} ms | {p99} ms | {} |", daemon.peak_memory());
    Ok(())
}

async fn live(flush: Flush, lines: &[Vec<u8>]) -> Result<()> {
    let daemon = Daemon::start()?;
    let mut sender = daemon.client.sender("live", SendOptions::default().flush(flush)).await?;
    let (mut tail, mut delays) = (daemon.client.follow("live", 1).await?, Vec::new());
    let start = Instant::now();
    let due = |number: usize| start + LIVE_INTERVAL * number as u32;
    let send = async {
        for (number, line) in lines.iter().cycle().take(LIVE_RECORDS).enumerate() {
            sleep_until(due(number).into()).await;
            sender.send(line).await?;
        }
        Result::Ok(())
    };
    let read = async {
        while delays.len() < LIVE_RECORDS {
            let count = tail.next().await?.ok_or("a followed stream ended")?.records().len();
            delays.extend((delays.len()..delays.len() + count).map(|number| due(number).elapsed()));
        }
        Ok(())
    };
    tokio::try_join!(send, read)?;
    delays.sort();
    let [p50, p99] = [50, 99].map(|percent| delays[delays.len() * percent / 100]);
    println!("| {flush:?} | {p50:.1?} | {p99:.1?} |");
    Ok(())
}

/// The median time to append a line to a file and sync it.
fn sync_time() -> Result<Duration> {
    let mut file = tempfile::tempfile_in(env!("CARGO_TARGET_TMPDIR"))?;
    let time = |_| {
        let start = Instant::now();
        file.write_all(&[b'x'; 100]).and_then(|()| file.sync_data()).map(|()| start.elapsed())
    };
    let mut times = (0..51).map(time).collect::<io::Result<Vec<_>>>()?;
    times.sort();
    Ok(times[times.len() / 2])
}

/// The stream is the sample over and over, in files of an hour. The hour that is read lies across two of them.
async fn range(sample: &[u8]) -> Result<()> {
    let dir = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let lines = Vec::from_iter(sample.split_inclusive(|&byte| byte == b'\n'));
    let per_minute = (HISTORY_BYTES / HISTORY_HOURS / 60 * lines.len()).div_ceil(sample.len());
    let (start, mut first) = (gramz_daemon::internal::now() - HISTORY_HOURS as u64 * HOUR, 1);
    for hour in 0..HISTORY_HOURS {
        let minute = |minute: usize| {
            let records = (0..per_minute).map(|index| lines[(minute * per_minute + index) % lines.len()]);
            (start + 60 * minute as u64, records.collect())
        };
        first = write_history(&dir.path().join("days"), first, (60 * hour..60 * (hour + 1)).map(minute))?;
    }
    let daemon = Daemon::start_in(dir)?;
    seal_stream(&daemon.client, "days").await?;
    let since = start + HISTORY_HOURS as u64 / 2 * HOUR + HOUR / 2;
    let mut times = Vec::new();
    println!("| Read | Bytes | Time |\n|---|---|---|");
    for (name, since, until) in [("All", None, None), ("An hour", Some(since), Some(since + HOUR))] {
        let (begun, mut bytes) = (Instant::now(), 0);
        let mut tail = tail_selection(&daemon.client, "days", 1, Selection { since, until, last: None }, false).await?;
        while let Some(batch) = tail.next().await? {
            bytes += batch.bytes().len();
        }
        times.push(begun.elapsed().as_secs_f64());
        println!("| {name} | {bytes} | {:.2?} |", begun.elapsed());
    }
    println!("\nThe hour takes {:.1}% of the time for all", 100.0 * times[1] / times[0]);
    Ok(())
}

fn stream_name(number: usize) -> String {
    format!("stream{}", number % STREAMS)
}

/// Has all hosts do `work` at once.
async fn each<F>(hosts: Vec<Host>, work: impl Fn(Host) -> F) -> Result<Vec<Host>>
where
    F: Future<Output = Result<Host>> + Send + 'static,
{
    let done = hosts.into_iter().map(work).collect::<JoinSet<_>>().join_all().await;
    let mut hosts = done.into_iter().collect::<Result<Vec<_>>>()?;
    hosts.sort_by_key(|host| host.number);
    Ok(hosts)
}

/// One sender, and its place in the lines.
struct Host {
    number: usize,
    sender: Sender,
    lines: Arc<[Vec<u8>]>,
    next: usize,
}

impl Host {
    async fn send_line(&mut self) -> Result<()> {
        self.sender.send(&self.lines[self.next]).await?;
        self.next = (self.next + 1) % self.lines.len();
        Ok(())
    }

    async fn rounds(mut self, goes_on: impl Fn(usize) -> bool) -> Result<Self> {
        for _ in (0..).take_while(|&round| goes_on(round)) {
            for _ in 0..ROUND {
                self.send_line().await?;
            }
            self.sender.flush().await?;
        }
        Ok(self)
    }

    async fn trickle(mut self, start: Instant, departures: Arc<Departures>) -> Result<Self> {
        for count in 0..TRICKLE_RECORDS {
            // A delay counts from when the record was due, so that a sender that is held up cannot hide it.
            let due = start + TRICKLE_INTERVAL.mul_f64(count as f64 + self.number as f64 / SENDERS as f64);
            sleep_until(due.into()).await;
            departures.lock().unwrap().entry(self.lines[self.next].clone()).or_default().push_back(due);
            self.send_line().await?;
        }
        Ok(self)
    }
}

async fn follow(mut tail: gramz_daemon::Tail, departures: Arc<Departures>) -> Result<Vec<Duration>> {
    let mut delays = Vec::new();
    while delays.len() < SENDERS / STREAMS * TRICKLE_RECORDS {
        let batch = tail.next().await?.ok_or("a followed stream ended")?;
        let mut departures = departures.lock().unwrap();
        for record in batch.records() {
            let departure = departures.get_mut(record).and_then(VecDeque::pop_front);
            delays.push(departure.ok_or("a record arrived that was not sent")?.elapsed());
        }
    }
    Ok(delays)
}

async fn sealed_size(bytes: &[u8]) -> Result<u64> {
    let mut daemon = Daemon::start()?;
    let mut sender = daemon.client.sender("sealed", SendOptions::default()).await?;
    gramz_daemon::internal::send_lines(&mut sender, bytes).await??;
    sender.finish().await?;
    // Waiting closes the daemon's input, at which it seals and exits.
    if !daemon.child.wait()?.success() {
        return Err("the daemon failed".into());
    }
    let mut size = 0;
    for entry in fs::read_dir(daemon.dir.path().join("sealed"))? {
        let path = entry?.path();
        size += if path.extension().is_some_and(|extension| extension == "gmz") { path.metadata()?.len() } else { 0 };
    }
    Ok(size)
}

struct Daemon {
    child: Child,
    client: Client,
    dir: tempfile::TempDir,
}

impl Daemon {
    fn start() -> Result<Self> {
        // The system's temporary folder may be in memory, where a sync costs nothing.
        Self::start_in(tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?)
    }

    fn start_in(dir: tempfile::TempDir) -> Result<Self> {
        let mut command = Command::new(env::current_exe()?);
        let mut child = command.arg("--serve").arg(dir.path()).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let mut address = String::new();
        BufReader::new(child.stdout.take().ok_or("the daemon has no output")?).read_line(&mut address)?;
        Ok(Self { child, client: Client::new(address.trim())?, dir })
    }

    fn peak_memory(&self) -> String {
        let status = fs::read_to_string(format!("/proc/{}/status", self.child.id())).unwrap_or_default();
        let kib = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok());
        kib.map_or("unknown".to_owned(), |kib: u64| format!("{} MB", kib * 1024 / 1_000_000))
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// Serves with the defaults of `gramz serve`, until standard input ends.
async fn serve(dir: impl AsRef<Path>) -> Result<()> {
    let listeners = vec![(Service::Native, "127.0.0.1:0".parse()?)];
    let server = Server::bind(Config { dir: dir.as_ref().to_owned(), listeners, ..Config::default() }).await?;
    server.addresses().for_each(|address| println!("{address}"));
    Ok(server.run(async { _ = spawn_blocking(|| io::stdin().read(&mut [0])).await }).await?)
}
