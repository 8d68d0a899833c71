//! Which tables a user means.

use std::collections::{BTreeSet, HashSet};

use gramz_grammars::internal::{name_as_text, read_usual_name};

use super::map::TableMap;
use super::namer::ObjectId;
use super::schema::Schema;
use crate::container::error::{Error, Result};

/// Which tables to print, and how.
#[derive(Clone, Debug, Default)]
pub struct TableRequest {
    /// A name may leave out its quotes, and its schema too where that leaves no doubt. `*` stands for any text.
    pub names: Vec<String>,
    /// Whether to print their definitions too.
    pub create: bool,
    /// Whether to add the tables that inherit from them.
    pub with_children: bool,
}

struct Candidate {
    object: ObjectId,
    listed: String,
    /// The parts of its whole name that the dump gives.
    parts: Vec<String>,
    /// Whether rows come with it. A table that is only defined yields to one that has some.
    has_rows: bool,
    number: usize,
}

/// The tables that are asked for, with those whose rows are theirs.
pub(super) fn select(
    request: &TableRequest,
    schema: &Schema,
    map: &TableMap,
    warnings: &mut Vec<String>,
) -> Result<BTreeSet<ObjectId>> {
    let candidate = |object: ObjectId| {
        let (name, facts) = (&schema.namer.objects[object].name, schema.facts(object));
        let parts = name.iter().enumerate().filter(|(at, part)| !part.is_empty() || at + 1 == name.len());
        Candidate {
            object,
            listed: schema.shown(object, map),
            parts: parts.map(|(_, part)| name_as_text(part)).collect(),
            has_rows: !facts.tables.is_empty() || !facts.partitions.is_empty() || schema.namer.has_twin(object),
            number: schema.namer.objects[object].number,
        }
    };
    let objects = 0..schema.namer.objects.len();
    let candidates: Vec<_> = objects.filter(|&object| schema.is_table(object)).map(candidate).collect();
    let mut pending = Vec::new();
    for name in &request.names {
        pending.extend(resolve(name, &candidates)?);
    }

    let (mut chosen, mut left_out) = (BTreeSet::new(), Vec::new());
    while let Some(table) = pending.pop() {
        if !chosen.insert(table) {
            continue;
        }
        let facts = schema.facts(table);
        // Where the dump loads some partitions through this table, those that it loads directly are listed beside
        // it. Whoever restores every listed table must not get them twice.
        let is_apart = |partition: &&ObjectId| !facts.tables.is_empty() && has_listed_rows(**partition, schema);
        let (apart, own): (Vec<_>, Vec<_>) = facts.partitions.iter().partition(is_apart);
        pending.extend(own);
        let children = facts.children.iter().chain(apart).copied();
        if request.with_children {
            pending.extend(children)
        } else {
            left_out.extend(children.map(|child| (table, child)))
        }
    }
    left_out.retain(|(_, child)| !chosen.contains(child));
    for family in left_out.chunk_by(|one, other| one.0 == other.0) {
        let children: Vec<_> = family.iter().map(|&(_, child)| schema.shown(child, map)).collect();
        let (parent, children) = (schema.shown(family[0].0, map), children.join(", "));
        warnings.push(format!("only the rows of {parent} itself are printed; --with-children adds {children}"));
    }

    check_parents(&chosen, &candidates, schema, map, warnings)?;
    for &table in chosen.iter().filter(|&&table| schema.namer.objects[table].is_cleared) {
        warnings.push(format!("a later statement of the dump removes these rows of {}", schema.shown(table, map)));
    }

    // A dump may define a table in UTF-8, and load it under a name in another character set that is read differently.
    let is_defined = |table: ObjectId| schema.namer.objects[table].created_in_dump.is_some();
    let lacks_rows =
        |table: &&ObjectId| schema.facts(**table).tables.is_empty() && schema.facts(**table).partitions.is_empty();
    let has_unread_name = |table: &&Candidate| !is_defined(table.object) && table.listed.contains("\\x");
    if let Some((&table, other)) = chosen.iter().find(lacks_rows).zip(candidates.iter().find(has_unread_name)) {
        let (name, other) = (schema.shown(table, map), &other.listed);
        return Err(Error::BadArgument(format!(
            "{name} has no rows, unless they are those of a table such as {other}"
        )));
    }

    // Whether case counts in a name can depend on the server's system.
    let folded = |table: ObjectId| schema.namer.objects[table].name.join(&0).to_ascii_lowercase();
    let defined: HashSet<_> = chosen.iter().copied().filter(|&table| is_defined(table)).map(folded).collect();
    for other in candidates.iter().filter(|other| !is_defined(other.object) && !chosen.contains(&other.object)) {
        if !schema.namer.has_twin(other.object) && defined.contains(&folded(other.object)) {
            let name = &other.listed;
            warnings.push(format!("the rows of {name} are left out; add them if the server ignores case in names"));
        }
    }

    let mut names = HashSet::new();
    match chosen.iter().find(|&&table| !names.insert(&schema.namer.objects[table].name)) {
        Some(&table) => {
            let name = schema.shown(table, map);
            Err(Error::BadArgument(format!("{name} has the name of another of these tables; ask for one at a time")))
        }
        None => Ok(chosen),
    }
}

