"""A MariaDB server, and random ways to dump its databases."""

import os
import shutil
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from random import Random

from awkward import MARK, Awkward
from mariadb_schema import Schema, backticked
from model import Case, Table
from process import run, server

CHARACTER_SETS = {"utf-8": "utf8mb4", "latin-1": "latin1", "shift_jis": "sjis", "gbk": "gbk", "big5": "big5"}
DOUBLE_BYTE = ("shift_jis", "gbk", "big5")
UNCHECKED = "SET foreign_key_checks = 0, sql_mode = 'NO_AUTO_VALUE_ON_ZERO';\n"
OBJECTS = """
    SELECT '-1|object' FROM information_schema.tables WHERE table_schema = database();
    SELECT '-1|object' FROM mysql.proc WHERE db = database();
    SELECT '-1|object' FROM mysql.event WHERE db = database();
"""
TRIGGERS = """
    SELECT concat(field(BINARY event_object_table, {} NULL) - 1, '|trigger')
    FROM information_schema.triggers WHERE event_object_schema = database();
"""


class Client:
    def __init__(self, home: Path) -> None:
        self.connection = ["--no-defaults", "--protocol=socket", f"--socket={home}/socket", "--user=root"]

    def sql(self, database: str, script: str | bytes, *flags: str) -> bytes:
        command = ["mariadb", *self.connection, "-N", "--max-allowed-packet=64M", "--default-character-set=utf8mb4"]
        return run([*command, *flags, f"--database={database}"], script.encode() if isinstance(script, str) else script)


@contextmanager
def serve(home: Path) -> Iterator[Callable[[Random], Case]]:
    client = Client(home)
    storage = ["--no-defaults", f"--datadir={home}/data", f"--tmpdir={home}", "--innodb-log-file-size=32M"]
    storage += ["--innodb-flush-log-at-trx-commit=0", "--innodb-file-per-table=0", "--debug-no-sync"]
    settings = ["--character-set-server=utf8mb4", "--default-time-zone=+00:00", "--max-allowed-packet=64M"]
    program = shutil.which("mariadbd", path=f"{os.environ['PATH']}:/usr/sbin") or "mariadbd"
    with server(
        home,
        ["mariadb-install-db", *storage, "--auth-root-authentication-method=normal", "--skip-test-db"],
        [program, *storage, *settings, f"--socket={home}/socket", "--skip-networking"],
        lambda: client.sql("mysql", ""),
        signal.SIGTERM,
    ):
        yield lambda random: MariadbCase(random, client)


