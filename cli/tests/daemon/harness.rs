//! Starts daemons and clients, and makes their data.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{fs, thread};

use gramz_daemon::Client;
use tempfile::TempDir;

/// Only a test that has already failed waits this long.
pub const PATIENCE: Duration = Duration::from_secs(120);

const BINARY: &str = env!("CARGO_BIN_EXE_gramz");

/// The daemon's Unix socket. Unlike a port that the system chose, it is the same after a restart.
pub const SOCKET: &str = "unix:socket";

pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < PATIENCE, "never happened: {what}");
        thread::sleep(Duration::from_millis(10));
    }
}

/// A seeded xorshift generator.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 16) % bound
    }
}

/// Log lines that each name their sender and their number.
pub fn lines(sender: &str, numbers: std::ops::Range<u64>) -> String {
    let line = |n: u64| {
        format!("Mar  3 10:{:02}:{:02} {sender} app[7]: request {n} took {} ms\n", n / 60 % 60, n % 60, n * n % 977)
    };
    numbers.map(line).collect()
}

/// Lines that no model can make small.
pub fn noisy_lines(numbers: std::ops::Range<u64>) -> String {
    let mut random = Random(7 + numbers.start);
    numbers.map(|number| format!("event {number} has the key {:012x}\n", random.below(1 << 48))).collect()
}

pub fn lines_of(sender: &str, all: &str) -> String {
    all.split_inclusive('\n').filter(|line| line.contains(sender)).collect()
}

/// Compares long texts without printing them.
#[track_caller]
pub fn assert_same(actual: &str, expected: &str) {
    let difference =
        actual.lines().zip(expected.lines()).enumerate().find(|(_, (actual, expected))| actual != expected);
    assert!(actual == expected, "{} bytes for {}; first difference: {difference:?}", actual.len(), expected.len());
}

pub fn block_on<T>(task: impl Future<Output = T>) -> T {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    runtime.block_on(async { tokio::time::timeout(PATIENCE, task).await.expect("the task finishes") })
}

/// A child whose output is collected, and which does not outlive its test.
pub struct Process {
    child: Child,
    outputs: [Arc<Mutex<Vec<u8>>>; 2],
    collectors: Vec<thread::JoinHandle<()>>,
}

impl Process {
    pub fn spawn(command: &mut Command) -> Self {
        let command =
            command.env_remove("GRAMZ_TOKEN").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let pipes: [Box<dyn Read + Send>; 2] =
            [Box::new(child.stdout.take().unwrap()), Box::new(child.stderr.take().unwrap())];
        let outputs: [Arc<Mutex<Vec<u8>>>; 2] = Default::default();
        let collect = |(mut pipe, output): (Box<dyn Read + Send>, Arc<Mutex<Vec<u8>>>)| {
            thread::spawn(move || {
                let mut buffer = vec![0; 1 << 16];
                while let Ok(count @ 1..) = pipe.read(&mut buffer) {
                    output.lock().unwrap().extend(&buffer[..count]);
                }
            })
        };
        Self { child, collectors: pipes.into_iter().zip(outputs.clone()).map(collect).collect(), outputs }
    }

    pub fn write(&mut self, text: &str) {
        self.child.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    }

    pub fn stdout(&self) -> String {
        String::from_utf8_lossy(&self.outputs[0].lock().unwrap()).into_owned()
    }

