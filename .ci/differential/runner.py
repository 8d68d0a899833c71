"""The command line, and the loop over databases and seeds."""

import argparse
import os
import shutil
import signal
import sys
import tempfile
import time
from pathlib import Path
from random import Random

import mariadb
import postgres
import sqlite
from archive import Archive
from model import Case
from process import Failure
from trial import Trial

DATABASES = {"sqlite": sqlite.serve, "postgres": postgres.serve, "mariadb": mariadb.serve}


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 .ci/differential")
    parser.add_argument("gramz", type=Path, help="the binary to test")
    parser.add_argument("--tables", type=int, default=150, metavar="N", help="test at least this many tables")
    parser.add_argument("--seed", type=int, default=1, metavar="S", help="the first dump's seed; the next has S + 1")
    parser.add_argument("--only", choices=DATABASES, help="test one database")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="save the files of each failure here")
    parser.add_argument("--released", type=Path, metavar="OLD_GRAMZ", help="pack a third of the dumps with this")
    return parser.parse_args()


def passes(case: Case, name: str, seed: int, folder: Path, options: argparse.Namespace) -> bool:
    """Tests one dump. Its seed alone decides what happens, so a failure can be repeated without those before it."""
    packer = options.released if options.released and seed % 3 == 0 else options.gramz
    archive = Archive(options.gramz.resolve(), packer.resolve(), folder, case.random)
    try:
        Trial(case, archive).run()
    except Failure as failure:
        released = f" --released {options.released}" if packer != options.gramz else ""
        print(f"FAILED: python3 .ci/differential {options.gramz} --only {name} --seed {seed} --tables 1{released}")
        print(f"  dump: {case.description}\n  pack: {packer} {' '.join(archive.flags)}\n  last: {archive.last}")
        print(f"  {failure}\n", flush=True)
        if options.keep:
            shutil.copytree(folder, options.keep / f"{name}-{seed}", dirs_exist_ok=True)
        return False
    finally:
        case.discard()
    return True


def main() -> int:
    options = arguments()
    # Nothing in the caller's environment may point a client at another server.
    for variable in [name for name in os.environ if name.startswith(("PG", "MYSQL", "MARIADB"))]:
        del os.environ[variable]
    # As exceptions, these signals stop the servers on their way out.
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda received, _: sys.exit(128 + received))

    names = [options.only] if options.only else list(DATABASES)
    all_passed = all_failed = 0
    for name in names:
        started, seed, passed, failed = time.monotonic(), options.seed, 0, 0
        with tempfile.TemporaryDirectory() as home, DATABASES[name](Path(home)) as new_case:
            while (passed + failed) * len(names) < options.tables:
                case = new_case(Random(f"{name} {seed}"))
                with tempfile.TemporaryDirectory() as folder:
                    if passes(case, name, seed, Path(folder), options):
                        passed += len(case.tables)
                    else:
                        failed += len(case.tables)
                seed += 1
        seconds = time.monotonic() - started
        print(f"{name}: {passed + failed} tables in {seed - options.seed} dumps, {failed} failed, {seconds:.0f} s")
        all_passed += passed
        all_failed += failed
    print(f"{all_passed} passed, {all_failed} failed")
    return 1 if all_failed or not all_passed else 0
