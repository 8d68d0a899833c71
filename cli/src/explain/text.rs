//! An explanation as tables of text, which the terminal and the page both show.

use super::{Column, Entropy, Explanation, HIGHEST_ORDER, PRODUCTIONS};
use crate::terminal::{excerpt, printable};

const NAME_WIDTH: usize = 44;
const IDIOM_WIDTH: usize = 100;

/// A table. Its cells hold no control characters.
pub struct Sheet {
    pub title: String,
    pub note: String,
    /// A heading that starts with `>` is of numbers, which align right.
    pub headings: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

/// With commas between the thousands.
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect::<Vec<_>>().join(",")
}

pub fn share(part: u64, whole: u64) -> String {
    match 100.0 * part as f64 / whole.max(1) as f64 {
        ..0.05 if part > 0 => "<0.1%".into(),
        percent => format!("{percent:.1}%"),
    }
}

fn bits(bits: Option<f64>) -> String {
    bits.map_or(String::new(), |bits| format!("{bits:.2}"))
}

/// The end of a long path of keys tells more than its start.
pub fn short_name(name: &str) -> String {
    let letters: Vec<char> = printable(name).chars().collect();
    let cut = if letters.len() > NAME_WIDTH { letters.len() - NAME_WIDTH + 1 } else { 0 };
    (cut > 0).then_some('…').into_iter().chain(letters[cut..].iter().copied()).collect()
}

fn redundancy(entropy: &Entropy) -> String {
    entropy
        .redundancy()
        .map_or(String::new(), |it| if it < 0.0 { "none".into() } else { format!("{:.0}%", 100.0 * it) })
}

impl Sheet {
    fn new(title: impl Into<String>, note: impl Into<String>, headings: &str, rows: Vec<Vec<String>>) -> Self {
        Self { title: title.into(), note: note.into(), headings: headings.split('|').map(String::from).collect(), rows }
    }

    fn lines(&self) -> Vec<String> {
        let headings: Vec<String> = self.headings.iter().map(|it| it.trim_start_matches('>').into()).collect();
        let rows = || std::iter::once(&headings).chain(&self.rows);
        let width = |index: usize| rows().map(|row| row[index].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..headings.len()).map(width).collect();
        let line = |row: &Vec<String>| {
            let cells = row.iter().zip(&self.headings).zip(&widths).map(|((cell, heading), &width)| {
                if heading.starts_with('>') { format!("  {cell:>width$}") } else { format!("  {cell:<width$}") }
            });
            cells.collect::<String>().trim_end().to_owned()
        };
        let notes = self.note.lines().map(|line| format!("  {line}"));
        [String::new(), self.title.clone()].into_iter().chain(rows().map(line)).chain(notes).collect()
    }
}

impl Explanation {
    pub(super) fn summary(&self) -> [String; 2] {
        let (original, archive) = (self.report.original_bytes, self.report.archive_bytes);
        let grammar = printable(self.report.grammar.as_deref().unwrap_or("none"));
        let (ratio, blocks) = (original as f64 / archive as f64, self.report.blocks);
        [
            format!(
                "{} bytes become {}, a ratio of {ratio:.2}; grammar {grammar}; blocks: {blocks}",
                grouped(original),
                grouped(archive)
            ),
            format!("Not parsed: {} bytes, {}", grouped(self.unparsed_bytes()), share(self.unparsed_bytes(), original)),
        ]
    }

    pub(super) fn table_title(&self, name: &str) -> String {
        match (name, self.tables.len()) {
            ("", 1) => "Columns".into(),
            ("", _) => "Outside tables".into(),
            _ => format!("Table {}", printable(name)),
        }
    }

    pub(super) fn table_sheet(&self, name: &str, places: &[usize]) -> Sheet {
        let row = |&place: &usize| {
            let column @ Column { name, values, raw_bytes, coded_bytes, pooled_bytes, model, .. } =
                &self.columns[place];
            let pooled = if *pooled_bytes == 0 { String::new() } else { format!("~{}", grouped(*pooled_bytes)) };
            let [values, raw, coded] = [values, raw_bytes, coded_bytes].map(|&number| grouped(number));
            let model = if model.is_empty() { "in plain blocks".into() } else { printable(model) };
            vec![short_name(name), values, raw, coded, pooled, bits(column.bits_per_value()), model]
        };
        let (raw, cost) = (self.sum(places, |column| column.raw_bytes), self.sum(places, Column::cost));
        let part = share(cost, self.report.archive_bytes);
        let title = format!(
            "{}: {} bytes become {}, {part} of the archive",
            self.table_title(name),
            grouped(raw),
            grouped(cost)
        );
        Sheet::new(
            title,
            "",
            "column|>values|>raw|>coded|>in pools|>bits/value|model",
            places.iter().map(row).collect(),
        )
    }

