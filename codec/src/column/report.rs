//! Says where the bytes of a modelled block went, and why.

use super::encode::Encoded;
use super::model::Model;
use super::plan::{POOLED, Plan};
use super::productions::{Action, Productions};
use crate::series::SeriesId;
use crate::text::ColumnReport;

/// One column of a block, nested or not.
#[derive(Clone, Debug)]
pub struct ColumnAccount {
    /// The stream that it is, or is part of. The block's own productions have none, nor have pools of small streams.
    pub stream: Option<u32>,
    /// What that stream is called.
    pub name: String,
    /// The place, in the same list, of the column that holds this one.
    pub parent: Option<usize>,
    pub values: usize,
    /// Its bits, its share of the head, and its share of a pool of text. Nested columns are not counted.
    pub coded_bytes: usize,
    /// The model in plain words.
    pub model: String,
    /// The places of the columns that help to predict this one.
    pub predictors: Vec<usize>,
    /// The templates of a split column.
    pub templates: Vec<Template>,
    /// The part of `coded_bytes` that is text.
    pub text: Option<PoolShare>,
}

#[derive(Clone, Debug)]
pub struct Template {
    /// With `{}` for each slot that varies.
    pub text: Vec<u8>,
    /// The length of the text, less the slots.
    pub literal_bytes: usize,
    /// How many values have it.
    pub uses: usize,
}

/// A column's share of a pool of text, going by its length.
#[derive(Clone, Copy, Debug)]
pub struct PoolShare {
    /// The pool's number in its block.
    pub pool: usize,
    pub model: &'static str,
    pub bytes: usize,
}

impl From<&ColumnReport> for PoolShare {
    fn from(report: &ColumnReport) -> Self {
        Self { pool: report.pool, model: report.model, bytes: report.bytes }
    }
}

impl Plan<'_> {
    fn templates(&self, index: usize, productions: &Productions) -> Vec<Template> {
        let series = &self.series[index];
        let uses =
            productions.uses(&series.values, series.rows.as_ref().map_or(0, |rows| rows.len())).unwrap_or_default();
        let slots: Vec<&Model> = self.columns[self.columns[index].subtree.clone()]
            .iter()
            .filter(|column| column.parent == Some(SeriesId(index as u32)))
            .map(|column| &column.model)
            .collect();
        let literals = self.literals.as_strings();
        let template = |(production, uses): (usize, usize)| {
            let (mut text, mut marks) = (Vec::new(), 0);
            for (literal, action) in productions.steps(production) {
                text.extend(literals.get(literal));
                if let Action::Slot(slot) = action {
                    let (prefix, suffix) = productions.affixes(slot);
                    let mark: &[u8] = if matches!(slots[slot as usize], Model::Empty) { b"" } else { b"{}" };
                    text.extend([literals.get(prefix), mark, literals.get(suffix)].concat());
                    marks += mark.len();
                }
            }
            Template { literal_bytes: text.len() - marks, text, uses }
        };
        uses.into_iter().enumerate().map(template).collect()
    }

    /// An account of each column. The block's literals are counted with the first. `name_of` names a stream.
    pub(super) fn accounts(&self, encoded: &Encoded, name_of: &dyn Fn(u32) -> String) -> Vec<ColumnAccount> {
        let stream_of = |index: usize| self.columns[index].origin.map(|origin| origin as u32);
        let name_of = |id: SeriesId| match stream_of(id.index()) {
            None => "row kind".into(),
            Some(POOLED) => "columns of small tables".into(),
            Some(stream) => name_of(stream),
        };
        let (packed, unpacked) = encoded.head_lengths;
        let mut texts = encoded.texts.iter();
        let literals = texts.next().map(PoolShare::from);
        let account = |(index, column): (usize, &super::plan::Column)| {
            let code = &encoded.codes[index];
            let mut account = ColumnAccount {
                stream: stream_of(index).filter(|&stream| stream != POOLED),
                name: name_of(SeriesId(index as u32)),
                parent: column.parent.map(SeriesId::index),
                values: self.series[index].rows.as_ref().map_or(0, |rows| rows.len()),
                coded_bytes: code.body.len() + code.head.len() * packed / unpacked,
                model: String::new(),
                predictors: code.steps.iter().flat_map(|step| step.parents()).map(SeriesId::index).collect(),
                templates: Vec::new(),
                text: literals.filter(|_| index == 0),
            };
            let mut words = vec![match &column.model {
                Model::Empty => "constant".into(),
                Model::Text(quotes) => {
                    let text = texts.next();
                    account.text = text.map(PoolShare::from);
                    account.predictors.extend(quotes.iter().map(|quote| quote.source.index()));
                    let quoting = quotes.iter().map(|quote| format!(", quoting {}", name_of(quote.source)));
                    format!("text ({}){}", text.map_or("", |text| text.model), quoting.collect::<String>())
                }
                Model::Number(format) => format.describe().into(),
                Model::Dictionary => "dictionary".into(),
                Model::Shared => "keys shared between columns".into(),
                Model::SortedDictionary(_) => "sorted dictionary".into(),
                Model::Split(productions) => {
                    account.templates = self.templates(index, productions);
                    if productions.len() == 1 { "template".into() } else { format!("{} templates", productions.len()) }
                }
                Model::Respelled(digits) => format!("float printed with {digits} digits"),
            }];
            words.extend(code.steps.iter().filter_map(|step| step.describe(&name_of)));
            words.dedup();
            // What is left after the last step is often constant, which is no news.
            if words.len() > 2 && words[words.len() - 1] == "constant" {
                words.pop();
            }
            account.coded_bytes += account.text.map_or(0, |text| text.bytes);
            ColumnAccount { model: words.join(", "), ..account }
        };
        self.columns.iter().enumerate().map(account).collect()
    }
}
