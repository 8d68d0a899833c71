//! Decodes a modelled block: first its tree of columns, then their series, then their text, and last their bytes.

use std::collections::{BTreeSet, HashMap};

use super::dictionary::entry_rows;
use super::expand::Expansion;
use super::model::{MAX_COLUMNS, MAX_NESTING, Model, max_text_bytes, max_values, rows_apart};
use super::productions::{Action, Productions};
use super::quote::{self, Quote};
use super::span::{Arena, SLACK, Span};
use super::{head, respelled, shared};
use crate::numbered::Unreadable;
use crate::series::{Rows, Series, SeriesId, Source};
use crate::text::{self, OwnedStrings};
use crate::wire::{Corrupt, Decoded, Reader, ensure};

/// How many bytes all columns together may hold, for each byte of the block. A byte is made once, may be inlined in
/// a production or restored in a quote, and is copied at most once by each level of nesting.
const MAX_COPIES: usize = MAX_NESTING + 2;

struct Column {
    model: Model,
    children: Vec<usize>,
}

/// The columns of a block, and the rows and series that are known so far.
struct Tree {
    columns: Vec<Column>,
    series: Vec<Series>,
    literal_count: usize,
    values_left: usize,
}

impl Tree {
    fn spend(values_left: &mut usize, count: usize) -> Decoded<()> {
        *values_left = values_left.checked_sub(count).ok_or(Corrupt("a block has more values than bytes allow"))?;
        Ok(())
    }

    fn take_column(&mut self, source: &mut Source, depth: usize) -> Result<usize, Unreadable> {
        ensure(depth < MAX_NESTING && self.columns.len() < MAX_COLUMNS, "a block has too many columns")?;
        let model = Model::take(source, self.literal_count, self.values_left)?;
        if let Model::Split(productions) = &model {
            self.literal_count += productions.literal_count();
            Self::spend(&mut self.values_left, productions.step_count())?;
        }
        let (index, child_count) = (self.columns.len(), model.child_count());
        self.columns.push(Column { model, children: Vec::new() });
        self.series.push(Series::default());
        self.columns[index].children =
            (0..child_count).map(|_| self.take_column(source, depth + 1)).collect::<Result<_, _>>()?;
        Ok(index)
    }

    /// Gives a column its rows, which are paid for already.
    fn place(&mut self, index: usize, rows: Rows) -> Decoded<()> {
        ensure(rows.len() > 0, "a column has no values")?;
        self.series[index].rows = Some(rows);
        if self.columns[index].model.places_children() { Ok(()) } else { self.place_children(index) }
    }

    fn place_children(&mut self, index: usize) -> Decoded<()> {
        let (Column { model, children }, Series { values, rows, .. }) = (&self.columns[index], &self.series[index]);
        let Some(rows) = rows else { return Ok(()) };
        let is_empty = |child: usize| matches!(self.columns[child].model, Model::Empty);
        let child_rows = match model {
            Model::Split(productions) => {
                let (uses, mut memberships) = (productions.uses(values, rows.len())?, productions.memberships()?);
                children
                    .iter()
                    .zip(&mut memberships)
                    .filter(|(child, _)| is_empty(**child))
                    .for_each(|(_, members)| members.clear());
                Self::spend(
                    &mut self.values_left,
                    memberships.iter().flatten().map(|&member| uses[member as usize]).sum(),
                )?;
                productions.slot_rows(&memberships, values, rows)
            }
            Model::Empty | Model::Text(_) | Model::Number(_) => Vec::new(),
            _ => {
                let rows = match model {
                    Model::Dictionary => entry_rows(values, rows),
                    Model::SortedDictionary(count) => rows_apart(*count),
                    Model::Shared => shared::new_rows(values, rows),
                    _ => rows.clone(),
                };
                ensure(is_empty(children[0]) == (rows.len() == 0), "only a slot may be empty")?;
                Self::spend(&mut self.values_left, rows.len())?;
                vec![rows]
            }
        };
        let placed: Vec<(usize, Rows)> =
            children.iter().copied().zip(child_rows).filter(|&(child, _)| !is_empty(child)).collect();
        placed.into_iter().try_for_each(|(child, rows)| self.place(child, rows))
    }

