//! One table's statements.

use std::collections::BTreeSet;
use std::io::{Read, Seek, Write};

use super::catalog::{Archive, Catalog};
use crate::container::error::{Error, Result};
use crate::container::format::index::Section;
use crate::wire::Corrupt;

impl<R: Read + Seek> Archive<R> {
    /// Writes the table's data, and the preambles that come before any of it. UTF-16 comes out as UTF-8, which is
    /// what a database's client reads.
    ///
    /// `name` may leave out the quotes, and the schema too where that leaves no doubt.
    pub fn write_table(&mut self, name: &str, threads: usize, out: &mut impl Write) -> Result<()> {
        let catalog = &self.catalog;
        if !catalog.lists_all_rows() {
            return Err(Error::BadArgument("the index does not list all the rows of the tables".into()));
        }
        let spellings = resolve(name, catalog)?;
        let is_data = |section: &Section<&str>| section.table.is_some_and(|table| spellings.contains(table));
        let last_data = (0..catalog.locations.len()).rev().find_map(|place| {
            catalog.sections(place).filter(is_data).last().map(|section| (place, section.range.start))
        });
        let is_wanted = |place: usize, section: &Section<&str>| {
            is_data(section) || (section.table.is_none() && Some((place, section.range.start)) < last_data)
        };
        let holds_any = |&place: &usize| catalog.sections(place).any(|section| is_wanted(place, &section));
        let places: Vec<_> = (0..catalog.locations.len()).filter(holds_any).collect();

        self.for_blocks(places.into_iter(), threads, |catalog, placed, bytes| {
            let (place, transcoded) = (placed.before.blocks as usize, placed.block.encoding.transcode(bytes));
            for section in catalog.sections(place).filter(|section| is_wanted(place, section)) {
                let text = transcoded.as_deref().unwrap_or(bytes).get(section.range);
                out.write_all(
                    text.ok_or(Error::at(placed.offset, Corrupt("the index places a table past its block")))?,
                )?;
            }
            Ok(())
        })
    }
}

impl Catalog {
    /// False if an index reached its limit, or if a table touches the seam of two concatenated archives: each was
    /// parsed alone, so neither may know of the rows on the other side.
    pub fn lists_all_rows(&self) -> bool {
        let touches_seam = |place: usize| {
            self.members[self.locations[place - 1].member].index.ends_in_table
                || self
                    .sections(place)
                    .next()
                    .is_some_and(|section| section.table.is_some() && section.range.start == 0)
        };
        let mut seams = (1..self.locations.len()).filter(|&place| self.locations[place].number == 0);
        self.members.iter().all(|member| member.index.complete) && !seams.any(touches_seam)
    }

    pub fn sections(&self, place: usize) -> impl Iterator<Item = Section<&str>> {
        let location = &self.locations[place];
        self.members[location.member].index.named_sections(self.entry(location))
    }
}

type NameTest<'a> = &'a dyn Fn(&[String]) -> bool;

/// Every spelling of the one table that `name` means.
fn resolve(name: &str, catalog: &Catalog) -> Result<BTreeSet<String>> {
    let spellings: BTreeSet<_> = catalog.members.iter().flat_map(|member| &member.index.tables).collect();
    let tables: Vec<_> = spellings.into_iter().map(|spelling| (spelling, unquote(spelling))).collect();
    let wanted = unquote(name);
    let tests: [NameTest; 3] = [&|parts| parts == wanted, &|parts| parts.ends_with(&wanted), &|parts| {
        parts.last().is_some_and(|last| last == name)
    }];
    let matching = tests.iter().map(|test| tables.iter().filter(|(_, parts)| test(parts)).collect::<Vec<_>>());
    // A name may hold a newline, which must not pass for the start of another name.
    let line = |(spelling, _): &(&String, _)| format!("\n  {}", spelling.replace('\n', "\\n"));
    let problem = match matching.into_iter().find(|found| !found.is_empty()) {
        Some(found) if found.iter().all(|(_, parts)| *parts == found[0].1) => {
            return Ok(found.into_iter().map(|(spelling, _)| (*spelling).clone()).collect());
        }
        Some(found) => {
            format!("{name} could mean any of these tables:{}", found.into_iter().map(line).collect::<String>())
        }
        None if tables.is_empty() => format!("there is no table {name}: the archive has no tables"),
        None => format!("there is no table {name}; the tables are:{}", tables.iter().map(line).collect::<String>()),
    };
    Err(Error::BadArgument(problem))
}

/// The parts of a dotted name, without their quotes.
fn unquote(name: &str) -> Vec<String> {
    let (mut parts, mut part, mut closer) = (Vec::new(), String::new(), None);
    let mut letters = name.chars().peekable();
    while let Some(letter) = letters.next() {
        match (closer, letter) {
            (None, '.') => parts.push(std::mem::take(&mut part)),
            (None, '"' | '`' | '\'') if part.is_empty() => closer = Some(letter),
            (None, '[') if part.is_empty() => closer = Some(']'),
            (Some(quote), _) if letter == quote && letters.next_if_eq(&quote).is_none() => closer = None,
            _ => part.push(letter),
        }
    }
    parts.push(part);
    parts
}

#[cfg(test)]
mod tests {
    use super::unquote;

    #[test]
    fn names_lose_their_quotes() {
        assert_eq!(unquote("public.actor"), ["public", "actor"]);
        assert_eq!(unquote(r#""a.b"."say ""hi""""#), ["a.b", r#"say "hi""#]);
        assert_eq!(unquote("`shop`.[order]"), ["shop", "order"]);
        assert_eq!(unquote("it's"), ["it's"]);
    }
}
