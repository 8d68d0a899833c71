#!/usr/bin/env -S python3 -B
"""The daemon with real log shippers, on loopback.

    .ci/shippers.py GRAMZ [CHECK...]

From Debian it needs rsyslog, rsyslog-gnutls, logrotate and openssl, and from PyPI opentelemetry-sdk and
opentelemetry-exporter-otlp-proto-http.
"""

import json
import logging
import logging.handlers
import os
import random
import signal
import socket
import sys
import time
from collections.abc import Callable
from pathlib import Path

from daemon_rig import LOOPBACK, Rig, assert_same, end, program, rig_for, wait


def events(first: int, count: int) -> list[bytes]:
    return [b"event %d took %d ms" % (number, number * number % 977) for number in range(first, first + count)]


def rsyslog_across_restarts(rig: Rig, action: str, settings: str = "", flags: tuple[str, ...] = ()) -> None:
    """Stops the daemon twice, once while rsyslog is quiet and once in mid-flow."""
    (rig.folder / "rsyslog.conf").write_text(f"""
        global(workDirectory="{rig.folder}" {settings})
        module(load="imuxsock" SysSock.Use="off")
        input(type="imuxsock" Socket="{rig.folder}/log" ruleset="gramz")
        template(name="short" type="string" string="<%pri%>%msg:2:$%\\n")
        ruleset(name="gramz") {{
            action(type="omfwd" target="{LOOPBACK}" port="{rig.ingest}" protocol="tcp" template="short" {action}
                   queue.type="LinkedList" queue.size="100000" action.resumeRetryCount="-1" action.resumeInterval="1")
        }}
    """)
    daemon, sent = rig.serve(*flags), events(0, 3000)
    rig.start(program("rsyslogd"), "-n", "-f", rig.folder / "rsyslog.conf", "-i", rig.folder / "rsyslog.pid")
    wait("rsyslog listens", (rig.folder / "log").exists)
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as log:
        for number, event in enumerate(sent):
            if number in (500, 1500):
                rig.lines("sys", 500 if number == 500 else 501)
                daemon.terminate()
            if number in (500, 2500):
                assert daemon.wait() == 0
                daemon = rig.serve(*flags)
            log.sendto(b"<14>app: " + event, str(rig.folder / "log"))
            time.sleep(0.0005)
    assert_same(rig.lines("sys", len(sent)), [b"<14>" + event for event in sent])


def rsyslog_with_lines(rig: Rig) -> None:
    rsyslog_across_restarts(rig, "")


def rsyslog_with_counted_messages(rig: Rig) -> None:
    rsyslog_across_restarts(rig, 'TCP_Framing="octet-counted"')


def rsyslog_with_a_client_certificate(rig: Rig) -> None:
    (rig.folder / "req.cnf").write_text("[req]\ndistinguished_name = name\n[name]\n")
    for name in ("daemon", "host"):
        key = f"-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout {name}.key"
        extensions = f"-addext subjectAltName=DNS:{name} -addext basicConstraints=critical,CA:FALSE"
        rig.run(*f"openssl req -config req.cnf -x509 {key} -out {name}.pem -subj /CN={name} {extensions}".split())
    files = {"CA": "daemon.pem", "Cert": "host.pem", "Key": "host.key"}
    settings = " ".join(f'DefaultNetstreamDriver{kind}File="{rig.folder}/{name}"' for kind, name in files.items())
    action = (
        'StreamDriver="gtls" StreamDriverMode="1" StreamDriverAuthMode="x509/name" StreamDriverPermittedPeers="daemon"'
    )
    flags = (
        f"--tls-cert daemon.pem --tls-key daemon.key --tls-client-ca host.pem --access {LOOPBACK}:{rig.http}=open,plain"
    )
    rsyslog_across_restarts(rig, action, settings, tuple(flags.split()))


def python_syslog_handler(rig: Rig) -> None:
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind((LOOPBACK, 0))
        udp_port = probe.getsockname()[1]
    rig.serve("--ingest", f"net=udp:{LOOPBACK}:{udp_port}")
    messages = ["started", "failed\nTraceback:\n  a line", "stopped"]
    for stream, port, kind in (("sys", rig.ingest, socket.SOCK_STREAM), ("net", udp_port, socket.SOCK_DGRAM)):
        handler = logging.handlers.SysLogHandler((LOOPBACK, port), socktype=kind)
        for message in messages:
            handler.emit(logging.makeLogRecord({"msg": message, "levelname": "INFO"}))
        assert_same(rig.lines(stream, 3), "".join(f"<14>{message}\n" for message in messages).encode().splitlines())
        assert rig.count(stream) == 3
        handler.close()