    fn take(source: &mut Source, length: usize) -> Result<Self, Unreadable> {
        let mut tree =
            Self { columns: Vec::new(), series: Vec::new(), literal_count: 0, values_left: max_values(length) };
        let row_count = source.head.count(tree.values_left)?;
        tree.values_left -= row_count;
        tree.take_column(source, 0)?;
        tree.place(0, Rows::Span(0..row_count as u32))?;

        let mut index = 0_usize;
        for _ in 0..tree.columns.iter().filter(|column| column.model.has_series()).count() {
            index = index.wrapping_add(source.head.signed()? as usize);
            let count = match (tree.columns.get(index), tree.series.get(index)) {
                (Some(column), Some(Series { values, rows: Some(rows), .. }))
                    if column.model.has_series() && values.is_empty() =>
                {
                    rows.len()
                }
                _ => return Err(Corrupt("a block's series are out of order").into()),
            };
            tree.series[index].values = source.decode(&tree.series, SeriesId(index as u32), count)?;
            if tree.columns[index].model.places_children() {
                tree.place_children(index)?;
            }
        }
        ensure(source.head.rest().is_empty() && source.body.rest().is_empty(), "a block has bytes to spare")?;
        Ok(tree)
    }
}

/// Turns columns into their bytes.
struct Speller<'a> {
    columns: &'a [Column],
    series: Vec<Series>,
    texts: HashMap<usize, OwnedStrings>,
    literals: Vec<Span>,
    /// The values of the shared columns, and of those that others quote.
    quoted: HashMap<usize, Vec<Span>>,
    /// The columns that others quote.
    sources: BTreeSet<usize>,
    /// Set once `quoted` is complete. Until then a quote would be part of a cycle.
    may_quote: bool,
    arena: Arena,
    length: usize,
}

fn push_all(strings: &OwnedStrings, arena: &mut Arena) -> Decoded<Vec<Span>> {
    let first = arena.push(&strings.bytes)?.start();
    let mut start = first;
    Ok(strings
        .ends
        .iter()
        .map(|&end| Span::new(std::mem::replace(&mut start, first + end as usize), first + end as usize))
        .collect())
}

/// The production of each of `count` rows. A lone production has no series.
fn choices(values: &[i64], count: usize) -> impl Iterator<Item = usize> {
    (0..count).map(|row| values.get(row).map_or(0, |&choice| choice as usize))
}

impl Speller<'_> {
    fn rows(&self, index: usize) -> Decoded<&Rows> {
        self.series.get(index).and_then(|series| series.rows.as_ref()).ok_or(Corrupt("a column has no rows"))
    }

    fn expansion(
        &mut self,
        index: usize,
        productions: &Productions,
        values: &[i64],
    ) -> Decoded<(Expansion, Vec<Option<Vec<Span>>>)> {
        let columns = self.columns;
        let slot = |&child: &usize| {
            if matches!(columns[child].model, Model::Empty) { Ok(None) } else { self.spell(child).map(Some) }
        };
        let slots: Vec<Option<Vec<Span>>> = columns[index].children.iter().map(slot).collect::<Decoded<_>>()?;
        let uses = productions.uses(values, self.rows(index)?.len())?;
        // Steps that write nothing must be bounded too.
        let is_mark = |(_, action): &(usize, Action)| !matches!(action, Action::Slot(_) | Action::End);
        let marks: usize = uses
            .iter()
            .enumerate()
            .map(|(production, uses)| uses * productions.steps(production).filter(is_mark).count())
            .sum();
        ensure(marks == 0 || (index == 0 && marks <= 3 * self.length), "a block has too many counted fields")?;
        let expansion = Expansion::new(productions, &uses, &slots, &self.literals, self.length, &mut self.arena)?;
        Ok((expansion, slots))
    }

    fn spell_text(&mut self, index: usize, quotes: &[Quote]) -> Decoded<Vec<Span>> {
        let text = self.texts.remove(&index).unwrap_or_default();
        if quotes.is_empty() {
            return push_all(&text, &mut self.arena);
        }
        ensure(self.may_quote, "a quoted column holds a quote")?;
        let parts = |quote: &Quote| {
            let source = quote.source.index();
            let values = self.rows(index)?.align(self.rows(source)?, &self.quoted[&source]);
            Ok(values.into_iter().map(|value| quote.part(value)).collect())
        };
        let parts: Vec<Vec<Span>> = quotes.iter().map(parts).collect::<Decoded<_>>()?;
        quote::restore(&text, &parts, &mut self.arena)
    }

    fn spell_shared_keys(&mut self) -> Decoded<()> {
        let mut list = Vec::new();
        for (index, column) in
            self.columns.iter().enumerate().filter(|(_, column)| matches!(column.model, Model::Shared))
        {
            let child = column.children[0];
            let new = if matches!(self.columns[child].model, Model::Empty) { Vec::new() } else { self.spell(child)? };
            let spans = shared::restore(std::mem::take(&mut self.series[index].values), new, &mut list)?;
            self.quoted.insert(index, spans);
        }
        Ok(())
    }

    /// One span for each of the column's rows. Each column is spelled once.
    fn spell(&mut self, index: usize) -> Decoded<Vec<Span>> {
        if let Some(spans) = self.quoted.get(&index) {
            return Ok(spans.clone());
        }
        let spans = self.spell_anew(index)?;
        if self.sources.contains(&index) {
            self.quoted.insert(index, spans.clone());
        }
        Ok(spans)
    }

    fn spell_anew(&mut self, index: usize) -> Decoded<Vec<Span>> {
        let (count, columns) = (self.rows(index)?.len(), self.columns);
        let (Column { model, children }, values) = (&columns[index], std::mem::take(&mut self.series[index].values));
        match model {
            Model::Empty => Ok(vec![Span::default(); count]),
            Model::Text(quotes) => self.spell_text(index, quotes),
            Model::Number(format) => format.write(values, &mut self.arena),
            Model::Dictionary | Model::SortedDictionary(_) => {
                let entries = self.spell(children[0])?;
                ensure(
                    values.iter().all(|&entry| (entry as usize) < entries.len()),
                    "an index is outside its dictionary",
                )?;
                Ok(values.into_iter().map(|entry| entries[entry as usize]).collect())
            }
            Model::Shared => Err(Corrupt("shared keys lie within shared keys")),
            Model::Respelled(digits) => respelled::restore(*digits, self.spell(children[0])?, &values, &mut self.arena),
            Model::Split(productions) => {
                let (expansion, slots) = self.expansion(index, productions, &values)?;
                if expansion.is_selection() {
                    return Ok(expansion.select(choices(&values, count), &slots));
                }
                let (from, to, first) = self.arena.extend(expansion.length)?;
                let (mut spans, mut start) = (Vec::with_capacity(count), first);
                let row_ended = |end| spans.push(Span::new(std::mem::replace(&mut start, first + end), first + end));
                expansion.write(choices(&values, count), &slots, from, to, row_ended);
                Ok(spans)
            }
        }
    }
}

