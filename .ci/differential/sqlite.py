"""Random SQLite databases, and their dumps."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from random import Random

from awkward import Awkward
from model import Case, ColumnType, Table, insert, quoted, string
from process import run


@contextmanager
def serve(home: Path) -> Iterator[Callable[[Random], Case]]:
    yield lambda random: SqliteCase(random, home)


class SqliteCase(Case):
    grammar = "sqlite"

    def __init__(self, random: Random, home: Path) -> None:
        super().__init__(random)
        self.home = home
        flags = ("--preserve-rowids", "--newlines", "--data-only", "--nosys")
        self.flags = [flag for flag in flags if random.random() < 0.25]
        self.has_definitions = self.has_heading = "--data-only" not in self.flags
        self.system_tables = ["sqlite_sequence", "sqlite_stat1"]
        # The shell drops a CR at the end of a line, even within a string.
        self.awkward = Awkward(random, self.encoding, not_in_text="\r" if "--newlines" in self.flags else "")
        self.databases = ["first", "second"] if self.has_heading and self.awkward.chance(0.2) else ["first"]
        self.description = f"sqlite3 .dump {' '.join(self.flags)}, of {self.databases}"
        self.counted: list[Table] = []
        for database in self.databases:
            taken: set[str] = set()
            twins = [table.name for table in self.tables[:2]]
            taken.update(table.name.lower() for table in self.tables)
            for name in twins + [self.awkward.name(taken) for _ in range(random.randint(2, 7))]:
                self.add_table(database, name, taken)

    def quote(self, name: str) -> str:
        """The dump repeats a definition as it was typed, in any of the four kinds of quotes."""
        mark = self.random.choice('""\'`[')
        return quoted(name, mark) if mark != "[" else quoted(name) if "]" in name else f"[{name}]"

    def value(self) -> str:
        awkward = self.awkward
        makers: list[Callable[[], str]] = [
            *[lambda: f"CAST(X'{awkward.text().encode().hex()}' AS TEXT)"] * 4,
            lambda: f"X'{awkward.binary().hex()}'",
            awkward.integer,
            # The shell's twenty digits do not bring back every double.
            lambda: self.random.choice(["3.14", "-0.5", "1e999", "1e15", "123456.789"]),
        ]
        return self.random.choice(makers)()

    def phrase(self) -> str:
        return string(self.awkward.phrase().replace("\r", ""))

    def add_table(self, database: str, name: str, taken: set[str]) -> None:
        awkward, random = self.awkward, self.random
        table = Table(database, None, name, quoted(name))
        types: list[ColumnType] = [
            (random.choice(["", "TEXT", "BLOB", f"DEFAULT {self.phrase()}"]), self.value)
            for _ in range(random.randint(1, 4))
        ]
        column_names = {"id"}
        table.columns = ["id", *(quoted(awkward.name(column_names)) for _ in types)]
        key = random.choice(["INTEGER PRIMARY KEY AUTOINCREMENT", "INTEGER PRIMARY KEY", "INT PRIMARY KEY", "INT"])
        others = self.tables_of(database)
        parts = [
            f"id {key}",
            *(f"{column} {type_}" for column, (type_, _) in zip(table.columns[1:], types, strict=True)),
        ]
        parts += awkward.some(0.2, "twice AS (id * 2)", "noted /* it's; */ -- a \"note;\n AS (1)")
        parts += awkward.some(0.2, f"CHECK (id <> {self.phrase()} || 'x')")
        if others and awkward.chance(0.3):
            parts.append(f"FOREIGN KEY (id) REFERENCES {random.choice(others).sql_name} (id)")
        suffix = " WITHOUT ROWID" if key == "INT PRIMARY KEY" and awkward.chance(0.5) else ""
        table.definition = f"CREATE TABLE {self.quote(name)} ({', '.join(parts)}){suffix};\n"
        if awkward.chance(0.4):
            index = self.quote(awkward.name(taken))
            table.definition += f"create index {index} on {self.quote(name)} ({table.columns[1]}) where id > 1;\n"
        if awkward.chance(0.2):
            table.definition += f"CREATE VIEW {quoted(awkward.name(taken))} AS SELECT {self.phrase()};\n"
        table.rows = insert(random, table.sql_name, range(1, awkward.row_count() + 1), types)
        if "AUTOINCREMENT" in key:
            self.counted.append(table)
            if "--nosys" not in self.flags:
                table.rows += (
                    f"INSERT INTO {table.sql_name} (id) VALUES (900); DELETE FROM {table.sql_name} WHERE id = 900;\n"
                )
        if awkward.chance(0.3):
            target = random.choice([table, *others]).sql_name
            table.afterwards = (
                f"CREATE TRIGGER {quoted(awkward.name(taken))} AFTER INSERT ON {table.sql_name} BEGIN\n"
                f"SELECT CASE WHEN 1 THEN {self.phrase()} END;\nINSERT INTO {target} (id) VALUES(-1);\nEND;\n"
            )
        self.tables.append(table)

    def shell(self, database: str, script: bytes) -> bytes:
        # Foreign keys are on, so that a script has to turn them off as the dump does.
        settings = f"PRAGMA synchronous=OFF; PRAGMA foreign_keys={int(self.has_heading)}"
        return run(["sqlite3", "-init", os.devnull, "-bail", "-cmd", settings, self.home / database], script)

    def populate(self) -> None:
        for database in self.databases:
            script = "".join(table.definition + table.rows for table in self.tables_of(database))
            script += "".join(table.afterwards for table in self.tables_of(database))
            script += "".join(self.awkward.some(0.2, "ANALYZE;"))
            self.shell(database, f"PRAGMA foreign_keys=OFF;\n{script}".encode())

    def dump(self) -> bytes:
        return b"".join(self.shell(database, f".dump {' '.join(self.flags)}".encode()) for database in self.databases)

    def reset(self, *, with_tables: bool) -> None:
        self.discard()
        for database in self.databases if with_tables else []:
            self.shell(database, "".join(table.definition for table in self.tables_of(database)).encode())

    def load(self, database: str, script: bytes) -> None:
        self.shell(database, script)

    def inspect(self, database: str, tables: list[Table]) -> bytes:
        script = (
            "SELECT -1, 'object' FROM sqlite_schema WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*';\n"
        )
        for number, table in enumerate(tables):
            values = " || ',' || ".join(f"quote({column})" for column in table.columns)
            name = string(table.name)
            script += f"""
                SELECT {number}, 'row ' || hex(sha3(v)) || json_quote(substr(v, 1, 80))
                    FROM (SELECT {values} AS v FROM {table.sql_name});
                SELECT {number}, iif(type = 'trigger', 'trigger ', 'definition ') || json_quote(rtrim(sql, char(10)))
                    FROM sqlite_schema WHERE tbl_name = {name};
            """
            if table in self.counted:
                script += f"SELECT {number}, 'counter ' || seq FROM sqlite_sequence WHERE name = {name};\n"
        return self.shell(database, script.encode())

    def discard(self) -> None:
        for database in self.databases:
            (self.home / database).unlink(missing_ok=True)
