//! Adds up what the encoder tells of each block.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};

use gramz_codec::internal::{Auditor, BlockParse, ColumnAccount};
use gramz_grammars::internal::{Parser, StreamId, TokenKind};

use crate::sample::{MAX_REJECTIONS, Rejection, count_lines};

/// The heads from which entropy is estimated: of the input, of its records, of each column, and of all columns.
const SAMPLE_BYTES: usize = 1 << 20;
const SAMPLE_RECORDS: usize = 1 << 18;
const COLUMN_SAMPLE_BYTES: usize = 256 << 10;
const ALL_SAMPLES_BYTES: usize = 32 << 20;
/// Bounds on memory for any input. Later columns share one row, and weaker idioms are forgotten.
const MAX_COLUMNS: usize = 1 << 16;
const MAX_IDIOMS: usize = 1 << 12;
const MAX_IDIOM_BYTES: usize = 4096;
/// A part of a column is named in its model if it costs this share of it.
const NOTABLE_PERCENT: usize = 20;

/// The place of the block's own productions among the columns.
pub const PRODUCTIONS: usize = 0;

/// The place of a column, and the text of one of its templates.
type Template = (usize, Vec<u8>);

#[derive(Default)]
pub struct Column {
    pub table: String,
    pub name: String,
    pub values: u64,
    pub raw_bytes: u64,
    /// The values in blocks that were modelled.
    pub modelled_values: u64,
    pub coded_bytes: u64,
    /// Its share of pools that it has in common with other columns, going by its length.
    pub pooled_bytes: u64,
    /// From the block with most of its values.
    pub model: String,
    pub predictors: BTreeSet<usize>,
    most_values: u64,
    /// Its first values, one after another, and where each ends.
    pub sample: (Vec<u8>, Vec<u32>),
}

#[derive(Default)]
pub struct Ledger {
    pub columns: Vec<Column>,
    /// The bytes of each pool that columns share, by its model and its members.
    pub pools: BTreeMap<(&'static str, BTreeSet<usize>), u64>,
    /// The payloads of blocks that were not modelled.
    pub plain_bytes: u64,
    pub payload_bytes: u64,
    /// The uses and saved bytes of each column's templates.
    pub idioms: HashMap<Template, (u64, u64)>,
    pub rejections: Vec<Rejection>,
    pub text_bytes: u64,
    pub head: Vec<u8>,
    /// A hash of the literals and streams of each of the first records.
    pub shapes: Vec<u64>,
    places: HashMap<(String, String, String), usize>,
    /// Only the block that holds a table's header knows the names of its columns.
    names: HashMap<(String, usize), String>,
    lines: u64,
    sampled_bytes: usize,
    /// The column of each stream of the current block, and the block's values in each column.
    streams: Vec<Option<usize>>,
    block_values: BTreeMap<usize, u64>,
}

impl Ledger {
    pub fn new() -> Self {
        Self { columns: vec![Column { name: "productions".into(), ..Column::default() }], ..Self::default() }
    }

    fn place_of(&mut self, stream: StreamId, parser: &Parser) -> usize {
        let key = if stream == StreamId::RAW {
            (String::new(), "(not parsed)".into(), String::new())
        } else if self.columns.len() >= MAX_COLUMNS {
            (String::new(), "(further columns)".into(), String::new())
        } else {
            let mut name = parser.stream_name(stream);
            if let Some(position) = name.position {
                let known = self.names.entry((name.table.clone(), position)).or_insert(name.column.clone());
                if name.column == (position + 1).to_string() {
                    name.column.clone_from(known);
                } else {
                    known.clone_from(&name.column);
                }
            }
            (name.table, name.column, name.rule)
        };
        self.place_by(key)
    }

    /// The column of this table, name and rule.
    fn place_by(&mut self, key: (String, String, String)) -> usize {
        *self.places.entry(key).or_insert_with_key(|(table, column, rule)| {
            let name = if column.is_empty() { rule } else { column };
            self.columns.push(Column { table: table.clone(), name: name.clone(), ..Column::default() });
            self.columns.len() - 1
        })
    }

    fn tally(&mut self, block: &BlockParse, parser: &Parser) {
        let (mut shape, mut position) = (DefaultHasher::new(), 0);
        let mut values = Vec::new();
        for token in block.tokens {
            let (start, end) = (token.start as usize, token.end as usize);
            let place = match token.kind() {
                TokenKind::Field(stream) => {
                    self.streams.resize(self.streams.len().max(stream.index() + 1), None);
                    let place = self.streams[stream.index()].unwrap_or_else(|| self.place_of(stream, parser));
                    self.streams[stream.index()] = Some(place);
                    self.add_value(place, &block.text[start..end]);
                    place
                }
                TokenKind::RecordEnd => PRODUCTIONS,
                _ => continue,
            };
            values.resize(values.len().max(place + 1), 0);
            values[place] += 1;
            if self.shapes.len() < SAMPLE_RECORDS {
                (&block.text[position..start], place).hash(&mut shape);
                self.shapes.extend((place == PRODUCTIONS).then(|| std::mem::take(&mut shape).finish()));
            }
            self.columns[PRODUCTIONS].raw_bytes += (start - position) as u64;
            position = end;
        }
        self.columns[PRODUCTIONS].raw_bytes += (block.text.len() - position) as u64;
        self.block_values = values.into_iter().enumerate().filter(|&(_, count)| count > 0).collect();
        self.block_values.iter().for_each(|(&place, count)| self.columns[place].values += count);
    }

