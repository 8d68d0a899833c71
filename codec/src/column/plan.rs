//! Chooses each column's model, and so grows the tree of columns.

use std::cell::LazyCell;
use std::ops::Range;
use std::rc::Rc;

use super::dictionary::{Dictionary, entry_rows};
use super::idiom::{self, Grain};
use super::interner::Interner;
use super::model::{MAX_NESTING, Model, rows_apart};
use super::number::{Format, Numbers, Pattern};
use super::productions::{Action, Parts, Productions};
use super::respelled::Respelled;
use super::span::{Span, sample};
use super::{affix, identifier, merge, shared};
use crate::level::Level;
use crate::series::{Rows, Series, SeriesId};
use crate::text::OwnedStrings;

/// Fewer values than this are left as text, where they share a pool with their like.
const MIN_MODELLED: usize = 6;
/// A pattern that reads this share of a sample is taken without a look at other models.
const CLEAN: f32 = 0.9;

/// The origin of a column that pools the streams of many small tables.
pub(crate) const POOLED: u32 = u32::MAX;

/// The bytes that a column's spans point into.
#[derive(Clone)]
pub(super) enum Buffer<'a> {
    Input(&'a [u8]),
    Made(Rc<[u8]>),
}

impl Buffer<'_> {
    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Input(bytes) => bytes,
            Self::Made(bytes) => bytes,
        }
    }
}

pub(super) struct Column<'a> {
    pub model: Model,
    pub buffer: Buffer<'a>,
    /// Kept for text, and for values long enough to be quoted.
    pub spans: Vec<Span>,
    pub parent: Option<SeriesId>,
    /// The column itself and all that is nested in it.
    pub subtree: Range<usize>,
    /// Which slot of the block's derivation this is part of.
    pub origin: Option<usize>,
}

/// Where a column is to go, and which models are still worth a try on it.
#[derive(Clone)]
struct Site<'a> {
    buffer: Buffer<'a>,
    rows: Rows,
    parent: Option<SeriesId>,
    after: Option<SeriesId>,
    origin: Option<usize>,
    depth: usize,
    is_distinct: bool,
    is_stripped: bool,
    /// Whether the values are in the block's shared list of keys already, or cannot go there.
    is_shared: bool,
    /// The coarsest idiom that was not tried yet.
    grain: Option<Grain>,
}

pub(super) struct Plan<'a> {
    level: Level,
    pub columns: Vec<Column<'a>>,
    /// One for each column. Those of columns without a series have only rows.
    pub series: Vec<Series>,
    pub literals: OwnedStrings,
    shared_keys: Interner,
}

impl<'a> Plan<'a> {
    /// Plans a block from its derivation, which has at least one row.
    pub fn new(input: &'a [u8], mut derivation: Parts, level: Level) -> Self {
        let mut plan = Self {
            level,
            columns: Vec::new(),
            series: Vec::new(),
            literals: OwnedStrings::default(),
            shared_keys: Interner::default(),
        };
        let site = Site {
            buffer: Buffer::Input(input),
            rows: Rows::Span(0..derivation.choices.len() as u32),
            parent: None,
            after: None,
            origin: None,
            depth: 0,
            is_distinct: false,
            is_stripped: false,
            is_shared: level.get() == 1,
            grain: Some(Grain::Tokens),
        };
        let is_pool = merge::small_streams(input, &mut derivation);
        plan.add_split(derivation, Vec::new(), &site, |slot, site| Site {
            origin: Some(if is_pool[slot] { POOLED as usize } else { slot }),
            ..site
        });
        plan
    }