class MariadbCase(Case):
    grammar = "mysqldump"
    quote_mark = "`"

    def __init__(self, random: Random, client: Client) -> None:
        super().__init__(random)
        self.client = client
        self.encoding = random.choice(["utf-8"] * 4 + list(CHARACTER_SETS))
        self.character_set = f"--default-character-set={CHARACTER_SETS[self.encoding]}"
        # mariadb-dump doubles a backtick in a name even where it is the second byte of a character.
        not_in_names = "チ乣亡" if self.encoding in DOUBLE_BYTE else ""
        # The server writes a backslash in Shift JIS as the full-width one, which is then the table's name.
        not_in_names += "\\" if self.encoding == "shift_jis" else ""
        awkward = Awkward(random, self.encoding, not_in_names=not_in_names)
        if self.encoding in DOUBLE_BYTE:
            # A character's last byte must not meet a quote: mariadb-dump escapes it if it is a backslash, and the
            # client reads definitions, which are in UTF-8, as pairs of bytes.
            awkward.name_pieces = [piece if piece.isascii() else f"{piece}e" for piece in awkward.name_pieces]
        self.form = random.choice(["one", "one", "one", "databases", "concatenated"])
        self.flags = self.choose_flags(awkward)
        self.description = f"mariadb-dump {' '.join(self.flags)} ({self.form})"
        self.has_heading = "--compact" not in self.flags
        self.has_definitions = "--no-create-info" not in self.flags
        self.has_triggers = "--skip-triggers" not in self.flags
        self.switches_databases = "--databases" in self.flags
        self.names_databases = self.form != "one"
        awkward.only_plain_names = "--skip-quote-names" in self.flags
        # To find routines and events, mariadb-dump escapes the database's name where it must not.
        escaped = "\n\\'\"" if {"--routines", "--events"} & set(self.flags) else "\n\\"
        if not self.has_definitions and {"--compact", "--compatible=ansi"} & set(self.flags):
            # Nothing in such a dump tells how to read a name that is not UTF-8.
            awkward.name_pieces = [piece for piece in awkward.name_pieces if piece not in awkward.beyond_ascii]
        taken: set[str] = set()
        for _ in range(1 if self.form == "one" else 2):
            database = awkward.name(taken, without=MARK + escaped + awkward.beyond_ascii)
            self.databases.append(database)
            self.tables += Schema(awkward, database, self.tables[:2], self.flags).tables

    def choose_flags(self, awkward: Awkward) -> list[str]:
        flags = awkward.some(0.5, "--routines", "--events")
        flags += awkward.some(0.25, "--skip-extended-insert", "--complete-insert", "--net-buffer-length=4096")
        flags += awkward.some(
            0.2, "--no-autocommit", "--single-transaction", self.random.choice(["--replace", "--insert-ignore"])
        )
        flags += awkward.some(0.12, "--skip-quote-names", "--skip-triggers", "--no-create-info")
        # Such a dump does not name its character set.
        flags += awkward.some(0 if self.encoding in DOUBLE_BYTE else 0.15, "--compatible=ansi")
        # The client itself misreads raw bytes in a double-byte character set.
        flags += awkward.some(1 if self.encoding in DOUBLE_BYTE else 0.3, "--hex-blob")
        # Without headings, nothing tells where one dump ends and the next begins, nor the character set.
        flags += awkward.some(0 if self.form == "concatenated" or self.encoding in DOUBLE_BYTE else 0.15, "--compact")
        flags += awkward.some({"one": 0, "concatenated": 0.3, "databases": 1}[self.form], "--databases")
        return [*flags, self.character_set]

    def populate(self) -> None:
        self.reset(with_tables=True)
        for database in self.databases:
            tables = self.tables_of(database)
            script = "".join(table.rows for table in tables) + "".join(table.afterwards for table in tables)
            self.client.sql(database, UNCHECKED + script)

    def dump(self) -> bytes:
        runs = [[database] for database in self.databases] if self.form == "concatenated" else [self.databases]
        return b"".join(run(["mariadb-dump", *self.client.connection, *self.flags, "--", *names]) for names in runs)

    def reset(self, *, with_tables: bool) -> None:
        self.discard()
        self.client.sql("mysql", "".join(f"CREATE DATABASE {backticked(name)};\n" for name in self.databases))
        for database in self.databases if with_tables else []:
            self.client.sql(database, UNCHECKED + "".join(table.definition for table in self.tables_of(database)))

    def load(self, database: str, script: bytes) -> None:
        # These settings are wrong for the dump, so a script that is not compact has to bring its own. But a dump for
        # ANSI names no character set, and the client splits statements by the one that it starts with.
        names = "" if self.encoding in DOUBLE_BYTE or "--compatible=ansi" in self.flags else ", NAMES cp1251"
        mode = "ANSI_QUOTES" if "--compatible=ansi" in self.flags else ""
        settings = f"time_zone = '+05:00'{names}" if self.has_heading else f"sql_mode = '{mode}'"
        self.client.sql(database, script, self.character_set, f"--init-command=SET {settings}")

    def inspect(self, database: str, tables: list[Table]) -> bytes:
        names = "".join(f"X'{table.name.encode().hex()}', " for table in tables)
        script = OBJECTS + TRIGGERS.format(names)
        for number, table in enumerate(tables):
            values = ", ".join(f"ifnull(hex(concat({column})), 'NULL')" for column in table.columns)
            script += f"""
                SELECT concat('{number}|row ', md5(v), ' ', left(v, 160))
                    FROM (SELECT concat_ws(',', {values}) AS v FROM {table.sql_name}) AS whole;
                SELECT '{number}|definition'; SHOW CREATE TABLE {table.sql_name};
            """
        # SHOW cannot print a label, so its line is joined to the one before.
        return self.client.sql(database, script).replace(b"|definition\n", b"|definition ")

    def discard(self) -> None:
        script = "".join(f"DROP DATABASE IF EXISTS {backticked(name)};\n" for name in self.databases)
        self.client.sql("mysql", UNCHECKED + script)