    /// The sheets that follow those of the tables.
    pub(super) fn closing_sheets(&self) -> Vec<Sheet> {
        let sheets = [self.totals(), self.byte_entropy(), self.column_entropy(), self.idiom_sheet()];
        sheets.into_iter().filter(|sheet| !sheet.rows.is_empty()).collect()
    }

    fn totals(&self) -> Sheet {
        let archive = self.report.archive_bytes;
        let row = |kind: &str, bytes, content: &str| {
            vec![kind.into(), grouped(bytes), share(bytes, archive), printable(content)]
        };
        let own = self.tables.iter().map(|(_, places)| self.sum(places, |column| column.coded_bytes)).sum();
        let mut rows = vec![row("columns", own, "the coded bytes of the columns above")];
        rows.extend(self.others.iter().map(|other| row(other.kind, other.coded_bytes, &other.content)));
        rows.push(row("archive", archive, ""));
        Sheet::new("The whole archive", "", "part|>coded|>share|content", rows)
    }

    fn byte_entropy(&self) -> Sheet {
        let headings = ">order|>from tuples (G)|>conditional (F)|>score|";
        let Some(entropy) = &self.of_bytes else { return Sheet::new("", "", headings, Vec::new()) };
        let (estimates, supported) = (&entropy.estimates, entropy.estimates.supported_order());
        let rows = estimates.orders.iter().enumerate().map(|(number, order)| {
            let verdict = match order.score {
                _ if number == supported => "the highest order that the sample supports",
                None if number > 0 => "the sample is too small",
                _ => "",
            };
            let score = order.score.map_or(String::new(), |score| format!("{score:.1}"));
            vec![number.to_string(), bits(Some(order.of_tuples)), bits(Some(order.conditional)), score, verdict.into()]
        });
        let title = format!(
            "Entropy in bits per byte, given so many bytes before, in the first {}",
            grouped(estimates.symbols as u64)
        );
        let note = format!(
            "The input has {:.0}% redundancy. The archive spends {} bits per byte; redundancy left: {}.",
            100.0 * (1.0 - entropy.best() / 8.0),
            bits(entropy.coded_bits),
            redundancy(entropy)
        );
        Sheet::new(title, note, headings, rows.collect())
    }

    fn column_entropy(&self) -> Sheet {
        const SHOWN: usize = 16;
        let mut places: Vec<usize> = (1..self.columns.len()).collect();
        places.sort_by_key(|&place| std::cmp::Reverse(self.columns[place].cost()));
        let rows = std::iter::once(PRODUCTIONS).chain(places).take(SHOWN).filter_map(|place| {
            let entropy = self.of_columns[place].as_ref()?;
            let mut row = vec![short_name(&self.columns[place].full_name()), entropy.unit.into()];
            row.extend((0..=HIGHEST_ORDER).map(|order| bits(entropy.by_order().nth(order))));
            row.extend([
                entropy.estimates.supported_order().to_string(),
                bits(entropy.coded_bits),
                redundancy(entropy),
            ]);
            Some(row)
        });
        let orders: String = (0..=HIGHEST_ORDER).map(|order| format!("|>order {order}")).collect();
        Sheet::new(
            "Entropy in bits per value, of the productions and the costliest columns",
            "An estimate sees one column and pays for no tables. None is left where the models do better than it.",
            &format!("column|symbols{orders}|>supported|>coded|>redundancy left"),
            rows.collect(),
        )
    }

    fn idiom_sheet(&self) -> Sheet {
        let rows = self.idioms.iter().map(|idiom| {
            let [uses, saved, cumulative] = [idiom.uses, idiom.saved_bytes, idiom.cumulative_bytes].map(grouped);
            let (part, column) =
                (share(idiom.cumulative_bytes, self.text_bytes), short_name(&self.columns[idiom.column].name));
            vec![uses, saved, cumulative, part, column, excerpt(&idiom.text, IDIOM_WIDTH)]
        });
        Sheet::new(
            "The most valuable idioms and patterns",
            "Saved are the bytes of input that a template spells once instead of at each use. {} is a slot.",
            ">uses|>saved|>cumulative|>of input|in|template",
            rows.collect(),
        )
    }

    /// `name` is safe to print.
    pub fn to_text(&self, name: &str) -> String {
        let [sizes, unparsed] = self.summary();
        let mut lines = vec![format!("{name}: {sizes}"), unparsed];
        lines.extend(self.rejections.iter().map(|rejection| format!("  {rejection}")));
        let tables = self.tables.iter().map(|(name, places)| self.table_sheet(name, places));
        lines.extend(tables.chain(self.closing_sheets()).flat_map(|sheet| sheet.lines()));
        lines.join("\n") + "\n"
    }
}