    /// Lists a column, and returns the site of its children.
    fn push(&mut self, model: Model, values: Vec<i64>, mut spans: Vec<Span>, site: &Site<'a>) -> Site<'a> {
        let id = SeriesId(self.columns.len() as u32);
        let is_quotable =
            || self.level.get() > 1 && sample(site.buffer.bytes(), &spans, 8).iter().any(|value| value.len() > 4);
        if !matches!(model, Model::Text(_)) && !is_quotable() {
            spans = Vec::new();
        }
        let is_quantity = match &model {
            Model::Number(format) => *format != Format::Address,
            model => matches!(model, Model::SortedDictionary(_)),
        };
        let after = if model.places_children() { Some(id) } else { site.after };
        let values = if model.has_series() { values } else { Vec::new() };
        self.series.push(Series { values, rows: Some(site.rows.clone()), after: site.after, is_quantity });
        let Site { buffer, parent, origin, .. } = site.clone();
        self.columns.push(Column { model, buffer, spans, parent, subtree: id.index()..id.index() + 1, origin });
        let mut ancestor = parent;
        while let Some(id) = ancestor {
            self.columns[id.index()].subtree.end += 1;
            ancestor = self.columns[id.index()].parent;
        }
        Site { parent: Some(id), after, depth: site.depth + 1, is_stripped: false, ..site.clone() }
    }

    /// Lists a split column, and takes the affixes off its slots. Returns each slot's place in `parts`, and its site.
    fn push_split(&mut self, parts: &mut Parts, spans: Vec<Span>, site: &Site<'a>) -> Vec<(usize, Site<'a>)> {
        let bytes = site.buffer.bytes();
        let (productions, origins) = Productions::new(bytes, parts, &mut self.literals);
        let mut memberships = productions.memberships().unwrap_or_default();
        for (&origin, members) in origins.iter().zip(&mut memberships) {
            let values = &mut parts.slots[origin];
            let (prefix, suffix) = affix::strip(bytes, values);
            self.literals.push(&bytes[prefix.range()]);
            self.literals.push(&bytes[suffix.range()]);
            if !values.is_empty() && values.iter().all(|span| span.len() == 0) {
                *values = Vec::new();
                members.clear();
            }
        }
        let slot_rows = productions.slot_rows(&memberships, &parts.choices, &site.rows);
        let inside = self.push(Model::Split(productions), std::mem::take(&mut parts.choices), spans, site);
        let sites = slot_rows.into_iter().map(|rows| Site { rows, is_stripped: true, ..inside.clone() });
        origins.into_iter().zip(sites).collect()
    }

    /// `adjust` changes the site of each slot, given its place in `parts`.
    fn add_split(
        &mut self,
        mut parts: Parts,
        spans: Vec<Span>,
        site: &Site<'a>,
        adjust: impl Fn(usize, Site<'a>) -> Site<'a>,
    ) {
        for (origin, slot) in self.push_split(&mut parts, spans, site) {
            self.add(std::mem::take(&mut parts.slots[origin]), &adjust(origin, slot));
        }
    }

    /// Splits values into slots that may repeat, and into a last slot of values that stay whole.
    fn add_idiom(&mut self, parts: Parts, spans: Vec<Span>, site: &Site<'a>, grain: Option<Grain>) {
        let whole = parts.slots.len() - 1;
        self.add_split(parts, spans, site, |slot, site| Site {
            is_distinct: site.is_distinct && slot == whole,
            grain,
            ..site
        });
    }

    fn add(&mut self, spans: Vec<Span>, site: &Site<'a>) {
        let bytes = site.buffer.bytes();
        if spans.is_empty() {
            self.push(Model::Empty, Vec::new(), spans, site);
            return;
        }
        if spans.len() < MIN_MODELLED || site.depth + 2 >= MAX_NESTING {
            return self.add_text(spans, site);
        }
        let pattern = Pattern::find(bytes, &spans);
        // Floats are slow to read and costly to store, so their repeats go first.
        if let Some(pattern) =
            pattern.as_ref().filter(|pattern| pattern.coverage >= CLEAN && !matches!(pattern.format, Format::Float(_)))
        {
            return self.add_numbers(pattern, spans, site);
        }
        let dictionary = if site.is_distinct { None } else { Dictionary::new(bytes, &spans) };
        let distinct = dictionary.as_ref().map_or(&spans, |dictionary| &dictionary.entries);
        let has_few_values = distinct.len() * 16 <= spans.len();
        let likely_grain =
            LazyCell::new(|| idiom::likely_grain(bytes, distinct, site.grain.filter(|_| !has_few_values)?));
        // Sentences repeat by chance, and their slots tell more than that does.
        let is_sentence = |value: &&[u8]| memchr::memchr_iter(b' ', value).nth(2).is_some();
        let is_idiom =
            || sample(bytes, distinct, 8).into_iter().filter(is_sentence).count() > 4 && likely_grain.is_some();
        let is_dictionary = dictionary.as_ref().is_some_and(|dictionary| {
            dictionary.pays(&spans) && (pattern.is_none() || dictionary.entries.len() * 2 < spans.len()) && !is_idiom()
        });
        if !is_dictionary {
            let likely_grain = *likely_grain;
            if let Some(respelled) = Respelled::new(bytes, &spans) {
                let inside = self.push(Model::Respelled(respelled.digits), respelled.corrections, spans, site);
                return self.add(
                    respelled.shorts,
                    &Site { buffer: Buffer::Made(respelled.bytes.into()), is_shared: true, ..inside },
                );
            }
            if let Some(pattern) = pattern.filter(|pattern| pattern.coverage >= 0.3) {
                return self.add_numbers(&pattern, spans, site);
            }
            if let Some(parts) = affix::unwrap(bytes, &spans, site.is_stripped) {
                return self.add_split(parts, Vec::new(), site, |_, inside| inside);
            }
            if !site.is_shared
                && shared::are_keys(bytes, &spans)
                && (likely_grain.is_none() || identifier::is_likely(bytes, &spans))
            {
                return self.add_shared(spans, site);
            }
            if let Some(parts) = site.grain.and_then(|_| identifier::split(bytes, &spans)) {
                return self.add_idiom(parts, spans, site, None);
            }
            if let Some((parts, grain)) =
                likely_grain.and_then(|grain| Some((idiom::split(bytes, &spans, grain)?, grain)))
            {
                return self.add_idiom(parts, spans, site, grain.finer());
            }
        }
        match dictionary.filter(|dictionary| dictionary.pays(&spans)) {
            Some(dictionary) => self.add_dictionary(dictionary, spans, site),
            None => self.add_text(spans, site),
        }
    }

    fn add_text(&mut self, spans: Vec<Span>, site: &Site<'a>) {
        self.push(Model::Text(Vec::new()), Vec::new(), spans, site);
    }

    fn add_shared(&mut self, spans: Vec<Span>, site: &Site<'a>) {
        let (codes, new) = shared::split(site.buffer.bytes(), &spans, &mut self.shared_keys);
        let rows = shared::new_rows(&codes, &site.rows);
        let inside = self.push(Model::Shared, codes, spans, site);
        self.add(new, &Site { rows, is_distinct: true, is_stripped: true, is_shared: true, ..inside });
    }

    fn add_dictionary(&mut self, mut dictionary: Dictionary, spans: Vec<Span>, site: &Site<'a>) {
        dictionary.sort_numbers(site.buffer.bytes());
        let Dictionary { entries, indices, is_sorted } = dictionary;
        let (model, rows) = match is_sorted {
            true => (Model::SortedDictionary(entries.len()), rows_apart(entries.len())),
            false => (Model::Dictionary, entry_rows(&indices, &site.rows)),
        };
        let inside = self.push(model, indices, spans, site);
        self.add(entries, &Site { rows, is_distinct: true, ..inside });
    }

    /// Numbers that stand alone are a column. Others get a production, and what is no number gets another.
    fn add_numbers(&mut self, pattern: &Pattern, spans: Vec<Span>, site: &Site<'a>) {
        let bytes = site.buffer.bytes();
        let Numbers { values, exceptions } = pattern.read(bytes, &spans);
        let model = Model::Number(pattern.format.clone());
        if exceptions.is_empty() && !pattern.has_affixes() {
            self.push(model, values, spans, site);
            return;
        }
        let mut choices = vec![0; spans.len()];
        exceptions.iter().for_each(|&position| choices[position as usize] = 1);
        let Some(first) = choices.iter().position(|&choice| choice == 0) else { return self.add_text(spans, site) };
        let [prefix, _, suffix] = pattern.cut(spans[first]);
        let others: Vec<Span> = exceptions.iter().map(|&position| spans[position as usize]).collect();
        let mut productions = vec![vec![(prefix, Action::Slot(0)), (suffix, Action::End)]];
        productions.extend((!others.is_empty()).then(|| Parts::lone_slot(1)));
        // The numbers are read already, so their slot needs no spans.
        let mut parts = Parts { productions, choices, slots: vec![Vec::new(), others] };
        let slots = self.push_split(&mut parts, spans, site);
        self.push(model, values, Vec::new(), &slots[0].1);
        if let Some((others, site)) = slots.get(1) {
            self.add(std::mem::take(&mut parts.slots[*others]), site);
        }
    }
}