def logrotate_in_each_mode(rig: Rig) -> None:
    """Each log is rotated twice under the sender, and three times while it is down."""
    modes = ["create", "create\ncompress", "create\ncompress\ndelaycompress", "copytruncate", "copytruncate\ncompress"]
    logs = [rig.folder / f"mode{number}.log" for number in range(len(modes))]
    config = rig.folder / "logrotate.conf"
    config.write_text("".join(f"{log} {{\nrotate 9\n{mode}\n}}\n" for log, mode in zip(logs, modes, strict=True)))
    config.chmod(0o644)
    written: list[bytes] = []

    def write() -> None:
        batch = events(len(written), 200)
        written.extend(batch)
        for log in logs:
            with log.open("ab") as file:
                file.write(b"".join(b"%b %b\n" % (log.name.encode(), event) for event in batch))

    rig.serve()
    write()
    for rotations in (2, 3):
        sender = rig.start(rig.gramz, "send", rig.address, "app", "--follow", "*.log", "--state", "state")
        rig.lines("app", len(written) * len(logs))
        for _ in range(rotations):
            write()
            if rotations == 3:
                end(sender, signal.SIGKILL)
            rig.run(program("logrotate"), "--force", "--state", "logrotate.state", config)
        write()
        if rotations == 2:
            end(sender)
    rig.start(rig.gramz, "send", rig.address, "app", "--follow", "*.log", "--state", "state")
    stored = [line.split(b" ", 1) for line in rig.lines("app", len(written) * len(logs))]
    for log in logs:
        assert_same([event for name, event in stored if name == log.name.encode()], written)


def opentelemetry_sdk(rig: Rig) -> None:
    from opentelemetry.exporter.otlp.proto.http import Compression
    from opentelemetry.exporter.otlp.proto.http.log_exporter import OTLPLogExporter
    from opentelemetry.sdk.logs import LoggerProvider
    from opentelemetry.sdk.logs.export import BatchLogRecordProcessor
    from opentelemetry.sdk.resources import Resource

    os.environ["no_proxy"] = LOOPBACK
    rig.serve()
    sent = events(0, 1500)
    for packing in (Compression.NoCompression, Compression.Gzip, Compression.Deflate):
        stream, provider = packing.value, LoggerProvider(Resource({"service.name": "shop"}))
        endpoint, headers = f"http://{LOOPBACK}:{rig.http}/v1/logs", {"Gramz-Stream": stream}
        exporter = OTLPLogExporter(endpoint, headers=headers, compression=packing, timeout=60)
        provider.add_log_record_processor(BatchLogRecordProcessor(exporter))
        for number, event in enumerate(sent):
            provider.get_logger("cart").emit(body=event.decode(), attributes={"n": number, "tags": ["a\nb", "é"]})
        provider.shutdown()
        records = [json.loads(line) for line in rig.lines(stream, len(sent))]
        assert_same([record["body"].encode() for record in records], sent)
        for number, record in enumerate(records):
            assert record["attributes"] == {"n": number, "tags": ["a\nb", "é"]}, record
            assert (record["resource"]["attributes"]["service.name"], record["scope"]["name"]) == ("shop", "cart")


def full_disk(rig: Rig) -> None:
    """Another program takes all the space. Sealing goes on, and so does a sender that cannot be told to wait."""
    if not rig.shrink_disk(8):
        print("not run, since no tmpfs can be mounted: ", end="")
        return
    daemon, noise = rig.serve(), random.Random(1)
    stored: list[bytes] = []

    def post() -> int:
        batch = [b"%b %x" % (event, noise.getrandbits(64)) for event in events(len(stored), 2000)]
        status = rig.request("/streams/sys", b"\n".join(batch))[0]
        stored.extend(batch if status == 200 else [])
        return status

    assert {post() for _ in range(20)} == {200}
    ballast = rig.fill_disk()
    rig.run(rig.gramz, "streams", rig.address, "--seal", "sys")
    wait("the disk is full again", lambda: rig.fill_disk() and post() == 507 and rig.request("/healthz")[0] == 503)
    with socket.create_connection((LOOPBACK, rig.ingest)) as sender:
        stored.extend(events(0, 5000))
        sender.sendall(b"\n".join(stored[-5000:]))
    ballast.unlink()
    wait("the daemon is well", lambda: rig.request("/healthz")[0] == 200)
    rig.lines("sys", len(stored))
    end(daemon, signal.SIGKILL)
    rig.serve()
    assert_same(rig.lines("sys", 0), stored)


CHECKS: list[Callable[[Rig], None]] = [
    rsyslog_with_lines,
    rsyslog_with_counted_messages,
    rsyslog_with_a_client_certificate,
    python_syslog_handler,
    logrotate_in_each_mode,
    opentelemetry_sdk,
    full_disk,
]

if __name__ == "__main__":
    by_name = {check.__name__: check for check in CHECKS}
    if len(sys.argv) < 2 or not by_name.keys() >= set(sys.argv[2:]):
        sys.exit(f"{__doc__}\nThe checks: {', '.join(by_name)}")
    for check_name in sys.argv[2:] or by_name:
        with rig_for(Path(sys.argv[1])) as check_rig:
            by_name[check_name](check_rig)
        print(check_name, flush=True)
