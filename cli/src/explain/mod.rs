//! Where the bytes of an archive go, and why.
//!
//! The `ledger` listens to the real encoder. This module makes an [`Explanation`] of it, with estimates of `entropy`,
//! which `text`, `json` and `html` present.

mod entropy;
mod html;
mod json;
mod ledger;
mod text;
mod treemap;

use std::collections::HashMap;
use std::io::{self, Read};

use gramz_codec::internal::audit;
use gramz_codec::{Options, Report};

use crate::sample::Rejection;
use entropy::{Estimates, numbered};
use ledger::{Column, Ledger, PRODUCTIONS};

const IDIOMS_SHOWN: usize = 16;
const HIGHEST_ORDER: usize = 3;
const HIGHEST_BYTE_ORDER: usize = 6;
/// A column's values are symbols if they recur this often on average. Otherwise its bytes are.
const MIN_VALUE_RECURRENCE: usize = 8;

pub struct Explanation {
    report: Report,
    /// With [`PRODUCTIONS`] first.
    columns: Vec<Column>,
    /// The places of the columns of each table. The nameless one has what stands outside tables.
    tables: Vec<(String, Vec<usize>)>,
    /// All that is no column's own. With the columns, it adds up to the archive.
    others: Vec<Other>,
    rejections: Vec<Rejection>,
    of_bytes: Option<Entropy>,
    /// By the columns' places.
    of_columns: Vec<Option<Entropy>>,
    idioms: Vec<Idiom>,
    /// The input's length as the grammar sees it, in UTF-8 where it is UTF-16.
    text_bytes: u64,
}

struct Other {
    kind: &'static str,
    coded_bytes: u64,
    /// In words.
    content: String,
    /// The columns in a pool.
    members: Vec<usize>,
}

struct Entropy {
    estimates: Estimates,
    /// What the symbols are.
    unit: &'static str,
    /// How many of them make a value.
    scale: f64,
    /// What the archive spends on a value.
    coded_bits: Option<f64>,
}

struct Idiom {
    column: usize,
    text: String,
    uses: u64,
    saved_bytes: u64,
    /// With those before it.
    cumulative_bytes: u64,
}

impl Entropy {
    /// The bits per value at each order.
    fn by_order(&self) -> impl Iterator<Item = f64> {
        self.estimates.orders.iter().map(|order| order.conditional * self.scale)
    }

    fn best(&self) -> f64 {
        self.estimates.entropy() * self.scale
    }

    /// Hehner's redundancy of a representation: the share of it that exceeds the entropy. It is negative where the
    /// models know more than the estimate does.
    fn redundancy(&self) -> Option<f64> {
        self.coded_bits.filter(|&bits| bits > 0.0).map(|bits| 1.0 - self.best() / bits)
    }

    fn of_column(column: &Column) -> Option<Self> {
        let (bytes, ends) = &column.sample;
        let values =
            ends.iter().scan(0, |start, &end| Some(&bytes[std::mem::replace(start, end as usize)..end as usize]));
        let numbers = numbered(values.clone());
        let distinct = numbers.iter().max()? + 1;
        let (unit, symbols) = if distinct == 1 || distinct as usize * MIN_VALUE_RECURRENCE <= numbers.len() {
            ("values", numbers)
        } else {
            ("bytes", values.flat_map(|value| value.iter().map(|&byte| byte.into()).chain([256])).collect())
        };
        let scale = symbols.len() as f64 / ends.len() as f64;
        Some(Self {
            estimates: Estimates::of(&symbols, HIGHEST_ORDER)?,
            unit,
            scale,
            coded_bits: column.bits_per_value(),
        })
    }
}

impl Column {
    /// Its own bytes and its share of pools.
    fn cost(&self) -> u64 {
        self.coded_bytes + self.pooled_bytes
    }

    fn bits_per_value(&self) -> Option<f64> {
        (self.modelled_values > 0).then(|| 8.0 * self.cost() as f64 / self.modelled_values as f64)
    }

    fn full_name(&self) -> String {
        if self.table.is_empty() { self.name.clone() } else { format!("{}.{}", self.table, self.name) }
    }
}

