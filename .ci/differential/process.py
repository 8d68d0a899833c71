"""Runs commands and throw-away servers."""

import os
import pwd
import signal
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

Command = Sequence[str | bytes | Path]
PATIENCE_SECONDS = 300


class Failure(Exception):
    """A command failed, or its result is wrong."""


def attempt(
    command: Command, stdin: bytes = b"", env: Mapping[str, str] | None = None
) -> subprocess.CompletedProcess[bytes]:
    environment = {**os.environ, **(env or {})}
    try:
        return subprocess.run(command, input=stdin, env=environment, capture_output=True, timeout=PATIENCE_SECONDS)
    except subprocess.TimeoutExpired as expired:
        raise Failure(str(expired)) from None


def succeeded(result: subprocess.CompletedProcess[bytes]) -> subprocess.CompletedProcess[bytes]:
    if result.returncode:
        message = result.stderr.decode(errors="replace")
        message = message if len(message) < 1500 else f"{message[:700]} [...] {message[-700:]}"
        raise Failure(f"{result.args[0]} exited with {result.returncode}: {message}")
    return result


def run(command: Command, stdin: bytes = b"", env: Mapping[str, str] | None = None) -> bytes:
    return succeeded(attempt(command, stdin, env)).stdout


@contextmanager
def server(
    home: Path, install: Command, start: Command, ping: Callable[[], object], stop: signal.Signals
) -> Iterator[None]:
    """Runs a server in `home`, from the moment that `ping` no longer fails."""
    as_owner: list[str] = []
    if os.geteuid() == 0:
        # Neither server will run as root.
        nobody = pwd.getpwnam("nobody")
        os.chown(home, nobody.pw_uid, nobody.pw_gid)
        as_owner = ["setpriv", f"--reuid={nobody.pw_uid}", f"--regid={nobody.pw_gid}", "--clear-groups"]
    succeeded(subprocess.run([*as_owner, *install], cwd=home, capture_output=True))
    log = home / "log"
    with log.open("wb") as sink, subprocess.Popen([*as_owner, *start], cwd=home, stdout=sink, stderr=sink) as process:
        try:
            deadline = time.monotonic() + PATIENCE_SECONDS
            while not answers(ping):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise Failure(f"the server did not start: {log.read_text(errors='replace')}")
                time.sleep(0.1)
            yield
        finally:
            process.send_signal(stop)


def answers(ping: Callable[[], object]) -> bool:
    try:
        ping()
    except Failure:
        return False
    return True