/// Replaces the content of `out` with the `length` bytes that `payload` codes.
pub(crate) fn decode(payload: &[u8], length: usize, out: &mut Vec<u8>) -> Result<(), Unreadable> {
    if out.capacity() < length + SLACK {
        // A last block is up to a quarter longer. With room for it, every block asks for the same two large buffers, and
        // the heap does not fill with holes.
        *out = Vec::new();
        out.reserve_exact(length + length / 4 + length / 64 + SLACK);
    }
    let mut reader = Reader::new(payload);
    let head = head::unpack(reader.bytes()?, length)?;
    let mut source = Source::new(Reader::new(&head), Reader::new(reader.bytes()?));
    let Tree { columns, series, literal_count, .. } = Tree::take(&mut source, length)?;

    let text_columns: Vec<usize> =
        (0..columns.len()).filter(|&index| matches!(columns[index].model, Model::Text(_))).collect();
    let mut counts = vec![literal_count];
    counts.extend(text_columns.iter().map(|&index| series[index].rows.as_ref().map_or(0, Rows::len)));
    let mut texts = text::decode(reader.rest(), &counts, max_text_bytes(length))?.into_iter();
    let mut arena = Arena::new(out.capacity().min(2 * length), MAX_COPIES * length + 2 * SLACK * columns.len() + 4096);
    let literals = push_all(&texts.next().unwrap_or_default(), &mut arena)?;
    let texts = text_columns.into_iter().zip(texts).collect();
    let mut speller = Speller {
        columns: &columns,
        series,
        texts,
        literals,
        quoted: HashMap::new(),
        sources: BTreeSet::new(),
        may_quote: false,
        arena,
        length,
    };

    let quotes =
        columns.iter().flat_map(|column| if let Model::Text(quotes) = &column.model { &quotes[..] } else { &[] });
    speller.sources = quotes.map(|quote| quote.source.index()).collect();
    ensure(!speller.sources.contains(&0), "a text quotes its whole row")?;
    speller.spell_shared_keys()?;
    for source in speller.sources.clone() {
        speller.spell(source)?;
    }
    speller.may_quote = true;

    let Model::Split(productions) = &columns[0].model else { return Err(Corrupt("a block has no productions").into()) };
    let values = std::mem::take(&mut speller.series[0].values);
    let (expansion, slots) = speller.expansion(0, productions, &values)?;
    ensure(expansion.length == length, "a block has the wrong length")?;
    out.resize(length + SLACK, 0);
    expansion.write(choices(&values, speller.rows(0)?.len()), &slots, speller.arena.bytes(), out, |_| {});
    out.truncate(length);
    Ok(())
}
