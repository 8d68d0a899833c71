"""The checks on one dump. They are the same for every database."""

from collections import Counter
from collections.abc import Iterable

from archive import Archive, Script
from awkward import MARK
from model import Case, Facts, Table
from process import Failure
from spelling import spell

DATA = ("row", "counter")


def expect(condition: object, complaint: str) -> None:
    if not condition:
        raise Failure(complaint)


def only(kinds: tuple[str, ...], facts: list[str]) -> list[str]:
    return [fact for fact in facts if fact.startswith(kinds)]


def without(kinds: tuple[str, ...], facts: list[str]) -> list[str]:
    return [fact for fact in facts if not fact.startswith(kinds)]


def compare(expected: Facts, found: Facts) -> None:
    lines = []
    for subject, facts in expected.items():
        wanted, got = Counter(facts), Counter(found[subject])
        name = subject if isinstance(subject, str) else f"{subject.database}: {subject.sql_name}"
        for word, difference in (("lacks", wanted - got), ("should not have", got - wanted)):
            if difference:
                lines.append(f"{name!r} {word} {difference.total()}:")
                lines += [f"    {fact[:300]}" for fact in list(difference)[:3]]
    expect(not lines, "\n  ".join(lines))


class Trial:
    def __init__(self, case: Case, archive: Archive) -> None:
        self.case, self.archive, self.random = case, archive, case.random
        self.original: Facts = {}
        self.expected: Facts = {}

    def run(self) -> None:
        self.case.populate()
        self.original = self.case.facts(self.case.tables)
        self.archive.pack(self.case.dump())
        scripts = self.restore_each()
        # The index of an earlier release has faults, which only `cat` has to make up for.
        if not self.archive.is_from_release:
            self.check_listing(scripts)
        self.restore_together()
        if self.case.has_definitions:
            self.create_each()

    def restore_each(self) -> dict[Table, bytes]:
        """Loads the tables one at a time, and gives their scripts."""
        self.start(with_tables=True)
        scripts = {}
        for table in self.shuffled([*filter(self.is_named, self.loaded_directly())]):
            script = self.cat([table])
            self.add_rows(script, self.family([table]))
            if self.case.has_definitions and not table.is_partitioned and self.children(table):
                expect("--with-children" in script.warnings, "there is no warning of the table's children")
            if self.case.has_large_objects:
                expect("large objects" in script.warnings, "there is no warning of the large objects")
            scripts[table] = script.sql
        return scripts

    def check_listing(self, scripts: dict[Table, bytes]) -> None:
        """The listed names must give the scripts that the owners' names gave, each once and with its count of rows."""
        listing = self.archive.listing()
        expect(listing["grammars"] == [self.case.grammar], f"the grammar is {listing['grammars']}")
        unparsed = listing["original_bytes"] - listing["parsed_bytes"]
        expect(not unparsed, f"{unparsed} bytes were not parsed")
        expect(listing.get("dump_complete") or not self.case.has_heading, "the dump is not said to be complete")
        unlisted = [table for table in scripts if self.row_count(table)]
        for entry in listing["tables"]:
            if entry["rows"] and entry["name"].partition("#")[0] not in self.case.system_tables:
                sql = self.archive.cat([entry["name"]]).sql
                same = [table for table in unlisted if (scripts[table], self.row_count(table)) == (sql, entry["rows"])]
                expect(same, f"no table has the script and the count of rows of {entry}")
                unlisted.remove(same[0])
        expect(not unlisted, f"these have rows, but are not listed: {[table.sql_name for table in unlisted]}")

    def restore_together(self) -> None:
        """Loads the tables again: by a pattern, through their parents, and several at a time."""
        self.start(with_tables=True)
        left = [table for table in self.case.tables if self.is_named(table)]
        marked = self.family(table for table in left if MARK in table.name)
        if marked and self.fit_one_script(marked) and self.only_tables_are_marked():
            self.add_rows(self.archive.cat([f"*{MARK}*"]), marked)
            left = [table for table in left if not set(self.family([table], inheritance=True)) & set(marked)]
        inheritance = self.case.has_definitions
        for chosen in self.batches([table for table in left if not (inheritance and table.parent in left)], 4):
            script = self.cat(chosen, *(["--with-children"] if inheritance else []))
            self.add_rows(script, self.family(chosen, inheritance=inheritance))

    def create_each(self) -> None:
        """Makes the tables out of nothing, each with its partitions and children."""
        self.start(with_tables=False)
        for chosen in self.batches([table for table in self.case.tables if not table.parent], 2):
            family = self.family(chosen, inheritance=True)
            script = self.cat(chosen, "--create", "--with-children")
            for table in family:
                left_out = ("trigger",) if table.references in (None, *family) else ("trigger", "foreign")
                if table.needs_type or (self.case.has_triggers and only(left_out, self.original[table])):
                    expect(script.warnings, f"there is no warning of what {table.sql_name!r} comes without")
                self.expected[table] = without(left_out, self.original[table])
                self.expected[table.database].append("object")
            self.load(script, family)

    def start(self, *, with_tables: bool) -> None:
        self.case.reset(with_tables=with_tables)
        self.expected = self.case.facts(self.case.tables if with_tables else [])

    def cat(self, tables: list[Table], *flags: str) -> Script:
        return self.archive.cat([spell(self.case, table) for table in tables], *flags)

    def add_rows(self, script: Script, tables: list[Table]) -> None:
        for table in tables:
            self.expected[table] = without(DATA, self.expected[table]) + only(DATA, self.original[table])
        self.load(script, tables)

    def load(self, script: Script, tables: list[Table]) -> None:
        """Runs the script, and looks at every table, since those that it is not for must stay as they were."""
        self.case.load(tables[0].database, script.sql)
        compare(self.expected, self.case.facts([table for table in self.expected if isinstance(table, Table)]))

    def row_count(self, table: Table) -> int:
        return sum(len(only(("row",), self.original[member])) for member in self.family([table]))

    def loaded_directly(self) -> list[Table]:
        if self.case.loads_through_roots:
            return [table for table in self.case.tables if not table.is_partition]
        return [table for table in self.case.tables if not table.is_partitioned]

    def is_named(self, table: Table) -> bool:
        """Whether the dump tells which rows are this table's. Without definitions, it shows only where rows go."""
        if not self.case.has_definitions:
            return table in self.loaded_directly() and self.row_count(table) > 0
        return not (self.case.loads_through_roots and table.is_partition)

    def only_tables_are_marked(self) -> bool:
        """Whether the mark is absent from the names, other than those of tables, that a pattern may match."""
        hidden = [table.name for table in self.case.tables if not self.is_named(table)]
        return MARK not in "".join(hidden + [f"{table.database}{table.schema}" for table in self.case.tables])

    def fit_one_script(self, tables: list[Table]) -> bool:
        return self.case.switches_databases or len({table.database for table in tables}) == 1

    def children(self, parent: Table) -> list[Table]:
        return [table for table in self.case.tables if table.parent is parent]

    def family(self, tables: Iterable[Table], *, inheritance: bool = False) -> list[Table]:
        members = []
        for table in tables:
            members.append(table)
            if table.is_partitioned or inheritance:
                members += self.family(self.children(table), inheritance=inheritance)
        return list(dict.fromkeys(members))

    def shuffled(self, tables: list[Table]) -> list[Table]:
        return self.random.sample(tables, len(tables))

    def batches(self, tables: list[Table], most: int) -> list[list[Table]]:
        batches: list[list[Table]] = []
        for table in self.shuffled(tables):
            if (
                batches
                and len(batches[-1]) < self.random.randint(1, most)
                and self.fit_one_script([*batches[-1], table])
            ):
                batches[-1].append(table)
            else:
                batches.append([table])
        return batches
