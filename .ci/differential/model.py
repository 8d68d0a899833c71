"""What a trial needs to know of a dump, whichever database made it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from random import Random


@dataclass(eq=False)
class Table:
    database: str
    schema: str | None
    name: str
    sql_name: str
    columns: list[str] = field(default_factory=list)
    definition: str = ""
    rows: str = ""
    # What a whole dump makes after the rows, and what would get in their way.
    afterwards: str = ""
    parent: "Table | None" = None
    is_partitioned: bool = False
    # The target of a foreign key that the dump adds by a statement of its own.
    references: "Table | None" = None
    needs_type: bool = False

    @property
    def is_partition(self) -> bool:
        return self.parent is not None and self.parent.is_partitioned


# What the database says of each table, and under its own name, of itself. Each fact starts with its kind: `row`,
# `counter`, `trigger`, `foreign` or `definition` for a table, and `object` for each table, view or routine there is.
Facts = dict[Table | str, list[str]]
# The definition of a column's type, and what makes a value for it.
ColumnType = tuple[str, Callable[[], str]]


class Case(ABC):
    """Random tables in one database or two, and a random way to dump them."""

    grammar: str
    quote_mark = '"'

    def __init__(self, random: Random) -> None:
        self.random = random
        self.databases: list[str] = []
        self.tables: list[Table] = []
        self.description = ""
        self.encoding = "utf-8"
        self.has_heading = True
        self.has_definitions = True
        self.has_triggers = True
        self.names_databases = False
        # With USE or \connect, so that one script can load tables into several databases.
        self.switches_databases = False
        self.loads_through_roots = False
        self.has_large_objects = False
        # Tables of the database's own that its dumps hold.
        self.system_tables: list[str] = []

    def tables_of(self, database: str, tables: Iterable[Table] | None = None) -> list[Table]:
        return [table for table in (self.tables if tables is None else tables) if table.database == database]

    @abstractmethod
    def populate(self) -> None:
        """Makes the databases, with all their tables and rows."""

    @abstractmethod
    def dump(self) -> bytes: ...

    @abstractmethod
    def reset(self, *, with_tables: bool) -> None:
        """Leaves the databases with empty tables, or with none."""

    @abstractmethod
    def load(self, database: str, script: bytes) -> None:
        """Feeds a script to the database's own client, and fails at its first error."""

    @abstractmethod
    def inspect(self, database: str, tables: list[Table]) -> bytes:
        """Prints a line `NUMBER|FACT` for each fact about these tables, and `-1|FACT` for those about the database."""

    @abstractmethod
    def discard(self) -> None: ...

    def facts(self, tables: Iterable[Table]) -> Facts:
        facts: Facts = {}
        for database in self.databases:
            own = self.tables_of(database, tables)
            subjects: list[Table | str] = [*own, database]
            facts |= {subject: [] for subject in subjects}
            for line in sorted(self.inspect(database, own).splitlines()):
                number, _, fact = line.decode(errors="backslashreplace").partition("|")
                facts[subjects[int(number)]].append(fact)
        return facts


def quoted(text: str, mark: str = '"') -> str:
    return mark + text.replace(mark, mark * 2) + mark


def string(text: str) -> str:
    return quoted(text, "'")


def insert(random: Random, target: str, ids: range, types: list[ColumnType]) -> str:
    """A statement that adds a row for each id, with a value or NULL for each type."""
    rows = [[str(id_), *("NULL" if random.random() < 0.12 else value() for _, value in types)] for id_ in ids]
    values = ",\n".join(f"({', '.join(row)})" for row in rows)
    return f"INSERT INTO {target} VALUES {values};\n" if rows else ""