impl Explanation {
    /// Compresses `input`, and keeps only the account of it.
    pub fn new(input: impl Read, options: &Options) -> gramz_codec::Result<Self> {
        let mut ledger = Ledger::new();
        let report = audit(input, io::sink(), options, &mut ledger)?;

        let whole = |symbols: Vec<u32>, highest, unit, coded_bits| {
            Estimates::of(&symbols, highest).map(|estimates| Entropy { estimates, unit, scale: 1.0, coded_bits })
        };
        let bits_per_byte = Some(8.0 * report.archive_bytes as f64 / ledger.text_bytes as f64);
        let mut of_columns: Vec<_> = ledger.columns.iter().map(Entropy::of_column).collect();
        let bits_per_record = ledger.columns[PRODUCTIONS].bits_per_value();
        of_columns[PRODUCTIONS] = whole(numbered(ledger.shapes.iter()), HIGHEST_ORDER, "productions", bits_per_record);
        Ok(Self {
            tables: tables(&ledger.columns),
            others: others(&ledger, report.archive_bytes),
            of_bytes: whole(numbered(ledger.head.iter()), HIGHEST_BYTE_ORDER, "bytes", bits_per_byte),
            of_columns,
            idioms: idioms(&ledger),
            report,
            columns: ledger.columns,
            rejections: ledger.rejections,
            text_bytes: ledger.text_bytes,
        })
    }

    fn unparsed_bytes(&self) -> u64 {
        self.report.original_bytes - self.report.parsed_bytes
    }

    fn sum(&self, places: &[usize], figure: impl Fn(&Column) -> u64) -> u64 {
        places.iter().map(|&place| figure(&self.columns[place])).sum()
    }
}

fn tables(columns: &[Column]) -> Vec<(String, Vec<usize>)> {
    let (mut tables, mut numbers) = (Vec::<(String, Vec<usize>)>::new(), HashMap::new());
    for (place, column) in columns.iter().enumerate().skip(1) {
        let number = *numbers.entry(&column.table).or_insert_with(|| {
            tables.push((column.table.clone(), Vec::new()));
            tables.len() - 1
        });
        tables[number].1.push(place);
    }
    tables.sort_by_key(|(_, places)| std::cmp::Reverse(places.iter().map(|&place| columns[place].cost()).sum::<u64>()));
    tables
}

fn others(ledger: &Ledger, archive_bytes: u64) -> Vec<Other> {
    let other =
        |kind, coded_bytes, content: &str| Other { kind, coded_bytes, content: content.into(), members: Vec::new() };
    let productions = &ledger.columns[PRODUCTIONS];
    let content = format!("the text between the values, for {} records: {}", productions.values, productions.model);
    let mut others = vec![other("productions", productions.coded_bytes, &content)];
    for ((model, members), &coded_bytes) in &ledger.pools {
        let mut members: Vec<usize> = members.iter().copied().collect();
        members.sort_by_key(|&place| std::cmp::Reverse(ledger.columns[place].pooled_bytes));
        let names: Vec<_> = members.iter().take(3).map(|&place| ledger.columns[place].name.as_str()).collect();
        let more = if members.len() > names.len() {
            format!(" and {} more", members.len() - names.len())
        } else {
            String::new()
        };
        others.push(Other {
            members,
            ..other("pool", coded_bytes, &format!("text ({model}) of {}{more}", names.join(", ")))
        });
    }
    others[1..].sort_by_key(|pool| std::cmp::Reverse(pool.coded_bytes));
    let booked = ledger.columns.iter().map(Column::cost).sum::<u64>() + ledger.plain_bytes;
    others.extend([
        other("plain blocks", ledger.plain_bytes, "blocks for which zstd or no coding at all beat the models"),
        other("block heads", ledger.payload_bytes - booked, "lengths, and the order of the columns"),
        other("framing", archive_bytes - ledger.payload_bytes, "markers, checksums, the index, your grammar, parity"),
    ]);
    others.retain(|other| other.coded_bytes > 0);
    others
}

fn idioms(ledger: &Ledger) -> Vec<Idiom> {
    let best = ledger.best_idioms(IDIOMS_SHOWN).into_iter();
    best.scan(0, |cumulative_bytes, ((column, text), &(uses, saved_bytes))| {
        *cumulative_bytes += saved_bytes;
        let text = String::from_utf8_lossy(text).into_owned();
        Some(Idiom { column: *column, text, uses, saved_bytes, cumulative_bytes: *cumulative_bytes })
    })
    .collect()
}
