#!/usr/bin/env -S python3 -B
"""`gramz send --follow` ships 1,000,000 lines of 100 files through 200 faults, on loopback.

    .ci/soak.py GRAMZ [SEED]

It needs logrotate. The full disks need the right to mount a tmpfs; without it, other faults take their place.
"""

import random
import signal
import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

from daemon_rig import Child, Rig, assert_same, end, program, rig_for, wait

FILES, LINES, FAULTS = 100, 1_000_000, 200
MODES = ["create", "create\ncompress", "create\ncompress\ndelaycompress", "copytruncate", "copytruncate\ncompress"]


def line(file: int, number: int) -> bytes:
    return b"%d request %d took %d ms" % (file, number, (file + number * number) % 977)


class Soak:
    def __init__(self, rig: Rig, chance: random.Random) -> None:
        self.rig, self.chance = rig, chance
        self.faults = [self.kill_sender, self.kill_daemon, self.stall_daemon, self.rotate, self.rotate_unseen]
        self.faults += [self.fill_disk] if rig.shrink_disk(64) else []
        self.logs = [rig.folder / "logs" / f"app{file}.log" for file in range(FILES)]
        self.logs[0].parent.mkdir(0o755)
        self.written = 0
        self.daemon, self.sender = self.serve(), self.follow()
        wait("the sender has started", (rig.folder / "state" / "ledger").exists)

    def serve(self) -> Child:
        return self.rig.serve("--seal-size", "1M")

    def follow(self) -> Child:
        return self.rig.start(
            self.rig.gramz, "send", self.rig.address, "app", "--follow", "logs/*.log", "--state", "state"
        )

    def write(self) -> None:
        """Adds a fault's share of lines to each file. The last of them is half written for a while."""
        numbers = range(self.written, self.written + LINES // FILES // FAULTS)
        texts = [b"".join(line(file, number) + b"\n" for number in numbers) for file in range(FILES)]
        self.written = numbers.stop
        for part in (slice(-9), slice(-9, None)):
            for log, text in zip(self.logs, texts, strict=True):
                with log.open("ab") as file:
                    file.write(text[part])
            self.pause()

    def pause(self) -> None:
        time.sleep(self.chance.uniform(0, 0.08))

    def kill_sender(self) -> None:
        assert self.sender.poll() is None, "the sender ended by itself"
        end(self.sender, signal.SIGKILL)
        self.sender = self.follow()

    def kill_daemon(self) -> None:
        end(self.daemon, signal.SIGKILL)
        self.daemon = self.serve()

    def stall_daemon(self) -> None:
        """The daemon then reads the records of a sender that has died, beside those of its successor."""
        self.daemon.send_signal(signal.SIGSTOP)
        time.sleep(0.2)
        self.kill_sender()
        self.pause()
        self.daemon.send_signal(signal.SIGCONT)

    def rotate(self) -> None:
        config, files = self.rig.folder / "logrotate.conf", self.chance.sample(range(FILES), FILES // 5)
        config.write_text("".join(f"{self.logs[file]} {{\nrotate 99\n{MODES[file % 5]}\n}}\n" for file in files))
        config.chmod(0o644)
        self.rig.run(program("logrotate"), "--force", "--state", "logrotate.state", config)

    def rotate_unseen(self) -> None:
        end(self.sender, signal.SIGKILL)
        self.rotate()
        self.sender = self.follow()

    def fill_disk(self) -> None:
        ballast = self.rig.fill_disk()
        time.sleep(0.3)
        self.chance.choice([self.pause, self.kill_daemon, self.kill_sender])()
        ballast.unlink()

    def run(self) -> Counter[str]:
        faults = self.chance.choices(self.faults, k=FAULTS)
        for fault in faults:
            self.write()
            fault()
        self.rig.lines("app", LINES)
        end(self.sender)
        end(self.daemon)
        stored = defaultdict(list)
        for record in self.rig.run(self.rig.gramz, "-dc", *sorted(self.rig.store.glob("app/*.gmz"))).splitlines():
            stored[record.split(b" ")[0]].append(record)
        assert len(stored) == FILES
        for file in range(FILES):
            assert_same(stored[b"%d" % file], [line(file, number) for number in range(self.written)])
        return Counter(fault.__name__ for fault in faults)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    with rig_for(Path(sys.argv[1])) as soak_rig:
        counts = Soak(soak_rig, random.Random(sys.argv[2] if sys.argv[2:] else "1")).run()
    print(f"{LINES} lines of {FILES} files are stored once and in order, through {dict(counts)}")