    pub fn stderr(&self) -> String {
        String::from_utf8_lossy(&self.outputs[1].lock().unwrap()).into_owned()
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn signal(&self, name: &str) {
        assert!(Command::new("sh").args(["-c", &format!("kill -{name} {}", self.id())]).status().unwrap().success());
    }

    pub fn terminate(&self) {
        self.signal("TERM");
    }

    /// Waits for the exit, with the input still open.
    pub fn exit(&mut self) -> ExitStatus {
        wait_until("a process exits", || self.child.try_wait().unwrap().is_some());
        self.collectors.drain(..).for_each(|collector| collector.join().unwrap());
        self.child.wait().unwrap()
    }

    /// Ends the input, expects success, and returns the output.
    #[track_caller]
    pub fn succeeds(mut self) -> String {
        drop(self.child.stdin.take());
        assert!(self.exit().success(), "{}", self.stderr());
        self.stdout()
    }

    /// Ends the input, expects a failure that mentions `cause`, and returns its messages.
    #[track_caller]
    pub fn fails(mut self, cause: &str) -> String {
        drop(self.child.stdin.take());
        let (status, messages) = (self.exit(), self.stderr());
        assert!(status.code() == Some(1) && messages.contains(cause), "{status}, without {cause:?}: {messages}");
        messages
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// A working folder. The daemon's streams are in `store` under it.
pub struct Site(TempDir);

impl Site {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    /// Starts a program, with arguments that are separated by spaces.
    pub fn run(&self, program: &str, arguments: &str) -> Process {
        Process::spawn(Command::new(program).args(arguments.split_whitespace()).current_dir(self.path("")))
    }

    pub fn append(&self, name: &str, text: &str) {
        let mut file = fs::File::options().append(true).create(true).open(self.path(name)).unwrap();
        file.write_all(text.as_bytes()).unwrap();
    }

    pub fn gramz(&self, arguments: &str) -> Process {
        self.run(BINARY, arguments)
    }

    /// Makes NAME.pem and NAME.key for 127.0.0.1, as the manual says to.
    pub fn certify(&self, name: &str) {
        self.certify_with(name, "-pkeyopt ec_paramgen_curve:P-256 -nodes", "FALSE");
    }

    pub fn certify_with(&self, name: &str, key_flags: &str, is_authority: &str) {
        self.write("req.cnf", "[req]\ndistinguished_name = name\n[name]\n");
        let key = format!("-config req.cnf -newkey ec {key_flags} -keyout {name}.key");
        let extensions =
            format!("-addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:{is_authority}");
        self.run("openssl", &format!("req -x509 {key} -out {name}.pem -days 2 -subj /CN={name} {extensions}"))
            .succeeds();
    }

    pub fn serve(&self, flags: &str) -> Daemon {
        self.serve_after("true", flags)
    }

    /// Starts a daemon from a shell, after `prelude`, and waits until it listens.
    pub fn serve_after(&self, prelude: &str, flags: &str) -> Daemon {
        let listeners = format!("--listen {SOCKET} --listen 127.0.0.1:0 --http 127.0.0.1:0 --ingest in=127.0.0.1:0");
        let script = format!("{prelude} && exec \"$0\" serve --dir store {listeners} {flags}");
        let mut process = Process::spawn(Command::new("sh").args(["-c", &script, BINARY]).current_dir(self.path("")));
        wait_until("the daemon listens", || {
            assert!(process.child.try_wait().unwrap().is_none(), "{}", process.stderr());
            process.stderr().contains(" for ingest into in")
        });
        let log = process.stderr();
        let address = |service: &str| {
            let line = log.lines().find(|line| line.contains("127.0.0.1:") && line.contains(service)).unwrap();
            line.split(' ').nth(3).unwrap().to_owned()
        };
        Daemon { native: address("for send"), http: address("for HTTP"), ingest: address("for ingest"), process }
    }

    pub fn client(&self) -> Client {
        Client::new(&format!("unix:{}", self.path("socket").display())).unwrap()
    }

    #[track_caller]
    pub fn send(&self, stream: &str, text: &str) {
        self.write("input", text);
        self.gramz(&format!("send {SOCKET} {stream} input")).succeeds();
    }

    #[track_caller]
    pub fn tail(&self, stream_and_flags: &str) -> String {
        self.gramz(&format!("tail {SOCKET} {stream_and_flags}")).succeeds()
    }

    /// The stream's records, one by one.
    pub fn records(&self, stream: &str) -> Vec<String> {
        block_on(async {
            let (mut tail, mut records) = (self.client().tail(stream, 1).await.unwrap(), Vec::new());
            while let Some(batch) = tail.next().await.unwrap() {
                records.extend(batch.records().map(|record| String::from_utf8_lossy(record).into_owned()));
            }
            records
        })
    }

    /// The stream's files with this extension, in the order of their names.
    pub fn files(&self, stream: &str, extension: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path("store").join(stream)).into_iter().flatten();
        let names = entries.map(|entry| format!("store/{stream}/{}", entry.unwrap().file_name().display()));
        let mut names: Vec<_> = names.filter(|name| name.ends_with(extension)).collect();
        names.sort();
        names
    }

    /// What plain `gramz -d` makes of the stream's sealed files.
    pub fn sealed(&self, stream: &str) -> String {
        self.gramz(&format!("-dc {}", self.files(stream, ".gmz").join(" "))).succeeds()
    }
}

/// A running daemon. Dropping it is a `kill -9`.
pub struct Daemon {
    pub process: Process,
    pub native: String,
    pub http: String,
    /// Feeds the stream `in`.
    pub ingest: String,
}

impl Daemon {
    #[track_caller]
    pub fn stop(self) {
        self.process.terminate();
        self.process.succeeds();
    }

    /// Sends SIGHUP, and returns whether the daemon took its settings.
    pub fn reload(&self) -> bool {
        let counts =
            || ["reloaded the settings", "keeping the old"].map(|text| self.process.stderr().matches(text).count());
        let before = counts();
        self.process.signal("HUP");
        wait_until("the daemon has read its settings", || counts() != before);
        counts()[0] > before[0]
    }

    /// The address of the last listener whose line in the log holds `text`.
    pub fn address_of(&self, text: &str) -> String {
        let find =
            || Some(self.process.stderr().lines().rfind(|line| line.contains(text))?.split(' ').nth(3)?.to_owned());
        wait_until("the daemon listens", || find().is_some());
        find().unwrap()
    }

    /// Makes one HTTP request and closes its own side. Returns the answer's head and body.
    pub fn exchange(&self, method_and_path: &str, headers: &str, body: &[u8]) -> (String, Vec<u8>) {
        let socket = connect(&self.http);
        let head = format!("{method_and_path} HTTP/1.0\r\n{headers}content-length: {}\r\n\r\n", body.len());
        let mut response = Vec::new();
        thread::scope(|scope| {
            scope
                .spawn(|| (&socket).write_all(&[head.as_bytes(), body].concat()).and(socket.shutdown(Shutdown::Write)));
            _ = (&socket).read_to_end(&mut response);
        });
        let body = response.split_off(response.windows(4).position(|window| window == b"\r\n\r\n").unwrap() + 4);
        (String::from_utf8(response).unwrap(), body)
    }

    /// Like [`exchange`](Self::exchange), with the status for the head.
    pub fn request(&self, method_and_path: &str, headers: &str, body: &[u8]) -> (u16, Vec<u8>) {
        let (head, body) = self.exchange(method_and_path, headers, body);
        (head[9..12].parse().unwrap(), body)
    }

    pub fn text(&self, method_and_path: &str, body: &str) -> (u16, String) {
        let (status, body) = self.request(method_and_path, "", body.as_bytes());
        (status, String::from_utf8(body).unwrap())
    }

    pub fn metric(&self, name: &str) -> u64 {
        let (_, metrics) = self.text("GET /metrics", "");
        metrics
            .lines()
            .find_map(|line| line.strip_prefix(&format!("gramz_{name} ")))
            .map_or(0, |value| value.parse().unwrap())
    }

    pub fn stored(&self, stream: &str) -> u64 {
        self.metric(&format!("stream_last_record{{stream=\"{stream}\"}}"))
    }
}

pub fn connect(address: &str) -> TcpStream {
    let socket = TcpStream::connect(address).unwrap();
    socket.set_read_timeout(Some(PATIENCE)).unwrap();
    socket
}

/// Does what `nc -N` does: sends the bytes, and returns the answer once the daemon has closed.
pub fn netcat(address: &str, bytes: impl AsRef<[u8]>) -> String {
    let (mut socket, mut answer) = (connect(address), Vec::new());
    _ = socket.write_all(bytes.as_ref()).and_then(|()| socket.shutdown(Shutdown::Write));
    _ = socket.read_to_end(&mut answer);
    String::from_utf8_lossy(&answer).into_owned()
}

/// Reads lines until one holds `text`.
pub fn read_until(socket: &TcpStream, text: &str) {
    let mut lines = BufReader::with_capacity(1, socket).lines();
    assert!(lines.any(|line| line.unwrap().contains(text)), "the connection closed without {text:?}");
}
