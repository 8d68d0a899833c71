"""A PostgreSQL server, and random ways to dump its databases."""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from random import Random

from awkward import MARK, Awkward
from model import Case, Table, quoted, string
from postgres_schema import TYPES, Schema
from process import run, server

ENCODINGS = {"utf-8": "UTF8", "latin-1": "LATIN1", "shift_jis": "SJIS", "gbk": "GBK", "big5": "BIG5"}
OBJECTS = """
    SELECT -1, 'object' FROM pg_class WHERE oid >= 16384 AND relkind IN ('r', 'p', 'v')
    UNION ALL SELECT -1, 'object' FROM pg_proc WHERE oid >= 16384;
"""
DEFINITIONS = """
    SELECT number, kind || ' ' || to_json(fact) FROM (VALUES {}) AS tables (number, id), LATERAL (
        SELECT 'definition', concat_ws(' ', attnum, attname, format_type(atttypid, atttypmod), attnotnull, attidentity,
                                       attgenerated, pg_get_expr(adbin, adrelid))
            FROM pg_attribute LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
            WHERE attrelid = id AND attnum > 0
        UNION ALL SELECT 'definition', pg_get_indexdef(indexrelid) || indisvalid FROM pg_index WHERE indrelid = id
        UNION ALL SELECT 'definition', inhparent::regclass::text FROM pg_inherits WHERE inhrelid = id
        UNION ALL SELECT 'definition', concat(relpersistence, pg_get_expr(relpartbound, oid))
            FROM pg_class WHERE oid = id
        UNION ALL SELECT CASE contype WHEN 'f' THEN 'foreign' ELSE 'definition' END,
            conname || pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = id
        UNION ALL SELECT 'trigger', concat(tgname, tgenabled) FROM pg_trigger WHERE tgrelid = id AND NOT tgisinternal
    ) AS facts (kind, fact);
"""
# A sequence's name is only known to the server, so this prints the query that reads it.
COUNTERS = """
    SELECT format('SELECT %s, concat_ws('' '', ''counter'', last_value, is_called) FROM %s', number, objid::regclass)
    FROM (VALUES {}) AS tables (number, id) JOIN pg_depend ON refobjid = id JOIN pg_sequence ON seqrelid = objid \\gexec
"""


class Client:
    def __init__(self, home: Path) -> None:
        # Debian keeps the server's programs off the PATH.
        folders = sorted(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda path: float(path.parent.name))
        self.folder = folders[-1] if folders else Path()
        self.env = {"PGHOST": os.fspath(home), "PGUSER": "tester", "PGCLIENTENCODING": "UTF8"}

    def sql(self, database: str, script: str | bytes, **env: str) -> bytes:
        command: list[str | Path] = [self.folder / "psql", "-XAtq", "-v", "ON_ERROR_STOP=1"]
        script = script.encode() if isinstance(script, str) else script
        return run(command, script, {**self.env, "PGDATABASE": database, **env})


@contextmanager
def serve(home: Path) -> Iterator[Callable[[Random], Case]]:
    client = Client(home)
    install = ["--no-sync", "-A", "trust", "-U", "tester", "-E", "UTF8", "--no-locale", "data"]
    settings = ["listen_addresses=", "fsync=off", "autovacuum=off", "jit=off", "timezone=UTC"]
    start = ["-D", "data", "-k", os.fspath(home), *(f"--{setting}" for setting in settings)]
    with server(
        home,
        [client.folder / "initdb", *install],
        [client.folder / "postgres", *start],
        lambda: client.sql("postgres", ""),
        signal.SIGINT,
    ):
        yield lambda random: PostgresCase(random, client)


