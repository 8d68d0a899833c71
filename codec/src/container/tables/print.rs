//! Writes tables as a script that loads them.

use std::io::{self, Read, Seek, Write};
use std::ops::Range;

use gramz_grammars::internal::Parser;

use super::feed::{Fed, Feed};
use super::refusal::WAY_OUT;
use super::schema::{Role, Schema, printed};
use super::script::pick;
use super::select::{TableRequest, select};
use super::source::Dump;
use crate::container::access::catalog::Archive;
use crate::container::error::{Error, Result};
use crate::container::format::table_map::Reach;

#[derive(Clone)]
enum Piece<'a> {
    Statement(&'a [u8]),
    Rows(Range<u64>),
    /// All the rows of the map's table, which have to be parsed to be freed of their frames.
    Framed(usize, Range<u64>),
}

impl<R: Read + Seek> Archive<R> {
    /// Writes the tables' rows, with the statements that they need in order to load as they did in the whole dump.
    /// UTF-16 comes out as UTF-8, which is what a database's client reads.
    ///
    /// It refuses before it writes anything, and tells `warn` by then of what it leaves out.
    pub fn write_tables(
        &mut self,
        request: &TableRequest,
        threads: usize,
        out: &mut impl Write,
        warn: impl FnMut(&str),
    ) -> Result<()> {
        let (dump, schema) = self.dump_and_schema(threads)?;
        let (map, mut warnings) = (&dump.map, Vec::new());
        if !map.holds_all_rows && !map.tables.is_empty() {
            return Err(Error::BadArgument(format!("the dump changes tables too often to list their rows; {WAY_OUT}")));
        }
        let tables = select(request, &schema, map, &mut warnings).map_err(|error| {
            // The table may be in the part that is missing or was not understood.
            match (error, map.doubts.iter().find(|doubt| matches!(doubt.reach, Reach::Onward | Reach::Cut))) {
                (Error::BadArgument(problem), Some(doubt)) => {
                    let block = map.block_at(doubt.offset).0 + 1;
                    Error::BadArgument(format!("{problem}\nbut in block {block}, {}; {WAY_OUT}", doubt.reason))
                }
                (error, _) => error,
            }
        })?;
        self.check_doubts(&dump, &schema, &tables, threads, &mut warnings)?;
        let is_printed = pick(&schema, map, &tables, request.create, &mut warnings)?;
        warnings.iter().chain(&schema.warnings).map(String::as_str).for_each(warn);

        let is_chosen = |table: usize| schema.objects[table].is_some_and(|object| tables.contains(&object));
        let pieces = pieces(&dump, &schema, &is_printed, is_chosen);
        let ranges = pieces.clone().filter_map(|piece| match piece {
            Piece::Statement(_) => None,
            Piece::Rows(range) | Piece::Framed(_, range) => Some(range),
        });
        let mut reader = self.text_reader(map, ranges, threads);
        let mut out = LineWriter { out, is_in_line: false };
        let mut reached = None;
        for piece in pieces {
            if !matches!(&piece, Piece::Rows(range) if reached.replace(range.end) == Some(range.start)) {
                out.end_line()?;
            }
            match piece {
                Piece::Statement(text) => out.write(text)?,
                Piece::Rows(range) => reader.read(range, |text| Ok(out.write(text)?))?,
                Piece::Framed(table, range) => {
                    let (grammar, state) = schema.frames.get(&table).ok_or_else(misframed)?;
                    let mut feed = Feed::new(Parser::resume(grammar, state));
                    let mut push =
                        |text: &[u8], last| feed.push(text, last, |fed| unframe(&fed, &mut out)).unwrap_or(Ok(()));
                    reader.read(range, |text| push(text, false))?;
                    push(&[], true)?;
                }
            }
        }
        Ok(out.end_line()?)
    }

    fn dump_and_schema(&mut self, threads: usize) -> Result<(Dump, Schema)> {
        let dump = match self.stored_dump()? {
            Some(dump) => dump,
            None => self.parsed_dump(threads)?,
        };
        let schema = self.schema(&dump, threads)?;
        if schema.has_guessed && dump.map.doubts.is_empty() {
            return Err(Error::BadArgument(format!("the grammar does not read the dump without its rows; {WAY_OUT}")));
        }
        Ok((dump, schema))
    }
}

/// What is printed, in the dump's order. Framed rows stand where they were announced.
fn pieces<'a>(
    dump: &'a Dump,
    schema: &'a Schema,
    is_printed: &'a [bool],
    is_chosen: impl Fn(usize) -> bool + Copy,
) -> impl Iterator<Item = Piece<'a>> + Clone {
    let map = &dump.map;
    let mut framed: Vec<Option<Range<u64>>> = vec![None; map.tables.len()];
    let is_plain = move |table: usize| is_chosen(table) && map.tables[table].facts.entry.is_empty();
    let mut end_of_rows = 0;
    for section in map.sections.iter() {
        match section.table {
            Some(table) if is_plain(table) => end_of_rows = section.range.end,
            Some(table) => framed[table].get_or_insert(section.range.clone()).end = section.range.end,
            None => {}
        }
    }
    let sections =
        map.sections.iter().filter(move |section| section.table.map_or(section.range.end <= end_of_rows, is_plain));
    let mut sections = sections.map(|section| section.range).peekable();
    let mut statements = schema.statements.iter().zip(is_printed).filter(|(_, is_printed)| **is_printed).peekable();
    let (mut announced, mut printed_up_to) = (None, 0);
    std::iter::from_fn(move || {
        if announced.is_some() {
            return announced.take();
        }
        loop {
            let next_rows = sections.peek().map_or(u64::MAX, |range| range.start);
            let Some((kept, _)) = statements.next_if(|(kept, _)| kept.range.end <= next_rows) else {
                return sections.next().inspect(|range| printed_up_to = range.end).map(Piece::Rows);
            };
            if let Role::Entry(table) = kept.role {
                announced = framed[table].clone().map(|range| Piece::Framed(table, range));
            }
            // A statement may also be a row of a table that has been printed.
            if kept.range.start >= printed_up_to {
                return Some(Piece::Statement(&kept.text));
            }
        }
    })
}

fn misframed() -> Error {
    Error::Corrupt("a table's rows are not framed as the index says".into())
}

fn unframe(fed: &Fed, out: &mut LineWriter<impl Write>) -> Result<()> {
    if !fed.parsed.doubts.is_empty() || fed.forced_from.is_some() {
        return Err(misframed());
    }
    let mut copied = 0;
    for statement in &fed.parsed.statements {
        out.write(&fed.text[copied..statement.range.start])?;
        out.write(&printed(statement, fed.text))?;
        copied = statement.range.end;
    }
    Ok(out.write(&fed.text[copied..])?)
}

/// Statements from different places must not share a line, since a comment or a client's command takes all of one.
struct LineWriter<W> {
    out: W,
    is_in_line: bool,
}

impl<W: Write> LineWriter<W> {
    fn write(&mut self, text: &[u8]) -> io::Result<()> {
        self.is_in_line = text.last().map_or(self.is_in_line, |last| !matches!(last, b'\n' | b'\r'));
        self.out.write_all(text)
    }

    fn end_line(&mut self) -> io::Result<()> {
        if self.is_in_line { self.write(b"\n") } else { Ok(()) }
    }
}
