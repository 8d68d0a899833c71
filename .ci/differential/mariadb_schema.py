"""Random tables for MariaDB."""

from awkward import Awkward
from model import ColumnType, Table, insert, quoted, string


def backticked(name: str) -> str:
    return quoted(name, "`")


class Schema:
    """The tables of one database, as far as a dump with these flags can restore them. Some are named as `twins` are."""

    def __init__(self, awkward: Awkward, database: str, twins: list[Table], flags: list[str]) -> None:
        self.awkward, self.random, self.database = awkward, awkward.random, database
        # Without its settings, a dump leaves foreign keys checked and takes an id of 0 as a request for the next.
        self.has_settings = "--compact" not in flags
        self.has_table_options = "--compatible=ansi" not in flags
        self.tables: list[Table] = []
        self.taken = {twin.name.lower() for twin in twins}
        names = [twin.name for twin in twins] + [awkward.name(self.taken) for _ in range(self.random.randint(2, 7))]
        for name in names:
            self.add(Table(database, None, name, backticked(name)))

    def new_name(self) -> str:
        return backticked(self.awkward.name(self.taken, without=self.awkward.beyond_ascii))

    def phrase(self) -> str:
        # The server keeps definitions in three-byte UTF-8, and its client drops a CR at the end of a line.
        text = self.awkward.phrase().replace("😀", "").replace("\r", "")
        # In a double-byte character set, the client would pair a definition's last byte of UTF-8 with a backslash.
        return string("".join(each if each.isascii() else f"{each}e" for each in text).replace("\\", "\\\\"))

    def column_type(self) -> ColumnType:
        awkward, choice = self.awkward, self.random.choice
        types: list[ColumnType] = [
            *[("longtext", lambda: f"_utf8mb4 X'{awkward.text().encode().hex()}'")] * 4,
            (f"varchar(600) DEFAULT {self.phrase()} COMMENT {self.phrase()}", self.phrase),
            *[("longblob", lambda: f"X'{awkward.binary().hex()}'")] * 2,
            ("bigint", awkward.integer),
            ("double", awkward.real),
            ("decimal(9, 2) ZEROFILL", lambda: choice(["7", "1.5"])),
            ("timestamp(2) NULL", lambda: string(choice([awkward.moment(), "0000-00-00 00:00:00"]))),
            ("bit(7)", lambda: choice(["0", "39", "92", "10"])),
            ("enum('it''s', 'a;b', '),(')", lambda: choice("123")),
        ]
        return choice(types)

    def add(self, table: Table) -> None:
        awkward, random, name = self.awkward, self.random, table.sql_name
        types = [self.column_type() for _ in range(random.randint(1, 4))]
        column_names = {"id"}
        table.columns = ["id", *(backticked(awkward.name(column_names)) for _ in types)]
        keys = ["int", "int PRIMARY KEY", *(["int AUTO_INCREMENT PRIMARY KEY"] if self.has_table_options else [])]
        key = random.choice(keys)
        parts = [
            f"id {key}",
            *(f"{column} {type_}" for column, (type_, _) in zip(table.columns[1:], types, strict=True)),
        ]
        parts += awkward.some(0.15, "doubled int AS (1 + 1) VIRTUAL")
        parts += awkward.some(0.3, f"KEY {self.new_name()} (id)")
        parts += awkward.some(0.2, f"CONSTRAINT {self.new_name()} CHECK ({table.columns[1]} IS NULL OR ';' <> ')')")
        options = ["ENGINE=MyISAM", "ENGINE=Aria", f"COMMENT={self.phrase()}", "PARTITION BY HASH (id) PARTITIONS 2"]
        option = random.choice(options) if self.has_table_options and awkward.chance(0.4) else ""
        keyed = [
            other for other in self.tables if "PRIMARY KEY" in other.definition and other.definition.endswith(") ;\n")
        ]
        if keyed and self.has_settings and not option and awkward.chance(0.4):
            target = random.choice(keyed).sql_name
            parts.append(f"CONSTRAINT fk{len(self.tables)} FOREIGN KEY (id) REFERENCES {target} (id)")
        counter = "AUTO_INCREMENT=900 " if "AUTO_INCREMENT" in key else ""
        table.definition = f"CREATE TABLE {name} ({', '.join(parts)}) {counter}{option};\n"
        first = 0 if self.has_settings else 1
        target = f"{name} ({', '.join(table.columns)})"
        table.rows = insert(random, target, range(first, first + awkward.row_count()), types)
        self.tables.append(table)
        self.add_programs(table)

    def add_programs(self, table: Table) -> None:
        target = self.random.choice(self.tables).sql_name
        branch = f"IF @a THEN SET @a = {self.phrase()}; END IF;"
        body = f"BEGIN\n{branch}\nINSERT INTO {target} (id) VALUES (-1);\nEND"
        programs = self.awkward.some(
            0.2,
            f"CREATE TRIGGER {self.new_name()} AFTER INSERT ON {table.sql_name} FOR EACH ROW {body}",
            f"CREATE PROCEDURE {self.new_name()}() {body}",
            # mariadb-dump loops for ever on an event that holds two semicolons in a row.
            f"CREATE EVENT {self.new_name()} ON SCHEDULE EVERY 1 DAY DISABLE DO {body.replace(';', '; ')}",
            f"CREATE VIEW {self.new_name()} AS SELECT id, {self.phrase()} AS phrase FROM {table.sql_name}",
        )
        table.afterwards = "".join(f"DELIMITER @@@\n{program}@@@\nDELIMITER ;\n" for program in programs)
