"""The ways in which a table's owner may ask for it."""

from model import Case, Table, quoted


def spell(case: Case, table: Table) -> str:
    """One of the spellings that can mean no other table."""
    parts = whole_name(case, table)
    twins = [other for other in case.tables if whole_name(case, other) == parts]
    if len(twins) > 1:
        return f"{in_quotes(case, parts)}#{twins.index(table) + 1}"
    spellings = [in_quotes(case, parts)]
    for start in range(len(parts)):
        if not any(
            resembles(whole_name(case, other)[start:], parts[start:]) for other in case.tables if other != table
        ):
            spellings += [in_quotes(case, parts[start:]), ".".join(parts[start:])]
    return case.random.choice(spellings)


def whole_name(case: Case, table: Table) -> list[str]:
    return [part for part in (case.names_databases and table.database, table.schema, table.name) if part]


def in_quotes(case: Case, parts: list[str]) -> str:
    return ".".join(quoted(part, case.quote_mark) for part in parts)


def resembles(one: list[str], other: list[str]) -> bool:
    """Without quotes, names that differ only in their case or punctuation may be taken for each other."""
    return [*filter(str.isalnum, "".join(one).lower())] == [*filter(str.isalnum, "".join(other).lower())]
