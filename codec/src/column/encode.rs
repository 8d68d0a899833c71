//! Writes a planned block: its head, the bits of its series, and its text.

use gramz_grammars::internal::Automaton;

use super::model::{MAX_COLUMNS, Model, max_text_bytes, max_values};
use super::plan::{Buffer, Plan};
use super::quote::{self, MAX_QUOTES, Quote};
use super::span::Span;
use crate::level::Level;
use crate::series::{self, Coded, Rows, SeriesId, Setting};
use crate::text::{self, ColumnReport, OwnedStrings, TextColumn};
use crate::wire::Put;

/// How many columns to either side a text may quote.
const QUOTE_REACH: usize = 24;

/// A block's payload, and what went into it.
pub(super) struct Encoded {
    pub payload: Vec<u8>,
    /// For each column, its model's part of the head and its series.
    pub codes: Vec<Coded>,
    /// The literals, and then each text column.
    pub texts: Vec<ColumnReport>,
    /// How long the head is as stored, and as written.
    pub head_lengths: (usize, usize),
}

impl Plan<'_> {
    fn rows(&self, index: usize) -> &Rows {
        self.series[index].rows.as_ref().unwrap_or(&Rows::Span(0..0))
    }

    /// What `quote` offers at each of `rows`.
    fn quoted(&self, quote: Quote, rows: &Rows) -> Vec<Span> {
        let values = rows.align(self.rows(quote.source.index()), &self.columns[quote.source.index()].spans);
        values.into_iter().map(|value| quote.part(value)).collect()
    }

    /// The best few columns for the text column `index` to quote. A quoted column must not itself hold a quote.
    fn find_quotes(&self, index: usize, is_quoting: &[bool]) -> Vec<Quote> {
        let (column, rows) = (&self.columns[index], self.rows(index));
        let Buffer::Input(bytes) = column.buffer else { return Vec::new() };
        let probes = quote::probes(column.spans.len());
        let probe_rows = rows.pick(&probes);
        let mut found: Vec<(usize, Quote)> = Vec::new();
        for source in index.saturating_sub(QUOTE_REACH)..self.columns.len().min(index + QUOTE_REACH) {
            let (other, theirs) = (&self.columns[source], self.rows(source));
            let is_candidate = matches!(other.buffer, Buffer::Input(_))
                && !other.spans.is_empty()
                && !other.subtree.contains(&index)
                && theirs.extent().start < rows.extent().end
                && rows.extent().start < theirs.extent().end
                && !is_quoting[other.subtree.clone()].contains(&true);
            if !is_candidate {
                continue;
            }
            let is_trimmed = quote::probes(other.spans.len())
                .iter()
                .any(|&at| matches!(bytes[other.spans[at as usize].range()], [b'\'', .., b'\''] | [b'"', .., b'"']));
            let quote = Quote { source: SeriesId(source as u32), is_trimmed };
            let texts = probes.iter().map(|&at| column.spans[at as usize]);
            found.push((quote::saving(bytes, texts, self.quoted(quote, &probe_rows).into_iter()), quote));
        }
        found.sort_by_key(|&(saving, _)| std::cmp::Reverse(saving));
        let mut quotes: Vec<Quote> = Vec::new();
        for (_, quote) in found.into_iter().filter(|&(saving, _)| saving > 0) {
            let origin = |quote: &Quote| self.columns[quote.source.index()].origin;
            if quotes.len() < MAX_QUOTES && quotes.iter().all(|taken| origin(taken) != origin(&quote)) {
                quotes.push(quote);
            }
        }
        quotes
    }

    /// The values of each text column, less what they quote.
    fn gather_texts(&mut self, level: Level) -> Vec<(usize, OwnedStrings)> {
        let text_columns = self.columns.iter().enumerate().filter(|(_, column)| matches!(column.model, Model::Text(_)));
        let gather = |(index, column): (usize, &super::plan::Column)| {
            let mut strings = OwnedStrings::default();
            strings.bytes.reserve_exact(super::span::total_length(&column.spans));
            column.spans.iter().for_each(|span| strings.push(&column.buffer.bytes()[span.range()]));
            (index, strings)
        };
        let mut texts: Vec<(usize, OwnedStrings)> = text_columns.map(gather).collect();

        // The longer text quotes the shorter.
        let mut order: Vec<usize> =
            (0..texts.len()).filter(|&place| level.get() > 1 && texts[place].1.ends.len() >= 16).collect();
        order.sort_by_key(|&place| std::cmp::Reverse(texts[place].1.bytes.len() * 16 / texts[place].1.ends.len()));
        let (mut is_quoting, mut is_quoted) = (vec![false; self.columns.len()], vec![false; self.columns.len()]);
        // Shared keys are spelled before any quote can be.
        self.columns
            .iter()
            .filter(|column| matches!(column.model, Model::Shared))
            .for_each(|column| is_quoted[column.subtree.clone()].fill(true));
        for place in order {
            let (index, strings) = &mut texts[place];
            let quotes = if is_quoted[*index] { Vec::new() } else { self.find_quotes(*index, &is_quoting) };
            if quotes.is_empty() || !quote::is_free_of_markers(&strings.bytes) {
                continue;
            }
            for (&quote, marker) in quotes.iter().zip(1..) {
                let parts = self.quoted(quote, self.rows(*index));
                *strings = quote::cut_out(strings, self.columns[*index].buffer.bytes(), &parts, marker);
                is_quoted[self.columns[quote.source.index()].subtree.clone()].fill(true);
            }
            is_quoting[*index] = true;
            self.columns[*index].model = Model::Text(quotes);
        }
        texts
    }

    /// Whether a decoder would take the plan for a block of `length` bytes.
    fn is_within_limits(&self, length: usize) -> bool {
        let weight = |(index, column): (usize, &super::plan::Column)| match &column.model {
            Model::Empty => 0,
            Model::Split(productions) => self.rows(index).len() + productions.step_count(),
            _ => self.rows(index).len(),
        };
        self.columns.len() <= MAX_COLUMNS
            && self.columns.iter().enumerate().map(weight).sum::<usize>() <= max_values(length)
    }

    /// Nothing if the block has more columns, values or text than the format allows.
    /// `automata` has the token's rule, where it is known, for each slot of the derivation.
    pub fn encode(&mut self, length: usize, automata: &[Option<&Automaton>], level: Level) -> Option<Encoded> {
        if !self.is_within_limits(length) {
            return None;
        }
        let texts = self.gather_texts(level);
        self.columns.iter_mut().for_each(|column| column.spans = Vec::new());
        let setting = Setting { input_bytes: length, text_bytes: texts.iter().map(|(_, text)| text.bytes.len()).sum() };
        if setting.text_bytes + self.literals.bytes.len() > max_text_bytes(length) {
            return None;
        }
        let (mut codes, order) = series::encode_all(&self.series, setting, level).ok()?;

        let mut all = Coded::default();
        all.head.put_count(self.rows(0).len());
        let mut models = Vec::new();
        for column in &self.columns {
            let mut model = Coded::default();
            column.model.put(level, &mut model);
            all.append(&model);
            models.push(model);
        }
        let mut last = 0;
        for id in order.into_iter().filter(|id| self.columns[id.index()].model.has_series()) {
            all.head.put_signed(i64::from(id.0) - std::mem::replace(&mut last, id.0.into()));
            all.append(&codes[id.index()]);
        }
        codes.iter_mut().zip(&models).for_each(|(code, model)| code.append(model));

        let automaton = |index: usize| self.columns[index].origin.and_then(|origin| *automata.get(origin)?);
        let mut columns = vec![TextColumn { strings: self.literals.as_strings(), automaton: None }];
        columns.extend(
            texts.iter().map(|(index, text)| TextColumn { strings: text.as_strings(), automaton: automaton(*index) }),
        );
        let (text, texts) = text::encode_with_report(&columns, level);

        let head = super::head::pack(&all.head, level);
        let mut payload = Vec::with_capacity(head.len() + all.body.len() + text.len() + 16);
        payload.put_bytes(&head);
        payload.put_bytes(&all.body);
        payload.extend(text);
        (all.head.len() <= super::head::max_length(length)).then_some(Encoded {
            payload,
            codes,
            texts,
            head_lengths: (head.len(), all.head.len()),
        })
    }
}
