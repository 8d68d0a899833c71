"""Random tables for PostgreSQL."""

from awkward import MARK, Awkward
from model import ColumnType, Table, insert, quoted, string

# What `--create` does not bring, and so what an otherwise empty database is given.
TYPES = "CREATE SCHEMA kinds; CREATE TYPE kinds.mood AS ENUM ('it''s', 'a;b', 'c\\');\n"


class Schema:
    """The tables of one database. Some take the names of `twins`."""

    def __init__(self, awkward: Awkward, database: str, twins: list[Table]) -> None:
        self.awkward, self.random, self.database = awkward, awkward.random, database
        self.tables: list[Table] = []
        schemas = {"public"}
        self.schemas = ["public", *(awkward.name(schemas, without=MARK) for _ in range(self.random.randint(0, 2)))]
        self.schemas = list(dict.fromkeys(self.schemas + [twin.schema for twin in twins if twin.schema]))
        self.taken = {twin.name.lower() for twin in twins}
        self.preamble = "".join(f"CREATE SCHEMA {quoted(schema)};\n" for schema in self.schemas)
        for twin in twins:
            # A partition or a child of the twin before may have taken its place.
            if not self.has(twin.schema, twin.name):
                self.add(self.table(twin.schema, twin.name))
        for _ in range(self.random.randint(2, 6)):
            self.add(self.new_table())

    def table(self, schema: str | None, name: str) -> Table:
        table = Table(self.database, schema, name, f"{quoted(schema or '')}.{quoted(name)}")
        self.tables.append(table)
        return table

    def has(self, schema: str | None, name: str) -> bool:
        return any((table.schema, table.name) == (schema, name) for table in self.tables)

    def new_table(self) -> Table:
        schema = self.random.choice(self.schemas)
        if self.tables and self.awkward.chance(0.3):
            name = self.random.choice(self.tables).name
            name = name.upper() if name.isascii() and MARK not in name and self.awkward.chance(0.3) else name
            if not self.has(schema, name):
                return self.table(schema, name)
        return self.table(schema, self.awkward.name(self.taken))

    def new_name(self) -> str:
        return quoted(self.awkward.name(self.taken))

    def phrase(self) -> str:
        return string(self.awkward.phrase())

    def column_type(self) -> ColumnType:
        awkward, choice = self.awkward, self.random.choice
        types: list[ColumnType] = [
            *[("text", lambda: string(awkward.text()))] * 4,
            (f"text DEFAULT {self.phrase()}", self.phrase),
            ("bytea", lambda: f"'\\x{awkward.binary().hex()}'"),
            ("bigint", awkward.integer),
            ("float8", lambda: string(choice([awkward.real(), awkward.real(), "NaN", "-Infinity"]))),
            ("timestamptz", lambda: string(choice([awkward.moment(), "infinity", "0044-03-15 BC"]))),
            ("boolean", lambda: choice(["true", "false"])),
            ("varbit", lambda: choice(["B''", "B'0110'"])),
            ("text[]", lambda: f"ARRAY[{self.phrase()}, NULL]"),
            ("jsonb", lambda: f"jsonb_build_object('k', {self.phrase()}::text)"),
            ("kinds.mood", lambda: choice(["'it''s'", "'a;b'", "'c\\'"])),
        ]
        return choice(types)

    def add(self, table: Table) -> None:
        awkward, random, name = self.awkward, self.random, table.sql_name
        shape = random.choices(["plain", "partitioned", "parent", "no columns"], [12, 2, 2, 1])[0]
        if shape == "no columns":
            table.definition = f"CREATE TABLE {name} ();\n"
            table.rows = f"INSERT INTO {name} SELECT FROM generate_series(1, {awkward.row_count()});\n"
            return
        types = [self.column_type() for _ in range(random.randint(1, 4))]
        column_names = {"id"}
        table.columns = ["id", *(quoted(awkward.name(column_names)) for _ in types)]
        table.needs_type = any(type_ == "kinds.mood" for type_, _ in types)
        # An INSERT that pg_dump sends through a partition's root does not override the root's identity.
        always = "BY DEFAULT" if shape == "partitioned" else "ALWAYS"
        key = random.choice(["int", "serial", "serial", f"int GENERATED {always} AS IDENTITY"])
        parts = [
            f"id {key}",
            *(f"{column} {type_}" for column, (type_, _) in zip(table.columns[1:], types, strict=True)),
        ]
        parts += awkward.some(0.2, "twice int GENERATED ALWAYS AS (id * 2) STORED")
        parts += awkward.some(0.25, f"CONSTRAINT {self.new_name()} CHECK (id::text <> {self.phrase()} || 'x')")
        parts += awkward.some(0.6, "PRIMARY KEY (id)")
        table.is_partitioned = shape == "partitioned"
        unlogged = "UNLOGGED " if shape == "plain" and "PRIMARY KEY (id)" not in parts and awkward.chance(0.2) else ""
        suffix = " PARTITION BY RANGE (id)" if table.is_partitioned else ""
        table.definition = f"CREATE {unlogged}TABLE {name} ({', '.join(parts)}){suffix};\n"
        table.rows = self.rows(table, types)
        if key != "int":
            sequence = f"pg_get_serial_sequence({string(name)}, 'id')"
            table.rows += f"SELECT setval({sequence}, {random.randint(200, 9999)}, {awkward.chance(0.8)});\n"
        if table.is_partitioned:
            self.add_partitions(table)
        elif shape == "parent":
            self.add_children(table, types)
        else:
            self.add_trigger_and_foreign_key(table)
        self.add_extras(table)

    def rows(self, table: Table, types: list[ColumnType]) -> str:
        target = f"{table.sql_name} ({', '.join(table.columns)}) OVERRIDING SYSTEM VALUE"
        return insert(self.random, target, range(1, self.awkward.row_count() + 1), types)

    def add_partitions(self, root: Table) -> None:
        parent = root
        for bounds in ("FOR VALUES FROM (0) TO (4)", "DEFAULT"):
            partition = self.new_table()
            partition.parent = parent
            partition.is_partitioned = bounds == "DEFAULT" and self.awkward.chance(0.3)
            suffix = " PARTITION BY HASH (id)" if partition.is_partitioned else ""
            partition.definition = (
                f"CREATE TABLE {partition.sql_name} PARTITION OF {parent.sql_name} {bounds}{suffix};\n"
            )
        for remainder in range(2 if partition.is_partitioned else 0):
            leaf = self.new_table()
            leaf.parent = partition
            bounds = f"FOR VALUES WITH (MODULUS 2, REMAINDER {remainder})"
            leaf.definition = f"CREATE TABLE {leaf.sql_name} PARTITION OF {partition.sql_name} {bounds};\n"

    def add_children(self, root: Table, types: list[ColumnType]) -> None:
        family = [root]
        for number in range(self.random.randint(1, 2)):
            child = self.new_table()
            child.parent, child.columns = self.random.choice(family), root.columns
            child.definition = f"CREATE TABLE {child.sql_name} (own{number} int) INHERITS ({child.parent.sql_name});\n"
            child.rows = self.rows(child, types)
            family.append(child)

    def add_trigger_and_foreign_key(self, table: Table) -> None:
        keyed = [other for other in self.tables if "PRIMARY KEY (id))" in other.definition and not other.is_partitioned]
        if keyed and self.awkward.chance(0.35):
            table.references = self.random.choice(keyed)
            target = table.references.sql_name
            table.afterwards += f"ALTER TABLE {table.sql_name} ADD FOREIGN KEY (id) REFERENCES {target} NOT VALID;\n"
        if self.awkward.chance(0.35):
            function = f"public.{self.new_name()}()"
            body = f"BEGIN\nPERFORM {self.phrase()};\nINSERT INTO {table.sql_name} (id) VALUES (1 / 0);\nEND"
            table.afterwards += (
                f"CREATE FUNCTION {function} RETURNS trigger LANGUAGE plpgsql AS {string(body)};\n"
                f"CREATE TRIGGER {self.new_name()} BEFORE INSERT ON {table.sql_name} EXECUTE FUNCTION {function};\n"
            )

    def add_extras(self, table: Table) -> None:
        name = table.sql_name
        extras = self.awkward.some(
            0.2,
            f"CREATE INDEX {self.new_name()} ON {name} (id DESC) WHERE id::text <> {self.phrase()};",
            f"CREATE UNIQUE INDEX ON {name} (id);",
            f"COMMENT ON TABLE {name} IS {self.phrase()};",
            f"CREATE VIEW public.{self.new_name()} AS SELECT id, {self.phrase()}::text FROM {name};",
            f"CREATE POLICY {self.new_name()} ON {name} USING (id > 0); GRANT SELECT ON {name} TO PUBLIC;",
            f"CREATE RULE {self.new_name()} AS ON DELETE TO {name} DO (SELECT 1; SELECT {self.phrase()});",
            f"CREATE PROCEDURE public.{self.new_name()}() BEGIN ATOMIC\n"
            f"INSERT INTO {name} (id) OVERRIDING SYSTEM VALUE VALUES (-1); SELECT CASE WHEN true THEN 1 END; END;",
        )
        table.definition += "\n".join([*extras, ""])