    fn add_value(&mut self, place: usize, value: &[u8]) {
        let Column { raw_bytes, sample: (bytes, ends), .. } = &mut self.columns[place];
        let is_unbroken = bytes.len() as u64 == *raw_bytes;
        *raw_bytes += value.len() as u64;
        let fits = bytes.len() + ends.len() + value.len() < COLUMN_SAMPLE_BYTES;
        if fits && is_unbroken && self.sampled_bytes < ALL_SAMPLES_BYTES {
            bytes.extend(value);
            ends.push(bytes.len() as u32);
            self.sampled_bytes += value.len() + 4;
        }
    }

    fn place_of_account(&mut self, account: &ColumnAccount) -> usize {
        if account.stream.is_none() && account.parent.is_some() {
            return self.place_by((String::new(), "(pool of small columns)".into(), String::new()));
        }
        account.stream.and_then(|stream| *self.streams.get(stream as usize)?).unwrap_or(PRODUCTIONS)
    }

    /// Books the bytes of each account to its column, or to a pool that several columns share.
    fn book(&mut self, accounts: &[ColumnAccount], places: &[usize]) {
        let mut members: HashMap<usize, BTreeSet<usize>> = HashMap::new();
        for (account, &place) in accounts.iter().zip(places) {
            account.text.iter().for_each(|text| _ = members.entry(text.pool).or_default().insert(place));
        }
        let mut pools: HashMap<usize, (&str, u64)> = HashMap::new();
        for (account, &place) in accounts.iter().zip(places) {
            let shared = account.text.filter(|text| members[&text.pool].len() > 1);
            let pooled = shared.map_or(0, |text| text.bytes as u64);
            self.columns[place].coded_bytes += account.coded_bytes as u64 - pooled;
            self.columns[place].pooled_bytes += pooled;
            if let Some(text) = shared {
                pools.entry(text.pool).or_insert((text.model, 0)).1 += pooled;
            }
        }
        for (pool, (model, bytes)) in pools {
            *self.pools.entry((model, members.remove(&pool).unwrap_or_default())).or_default() += bytes;
        }
    }

    fn note_idioms(&mut self, accounts: &[ColumnAccount], places: &[usize]) {
        for (account, &place) in accounts.iter().zip(places) {
            for template in account.templates.iter().filter(|template| template.uses > 1 && template.literal_bytes > 0)
            {
                let text = template.text[..template.text.len().min(MAX_IDIOM_BYTES)].to_vec();
                let (uses, saved) = self.idioms.entry((place, text)).or_default();
                *uses += template.uses as u64;
                *saved += template.literal_bytes as u64 * (template.uses as u64 - 1);
            }
        }
        if self.idioms.len() > 2 * MAX_IDIOMS {
            self.idioms = self.best_idioms(MAX_IDIOMS).into_iter().map(|(key, it)| (key.clone(), *it)).collect();
        }
    }

    pub fn best_idioms(&self, count: usize) -> Vec<(&Template, &(u64, u64))> {
        let mut idioms: Vec<_> = self.idioms.iter().collect();
        idioms.sort_by_key(|&(key, &(_, saved))| (Reverse(saved), key));
        idioms.truncate(count);
        idioms
    }
}

/// The model of a column, and then those of its costliest `parts`. The first part is the column itself.
fn describe(parts: &[&ColumnAccount]) -> String {
    let Some((whole, inner)) = parts.split_first() else { return String::new() };
    let total: usize = parts.iter().map(|part| part.coded_bytes).sum();
    let mut inner = inner.to_vec();
    inner.sort_by_key(|part| Reverse(part.coded_bytes));
    let is_notable = |part: &&ColumnAccount| part.coded_bytes * 100 >= total.max(1) * NOTABLE_PERCENT;
    let mut notable: Vec<_> = inner.into_iter().filter(is_notable).take(2).map(|part| part.model.as_str()).collect();
    notable.dedup();
    if notable.is_empty() { whole.model.clone() } else { format!("{}; within it: {}", whole.model, notable.join("; ")) }
}

impl Auditor for Ledger {
    fn parsed(&mut self, block: &BlockParse) -> Vec<String> {
        (self.streams, self.block_values) = Default::default();
        if let Some(parser) = block.parser {
            self.tally(block, parser);
        }
        let room = MAX_REJECTIONS - self.rejections.len();
        self.rejections.extend(Rejection::all(block.text, block.parsed, self.lines).take(room));
        self.head.extend(&block.text[..block.text.len().min(SAMPLE_BYTES - self.head.len())]);
        self.lines += count_lines(block.text);
        self.text_bytes += block.text.len() as u64;
        self.streams.iter().map(|place| place.map_or(String::new(), |place| self.columns[place].name.clone())).collect()
    }

    fn coded(&mut self, payload_bytes: usize, accounts: &[ColumnAccount]) {
        self.payload_bytes += payload_bytes as u64;
        if accounts.is_empty() {
            self.plain_bytes += payload_bytes as u64;
            return;
        }
        let places: Vec<usize> = accounts.iter().map(|account| self.place_of_account(account)).collect();
        self.book(accounts, &places);
        self.note_idioms(accounts, &places);
        let mut parts: BTreeMap<usize, Vec<&ColumnAccount>> = BTreeMap::new();
        accounts.iter().zip(&places).for_each(|(account, &place)| parts.entry(place).or_default().push(account));
        for &place in self.block_values.keys().filter(|place| !parts.contains_key(place)) {
            if self.columns[place].model.is_empty() {
                self.columns[place].model = "in the pool of small columns".into();
            }
        }
        for (place, parts) in parts {
            let (column, values) = (&mut self.columns[place], self.block_values.get(&place).copied().unwrap_or(0));
            column.modelled_values += values;
            if values >= column.most_values {
                let predictors = parts.iter().flat_map(|part| &part.predictors).map(|&index| places[index]);
                column.predictors = predictors.filter(|&other| other != place).collect();
                (column.model, column.most_values) = (describe(&parts), values);
            }
        }
    }
}
