"""What the daemon's checks share: a working folder with a daemon in it, on loopback."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

LOOPBACK = "127.0.0.1"
# Only a check that has already failed waits this long.
PATIENCE = 90

Child = subprocess.Popen[bytes]


def program(name: str) -> str:
    return shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin:/sbin") or sys.exit(f"{name} is not installed")


def wait(what: str, holds: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not holds():
        assert time.monotonic() < deadline, f"never happened: {what}"
        time.sleep(0.02)


def assert_same(actual: list[bytes], expected: list[bytes]) -> None:
    wrong = next(((got, due) for got, due in zip(actual, expected, strict=False) if got != due), None)
    assert actual == expected, f"{len(actual)} lines for {len(expected)}; the first that differs: {wrong}"


class Rig:
    def __init__(self, gramz: Path, folder: Path, stack: ExitStack) -> None:
        self.gramz, self.folder, self.stack = gramz, folder, stack
        self.store, self.address = folder / "store", f"unix:{folder}/native"
        self.store.mkdir()
        self.messages = stack.enter_context((folder / "messages").open("ab"))
        # A port that is bound and never listens is kept from others, and still free for a daemon that restarts.
        self.http, self.ingest = self.hold_port(), self.hold_port()

    def hold_port(self) -> int:
        holder = self.stack.enter_context(socket.socket())
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind((LOOPBACK, 0))
        return int(holder.getsockname()[1])

    def start(self, *command: object) -> Child:
        child = subprocess.Popen(list(map(str, command)), cwd=self.folder, stdout=self.messages, stderr=self.messages)
        self.stack.callback(end, child, signal.SIGKILL)
        return child

    def run(self, *command: object) -> bytes:
        words = list(map(str, command))
        return subprocess.check_output(words, cwd=self.folder, stderr=self.messages, timeout=PATIENCE)

    def serve(self, *flags: str) -> Child:
        http = f"{LOOPBACK}:{self.http}"
        listeners = ["--listen", self.address, "--http", http, "--ingest", f"sys={LOOPBACK}:{self.ingest}"]
        daemon = self.start(self.gramz, "serve", "--dir", self.store, *listeners, *flags)
        wait("the daemon listens", lambda: daemon.poll() is not None or self.request("/healthz")[0])
        assert daemon.poll() is None, "the daemon did not start"
        return daemon

    def request(self, path: str, body: bytes | None = None) -> tuple[int, bytes]:
        """The status is 0 if there is no answer."""
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with direct.open(f"http://{LOOPBACK}:{self.http}{path}", body, PATIENCE) as answer:
                return answer.status, answer.read()
        except urllib.error.HTTPError as refusal:
            return refusal.code, refusal.read()
        except OSError:
            return 0, b""

    def count(self, stream: str) -> int:
        name = f'gramz_stream_last_record{{stream="{stream}"}} '.encode()
        return sum(int(line[len(name) :]) for line in self.request("/metrics")[1].splitlines() if line.startswith(name))

    def lines(self, stream: str, count: int) -> list[bytes]:
        """The stream, once it has had so many records."""
        wait(f"{stream} has {count} records", lambda: self.count(stream) >= count)
        return self.run(self.gramz, "tail", self.address, stream).splitlines()

    def shrink_disk(self, megabytes: int) -> bool:
        """Puts the daemon's folder on a small disk of its own, if this user may mount one."""
        mount = [program("mount"), "-t", "tmpfs", "-o", f"size={megabytes}m", "tmpfs", str(self.store)]
        if subprocess.run(mount, capture_output=True, check=False).returncode:
            return False
        self.stack.callback(lambda: subprocess.call([program("umount"), self.store]))
        return True

    def fill_disk(self) -> Path:
        """Takes all that is left of the small disk, and returns the file that does."""
        assert self.store.is_mount()
        ballast = self.store / "ballast"
        with ballast.open("ab", buffering=0) as file:
            try:
                while file.write(bytes(1 << 20)):
                    pass
            except OSError:
                pass
        return ballast


def end(child: Child, how: signal.Signals = signal.SIGTERM) -> None:
    child.send_signal(how)
    status = child.wait(PATIENCE)
    assert how == signal.SIGKILL or status == 0, f"{child.args!r} ended with {status}"


@contextmanager
def rig_for(gramz: Path) -> Iterator[Rig]:
    """After a failure it shows the last messages of all programs."""
    os.environ.pop("GRAMZ_TOKEN", None)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        try:
            yield Rig(gramz.resolve(), Path(folder), stack)
        except BaseException:
            sys.stderr.write((Path(folder) / "messages").read_text(errors="replace")[-4000:])
            raise