class PostgresCase(Case):
    grammar = "pgdump"

    def __init__(self, random: Random, client: Client) -> None:
        super().__init__(random)
        self.client = client
        self.encoding = random.choice(["utf-8"] * 6 + list(ENCODINGS))
        awkward = Awkward(random, self.encoding)
        form = random.choice(["plain"] * 4 + ["custom", "tar", "cluster", "concatenated"])
        self.program = "pg_dumpall" if form == "cluster" else "pg_dump"
        self.flags = self.choose_flags(awkward, form)
        self.settings = " ".join(awkward.some(0.2, "--standard_conforming_strings=off"))
        self.description = f"PGOPTIONS='{self.settings}' {self.program} {' '.join(self.flags)} ({form})"
        self.has_definitions = "--data-only" not in self.flags
        # An archive still keeps each partition's rows under its own name.
        self.loads_through_roots = "--load-via-partition-root" in self.flags and form not in ("custom", "tar")
        self.names_databases = self.switches_databases = form == "cluster" or "--create" in self.flags
        self.has_large_objects = form in ("plain", "custom", "tar") and awkward.chance(0.15)
        self.preambles: dict[str, str] = {}
        taken: set[str] = set()
        # pg_dump refuses a newline here, and writes `\connect` in the server's encoding whatever it is asked for.
        banned = MARK + "\n" + awkward.beyond_ascii
        for _ in range(2 if form in ("cluster", "concatenated") else 1):
            database = awkward.name(taken, without=banned)
            schema = Schema(awkward, database, self.tables[:2])
            self.databases.append(database)
            self.preambles[database] = schema.preamble
            self.tables += schema.tables

    def choose_flags(self, awkward: Awkward, form: str) -> list[str]:
        flags = {"custom": ["-Fc", "-Z0"], "tar": ["-Ft"]}.get(form, [])
        is_script = not flags
        if awkward.chance(0.5):
            flags.append(self.random.choice(["--inserts", "--column-inserts", "--rows-per-insert=7"]))
            flags += awkward.some(0.25, "--on-conflict-do-nothing")
        if awkward.chance(0.2):
            # An archive leaves it to pg_restore to disable triggers.
            flags += ["--data-only", *awkward.some(0.8 if is_script else 0, "--disable-triggers")]
        elif awkward.chance(0.25):
            flags += ["--clean", *awkward.some(0.5, "--if-exists")]
        if is_script and form != "cluster" and "--data-only" not in flags:
            flags += awkward.some(0.25, "--create")
        flags += awkward.some(0.2, "--quote-all-identifiers", "--load-via-partition-root", "--no-owner")
        return [*flags, f"--encoding={ENCODINGS[self.encoding]}"]

    def definitions(self, database: str) -> str:
        return self.preambles[database] + "".join(table.definition for table in self.tables_of(database))

    def populate(self) -> None:
        self.client.sql("postgres", "".join(f"CREATE DATABASE {quoted(name)};\n" for name in self.databases))
        for database in self.databases:
            tables = self.tables_of(database)
            script = "DROP SCHEMA public;\n" + TYPES + self.definitions(database)
            script += "".join(table.rows for table in tables) + "".join(table.afterwards for table in tables)
            script += "SELECT lo_from_bytea(0, '\\x00273b0a');" if self.has_large_objects else ""
            self.client.sql(database, script)

    def dump(self) -> bytes:
        env = {**self.client.env, "PGOPTIONS": self.settings}
        command: list[str | Path] = [self.client.folder / self.program, *self.flags]
        databases = ["postgres"] if self.program == "pg_dumpall" else self.databases
        return b"".join(run(command, env={**env, "PGDATABASE": database}) for database in databases)

    def reset(self, *, with_tables: bool) -> None:
        for database in self.databases:
            script = """
                SELECT format('DROP SCHEMA %I CASCADE', nspname) FROM pg_namespace
                WHERE nspname NOT IN ('kinds', 'information_schema') AND nspname !~ '^pg_' \\gexec
            """
            script += self.definitions(database) if with_tables else "CREATE SCHEMA public;"
            if with_tables and "--disable-triggers" in self.flags:
                script += "".join(table.afterwards for table in self.tables_of(database))
            self.client.sql(database, script)

    def load(self, database: str, script: bytes) -> None:
        # These settings are wrong for the dump, so the script has to bring its own.
        strings = "on" if self.settings else "off"
        self.client.sql(
            database, script, PGCLIENTENCODING="WIN1251", PGOPTIONS=f"--standard_conforming_strings={strings}"
        )

    def inspect(self, database: str, tables: list[Table]) -> bytes:
        script = OBJECTS
        for number, table in enumerate(tables):
            row = "ROW(whole.*)::text"
            script += (
                f"SELECT {number}, 'row ' || md5({row}) || to_json(left({row}, 80)) FROM ONLY {table.sql_name} whole;"
            )
        if tables:
            ids = ", ".join(f"({number}, {string(table.sql_name)}::regclass)" for number, table in enumerate(tables))
            script += DEFINITIONS.format(ids) + COUNTERS.format(ids)
        return self.client.sql(database, script)

    def discard(self) -> None:
        self.client.sql("postgres", "".join(f"DROP DATABASE IF EXISTS {quoted(name)};\n" for name in self.databases))
