"""Runs gramz on one dump."""

import json
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Any

from process import Failure, attempt, run, succeeded


@dataclass
class Script:
    sql: bytes
    warnings: str


class Archive:
    def __init__(self, gramz: Path, packer: Path, folder: Path, random: Random) -> None:
        self.gramz, self.packer, self.folder, self.random = gramz, packer, folder, random
        self.path = folder / "dump.gmz"
        self.flags: list[str] = []
        self.last = "nothing"

    @property
    def is_from_release(self) -> bool:
        return self.packer != self.gramz

    def pack(self, dump: bytes) -> None:
        # Thousands of blocks would take a debug build long, and show no more than hundreds do.
        sizes = [size for size in (1, 1, 2, 5, 16, 64, 1024, 8192) if len(dump) < size * 1024 * 300]
        self.flags = [f"-B{self.random.choice(sizes)}K", f"-T{self.random.randint(1, 2)}"]
        self.flags += self.random.choice([[], [], ["-1"], ["-5"]])
        (self.folder / "dump").write_bytes(dump)
        self.path.write_bytes(run([self.packer, *self.flags], dump))
        if run([self.gramz, "-dc", self.path]) != dump:
            raise Failure("the archive does not restore the dump exactly")

    def listing(self) -> Any:
        self.last = "-l --json"
        return json.loads(run([self.gramz, "-l", "--json", self.path]))[0]

    def cat(self, names: list[str], *flags: str) -> Script:
        arguments = [*(f"--table={name}" for name in names), *flags]
        self.last = f"cat {arguments}"
        result = attempt([self.gramz, "cat", self.path, *arguments])
        (self.folder / "last.sql").write_bytes(result.stdout)
        return Script(succeeded(result).stdout, result.stderr.decode(errors="replace"))