/// Only the database knows which partitions get the rows that the dump loads through their parent.
fn check_parents(
    chosen: &BTreeSet<ObjectId>,
    candidates: &[Candidate],
    schema: &Schema,
    map: &TableMap,
    warnings: &mut Vec<String>,
) -> Result<()> {
    let is_loaded = |table: ObjectId| !schema.facts(table).tables.is_empty();
    for parent in candidates.iter().filter(|table| is_loaded(table.object) && !chosen.contains(&table.object)) {
        let (mut pending, mut seen) = (vec![parent.object], HashSet::new());
        while let Some(table) = pending.pop() {
            pending.extend(schema.facts(table).partitions.iter().filter(|&&partition| seen.insert(partition)));
            if chosen.contains(&table) {
                let (name, parent) = (schema.shown(table, map), &parent.listed);
                let problem = format!("the dump loads rows through {parent}, and some may be those of {name}");
                if !is_loaded(table) {
                    return Err(Error::BadArgument(format!("{problem}; ask for {parent}")));
                }
                warnings.push(problem);
            }
        }
    }
    Ok(())
}

fn has_listed_rows(table: ObjectId, schema: &Schema) -> bool {
    let (mut pending, mut seen) = (vec![table], HashSet::new());
    while let Some(facts) = pending.pop().map(|table| schema.facts(table)) {
        if !facts.tables.is_empty() {
            return true;
        }
        pending.extend(facts.partitions.iter().filter(|&&partition| seen.insert(partition)));
    }
    false
}

/// The one table that `name` means, or all that it matches as a pattern.
fn resolve(name: &str, candidates: &[Candidate]) -> Result<Vec<ObjectId>> {
    let every: Vec<_> = candidates.iter().collect();
    let numbered = name.rsplit_once('#').and_then(|(name, number)| {
        let number: usize = number.parse().ok()?;
        resolve_among(name, &every.iter().copied().filter(|table| table.number == number).collect::<Vec<_>>()).ok()
    });
    resolve_among(name, &every).or_else(|error| numbered.ok_or(error))
}

fn resolve_among(name: &str, candidates: &[&Candidate]) -> Result<Vec<ObjectId>> {
    let wanted: Vec<String> = read_usual_name(name.as_bytes()).iter().map(|part| name_as_text(part)).collect();
    let tails =
        |table: &Candidate| (0..table.parts.len()).map(|start| table.parts[start..].join(".")).collect::<Vec<_>>();
    let (unquoted, lower) = (wanted.join("."), |text: &str| text.to_lowercase());
    let tests: [&dyn Fn(&Candidate) -> bool; 5] = [
        &|table| table.listed == name,
        &|table| table.parts == wanted,
        &|table| table.parts.ends_with(&wanted),
        &|table| tails(table).iter().any(|tail| tail == name),
        &|table| tails(table).iter().any(|tail| [name, &unquoted].map(lower).contains(&lower(tail))),
    ];
    // A name may hold a newline, which must not pass for the start of another name.
    let lines = |tables: Vec<&Candidate>| {
        let names: BTreeSet<_> = tables.iter().map(|table| table.listed.replace('\n', "\\n")).collect();
        names.into_iter().map(|name| format!("\n  {name}")).collect::<String>()
    };
    let exact = tests[..4].iter().flat_map(|test| [(test, true)]);
    let ranked = exact.chain(tests.iter().map(|test| (test, false)));
    for (test, needs_rows) in ranked {
        let found: Vec<_> =
            candidates.iter().copied().filter(|table| (table.has_rows || !needs_rows) && test(table)).collect();
        match found[..] {
            [] => {}
            [only] => return Ok(vec![only.object]),
            _ => return Err(Error::BadArgument(format!("{name} could mean any of these tables:{}", lines(found)))),
        }
    }
    let fits = |table: &&Candidate| {
        matches(name, &table.listed) || tails(table).iter().any(|tail| matches(name, tail) || matches(&unquoted, tail))
    };
    let found: Vec<_> = candidates.iter().copied().filter(fits).map(|table| table.object).collect();
    match candidates {
        _ if !found.is_empty() => Ok(found),
        [] => Err(Error::BadArgument(format!("there is no table {name}: the archive has no tables"))),
        _ => {
            Err(Error::BadArgument(format!("there is no table {name}; the tables are:{}", lines(candidates.to_vec()))))
        }
    }
}

/// Whether `text` is the `pattern` with any text for each `*`.
fn matches(pattern: &str, text: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('*') else { return pattern == text };
    let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = text.strip_prefix(first).and_then(|text| text.strip_suffix(last));
    between.and_then(|text| middle.split('*').try_fold(text, |text, piece| Some(text.split_once(piece)?.1))).is_some()
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn a_star_stands_for_any_text() {
        for (pattern, text, expected) in [
            ("*", "", true),
            ("wp_*", "wp_posts", true),
            ("*.t*s", "shop.tags", true),
            ("a*a", "a", false),
            ("a*b*c*d", "acbd", false),
            ("a*b*c*d", "abcbcd", true),
            ("tags", "tagsx", false),
        ] {
            assert_eq!(matches(pattern, text), expected, "{pattern} on {text}");
        }
    }
}
